(** Skew heaps of points (work, price), least work first.  The check's soundness
    needs only that a heap invents no point and drops only beaten ones. *)
From Coq Require Export ZArith List.
Local Open Scope Z_scope.

Definition point : Type := Z * Z.

Definition plus (a b : point) : point := (fst a + fst b, snd a + snd b).

(** [a] has no more work than [b], and no less price. *)
Definition beats (a b : point) : bool := (fst a <=? fst b) && (snd b <=? snd a).

Inductive heap := Empty | Node (top : point) (left right : heap).

Fixpoint member (c : point) (h : heap) : Prop :=
  match h with Empty => False | Node a l r => a = c \/ member c l \/ member c r end.

Fixpoint meld (h k : heap) : heap :=
  match h with
  | Empty => k
  | Node a l r =>
      (fix meld_h (k : heap) : heap :=
         match k with
         | Empty => h
         | Node b l' r' =>
             if fst a <=? fst b then Node a (meld r k) l else Node b (meld_h r') l'
         end) k
  end.

Definition push (new : list point) (h : heap) : heap :=
  fold_right (fun a => meld (Node a Empty Empty)) h new.

(** Drops points that [a] beats until the top is not one of them. *)
Fixpoint prune (a : point) (h : heap) : heap :=
  match h with
  | Empty => Empty
  | Node b l r => if beats a b then meld (prune a l) (prune a r) else h
  end.

Lemma member_meld c h : forall k, member c (meld h k) <-> member c h \/ member c k.
Proof.
  induction h as [|a l _ r IH]; [simpl; tauto|]. induction k as [|b l' _ r' IH']; [simpl; tauto|].
  change (meld _ (Node b l' r')) with
    (if fst a <=? fst b then Node a (meld r (Node b l' r')) l
     else Node b (meld (Node a l r) r') l').
  destruct (fst a <=? fst b); cbn [member]; rewrite ?IH, ?IH'; cbn [member]; tauto.
Qed.

Lemma member_push c new h : member c (push new h) <-> In c new \/ member c h.
Proof.
  induction new as [|a new IH]; [simpl; tauto|]. unfold push in *. cbn [fold_right].
  rewrite member_meld, IH. simpl. tauto.
Qed.

Lemma member_prune a c h : member c (prune a h) -> member c h.
Proof.
  induction h as [|b l ? r]; simpl; auto. destruct (beats a b); rewrite ?member_meld; tauto.
Qed.

Lemma prune_keeps a c h : member c h -> beats a c = true \/ member c (prune a h).
Proof.
  induction h as [|b l ? r]; simpl; auto. destruct (beats a b) eqn:Beaten; auto.
  rewrite member_meld. intros [<-|]; tauto.
Qed.

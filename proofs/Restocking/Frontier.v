(** Frontiers: lists of points (work, price) in which both numbers rise, so that
    no point beats another.  The check's soundness needs only that merging
    invents no point and drops only beaten ones; the order makes it fast. *)
From Coq Require Export ZArith List.
From Coq Require Import Lia.
Local Open Scope Z_scope.

Definition point : Type := Z * Z.

Definition plus (a b : point) : point := (fst a + fst b, snd a + snd b).

(** Some point of [l] has no more work than [b], and no less price. *)
Definition covers (l : list point) (b : point) : Prop :=
  exists a, In a l /\ fst a <= fst b /\ snd b <= snd a.

Fixpoint merge (l r : list point) : list point :=
  match l with
  | nil => r
  | a :: l' =>
      (fix merge_l (r : list point) : list point :=
         match r with
         | nil => l
         | b :: r' =>
             if fst a <=? fst b
             then if snd b <=? snd a then merge_l r' else a :: merge l' r
             else if snd a <=? snd b then merge l' r else b :: merge_l r'
         end) r
  end.

Definition frontier (l : list point) : list point :=
  fold_right (fun a => merge (a :: nil)) nil l.

Lemma merge_step a l b r : merge (a :: l) (b :: r) =
  if fst a <=? fst b
  then if snd b <=? snd a then merge (a :: l) r else a :: merge l (b :: r)
  else if snd a <=? snd b then merge l (b :: r) else b :: merge (a :: l) r.
Proof. reflexivity. Qed.

Lemma in_merge c l : forall r, In c (merge l r) -> In c l \/ In c r.
Proof.
  induction l as [|a l IHl]; auto. induction r as [|b r IHr]; auto.
  rewrite merge_step. specialize (IHl (b :: r)).
  destruct (fst a <=? fst b), (snd b <=? snd a), (snd a <=? snd b); cbn [In] in *; tauto.
Qed.

Lemma covers_self l a : In a l -> covers l a.
Proof. exists a. auto with zarith. Qed.

Lemma covers_cons a l c :
  covers (a :: l) c <-> fst a <= fst c /\ snd c <= snd a \/ covers l c.
Proof.
  split; [intros (b & [<-|] & ?); [left|right; exists b]; auto|].
  intros [|(b & ? & ?)]; [exists a|exists b]; simpl; auto.
Qed.

Lemma merge_covers c l : forall r, covers l c \/ covers r c -> covers (merge l r) c.
Proof.
  induction l as [|a l IHl]; [now intros r [(? & [] & _)|]|].
  induction r as [|b r IHr]; [now intros [|(? & [] & _)]|].
  rewrite merge_step. specialize (IHl (b :: r)).
  destruct (Z.leb_spec (fst a) (fst b));
    [destruct (Z.leb_spec (snd b) (snd a))|destruct (Z.leb_spec (snd a) (snd b))];
    rewrite ?covers_cons in *; intros [[|]|[|]]; try tauto.
  - apply IHr. left. left. lia.
  - apply IHl. right. left. lia.
Qed.

Lemma in_frontier c l : In c (frontier l) -> In c l.
Proof.
  induction l as [|a l IH]; auto. intros [[<-|[]]|?]%(in_merge c (a :: nil)); simpl; auto.
Qed.

Lemma frontier_covers c l : In c l -> covers (frontier l) c.
Proof.
  induction l as [|a l IH]; [easy|]. intro H. apply (merge_covers c (a :: nil)).
  destruct H as [->|]; auto using covers_self, in_eq.
Qed.

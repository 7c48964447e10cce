(** A bound on the value of every plan, in whole numbers.

    A state is a plan's work and value.  The states wait in a list, least work first.  The
    first goes on with each packet, and a state that another beats is dropped, since less
    work never hurts a later packet. *)
From Jamming Require Export Knapsack.

Inductive walk := Within | Beyond | Waiting (states : list point).

Section BestPlan.
(** Each size with its price; the weight of the blocks that last for some work; and the bound. *)
Variables (moves : list point) (lasting : Z -> Z) (bound : Z).

Definition extended (state move : point) : point :=
  let work := (fst state + fst move)%Z in (work, snd state + snd move * lasting work)%Z.

Definition walk_once (states : list point) : walk :=
  match states with
  | [] => Within
  | state :: rest =>
      if (snd state <=? bound)%Z then
        let next := thin state (merge (map (extended state) moves) rest) in
        Waiting (if beats state (hd state next) then tl next else next)
      else Beyond
  end.

(** Up to 2^[depth] steps. *)
Fixpoint walk_on (depth : nat) (p : walk) : walk :=
  match p, depth with
  | Waiting states, O => walk_once states
  | Waiting _, S d => walk_on d (walk_on d p)
  | _, _ => p
  end.

(** [future work plan] is what a plan adds to the value, after that much work. *)
Variables (sizes : list R) (unit : R) (future : R -> list R -> R).
Hypothesis future_nil : forall work, future work [] = 0.
Hypothesis moves_cover : forall x, In x sizes -> exists move, In move moves /\
  IZR (fst move) = unit * x /\ forall z work plan, incl plan sizes -> IZR z <= unit * (work + x) ->
  future work (x :: plan) <= IZR (snd move * lasting z) + future (work + x) plan.

Definition safe_for (plan : list R) (state : point) : Prop :=
  forall work, IZR (fst state) <= unit * work -> IZR (snd state) + future work plan <= IZR bound.

Lemma safe_if_reached plan l b : (forall a, In a l -> safe_for plan a) ->
  reaches l (fst b) (snd b) -> safe_for plan b.
Proof. intros Safe (a & Ha%Safe & ?%IZR_le & ?%IZR_le) work ?. specialize (Ha work). lra. Qed.

Definition walk_sound (p : walk) : Prop :=
  match p with
  | Within => True
  | Beyond => False
  | Waiting states => forall plan, incl plan sizes -> forall a, In a states -> safe_for plan a
  end.

Lemma walk_once_sound states : walk_sound (walk_once states) -> walk_sound (Waiting states).
Proof.
  destruct states as [|state rest]; [easy|]. unfold walk_once.
  destruct (Zleb_spec (snd state) bound) as [Bound|]; [|easy]. set (next := thin _ _). intro Later.
  assert (Others : forall plan, incl plan sizes -> safe_for plan state ->
            forall b, In b (map (extended state) moves) \/ In b rest -> safe_for plan b).
  { intros plan Plan First b ?%in_merge. apply (safe_if_reached plan next).
    - specialize (Later plan Plan). destruct (beats _ _) eqn:Beaten; auto.
      destruct next as [|a l]; [easy|]. intros ? [<-|]; auto. apply (safe_if_reached plan [state]).
      + now intros ? [<-|[]].
      + exists state. unfold beats in Beaten. simpl in *. split; auto. lia.
    - apply thin_reaches. exists b. simpl. split; auto. lia. }
  assert (First : forall plan, incl plan sizes -> safe_for plan state).
  { induction plan as [|x plan IH]; [intros _ work _; rewrite future_nil; lra|].
    intros [(move & Move & Size & Step)%moves_cover Plan]%incl_cons_inv work Work.
    assert (Ends : IZR (fst state + fst move) <= unit * (work + x)) by (rewrite plus_IZR; lra).
    specialize (Step _ _ _ Plan Ends).
    pose proof (Others plan Plan (IH Plan) _ (or_introl (in_map _ _ _ Move)) _ Ends) as Child.
    cbn [extended snd] in Child. rewrite plus_IZR in Child. lra. }
  intros plan Plan a [<-|]; auto.
Qed.

Lemma walk_on_sound depth : forall p, walk_sound (walk_on depth p) -> walk_sound p.
Proof. induction depth; intros [| |states]; cbn [walk_on]; auto using walk_once_sound. Qed.
End BestPlan.

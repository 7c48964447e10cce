(** An online algorithm that does complete packets, with a small run. *)
From Jamming Require Import Sums Clocked.

(** Largest pending packet first, at speed 2, deciding once in each unit of time. *)
Definition largest_first : instance -> schedule :=
  clocked 2 1 (fun _ _ _ pending p => forallb (fun q => size q <=? size p) pending).

Example largest_first_online sizes :
  (forall x, In x sizes -> 0 < x) -> online sizes 2 largest_first.
Proof. apply clocked_online; lra. Qed.

Definition small := Packet 0 0 2.
Definition large := Packet 1 0 4.

(** The large packet is jammed at time 1 and sent again.  The fault at time 3,
    when it ends, does not harm it. *)
Example largest_first_run :
  largest_first (Instance [small; large] [1; 3] 4) = [Send large 1; Send small 3].
Proof.
  set (I := Instance _ _ _). unfold largest_first, clocked, outcome.
  replace (ticks 1 (horizon I)) with 5%nat
    by (unfold ticks; rewrite <- (tech_up _ 5); simpl; auto; lra).
  set (rule := fun _ _ _ _ _ => _).
  assert (Tick : forall n S S', started 2 1 rule I n = S ->
    (let t := times n 1 in let F := filter (fun f => f <=? t) (faults I) in
     let alive := filter (spared 2 F) S in
     alive ++ decide 2 rule t (filter (fun p => release p <=? t) (packets I)) F alive = S') ->
    started 2 1 rule I (1 + n) = S') by now intros n S S' <-.
  assert (Ticks : started 2 1 rule I 5 = [Send large 1; Send small 3]).
  { apply (Tick 4%nat [Send large 1; Send small 3]);
      [apply (Tick 3%nat [Send large 1]);
        [apply (Tick 2%nat [Send large 1]);
          [apply (Tick 1%nat [Send large 0]); [apply (Tick 0%nat []); [easy|]|]|]|]|];
      clear Tick; unfold decide, spared, finish, rule; evaluate; repeat f_equal; lra. }
  rewrite Ticks. clear. unfold spared, finish. now evaluate.
Qed.

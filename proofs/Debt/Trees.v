(** The tests of a plan, and trees of plans.  Whatever the weights, a tree that passes
    the check holds a plan with no failed test. *)
From Coq Require Export Qround.
From Jamming Require Export Knapsack Sending.

(** [f], with its values at [keys] computed only once. *)
Definition memo {Y} (keys : list nat) (f : nat -> Y) : nat -> Y :=
  let table := map (fun key => (key, f key)) keys in
  fun key => match find (fun entry => fst entry =? key)%nat table with
             | Some entry => snd entry
             | None => f key
             end.

Lemma memo_same {Y} keys (f : nat -> Y) key : memo keys f key = f key.
Proof.
  unfold memo. destruct (find _ _) eqn:E; auto.
  now apply find_some in E as [(? & <- & _)%in_map_iff <-%Nat.eqb_eq].
Qed.

(** * Tests *)

(** What the tests need of a row: the highest price of a load within a whole total, the
    most that a load can gain on a unit of Debt's work, and what each packet is worth. *)
Record measures := Measures { best : Z -> Q; pace : Q; worth_of : Q -> Q }.

(** The tests of the plan [z :: rest], after packets of this work and worth. *)
Fixpoint tests (speed : Q) (m : measures) (work worth z : Q) (rest : list Q) : list Q :=
  match rest with
  | [] => [Qred (pace m * (work + z) - worth); Qred (pace m * z - worth_of m z)]
  | next :: later =>
      Qred (best m (Qceiling ((work + z) / speed) - 1) - worth) ::
      tests speed m (work + z) (Qred (worth + worth_of m z)) next later
  end%Q.

Definition measured (sizes : list R) (s : R) (m : measures) (price worth : R -> R) : Prop :=
  (forall z, Q2R (worth_of m z) = worth (Q2R z)) /\ 0 <= Q2R (pace m) /\
  forall load, incl load sizes -> sum price load <= Q2R (pace m) * (s * total load) /\
    forall t, total load < IZR t + 1 -> sum price load <= Q2R (best m t).

Lemma repeats_done z n : 0 < z -> forall work, 0 <= work < total (repeat z n) ->
  exists a, 0 <= a /\ work < z + a * z /\ forall w, gain w work (repeat z n) = a * w z.
Proof.
  intro Hz. induction n as [|n IH]; simpl; intros work Range; [lra|]. destruct (le_spec z work).
  - destruct (IH (work - z)) as (a & ? & ? & Gain); [lra|]. exists (a + 1).
    repeat split; try lra. intro. rewrite Gain. ring.
  - exists 0. repeat split; intros; lra.
Qed.

(** At each time, one combination of the tests bounds the loss of every row. *)
Lemma tests_bound_loss sizes speed T n : 0 < Q2R speed -> forall rest z work,
  let plan := map Q2R (z :: rest) ++ repeat (Q2R (last (z :: rest) 0%Q)) n in
  all_positive (map Q2R (z :: rest)) -> 0 <= Q2R speed * T - Q2R work < total plan ->
  exists i a, (i <= length rest)%nat /\ 0 <= a /\
  forall m price w worth load, measured sizes (Q2R speed) m price w ->
    incl load sizes -> total load <= T ->
    let test i := Q2R (nth i (tests speed m work worth z rest) 0%Q) in
    sum price load - Q2R worth - gain w (Q2R speed * T - Q2R work) plan <=
    test i + a * test (S (length rest)).
Proof.
  intro Hs. induction rest as [|next later IH]; intros z work plan [Hz Pos]%positive_cons Range.
  - destruct (repeats_done (Q2R z) (S n) Hz _ Range) as (a & ? & ? & Gain).
    exists O, a. repeat split; auto.
    intros m price w worth load (Worth & ? & Loads) [? _]%Loads Fits.
    rewrite (Gain w : gain w _ plan = _). cbn [tests nth length].
    rewrite !Q2R_reduced, !Q2R_minus, !Q2R_mult, Q2R_plus, Worth.
    assert (Q2R speed * total load <= Q2R work + Q2R z + a * Q2R z) by nra. nra.
  - specialize (IH next (work + z)%Q Pos). cbv zeta in IH. rewrite Q2R_plus in IH.
    change plan with
      (Q2R z :: map Q2R (next :: later) ++ repeat (Q2R (last (next :: later) 0%Q)) n) in *.
    clear plan. set (plan := _ ++ _) in *. clearbody plan. cbn [gain sum] in *.
    destruct (le_spec (Q2R z) (Q2R speed * T - Q2R work)).
    + destruct IH as (i & a & ? & ? & Bound); [lra|]. exists (S i), a.
      repeat split; simpl length; auto with arith.
      intros m price w worth load Measured Load Fits. cbn [tests nth].
      eapply Rle_trans; [|now apply (Bound m price w _ load)].
      rewrite Q2R_reduced, Q2R_plus, (proj1 Measured).
      replace (_ - (Q2R work + Q2R z)) with (Q2R speed * T - Q2R work - Q2R z); lra.
    + exists O, 0. repeat split; [lia|lra|].
      intros m price w worth load (_ & _ & Loads) [_ Best]%Loads Fits.
      cbn [tests nth]. rewrite Q2R_reduced, Q2R_minus.
      enough (sum price load <= Q2R (best m (Qceiling ((work + z) / speed) - 1))) by lra.
      apply Best.
      pose proof (Qle_Rle _ _ (Qle_ceiling ((work + z) / speed))) as Ceiling.
      rewrite Q2R_whole, Q2R_quotient, Q2R_plus in Ceiling by auto. rewrite minus_IZR.
      pose proof (div_cancel (Q2R work + Q2R z) _ Hs). nra.
Qed.

(** * Trees *)

Inductive tree := Leaf (multipliers : list Q) | Branch (plan : list Q) (next : list tree).

Section Trees.
(** Rows are numbered.  A test has an entry for each, and a leaf looks at those in [used]. *)
Variables (speed : Q) (measure : nat -> measures) (full : list Q) (used : list nat).

Fixpoint combined (multipliers : list Q) (path : list (nat -> Q)) (u : nat) : Q :=
  match multipliers, path with
  | x :: xs, t :: ts => if Qlt_bool 0 x then x * t u + combined xs ts u else combined xs ts u
  | _, _ => 0
  end%Q.

Fixpoint check_tree (depth : nat) (path : list (nat -> Q)) (t : tree) : bool :=
  match t, depth with
  | Leaf multipliers, _ =>
      (length multipliers =? length path)%nat && forallb (Qle_bool 0) multipliers &&
      existsb (Qlt_bool 0) multipliers &&
      forallb (fun u => Qle_bool (combined multipliers path u) 0) used
  | Branch (z :: rest) next, S less =>
      let entries := memo used (fun u => tests speed (measure u) 0 0 z rest) in
      forallb (fun y => existsb (Qeq_bool y) full) (z :: rest) &&
      (length next =? 2 + length rest)%nat &&
      forallb (fun i => check_tree less (path ++ [fun u => nth i (entries u) 0%Q])
                                   (nth i next (Leaf [])))
              (seq 0 (length next))
  | _, _ => false
  end.

Variables (rows : list nat) (weight : nat -> R) (follower : nat -> nat).
Hypothesis weight_pos : forall V, In V rows -> 0 < weight V.
Hypothesis follower_used : forall V, In V rows -> In (follower V) used.

Definition weighted (t : nat -> Q) : R := sum (fun V => weight V * Q2R (t (follower V))) rows.

Lemma failed_tests_combine path : Forall (fun t => 0 < weighted t) path ->
  forall multipliers, length multipliers = length path ->
  0 <= weighted (combined multipliers path) /\
  (existsb (Qlt_bool 0) multipliers = true -> 0 < weighted (combined multipliers path)).
Proof.
  induction 1 as [|t ts Fails _ IH]; intros [|x xs]; try discriminate.
  - split; [|easy]. apply sum_nonneg. intros. simpl. rewrite Q2R_0. lra.
  - intros [= Rest%IH]. unfold weighted in *. cbn [combined existsb].
    destruct (Qlt_bool 0 x) eqn:Pos; [|exact Rest]. apply Qlt_bool_true in Pos.
    rewrite Q2R_0 in Pos.
    rewrite (sum_ext _ (fun V => Q2R x * (weight V * Q2R (t (follower V))) +
                                 weight V * Q2R (combined xs ts (follower V)))).
    + rewrite sum_add, sum_scale. split; intros; nra.
    + intros. rewrite Q2R_plus, Q2R_mult. ring.
Qed.

(** Follow failed tests down.  No leaf is reached, so some plan has none. *)
Lemma descend depth : forall path t, check_tree depth path t = true ->
  Forall (fun t => 0 < weighted t) path ->
  exists z rest, incl (map Q2R (z :: rest)) (map Q2R full) /\
    forall i, (i <= S (length rest))%nat ->
    weighted (fun u => nth i (tests speed (measure u) 0 0 z rest) 0%Q) <= 0.
Proof.
  assert (No_leaf : forall d path multipliers, check_tree d path (Leaf multipliers) = true ->
                      ~ Forall (fun t => 0 < weighted t) path).
  { intros d path multipliers Check Failed. replace (check_tree d _ _) with
      (check_tree 0 path (Leaf multipliers)) in Check by now destruct d.
    simpl in Check. rewrite !andb_true_iff, Nat.eqb_eq, (forallb_forall _ used) in Check.
    destruct Check as [[[Length _] Some] Entries].
    apply (failed_tests_combine path Failed _ Length), sum_positive in Some as (V & HV & ?).
    pose proof (weight_pos V HV). apply follower_used, Entries, Qle_bool_iff, Qle_Rle in HV.
    rewrite Q2R_0 in HV. nra. }
  induction depth as [|depth IH]; intros path [multipliers|[|z rest] next] Check Failed;
    try discriminate; try now apply No_leaf in Check.
  cbn [check_tree] in Check. rewrite !andb_true_iff, Nat.eqb_eq, !forallb_forall in Check.
  destruct Check as [[Full Length] Children].
  destruct (classic (exists i, (i <= S (length rest))%nat /\
    0 < weighted (fun u => nth i (tests speed (measure u) 0 0 z rest) 0%Q)))
      as [(i & ? & Fails)|None].
  - eapply IH; [apply (Children i), in_seq; lia|]. apply Forall_app. split; auto.
    repeat constructor.
    unfold weighted. erewrite sum_ext; [exact Fails|]. intros. cbv beta. now rewrite memo_same.
  - exists z, rest. split; [|intros i ?; apply Rnot_lt_le; eauto].
    intros ? (y & <- & (x & ? & ->%Qeq_bool_iff%Qeq_eqR)%Full%existsb_exists)%in_map_iff.
    now apply in_map.
Qed.
End Trees.

(** The numbers of the instance on which PG's ratio tends to R(s).

    The lead has size m and the filler size 1.  In a block of length y, PG
    completes f fillers and then a bait.  It next starts a blocker, of the size
    f + bait, and is jammed.  The baits are the next stage's lengths, and follow m x(t). *)
From Jamming Require Export Chain.

(** In docs/results/pg-ratio.md these are f(t) and y(t+1), and the blocker is b(t). *)
Record stage := Stage { fillers : nat; bait : R }.

Definition blocker (g : stage) : R := INR (fillers g) + bait g.

(** PG takes the bait before it may take a lead, and the fault jams the blocker. *)
Definition traps (s m y : R) (g : stage) : Prop :=
  1 <= bait g <= INR (fillers g) /\ INR (fillers g) < m /\ blocker g < s * y < 2 * blocker g.

(** A blocker stays pending, so it must not be on offer among later fillers.
    The last baits are too short for PG to complete a lead. *)
Fixpoint descends (s m y : R) (stages : list stage) : Prop :=
  match stages with
  | [] => 0 < y /\ s * y < m
  | g :: later => traps s m y g /\ (later = [] \/ m <= blocker g) /\ descends s m (bait g) later
  end.

Lemma descends_bait s m stages : forall y g, descends s m y stages -> In g stages ->
  1 <= bait g <= blocker g.
Proof.
  induction stages as [|a later IH]; [easy|]. intros y g ([] & _ & ?) [<-|]; eauto.
  unfold blocker. lra.
Qed.

Lemma whole_below z n : 0 <= z ->
  exists f, INR f <= z /\ (f = n \/ INR f + 1 <= INR n /\ z < INR f + 1).
Proof.
  intro. induction n as [|n (f & ? & [->|?])]; [now exists O; auto|..]; rewrite S_INR.
  - destruct (le_spec (INR n + 1) z); [exists (S n); rewrite S_INR; auto|exists n].
    split; auto. right. lra.
  - exists f. split; auto. right. lra.
Qed.

Section Descent.
Variables (s drift : R) (N n : nat).
Let m := INR n + 1.
Hypothesis Hs : 1 <= s < 4.
Hypothesis Kept : kept_terms s N.
(** No length strays from m x(t) by more than [drift], which is small beside m. *)
Hypothesis m_large : 8 < m /\ 6 <= m * (4 - s) /\ s * drift < m * (1 - s * term s N).

(** A stage either uses all m - 1 fillers, or is the last one. *)
Lemma next_stage y : m <= s * y -> y <= m -> exists g, traps s m y g /\ blocker g = s * y / 2 + 1 /\
  (INR (fillers g) = m - 1 \/ bait g < 2 /\ s * y / 2 < m).
Proof.
  intros Long Short. destruct (whole_below (s * y / 2) n) as (f & Below & Most); [lra|].
  exists (Stage f (s * y / 2 + 1 - INR f)). unfold traps, blocker. simpl.
  assert (s * y <= s * m) by nra. unfold m in *. destruct Most as [->|]; lra.
Qed.

Lemma descent k : forall t y e, (t + k = N)%nat -> 0 <= e -> (e + 2) * power 2 k <= drift ->
  0 < y <= m -> m * term s t <= y <= m * term s t + e ->
  exists stages, descends s m y stages /\
    sum blocker stages <= m * s / 2 * (partial (term s) N - partial (term s) t) + INR k * drift.
Proof.
  pose proof (div_cancel 1 s ltac:(lra)) as Inverse.
  induction k as [|k IH]; intros t y e Last He Drift Range Near.
  { rewrite Nat.add_0_r in Last. subst t. exists []. simpl in *. split; [nra|lra]. }
  assert (High : forall t, (t < N)%nat -> m <= s * (m * term s t)).
  { intros i ?%(proj1 Kept). assert (1 <= s * term s i) by nra. nra. }
  pose proof (High t ltac:(lia)).
  assert (Scaled : s * (m * term s t) <= s * y <= s * (m * term s t) + 4 * e) by nra.
  destruct (next_stage y) as (g & Traps & Blocker & Kind); [lra..|].
  pose proof (power_ge1 2 k ltac:(lra)). simpl in Drift. assert (2 * e + 4 <= drift) by nra.
  rewrite S_INR. destruct Kind as [Full|[Tiny Ends]].
  - destruct (IH (S t) (bait g) (2 * e + 2)) as (later & Descends & Sum);
      [lia|unfold traps, blocker in *; simpl; lra..|].
    exists (g :: later). simpl in *. split; [|lra]. do 2 (split; auto).
    right. unfold traps, blocker in *. lra.
  - destruct k as [|k].
    + replace N with (S t) by lia. exists [g]. simpl. split; [|lra]. do 2 (split; auto).
      destruct Traps. nra.
    + specialize (High (S t) ltac:(lia)). simpl in High. exfalso.
      assert (m * (s * term s t / 2 - 1) < 0) by lra. nra.
Qed.
End Descent.

(** Let the blockers total B.  For large m, (m + B)/B exceeds any given ratio below R(s). *)
Lemma stages_exist s ratio : 1 <= s < 4 -> ratio < pg_ratio s -> exists n stages,
  let m := INR n + 1 in
  s < m /\ descends s m m stages /\ ratio * sum blocker stages < m + sum blocker stages.
Proof.
  intros Hs Below. destruct (kept_terms_exists s Hs) as [N Kept].
  rewrite (pg_ratio_formula s Hs N Kept) in Below.
  pose proof (partial_ge1 (term_chain s Hs N Kept)) as Sigma. rewrite partial_cut in Sigma by lia.
  set (sigma := partial (term s) N) in *. set (drift := 2 * power 2 N).
  pose proof (div_cancel 2 (s * sigma) ltac:(nra)). pose proof (div_cancel 1 s ltac:(lra)).
  assert (Last : 0 < 1 - s * term s N) by (destruct Kept; nra).
  assert (Margin : 0 < 1 - (ratio - 1) * (s * sigma) / 2) by (assert (0 < s * sigma) by nra; nra).
  assert (Large : forall d x, 0 < d -> exists n0, forall n, (n0 <= n)%nat -> x < (INR n + 1) * d).
  { intros d x Hd. destruct (archimedes d x Hd) as [n0 Hn]. rewrite times_mult in Hn.
    exists n0. intros n ?%le_INR. nra. }
  destruct (Large 1 8) as [a Ha], (Large (4 - s) 6) as [b Hb], (Large _ (s * drift) Last) as [c Hc],
    (Large _ ((ratio - 1) * (INR N * drift)) Margin) as [d Hd]; try lra.
  set (n := (a + b + c + d)%nat).
  specialize (Ha n ltac:(lia)). specialize (Hb n ltac:(lia)).
  specialize (Hc n ltac:(lia)). specialize (Hd n ltac:(lia)).
  destruct (descent s drift N n Hs Kept ltac:(lra) N O (INR n + 1) 0) as (stages & Descends & Sum);
    [lia|unfold drift; simpl; lra..|].
  exists n, stages. split; [lra|]. split; auto. simpl in Sum. fold sigma in Sum.
  assert (0 <= sum blocker stages).
  { apply sum_nonneg. intros g ?%(descends_bait _ _ _ _ _ Descends). lra. }
  destruct (le_spec ratio 1); [nra|]. apply (Rmult_le_compat_l (ratio - 1)) in Sum; lra.
Qed.

(** Thrifty is (1 + r)-competitive: its run keeps the accounts balanced from one
    phase to the next, and idling clears them. *)
From Jamming Require Export Balance.

Lemma thrifty_decides c : 0 < c -> decides (thrifty c).
Proof.
  intro Hc. split; [now intros P rel p rel' [_ []|_ []]|]. intros P rel q Pos Hq.
  destruct (minimum size (fun _ => True) P) as (m & Hm & _ & Min); eauto.
  destruct (Req_dec rel 0); [|exists m, (rel + size m); apply Next; unfold smallest; auto].
  destruct (maximum size (may_start c P) P) as [p Largest]; [|exists p, (size p); now apply First].
  exists m. split; auto. unfold may_start. rewrite filter_none; [now apply Rmult_lt_0_compat, Pos|].
  intros x Hx. specialize (Min x Hx I). compare_all; (easy || lra).
Qed.

(** Thrifty passes over the sizes from [y] up only for a backlog of smaller packets. *)
Lemma passed_over c P z y :
  0 < c -> largest (may_start c P) P z -> size z < y -> c * y <= sum size P ->
  c * y <= sum size (filter (fun q => size q <? y) P).
Proof.
  intros Hc (_ & _ & Max) Above Whole.
  destruct (classic (exists q, In q P /\ y <= size q)) as [Some|None].
  - apply (minimum size) in Some as (m & Hm & ? & Min). specialize (Max m Hm).
    unfold may_start in Max. rewrite (filter_ext_in _ (fun q => size q <? y)) in Max.
    + assert (c * y <= c * size m) by nra. lra.
    + intros q Hq. specialize (Min q Hq). compare_all; (easy || lra).
  - rewrite filter_all; auto. intros q Hq. compare_all; auto. destruct None. eauto.
Qed.

(** By the time that [q] is the smallest, the smaller packets pending at [a] are done. *)
Lemma smaller_are_done a t before got unsent q : a <= t -> positive_sizes got ->
  Permutation before (got ++ unsent) -> smallest (pending t unsent) q ->
  sum size (filter (fun p => size p <? size q) (pending a before)) <= sum size got.
Proof.
  intros Later Pos Split [_ Least]. unfold pending at 1.
  rewrite !sum_filter, (sum_perm _ _ _ Split), sum_app, (sum_zero _ unsent), Rplus_0_r.
  - apply sum_le. intros p ?%Pos. compare_all; lra.
  - intros p Hp. specialize (Least p). rewrite in_pending in Least. compare_all; auto.
    enough (size q <= size p) by lra. apply Least. split; auto. lra.
Qed.

Section Run.
Variables (s c L : R) (sizes : list R) (I : instance) (opt : schedule).
Hypothesis Hs : 1 <= s.
Hypothesis Hc : least_factor s <= c.
Hypothesis HL : 0 <= L.
Hypothesis sizes_range : forall y, In y sizes -> 0 < y <= L.
Hypothesis Valid : instance_on sizes I.
Hypothesis Feasible : feasible 1 I opt.
Notation balanced := (balanced s c L sizes opt).
Notation opens := (opens s c L sizes I opt).

Lemma parts_range done unsent p : Permutation (packets I) (done ++ unsent) ->
  In p done \/ In p unsent -> 0 < size p <= L.
Proof. intros Split H. apply sizes_range, Valid. rewrite Split. now apply in_app_iff. Qed.

(** At time [t] the phase that opened with [z] has completed [got]. *)
Definition in_phase (t : R) (done unsent : list packet) (z : packet) (got : list packet) : Prop :=
  exists a earlier before, opens a earlier before z /\ done = got ++ earlier /\
    Permutation before (got ++ unsent) /\ s * (t - a) = sum size got.

(** [p] is the packet that the phase starts next. *)
Definition runs_next (t : R) (unsent : list packet) (z : packet) (got : list packet)
    (p : packet) : Prop :=
  got = [] /\ p = z \/ In z got /\ smallest (pending t unsent) p.

(** A phase ends at [b], just as a packet completes or with the next one jammed. *)
Lemma in_phase_ends t b done unsent z got :
  in_phase t done unsent z got -> t <= b -> block_end I b ->
  b = t /\ In z got \/
    (exists p, In p unsent /\ runs_next t unsent z got p /\ s * (b - t) < size p) ->
  balanced b done.
Proof.
  intros (a & earlier & before & Opens & -> & Split & Work) Hb End Cut.
  assert (Parts : forall p, In p got \/ In p unsent -> In p (packets I)).
  { intros p ?. rewrite (partition _ _ _ _ _ _ _ _ _ _ Opens), Split, !in_app_iff. auto. }
  assert (Range : forall p, In p got \/ In p unsent -> 0 < size p <= L)
    by (intros; apply sizes_range, Valid; auto).
  assert (Pos : positive_sizes got) by (intros p ?; apply Range; auto).
  assert (0 <= sum size got) by (apply sum_nonneg; auto using Rlt_le). assert (a <= t) by nra.
  apply (phase_ends s c L sizes I opt) with a before z; auto; [lra|intros ? ?; auto| |].
  { destruct Cut as [[-> _]|(p & ? & _ & ?)]; [|specialize (Range p ltac:(auto))]; lra. }
  unfold small_backlog, thrifty_phase. rewrite sum_map. change (fun y => size y) with size.
  destruct (le_spec (c * L) (sum size (pending a before))); [right|now left].
  destruct Cut as [[-> Hz]|(p & Hp & [[-> ->]|[Hz Smallest]] & Jammed)].
  - right. split; [now apply in_map|]. exists 0. lra.
  - left. split; auto. simpl in Work. lra.
  - right. split; [now apply in_map|]. exists (size p). split; [lra|].
    destruct (le_spec (size p) (size z)) as [|Larger]; [now left|right].
    pose proof (c_large s c Hs Hc). specialize (Range p ltac:(auto)).
    pose proof (passed_over c _ z (size p) ltac:(lra) (first_choice _ _ _ _ _ _ _ _ _ _ Opens)
      Larger ltac:(nra)).
    pose proof (smaller_are_done a t before got unsent p ltac:(auto) Pos Split Smallest). nra.
Qed.

Lemma in_phase_goes_on t done unsent z got p rest : in_phase t done unsent z got ->
  Permutation unsent (p :: rest) -> in_phase (t + size p / s) (p :: done) rest z (p :: got).
Proof.
  intros (a & earlier & before & Opens & -> & Split & Work) P. exists a, earlier, before.
  do 2 (split; auto). split; [rewrite Split, P; symmetry; apply Permutation_middle|].
  pose proof (div_cancel (size p) s). simpl. lra.
Qed.

(** The invariant at each of Thrifty's choices. *)
Definition at_choice (t rel : R) (done unsent : list packet) : Prop :=
  rel = 0 /\ balanced t done \/ 0 < rel /\ exists z got, in_phase t done unsent z got /\ In z got.

Lemma choice_in_phase t rel done unsent p rel' : Permutation (packets I) (done ++ unsent) ->
  at_choice t rel done unsent -> thrifty c (pending t unsent) rel p rel' ->
  In p unsent /\ 0 < rel' /\
  exists z got, in_phase t done unsent z got /\ runs_next t unsent z got p.
Proof.
  intros Split State Choice.
  assert (Hp : In p unsent) by (destruct Choice as [_ [[]%in_pending _]|_ [[]%in_pending _]]; auto).
  pose proof (parts_range _ _ p Split ltac:(auto)). split; auto.
  destruct Choice, State as [[]|(? & z & got & ? & ?)]; (split; [lra|]); try lra.
  - exists p, []. split; [|now left]. exists t, done, unsent. split; [now split|].
    repeat split; auto. simpl. lra.
  - exists z, got. split; auto. now right.
Qed.

(** The accounts balance at the horizon, with no more packets than [done] and those of [S]. *)
Definition ends_balanced (done : list packet) (S : schedule) : Prop := exists final rest,
  Permutation (packets I) (final ++ rest) /\ balanced (horizon I) final /\
  sum size final <= sum size done + completed (done_by s (horizon I) S).

Lemma ends_here t rel done unsent S : follows (thrifty c) s (faults I) t rel unsent S ->
  Permutation (packets I) (done ++ unsent) -> balanced (horizon I) done -> ends_balanced done S.
Proof.
  intros Run Split ?. exists done, unsent. do 2 (split; auto).
  enough (0 <= completed (done_by s (horizon I) S)) by lra. apply sum_nonneg.
  intros a [Ha _]%filter_In. apply Rlt_le, (parts_range _ _ _ Split). eauto using follows_sent.
Qed.

Lemma run_is_balanced t rel unsent S : follows (thrifty c) s (faults I) t rel unsent S ->
  forall done, Permutation (packets I) (done ++ unsent) -> t <= horizon I ->
  at_choice t rel done unsent -> ends_balanced done S.
Proof.
  intro Run.
  pose proof (caught_up s c L sizes I opt Hs Hc HL sizes_range Valid Feasible) as CaughtUp.
  induction Run as [t rel|t rel U p S _ _ Min Run IH|t rel U p rel' f S Choice Hf Inside _ Run IH
                    |t rel U p rel' t' rest S Choice -> Clear P Run IH]; intros done Split Ht State.
  - apply (ends_here t rel done []); [constructor|auto|now apply (CaughtUp _ _ [])].
  - destruct (le_spec (release p) (horizon I)); [apply IH; auto; left; eauto|].
    apply (ends_here _ _ _ _ _ Run Split), (CaughtUp _ _ _ Split). intros q ?%Min. lra.
  - destruct (choice_in_phase _ _ _ _ _ _ Split State Choice) as (Hp & _ & z & got & Phase & Runs).
    pose proof (div_cancel (size p) s ltac:(lra)).
    assert (Cut : forall b, t <= b <= f -> block_end I b -> balanced b done).
    { intros b ? ?. apply (in_phase_ends _ _ _ _ _ _ Phase); auto; [lra|]. right. exists p.
      repeat split; auto. nra. }
    destruct (le_spec f (horizon I)).
    + apply IH; auto. left. split; auto. apply Cut; [lra|now right].
    + apply (ends_here _ _ _ _ _ Run Split), Cut; [lra|now left].
  - destruct (choice_in_phase _ _ _ _ _ _ Split State Choice)
      as (Hp & Rel & z & got & Phase & Runs).
    pose proof (div_cancel (size p) s ltac:(lra)).
    destruct (le_spec (t + size p / s) (horizon I)) as [InTime|].
    + assert (Hz : In z (p :: got)) by (destruct Runs as [[]|[]]; simpl; auto).
      apply (in_phase_goes_on _ _ _ _ _ p rest) in Phase; auto.
      destruct (IH (p :: done)) as (final & others & ? & ? & Sum); auto.
      * rewrite Split, P. symmetry. apply Permutation_middle.
      * destruct (in_dec _ _ _); [left|right]; split; eauto.
        apply (in_phase_ends _ _ _ _ _ _ Phase); [lra|now right|now left].
      * exists final, others. do 2 (split; auto). unfold done_by, completed in *. simpl in *.
        rewrite (proj2 (le_true (finish s (Send p t)) _) InTime). simpl. lra.
    + apply (ends_here t rel done U); [eapply Completes; eauto|auto|].
      apply (in_phase_ends _ _ _ _ _ _ Phase); [auto|now left|]. right. exists p.
      repeat split; auto. nra.
Qed.
End Run.

Theorem thrifty_bound s c sizes : 1 <= s -> least_factor s <= c -> all_positive sizes ->
  exists A, forall I S opt,
    instance_on sizes I -> schedules (thrifty c) s I S -> feasible 1 I opt ->
    completed opt <= thrifty_ratio s * completed S + A.
Proof.
  intros Hs Hc Pos. set (L := total sizes).
  assert (HL : 0 <= L) by (apply sum_nonneg; auto using Rlt_le).
  assert (Range : forall y, In y sizes -> 0 < y <= L)
    by (split; [|apply (sum_member (fun y => y))]; auto using Rlt_le).
  exists (allowance c L sizes 0). intros I S opt Valid (whole & Run & ->) Feasible.
  destruct (run_is_balanced s c L sizes I opt Hs Hc HL Range Valid Feasible _ _ _ _ Run [])
    as (final & rest & Split & Balanced & Sum); [easy|apply Valid| |].
  { left. split; auto. apply (caught_up s c L sizes I opt) with (packets I); auto. apply Valid. }
  apply (balanced_at_horizon s c L sizes I opt) with (unsent := rest) in Balanced; auto.
  change (thrifty_ratio s) with (1 + surplus s). pose proof (surplus_pos s Hs). simpl in Sum. nra.
Qed.

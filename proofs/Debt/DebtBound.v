(** Debt, and its ratio if covering plans exist.

    Debt works in rounds, and remembers a debt for each row.  The written proof chooses prices
    backwards from the last round.  Here [balanced] holds for all rows at once, so an
    induction over the rounds does the same. *)
From Jamming Require Export Covering InRounds Drift Adversary.

(** The shortest beginning of a plan that has total [M] or more. *)
Lemma shortest_beginning L plan :
  (forall y, In y plan -> y <= L) -> forall M, 0 < M <= total plan ->
  exists first rest, plan = first ++ rest /\ M <= total first <= M + L.
Proof.
  induction plan as [|y l IH]; simpl; intros Largest M HM; [lra|]. assert (y <= L) by auto.
  destruct (le_spec M y); [exists [y], l; simpl; split; auto; lra|].
  destruct (IH ltac:(auto) (M - y)) as (first & rest & -> & ?); [lra|].
  exists (y :: first), rest. simpl. split; auto. lra.
Qed.

Section Debt.
Context {row : Type}.
Variables (sizes : list R) (rows : list row) (price : row -> R -> R).
Variables (follower : (R -> bool) -> row -> row) (s ratio e L M : R).

Notation covers := (covers sizes rows price follower s ratio).
Notation worth := (worth price s ratio).

Definition best_load (V : row) (T : R) : list R := choose sizes (fun best => total best <= T /\
  forall load, incl load sizes -> total load <= T -> sum (price V) load <= sum (price V) best).

Definition suits (full : R -> bool) (Q : row -> R) (plan : list R) : Prop :=
  M <= total plan <= M + L /\
  forall T, 0 <= s * T <= total plan -> covers full (fun V => Q V + 1) plan T.

(** Debts are never negative; [Rmax] only spares the lemmas that hypothesis. *)
Definition debt_plan (full : R -> bool) (Q : row -> R) : list R :=
  match filter full sizes with
  | [] => []
  | available => choose available (suits full (fun V => Rmax 0 (Q V)))
  end.

Definition work_done full Q T : R := total (within (s * T) (debt_plan full Q)).

Definition loss full Q T V : R := let U := follower full V in
  sum (price U) (best_load U T) - worth U (debt_plan full Q) T.

Definition new_debts full Q T V : R := Rmax 0 (Q V + (loss full Q T V - e * work_done full Q T)).

Definition debt : instance -> schedule := in_rounds s M (M + L) (fun _ => 0) debt_plan new_debts.

Hypothesis sizes_pos : all_positive sizes.
Hypothesis s_fast : 1 <= s.
Hypothesis ratio_large : 1 <= ratio.
Hypothesis e_pos : 0 < e.
Hypothesis L_pos : 0 < L.
Hypothesis L_largest : forall y, In y sizes -> y <= L.
Hypothesis M_large : L <= e * M.
Hypothesis Family : price_family sizes rows price follower.
Hypothesis Cover : plans_cover sizes rows price follower s ratio.

Let s_pos : 0 < s. Proof. lra. Qed.
Let M_range : 0 < M <= M + L. Proof. nra. Qed.
Let in_range := prices_in_range _ _ _ _ Family.
Let listed := follower_listed _ _ _ _ Family.

Lemma best_load_spec V T : 0 <= T -> incl (best_load V T) sizes /\ total (best_load V T) <= T /\
  forall load, incl load sizes -> total load <= T ->
  sum (price V) load <= sum (price V) (best_load V T).
Proof.
  intro. apply choose_spec with (P := fun best => total best <= T /\ _). now apply best_load_exists.
Qed.

Lemma debt_plan_spec full Q : let plan := debt_plan full Q in
  incl plan (filter full sizes) /\
  (plan = [] /\ filter full sizes = [] \/ suits full (fun V => Rmax 0 (Q V)) plan).
Proof.
  unfold debt_plan. destruct (filter full sizes) as [|y l] eqn:E; [now split; auto|].
  edestruct (choose_spec (y :: l)) as [Full Suits]; [|split; [exact Full|right; exact Suits]].
  destruct (Cover full (fun V => Rmax 0 (Q V) + 1) (M + L + 1)) as (plan & Full & Long & Covers);
    [now rewrite E|intros V _; pose proof (Rmax_l 0 (Q V)); lra|].
  assert (Sizes : incl plan sizes) by (eapply incl_tran, incl_filter; eauto).
  destruct (shortest_beginning L plan ltac:(auto) M) as (first & rest & -> & ?); [lra|].
  exists first. rewrite <- E. split; [now apply incl_app_inv in Full|]. split; auto.
  intros T HT load Loads. erewrite sum_ext; [apply (Covers T ltac:(lra) load Loads)|].
  intros V _. unfold Covering.worth. simpl. rewrite !gain_within, within_prefix; [easy| |lra].
  intros z ?. auto with datatypes.
Qed.

Lemma debt_plan_fits : plans_fit sizes M (M + L) debt_plan.
Proof. intros full Q. destruct (debt_plan_spec full Q) as [? [[]|[]]]; split; auto. Qed.

Lemma debt_online : online sizes s debt.
Proof. apply rounds_online; auto using debt_plan_fits. Qed.

Lemma sent_sizes full Q work : incl (within work (debt_plan full Q)) sizes.
Proof. intros y Hy%within_incl%debt_plan_spec. now apply filter_In in Hy. Qed.

Lemma worth_split V full Q T : worth V (debt_plan full Q) T =
  sum (price V) (within (s * T) (debt_plan full Q)) + (ratio - 1) * work_done full Q T.
Proof. unfold Covering.worth. now rewrite gain_within, sum_add, sum_scale. Qed.

Lemma price_of_load V load : In V rows -> incl load sizes -> 0 <= sum (price V) load <= total load.
Proof. split; [apply sum_nonneg|apply sum_le]; intros; apply in_range; auto. Qed.

Lemma work_done_range full Q T : 0 <= T -> 0 <= work_done full Q T <= s * T.
Proof.
  split; [|apply within_fits; nra]. eapply total_nonneg, positive_incl, sizes_pos. apply sent_sizes.
Qed.

(** * Debts are bounded *)

Variable least : R.
Hypothesis least_pos : 0 < least.
Hypothesis least_least : forall y, In y sizes -> least <= y.

Let B := (ratio + e) * (M + L).
Notation small := (debts_small rows B (e * least)).

Lemma round_is_covered full Q T : (forall V, 0 <= Q V) -> 0 <= T ->
  debt_plan full Q = [] \/ s * T <= total (debt_plan full Q) ->
  sum (fun V => (Q V + 1) * loss full Q T V) rows <= 0.
Proof.
  intros Nonneg HT During. destruct (debt_plan_spec full Q) as [_ [[Idle None]|[Long Covers]]].
  - apply Req_le, sum_zero. intros V HV. unfold loss. rewrite Idle, sum_zero; [compute; ring|].
    intros y Hy%best_load_spec; auto. now apply Family.
  - destruct During as [E|]; [rewrite E in Long; simpl in Long; lra|].
    erewrite sum_ext; [apply (Covers T ltac:(nra) (fun V => best_load (follower full V) T))|].
    + intros V _. split; now apply best_load_spec.
    + intros V _. simpl. now rewrite Rmax_right.
Qed.

Lemma new_debts_small full Q T : small Q -> 0 <= T -> s * T <= M + L ->
  debt_plan full Q = [] \/ s * T <= total (debt_plan full Q) -> small (new_debts full Q T).
Proof.
  intros Small HT Short Covered%round_is_covered; [|apply Small|auto].
  pose proof (work_done_range full Q T HT) as Work. set (W := work_done full Q T) in *.
  assert (Loss : forall V, In V rows -> - ratio * W <= loss full Q T V <= T).
  { intros V HU%(listed full). unfold loss. rewrite worth_split. fold W.
    destruct (best_load_spec (follower full V) T HT) as (?%(price_of_load _ _ HU) & ? & _).
    pose proof (price_of_load _ _ HU (sent_sizes full Q (s * T))) as Sent.
    change (total (within _ _)) with W in Sent. nra. }
  pose proof (proj1 Small) as Nonneg.
  apply debts_stay_small; [nra|auto|intros V ?%Loss; fold W; unfold B; nra|]. fold W.
  assert (W = 0 \/ least <= W) as [None|Some].
  { unfold W, work_done. pose proof (sent_sizes full Q (s * T)) as Sizes.
    destruct (within _ _) as [|y l]; auto. apply incl_cons_inv in Sizes as [?%least_least Sizes].
    pose proof (total_nonneg l (positive_incl _ _ Sizes sizes_pos)). simpl. lra. }
  - left. intros V HV. pose proof (Loss V HV). pose proof (Nonneg V). rewrite None in *.
    apply (sum_member (fun V => (Q V + 1) * loss full Q T V)) in HV; [nra|].
    intros U ?%Loss. specialize (Nonneg U). nra.
  - right. apply Rle_trans with
      (sum (fun V => (Q V + 1) * loss full Q T V) rows + - (e * least) * sum Q rows); [|lra].
    rewrite <- sum_scale, <- sum_add. apply sum_le. intros V _. specialize (Nonneg V).
    assert (0 < e * least <= e * W) by nra. nra.
Qed.

(** * The balance *)

Let G := highest_debt rows B (e * least).
(** How far the adversary can be ahead in a size that was not full a round ago. *)
Let lead := 2 * (M + L) + L.
Let distinct := nodup Req_EM_T sizes.

Definition shares (V : row) : R := sum (fun y => price V y / y) distinct.
Definition rank (V : row) : R := sum (fun U => if shares U <? shares V then 1 else 0) rows.

Lemma rank_nonneg V : 0 <= rank V.
Proof. apply sum_nonneg. intros. compare_all; lra. Qed.

Lemma share_below full V y : In V rows -> In y distinct ->
  0 <= price V y / y - price (follower full V) y / y.
Proof.
  intros HV Hy%nodup_In. pose proof (follower_below _ _ _ _ Family full V y HV Hy).
  pose proof (Rinv_0_lt_compat y (sizes_pos y Hy)). unfold Rdiv. nra.
Qed.

Lemma follower_rank full V : In V rows -> let U := follower full V in
  (forall y, In y sizes -> price U y = price V y) \/ rank U + 1 <= rank V.
Proof.
  intros HV U. destruct (le_spec (shares V) (shares U)) as [Same|Lower]; [left|right].
  - intros y Hy. pose proof (sizes_pos y Hy) as Pos. apply (nodup_In Req_EM_T) in Hy.
    pose proof (share_below full V y HV Hy) as Below. fold U in Below.
    apply (sum_member (fun y => price V y / y - price U y / y)) in Hy;
      [|intros; now apply share_below].
    rewrite sum_minus in Hy. fold distinct (shares V) (shares U) in Hy.
    rewrite <- (div_cancel (price U y) y), <- (div_cancel (price V y) y) by auto. f_equal. lra.
  - enough (1 <= rank V - rank U) by lra. unfold rank. rewrite <- sum_minus.
    eapply Rle_trans; [|apply (sum_member _ _ U); [now apply listed|]]; intros; cbv beta;
      compare_all; lra.
Qed.

Section Instance.
Variables (I : instance) (opt : schedule).
Hypothesis Valid : instance_on sizes I.
Hypothesis Feasible : feasible 1 I opt.

Notation run := (run s M (M + L) (fun _ => 0) debt_plan new_debts I).
Notation next := (next s M (M + L) debt_plan new_debts I).
Notation full := (full (M + L) I).

(** By how much the adversary is ahead, at these prices. *)
Definition ahead (w : R -> R) (q : @state (row -> R)) : R :=
  begun w (now q) opt - priced w (past q).

Lemma sent_is_released n a : In a (past (run n)) -> In (sent a) (packets I).
Proof.
  edestruct (run_feasible sizes s M (M + L) (fun _ : row => 0) debt_plan new_debts)
    with (I := I) (n := n)
    as [[Succeeds _] _]; auto using debt_plan_fits. apply Succeeds.
Qed.

Lemma ahead_by_size w n :
  ahead w (run n) = sum (fun y => w y / y * ahead (only y) (run n)) distinct.
Proof.
  assert (Split : forall S, (forall a, In a S -> In (sent a) (packets I)) ->
            priced w S = sum (fun y => w y / y * priced (only y) S) distinct).
  { intros S Sent. unfold priced. rewrite <- (sum_map w), (sum_by_size w distinct).
    - apply sum_ext. intros. now rewrite sum_map.
    - apply NoDup_nodup.
    - intros y ?%nodup_In. auto.
    - intros ? (a & <- & [? _]%Sent%Valid)%in_map_iff. now apply nodup_In. }
  unfold ahead, begun. rewrite !Split, <- sum_minus.
  - apply sum_ext. intros. ring.
  - apply sent_is_released.
  - now intros a [[? _]%Feasible _]%filter_In.
Qed.

(** All that the balance needs to know of a round. *)
Lemma round_facts n : let q := run n in
  let T := now (next q) - now q in let plan := debt_plan (full q) (kept q) in
  0 <= T /\ s * T <= M + L /\ (plan = [] \/ s * T <= total plan) /\
  (forall w, priced w (past (next q)) = priced w (past q) + sum w (within (s * T) plan)) /\
  (filter (full q) sizes = [] \/ under_way (now (next q)) opt <= e * work_done (full q) (kept q) T).
Proof.
  intros q T plan.
  assert (Now : now q <= horizon I) by (eapply run_in_time; eauto using debt_plan_fits).
  apply (round_end_spec sizes s M (M + L) debt_plan s_pos M_range debt_plan_fits) in Now
    as (Range & Short & Why).
  change (round_end _ _ _ _ I q) with (now (next q)) in *. fold T in Short, Why.
  change (InRounds.plan _ _ I q) with plan in Why.
  assert (HT : 0 <= T) by (unfold T; lra). repeat split; auto; [tauto| |].
  - intro w. unfold priced at 1. simpl. rewrite sum_app. f_equal.
    apply (round_priced sizes s M (M + L) debt_plan); auto using debt_plan_fits.
  - destruct (debt_plan_spec (full q) (kept q)) as [_ [[]|[Long _]]]; auto. right.
    fold plan in Long.
    destruct Why as [[E _]|(_ & _ & _ & Why)]; [rewrite E in Long; simpl in Long; lra|].
    pose proof (work_done_range (full q) (kept q) T HT).
    destruct Why as [Stop|[Ends|[Stop _]]];
      [rewrite (none_under_way I) by auto; nra| |rewrite (none_under_way I) by auto; nra].
    unfold work_done. fold plan. rewrite within_all; [| |lra].
    + apply Rle_trans with L; [|nra]. apply (under_way_small sizes I); auto. lra.
    + intros y Hy%debt_plan_spec%filter_In. now apply sizes_pos.
Qed.

Lemma run_small n : small (kept (run n)).
Proof.
  induction n as [|n IH]; [apply no_debts_small; unfold B; nra|].
  apply new_debts_small; auto; apply round_facts.
Qed.

Lemma ahead_if_not_full n y : full (run n) y = false -> ahead (only y) (next (run n)) <= lead.
Proof.
  destruct (round_facts n) as (HT & Short & _ & Sent & _). set (q := run n) in *.
  unfold InRounds.full.
  destruct (le_spec (M + L) (work_in y (pending I q))) as [|Few]; [easy|intros _].
  assert (Only : forall z, In z sizes -> 0 <= only y z <= z) by auto using only_range.
  destruct (begun_between sizes I opt sizes_pos Valid Feasible (now q) (now (next q)))
    as (load & Load & Fits & Begun); [lra|].
  specialize (Begun (only y) ltac:(apply Only)). unfold ahead. rewrite Sent.
  assert (sum (only y) load <= total load) by (apply sum_le; intros; apply Only; auto).
  pose proof (under_way_small sizes I opt sizes_pos Valid Feasible (now (next q)) L).
  eassert (0 <= sum (only y) (within _ (debt_plan (full q) (kept q))))
    by (apply sum_nonneg; intros z Hz;
      eapply Only, (sent_sizes _ _ (s * (now (next q) - now q))), Hz).
  enough (begun (only y) (now q) opt <= priced (only y) (past q) + work_in y (pending I q)).
  { assert (under_way (now (next q)) opt <= L) by auto with real. unfold lead. nra. }
  eapply Rle_trans; [apply (begun_le_released sizes I); auto; apply Only|].
  unfold priced, work_in. rewrite <- (sum_map (fun p => only y (size p)) sent), <- sum_app.
  apply sum_incl.
  - apply NoDup_filter, (NoDup_map_inv name), Valid.
  - intros p Hp. apply in_app_iff. destruct (classic (In p (map sent (past q)))); auto.
    right. apply filter_In. now rewrite test_true.
  - intros p Hp. apply Only, Valid.
    apply in_app_iff in Hp as [(a & <- & Ha)%in_map_iff|[[? _]%filter_In _]%filter_In]; auto.
    now apply (sent_is_released n).
Qed.

(** Prices rise from a follower to its row only in sizes that are not full. *)
Lemma ahead_of_follower n V : In V rows -> let U := follower (full (run n)) V in
  ahead (price V) (run (S n)) - lead * shares V <= ahead (price U) (run (S n)) - lead * shares U.
Proof.
  intros HV U. unfold shares. rewrite !(ahead_by_size (price _)), <- !sum_scale, <- !sum_minus.
  apply sum_le. intros y Hy. destruct (full (run n) y) eqn:Full.
  - unfold U. rewrite (follower_on_full _ _ _ _ Family); [lra|auto|].
    apply filter_In. split; auto. now apply nodup_In in Hy.
  - apply ahead_if_not_full in Full. pose proof (share_below (full (run n)) V y HV Hy) as Below.
    fold U in Below. cbn [InRounds.run]. nra.
Qed.

Lemma ahead_in_round n V : In V rows -> let q := run n in
  let U := follower (full q) V in let T := now (next q) - now q in
  ahead (price U) (next q) <=
  ahead (price U) q + loss (full q) (kept q) T V + (ratio - 1 + e) * work_done (full q) (kept q) T.
Proof.
  intros HV q U T. destruct (round_facts n) as (HT & _ & _ & Sent & Why). fold q T in HT, Sent, Why.
  assert (HU : In U rows) by now apply listed.
  destruct (best_load_spec U T HT) as (Sizes%(price_of_load _ _ HU) & _ & Best).
  unfold ahead, loss. fold U. rewrite Sent, worth_split.
  pose proof (work_done_range (full q) (kept q) T HT). destruct Why as [None|Paid].
  - assert (Free : forall t, begun (price U) t opt = 0).
    { intro. apply sum_zero. intros a [[[? _]%Valid _]%Feasible _]%filter_In. now apply Family. }
    rewrite !Free. nra.
  - destruct (begun_between sizes I opt sizes_pos Valid Feasible (now q) (now (next q)))
      as (load & Load & Fits & Begun); [unfold T in HT; lra|].
    specialize (Best load Load Fits).
    specialize (Begun (price U) ltac:(intros; now apply in_range)).
    lra.
Qed.

Definition balanced (q : @state (row -> R)) : Prop := forall V, In V rows ->
  ahead (price V) q - lead * shares V <=
  (ratio - 1 + 2 * e) * completed (past q) + kept q V + G * rank V.

Lemma run_balanced n : balanced (run n).
Proof.
  induction n as [|n IH]; intros V HV; pose proof (rank_nonneg V).
  - assert (0 <= G) by (eapply (small_is_bounded _ _ _ (fun _ => 0)), HV; apply (run_small 0)).
    assert (0 <= shares V).
    { apply sum_nonneg. intros y Hy%nodup_In. pose proof (in_range V y HV Hy).
      pose proof (div_cancel (price V y) y (sizes_pos y Hy)). pose proof (sizes_pos y Hy). nra. }
    unfold ahead, completed, priced, lead. simpl. rewrite (begun_at_first sizes I) by auto. nra.
  - eapply Rle_trans; [now apply ahead_of_follower|].
    pose proof (ahead_in_round n V HV) as Round. pose proof (run_small n) as Small.
    destruct (round_facts n) as (_ & _ & _ & Sent & _). specialize (Sent (fun x => x)).
    cbn [InRounds.run]. cbv zeta in Round. set (q := run n) in *.
    set (T := now (next q) - now q) in *.
    change (completed (past (next q)) = completed (past q) + work_done (full q) (kept q) T) in Sent.
    assert (kept q V + (loss (full q) (kept q) T V - e * work_done (full q) (kept q) T) <=
            kept (next q) V) by apply Rmax_r.
    rewrite Sent. pose proof (listed (full q) V HV) as HU.
    destruct (follower_rank (full q) V HV) as [Same|Lower]; set (U := follower (full q) V) in *.
    + specialize (IH V HV). replace (shares U) with (shares V).
      * replace (ahead (price U) q) with (ahead (price V) q) in Round; [lra|].
        unfold q. rewrite !(ahead_by_size (price _)). apply sum_ext. now intros y ->%nodup_In%Same.
      * apply sum_ext. now intros y ->%nodup_In%Same.
    + specialize (IH U HU). pose proof (small_is_bounded _ _ _ _ U Small HU) as Bounded.
      fold G in Bounded. pose proof (proj1 Small U). pose proof (proj1 Small V). nra.
Qed.
End Instance.

Lemma debt_competitive : competitive sizes (ratio + 2 * e) debt.
Proof.
  destruct (top_row _ _ _ _ Family) as (V & HV & Top).
  exists (lead * shares V + G + G * rank V). intros I opt Valid Feasible.
  pose proof (run_balanced I opt Valid Feasible (last_round s M I) V HV) as Balance.
  pose proof (small_is_bounded _ _ _ _ V (run_small I opt Valid Feasible (last_round s M I)) HV)
    as Small.
  unfold ahead in Balance. rewrite (run_ends sizes), (begun_at_last sizes I) in Balance;
    auto using debt_plan_fits.
  assert (Sizes : forall speed S, feasible speed I S -> priced (price V) S = completed S).
  { intros speed S HS. apply sum_ext. intros a [[? _]%Valid _]%HS. auto. }
  change (past _) with (debt I) in Balance. fold G in Small.
  rewrite (Sizes 1 opt), (Sizes s (debt I)) in Balance; [lra|now apply debt_online|auto].
Qed.
End Debt.

Theorem debt_bound {row} sizes (rows : list row) price follower s ratio :
  all_positive sizes -> 1 <= s -> 1 <= ratio ->
  price_family sizes rows price follower -> plans_cover sizes rows price follower s ratio ->
  forall e, 0 < e -> exists alg, online sizes s alg /\ competitive sizes (ratio + e) alg.
Proof.
  intros Pos Hs Ratio Family Cover e He.
  destruct (positive_lower_bound (fun x => x) sizes Pos) as (least & ? & ?).
  set (L := total sizes + 1). assert (0 < L) by (pose proof (total_nonneg _ Pos); unfold L; lra).
  assert (forall y, In y sizes -> y <= L).
  { intros y Hy%(sum_member (fun x => x)); [unfold L; lra|auto using Rlt_le]. }
  assert (0 < e / 2) by lra. assert (L <= e / 2 * (L / (e / 2))) by (rewrite div_cancel; lra).
  exists (debt sizes rows price follower s ratio (e / 2) L (L / (e / 2))).
  replace (ratio + e) with (ratio + 2 * (e / 2)) by lra.
  split; [now apply debt_online|now apply debt_competitive with least].
Qed.

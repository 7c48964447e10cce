(** Steps 3 and 4 of the ladder theorem: the blocks add up.

    The adversary keeps the floor [v] of the last lead, from which up it is
    more than [A] ahead.  Each size below top is still in stock, and the stock
    carries enough credit to make that size's rung the lead when it runs out. *)
From Jamming Require Export OneBlock.

Section Game.
Variables (s A delta : R) (rungs : list (list R)) (alg : instance -> schedule).
Let sizes := concat rungs.
Hypothesis speed_pos : 0 < s.
Hypothesis ordered : ForallOrdPairs Rlt sizes.
Hypothesis sizes_pos : all_positive sizes.
Hypothesis rungs_climb : climbs s 0 rungs.
Hypothesis alg_online : online sizes s alg.
Hypothesis delta_pos : 0 < delta.
Hypothesis gaps : forall x, In x sizes -> gap sizes x delta.

(** Stands for the floor, and for top, until there is a lead. *)
Definition beyond : R := 1 + total sizes.

Lemma below_beyond x : In x sizes -> 0 < x < beyond.
Proof.
  intro H. pose proof (sum_member (fun y => y) sizes x H ltac:(auto using Rlt_le)).
  apply sizes_pos in H. unfold beyond. simpl in *. lra.
Qed.

Lemma beyond_pos : 0 < beyond.
Proof. pose proof (sum_nonneg (fun y => y) sizes ltac:(auto using Rlt_le)). unfold beyond. lra. Qed.

Definition floor_of (z u : R) : Prop :=
  In u (floors rungs) /\ u <= z /\ forall v, In v (floors rungs) -> v <= z -> v <= u.

(** The adversary's lead in the sizes from [v] up. *)
Definition ahead (v : R) (I : instance) (opt : schedule) : R :=
  priced (from v) opt - priced (from v) (alg I).

(** What a block of length [x] at least gains from the rung of [z] up, while [z] is below top. *)
Definition credit (z x : R) : R :=
  if Req_EM_T x z then delta else if x <=? z then 0 else - (s * beyond).

Lemma block_credit top x got z u : In x sizes -> incl got sizes -> total got <= s * x ->
  jammed rungs top x got -> z < top -> floor_of z u -> credit z x <= from u x - work_from u got.
Proof.
  intros Hx Got Fits [Nothing Short] Top (Hu & Below & Highest).
  pose proof (below_beyond x Hx). assert (Pos : all_positive got) by (intros ? ?; auto).
  pose proof (work_from_range u got Pos). unfold credit, from.
  destruct (le_spec x z); [|compare_all; nra]. destruct (le_spec u x).
  - destruct Short as (v & Hv & ? & Less); [lra|].
    pose proof (work_from_lower v u got Pos ltac:(apply Highest; auto; lra)).
    enough (work_from v got + delta <= x) by (compare_all; lra).
    rewrite work_from_filter in *. apply gaps; auto. intros ? [? _]%filter_In. auto.
  - rewrite work_from_none by eauto. compare_all; lra.
Qed.

Definition below_top (v : R) (stock : list R) (z : R) : Prop :=
  z < v /\ (v = beyond \/ exists y, In y stock /\ z < y < v).

Record position (v : R) (I : instance) (opt : schedule) (stock : list R) : Prop := {
  between_blocks : at_fault sizes I;
  in_hand : holds I opt stock;
  at_zero : forall p, In p (packets I) -> release p = 0;
  leading : v = beyond \/ In v (floors rungs) /\ A < ahead v I opt;
  funded : forall z, In z sizes -> below_top v stock z ->
    In z stock /\ forall u, floor_of z u -> A < ahead u I opt + sum (credit z) stock }.

(** [top] is the largest size in stock below the lead. *)
Definition is_top (v : R) (stock : list R) (top : R) : Prop :=
  (forall z, below_top v stock z -> z < top) /\
  forall x, In x sizes -> (In top sizes -> x <= top) ->
    x = top /\ x < v /\ In x stock \/ below_top v stock x.

Lemma top_or_done v stock : incl stock sizes ->
  (exists top, is_top v stock top) \/ v <> beyond /\ forall y, In y stock -> v <= y.
Proof.
  intro Stock. destruct (Req_dec v beyond) as [->|Lead].
  { left. exists beyond. split; [now intros z []|]. intros x []%below_beyond _. right.
    split; auto. }
  destruct (classic (exists y, In y stock /\ y < v)) as [H|None].
  - left. apply (maximum (fun y => y)) in H as (top & Top & ? & Max). exists top. split.
    + intros z [_ [|(y & Hy & ?)]]; [|specialize (Max y Hy)]; lra.
    + intros x _ [| ->]; auto. right. split; [lra|eauto].
  - right. split; auto. intros y Hy. destruct (le_spec v y); auto. destruct None. eauto.
Qed.

(** One block, before the lead is moved. *)
Lemma send_one v I opt stock top : position v I opt stock -> is_top v stock top ->
  exists x got kept I' opt', Permutation stock (x :: kept) /\
    at_fault sizes I' /\ holds I' opt' kept /\ packets I' = packets I /\
    In x sizes /\ (x = top /\ x < v \/ below_top v stock x) /\
    incl got sizes /\ total got <= s * x /\ jammed rungs top x got /\
    forall u, ahead u I' opt' = ahead u I opt + from u x - work_from u got.
Proof.
  intros [HI Holds _ _ Funded] [_ Top].
  destruct (plan_exists sizes s alg sizes_pos speed_pos alg_online I _ HI (Rlt_le _ _ beyond_pos))
    as (plan & Plan & Follows).
  assert (Pos : all_positive plan) by (intros ? ?; auto).
  destruct (adversary_stops s top plan rungs Pos 0 ordered sizes_pos rungs_climb)
    as (x & Hx & Choice%(Top x Hx) & Jammed).
  { apply sum_nonneg. intros ? ?%before_incl%Pos. lra. }
  pose proof (below_beyond x Hx).
  destruct (Follows x []) as (got & Got & Earned); [lra|easy|].
  destruct (take_out x stock) as [kept Split]; [destruct Choice; [tauto|now apply Funded]|].
  destruct (send_load sizes sizes_pos I opt [x] kept x [] HI (holds_permuted _ _ _ _ Split Holds))
    as (opt' & Holds' & Sent); [simpl; lra|].
  exists x, got, kept, (extend I x []), opt'. split; auto.
  split; [apply extend_at_fault; auto; split; [lra|easy]|]. split; auto.
  split; [apply app_nil_r|]. split; auto. split; [tauto|].
  split; [destruct Got as [[rest ->] _]; intros ? ?; auto with datatypes|].
  split; [apply Got|]. split; auto. intro u. unfold ahead, work_from.
  rewrite Sent, Earned. simpl. lra.
Qed.

Lemma next_position v I opt stock top : position v I opt stock -> is_top v stock top ->
  exists v' I' opt' kept, position v' I' opt' kept /\ length stock = S (length kept).
Proof.
  intros Position Top. destruct (send_one _ _ _ _ _ Position Top)
    as (x & got & kept & I' & opt' & Split & HI & Holds & Same & Hx & Choice &
        Got & Fits & Jammed & Gain).
  destruct Position as [_ _ Zero Leading Funded], Top as [Top _]. rewrite <- Same in Zero.
  assert (Kept : incl kept stock) by (intros y Hy; rewrite Split; now right).
  assert (Funded' : forall z, In z sizes -> below_top v stock z -> (x = z \/ In z kept) /\
            forall u, floor_of z u -> A < ahead u I' opt' + sum (credit z) kept).
  { intros z Hz Below. destruct (Funded z Hz Below) as [Stock Credit].
    rewrite Split in Stock. split; auto. intros u Hu. specialize (Credit u Hu).
    rewrite (sum_perm _ _ _ Split) in Credit. simpl in Credit. rewrite Gain.
    pose proof (block_credit top x got z u Hx Got Fits Jammed (Top z Below) Hu). lra. }
  assert (x < v) by now destruct Choice as [[]|[]].
  apply Permutation_length in Split.
  destruct (classic (below_top v stock x /\ ~ In x kept)) as [[Below Out]|Stays].
  - (* A size below top has run out, and its rung becomes the lead. *)
    destruct (proj2 Jammed) as (low & ? & ? & _); [apply Top in Below; lra|].
    destruct (maximum (fun u => u) (fun u => u <= x) (floors rungs)) as [u Floor]; eauto.
    pose proof (below_beyond x Hx). pose proof (proj1 (proj2 Floor)) as Low. simpl in Low.
    exists u, I', opt', kept. split; auto. split; auto.
    + right. split; [apply Floor|]. pose proof (proj2 (Funded' x Hx Below) u Floor).
      enough (sum (credit x) kept <= sum (fun _ => 0) kept)
        by (rewrite (sum_zero (fun _ => 0)) in *; auto; lra).
      apply sum_le. intros y Hy. unfold credit. compare_all; subst; (easy || nra).
    + intros z Hz [? [|(y & ? & ?)]]; [lra|]. destruct (Funded' z Hz) as [[|] ?]; auto; [|lra].
      split; [lra|]. right. exists y. split; auto. lra.
  - exists v, I', opt', kept. split; auto. split; auto.
    + destruct Leading as [|[Floor Ahead]]; auto. right. split; auto.
      rewrite Gain, work_from_none by (intros; eapply Jammed; eauto). unfold from. compare_all; lra.
    + intros z Hz [? Above].
      assert (Below : below_top v stock z)
        by (split; auto; destruct Above as [|(y & ? & ?)]; eauto).
      destruct (Funded' z Hz Below) as [[->|] ?]; auto. split; auto. tauto.
Qed.

(** Step 4: the adversary has sent every packet below the lead. *)
Lemma final_position v I opt stock : position v I opt stock -> v <> beyond ->
  (forall y, In y stock -> v <= y) -> completed (alg I) + A < completed opt.
Proof.
  intros [Valid%valid Holds _ [|[_ Ahead]] _] Lead Gone; [easy|].
  set (lower := fun y => y - from v y).
  assert (E : forall S, priced lower S = completed S - priced (from v) S)
    by (intro; apply sum_minus).
  enough (H : priced lower (alg I) <= priced lower opt + sum lower stock).
  { rewrite !E, (sum_zero lower) in H; [unfold ahead in Ahead; lra|].
    intros y ?%Gone. unfold lower, from. compare_all; lra. }
  rewrite <- (holds_the_rest _ _ _ _ Holds).
  apply (priced_le_released _ s); [now apply alg_online|].
  intros p [?%sizes_pos _]%Valid. unfold lower, from. compare_all; lra.
Qed.

(** The counts N(x), from the largest size down. *)
Lemma enough_stock l : ForallOrdPairs Rlt l ->
  exists stock, incl stock l /\ forall z, In z l -> In z stock /\ A < sum (credit z) stock.
Proof.
  induction 1 as [|x l Least _ (stock & Sizes & Enough)]; [now exists []|].
  rewrite Forall_forall in Least.
  destruct (archimedes delta (A - sum (credit x) stock)) as [n Hn]; auto.
  exists (repeat x (S n) ++ stock). split.
  { intros y [->%repeat_spec|]%in_app_iff; auto with datatypes. }
  rewrite times_mult in Hn. intros z Hz. rewrite sum_app, sum_repeat, S_INR. unfold credit at 1.
  destruct Hz as [<-|Hz].
  - split; [now left|]. compare_all; lra.
  - destruct (Enough z Hz). apply Least in Hz. split; [auto with datatypes|]. compare_all; lra.
Qed.

Lemma ladder_game : exists I opt, instance_on sizes I /\
  (forall p, In p (packets I) -> release p = 0) /\
  feasible 1 I opt /\ completed (alg I) + A < completed opt.
Proof.
  assert (exists v I opt stock, position v I opt stock) as (v & I & opt & stock & Position).
  { destruct (enough_stock sizes ordered) as (stock & Stock & Enough).
    exists beyond, (opening stock), [], stock. split; auto using opening_at_fault, opening_holds.
    - intros p [-> _]%in_arrive_after. simpl. lra.
    - intros z []%Enough _. split; auto. intros u _. unfold ahead.
      rewrite (nothing_at_opening sizes s); auto. lra. }
  remember (length stock) as n eqn:E. revert v I opt stock Position E.
  induction n as [n IH] using lt_wf_ind. intros v I opt stock Position ->.
  destruct (top_or_done v stock) as [[top Top]|[Lead Gone]].
  - eapply stock_on_sizes; apply Position.
  - destruct (next_position _ _ _ _ _ Position Top) as (v' & I' & opt' & kept & Next & ?).
    apply (IH (length kept) ltac:(lia) _ _ _ _ Next eq_refl).
  - exists I, opt. do 3 (split; [apply Position|]). eapply final_position; eauto.
Qed.
End Game.

Theorem ladder_bound s rungs alg : 0 < s -> ladder s rungs -> online (concat rungs) s alg ->
  beaten_from_the_start (concat rungs) alg.
Proof.
  intros Hs [Ordered Climbs] Online A. inversion_clear Ordered as [|? ? Pos Ordered'].
  rewrite Forall_forall in Pos.
  destruct (common_margin (gap (concat rungs)) (concat rungs)) as (delta & ? & ?);
    eauto using gap_smaller, gap_exists.
  now apply (ladder_game s A delta).
Qed.

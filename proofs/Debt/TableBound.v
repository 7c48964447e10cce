(** A table bounds Debt's ratio on every list of sizes.  The rows are thresholds: the
    price of a size is that size from the threshold on, and 0 below. *)
From Jamming Require Export Deadlines DebtBound.

Lemma sum_swap {X Y} (w : X -> Y -> R) l k :
  sum (fun x => sum (w x) k) l = sum (fun y => sum (fun x => w x y) l) k.
Proof. induction l as [|x l IH]; simpl; [now rewrite sum_zero|now rewrite IH, sum_add]. Qed.

Section Thresholds.
Variable sizes : list R.
Hypothesis sizes_pos : all_positive sizes.

(** The threshold of the row of zeros. *)
Let beyond := total sizes + 1.
Let rows := 0 :: beyond :: sizes.

Definition rounded_up (full : R -> bool) (threshold : R) : R :=
  fold_right Rmin (Rmax beyond threshold) (filter (fun y => threshold <=? y) (filter full sizes)).

Lemma below_beyond y : In y sizes -> y < beyond.
Proof. intros ?%(sum_member (fun x => x)); [unfold beyond; lra|auto using Rlt_le]. Qed.

Lemma rounded_up_spec full t : let u := rounded_up full t in
  (u = Rmax beyond t \/ In u (filter full sizes) /\ t <= u) /\
  forall y, In y (filter full sizes) -> t <= y -> u <= y.
Proof.
  unfold rounded_up. induction (filter full sizes) as [|x l [? First]]; simpl; [tauto|].
  compare_all; [apply Rmin_case_strong; intro|];
    (split; [tauto|intros ? [<-|Hy] Above; [|specialize (First _ Hy Above)]; lra]).
Qed.

Lemma rounded_up_price full t y : In y sizes ->
  from (rounded_up full t) y = if test (exists u, In u (filter full sizes) /\ t <= u <= y)
    then y else 0.
Proof.
  intros ?%below_beyond. destruct (rounded_up_spec full t) as [Where First].
  pose proof (Rmax_l beyond t).
  unfold from, test. destruct (decide _) as [(u & Hu & Above & ?)|None]; compare_all; auto.
  - specialize (First u Hu Above). lra.
  - destruct Where as [|[]]; [lra|]. destruct None. eauto.
Qed.

Lemma rounded_up_on_full full t y :
  In y (filter full sizes) -> from (rounded_up full t) y = from t y.
Proof.
  intro Hy. rewrite rounded_up_price by now apply filter_In in Hy. unfold from, test.
  destruct (decide _) as [(u & _ & ?)|None]; compare_all; try lra. destruct None. exists y.
  split; auto. lra.
Qed.

Lemma thresholds_are_a_family : price_family sizes rows from rounded_up.
Proof.
  split.
  - intros t y _ ?%sizes_pos. unfold from. compare_all; lra.
  - exists 0. split; [now left|]. intros y ?%sizes_pos. unfold from. compare_all; lra.
  - intros full t Ht. unfold rows.
    destruct (rounded_up_spec full t) as [[->|[[? _]%filter_In _]] _]; [apply Rmax_case|]; simpl;
      auto.
  - intros full t y _ Hy. rewrite rounded_up_price by auto. apply sizes_pos in Hy.
    unfold from, test.
    destruct (decide _) as [(u & _ & ?)|]; compare_all; lra.
  - intros. now apply rounded_up_on_full.
  - intros full t y _ Hy None. rewrite rounded_up_price, None by auto. unfold test.
    now destruct (decide _) as [(u & [] & _)|].
Qed.

Section Shares.
Variables (full : R -> bool) (weight : R -> R).
Hypothesis weight_pos : forall t, In t rows -> 0 < weight t.

Let whole := sum weight rows.

(** 1 if the follower of threshold [t] is at most [T], and else 0. *)
Definition active (T t : R) : R :=
  if test (exists u, In u (filter full sizes) /\ t <= u <= T) then 1 else 0.
Definition share (T : R) : R := sum (fun t => weight t * active T t) rows / whole.

Lemma active_range T t : 0 <= active T t <= 1.
Proof. unfold active. destruct (test _); lra. Qed.

Lemma active_le T U t :
  (forall u, In u (filter full sizes) -> u <= T -> u <= U) -> active T t <= active U t.
Proof.
  intro Later. unfold active, test.
  destruct (decide _) as [(u & ? & ? & ?)|], (decide _) as [|None]; try lra. destruct None. eauto 6.
Qed.

Lemma whole_pos : 0 < whole.
Proof.
  apply Rlt_le_trans with (weight 0); [apply weight_pos|apply sum_member]; auto using Rlt_le;
    now left.
Qed.

Lemma whole_share T : whole * share T = sum (fun t => weight t * active T t) rows.
Proof. apply div_cancel, whole_pos. Qed.

Lemma share_le T U : (forall u, In u (filter full sizes) -> u <= T -> u <= U) -> share T <= share U.
Proof.
  intro. apply (Rmult_le_reg_l _ _ _ whole_pos). rewrite !whole_share. apply sum_le.
  auto using Rmult_le_compat_l, Rlt_le, active_le.
Qed.

Lemma share_range T : 0 <= share T <= 1.
Proof.
  split; apply (Rmult_le_reg_l _ _ _ whole_pos); rewrite whole_share, ?Rmult_0_r, ?Rmult_1_r;
    [apply sum_nonneg|apply sum_le]; intros t ?%weight_pos; pose proof (active_range T t); nra.
Qed.

Lemma share_jumps T :
  0 < share T -> exists y, In y (filter full sizes) /\ y <= T /\ share T <= share y.
Proof.
  intros Some%(Rmult_lt_0_compat _ _ whole_pos). rewrite whole_share in Some.
  apply sum_positive in Some as (t & _ & Some). unfold active, test in Some.
  destruct (decide _) as [(u & ? & _ & ?)|]; [|lra].
  destruct (maximum (fun y => y) (fun y => y <= T) (filter full sizes)) as (y & ? & ? & ?);
    eauto 6 using share_le.
Qed.

Lemma share_of_full y : In y (filter full sizes) -> 0 < share y.
Proof.
  intro Hy. apply (Rmult_lt_reg_l _ _ _ whole_pos). rewrite whole_share, Rmult_0_r.
  eapply Rlt_le_trans; [|apply (sum_member _ _ 0); [now left|]].
  - cbv beta. unfold active.
    rewrite (proj2 (test_true _)), Rmult_1_r; [apply weight_pos; now left|].
    exists y. split; auto. apply filter_In in Hy as [?%sizes_pos _]. lra.
  - intros t ?%weight_pos. pose proof (active_range y t). nra.
Qed.

Lemma price_is_active t y : In y sizes -> from (rounded_up full t) y = active y t * y.
Proof. intro. rewrite rounded_up_price by auto. unfold active. destruct (test _); lra. Qed.

Lemma keeping_up_covers s r plan T : incl plan sizes ->
  T * share T <= gain (average_worth r share) (s * T) plan ->
  covers sizes rows from rounded_up s (1 + r) full weight plan T.
Proof.
  intros Plan Keeps%(Rmult_le_compat_l whole) load Loads; [|apply Rlt_le, whole_pos].
  apply Rle_trans with (T * (whole * share T) - whole * gain (average_worth r share) (s * T) plan);
    [|lra].
  replace (whole * gain _ _ _) with
    (sum (fun t => weight t * worth from s (1 + r) (rounded_up full t) plan T) rows).
  - rewrite whole_share, <- sum_scale, <- sum_minus. apply sum_le. intros t Ht. cbv zeta.
    destruct (Loads t Ht) as [Load Fits]. pose proof (weight_pos t Ht).
    pose proof (active_range T t).
    enough (sum (from (rounded_up full t)) (load t) <= active T t * T) by nra.
    apply Rle_trans with (active T t * total (load t)); [|nra].
    rewrite <- sum_scale. apply sum_le. intros y Hy. rewrite price_is_active by auto.
    apply Rmult_le_compat_r; [auto using Rlt_le|]. apply active_le. intros u _ ?.
    apply (sum_member (fun y => y)) in Hy; [lra|auto using Rlt_le].
  - unfold worth. erewrite sum_ext by (intros; now rewrite gain_within, <- sum_scale).
    rewrite sum_swap, gain_within, <- sum_scale. apply sum_ext. intros y Hy%within_incl%Plan.
    replace (whole * _) with (y * (whole * share y) + r * y * whole)
      by (unfold average_worth; ring).
    rewrite whole_share. unfold whole. rewrite <- !sum_scale, <- sum_add. apply sum_ext. intros.
    rewrite price_is_active by auto. ring.
Qed.
End Shares.

Theorem table_bound s r m d c : 1 <= s -> table s r m d c ->
  forall e, 0 < e -> exists alg, online sizes s alg /\ competitive sizes (1 + r + e) alg.
Proof.
  intros Hs Table. pose proof (excess_pos _ _ _ _ _ Table).
  apply (debt_bound _ rows from rounded_up); auto using thresholds_are_a_family; [lra|].
  intros full weight work Nonempty Weights.
  destruct (plans_keep_up s r m d c (filter full sizes) (share full weight)) with (work := work)
    as (plan & [Full Keeps] & Long); auto using share_range, share_jumps.
  - lra.
  - eapply positive_incl, sizes_pos. apply incl_filter.
  - intros. apply share_le; auto. intros. lra.
  - assert (exists y, In y (filter full sizes)) as [y ?]; [|eauto using share_of_full].
    destruct (filter full sizes) as [|y]; [easy|]. exists y. now left.
  - exists plan. repeat split; auto. intros T During. apply keeping_up_covers; auto.
    eapply incl_tran, incl_filter. exact Full.
Qed.
End Thresholds.

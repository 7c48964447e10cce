(** A table gives plans of any length whose worth keeps up with T * f(T).

    f(T) is the share of the weight on thresholds up to T.  A plan that has earned
    [x * tau] is safe until its deadline [tau], and each step of the table earns a later one. *)
From Jamming Require Export Table Sending.

Lemma rising (u : nat -> R) i j : (forall k, (i <= k < j)%nat -> u k <= u (S k)) ->
  (i <= j)%nat -> u i <= u j.
Proof.
  intros Steps Order. induction Order as [|j ? IH]; [lra|].
  apply Rle_trans with (u j); [apply IH; intros|]; apply Steps; lia.
Qed.

(** One packet of size [y], or enough of them to fill half of [tau]. *)
Lemma bundle_exists y tau limit : 0 < y <= limit * tau -> 0 < tau -> 1 <= limit ->
  exists b z, INR b * y = z * tau /\ y <= z * tau /\ 1 / 2 <= z <= limit.
Proof.
  intros Hy Tau Limit. destruct (le_spec (tau / 2) y).
  { exists 1%nat, (y / tau). pose proof (div_cancel y tau Tau). simpl. repeat split; nra. }
  destruct (archimed (tau / 2 / y)) as [Above Below]. set (b := up _) in *.
  pose proof (div_cancel (tau / 2) y (proj1 Hy)). pose proof (div_cancel (IZR b * y) tau Tau).
  assert (tau / 2 <= IZR b * y <= tau) by nra.
  exists (Z.to_nat b), (IZR b * y / tau). rewrite INR_IZR_INZ, Z2Nat.id by (apply le_IZR; nra).
  repeat split; nra.
Qed.

Section Deadlines.
Variables (s r : R) (m : nat) (d c : nat -> R) (full : list R) (f : R -> R).
Hypothesis Table : table s r m d c.
Hypothesis s_pos : 0 < s.
Hypothesis full_pos : all_positive full.
Hypothesis f_range : forall T, 0 <= f T <= 1.
Hypothesis f_rises : forall T U, T <= U -> f T <= f U.
Hypothesis f_jumps : forall T, 0 < f T -> exists y, In y full /\ y <= T /\ f T <= f y.
Hypothesis f_somewhere : exists y, In y full /\ 0 < f y.

Let r_pos := excess_pos _ _ _ _ _ Table.

Lemma d_rises i j : (i <= j <= m)%nat -> d i <= d j.
Proof. intro. apply rising; [|lia]. intros. apply Rlt_le, Table. lia. Qed.

Lemma d_nonneg j : (j <= m)%nat -> 0 <= d j.
Proof. intro. rewrite <- (first_level _ _ _ _ _ Table). apply d_rises. lia. Qed.

Definition level (x : R) (j : nat) : Prop :=
  (1 <= j <= m)%nat /\ d (pred j) <= x <= d j /\ forall h, (1 <= h <= m)%nat -> x <= d h ->
    (j <= h)%nat.

Lemma level_exists x : 0 <= x <= 1 -> exists j, level x j.
Proof.
  intro Range. pose proof (first_level _ _ _ _ _ Table). pose proof (last_level _ _ _ _ _ Table).
  assert (1 <= m)%nat by (destruct m; [lra|lia]).
  destruct (minimum INR (fun j => x <= d j) (seq 1 m)) as (j & ?%in_seq & ? & Least).
  { exists m. split; [apply in_seq; lia|lra]. }
  assert (First : forall h, (1 <= h <= m)%nat -> x <= d h -> (j <= h)%nat).
  { intros. apply INR_le, Least; auto. apply in_seq. lia. }
  exists j. repeat split; auto; try lia. destruct j as [|[|i]]; simpl; [lra..|].
  destruct (le_spec x (d (S i))) as [?%First|]; [lia..|lra].
Qed.

Definition deadline (x tau : R) : Prop :=
  (exists y, In y full /\ y <= tau /\ x <= f y) /\ forall T, T < tau -> f T <= x.

Lemma deadline_exists P :
  0 <= P -> exists x tau, P = x * tau /\ 0 <= x <= 1 /\ 0 < tau /\ deadline x tau.
Proof.
  intro HP. destruct (minimum (fun y => Rmax y (P / f y)) (fun y => 0 < f y) full f_somewhere)
    as (y & Hy & Fy & Least).
  pose proof (Rmax_l y (P / f y)). pose proof (Rmax_r y (P / f y)). set (tau := Rmax y _) in *.
  pose proof (full_pos y Hy). pose proof (f_range y). assert (Tau : 0 < tau) by lra.
  pose proof (div_cancel P tau Tau). pose proof (div_cancel P _ Fy).
  assert (P <= tau * f y) by nra. assert (0 <= P / tau <= f y) by nra.
  exists (P / tau), tau. repeat split; try lra; [exists y; repeat split; auto; lra|].
  intros T Early. destruct (le_spec (f T) 0) as [|Some]; [lra|].
  destruct (f_jumps T Some) as (u & Hu & ? & ?). assert (Fu : 0 < f u) by lra.
  specialize (Least u Hu Fu). pose proof (div_cancel P _ Fu).
  assert (tau <= P / f u) by (revert Least; unfold Rmax; destruct (Rle_dec u _); lra).
  assert (tau * f u <= P) by nra. nra.
Qed.

Definition average_worth (y : R) : R := y * (f y + r).

Definition keeps_up (plan : list R) : Prop := incl plan full /\
  forall T, 0 <= s * T < total plan -> T * f T <= gain average_worth (s * T) plan.

Lemma keeps_up_app plan more : keeps_up plan -> incl more full ->
  (forall T, 0 <= T -> s * T < total plan + total more -> T * f T <= sum average_worth plan) ->
  keeps_up (plan ++ more).
Proof.
  intros [Plan Early] More Late. split; [now apply incl_app|]. intros T Range.
  rewrite sum_app in Range.
  rewrite gain_within. destruct (le_spec (total plan) (s * T)).
  - rewrite within_app, sum_app by eauto using positive_incl.
    specialize (Late T ltac:(nra) (proj2 Range)).
    enough (0 <= sum average_worth (within (s * T - total plan) more)) by lra.
    apply sum_nonneg. intros y ?%within_incl%More%full_pos. pose proof (f_range y).
    unfold average_worth. nra.
  - rewrite within_prefix, <- gain_within; [apply Early; lra|eauto using positive_incl|lra].
Qed.

(** The invariant between steps. *)
Definition ready (plan : list R) : Prop := keeps_up plan /\ exists x tau j,
  0 < tau /\ deadline x tau /\ level x j /\
  x * tau <= sum average_worth plan /\ total plan <= c j * (x * tau).

Section Step.
Variables (plan : list R) (x tau y z : R) (j k n h b : nat) (e : nat -> R).
Let w := c j * d j.
Let p := d (pred j).
Let g := d (pred k) + r.
Let earned := (p + INR n * z * g) * tau.

Hypothesis Keeps : keeps_up plan.
Hypothesis Tau : 0 < tau.
Hypothesis Deadline : deadline x tau.
Hypothesis Level : level x j.
Hypothesis Worth : x * tau <= sum average_worth plan.
Hypothesis Work : total plan <= w * tau.
Hypothesis Hy : In y full.
Hypothesis Level_y : level (f y) k.
Hypothesis Bundle : INR b * y = z * tau.
Hypothesis Hz : 0 < z <= s - w.
Hypothesis Hh : (k <= h <= m)%nat.
(** What the choice of the largest size that qualifies gives. *)
Hypothesis Flat : forall T, T * d h < earned -> f T <= d h.
Hypothesis In_time : forall i, (2 <= i <= n)%nat ->
  w + INR i * z <= s \/ d h * (w + INR i * z) <= s * (p + (INR i - 1) * z * g).

Lemma g_range : d (pred k) < g <= f y + r /\ 0 < g.
Proof.
  destruct Level_y as (? & ? & _). pose proof (d_nonneg (pred k) ltac:(lia)). unfold g. lra.
Qed.

Lemma send_bundles i : (i <= n)%nat -> exists longer, keeps_up longer /\
  total longer = total plan + INR i * z * tau /\
  sum average_worth plan + INR i * (z * g * tau) <= sum average_worth longer.
Proof.
  destruct g_range as [? G].
  assert (Gain : 0 < z * g * tau) by (repeat apply Rmult_lt_0_compat; lra).
  induction i as [|i IH]; intro Hi; [exists plan; simpl; split; auto; lra|].
  destruct IH as (longer & ? & Total & Sum); [lia|]. exists (longer ++ repeat y b).
  rewrite !sum_app, !sum_repeat, S_INR. pose proof (pos_INR i). split; [|split; [lra|]].
  2:{ replace (INR b * average_worth y) with (z * tau * (f y + r))
        by (unfold average_worth; rewrite <- Bundle; ring).
      assert (z * tau * g <= z * tau * (f y + r)) by (apply Rmult_le_compat_l; nra). lra. }
  apply keeps_up_app; auto; [now intros ? ->%repeat_spec|]. rewrite sum_repeat. intros T HT Before.
  assert (Ends : s * T < (w + (INR i + 1) * z) * tau) by lra. pose proof (f_range T).
  assert (0 <= INR i * (z * g * tau)) by (apply Rmult_le_pos; lra).
  destruct (le_spec tau T) as [Late|Early].
  2:{ pose proof (proj2 Deadline T Early).
      assert (T * f T <= tau * x) by (apply Rmult_le_compat; lra). lra. }
  assert (Long : s < w + (INR i + 1) * z).
  { apply Rmult_lt_reg_r with tau; auto.
    pose proof (Rmult_le_compat_l s _ _ (Rlt_le _ _ s_pos) Late). lra. }
  destruct (In_time (S i)) as [|Second]; rewrite ?S_INR in *;
    [destruct i; [simpl in Long; lra|lia]|lra|].
  assert (Dh : 0 < d h).
  { destruct Level_y as (? & _). pose proof (d_nonneg O ltac:(lia)).
    pose proof (levels_rise _ _ _ _ _ Table O ltac:(lia)). pose proof (d_rises 1 h ltac:(lia)). lra.
    }
  assert (Due : T * d h < p * tau + INR i * (z * g * tau)).
  { apply Rmult_lt_reg_l with s; auto. apply (Rmult_lt_compat_l _ _ _ Dh) in Ends.
    apply (Rmult_le_compat_l tau) in Second; lra. }
  assert (INR i * (z * g * tau) <= INR n * (z * g * tau))
    by (apply Rmult_le_compat_r, le_INR; [lra|lia]).
  assert (T * f T <= T * d h) by (apply Rmult_le_compat_l, Flat; unfold earned; lra).
  assert (p * tau <= x * tau) by (apply Rmult_le_compat_r; [lra|apply Level]). lra.
Qed.

Hypothesis Hn : (1 <= n)%nat.
Hypothesis Holds_one : y <= z * tau.
Hypothesis Bounded : forall i, (k <= i <= h)%nat -> w + INR n * z <= c i * (p + INR n * z * g).

Lemma step_is_ready : exists longer, ready longer /\ total plan + y <= total longer.
Proof.
  destruct (send_bundles n (le_n n)) as (longer & ? & Total & Sum), g_range as [G G'].
  pose proof (full_pos y Hy). assert (1 <= INR n) by now apply (le_INR 1).
  assert (Many : y <= INR n * z * tau) by nra. exists longer. split; [|lra]. split; auto.
  assert (0 <= p * tau <= x * tau).
  { destruct Level as (? & [Px _] & _). pose proof (d_nonneg (pred j) ltac:(lia)). unfold p. nra. }
  assert (Earned : y * g <= earned) by (apply (Rmult_le_compat_r g) in Many; unfold earned; lra).
  assert (0 < y * g) by now apply Rmult_lt_0_compat.
  destruct (deadline_exists earned) as (x' & tau' & E & Range & Tau' & Deadline'); [lra|].
  destruct (level_exists x' Range) as (j' & Level'). exists x', tau', j'. do 3 (split; auto).
  rewrite <- E. split; [unfold earned; lra|].
  enough (Between : (k <= j' <= h)%nat).
  { apply Bounded, (Rmult_le_compat_r tau) in Between; unfold earned; lra. }
  destruct Deadline' as [(u & _ & Hu & Fu) Before], Level' as (Hj' & [_ Above] & Least),
    Level_y as (? & _ & Least_y). split.
  - destruct (le_spec tau' y) as [Soon|?%Before]; [|apply Least_y; auto; lra].
    destruct (le_lt_dec k j') as [|Lower]; auto. pose proof (d_rises j' (pred k) ltac:(lia)).
    assert (x' * tau' < g * y); [|lra]. apply Rle_lt_trans with (x' * y);
      [apply Rmult_le_compat_l|apply Rmult_lt_compat_r]; lra.
  - apply Least; [lia|]. destruct (le_spec x' (d h)) as [|High]; auto.
    enough (f u <= d h) by lra. apply Flat. pose proof (d_nonneg h ltac:(lia)).
    apply (Rmult_le_compat_r (d h)) in Hu; auto. apply (Rmult_lt_compat_r tau') in High; lra.
Qed.
End Step.

Lemma step plan :
  ready plan -> exists y longer, In y full /\ ready longer /\ total plan + y <= total longer.
Proof.
  intros (Keeps & x & tau & j & Tau & Deadline & Level & Worth & Work).
  pose proof Level as (Hj & [_ Xj] & Least).
  destruct (limits_exist _ _ _ _ _ Table j Hj) as [e Limits].
  set (qualifies y := exists k, level (f y) k /\ (j <= k)%nat /\ y <= e k * tau).
  destruct (maximum (fun y => y) qualifies full) as (y & Hy & (k & Level_y & ? & Fits) & Largest).
  { destruct Deadline as [(y & Hy & ? & ?) _], (level_exists (f y) (f_range y)) as (k & Lk).
    pose proof Lk as (? & ? & _). assert (j <= k)%nat by (apply Least; auto; lra).
    exists y. split; auto. exists k. do 2 (split; auto). destruct (Limits k) as [? _]; [lia|nra]. }
  pose proof Level_y as (Hk & [_ Fy] & _). destruct (Limits k) as (Limit & _ & Steps); [lia|].
  destruct (bundle_exists y tau (e k)) as (b & z & Bundle & One & Hz); auto; [lra|].
  destruct (Steps z Hz) as (n & h & Hn & Hh & Bounded & Next & In_time).
  exists y. edestruct (step_is_ready plan x tau y z j k n h b) as (longer & ? & ?); eauto; [|lra|].
  - pose proof (bounds_pos _ _ _ _ _ Table j Hj). eapply Rle_trans; [exact Work|].
    rewrite Rmult_assoc. apply Rmult_le_compat_l, Rmult_le_compat_r; lra.
  - intros T Early. destruct (le_spec (f T) (d h)) as [|High]; [easy|exfalso].
    pose proof (d_nonneg h ltac:(lia)) as Dh.
    destruct (f_jumps T) as (u & Hu & Before & Fu); [lra|].
    destruct (level_exists (f u) (f_range u)) as (i & Li). pose proof Li as (Hi & [_ ?] & _).
    assert (h < i)%nat
      by (destruct (le_lt_dec i h); auto; pose proof (d_rises i h ltac:(lia)); lra).
    enough (u <= y) as ?%f_rises by (pose proof (d_rises k h Hh); lra).
    apply Largest; auto. exists i. split; auto. split; [lia|].
    assert (Higher : e (S h) <= e i) by (apply rising; [intros; apply Limits|]; lia).
    apply (Rmult_le_compat_r tau) in Higher, Next; try lra; try lia.
    destruct (le_spec T (e (S h) * tau)) as [|Far%Rlt_le%(Rmult_le_compat_r (d h))]; lra.
Qed.

Theorem plans_keep_up work : exists plan, keeps_up plan /\ work <= total plan.
Proof.
  destruct (positive_lower_bound (fun y => y) full full_pos) as (least & Pos & Least).
  destruct (archimedes least work Pos) as [n Hn].
  enough (exists plan, ready plan /\ times n least <= total plan) as (plan & [? _] & ?).
  { exists plan. split; auto. lra. }
  clear Hn. induction n as [|n (plan & (y & longer & ?%Least & ? & ?)%step & ?)].
  - destruct (deadline_exists 0) as (x & tau & E & [j ?]%level_exists & ? & ?); [lra|].
    exists []. split; [|simpl; lra]. split; [split; [easy|simpl; intros; lra]|].
    exists x, tau, j. rewrite <- E. simpl. do 3 (split; auto). lra.
  - exists longer. split; auto. simpl. lra.
Qed.
End Deadlines.

(** Steps 1 and 2 of the ladder theorem: the size that the adversary sends
    against a plan, and what the plan completes meanwhile. *)
From Jamming Require Export Ladder Plans.

(** The floor of a rung is its first size. *)
Definition floors (rungs : list (list R)) : list R := map (hd 0) rungs.

(** The plan up to its first packet of size [y] or more. *)
Fixpoint before (y : R) (plan : list R) : list R :=
  match plan with [] => [] | x :: rest => if y <=? x then [] else x :: before y rest end.

Lemma before_incl y plan : incl (before y plan) plan.
Proof. induction plan; simpl; compare_all; auto using incl_nil_l with datatypes. Qed.

Lemma before_higher low y plan : low <= y -> all_positive plan ->
  total (before low plan) + work_from low (before y plan) <= total (before y plan).
Proof.
  intros Le Pos. induction plan as [|x plan IH]; [compute; lra|].
  pose proof (work_from_range low (before y plan)
                ltac:(intros ? ?%before_incl; auto with datatypes)).
  specialize (IH ltac:(intros ? ?; auto with datatypes)).
  unfold work_from, from in *. simpl. destruct (le_spec y x); simpl; compare_all; lra.
Qed.

(** Without the time for a packet of size [y] or more, the plan stops before it. *)
Lemma stops_before y got : forall plan work, all_positive plan -> completes work plan got ->
  work < total (before y plan) + y ->
  (forall x, In x got -> x < y) /\ forall low, work_from low got <= work_from low (before y plan).
Proof.
  induction got as [|x got IH]; intros plan work Pos [[rest E] Fits] Short.
  { split; [easy|]. intro. apply work_from_range. intros z Hz. apply Pos, (before_incl y), Hz. }
  subst plan. simpl in *.
  assert (0 <= total got) by (apply sum_nonneg; intros; apply Rlt_le, Pos; auto with datatypes).
  destruct (le_spec y x); simpl in Short; [lra|].
  destruct (IH (got ++ rest) (work - x)) as [Small Less];
    [intros ? ?; auto with datatypes|split; [eauto|lra]|lra|].
  split; [intros z [<-|]; auto|]. intro low. apply Rplus_le_compat_l, Less.
Qed.

(** The plan supplies the work [supply] on a rung.  Either the adversary stops at
    a size of the rung, because it is top or the plan is short at it, or the
    plan supplies the rung's last size. *)
Lemma stops_on_rung s below y supply top rung : forall previous,
  ForallOrdPairs Rlt rung -> steps s below previous y rung -> previous <= supply ->
  (exists x, In x rung /\ (In top rung -> x <= top) /\ (x <> top -> supply < x) /\
             s * x < below + supply + y) \/
  ~ In top rung /\ forall default, rung <> [] -> last rung default <= supply.
Proof.
  induction rung as [|x rung IH]; intros previous Ordered Steps Supplied; [now right|].
  destruct Steps as [Step Steps].
  destruct (classic (x = top \/ supply < x)) as [Stop|Pass].
  { left. exists x. repeat split; [now left|apply (first_is_least _ _ Ordered)|tauto|lra]. }
  assert (x <= supply) by lra. inversion_clear Ordered.
  destruct (IH x) as [(z & ? & ? & ? & ?)|[? Last]]; auto.
  - left. exists z. simpl. tauto.
  - right. split; [simpl; tauto|]. intros default _. destruct rung; auto. now apply Last.
Qed.

Lemma floors_are_sizes s rungs :
  forall below, climbs s below rungs -> incl (floors rungs) (concat rungs).
Proof.
  induction rungs as [|[|x rung] higher IH]; intros below; [easy|now intros []|].
  intros [_ Climbs] v [<-|Hv]; [now left|]. apply in_app_iff. right.
  destruct higher; [easy|]. now apply (IH _ (proj2 Climbs)).
Qed.

(** In a block of length [x] the algorithm completes nothing above the rung of
    [x], and unless [x] is top, less than [x] on that rung. *)
Definition jammed (rungs : list (list R)) (top x : R) (got : list R) : Prop :=
  (forall v y, In v (floors rungs) -> x < v -> In y got -> y < v) /\
  (x <> top -> exists v, In v (floors rungs) /\ v <= x /\ work_from v got < x).

Lemma adversary_stops s top plan rungs : all_positive plan -> forall below,
  ForallOrdPairs Rlt (concat rungs) -> all_positive (concat rungs) -> climbs s below rungs ->
  below <= total (before (hd 0 (concat rungs)) plan) ->
  exists x, In x (concat rungs) /\ (In top (concat rungs) -> x <= top) /\
    forall got, completes (s * x) plan got -> jammed rungs top x got.
Proof.
  intro Pos. induction rungs as [|rung higher IH]; [easy|].
  intros below Ordered Sizes [Nonempty Climbs] Supplied. destruct higher as [|next higher].
  { destruct Climbs as (l & -> & Top). simpl in *. exists l. split; auto.
    split; [intros [|[]]; lra|].
    intros got [Small _]%(stops_before l); auto; [|lra]. split; [intros v y [<-|[]]; simpl; lra|].
    exists l. rewrite work_from_none; auto. simpl. auto using Rle_refl with datatypes. }
  destruct Climbs as [Steps Climbs]. pose proof (floors_are_sizes _ _ _ Climbs) as Floors.
  set (rest := next :: higher) in *. change (concat (rung :: rest)) with (rung ++ concat rest) in *.
  apply ordered_app_inv in Ordered as (OnRung & OnRest & Across).
  replace (hd 0 (rung ++ _)) with (hd 0 rung) in Supplied by now destruct rung.
  assert (Next : hd 0 (concat rest) = hd 0 next) by now destruct next, Climbs.
  assert (Low : In (hd 0 rung) rung) by (destruct rung; [easy|now left]).
  pose proof (Floors _ (in_eq _ _)) as High. set (low := hd 0 rung) in *. set (y := hd 0 next) in *.
  pose proof (before_higher low y plan ltac:(auto using Rlt_le) Pos) as Work.
  destruct (stops_on_rung s below y (work_from low (before y plan)) top rung 0 OnRung Steps)
    as [(x & Hx & Top & Short & Room)|[Passed Last]].
  { apply work_from_range. intros ? ?%before_incl. auto. }
  - exists x. split; [auto with datatypes|]. split; [intros [|]%in_app_iff; auto using Rlt_le|].
    intros got [Small Less]%(stops_before y); auto; [|lra].
    pose proof (first_is_least _ _ OnRung Hx) as Above. fold low in Above. split.
    + intros v z [<-|Hv%Floors%(first_is_least _ _ OnRest)] ? ?%Small; fold low in H |- *; lra.
    + intros ?%Short. exists low. specialize (Less low). repeat split; [now left|lra..].
  - specialize (Last 0 Nonempty).
    destruct (IH _ OnRest ltac:(intros ? ?; auto with datatypes) Climbs) as (x & Hx & Top & Jammed).
    { rewrite Next. lra. }
    exists x. split; [auto with datatypes|]. split; [intros [|]%in_app_iff; tauto|].
    intros got [Nothing Short]%Jammed. split.
    + intros v z [<-|]; [|now apply Nothing]. specialize (Across low x Low Hx). fold low. lra.
    + intros (v & ? & ?)%Short. exists v. split; auto. now right.
Qed.

(** * The gain in such a block is bounded away from 0 *)

Lemma common_margin {X} (ok : X -> R -> Prop) l :
  (forall x d d', d' <= d -> ok x d -> ok x d') ->
  (forall x, In x l -> exists d, 0 < d /\ ok x d) ->
  exists d, 0 < d /\ forall x, In x l -> ok x d.
Proof.
  intro Smaller. induction l as [|a l IH]; intro H; [exists 1; split; [lra|easy]|].
  destruct IH as (d & ? & ?), (H a) as (e & ? & ?); auto with datatypes.
  exists (Rmin d e). split; [now apply Rmin_pos|].
  intros x [<-|]; eauto using Rmin_l, Rmin_r.
Qed.

(** No sum of sizes comes closer to [x] from below than [delta]. *)
Definition gap (sizes : list R) (x delta : R) : Prop :=
  forall l, incl l sizes -> total l < x -> total l + delta <= x.

Lemma gap_smaller sizes x d d' : d' <= d -> gap sizes x d -> gap sizes x d'.
Proof. intros ? H l Hl ?%H; auto. lra. Qed.

Lemma gap_exists sizes x : all_positive sizes -> exists delta, 0 < delta /\ gap sizes x delta.
Proof.
  intro Pos. destruct (positive_lower_bound (fun y => y) sizes Pos) as (least & Hl & Least).
  destruct (archimedes least x Hl) as [n Hn]. revert x Hn.
  assert (Trivial : forall x, x <= 0 -> exists delta, 0 < delta /\ gap sizes x delta).
  { exists 1. split; [lra|]. intros l ? ?.
    assert (0 <= total l) by (apply sum_nonneg; auto using Rlt_le). lra. }
  induction n as [|n IH]; simpl; intros x Hn; [apply Trivial; lra|].
  destruct (le_spec x 0); auto.
  destruct (common_margin (fun y => gap sizes (x - y)) sizes) as (d & ? & Gaps).
  { eauto using gap_smaller. } { intros y ?%Least. apply IH. lra. }
  exists (Rmin d x). split; [now apply Rmin_pos|]. pose proof (Rmin_l d x). pose proof (Rmin_r d x).
  intros [|y l]; simpl; [lra|]. intros [Hy Sizes]%incl_cons_inv. specialize (Gaps y Hy l Sizes).
  lra.
Qed.

(** An algorithm that works in rounds and has a memory, and the proof that it is online.

    A size is full if its pending packets total [plenty] or more.  A round sends a plan of
    full sizes until it ends or a fault comes.  If the plan is empty, the round is a wait,
    which ends at the next release, or after the time in which work [M] could be done. *)
From Jamming Require Export Sending.

(** The first of the [events] after [t], or [latest] if that is earlier. *)
Definition next_after (t latest : R) (events : list R) : R :=
  fold_right Rmin latest (filter (fun e => t <? e) events).

Lemma next_after_spec t latest events : let u := next_after t latest events in
  u <= latest /\ (forall e, In e events -> t < e -> u <= e) /\ (u = latest \/ In u events /\ t < u).
Proof.
  unfold next_after. induction events as [|e l (? & First & ?)]; simpl; [intuition lra|].
  compare_all; [|apply Rmin_case_strong; intro];
    (split; [lra|split; [intros ? [<-|He] Later; [|specialize (First _ He Later)]; lra|tauto]]).
Qed.

(** Whether the next event comes before [u], and when, depends only on the events before [u]. *)
Lemma next_after_before u t latest events : Rmin u (next_after t latest events) =
  next_after t (Rmin u latest) (filter (fun e => e <? u) events).
Proof.
  unfold next_after. induction events as [|e l IH]; simpl; auto.
  destruct (le_spec u e); simpl; compare_all; rewrite <- ?IH; auto;
    generalize (fold_right Rmin latest (filter (fun e => t <? e) l)); intro;
    unfold Rmin; repeat destruct (Rle_dec _ _); lra.
Qed.

Lemma done_by_twice s t u S : done_by s t (done_by s u S) = done_by s (Rmin t u) S.
Proof.
  unfold done_by. rewrite filter_filter. apply filter_ext. intro.
  unfold Rmin. destruct (Rle_dec t u); compare_all; (easy || lra).
Qed.

Section Rounds.
Context {memory : Type}.
Variables (sizes : list R) (s M plenty : R) (first : memory).
Variable plan_for : (R -> bool) -> memory -> list R.
(** The memory after a round with these full sizes that lasted this long. *)
Variable update : (R -> bool) -> memory -> R -> memory.

Record state := State { now : R; past : schedule; kept : memory }.

Section Run.
Variable I : instance.

Definition pending (q : state) : list packet :=
  filter (fun p => test (~ In p (map sent (past q))))
         (filter (fun p => release p <=? now q) (packets I)).

Definition full (q : state) (y : R) : bool := plenty <=? work_in y (pending q).
Definition plan (q : state) : list R := plan_for (full q) (kept q).

Definition round_end (q : state) : R :=
  match plan q with
  | [] => next_after (now q) (Rmin (horizon I) (now q + M / s)) (map release (packets I))
  | _ => next_after (now q) (Rmin (horizon I) (now q + total (plan q) / s)) (faults I)
  end.

Definition round (q : state) : schedule :=
  done_by s (round_end q) (send s (now q) (plan q) (pending q)).

Definition next (q : state) : state :=
  State (round_end q) (past q ++ round q) (update (full q) (kept q) (round_end q - now q)).

Fixpoint run (n : nat) : state := match n with O => State 0 [] first | S k => next (run k) end.

(** Falls by 1 or more in each round that ends before the horizon. *)
Definition rounds_left (t : R) : R :=
  (horizon I - t) * (s / M) +
  sum (fun e => if t <? e then 1 else 0) (map release (packets I) ++ faults I).

Definition last_round : nat := Z.to_nat (up (rounds_left 0 / 1)).
Definition in_rounds : schedule := past (run last_round).
End Run.

Definition plans_fit : Prop := forall full m, let plan := plan_for full m in
  incl plan (filter full sizes) /\ (plan = [] \/ M <= total plan <= plenty).

Hypothesis sizes_pos : all_positive sizes.
Hypothesis s_pos : 0 < s.
Hypothesis M_range : 0 < M <= plenty.
Hypothesis plan_fits : plans_fit.

Lemma plan_sizes I q : incl (plan I q) sizes.
Proof. intros y Hy. eapply incl_filter, plan_fits, Hy. Qed.

Lemma plan_pos I q : all_positive (plan I q).
Proof. eapply positive_incl, sizes_pos. apply plan_sizes. Qed.

Lemma plan_in_stock I q y : In y (plan I q) -> sum (only y) (plan I q) <= work_in y (pending I q).
Proof.
  intro Hy. destruct (plan_fits (full I q) (kept q)) as [Full Total]. fold (plan I q) in *.
  destruct Total as [E|Total]; [now rewrite E in Hy|].
  apply Full, filter_In in Hy as [_ ?%le_true].
  enough (sum (only y) (plan I q) <= total (plan I q)) by lra.
  apply sum_le. intros z ?%plan_pos. now apply only_range.
Qed.

Let sending I q := send_spec s s_pos (plan I q) (plan_pos I q) (now q) _ (plan_in_stock I q).

Lemma round_priced I q w :
  priced w (round I q) = sum w (within (s * (round_end I q - now q)) (plan I q)).
Proof. rewrite <- gain_within. apply sending. Qed.

(** How long a round lasts, and why it ends. *)
Lemma round_end_spec I q : now q <= horizon I -> let u := round_end I q in
  now q <= u <= horizon I /\ s * (u - now q) <= plenty /\
  (plan I q = [] /\ (u = horizon I \/ s * (u - now q) = M \/
                     In u (map release (packets I)) /\ now q < u) \/
   M <= total (plan I q) /\ s * (u - now q) <= total (plan I q) /\
   (forall f, In f (faults I) -> now q < f -> u <= f) /\
   (u = horizon I \/ s * (u - now q) = total (plan I q) \/ In u (faults I) /\ now q < u)).
Proof.
  intro Now. pose proof (proj2 (plan_fits (full I q) (kept q))) as Total. fold (plan I q) in Total.
  assert (Stop : forall work events, 0 < work ->
    let u := next_after (now q) (Rmin (horizon I) (now q + work / s)) events in
    now q <= u <= horizon I /\ s * (u - now q) <= work /\
    (u = horizon I \/ s * (u - now q) = work \/ In u events /\ now q < u)).
  { intros work events Work u. destruct (next_after_spec _ _ _ : u <= _ /\ _) as (Latest & _ & Why).
    fold u in Why. pose proof (div_cancel work s s_pos). pose proof (div_pos _ _ Work s_pos).
    unfold Rmin in Latest, Why. clearbody u.
    destruct (Rle_dec _ _), Why as [->|[]]; repeat split; auto; try nra; right; left; lra. }
  unfold round_end. destruct (plan I q) as [|y l] eqn:E.
  - destruct (Stop M (map release (packets I))) as (? & ? & ?); [lra|]. split; [|split]; auto. lra.
  - destruct Total as [|Total]; [easy|].
    destruct (Stop (total (y :: l)) (faults I)) as (? & ? & ?); [lra|].
    split; [auto|split; [lra|right]]. repeat split; auto; [lra|apply next_after_spec].
Qed.

Lemma run_in_time I n : instance_on sizes I -> 0 <= now (run I n) <= horizon I.
Proof.
  intros (_ & _ & _ & ?). induction n as [|n IH]; simpl; [lra|].
  destruct (round_end_spec I (run I n)); lra.
Qed.

Lemma in_round I q a : now q <= horizon I -> In a (round I q) ->
  succeeds s I a /\ now q <= start a /\ finish s a <= round_end I q /\
  ~ In (sent a) (map sent (past q)).
Proof.
  intros Now [Ha Done%le_true]%filter_In. destruct (sending I q) as ([left Left] & _ & Starts & _).
  assert (Pending : In (sent a) (pending I q)) by (rewrite Left; auto using in_map with datatypes).
  apply filter_In in Pending as [[? ?%le_true]%filter_In New]. rewrite test_true in New.
  pose proof (Starts a Ha).
  destruct (round_end_spec I q Now) as (? & _ & [[E _]|(_ & _ & Faults & _)]);
    [now rewrite E in Ha|].
  repeat split; auto; try lra. intros f Hf Inside. specialize (Faults f Hf). lra.
Qed.

Lemma run_feasible I n : instance_on sizes I ->
  feasible s I (past (run I n)) /\ forall a, In a (past (run I n)) -> finish s a <= now (run I n).
Proof.
  intro Valid. induction n as [|n [(Succeeds & Once & Ordered) Done]]; simpl.
  { now repeat split; try constructor. }
  pose proof (proj2 (run_in_time I n Valid)) as Now. set (q := run I n) in *.
  pose proof (fun a => in_round I q a Now) as New. destruct (round_end_spec I q Now) as [? _].
  destruct (sending I q) as ([left Left] & Ordered' & _). split; [split; [|split]|].
  - intros a [|?%New]%in_app_iff; [auto|tauto].
  - rewrite map_app. apply NoDup_join; auto.
    + apply NoDup_map_filter, NoDup_prefix with left. rewrite <- Left.
      apply NoDup_filter, NoDup_filter, (NoDup_map_inv name), Valid.
    + intros p ? (a & <- & ?%New)%in_map_iff. tauto.
  - apply ordered_app; [auto|now apply ordered_filter|]. intros a b ?%Done (_ & ? & _)%New. lra.
  - intros a [?%Done|(_ & _ & ? & _)%New]%in_app_iff; lra.
Qed.

Lemma round_progress I q : now q <= horizon I ->
  round_end I q = horizon I \/ rounds_left I (round_end I q) + 1 <= rounds_left I (now q).
Proof.
  intros (Range & _ & Why)%round_end_spec. set (u := round_end I q) in *. unfold rounds_left.
  set (events := map release (packets I) ++ faults I).
  assert (Reason : u = horizon I \/ M <= s * (u - now q) \/ In u events /\ now q < u).
  { unfold events. rewrite in_app_iff. intuition (right; left; lra). }
  set (passed e := (if now q <? e then 1 else 0) - (if u <? e then 1 else 0)).
  assert (Passed : forall e, In e events -> 0 <= passed e)
    by (intros; unfold passed; compare_all; lra).
  pose proof (sum_nonneg _ _ Passed) as Fewer. pose proof (div_pos s M s_pos (proj1 M_range)).
  destruct Reason as [|[Long|[Event%(sum_member passed) ?]]]; auto; right.
  - unfold passed in Fewer. rewrite sum_minus in Fewer.
    enough (1 <= (u - now q) * (s / M)) by lra.
    apply Rmult_le_reg_l with M; [lra|].
    replace (M * (_ * _)) with (s * (u - now q)); [|field]; lra.
  - replace (passed u) with 1 in Event by (unfold passed; compare_all; lra).
    unfold passed in Event. rewrite sum_minus in Event. nra.
Qed.

Lemma run_ends I : instance_on sizes I -> now (run I (last_round I)) = horizon I.
Proof.
  intro Valid.
  assert (Progress : forall n, now (run I n) = horizon I \/
                       rounds_left I (now (run I n)) + times n 1 <= rounds_left I 0).
  { induction n as [|n IH]; simpl; [lra|]. destruct (run_in_time I n Valid) as [_ Now].
    pose proof (round_progress I _ Now). destruct (round_end_spec I _ Now) as [? _]. lra. }
  destruct (Progress (last_round I)) as [|Left]; [easy|exfalso].
  pose proof (times_up 1 (rounds_left I 0) Rlt_0_1) as Many. fold (last_round I) in Many.
  enough (0 <= rounds_left I (now (run I (last_round I)))) by lra.
  pose proof (run_in_time I (last_round I) Valid). pose proof (div_pos s M s_pos (proj1 M_range)).
  apply Rplus_le_le_0_compat; [nra|]. apply sum_nonneg. intros. compare_all; lra.
Qed.

(** * It is online *)

Lemma done_by_next I q t : done_by s t (past (next I q)) =
  done_by s t (past q) ++ done_by s (Rmin t (round_end I q))
    (send s (now q) (plan I q) (pending I q)).
Proof. rewrite <- done_by_twice. apply filter_app. Qed.

(** A round that starts at or after [t] completes nothing by [t]. *)
Lemma late_round I n t : instance_on sizes I -> t <= now (run I n) ->
  t <= now (run I (S n)) /\ done_by s t (past (run I (S n))) = done_by s t (past (run I n)).
Proof.
  intros [_ Now]%(run_in_time I n) Late. destruct (round_end_spec I _ Now) as [? _].
  split; [simpl; lra|]. cbn [run]. rewrite done_by_next, <- app_nil_r. f_equal.
  apply filter_none. intros a Ha. apply sending in Ha. apply le_false.
  pose proof (Rmin_l t (round_end I (run I n))). lra.
Qed.

Lemma later_rounds I n t : instance_on sizes I -> t <= horizon I -> (last_round I <= n)%nat ->
  t <= now (run I n) /\ done_by s t (past (run I n)) = done_by s t (in_rounds I).
Proof.
  intros Valid Ht. induction 1 as [|n _ [Late <-]]; [now rewrite run_ends|now apply late_round].
Qed.

Lemma early_round I J q t : agree_before t I J -> now q < t ->
  pending I q = pending J q /\ Rmin t (round_end I q) = Rmin t (round_end J q).
Proof.
  intros (HI & HJ & Packets & Faults) Early.
  assert (Pending : pending I q = pending J q).
  { unfold pending. now rewrite (earlier_view release _ t), Packets, <- earlier_view. }
  split; auto. unfold round_end, plan, full. rewrite Pending.
  destruct (plan_for _ _);
    now rewrite !next_after_before, !Rmin_assoc, !(Rmin_left t (horizon _)), ?filter_map_comm,
      ?Packets, ?Faults.
Qed.

Lemma runs_agree I J t n : instance_on sizes I -> instance_on sizes J -> agree_before t I J ->
  done_by s t (past (run I n)) = done_by s t (past (run J n)) /\
  (run I n = run J n /\ now (run I n) < t \/ t <= now (run I n) /\ t <= now (run J n)).
Proof.
  intros VI VJ Agree. induction n as [|n [Done [[Same Early]|[LateI LateJ]]]].
  - split; auto. simpl. destruct (le_spec t 0); auto.
  - cbn [run]. rewrite <- Same. set (q := run I n) in *.
    destruct (early_round I J q t Agree Early) as [Pending End]. split.
    + rewrite !done_by_next. unfold plan, full. now rewrite Pending, End.
    + assert (round_end I q = round_end J q /\ round_end I q < t \/
              t <= round_end I q /\ t <= round_end J q) as [[E ?]|]; auto.
      { revert End. unfold Rmin. repeat destruct (Rle_dec _ _); lra. }
      left. split; auto. unfold next, round, plan, full. now rewrite Pending, E.
  - destruct (late_round I n t VI LateI) as [? ->], (late_round J n t VJ LateJ) as [? ->]. auto.
Qed.

Theorem rounds_online : online sizes s in_rounds.
Proof.
  split; [intros; now apply run_feasible|]. intros I J t VI VJ Agree.
  set (n := (last_round I + last_round J)%nat).
  destruct (later_rounds I n t VI) as [_ <-]; [apply Agree|unfold n; lia|].
  destruct (later_rounds J n t VJ) as [_ <-]; [apply Agree|unfold n; lia|].
  now apply runs_agree.
Qed.
End Rounds.

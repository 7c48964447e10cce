(** An online algorithm has a plan: the sizes that it would complete, in order,
    if nothing more happened.  Whatever length the adversary then gives the
    block, the algorithm completes a beginning of that plan. *)
From Jamming Require Export Blocks.

(** [got] is a beginning of [plan] that takes at most the given work. *)
Definition completes (work : R) (plan got : list R) : Prop :=
  (exists rest, plan = got ++ rest) /\ total got <= work.

(** Idling only delays a plan. *)
Lemma done_is_beginning s u S : 0 < s ->
  ForallOrdPairs (fun a b => finish s a <= start b) S -> forall t, t <= u ->
  (forall a, In a S -> t <= start a /\ 0 < size (sent a)) ->
  completes (s * (u - t)) (map size (map sent S)) (map size (map sent (done_by s u S))).
Proof.
  intro Hs. induction 1 as [|a S First _ IH]; intros t Ht H.
  { split; [now exists []|simpl; nra]. }
  rewrite Forall_forall in First. destruct (H a) as (Start & _); [now left|].
  unfold done_by in *. cbn [filter]. destruct (le_spec (finish s a) u) as [Done|Late].
  - destruct (IH (finish s a) Done) as [[rest E] Work].
    { intros b Hb. split; auto. apply H. now right. }
    split; [exists rest; simpl; now rewrite <- E|].
    pose proof (div_cancel (size (sent a)) s Hs). simpl. unfold finish in Work at 2. nra.
  - rewrite filter_none; [split; [now eexists|simpl; nra]|].
    intros b Hb. destruct (le_spec (finish s b) u); auto.
    destruct (H b) as (_ & Pos); [now right|].
    pose proof (div_pos _ s Pos Hs). apply First in Hb. unfold finish in *. lra.
Qed.

Lemma priced_split price s t u S : t <= u ->
  priced price (done_by s u S) = priced price (done_by s t S) +
  priced price (done_by s u (filter (fun a => t <? finish s a) S)).
Proof.
  intro. unfold priced, done_by. rewrite !sum_filter, <- sum_add.
  apply sum_ext. intros. compare_all; lra.
Qed.

Section Plans.
Variables (sizes : list R) (s : R) (alg : instance -> schedule).
Hypothesis sizes_pos : forall x, In x sizes -> 0 < x.
Hypothesis speed_pos : 0 < s.
Hypothesis alg_online : online sizes s alg.

Lemma nothing_at_opening stock : incl stock sizes -> alg (opening stock) = [].
Proof.
  intros Valid%opening_at_fault%valid. destruct (proj1 alg_online _ Valid) as [Succeeds _].
  destruct (alg _) as [|a r]; [easy|exfalso].
  destruct (Succeeds a) as ([Size%sizes_pos ?]%Valid & ? & End & _); [now left|].
  pose proof (div_pos _ _ Size speed_pos). unfold finish in End. simpl in End. lra.
Qed.

(** Ending the instance at [t] does not change what is completed by [t]. *)
Lemma cut_short I J : instance_on sizes I -> instance_on sizes J ->
  agree_before (horizon I) I J -> alg I = done_by s (horizon I) (alg J).
Proof.
  intros HI HJ H. destruct alg_online as [Feasible Causal]. rewrite <- (Causal I J _ HI HJ H).
  symmetry. apply filter_all. intros a Ha. apply le_true. now apply (Feasible I HI).
Qed.

(** The plan is read off the instance in which nothing happens for the time
    [longest].  Packets that arrive at the end of the block come too late to change it. *)
Lemma plan_exists I longest : at_fault sizes I -> 0 <= longest ->
  exists plan, incl plan sizes /\ forall len new, 0 <= len <= longest -> incl new sizes ->
  exists got, completes (s * len) plan got /\ forall price,
    priced price (alg (extend I len (after len new))) = priced price (alg I) + sum price got.
Proof.
  intros HI Longest. pose proof (valid _ _ HI) as Valid. set (t := horizon I).
  set (J := Instance (packets I) (faults I) (t + longest)).
  assert (ValidJ : instance_on sizes J).
  { destruct Valid as (? & ? & ? & ?). repeat (split; auto). simpl. unfold t. lra. }
  destruct (proj1 alg_online J ValidJ) as (Succeeds & _ & Ordered).
  set (later := filter (fun a => t <? finish s a) (alg J)).
  assert (Later : forall a, In a later -> t <= start a /\ In (size (sent a)) sizes).
  { intros a [(Hp & _ & _ & Hf)%Succeeds Ht%lt_true]%filter_In. split; [|now apply Valid].
    specialize (Hf t (fault_now _ _ HI)). lra. }
  exists (map size (map sent later)). split.
  { rewrite map_map. intros x (a & <- & Ha)%in_map_iff. now apply Later. }
  intros len new Len New. exists (map size (map sent (done_by s (t + len) later))). split.
  { replace len with (t + len - t) at 1 by lra.
    apply done_is_beginning; [auto|now apply ordered_filter|lra|]. intros a []%Later. auto. }
  intro price. rewrite (cut_short I J), (cut_short (extend I len _) J); auto.
  - rewrite !sum_map. apply priced_split. simpl. lra.
  - apply valid, extend_at_fault, after_within; auto. lra.
  - repeat split; simpl; fold t; try lra; rewrite filter_app.
    + rewrite (filter_none _ (arrive _ _ _)); [apply app_nil_r|].
      intros p [-> _]%in_arrive_after. apply negb_false_iff, le_true. lra.
    + rewrite (filter_none _ [_]); [apply app_nil_r|].
      intros f [<-|[]]. apply negb_false_iff, le_true. lra.
  - repeat split; simpl; fold t; lra.
Qed.
End Plans.

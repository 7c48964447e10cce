(** The definition of an online algorithm is met by every decision rule that
    acts at the ticks of a clock, however fine.

    At each tick at which the channel is free, the rule sees the time, all
    releases and faults so far and the pending packets, and starts any pending
    packet or none.  It does not learn whether that packet will be jammed. *)
From Coq Require Import Lia.
From Jamming Require Export Basics.

Section Clocked.
Variables (sizes : list R) (s tick : R).
Variable rule : R -> list packet -> list R -> list packet -> packet -> bool.
Hypothesis s_pos : 0 < s.
Hypothesis tick_pos : 0 < tick.
Hypothesis sizes_pos : forall x, In x sizes -> 0 < x.

Definition spared (F : list R) (a : transmission) : bool :=
  forallb (fun f => (f <=? start a) || (finish s a <=? f)) F.

(** [S] holds the completed transmissions and the running one, if any. *)
Definition decide (t : R) (P : list packet) (F : list R) (S : schedule) : schedule :=
  if forallb (fun a => finish s a <=? t) S then
    let pending :=
      filter (fun p => forallb (fun a => negb (name (sent a) =? name p)%nat) S) P in
    match find (rule t P F pending) pending with
    | Some p => [Send p t]
    | None => []
    end
  else [].

Fixpoint started (I : instance) (n : nat) : schedule :=
  match n with
  | O => []
  | S k =>
      let t := times k tick in
      let P := filter (fun p => release p <=? t) (packets I) in
      let F := filter (fun f => f <=? t) (faults I) in
      let alive := filter (spared F) (started I k) in
      alive ++ decide t P F alive
  end.

Definition outcome (I : instance) (t : R) (n : nat) : schedule :=
  filter (fun a => (finish s a <=? t) && spared (faults I) a) (started I n).

Definition ticks (t : R) : nat := Z.to_nat (up (t / tick)).

Definition clocked (I : instance) : schedule :=
  outcome I (horizon I) (ticks (horizon I)).

Lemma ticks_enough t : t <= times (ticks t) tick.
Proof. now apply Rlt_le, times_up. Qed.

Lemma spared_spec F a :
  spared F a = true <-> forall f, In f F -> ~ start a < f < finish s a.
Proof.
  unfold spared. rewrite forallb_forall.
  split; intros H f Hf%H; rewrite orb_true_iff, !le_true in *; lra.
Qed.

Lemma decide_spec t P F S : decide t P F S = [] \/ exists p,
  decide t P F S = [Send p t] /\ In p P /\
  forall a, In a S -> finish s a <= t /\ sent a <> p.
Proof.
  unfold decide. destruct (forallb _ S) eqn:Free; auto.
  destruct (find _ _) as [p|] eqn:E; auto. right. exists p.
  apply find_some in E as [[Hp New]%filter_In _]. rewrite forallb_forall in *.
  repeat split; auto; [now apply le_true, Free|].
  intros <-. specialize (New a H). now rewrite Nat.eqb_refl in New.
Qed.

Lemma started_spec I n :
  (forall a, In a (started I n) ->
     In (sent a) (packets I) /\ release (sent a) <= start a) /\
  ForallOrdPairs (fun a b => finish s a <= start b /\ sent a <> sent b) (started I n).
Proof.
  induction n as [|n [Hin Hord]]; simpl; [split; [easy|constructor]|].
  match goal with |- context [decide ?t ?P ?F ?S] =>
    destruct (decide_spec t P F S) as [->|(p & -> & [Hp ?%le_true]%filter_In & Hnew)]
  end.
  - rewrite app_nil_r. split; [|now apply ordered_filter].
    intros a [? _]%filter_In. auto.
  - split; [intros a [[? _]%filter_In|[<-|[]]]%in_app_iff; auto|].
    apply ordered_app; [now apply ordered_filter|repeat constructor|].
    intros a b Ha [<-|[]]. now apply Hnew.
Qed.

Lemma clocked_feasible I : feasible s I (clocked I).
Proof.
  unfold clocked, outcome. destruct (started_spec I (ticks (horizon I))) as [Hin Hord].
  split.
  - intros a [[? ?]%Hin [?%le_true Hs]%andb_true_iff]%filter_In.
    repeat split; auto. now apply (spared_spec (faults I) a).
  - match goal with |- context [filter ?f _] => apply (ordered_filter _ f) in Hord end.
    induction Hord as [|a l Ha _ [IH1 IH2]]; simpl; split; constructor; auto;
      rewrite Forall_forall in *.
    + intros (b & E & Hb%Ha)%in_map_iff. destruct Hb. congruence.
    + now intros b Hb%Ha.
Qed.

(** Decisions taken at or after [t] do not affect what is completed by [t]. *)
Lemma outcome_step I t n : instance_on sizes I -> t <= times n tick ->
  outcome I t (S n) = outcome I t n.
Proof.
  intros V Ht. unfold outcome. simpl. rewrite filter_app, filter_filter.
  rewrite (filter_none _ (decide _ _ _ _)), app_nil_r.
  - apply filter_ext. intro a. destruct (spared (faults I) a) eqn:E;
      [|now rewrite !andb_false_r].
    rewrite (proj2 (spared_spec _ a)); auto.
    intros f [Hf _]%filter_In. revert f Hf. now apply spared_spec.
  - match goal with |- context [decide ?t ?P ?F ?S] =>
      destruct (decide_spec t P F S) as [->|(p & -> & [Hp _]%filter_In & _)]
    end; [easy|].
    intros a [<-|[]]. assert (0 < size p / s) by (apply div_pos, s_pos; now apply sizes_pos, V).
    unfold finish. simpl. destruct (le_spec (times n tick + size p / s) t); [lra|easy].
Qed.

Lemma outcome_stable I t m n : instance_on sizes I -> t <= times m tick ->
  (m <= n)%nat -> outcome I t n = outcome I t m.
Proof.
  intros V Ht. induction 1 as [|n Hn IH]; auto. rewrite outcome_step; auto.
  pose proof (times_mono tick m n ltac:(lra) Hn). lra.
Qed.

Lemma started_agree I J t n : agree_before t I J -> times n tick < t + tick ->
  started I n = started J n.
Proof.
  intros (_ & _ & HP & HF). induction n as [|n IH]; simpl; auto. intro.
  rewrite IH, (earlier_view release _ t (packets I)), HP,
    <- (earlier_view release), (earlier_view (fun f => f) _ t (faults I)), HF,
    <- (earlier_view (fun f => f)) by lra.
  reflexivity.
Qed.

Lemma spared_before F t a : finish s a <= t ->
  spared F a = spared (filter (fun f => f <? t) F) a.
Proof.
  intro. apply eq_true_iff_eq. rewrite !spared_spec. split; intros G f Hf.
  - apply filter_In in Hf. now apply G.
  - intro. apply (G f); auto. apply filter_In. split; auto. apply lt_true. lra.
Qed.

Lemma outcome_agree I J t n : instance_on sizes I -> instance_on sizes J ->
  agree_before t I J -> outcome I t n = outcome J t n.
Proof.
  intros VI VJ H. induction n as [|n IH]; auto.
  destruct (le_spec t (times n tick)); [now rewrite !outcome_step|].
  unfold outcome. rewrite (started_agree I J t) by (auto; simpl; lra).
  apply filter_ext. intro a. destruct (le_spec (finish s a) t); auto. simpl.
  destruct H as (_ & _ & _ & HF).
  now rewrite (spared_before (faults I) t), HF, <- spared_before.
Qed.

Lemma clocked_done_by I t n : instance_on sizes I -> t <= horizon I ->
  (ticks (horizon I) <= n)%nat -> done_by s t (clocked I) = outcome I t n.
Proof.
  intros V Ht Hn. pose proof (ticks_enough (horizon I)).
  rewrite (outcome_stable I t (ticks (horizon I)) n); auto; [|lra].
  unfold done_by, clocked, outcome. rewrite filter_filter. apply filter_ext. intro a.
  destruct (le_spec (finish s a) t), (le_spec (finish s a) (horizon I)),
    (spared (faults I) a); (easy || lra).
Qed.

Theorem clocked_online : online sizes s clocked.
Proof.
  split; [intros; apply clocked_feasible|]. intros I J t VI VJ H.
  set (n := (ticks (horizon I) + ticks (horizon J))%nat).
  rewrite !(clocked_done_by _ t n); auto; try apply H; try (unfold n; lia).
  now apply outcome_agree.
Qed.
End Clocked.

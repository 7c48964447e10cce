(** The price bound against randomised algorithms.

    The adversary holds one copy of each load.  In each block it sends a random one, and at
    the fault releases it again.  An algorithm's plan cannot depend on that draw. *)
From Jamming Require Export RandomLoad PriceBound.

Section Means.
Context {X : Type}.
Implicit Types (l : list (R * X)) (f g : X -> R).

Lemma mean_le l f g :
  lottery l -> (forall o, In o l -> f (snd o) <= g (snd o)) -> mean l f <= mean l g.
Proof. intros [? _] ?. apply sum_le. auto using Rmult_le_compat_l. Qed.

Lemma mean_ext l f g : (forall o, In o l -> f (snd o) = g (snd o)) -> mean l f = mean l g.
Proof. intro Same. apply sum_ext. now intros o ->%Same. Qed.

Lemma mean_linear l f g a : mean l (fun x => f x + a * g x) = mean l f + a * mean l g.
Proof. unfold mean. rewrite <- sum_scale, <- sum_add. apply sum_ext. intros. ring. Qed.

Lemma mean_shift l f a : lottery l -> mean l (fun x => f x + a) = mean l f + a.
Proof.
  intros [_ One]. transitivity (mean l f + a * sum fst l); [|rewrite One; ring]. unfold mean.
  rewrite <- sum_scale, <- sum_add. apply sum_ext. intros. ring.
Qed.

Lemma mean_constant l a : lottery l -> mean l (fun _ => a) = a.
Proof.
  intros [_ One]. transitivity (a * sum fst l); [|rewrite One; ring]. rewrite <- sum_scale.
  apply sum_ext. intros. ring.
Qed.
End Means.

Lemma one_for_each {X Y} (P : X -> Y -> Prop) l : (forall x, In x l -> exists y, P x y) ->
  exists pairs, l = map fst pairs /\ forall xy, In xy pairs -> P (fst xy) (snd xy).
Proof.
  induction l as [|x l IH]; intro Each; [now exists []|].
  destruct (Each x (or_introl eq_refl)) as [y ?], IH as (pairs & -> & ?); [auto with datatypes|].
  exists ((x, y) :: pairs). split; auto. intros ? [<-|]; auto.
Qed.

Section Draws.
Variable loads : list (R * list R).

(** [n] independent draws, the latest first. *)
Fixpoint draws (n : nat) : list (R * list (list R)) :=
  match n with
  | O => [(1, [])]
  | S k => flat_map (fun past =>
    map (fun o => (fst past * fst o, snd o :: snd past)) loads) (draws k)
  end.

Definition stock : list R := concat (map snd loads).

Fixpoint instance_of (drawn : list (list R)) : instance :=
  match drawn with
  | [] => opening stock
  | load :: past => extend (instance_of past) (total load) (after (total load) load)
  end.

Lemma mean_draws n f :
  mean (draws (S n)) f = mean (draws n) (fun past => mean loads (fun load => f (load :: past))).
Proof.
  unfold mean. simpl. induction (draws n) as [|past l IH]; simpl; auto.
  rewrite sum_app, IH, sum_map, <- sum_scale. f_equal. apply sum_ext. intros. simpl. ring.
Qed.

Lemma draws_from_loads n : forall o, In o (draws n) -> incl (snd o) (map snd loads).
Proof.
  induction n as [|n IH]; [now intros ? [<-|[]]|].
  intros ? (past & ? & (o & <- & ?)%in_map_iff)%in_flat_map. apply incl_cons; auto using in_map.
Qed.

Hypothesis Lottery : lottery loads.

Lemma draws_lottery n : lottery (draws n).
Proof.
  induction n as [|n IH]; [split; [intros ? [<-|[]]|]; simpl; lra|]. split.
  - intros ? (past & ?%IH & (o & <- & ?%Lottery)%in_map_iff)%in_flat_map. now apply Rmult_le_pos.
  - transitivity (mean (draws (S n)) (fun _ => 1)); [apply sum_ext; intros; ring|].
    now rewrite mean_draws, !mean_constant.
Qed.

Lemma mean_of_sum n f : mean (draws n) (sum f) = INR n * mean loads f.
Proof.
  induction n as [|n IH]; [unfold mean; simpl; lra|].
  rewrite mean_draws, (mean_ext _ _ (fun past => sum f past + mean loads f)).
  - rewrite mean_shift, IH, S_INR by apply draws_lottery. ring.
  - intros. simpl. rewrite mean_shift by auto. ring.
Qed.
End Draws.

Section Random.
Variables (sizes : list R) (price : R -> R) (s rho : R) (loads : list (R * list R)).
Hypothesis Hcert : random_certificate sizes price s rho loads.

Let s_pos : 0 < s := proj1 Hcert.
Let sizes_pos : forall x, In x sizes -> 0 < x. Proof. apply Hcert. Qed.
Let in_range : forall x, In x sizes -> 0 <= price x <= x. Proof. apply Hcert. Qed.
Let Lottery : lottery loads. Proof. apply Hcert. Qed.

Notation instance_of := (instance_of loads).
Notation stock := (stock loads).

Lemma load_valid load : In load (map snd loads) -> incl load sizes /\ 0 < total load.
Proof.
  intros (o & <- & [Nonempty Sizes]%Hcert)%in_map_iff. split; auto.
  destruct (snd o) as [|x l]; [easy|].
  apply Rlt_le_trans with x; [|apply (sum_member (fun x => x))]; auto using Rlt_le with datatypes.
Qed.

Lemma stock_valid : incl stock sizes.
Proof. intros x (load & [? _]%load_valid & ?)%in_concat. auto. Qed.

(** The adversary sends every load that is drawn. *)
Lemma adversary_keeps_up drawn : incl drawn (map snd loads) -> at_fault sizes (instance_of drawn) /\
  exists opt, holds (instance_of drawn) opt stock /\ forall w, priced w opt = sum (sum w) drawn.
Proof.
  induction drawn as [|load past IH].
  { split; [apply opening_at_fault, stock_valid|]. exists []. split; [apply opening_holds|easy]. }
  intros [Load (HI & opt & Holds & Sent)%IH]%incl_cons_inv. destruct (load_valid _ Load).
  split; [apply extend_at_fault, after_within; auto; lra|].
  destruct (send_and_restock sizes _ opt _ load sizes_pos HI Holds Load) as (opt' & ? & Sent').
  exists opt'. split; auto. intro. rewrite Sent', Sent. simpl. ring.
Qed.

Section Algorithm.
Variable alg : instance -> schedule.
Hypothesis Online : online sizes s alg.

Lemma mean_price n :
  mean (draws loads n) (fun drawn => priced price (alg (instance_of drawn))) <=
  INR n * mean loads (value price rho).
Proof.
  induction n as [|n IH].
  { unfold mean. simpl. rewrite (nothing_at_opening sizes s) by auto using stock_valid.
    unfold priced. simpl. lra. }
  rewrite mean_draws, S_INR, Rmult_plus_distr_r, Rmult_1_l.
  eapply Rle_trans; [|apply Rplus_le_compat_r, IH].
  rewrite <- mean_shift by now apply draws_lottery.
  apply mean_le; [now apply draws_lottery|]. intros past [HI _]%draws_from_loads%adversary_keeps_up.
  assert (Nonneg : forall load, In load (map snd loads) -> 0 <= total load)
    by (intros load [_ ?]%load_valid; lra).
  destruct (plan_exists sizes s alg sizes_pos s_pos Online _ _ HI (sum_nonneg _ _ Nonneg))
    as (plan & Plan & Follows).
  eapply Rle_trans; [|apply Rplus_le_compat_l, Hcert, Plan].
  rewrite Rplus_comm, <- mean_shift by auto.
  apply mean_le; auto. intros o Load%(in_map snd).
  destruct (Follows (total (snd o)) (snd o)) as (got & Got & Earned);
    [auto using sum_member|now apply load_valid|].
  apply (completed_le_gain price) in Got; [|intros x ?%Plan; split; now apply Hcert].
  simpl. rewrite Earned. lra.
Qed.

Theorem mean_total n : mean (draws loads n) (fun drawn => completed (alg (instance_of drawn))) <=
  total stock + INR n * (1 - rho) * mean loads total.
Proof.
  set (unpriced := fun x => x - price x). pose proof (draws_lottery loads Lottery n).
  apply Rle_trans with (mean (draws loads n) (fun drawn =>
    priced price (alg (instance_of drawn)) + 1 * sum (sum unpriced) drawn + total stock)).
  - apply mean_le; auto.
    intros o (Valid%valid & opt & Holds & Sent)%draws_from_loads%adversary_keeps_up.
    assert (Rest :
      priced unpriced (alg (instance_of (snd o))) <= priced unpriced opt + sum unpriced stock).
    { rewrite <- (holds_the_rest _ _ _ _ Holds).
      apply (priced_le_released _ s); [now apply Online|].
      intros p [?%in_range _]%Valid. unfold unpriced. lra. }
    assert (sum unpriced stock <= total stock).
    { apply sum_le. intros x ?%stock_valid%in_range. unfold unpriced. lra. }
    rewrite Sent in Rest. unfold priced at 1, unpriced at 1 in Rest. rewrite sum_minus in Rest.
    unfold completed, priced. lra.
  - rewrite mean_shift, mean_linear, mean_of_sum by auto. pose proof (mean_price n).
    replace (mean loads (sum unpriced))
      with ((1 - rho) * mean loads total - mean loads (value price rho));
      [lra|].
    unfold mean, value, unpriced. rewrite <- sum_scale, <- sum_minus. apply sum_ext. intros.
    rewrite sum_minus. ring.
Qed.
End Algorithm.

Theorem random_bound ratio : 0 <= ratio -> ratio * (1 - rho) < 1 -> beaten_at_random sizes s ratio.
Proof.
  intros Nonneg Below A.
  destruct (positive_lower_bound total (map snd loads)) as (least & ? & Least); [apply load_valid|].
  assert (least <= mean loads total).
  { rewrite <- (mean_constant loads least) by auto. apply mean_le; auto using in_map. }
  destruct (archimedes ((1 - ratio * (1 - rho)) * mean loads total) (ratio * total stock + A))
    as [n Many]; [apply Rmult_lt_0_compat; lra|]. rewrite times_mult in Many.
  destruct (one_for_each (fun o opt => instance_on sizes (instance_of (snd o)) /\
              feasible 1 (instance_of (snd o)) opt /\ completed opt =
                sum total (snd o)) (draws loads n))
    as (pairs & E & Pairs).
  { intros o (?%valid & opt & [? _] & Sent)%draws_from_loads%adversary_keeps_up.
    exists opt. do 2 (split; auto). apply (Sent (fun x => x)). }
  exists (map (fun p => (fst (fst p), (instance_of (snd (fst p)), snd p))) pairs). split; [|split].
  - destruct (draws_lottery loads Lottery n) as [Chances One]. rewrite E, sum_map in *. split; auto.
    + intros ? (p & <- & ?)%in_map_iff. now apply (Chances (fst p)), in_map.
    + now rewrite sum_map.
  - now intros ? ? ? (p & [= _ <- <-] & ?%Pairs)%in_map_iff.
  - intros alg Online. pose proof (mean_total alg Online n) as Total.
    replace (mean _ (fun o => completed (snd o))) with (mean (draws loads n) (sum total)).
    + rewrite mean_of_sum by auto. unfold mean at 1. unfold mean at 1 in Total.
      rewrite E, sum_map in Total. rewrite sum_map. apply (Rmult_le_compat_l ratio) in Total; auto.
      cbn [fst snd]. lra.
    + unfold mean. rewrite E, !sum_map. apply sum_ext. simpl. now intros p (_ & _ & ->)%Pairs.
Qed.
End Random.

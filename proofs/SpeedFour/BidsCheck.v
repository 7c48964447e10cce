(** The check of a bids certificate, and the proof that its claim follows.

    Only a plan's records matter.  The check goes up the sizes and keeps, for
    each record that can still go on, the least work that reaches it and its
    deadline: s times the next larger size, which the adversary threatens to send. *)
From Jamming Require Export Scaling Necessity.

(** A record is its work and its deadline.  One that misses a bid misses all higher ones. *)
Fixpoint still_open (bid : Z) (records : list (Z * Z)) : list (Z * Z) :=
  match records with
  | [] => []
  | (work, deadline) :: later =>
      if (work + bid <=? deadline)%Z then records else still_open bid later
  end.

(** [records] is in order of work, so the first that can go on with a bid is the best. *)
Fixpoint stalls (records : list (Z * Z)) (bids : list (Z * Z)) : bool :=
  match bids with
  | [] => false
  | (bid, _) :: higher =>
      match still_open bid records, higher with
      | [], _ => true
      | _, [] => false
      | ((work, _) :: _) as open, (_, deadline) :: _ =>
          stalls (open ++ [((work + bid)%Z, deadline)]) higher
      end
  end.

(** Each size x becomes the pair of x and s x, in whole numbers. *)
Definition check_bids (speed : Q) (sizes : list Q) : bool :=
  Qlt_bool 0 speed && rises 0 sizes &&
  let d := denominator sizes in
  let bids := map (fun x => (QDen speed * scale d x, Qnum speed * scale d x)%Z) sizes in
  match bids with [] => false | (_, deadline) :: _ => stalls [(0%Z, deadline)] bids end.

Lemma still_open_spec bid records : exists closed,
  records = closed ++ still_open bid records /\
  forall r, In r closed -> IZR (snd r) < IZR (fst r) + IZR bid.
Proof.
  induction records as [|[work deadline] later (closed & E & Late)]; [now exists []|].
  simpl. destruct (Zleb_spec (work + bid) deadline) as [|H]; [now exists []|].
  exists ((work, deadline) :: closed). rewrite plus_IZR in H.
  split; [simpl; congruence|]. intros r [<-|]; auto.
Qed.

Section Soundness.
Variables (sizes : list R) (s unit : R).
Hypothesis unit_pos : 0 < unit.
Hypothesis sizes_pos : forall x, In x sizes -> 0 < x.

(** After work [w], every plan misses some size above [y]. *)
Definition doomed (w y : R) : Prop := forall plan, incl plan sizes ->
  exists x, In x sizes /\ y < x /\ forall work, work <= s * x - w -> reaches x work plan = false.

Lemma doomed_later w w' y : w <= w' -> doomed w y -> doomed w' y.
Proof.
  intros Le H plan (x & ? & ? & Miss)%H. exists x. repeat split; auto. intros. apply Miss. lra.
Qed.

(** The adversary threatens [x].  Lower bids only lose time. *)
Lemma doomed_by_threat w y x : In x sizes -> y < x ->
  (forall bid, In bid sizes -> y < bid -> w + bid <= s * x -> doomed (w + bid) bid) -> doomed w y.
Proof.
  intros Hx Above Records plan. induction plan as [|bid plan IH]; [now exists x|].
  intros [Bid Plan]%incl_cons_inv. pose proof (sizes_pos _ Bid).
  destruct (le_spec bid y) as [Low|High]; [|destruct (le_spec (w + bid) (s * x)) as [InTime|Late]].
  - destruct (IH Plan) as (z & ? & ? & Miss). exists z. repeat split; auto. intros. simpl.
    rewrite Miss by lra. compare_all; (easy || lra).
  - destruct (Records bid Bid High InTime plan Plan) as (z & ? & ? & Miss).
    exists z. repeat split; auto; [lra|]. intros. simpl. rewrite Miss by lra.
    compare_all; (easy || lra).
  - exists x. repeat split; auto. intros. simpl. compare_all; (easy || lra).
Qed.

Definition stands_for (bid : Z * Z) (x : R) : Prop :=
  IZR (fst bid) * unit = x /\ IZR (snd bid) * unit = s * x.

(** The records are in order of work, and within [x] of each other. *)
Definition queued (x : R) (records : list (Z * Z)) : Prop :=
  ForallOrdPairs (fun a b => 0 <= (IZR (fst b) - IZR (fst a)) * unit <= x) records.

Lemma queued_next x x' closed first open bid deadline :
  queued x (closed ++ first :: open) -> IZR bid * unit = x -> 0 < x < x' ->
  (forall r, In r (first :: open) -> 0 <= (IZR (fst r) - IZR (fst first)) * unit <= x) /\
  queued x' ((first :: open) ++ [((fst first + bid)%Z, deadline)]).
Proof.
  intros (_ & Queued & _)%ordered_app_inv Bid Hx.
  assert (Near : forall r, In r (first :: open) ->
            0 <= (IZR (fst r) - IZR (fst first)) * unit <= x).
  { inversion_clear Queued as [|? ? First _]. rewrite Forall_forall in First.
    intros r [<-|]; auto. lra. }
  split; auto. apply ordered_app; [|repeat constructor|].
  - revert Queued. apply ordered_impl. intros. lra.
  - intros r ? ?%Near [<-|[]]. simpl. rewrite plus_IZR. lra.
Qed.

Lemma stalls_sound bids : forall xs records, Forall2 stands_for bids xs ->
  ForallOrdPairs Rlt xs -> incl xs sizes -> (forall x, In x sizes -> hd 0 xs <= x -> In x xs) ->
  queued (hd 0 xs) records -> stalls records bids = true ->
  forall r x, In r records -> In x xs -> IZR (fst r) * unit + x <= IZR (snd r) * unit ->
  doomed (IZR (fst r) * unit + x) x.
Proof.
  induction bids as [|[bid d] higher IH]; [easy|].
  intros xs records Stand. inversion_clear Stand as [|? x ? xs' [Bid _] Higher].
  intros Ordered [Hx Sizes]%incl_cons_inv All Queued Stalls r y Hr Hy InTime. cbn [hd fst] in *.
  inversion_clear Ordered as [|? ? Least Ordered']. rewrite Forall_forall in Least.
  assert (x <= y) by (destruct Hy as [|?%Least]; lra).
  cbn [stalls] in Stalls. destruct (still_open_spec bid records) as (closed & E & Late).
  assert (Open : In r (still_open bid records)).
  { rewrite E in Hr. apply in_app_iff in Hr as [?%Late|]; auto. exfalso. nra. }
  destruct (still_open bid records) as [|[work d0] open]; [easy|].
  destruct Higher as [|[next deadline] x' higher xs' Next Higher]; [easy|].
  pose proof (Least x' (in_eq _ _)) as Up. rewrite E in Queued.
  destruct (queued_next x x' _ _ _ bid deadline Queued Bid) as [Near Queued']; auto.
  assert (Above : forall z, In z sizes -> x < z -> In z (x' :: xs')).
  { intros z Hz Lt. destruct (All z Hz) as [|]; auto; lra. }
  specialize (IH (x' :: xs') _ (Forall2_cons _ _ Next Higher) Ordered' Sizes
                 ltac:(simpl hd; intros; apply Above; auto; lra) Queued' Stalls).
  destruct Hy as [<-|Hy]; [|apply IH; auto with datatypes].
  apply (doomed_later (IZR (work + bid) * unit)).
  { apply Near in Open. rewrite plus_IZR. simpl in Open. lra. }
  apply (doomed_by_threat _ _ x'); auto with datatypes. intros z Hz Lt.
  rewrite <- (proj2 Next). apply (IH ((work + bid)%Z, deadline)); auto with datatypes.
Qed.

Lemma stalls_no_bidding first bids : Forall2 stands_for (first :: bids) sizes ->
  ForallOrdPairs Rlt sizes -> stalls [(0%Z, snd first)] (first :: bids) = true ->
  no_bidding sizes s.
Proof.
  intros Stand Ordered Stalls.
  assert (exists x, In x sizes /\ stands_for first x) as (x & Hx & _ & Deadline)
    by (inversion Stand; eauto with datatypes).
  assert (Doomed : doomed (0 * unit) 0).
  { apply (doomed_by_threat _ _ x); auto. intros bid Bid _. rewrite <- Deadline.
    apply (stalls_sound _ sizes [(0%Z, snd first)] Stand) with (r := (0%Z, snd first));
      auto with datatypes. repeat constructor. }
  intros plan (z & ? & _ & Miss)%Doomed. exists z. split; auto. apply Miss. lra.
Qed.
End Soundness.

Theorem check_bids_sound speed sizes : check_bids speed sizes = true ->
  exists ratio, 1 < ratio /\ forall alg r,
    online (map Q2R sizes) (Q2R speed) alg -> 0 <= r <= ratio -> beaten (map Q2R sizes) r alg.
Proof.
  unfold check_bids. cbv zeta. rewrite !andb_true_iff.
  intros [[Speed%Qlt_bool_true [Pos Ordered]%rises_sound] Stalls]. rewrite Q2R_0 in *.
  apply no_bidding_ratio; auto.
  pose proof (denominator_pos sizes) as Denominator.
  assert (0 < IZR (QDen speed)) by now apply IZR_lt.
  set (unit := / (IZR (QDen speed) * IZR (denominator sizes))). set (bids := map _ sizes) in Stalls.
  assert (Stand : Forall2 (stands_for (Q2R speed) unit) bids (map Q2R sizes)).
  { apply Forall2_maps. intros x Hx. unfold stands_for, unit. cbn [fst snd].
    rewrite !mult_IZR, scale_exact by auto. unfold Q2R at 4. split; field; lra. }
  destruct bids as [|[bid deadline] bids]; [easy|].
  eapply (stalls_no_bidding _ _ unit); eauto. apply Rinv_0_lt_compat. nra.
Qed.

(** The check of a random certificate, and the proof that its claim follows. *)
From Coq Require Import Qround.
From Jamming Require Export BestPlan RandomBound Sending.

(** The weight of the blocks that last for this work.  A block is its most work and its weight. *)
Definition weight_from (ends : list point) (work : Z) : Z :=
  fold_right (fun a weight => if work <=? fst a then snd a + weight else weight)%Z 0%Z ends.

(** The same, from a table of its steps, latest first. *)
Definition lasting (ends : list point) : Z -> Z :=
  let sorted := rev (fold_right (fun a => merge [a]) [] ends) in
  let table := map (fun a => (fst a + 1, weight_from ends (fst a + 1))%Z) sorted in
  let all := weight_from ends 0 in
  fun work => match find (fun step => fst step <=? work)%Z table with
              | Some step => snd step
              | None => if (0 <=? work)%Z then all else weight_from ends work
              end.

Lemma lasting_is_earlier ends work :
  exists z, (z <= work)%Z /\ lasting ends work = weight_from ends z.
Proof.
  unfold lasting. destruct (find _ _) eqn:E; [|destruct (Z.leb_spec 0 work); eauto with zarith].
  apply find_some in E as [(a & <- & _)%in_map_iff ?%Z.leb_le]. eauto.
Qed.

Definition Qsum {X} (f : X -> Q) (l : list X) : Q := fold_right (fun x q => Qred (f x + q)) 0%Q l.

Lemma Q2R_sum {X} (f : X -> Q) l : Q2R (Qsum f l) = sum (fun x => Q2R (f x)) l.
Proof.
  induction l as [|x l IH]; [apply Q2R_0|]. change (Qsum f (x :: l)) with (Qred (f x + Qsum f l)).
  now rewrite Q2R_reduced, Q2R_plus, IH.
Qed.

Lemma below_floor z q : IZR z <= Q2R q -> (z <= Qfloor q)%Z.
Proof. rewrite <- Q2R_whole. intros H%Rle_Qle%Qfloor_resp_le. now rewrite Qfloor_Z in H. Qed.

(** A load lists sizes with their counts. *)
Definition load_sum (f : Q -> Q) (load : list (Q * Z)) : Q :=
  Qsum (fun a => inject_Z (snd a) * f (fst a))%Q load.

Definition packets_of (load : list (Q * Z)) : list R :=
  flat_map (fun a => repeat (Q2R (fst a)) (Z.to_nat (snd a))) load.

Lemma load_sum_exact f w load : (forall a, In a load -> (0 < snd a)%Z) ->
  (forall y, w (Q2R y) = Q2R (f y)) -> Q2R (load_sum f load) = sum w (packets_of load).
Proof.
  intros Counts Same. unfold load_sum. rewrite Q2R_sum. induction load as [|a l IH]; simpl; auto.
  rewrite sum_app, sum_repeat, IH, Q2R_mult, Q2R_whole, Same, INR_IZR_INZ, Z2Nat.id;
    auto using Z.lt_le_incl with datatypes.
Qed.

Section Check.
(** The check gives up after 2^[depth] steps. *)
Variable depth : nat.
(** An entry is a size and its price, and a block is a weight and a load. *)
Variables (speed ratio : Q) (entries : list (Q * Q)) (blocks : list (Q * list (Q * Z))).

Let per_work := denominator (map fst entries).
Let per_price := denominator (map (lookup entries) (map fst entries)).
Let per_weight := denominator (map fst blocks).
Let rho : Q := (1 - 1 / ratio)%Q.
Let length_of := load_sum (fun y => y).

Let moves := map (fun y =>
  (scale per_work y, scale per_price (lookup entries y))) (map fst entries).
Let ends := map (fun b => (Qfloor (inject_Z per_work * (speed * length_of (snd b))),
                           scale per_weight (fst b))) blocks.
Let allowed : Q := (inject_Z per_price * inject_Z per_weight *
  Qsum (fun b => fst b * (load_sum (lookup entries) (snd b) - rho * length_of (snd b))) blocks)%Q.

Definition check_block (b : Q * list (Q * Z)) : bool :=
  Qlt_bool 0 (fst b) && (0 <? length (snd b))%nat &&
  forallb (fun a => (0 <? snd a)%Z && existsb (Qeq_bool (fst a)) (map fst entries)) (snd b).

Definition check_random : bool :=
  if Qlt_bool 0 speed && Qlt_bool 1 ratio && rises 0 (map fst entries) &&
     forallb (fun y => Qle_bool 0 (lookup entries y) &&
       Qle_bool (lookup entries y) y) (map fst entries) &&
     (0 <? length blocks)%nat && forallb check_block blocks
  then match walk_on moves (lasting ends) (Qfloor allowed) depth (Waiting [(0, 0)%Z]) with
       | Within => true
       | _ => false
       end
  else false.

Let sizes := map Q2R (map fst entries).
Let price := price_in entries.

Section Checked.
Hypothesis in_range : forall x, In x sizes -> 0 < x /\ 0 <= price x <= x.
Hypothesis blocks_checked : forall b, In b blocks -> check_block b = true.

Lemma block_valid b : In b blocks -> 0 < Q2R (fst b) /\ (forall a, In a (snd b) -> (0 < snd a)%Z) /\
  packets_of (snd b) <> [] /\ incl (packets_of (snd b)) sizes.
Proof.
  intros [[Weight%Qlt_bool_true Nonempty]%andb_true_iff Parts]%blocks_checked%andb_true_iff.
  rewrite Q2R_0 in Weight. rewrite forallb_forall in Parts.
  assert (Counts : forall a, In a (snd b) -> (0 < snd a)%Z)
    by now intros a [?%Z.ltb_lt _]%Parts%andb_true_iff.
  repeat split; auto.
  - destruct (snd b) as [|a l]; [easy|]. specialize (Counts a (or_introl eq_refl)). simpl.
    destruct (Z.to_nat (snd a)) eqn:E; [lia|easy].
  - intros x (a & [_ (y & ? & Same%Qeq_bool_iff%Qeq_eqR)%existsb_exists]%Parts%andb_true_iff &
              ->%repeat_spec)%in_flat_map. rewrite Same. now apply in_map.
Qed.

Lemma length_exact b : In b blocks -> Q2R (length_of (snd b)) = total (packets_of (snd b)).
Proof. intro. apply load_sum_exact; auto. now apply block_valid. Qed.

Definition future (work : R) (plan : list R) : R := IZR per_price * IZR per_weight *
  sum (fun b =>
    Q2R (fst b) * gain price (Q2R speed * total (packets_of (snd b)) - work) plan) blocks.

Lemma weight_from_exact z : IZR (weight_from ends z) =
  sum (fun a => if (z <=? fst a)%Z then IZR (snd a) else 0) ends.
Proof.
  clearbody ends. induction ends as [|a l IH]; simpl; auto.
  destruct (z <=? fst a)%Z; rewrite ?plus_IZR, IH; lra.
Qed.

Lemma moves_cover x : In x sizes -> exists move, In move moves /\
  IZR (fst move) = IZR per_work * x /\
  forall z work plan, incl plan sizes -> IZR z <= IZR per_work * (work + x) ->
  future work (x :: plan) <= IZR (snd move * lasting ends z) + future (work + x) plan.
Proof.
  intro Hx. destruct (in_range x Hx) as (_ & Price & _). apply in_map_iff in Hx as (y & <- & Hy).
  eexists. split; [apply (in_map _ _ _ Hy)|]. cbn [fst snd]. split; [now apply scale_exact|].
  intros later work plan Plan Ends.
  destruct (lasting_is_earlier ends later) as (z & Earlier%IZR_le & ->).
  unfold per_price at 1.
  rewrite mult_IZR, scale_exact, <- price_in_lookup, weight_from_exact by now apply in_map.
  fold per_price price. unfold future, ends. rewrite sum_map, <- !sum_scale, <- sum_add.
  apply sum_le.
  intros b Hb. destruct (block_valid b Hb) as [Weight _]. cbn [fst snd gain].
  unfold per_weight at 2. rewrite scale_exact by now apply in_map. fold per_weight.
  assert (0 < IZR per_work /\ 0 < IZR per_price /\ 0 < IZR per_weight) as (? & ? & ?)
    by (repeat split; apply denominator_pos).
  set (room := Q2R speed * total _).
  replace (room - (work + Q2R y)) with (room - work - Q2R y) by ring.
  destruct (le_spec (Q2R y) (room - work)).
  - rewrite (proj2 (Z.leb_le _ _)); [lra|]. apply below_floor.
    rewrite !Q2R_mult, Q2R_whole, length_exact by auto. fold room. nra.
  - rewrite gain_early; [|intros u ?%Plan; now apply in_range|lra]. destruct (z <=? _)%Z; [|lra].
    enough (0 <= IZR per_price * price (Q2R y) * (IZR per_weight * Q2R (fst b))) by lra.
    apply Rmult_le_pos; apply Rmult_le_pos; lra.
Qed.

Lemma plans_are_bounded plan :
  walk_on moves (lasting ends) (Qfloor allowed) depth (Waiting [(0, 0)%Z]) = Within ->
    incl plan sizes ->
  sum (fun b => Q2R (fst b) * gain price (Q2R speed * total (packets_of (snd b))) plan) blocks <=
  sum (fun b => Q2R (fst b) * value price (Q2R rho) (packets_of (snd b))) blocks.
Proof.
  intros Walk Plan.
  assert (Sound : walk_sound (Qfloor allowed) sizes (IZR per_work) future (Waiting [(0, 0)%Z])).
  { apply (walk_on_sound moves (lasting ends)) with depth; [|apply moves_cover|now rewrite Walk].
    intro. unfold future. rewrite sum_zero; intros; simpl; ring. }
  specialize (Sound plan Plan _ (or_introl eq_refl) 0 ltac:(simpl; lra)). cbn [snd] in Sound.
  pose proof (Qle_Rle _ _ (Qfloor_le allowed)) as Floor. rewrite Q2R_whole in Floor.
  apply (Rmult_le_reg_l (IZR per_price * IZR per_weight));
    [apply Rmult_lt_0_compat; apply denominator_pos|].
  apply Rle_trans with (future 0 plan); [|apply Rle_trans with (Q2R allowed); [lra|]]; apply Req_le.
  - unfold future. f_equal. apply sum_ext. intros. now rewrite Rminus_0_r.
  - unfold allowed. rewrite !Q2R_mult, !Q2R_whole, Q2R_sum. f_equal. apply sum_ext. intros b Hb.
    rewrite Q2R_mult, Q2R_minus, Q2R_mult, length_exact, (load_sum_exact _ price); auto.
    + now apply block_valid.
    + apply price_in_lookup.
Qed.
End Checked.

Theorem check_random_sound : check_random = true ->
  forall r, 0 <= r < Q2R ratio -> beaten_at_random sizes (Q2R speed) r.
Proof.
  unfold check_random. destruct (_ && _) eqn:Shape; [|easy].
  destruct (walk_on _ _ _ _ _) eqn:Walk; try easy. intros _ r Hr.
  rewrite !andb_true_iff, !forallb_forall in Shape.
  destruct Shape
    as [[[[[Speed%Qlt_bool_true Ratio%Qlt_bool_true] [Pos _]%rises_sound] Ranges] Some] Blocks].
  rewrite Q2R_0 in *. rewrite Q2R_1 in Ratio.
  assert (Range : forall x, In x sizes -> 0 < x /\ 0 <= price x <= x).
  { intros x Hx. split; [now apply Pos|].
    apply in_map_iff in Hx as (y & <- & []%Ranges%andb_true_iff).
    unfold price. rewrite price_in_lookup, <- Q2R_0. split; now apply Qle_Rle, Qle_bool_iff. }
  pose proof (block_valid Blocks) as Valid. set (whole := sum (fun b => Q2R (fst b)) blocks).
  assert (Whole : 0 < whole).
  { assert (Hb : In (nth 0 blocks (0%Q, [])) blocks) by now apply nth_In, Nat.ltb_lt.
    eapply Rlt_le_trans; [apply (Valid _ Hb)|]. apply (sum_member (fun b => Q2R (fst b))); auto.
    intros. now apply Rlt_le, Valid. }
  pose proof (Rinv_0_lt_compat _ Whole).
  apply (random_bound sizes price _ (Q2R rho) (map (fun b =>
    (/ whole * Q2R (fst b), packets_of (snd b))) blocks));
    [|lra|].
  - do 2 (split; auto). split; [split|split].
    + intros ? (b & <- & [? _]%Valid)%in_map_iff. simpl. nra.
    + rewrite sum_map. cbn [fst]. rewrite sum_scale. fold whole. field. lra.
    + now intros ? (b & <- & ?%Valid)%in_map_iff.
    + intros plan Bound%(plans_are_bounded Range Blocks plan Walk).
      apply (Rmult_le_compat_l (/ whole)) in Bound; [|lra]. rewrite <- !sum_scale in Bound.
      unfold mean. rewrite !sum_map. cbn [fst snd].
      eapply Rle_trans, Rle_trans; [|exact Bound|]; apply sum_le; intros; lra.
  - unfold rho. rewrite Q2R_minus, Q2R_quotient, Q2R_1 by lra.
    pose proof (div_cancel 1 (Q2R ratio) ltac:(lra)).
    assert (0 < 1 / Q2R ratio) by (apply div_pos; lra). nra.
Qed.
End Check.

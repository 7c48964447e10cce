(** The check of a restock certificate, and the proof that its claim follows. *)
From Jamming Require Export Explore PriceBound.

Section Check.
(** The check gives up after 2^[depth] steps. *)
Variable depth : nat.
(** The certificate.  An entry is a size and its price. *)
Variables (speed ratio longest : Q) (entries : list (Q * Q)).

Let rho : Q := (1 - / ratio)%Q.
Let as_load (entry : Q * Q) : Q * Q := (speed * fst entry, Qred (snd entry - rho * fst entry))%Q.
Let numbers := entries ++ map as_load entries.
Let per_work := denominator (speed * longest :: map fst numbers)%Q.
Let per_price := denominator (map snd numbers).

Definition to_point (per_work per_price : Z) (a : Q * Q) : point :=
  (scale per_work (fst a), scale per_price (snd a)).

Definition with_price (l : list point) : list point := filter (fun a => 0 <? snd a)%Z l.

Definition check_restock : bool :=
  Qlt_bool 0 speed && Qlt_bool 1 ratio && rises 0 (map fst entries) &&
  forallb (fun entry => Qle_bool 0 (snd entry) && Qle_bool (snd entry) (fst entry)) entries &&
  let points := map (to_point per_work per_price) in
  let moves := with_price (points entries) in
  let items := points (map as_load entries) in
  match explore moves (with_price items) (scale per_work (speed * longest)) depth
                (Exploring (push [(0, 0)%Z] Empty) (push items Empty)) with
  | Holds => true
  | _ => false
  end.

Let sizes := map Q2R (map fst entries).
Let price := price_in entries.

Lemma to_point_exact a : In a numbers ->
  work_of (/ IZR per_work) (to_point per_work per_price a) = Q2R (fst a) /\
  price_of (/ IZR per_price) (to_point per_work per_price a) = Q2R (snd a).
Proof.
  intro H. unfold work_of, price_of, to_point, per_work, per_price. cbn [fst snd].
  rewrite !scale_exact by auto using in_map, in_cons.
  split; field; apply Rgt_not_eq, denominator_pos.
Qed.

Lemma check_restock_certificate : check_restock = true ->
  1 < Q2R ratio /\ exists loads, certificate sizes price (Q2R speed) (Q2R rho) loads.
Proof.
  unfold check_restock. cbv zeta. rewrite !andb_true_iff, forallb_forall.
  intros [[[[Speed%Qlt_bool_true Ratio%Qlt_bool_true] [Pos Ordered]%rises_sound] Ranges] Walk].
  rewrite Q2R_0 in *. rewrite Q2R_1 in Ratio. split; auto.
  assert (Entry : forall x, In x sizes ->
            exists entry, In entry entries /\ x = Q2R (fst entry) /\ price x = Q2R (snd entry)).
  { unfold sizes. rewrite map_map. intros x (entry & <- & H)%in_map_iff.
    exists entry. repeat split; auto. now apply price_in_entry. }
  assert (Range : forall x, In x sizes -> 0 <= price x <= x).
  { intros x (entry & H%Ranges & -> & ->)%Entry. rewrite <- Q2R_0.
    now destruct (Qle_bool_spec 0 (snd entry)), (Qle_bool_spec (snd entry) (fst entry)). }
  set (items := map _ (map as_load entries)) in Walk.
  assert (Items : forall a, In a items ->
            is_load sizes price (Q2R speed) (Q2R rho) (/ IZR per_work) (/ IZR per_price) a).
  { intros ? (a & <- & Ha)%in_map_iff. unfold is_load.
    destruct (to_point_exact a) as [-> ->]; [apply in_app_iff; auto|].
    apply in_map_iff in Ha as (entry & <- & H). exists [Q2R (fst entry)]. split.
    - split; [easy|]. intros ? [<-|[]]. now do 2 apply in_map.
    - unfold value, as_load, price. cbn [fst snd sum].
      rewrite price_in_entry, (Qeq_eqR _ _ (Qred_correct _)), Q2R_minus, !Q2R_mult by auto. lra. }
  assert (Sound : sound sizes price (Q2R speed) (Q2R rho) (/ IZR per_work) (/ IZR per_price)
                        (Exploring (push [(0, 0)%Z] Empty) (push items Empty))).
  { destruct (explore _ _ _ _ _) eqn:E in Walk; try easy.
    eapply explore_sound; [..|rewrite E; exact I].
    1,2: apply Rinv_0_lt_compat, denominator_pos.
    - intros x Hx. split; [now apply Pos|now apply Range].
    - intros x (entry & H & -> & ->)%Entry Priced. exists (to_point per_work per_price entry).
      destruct (to_point_exact entry) as [Work Price]; [apply in_app_iff; auto|]. split; auto.
      apply filter_In. split; [now apply in_map|]. apply Z.ltb_lt, lt_IZR.
      pose proof (Rinv_0_lt_compat (IZR per_price) (denominator_pos _)). unfold price_of in Price.
      nra.
    - intros a [? _]%filter_In. auto. }
  destruct Sound as (used & Valid & Safe); [intros a [|[]]%member_push; auto|].
  exists used. split; auto.
  intros plan (load & ? & Answers)%(Safe _ (or_introl eq_refl)). exists load. split; auto.
  specialize (Answers (Q2R speed * total load)). unfold work_of, price_of in Answers.
  cbn [fst snd] in Answers. lra.
Qed.

Theorem check_restock_sound : check_restock = true ->
  forall alg r, online sizes (Q2R speed) alg -> 0 <= r < Q2R ratio -> beaten sizes r alg.
Proof.
  intros (Ratio & loads & Hcert)%check_restock_certificate alg r Online Hr.
  apply (price_bound _ _ _ _ _ _ Hcert Online); [lra|].
  unfold rho. rewrite Q2R_minus, Q2R_1, Q2R_inv.
  - pose proof (div_cancel r (Q2R ratio) ltac:(lra)). unfold Rdiv in *. nra.
  - intros E%Qeq_eqR. rewrite Q2R_0 in E. lra.
Qed.
End Check.

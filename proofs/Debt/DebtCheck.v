(** The check of Debt's certificate for a list of sizes, and the proof that its claim follows. *)
From Jamming Require Export Trees DebtBound.

(** A set of full sizes, the positions of its followers among the prices, and its tree. *)
Record case := Case { case_full : list Q; case_rows : list nat; case_tree : tree }.

Fixpoint sublists {X} (l : list X) : list (list X) :=
  match l with [] => [[]] | x :: rest => let others :=
    sublists rest in map (cons x) others ++ others end.

Lemma filter_in_sublists {X} (keep : X -> bool) l : In (filter keep l) (sublists l).
Proof. induction l as [|x l]; simpl; auto. destruct (keep x); auto using in_map with datatypes. Qed.

Definition Qlarger (p q : Q) : Q := if Qle_bool p q then q else p.

(** The most work that any plan of the tree has done before its last packet. *)
Fixpoint longest_plan (t : tree) : Q :=
  match t with
  | Leaf _ => 0
  | Branch plan next =>
      fold_right Qlarger (fold_right Qplus 0%Q (removelast plan)) (map longest_plan next)
  end.

Section Check.
(** The check gives up on a tree with more than [depth] plans on a path. *)
Variable depth : nat.
Variables (speed ratio : Q) (sizes : list Q) (prices : list (list Q)) (cases : list case).

(** The position after the last holds the row of zeros. *)
Definition zero_row : nat := length prices.
Definition all_rows : list nat := seq 0 (S zero_row).
Definition entries (u : nat) : list (Q * Q) := combine sizes (nth u prices []).

Definition steepest (price : Q -> Q) (l : list Q) : Q :=
  fold_right (fun y => Qlarger (price y / y)) 0%Q l.

Definition measure (limit : Z) (u : nat) : measures :=
  let price := lookup (entries u) in
  Measures (knapsack sizes price limit) (Qred (steepest price sizes / speed))
           (fun z => price z + (ratio - 1) * z)%Q.

Definition follows (full : list Q) (V : nat) : nat -> bool :=
  let above := lookup (entries V) in
  fun U => let below := lookup (entries U) in
    if forallb (fun y => Qeq_bool (below y) (above y)) full
    then forallb (fun y => Qle_bool (below y) (above y)) sizes else false.

Definition case_for (full : list Q) : case :=
  let same (c : case) := (length (case_full c) =? length full)%nat &&
                         forallb (fun both =>
                           Qeq_bool (fst both) (snd both)) (combine (case_full c) full) in
  match full, find same cases with
  | _ :: _, Some c => c
  | _, _ => Case full [] (Leaf [])
  end.

Definition check_case (measure : nat -> measures) (full : list Q) : bool :=
  let c := case_for full in
  let used := zero_row :: case_rows c in
  forallb (fun u => u <? zero_row)%nat (case_rows c) &&
  forallb (fun V => if find (follows full V) used then true else false) all_rows &&
  match full with [] => true | _ => check_tree speed measure full used depth [] (case_tree c) end.

Definition check_row (u : nat) : bool :=
  forallb (fun y => let price :=
    lookup (entries u) y in Qle_bool 0 price && Qle_bool price y) sizes.

Definition check_debt : bool :=
  Qle_bool 1 speed && Qle_bool 1 ratio && rises 0 sizes &&
    forallb (fun y => Qden y =? 1)%positive sizes &&
  forallb (fun row => length row =? length sizes)%nat prices && forallb check_row all_rows &&
  existsb (fun u => forallb (fun y => Qeq_bool (lookup (entries u) y) y) sizes) all_rows &&
  (S (length cases) =? length (sublists sizes))%nat &&
  let work := fold_right (fun c => Qlarger (longest_plan (case_tree c))) 0%Q cases in
  forallb (check_case (memo all_rows (measure (Qceiling (work / speed))))) (sublists sizes).

(** * Soundness *)

Let real_sizes := map Q2R sizes.
Let price (u : nat) : R -> R := price_in (entries u).
Let among (full : R -> bool) : list Q := filter (fun y => full (Q2R y)) sizes.
Let used full := zero_row :: case_rows (case_for (among full)).
Let follower (full : R -> bool) (V : nat) : nat :=
  match find (follows (among full) V) (used full) with Some U => U | None => zero_row end.

Lemma steepest_spec w l : 0 <= Q2R (steepest w l) /\
  forall y, In y l -> 0 < Q2R y -> Q2R (w y) <= Q2R (steepest w l) * Q2R y.
Proof.
  induction l as [|x l [? IH]]; simpl; [rewrite Q2R_0; split; [lra|easy]|]. unfold Qlarger.
  destruct (Qle_bool_spec (w x / x) (steepest w l)) as [Order|Order]; (split; [lra|]);
    intros y [->|Hy] Pos; try (specialize (IH y Hy Pos); nra);
    rewrite Q2R_quotient in * by auto; pose proof (div_cancel (Q2R (w y)) _ Pos); nra.
Qed.

Section Checked.
Variable limit : Z.
Hypothesis speed_fast : 1 <= Q2R speed.
Hypothesis sizes_pos : all_positive real_sizes.
Hypothesis sizes_whole : forall y, In y sizes -> Qden y = 1%positive.
Hypothesis rows_checked : forall u, In u all_rows -> check_row u = true.
Hypothesis cases_checked :
  forall full, check_case (memo all_rows (measure limit)) (among full) = true.

Lemma in_range u y : In u all_rows -> In y real_sizes -> 0 <= price u y <= y.
Proof.
  intros Row%rows_checked (q & <- & Hq)%in_map_iff. unfold check_row in Row.
  rewrite forallb_forall in Row. apply Row, andb_true_iff in Hq as [].
  unfold price. rewrite price_in_lookup, <- Q2R_0. split; now apply Qle_Rle, Qle_bool_iff.
Qed.

Lemma follower_found full V : In V all_rows -> let U := follower full V in
  In U (used full) /\ In U all_rows /\ follows (among full) V U = true.
Proof.
  intro HV. pose proof (cases_checked full) as [[Listed Found]%andb_true_iff _]%andb_true_iff.
  rewrite forallb_forall in *. specialize (Found V HV). unfold follower. fold (used full) in Found.
  destruct (find _ _) as [U|] eqn:E; [|easy]. apply find_some in E as [Used ?]. repeat split; auto.
  apply in_seq. destruct Used as [<-|?%Listed%Nat.ltb_lt]; lia.
Qed.

Lemma checked_family : (exists V, In V all_rows /\ forall y, In y real_sizes -> price V y = y) ->
  price_family real_sizes all_rows price follower.
Proof.
  intro Top. split; auto using in_range; intros full V; [now apply follower_found|..];
    intros y (Used & _ & Follows)%(follower_found full); unfold price, real_sizes.
  1,2: apply andb_true_iff in Follows as [Equal Below]; rewrite forallb_forall in *.
  - intros (q & <- & ?)%in_map_iff. rewrite !price_in_lookup.
    now apply Qle_Rle, Qle_bool_iff, Below.
  - rewrite filter_map_comm. intros (q & <- & ?)%in_map_iff. rewrite !price_in_lookup.
    now apply Qeq_eqR, Qeq_bool_iff, Equal.
  - rewrite filter_map_comm. intros _ None%map_eq_nil. unfold used, among in Used.
    rewrite None in Used.
    destruct Used as [<-|[]]. unfold entries. now rewrite nth_overflow, combine_nil.
Qed.

Lemma measure_spec u : In u all_rows ->
  measured real_sizes (Q2R speed) (measure limit u) (price u) (fun z =>
    price u z + (Q2R ratio - 1) * z).
Proof.
  intro Row. destruct (steepest_spec (lookup (entries u)) sizes) as [Nonneg Steepest].
  unfold measured, measure. cbn [best pace worth_of]. rewrite Q2R_reduced, Q2R_quotient by lra.
  set (rho := Q2R (steepest _ _)) in *. pose proof (div_cancel rho (Q2R speed) ltac:(lra)).
  split; [|split; [nra|intros load Load; split]].
  - intro. unfold price. now rewrite price_in_lookup, Q2R_plus, Q2R_mult, Q2R_minus, Q2R_1.
  - replace (_ * _) with (rho * total load) by (field; lra). rewrite <- sum_scale. apply sum_le.
    intros ? (y & <- & ?)%Load%in_map_iff. unfold price. rewrite price_in_lookup.
    now apply Steepest, sizes_pos, in_map.
  - intros t Fits. apply knapsack_bound; auto. intros y Hy. pose proof (in_map Q2R _ _ Hy).
    repeat split; auto; [apply price_in_lookup|now apply in_range].
Qed.

Lemma checked_plans : plans_cover real_sizes all_rows price follower (Q2R speed) (Q2R ratio).
Proof.
  intros full weight work Nonempty Weights. unfold real_sizes in Nonempty |- * at 1.
  rewrite filter_map_comm in *. fold (among full) in *.
  pose proof (cases_checked full) as [_ Tree]%andb_true_iff. fold (used full) in Tree.
  assert (Passes :
    check_tree speed (memo all_rows (measure limit)) (among full) (used full) depth []
                     (case_tree (case_for (among full))) = true) by now destruct (among full).
  apply descend with (rows := all_rows) (weight := weight) (follower := follower full)
    in Passes as (z & rest & Full & Tests); auto; [|apply follower_found].
  assert (Pos : all_positive (map Q2R (z :: rest))).
  { eapply positive_incl, sizes_pos. eapply incl_tran; [exact Full|apply incl_map, incl_filter]. }
  set (final := Q2R (last (z :: rest) 0%Q)).
  assert (Final : In final (map Q2R (z :: rest))).
  { apply in_map. rewrite (app_removelast_last 0%Q (l := z :: rest)) at 2 by easy. apply in_elt. }
  destruct (archimedes final work (Pos _ Final)) as [n Long]. rewrite times_mult in Long.
  exists (map Q2R (z :: rest) ++ repeat final n). split; [|split].
  - apply incl_app; auto. intros y ->%repeat_spec. auto.
  - rewrite sum_app, sum_repeat. pose proof (total_nonneg _ Pos). lra.
  - intros T During load Loads.
    destruct (tests_bound_loss real_sizes speed T n ltac:(lra) rest z 0%Q Pos)
      as (i & a & ? & ? & Bound).
    { now rewrite Q2R_0, Rminus_0_r. }
    pose proof (Tests i ltac:(lia)) as Now. pose proof (Tests _ (le_n _)) as Rise.
    assert (Both : forall p q, p <= 0 -> q <= 0 -> p + a * q <= 0) by (intros; nra).
    eapply Rle_trans; [|exact (Both _ _ Now Rise)].
    unfold weighted. rewrite <- sum_scale, <- sum_add. apply sum_le. intros V HV. rewrite memo_same.
    destruct (follower_found full V HV) as (_ & Measured%measure_spec & _), (Loads V HV)
      as [Load Fits].
    specialize (Bound _ _ _ 0%Q _ Measured Load Fits). cbv zeta in *. fold final in Bound.
    rewrite Q2R_0, !Rminus_0_r in Bound. apply (Rmult_le_compat_l (weight V)) in Bound;
      [unfold worth; lra|now apply Rlt_le, Weights].
Qed.
End Checked.

Theorem check_debt_sound : check_debt = true -> forall e, 0 < e ->
  exists alg, online real_sizes (Q2R speed) alg /\ competitive real_sizes (Q2R ratio + e) alg.
Proof.
  unfold check_debt. cbv zeta. rewrite !andb_true_iff, !forallb_forall, !Qle_bool_iff.
  intros [[[[[[[[Speed%Qle_Rle Ratio%Qle_Rle] [Pos _]%rises_sound] Whole] _] Rows] Top] _] Cases].
  rewrite Q2R_1 in *. rewrite Q2R_0 in Pos.
  pose proof (fun full => Cases (among full) (filter_in_sublists _ _)) as Checked.
  apply (debt_bound _ all_rows price follower); auto.
  - eapply checked_family; eauto. apply existsb_exists in Top as (V & ? & Top). exists V.
    split; auto.
    rewrite forallb_forall in Top. intros ? (y & <- & ?)%in_map_iff. unfold price.
    rewrite price_in_lookup. now apply Qeq_eqR, Qeq_bool_iff, Top.
  - eapply checked_plans; eauto. intros y ?. now apply Pos.eqb_eq, Whole.
Qed.
End Check.

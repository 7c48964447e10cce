(** The check of a table, and the proof that its claim follows.

    It is the sweep of docs/results/best-algorithm.md.  Each move of the sweep is only a
    proposal: the step's conditions are linear in z, and are tested at both ends of the move. *)
From Jamming Require Export Scaling TableBound.

(** A rule (a, b) says that a * z <= b. *)
Definition obeys (rules : list (Z * Z)) (z : Z) : bool :=
  forallb (fun rule => fst rule * z <=? snd rule)%Z rules.

Lemma obeys_between rules low high x rule : obeys rules low = true -> obeys rules high = true ->
  IZR low <= x <= IZR high -> In rule rules -> IZR (fst rule) * x <= IZR (snd rule).
Proof.
  unfold obeys. rewrite !forallb_forall. intros Low High Between Rule.
  pose proof (Low _ Rule) as L%Z.leb_le%IZR_le. pose proof (High _ Rule) as H%Z.leb_le%IZR_le.
  rewrite mult_IZR in *. destruct (le_spec 0 (IZR (fst rule))); nra.
Qed.

(** The least of the first [n] + 1 numbers. *)
Fixpoint least_of (n : nat) (l : list Z) : Z :=
  match n with O => hd 0%Z l | S k => Z.min (hd 0%Z l) (least_of k (tl l)) end.

Lemma least_of_le n : forall l i, (i <= n)%nat -> (least_of n l <= nth i l 0)%Z.
Proof.
  induction n as [|n IH]; intros l [|i] ?; try lia; [destruct l; simpl; lia..|].
  specialize (IH (tl l) i). destruct l; [destruct i|]; simpl in *; lia.
Qed.

Lemma nth_after {X} (l : list X) default k :
  forall i, nth i (skipn k l) default = nth (k + i) l default.
Proof. revert l. induction k; intros [|x l] i; simpl; auto. now destruct i. Qed.

(** How many of the first levels have a bound of at least [low], and are at most [high]. *)
Fixpoint usable (low high : Z) (ds cs : list Z) : nat :=
  match ds, cs with
  | d :: ds', c :: cs' => if (low <=? c)%Z then if (d <=? high)%Z
    then S (usable low high ds' cs') else O else O
  | _, _ => O
  end.

Section Sweep.
Local Open Scope Z_scope.
(** s, r, z and the lists are in units of 1/[one], and w, p and the limits in its square.
    The lists begin with a level 0.  A sweep stops after [moves] moves. *)
Variables (one s r stride grain : Z) (copies moves : nat) (ds cs : list Z) (w p : Z).

Section Level.
(** For level k: its g, the levels and bounds from k on, and the limits from k + 1 on. *)
Variables (g top : Z) (ds_on cs_on later : list Z).

(** The three conditions of [has_step], for h = k + [skip]. *)
Definition rules_for (n skip : nat) (late : Z -> bool) : list (Z * Z) :=
  let count := Z.of_nat n in let c := least_of skip cs_on in let d := nth skip ds_on 0 in
  (count * (one * one - c * g), c * p - one * w) ::
  match nth_error later skip with Some e => [(count * g * one, d * e - one * p)] | None => [] end ++
  map (fun i => if late i then (i * d * one - (i - 1) * s * g, s * p - d * w)
                else (i * one, s * one - w))
      (map Z.of_nat (seq 2 (pred n))).

(** The largest z up to [u] that obeys the rule, if any z does. *)
Definition capped (rule : Z * Z) (u : Z) : Z :=
  if (0 <? fst rule) && (snd rule <? fst rule * u) then snd rule / fst rule else u.

Definition move_with (z : Z) (n : nat) : option Z :=
  let ahead := z + stride in let late i := s * one <? w + i * ahead * one in
  let at_worst := Z.of_nat n * (if w * g <? one * p then ahead else z) in
  let low := - (- (one * (w + at_worst * one)) / (p + at_worst * g)) in
  let high := fold_right (fun i high =>
                if late i then Z.min high (s * (p + (i - 1) * z * g) / (w + i * ahead * one))
                else high)
              one (map Z.of_nat (seq 2 (pred n))) in
  match usable low high ds_on cs_on with
  | O => None
  | S skip =>
      let rules := rules_for n skip late in
      let u := fold_right capped s rules in
      let u := u - u mod grain in
      if (ahead <=? u) || (top <=? u * one) then
        if (0 <? n)%nat && (skip <=? length later)%nat && obeys rules z && obeys rules u
        then Some u else None
      else None
  end.

Fixpoint move (z : Z) (counts : list nat) : option Z :=
  match counts with
  | [] => None
  | n :: more => match move_with z n with Some u => Some u | None => move z more end
  end.

Fixpoint sweep (left : nat) (z : Z) : Z :=
  match left with
  | O => z
  | S less => if top <=? z * one then z
              else match move z (seq 1 copies) with Some u => sweep less u | None => z end
  end.
End Level.

(** The limits of the [count] levels from [k] on, if each is at least 1. *)
Fixpoint find_limits (count k : nat) : option (list Z) :=
  match count with
  | O => Some []
  | S less =>
      match find_limits less (S k) with
      | None => None
      | Some later =>
          let top := Z.min (s * one - w) (hd (s * one - w) later) in
          let z := sweep (nth (pred k) ds 0 + r) top (skipn k ds) (skipn k cs) later
                         moves (one / 2) in
          let e := Z.min (z * one) top in
          if one * one <=? e then Some (e :: later) else None
      end
  end.
End Sweep.

Section Soundness.
Variables (one sZ rZ stride grain : Z) (m copies moves : nat) (ds cs : list Z) (j : nat).
Variables (s r : R) (d c : nat -> R).
Let U := IZR one.
Hypothesis one_pos : 0 < U.
Hypothesis s_exact : IZR sZ = U * s.
Hypothesis r_exact : IZR rZ = U * r.
Hypothesis d_exact : forall i, IZR (nth i ds 0%Z) = U * d i.
Hypothesis c_exact : forall i, IZR (nth i cs 0%Z) = U * c i.
Hypothesis r_pos : 0 < r.
Hypothesis d_nonneg : forall i, 0 <= d i.

Let w := (nth j cs 0 * nth j ds 0)%Z.
Let p := (nth (pred j) ds 0 * one)%Z.

Let square_pos : 0 < U * U. Proof. nra. Qed.
Let cube_pos : 0 < U * U * U. Proof. nra. Qed.

Ltac to_reals H :=
  unfold w, p in H; cbn [fst snd] in H;
  repeat first [rewrite mult_IZR in H|rewrite minus_IZR in H|rewrite plus_IZR in H];
  rewrite ?nth_after, ?d_exact, ?c_exact, ?s_exact, ?r_exact, <- ?INR_IZR_INZ in H; fold U in H.

(** [e] has these values from level [k] on. *)
Definition lists (e : nat -> R) (k : nat) (l : list Z) : Prop :=
  forall i x, nth_error l i = Some x -> IZR x = U * U * e (k + i)%nat.

Section Level.
Variables (k : nat) (top : Z) (later : list Z) (e : nat -> R).
Hypothesis Count : (k + length later = m)%nat.
Hypothesis Later : lists e (S k) later.
Let g := (nth (pred k) ds 0 + rZ)%Z.

Lemma rules_give_step n skip late x : (0 < n)%nat -> (skip <= length later)%nat -> 0 <= x ->
  (forall rule, In rule (rules_for one sZ w p g (skipn k ds) (skipn k cs) later n skip late) ->
     IZR (fst rule) * (U * x) <= IZR (snd rule)) -> has_step s r m d c j e k x.
Proof.
  intros Hn Skip Hx Rules. exists n, (k + skip)%nat. unfold g in Rules. repeat split; try lia.
  - intros i Between. specialize (Rules _ (or_introl eq_refl)). to_reals Rules.
    pose proof (least_of_le skip (skipn k cs) (i - k) ltac:(lia)) as Least%IZR_le. to_reals Least.
    replace (k + (i - k))%nat with i in Least by lia. set (worth := d (pred j) + _).
    assert (0 <= U * U * worth).
    { pose proof (d_nonneg (pred j)). pose proof (d_nonneg (pred k)). pose proof (pos_INR n).
      apply Rmult_le_pos, Rplus_le_le_0_compat, Rmult_le_pos; nra. }
    apply (Rmult_le_compat_r (U * U * worth)) in Least; auto.
    apply (Rmult_le_reg_l _ _ _ cube_pos). unfold worth in *. lra.
  - intro Below. unfold rules_for in Rules.
    destruct (nth_error later skip) as [limit|] eqn:E; [|apply nth_error_None in E; lia].
    specialize (Rules _ (or_intror (or_introl eq_refl))). to_reals Rules.
    rewrite (Later _ _ E) in Rules. apply (Rmult_le_reg_l _ _ _ cube_pos). simpl in Rules. lra.
  - intros i Between. eassert (Rule : IZR (fst _) * (U * x) <= IZR (snd _)).
    { apply Rules. right. apply in_app_iff. right. apply in_map, (in_map Z.of_nat _ i), in_seq. lia.
      }
    cbv beta in Rule. destruct (late _); to_reals Rule;
      [right; apply (Rmult_le_reg_l _ _ _ cube_pos)|left; apply (Rmult_le_reg_l _ _ _ square_pos)];
        lra.
Qed.

Lemma move_sound z u x counts :
  move one sZ stride grain w p g top (skipn k ds) (skipn k cs) later z counts = Some u ->
  0 <= x -> IZR z <= U * x <= IZR u -> has_step s r m d c j e k x.
Proof.
  induction counts as [|n more IH]; [easy|]. cbn [move].
  destruct (move_with _ _ _ _ _ _ _ _ _ _ _ z n) eqn:Move; auto. intros [= ->] Hx Between.
  unfold move_with in Move. cbv zeta in Move. destruct (usable _ _ _ _) as [|skip]; [easy|].
  destruct (_ || _); [|easy]. destruct (_ && _) eqn:Tests in Move; [|easy].
  rewrite !andb_true_iff, Nat.ltb_lt, Nat.leb_le in Tests. destruct Tests as [[[] Low] High].
  eapply (rules_give_step n skip); auto. intro rule. eapply obeys_between; [exact Low|exact High|].
  apply (f_equal (fun o => match o with Some v => v | None => u end)) in Move. now rewrite Move.
Qed.

Lemma sweep_sound x left : forall z,
  let u := sweep one sZ stride grain copies w p g top (skipn k ds) (skipn k cs) later left z in
  0 <= x -> IZR z < IZR u -> IZR z <= U * x <= IZR u -> has_step s r m d c j e k x.
Proof.
  induction left as [|left IH]; intro z; cbn [sweep]; [intros; lra|].
  destruct (top <=? _)%Z; [intros; lra|].
  destruct (move _ _ _ _ _ _ _ _ _ _ _ z _) as [u|] eqn:Move; [|intros; lra].
  intros Hx ? ?. destruct (le_spec (U * x) (IZR u)); [eapply move_sound|apply (IH u)]; eauto; lra.
Qed.
End Level.

Lemma find_limits_sound count : forall k l, (k + count = S m)%nat ->
  find_limits one sZ rZ stride grain copies moves ds cs w p count k = Some l ->
  length l = count /\ forall e, lists e k l -> forall i, (k <= i <= m)%nat ->
    1 <= e i <= s - c j * d j /\ ((i < m)%nat -> e i <= e (S i)) /\
    forall z, 1 / 2 <= z <= e i -> has_step s r m d c j e i z.
Proof.
  induction count as [|count IH]; intros k l Count; cbn [find_limits].
  { intros [= <-]. split; auto. intros. lia. }
  destruct (find_limits _ _ _ _ _ _ _ _ _ _ _ count _) as [later|] eqn:Found; [|easy].
  apply IH in Found as [Length Found]; [|lia]. cbv zeta. set (top := Z.min (sZ * one - w) _).
  set (u := sweep _ _ _ _ _ _ _ _ _ _ _ _ _ _).
  destruct (Zleb_spec (one * one) (Z.min (u * one) top)) as [One|]; [|easy].
  intros [= <-]. split; [simpl; lia|]. intros e Lists i Between.
  assert (Later : lists e (S k) later).
  { intros a x E. now rewrite (Lists (S a) x E), Nat.add_succ_r. }
  destruct (Nat.eq_dec i k) as [->|]; [|apply Found; auto; lia].
  pose proof (Lists O _ eq_refl) as E. rewrite Nat.add_0_r in E.
  assert (Below : forall y, (Z.min (u * one) top <= y)%Z -> U * U * e k <= IZR y)
    by (rewrite <- E; auto using IZR_le).
  rewrite E in One. to_reals One. split; [|split].
  - pose proof (Below (sZ * one - w)%Z ltac:(lia)) as Spare. to_reals Spare.
    split; apply (Rmult_le_reg_l _ _ _ square_pos); lra.
  - intro. destruct later as [|y later]; [simpl in Length; lia|].
    apply (Rmult_le_reg_l _ _ _ square_pos). rewrite <- (Nat.add_0_r (S k)), <- (Later O y eq_refl).
    apply Below. unfold top. simpl hd. lia.
  - intros z Hz. pose proof (Below (u * one)%Z ltac:(lia)) as Reach. to_reals Reach.
    assert (U * e k <= IZR u) by (apply (Rmult_le_reg_l _ _ _ one_pos); lra).
    pose proof (IZR_le _ _ (Z.mul_div_le one 2 eq_refl)) as Half. to_reals Half.
    assert (1 <= e k) by (apply (Rmult_le_reg_l _ _ _ square_pos); lra).
    apply (sweep_sound k top later e ltac:(lia) Later z moves (one / 2)%Z); fold u; nra.
Qed.
End Soundness.

(** A sweep takes at most 10,000 moves for each unit of the speed, so this serves up to speed 10. *)
Definition most_moves : Z := 100000.

Definition check_table (speed ratio : Q) (copies : nat) (levels bounds : list Q) : bool :=
  let one := denominator (speed :: ratio :: (1 # 1000000) :: levels ++ bounds) in
  let ds := 0%Z :: map (scale one) levels in let cs := 0%Z :: map (scale one) bounds in
  let m := length levels in let moves := Z.to_nat most_moves in
  if Qle_bool 1 speed && Qlt_bool 1 ratio && (length bounds =? m)%nat && (nth m ds 0 =? one)%Z &&
     forallb (fun j => (nth j ds 0 <? nth (S j) ds 0) && (0 <? nth (S j) cs 0))%Z (seq 0 m)
  then forallb (fun j =>
    if find_limits one (scale one speed) (scale one ratio - one) (one / 10000)
      (one / 1000000) copies moves
         ds cs (nth j cs 0 * nth j ds 0)%Z (nth (pred j) ds 0 * one)%Z (S m - j) j
    then true else false) (seq 1 m)
  else false.

Lemma check_table_table speed ratio copies levels bounds :
  check_table speed ratio copies levels bounds = true ->
  1 <= Q2R speed /\ exists m d c, table (Q2R speed) (Q2R ratio - 1) m d c.
Proof.
  unfold check_table. generalize (Z.to_nat most_moves). intro moves. set (numbers := speed :: _).
  pose proof (denominator_pos numbers) as One. pose proof (scale_exact numbers) as Exact.
  set (one := denominator numbers) in *. set (ds := 0%Z :: _). set (cs := 0%Z :: map _ bounds).
  set (m := length levels). cbv zeta. destruct (_ && _) eqn:Shape; [|easy].
  rewrite !andb_true_iff, !forallb_forall, Qle_bool_iff, Z.eqb_eq in *.
  destruct Shape as [[[[Speed%Qle_Rle Ratio%Qlt_bool_true] _] Last] Rises]. rewrite Q2R_1 in *.
  intro Found. split; auto.
  set (d i := IZR (nth i ds 0%Z) / IZR one). set (c i := IZR (nth i cs 0%Z) / IZR one).
  exists m, d, c.
  assert (D : forall i, IZR (nth i ds 0%Z) = IZR one * d i) by (symmetry; now apply div_cancel).
  assert (C : forall i, IZR (nth i cs 0%Z) = IZR one * c i) by (symmetry; now apply div_cancel).
  assert (Steps : forall j, (j < m)%nat -> d j < d (S j) /\ 0 < c (S j)).
  { intros j ?. pose proof (Rises j ltac:(apply in_seq; lia))
      as [Up%Z.ltb_lt%IZR_lt Pos%Z.ltb_lt%IZR_lt]%andb_true_iff.
    rewrite !D in Up. rewrite C in Pos. nra. }
  assert (First : d O = 0) by (unfold d; simpl; lra).
  split; auto; [lra|unfold d; rewrite Last; field; lra|apply Steps|intros [|j] ?; [|apply Steps];
    lia|].
  intros j Hj. specialize (Found j ltac:(apply in_seq; lia)).
  destruct (find_limits _ _ _ _ _ _ _ _ _ _ _ _ _) as [l|] eqn:E; [|easy].
  apply find_limits_sound with (m := m) (s := Q2R speed) (r := Q2R ratio - 1) (d := d) (c := c)
    in E as [_ Limits]; auto; try lra; try lia.
  - exists (fun i => IZR (nth (i - j) l 0%Z) / (IZR one * IZR one)). refine (Limits _ _).
    intros i x Nth. replace (j + i - j)%nat with i by lia. rewrite (nth_error_nth _ _ _ Nth). field.
    lra.
  - apply Exact. now left.
  - rewrite minus_IZR, Exact by (right; now left). ring.
  - intro i. destruct (le_lt_dec i m).
    + rewrite <- First. apply rising; [|lia]. intros. apply Rlt_le, Steps. lia.
    + unfold d. rewrite nth_overflow; [lra|]. unfold ds. simpl. rewrite map_length. fold m. lia.
Qed.

Theorem check_table_sound speed ratio copies levels bounds :
  check_table speed ratio copies levels bounds = true ->
  forall sizes e, (forall x, In x sizes -> 0 < x) -> 0 < e ->
  exists alg, online sizes (Q2R speed) alg /\ competitive sizes (Q2R ratio + e) alg.
Proof.
  intros (Speed & m & d & c & Table)%check_table_table sizes e Pos He.
  replace (Q2R ratio) with (1 + (Q2R ratio - 1)) by ring. eapply table_bound; eauto.
Qed.

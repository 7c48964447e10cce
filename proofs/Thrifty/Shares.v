(** Shares and prices for Thrifty's bound, and why they pay for one phase.

    [top] is the largest size with which Thrifty will still open a phase.  A size
    has the share 1 from top up, gamma from top/s up, and 0 below. *)
From Jamming Require Export Thrifty Sums.

Section Shares.
Variable s : R.
Hypothesis Hs : 1 <= s.
Let n := least_factor s.

(** r = R - 1. *)
Definition surplus : R := (n + 1) / (n * s).
Definition gamma : R := surplus * s / 2.

Definition share (top y : R) : R := if top <=? y then 1 else if top <=? s * y then gamma else 0.
Definition price (top y : R) : R := share top y * y.

Lemma factor_range : 1 <= n /\ s * s - 1 <= n /\ (2 <= s \/ n <= 3).
Proof.
  unfold n, least_factor. split; [apply Rmax_l|]. split; [apply Rmax_r|].
  destruct (le_spec 2 s); auto. right. apply Rmax_lub; nra.
Qed.

Lemma gamma_factor : 2 * gamma * n = n + 1.
Proof. pose proof factor_range. unfold gamma, surplus. field. lra. Qed.

Lemma gamma_range : 1 / 2 < gamma <= 1.
Proof. pose proof factor_range as [? _]. pose proof gamma_factor. nra. Qed.

Lemma surplus_pos : 0 < surplus.
Proof. pose proof gamma_range. unfold gamma in *. nra. Qed.

Lemma share_range top y : 0 <= share top y <= 1.
Proof. pose proof gamma_range. unfold share. compare_all; lra. Qed.

Lemma share_rises top top' y y' : top' <= top -> y <= y' -> share top y <= share top' y'.
Proof. pose proof gamma_range. intros. unfold share. compare_all; nra. Qed.

Lemma price_range top y : 0 < y -> 0 <= price top y <= y.
Proof. pose proof (share_range top y). unfold price. nra. Qed.

Lemma price_from_top top y : top <= y -> price top y = y.
Proof. unfold price, share. compare_all; lra. Qed.

(** At any prices, a phase of length [T] costs at most one packet. *)
Lemma phase_is_cheap T W L : 0 <= W -> 0 <= L -> s * T <= W + L -> T <= surplus * W + L.
Proof.
  intros. pose proof gamma_range. unfold gamma in *.
  assert (W <= surplus * s * W) by nra. apply (Rmult_le_reg_l s); nra.
Qed.

(** A phase opens with the size [z] and completes the sizes [got] in the time [T].
    A later jammed packet [q] is no larger than [z], or is small beside the work. *)
Definition thrifty_phase (z : R) (got : list R) (T : R) : Prop :=
  got = [] /\ s * T < z \/
  In z got /\ exists q, s * T <= total got + q /\ (q <= z \/ n * q <= total got).

Lemma long_phase T W q : s * T <= W + q -> n * q <= W -> T <= surplus * W.
Proof.
  intros. pose proof factor_range as [? _]. pose proof gamma_factor as E.
  apply (Rmult_le_reg_l (n * s)); [nra|].
  replace (n * s * (surplus * W)) with (2 * gamma * n * W) by (unfold gamma; lra). rewrite E. nra.
Qed.

Lemma short_phase top z T W : 0 <= T -> 0 < z <= W -> W < n * z -> s * T <= W + z ->
  share top T * T <= price top z + surplus * W.
Proof.
  intros HT Hz Short Room. pose proof gamma_range. pose proof gamma_factor.
  pose proof factor_range as (? & _ & Small). pose proof (share_range top T).
  assert (Work : s * (surplus * W) = 2 * gamma * W) by (unfold gamma; lra).
  destruct (le_spec top (s * z)) as [Priced|Free].
  - assert (gamma * z <= price top z) by (unfold price, share; compare_all; nra).
    assert (2 <= gamma * (s + 2)).
    { destruct Small; [nra|]. assert (2 / 3 <= gamma) by nra. nra. }
    enough (T <= gamma * z + surplus * W) by nra. apply (Rmult_le_reg_l s); nra.
  - assert (n = s * s - 1) by (revert Short; unfold n, least_factor; apply Rmax_case; lra).
    assert (T < s * z) by (apply (Rmult_lt_reg_l s); nra).
    assert (share top T <= gamma) by (unfold share; compare_all; lra).
    pose proof (price_range top z).
    enough (gamma * T <= surplus * W) by nra. apply (Rmult_le_reg_l s); nra.
Qed.

(** The adversary's packets in such a phase have a price of at most [share top T * T]. *)
Lemma phase_pays top z got T : 0 <= T -> z <= top -> all_positive got -> thrifty_phase z got T ->
  share top T * T <= sum (price top) got + surplus * total got.
Proof.
  intros HT Top Pos [[-> Jammed]|(Hz & q & Room & Next)].
  { unfold share. compare_all; nra. }
  assert (Prices : forall y, In y got -> 0 <= price top y) by (intros; apply price_range; auto).
  pose proof (sum_member _ _ z Hz Prices). pose proof (Prices z Hz). pose proof (Pos z Hz).
  pose proof (sum_member (fun y => y) _ z Hz ltac:(auto using Rlt_le)) as Opened. simpl in Opened.
  destruct (le_spec (n * q) (total got)) as [Long|Short].
  - pose proof (long_phase _ _ _ Room Long). pose proof (share_range top T). nra.
  - assert (q <= z) by lra. pose proof factor_range as [? _].
    pose proof (short_phase top z T (total got) HT ltac:(lra) ltac:(nra)). lra.
Qed.
End Shares.

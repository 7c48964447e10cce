(** Two bounds for every algorithm in closed form, from certificates with two and three sizes.

    The algorithm completes only packets of size 1, whose price is rho.  Every
    other size has its full price. *)
From Jamming Require Export PriceBound.

Definition cheap_ones (rho x : R) : R := if Req_EM_T x 1 then rho else x.

Definition singles (sizes : list R) : list (list R) := map (fun x => [x]) sizes.

(** The adversary gains [excess] for each 1 that the algorithm completes. *)
Lemma bound_by_ones sizes s excess : 0 < s -> 0 < excess -> all_positive sizes ->
  (forall rho plan, 0 < rho -> (1 - rho) * excess = rho -> incl plan sizes ->
     exists x, In x sizes /\ gain (cheap_ones rho) (s * x) plan <= cheap_ones rho x - rho * x) ->
  forall alg ratio, online sizes s alg -> 0 <= ratio < 1 + excess -> beaten sizes ratio alg.
Proof.
  intros Hs Excess Pos Answered alg ratio Online Ratio.
  pose proof (div_cancel excess (1 + excess) ltac:(lra)). set (rho := excess / (1 + excess)) in *.
  assert (0 < rho < 1) by nra.
  apply (price_bound sizes (cheap_ones rho) s rho (singles sizes)); auto; [|lra|nra]. split; auto.
  - intros x ?%Pos. unfold cheap_ones. compare_all; lra.
  - intros ? (x & <- & ?)%in_map_iff. split; [easy|]. now intros ? [<-|[]].
  - intros plan (x & ? & ?)%(Answered rho); try lra. exists [x].
    split; [now apply (in_map (fun x => [x]))|]. unfold value. simpl. rewrite !Rplus_0_r. lra.
Qed.

Lemma between low low' high : low < high -> low' < high -> exists x, low < x < high /\ low' < x.
Proof.
  destruct (le_spec low low'); [exists ((low' + high) / 2)|exists ((low + high) / 2)]; lra.
Qed.

(** The adversary sends the size [x] against the plan at hand. *)
Ltac answer x :=
  exists x; split; [simpl; auto|]; simpl; unfold cheap_ones; compare_all; (lra || nra).

(** Sizes 1 and b, just below 2/s. *)
Theorem two_size_bound s ratio : 1 <= s -> s * s < 2 -> 0 <= ratio < 1 + 2 / s ->
  exists sizes, all_positive sizes /\ forall alg, online sizes s alg -> beaten sizes ratio alg.
Proof.
  intros Hs Slow Ratio. pose proof (div_cancel 2 s ltac:(lra)).
  destruct (between s (ratio - 1) (2 / s)) as (b & ? & ?); [nra|lra|]. assert (s * b < 2) by nra.
  assert (Pos : all_positive [1; b]) by (intros x [|[|[]]]; lra).
  exists [1; b]. split; auto. intros alg Online. apply (bound_by_ones _ s b); auto; try lra.
  intros rho [|x plan] ? ? Plan; [answer 1|].
  apply incl_cons_inv in Plan as [[<-|[<-|[]]] Plan]; [|answer 1].
  destruct plan as [|y plan]; [answer b|]. destruct (Plan y (in_eq _ _)) as [<-|[<-|[]]]; answer b.
Qed.

(** Sizes 1, a and b, with s < a < 1/(s - 1) and b just below 3/s. *)
Theorem three_size_bound s ratio : 1 <= s -> 2 <= s * s < s + 1 -> 0 <= ratio < 1 + 3 / (2 * s) ->
  exists sizes, all_positive sizes /\ forall alg, online sizes s alg -> beaten sizes ratio alg.
Proof.
  intros Hs Slow Ratio. pose proof (div_cancel 3 (2 * s) ltac:(lra)).
  assert (exists a, s < a <= 2 /\ s * a < 1 + a) as (a & ? & ?).
  { assert (s < 2) by nra. exists (1 + 2 * s - s * s). nra. }
  destruct (between a (2 * (ratio - 1)) (2 * (3 / (2 * s)))) as (b & ? & ?); [nra|lra|].
  assert (s * b < 3) by nra. assert (b <= 2 * a) by nra.
  assert (Pos : all_positive [1; a; b]) by (intros x [|[|[|[]]]]; lra).
  exists [1; a; b]. split; auto. intros alg Online.
  apply (bound_by_ones _ s (b / 2)); auto; try lra.
  intros rho plan ? ? Plan. assert (rho < 1) by nra. assert (rho <= a - rho * a) by nra.
  assert (Kinds : Forall (fun x => x = 1 \/ a <= x) plan).
  { apply Forall_forall. intros x [|[|[|[]]]]%Plan; lra. }
  destruct Kinds as [|x ? [->|] Kinds]; [answer 1| |answer 1].
  destruct Kinds as [|y ? [->|] Kinds]; [answer a| |answer a].
  destruct Kinds; answer b.
Qed.

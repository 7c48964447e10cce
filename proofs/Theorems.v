(** The project's theorems, each followed by the axioms that it uses.

    Model.v and PrudentGreedy.v define all the words of parts 1 to 3.  The later
    parts name their further definitions.  docs/results/README.md is the guide. *)
From Jamming Require Import Necessity RestockCheck BidsCheck Clocked UpperBound LowerBound
  SlowSpeeds ThriftyBound LadderCheck DebtCheck TableCheck RandomCheck Yao.
From Jamming Require Import Prices Covering Table RandomLoad Model PrudentGreedy.

(** * 1. Bounds for every algorithm *)

(** Below speed 4 there are sizes on which every algorithm's ratio is bounded away from 1. *)
Theorem speed_four_is_necessary : forall s, 0 < s < 4 ->
  exists sizes, (forall x, In x sizes -> 0 < x) /\
  exists ratio, 1 < ratio /\
  forall alg r, online sizes s alg -> 0 <= r <= ratio -> ~ competitive sizes r alg.
Proof.
  intros s (sizes & ? & ratio & ? & Beaten)%ratio_above_one.
  exists sizes. split; auto. exists ratio. auto using beaten_not_competitive.
Qed.
Print Assumptions speed_four_is_necessary.

(** Below the square root of 2 no algorithm beats 1 + 2/s, and from there to the
    golden ratio none beats 1 + 3/(2s). *)
Theorem slow_speeds : forall s ratio, 1 <= s -> 0 <= ratio ->
  s * s < 2 /\ ratio < 1 + 2 / s \/ 2 <= s * s < s + 1 /\ ratio < 1 + 3 / (2 * s) ->
  exists sizes, (forall x, In x sizes -> 0 < x) /\
  forall alg, online sizes s alg -> beaten sizes ratio alg.
Proof. intros s ratio ? ? [[]|[]]; [now apply two_size_bound|now apply three_size_bound]. Qed.
Print Assumptions slow_speeds.

(** * 2. PG's ratio *)

(** PG, however it breaks ties, has this ratio on all sizes. *)
Definition pg_competitive (s ratio : R) : Prop :=
  forall sizes, (forall x, In x sizes -> 0 < x) ->
  exists A, forall I pg opt, instance_on sizes I -> PG s I pg -> feasible 1 I opt ->
    completed opt <= ratio * completed pg + A.

(** On some sizes PG, however it breaks ties, misses this ratio by more than any constant. *)
Definition pg_beaten (s ratio : R) : Prop :=
  exists sizes, (forall x, In x sizes -> 0 < x) /\
  forall A, exists I opt, instance_on sizes I /\ feasible 1 I opt /\
    forall pg, PG s I pg -> ratio * completed pg + A < completed opt.

Theorem pg_exact_ratio : forall s, 1 <= s < 4 ->
  pg_competitive s (pg_ratio s) /\ forall ratio, 0 <= ratio < pg_ratio s -> pg_beaten s ratio.
Proof. intros s Hs. split; intro; [now apply pg_upper_bound|now apply pg_lower_bound]. Qed.
Print Assumptions pg_exact_ratio.

(** The paper proves more: ratio 1 itself.  That theorem is not proved here. *)
Theorem pg_near_one_from_speed_four : forall s e, 4 <= s -> 0 < e -> pg_competitive s (1 + e).
Proof. intros s e Hs He sizes. now apply pg_from_speed_four. Qed.
Print Assumptions pg_near_one_from_speed_four.

(** * 3. The statements are not empty *)

(** PG has a schedule on every instance.  All its schedules are feasible and have the same total. *)
Theorem pg_is_well_defined : forall sizes s I,
  0 < s -> (forall x, In x sizes -> 0 < x) -> instance_on sizes I ->
  exists S, PG s I S /\ forall S', PG s I S' -> feasible s I S' /\ completed S' = completed S.
Proof.
  intros sizes s I Hs Pos Valid. destruct (pg_exists sizes s I) as [S HS]; auto.
  exists S. eauto 6 using pg_feasible, pg_same_total.
Qed.
Print Assumptions pg_is_well_defined.

(** * 4. Real algorithms are online; [clocked] is in Online/Clocked.v *)

Theorem clocked_rules_are_online : forall sizes s tick rule,
  0 < s -> 0 < tick -> (forall x, In x sizes -> 0 < x) -> online sizes s (clocked s tick rule).
Proof. exact clocked_online. Qed.
Print Assumptions clocked_rules_are_online.

(** * 5. The price bound; [certificate] is in Restocking/Prices.v *)

Theorem prices_bound_every_algorithm : forall sizes price s rho loads alg ratio,
  certificate sizes price s rho loads -> online sizes s alg ->
  0 <= ratio -> ratio * (1 - rho) < 1 -> beaten sizes ratio alg.
Proof. eauto using price_bound. Qed.
Print Assumptions prices_bound_every_algorithm.

(** * 6. Thrifty; see Thrifty/Thrifty.v and Policies/Policy.v *)

Theorem thrifty_upper_bound : forall s c sizes,
  1 <= s -> least_factor s <= c -> (forall x, In x sizes -> 0 < x) ->
  exists A, forall I S opt,
    instance_on sizes I -> schedules (thrifty c) s I S -> feasible 1 I opt ->
    completed opt <= thrifty_ratio s * completed S + A.
Proof. exact thrifty_bound. Qed.
Print Assumptions thrifty_upper_bound.

Theorem thrifty_is_well_defined : forall sizes s c I,
  0 < s -> 0 < c -> (forall x, In x sizes -> 0 < x) -> instance_on sizes I ->
  (exists S, schedules (thrifty c) s I S) /\
  forall S, schedules (thrifty c) s I S -> feasible s I S.
Proof. intros sizes s c I Hs ?%thrifty_decides. eauto using schedule_exists, schedule_feasible. Qed.
Print Assumptions thrifty_is_well_defined.

(** * 7. Ladders; see Ladders/Ladder.v *)

Theorem ladder_theorem : forall s rungs alg, 0 < s -> ladder s rungs ->
  online (concat rungs) s alg -> beaten_from_the_start (concat rungs) alg.
Proof. exact ladder_bound. Qed.
Print Assumptions ladder_theorem.

(** * 8. Debt; see Debt/Covering.v and Debt/Table.v

    The algorithm is chosen after the sizes and [e], so it may know both. *)

Theorem covering_plans_bound_the_best_algorithm :
  forall (row : Type) sizes (rows : list row) price follower s ratio,
  (forall x, In x sizes -> 0 < x) -> 1 <= s -> 1 <= ratio ->
  price_family sizes rows price follower -> plans_cover sizes rows price follower s ratio ->
  forall e, 0 < e -> exists alg, online sizes s alg /\ competitive sizes (ratio + e) alg.
Proof. exact @debt_bound. Qed.
Print Assumptions covering_plans_bound_the_best_algorithm.

Theorem tables_bound_the_best_algorithm : forall s r m d c, 1 <= s -> table s r m d c ->
  forall sizes e, (forall x, In x sizes -> 0 < x) -> 0 < e ->
  exists alg, online sizes s alg /\ competitive sizes (1 + r + e) alg.
Proof. eauto using table_bound. Qed.
Print Assumptions tables_bound_the_best_algorithm.

(** * 9. Randomised algorithms; see Random/RandomLoad.v *)

Theorem random_loads_bound_every_algorithm : forall sizes price s rho loads ratio,
  random_certificate sizes price s rho loads ->
  0 <= ratio -> ratio * (1 - rho) < 1 -> beaten_at_random sizes s ratio.
Proof. eauto using random_bound. Qed.
Print Assumptions random_loads_bound_every_algorithm.

(** The instance is chosen before any coin is tossed: the adversary is oblivious. *)
Theorem yao_principle :
  forall (coins : Type) integrable E sizes s ratio (alg : coins -> instance -> schedule),
  beaten_at_random sizes s ratio -> expectation integrable E ->
    (forall c, online sizes s (alg c)) ->
  (forall I, instance_on sizes I -> integrable (fun c => completed (alg c I))) ->
  forall A, exists I opt, instance_on sizes I /\ feasible 1 I opt /\
    ratio * E (fun c => completed (alg c I)) + A < completed opt.
Proof. exact @yao. Qed.
Print Assumptions yao_principle.

(** * 10. What an exported certificate uses

    Its own theorem does not mention the check, so the check need not be read. *)

Theorem restock_check_is_sound : forall depth speed ratio longest entries,
  check_restock depth speed ratio longest entries = true ->
  let sizes := map Q2R (map fst entries) in
  forall alg r, online sizes (Q2R speed) alg -> 0 <= r < Q2R ratio -> beaten sizes r alg.
Proof. exact check_restock_sound. Qed.
Print Assumptions restock_check_is_sound.

Theorem bids_check_is_sound : forall speed sizes, check_bids speed sizes = true ->
  exists ratio, 1 < ratio /\ forall alg r,
    online (map Q2R sizes) (Q2R speed) alg -> 0 <= r <= ratio -> beaten (map Q2R sizes) r alg.
Proof. exact check_bids_sound. Qed.
Print Assumptions bids_check_is_sound.

Theorem ladder_check_is_sound : forall speed rungs, check_ladder speed rungs = true ->
  let sizes := map Q2R (concat rungs) in
  forall alg, online sizes (Q2R speed) alg -> beaten_from_the_start sizes alg.
Proof. exact check_ladder_sound. Qed.
Print Assumptions ladder_check_is_sound.

Theorem debt_check_is_sound : forall depth speed ratio sizes prices cases,
  check_debt depth speed ratio sizes prices cases = true -> forall e, 0 < e -> exists alg,
  online (map Q2R sizes) (Q2R speed) alg /\ competitive (map Q2R sizes) (Q2R ratio + e) alg.
Proof. exact check_debt_sound. Qed.
Print Assumptions debt_check_is_sound.

Theorem table_check_is_sound : forall speed ratio copies levels bounds,
  check_table speed ratio copies levels bounds = true ->
  forall sizes e, (forall x, In x sizes -> 0 < x) -> 0 < e ->
  exists alg, online sizes (Q2R speed) alg /\ competitive sizes (Q2R ratio + e) alg.
Proof. exact check_table_sound. Qed.
Print Assumptions table_check_is_sound.

Theorem random_check_is_sound : forall depth speed ratio entries blocks,
  check_random depth speed ratio entries blocks = true -> forall r, 0 <= r < Q2R ratio ->
  beaten_at_random (map Q2R (map fst entries)) (Q2R speed) r.
Proof. exact check_random_sound. Qed.
Print Assumptions random_check_is_sound.

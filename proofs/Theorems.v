(** The project's theorems, each followed by the axioms that it uses.

    Model.v and PrudentGreedy.v define all the words of parts 1 to 3.  The later
    parts name their further definitions.  docs/results/README.md is the guide. *)
From Jamming Require Import Necessity RestockCheck BidsCheck Clocked UpperBound LowerBound
  SlowSpeeds ThriftyBound LadderCheck.
From Jamming Require Import Model PrudentGreedy.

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

(** * 8. What an exported certificate uses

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

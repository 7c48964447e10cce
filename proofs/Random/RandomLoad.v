(** Random instances, and certificates against randomised algorithms.  Definitions only.
    [gain] and [value] are in Restocking/Prices.v. *)
From Jamming Require Export Prices.

(** A lottery lists finitely many outcomes, each with its probability. *)
Definition lottery {X} (outcomes : list (R * X)) : Prop :=
  (forall o, In o outcomes -> 0 <= fst o) /\ sum fst outcomes = 1.

Definition mean {X} (outcomes : list (R * X)) (f : X -> R) : R :=
  sum (fun o => fst o * f (snd o)) outcomes.

(** For every constant there is one random instance, with a schedule at speed 1 for each
    outcome, on which every deterministic algorithm misses the ratio in the mean. *)
Definition beaten_at_random (sizes : list R) (s ratio : R) : Prop :=
  forall A, exists outcomes : list (R * (instance * schedule)), lottery outcomes /\
    (forall chance I opt, In (chance, (I, opt)) outcomes ->
      instance_on sizes I /\ feasible 1 I opt) /\
    forall alg, online sizes s alg ->
      ratio * mean outcomes (fun o => completed (alg (fst o))) + A <
      mean outcomes (fun o => completed (snd o)).

(** A randomised algorithm is a deterministic one for each fall of its coins.  Of the
    expectation [E] over the coins only this is asked, which every probability space gives
    for its integrable functions. *)
Definition expectation {coins} (integrable : (coins -> R) -> Prop) (E : (coins -> R) -> R) : Prop :=
  (forall a, integrable (fun _ => a) /\ E (fun _ => a) = a) /\
  (forall a f g, integrable f -> integrable g ->
     integrable (fun c => a * f c + g c) /\ E (fun c => a * f c + g c) = a * E f + E g) /\
  (forall f g, integrable f -> integrable g -> (forall c, f c <= g c) -> E f <= E g).

(** In the mean, no plan gains more while a random load is sent than that load's value. *)
Definition random_certificate (sizes : list R) (price : R -> R) (s rho : R)
    (loads : list (R * list R)) : Prop :=
  0 < s /\ (forall x, In x sizes -> 0 < x /\ 0 <= price x <= x) /\
  lottery loads /\ (forall o, In o loads -> snd o <> [] /\ incl (snd o) sizes) /\
  forall plan, incl plan sizes ->
    mean loads (fun load => gain price (s * total load) plan) <= mean loads (value price rho).

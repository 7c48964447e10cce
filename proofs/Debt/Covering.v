(** Families of prices and covering plans: the hypothesis of Debt's theorem.
    Definitions only.  [gain] is in Restocking/Prices.v. *)
From Jamming Require Export Prices.

Section Covering.
Context {row : Type}.
Variables (sizes : list R) (rows : list row) (price : row -> R -> R).
(** A set of sizes is given by its test.  [follower full V] is V's follower for that set. *)
Variable follower : (R -> bool) -> row -> row.

Record price_family : Prop := {
  prices_in_range : forall V y, In V rows -> In y sizes -> 0 <= price V y <= y;
  top_row : exists V, In V rows /\ forall y, In y sizes -> price V y = y;
  follower_listed : forall full V, In V rows -> In (follower full V) rows;
  follower_below : forall full V y, In V rows -> In y sizes ->
    price (follower full V) y <= price V y;
  follower_on_full : forall full V y, In V rows -> In y (filter full sizes) ->
    price (follower full V) y = price V y;
  follower_of_nothing : forall full V y, In V rows -> In y sizes -> filter full sizes = [] ->
    price (follower full V) y = 0 }.

Variables (s ratio : R).

(** What the packets that a plan completes by time [T] are worth to a row. *)
Definition worth (V : row) (plan : list R) (T : R) : R :=
  gain (fun z => price V z + (ratio - 1) * z) (s * T) plan.

(** Whatever load within time [T] each row gets, the followers' weighted loss is not positive. *)
Definition covers (full : R -> bool) (weight : row -> R) (plan : list R) (T : R) : Prop :=
  forall load :
    row -> list R, (forall V, In V rows -> incl (load V) sizes /\ total (load V) <= T) ->
  sum (fun V => let U := follower full V in weight V * (sum (price U) (load V) - worth U plan T))
      rows <= 0.

(** For each nonempty set and all positive weights, plans of any length cover until they end. *)
Definition plans_cover : Prop :=
  forall full weight work, filter full sizes <> [] -> (forall V, In V rows -> 0 < weight V) ->
  exists plan, incl plan (filter full sizes) /\ work <= total plan /\
    forall T, 0 <= s * T < total plan -> covers full weight plan T.
End Covering.

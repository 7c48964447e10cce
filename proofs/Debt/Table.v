(** A table that bounds Debt's ratio on all sizes.  Definitions only. *)
From Jamming Require Export Model.

Section Table.
(** The speed, the ratio less 1, and [m] levels [d j] with their bounds [c j], counted from 1. *)
Variables (s r : R) (m : nat) (d c : nat -> R).

(** From level [j], with limits [e], some number [n] of bundles of size [z] and level [k]
    meet their deadlines, and lead to a level from [k] to [h]. *)
Definition has_step (j : nat) (e : nat -> R) (k : nat) (z : R) : Prop :=
  let w := c j * d j in let p := d (pred j) in let g := d (pred k) + r in
  exists n h, (1 <= n)%nat /\ (k <= h <= m)%nat /\
    (forall i, (k <= i <= h)%nat -> w + INR n * z <= c i * (p + INR n * z * g)) /\
    ((h < m)%nat -> p + INR n * z * g <= d h * e (S h)) /\
    (forall i, (2 <= i <= n)%nat ->
       w + INR i * z <= s \/ d h * (w + INR i * z) <= s * (p + (INR i - 1) * z * g)).

Definition limits (j : nat) (e : nat -> R) : Prop := forall k, (j <= k <= m)%nat ->
  1 <= e k <= s - c j * d j /\ ((k < m)%nat -> e k <= e (S k)) /\
  forall z, 1 / 2 <= z <= e k -> has_step j e k z.

Record table : Prop := {
  excess_pos : 0 < r;
  first_level : d O = 0;
  last_level : d m = 1;
  levels_rise : forall j, (j < m)%nat -> d j < d (S j);
  bounds_pos : forall j, (1 <= j <= m)%nat -> 0 < c j;
  limits_exist : forall j, (1 <= j <= m)%nat -> exists e, limits j e }.
End Table.

(** Ladders, as docs/results/ladders.md defines them.  Definitions only. *)
From Jamming Require Export Model.

(** The step inequalities of a rung: S + x(j-1) + y > s x(j).  [below] is S, the
    sum of the last sizes of the lower rungs, and [y] opens the next rung. *)
Fixpoint steps (s below previous y : R) (rung : list R) : Prop :=
  match rung with
  | [] => True
  | x :: rest => s * x < below + previous + y /\ steps s below x y rest
  end.

(** The last rung is a single size, which obeys the top inequality. *)
Fixpoint climbs (s below : R) (rungs : list (list R)) : Prop :=
  match rungs with
  | [] => False
  | rung :: higher => rung <> [] /\
      match higher with
      | [] => exists l, rung = [l] /\ s * l < below + l
      | next :: _ => steps s below 0 (hd 0 next) rung /\ climbs s (below + last rung 0) higher
      end
  end.

(** The ladder is valid at speed [s].  Its sizes are positive and increase. *)
Definition ladder (s : R) (rungs : list (list R)) : Prop :=
  ForallOrdPairs Rlt (0 :: concat rungs) /\ climbs s 0 rungs.

(** As [beaten] for ratio 1, with every packet released at time 0. *)
Definition beaten_from_the_start (sizes : list R) (alg : instance -> schedule) : Prop :=
  forall A, exists I opt, instance_on sizes I /\ (forall p, In p (packets I) -> release p = 0) /\
    feasible 1 I opt /\ completed (alg I) + A < completed opt.

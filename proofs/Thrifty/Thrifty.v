(** The policy Thrifty and its bound.  Definitions only. *)
From Jamming Require Export Policy.

(** The smaller pending packets total less than [c] times [p]. *)
Definition may_start (c : R) (P : list packet) (p : packet) : Prop :=
  sum size (filter (fun q => size q <? size p) P) < c * size p.

Definition smallest (P : list packet) (p : packet) : Prop :=
  In p P /\ forall q, In q P -> size p <= size q.

(** The phase work [rel] is 0 just after a fault or idling. *)
Inductive thrifty (c : R) (P : list packet) (rel : R) (p : packet) : R -> Prop :=
| First : rel = 0 -> largest (may_start c P) P p -> thrifty c P rel p (size p)
| Next : rel <> 0 -> smallest P p -> thrifty c P rel p (rel + size p).

(** n, the least [c] for which the bound is claimed. *)
Definition least_factor (s : R) : R := Rmax 1 (s * s - 1).

Definition thrifty_ratio (s : R) : R :=
  let n := least_factor s in 1 + (n + 1) / (n * s).

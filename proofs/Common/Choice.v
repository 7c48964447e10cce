(** Choosing a list of sizes with a given property.  There are only countably many
    such lists, so this needs no axiom of choice. *)
From Coq Require Import ConstructiveEpsilon ClassicalDedekindReals.
From Jamming Require Export Sums.

Lemma decide (P : Prop) : {P} + {~ P}.
Proof. destruct (sig_not_dec P); [left; destruct (classic P)|right]; tauto. Qed.

Definition test (P : Prop) : bool := if decide P then true else false.

Lemma test_true P : test P = true <-> P.
Proof. unfold test. now destruct (decide P). Qed.

Section Choice.
Variable sizes : list R.

(** All lists of [n] sizes. *)
Fixpoint words (n : nat) : list (list R) :=
  match n with O => [[]] | S k => flat_map (fun x => map (cons x) (words k)) sizes end.

Lemma in_words l : incl l sizes -> In l (words (length l)).
Proof.
  induction l as [|x l IH]; [now left|]. intros [Hx Hl]%incl_cons_inv.
  apply in_flat_map. exists x. auto using in_map.
Qed.

Lemma choice (P : list R -> Prop) : {l | (exists l', incl l' sizes /\ P l') -> incl l sizes /\ P l}.
Proof.
  set (good l := test (incl l sizes /\ P l)).
  destruct (decide (exists n, find good (words n) <> None)) as [Some|None].
  - apply constructive_indefinite_ground_description_nat in Some as [n Found];
      [|intro; apply decide].
    destruct (find good (words n)) as [l|] eqn:E; [|easy].
    exists l. intros _. apply find_some in E as [_ E]. now apply test_true.
  - exists []. intros (l & Hl & Pl). destruct None. exists (length l). intro E.
    apply find_none with (x := l) in E; [|now apply in_words].
    unfold good in E. now rewrite (proj2 (test_true _)) in E.
Qed.

Definition choose (P : list R -> Prop) : list R := proj1_sig (choice P).

Lemma choose_spec (P : list R -> Prop) :
  (exists l, incl l sizes /\ P l) -> incl (choose P) sizes /\ P (choose P).
Proof. exact (proj2_sig (choice P)). Qed.

(** Only finitely many loads fit in a given time, so one of them has the highest price. *)
Lemma best_load_exists (price : R -> R) T : all_positive sizes -> 0 <= T ->
  exists best, incl best sizes /\ total best <= T /\
  forall load, incl load sizes -> total load <= T -> sum price load <= sum price best.
Proof.
  intros Pos HT. destruct (positive_lower_bound (fun x => x) sizes Pos) as (least & Hl & Least).
  destruct (archimedes least T Hl) as [n Hn].
  assert (Listed : forall l, incl l sizes -> total l <= T -> In l (flat_map words (seq 0 n))).
  { intros l Sizes Fits. apply in_flat_map. exists (length l). split; [|now apply in_words].
    assert (times (length l) least <= total l).
    { clear Fits. induction l as [|x l IH]; simpl; [lra|].
      apply incl_cons_inv in Sizes as [?%Least ?%IH]. lra. }
    apply in_seq. destruct (le_lt_dec n (length l)) as [Long|]; [|lia].
    apply (times_mono least) in Long; lra. }
  destruct (maximum (sum price) (fun l => incl l sizes /\ total l <= T) (flat_map words (seq 0 n)))
    as (best & _ & [] & Best); [|eauto 8].
  exists []. auto using incl_nil_l.
Qed.
End Choice.

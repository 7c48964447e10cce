(** R(s) in closed form, and its values at some speeds.

    A test of the program, crates/coq/tests/pg_ratio.rs, reads the examples below
    and compares them with the program's R(s). *)
From Jamming Require Export Chain.

(** Below speed 1 + sqrt 3, one term is kept. *)
Lemma pg_ratio_slow s : 1 <= s -> s * s < 2 * s + 2 -> pg_ratio s = 1 + 2 / s.
Proof.
  intros Hs Slow. pose proof (div_cancel 1 s ltac:(lra)).
  rewrite (pg_ratio_formula s ltac:(nra) 1); [simpl; field; lra|].
  split; [intros [|t] ?; [|lia]|]; simpl; nra.
Qed.

(** From speed 1 + sqrt 3 to about 3.48, two terms are kept. *)
Lemma pg_ratio_middle s : 1 <= s -> 2 * s + 2 <= s * s ->
  s * s * s < 2 * s * s + 4 * s + 4 -> pg_ratio s = 1 + 4 / (s * s).
Proof.
  intros Hs Low High. pose proof (div_cancel 1 s ltac:(lra)).
  assert (s < 4) by (destruct (le_spec 4 s); [assert (4 * s <= s * s) by nra; nra|auto]).
  rewrite (pg_ratio_formula s ltac:(lra) 2); [simpl; field; lra|].
  split; [intros [|[|t]] ?; [| |lia]|]; simpl; nra.
Qed.

Lemma kept_up_to s t :
  1 <= s < 4 -> 1 / s <= term s t -> term s (S t) < 1 / s -> kept_terms s (S t).
Proof.
  intros Hs High Low. split; auto. intros i Hi. destruct (le_spec (1 / s) (term s i)) as [|H]; auto.
  apply (term_stays_low s Hs i t) in H; [lra|lia].
Qed.

Ltac last_term t :=
  rewrite pg_ratio_formula with (N := S t); [simpl; field|lra|apply kept_up_to; simpl; lra].

(** The speeds include both sides of the first three jumps. *)
Example at_1 : pg_ratio (1) = 3.
Proof. last_term 0%nat. Qed.
Example at_1_5 : pg_ratio (3/2) = 7/3.
Proof. last_term 0%nat. Qed.
Example at_2 : pg_ratio (2) = 2.
Proof. last_term 0%nat. Qed.
Example at_2_732 : pg_ratio (683/250) = 1183/683.
Proof. last_term 0%nat. Qed.
Example at_2_733 : pg_ratio (2733/1000) = 11469289/7469289.
Proof. last_term 1%nat. Qed.
Example at_3 : pg_ratio (3) = 13/9.
Proof. last_term 1%nat. Qed.
Example at_3_479 : pg_ratio (3479/1000) = 16103441/12103441.
Proof. last_term 1%nat. Qed.
Example at_3_48 : pg_ratio (87/25) = 566003/441003.
Proof. last_term 2%nat. Qed.
Example at_3_5 : pg_ratio (7/2) = 295/231.
Proof. last_term 2%nat. Qed.
Example at_3_771 : pg_ratio (3771/1000) = 46541283011/38541283011.
Proof. last_term 2%nat. Qed.
Example at_3_772 : pg_ratio (943/250) = 395201534001/332701534001.
Proof. last_term 3%nat. Qed.
Example at_3_9 : pg_ratio (39/10) = 26640599/23440599.
Proof. last_term 4%nat. Qed.
Example at_3_95 : pg_ratio (79/20) = 41465053921/37369053921.
Proof. last_term 5%nat. Qed.

(** Lyapunov drift: debts stay bounded if their changes, weighted by debt + 1, are low enough. *)
From Jamming Require Export Sums.

Section Drift.
Context {row : Type}.
Variables (rows : list row) (B drift : R).
Hypothesis B_nonneg : 0 <= B.
Hypothesis drift_pos : 0 < drift.

(** The sum of the squares grows by at most [rise], and only while no debt is above [high]. *)
Let rise := sum (fun _ => B * B + 2 * B) rows.
Let high := rise / (2 * drift).
Let most := sum (fun _ => high * high) rows + rise.

Definition debts_small (Q : row -> R) : Prop :=
  (forall V, 0 <= Q V) /\ sum (fun V => Q V * Q V) rows <= most.

Definition highest_debt : R := 1 + most.

Lemma no_debts_small : debts_small (fun _ => 0).
Proof.
  split; [intro; lra|]. rewrite sum_zero by (intros; lra).
  apply Rplus_le_le_0_compat; apply sum_nonneg; intros; nra.
Qed.

Lemma small_is_bounded Q V : debts_small Q -> In V rows -> Q V <= highest_debt.
Proof.
  intros [_ Small] HV. apply (sum_member (fun V => Q V * Q V)) in HV; [|intros; nra].
  unfold highest_debt. nra.
Qed.

Lemma debts_stay_small Q x : debts_small Q -> (forall V, In V rows -> - B <= x V <= B) ->
  (forall V, In V rows -> x V = 0) \/ sum (fun V => (Q V + 1) * x V) rows <= - drift * sum Q rows ->
  debts_small (fun V => Rmax 0 (Q V + x V)).
Proof.
  intros [Nonneg Small] Range Change. split; [intro; apply Rmax_l|].
  destruct Change as [Zero|Negative].
  { erewrite sum_ext; [exact Small|]. intros V ->%Zero. now rewrite Rplus_0_r, Rmax_right. }
  apply Rle_trans with
    (sum (fun V => Q V * Q V) rows + 2 * sum (fun V => (Q V + 1) * x V) rows + rise).
  { unfold rise. rewrite <- sum_scale, <- !sum_add. apply sum_le. intros V ?%Range.
    assert (x V * x V <= B * B) by nra. pose proof (Rle_0_sqr (Q V + x V)). unfold Rsqr in *.
    apply Rmax_case; lra. }
  pose proof (div_cancel rise (2 * drift) ltac:(lra)) as High. fold high in High.
  assert (0 <= sum Q rows) by auto using sum_nonneg.
  destruct (le_spec high (sum Q rows)); [nra|].
  enough (sum (fun V => Q V * Q V) rows <= sum (fun _ => high * high) rows) by (unfold most; nra).
  apply sum_le. intros V HV. apply (sum_member Q) in HV; auto. specialize (Nonneg V). nra.
Qed.
End Drift.

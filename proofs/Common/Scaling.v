(** From a certificate's fractions to whole numbers, on which the checks compute fast. *)
From Coq Require Export QArith Qreals.
From Jamming Require Export Sums.
Open Scope R_scope.

Lemma Q2R_0 : Q2R 0 = 0.
Proof. unfold Q2R. simpl. lra. Qed.

Lemma Q2R_1 : Q2R 1 = 1.
Proof. unfold Q2R. simpl. lra. Qed.

Lemma Q2R_whole z : Q2R (inject_Z z) = IZR z.
Proof. unfold Q2R. simpl. lra. Qed.

Lemma Q2R_reduced q : Q2R (Qred q) = Q2R q.
Proof. apply Qeq_eqR, Qred_correct. Qed.

Lemma Q2R_quotient p q : 0 < Q2R q -> Q2R (p / q) = Q2R p / Q2R q.
Proof. intro Pos. apply Q2R_div. intros E%Qeq_eqR. rewrite Q2R_0 in E. lra. Qed.

Definition denominator (l : list Q) : Z := fold_right (fun q d => Z.lcm (QDen q) d) 1%Z l.

(** [q] in units of 1/[d]. *)
Definition scale (d : Z) (q : Q) : Z := (Qnum q * (d / QDen q))%Z.

Lemma denominator_pos l : 0 < IZR (denominator l).
Proof.
  apply IZR_lt. induction l as [|q l IH]; [easy|]. change (0 < Z.lcm (QDen q) (denominator l))%Z.
  pose proof (Z.lcm_nonneg (QDen q) (denominator l)).
  pose proof (Z.lcm_eq_0 (QDen q) (denominator l)). lia.
Qed.

Lemma scale_exact l q : In q l -> IZR (scale (denominator l) q) = IZR (denominator l) * Q2R q.
Proof.
  intro H. assert (QDen q | denominator l)%Z as [k ->].
  { induction l as [|a l IH]; [easy|]. destruct H as [->|H]; [apply Z.divide_lcm_l|].
    eapply Z.divide_trans; [apply IH, H|apply Z.divide_lcm_r]. }
  unfold scale, Q2R. rewrite Z.div_mul, !mult_IZR by easy. field. now apply IZR_neq.
Qed.

Lemma Qle_bool_spec p q : BoolSpec (Q2R p <= Q2R q) (Q2R q < Q2R p) (Qle_bool p q).
Proof.
  destruct (Qle_bool p q) eqn:E; constructor; [now apply Qle_Rle, Qle_bool_iff|].
  apply Qlt_Rlt, Qnot_le_lt. rewrite <- Qle_bool_iff. congruence.
Qed.

Lemma Zleb_spec a b : BoolSpec (IZR a <= IZR b) (IZR b < IZR a) (a <=? b)%Z.
Proof. destruct (Z.leb_spec a b); constructor; auto using IZR_le, IZR_lt. Qed.

Definition Qlt_bool (p q : Q) : bool := negb (Qle_bool q p).

Lemma Qlt_bool_true p q : Qlt_bool p q = true -> Q2R p < Q2R q.
Proof. unfold Qlt_bool. now destruct (Qle_bool_spec q p). Qed.

(** Each number is above the one before, and the first is above [low]. *)
Fixpoint rises (low : Q) (l : list Q) : bool :=
  match l with [] => true | x :: rest => Qlt_bool low x && rises x rest end.

Lemma rises_sound l : forall low, rises low l = true ->
  (forall x, In x (map Q2R l) -> Q2R low < x) /\ ForallOrdPairs Rlt (map Q2R l).
Proof.
  induction l as [|a l IH]; simpl; intros low; [split; [easy|constructor]|].
  intros [First%Qlt_bool_true [Above Ordered]%IH]%andb_true_iff. split.
  - intros x [<-|?%Above]; lra.
  - constructor; auto. now apply Forall_forall.
Qed.

(** The price of [x] in a list of sizes with their prices. *)
Fixpoint price_in (l : list (Q * Q)) (x : R) : R :=
  match l with
  | [] => 0
  | entry :: rest => if Req_EM_T (Q2R (fst entry)) x then Q2R (snd entry) else price_in rest x
  end.

Lemma price_in_entry l entry : ForallOrdPairs Rlt (map Q2R (map fst l)) -> In entry l ->
  price_in l (Q2R (fst entry)) = Q2R (snd entry).
Proof.
  induction l as [|a l IH]; [easy|]. intros Ordered H. inversion_clear Ordered as [|? ? First Rest].
  simpl. destruct H as [->|H]; compare_all; auto; [easy|].
  rewrite Forall_forall in First. specialize (First _ (in_map Q2R _ _ (in_map fst _ _ H))). lra.
Qed.

Fixpoint lookup (l : list (Q * Q)) (y : Q) : Q :=
  match l with
  | [] => 0
  | entry :: rest => if Qeq_bool (fst entry) y then snd entry else lookup rest y
  end.

Lemma price_in_lookup l y : price_in l (Q2R y) = Q2R (lookup l y).
Proof.
  induction l as [|a l IH]; simpl; [now rewrite Q2R_0|].
  destruct (Qeq_bool _ y) eqn:E, (Req_EM_T _ _) as [Same|Other]; auto.
  - destruct Other. now apply Qeq_eqR, Qeq_bool_iff.
  - apply eqR_Qeq, Qeq_bool_iff in Same. congruence.
Qed.

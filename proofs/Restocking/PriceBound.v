(** The price bound: if every plan is answered by a load, then every online
    algorithm has a ratio of at least 1/(1 - rho).

    The adversary holds a fixed stock.  In each block it sends the load that
    answers the algorithm's plan, and at the fault releases that load again.
    So the algorithm falls behind, in price, by rho times what the adversary sends. *)
From Jamming Require Export Prices Plans.

Lemma completed_le_gain price plan got : (forall x, In x plan -> 0 < x /\ 0 <= price x) ->
  forall work, completes work plan got -> sum price got <= gain price work plan.
Proof.
  intros H work [[rest ->] Fits]. revert work Fits.
  induction got as [|x got IH]; simpl in *; intros work Fits; [apply gain_nonneg, H|].
  assert (0 <= total got) by (apply sum_nonneg; intros; apply Rlt_le, H; auto with datatypes).
  specialize (IH ltac:(auto) (work - x)). compare_all; lra.
Qed.

(** The adversary holds one copy of each load, sends one, and releases that again. *)
Lemma send_and_restock sizes I opt loads load : (forall x, In x sizes -> 0 < x) ->
  at_fault sizes I -> holds I opt (concat loads) -> In load loads ->
  exists opt', holds (extend I (total load) (after (total load) load)) opt' (concat loads) /\
    forall price, priced price opt' = priced price opt + sum price load.
Proof.
  intros Pos HI Holds Listed.
  assert (exists kept, Permutation (concat loads) (load ++ kept)) as [kept Split].
  { destruct (in_split _ _ Listed) as (u & v & ->). exists (concat u ++ concat v).
    rewrite concat_app. apply Permutation_app_swap_app. }
  destruct (send_load sizes Pos I opt load kept _ (after (total load) load) HI
              (holds_permuted _ _ _ _ Split Holds) eq_refl) as (opt' & Holds' & Sent).
  rewrite after_sizes in Holds'. exists opt'. split; auto.
  now apply (holds_permuted _ _ (load ++ kept)).
Qed.

Section Restocking.
Variables (sizes : list R) (price : R -> R) (s rho : R) (loads : list (list R)).
Variable alg : instance -> schedule.
Hypothesis Hcert : certificate sizes price s rho loads.
Hypothesis alg_online : online sizes s alg.

Let sizes_pos := size_pos _ _ _ _ _ Hcert.
Let s_pos := speed_pos _ _ _ _ _ Hcert.
Let stock := concat loads.

Lemma load_pos load : In load loads -> 0 < total load.
Proof.
  intros [Nonempty Sizes]%(loads_valid _ _ _ _ _ Hcert). destruct load as [|x r]; [easy|].
  assert (0 < x) by auto with datatypes.
  enough (0 <= total r) by (simpl; lra).
  apply sum_nonneg. auto using Rlt_le with datatypes.
Qed.

Lemma stock_sizes : incl stock sizes.
Proof. intros x (load & Hl & Hx)%in_concat. now apply (loads_valid _ _ _ _ _ Hcert load). Qed.

(** The invariant between two blocks. *)
Definition lagging (I : instance) (opt : schedule) : Prop :=
  at_fault sizes I /\ holds I opt stock /\
  priced price (alg I) + rho * completed opt <= priced price opt.

Lemma one_block I opt : lagging I opt -> exists load I' opt',
  In load loads /\ lagging I' opt' /\ completed opt' = completed opt + total load.
Proof.
  intros (HI & Holds & Lag).
  assert (Nonneg : forall l, In l loads -> 0 <= total l) by auto using Rlt_le, load_pos.
  destruct (plan_exists sizes s alg sizes_pos s_pos alg_online I _ HI (sum_nonneg _ _ Nonneg))
    as (plan & Plan & Follows).
  destruct (answered _ _ _ _ _ Hcert plan Plan) as (load & Hl & Answers).
  destruct (loads_valid _ _ _ _ _ Hcert load Hl) as [_ Sizes].
  destruct (Follows (total load) load) as (got & Got & Earned); auto using sum_member.
  apply (completed_le_gain price) in Got; [|intros x ?%Plan; split; now apply Hcert].
  destruct (send_and_restock sizes I opt loads load) as (opt' & Holds' & Sent); auto.
  assert (Total : completed opt' = completed opt + total load) by apply (Sent (fun x => x)).
  eexists load, _, opt'. do 2 (split; auto). split; [|split; [exact Holds'|]].
  - apply extend_at_fault, after_within; auto.
  - rewrite Earned, Sent, Total. unfold value in Answers. lra.
Qed.

Lemma many_blocks bound : exists I opt, lagging I opt /\ bound < completed opt.
Proof.
  destruct (positive_lower_bound total loads load_pos) as (least & Pos & Least).
  destruct (archimedes least bound Pos) as [n Hn].
  enough (exists I opt, lagging I opt /\ times n least <= completed opt) as (I & opt & ? & ?).
  { exists I, opt. split; auto. lra. }
  clear Hn. induction n as [|n (I & opt & (load & I' & opt' & ?%Least & ? & ?)%one_block & ?)].
  - exists (opening stock), []. split; [|apply Rle_refl].
    split; [apply opening_at_fault, stock_sizes|]. split; [apply opening_holds|].
    rewrite (nothing_at_opening sizes s) by auto using stock_sizes. compute. lra.
  - exists I', opt'. split; auto. simpl. lra.
Qed.

(** Sizes exceed prices, so a lag in price is a lag in size, up to the stock. *)
Lemma lag_in_size I opt : lagging I opt ->
  completed (alg I) <= (1 - rho) * completed opt + sum (fun x => x - price x) stock.
Proof.
  intros (Valid%valid & Holds & Lag). set (unpriced := fun x => x - price x).
  assert (E : forall S, priced unpriced S = completed S - priced price S)
    by (intro; apply sum_minus).
  enough (H : priced unpriced (alg I) <= priced unpriced opt + sum unpriced stock)
    by (rewrite !E in H; lra).
  rewrite <- (holds_the_rest _ _ _ _ Holds).
  apply (priced_le_released _ s); [now apply alg_online|].
  intros p [Hx%(price_range _ _ _ _ _ Hcert) _]%Valid. unfold unpriced. lra.
Qed.

Theorem price_bound ratio : 0 <= ratio -> ratio * (1 - rho) < 1 -> beaten sizes ratio alg.
Proof.
  intros Nonneg Below A. set (C := sum (fun x => x - price x) stock).
  set (gap := 1 - ratio * (1 - rho)). assert (Gap : 0 < gap) by (unfold gap; lra).
  destruct (many_blocks ((ratio * C + A) / gap)) as (I & opt & Lag & Large).
  exists I, opt. split; [apply Lag|]. split; [apply Lag|].
  apply lag_in_size, (Rmult_le_compat_l ratio) in Lag; auto. fold C in Lag.
  pose proof (div_cancel (ratio * C + A) gap Gap).
  assert (ratio * C + A < gap * completed opt) by nra. unfold gap in *. lra.
Qed.
End Restocking.

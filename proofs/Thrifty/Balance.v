(** Thrifty's accounts, from the opening of one phase to its end.

    The invariant [balanced]: for every top, the price of what the adversary has
    started exceeds Thrifty's price and surplus by a bounded amount, which may
    grow by a constant for each size above top. *)
From Jamming Require Export Shares PolicyRuns.

Section Balance.
Variables (s c L : R) (sizes : list R) (I : instance) (opt : schedule).
Hypothesis Hs : 1 <= s.
Hypothesis Hc : least_factor s <= c.
Hypothesis HL : 0 <= L.
Hypothesis sizes_range : forall y, In y sizes -> 0 < y <= L.
Hypothesis Valid : instance_on sizes I.
Hypothesis Feasible : feasible 1 I opt.

Lemma c_large : 1 <= c.
Proof. pose proof (factor_range s Hs). lra. Qed.

Lemma packet_range p : In p (packets I) -> 0 < size p <= L.
Proof. intro. now apply sizes_range, Valid. Qed.

Lemma opt_range a : In a opt -> 0 < size (sent a) <= L.
Proof. intro. now apply packet_range, Feasible. Qed.

(** The price of the packets that the adversary starts before [t]. *)
Definition started (V : R -> R) (t : R) : R :=
  sum (fun a => if start a <? t then V (size (sent a)) else 0) opt.

(** The adversary's lead over an algorithm that has completed [done]. *)
Definition lead (V : R -> R) (t : R) (done : list packet) : R :=
  started V t - sum (fun p => V (size p)) done.

(** The adversary sends only released packets. *)
Lemma lead_le_backlog V t done unsent : (forall y, 0 < y -> 0 <= V y) ->
  Permutation (packets I) (done ++ unsent) ->
  lead V t done <= sum (fun p => if release p <? t then V (size p) else 0) unsent.
Proof.
  intros Nonneg Split. set (early := fun p => if release p <? t then V (size p) else 0).
  assert (Early : forall p, In p (packets I) -> 0 <= early p <= V (size p)).
  { intros p [?%Nonneg _]%packet_range. unfold early. compare_all; lra. }
  assert (started V t <= sum early (map sent opt)).
  { rewrite sum_map. apply sum_le. intros a ([?%Nonneg _]%packet_range & ? & _)%Feasible.
    unfold early. compare_all; lra. }
  assert (All : sum early (map sent opt) <= sum early (packets I)).
  { apply sum_incl; [apply Feasible| |apply Early].
    intros ? (a & <- & ?)%in_map_iff. now apply Feasible. }
  rewrite (sum_perm _ _ _ Split), sum_app in All. unfold lead.
  enough (sum early done <= sum (fun p => V (size p)) done) by lra.
  apply sum_le. intros p ?. apply Early. rewrite Split. auto with datatypes.
Qed.

Lemma lead_le_pending V t done unsent (counts : packet -> bool) :
  (forall y, 0 < y -> 0 <= V y <= y) -> (forall p, counts p = false -> V (size p) = 0) ->
  Permutation (packets I) (done ++ unsent) ->
  lead V t done <= sum size (filter counts (pending t unsent)).
Proof.
  intros Range Zero Split.
  eapply Rle_trans; [apply (lead_le_backlog V t done unsent); auto; apply Range|].
  unfold pending. rewrite !sum_filter. apply sum_le. intros p Hp.
  assert (Pos : 0 < size p) by (apply packet_range; rewrite Split; auto with datatypes).
  specialize (Range _ Pos). specialize (Zero p).
  destruct (counts p); [|rewrite Zero]; auto; compare_all; lra.
Qed.

(** No packet of the adversary runs across such a time. *)
Definition block_end (b : R) : Prop := b = horizon I \/ In b (faults I).

Lemma started_until V rate a b : a <= b -> block_end b -> 0 <= rate ->
  (forall y, 0 < y <= b - a -> V y <= rate * y) -> started V b <= started V a + rate * (b - a).
Proof.
  intros Hab End Rate Below.
  set (between := filter (fun x => (a <=? start x) && (start x <? b)) opt).
  assert (Ends : forall x, In x opt -> start x < b -> finish 1 x <= b).
  { intros x (_ & _ & ? & Clear)%Feasible. destruct End as [|?%Clear]; lra. }
  assert (completed between <= b - a).
  { apply work_in_time; [apply ordered_filter, Feasible|auto|].
    intros x [? [?%le_true ?%lt_true]%andb_true_iff]%filter_In. auto. }
  enough (started V b <= started V a + rate * completed between) by nra.
  unfold started, completed, between. rewrite sum_filter, <- sum_scale, <- sum_add. apply sum_le.
  intros x Hx. specialize (Ends x Hx). rewrite finish_one in Ends. apply opt_range in Hx.
  specialize (Below (size (sent x))). compare_all; lra.
Qed.

Definition allowance (top : R) : R :=
  (c * L + L) * (1 + sum (fun y => if top <? y then 1 else 0) sizes).

Lemma allowance_least top : c * L + L <= allowance top.
Proof.
  pose proof c_large. assert (0 <= c * L + L) by nra. unfold allowance.
  enough (0 <= sum (fun y => if top <? y then 1 else 0) sizes) by nra.
  apply sum_nonneg. intros. compare_all; lra.
Qed.

Lemma allowance_step top z : In z sizes -> top < z -> allowance z + c * L + L <= allowance top.
Proof.
  intros Hz Lt. pose proof c_large. assert (0 <= c * L + L) by nra.
  pose proof (sum_member (fun y => (if top <? y then 1 else 0) - (if z <? y then 1 else 0)) _ z Hz
                ltac:(intros; simpl; compare_all; lra)) as More.
  rewrite sum_minus in More. revert More. unfold allowance. compare_all; nra.
Qed.

Definition balanced (t : R) (done : list packet) : Prop :=
  forall top, lead (price s top) t done <= surplus s * sum size done + allowance top.

Lemma surplus_nonneg done unsent : Permutation (packets I) (done ++ unsent) ->
  0 <= surplus s * sum size done.
Proof.
  intro Split. apply Rmult_le_pos; [now apply Rlt_le, surplus_pos|]. apply sum_nonneg.
  intros p ?. apply Rlt_le, packet_range. rewrite Split. auto with datatypes.
Qed.

Lemma caught_up t done unsent : Permutation (packets I) (done ++ unsent) ->
  (forall p, In p unsent -> t <= release p) -> balanced t done.
Proof.
  intros Split Later top. pose proof (allowance_least top). pose proof (surplus_nonneg _ _ Split).
  pose proof c_large.
  eapply Rle_trans; [apply (lead_le_backlog _ t done unsent); auto; now apply price_range|].
  rewrite sum_zero; [nra|]. intros p ?%Later. compare_all; lra.
Qed.

(** A phase opens with [z], at a time [a] at which the accounts are balanced. *)
Record opens (a : R) (done unsent : list packet) (z : packet) : Prop := {
  partition : Permutation (packets I) (done ++ unsent);
  balanced_before : balanced a done;
  first_choice : largest (may_start c (pending a unsent)) (pending a unsent) z }.

Definition small_backlog (a : R) (unsent : list packet) : Prop :=
  sum size (pending a unsent) < c * L.

(** With a small backlog, or one of small packets, the lead leaves room for one more packet. *)
Lemma room_for_a_phase a done unsent z top : opens a done unsent z ->
  small_backlog a unsent \/ top < size z ->
  lead (price s top) a done + L <= surplus s * sum size done + allowance top.
Proof.
  intros [Split Before ([Hz _]%in_pending & Starts & _)] [Small|Above].
  - pose proof (lead_le_pending (price s top) a done unsent (fun _ => true)
                  (price_range s Hs top) ltac:(easy) Split) as Lead.
    rewrite filter_all in Lead by auto. unfold small_backlog in Small.
    pose proof (allowance_least top). pose proof (surplus_nonneg _ _ Split). lra.
  - assert (Hz' : In z (packets I)) by (rewrite Split; auto with datatypes).
    set (rise := fun y => price s top y - price s (size z) y).
    assert (lead rise a done <= c * L).
    { apply packet_range in Hz'. pose proof c_large. unfold may_start in Starts.
      eapply Rle_trans;
        [apply (lead_le_pending rise a done unsent (fun q => size q <? size z)); auto|nra].
      - intros y ?. pose proof (share_rises s Hs (size z) top y y ltac:(lra) ltac:(lra)).
        pose proof (share_range s Hs top y). pose proof (share_range s Hs (size z) y).
        unfold rise, price. nra.
      - intros p ?%negb_false_iff%le_true. unfold rise. rewrite !price_from_top; lra. }
    assert (lead rise a done = lead (price s top) a done - lead (price s (size z)) a done).
    { enough (started rise a = started (price s top) a - started (price s (size z)) a)
        by (unfold lead, rise in *; rewrite sum_minus; lra).
      unfold started. rewrite <- sum_minus. apply sum_ext. intros. unfold rise. compare_all; lra. }
    specialize (Before (size z)). pose proof (allowance_step top (size z) ltac:(now apply Valid)).
    lra.
Qed.

Lemma phase_ends a b done unsent z got : opens a done unsent z -> a <= b -> block_end b ->
  incl got (packets I) -> s * (b - a) <= sum size got + L ->
  small_backlog a unsent \/ thrifty_phase s (size z) (map size got) (b - a) ->
  balanced b (got ++ done).
Proof.
  intros Opens Hab End Got Room Phase top.
  assert (Pos : all_positive (map size got))
    by (intros ? (p & <- & ?%Got%packet_range)%in_map_iff; lra).
  destruct (classic (small_backlog a unsent \/ top < size z)) as [Change|Steady].
  - apply (room_for_a_phase _ _ _ _ _ Opens) in Change.
    pose proof (started_until (price s top) 1 a b Hab End ltac:(lra)
                  ltac:(intros y ?; pose proof (price_range s Hs top y); lra)).
    apply (phase_is_cheap s Hs) in Room; auto; [|apply sum_nonneg; auto using Rlt_le, in_map].
    assert (0 <= sum (fun p => price s top (size p)) got)
      by (apply sum_nonneg; intros; apply price_range; auto using in_map).
    unfold lead in *. rewrite !sum_app. lra.
  - destruct Phase as [|Phase]; [tauto|]. apply (phase_pays s Hs top) in Phase; auto; [|lra..].
    rewrite !sum_map in Phase. change (fun y => size y) with size in Phase.
    assert (started (price s top) b <= started (price s top) a + share s top (b - a) * (b - a)).
    { apply started_until; auto; [now apply share_range|].
      intros y ?. apply Rmult_le_compat_r, share_rises; lra. }
    pose proof (balanced_before _ _ _ _ Opens top). unfold lead in *. rewrite !sum_app. lra.
Qed.

Lemma balanced_at_horizon done unsent : Permutation (packets I) (done ++ unsent) ->
  balanced (horizon I) done -> completed opt <= (1 + surplus s) * sum size done + allowance 0.
Proof.
  intros Split Balanced. specialize (Balanced 0). unfold lead, started in Balanced.
  rewrite (sum_ext _ size done), (sum_ext _ (fun a => size (sent a)) opt) in Balanced.
  - unfold completed. lra.
  - intros a Ha. pose proof (opt_range a Ha). apply Feasible in Ha as (_ & _ & End & _).
    rewrite finish_one in End. rewrite price_from_top by lra. compare_all; lra.
  - intros p ?. apply price_from_top, Rlt_le, packet_range. rewrite Split. auto with datatypes.
Qed.
End Balance.

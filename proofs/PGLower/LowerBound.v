(** R(s) is attained: PG is not r-competitive for any r below it.

    The instance releases n leads and 2m fillers, repeats each stage's block n
    times, and closes with blocks too short for a lead.  The adversary sends
    all but the blockers and those fillers.  PG completes no lead. *)
From Jamming Require Export Trap Blocks Uniqueness.

(** Two lists of sizes are permutations of each other. *)
Ltac same_counts :=
  apply (Permutation_count_occ Req_EM_T); intro;
  repeat progress (simpl; rewrite ?repeat_app, ?count_occ_app); compare_all; lia.

Section Instance.
Variables (s m : R) (sizes : list R).
Hypothesis Hs : 1 <= s < m.
Hypothesis sizes_pos : all_positive sizes.
Hypothesis filler_size : In 1 sizes.

(** Whatever comes after [I], PG gets to its end without completing a lead, and
    has the sizes [waiting] pending there. *)
Definition leaves (I : instance) (waiting : list R) : Prop := exists left,
  map size left = waiting /\ incl left (packets I) /\
  forall closing future fs,
    (forall p, In p future -> horizon I <= release p) -> (forall f, In f fs -> horizon I <= f) ->
    misses_leads s m closing (faults I ++ fs) (horizon I) 0 (left ++ future) ->
    misses_leads s m closing (faults I ++ fs) 0 0 (packets I ++ future).

Lemma leaves_at_opening stock : leaves (opening stock) stock.
Proof.
  exists (packets (opening stock)). simpl. rewrite arrive_sizes, after_sizes. split; auto.
  split; [easy|]. now rewrite Rplus_0_l.
Qed.

Lemma leaves_more I waiting x :
  leaves I waiting -> leaves (extend I 0 (after 0 [x])) (waiting ++ [x]).
Proof.
  intros (left & <- & Left & Passes). unfold leaves. simpl. rewrite Rplus_0_r.
  set (new := Packet _ _ x). exists (left ++ [new]). split; [apply map_app|].
  split; [now apply incl_app_app|].
  intros closing future fs Future Faults. rewrite <- !app_assoc.
  apply Passes; intros ? [<-|]; simpl; auto; lra.
Qed.

Definition arrivals (g : stage) : list (R * R) :=
  after 0 (repeat 1 (fillers g)) ++ [(INR (fillers g) / s, bait g)].

(** What PG must have pending for a stage's blocks to trap it. *)
Definition ready (g : stage) (waiting : list R) : Prop :=
  2 * m <= sum (only 1) waiting /\ In (blocker g) waiting /\
  forall x, In x waiting -> x = 1 \/ INR (fillers g) < x <= 2 * m.

Lemma arrivals_in_time y g :
  traps s m y g -> In (bait g) sizes -> arrivals_within sizes y (arrivals g).
Proof.
  unfold traps, blocker. intros Traps Bait. pose proof (div_cancel (INR (fillers g)) s ltac:(lra)).
  assert (0 <= INR (fillers g) / s <= y) by nra. split; [lra|].
  intros a [(x & <- & ->%repeat_spec)%in_map_iff|[<-|[]]]%in_app_iff; simpl; split; auto; lra.
Qed.

Lemma leaves_same I waiting y g : at_fault sizes I -> traps s m y g -> In (bait g) sizes ->
  ready g waiting -> leaves I waiting -> leaves (extend I y (arrivals g)) waiting.
Proof.
  intros HI Traps Bait (Plenty & Blocker & Waiting) (left & <- & Left & Passes).
  destruct (arrivals_in_time y g Traps Bait) as [Length InTime].
  exists left. split; auto. simpl. split; [now apply incl_appl|].
  assert (Released : forall p, In p left -> release p <= horizon I) by (intros; apply HI; auto).
  intros closing future fs Future Faults Later. rewrite <- !app_assoc in *. apply Passes.
  { intros p [(a & []%InTime & -> & _)%in_arrive|?%Future]%in_app_iff; lra. }
  { intros f [<-|?%Faults]; lra. }
  apply (misses_permuted _ _ _ _ _ _ _ _ (Permutation_app_swap_app _ _ _)).
  unfold arrivals. rewrite arrive_app, <- app_assoc.
  apply (trapped s m closing _ ltac:(lra) (horizon I) y g); auto with datatypes.
  - intros u [?%(faults_past _ _ HI)|[<-|?%Faults]]%in_app_iff; lra.
  - intros p [|?%Future]%in_app_iff ?; [auto using in_map|lra].
  - unfold pending.
    rewrite filter_app, sum_app, (filter_all _ left) by (intros; apply le_true; auto).
    rewrite sum_map in Plenty. rewrite <- (Rplus_0_r (2 * m)). apply Rplus_le_compat; auto.
    apply sum_nonneg. intros. unfold only. compare_all; lra.
  - apply in_map_iff in Blocker as (p & ? & ?). exists p. auto with datatypes.
  - intros p [-> ->%repeat_spec]%in_arrive_after. lra.
  - now rewrite <- (map_length size), arrive_sizes, after_sizes, repeat_length.
Qed.

(** The size of a packet, unless it is a lead. *)
Definition not_lead (x : R) : R := if Req_EM_T x m then 0 else x.

Lemma not_lead_range x : 0 <= x -> 0 <= not_lead x <= x.
Proof. unfold not_lead. compare_all; lra. Qed.

(** Between two blocks: the adversary has sent [sent] and holds at least [stock],
    and the packets other than leads total at most [fed]. *)
Definition state (stock waiting : list R) (sent fed : R) : Prop := exists I opt spare,
  at_fault sizes I /\ holds I opt (stock ++ spare) /\ leaves I waiting /\
  completed opt = sent /\ sum not_lead (map size (packets I)) <= fed.

Lemma state_as stock stock' waiting sent sent' fed fed' : state stock waiting sent fed ->
  Permutation stock stock' -> sent = sent' -> fed <= fed' -> state stock' waiting sent' fed'.
Proof.
  intros (I & opt & spare & ? & Holds & ? & ? & ?) P <- ?. exists I, opt, spare. split; auto.
  split; [revert Holds; now apply holds_permuted, Permutation_app_tail|]. repeat (split; auto). lra.
Qed.

Lemma release_blocker stock waiting sent fed x : In x sizes ->
  state stock waiting sent fed -> state stock (waiting ++ [x]) sent (fed + x).
Proof.
  intros Hx (I & opt & spare & HI & Holds & Leaves & <- & Fed).
  destruct (send_load sizes sizes_pos I opt [] _ 0 (after 0 [x]) HI Holds eq_refl)
    as (opt' & Holds' & Sent).
  exists (extend I 0 (after 0 [x])), opt', (x :: spare).
  split; [apply extend_at_fault, after_within; auto; [lra|now intros ? [<-|[]]]|].
  split; [revert Holds'; apply holds_permuted; same_counts|].
  split; [now apply leaves_more|]. specialize (Sent (fun x => x)).
  split; [exact (eq_trans Sent (Rplus_0_r _))|].
  simpl. rewrite map_app, sum_app. simpl. pose proof (not_lead_range x). apply sizes_pos in Hx. lra.
Qed.

Section Stage.
Variables (y : R) (g : stage) (waiting : list R).
Hypothesis Traps : traps s m y g.
Hypothesis Bait : In (bait g) sizes.
Hypothesis Ready : ready g waiting.

Lemma one_block stock sent fed : state (y :: stock) waiting sent fed ->
  state (repeat 1 (fillers g) ++ bait g :: stock) waiting (sent + y) (fed + blocker g).
Proof.
  intros (I & opt & spare & HI & Holds & Leaves & <- & Fed).
  destruct (send_load sizes sizes_pos I opt [y] _ y (arrivals g) HI Holds)
    as (opt' & Holds' & Sent);
    [simpl; lra|].
  assert (Sizes : map snd (arrivals g) = repeat 1 (fillers g) ++ [bait g]).
  { unfold arrivals. now rewrite map_app, after_sizes. }
  exists (extend I y (arrivals g)), opt', spare.
  split; [now apply extend_at_fault, arrivals_in_time|].
  split; [now rewrite Sizes, <- app_assoc in *|]. split; [now apply leaves_same|].
  specialize (Sent (fun x => x)). simpl in Sent. rewrite Rplus_0_r in Sent. split; [exact Sent|].
  simpl. rewrite map_app, arrive_sizes, Sizes, !sum_app, sum_repeat. simpl.
  pose proof (not_lead_range 1). pose proof (not_lead_range (bait g)).
  destruct Traps. unfold blocker. nra.
Qed.

Lemma many_blocks n : forall stock sent fed, state (repeat y n ++ stock) waiting sent fed ->
  state (repeat (bait g) n ++ repeat 1 (n * fillers g) ++ stock) waiting
        (sent + INR n * y) (fed + INR n * blocker g).
Proof.
  induction n as [|n IH]; intros stock sent fed State.
  { apply (state_as _ _ _ _ _ _ _ State); simpl; auto; lra. }
  apply (one_block (repeat y n ++ stock)) in State. rewrite S_INR.
  eapply state_as;
    [apply (IH (repeat 1 (fillers g) ++ bait g :: stock)), (state_as _ _ _ _ _ _ _ State)|..];
    try reflexivity; try apply Rle_refl; (lra || same_counts).
Qed.
End Stage.

(** The closing blocks, in which no lead can succeed. *)
Lemma closing_blocks short spare : (forall x, In x short -> s * x < m) ->
  forall I opt, at_fault sizes I -> holds I opt (short ++ spare) -> exists J opt' fs,
  instance_on sizes J /\ feasible 1 J opt' /\ completed opt' = completed opt + total short /\
  packets J = packets I /\ faults J = faults I ++ fs /\ (forall f, In f fs -> horizon I <= f) /\
  forall a, succeeds s J a -> size (sent a) = m -> start a < horizon I.
Proof.
  pose proof (div_cancel m s ltac:(lra)).
  induction short as [|x short IH]; intros Short I opt HI Holds.
  { exists I, opt, []. split; [apply HI|]. split; [apply Holds|]. rewrite app_nil_r.
    repeat split; try easy; [simpl; lra|]. intros a (_ & _ & End & _) Lead.
    unfold finish in End. rewrite Lead in End. nra. }
  pose proof (sizes_pos x (stock_on_sizes _ _ _ _ HI Holds x (in_eq _ _))).
  destruct (send_load sizes sizes_pos I opt [x] _ x [] HI Holds)
    as (opt1 & Holds1 & Sent); [simpl; lra|].
  destruct (IH ltac:(auto with datatypes) (extend I x []) opt1)
    as (J & opt' & fs & ? & ? & Total & Packets & Faults & Later & Early); auto.
  { apply extend_at_fault; auto. split; [lra|easy]. }
  simpl in *. rewrite app_nil_r in Packets. rewrite <- app_assoc in Faults.
  exists J, opt', (horizon I + x :: fs). do 2 (split; auto).
  split; [specialize (Sent (fun x => x)); unfold priced, completed in *; lra|]. do 2 (split; auto).
  split; [intros f [<-|?%Later]; lra|]. intros a Succeeds Lead. specialize (Early a Succeeds Lead).
  destruct Succeeds as (_ & _ & _ & Clear). unfold finish in Clear. rewrite Lead, Faults in Clear.
  specialize (Clear (horizon I + x) ltac:(auto with datatypes)).
  assert (x < m / s) by (specialize (Short x); intuition nra). lra.
Qed.

(** On some instance the adversary sends [sent], and PG completes at most [fed]. *)
Definition outcome (sent fed : R) : Prop := exists I opt,
  instance_on sizes I /\ feasible 1 I opt /\ completed opt = sent /\
  forall pg, PG s I pg -> completed pg <= fed.

Lemma outcome_as sent sent' fed fed' :
  outcome sent fed -> sent = sent' -> fed = fed' -> outcome sent' fed'.
Proof. now intros ? <- <-. Qed.

Lemma close_instance short waiting sent fed : (forall x, In x short -> s * x < m) ->
  state short waiting sent fed -> outcome (sent + total short) fed.
Proof.
  intros Short (I & opt & spare & HI & Holds & (left & _ & Left & Passes) & <- & Fed).
  destruct (closing_blocks short spare Short I opt HI Holds)
    as (J & opt' & fs & Valid & ? & ? & Packets & Faults & Later & Early).
  exists J, opt'. do 3 (split; auto). intros pg Hpg.
  assert (Pos : positive_sizes left) by (intros p Hp; apply sizes_pos, (valid _ _ HI); auto).
  destruct (Passes (horizon I) [] fs) as (whole & Run & Late); [easy|auto|..].
  { destruct (run_exists s (faults I ++ fs) (left ++ []) (horizon I) 0)
      as [S Run]; [now rewrite app_nil_r|].
    exists S. split; auto. intros a Ha _.
    apply (run_transmission s _ ltac:(lra) _ _ _ _ Run); auto. now rewrite app_nil_r. }
  rewrite app_nil_r, <- Packets, <- Faults in Run.
  assert (Ours : PG s J (done_by s (horizon J) whole)) by now exists whole.
  rewrite (pg_same_total sizes s J _ _ ltac:(lra) sizes_pos Valid Hpg Ours).
  apply (pg_feasible sizes) in Ours; auto; [|lra].
  rewrite <- Packets in Fed. eapply Rle_trans; [|exact Fed].
  eapply Rle_trans; [|apply (priced_le_released _ _ _ _ Ours)].
  - apply sum_le. intros a Ha. specialize (Early a (proj1 Ours a Ha)).
    apply filter_In in Ha as [Ha _]. specialize (Late a Ha). unfold not_lead. compare_all; lra.
  - intros p [?%sizes_pos _]%Valid. apply not_lead_range. lra.
Qed.

Lemma all_stages n stages : (forall g, In g stages -> In (bait g) sizes /\ In (blocker g) sizes) ->
  forall y k waiting sent fed, descends s m y stages -> 2 * m <= sum (only 1) waiting ->
  stages = [] \/ (forall x, In x waiting -> x = 1 \/ m <= x <= 2 * m) ->
  state (repeat y n ++ repeat 1 k) waiting sent fed ->
  outcome (sent + INR k + INR n * (y + sum blocker stages))
    (fed + (INR n + 1) * sum blocker stages).
Proof.
  induction stages as [|g later IH]; intros Sizes y k waiting sent fed Descends Plenty Large State.
  { apply close_instance in State;
      [|destruct Descends; intros x [->%repeat_spec| ->%repeat_spec]%in_app_iff; lra].
    rewrite sum_app, !sum_repeat in State. apply (outcome_as _ _ _ _ State); simpl; lra. }
  destruct Descends as (Traps & Last & Descends), (Sizes g (in_eq _ _)), Large as [|Large]; [easy|].
  pose proof Traps as (? & ? & _).
  assert (INR (fillers g) < blocker g <= 2 * m) by (unfold blocker; lra).
  assert (2 * m <= sum (only 1) (waiting ++ [blocker g])).
  { rewrite sum_app. simpl. unfold only at 2. compare_all; lra. }
  apply (release_blocker _ _ _ _ (blocker g)), (many_blocks y g) in State; auto.
  2:{ do 2 (split; auto with datatypes). intros x [?%Large|[<-|[]]]%in_app_iff; lra. }
  rewrite <- repeat_app in State. apply IH in State; auto with datatypes.
  - rewrite plus_INR, mult_INR in State.
    apply (outcome_as _ _ _ _ State); simpl; unfold blocker; lra.
  - destruct Last; auto. right. intros x [?%Large|[<-|[]]]%in_app_iff; lra.
Qed.
End Instance.

Theorem pg_lower_bound s ratio : 1 <= s < 4 -> 0 <= ratio < pg_ratio s ->
  exists sizes, all_positive sizes /\ forall A, exists I opt,
  instance_on sizes I /\ feasible 1 I opt /\
  forall pg, PG s I pg -> ratio * completed pg + A < completed opt.
Proof.
  intros Hs [Nonneg Below].
  destruct (stages_exist s ratio Hs Below) as (k & stages & Hm & Descends & Gain).
  set (m := INR k + 1) in *. set (B := sum blocker stages) in *.
  set (sizes := 1 :: m :: map bait stages ++ map blocker stages).
  assert (Pos : all_positive sizes).
  { intros x [<-|[<-|[(g & <- & Hg)%in_map_iff|(g & <- & Hg)%in_map_iff]%in_app_iff]];
      try apply (descends_bait _ _ _ _ _ Descends) in Hg; lra. }
  exists sizes. split; auto. intro A.
  destruct (archimedes (m + B - ratio * B) (ratio * (2 * m + B) + A)) as [n Hn]; [lra|].
  rewrite times_mult in Hn. set (stock := repeat m n ++ repeat 1 (S k + S k)).
  assert (Stock : forall x, In x stock -> x = m \/ x = 1)
    by (intros x [?%repeat_spec|?%repeat_spec]%in_app_iff; auto).
  assert (Sum : forall w, sum w stock = INR n * w m + 2 * m * w 1).
  { intro. unfold stock, m. rewrite sum_app, !sum_repeat, plus_INR, S_INR. lra. }
  destruct (all_stages s m sizes ltac:(lra) Pos (in_eq _ _) n stages) with m O stock 0 (2 * m)
    as (I & opt & ? & ? & Sent & Fed); auto.
  - unfold sizes. auto 7 using in_map with datatypes.
  - rewrite Sum. unfold only. compare_all; lra.
  - right. intros x ?%Stock. lra.
  - exists (opening stock), [], (repeat 1 (S k + S k)).
    split; [apply opening_at_fault; intros x [->| ->]%Stock; simpl; auto|].
    split; [simpl repeat at 2; rewrite app_nil_r; apply opening_holds|].
    split; [apply leaves_at_opening; lra|]. split; auto.
    change (packets _) with (arrive 0 0 (after 0 stock)).
    rewrite arrive_sizes, after_sizes, Sum. unfold not_lead. compare_all; lra.
  - exists I, opt. do 2 (split; auto). intros pg ?%Fed%(Rmult_le_compat_l ratio); auto.
    fold B in Sent, H1. simpl in Sent. lra.
Qed.

(** PG in one block of a stage: it completes the block's fillers and its bait,
    is jammed, and is left with just the packets that were waiting before. *)
From Jamming Require Export Stages Runs.

Section Trap.
Variables (s m closing : R) (fs : list R).
Hypothesis Hs : 0 < s.

(** Some run from this state starts no successful lead before the time [closing]. *)
Definition misses_leads (t w : R) (unsent : list packet) : Prop := exists S,
  run s fs t w unsent S /\ forall a, In a S -> size (sent a) = m -> closing <= start a.

Lemma misses_permuted t w U U' : Permutation U U' -> misses_leads t w U -> misses_leads t w U'.
Proof. intros P (S & Run & ?). exists S. split; auto. now apply (run_permuted _ _ _ _ U). Qed.

(** The block starts at [t] and has length [y].  [rest] holds all other packets. *)
Variables (t y : R) (g : stage) (rest : list packet).
Let f := INR (fillers g).
Hypothesis Traps : traps s m y g.
Hypothesis Quiet : forall u, In u fs -> ~ (t < u < t + y).
Hypothesis Fault : In (t + y) fs.
Hypothesis Waiting : forall p, In p rest -> release p < t + y -> size p = 1 \/ f < size p <= 2 * m.
Hypothesis Plenty : 2 * m <= sum (fun p => only 1 (size p)) (pending t rest).
Hypothesis Blocker : exists p, In p rest /\ release p <= t /\ size p = blocker g.

(** The time at which PG has done the work [w] in this block. *)
Definition time (w : R) : R := t + w / s.

Lemma time_0 : time 0 = t.
Proof. unfold time. lra. Qed.

Lemma time_order v w : (v <= w -> time v <= time w) /\ (v < w -> time v < time w).
Proof.
  unfold time. pose proof (div_cancel v s Hs). pose proof (div_cancel w s Hs). split; nra.
Qed.

Lemma time_within w : 0 <= w < s * y -> t <= time w < t + y.
Proof. unfold time. pose proof (div_cancel w s Hs). nra. Qed.

Lemma waiting_sizes w p : 0 <= w < s * y -> In p (pending (time w) rest) ->
  size p = 1 \/ f < size p <= 2 * m.
Proof. intros ?%time_within []%in_pending. apply Waiting; auto. lra. Qed.

Lemma completes_choice w p U : chooses (pending (time w) (p :: U)) w p (w + size p) ->
  0 <= w -> 0 < size p < m -> w + size p < s * y ->
  misses_leads (time (w + size p)) (w + size p) U -> misses_leads (time w) w (p :: U).
Proof.
  intros Choice ? ? ? (S & Run & Late). exists (Send p (time w) :: S).
  split; [|intros a [<-|]; auto; simpl; lra].
  pose proof (time_within w ltac:(lra)). pose proof (time_within (w + size p) ltac:(lra)).
  apply Complete with (w + size p) (time (w + size p)) U; auto.
  - unfold time. lra.
  - intros u ?%Quiet. lra.
  - destruct (in_dec _ _ _) as [?%Quiet|]; auto.
    pose proof (time_order w (w + size p)). lra.
Qed.

Lemma blocker_jammed :
  misses_leads (t + y) 0 rest -> misses_leads (time (blocker g)) (blocker g) rest.
Proof.
  intros (S & Run & Late). exists S. split; auto. destruct Blocker as (p & Hp & ? & Size).
  destruct Traps as (? & _ & ?). assert (0 <= blocker g) by (unfold blocker; lra).
  pose proof (time_within (blocker g) ltac:(lra)).
  eapply (Jam _ _ _ _ _ p _ (t + y)); auto.
  - apply Continue. unfold may_continue. split; [apply in_pending; split; auto; lra|].
    split; [|intros]; lra.
  - split; [lra|]. rewrite Size. unfold time. pose proof (div_cancel (blocker g) s Hs). nra.
  - intros u ?%Quiet. lra.
Qed.

Variable late : packet.
Hypothesis Bait : release late = time f /\ size late = bait g.

Lemma bait_taken : misses_leads (t + y) 0 rest -> misses_leads (time f) f (late :: rest).
Proof.
  destruct Bait as [Release Size]. pose proof Traps as T. unfold traps, blocker in T. fold f in T.
  intros Later%blocker_jammed. apply completes_choice; rewrite ?Size; auto; try lra.
  rewrite <- Size. apply Continue. unfold may_continue.
  split; [apply in_pending; split; [now left|lra]|]. split; [lra|].
  intros q [[<-|Hq] ?]%in_pending; [lra|].
  destruct (waiting_sizes f q); [lra|now apply in_pending|lra..].
Qed.

(** The waiting fillers outweigh every larger packet. *)
Lemma only_fillers_open new q : (forall p, In p new -> 0 < size p) -> 1 < size q <= 2 * m ->
  ~ may_open (pending t (new ++ rest)) q.
Proof.
  intros New Large. unfold may_open, pending in *. rewrite filter_app, sum_filter, sum_app.
  apply Rle_not_lt. rewrite <- (Rplus_0_l (size q)) at 1. apply Rplus_le_compat.
  - apply sum_nonneg. intros p [?%New _]%filter_In. compare_all; lra.
  - apply Rle_trans with (2 * m); [lra|]. apply (Rle_trans _ _ _ Plenty), sum_le.
    rewrite <- time_0. destruct Traps as (? & _ & ?). unfold blocker in *.
    intros p ?%waiting_sizes; [|lra]. unfold only, f in *. compare_all; lra.
Qed.

Lemma fillers_sent new : (forall p, In p new -> release p <= t /\ size p = 1) ->
  forall w, w + INR (length new) = f -> w = 0 \/ 1 <= w ->
  misses_leads (t + y) 0 rest -> misses_leads (time w) w (new ++ late :: rest).
Proof.
  pose proof Traps as T. unfold traps, blocker in T. fold f in T.
  induction new as [|p new IH]; intros New w Count Start Later.
  { simpl in *. replace w with f by lra. now apply bait_taken. }
  change (w + INR (S (length new)) = f) in Count. rewrite S_INR in Count.
  pose proof (pos_INR (length new)). destruct (New p (in_eq _ _)) as [Release Size].
  simpl. apply completes_choice; try lra; [|apply IH; auto with datatypes; lra].
  set (P := pending _ _).
  assert (Hp : In p P).
  { apply in_pending. split; [now left|]. pose proof (time_within w). lra. }
  assert (Sizes : forall q, In q P -> size q = 1 \/ f < size q <= 2 * m).
  { intros q [[[]%New|[<-|]]%(in_app_iff (p :: new)) ?]%in_pending; auto.
    - pose proof (time_order w f). lra.
    - apply (waiting_sizes w); [lra|now apply in_pending]. }
  assert (Pos : forall q, In q ((p :: new) ++ [late]) -> 0 < size q)
    by (intros q [[]%New|[<-|[]]]%in_app_iff; lra).
  destruct Start as [->|Started].
  - rewrite Rplus_0_l. apply Open; [intros q ?%Sizes; unfold may_continue; lra|].
    split; auto. split.
    + unfold may_open. rewrite filter_none; [simpl; lra|]. intros q ?%Sizes.
      compare_all; (easy || lra).
    + intros q [|Large]%Sizes Opens; [lra|]. destruct (only_fillers_open _ q Pos); [lra|].
      unfold P in Opens. rewrite time_0 in Opens. now rewrite <- app_assoc.
  - apply Continue. unfold may_continue. split; auto. split; [lra|]. intros q ?%Sizes. lra.
Qed.

Theorem trapped new :
  (forall p, In p new -> release p <= t /\ size p = 1) -> length new = fillers g ->
  misses_leads (t + y) 0 rest -> misses_leads t 0 (new ++ late :: rest).
Proof.
  intros New Count Later. rewrite <- time_0 at 1. apply fillers_sent; auto.
  rewrite Count. apply Rplus_0_l.
Qed.
End Trap.

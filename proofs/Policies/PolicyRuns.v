(** Every instance has a run of a policy that always picks a pending packet,
    and every such run is feasible. *)
From Jamming Require Export Sums Policy.

Definition positive_sizes (P : list packet) : Prop := forall p, In p P -> 0 < size p.

Lemma in_pending t unsent p :
  In p (pending t unsent) <-> In p unsent /\ release p <= t.
Proof. unfold pending. now rewrite filter_In, le_true. Qed.

Lemma none_pending t unsent p :
  pending t unsent = [] -> In p unsent -> t < release p.
Proof.
  intros E Hp. destruct (le_spec (release p) t); auto.
  assert (C : In p (pending t unsent)) by now apply in_pending. now rewrite E in C.
Qed.

Lemma rest_incl {unsent} {p : packet} {rest} :
  Permutation unsent (p :: rest) -> incl rest unsent.
Proof. intros H q Hq. rewrite H. now right. Qed.

Lemma rest_positive {unsent p rest} :
  Permutation unsent (p :: rest) -> positive_sizes unsent -> positive_sizes rest.
Proof. intros H%rest_incl Hpos q Hq. auto. Qed.

Lemma instance_positive sizes I :
  (forall y, In y sizes -> 0 < y) -> instance_on sizes I -> positive_sizes (packets I).
Proof. intros Hpos (_ & H & _) p Hp. now apply Hpos, H. Qed.

Definition decides (rule : policy) : Prop :=
  (forall P rel p rel', rule P rel p rel' -> In p P) /\
  (forall P rel q, positive_sizes P -> In q P -> exists p rel', rule P rel p rel').

Section Runs.
Variable rule : policy.
Hypothesis Hrule : decides rule.
Variables (s : R) (fs : list R).
Hypothesis Hs : 0 < s.

Lemma picked_pending t unsent rel p rel' :
  rule (pending t unsent) rel p rel' -> In p unsent /\ release p <= t.
Proof. now intros ?%(proj1 Hrule)%in_pending. Qed.

Lemma follows_sends_all t rel unsent S :
  follows rule s fs t rel unsent S -> Permutation unsent (map sent S).
Proof. induction 1; simpl; auto. etransitivity; eauto. Qed.

Lemma follows_sent t rel unsent S a :
  follows rule s fs t rel unsent S -> In a S -> In (sent a) unsent.
Proof. intros ->%follows_sends_all. apply in_map. Qed.

Lemma follows_transmission t rel unsent S :
  follows rule s fs t rel unsent S -> positive_sizes unsent -> forall a, In a S ->
  t <= start a < finish s a /\ release (sent a) <= start a /\
  forall f, In f fs -> ~ (start a < f < finish s a).
Proof.
  induction 1 as [|t rel U p S E Hp _ _ IH|t rel U p rel' f S _ _ Hf _ _ IH
                  |t rel U p rel' t' rest S C -> Hf P _ IH]; intros Hpos a Ha.
  - easy.
  - pose proof (none_pending _ _ _ E Hp). destruct (IH Hpos a Ha). split; auto. lra.
  - destruct (IH Hpos a Ha). split; auto. lra.
  - apply picked_pending in C as [Hp Hr]. pose proof (div_pos _ _ (Hpos p Hp) Hs).
    destruct Ha as [<-|Ha].
    + unfold finish. simpl. repeat split; auto; lra.
    + destruct (IH (rest_positive P Hpos) a Ha). split; auto. lra.
Qed.

Lemma follows_ordered t rel unsent S : follows rule s fs t rel unsent S -> positive_sizes unsent ->
  ForallOrdPairs (fun a b => finish s a <= start b) S.
Proof.
  induction 1 as [| | |t rel U p rel' t' rest S _ -> _ P H IH]; auto; [constructor|].
  intros Hpos%(rest_positive P). constructor; auto. apply Forall_forall.
  intros a Ha. now apply (follows_transmission _ _ _ _ H Hpos a Ha).
Qed.

(** While a packet is pending, each jam uses up one of the faults ahead. *)
Lemma follows_exists_pending unsent q : positive_sizes unsent -> In q unsent ->
  (forall p rest, Permutation unsent (p :: rest) ->
     forall t rel, exists S, follows rule s fs t rel rest S) ->
  forall n ahead t rel, (length ahead < n)%nat ->
  (forall f, In f fs -> t < f -> In f ahead) -> release q <= t ->
  exists S, follows rule s fs t rel unsent S.
Proof.
  intros Hpos Hq Next. induction n as [|n IH]; intros ahead t rel Hn Ha Hr; [lia|].
  destruct (proj2 Hrule (pending t unsent) rel q) as (p & rel' & C).
  { intros x [? _]%in_pending. auto. } { now apply in_pending. }
  destruct (classic (exists f, In f fs /\ t < f < t + size p / s)) as [H|No].
  - apply (minimum (fun f => f)) in H as (f & Hf & Ht & Min).
    destruct (in_split f ahead) as (u & v & ->); [now apply Ha|].
    destruct (IH (u ++ v) f 0) as [S H]; [| |lra|].
    + rewrite app_length in *. simpl in Hn. lia.
    + intros f' Hf' Lt. destruct (in_elt_inv f' f u v); auto; [apply Ha; auto|]; lra.
    + exists S. apply (IsJammed rule s fs t rel unsent p rel' f); auto.
      intros f' Hf' ?. specialize (Min f' Hf'). lra.
  - destruct (in_split p unsent) as (u & v & E); [now apply picked_pending in C|].
    assert (P : Permutation unsent (p :: u ++ v)).
    { rewrite E. symmetry. apply Permutation_middle. }
    edestruct (Next _ _ P) as [S H]. exists (Send p t :: S).
    eapply Completes; eauto.
Qed.

Lemma follows_exists unsent t rel :
  positive_sizes unsent -> exists S, follows rule s fs t rel unsent S.
Proof.
  remember (length unsent) as n eqn:E. revert unsent t rel E.
  induction n as [|n IH]; intros U t rel E Hpos.
  { destruct U; [|easy]. exists []. constructor. }
  destruct (minimum release (fun _ => True) U) as (q & Hq & _ & Min).
  { destruct U as [|q U]; [easy|]. exists q. simpl. auto. }
  assert (Go : forall t rel, release q <= t -> exists S, follows rule s fs t rel U S).
  { intros t' rel'. apply (follows_exists_pending U q) with (S (length fs)) fs; auto.
    intros p rest P ? ?. apply IH; [|exact (rest_positive P Hpos)].
    apply Permutation_length in P. simpl in P. lia. }
  destruct (le_spec (release q) t); auto.
  destruct (Go (release q) 0) as [S HS]; [lra|]. exists S. apply Waits with q; auto.
  apply filter_none. intros x Hx. specialize (Min x Hx I). compare_all; auto. lra.
Qed.
End Runs.

Theorem schedule_exists rule sizes s I : decides rule -> 0 < s ->
  (forall y, In y sizes -> 0 < y) -> instance_on sizes I -> exists S, schedules rule s I S.
Proof.
  intros Hrule Hs Hpos HI.
  destruct (follows_exists rule Hrule s (faults I) (packets I) 0 0) as [S H].
  - now apply (instance_positive sizes).
  - exists (done_by s (horizon I) S), S. auto.
Qed.

Theorem schedule_feasible rule sizes s I S : decides rule -> 0 < s ->
  (forall y, In y sizes -> 0 < y) -> instance_on sizes I -> schedules rule s I S -> feasible s I S.
Proof.
  intros Hrule Hs Hsizes HI (whole & H & ->).
  pose proof (instance_positive _ _ Hsizes HI) as Hpos. split; [|split].
  - intros a [Ha Hend%le_true]%filter_In.
    destruct (follows_transmission rule Hrule s _ Hs _ _ _ _ H Hpos a Ha) as (_ & ? & ?).
    repeat split; auto. eapply follows_sent; eauto.
  - apply NoDup_map_filter. rewrite <- (follows_sends_all _ _ _ _ _ _ _ H).
    apply (NoDup_map_inv name), HI.
  - eapply ordered_filter, follows_ordered; eauto.
Qed.

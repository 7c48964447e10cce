(** Sending a plan back to back, from pending packets that do not run out. *)
From Jamming Require Export Prices Plans Choice.

Lemma total_nonneg l : all_positive l -> 0 <= total l.
Proof. intro. apply sum_nonneg. auto using Rlt_le. Qed.

Lemma positive_cons x l : all_positive (x :: l) -> 0 < x /\ all_positive l.
Proof. unfold all_positive. simpl. auto. Qed.

Lemma positive_incl l l' : incl l l' -> all_positive l' -> all_positive l.
Proof. unfold all_positive. auto. Qed.

Lemma gain_early w work plan : all_positive plan -> work <= 0 -> gain w work plan = 0.
Proof. destruct plan; [easy|]. intros []%positive_cons ?. simpl. compare_all; lra. Qed.

(** The packets that a plan completes within some work. *)
Fixpoint within (work : R) (plan : list R) : list R :=
  match plan with
  | [] => []
  | x :: rest => if x <=? work then x :: within (work - x) rest else []
  end.

Lemma gain_within w plan : forall work, gain w work plan = sum w (within work plan).
Proof. induction plan as [|x l IH]; simpl; intro; compare_all; now rewrite ?IH. Qed.

Lemma within_incl plan : forall work, incl (within work plan) plan.
Proof. induction plan; simpl; intro; compare_all; auto using incl_nil_l with datatypes. Qed.

Lemma within_fits plan : forall work, 0 <= work -> total (within work plan) <= work.
Proof.
  induction plan as [|x l IH]; simpl; intros; compare_all; try specialize (IH (work - x)); lra.
Qed.

Lemma within_app plan more : all_positive plan -> forall work, total plan <= work ->
  within work (plan ++ more) = plan ++ within (work - total plan) more.
Proof.
  induction plan as [|x l IH]; simpl; [intros; f_equal; lra|].
  intros [? Pos]%positive_cons work ?. pose proof (total_nonneg l Pos).
  compare_all; [|lra]. rewrite IH by (auto; lra). do 3 f_equal. lra.
Qed.

Lemma within_all plan work : all_positive plan -> total plan <= work -> within work plan = plan.
Proof. intros. rewrite <- (app_nil_r plan), within_app; auto. Qed.

Lemma within_prefix plan more : all_positive more -> forall work, work <= total plan ->
  within work (plan ++ more) = within work plan.
Proof.
  intro Pos. induction plan as [|x l IH]; simpl; intros work ?.
  - destruct more; [easy|]. apply positive_cons in Pos as []. simpl. compare_all; [lra|easy].
  - now rewrite IH by lra.
Qed.

(** A pending packet of size [y], and the others. *)
Fixpoint extract (y : R) (pending : list packet) : option (packet * list packet) :=
  match pending with
  | [] => None
  | p :: rest => if Req_EM_T (size p) y then Some (p, rest)
                 else option_map (fun found => (fst found, p :: snd found)) (extract y rest)
  end.

Definition work_in (y : R) (pending : list packet) : R := sum (fun p => only y (size p)) pending.

Lemma only_range y z : 0 < z -> 0 <= only y z <= z.
Proof. unfold only. compare_all; lra. Qed.

Lemma extract_spec y pending : 0 < work_in y pending -> exists p others,
  extract y pending = Some (p, others) /\ size p = y /\ Permutation pending (p :: others).
Proof.
  unfold work_in. induction pending as [|q l IH]; simpl; [lra|]. unfold only at 1.
  compare_all; intro; [eauto 6|]. destruct IH as (p & others & -> & ? & Same); [lra|].
  exists p, (q :: others). repeat split; auto. rewrite Same. apply perm_swap.
Qed.

Section Sending.
Variable s : R.
Hypothesis s_pos : 0 < s.

Fixpoint send (t : R) (plan : list R) (pending : list packet) : schedule :=
  match plan with
  | [] => []
  | y :: rest => match extract y pending with
                 | Some (p, others) => Send p t :: send (t + y / s) rest others
                 | None => []
                 end
  end.

Lemma send_spec plan : all_positive plan -> forall t pending,
  (forall y, In y plan -> sum (only y) plan <= work_in y pending) ->
  let S := send t plan pending in
  (exists left, Permutation pending (map sent S ++ left)) /\
  ForallOrdPairs (fun a b => finish s a <= start b) S /\
  (forall a, In a S -> t <= start a < finish s a) /\
  forall w u, priced w (done_by s u S) = gain w (s * (u - t)) plan.
Proof.
  induction plan as [|y plan IH]; simpl.
  { intros _ t pending _. split; [now exists pending|]. now split; [constructor|]. }
  intros [Hy Pos]%positive_cons t pending Enough.
  destruct (extract_spec y pending) as (p & others & -> & <- & Same).
  { assert (0 <= sum (only y) plan) by (apply sum_nonneg; intros; now apply only_range, Pos).
    specialize (Enough y ltac:(auto)). revert Enough. unfold only at 1. compare_all; lra. }
  destruct (IH Pos (t + size p / s) others) as ([left Left] & Ordered & Starts & Gains).
  { intros y Hy'. specialize (Enough y ltac:(auto)). unfold work_in in *.
    rewrite (sum_perm _ _ _ Same) in Enough. simpl in Enough. lra. }
  pose proof (div_pos _ _ Hy s_pos). pose proof (div_cancel (size p) s s_pos).
  split; [|split; [|split]].
  - exists left. rewrite Same. now constructor.
  - constructor; auto. apply Forall_forall. now intros a ?%Starts.
  - intros a [<-|?%Starts]; [unfold finish; simpl|]; lra.
  - intros w u. specialize (Gains w u). unfold priced, done_by in *.
    replace (s * (u - (t + size p / s))) with (s * (u - t) - size p) in Gains by lra.
    simpl. unfold finish at 1. simpl. compare_all; try nra.
    rewrite Gains. apply gain_early; auto. lra.
Qed.
End Sending.

(** Yao's principle.  If every deterministic algorithm misses a ratio on a random instance,
    then every randomised algorithm misses it on one of that instance's outcomes. *)
From Jamming Require Export RandomBound.

Lemma swap_means {coins X} integrable E (f : coins -> X -> R) outcomes : expectation integrable E ->
  (forall o, In o outcomes -> integrable (fun c => f c (snd o))) ->
  integrable (fun c => mean outcomes (f c)) /\
  E (fun c => mean outcomes (f c)) = mean outcomes (fun x => E (fun c => f c x)).
Proof.
  intros (Constant & Linear & _). unfold mean.
  induction outcomes as [|o l IH]; simpl; intro Each; [apply Constant|].
  destruct IH as [Rest <-]; [auto|]. apply (Linear (fst o) (fun c => f c (snd o))); auto.
Qed.

Theorem yao {coins} integrable E sizes s ratio (alg : coins -> instance -> schedule) :
  beaten_at_random sizes s ratio -> expectation integrable E ->
    (forall c, online sizes s (alg c)) ->
  (forall I, instance_on sizes I -> integrable (fun c => completed (alg c I))) ->
  forall A, exists I opt, instance_on sizes I /\ feasible 1 I opt /\
    ratio * E (fun c => completed (alg c I)) + A < completed opt.
Proof.
  intros Beaten Expectation Online Integrable A.
  destruct (Beaten (A + 1)) as (outcomes & Lottery & Valid & Misses).
  destruct (swap_means integrable E (fun c o => completed (alg c (fst o))) outcomes Expectation)
    as [Mean Swapped]; [intros [chance [I opt]] [? _]%Valid; now apply Integrable|].
  destruct Expectation as (Constant & Linear & Monotone).
  destruct (Linear ratio _ _ Mean (proj1 (Constant (A + 1)))) as [Left Value].
  pose proof (Monotone _ _ Left (proj1 (Constant _)) (fun c => Rlt_le _ _ (Misses _ (Online c))))
    as Below.
  rewrite Value, Swapped, !(proj2 (Constant _)) in Below.
  assert (Gap : 0 < mean outcomes (fun o =>
            completed (snd o) + - ratio * E (fun c => completed (alg c (fst o))) + - A))
    by (rewrite mean_shift, mean_linear by auto; lra).
  apply sum_positive in Gap as ([chance [I opt]] & Listed & Gap). exists I, opt.
  destruct (Valid _ _ _ Listed). apply Lottery in Listed. simpl in *. do 2 (split; auto). nra.
Qed.

(** Elementary facts on comparisons, finite sums and lists. *)
From Coq Require Export Lra Permutation Bool.
From Coq Require Import Lia.
From Jamming Require Export Model.

Lemma le_spec x y : BoolSpec (x <= y) (y < x) (x <=? y).
Proof.
  unfold leb. destruct (Rle_dec x y); constructor; lra.
Qed.

Lemma le_true x y : (x <=? y) = true <-> x <= y.
Proof. destruct (le_spec x y); split; (easy || lra). Qed.

Lemma le_false x y : y < x -> (x <=? y) = false.
Proof. destruct (le_spec x y); (easy || lra). Qed.

Lemma lt_true x y : (x <? y) = true <-> x < y.
Proof. destruct (le_spec y x); split; (easy || lra). Qed.

Lemma div_cancel x s : 0 < s -> s * (x / s) = x.
Proof. intro. field. lra. Qed.

Lemma div_pos x s : 0 < x -> 0 < s -> 0 < x / s.
Proof. intros Hx Hs. pose proof (div_cancel x s Hs). nra. Qed.

Fixpoint times (n : nat) (d : R) : R :=
  match n with O => 0 | S k => times k d + d end.

Fixpoint power (b : R) (n : nat) : R :=
  match n with O => 1 | S k => b * power b k end.

Lemma times_mono d m n : 0 <= d -> (m <= n)%nat -> times m d <= times n d.
Proof. intro. induction 1; simpl; lra. Qed.

Lemma times_nonneg d n : 0 <= d -> 0 <= times n d.
Proof. intro. induction n; simpl; lra. Qed.

Lemma times_mult n d : times n d = INR n * d.
Proof. induction n; [simpl; ring|]. rewrite S_INR. simpl times. rewrite IHn. ring. Qed.

Lemma times_up d x : 0 < d -> x < times (Z.to_nat (up (x / d))) d.
Proof.
  intro Hd. destruct (archimed (x / d)) as [Hn _]. rewrite times_mult, INR_IZR_INZ.
  assert (IZR (up (x / d)) <= IZR (Z.of_nat (Z.to_nat (up (x / d)))))
    by (apply IZR_le; lia).
  pose proof (div_cancel x d Hd). nra.
Qed.

Lemma archimedes d x : 0 < d -> exists n, x < times n d.
Proof. eauto using times_up. Qed.

Lemma power_ge1 b n : 1 <= b -> 1 <= power b n.
Proof. intro. induction n; simpl; nra. Qed.

Lemma power_mono b m n : 1 <= b -> (m <= n)%nat -> power b m <= power b n.
Proof.
  intro Hb. induction 1 as [|n]; simpl; [lra|].
  pose proof (power_ge1 b n Hb). nra.
Qed.

Notation total := (sum (fun x : R => x)).

Section Lists.
Context {X : Type}.
Implicit Types (w : X -> R) (l : list X).

Lemma sum_app w l l' : sum w (l ++ l') = sum w l + sum w l'.
Proof. induction l; simpl; lra. Qed.

Lemma sum_map {Y} w (f : Y -> X) (l : list Y) :
  sum w (map f l) = sum (fun y => w (f y)) l.
Proof. induction l; simpl; congruence. Qed.

Lemma sum_perm w l l' : Permutation l l' -> sum w l = sum w l'.
Proof. induction 1; simpl; lra. Qed.

Lemma sum_minus w w' l : sum (fun x => w x - w' x) l = sum w l - sum w' l.
Proof. induction l; simpl; lra. Qed.

Lemma sum_nonneg w l : (forall x, In x l -> 0 <= w x) -> 0 <= sum w l.
Proof.
  induction l as [|a l IH]; simpl; intro H; [lra|].
  assert (0 <= w a) by auto. assert (0 <= sum w l) by auto. lra.
Qed.

Lemma sum_incl w l : NoDup l -> forall l', incl l l' ->
  (forall x, In x l' -> 0 <= w x) -> sum w l <= sum w l'.
Proof.
  induction 1 as [|a l Ha _ IH]; intros l' Hi Hw; [now apply sum_nonneg|].
  destruct (in_split a l') as (u & v & ->); [apply Hi; now left|].
  assert (sum w l <= sum w (u ++ v)).
  { apply IH.
    - intros x Hx. destruct (in_elt_inv x a u v); auto with datatypes. congruence.
    - intros x Hx. apply Hw. rewrite in_app_iff in *. simpl. tauto. }
  pose proof (sum_app w u v). pose proof (sum_app w u (a :: v)). simpl in *. lra.
Qed.

Lemma sum_member w l x :
  In x l -> (forall y, In y l -> 0 <= w y) -> w x <= sum w l.
Proof.
  intros Hx Hw. enough (sum w [x] <= sum w l) by (simpl in *; lra).
  apply sum_incl; auto; [now repeat constructor|]. now intros ? [<-|[]].
Qed.

Lemma positive_lower_bound w l : (forall x, In x l -> 0 < w x) ->
  exists m, 0 < m /\ forall x, In x l -> m <= w x.
Proof.
  induction l as [|a l IH]; simpl; intro H; [exists 1; split; [lra|easy]|].
  destruct IH as (m & Hm & Hl); auto.
  destruct (le_spec m (w a)); [exists m|exists (w a)]; split; auto;
    intros x [<-|Hx]; try specialize (Hl x Hx); lra.
Qed.

Lemma filter_all f l : (forall x, In x l -> f x = true) -> filter f l = l.
Proof. induction l; simpl; intro H; auto. rewrite H, IHl; auto. Qed.

Lemma filter_none f l : (forall x, In x l -> f x = false) -> filter f l = [].
Proof. induction l; simpl; intro H; auto. rewrite H, IHl; auto. Qed.

Lemma filter_filter f g l :
  filter f (filter g l) = filter (fun x => g x && f x) l.
Proof.
  induction l as [|a l IH]; simpl; auto. destruct (g a); simpl; now rewrite IH.
Qed.

Lemma filter_permuted f l l' : Permutation l l' -> Permutation (filter f l) (filter f l').
Proof.
  induction 1 as [|x|x y|]; simpl; [|destruct (f x)|destruct (f x), (f y)|];
    eauto using perm_swap, perm_trans.
Qed.

Lemma ordered_filter r f l : ForallOrdPairs r l -> ForallOrdPairs r (filter f l).
Proof.
  induction 1 as [|a l Ha]; simpl; [constructor|]. destruct (f a); auto.
  constructor; auto. eapply incl_Forall; [apply incl_filter|auto].
Qed.

Lemma ordered_app (r : X -> X -> Prop) l l' :
  ForallOrdPairs r l -> ForallOrdPairs r l' ->
  (forall a b, In a l -> In b l' -> r a b) -> ForallOrdPairs r (l ++ l').
Proof.
  induction 1; simpl; intros; auto. constructor; auto.
  apply Forall_app. split; auto. apply Forall_forall. auto.
Qed.

Lemma ordered_app_inv (r : X -> X -> Prop) l l' : ForallOrdPairs r (l ++ l') ->
  ForallOrdPairs r l /\ ForallOrdPairs r l' /\ forall a b, In a l -> In b l' -> r a b.
Proof.
  induction l as [|x l IH]; simpl; [now repeat constructor|].
  inversion_clear 1 as [|? ? First Rest]. apply Forall_app in First as [? First].
  rewrite Forall_forall in First. apply IH in Rest as (? & ? & ?).
  split; [now constructor|]. split; auto. intros a b [<-|]; auto.
Qed.

Lemma take_out (x : X) l : In x l -> exists rest, Permutation l (x :: rest).
Proof. intros (u & v & ->)%in_split. exists (u ++ v). symmetry. apply Permutation_middle. Qed.

Lemma ordered_impl (r r' : X -> X -> Prop) l :
  (forall a b, r a b -> r' a b) -> ForallOrdPairs r l -> ForallOrdPairs r' l.
Proof. intro H. induction 1; constructor; eauto using Forall_impl. Qed.

Lemma Forall2_maps {Y Z} (r : Y -> Z -> Prop) f g l :
  (forall x, In x l -> r (f x) (g x)) -> Forall2 r (map f l) (map g l).
Proof. induction l; simpl; auto. Qed.

Lemma NoDup_prefix l l' : NoDup (l ++ l') -> NoDup l.
Proof.
  induction l; simpl; intro H; constructor; inversion H; auto with datatypes.
Qed.

Lemma NoDup_join l l' : NoDup l -> NoDup l' -> (forall x, In x l -> ~ In x l') -> NoDup (l ++ l').
Proof.
  induction 1 as [|a l]; simpl; intros Rest Apart; auto. constructor; auto.
  intros [|]%in_app_iff; [|apply (Apart a)]; auto.
Qed.
End Lists.

Lemma filter_map_comm {X Y} (f : X -> Y) keep l :
  filter keep (map f l) = map f (filter (fun x => keep (f x)) l).
Proof. induction l as [|a l IH]; simpl; auto. destruct (keep (f a)); simpl; congruence. Qed.

Lemma earlier_view {X} (time : X -> R) u t l : u < t ->
  filter (fun x => time x <=? u) l =
  filter (fun x => time x <=? u) (filter (fun x => time x <? t) l).
Proof.
  intro. rewrite filter_filter. apply filter_ext. intro x.
  destruct (le_spec (time x) u), (le_spec t (time x)); (easy || lra).
Qed.

Lemma NoDup_map_filter {X Y} (f : X -> Y) keep l :
  NoDup (map f l) -> NoDup (map f (filter keep l)).
Proof.
  induction l as [|a l IH]; simpl; auto. intros [Ha Hl]%NoDup_cons_iff.
  destruct (keep a); auto. constructor; auto.
  contradict Ha. revert Ha. apply incl_map, incl_filter.
Qed.

Definition all_positive (l : list R) : Prop := forall x, In x l -> 0 < x.

Lemma first_is_least l x : ForallOrdPairs Rlt l -> In x l -> hd 0 l <= x.
Proof.
  destruct 1 as [|a l Least _]; [easy|]. rewrite Forall_forall in Least.
  intros [|?%Least]; simpl; lra.
Qed.

Lemma finish_one x : finish 1 x = start x + size (sent x).
Proof. unfold finish. lra. Qed.

Lemma work_in_time S b : ForallOrdPairs (fun x y => finish 1 x <= start y) S ->
  forall a, a <= b -> (forall x, In x S -> a <= start x /\ finish 1 x <= b) ->
  completed S <= b - a.
Proof.
  unfold completed. induction 1 as [|x S First _ IH]; simpl; intros a Hab H; [lra|].
  rewrite Forall_forall in First. destruct (H x) as [Ha Hb]; auto.
  assert (Rest : forall y, In y S -> finish 1 x <= start y /\ finish 1 y <= b).
  { intros y Hy. split; [|apply H]; auto. }
  specialize (IH _ Hb Rest). rewrite finish_one in IH. lra.
Qed.

Lemma beaten_not_competitive sizes ratio alg :
  beaten sizes ratio alg -> ~ competitive sizes ratio alg.
Proof.
  intros Hb [A HA]. destruct (Hb A) as (I & opt & HI & Hopt & H).
  specialize (HA I opt HI Hopt). lra.
Qed.

(** Building an instance one block at a time, as every lower bound here does.

    Between two blocks the instance ends in a fault ([at_fault]), and the
    adversary has a feasible schedule and a stock of unsent packets ([holds]).
    In a block it sends a load from its stock, and the next fault ends the load. *)
From Jamming Require Export Sums.

(** An arrival is a delay from the start of its block, and a size. *)
Definition after (delay : R) (sizes : list R) : list (R * R) := map (pair delay) sizes.

(** The packets that arrive in a block that starts at [t], named from [n] on. *)
Fixpoint arrive (n : nat) (t : R) (arrivals : list (R * R)) : list packet :=
  match arrivals with
  | [] => []
  | a :: rest => Packet n (t + fst a) (snd a) :: arrive (S n) t rest
  end.

(** The instance after one more block. *)
Definition extend (I : instance) (len : R) (arrivals : list (R * R)) : instance :=
  Instance (packets I ++ arrive (length (packets I)) (horizon I) arrivals)
           (faults I ++ [horizon I + len]) (horizon I + len).

(** The instance that ends at time 0, with these sizes released. *)
Definition opening (stock : list R) : instance := extend (Instance [] [0] 0) 0 (after 0 stock).

Lemma after_sizes delay l : map snd (after delay l) = l.
Proof. unfold after. rewrite map_map. apply map_id. Qed.

Lemma arrive_sizes t l : forall n, map size (arrive n t l) = map snd l.
Proof. induction l; simpl; intros; f_equal; auto. Qed.

Lemma arrive_names t l : forall n, map name (arrive n t l) = seq n (length (arrive n t l)).
Proof. induction l; simpl; intros; f_equal; auto. Qed.

Lemma arrive_app t l l' : forall n,
  arrive n t (l ++ l') = arrive n t l ++ arrive (length l + n) t l'.
Proof. induction l as [|a l IH]; simpl; intro; auto. now rewrite IH, Nat.add_succ_r. Qed.

Lemma in_arrive t l p : forall n, In p (arrive n t l) ->
  exists a, In a l /\ release p = t + fst a /\ size p = snd a.
Proof.
  induction l as [|a l IH]; simpl; [easy|]. intros n [<-|(b & ? & ?)%IH]; eauto.
Qed.

Lemma in_arrive_after n t delay l p :
  In p (arrive n t (after delay l)) -> release p = t + delay /\ In (size p) l.
Proof. now intros (? & (x & <- & ?)%in_map_iff & -> & ->)%in_arrive. Qed.

(** Packets sent back to back at speed 1 from time [t] on. *)
Fixpoint burst (t : R) (l : list packet) : schedule :=
  match l with [] => [] | p :: rest => Send p t :: burst (t + size p) rest end.

Lemma burst_sent l : forall t, map sent (burst t l) = l.
Proof. induction l; simpl; intros; f_equal; auto. Qed.

Lemma burst_spec l : (forall p, In p l -> 0 <= size p) -> forall t,
  ForallOrdPairs (fun a b => finish 1 a <= start b) (burst t l) /\
  forall a, In a (burst t l) -> t <= start a /\ finish 1 a <= t + sum size l.
Proof.
  induction l as [|p l IH]; simpl; intros H t; [split; [constructor|easy]|].
  destruct (IH ltac:(auto) (t + size p)) as [Ordered Within].
  assert (0 <= size p) by auto. assert (0 <= sum size l) by auto using sum_nonneg.
  assert (finish 1 (Send p t) = t + size p) by apply finish_one.
  split.
  - constructor; auto. apply Forall_forall. intros b B%Within. lra.
  - intros a [<-|B%Within]; simpl; lra.
Qed.

(** The total price of the packets in a schedule. *)
Definition priced (price : R -> R) (S : schedule) : R := sum (fun a => price (size (sent a))) S.

(** No schedule earns more than all the packets. *)
Lemma priced_le_released price s I S : feasible s I S ->
  (forall p, In p (packets I) -> 0 <= price (size p)) ->
  priced price S <= sum price (map size (packets I)).
Proof.
  intros (Succeeds & Once & _) H. unfold priced.
  rewrite sum_map, <- (sum_map (fun p => price (size p))). apply sum_incl; auto.
  intros p (a & <- & Ha)%in_map_iff. now apply Succeeds.
Qed.

(** The adversary has sent [opt], and its unsent packets have the sizes [stock]. *)
Definition holds (I : instance) (opt : schedule) (stock : list R) : Prop :=
  feasible 1 I opt /\ exists unsent,
    Permutation (packets I) (map sent opt ++ unsent) /\ Permutation stock (map size unsent).

Lemma holds_permuted I opt stock stock' :
  Permutation stock stock' -> holds I opt stock -> holds I opt stock'.
Proof. intros P (? & unsent & ? & ?). split; auto. exists unsent. now rewrite <- P. Qed.

Lemma holds_the_rest price I opt stock : holds I opt stock ->
  sum price (map size (packets I)) = priced price opt + sum price stock.
Proof.
  intros (_ & unsent & All & Stock).
  now rewrite (sum_perm _ _ _ Stock), !sum_map, (sum_perm _ _ _ All), sum_app, sum_map.
Qed.

Section Blocks.
Variable sizes : list R.
Hypothesis sizes_pos : forall x, In x sizes -> 0 < x.

Record at_fault (I : instance) : Prop := {
  valid : instance_on sizes I;
  numbered : map name (packets I) = seq 0 (length (packets I));
  released : forall p, In p (packets I) -> release p <= horizon I;
  faults_past : forall f, In f (faults I) -> f <= horizon I;
  fault_now : In (horizon I) (faults I) }.

Definition arrivals_within (len : R) (arrivals : list (R * R)) : Prop :=
  0 <= len /\ forall a, In a arrivals -> 0 <= fst a <= len /\ In (snd a) sizes.

Lemma after_within len l : 0 <= len -> incl l sizes -> arrivals_within len (after len l).
Proof. split; auto. intros ? (x & <- & ?)%in_map_iff. simpl. split; auto. lra. Qed.

Lemma extend_at_fault I len arrivals :
  at_fault I -> arrivals_within len arrivals -> at_fault (extend I len arrivals).
Proof.
  intros [(_ & Packets & Faults & Horizon) Names Released Past _] [Len Within].
  set (J := extend I len arrivals).
  assert (Names' : map name (packets J) = seq 0 (length (packets J))).
  { simpl. now rewrite map_app, app_length, seq_app, Names, arrive_names. }
  split; auto; [split; [rewrite Names'; apply seq_NoDup|split; [|split]]|..]; simpl.
  - intros p [Hp|(a & []%Within & -> & ->)%in_arrive]%in_app_iff; auto. split; auto. lra.
  - intros f [F|[<-|[]]]%in_app_iff; auto. lra.
  - lra.
  - intros p [Hp%Released|(a & []%Within & -> & _)%in_arrive]%in_app_iff; lra.
  - intros f [F%Past|[<-|[]]]%in_app_iff; lra.
  - auto with datatypes.
Qed.

Lemma stock_on_sizes I opt stock : at_fault I -> holds I opt stock -> incl stock sizes.
Proof.
  intros HI (_ & unsent & All & Stock) x Hx. rewrite Stock in Hx.
  apply in_map_iff in Hx as (p & <- & Hp). apply (valid _ HI). rewrite All. auto with datatypes.
Qed.

(** The adversary's side of a block. *)
Lemma send_load I opt load kept len arrivals :
  at_fault I -> holds I opt (load ++ kept) -> len = total load ->
  exists opt', holds (extend I len arrivals) opt' (map snd arrivals ++ kept) /\
    forall price, priced price opt' = priced price opt + sum price load.
Proof.
  intros HI ((Succeeds & _ & Ordered) & unsent & All & Stock) ->.
  pose proof (valid _ HI) as Valid.
  apply Permutation_map_inv in Stock as (l & E & Stock).
  symmetry in E. apply map_eq_app in E as (used & rest & -> & <- & <-).
  rewrite Stock, app_assoc in All.
  assert (Used : incl used (packets I)) by (intros p Hp; rewrite All; auto with datatypes).
  assert (Pos : forall p, In p used -> 0 <= size p)
    by (intros p Hp; apply Rlt_le, sizes_pos, Valid; auto).
  destruct (burst_spec used Pos (horizon I)) as [Ordered' Within].
  apply sum_nonneg in Pos. rewrite sum_map. change (fun y => size y) with size.
  exists (opt ++ burst (horizon I) used). split.
  2:{ intro. unfold priced. rewrite sum_app. f_equal.
      rewrite <- (burst_sent used (horizon I)) at 2. now rewrite !sum_map. }
  unfold holds, feasible. rewrite map_app, burst_sent. split; [split; [|split]|].
  - intros a [(Hp & Hr & Hh & Hf)%Succeeds|Ha]%in_app_iff.
    + repeat split; simpl; auto with datatypes; [lra|].
      intros f [F|[<-|[]]]%in_app_iff; auto. lra.
    + assert (Hp : In (sent a) (packets I)).
      { apply Used. rewrite <- (burst_sent used (horizon I)). now apply in_map. }
      apply Within in Ha. pose proof (released _ HI _ Hp).
      repeat split; simpl; auto with datatypes; try lra.
      intros f [F%(faults_past _ HI)|[<-|[]]]%in_app_iff; lra.
  - apply NoDup_prefix with rest. rewrite <- All. apply (NoDup_map_inv name), Valid.
  - apply ordered_app; auto. intros a b (_ & _ & ? & _)%Succeeds ?%Within. lra.
  - eexists (rest ++ arrive _ _ arrivals). split.
    + simpl. rewrite app_assoc. apply Permutation_app_tail, All.
    + rewrite map_app, arrive_sizes. apply Permutation_app_comm.
Qed.

Lemma opening_at_fault stock : incl stock sizes -> at_fault (opening stock).
Proof.
  intro H. apply extend_at_fault; [|apply after_within; auto; lra].
  repeat split; simpl; auto; try easy; try constructor; intros; lra.
Qed.
End Blocks.

Lemma opening_holds stock : holds (opening stock) [] stock.
Proof.
  split; [split; [easy|split; constructor]|].
  exists (packets (opening stock)). simpl. now rewrite arrive_sizes, after_sizes.
Qed.

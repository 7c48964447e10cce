(** The restock check's walk over states and loads, in whole numbers.

    A state (W, A) is the beginning of a plan, with its work and price.  A load
    is the point (deadline, value), where the deadline is the work that the
    algorithm can do while it is sent.  Both wait in heaps, least work first.
    The first load either answers the first state, which then goes on with each
    packet that meets the deadline, or is worth too little and goes on itself. *)
From Jamming Require Export Heap Prices Scaling.

Inductive progress := Holds | Fails | Exploring (states loads : heap).

Section Explore.
(** One packet of each size as a step of a plan and as a load, and the latest deadline. *)
Variables (moves items : list point) (latest : Z).

Definition explore_once (states loads : heap) : progress :=
  match states, loads with
  | Empty, _ => Holds
  | _, Empty => Fails
  | Node state _ _, Node load _ _ =>
      if (latest <? fst load)%Z then Fails
      else if (snd state <=? snd load)%Z then
        let in_time := filter (fun next => fst next <=? fst load)%Z (map (plus state) moves) in
        Exploring (push in_time (prune state states)) loads
      else Exploring states (push (map (plus load) items) (prune load loads))
  end.

(** Up to 2^[depth] steps. *)
Fixpoint explore (depth : nat) (p : progress) : progress :=
  match p, depth with
  | Exploring states loads, O => explore_once states loads
  | Exploring _ _, S d => explore d (explore d p)
  | _, _ => p
  end.

(** * Soundness *)

Variables (sizes : list R) (price : R -> R) (s rho work_unit price_unit : R).
Hypothesis work_unit_pos : 0 < work_unit.
Hypothesis price_unit_pos : 0 < price_unit.
Hypothesis size_range : forall x, In x sizes -> 0 < x /\ 0 <= price x.

Definition work_of (a : point) : R := IZR (fst a) * work_unit.
Definition price_of (a : point) : R := IZR (snd a) * price_unit.

Definition is_load (a : point) : Prop := exists load,
  (load <> [] /\ incl load sizes) /\
  work_of a = s * total load /\ price_of a = value price rho load.

(** A size without a price needs no move: it only delays a plan. *)
Hypothesis moves_cover : forall x, In x sizes -> 0 < price x ->
  exists a, In a moves /\ work_of a = x /\ price_of a = price x.
Hypothesis items_are_loads : forall a, In a items -> is_load a.

Lemma work_of_plus a b : work_of (plus a b) = work_of a + work_of b.
Proof. unfold work_of. simpl. rewrite plus_IZR. ring. Qed.

Lemma price_of_plus a b : price_of (plus a b) = price_of a + price_of b.
Proof. unfold price_of. simpl. rewrite plus_IZR. ring. Qed.

Lemma is_load_plus a b : is_load a -> is_load b -> is_load (plus a b).
Proof.
  intros (u & [] & ? & ?) (v & [] & ? & ?). exists (u ++ v). split.
  - split; [now destruct u|now apply incl_app].
  - rewrite work_of_plus, price_of_plus. unfold value in *. rewrite !sum_app. lra.
Qed.

(** However a plan goes on from the state, or from a worse one, a load of [used] answers it. *)
Definition safe (used : list (list R)) (state : point) : Prop :=
  forall plan, incl plan sizes -> exists load, In load used /\
  forall work, work <= s * total load - work_of state ->
    price_of state + gain price work plan <= value price rho load.

Lemma safe_beaten used a b : beats a b = true -> safe used a -> safe used b.
Proof.
  intros [?%Z.leb_le%IZR_le ?%Z.leb_le%IZR_le]%andb_true_iff Safe plan (load & ? & Answers)%Safe.
  assert (work_of a <= work_of b /\ price_of b <= price_of a) by (unfold work_of, price_of; nra).
  exists load. split; auto. intros work ?. specialize (Answers work). lra.
Qed.

Lemma safe_more load used state : safe used state -> safe (load :: used) state.
Proof. intros H plan (l & ? & ?)%H. exists l. simpl. auto. Qed.

Lemma safe_by_moves used load state : In load used -> price_of state <= value price rho load ->
  (forall m, In m moves -> work_of (plus state m) <= s * total load -> safe used (plus state m)) ->
  safe used state.
Proof.
  intros Used Value Next plan. induction plan as [|x plan IH].
  { exists load. split; auto. simpl. intros. lra. }
  intros [Hx Plan]%incl_cons_inv. destruct (size_range x Hx) as [Pos Priced].
  assert (Gain : forall work, 0 <= gain price work plan)
    by (apply gain_nonneg; intros; now apply size_range, Plan).
  assert (Go : (exists l, In l used /\ forall work, work <= s * total l - work_of state - x ->
                  price_of state + price x + gain price work plan <= value price rho l) ->
               exists l, In l used /\ forall work, work <= s * total l - work_of state ->
                  price_of state + gain price work (x :: plan) <= value price rho l).
  { intros (l & ? & Answers). exists l. split; auto. intros work ?.
    specialize (Answers (work - x)). specialize (Gain (work - x)). simpl. compare_all; lra. }
  destruct Priced as [Priced|Free].
  - destruct (moves_cover x Hx Priced) as (m & Move & ? & ?).
    specialize (Next m Move). unfold safe in Next. rewrite work_of_plus, price_of_plus in Next.
    destruct (le_spec (work_of state + work_of m) (s * total load)) as [InTime|Jammed].
    + apply Go. destruct (Next InTime plan Plan) as (l & ? & Answers).
      exists l. split; auto. intros work ?. specialize (Answers work). lra.
    + exists load. split; auto. intros work ?. simpl. compare_all; lra.
  - apply Go. destruct (IH Plan) as (l & ? & Answers).
    exists l. split; auto. intros work ?. specialize (Answers work). lra.
Qed.

(** What an answer [Holds] means for an earlier stage of the walk. *)
Definition sound (p : progress) : Prop :=
  match p with
  | Holds => True
  | Fails => False
  | Exploring states loads => (forall a, member a loads -> is_load a) -> exists used,
      (forall load, In load used -> load <> [] /\ incl load sizes) /\
      forall state, member state states -> safe used state
  end.

Lemma explore_once_sound states loads :
  sound (explore_once states loads) -> sound (Exploring states loads).
Proof.
  destruct states as [|state l r]; [now exists []|]. destruct loads as [|a l' r']; [easy|].
  unfold explore_once. destruct (latest <? fst a)%Z; [easy|].
  destruct (Zleb_spec (snd state) (snd a)) as [Answers|_]; intros Later Loads.
  - destruct (Later Loads) as (used & Valid & Safe).
    destruct (Loads a (or_introl eq_refl)) as (load & ? & Deadline & Value).
    assert (First : safe (load :: used) state).
    { apply (safe_by_moves _ load); [now left|rewrite <- Value; unfold price_of; nra|].
      rewrite <- Deadline. intros m Move InTime. apply safe_more, Safe, member_push. left.
      apply filter_In. split; [now apply in_map|].
      apply Z.leb_le, le_IZR. unfold work_of in InTime. nra. }
    exists (load :: used). split; [intros ? [<-|]; auto|].
    intros b [Beaten|Kept]%(prune_keeps state); [now apply (safe_beaten _ state)|].
    apply safe_more, Safe, member_push. now right.
  - apply Later. intros b [(item & <- & ?)%in_map_iff|?%member_prune]%member_push; auto.
    apply is_load_plus; auto. apply Loads. now left.
Qed.

Lemma explore_sound depth : forall p, sound (explore depth p) -> sound p.
Proof. induction depth; intros [| |states loads]; cbn [explore]; auto using explore_once_sound. Qed.
End Explore.

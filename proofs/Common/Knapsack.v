(** The highest price of a load within a given total, on whole sizes.

    A frontier is a list of points (total, price), one of which beats any given load.  Its
    length does not grow with the unit of the sizes, as that of a table by total would. *)
From Jamming Require Export Heap Scaling.

Section Frontier.
Local Open Scope Z_scope.
(** Longer loads are left out. *)
Variable limit : Z.

Definition reaches (l : list point) (t p : Z) : Prop :=
  exists a, In a l /\ fst a <= t /\ p <= snd a.

Fixpoint merge (l k : list point) : list point :=
  match l with
  | [] => k
  | a :: l' =>
      (fix merge_l (k : list point) : list point :=
         match k with
         | [] => l
         | b :: k' => if fst a <=? fst b then a :: merge l' k else b :: merge_l k'
         end) k
  end.

(** [a :: l], less each point that its neighbour beats. *)
Fixpoint thin (a : point) (l : list point) : list point :=
  match l with
  | [] => [a]
  | b :: rest => if beats a b then thin a rest else if beats b a
    then thin b rest else a :: thin b rest
  end.

Definition with_copy (y v : Z) (l : list point) : list point :=
  thin (0, 0) (merge l (filter (fun a => fst a <=? limit) (map (plus (y, v)) l))).

(** With up to [n] more packets of size [y] and price [v]: one, two, four and so on. *)
Fixpoint with_copies (n : positive) (y v : Z) (l : list point) : list point :=
  match n with
  | xH => with_copy y v l
  | xO half | xI half => with_copies half (2 * y) (2 * v) (with_copy y v l)
  end.

Definition frontier (items : list point) : list point :=
  fold_right (fun a => with_copies (Z.to_pos (limit / fst a)) (fst a) (snd a)) [(0, 0)] items.

Definition highest (l : list point) (t : Z) : Z :=
  fold_right (fun a most => if fst a <=? t then Z.max (snd a) most else most) 0 l.

Lemma in_merge c l : forall k, In c l \/ In c k -> In c (merge l k).
Proof.
  induction l as [|a l IH]; [simpl; tauto|]. induction k as [|b k IH']; [simpl; tauto|].
  change (merge _ _)
    with (if fst a <=? fst b then a :: merge l (b :: k) else b :: merge (a :: l) k).
  specialize (IH (b :: k)). destruct (fst a <=? fst b); cbn [In] in *; tauto.
Qed.

Lemma thin_reaches t p l : forall a, reaches (a :: l) t p -> reaches (thin a l) t p.
Proof.
  induction l as [|b l IH]; [easy|]. intros a (c & Hc & ?). simpl.
  destruct (beats a b) eqn:AB; [|destruct (beats b a) eqn:BA]; unfold beats in *.
  - apply IH. destruct Hc as [<-|[<-|]]; [exists a|exists a|exists c]; simpl; split; auto; lia.
  - apply IH. destruct Hc as [<-|[<-|]]; [exists b|exists b|exists c]; simpl; split; auto; lia.
  - destruct Hc as [<-|Hc]; [exists a; simpl; auto|].
    destruct (IH b) as (d & ? & ?); [now exists c|]. exists d. simpl. auto.
Qed.

Lemma with_copy_reaches y v l k t p : 0 <= k <= 1 -> reaches l t p -> t + k * y <= limit ->
  reaches (with_copy y v l) (t + k * y) (p + k * v).
Proof.
  intros Hk (a & Ha & ?) Fits. apply thin_reaches. assert (k = 0 \/ k = 1) as [->| ->] by lia.
  - exists a. split; [right; apply in_merge; auto|lia].
  - exists (plus (y, v) a). split; [|cbn [plus fst snd]; lia]. right. apply in_merge. right.
    apply filter_In. split; [now apply in_map|cbn [plus fst]; lia].
Qed.

Lemma with_copies_reaches n : forall y v l k t p, 0 < y -> 0 <= k <= Z.pos n -> reaches l t p ->
  t + k * y <= limit -> reaches (with_copies n y v l) (t + k * y) (p + k * v).
Proof.
  induction n as [n IH|n IH|]; intros y v l k t p Hy Hk Reaches Fits;
    [| |now apply with_copy_reaches].
  all: assert (exists q b, k = 2 * q + b /\ 0 <= b <= 1) as (q & b & -> & ?)
    by (exists (k / 2), (k mod 2); pose proof (Z.mod_pos_bound k 2); pose proof (Z.div_mod k 2);
      lia).
  all: replace (t + _) with (t + b * y + q * (2 * y)) by ring.
  all: replace (p + _) with (p + b * v + q * (2 * v)) by ring.
  all: assert (0 <= q * y) by (apply Z.mul_nonneg_nonneg; lia).
  all: apply IH; [lia|lia|apply with_copy_reaches; auto; lia|lia].
Qed.

Lemma highest_reaches l t p : reaches l t p -> p <= highest l t.
Proof.
  intros (a & Ha & ?). induction l as [|b l IH]; [easy|]. simpl.
  destruct (Z.leb_spec (fst b) t), Ha as [->|?%IH]; lia.
Qed.
End Frontier.

Lemma copies_and_rest (x : R) l load : incl load (x :: l) -> exists n rest,
  (0 <= n)%Z /\ incl rest l /\ forall w, sum w load = sum w rest + IZR n * w x.
Proof.
  induction load as [|y load IH]; [exists 0%Z, []; repeat split; try easy; simpl; intros; lra|].
  intros [[<-|Hy] (n & rest & ? & ? & Sums)%IH]%incl_cons_inv;
    [exists (n + 1)%Z, rest|exists n, (y :: rest)];
    repeat split; auto using incl_cons; try lia; intro; simpl; rewrite Sums, ?plus_IZR; lra.
Qed.

Lemma frontier_reaches limit (w : R -> R) items :
  (forall a, In a items -> (0 < fst a)%Z /\ w (IZR (fst a)) = IZR (snd a)) ->
  forall load, incl load (map (fun a => IZR (fst a)) items) -> exists t p,
  total load = IZR t /\ sum w load = IZR p /\ (0 <= t)%Z /\
  ((t <= limit)%Z -> reaches (frontier limit items) t p).
Proof.
  induction items as [|[y v] items IH]; intros Items load.
  { intros ->%incl_l_nil. exists 0%Z, 0%Z. repeat split; try easy. exists (0, 0)%Z.
    now simpl; auto with zarith. }
  intros (n & rest & ? & Rest & Sums)%copies_and_rest.
  apply IH in Rest as (t & p & Total & Price & ? & Reaches); [|auto with datatypes].
  destruct (Items (y, v)) as [Hy Hv]; [now left|]. cbn [fst snd] in *.
  exists (t + n * y)%Z, (p + n * v)%Z. rewrite !Sums, !plus_IZR, !mult_IZR, Total, Price, Hv.
  repeat split; [nia|]. intro Fits. apply with_copies_reaches; auto; [|apply Reaches; nia].
  assert (n <= limit / y)%Z by (apply Z.div_le_lower_bound; lia). cbn [fst]. lia.
Qed.

(** Past the limit it falls back on the total itself, which no price exceeds. *)
Definition knapsack (sizes : list Q) (price : Q -> Q) (limit : Z) : Z -> Q :=
  let unit := denominator (map price sizes) in
  let points := frontier limit (map (fun y => (Qnum y, scale unit (price y))) sizes) in
  fun t => if (t <=? limit)%Z then highest points t # Z.to_pos unit else inject_Z t.

Lemma knapsack_bound sizes price (w : R -> R) limit t load :
  (forall y, In y sizes ->
     Qden y = 1%positive /\ 0 < Q2R y /\ w (Q2R y) = Q2R (price y) /\ w (Q2R y) <= Q2R y) ->
  incl load (map Q2R sizes) -> total load < IZR t + 1 ->
  sum w load <= Q2R (knapsack sizes price limit t).
Proof.
  intros Sizes Load Fits. unfold knapsack. pose proof (denominator_pos (map price sizes)) as Unit.
  set (unit := denominator _) in *. set (items := map _ sizes).
  assert (Whole : forall y, In y sizes -> IZR (Qnum y) = Q2R y).
  { intros y [E _]%Sizes. unfold Q2R. rewrite E. lra. }
  destruct (frontier_reaches limit (fun x => IZR unit * w x) items) with (load := load)
    as (work & p & Total & Price & _ & Reaches).
  - intros ? (y & <- & Hy)%in_map_iff. cbn [fst snd]. destruct (Sizes y Hy) as (_ & ? & E & _).
    split; [apply lt_IZR; now rewrite Whole|]. unfold unit.
    rewrite Whole, E, scale_exact; auto using in_map.
  - unfold items. rewrite map_map. cbn [fst]. now rewrite (map_ext_in _ _ _ Whole).
  - rewrite Total, <- plus_IZR in Fits. apply lt_IZR in Fits. destruct (Z.leb_spec t limit).
    + assert (Highest : (p <= highest (frontier limit items) t)%Z).
      { apply highest_reaches. destruct Reaches as (a & ? & ?); [lia|]. exists a. split; auto. lia.
        }
      apply IZR_le in Highest. rewrite sum_scale in Price. unfold Q2R. cbn [Qnum Qden].
      rewrite Z2Pos.id by now apply lt_IZR.
      pose proof (div_cancel (IZR (highest (frontier limit items) t)) _ Unit). unfold Rdiv in *.
      nra.
    + rewrite Q2R_whole. apply Rle_trans with (total load); [|rewrite Total; apply IZR_le; lia].
      apply sum_le. now intros ? (y & <- & ?%Sizes)%Load%in_map_iff.
Qed.

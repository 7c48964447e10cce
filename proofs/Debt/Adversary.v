(** What a schedule at speed 1 can start within an interval of time. *)
From Jamming Require Export Blocks.

(** The price of the packets that start before [t]. *)
Definition begun (w : R -> R) (t : R) (opt : schedule) : R :=
  priced w (filter (fun a => start a <? t) opt).

(** The size of the packet that is under way at [t], or 0. *)
Definition under_way (t : R) (opt : schedule) : R :=
  completed (filter (fun a => (start a <? t) && (t <? finish 1 a)) opt).

Section Adversary.
Variables (sizes : list R) (I : instance) (opt : schedule).
Hypothesis sizes_pos : all_positive sizes.
Hypothesis Valid : instance_on sizes I.
Hypothesis Feasible : feasible 1 I opt.

Lemma in_opt a : In a opt ->
  In (size (sent a)) sizes /\ 0 <= start a < finish 1 a /\ finish 1 a <= horizon I.
Proof.
  intros ([Size ?]%Valid & ? & ? & _)%Feasible. pose proof (sizes_pos _ Size).
  rewrite finish_one in *. repeat split; auto; lra.
Qed.

Lemma begun_at_first w : begun w 0 opt = 0.
Proof.
  unfold begun. rewrite filter_none; auto. intros a (_ & ? & _)%in_opt. compare_all; (easy || lra).
Qed.

Lemma begun_at_last w : begun w (horizon I) opt = priced w opt.
Proof. unfold begun. rewrite filter_all; auto. intros a (_ & ?)%in_opt. apply lt_true. lra. Qed.

Lemma under_way_small t L : 0 <= L -> (forall y, In y sizes -> y <= L) -> under_way t opt <= L.
Proof.
  intros HL Largest. unfold under_way. set (l := filter _ opt).
  assert (Ordered : ForallOrdPairs (fun a b => finish 1 a <= start b) l)
    by apply ordered_filter, Feasible.
  assert (Crosses : forall a, In a l -> size (sent a) <= L /\ start a < t < finish 1 a).
  { intros a [[?%Largest _]%in_opt [?%lt_true ?%lt_true]%andb_true_iff]%filter_In. auto. }
  destruct Ordered as [|a [|b rest] First _]; unfold completed; simpl; auto;
    pose proof (Crosses a (or_introl eq_refl)); [lra|].
  apply Forall_inv in First. specialize (Crosses b ltac:(simpl; auto)). lra.
Qed.

Lemma none_under_way t : t = horizon I \/ In t (faults I) -> under_way t opt = 0.
Proof.
  intro Stop. unfold under_way. rewrite filter_none; auto.
  intros a (_ & _ & ? & Spared)%Feasible. destruct Stop as [|?%Spared]; compare_all; (easy || lra).
Qed.

(** The packets that start in an interval are a load that fits in it, and at most one more. *)
Lemma begun_between t u : t <= u -> exists load, incl load sizes /\ total load <= u - t /\
  forall w, (forall y, In y sizes -> w y <= y) ->
  begun w u opt <= begun w t opt + sum w load + under_way u opt.
Proof.
  intro Later. set (inside := filter (fun a => (t <=? start a) && (finish 1 a <=? u)) opt).
  exists (map (fun a => size (sent a)) inside). split; [|split].
  - now intros ? (a & <- & [[? _]%in_opt _]%filter_In)%in_map_iff.
  - rewrite sum_map. apply work_in_time; [apply ordered_filter, Feasible|auto|].
    intros a [_ [?%le_true ?%le_true]%andb_true_iff]%filter_In. auto.
  - intros w Below. unfold begun, under_way, priced, completed, inside.
    rewrite sum_map, !sum_filter, <- !sum_add. apply sum_le.
    intros a (Size & ? & _)%in_opt. pose proof (Below _ Size). pose proof (sizes_pos _ Size).
    compare_all; lra.
Qed.

Lemma begun_le_released w t : (forall y, In y sizes -> 0 <= w y) ->
  begun w t opt <= sum (fun p => w (size p)) (filter (fun p => release p <=? t) (packets I)).
Proof.
  intro Nonneg. unfold begun, priced. rewrite <- (sum_map (fun p => w (size p))). apply sum_incl.
  - apply NoDup_map_filter, Feasible.
  - intros ? (a & <- & [(? & ? & _)%Feasible ?%lt_true]%filter_In)%in_map_iff.
    apply filter_In. split; auto. apply le_true. lra.
  - intros p [[? _]%Valid _]%filter_In. auto.
Qed.
End Adversary.

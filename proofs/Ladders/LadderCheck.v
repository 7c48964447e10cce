(** The check of a ladder certificate, and the proof that its claim follows. *)
From Jamming Require Export Scaling LadderBound.

Fixpoint check_steps (s below previous y : Q) (rung : list Q) : bool :=
  match rung with
  | [] => true
  | x :: rest => Qlt_bool (s * x) (below + previous + y) && check_steps s below x y rest
  end.

Fixpoint check_climb (s below : Q) (rungs : list (list Q)) : bool :=
  match rungs with
  | [] | [] :: _ => false
  | rung :: higher =>
      match higher, rung with
      | [], [l] => Qlt_bool (s * l) (below + l)
      | [], _ => false
      | next :: _, _ =>
          check_steps s below 0 (hd 0%Q next) rung &&
          check_climb s (Qred (below + last rung 0%Q)) higher
      end
  end.

Definition check_ladder (speed : Q) (rungs : list (list Q)) : bool :=
  Qlt_bool 0 speed && rises 0 (concat rungs) && check_climb speed 0 rungs.

Lemma check_steps_sound s below y rung :
  forall previous, check_steps s below previous y rung = true ->
  steps (Q2R s) (Q2R below) (Q2R previous) (Q2R y) (map Q2R rung).
Proof.
  induction rung as [|x rung IH]; simpl; auto. intros previous [Step%Qlt_bool_true ?]%andb_true_iff.
  rewrite Q2R_mult, !Q2R_plus in Step. auto.
Qed.

Lemma check_climb_sound s rungs : forall below, check_climb s below rungs = true ->
  climbs (Q2R s) (Q2R below) (map (map Q2R) rungs).
Proof.
  assert (First : forall l, hd 0 (map Q2R l) = Q2R (hd 0%Q l)).
  { destruct l; simpl; now rewrite ?Q2R_0. }
  assert (Last : forall l, last (map Q2R l) 0 = Q2R (last l 0%Q)).
  { induction l as [|a [|b l] IH]; auto. simpl. now rewrite Q2R_0. }
  induction rungs as [|[|x rung] higher IH]; [easy..|]. intros below H. split; [easy|].
  destruct higher as [|next higher].
  - destruct rung; [|easy]. apply Qlt_bool_true in H. rewrite Q2R_mult, Q2R_plus in H. simpl. eauto.
  - apply andb_true_iff in H as [Steps%check_steps_sound Climbs%IH].
    rewrite Q2R_0, <- First in Steps.
    rewrite (Qeq_eqR _ _ (Qred_correct _)), Q2R_plus, <- Last in Climbs. now split.
Qed.

Theorem check_ladder_sound speed rungs : check_ladder speed rungs = true ->
  forall alg, online (map Q2R (concat rungs)) (Q2R speed) alg ->
  beaten_from_the_start (map Q2R (concat rungs)) alg.
Proof.
  unfold check_ladder. rewrite !andb_true_iff.
  intros [[Speed%Qlt_bool_true [Pos Ordered]%rises_sound] Climbs%check_climb_sound] alg.
  rewrite concat_map, Q2R_0 in *. apply ladder_bound; auto. split; auto.
  constructor; auto. now apply Forall_forall.
Qed.

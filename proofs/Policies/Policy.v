(** The run of a policy: [run] of PrudentGreedy.v, word for word, with any rule
    of choice in the place of PG's.  Definitions only. *)
From Jamming Require Export PrudentGreedy.

(** [rule P rel p rel']: of the pending packets [P], at phase work [rel], the
    policy starts [p].  If [p] completes, the work of its phase is [rel']. *)
Definition policy : Type := list packet -> R -> packet -> R -> Prop.

Inductive follows (rule : policy) (s : R) (faults : list R) :
    R -> R -> list packet -> schedule -> Prop :=
| Ends t rel : follows rule s faults t rel [] []
| Waits t rel unsent p S :
    pending t unsent = [] ->
    In p unsent -> (forall q, In q unsent -> release p <= release q) ->
    follows rule s faults (release p) 0 unsent S ->
    follows rule s faults t rel unsent S
| IsJammed t rel unsent p rel' f S :
    rule (pending t unsent) rel p rel' ->
    In f faults -> t < f < t + size p / s ->
    (forall f', In f' faults -> ~ (t < f' < f)) ->
    follows rule s faults f 0 unsent S ->
    follows rule s faults t rel unsent S
| Completes t rel unsent p rel' t' rest S :
    rule (pending t unsent) rel p rel' ->
    t' = t + size p / s ->
    (forall f, In f faults -> ~ (t < f < t')) ->
    Permutation unsent (p :: rest) ->
    follows rule s faults t' (if in_dec Req_EM_T t' faults then 0 else rel') rest S ->
    follows rule s faults t rel unsent (Send p t :: S).

(** What the policy has completed by the horizon. *)
Definition schedules (rule : policy) (s : R) (I : instance) (S : schedule) : Prop :=
  exists whole, follows rule s (faults I) 0 0 (packets I) whole /\
                S = done_by s (horizon I) whole.

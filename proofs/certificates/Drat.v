(** Proofs that clauses cannot be satisfied: DRAT proofs whose lemmas all follow by unit
    propagation, as the other verifiers demand.

    Clauses are numbered from 1 as they come. The hints of a step are the numbers of the clauses
    that unit propagation uses, in order, so the checker does not have to search. *)
From Coq Require Import Bool List ZArith FMapPositive.
From Doob Require Import Tables.
Import ListNotations.

Notation literal := (bool * positive)%type (only parsing).
Notation clause := (list literal) (only parsing).

(** A clause as in DIMACS files, without the final 0. *)
Definition clause_of (numbers : list Z) : clause :=
  flat_map (fun z => match z with Zpos v => [(true, v)] | Zneg v => [(false, v)] | Z0 => [] end)
           numbers.

Definition negate (l : literal) : literal := (negb (fst l), snd l).
Definition is_true_in (a : positive -> bool) (l : literal) : Prop := a (snd l) = fst l.
Definition satisfies a (C : clause) : Prop := exists l, In l C /\ is_true_in a l.

Definition formula := PositiveMap.t clause.
Definition satisfies_all a (F : formula) : Prop :=
  forall k C, PositiveMap.find k F = Some C -> satisfies a C.

Lemma true_or_negated a l : is_true_in a l <-> ~ is_true_in a (negate l).
Proof. unfold is_true_in. destruct l as [[] v]; simpl; destruct (a v); intuition congruence. Qed.

Lemma satisfies_or_not a C : satisfies a C \/ forall l, In l C -> ~ is_true_in a l.
Proof.
  induction C as [|l C [(l' & ? & ?) | none]]; [now right | left; exists l'; simpl; auto |].
  destruct (bool_dec (a (snd l)) (fst l));
    [left; exists l; simpl; auto | right; intros l' [<-|]; auto].
Qed.

Lemma satisfies_add a F k C :
  satisfies_all a F -> satisfies a C -> satisfies_all a (PositiveMap.add k C F).
Proof.
  intros old new j D.
  destruct (Pos.eq_dec j k) as [->|]; [|rewrite PositiveMap.gso by trivial; apply old].
  rewrite PositiveMap.gss. now intros [= <-].
Qed.

(** * Unit propagation. The table holds the literals that are known to be false. *)
Definition known_false (t : table literal unit) (l : literal) : bool :=
  if lookup t l then true else false.

Fixpoint reaches_conflict (F : formula) t (hints : list positive) : bool :=
  match hints with
  | [] => false
  | k :: hints =>
      match option_map (filter (fun l => negb (known_false t l))) (PositiveMap.find k F) with
      | Some [] => true
      | Some [l] => reaches_conflict F (insert (negate l) tt t) hints
      | _ => false
      end
  end.

Lemma reaches_conflict_sound a F hints t :
  satisfies_all a F -> entries_are (fun l _ => ~ is_true_in a l) t ->
    reaches_conflict F t hints <> true.
Proof.
  intros model. revert t. induction hints as [|k hints IH]; intros t falsified; simpl; [easy|].
  destruct (PositiveMap.find k F) as [C|] eqn:found; [simpl | easy].
  destruct (model k C found) as (l & Hl & holds).
  assert (open : In l (filter (fun l => negb (known_false t l)) C)).
  { apply filter_In. split; trivial. unfold known_false. destruct (lookup t l) eqn:E; trivial.
    now apply falsified in E. }
  destruct (filter _ C) as [|unit [|]]; try easy. destruct open as [->|[]].
  apply IH, entries_insert; trivial. now apply true_or_negated.
Qed.

(** F implies C if making C false leads to a conflict. *)
Definition implies_clause (F : formula) (C : clause) hints : bool :=
  reaches_conflict F (table_of (map (fun l => (l, tt)) C)) hints.

Lemma implies_clause_sound a F C hints :
  implies_clause F C hints = true -> satisfies_all a F -> satisfies a C.
Proof.
  intros conflict model. destruct (satisfies_or_not a C) as [|none]; trivial.
  apply (reaches_conflict_sound a) in conflict as []; trivial.
  intros l [] (l' & [= <-] & ?%none)%lookup_table_of%in_map_iff. trivial.
Qed.

(** * Proofs. Each step adds a lemma, and the last lemma is the empty clause. *)
Inductive step := Step (lemma : list Z) (hints : list positive).

Fixpoint refutes (F : formula) (next : positive) (proof : list step) : bool :=
  match proof with
  | [] => false
  | Step lemma hints :: proof =>
      let C := clause_of lemma in
      implies_clause F C hints
        &&& (C == [] ||| refutes (PositiveMap.add next C F) (Pos.succ next) proof)
  end.

Lemma refutes_sound proof F next a : refutes F next proof = true -> ~ satisfies_all a F.
Proof.
  revert F next. induction proof as [|[lemma hints] proof IH]; intros F next checked model; [easy|].
  apply and_true in checked as [implied%(implies_clause_sound a) [none%equal_eq | rest]%or_true];
    trivial.
  - rewrite none in implied. now destruct implied as (l & [] & _).
  - now apply (IH _ _ rest), satisfies_add.
Qed.

Fixpoint check_drat_from (F : formula) next (clauses : list clause) proof : bool :=
  match clauses with
  | [] => refutes F next proof
  | C :: clauses => check_drat_from (PositiveMap.add next C F) (Pos.succ next) clauses proof
  end.
Definition check_drat := check_drat_from (PositiveMap.empty _) 1.

Theorem check_drat_sound clauses proof a :
  check_drat clauses proof = true -> ~ forall C, In C clauses -> satisfies a C.
Proof.
  unfold check_drat. generalize 1%positive.
  assert (model : satisfies_all a (PositiveMap.empty _))
    by (intros k C; now rewrite PositiveMap.gempty).
  revert model. generalize (PositiveMap.empty (list (bool * positive))).
  induction clauses as [|C clauses IH]; simpl; intros F model next checked each.
  - now apply (refutes_sound _ _ _ a) in checked.
  - apply IH in checked; auto using satisfies_add.
Qed.

(** Proofs that clauses cannot be satisfied: DRAT, with hints.

    Clauses are numbered from 1 as they come. The hints of a step are the numbers of the clauses
    that unit propagation uses, in order, so the checker does not have to search. *)
From Coq Require Import Bool List ZArith FMapPositive.
From Doob Require Import Tables.
Import ListNotations.

Notation literal := (bool * positive)%type (only parsing).
Notation clause := (list literal) (only parsing).

(** A clause as in DIMACS files, without the final 0. *)
Definition clause_of (numbers : list Z) : clause :=
  flat_map (fun z => match z with Zpos v => [(true, v)] | Zneg v => [(false, v)] | Z0 => [] end) numbers.

Definition negate (l : literal) : literal := (negb (fst l), snd l).
Definition is_true_in (a : positive -> bool) (l : literal) : Prop := a (snd l) = fst l.
Definition satisfies a (C : clause) : Prop := exists l, In l C /\ is_true_in a l.

Definition formula := PositiveMap.t clause.
Definition satisfies_all a (F : formula) : Prop := forall k C, PositiveMap.find k F = Some C -> satisfies a C.

Lemma true_or_negated a l : is_true_in a l <-> ~ is_true_in a (negate l).
Proof. unfold is_true_in. destruct l as [[] v]; simpl; destruct (a v); intuition congruence. Qed.

Lemma satisfies_or_not a C : satisfies a C \/ forall l, In l C -> ~ is_true_in a l.
Proof.
  induction C as [|l C [(l' & ? & ?) | none]]; [now right | left; exists l'; simpl; auto |].
  destruct (bool_dec (a (snd l)) (fst l)); [left; exists l; simpl; auto | right; intros l' [<-|]; auto].
Qed.

Lemma satisfies_add a F k C : satisfies_all a F -> satisfies a C -> satisfies_all a (PositiveMap.add k C F).
Proof.
  intros old new j D. destruct (Pos.eq_dec j k) as [->|]; [|rewrite PositiveMap.gso by trivial; apply old].
  rewrite PositiveMap.gss. now intros [= <-].
Qed.

(** * Unit propagation. The table holds the literals that are known to be false. *)
Definition known_false (t : table literal unit) (l : literal) : bool := if lookup t l then true else false.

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
  satisfies_all a F -> entries_are (fun l _ => ~ is_true_in a l) t -> reaches_conflict F t hints <> true.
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

(** F implies C if C is a tautology, or if making it false leads to a conflict. *)
Definition implies_clause (F : formula) (C : clause) hints : bool :=
  let t := table_of (map (fun l => (l, tt)) C) in
  reaches_conflict F t hints ||| any (fun l => known_false t (negate l)) C.

Lemma implies_clause_sound a F C hints : implies_clause F C hints = true -> satisfies_all a F -> satisfies a C.
Proof.
  intros checked model. destruct (satisfies_or_not a C) as [|none]; trivial. exfalso.
  apply or_true in checked as [conflict | (l & Hl & opposite%member_of_true)%any_true].
  - revert conflict. apply (reaches_conflict_sound a); trivial.
    intros l [] (l' & [= <-] & ?%none)%lookup_table_of%in_map_iff. trivial.
  - now apply (none l Hl), true_or_negated, none.
Qed.

(** * RAT: the clause [pivot :: rest] can be made true by making the pivot true.
    That is safe for a clause with the negated pivot if F implies their resolvent. Each other such
    clause gets the pivot added, which makes it a tautology: it is as good as deleted. *)
Definition keeps_clause F (pivot : literal) rest (hinted : table positive (list positive)) k (D : clause) : bool :=
  negb (mem (negate pivot) D) |||
  match lookup hinted k with
  | Some hints => implies_clause F (pivot :: rest ++ filter (fun l => negb (l == negate pivot)) D) hints
  | None => false
  end.

Definition make_safe (F : formula) pivot rest hints : formula :=
  let hinted := table_of hints in
  PositiveMap.mapi (fun k D => if keeps_clause F pivot rest hinted k D then D else pivot :: D) F.

Lemma make_safe_sound a F pivot rest hints : satisfies_all a F ->
  exists a', satisfies_all a' (make_safe F pivot rest hints) /\ satisfies a' (pivot :: rest).
Proof.
  intros model. unfold satisfies_all, make_safe. setoid_rewrite PositiveMap.gmapi.
  destruct (satisfies_or_not a (pivot :: rest)) as [already | none].
  { exists a. split; trivial. intros k D'. destruct (PositiveMap.find k F) as [D|] eqn:found; intros [= <-].
    destruct (model k D found) as (l & ? & ?). exists l. destruct (keeps_clause _ _ _ _ _ _); simpl; auto. }
  set (a' v := if Pos.eq_dec v (snd pivot) then fst pivot else a v).
  assert (pivot_true : is_true_in a' pivot) by (unfold is_true_in, a'; now destruct (Pos.eq_dec _ _)).
  assert (kept : forall l, is_true_in a l -> l <> negate pivot -> is_true_in a' l).
  { unfold is_true_in, a', negate. intros [s v]. simpl. destruct (Pos.eq_dec _ _) as [->|]; trivial.
    destruct s, (fst pivot); simpl; congruence. }
  exists a'. split; [|exists pivot; simpl; auto].
  intros k D'. destruct (PositiveMap.find k F) as [D|] eqn:found; intros [= <-].
  destruct (keeps_clause _ _ _ _ _ _) eqn:safe; [|exists pivot; simpl; auto].
  apply or_true in safe as [absent%negb_true_iff%mem_false | resolvent].
  - destruct (model k D found) as (l & Hl & ?). exists l. split; [|apply kept]; congruence.
  - destruct (lookup (table_of hints) k); [|easy]. apply (implies_clause_sound a) in resolvent as (l & Hl & holds); trivial.
    apply (in_app_or (pivot :: rest)) in Hl as [?%none | [? ?%equal_false]%filter_In]; [easy | exists l; auto].
Qed.

(** * Proofs *)
Inductive step :=
| Rup (lemma : list Z) (hints : list positive)
| Rat (lemma : list Z) (hints : list (positive * list positive)).

Fixpoint refutes (F : formula) (next : positive) (proof : list step) : bool :=
  match proof with
  | [] => false
  | Rup lemma hints :: proof =>
      let C := clause_of lemma in
      implies_clause F C hints &&& (C == [] ||| refutes (PositiveMap.add next C F) (Pos.succ next) proof)
  | Rat lemma hints :: proof =>
      match clause_of lemma with
      | pivot :: rest =>
          refutes (PositiveMap.add next (pivot :: rest) (make_safe F pivot rest hints)) (Pos.succ next) proof
      | [] => false
      end
  end.

Lemma refutes_sound proof F next a : refutes F next proof = true -> ~ satisfies_all a F.
Proof.
  revert F next a. induction proof as [|[lemma hints|lemma hints] proof IH]; intros F next a checked model;
    cbn [refutes] in checked; [easy | |].
  - apply and_true in checked as [implied%(implies_clause_sound a) [empty%equal_eq | rest]%or_true]; trivial.
    + rewrite empty in implied. now destruct implied as (l & [] & _).
    + now apply (IH _ _ a rest), satisfies_add.
  - destruct (clause_of lemma) as [|pivot rest]; [easy|].
    destruct (make_safe_sound a F pivot rest hints model) as (a' & old & new).
    now apply (IH _ _ a' checked), satisfies_add.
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
  assert (model : satisfies_all a (PositiveMap.empty _)) by (intros k C; now rewrite PositiveMap.gempty).
  revert model. generalize (PositiveMap.empty (list (bool * positive))).
  induction clauses as [|C clauses IH]; simpl; intros F model next checked each.
  - now apply (refutes_sound _ _ _ a) in checked.
  - apply IH in checked; auto using satisfies_add.
Qed.

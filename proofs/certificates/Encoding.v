(** From an exact cover to clauses. Each variable is given a meaning in terms of the chosen options,
    and the checker accepts a clause only if every cover makes it true. So nothing depends on how
    the variables are numbered, and clauses that the proof does not use can be left out. *)
From Coq Require Import Bool List NArith ZArith Lia.
From Doob Require Import Tables Sums Cover Drat.
Import ListNotations.

Inductive meaning :=
| Chosen (o : cover_option)   (** this option is chosen *)
| Seen (i : item) (v : N)     (** the item is in a chosen option whose variable is at most v *)
| Count (row : N) (k : Z)     (** k triples are chosen in the first [row] options with triples *)
| Unused.

Record encoded_proof := {
  helpers : list (N * meaning);        (** the variables after those of the options *)
  covering : list (item * list Z);     (** clauses that list all options of a required item *)
  links : list (list Z);               (** clauses that tie the helpers to the options *)
  lemmas : list step }.

Fixpoint number_from {A} (n : N) (xs : list A) : list (N * A) :=
  match xs with [] => [] | x :: rest => (n, x) :: number_from (N.succ n) rest end.

Lemma in_number_from {A} (xs : list A) start n x : In (n, x) (number_from start xs) -> In x xs.
Proof. revert start. induction xs; simpl; [easy | intros start [[= _ ->] | later]; eauto]. Qed.

(** [variable] numbers the options, and [counted] lists those that have triples. *)
Section Rules.
  Local Open Scope Z_scope.
  Variables (M : model) (variable : cover_option -> N) (counted : list cover_option).

  Definition lists_all_options (i : item) (C : list (bool * meaning)) : bool :=
    let present := flat_map (fun l => match l with (true, Chosen o) => [o] | _ => [] end) C in
    mem i (required M) &&& subset (filter (fun o => mem i (items_in o)) (options M)) present.

  Definition is_row (row : N) o : bool :=
    match nth_error counted (N.to_nat row) with Some o' => o' == o | None => false end.

  Definition is_link (C : list (bool * meaning)) : bool :=
    match C with
    (* At most one option of an item. *)
    | [(false, Chosen o); (true, Seen i v)] => mem i (items_in o) &&& (variable o <=? v)%N
    | [(false, Seen i v); (true, Seen i' v')] => i == i' &&& (v <=? v')%N
    | [(false, Seen i v); (false, Chosen o)] => mem i (items_in o) &&& (v <? variable o)%N
    (* The number of triples. *)
    | [(true, Count row k)] => row == 0%N &&& (k =? 0)
    | [(false, Count row k); (true, Chosen o); (true, Count row' k')] =>
        is_row row o &&& row' == N.succ row &&& (k' =? k)
    | [(false, Count row k); (false, Chosen o); (true, Count row' k')] =>
        is_row row o &&& row' == N.succ row &&& (k' =? k + triples_in o)
    | [(false, Count row k); (false, Chosen o)] => is_row row o &&& (most M <? k + triples_in o)
    | [(false, Count row k)] => (length counted <=? N.to_nat row)%nat &&& (k <? fewest M)
    | _ => false
    end.

  Variable chosen : list cover_option.
  Hypothesis covers : cover M chosen.

  Definition triples_among os : Z := total (fun o => when (mem o chosen) (triples_in o)) os.
  Hypothesis all_counted : triples_among counted = total triples_in chosen.

  Definition value (m : meaning) : bool :=
    match m with
    | Chosen o => mem o chosen
    | Seen i v => any (fun o => mem i (items_in o) &&& (variable o <=? v)%N) chosen
    | Count row k => triples_among (firstn (N.to_nat row) counted) =? k
    | Unused => false
    end.
  Definition holds (C : list (bool * meaning)) : bool :=
    any (fun l => Bool.eqb (value (snd l)) (fst l)) C.

  Lemma lists_all_options_sound i C : lists_all_options i C = true -> holds C = true.
  Proof.
    intros [(o & Ho & Hi%mem_true)%mem_true%covers listed%subset_true]%and_true.
    specialize (listed o). rewrite filter_In, in_flat_map in listed.
    destruct listed as ([[] []] & Hl & equal); try easy; [split; [now apply covers | trivial]|].
    destruct equal as [->|[]]. apply any_true. eexists. split; [exact Hl|]. simpl.
    now apply mem_true in Ho as ->.
  Qed.

  Lemma seen_true i v :
    value (Seen i v) = true <-> exists o, In o chosen /\ In i (items_in o) /\ (variable o <= v)%N.
  Proof.
    simpl. rewrite any_true. setoid_rewrite and_true. setoid_rewrite mem_true.
    now setoid_rewrite N.leb_le.
  Qed.

  Lemma next_row row o : is_row row o = true ->
    triples_among (firstn (N.to_nat (N.succ row)) counted)
    = triples_among (firstn (N.to_nat row) counted) + when (mem o chosen) (triples_in o).
  Proof.
    unfold is_row. rewrite N2Nat.inj_succ. generalize (N.to_nat row) as n. clear.
    induction counted as [|first rest IH]; intros [|n]; try easy.
    - intros ->%equal_eq. simpl. lia.
    - intros found%IH. rewrite !firstn_cons. unfold triples_among in *. cbn [total fold_right].
      unfold total in found. lia.
  Qed.

  Lemma row_bounded n : triples_among (firstn n counted) <= most M.
  Proof.
    pose proof (triples_counted _ _ covers) as bounds.
    rewrite <- all_counted, <- (firstn_skipn n counted) in bounds. unfold triples_among in *.
    rewrite total_app in bounds.
    enough (0 <= triples_among (skipn n counted)) by (unfold triples_among in *; lia).
    apply total_nonnegative. intros o. destruct (mem o chosen); [apply N2Z.is_nonneg | easy].
  Qed.

  Lemma seen_later i v v' : (v <= v')%N -> value (Seen i v) = true -> value (Seen i v') = true.
  Proof. rewrite !seen_true. intros later (o & ? & ? & ?). exists o. intuition lia. Qed.

  Lemma is_link_sound C : is_link C = true -> holds C = true.
  Proof.
    intros checked. unfold is_link in checked.
    repeat match type of checked with
           | match ?x with _ => _ end = true => is_var x; destruct x; try discriminate checked
           end.
    all: rewrite ?and_true, ?equal_true, ?mem_true, ?N.leb_le, ?N.ltb_lt in checked; unfold holds;
      cbn [any fst snd].
    - (* The count starts at 0. *)
      destruct checked as [-> ->%Z.eqb_eq]. reflexivity.
    - (* The item of a chosen option is seen. *)
      destruct (value (Chosen o)) eqn:Ho; trivial. apply mem_true in Ho.
      now rewrite (proj2 (seen_true i v)) by (exists o; intuition lia).
    - (* It stays seen. *)
      destruct checked as [<- later]. destruct (value (Seen i v)) eqn:seen; trivial.
      now rewrite (seen_later _ _ _ later seen).
    - (* No later option of it is chosen. *)
      destruct (value (Seen i v)) eqn:seen, (value (Chosen o)) eqn:Ho; trivial.
      apply seen_true in seen as (o' & Ho' & Hi & earlier). apply mem_true in Ho.
      rewrite (at_most_once _ _ covers i o' o) in earlier; intuition lia.
    - (* The count does not end too low. *)
      cbn [value]. rewrite firstn_all2, all_counted by now apply Nat.leb_le.
      pose proof (triples_counted _ _ covers).
      destruct (Z.eqb_spec (total triples_in chosen) k); trivial. lia.
    - (* An option that is not chosen leaves the count. *)
      destruct checked as [[row_is ->] ->%Z.eqb_eq]. cbn [value]. rewrite (next_row _ _ row_is).
      destruct (mem o chosen); cbn [when]; rewrite ?Z.add_0_r; now destruct (_ =? k).
    - (* The count does not get too high. *)
      destruct checked as [row_is high]. pose proof (row_bounded (N.to_nat (N.succ row))) as bound.
      rewrite (next_row _ _ row_is) in bound. cbn [value].
      destruct (_ =? k) eqn:count, (mem o chosen); trivial. cbn [when] in bound. lia.
    - (* A chosen option raises it. *)
      destruct checked as [[row_is ->] ->%Z.eqb_eq]. cbn [value]. rewrite (next_row _ _ row_is).
      destruct (_ =? k) eqn:count, (mem o chosen); trivial. apply Z.eqb_eq in count as ->.
      now rewrite Z.eqb_refl.
  Qed.
End Rules.

(** The options are the variables 1, 2, ... *)
Definition variables_of M : cover_option -> N :=
  let variables := table_of (map (fun '(v, o) => (o, v)) (number_from 1 (options M))) in
  fun o => match lookup variables o with Some v => v | None => 0%N end.
Definition meanings_of M proof : positive -> meaning :=
  let meanings := table_of (number_from 1 (map Chosen (options M)) ++ helpers proof) in
  fun v => match lookup meanings (Npos v) with Some m => m | None => Unused end.

Definition check_clauses M (proof : encoded_proof) : bool :=
  let variable := variables_of M in
  let meaning_of := meanings_of M proof in
  let read C := map (fun l => (fst l, meaning_of (snd l))) (clause_of C) in
  let counted := nodup key_eq_dec (filter (fun o => 0 <? triples_in o)%Z (options M)) in
  all (fun '(i, C) => lists_all_options M i (read C)) (covering proof)
  &&& all (fun C => is_link M variable counted (read C)) (links proof)
  &&& check_drat (map clause_of (map snd (covering proof) ++ links proof)) (lemmas proof).

Lemma holds_satisfies variable counted chosen (meaning_of : positive -> meaning) C :
  holds variable counted chosen (map (fun l => (fst l, meaning_of (snd l))) C) = true ->
  satisfies (fun v => value variable counted chosen (meaning_of v)) C.
Proof. intros (? & (l & <- & Hl)%in_map_iff & true%eqb_prop)%any_true. now exists l. Qed.

Theorem check_clauses_sound M proof : check_clauses M proof = true -> no_cover M.
Proof.
  intros checked chosen covers. unfold check_clauses in checked.
  set (counted := nodup _ _) in checked. cbv zeta in checked.
  rewrite !and_true, !all_true in checked.
  destruct checked as [[covering_true links_true] refuted].
  assert (all_counted : triples_among chosen counted = total triples_in chosen).
  { symmetry. apply total_part; [apply covers | apply NoDup_nodup |]. intros o Ho%covers.
    unfold counted. rewrite nodup_In, filter_In. unfold triples_in. destruct (snd o); auto. }
  apply (check_drat_sound _ _
    (fun v => value (variables_of M) counted chosen (meanings_of M proof v)) refuted).
  intros ? (C & <- & [([i C'] & <- & listed)%in_map_iff | listed]%in_app_iff)%in_map_iff;
    apply holds_satisfies.
  - exact (lists_all_options_sound _ _ _ _ covers _ _ (covering_true _ listed)).
  - exact (is_link_sound _ _ _ _ covers all_counted _ (links_true _ listed)).
Qed.

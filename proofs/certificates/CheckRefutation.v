(** The checker for "no invariant partition". It shows that the listed options are all that an
    invariant partition could use, and then that they have no cover.

    It lists only the orbits of the items, and the mates that solve the equations of Mates.v.
    A certificate of the whole module requires every item; a local one, only a few. *)
From Coq Require Import Bool List ZArith Lia.
From Doob Require Import Statements Lists Vectors Claims Tables Elements.
From Doob Require Import Blocks Group LinearMaps Generators Words Mates Witnesses.
From Doob Require Import Cover Orbits Model Weights Drat Encoding.
Import ListNotations.

Inductive argument :=
| ByCongruence (p : Z) (W : weighting)
| BySplit (congruences : list (Z * weighting))
| ByInequality (W : weighting)
| ByClauses (proof : encoded_proof).

Definition check_argument M (a : argument) : bool :=
  match a with
  | ByCongruence p W => check_congruence M p W
  | BySplit congruences => check_split M congruences
  | ByInequality W => check_inequality M W
  | ByClauses proof => check_clauses M proof
  end.

Lemma check_argument_sound M a : check_argument M a = true -> no_cover M.
Proof.
  destruct a;
    [apply check_congruence_sound | apply check_split_sound
    | apply check_inequality_sound | apply check_clauses_sound].
Qed.

(** How to go through the blocks of one required item. Witnesses go by their numbers. *)
Record plan := Plan {
  planned : item;
  ties : list (list N * list N);         (** pairs of words in [subgroup] and, after those, -1 *)
  common : list N;                       (** the witnesses to try on every block *)
  particular : list (Number.uint * N) }. (** one mate of a block, and its witness *)

Record refutation := {
  subgroup : list (list N * N);     (** powers of words in the generators *)
  representatives : list vector;    (** of the items 0, 1, ... *)
  orbit_elements : N;               (** how many elements the items have *)
  required_count : nat;             (** the first so many items are required *)
  listed_options : list cover_option;
  witnesses : list witness;
  plans : list plan;
  final_argument : argument }.

Definition is_nonzero_element d g (x : vector) : bool :=
  (length x =? d + g) &&& subset (skipn d x) [D0; D2] &&& negb (x == zero (d + g)).

Lemma is_nonzero_element_sound d g x :
  is_nonzero_element d g x = true -> In x (nonzero_elements d g).
Proof.
  intros [[size%Nat.eqb_eq even%subset_true]%and_true nonzero%equal_false]%and_true.
  apply in_nonzero_elements. repeat split; trivial. intros a [<-|[<-|[]]]%even; auto.
Qed.

(** [possible] asks only whether the numbers of blocks are 0. *)
Definition capped (n : N) : nat := if n then 0 else 1.

Lemma possible_capped k m n' n'' :
  possible k (capped m) (capped n') (capped n'')
  = possible k (N.to_nat m) (N.to_nat n') (N.to_nat n'').
Proof.
  assert (same : forall n, (0 <? capped n) = (0 <? N.to_nat n))
    by (intros [|n]; trivial; symmetry; apply Nat.ltb_lt; lia).
  unfold possible. now rewrite !same.
Qed.

Section Check.
  Variables (Q : binary_question) (R : refutation).
  Let d := z4_rank Q.
  Let g := z2_rank Q.

  Definition representative (i : item) : vector := nth (N.to_nat i) (representatives R) [].
  Definition first_items count : list item := map N.of_nat (seq 0 count).

  (** The fuel is enough for each seed, and for each move from each element. *)
  Definition find_items moves : orbits :=
    let seeds := map (fun i => (representative i, i)) (first_items (length (representatives R))) in
    orbits_of moves (N.to_nat (orbit_elements R) * S (length moves)) seeds.

  Definition are_orbits (found : orbits) ps : bool :=
    all (fun p => all (fun x => item_in found (p x) == item_in found x) (reached found)) ps.

  Definition spoiler ps : N -> vector -> vector -> bool :=
    let tests := table_of (number_from 0 (map (spoils Q ps) (witnesses R))) in
    fun n => match lookup tests n with Some test => test | None => fun _ _ => false end.

  (** Each block through the item is [known] to have a listed option, or cannot be a block. *)
  Definition follow moves (spoilt : N -> vector -> vector -> bool)
      (known : vector -> vector -> bool) (P : plan) : bool :=
    let x := representative (planned P) in
    let hints := table_of (map (fun '(y, n) => (digits y, n)) (particular P)) in
    let hint y := match lookup hints y with Some n => [n] | None => [] end in
    let fits := possible (d + g) (capped (sixtuple_count Q)) (capped (order2_count Q))
                         (capped (triple_count Q)) x in
    all (fun y => known x y ||| negb (fits y)
                  ||| any (fun n => spoilt n x y) (hint y ++ hint (other_mate x y) ++ common P))
        (possible_mates d g x (map (fun '(u, v) => (spell moves u, spell moves v)) (ties P))).

  (** A block that meets an item whose plan is [done] has that item's option, which is listed. *)
  Fixpoint follow_all moves spoilt (item_of : vector -> list item) (is_listed : list vector -> bool)
      (done : table item unit) (todo : list plan) : bool :=
    match todo with
    | [] => true
    | P :: todo =>
        let is_done u := any (fun i => if lookup done i then true else false) (item_of u) in
        follow moves spoilt
          (fun x y => is_done y ||| is_done (add x y) ||| is_listed (sixtuple (x, y))) P
        &&& follow_all moves spoilt item_of is_listed (insert (planned P) tt done) todo
    end.

  Definition check_refutation : bool :=
    let ps := subgroup_of Q (subgroup R) in
    let moves := ps ++ [opp] in
    let found := find_items moves in
    let item_of := item_in found in
    let needed := first_items (required_count R) in
    let involutions := involutions_of item_of needed (reached found) in
    let listed := member_of (listed_options R) in
    all (is_nonzero_element d g) (representatives R) &&& are_orbits found moves
    &&& all (fun i => mem i (item_of (representative i))) (map planned (plans R))
    &&& subset needed (map planned (plans R))
    &&& follow_all moves (spoiler ps) item_of (fun B => listed (option_of item_of involutions B))
                   empty (plans R)
    &&& check_argument (model_of needed (listed_options R) (Z.of_nat (length involutions))
                                 (Z.of_N (order2_count Q)) (Z.of_N (triple_count Q)))
                       (final_argument R).

  Section Sound.
    Variable H : matrix.
    Hypothesis solution : invariant_partition (question_of Q) H.
    Let partition : partitions d g H := solution_partitions solution.
    Let domain := nonzero_elements d g.
    Let ps := subgroup_of Q (subgroup R).
    Let moves := ps ++ [opp].
    Let found := find_items moves.
    Let item_of := item_in found.
    Let needed := first_items (required_count R).
    Let option := option_of item_of (involutions_of item_of needed (reached found)).
    Let chosen_at := choice H item_of needed (reached found).

    Lemma moves_permute : Forall (permutes_blocks (d + g) H) moves.
    Proof.
      apply Forall_app. split; [|repeat constructor; apply (opp_permutes partition)].
      generalize (in_group_subgroup solution (subgroup R)).
      apply Forall_impl, (in_group_permutes solution).
    Qed.

    Lemma follow_sound known P :
      In (representative (planned P)) domain -> follow moves (spoiler ps) known P = true ->
      exists y, is_block H (sixtuple (representative (planned P), y)) /\
                known (representative (planned P)) y = true.
    Proof.
      intros Hx. destruct (mate_exists partition _ _ _ _ (proj1 (proj2 solution)) Hx)
        as (y & _ & HB & fits).
      unfold follow. rewrite possible_capped, all_true. intros checked. exists y. split; trivial.
      lapply (checked y); [rewrite fits, !or_true, any_true | clear checked].
      - intros [[? | [=]] | (n & _ & spoilt)]; trivial. unfold spoiler in spoilt.
        destruct (lookup _ n) as [test|] eqn:listed; [|easy].
        apply lookup_table_of, in_number_from, in_map_iff in listed as (w & <- & _).
        apply (blocks_are_not_spoilt solution) in spoilt as []; trivial.
        apply (in_group_subgroup solution).
      - apply (in_possible_mates partition); trivial. apply Forall_map, Forall_forall.
        intros [u v] _. split; apply spell_permutes, moves_permute.
    Qed.

    Hypothesis members : incl (representatives R) domain.
    Hypothesis closed : are_orbits found moves = true.

    Lemma found_labelled (P : vector -> item -> Prop) :
      (forall p x i, In p moves -> In x domain -> P x i -> P (p x) i) ->
      (forall i, P (representative i) i) ->
      labelled (fun x i => In x domain /\ P x i) found.
    Proof.
      intros passes start. apply orbits_labelled.
      - intros p x i Hp [Hx ?]. split; auto. apply (image_nonzero partition); trivial.
        now apply (proj1 (Forall_forall _ _) moves_permute).
      - intros x j (? & [= <- <-] & (k & <- & Hk%in_seq)%in_map_iff)%in_map_iff. split; trivial.
        apply members, nth_In. lia.
    Qed.

    Lemma items_nonzero : labelled (fun x _ => In x domain /\ True) found.
    Proof. now apply found_labelled. Qed.

    Lemma reached_nonzero : incl (reached found) domain.
    Proof.
      intros x Hx%(in_reached _ _ items_nonzero).
      destruct (item_in found x) as [|i] eqn:own; [easy|].
      apply (labels_fit _ _ items_nonzero x i). rewrite own. apply in_eq.
    Qed.

    (** All elements of an item lie in blocks with one option. *)
    Lemma choice_constant x i : In i (item_of x) -> chosen_at x = chosen_at (representative i).
    Proof.
      apply (found_labelled (fun x i => chosen_at x = chosen_at (representative i))); trivial.
      clear x i. intros p x i Hp Hx <-.
      assert (permutes := proj1 (Forall_forall _ _) moves_permute p Hp).
      destruct (block_of_spec partition x Hx) as [HB%listed_is_block Hx'%(in_map p)].
      unfold chosen_at at 1.
      rewrite (choice_of_block _ _ _ _ _ _ partition _ _ (proj2 permutes _ HB) Hx').
      apply option_of_image. intros u Hu%(block_member partition); trivial.
      split; [|now apply (permuting_order2 partition)].
      apply (orbits_closed _ _ p domain items_nonzero reached_nonzero); trivial.
      - intros y z. now apply (permuting_injective partition).
      - intros y Hy. apply all_true with (x := p), all_true with (x := y) in closed; trivial.
        now apply equal_eq.
    Qed.

    Let is_settled i : Prop := In (chosen_at (representative i)) (listed_options R).

    Lemma follow_all_sound todo done :
      (forall P, In P todo -> In (representative (planned P)) domain) ->
      entries_are (fun i _ => is_settled i) done ->
      follow_all moves (spoiler ps) item_of (fun B => member_of (listed_options R) (option B))
        done todo = true ->
      forall P, In P todo -> is_settled (planned P).
    Proof.
      revert done. induction todo as [|P todo IH]; [easy|].
      intros done inside settled [first later]%and_true.
      apply follow_sound in first as (y & HB & known); [|now apply inside, in_eq].
      enough (is_settled (planned P)).
      { intros P' [<-|HP']; trivial. revert P' HP'. apply (IH (insert (planned P) tt done));
          auto using in_cons. now apply entries_insert. }
      assert (own := fun u =>
        choice_of_block _ _ _ item_of needed (reached found) partition _ u HB).
      fold chosen_at in own. unfold is_settled. rewrite own by apply in_eq.
      rewrite !or_true, !any_true in known.
      destruct known as [[(i & Hi & is_done) | (i & Hi & is_done)] | ?%member_of_true]; trivial.
      all: destruct (lookup done i) eqn:earlier; [apply settled in earlier | easy].
      all: unfold is_settled in earlier; rewrite <- (choice_constant _ i Hi), own in earlier;
        simpl; auto.
    Qed.
  End Sound.

  Theorem check_refutation_sound :
    check_refutation = true -> ~ exists H, invariant_partition (question_of Q) H.
  Proof.
    intros checked [H solution]. pose proof solution as (partition & sizes & _).
    unfold check_refutation in checked. cbv zeta in checked.
    rewrite !and_true, !all_true, subset_true, <- !N_nat_Z in checked.
    destruct checked as [[[[[elements closed] represents] planned_all] complete] refuted].
    assert (members : incl (representatives R) (nonzero_elements d g))
      by (now intros x ?%elements%is_nonzero_element_sound).
    assert (found := items_nonzero H solution members).
    setoid_rewrite mem_true in represents.
    assert (inside := fun i Hi => proj1 (labels_fit _ _ found _ i (represents i Hi))).
    eapply (check_argument_sound _ _ refuted), (partition_gives_cover d g _ _ _ H _ representative);
      try eassumption.
    - apply found.
    - now apply (reached_nonzero H).
    - intros i need%planned_all. auto.
    - now apply choice_constant.
    - intros i (P & <- & HP)%planned_all%in_map_iff.
      apply (follow_all_sound H solution members closed (plans R) empty); trivial.
      + intros P' HP'. now apply inside, in_map.
      + apply entries_empty.
  Qed.
End Check.

(** The checker for "no invariant partition". It shows that the listed options are all that an
    invariant partition could use, and then that they have no cover.

    A certificate of the whole module requires every item; a local one, only a few. *)
From Coq Require Import Bool List ZArith Lia.
From Doob Require Import Statements Lists Vectors Claims Tables Elements.
From Doob Require Import Cover Blocks Group Orbits Model Weights Drat Encoding.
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

Record refutation := {
  subgroup : list (list N * N);     (** powers of words in the generators *)
  representatives : list vector;    (** of the items 0, 1, ... *)
  required_count : nat;             (** the first so many items are required *)
  listed_options : list cover_option;
  witnesses : list (list N);        (** words in [subgroup] that spoil the other blocks *)
  final_argument : argument }.

Section Check.
  Variables (q : question) (R : refutation).

  Definition representative (i : item) : vector := nth (N.to_nat i) (representatives R) [].
  Definition first_items count : list item := map N.of_nat (seq 0 count).

  (** The fuel is enough for each seed, and for each move from each element. *)
  Definition find_items (domain : list vector) ps : vector -> list item :=
    let seeds := map (fun i => (representative i, i)) (first_items (length (representatives R))) in
    let found := spread (opp :: ps) (length seeds + length domain * S (length ps)) seeds empty in
    fun x => match lookup found x with Some i => [i] | None => [] end.

  Definition keeps_items (item_of : vector -> list item) (domain : list vector) ps : bool :=
    all (fun p => all (fun x => item_of (p x) == item_of x &&& order2 (p x) == order2 x) domain) ps.

  (** Each block through x has a listed option, or cannot be part of the partition. *)
  Definition is_complete (is_listed : list vector -> bool) spoilers domain : vector -> bool :=
    let '(m, n', n'') := params q in
    let prescribed := prescribed_triples q in
    fun x => all (fun y =>
      let B := sixtuple (x, y) in
      is_listed B ||| negb (possible (delta q + gamma q) m n' n'' x y)
      ||| any (clash B) prescribed ||| any (spoils q B) spoilers) domain.

  Definition check_refutation : bool :=
    let '(_, n', n'') := params q in
    let domain := nonzero_elements (delta q) (gamma q) in
    let ps := map (power domain (moves q)) (subgroup R) in
    let item_of := find_items domain ps in
    let needed := first_items (required_count R) in
    let involutions := involutions_of item_of needed domain in
    let listed := member_of (listed_options R) in
    let complete := is_complete (fun B => listed (option_of item_of involutions B))
                                (map (product domain ps) (witnesses R)) domain in
    all (member_of domain) (representatives R) &&& keeps_items item_of domain ps
    &&& all (fun i => mem (representative i) domain &&& mem i (item_of (representative i))) needed
    &&& all (fun i => complete (representative i)) needed
    &&& check_argument (model_of needed (listed_options R) (length involutions) n' n'')
                       (final_argument R).

  Section Sound.
    Variable H : matrix.
    Hypothesis solution : invariant_partition q H.
    Let partition := solution_partitions solution.
    Let domain := nonzero_elements (delta q) (gamma q).

    (** All elements of an item lie in blocks with one option. *)
    Lemma choice_constant ps needed (item_of := find_items domain ps)
        (chosen_at := choice (delta q) (gamma q) H item_of needed) :
      Forall (in_group q) ps -> incl (representatives R) domain ->
      keeps_items item_of domain ps = true ->
      forall x i, In i (item_of x) -> chosen_at x = chosen_at (representative i).
    Proof.
      intros inside members keeps x i.
      unfold item_of at 1, find_items.
      destruct (lookup _ x) as [j|] eqn:found; [intros [<-|[]] | easy].
      apply (spread_keeps
        (fun x i => In x domain /\ chosen_at x = chosen_at (representative i))) in found;
        [tauto | clear x j found ..].
      - intros p x j Hp [Hx <-].
        destruct (block_of_spec partition x Hx) as [HB%listed_is_block Hx'].
        destruct Hp as [<- | Hp].
        + apply (block_opp partition) in Hx'; trivial.
          split; [now apply (block_member partition (@block_of H x)) | now apply choice_of_block].
        + assert (image := image_is_block solution p _ (proj1 (Forall_forall _ _) inside p Hp) HB).
          apply (in_map p) in Hx'. split; [now apply (block_member partition _ _ image)|].
          unfold chosen_at. rewrite (choice_of_block _ _ _ _ _ partition _ _ image Hx').
          apply option_of_image. intros u Hu%(block_member partition); trivial.
          apply all_true with (x := p), all_true with (x := u) in keeps; trivial.
          now rewrite and_true, !equal_true in keeps.
      - intros x j (? & [= <- <-] & (k & <- & Hk%in_seq)%in_map_iff)%in_map_iff. split; trivial.
        apply members, nth_In. lia.
      - apply entries_empty.
    Qed.

    Lemma is_complete_sound is_listed spoilers x :
      Forall (in_group q) spoilers -> In x domain ->
      is_complete is_listed spoilers domain x = true ->
      exists B, is_block H B /\ In x B /\ is_listed B = true.
    Proof.
      intros inside Hx. unfold is_complete. pose proof solution as parts.
      unfold invariant_partition in parts.
      destruct (params q) as [[m n'] n''], parts as (_ & sizes & _).
      destruct (mate_exists partition m n' n'' x sizes Hx) as (y & Hy & HB & fits).
      rewrite all_true. intros checked. specialize (checked y Hy). cbv zeta in checked.
      rewrite fits, !or_true, !any_true in checked.
      destruct checked as [[[listed | [=]] | (T & HT & clashes)] | (p & Hp & spoilt)].
      - exists (sixtuple (x, y)). simpl. auto.
      - apply (blocks_do_not_clash solution) in clashes as [];
          pose proof (prescribed_are_blocks solution); auto.
      - apply (blocks_are_not_spoilt solution) in spoilt as []; trivial.
        now apply (proj1 (Forall_forall _ _) inside).
    Qed.
  End Sound.

  Theorem check_refutation_sound : check_refutation = true -> ~ exists H, invariant_partition q H.
  Proof.
    intros checked [H solution]. pose proof solution as parts.
    unfold check_refutation, invariant_partition in checked, parts.
    destruct (params q) as [[m n'] n''], parts as (partition & sizes & _).
    cbv zeta in checked. rewrite !and_true, !all_true in checked.
    destruct checked as [[[[members keeps] represents] complete] refuted%check_argument_sound].
    assert (inside := in_group_powers q (nonzero_elements (delta q) (gamma q)) (subgroup R)).
    eapply refuted, (partition_gives_cover _ _ m n' n'' H _ representative); trivial.
    - now intros i [?%mem_true ?%mem_true]%represents%and_true.
    - apply choice_constant; trivial. now intros x ?%members%member_of_true.
    - intros i need. destruct (proj1 (and_true _ _) (represents i need)) as [member%mem_true _].
      apply complete, (is_complete_sound H) in need as (B & HB & Hx & listed%member_of_true);
        auto using in_group_products.
      now rewrite (choice_of_block _ _ _ _ _ partition B).
  Qed.
End Check.

(** An invariant partition gives an exact cover.

    Items are orbits under -1 and a subgroup. The option of a block is the set of items that it
    meets, with the number of triples that it stands for. Two blocks that meet one item are images
    of each other, so they have the same option: the options of a partition are a cover. *)
From Coq Require Import Bool List ZArith Lia.
From Doob Require Import Statements Lists Vectors Claims Tables Elements.
From Doob Require Import Sums Cover Blocks Orbits.
Import ListNotations.

Section Options.
  (** [item_of x] is [[i]] if x lies in item i, and empty if its orbit is no item.
      [involutions] lists the elements of order 2 in required items. *)
  Variables (item_of : vector -> list item) (involutions : list vector).

  (** A triple stands for as many triples as there are such elements in the orbit of its double. *)
  Definition option_of (B : list vector) : cover_option :=
    let items := item_set (flat_map item_of B) in
    let inside x := meets (item_of x) items in
    (items, if mixed B then N.of_nat (length (filter inside involutions)) else 0%N).

  Lemma in_option_of B i : In i (items_in (option_of B)) <-> exists x, In x B /\ In i (item_of x).
  Proof. simpl. now rewrite (in_item_set _ i), in_flat_map. Qed.

  Lemma option_of_same B B' : same_set B B' -> option_of B = option_of B'.
  Proof.
    intros same. unfold option_of, mixed. rewrite !(any_same_set _ B B' same).
    rewrite (item_set_same _ (flat_map item_of B')); trivial.
    intros i. rewrite !in_flat_map. now setoid_rewrite (same _).
  Qed.

  Lemma option_of_image p B :
    (forall x, In x B -> item_of (p x) = item_of x /\ order2 (p x) = order2 x) ->
    option_of (map p B) = option_of B.
  Proof.
    intros keeps. unfold option_of, mixed.
    enough (flat_map item_of (map p B) = flat_map item_of B /\
            any order2 (map p B) = any order2 B /\ any order4 (map p B) = any order4 B)
              as (-> & -> & ->) by trivial.
    unfold order4. induction B as [|x B IH]; [easy|]. simpl.
    destruct (keeps x (in_eq _ _)) as [-> ->], IH as (-> & -> & ->); auto using in_cons.
  Qed.
End Options.

Definition involutions_of (item_of : vector -> list item) (required : list item)
  (members : list vector) :=
  filter (fun x => order2 x &&& meets (item_of x) required) members.

(** Of E elements of order 2, at most n'' lie in triples and at most 3n' elsewhere. *)
Definition model_of required options (E n' n'' : Z) : model :=
  {| required := required; options := options;
     fewest := Z.max 0 (E - 3 * n'); most := Z.min E n'' |}.

Section Cover.
  Variables (d g m n' n'' : nat) (H : matrix).
  Variables (item_of : vector -> list item) (representative : item -> vector) (needed : list item).
  Variable members : list vector.
  Let domain := nonzero_elements d g.
  Let involutions := involutions_of item_of needed members.
  (** The option of the block that holds x. *)
  Definition choice (x : vector) : cover_option := option_of item_of involutions (@block_of H x).

  Hypothesis partition : partitions d g H.
  Hypothesis sizes : shape H m n' n''.
  Hypothesis members_distinct : NoDup members.
  Hypothesis members_nonzero : incl members domain.
  Hypothesis represents :
    forall i, In i needed -> In (representative i) domain /\ In i (item_of (representative i)).
  Hypothesis constant_on_items :
    forall x i, In i (item_of x) -> choice x = choice (representative i).

  Lemma own_item x i : In x domain -> In i (item_of x) -> In i (items_in (choice x)).
  Proof. intros [_ Hx]%(block_of_spec partition) Hi. apply in_option_of. eauto. Qed.

  Lemma choice_of_block B x : is_block H B -> In x B -> choice x = option_of item_of involutions B.
  Proof.
    intros HB Hx. destruct (block_of_spec partition x (block_member partition B x HB Hx))
      as [listed inside].
    apply option_of_same, (blocks_meet partition _ _ x); auto using listed_is_block.
  Qed.

  Lemma item_decides x i :
    In x domain -> In i (items_in (choice x)) -> choice x = choice (representative i).
  Proof.
    intros [listed%listed_is_block _]%(block_of_spec partition)
      (u & Hu & <-%constant_on_items)%in_option_of.
    symmetry. now apply choice_of_block.
  Qed.

  Definition chosen_options := nodup key_eq_dec (map (fun i => choice (representative i)) needed).

  Lemma in_chosen o :
    In o chosen_options <-> exists i, choice (representative i) = o /\ In i needed.
  Proof. unfold chosen_options. now rewrite nodup_In, in_map_iff. Qed.

  (** * Counting the triples by their elements of order 2 *)
  Lemma in_involutions x : In x involutions ->
    In x domain /\ order2 x = true /\ exists i, In i (item_of x) /\ In i needed.
  Proof. now intros [?%members_nonzero [? ?%meets_true]%and_true]%filter_In. Qed.

  Lemma meets_choice x u : In x involutions -> In u domain ->
    meets (item_of x) (items_in (choice u)) = choice x == choice u.
  Proof.
    intros (Hx & _ & i & Hi & _)%in_involutions Hu. apply eq_true_iff_eq.
    rewrite meets_true, equal_true. split.
    - intros (j & ->%constant_on_items & ->%item_decides); trivial.
    - intros <-. eauto using own_item.
  Qed.

  Definition in_triple x : bool := negb (snd (choice x) == 0%N).

  Lemma in_triple_mixed x : In x involutions -> in_triple x = mixed (@block_of H x).
  Proof.
    intros Hx.
    assert (counts : In x (filter (fun y => meets (item_of y) (items_in (choice x))) involutions)).
    { apply filter_In. split; trivial.
      rewrite meets_choice; [now apply equal_true | trivial | now apply in_involutions]. }
    unfold in_triple, choice, option_of, items_in in *. cbn [fst snd] in *.
    destruct (mixed _); trivial. now destruct (filter _ involutions).
  Qed.

  (** Each triple of an option is counted at its one element of order 2. *)
  Lemma triples_of_choice u : In u domain ->
    triples_in (choice u)
    = total (fun x => when (choice x == choice u) (when (in_triple x) 1)) involutions.
  Proof.
    intros Hu. destruct (in_triple u) eqn:E.
    - transitivity (total (fun x => when (meets (item_of x) (items_in (choice u))) 1) involutions).
      + rewrite total_count. unfold in_triple, triples_in, choice, option_of in *. cbn [snd] in *.
        destruct (mixed _); [apply nat_N_Z | discriminate].
      + apply total_ext. intros x Hx. rewrite meets_choice by trivial.
        destruct (choice x == _) eqn:same; trivial.
        apply equal_eq in same. unfold in_triple in *. now rewrite same, E.
    - rewrite total_zero.
      + unfold triples_in. now apply negb_false_iff, equal_eq in E as ->.
      + intros x _. destruct (choice x == _) eqn:same; trivial.
        apply equal_eq in same. unfold in_triple in *. now rewrite same, E.
  Qed.

  Lemma triples_chosen :
    total triples_in chosen_options = Z.of_nat (length (filter in_triple involutions)).
  Proof.
    rewrite (total_ext _
      (fun o => total (fun x => when (choice x == o) (when (in_triple x) 1)) involutions))
      by (intros o (i & <- & [? _]%represents)%in_chosen; now apply triples_of_choice).
    rewrite total_swap, <- total_count. apply total_ext.
    intros x (_ & _ & i & Hi & need)%in_involutions.
    rewrite total_single by apply NoDup_nodup. rewrite (proj2 (mem_true _ _)); trivial.
    apply in_chosen. exists i. now rewrite (constant_on_items x i).
  Qed.

  Lemma triples_bounded (T := length (filter in_triple involutions)) :
    T <= n'' /\ T <= length involutions <= T + 3 * n'.
  Proof.
    destruct sizes as (_ & <- & <-).
    assert (distinct : NoDup involutions) by now apply NoDup_filter.
    assert (place : forall x, In x involutions ->
      if in_triple x then In x (map (scale D2) (triples H))
      else In x (flat_map order2_triple (order2_triples H))).
    { intros x Hx. rewrite in_triple_mixed by trivial.
      apply in_involutions in Hx as ([? ?]%(block_of_spec partition) & small & _).
      now apply (order2_member partition). }
    assert (T <= length (map (scale D2) (triples H))) as inside.
    { apply NoDup_incl_length; [now apply NoDup_filter|]. intros x [Hx%place E]%filter_In.
      now rewrite E in Hx. }
    assert (length (filter (fun x => negb (in_triple x)) involutions)
            <= length (flat_map order2_triple (order2_triples H))) as outside.
    { apply NoDup_incl_length; [now apply NoDup_filter|].
      intros x [Hx%place E%negb_true_iff]%filter_In. now rewrite E in Hx. }
    rewrite length_map in inside. rewrite (length_flat_map _ 3) in outside by now intros [].
    pose proof (length_filter_split in_triple involutions). lia.
  Qed.

  Theorem partition_gives_cover listed :
    (forall i, In i needed -> In (choice (representative i)) listed) ->
    cover (model_of needed listed (Z.of_nat (length involutions)) (Z.of_nat n') (Z.of_nat n''))
          chosen_options.
  Proof.
    intros complete. split; cbn [model_of required options fewest most].
    - apply NoDup_nodup.
    - intros o (i & <- & need)%in_chosen. auto.
    - intros o (i & <- & _)%in_chosen. apply NoDup_item_set.
    - intros i need. exists (choice (representative i)).
      split; [apply in_chosen; eauto | apply own_item; now apply represents].
    - intros j o o' (i & <- & [? _]%represents)%in_chosen
        (i' & <- & [? _]%represents)%in_chosen ->%item_decides ->%item_decides; trivial.
    - rewrite triples_chosen. pose proof triples_bounded as bounds. cbv zeta in bounds. lia.
  Qed.
End Cover.

(** Proofs by weights that a model has no cover. Items and triples get weights, and the weight
    of a cover is counted twice: by its options, and by its items. *)
From Coq Require Import Bool List ZArith Lia.
From Doob Require Import Lists Tables Sums Cover.
Import ListNotations.

Record weighting := { weights : list (item * Z); triple_weight : Z }.

Section Weights.
  Local Open Scope Z_scope.
  Variable M : model.

  Definition item_weight W (i : item) : Z :=
    total (fun entry => when (fst entry == i) (snd entry)) (weights W).
  Definition weigh W : cover_option -> Z :=
    let of_item := remember (map fst (weights W)) (item_weight W) in
    fun o => total of_item (items_in o) + triple_weight W * triples_in o.
  Definition whole_weight W (triples : Z) : Z := total snd (weights W) + triple_weight W * triples.

  Lemma double_count W chosen : cover M chosen ->
    total (weigh W) chosen
    = total (fun entry => when (mem (fst entry) (flat_map items_in chosen)) (snd entry)) (weights W)
      + triple_weight W * total triples_in chosen.
  Proof.
    intros covers. unfold weigh. rewrite total_add, total_scale, <- total_flat_map. f_equal.
    rewrite (total_ext _ (item_weight W)) by (intros; apply remember_same).
    unfold item_weight. rewrite total_swap. apply total_ext. intros entry _.
    apply total_single, NoDup_flat_map; try apply covers. intros o o' i. apply covers.
  Qed.

  Lemma required_covered chosen i :
    cover M chosen -> mem i (required M) = true -> mem i (flat_map items_in chosen) = true.
  Proof. rewrite !mem_true, in_flat_map. intros covers. apply covers. Qed.

  (** * An inequality: no option weighs more than 0, but every cover would *)
  Definition check_inequality W : bool :=
    let weight := weigh W in
    all (fun entry => (snd entry <=? 0) ||| mem (fst entry) (required M)) (weights W)
    &&& all (fun o => weight o <=? 0) (options M)
    &&& (0 <? whole_weight W (fewest M)) &&& (0 <? whole_weight W (most M)).

  Theorem check_inequality_sound W : check_inequality W = true -> no_cover M.
  Proof.
    unfold check_inequality, whole_weight. rewrite !and_true, !all_true, !Z.ltb_lt.
    intros [[[signs light] heavy] heavy'] chosen covers.
    assert (by_options : total (weigh W) chosen <= total (fun _ => 0) chosen)
      by (apply total_le; intros o Ho; now apply Z.leb_le, light, covers).
    rewrite (total_zero (fun _ => 0)), double_count in by_options by trivial.
    assert (by_items : total snd (weights W) <=
      total (fun entry => when (mem (fst entry) (flat_map items_in chosen)) (snd entry))
        (weights W)).
    { apply total_le. intros entry [negative%Z.leb_le | needed]%signs%or_true.
      - destruct (mem _ _); simpl; lia.
      - now rewrite required_covered. }
    pose proof (triples_counted _ _ covers). destruct (Z.le_ge_cases 0 (triple_weight W)); nia.
  Qed.

  (** * Congruences *)
  Definition multiple (p z : Z) : bool := z mod p =? 0.

  Lemma multiple_true p z : multiple p z = true <-> (p | z).
  Proof.
    unfold multiple. rewrite Z.eqb_eq. destruct (Z.eq_dec p 0) as [->|]; [|now apply Z.mod_divide].
    replace (z mod 0) with z by now destruct z.
    split; [now intros -> | apply Z.divide_0_l].
  Qed.

  (** All covers have the same weight if only required items and a known number of triples count. *)
  Definition is_exact W : bool :=
    all (fun entry => mem (fst entry) (required M)) (weights W)
    &&& ((triple_weight W =? 0) ||| (fewest M =? most M)).

  Lemma exact_weight W chosen :
    is_exact W = true -> cover M chosen -> total (weigh W) chosen = whole_weight W (fewest M).
  Proof.
    unfold is_exact, whole_weight. rewrite and_true, or_true, all_true, !Z.eqb_eq.
    intros [needed known] covers. rewrite double_count by trivial. f_equal.
    - apply total_ext. intros entry ?%needed. now rewrite required_covered.
    - pose proof (triples_counted _ _ covers). destruct known as [->|]; [trivial | f_equal; lia].
  Qed.

  (** Every option weighs 0 modulo p, and the whole does not. *)
  Definition check_congruence (p : Z) W : bool :=
    let weight := weigh W in
    is_exact W &&& all (fun o => multiple p (weight o)) (options M)
    &&& negb (multiple p (whole_weight W (fewest M))).

  Theorem check_congruence_sound p W : check_congruence p W = true -> no_cover M.
  Proof.
    unfold check_congruence. rewrite !and_true, all_true, negb_true_iff, <- not_true_iff_false.
    intros [[exact each] whole] chosen covers. apply whole, multiple_true.
    rewrite <- (exact_weight W chosen) by trivial. apply total_divide. intros o Ho.
    now apply multiple_true, each, covers.
  Qed.

  (** * The split: with one triple in all, each option that could hold it has its own congruence *)
  Definition has_triples (o : cover_option) : bool := 0 <? triples_in o.

  Lemma one_triple chosen : total triples_in chosen = 1 ->
    exists before o after, chosen = before ++ o :: after /\ has_triples o = true /\
                           forall o', In o' (before ++ after) -> has_triples o' = false.
  Proof.
    assert (sign : forall o, 0 <= triples_in o) by (intros; apply N2Z.is_nonneg).
    unfold has_triples. intros one.
    destruct (find (fun o => 0 <? triples_in o) chosen) as [o|] eqn:found.
    - apply find_some in found as [(before & after & ->)%in_split positive].
      exists before, o, after.
      do 2 (split; trivial). intros o' (front & back & split)%in_split.
      assert (rest : total triples_in (before ++ after) <= 0)
        by (rewrite total_app in *; simpl in one; lia).
      rewrite split, total_app in rest. simpl in rest.
      pose proof (total_nonnegative _ front sign). pose proof (total_nonnegative _ back sign). lia.
    - rewrite total_zero in one; [easy|]. intros o none%(find_none _ _ found). specialize (sign o).
      lia.
  Qed.

  Definition spares_plain_options '((p, W) : Z * weighting) : bool :=
    let weight := weigh W in
    is_exact W &&& all (fun o => has_triples o ||| multiple p (weight o)) (options M).
  Definition rules_out '((p, W) : Z * weighting) : cover_option -> bool :=
    let weight := weigh W in
    let whole := whole_weight W 1 in
    fun o => negb (multiple p (whole - weight o)).

  Definition check_split (congruences : list (Z * weighting)) : bool :=
    let tests := map rules_out congruences in
    (fewest M =? 1) &&& (most M =? 1) &&& all spares_plain_options congruences
    &&& all (fun o => negb (has_triples o) ||| any (fun test => test o) tests) (options M).

  Theorem check_split_sound congruences : check_split congruences = true -> no_cover M.
  Proof.
    unfold check_split. rewrite !and_true, !all_true, !Z.eqb_eq.
    intros [[[low high] plain] cases] chosen covers.
    pose proof (chosen_listed _ _ covers) as listed.
    destruct (one_triple chosen) as (before & o & after & -> & holds & others).
    { pose proof (triples_counted _ _ covers). lia. }
    specialize (cases o (listed o (in_elt _ _ _))). rewrite holds in cases.
    apply any_true in cases
      as (test & ([p W] & <- & [exact each]%plain%and_true)%in_map_iff & differs).
    apply negb_true_iff, not_true_iff_false in differs. apply differs, multiple_true.
    rewrite <- low, <- (exact_weight W _ exact covers).
    replace (_ - _) with (total (weigh W) (before ++ after)) by (rewrite !total_app; simpl; lia).
    apply total_divide. intros o' Ho'. apply all_true with (x := o') in each.
    - rewrite (others o' Ho') in each. now apply multiple_true.
    - apply listed. rewrite in_app_iff in *. simpl. tauto.
  Qed.
End Weights.

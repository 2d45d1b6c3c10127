(** Three facts on a finite abelian group in which 4x = 0.

    Doubling is a homomorphism. Its kernel is the 2-torsion, the x with 2x = 0, and its image is
    the doubles. So their numbers multiply to the group's order. Each double is in the 2-torsion.
    And if 4 divides the size of the 2-torsion, its sum is 0: it falls into an even number of pairs
    {x, x + a}, for any nonzero member a, and each pair has the sum a. *)
From Coq Require Import Arith List Lia Permutation.
From Doob Require Import Lists.
Import ListNotations.

Record finite_group {A} (plus : A -> A -> A) (o : A) := {
  members : list A;
  member_eq_dec : forall x y : A, {x = y} + {x <> y};
  members_all : forall x, In x members;
  members_distinct : NoDup members;
  group_comm : forall x y, plus x y = plus y x;
  group_assoc : forall x y z, plus (plus x y) z = plus x (plus y z);
  group_zero : forall x, plus o x = x;
  group_exponent : forall x, plus (plus x x) (plus x x) = o }.

Arguments members {A plus o}. Arguments member_eq_dec {A plus o}. Arguments members_all {A plus o}.
Arguments group_comm {A plus o}. Arguments group_assoc {A plus o}. Arguments group_zero {A plus o}.
Arguments group_exponent {A plus o}.

Section FiniteGroup.
  Context {A : Type} {plus : A -> A -> A} {o : A}.
  Variable G : finite_group plus o.
  Local Infix "⊕" := plus (at level 50, left associativity).

  Lemma group_inverse x : exists x', x' ⊕ x = o.
  Proof. exists (x ⊕ x ⊕ x). rewrite (group_assoc G). apply G. Qed.

  Lemma group_cancel x y z : x ⊕ y = x ⊕ z -> y = z.
  Proof.
    destruct (group_inverse x) as [x' inverse]. intros same%(f_equal (plus x')).
    now rewrite <- !(group_assoc G), inverse, !(group_zero G) in same.
  Qed.

  Lemma group_zero_right x : x ⊕ o = x.
  Proof. rewrite (group_comm G). apply G. Qed.

  Lemma double_of_sum x y : (x ⊕ y) ⊕ (x ⊕ y) = (x ⊕ x) ⊕ (y ⊕ y).
  Proof.
    now rewrite !(group_assoc G), <- (group_assoc G y), (group_comm G y x), (group_assoc G).
  Qed.

  (** The 2-torsion, in any order. *)
  Variable torsion : list A.
  Hypothesis torsion_distinct : NoDup torsion.
  Hypothesis in_torsion : forall x, In x torsion <-> x ⊕ x = o.

  Definition doubles := nodup (member_eq_dec G) (map (fun x => x ⊕ x) (members G)).

  Lemma in_doubles y : In y doubles <-> exists x, x ⊕ x = y.
  Proof.
    unfold doubles. rewrite nodup_In, in_map_iff. split; intros [x Hx]; exists x; [easy|].
    auto using members_all.
  Qed.

  Theorem doubles_are_torsion : length doubles <= length torsion.
  Proof.
    apply NoDup_incl_length; [apply NoDup_nodup|]. intros y [x <-]%in_doubles. apply in_torsion, G.
  Qed.

  Let halves y := filter (fun x => if member_eq_dec G (x ⊕ x) y then true else false) (members G).

  Lemma in_halves x y : In x (halves y) <-> x ⊕ x = y.
  Proof.
    unfold halves. rewrite filter_In. pose proof (members_all G x).
    destruct (member_eq_dec G (x ⊕ x) y); intuition discriminate.
  Qed.

  Lemma length_halves x : length (halves (x ⊕ x)) = length torsion.
  Proof.
    rewrite <- (length_map (plus x) torsion). apply same_set_length.
    - apply NoDup_filter, members_distinct.
    - apply NoDup_map_injective; eauto using group_cancel.
    - intros z. rewrite in_halves, in_map_iff. split.
      + destruct (group_inverse x) as [x' inverse]. intros same. exists (x' ⊕ z). split.
        * now rewrite <- (group_assoc G), (group_comm G x), inverse, (group_zero G).
        * apply in_torsion. now rewrite double_of_sum, same, <- double_of_sum, inverse,
            (group_zero G).
      + intros (t & <- & Ht%in_torsion). now rewrite double_of_sum, Ht, group_zero_right.
  Qed.

  Theorem doubles_times_torsion : length (members G) = length doubles * length torsion.
  Proof.
    rewrite <- (length_flat_map halves) by (intros y [x <-]%in_doubles; apply length_halves).
    apply same_set_length; [apply members_distinct | apply NoDup_flat_map |].
    - apply NoDup_nodup.
    - intros y _. apply NoDup_filter, members_distinct.
    - now intros y y' x _ _ <-%in_halves <-%in_halves.
    - intros x. split; intros _; [|apply members_all]. apply in_flat_map. exists (x ⊕ x).
      rewrite in_doubles, in_halves. eauto.
  Qed.

  Lemma sum_middle xs y ys : fold_right plus o (xs ++ y :: ys) = y ⊕ fold_right plus o (xs ++ ys).
  Proof.
    induction xs as [|x xs IH]; trivial. simpl.
    now rewrite IH, <- !(group_assoc G), (group_comm G x).
  Qed.

  Lemma sum_of_pairs a count : a <> o -> a ⊕ a = o ->
    forall xs, length xs = 2 * count -> NoDup xs -> (forall x, In x xs ->
    x ⊕ x = o /\ In (x ⊕ a) xs) ->
    fold_right plus o xs = Nat.iter count (plus a) o.
  Proof.
    intros nonzero order2.
    assert (back : forall x, x ⊕ a ⊕ a = x)
      by (intros; now rewrite (group_assoc G), order2, group_zero_right).
    induction count as [|count IH]; intros [|x xs] size; simpl in size; trivial; try lia.
    intros [fresh distinct]%NoDup_cons_iff paired.
    destruct (paired x (in_eq _ _)) as [Hx [fixed | (front & rest & ->)%in_split]].
    { destruct nonzero. apply (group_cancel x). now rewrite group_zero_right. }
    apply NoDup_remove in distinct as [distinct mate_fresh].
    simpl. rewrite sum_middle, <- !(group_assoc G), Hx, (group_zero G). f_equal. apply IH; trivial.
    - rewrite length_app in *. simpl in size. lia.
    - intros y Hy. specialize (paired y). simpl in paired. rewrite !in_app_iff in *. simpl in *.
      assert (x <> y ⊕ a) by (intros ->; rewrite back in mate_fresh; tauto).
      assert (x ⊕ a <> y ⊕ a) by (intros same; rewrite <- (back x), same, back in fresh; tauto).
      tauto.
  Qed.

  Theorem torsion_sum : Nat.divide 4 (length torsion) -> fold_right plus o torsion = o.
  Proof.
    intros [quarter size].
    assert (exists a, a <> o /\ In a torsion) as (a & nonzero & order2%in_torsion).
    { pose proof (proj2 (in_torsion o) (group_zero G o)) as has_zero.
      destruct torsion as [|a [|b rest]]; [easy | simpl in size; lia |].
      apply NoDup_cons_iff in torsion_distinct as [fresh _]. simpl in fresh.
      destruct (member_eq_dec G a o) as [->|]; [exists b | exists a]; simpl; auto. }
    rewrite (sum_of_pairs a (quarter * 2)); trivial; [|lia|].
    - clear size. induction quarter as [|quarter IH]; trivial. simpl.
      now rewrite IH, group_zero_right.
    - intros x Hx%in_torsion. now rewrite in_torsion, double_of_sum, Hx, order2, (group_zero G).
  Qed.
End FiniteGroup.

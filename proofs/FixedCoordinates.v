(** The fixed-coordinates lemma, and what it says about cyclic codes in D(m,n).

    Take a cyclic 1-perfect code with m coordinates of one kind and n of the other, where m does not
    divide n. Shifting n times fixes each word that is constant on the first kind, and so it fixes
    the nearest codeword. It moves every coordinate of the first kind, so that codeword is constant
    there too. Thus the second kind alone carries a 1-perfect code. *)
From Coq Require Import Arith List Lia.
From Doob Require Import Statements Lists Vectors Neighbours SpherePacking.
Import ListNotations.

(** * Repeated shifts *)
Section Shifts.
  Context {A : Type}.
  Implicit Types xs : list A.

  Lemma length_shifts k xs : length (Nat.iter k shift xs) = length xs.
  Proof.
    induction k as [|k <-]; trivial. simpl. destruct (Nat.iter k shift xs); trivial.
    simpl. rewrite length_app. apply Nat.add_1_r.
  Qed.

  Lemma nth_shift xs i o : i < length xs -> nth i (shift xs) o = nth (S i mod length xs) xs o.
  Proof.
    destruct xs as [|x xs]; cbn [length shift]; [lia|]. intros inside.
    destruct (Nat.eq_dec i (length xs)) as [->|].
    - now rewrite nth_middle, <- (Nat.mod_unique _ _ 1 0) by lia.
    - now rewrite app_nth1, Nat.mod_small by lia.
  Qed.

  Lemma nth_shifts k xs i o : i < length xs ->
    nth i (Nat.iter k shift xs) o = nth ((i + k) mod length xs) xs o.
  Proof.
    revert i. induction k as [|k IH]; intros i inside; simpl.
    - now rewrite Nat.add_0_r, Nat.mod_small.
    - rewrite nth_shift, length_shifts by now rewrite length_shifts.
      rewrite IH by (apply Nat.mod_upper_bound; lia). f_equal. set (l := length xs) in *.
      pose proof (Nat.div_mod (S i) l). pose proof (Nat.div_mod (S i mod l + k) l).
      apply (Nat.mod_unique _ _ (S i / l + (S i mod l + k) / l)); [apply Nat.mod_upper_bound|]; lia.
  Qed.

  Lemma shifts_full_turn xs : Nat.iter (length xs) shift xs = xs.
  Proof.
    destruct xs as [|o rest] eqn:E; trivial. rewrite <- E.
    apply (nth_ext _ _ o o); rewrite length_shifts; trivial. intros i inside.
    now rewrite nth_shifts, <- (Nat.mod_unique _ _ 1 i) by lia.
  Qed.

  Lemma shifts_constant k (o : A) m : Nat.iter k shift (repeat o m) = repeat o m.
  Proof.
    induction k as [|k IH]; trivial. simpl. rewrite IH. destruct m; trivial. symmetry.
    apply repeat_cons.
  Qed.

  (** Two words that differ in a single place are both fixed only by full turns. *)
  Lemma shifts_move_one_entry edge k xs ys : (forall a : A, ~ edge a a) -> one_step edge xs ys ->
    Nat.iter k shift xs = xs -> Nat.iter k shift ys = ys -> Nat.divide (length ys) k.
  Proof.
    intros no_loop step fixed fixed'. assert (size := one_step_length _ _ _ step).
    destruct step as (front & u & v & back & Hxs & Hys & joined). set (i := length front).
    assert (inside : i < length ys) by (rewrite Hys, length_app; simpl; lia).
    assert (others : forall j, j <> i -> nth j xs u = nth j ys u).
    { intros j other. rewrite Hxs, Hys.
      destruct (Nat.lt_ge_cases j i); [now rewrite !app_nth1 | rewrite !app_nth2 by trivial].
      destruct (j - length front) eqn:?; [lia | trivial]. }
    destruct (Nat.eq_dec ((i + k) mod length ys) i) as [turn | moved%others].
    - exists ((i + k) / length ys). pose proof (Nat.div_mod (i + k) (length ys)). lia.
    - rewrite <- size in moved at 1. rewrite <- !nth_shifts, fixed, fixed' in moved by lia.
      unfold i in moved. rewrite Hxs, Hys, !nth_middle in moved. subst v. now destruct (no_loop u).
  Qed.
End Shifts.

(** * The lemma, for any two graphs *)
Section TwoKinds.
  Context {A B : Type} (edgeA : A -> A -> Prop) (edgeB : B -> B -> Prop).

  Definition within_one xs ys xs' ys' : Prop :=
    (xs = xs' /\ ys = ys') \/ (one_step edgeA xs xs' /\ ys = ys') \/
      (xs = xs' /\ one_step edgeB ys ys').

  Variables (o : A) (m n : nat) (C : list A -> list B -> Prop).
  Hypothesis no_loop : forall a, ~ edgeA a a.
  Hypothesis not_dividing : ~ Nat.divide m n.
  Hypothesis is_cyclic : forall xs ys, C xs ys -> C (shift xs) (shift ys).
  Hypothesis is_perfect : forall xs ys, length xs = m -> length ys = n ->
    exists cx cy, C cx cy /\ within_one cx cy xs ys /\
                  forall cx' cy', C cx' cy' -> within_one cx' cy' xs ys -> cx = cx' /\ cy = cy'.

  Lemma shift_one_step xs xs' : one_step edgeA xs xs' -> one_step edgeA (shift xs) (shift xs').
  Proof.
    intros ([|a front] & u & v & back & -> & -> & joined); simpl.
    - now exists back, u, v, [].
    - exists front, u, v, (back ++ [a]). now rewrite <- !app_assoc.
  Qed.

  Theorem fixed_coordinates : perfect_in_power edgeB n (C (repeat o m)).
  Proof.
    intros ys size.
    destruct (is_perfect (repeat o m) ys (repeat_length _ _) size) as (cx & cy & Hc & close & only).
    assert (nearest : cx = repeat o m /\ (cy = ys \/ one_step edgeB cy ys)).
    { destruct close as [|[[step ->]|]]; try tauto.
      assert (shifted : forall k,
        C (Nat.iter k shift cx) (Nat.iter k shift ys) /\
        one_step edgeA (Nat.iter k shift cx) (Nat.iter k shift (repeat o m)))
        by (induction k; simpl; intuition auto using shift_one_step).
      specialize (shifted (length ys)). rewrite shifts_full_turn, shifts_constant, size in shifted.
      destruct (only (Nat.iter n shift cx) ys) as [fixed _]; [tauto | unfold within_one; tauto |].
      destruct not_dividing. rewrite <- (repeat_length o m).
      apply (shifts_move_one_entry edgeA n cx); auto using shifts_constant. }
    destruct nearest as [-> nearest]. exists cy. split; [tauto|].
    intros cy' [Hc' close']. apply (only (repeat o m)); unfold within_one; tauto.
  Qed.
End TwoKinds.

(** * Doob graphs *)
Lemma K4_regular : regular_graph K4 4 3.
Proof.
  refine {| letters := all_digits; neighbours := near_Z4; letters_all := in_all_digits;
            letters_distinct := NoDup_all_digits; neighbours_correct := near_Z4_correct |}; trivial.
  - decide equality.
  - intros []; repeat constructor; simpl; intuition discriminate.
  - unfold K4. auto.
Qed.

Lemma shrikhande_regular : regular_graph shrikhande 16 6.
Proof.
  refine {| letters := list_prod all_digits all_digits; neighbours := near_shrikhande;
            neighbours_correct := near_shrikhande_correct |}; trivial.
  - repeat decide equality.
  - intros [a b]. apply in_prod; apply in_all_digits.
  - repeat constructor; simpl; intuition discriminate.
  - intros [[] []]; repeat constructor; simpl; intuition discriminate.
  - intros u v (s & t & step & ->). apply near_shrikhande_correct, in_map_iff. exists (s, t).
    split; trivial. simpl in *. tauto.
Qed.

Lemma shrikhande_has_no_loop v : ~ shrikhande v v.
Proof.
  intros loop%near_shrikhande_correct. destruct v as [[] []]; simpl in loop; intuition discriminate.
Qed.

Lemma within_one_adjacent cx cy xs ys :
  (cx, cy) = (xs, ys) \/ adjacent (cx, cy) (xs, ys) <-> within_one shrikhande K4 cx cy xs ys.
Proof. unfold adjacent, within_one. simpl. rewrite pair_equal_spec. tauto. Qed.

Lemma nearest_codeword m n C xs ys : perfect m n C -> length xs = m -> length ys = n ->
  exists cx cy, C (cx, cy) /\ within_one shrikhande K4 cx cy xs ys /\
    forall cx' cy', C (cx', cy') -> within_one shrikhande K4 cx' cy' xs ys -> cx = cx' /\ cy = cy'.
Proof.
  intros [_ perfect] Hxs Hys.
  destruct (perfect (xs, ys) (conj Hxs Hys)) as ([cx cy] & [Hc close%within_one_adjacent] & only).
  exists cx, cy. do 2 (split; trivial). intros cx' cy' Hc' close'%within_one_adjacent.
  now apply pair_equal_spec, only.
Qed.

Theorem fixed_K4_coordinates m n :
  has_cyclic_code m n -> ~ Nat.divide m n -> Nat.divide (3 * n + 1) (4 ^ n).
Proof.
  intros (C & perfect & cyclic) not_dividing. eapply (sphere_packing K4_regular).
  apply (fixed_coordinates shrikhande K4 (D0, D0) m n (fun xs ys => C (xs, ys))); trivial.
  - apply shrikhande_has_no_loop.
  - intros xs ys. now apply nearest_codeword.
Qed.

Theorem fixed_shrikhande_coordinates m n :
  has_cyclic_code m n -> ~ Nat.divide n m -> Nat.divide (6 * m + 1) (16 ^ m).
Proof.
  intros (C & perfect & cyclic) not_dividing. eapply (sphere_packing shrikhande_regular).
  apply (fixed_coordinates K4 shrikhande D0 n m (fun ys xs => C (xs, ys))); auto.
  intros ys xs Hys Hxs.
  destruct (nearest_codeword m n C xs ys) as (cx & cy & Hc & close & only); trivial.
  exists cy, cx. unfold within_one in *. split; [trivial | split; [tauto|]].
  intros cy' cx' Hc' close'. apply and_comm, only; tauto.
Qed.

(** Both numbers of vertices are powers of 2, so a ball cannot have an odd factor. *)
Lemma odd_divisor_of_power p e k : Nat.Odd p -> Nat.divide p ((2 ^ e) ^ k) -> p = 1.
Proof.
  intros [r odd]. rewrite <- Nat.pow_mul_r. induction (e * k) as [|j IH]; [apply Nat.divide_1_r|].
  intros [q product]. apply IH. simpl in product.
  destruct (Nat.Even_or_Odd q) as [[h ->] | [h ->]]; [exists h|]; nia.
Qed.

(** Counting the Shrikhande parts of prime weight p in a set that is invariant under n shifts.

    Let m = n r, and let R be a power of p that divides r. The parts that m/p shifts do not fix lie
    in orbits of size R, under a subgroup of that order. Each of the others is p copies of a part of
    weight 1. Those lie in 6n orbits of size r/p, under the whole group. *)
From Coq Require Import Arith Bool List ZArith Lia.
From Doob Require Import Statements Lists SpherePacking FixedCoordinates.
From Doob Require Import Tables Sums Periods Primes WeightCounts.
Import ListNotations.

(** * Periodic lists *)
Section Copies.
  Context {A : Type}.
  Implicit Types xs ys : list A.

  Definition copies k xs := concat (repeat xs k).

  Lemma length_copies k xs : length (copies k xs) = k * length xs.
  Proof. unfold copies. induction k; simpl; rewrite ?length_app; auto. Qed.

  Lemma shifts_swap xs ys : Nat.iter (length xs) shift (xs ++ ys) = ys ++ xs.
  Proof.
    revert ys. induction xs as [|x xs IH]; intros ys; [now rewrite app_nil_r|].
    cbn [length]. rewrite <- Nat.add_1_r, iterate_add. simpl.
    now rewrite <- app_assoc, IH, <- app_assoc.
  Qed.

  Lemma shifts_injective j xs ys : Nat.iter j shift xs = Nat.iter j shift ys -> xs = ys.
  Proof.
    induction j as [|j IH]; trivial. simpl. intros same. apply IH.
    destruct (Nat.iter j shift xs) as [|a us], (Nat.iter j shift ys) as [|b vs]; trivial.
    - now apply app_cons_not_nil in same.
    - symmetry in same. now apply app_cons_not_nil in same.
    - now apply app_inj_tail in same as [-> ->].
  Qed.

  Lemma shifts_copies j k xs : Nat.iter j shift (copies k xs) = copies k (Nat.iter j shift xs).
  Proof.
    induction j as [|j IH]; trivial. simpl. rewrite IH. clear IH. unfold copies.
    destruct (Nat.iter j shift xs) as [|y ys]; [now induction k|]. destruct k as [|k]; trivial.
    simpl. rewrite <- !app_assoc. f_equal. induction k as [|k IH]; trivial.
    simpl in *. now rewrite <- !app_assoc, IH.
  Qed.

  Lemma app_same_length xs ys xs' ys' :
    length xs = length xs' -> xs ++ ys = xs' ++ ys' -> xs = xs' /\ ys = ys'.
  Proof.
    revert xs'. induction xs as [|x xs IH]; intros [|x' xs'] [=]; [auto|].
    intros [= -> [-> ->]%IH]; auto.
  Qed.

  Lemma periodic_is_copies d k ys : length ys = S k * d -> Nat.iter d shift ys = ys ->
    exists xs, length xs = d /\ copies (S k) xs = ys.
  Proof.
    assert (cut : forall j zs, length zs = S j * d ->
      exists xs rest : list A, zs = xs ++ rest /\ length xs = d /\ length rest = j * d).
    { intros j zs size. exists (firstn d zs), (skipn d zs).
      rewrite firstn_skipn, length_firstn, length_skipn. repeat split; lia. }
    intros (xs & rest & -> & <- & size)%cut commutes. rewrite shifts_swap in commutes.
    exists xs. split; trivial. apply (f_equal (app xs)). revert rest size commutes.
    induction k as [|k IH]; [now intros [|]|]. intros rest (next & later & -> & same & size)%cut.
    rewrite <- app_assoc. intros [-> commutes]%app_same_length; trivial.
    apply (f_equal (app xs)). now apply IH.
  Qed.
End Copies.

(** * The count *)
Section CountByOrbits.
  Local Open Scope Z_scope.
  Local Notation parts := (power_vertices shrikhande_regular).

  Lemma weight_shifts j y : part_weight (Nat.iter j shift y) = part_weight y.
  Proof.
    induction j as [|j <-]; trivial. simpl. destruct (Nat.iter j shift y); trivial.
    unfold part_weight. simpl. rewrite total_app. simpl. lia.
  Qed.

  Lemma weight_copies k y : part_weight (copies k y) = Z.of_nat k * part_weight y.
  Proof.
    unfold copies, part_weight. induction k; trivial. cbn [repeat concat]. rewrite total_app. lia.
  Qed.

  Lemma length_single_entry d j v : (j < d)%nat -> length (single_entry d j v) = d.
  Proof. unfold single_entry. rewrite length_app. simpl. rewrite !repeat_length. lia. Qed.

  Lemma shifts_single_entry d i j v :
    (i + j < d)%nat -> Nat.iter i shift (single_entry d (i + j) v) = single_entry d j v.
  Proof.
    intros inside. pose proof (shifts_swap (repeat zero_pair i)) as swap.
    rewrite repeat_length in swap.
    unfold single_entry. rewrite repeat_app, <- app_assoc, swap, <- app_assoc. simpl.
    rewrite <- repeat_app. do 3 f_equal. lia.
  Qed.

  Lemma total_periodic n k (G : nat -> Z) :
    (forall j, (n + j < k * n)%nat -> G (n + j)%nat = G j) ->
    total G (seq 0 (k * n)) = Z.of_nat k * total G (seq 0 n).
  Proof.
    assert (moved : forall i l, seq i l = map (Nat.add i) (seq 0 l)).
    { induction i as [|i IH]; intros l;
        [now rewrite map_id | now rewrite <- seq_shift, IH, map_map]. }
    induction k as [|k IH]; intros period; trivial. cbn [Nat.mul] in *.
    rewrite seq_app, total_app, (moved (0 + n)%nat), total_map, (total_ext _ G (seq 0 (k * n))), IH.
    - lia.
    - intros j inside. apply period. lia.
    - intros j inside%in_seq. apply period. lia.
  Qed.

  Lemma periodic_parts p d F : (0 < p)%nat ->
    of_weight (p * d) (Z.of_nat p) (fun y => when (Nat.iter d shift y == y) (F y))
    = of_weight d 1 (fun u => F (copies p u)).
  Proof.
    intros positive. destruct p as [|k]; [lia|].
    transitivity (total (fun y => when (part_weight y =? Z.of_nat (S k)) (F y))
                        (map (copies (S k)) (parts d))).
    - rewrite (total_same_set _ _ (filter (fun y => Nat.iter d shift y == y) (parts (S k * d)))).
      + rewrite total_filter. apply total_ext. intros y _. now destruct (_ =? _), (_ == _).
      + apply NoDup_map_injective; [apply NoDup_vertices|].
        intros u u' ?%in_vertices ?%in_vertices [same _]%app_same_length; congruence.
      + apply NoDup_filter, NoDup_vertices.
      + intros y. rewrite filter_In, in_map_iff, equal_true, in_vertices. split.
        * intros (u & <- & <-%in_vertices).
          now rewrite length_copies, shifts_copies, shifts_full_turn.
        * intros [size (u & ? & ?)%(periodic_is_copies d k y size)]. exists u.
          now rewrite in_vertices.
    - rewrite total_map. apply total_ext. intros u _. f_equal. apply eq_true_iff_eq.
      rewrite weight_copies, !Z.eqb_eq. nia.
  Qed.

  (** One part from each orbit of the periodic parts of weight p. *)
  Definition periodic_representatives p d n :=
    flat_map (fun j => map (fun v => copies p (single_entry d j v)) pairs_of_weight_1) (seq 0 n).

  (** Here r = p^(k+1) c, and d = m/p. *)
  Variables (p k c n : nat) (test : list (Z4 * Z4) -> bool).
  Let d := (p ^ k * c * n)%nat.
  Let count y := when (test y) 1.
  Hypothesis prime : is_prime p.
  Hypothesis invariant : forall y, length y = (p * d)%nat -> test (Nat.iter n shift y) = test y.

  Lemma count_of_free_parts : (Z.of_nat (p ^ S k) |
    of_weight (p * d) (Z.of_nat p) (fun y => when (negb (Nat.iter d shift y == y)) (count y))).
  Proof.
    set (chosen y := (part_weight y =? Z.of_nat p) && negb (Nat.iter d shift y == y) && test y).
    unfold of_weight. rewrite (total_ext _ (fun y => when (chosen y) 1)), total_count, divide_of_nat
      by (intros y _; unfold chosen; now destruct (_ =? _), (_ == _)).
    apply (free_orbits (Nat.iter (c * n) shift) _ (p ^ k)).
    - destruct prime. apply prime_power_divisors; [lia | trivial].
    - apply NoDup_filter, NoDup_vertices.
    - intros y. unfold chosen. rewrite <- !iterate_mul, !filter_In, !in_vertices, !andb_true_iff.
      rewrite !equal_false, weight_shifts, length_shifts.
      replace (p ^ k * (c * n))%nat with d by (unfold d; lia).
      replace (p ^ S k * (c * n))%nat with (p * d)%nat by (unfold d; simpl; lia).
      intros (size & (weight & moved) & passes).
      repeat split; trivial; [| |rewrite <- size; apply shifts_full_turn].
      + rewrite <- iterate_add, Nat.add_comm, iterate_add. intros same%shifts_injective. auto.
      + rewrite iterate_mul.
        apply (iterate_keeps _ (fun u => length u = (p * d)%nat /\ test u = true)); auto.
        intros u []. now rewrite length_shifts, invariant.
  Qed.

  Theorem count_by_orbits : (Z.of_nat (p ^ S k) |
    of_weight (p * d) (Z.of_nat p) count
    - Z.of_nat (p ^ k * c) * total count (periodic_representatives p d n)).
  Proof.
    assert (periodic :
      of_weight (p * d) (Z.of_nat p) (fun y => when (Nat.iter d shift y == y) (count y))
      = Z.of_nat (p ^ k * c) * total count (periodic_representatives p d n)).
    { rewrite periodic_parts, of_weight_1 by (destruct prime; lia). unfold periodic_representatives.
      rewrite total_flat_map. apply (total_periodic n (p ^ k * c)). intros j inside.
      rewrite !total_map. apply total_ext. intros v _. unfold count.
      now rewrite <- invariant, shifts_copies, shifts_single_entry
        by now rewrite ?length_copies, ?length_single_entry. }
    rewrite <- periodic. destruct count_of_free_parts as [i free]. exists i.
    rewrite <- free. apply Z.sub_move_r. unfold of_weight. rewrite <- total_add.
    apply total_ext. intros y _. destruct (_ =? _), (_ == _); simpl; lia.
  Qed.
End CountByOrbits.

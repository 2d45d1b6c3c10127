(** The prime-weight lemma: if D(nr, n) has a cyclic 1-perfect code, then each prime factor p of r
    divides 3n (3n - 1).

    The codewords (y, x) with one periodic y are 1-perfect in the K4 coordinates. Let t(x) count the
    orbits of periodic y of weight p for which (y, x) is a codeword. WeightCounts.v and
    PeriodicWords.v show that t is constant modulo p. It adds up to 6n over a ball of 3n + 1 words.
    So it takes the value 0 or 1, and then 6n is 0 or 3n + 1 modulo p. *)
From Coq Require Import Arith Bool List ZArith Lia.
From Doob Require Import Statements Lists Neighbours SpherePacking FixedCoordinates Balls.
From Doob Require Import Tables Sums Periods Primes WeightCounts PeriodicWords.
Import ListNotations.

Lemma perfect_code_is_decidable m n C :
  perfect m n C -> exists member : word -> bool, forall w, member w = true <-> C w.
Proof.
  intros [inside perfect].
  destruct (list_those C _ (NoDup_doob_vertices m n)) as (codewords & _ & listed).
  - intros v (c & [Hc _] & only)%in_doob_vertices%perfect.
    destruct (word_eq_dec c v) as [<- | other]; [auto | right].
    intros codeword. apply other, only. auto.
  - exists (fun w => mem w codewords). intros w. rewrite mem_true, listed, in_doob_vertices.
    intuition.
Qed.

Section CyclicCode.
  Local Open Scope Z_scope.
  Variables (m n : nat) (C : word -> Prop) (member : word -> bool).
  Hypothesis is_perfect : perfect m n C.
  Hypothesis is_cyclic : cyclic C.
  Hypothesis decides : forall w, member w = true <-> C w.
  Let indicator y x := when (member (y, x)) 1.

  Lemma one_codeword_in_each_ball y x : length y = m -> length x = n ->
    on_K4_ball (indicator y) x + total (fun u => indicator u x) (around shrikhande_regular y) = 1.
  Proof.
    intros Hy Hx. destruct (proj2 is_perfect (y, x) (conj Hy Hx)) as (c & [Hc near] & only).
    transitivity (total (fun w => when (member w) 1) (doob_ball (y, x))).
    - unfold on_K4_ball, doob_ball, indicator, word. simpl. rewrite total_app, !total_map. lia.
    - rewrite (total_ext _ (fun w => when (c == w) 1)), total_single; [| apply NoDup_doob_ball |].
      + now apply close_symmetric, in_doob_ball, mem_true in near as ->.
      + intros w ?%in_doob_ball%close_symmetric. f_equal. apply eq_true_iff_eq.
        rewrite decides, equal_true. split; [auto | now intros <-].
  Qed.

  Lemma codeword_shifts j y x :
    Nat.divide n j -> length x = n -> C (y, x) -> C (Nat.iter j shift y, x).
  Proof.
    intros multiple <- codeword.
    rewrite <- (period_multiple shift _ _ x multiple (shifts_full_turn x)). clear multiple.
    induction j; simpl; auto.
  Qed.

  Lemma member_shifts y x : (0 < m)%nat -> length y = m -> length x = n ->
    member (Nat.iter n shift y, x) = member (y, x).
  Proof.
    intros positive Hy Hx. apply eq_true_iff_eq. rewrite !decides.
    split; [|now apply codeword_shifts].
    intros codeword%(codeword_shifts ((m - 1) * n)); auto using Nat.divide_factor_r.
    rewrite <- iterate_add, (period_multiple shift (length y)) in codeword; trivial.
    - exists n. nia.
    - apply shifts_full_turn.
  Qed.

  (** The shifts that fix a word fix the nearest codeword, which so has the same Shrikhande part. *)
  Lemma perfect_at_periodic d y x : Nat.divide n d -> (0 < d < m)%nat -> Nat.iter d shift y = y ->
    length y = m -> length x = n -> on_K4_ball (indicator y) x = 1.
  Proof.
    intros multiple range period Hy Hx.
    rewrite <- (one_codeword_in_each_ball y x), total_zero; trivial; [lia|].
    intros u step%in_around%(one_step_symmetric shrikhande_regular). unfold indicator.
    destruct (member (u, x)) eqn:codeword; trivial. apply decides in codeword.
    enough (Nat.divide (length y) d) as ?%Nat.divide_pos_le by lia.
    apply (shifts_move_one_entry shrikhande d u y shrikhande_has_no_loop); trivial.
    assert (shifted : one_step shrikhande (Nat.iter d shift u) (Nat.iter d shift y))
      by (clear - step; induction d; simpl; auto using shift_one_step).
    rewrite period in shifted. destruct (proj2 is_perfect (y, x) (conj Hy Hx)) as (c & _ & only).
    enough (c = (u, x) /\ c = (Nat.iter d shift u, x)) as [] by congruence.
    split; apply only; unfold adjacent; auto 6 using codeword_shifts.
  Qed.

  Variables p k c : nat.
  Let d := (p ^ k * c * n)%nat.
  Let P := Z.of_nat p.
  Hypothesis prime : is_prime p.
  Hypothesis above_3 : (3 < p)%nat.
  Hypothesis exact : ~ Nat.divide p c.
  Hypothesis size : m = (p * d)%nat.
  Hypothesis positive : (0 < m)%nat.
  Let t x := total (fun y => indicator y x) (periodic_representatives p d n).

  Lemma period_is_proper : Nat.divide n d /\ (0 < d < m)%nat.
  Proof. split; [apply Nat.divide_factor_r | nia]. Qed.

  Lemma orbit_count_on_ball x : length x = n -> on_K4_ball t x = 6 * Z.of_nat n.
  Proof.
    intros Hx. destruct period_is_proper as [multiple range]. unfold on_K4_ball, t.
    rewrite total_swap, (total_ext _ (fun _ => 1)), total_constant.
    - unfold periodic_representatives. rewrite (length_flat_map _ 6), length_seq by trivial. lia.
    - intros y (j & inside%in_seq & (v & <- & _)%in_map_iff)%in_flat_map.
      assert (whole : length (single_entry d j v) = d)
        by (apply length_single_entry; apply Nat.divide_pos_le in multiple; lia).
      apply (perfect_at_periodic d); trivial; [|now rewrite length_copies, whole].
      rewrite shifts_copies, (period_multiple shift (length (single_entry d j v)));
        [trivial | now rewrite whole | apply shifts_full_turn].
  Qed.

  Lemma orbit_count_constant x x' : length x = n -> length x' = n -> (P | t x - t x').
  Proof.
    intros Hx Hx'. destruct period_is_proper as [multiple range].
    set (A := weight_count m indicator). set (R := Z.of_nat (p ^ S k)).
    assert (orbits : forall z, length z = n -> (R | A z P - Z.of_nat (p ^ k * c) * t z)).
    { intros z Hz. unfold A. rewrite size.
      apply (count_by_orbits p k c n (fun y => member (y, z)) prime).
      intros y Hy. apply member_shifts; trivial. now rewrite size. }
    assert (balls : (R | A x P - A x' P)).
    { apply (recurrence_at_prime p k (Z.of_nat m) (fun w => A x w - A x' w)); trivial.
      - apply divide_of_nat. exists (c * n)%nat. rewrite size. unfold d. simpl. lia.
      - unfold A, weight_count. now rewrite !of_weight_negative.
      - intros w. apply (difference_recurrence m n); trivial; [apply one_codeword_in_each_ball|].
        intros z. apply (perfect_at_periodic d); auto using shifts_constant, repeat_length. }
    destruct (orbits x Hx) as [i Hi], (orbits x' Hx') as [i' Hi'], balls as [j Hj].
    apply (prime_cancel prime (Z.of_nat c)); [now rewrite divide_of_nat|]. exists (j - i + i').
    apply (Z.mul_reg_l _ _ (Z.of_nat (p ^ k))); [pose proof (Nat.pow_nonzero p k); lia|].
    unfold R in *. rewrite Nat.pow_succ_r' in *. lia.
  Qed.

  Lemma prime_divides_one_of_two : (P | 6 * Z.of_nat n) \/ (P | 3 * Z.of_nat n - 1).
  Proof.
    set (ball x := x :: around K4_regular x). set (centre := repeat D0 n).
    assert (Hcentre : length centre = n) by apply repeat_length.
    destruct (find (fun x => t x <? 2) (ball centre)) as [x|] eqn:found.
    - apply find_some in found as [near small%Z.ltb_lt].
      assert (Hx : length x = n) by (apply in_power_ball in near as [|?%one_step_length];
        congruence).
      assert (0 <= t x) by (apply total_nonnegative; intros y; unfold indicator;
        now destruct member).
      assert (congruent : (P | on_K4_ball t x + on_K4_ball (fun _ => - t x) x)).
      { unfold on_K4_ball. rewrite <- total_add. apply total_divide.
        intros u [|?%one_step_length]%in_power_ball; apply orbit_count_constant; congruence. }
      rewrite orbit_count_on_ball, on_K4_ball_constant, Hx in congruent by trivial.
      destruct congruent as [i Hi]. assert (t x = 0 \/ t x = 1) as [value | value] by lia.
      + left. exists i. nia.
      + right. exists i. nia.
    - enough (on_K4_ball (fun _ => 2) centre <= on_K4_ball t centre) as large
        by (rewrite orbit_count_on_ball, on_K4_ball_constant in large; lia).
      apply total_le. now intros x ?%(find_none _ _ found)%Z.ltb_ge.
  Qed.
End CyclicCode.

Theorem prime_weight n r p : 0 < n -> 0 < r -> has_cyclic_code (r * n) n ->
  is_prime p -> Nat.divide p r -> Nat.divide p (3 * n * (3 * n - 1)).
Proof.
  intros Hn Hr (C & perfect & cyclic) prime factor. pose proof (proj1 prime) as large.
  assert (p = 2 \/ p = 3 \/ 3 < p) as [-> | [-> | above_3]] by lia.
  - destruct (Nat.Even_or_Odd n) as [[h ->] | [h ->]].
    + apply Nat.divide_mul_l. exists (3 * h). lia.
    + apply Nat.divide_mul_r. exists (3 * h + 1). lia.
  - apply Nat.divide_mul_l, Nat.divide_factor_l.
  - destruct (perfect_code_is_decidable _ _ _ perfect) as [member decides].
    destruct (exact_power p r) as ([|k] & c & power & exact); trivial.
    { now rewrite power, Nat.mul_1_l in factor. }
    destruct (prime_divides_one_of_two _ _ _ _ perfect cyclic decides p k c) as [first | second];
      trivial; [rewrite power; simpl; lia | nia | |].
    + apply Nat.divide_mul_l, divide_of_nat, (prime_cancel prime 2).
      * apply prime_divides_no_less. lia.
      * destruct first as [i ?]. exists i. lia.
    + apply Nat.divide_mul_r, divide_of_nat. destruct second as [i ?]. exists i. lia.
Qed.

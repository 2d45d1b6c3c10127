(** The codewords (y, x) of a 1-perfect code, counted by the weight of their Shrikhande part y.

    Let A_w(x) count those with y of weight w. Adding up the balls around all words (y, x) with y of
    weight w gives a recurrence in w. If the codewords (0, x) are 1-perfect in the K4 coordinates,
    the differences A_w(x) - A_w(x') satisfy a recurrence of their own, which does not depend on the
    code. So for a prime p > 3, each power of p that divides m divides A_p(x) - A_p(x'). *)
From Coq Require Import Arith Bool List ZArith Lia.
From Doob Require Import Statements Lists Vectors Neighbours SpherePacking FixedCoordinates Balls.
From Doob Require Import Tables Sums Primes.
Import ListNotations.

Section Weight.
  Local Open Scope Z_scope.
  Local Notation parts := (power_vertices shrikhande_regular).
  Local Notation next_to := (around shrikhande_regular).

  (** * The weight of a Shrikhande part is its distance from 0 *)
  Definition zero_pair := (D0, D0).
  Definition pairs_of_weight_1 := near_shrikhande zero_pair.
  Definition pair_weight v :=
    if v == zero_pair then 0 else if mem v pairs_of_weight_1 then 1 else 2.
  Definition part_weight : list (Z4 * Z4) -> Z := total pair_weight.

  (** The sum of F over the parts of length m and weight w. *)
  Definition of_weight m w F := total (fun y => when (part_weight y =? w) (F y)) (parts m).

  Lemma of_weight_negative m w F : w < 0 -> of_weight m w F = 0.
  Proof.
    intros negative. apply total_zero. intros y _. enough (0 <= part_weight y).
    - destruct (Z.eqb_spec (part_weight y) w); simpl; lia.
    - apply total_nonnegative. now intros [[] []].
  Qed.

  Lemma of_weight_step m w F : of_weight (S m) w F
    = total (fun v => of_weight m (w - pair_weight v) (fun y => F (v :: y)))
            (list_prod all_digits all_digits).
  Proof.
    unfold of_weight, power_vertices. cbn [repeat tuples]. rewrite total_flat_map, total_swap.
    apply total_ext. intros y _.
    rewrite total_map, (total_same_set _ _ (list_prod all_digits all_digits)).
    - apply total_ext. intros v _. f_equal. apply eq_true_iff_eq. rewrite !Z.eqb_eq. simpl. lia.
    - apply letters_distinct.
    - repeat constructor; simpl; intuition discriminate.
    - intros [a b]. split; intros _; [apply in_prod; apply in_all_digits | apply letters_all].
  Qed.

  Lemma of_weight_0 m F : of_weight m 0 F = F (repeat zero_pair m).
  Proof.
    revert F. induction m as [|m IH]; intros F; [apply Z.add_0_r|].
    rewrite of_weight_step. cbn -[of_weight]. rewrite IH, !of_weight_negative by lia.
    apply Z.add_0_r.
  Qed.

  (** The part of length m with v in place j, and 0 elsewhere. *)
  Definition single_entry m j v := repeat zero_pair j ++ v :: repeat zero_pair (m - S j).

  Lemma of_weight_1 m F : of_weight m 1 F
    = total (fun j => total (fun v => F (single_entry m j v)) pairs_of_weight_1) (seq 0 m).
  Proof.
    revert F. induction m as [|m IH]; intros F; trivial.
    rewrite of_weight_step. cbn -[of_weight]. rewrite IH, !of_weight_0, !of_weight_negative by lia.
    rewrite <- seq_shift, Nat.sub_0_r.
    etransitivity; [|apply f_equal; symmetry; apply total_map].
    unfold single_entry, zero_pair. simpl. lia.
  Qed.

  (** D(m,0) has the intersection numbers of the Hamming graph H(2m,4). *)
  Lemma pair_neighbours v F : let w := pair_weight v in
    total (fun u => F (pair_weight u)) (neighbours shrikhande_regular v)
    = w * F (w - 1) + 2 * w * F w + 3 * (2 - w) * F (w + 1).
  Proof.
    rewrite (total_same_set _ _ (near_shrikhande v)).
    - destruct v as [[] []]; cbv -[Z.add Z.sub Z.mul]; simpl (F _); ring.
    - now apply NoDup_cons_iff with (a := v), neighbours_distinct.
    - destruct v as [[] []]; repeat constructor; simpl; intuition discriminate.
    - intros u. rewrite (near_shrikhande_correct u). apply shrikhande_regular.
  Qed.

  Lemma weights_of_neighbours y F : let w := part_weight y in
    total (fun u => F (part_weight u)) (next_to y)
    = w * F (w - 1) + 2 * w * F w + 3 * (2 * Z.of_nat (length y) - w) * F (w + 1).
  Proof.
    cbv zeta. revert F. induction y as [|v y IH]; intros F; trivial.
    unfold around in *. cbn [length repeat steps]. rewrite total_app, !total_map.
    change (part_weight (?a :: ?b)) with (pair_weight a + part_weight b).
    rewrite (IH (fun w => F (pair_weight v + w))).
    rewrite (pair_neighbours v (fun w => F (w + part_weight y))).
    rewrite Nat2Z.inj_succ, (Z.add_assoc _ _ 1), (Z.add_sub_assoc _ _ 1).
    rewrite (Z.add_shuffle0 _ 1), <- (Z.add_sub_swap _ _ 1).
    ring.
  Qed.

  (** Each edge can be counted from either end. *)
  Lemma total_over_edges m (F : list (Z4 * Z4) -> list (Z4 * Z4) -> Z) :
    total (fun y => total (F y) (next_to y)) (parts m)
    = total (fun y => total (fun u => F u y) (next_to y)) (parts m).
  Proof.
    assert (among_all : forall G, total (fun y => total (G y) (next_to y)) (parts m)
      = total (fun y => total (fun u => when (mem u (next_to y)) (G y u)) (parts m)) (parts m)).
    { intros G. apply total_ext. intros y size%in_vertices. apply total_part.
      - now apply NoDup_cons_iff with (a := y), NoDup_power_ball.
      - apply NoDup_vertices.
      - intros u step%in_around%one_step_length. left. apply in_vertices. congruence. }
    rewrite !among_all, total_swap. apply total_ext. intros y _. apply total_ext. intros u _.
    f_equal. apply eq_true_iff_eq. rewrite !mem_true, !in_around.
    split; apply (one_step_symmetric shrikhande_regular).
  Qed.

  (** * The recurrence *)
  Definition on_K4_ball (f : list Z4 -> Z) x := total f (x :: around K4_regular x).

  Lemma on_K4_ball_ext f g x :
    (forall u, length u = length x -> f u = g u) -> on_K4_ball f x = on_K4_ball g x.
  Proof. intros same. apply total_ext. intros u [-> | ?%one_step_length]%in_power_ball; auto. Qed.

  Lemma on_K4_ball_constant c x : on_K4_ball (fun _ => c) x = (3 * Z.of_nat (length x) + 1) * c.
  Proof. unfold on_K4_ball. rewrite total_constant, count_power_ball. lia. Qed.

  Definition recurrence (m : Z) (A : Z -> Z) w :=
    (w + 1) * A (w + 1) + 2 * w * A w + 3 * (2 * m - w + 1) * A (w - 1).

  Section Code.
    (** [indicator y x] is 1 for a codeword (y, x), and 0 for any other word. *)
    Variables (m n : nat) (indicator : list (Z4 * Z4) -> list Z4 -> Z).
    Hypothesis one_in_each_ball : forall y x, length y = m -> length x = n ->
      on_K4_ball (indicator y) x + total (fun u => indicator u x) (next_to y) = 1.
    Hypothesis perfect_at_0 : forall x, length x = n ->
      on_K4_ball (indicator (repeat zero_pair m)) x = 1.

    Definition weight_count x w := of_weight m w (fun y => indicator y x).
    Let ball_count x w := on_K4_ball (fun u => weight_count u w) x.

    Lemma sum_of_balls x w : length x = n ->
      ball_count x w + recurrence (Z.of_nat m) (weight_count x) w = of_weight m w (fun _ => 1).
    Proof.
      intros size. set (is_w v := when (v =? w) 1).
      assert (K4_part : ball_count x w
        = total (fun y => is_w (part_weight y) * on_K4_ball (indicator y) x) (parts m)).
      { unfold ball_count, on_K4_ball, weight_count, of_weight, is_w. rewrite total_swap.
        apply total_ext. intros y _. rewrite <- total_scale. apply total_ext. intros u _.
        destruct (_ =? _); unfold when; lia. }
      assert (shrikhande_part : recurrence (Z.of_nat m) (weight_count x) w
        = total (fun y => total (fun u => indicator u x * is_w (part_weight y)) (next_to y))
                (parts m)).
      { unfold recurrence, weight_count, of_weight.
        rewrite total_over_edges, <- !total_scale, <- !total_add. apply total_ext.
        intros y <-%in_vertices. rewrite total_scale, weights_of_neighbours. unfold is_w, when.
        generalize (part_weight y). intros v.
        repeat match goal with |- context [?a =? ?b] => destruct (Z.eqb_spec a b); try lia end.
        all: subst; ring. }
      rewrite K4_part, shrikhande_part, <- total_add. apply total_ext. intros y Hy%in_vertices.
      rewrite (total_ext _ (fun u => is_w (part_weight y) * indicator u x)) by (intros; ring).
      rewrite total_scale, <- Z.mul_add_distr_l, one_in_each_ball by trivial. apply Z.mul_1_r.
    Qed.

    (** By induction on w, the sum of A_w over a ball is the same for all balls. *)
    Lemma ball_count_constant w : 0 <= w -> forall x x', length x = n -> length x' = n ->
      ball_count x (w - 1) = ball_count x' (w - 1) /\ ball_count x w = ball_count x' w.
    Proof.
      revert w. refine (natlike_ind _ _ _).
      - intros x x' Hx Hx'. unfold ball_count, weight_count. split.
        + unfold on_K4_ball. now rewrite !total_zero by (intros; now apply of_weight_negative).
        + rewrite !(on_K4_ball_ext (fun u => of_weight _ _ _) (indicator (repeat zero_pair m)))
            by (intros; apply of_weight_0).
          now rewrite !perfect_at_0.
      - intros w positive IH x x' Hx Hx'. destruct (IH x x' Hx Hx') as [before here].
        replace (Z.succ w - 1) with w by lia. split; trivial.
        assert (summed : forall z, length z = n -> recurrence (Z.of_nat m) (ball_count z) w
          = (3 * Z.of_nat n + 1) * (of_weight m w (fun _ => 1) - ball_count x w)).
        { intros z Hz. rewrite <- Hz, <- on_K4_ball_constant.
          rewrite (on_K4_ball_ext _ (fun u => recurrence (Z.of_nat m) (weight_count u) w)).
          - unfold on_K4_ball, recurrence. now rewrite !total_add, !total_scale.
          - intros u Hu. rewrite <- (sum_of_balls u), (proj2 (IH u x ltac:(lia) Hx)); lia. }
        pose proof (summed x Hx) as same. rewrite <- (summed x' Hx') in same.
        unfold recurrence in same. rewrite before, here in same. unfold Z.succ. nia.
    Qed.

    Lemma difference_recurrence x x' w : length x = n -> length x' = n -> 0 <= w ->
      recurrence (Z.of_nat m) (fun w => weight_count x w - weight_count x' w) w = 0.
    Proof.
      intros Hx Hx' positive. pose proof (sum_of_balls x w Hx). pose proof (sum_of_balls x' w Hx').
      destruct (ball_count_constant w positive x x' Hx Hx'). unfold recurrence in *. lia.
    Qed.
  End Code.

  (** * The solutions at a prime
      With b_w = w D_w, the recurrence is b_(w+1) + 2 b_w - 3 b_(w-1) = -6m D_(w-1). So m divides
      each b_w, and R divides D_w for 0 < w < p. Modulo pR only D_0 is left on the right side, and
      4 b_w = -6m D_0 (1 - (-3)^(w-1)). For w = p that is 0, by Fermat's little theorem. *)
  Theorem recurrence_at_prime p k m D : is_prime p -> (3 < p)%nat ->
    let R := Z.of_nat (p ^ S k) in
    (R | m) -> D (-1) = 0 -> (forall w, 0 <= w -> recurrence m D w = 0) -> (R | D (Z.of_nat p)).
  Proof.
    intros prime large R [c ->] start solves. set (P := Z.of_nat p). set (b w := w * D w).
    assert (power : R = P * Z.of_nat (p ^ k)) by apply Nat2Z.inj_mul.
    assert (step : forall w, 0 <= w -> b (w + 1 + 1) = 3 * b w - 2 * b (w + 1) - 6 * c * R * D w).
    { intros w positive. specialize (solves (w + 1)). unfold recurrence in solves.
      rewrite Z.add_simpl_r in solves. unfold b. lia. }
    assert (first : b 0 = 0 /\ b (0 + 1) = 0).
    { specialize (solves 0). unfold recurrence in solves. change (0 - 1) with (-1) in solves.
      rewrite start in solves. unfold b. lia. }
    assert (multiples : forall w, 0 <= w -> (R | b w) /\ (R | b (w + 1))).
    { refine (natlike_ind _ _ _); [split; now exists 0|]. intros w positive [[i Hi] [j Hj]].
      unfold Z.succ. split; [now exists j|]. exists (3 * i - 2 * j - 6 * c * D w).
      rewrite step; lia. }
    assert (solved : forall w, 0 <= w -> w < P ->
      (P * R | b (w + 1 + 1) + 3 * b (w + 1) + 6 * c * R * D 0) /\
      (P * R | 4 * b (w + 1) + 6 * c * R * D 0 * (1 - (-3) ^ w))).
    { refine (natlike_ind _ _ _); [split; exists 0; rewrite ?step; lia|].
      intros w positive IH small. destruct IH as [[i Hi] [j Hj]]; [lia|].
      destruct (prime_power_cancel prime (S k) (w + 1) (D (w + 1))) as [e He];
        [apply prime_divides_no_less; lia | now apply multiples |].
      rewrite Z.pow_succ_r by trivial. unfold Z.succ. split; [|exists (4 * i - 3 * j); lia].
      exists (i - 6 * c * e * Z.of_nat (p ^ k)). rewrite (step (w + 1)), He by lia.
      fold R. rewrite power at 2. lia. }
    destruct (solved (P - 1)) as [_ [i Hi]]; [lia.. |]. rewrite Z.sub_add in Hi.
    destruct (fermat prime (-3)) as [j Hj].
    { intros ?%Z.divide_opp_r%prime_divides_no_less; lia. }
    replace ((-3) ^ (P - 1)) with (j * P + 1) in Hi
      by (replace (P - 1) with (Z.of_nat (p - 1)); lia).
    do 2 (apply (prime_power_cancel prime _ 2); [apply prime_divides_no_less; lia|]).
    exists (i + 6 * c * D 0 * j). fold R. apply (Z.mul_reg_l _ _ P); unfold b in Hi; lia.
  Qed.
End Weight.

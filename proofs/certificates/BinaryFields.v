(** The field GF(2)[x]/(f), and the checker that x generates its nonzero elements.

    Only products with a power of x are needed, and those repeat [times_x]. So no law of rings is
    proved. If the order of x is the number of nonzero elements, each of them is such a power. *)
From Coq Require Import Arith Bool List NArith Lia.
From Doob Require Import Lists Claims Tables Periods Primes.
Import ListNotations.

(** Proves an identity between sums over GF(2), bit by bit. *)
Ltac bitwise :=
  apply N.bits_inj; intros ?; rewrite ?N.lxor_spec, ?N.bits_0;
  repeat match goal with |- context [N.testbit ?a ?i] => destruct (N.testbit a i) end; reflexivity.

Lemma below_power_of_2 a d : (a < 2 ^ d <-> forall i, d <= i -> N.testbit a i = false)%N.
Proof.
  rewrite <- N.div_small_iff, <- N.shiftr_div_pow2 by now apply N.pow_nonzero. split.
  - intros none i high. now rewrite <- (N.sub_add d i high), <- N.shiftr_spec', none.
  - intros high. apply N.bits_inj_0. intros i. rewrite N.shiftr_spec'. apply high. lia.
Qed.

Definition numbers_below (bound : nat) : list N := map N.of_nat (seq 0 bound).

Lemma in_numbers_below bound a : In a (numbers_below bound) <-> N.to_nat a < bound.
Proof.
  unfold numbers_below. rewrite in_map_iff. setoid_rewrite in_seq.
  split; [intros (j & ? & ?) | exists (N.to_nat a)]; lia.
Qed.

(** A list that holds every number below its length holds none twice. *)
Lemma onto_numbers_below (values : list N) :
  (forall a, N.to_nat a < length values -> In a values) -> NoDup values.
Proof.
  intros onto. apply (@NoDup_incl_NoDup _ (numbers_below (length values))).
  - apply NoDup_map_injective; [apply seq_NoDup | lia].
  - unfold numbers_below. now rewrite length_map, length_seq.
  - now intros a ?%in_numbers_below%onto.
Qed.

Section Field.
  Variable f : N.
  Definition field_size := (2 ^ N.log2 f)%N.
  Definition in_field a := (a < field_size)%N.

  (** The product with x^j, and x^j itself. *)
  Definition times_x_to j := Nat.iter j (times_x f).
  Definition x_to j := times_x_to j 1%N.

  (** * Sums, and products with powers of x *)
  Lemma in_field_0 : in_field 0.
  Proof. now apply below_power_of_2. Qed.

  Lemma in_field_sum a b : in_field a -> in_field b -> in_field (N.lxor a b).
  Proof.
    unfold in_field, field_size. rewrite !below_power_of_2. intros Ha Hb i high.
    now rewrite N.lxor_spec, Ha, Hb.
  Qed.

  Lemma times_x_to_add i j a : times_x_to (i + j) a = times_x_to i (times_x_to j a).
  Proof. apply iterate_add. Qed.

  Lemma times_x_to_sum j a b : times_x_to j (N.lxor a b) = N.lxor (times_x_to j a) (times_x_to j b).
  Proof.
    induction j as [|j IH]; trivial. simpl. rewrite IH. unfold times_x.
    rewrite !N.double_spec, !(N.mul_comm 2), <- !(N.shiftl_mul_pow2 _ 1).
    rewrite N.shiftl_lxor, N.lxor_spec.
    do 2 destruct (N.testbit _ (N.log2 f)); cbn [xorb]; bitwise.
  Qed.

  Lemma times_x_to_0 j : times_x_to j 0%N = 0%N.
  Proof. induction j as [|j IH]; trivial. simpl. now rewrite IH. Qed.

  Hypothesis nontrivial : in_field 1.

  Lemma in_field_times j a : in_field a -> in_field (times_x_to j a).
  Proof.
    apply iterate_keeps. clear a. unfold in_field, field_size, times_x. intros a.
    rewrite !below_power_of_2. intros inside i high.
    destruct (N.eq_dec i (N.log2 f)) as [-> | above].
    - destruct (N.testbit (N.double a) _) eqn:top; trivial.
      rewrite N.lxor_spec, top, N.bit_log2; trivial.
      intros zero. unfold in_field, field_size in nontrivial. now rewrite zero in nontrivial.
    - assert (none : N.testbit (N.double a) i = false).
      { rewrite N.double_spec, <- (N.succ_pred i), N.double_bits_succ by lia. apply inside. lia. }
      destruct (N.testbit _ (N.log2 f)); trivial.
      now rewrite N.lxor_spec, none, N.bits_above_log2 by lia.
  Qed.

  (** * Products and powers, for the checker *)
  Fixpoint times_polynomial (a : positive) (b : N) : N :=
    match a with
    | xH => b
    | xO a => times_x f (times_polynomial a b)
    | xI a => N.lxor b (times_x f (times_polynomial a b))
    end.
  Definition field_product (a b : N) : N :=
    match a with N0 => N0 | Npos a => times_polynomial a b end.

  Lemma field_product_correct a j : in_field a -> field_product a (x_to j) = times_x_to j a.
  Proof.
    destruct a as [|a]; [now rewrite times_x_to_0|]. simpl.
    assert (double : forall b, in_field (Npos b~0) ->
      times_x f (times_x_to j (Npos b)) = times_x_to j (Npos b~0)).
    { intros b inside. change (times_x_to (1 + j) (Npos b) = times_x_to j (Npos b~0)).
      rewrite Nat.add_comm, times_x_to_add. f_equal. simpl. unfold times_x.
      now rewrite (proj1 (below_power_of_2 (N.double (Npos b)) _) inside). }
    unfold in_field in *.
    induction a as [a IH | a IH |]; intros inside; trivial; cbn [times_polynomial].
    - rewrite IH, double by lia. symmetry. apply (times_x_to_sum j 1 (Npos a~0)).
    - now rewrite IH, double by lia.
  Qed.

  Definition field_power (b e : N) : N :=
    match e with N0 => 1%N | Npos e => Pos.iter_op field_product e b end.

  Lemma field_power_correct j e : field_power (x_to j) e = x_to (N.to_nat e * j).
  Proof.
    assert (product : forall i j, field_product (x_to i) (x_to j) = x_to (j + i)).
    { intros. rewrite field_product_correct by now apply in_field_times. symmetry.
      apply iterate_add. }
    destruct e as [|e]; trivial. simpl. revert j.
    induction e as [e IH | e IH |]; intros j; cbn [Pos.iter_op]; rewrite ?product, ?IH, ?product;
      f_equal; lia.
  Qed.

  (** * The order of x *)
  Definition x_has_order M : Prop := forall j, x_to j = 1%N <-> Nat.divide M j.

  (** The primes are the factors of M, each as often as it occurs. *)
  Definition check_order (primes : list N) (M : N) : bool :=
    ((fold_right N.mul 1 primes =? M) &&& (0 <? M) &&& (field_power (x_to 1) M =? 1)
     &&& all (fun p => check_prime p &&& negb (field_power (x_to 1) (M / p) =? 1)) primes)%N.

  Lemma check_order_sound primes M : check_order primes M = true -> x_has_order (N.to_nat M).
  Proof.
    unfold check_order. rewrite !and_true, !N.eqb_eq, N.ltb_lt, all_true, field_power_correct.
    rewrite Nat.mul_1_r. intros [[[product positive] period] each] j.
    split; [intros also | intros multiple; exact (period_multiple _ _ _ _ multiple period)].
    apply (period_gcd (times_x f) (N.to_nat M)) in also; [|lia | trivial].
    apply divide_by_gcd. destruct (Nat.gcd_divide_l (N.to_nat M) j) as [e factors].
    set (c := Nat.gcd _ j) in *.
    destruct (listed_prime_factor primes e) as [-> | (p & Hp & [i Hi])].
    - now intros p [?%check_prime_sound _]%each%and_true.
    - exists c. rewrite product. lia.
    - lia.
    - apply each, and_true in Hp as [[large _]%check_prime_sound []%negb_true_iff%N.eqb_neq].
      rewrite field_power_correct. refine (period_multiple _ _ _ _ _ also). exists i.
      rewrite <- (N.div_unique M p (N.of_nat (i * c)) 0); subst e; lia.
  Qed.

  (** * If x is primitive *)
  Variable M : nat.
  Hypothesis size : N.to_nat field_size = S M.
  Hypothesis order : x_has_order M.

  Lemma order_positive : 0 < M.
  Proof. unfold in_field in nontrivial. lia. Qed.

  Lemma x_to_period j k : x_to (j + k * M) = x_to j.
  Proof. unfold x_to. rewrite times_x_to_add. f_equal. apply order, Nat.divide_factor_r. Qed.

  Lemma same_power i j : x_to i = x_to j -> exists a b, i + a * M = j + b * M.
  Proof.
    intros same%(f_equal (times_x_to ((M - 1) * j))). pose proof order_positive.
    unfold x_to in same. rewrite <- !times_x_to_add in same.
    replace ((M - 1) * j + j) with (0 + j * M) in same by nia.
    destruct (proj1 (order _) (eq_trans same (x_to_period 0 j))) as [b multiple]. exists j, b. nia.
  Qed.

  Lemma x_to_nonzero j : x_to j <> 0%N.
  Proof.
    intros zero. pose proof (x_to_period 0 j) as one. pose proof order_positive.
    replace (0 + j * M) with ((M - 1) * j + j) in one by nia.
    unfold x_to in *. now rewrite times_x_to_add, zero, times_x_to_0 in one.
  Qed.

  Lemma zero_or_power a : in_field a -> a = 0%N \/ exists j, a = x_to j.
  Proof.
    intros inside. set (powers := 0%N :: map x_to (seq 0 M)).
    enough (In a powers) as [|(j & ? & _)%in_map_iff] by eauto.
    apply (@NoDup_length_incl _ powers (numbers_below (S M))).
    - constructor; [now intros (j & ?%x_to_nonzero & _)%in_map_iff|].
      apply NoDup_map_injective; [apply seq_NoDup|].
      intros i j ?%in_seq ?%in_seq (b & c & ?)%same_power. assert (b = c) by nia. lia.
    - unfold numbers_below, powers. cbn [length]. now rewrite !length_map, !length_seq.
    - intros b [<- | (j & <- & _)%in_map_iff]; apply in_numbers_below; [lia|].
      pose proof (in_field_times j 1 nontrivial). unfold in_field, x_to in *. lia.
    - apply in_numbers_below. unfold in_field in inside. lia.
  Qed.

  Lemma times_x_to_cancel j a : in_field a -> times_x_to j a = 0%N -> a = 0%N.
  Proof.
    intros [|[i ->]]%zero_or_power; trivial. unfold x_to at 1. rewrite <- times_x_to_add.
    now intros ?%x_to_nonzero.
  Qed.

  (** With M = l n, the n-th power of an element shows its coset modulo the powers of x^l. *)
  Lemma coset_from_power l n a j : M = l * N.to_nat n -> in_field a -> a <> 0%N ->
    field_power a n = field_power (x_to (j mod l)) n -> exists t, x_to j = times_x_to (l * t) a.
  Proof.
    intros factors [|[i ->]]%zero_or_power; [easy|]. intros _. pose proof order_positive.
    rewrite !field_power_correct. intros (b & c & same)%same_power.
    assert (congruent : i + b * l = j mod l + c * l)
      by (apply (Nat.mul_cancel_l _ _ (N.to_nat n)); rewrite factors in *; lia).
    exists (j / l + b + c * (N.to_nat n - 1)). unfold x_to at 2.
    rewrite <- times_x_to_add, <- (x_to_period j c). apply (f_equal x_to).
    pose proof (Nat.div_mod_eq j l). rewrite factors in *. destruct (N.to_nat n); simpl; lia.
  Qed.
End Field.

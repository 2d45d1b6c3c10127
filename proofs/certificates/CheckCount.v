(** The checker for "no invariant partition", by counting blocks around a fixed submodule.

    The certificate names a group element f of order r = p s, a power of an odd prime p, or 1.
    The blocks inside the submodule that h = f^s fixes are a partition of it. So the census of
    that partition and the census of the whole give the numbers of blocks outside, once we know
    the number T of triples among them. The checker finds no T for which they come in orbits.

    Nothing lists the module. Three matrices show that the submodule is Z4^a x Z2^b. *)
From Coq Require Import Arith Bool List NArith ZArith Lia.
From Doob Require Import Statements Lists Vectors Claims Tables Elements Blocks Group.
From Doob Require Import LinearMaps Generators Words Additive Periods Census FixedBlocks.
Import ListNotations.

(** * Primes *)
Fixpoint no_divisor (p first : N) (trials : nat) : bool :=
  match trials with
  | 0 => true
  | S trials => negb (p mod first =? 0)%N &&& no_divisor p (N.succ first) trials
  end.
Definition odd_prime_or_1 (p : N) : bool := N.odd p &&& no_divisor p 2 (N.to_nat (N.sqrt p) - 1).

Lemma no_divisor_sound p trials : forall first e c, no_divisor p first trials = true ->
  (0 < first <= e)%N -> (e < first + N.of_nat trials)%N -> (p <> e * c)%N.
Proof.
  induction trials as [|trials IH]; intros first e c; [lia|]. intros [rest later]%and_true low high.
  destruct (N.eq_dec e first) as [->|]; [|apply (IH _ _ _ later); lia]. intros product.
  now rewrite <- (N.mod_unique p first c 0) in rest by lia.
Qed.

Lemma odd_prime_or_1_sound p k : odd_prime_or_1 p = true ->
  Nat.Odd (N.to_nat p) /\ divisors_below (N.to_nat p * N.to_nat (p ^ k)) (N.to_nat (p ^ k)).
Proof.
  intros [[half odd]%N.odd_spec tried]%and_true. split; [exists (N.to_nat half); lia|].
  rewrite N2Nat.inj_pow. apply prime_power_divisors; [lia|].
  assert (lesser : forall e c, 2 <= e <= c -> N.to_nat p <> e * c).
  { intros e c range product.
    apply (no_divisor_sound _ _ _ (N.of_nat e) (N.of_nat c) tried); try lia.
    assert (N.of_nat e <= N.sqrt p)%N by (apply N.sqrt_le_square; nia). lia. }
  intros e [c product]. pose proof (lesser e c). pose proof (lesser c e).
  destruct e as [|[|e]], c as [|[|c]]; lia.
Qed.

(** * The numbers *)
Section Numbers.
  Local Open Scope Z_scope.
  Variables (d g a b : nat) (n'' r sixtuple_orbit order2_orbit : Z).

  Let of_order2 := 2 ^ Z.of_nat (d + g) - 2 ^ Z.of_nat (a + b).
  Let of_order4 :=
    4 ^ Z.of_nat d * 2 ^ Z.of_nat g - 4 ^ Z.of_nat a * 2 ^ Z.of_nat b - of_order2.

  Definition fits (T : Z) : bool :=
    (T <=? n'') &&& (T + 2 ^ Z.of_nat a <=? 2 ^ Z.of_nat d)
    &&& ((of_order4 - 2 * T) mod (6 * sixtuple_orbit) =? 0)
    &&& ((of_order2 - T) mod (3 * order2_orbit) =? 0)
    &&& (negb (n'' - T =? 1) ||| (a + b <=? 1)%nat).

  (** If T fits then so does T - 3r. So we try the least three multiples of r that leave no more
      triples inside than there are doubles. *)
  Definition some_count_fits : bool :=
    let first := (Z.max 0 (n'' - 2 ^ Z.of_nat a + 1) + r - 1) / r in
    any (fun j => fits (r * (first + j))) [0; 1; 2].

  Lemma counts_fit S O T :
    0 < r -> 0 < sixtuple_orbit -> 0 < order2_orbit ->
    (r | T) -> (sixtuple_orbit | S) -> (order2_orbit | O) ->
    (sixtuple_orbit | r) -> (order2_orbit | r) ->
    of_order4 = 6 * S + 2 * T -> of_order2 = 3 * O + T ->
    0 <= T <= n'' -> n'' - T < 2 ^ Z.of_nat a -> T + 2 ^ Z.of_nat a <= 2 ^ Z.of_nat d ->
    (n'' - T = 1 -> (a + b <= 1)%nat) -> some_count_fits = true.
  Proof.
    intros ? ? ? [t ->] [S' ->] [O' ->] [u Hu] [v Hv] four two range inner outer lone.
    unfold some_count_fits. set (first := _ / r).
    assert (first <= t) by (apply Z.lt_succ_r, Z.div_lt_upper_bound; lia).
    pose proof (Z.div_mod (t - first) 3) as steps. pose proof (Z.mod_pos_bound (t - first) 3).
    set (j := _ mod 3) in *. set (w := _ / 3) in *. clearbody first j w.
    apply any_true. exists j. split; [simpl; lia|].
    replace (r * (first + j)) with (t * r - 3 * (w * r)) by nia.
    assert (0 <= w * r) by (apply Z.mul_nonneg_nonneg; lia).
    unfold fits. rewrite !and_true, or_true, negb_true_iff, Z.eqb_neq, Nat.leb_le.
    rewrite !Z.leb_le, !Z.eqb_eq, !Z.mod_divide, four, two by lia. repeat split; try lia.
    - exists (S' + w * u). rewrite Hu. ring.
    - exists (O' + w * v). rewrite Hv. ring.
  Qed.
End Numbers.

(** * The checker *)
Record block_count := {
  group_word : list N * N;      (** f, as a power of a word in the generators *)
  order_prime : N;              (** p *)
  prime_exponent : N;           (** s is p to this power *)
  fixed_z4 : nat;               (** a *)
  fixed_z2 : nat;               (** b *)
  embedding : list vector;      (** from Z4^a x Z2^b onto the fixed submodule *)
  restriction : list vector;    (** back, from the whole module *)
  correction : list vector }.   (** sends h x - x to embed (restrict x) - x *)

Section Check.
  Variables (Q : binary_question) (C : block_count).

  Definition check_count : bool :=
    let d := z4_rank Q in let g := z2_rank Q in let a := fixed_z4 C in let b := fixed_z2 C in
    let s := (order_prime C ^ prime_exponent C)%N in
    let r := (order_prime C * s)%N in
    let f := hd (fun x => x) (subgroup_of Q [group_word C]) in
    let h := power_of (d + g) f s in
    let embed := linear (d + g) (embedding C) in
    let restrict := linear (a + b) (restriction C) in
    let correct := linear (d + g) (correction C) in
    let doubles_fixed := agree d g (fun x => scale D2 (h x)) (scale D2) in
    let orbit (unturned : bool) := if unturned then Z.of_N r else 1%Z in
    odd_prime_or_1 (order_prime C) &&& maps_into d g d g f &&& maps_into d g d g correct
    &&& maps_into a b d g embed &&& maps_into d g a b restrict
    &&& agree d g (power_of (d + g) f r) (fun x => x)
    &&& agree a b (fun z => h (embed z)) embed
    &&& agree a b (fun z => restrict (embed z)) (fun z => z)
    &&& agree d g (fun x => embed (restrict x)) (fun x => add x (correct (add (h x) (opp x))))
    &&& negb (some_count_fits d g a b (Z.of_N (triple_count Q)) (Z.of_N r)
                (orbit (is_pure Q || doubles_fixed)) (orbit (is_pure Q))).
  (** Where a block may be turned we ask nothing of its orbits. That loses nothing: r divides the
      numbers of elements outside, of each order. So if r divides T, then it divides three times
      the number of blocks of each other type. *)

  Lemma pure_never_turned H f s t : invariant_partition (question_of Q) H -> is_pure Q = true ->
    linear_in_group Q f -> @never_turned H f s t.
  Proof.
    intros solution pure inside B x typed Hx.
    pose proof (solution_partitions solution) as partition.
    assert (linear_in_group Q (Nat.iter s f)) as (_ & u & (ps & Hps & spelt) & same).
    { induction s as [|s IH];
        [apply in_group_unit | apply (in_group_compose solution _ _ IH inside)]. }
    assert (HB : In B (blocks H)) by (apply in_blocks; eauto).
    rewrite same, spelt by (apply (member_iff partition); eauto). now apply solution.
  Qed.

  Theorem check_count_sound :
    check_count = true -> ~ exists H, invariant_partition (question_of Q) H.
  Proof.
    intros checked [H solution]. revert checked. unfold check_count.
    set (f := hd _ _). assert (inside_group : linear_in_group Q f)
      by exact (Forall_inv (in_group_subgroup solution [group_word C])).
    destruct (in_group_permutes solution f inside_group) as [f_linear permutes].
    pose proof solution as (partition & sizes & _). cbn [delta gamma question_of] in partition.
    unfold rank_of in f_linear. set (d := z4_rank Q) in *. set (g := z2_rank Q) in *.
    set (a := fixed_z4 C). set (b := fixed_z2 C). set (s := (order_prime C ^ prime_exponent C)%N).
    cbv zeta. rewrite !and_true.
    intros [[[[[[[[[is_prime Hf] Hc%matrix_additive] He%matrix_additive] Hr%matrix_additive]
      order] fixes] back] onto] refuted].
    destruct (odd_prime_or_1_sound _ (prime_exponent C) is_prime) as [odd divisors].
    fold s in divisors.
    apply maps_into_sound in Hf; [|intros x y [] []; now apply f_linear].
    assert (powers :
      forall n x, element d g x -> power_of (d + g) f n x = Nat.iter (N.to_nat n) f x)
      by (intros n x []; now apply power_of_same).
    assert (Hp := fun n => additive_same (additive_iterate _ _ _ (N.to_nat n) Hf) (powers n)).
    pose proof (additive_identity d g) as Hid.

    (* What the checks on the generators show for all elements. *)
    set (embed := linear _ (embedding C)) in *. set (restrict := linear _ (restriction C)) in *.
    assert (f_order :
      forall x, element d g x -> Nat.iter (N.to_nat (order_prime C) * N.to_nat s) f x = x).
    { intros x Hx. now rewrite <- N2Nat.inj_mul, <- powers, (agree_sound order (Hp _) Hid). }
    assert (embed_fixed : forall z, element a b z -> Nat.iter (N.to_nat s) f (embed z) = embed z).
    { intros z Hz. rewrite <- powers by now apply He.
      now apply (agree_sound fixes (additive_compose He (Hp s)) He). }
    assert (restrict_embed := agree_sound back (additive_compose He Hr) (additive_identity a b)).
    assert (embed_restrict :
      forall x, element d g x -> Nat.iter (N.to_nat s) f x = x -> embed (restrict x) = x).
    { intros x Hx still. rewrite (agree_sound onto (additive_compose Hr He)
        (additive_sum Hid (additive_compose (additive_sum (Hp s) (additive_times d g D3)) Hc))),
        powers, still, (add_opp (d + g)), (additive_zero Hc) by (trivial; apply Hx).
      apply add_zero, Hx. }

    (* The orbits outside. *)
    set (r := Z.of_N (order_prime C * s)) in *.
    assert (orbits : forall t (unturned : bool),
      (unturned = true -> @never_turned H f (N.to_nat s) t) ->
      ((if unturned then r else 1) | Z.of_nat (length (@outside H f (N.to_nat s) t)))%Z).
    { intros t [] unturned; [|apply Z.divide_1_l].
      edestruct (outside_in_orbits f _ _ partition Hf permutes f_order odd divisors t) as [c ->];
        [auto | exists (Z.of_nat c); lia]. }

    (* The two censuses. *)
    pose proof (census partition _ _ _ sizes) as (all_elements & all_order2 & _).
    edestruct (census (inside_partitions f _ _ partition Hf permutes f_order odd divisors a b _ _
      He Hr embed_fixed restrict_embed embed_restrict)) as (elements & order2 & few & lone);
      [repeat split|].
    pose proof (doubles_outside f _ _ partition Hf permutes f_order odd divisors a b _ restrict
      He embed_fixed restrict_embed) as doubles.
    pose proof (inside_and_outside f (N.to_nat s) partition a b _ Hr) as split.
    pose proof (split Sixtuple) as m. pose proof (split Order2Triple) as n'.
    pose proof (split Triple) as n''. cbn [of_type] in m, n', n''. 
    rewrite !length_map in m. rewrite !length_map in n'. rewrite !length_map in n''.
    destruct sizes as (? & ? & ?). pose proof (proj1 divisors) as positive.
    assert (two : forall n, Z.of_nat (2 ^ n) = (2 ^ Z.of_nat n)%Z) by apply (Nat2Z.inj_pow 2).
    assert (four : forall n, Z.of_nat (4 ^ n) = (4 ^ Z.of_nat n)%Z) by apply (Nat2Z.inj_pow 4).
    apply negb_true_iff, not_true_iff_false in refuted. apply refuted. clear refuted.
    eapply counts_fit; [| | | apply (orbits Triple true) | apply (orbits Sixtuple)
                        | apply (orbits Order2Triple) | ..].
    - lia.
    - destruct (_ || _); lia.
    - destruct (is_pure Q); lia.
    - intros _. now apply (triples_never_turned f (N.to_nat (order_prime C)) _ partition).
    - intros [pure | kept]%orb_true_iff; [now apply pure_never_turned|].
      apply (sixtuples_never_turned f (N.to_nat (order_prime C)) _ partition); trivial.
      intros x Hx. rewrite <- powers by trivial. pose proof (additive_times d g D2) as double.
      now apply (agree_sound kept (additive_compose (Hp s) double) double).
    - intros pure. now apply pure_never_turned.
    - destruct (_ || _); auto using Z.divide_refl, Z.divide_1_l.
    - destruct (is_pure Q); auto using Z.divide_refl, Z.divide_1_l.
    - rewrite <- !two, <- !four. lia.
    - rewrite <- !two. lia.
    - lia.
    - rewrite <- two. lia.
    - rewrite <- !two. lia.
    - lia.
  Qed.
End Check.

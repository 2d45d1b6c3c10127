(** The checker for "no cyclic code": the arithmetic that the fixed-coordinates lemma needs.
    It computes with binary numbers; [N.to_nat] converts them for the statement. *)
From Coq Require Import Arith Bool NArith Lia.
From Doob Require Import Statements FixedCoordinates.

Inductive fixed_kind := FixedK4 | FixedShrikhande.

(** [moved] does not divide [fixed], and the ball has an odd factor above 1. *)
Definition check_division (moved fixed degree remainder ball odd_part : N) : bool :=
  ((0 <? moved) && (fixed mod moved =? remainder) && (0 <? remainder)
   && (degree * fixed + 1 =? ball)
   && N.odd odd_part && (1 <? odd_part) && (ball mod odd_part =? 0))%N.

Lemma check_division_sound moved fixed degree remainder ball odd_part e :
  check_division moved fixed degree remainder ball odd_part = true ->
  ~ Nat.divide (N.to_nat moved) (N.to_nat fixed) /\
  ~ Nat.divide (N.to_nat degree * N.to_nat fixed + 1) ((2 ^ e) ^ N.to_nat fixed).
Proof.
  unfold check_division. rewrite !andb_true_iff, !N.ltb_lt, !N.eqb_eq, N.odd_spec.
  intros [[[[[[positive <-] rest] <-] [half odd]] large] factor]. split.
  - intros [k multiple]. rewrite <- (N.mod_unique fixed moved (N.of_nat k) 0) in rest; lia.
  - intros packing. pose proof (N.div_mod' (degree * fixed + 1) odd_part) as division.
    rewrite factor in division. set (k := ((degree * fixed + 1) / odd_part)%N) in division.
    enough (N.to_nat odd_part = 1) by lia.
    apply (odd_divisor_of_power _ e (N.to_nat fixed)); [exists (N.to_nat half); lia|].
    eapply Nat.divide_trans; [exists (N.to_nat k) | exact packing]. lia.
Qed.

Definition check_fixed_part kind (remainder ball odd_part m n : N) : bool :=
  match kind with
  | FixedK4 => check_division m n 3 remainder ball odd_part
  | FixedShrikhande => check_division n m 6 remainder ball odd_part
  end.

Lemma check_fixed_part_sound kind remainder ball odd_part m n :
  check_fixed_part kind remainder ball odd_part m n = true ->
  ~ has_cyclic_code (N.to_nat m) (N.to_nat n).
Proof.
  intros division exists_code. destruct kind.
  - apply (check_division_sound _ _ _ _ _ _ 2) in division as [not_dividing []].
    now apply (fixed_K4_coordinates (N.to_nat m)).
  - apply (check_division_sound _ _ _ _ _ _ 4) in division as [not_dividing []].
    now apply (fixed_shrikhande_coordinates _ (N.to_nat n)).
Qed.

Definition check_no_cyclic kind (remainder ball odd_part d m n : N) : bool :=
  ((2 ^ d - 1 =? n) && ((2 ^ d - 1) * (2 ^ d - 2) / 6 =? m))%N
  && check_fixed_part kind remainder ball odd_part m n.

Theorem check_no_cyclic_sound kind remainder ball odd_part d m n :
  check_no_cyclic kind remainder ball odd_part d m n = true ->
  ~ has_cyclic_code (N.to_nat m) (N.to_nat n) /\
  family_m (N.to_nat d) = N.to_nat m /\ family_n (N.to_nat d) = N.to_nat n.
Proof.
  unfold check_no_cyclic. rewrite !andb_true_iff, !N.eqb_eq. intros [[Hn Hm] division].
  split; [|split].
  - now apply check_fixed_part_sound in division.
  - now rewrite <- Hm, N2Nat.inj_div, N2Nat.inj_mul, !N2Nat.inj_sub, N2Nat.inj_pow.
  - now rewrite <- Hn, N2Nat.inj_sub, N2Nat.inj_pow.
Qed.

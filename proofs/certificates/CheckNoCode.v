(** The checker for "no 1-perfect code": the size of a ball has an odd factor above 1.
    It computes with binary numbers; [N.to_nat] converts them for the statement. *)
From Coq Require Import Arith Bool NArith Lia.
From Doob Require Import Statements FixedCoordinates Balls.

Definition check_odd_factor (factor number : N) : bool :=
  (N.odd factor && (1 <? factor) && (number / factor * factor =? number))%N.

Lemma check_odd_factor_sound factor number k :
  check_odd_factor factor number = true -> ~ Nat.divide (N.to_nat number) (4 ^ k).
Proof.
  unfold check_odd_factor. generalize (number / factor)%N. intros cofactor.
  rewrite !andb_true_iff, N.ltb_lt, N.eqb_eq, N.odd_spec. intros [[[half odd] large] <-] divides.
  enough (N.to_nat factor = 1) by lia.
  apply (odd_divisor_of_power _ 2 k); [exists (N.to_nat half); lia|].
  eapply Nat.divide_trans; [exists (N.to_nat cofactor) | exact divides]. lia.
Qed.

Definition check_no_code (odd_part m n : N) : bool := check_odd_factor odd_part (6 * m + 3 * n + 1).

Theorem check_no_code_sound odd_part m n :
  check_no_code odd_part m n = true -> ~ exists C, perfect (N.to_nat m) (N.to_nat n) C.
Proof.
  intros checked [C [k packing]%doob_sphere_packing].
  eapply check_odd_factor_sound; [exact checked|]. exists k. rewrite packing. f_equal. lia.
Qed.

(** The checker for "no cyclic code" in any Doob graph: the arithmetic that the fixed-coordinates
    lemma and the prime-weight lemma need. It computes with binary numbers, and factors none. *)
From Coq Require Import Arith Bool NArith Lia.
From Doob Require Import Statements FixedCoordinates Tables Primes PrimeWeight CheckNoCyclic.

Inductive cyclic_obstacle := FixedPart (kind : fixed_kind) | PrimeWeight.

(** The factor divides m/n, and has no prime in common with 3n (3n - 1). *)
Definition check_prime_weight (factor m n : N) : bool :=
  ((0 <? m) &&& (1 <? factor) &&& (m / (factor * n) * factor * n =? m)
   &&& (N.gcd factor (3 * n * (3 * n - 1)) =? 1))%N.

Lemma check_prime_weight_sound factor m n :
  check_prime_weight factor m n = true -> ~ has_cyclic_code (N.to_nat m) (N.to_nat n).
Proof.
  unfold check_prime_weight. generalize (m / (factor * n))%N. intros cofactor.
  rewrite !and_true, !N.ltb_lt, !N.eqb_eq. intros [[[positive large] <-] coprime] exists_code.
  destruct (prime_factor (N.to_nat factor)) as (p & prime & [i Hi]); [lia|].
  rewrite N2Nat.inj_mul in exists_code.
  destruct (prime_weight (N.to_nat n) (N.to_nat (cofactor * factor)) p) as [j Hj];
    trivial; [nia | nia | exists (N.to_nat cofactor * i); lia |].
  assert (common : (N.of_nat p | 1)%N).
  { rewrite <- coprime. apply N.gcd_greatest; [exists (N.of_nat i); lia | exists (N.of_nat j); nia].
    }
  apply N.divide_1_r in common. destruct prime. lia.
Qed.

(** For the fixed-coordinates lemma, the factor is an odd one of the ball in the fixed part. *)
Definition check_no_cyclic_in_graph obstacle (factor m n : N) : bool :=
  match obstacle with
  | FixedPart FixedK4 => check_fixed_part FixedK4 (n mod m) (3 * n + 1) factor m n
  | FixedPart FixedShrikhande => check_fixed_part FixedShrikhande (m mod n) (6 * m + 1) factor m n
  | PrimeWeight => check_prime_weight factor m n
  end.

Theorem check_no_cyclic_in_graph_sound obstacle factor m n :
  check_no_cyclic_in_graph obstacle factor m n = true ->
  ~ has_cyclic_code (N.to_nat m) (N.to_nat n).
Proof.
  destruct obstacle as [[]|]; [apply check_fixed_part_sound .. | apply check_prime_weight_sound].
Qed.

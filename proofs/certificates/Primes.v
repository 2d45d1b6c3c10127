(** Prime numbers: prime factors, Euclid's lemma, Fermat's little theorem, and trial division. *)
From Coq Require Import Arith Bool List NArith ZArith Permutation Lia.
From Doob Require Import Lists Tables.
Import ListNotations.

Definition is_prime p : Prop := 1 < p /\ forall e, Nat.divide e p -> e = 1 \/ e = p.

Lemma divide_by_gcd a b : Nat.divide a b <-> Nat.gcd a b = a.
Proof.
  split; [intros divides | intros <-; apply Nat.gcd_divide_r].
  apply Nat.divide_antisym; [apply Nat.gcd_divide_l | now apply Nat.gcd_greatest].
Qed.

Lemma prime_factor f : 1 < f -> exists p, is_prime p /\ Nat.divide p f.
Proof.
  induction f as [f IH] using lt_wf_ind. intros large.
  destruct (find (fun e => Nat.gcd e f =? e) (seq 2 (f - 2))) as [e|] eqn:found.
  - apply find_some in found as [range%in_seq divides%Nat.eqb_eq%divide_by_gcd].
    destruct (IH e) as (p & prime & factor); [lia.. |]. eauto using Nat.divide_trans.
  - exists f. repeat split; [trivial | | reflexivity]. intros e divides.
    assert (0 < e <= f) by (destruct divides as [[|c] ->], e; simpl in *; lia).
    enough (~ 2 <= e < 2 + (f - 2)) by lia.
    now intros []%in_seq%(find_none _ _ found)%Nat.eqb_neq; apply divide_by_gcd.
Qed.

Lemma exact_power p r : 1 < p -> 0 < r -> exists k c, r = p ^ k * c /\ ~ Nat.divide p c.
Proof.
  intros large. induction r as [r IH] using lt_wf_ind. intros positive.
  destruct (Nat.eq_dec (Nat.gcd p r) p) as [[s ->]%divide_by_gcd | coprime].
  - destruct (IH s) as (k & c & -> & exact); [nia.. |]. exists (S k), c.
    split; [simpl; lia | trivial].
  - exists 0, r. split; [simpl; lia | now rewrite divide_by_gcd].
Qed.

Lemma divide_of_nat a b : (Z.of_nat a | Z.of_nat b)%Z <-> Nat.divide a b.
Proof. split; intros [k multiple]; [exists (Z.to_nat k) | exists (Z.of_nat k)]; nia. Qed.

Section ModuloAPrime.
  Context {p : nat} (prime : is_prime p).
  Local Open Scope Z_scope.
  Local Notation P := (Z.of_nat p).

  Lemma prime_divides_no_less a : 0 < a < P -> ~ (P | a).
  Proof. intros range ?%Z.divide_pos_le; lia. Qed.

  Lemma prime_cancel a b : ~ (P | a) -> (P | a * b) -> (P | b).
  Proof.
    intros coprime divides. apply (Z.gauss _ _ _ divides). pose proof (Z.gcd_nonneg P a).
    destruct (proj2 prime (Z.to_nat (Z.gcd P a))) as [|whole]; [|lia|].
    - apply divide_of_nat. rewrite Z2Nat.id by trivial. apply Z.gcd_divide_l.
    - destruct coprime. replace P with (Z.gcd P a) by lia. apply Z.gcd_divide_r.
  Qed.

  Lemma prime_power_cancel k a b :
    ~ (P | a) -> (Z.of_nat (p ^ k) | a * b) -> (Z.of_nat (p ^ k) | b).
  Proof.
    intros coprime. revert b. induction k as [|k IH]; intros b; [intros; apply Z.divide_1_l|].
    rewrite Nat.pow_succ_r', Nat2Z.inj_mul. intros [c multiple].
    destruct (prime_cancel a b coprime) as [b' ->]; [exists (c * Z.of_nat (p ^ k)); lia|].
    rewrite (Z.mul_comm b'). apply Z.mul_divide_mono_l, IH. exists c. destruct prime. nia.
  Qed.

  (** Multiplying by a permutes the nonzero residues, and so keeps their product. *)
  Theorem fermat a : ~ (P | a) -> (P | a ^ Z.of_nat (p - 1) - 1).
  Proof.
    intros coprime. pose proof (proj1 prime) as large.
    set (residues := map Z.of_nat (seq 1 (p - 1))). set (times i := (a * i) mod P).
    set (product := fold_right Z.mul 1).
    assert (listed : forall i, In i residues <-> 0 < i < P).
    { intros i. unfold residues. rewrite in_map_iff. setoid_rewrite in_seq.
      split; [intros (j & ? & ?) | exists (Z.to_nat i)]; lia. }
    assert (permutes : Permutation (map times residues) residues).
    { apply NoDup_Permutation_bis; [apply NoDup_map_injective | now rewrite length_map |].
      - apply NoDup_map_injective; [apply seq_NoDup | lia].
      - intros i j ?%listed ?%listed same. unfold times in same. rewrite !Z.mod_eq in same by lia.
        destruct (prime_cancel a (i - j) coprime) as [k ?]; [exists (a * i / P - a * j / P); lia|].
        assert (k = 0) by nia. lia.
      - intros j (i & <- & range%listed)%in_map_iff. apply listed. unfold times.
        pose proof (Z.mod_pos_bound (a * i) P). enough ((a * i) mod P <> 0) by lia.
        rewrite Z.mod_divide by lia. now intros ?%prime_cancel%prime_divides_no_less. }
    assert (scaled : forall xs,
      (P | product xs * a ^ Z.of_nat (length xs) - product (map times xs))).
    { induction xs as [|i xs [k IH]]; [now exists 0|]. cbn [length map product fold_right].
      fold product. exists (a * i * k + a * i / P * product (map times xs)). unfold times at 1.
      rewrite Nat2Z.inj_succ, Z.pow_succ_r, Z.mod_eq by lia. apply (f_equal (Z.mul (a * i))) in IH.
      lia. }
    apply (prime_cancel (product residues)).
    - assert (each : Forall (fun i => 0 < i < P) residues) by apply Forall_forall, listed.
      clear - each large prime. induction each; [apply prime_divides_no_less; simpl; lia|].
      intros ?%prime_cancel; auto using prime_divides_no_less.
    - specialize (scaled residues).
      replace (product (map times residues)) with (product residues) in scaled
        by (clear - permutes; induction permutes; simpl; lia).
      unfold residues at 2 in scaled. rewrite length_map, length_seq in scaled.
      now rewrite Z.mul_sub_distr_l, Z.mul_1_r.
  Qed.
End ModuloAPrime.

(** * Trial division, by the numbers from 2 to the square root *)
Definition no_divisor_among (p : N) : N -> bool :=
  N.peano_rect (fun _ => bool) true (fun i so_far => so_far &&& (0 <? p mod (i + 2))%N).
Definition check_prime (p : N) : bool := ((1 <? p) &&& no_divisor_among p (N.sqrt p - 1))%N.

Lemma no_divisor_among_sound p count e c :
  no_divisor_among p count = true -> (2 <= e < count + 2 -> p <> e * c)%N.
Proof.
  unfold no_divisor_among. induction count as [|i IH] using N.peano_ind; [lia|].
  rewrite N.peano_rect_succ, and_true, N.ltb_lt. intros [so_far remainder] range.
  destruct (N.eq_dec e (i + 2)) as [->|]; [|apply IH; [trivial | lia]].
  intros multiple. rewrite <- (N.mod_unique p (i + 2) c 0) in remainder; lia.
Qed.

Lemma check_prime_sound p : check_prime p = true -> is_prime (N.to_nat p).
Proof.
  intros [large%N.ltb_lt none]%and_true. split; [lia|]. intros e [c product].
  pose proof (no_divisor_among_sound _ _ (N.of_nat e) (N.of_nat c) none).
  pose proof (no_divisor_among_sound _ _ (N.of_nat c) (N.of_nat e) none).
  pose proof (N.sqrt_spec' p) as [_ root].
  assert (N.of_nat e <= N.sqrt p \/ N.of_nat c <= N.sqrt p)%N by nia.
  assert (e = 0 \/ e = 1 \/ c = 0 \/ c = 1) as [-> | [-> | [-> | ->]]]; lia.
Qed.

Lemma listed_prime_factor (primes : list N) e : (forall p, In p primes -> is_prime (N.to_nat p)) ->
  Nat.divide e (N.to_nat (fold_right N.mul 1%N primes)) ->
  e = 1 \/ exists p, In p primes /\ Nat.divide (N.to_nat p) e.
Proof.
  induction primes as [|p primes IH]; intros each; [now left; apply Nat.divide_1_r|].
  cbn [fold_right]. rewrite N2Nat.inj_mul. intros divides.
  destruct (proj2 (each p (in_eq _ _)) _ (Nat.gcd_divide_r e _)) as [coprime | common].
  - destruct IH as [|(q & ? & ?)]; eauto using in_cons, Nat.gauss.
  - right. exists p. split; [apply in_eq | rewrite <- common; apply Nat.gcd_divide_l].
Qed.

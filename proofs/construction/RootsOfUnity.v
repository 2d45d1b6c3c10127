(** For each odd n, some finite field of characteristic 2 has an element of order n.

    Let n = p m with p prime, and let a have order m. If p divides m, adjoin a p-th root of a.
    If not, adjoin a root of 1 + X + ... + X^(p-1), and multiply it by a. *)
From Coq Require Import Arith List Lia Ring.
From Doob.construction Require Import ListFacts Rings Fields Extension.
Import ListNotations.

Definition prime p := 1 < p /\ forall k, Nat.divide p k \/ Nat.gcd p k = 1.

Lemma prime_factor n : 1 < n -> exists p, prime p /\ Nat.divide p n.
Proof.
  induction n as [n IH] using lt_wf_ind. intros large.
  destruct (search (fun k => 1 < k < n /\ Nat.gcd k n = k) (seq 0 n)) as [(k & proper & divisor)|none].
  - lia.
  - destruct (IH k) as (p & ? & divides); try lia. exists p. split; trivial.
    apply (Nat.divide_trans _ _ _ divides). rewrite <- divisor. apply Nat.gcd_divide_r.
  - exists n. repeat split; trivial using Nat.divide_refl. intros k.
    destruct (Nat.gcd_divide n k) as [of_n of_k]. set (g := Nat.gcd n k) in *.
    destruct (Nat.eq_dec g n) as [whole|]; [left; now rewrite <- whole | right].
    specialize (none g). rewrite in_seq in none.
    assert (Nat.gcd g n = g).
    { apply Nat.divide_antisym; auto using Nat.gcd_divide_l, Nat.gcd_greatest, Nat.divide_refl. }
    destruct of_n as [[|j] ?]; nia.
Qed.

Local Open Scope ring_scope.
Definition has_order {R : ring} (a : R) n := forall k, a ^ k = 1 <-> Nat.divide n k.

Lemma order_in_extension {K L : binary_field} {f : K -> L} a n :
  morphism f -> has_order a n -> has_order (f a) n.
Proof.
  intros M order k. rewrite <- (order k), <- (map_power M), <- (map_1 M).
  split; [apply (morphism_injective M) | congruence].
Qed.

Section Orders.
  Context {F : binary_field}.
  Add Ring F_ring : (laws F) (morphism (modulo_2 F)).
  Implicit Types a b c : F.

  Lemma order_cycle a n : has_order a n -> a ^ n = 1.
  Proof. intros order. apply order, Nat.divide_refl. Qed.

  Lemma root_nonzero a n : 0 < n -> a ^ n = 1 -> a <> 0.
  Proof.
    destruct n; [easy|]. intros _ cycle ->. apply (nontrivial F). rewrite <- cycle. simpl. ring.
  Qed.

  Lemma powers_differ a n i j : has_order a n -> i < n -> j < n -> a ^ i = a ^ j -> i = j.
  Proof.
    intros order. assert (forall i j, j < n -> a ^ i = a ^ j -> j <= i) as half.
    { clear i j. intros i j low equal. destruct (Nat.le_gt_cases j i); trivial.
      enough (Nat.divide n (j - i)) as ?%Nat.divide_pos_le by lia.
      apply order, (cancel (a ^ i)).
      - apply power_nonzero, (root_nonzero a n); [lia | now apply order_cycle].
      - rewrite <- power_add. replace (i + (j - i))%nat with j by lia. rewrite equal. ring. }
    intros. apply Nat.le_antisymm; auto.
  Qed.

  Lemma order_of_root b p m : has_order (b ^ p) m -> Nat.divide p m -> has_order b (m * p).
  Proof.
    intros order divides k. split; [|apply power_of_multiple; rewrite power_mul; now apply order_cycle].
    intros cycle. assert (Nat.divide p k) as [j ->].
    { apply (Nat.divide_trans _ _ _ divides), order.
      now rewrite <- power_mul, Nat.mul_comm, power_mul, cycle, power_of_1. }
    apply Nat.mul_divide_mono_r, order. now rewrite <- power_mul.
  Qed.

  Lemma order_of_product a c m p :
    has_order a m -> has_order c p -> Nat.gcd p m = 1%nat -> has_order (a * c) (m * p).
  Proof.
    intros order_a order_c coprime k. rewrite power_of_product. split.
    - intros cycle. assert (Nat.divide m k) as [j ->].
      { apply (Nat.gauss m p); [|now rewrite Nat.gcd_comm]. apply order_a.
        rewrite <- (power_of_1 p), <- cycle, power_of_product, <- !power_mul.
        rewrite (proj2 (order_c (p * k)%nat)) by (exists k; lia). ring. }
      rewrite (proj2 (order_a _)), (Rmul_1_l (laws F)), Nat.mul_comm in cycle by now exists j.
      apply order_c, Nat.gauss in cycle as [i ->]; trivial. exists i. lia.
    - intros [j ->].
      rewrite (proj2 (order_a _)), (proj2 (order_c _)); [ring | exists (j * m)%nat | exists (j * p)%nat]; lia.
  Qed.

  Lemma prime_order c p : prime p -> c ^ p = 1 -> c <> 1 -> has_order c p.
  Proof.
    intros [large cases] cycle proper k. split; [|now apply power_of_multiple].
    intros again. destruct (cases k) as [|coprime]; trivial. destruct proper.
    destruct (Nat.gcd_bezout_pos p k) as (i & j & bezout); [lia|].
    apply (f_equal (power c)) in bezout.
    rewrite coprime, power_add, !power_mul, cycle, again, !power_of_1 in bezout.
    rewrite bezout. simpl. ring.
  Qed.

  Lemma cyclotomic_root c j : c ^ (2 * j) = eval c (repeat 1 (2 * j)) -> c ^ S (2 * j) = 1 /\ c <> 1.
  Proof.
    intros root. split.
    - assert (geometric : forall k, c * eval c (repeat 1 k) = eval c (repeat 1 k) + c ^ k + 1).
      { induction k as [|k IH]; simpl; [|rewrite IH at 1]; ring. }
      cbn [power]. rewrite root, geometric, <- root. ring.
    - intros ->. apply (nontrivial F). rewrite power_of_1 in root. rewrite root. clear root.
      induction j as [|j IH]; trivial. replace (2 * S j)%nat with (S (S (2 * j))) by lia.
      cbn [repeat eval]. rewrite IH. ring.
  Qed.

  Lemma eval_constant b a k : eval b (a :: repeat 0 k) = a.
  Proof. rewrite <- (app_nil_r (repeat 0 k)). simpl. rewrite eval_zeros. simpl. ring. Qed.
End Orders.

Lemma map_of_repeat {A B} (f : A -> B) a k : map f (repeat a k) = repeat (f a) k.
Proof. induction k; simpl; congruence. Qed.

Theorem order_exists n : Nat.Odd n -> exists (F : binary_field) (a : F), has_order a n.
Proof.
  induction n as [n IH] using lt_wf_ind. intros odd. destruct (Nat.eq_dec n 1) as [->|].
  { destruct field_exists as [F]. exists F, 1. split; auto using Nat.divide_1_l, power_of_1. }
  destruct (prime_factor n) as (p & is_prime & m & ->); [destruct odd; lia|].
  rewrite <- Nat.odd_spec, Nat.odd_mul, Bool.andb_true_iff, !Nat.odd_spec in odd.
  destruct odd as [odd [j p_is]], (is_prime) as [large cases].
  destruct (IH m) as (K & a & order); [destruct odd; nia | trivial |].
  rewrite Nat.add_1_r in p_is. destruct (cases m).
  - destruct (adjoin_root K (a :: repeat 0 (2 * j))) as (L & f & b & M & root); [simpl; lia|].
    cbn [length map] in root.
    rewrite repeat_length, <- p_is, map_of_repeat, (map_0 M), eval_constant in root.
    exists L, b. apply order_of_root; trivial. rewrite root. now apply order_in_extension.
  - destruct (adjoin_root K (repeat 1 (2 * j))) as (L & f & c & M & root); [rewrite repeat_length;
      lia|].
    rewrite repeat_length, map_of_repeat, (map_1 M) in root. apply cyclotomic_root in root as [? ?].
    exists L, (f a * c). apply order_of_product; auto using order_in_extension.
    apply prime_order; congruence.
Qed.

(** Orbits under a map whose order r is a power of a prime p. Where its power r/p fixes nothing,
    each orbit has r members. *)
From Coq Require Import Arith List Lia.
From Doob Require Import Lists Tables.
Import ListNotations.

(** Each proper divisor of r divides s. This holds if r is a power of a prime p, and s = r/p. *)
Definition divisors_below r s : Prop :=
  0 < r /\ forall c, Nat.divide c r -> c = r \/ Nat.divide c s.

Lemma prime_power_divisors p k : 0 < p -> (forall e, Nat.divide e p -> e = 1 \/ e = p) ->
  divisors_below (p * p ^ k) (p ^ k).
Proof.
  intros positive prime. assert (0 < p ^ k) by (apply Nat.neq_0_lt_0, Nat.pow_nonzero; lia).
  split; [lia|]. intros c [e product].
  destruct (prime (Nat.gcd e p) (Nat.gcd_divide_r e p)) as [coprime | common].
  - assert (only_one : forall n, Nat.divide e (p ^ n) -> e = 1).
    { induction n; [apply Nat.divide_1_r | simpl; eauto using Nat.gauss]. }
    left. rewrite (only_one (S k)) in product; [lia | exists c; simpl; lia].
  - destruct (Nat.gcd_divide_l e p) as [e' factors]. right. exists e'. nia.
Qed.

Section Periods.
  Context {A : Type} (f : A -> A).

  Lemma iterate_add a b x : Nat.iter (a + b) f x = Nat.iter a f (Nat.iter b f x).
  Proof. induction a; simpl; congruence. Qed.

  Lemma iterate_mul a b x : Nat.iter (a * b) f x = Nat.iter a (Nat.iter b f) x.
  Proof. induction a; simpl; rewrite ?iterate_add; congruence. Qed.

  Lemma period_multiple a b x : Nat.divide a b -> Nat.iter a f x = x -> Nat.iter b f x = x.
  Proof. intros [c ->] period. induction c; simpl; rewrite ?iterate_add; congruence. Qed.

  Lemma period_gcd a b x :
    0 < a -> Nat.iter a f x = x -> Nat.iter b f x = x -> Nat.iter (Nat.gcd a b) f x = x.
  Proof.
    intros positive Ha Hb. destruct (Nat.gcd_bezout_pos a b positive) as (u & v & bezout).
    rewrite <- (period_multiple b (v * b) x) at 1 by auto using Nat.divide_factor_r.
    rewrite <- iterate_add, <- bezout. apply (period_multiple a); auto using Nat.divide_factor_r.
  Qed.

  Lemma iterate_keeps (P : A -> Prop) n x : (forall y, P y -> P (f y)) -> P x -> P (Nat.iter n f x).
  Proof. induction n; simpl; auto. Qed.

  Context `{Key A} (r s : nat).
  Hypothesis divisors : divisors_below r s.

  Let free x := Nat.iter r f x = x /\ Nat.iter s f x <> x.
  Let cycle x := map (fun i => Nat.iter i f x) (seq 0 r).

  Lemma in_cycle x y : free x -> In y (cycle x) <-> exists i, Nat.iter i f x = y.
  Proof.
    intros [period _]. destruct divisors as [positive _]. unfold cycle. rewrite in_map_iff.
    split; [firstorder|]. intros [i <-]. exists (i mod r). split.
    - replace (Nat.iter i f x) with (Nat.iter (i mod r + r * (i / r)) f x)
        by now rewrite Nat.add_comm, <- Nat.div_mod_eq.
      now rewrite iterate_add, (period_multiple r (r * _)) by auto using Nat.divide_factor_l.
    - apply in_seq. pose proof (Nat.mod_upper_bound i r). lia.
  Qed.

  Lemma NoDup_cycle x : (forall i, free (Nat.iter i f x)) -> NoDup (cycle x).
  Proof.
    intros each.
    assert (differ : forall i j, i < j < r -> Nat.iter j f x <> Nat.iter i f x).
    { intros i j range same. destruct (each i) as [period []].
      replace j with (j - i + i) in same by lia. rewrite iterate_add in same.
      destruct (proj2 divisors _ (Nat.gcd_divide_r (j - i) r)) as [whole | below].
      - pose proof (Nat.divide_pos_le _ (j - i) ltac:(lia) (Nat.gcd_divide_l _ r)). lia.
      - apply (period_multiple _ _ _ below), period_gcd; trivial. lia. }
    apply NoDup_map_injective; [apply seq_NoDup|]. intros i j Hi%in_seq Hj%in_seq same.
    destruct (Nat.lt_total i j) as [|[|]]; [destruct (differ i j) | | destruct (differ j i)];
      auto; lia.
  Qed.

  Theorem free_orbits xs :
    NoDup xs -> (forall x, In x xs -> In (f x) xs /\ free x) -> Nat.divide r (length xs).
  Proof.
    induction xs as [xs IH] using (induction_ltof1 _ (@length A)). intros distinct each.
    destruct xs as [|x others] eqn:listed; [apply Nat.divide_0_r|].
    assert (Hx : In x xs) by (subst; apply in_eq). rewrite <- listed in *. clear listed.
    assert (stays : forall i, In (Nat.iter i f x) xs)
      by (intros i; apply iterate_keeps; [apply each | trivial]).
    assert (members := fun y => in_cycle x y (proj2 (each x Hx))).
    assert (one_orbit : length (filter (fun y => mem y (cycle x)) xs) = r).
    { transitivity (length (cycle x)); [|unfold cycle; now rewrite length_map, length_seq].
      apply same_set_length; [now apply NoDup_filter | apply NoDup_cycle; intros; now apply each|].
      intros y. rewrite filter_In, mem_true. split; [tauto|]. intros Hy. split; trivial.
      now apply members in Hy as [i <-]. }
    pose proof (length_filter_split (fun y => mem y (cycle x)) xs) as total.
    rewrite one_orbit in total. rewrite total. destruct divisors as [positive _].
    apply Nat.divide_add_r; [reflexivity|]. apply IH; [unfold ltof; lia | now apply NoDup_filter|].
    intros y. rewrite !filter_In, !Bool.negb_true_iff, !mem_false, !members.
    intros [[next [period moved]]%each outside]. repeat split; trivial. intros [i same].
    apply outside. exists (r - 1 + i). rewrite iterate_add, same.
    rewrite <- (iterate_add _ 1). now replace (r - 1 + 1) with r by lia.
  Qed.
End Periods.

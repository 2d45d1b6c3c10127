(** Commutative rings in which 4 = 0, their morphisms, powers, and the values of polynomials. *)
From Coq Require Import Arith List Ring.
Import ListNotations.

Record ring := {
  carrier :> Type;
  ring_0 : carrier;
  ring_1 : carrier;
  ring_add : carrier -> carrier -> carrier;
  ring_mul : carrier -> carrier -> carrier;
  ring_sub : carrier -> carrier -> carrier;
  ring_opp : carrier -> carrier;
  laws : ring_theory ring_0 ring_1 ring_add ring_mul ring_sub ring_opp eq;
  four : ring_add (ring_add ring_1 ring_1) (ring_add ring_1 ring_1) = ring_0 }.

Fixpoint power {R : ring} (a : R) (k : nat) : R :=
  match k with O => ring_1 R | S k => ring_mul R a (power a k) end.

Declare Scope ring_scope.
Bind Scope ring_scope with carrier.
Notation "0" := (ring_0 _) : ring_scope.
Notation "1" := (ring_1 _) : ring_scope.
Notation "a + b" := (ring_add _ a b) : ring_scope.
Notation "a * b" := (ring_mul _ a b) : ring_scope.
Notation "- a" := (ring_opp _ a) : ring_scope.
Notation "a ^ k" := (power a k) : ring_scope.
Local Open Scope ring_scope.

(** A polynomial is the list of its coefficients, the constant first. *)
Fixpoint eval {R : ring} (a : R) (p : list R) : R :=
  match p with [] => 0 | c :: rest => c + a * eval a rest end.

Section Powers.
  Context {R : ring}.
  Add Ring R_ring : (laws R).
  Implicit Types a b : R.

  Lemma power_add a i j : a ^ (i + j) = a ^ i * a ^ j.
  Proof. induction i as [|i IH]; simpl; rewrite ?IH; ring. Qed.

  Lemma power_mul a i j : a ^ (i * j) = (a ^ j) ^ i.
  Proof. induction i as [|i IH]; simpl; trivial. now rewrite power_add, IH. Qed.

  Lemma power_of_1 k : (1 : R) ^ k = 1.
  Proof. induction k as [|k IH]; simpl; rewrite ?IH; ring. Qed.

  Lemma power_of_product a b k : (a * b) ^ k = a ^ k * b ^ k.
  Proof. induction k as [|k IH]; simpl; rewrite ?IH; ring. Qed.

  Lemma power_double a k : a ^ (2 * k) = a ^ k * a ^ k.
  Proof. rewrite power_mul. simpl. ring. Qed.

  Lemma power_of_multiple a n k : a ^ n = 1 -> Nat.divide n k -> a ^ k = 1.
  Proof. intros cycle [j ->]. now rewrite power_mul, cycle, power_of_1. Qed.

  Lemma eval_zeros a k p : eval a (repeat 0 k ++ p) = a ^ k * eval a p.
  Proof. induction k as [|k IH]; simpl; rewrite ?IH; ring. Qed.
End Powers.

Record morphism {R S : ring} (f : R -> S) : Prop := {
  map_0 : f 0 = 0;
  map_1 : f 1 = 1;
  map_add : forall a b, f (a + b) = f a + f b;
  map_mul : forall a b, f (a * b) = f a * f b }.
Arguments map_0 {R S f}.
Arguments map_1 {R S f}.
Arguments map_add {R S f}.
Arguments map_mul {R S f}.

Section Morphisms.
  Context {R S : ring} {f : R -> S} (M : morphism f).

  Lemma map_power a k : f (a ^ k) = f a ^ k.
  Proof. induction k as [|k IH]; simpl; [apply M | now rewrite (map_mul M), IH]. Qed.

  Lemma map_eval a p : f (eval a p) = eval (f a) (map f p).
  Proof. induction p as [|c p IH]; simpl; [apply M | now rewrite (map_add M), (map_mul M), IH]. Qed.
End Morphisms.

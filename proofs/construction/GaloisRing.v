(** The Galois ring on pairs over a field F of characteristic 2.

    Write T for the Teichmüller lift. The pair (a, b) stands for T(a) + 2 T(√b), which keeps
    square roots out of Yamada's formula: T(a) + T(a') = T(a + a') + 2 T(√(a a')).
    Coordinates.v shows that this ring is Z4[x]/(h). *)
From mathcomp Require Import all_ssreflect ssralg finalg.
Require Import Ring.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Record binary_field := BinaryField { elements :> finFieldType; char2 : 2%N \in [char elements] }.

Section GaloisRing.
Variable F : binary_field.

(** The tactic [ring2] proves polynomial identities in characteristic 2. Coq's [ring] needs
    each operation under one fixed name. *)
Let K : Type := F.
Let zeroK : K := 0.
Let oneK : K := 1.
Let addK (a b : K) : K := a + b.
Let mulK (a b : K) : K := a * b.

Let K_is_ring : ring_theory zeroK oneK addK mulK addK id eq.
Proof.
split=> //; [exact: add0r | exact: addrC | exact: addrA | exact: mul1r | exact: mulrC
            | exact: mulrA | exact: mulrDl | exact: addrr_char2 (char2 F)].
Qed.

Let bits_in_K : ring_morph zeroK oneK addK mulK addK id eq
  false true xorb andb xorb id Bool.eqb (fun b => if b then oneK else zeroK).
Proof.
by split=> // -[] []; rewrite /addK /mulK //= ?(addrr_char2 (char2 F), addr0, add0r, mulr1, mulr0).
Qed.

Add Ring K_ring : K_is_ring (morphism bits_in_K).
Ltac ring2 :=
  rewrite -?[@GRing.add _]/addK -?[@GRing.mul _]/mulK -?[0]/zeroK -?[1]/oneK;
  match goal with |- ?a = ?b => change (@eq K a b) end; ring.
Ltac componentwise := congr pair; rewrite /=; ring2.

Definition GR : Type := F * F.
Canonical GR_eqType := [eqType of GR].
Canonical GR_choiceType := [choiceType of GR].
Canonical GR_countType := [countType of GR].
Canonical GR_finType := [finType of GR].

Definition GR_add (x y : GR) : GR := (x.1 + y.1, x.2 + y.2 + x.1 * y.1).
Definition GR_opp (x : GR) : GR := (x.1, x.2 + x.1 * x.1).
Definition GR_mul (x y : GR) : GR := (x.1 * y.1, x.1 * x.1 * y.2 + y.1 * y.1 * x.2).

Fact GR_addA : associative GR_add. Proof. by move=> x y z; componentwise. Qed.
Fact GR_addC : commutative GR_add. Proof. by move=> x y; componentwise. Qed.
Fact GR_add0 : left_id (0, 0) GR_add. Proof. by case=> a b; componentwise. Qed.
Fact GR_addN : left_inverse (0, 0) GR_opp GR_add. Proof. by move=> x; componentwise. Qed.
Canonical GR_zmodType := ZmodType GR (ZmodMixin GR_addA GR_addC GR_add0 GR_addN).

Fact GR_mulA : associative GR_mul. Proof. by move=> x y z; componentwise. Qed.
Fact GR_mulC : commutative GR_mul. Proof. by move=> x y; componentwise. Qed.
Fact GR_mul1 : left_id (1, 0) GR_mul. Proof. by case=> a b; componentwise. Qed.
Fact GR_mulD : left_distributive GR_mul GR_add. Proof. by move=> x y z; componentwise. Qed.
Fact GR_one_neq0 : (1, 0) != (0, 0) :> GR. Proof. by rewrite xpair_eqE oner_eq0. Qed.
Canonical GR_ringType := RingType GR (ComRingMixin GR_mulA GR_mulC GR_mul1 GR_mulD GR_one_neq0).
Canonical GR_comRingType := ComRingType GR GR_mulC.

Lemma GR_double (x : GR) : x + x = (0, x.1 * x.1).
Proof. by componentwise. Qed.

Lemma GR_char4 : 4%:R = 0 :> GR.
Proof. by rewrite (natrD _ 2 2) mulr2n !GR_double /= mulr0. Qed.

(** Reduction modulo 2, the Teichmüller lift, and the Frobenius map. *)
Definition residue (x : GR) : F := x.1.
Definition teichmuller (a : F) : GR := (a, 0).
Definition frob (x : GR) : GR := (x.1 * x.1, x.2 * x.2).

Fact residue_is_morphism : rmorphism residue.
Proof. by split=> // x y; rewrite (oppr_char2 (char2 F)). Qed.
Canonical residue_additive := Additive residue_is_morphism.
Canonical residue_morphism := RMorphism residue_is_morphism.

Fact frob_is_morphism : rmorphism frob.
Proof. by do 2?split; try move=> x y; componentwise. Qed.
Canonical frob_additive := Additive frob_is_morphism.
Canonical frob_morphism := RMorphism frob_is_morphism.

Lemma teichmullerM a b : teichmuller (a * b) = teichmuller a * teichmuller b.
Proof. by componentwise. Qed.

Lemma teichmullerX a i : teichmuller (a ^+ i) = teichmuller a ^+ i.
Proof. by elim: i => // i IH; rewrite !exprS teichmullerM IH. Qed.

Lemma square_inj : injective (fun a : F => a * a).
Proof. exact: (fmorph_inj [rmorphism of Frobenius_aut (char2 F)]). Qed.

Lemma square_root (b : F) : exists a, b = a * a.
Proof. by have /codomP := injF_onto square_inj b. Qed.

Lemma double_eq (x y : GR) : (x + x == y + y) = (residue x == residue y).
Proof. by rewrite !GR_double xpair_eqE eqxx (inj_eq square_inj). Qed.

Lemma nonunit_square (x : GR) : residue x = 0 -> x * x = 0.
Proof. by case: x => a b; rewrite /residue /= => ->; componentwise. Qed.

(** The element E(u, v) = T(u) + 2 T(√(u v)), from which the sixtuples are made. *)
Definition E (p : F * F) : GR := (p.1, p.1 * p.2).

Lemma teichmullerE u : teichmuller u = E (u, 0).
Proof. by componentwise. Qed.

Lemma E_opp u v : - E (u, v) = E (u, u + v).
Proof. by componentwise. Qed.

Lemma E_add u v : E (u, v) + E (v, u + v) = E (u + v, v).
Proof. by componentwise. Qed.

Lemma E_teichmuller t p : teichmuller t * E p = E (t * p.1, t * p.2).
Proof. by componentwise. Qed.

Lemma E_frob p : frob (E p) = E (p.1 * p.1, p.2 * p.2).
Proof. by componentwise. Qed.

End GaloisRing.

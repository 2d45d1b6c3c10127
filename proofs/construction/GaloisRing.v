(** The Galois ring on pairs over a field F of characteristic 2.

    Write T for the Teichmüller lift. The pair (a, b) stands for T(a) + 2 T(√b), which keeps
    square roots out of Yamada's formula: T(a) + T(a') = T(a + a') + 2 T(√(a a')).
    Coordinates.v shows that this ring is Z4[x]/(h). *)
From Coq Require Import List Ring.
From Doob.construction Require Import ListFacts Rings Fields.
Local Open Scope ring_scope.

Section GaloisRing.
  Context {F : binary_field}.
  Add Ring F_ring : (laws F) (morphism (modulo_2 F)).

  Definition GR_add (x y : F * F) := (fst x + fst y, snd x + snd y + fst x * fst y).
  Definition GR_opp (x : F * F) := (fst x, snd x + fst x * fst x).
  Definition GR_mul (x y : F * F) := (fst x * fst y, fst x * fst x * snd y + fst y * fst y * snd x).

  Ltac componentwise := apply injective_projections; simpl; ring.

  Lemma GR_laws : ring_theory (0, 0) (1, 0) GR_add GR_mul (fun x y => GR_add x (GR_opp y)) GR_opp eq.
  Proof. split; intros; componentwise. Qed.

  Lemma GR_four : GR_add (GR_add (1, 0) (1, 0)) (GR_add (1, 0) (1, 0)) = (0, 0).
  Proof. componentwise. Qed.

  Definition GR : ring := Build_ring _ _ _ _ _ _ _ GR_laws GR_four.

  Lemma GR_listed points : NoDup points ->
    exists all : list GR, NoDup all /\ length all = (length (points : list F) * length points)%nat.
  Proof.
    exists (list_prod points points). split; [now apply NoDup_list_prod | apply length_list_prod].
  Qed.

  Lemma GR_discrete : discrete GR.
  Proof. intros x y. decide equality; apply same. Qed.

  (** Reduction modulo 2, the Teichmüller lift, and the Frobenius map. *)
  Definition residue (x : GR) : F := fst x.
  Definition teichmuller (a : F) : GR := (a, 0).
  Definition frob (x : GR) : GR := (fst x * fst x, snd x * snd x).

  Lemma residue_morphism : morphism residue.
  Proof. now split. Qed.

  Lemma frob_morphism : morphism frob.
  Proof. split; intros; componentwise. Qed.

  Lemma teichmuller_mul a b : teichmuller (a * b) = teichmuller a * teichmuller b.
  Proof. componentwise. Qed.

  Lemma teichmuller_power a i : teichmuller (a ^ i) = teichmuller a ^ i.
  Proof. induction i as [|i IH]; trivial. cbn [power]. now rewrite teichmuller_mul, IH. Qed.

  Lemma frob_teichmuller a : frob (teichmuller a) = teichmuller a * teichmuller a.
  Proof. componentwise. Qed.

  Lemma double_equal (x y : GR) : x + x = y + y <-> residue x = residue y.
  Proof.
    assert (double : forall x : GR, x + x = (0, residue x * residue x)) by (unfold residue; intros;
      componentwise).
    rewrite !double. split; [intros [= ?]; now apply square_injective | now intros ->].
  Qed.

  Lemma nonunit (x : GR) : residue x = 0 -> x * x = 0 /\ x + x = 0.
  Proof. destruct x. simpl. intros ->. split; componentwise. Qed.

  Lemma nonunit_is_double (x : GR) : (forall b : F, exists a, b = a * a) ->
    residue x = 0 -> exists a, x = teichmuller a + teichmuller a.
  Proof.
    destruct x as [u b]. simpl. intros roots ->. destruct (roots b) as [a ->]. exists a. componentwise.
  Qed.

  (** The element E(u, v) = T(u) + 2 T(√(u v)), from which the sixtuples are made. *)
  Definition E (p : F * F) : GR := (fst p, fst p * snd p).

  Lemma unit_is_E (x : GR) : residue x <> 0 -> exists v, x = E (residue x, v).
  Proof.
    destruct x as [u b]. intros [c inverse]%inverse_exists. exists (c * b).
    apply injective_projections; simpl in *; ring [inverse].
  Qed.

  Lemma teichmuller_is_E u : teichmuller u = E (u, 0).
  Proof. componentwise. Qed.

  Lemma E_opp u v : - E (u, v) = E (u, u + v).
  Proof. componentwise. Qed.

  Lemma E_add u v : E (u, v) + E (v, u + v) = E (u + v, v).
  Proof. componentwise. Qed.

  Lemma E_teichmuller t p : teichmuller t * E p = E (t * fst p, t * snd p).
  Proof. componentwise. Qed.

  Lemma E_frob p : frob (E p) = E (fst p * fst p, snd p * snd p).
  Proof. componentwise. Qed.
End GaloisRing.

Arguments GR : clear implicits.
#[global] Opaque GR.

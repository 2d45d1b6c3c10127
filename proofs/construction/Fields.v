(** Finite rings and fields of characteristic 2. A polynomial has few roots in a field. *)
From Coq Require Import Arith Bool List Lia Ring.
From Doob Require Import Lists.
From Doob.construction Require Import ListFacts Rings.
Import ListNotations.
Local Open Scope ring_scope.

Record binary_ring := {
  ring_of :> ring;
  two : (1 + 1 : ring_of) = 0;
  nontrivial : (1 : ring_of) <> 0;
  is_finite : finite ring_of;
  same : discrete ring_of }.

Record binary_field := {
  binary_ring_of :> binary_ring;
  integral : forall a b : binary_ring_of, a * b = 0 -> a = 0 \/ b = 0 }.

(** With this, the tactic [ring] computes with coefficients modulo 2. *)
Lemma modulo_2 (R : binary_ring) :
  ring_morph 0 1 (ring_add R) (ring_mul R) (ring_sub R) (ring_opp R) eq
    false true xorb andb xorb (fun b => b) eqb (fun b => if b then 1 else 0).
Proof.
  pose proof (laws R) as L. pose proof (Rth_ARth (Eqsth R) (Eq_ext _ _ _) L) as A.
  assert (add_0 : forall a : R, a + 0 = a) by (intros; rewrite (Radd_comm L); apply L).
  assert (opp_0 : - 0 = (0 : R)) by (rewrite <- (Radd_0_l L (- 0)); apply L).
  assert (opp_1 : ring_opp R 1 = 1).
  { now rewrite <- (Radd_0_l L (ring_opp R 1)), <- two, <- (Radd_assoc L), (Ropp_def L). }
  split; trivial; intros []; try intros [];
    now rewrite ?(Rsub_def L), ?opp_0, ?opp_1, ?two, ?add_0, ?(Radd_0_l L), ?(Rmul_1_l L),
      ?(ARmul_0_l A).
Qed.

Definition bit_ring : ring := Build_ring bool false true xorb andb xorb (fun b => b) BoolTheory eq_refl.

Lemma field_exists : inhabited binary_field.
Proof.
  assert (few : finite bool) by (exists [true; false]; intros []; simpl; auto).
  constructor. exists (Build_binary_ring bit_ring eq_refl diff_true_false few bool_dec).
  apply andb_false_iff.
Qed.

Section Field.
  Context {F : binary_field}.
  Add Ring F_ring : (laws F) (morphism (modulo_2 F)).
  Implicit Types a b c : F.

  Lemma sum_is_0 a b : a + b = 0 <-> a = b.
  Proof. split; [intros sum | intros ->; ring]. transitivity (a + b + b); [|rewrite sum]; ring. Qed.

  Lemma product_nonzero a b : a * b <> 0 <-> a <> 0 /\ b <> 0.
  Proof.
    split; [intros nonzero; split; intros ->; apply nonzero; ring | intros ? ?%integral; tauto].
  Qed.

  Lemma power_nonzero a k : a <> 0 -> a ^ k <> 0.
  Proof. intros nonzero. induction k; simpl; [apply nontrivial | now apply product_nonzero]. Qed.

  Lemma cancel a b c : a <> 0 -> a * b = a * c -> b = c.
  Proof.
    intros nonzero equal. apply sum_is_0. destruct (integral F a (b + c)); try easy. ring [equal].
  Qed.

  Lemma inverse_exists a : a <> 0 -> exists b, a * b = 1.
  Proof. intros nonzero. apply injective_is_onto; eauto using is_finite, same, cancel. Qed.

  Lemma square_injective a b : a * a = b * b -> a = b.
  Proof.
    intros equal. apply sum_is_0. destruct (integral F (a + b) (a + b)); trivial. ring [equal].
  Qed.

  Lemma frobenius_morphism k : morphism (fun a : F => a ^ (2 ^ k)).
  Proof.
    induction k as [|k [zero one add _]]; [split; intros; simpl; ring|]. rewrite Nat.pow_succ_r'.
    split; intros; [rewrite !power_double, ?zero, ?one, ?add; ring.. | apply power_of_product].
  Qed.

  (** * Roots *)
  (** The quotient of c + X p by X + a. *)
  Fixpoint quotient a (p : list F) : list F :=
    match p with [] => [] | _ :: rest => eval a p :: quotient a rest end.

  Lemma division a b p : b * eval b p = a * eval a p + (b + a) * eval b (quotient a p).
  Proof. induction p as [|c p IH]; simpl; [|rewrite IH]; ring. Qed.

  Theorem few_roots roots p : NoDup roots -> (forall a, In a roots -> eval a p = 0) ->
    length p <= length roots -> Forall (fun c => c = 0) p.
  Proof.
    intros distinct. revert p.
    induction distinct as [|a roots fresh _ IH]; intros [|c p] vanish short; simpl in *; try easy.
    assert (zeros : Forall (fun c => c = 0) (quotient a p)).
    { apply IH; [|replace (length (quotient a p)) with (length p) by (clear; induction p; simpl;
        auto); lia].
      intros b root. apply (cancel (b + a)); [now intros ->%sum_is_0|].
      transitivity ((c + b * eval b p) + (c + a * eval a p)); [rewrite (division a b p); ring|].
      rewrite !vanish by auto. ring. }
    specialize (vanish a (or_introl eq_refl)). clear - zeros vanish. revert c vanish.
    induction p as [|e p IH]; simpl in *; intros c root.
    - repeat constructor. rewrite <- root. ring.
    - apply Forall_cons_iff in zeros as [first rest]. constructor; auto. rewrite <- root, first. ring.
  Qed.

  (** So q solutions of a^q = a are all that there are. *)
  Lemma all_solutions q roots b : 2 <= q -> NoDup roots -> length roots = q ->
    (forall a, In a roots -> a ^ q = a) -> b ^ q = b -> In b roots.
  Proof.
    intros large distinct count solve solves.
    destruct (in_dec (same F) b roots) as [|fresh]; trivial. destruct q as [|[|k]]; try lia.
    destruct (nontrivial F). apply (Forall_inv (P := fun c => c = 0) (l := repeat 0 k ++ [1])).
    apply (Forall_inv_tail (a := 0)), (few_roots (b :: roots)); [now constructor | |].
    - intros a root. assert (fixed : a ^ S (S k) = a) by (destruct root as [<-|]; auto).
      apply sum_is_0 in fixed. etransitivity; [|exact fixed]. simpl. rewrite eval_zeros. simpl. ring.
    - simpl. rewrite length_app, repeat_length. simpl. lia.
  Qed.
End Field.

Lemma morphism_injective {F K : binary_field} {f : F -> K} (M : morphism f) a b : f a = f b -> a = b.
Proof.
  intros equal%sum_is_0. apply sum_is_0. rewrite <- (map_add M) in equal.
  destruct (same F (a + b) 0) as [|[c inverse]%inverse_exists]; trivial.
  assert (nonzero : f (a + b) * f c <> 0).
  { rewrite <- (map_mul M), inverse, (map_1 M). apply nontrivial. }
  now apply product_nonzero in nonzero.
Qed.

(** Each monic polynomial over a finite field K of characteristic 2 has a root in a larger one.

    The ring K[X]/(X^(d+1) + p) has a root, and any quotient of it that is a field will do.
    We build that ring from vectors of d + 1 coefficients, and the linear map "times X". *)
From Coq Require Import Arith List Lia Ring.
From Doob.construction Require Import ListFacts Rings Fields Subfields.
Import ListNotations.
Local Open Scope ring_scope.

Section Extension.
  Variable K : binary_ring.
  Add Ring K_ring : (laws K) (morphism (modulo_2 K)).

  (** * Vectors *)
  Fixpoint tuple (k : nat) : Type := match k with O => unit | S k => (K * tuple k)%type end.
  Fixpoint entries {k} : tuple k -> list K :=
    match k with O => fun _ => [] | S k => fun v => fst v :: entries (snd v) end.
  Fixpoint tabulate k (f : nat -> K) : tuple k :=
    match k with O => tt | S k => (f O, tabulate k (fun i => f (S i))) end.
  Definition get {k} (v : tuple k) i : K := nth i (entries v) 0.

  Lemma length_entries k (v : tuple k) : length (entries v) = k.
  Proof. induction k; simpl; auto. Qed.

  Lemma get_tabulate k f i : i < k -> get (tabulate k f) i = f i.
  Proof.
    unfold get. revert f i. induction k as [|k IH]; intros f [|i] inside; try easy.
    apply (IH (fun i => f (S i))). lia.
  Qed.

  Lemma tuple_equal k (u v : tuple k) : (forall i, i < k -> get u i = get v i) -> u = v.
  Proof.
    induction k as [|k IH]; destruct u, v; trivial. intros equal. f_equal; [apply (equal O); lia|].
    apply IH. intros i inside. apply (equal (S i)). lia.
  Qed.

  Lemma tuple_finite k : finite (tuple k).
  Proof.
    destruct (is_finite K) as [all listed]. induction k as [|k [shorter ?]].
    - exists [tt]. intros []. now left.
    - exists (list_prod all shorter). intros []. now apply in_prod.
  Qed.

  Lemma tuple_discrete k : discrete (tuple k).
  Proof. induction k; intros u v; simpl in *; decide equality. apply same. Qed.

  Opaque get tabulate.

  Variables (d : nat) (p : list K).
  Definition V := tuple (S d).
  Definition origin : V := tabulate _ (fun _ => 0).
  Definition unit_vector k : V := tabulate _ (fun i => if i =? k then 1 else 0).
  Definition combination c (u v : V) : V := tabulate _ (fun i => c * get u i + get v i).
  Definition times_X (v : V) : V :=
    tabulate _ (fun i => match i with O => 0 | S j => get v j end + get v d * nth i p 0).

  Ltac entrywise :=
    apply tuple_equal; intros [|?] ?; unfold origin, combination, times_X;
    repeat rewrite get_tabulate by lia; ring.

  (** * A polynomial in X acts on the vectors *)
  Fixpoint act (q : list K) (v : V) : V :=
    match q with [] => origin | c :: rest => combination c v (times_X (act rest v)) end.
  Definition linear (A : V -> V) := forall c u v, A (combination c u v) = combination c (A u) (A v).

  Lemma times_X_linear : linear times_X.
  Proof. intros c u v. entrywise. Qed.

  Lemma act_linear q : linear (act q).
  Proof. intros c u v. induction q as [|e q IH]; cbn [act]; rewrite ?IH; entrywise. Qed.

  Lemma act_commutes A q v : linear A -> (forall v, A (times_X v) = times_X (A v)) ->
    A (act q v) = act q (A v).
  Proof.
    intros is_linear commutes.
    induction q as [|c q IH]; cbn [act]; [|now rewrite is_linear, commutes, IH].
    replace origin with (combination 1 v v) at 1 by entrywise. rewrite is_linear. entrywise.
  Qed.

  Lemma acts_commute q r v : act q (act r v) = act r (act q v).
  Proof.
    apply act_commutes; [apply act_linear|]. intros u. symmetry.
    now apply act_commutes; [apply times_X_linear|].
  Qed.

  Lemma act_on_1 q i : length q <= S d -> i < S d -> get (act q (unit_vector 0)) i = nth i q 0.
  Proof.
    revert i. induction q as [|c q IH]; intros i short inside; cbn [act length] in *.
    - unfold origin. rewrite get_tabulate by trivial. now destruct i.
    - unfold combination, times_X. rewrite !get_tabulate, (IH d), (nth_overflow q) by lia.
      unfold unit_vector at 1. rewrite get_tabulate by lia.
      destruct i; rewrite ?IH by lia; simpl; ring.
  Qed.

  (** * The ring *)
  Definition multiply (u v : V) : V := act (entries u) v.

  Lemma multiply_1 u : multiply u (unit_vector 0) = u.
  Proof. apply tuple_equal. intros i. apply act_on_1. now rewrite length_entries. Qed.

  Lemma multiply_swap u v w : multiply u (multiply v w) = multiply v (multiply u w).
  Proof. apply acts_commute. Qed.

  Lemma multiply_comm u v : multiply u v = multiply v u.
  Proof. now rewrite <- (multiply_1 v), multiply_swap, !multiply_1 at 1. Qed.

  Lemma multiply_linear c u v w :
    multiply (combination c u v) w = combination c (multiply u w) (multiply v w).
  Proof. rewrite !(multiply_comm _ w). apply act_linear. Qed.

  Lemma V_laws :
    ring_theory origin (unit_vector 0) (combination 1) multiply (combination 1) (fun v => v) eq.
  Proof.
    split; intros; trivial using multiply_comm, multiply_linear; try entrywise.
    - rewrite multiply_comm. apply multiply_1.
    - now rewrite (multiply_comm y), multiply_swap, multiply_comm.
  Qed.

  Theorem ring_with_root : length p = S d ->
    exists (R : binary_ring) (f : K -> R) (a : R), morphism f /\ a ^ S d = eval a (map f p).
  Proof.
    intros degree. pose (f c := combination c (unit_vector 0) origin).
    pose (X := times_X (unit_vector 0)).
    assert (X_times : forall v, multiply X v = times_X v).
    { intros v. rewrite multiply_comm, <- (multiply_1 v) at 1. rewrite multiply_1.
      rewrite <- (multiply_1 v) at 2. symmetry. now apply act_commutes; [apply times_X_linear|]. }
    assert (proper : unit_vector 0 <> origin).
    { intros equal%(f_equal (fun v => get v 0)). unfold unit_vector, origin in equal.
      rewrite !get_tabulate in equal by lia. now apply (nontrivial K). }
    exists (binary V_laws proper (tuple_finite _) (tuple_discrete _)), f, X. unfold binary.
    cbn [ring_of]. set (R := Build_ring _ _ _ _ _ _ _ _ _). split.
    - split; intros; unfold f; cbn [R ring_add ring_mul ring_0 ring_1]; try entrywise.
      rewrite multiply_linear, (Rmul_1_l V_laws).
      replace origin with (combination 1 X X) at 3 by entrywise. rewrite multiply_linear. entrywise.
    - assert (values : forall q, eval (R := R) X (map f q) = act q (unit_vector 0)).
      { induction q as [|c q IH]; trivial. cbn [eval map act R ring_add ring_mul].
        rewrite IH, X_times. unfold f. entrywise. }
      assert (powers : forall k, k <= d -> power (R := R) X k = unit_vector k).
      { induction k as [|k IH]; intros low; trivial. cbn [power R ring_mul].
        rewrite IH, X_times by lia. apply tuple_equal. unfold times_X, unit_vector.
        intros [|i] inside; rewrite !get_tabulate, (proj2 (Nat.eqb_neq d k)) by lia; simpl; ring. }
      cbn [power]. rewrite powers, values by trivial. cbn [R ring_mul]. rewrite X_times.
      apply tuple_equal. intros i inside. rewrite act_on_1 by lia. unfold times_X, unit_vector.
      destruct i as [|i]; rewrite !get_tabulate, Nat.eqb_refl by lia; [ring|].
      rewrite (proj2 (Nat.eqb_neq i d)) by lia. ring.
  Qed.
End Extension.

Theorem adjoin_root (K : binary_field) (p : list K) : 0 < length p ->
  exists (L : binary_field) (f : K -> L) (a : L), morphism f /\ a ^ length p = eval a (map f p).
Proof.
  destruct (length p) as [|d] eqn:degree; [easy|]. intros _.
  destruct (ring_with_root K d p degree) as (R & f & a & Mf & root), (quotient_field R) as (L & g & Mg).
  exists L, (fun c => g (f c)), (g a). split.
  - destruct Mf, Mg. split; congruence.
  - now rewrite <- (map_power Mg), root, (map_eval Mg), map_map.
Qed.

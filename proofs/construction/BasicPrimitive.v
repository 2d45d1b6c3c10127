(** Basic primitive polynomials are just those that have the root ξ = T(ω), for a primitive
    element ω of F. So each one presents the ring on pairs, and there is one in every degree. *)
From Coq Require Import Arith List Lia Ring.
From Doob Require Import Statements Lists Vectors.
From Doob.construction Require Import ListFacts Rings Fields Subfields Extension RootsOfUnity.
From Doob.construction Require Import Value GaloisRing Coordinates.
Import ListNotations.

Lemma family_n_succ d : S (family_n d) = 2 ^ d.
Proof. unfold family_n. pose proof (Nat.pow_nonzero 2 d). lia. Qed.

Lemma family_n_odd d : 0 < d -> exists j, family_n d = S (2 * j).
Proof.
  destruct d; [easy|]. exists (family_n d).
  pose proof (family_n_succ d). pose proof (family_n_succ (S d)). simpl in *. lia.
Qed.

Local Open Scope ring_scope.

Definition generates {F : binary_field} (a : F) := forall b, b <> 0 -> exists i, b = a ^ i.

Section Field.
  Context {F : binary_field}.
  Add Ring F_ring : (laws F) (morphism (modulo_2 F)).
  Implicit Types a b : F.

  (** The subfield that holds a has the powers of a for a basis. *)
  Lemma basis_exists d a : 0 < d -> a ^ family_n d = 1 -> independent d a ->
    exists (K : binary_field) (B : power_basis K d) (f : K -> F), morphism f /\ f (omega B) = a.
  Proof.
    intros positive cycle free. destruct (subfield F d) as (K & f & M & image).
    destruct (proj1 (image a)) as [b <-]; [rewrite <- family_n_succ; simpl; rewrite cycle; ring|].
    exists K. unshelve eexists (Build_power_basis K d b positive _ _), f; auto.
    - intros c. apply (morphism_injective M). rewrite (map_power M). apply image. eauto.
    - intros x size root. apply free; trivial. rewrite <- (map_value M), root. apply M.
  Qed.

  Lemma root_cycle d h a : 0 < d -> basic_primitive d h -> modulus a h = 0 -> a ^ family_n d = 1.
  Proof.
    intros positive (<- & cycle & _) root. unfold family_n.
    now rewrite <- (value_xi_to_root a h), cycle, value_one.
  Qed.

  Lemma value_is_power d h a x : 0 < d -> basic_primitive d h -> modulus a h = 0 ->
    length x = d -> scale D2 x <> zero d -> exists i, value a x = a ^ i.
  Proof.
    intros positive (<- & _ & powers) root size odd. destruct (powers x size odd) as [i equal].
    exists i. rewrite <- (value_xi_to_root a h) by trivial.
    apply (f_equal (value (teichmuller a))) in equal. rewrite !value_double in equal.
    apply double_equal in equal. now rewrite !(map_value residue_morphism) in equal.
  Qed.

  Lemma root_independent d h a : 0 < d -> basic_primitive d h -> modulus a h = 0 -> independent d a.
  Proof.
    intros positive primitive root x size vanishes.
    destruct (vector_eq_dec (scale D2 x) (zero d)); trivial.
    destruct (value_is_power d h a x) as [i equal]; trivial.
    destruct (power_nonzero a i); [|congruence].
    destruct (family_n_odd d positive).
    apply (root_nonzero a (family_n d)); [lia | eauto using root_cycle].
  Qed.

  Lemma root_presents d h (B : power_basis F d) : basic_primitive d h -> modulus (omega B) h = 0 ->
    presents B h /\ generates (omega B) /\ omega B ^ family_n d = 1.
  Proof.
    intros primitive root. pose proof (degree_positive B) as positive.
    pose proof (root_cycle d h _ positive primitive root) as cycle. repeat split; trivial.
    - apply primitive.
    - destruct (family_n_odd d positive) as [j odd], primitive as (size & order & _).
      assert (residue (modulus (xi B) h) = 0)
        as [? ?]%nonunit by now rewrite (map_modulus residue_morphism).
      apply (root_lifts _ h j); rewrite <- ?odd, ?size; trivial.
      unfold xi. now rewrite <- teichmuller_power, cycle.
    - intros b nonzero. destruct (spans B b) as (x & size & <-). apply (value_is_power d h); trivial.
      intros even. apply nonzero. rewrite <- residue_value. apply (double_equal _ 0).
      rewrite <- value_double, even, value_zero. symmetry. apply (laws (GR F)).
  Qed.

  (** A binary polynomial with the root a has the d roots a^(2^i), so its degree is not below d. *)
  Lemma primitive_independent d a : 1 < d -> has_order a (family_n d) -> independent d a.
  Proof.
    intros large order x <- root.
    assert (below : forall i, In i (seq 0 (length x)) -> 2 ^ i < family_n (length x)).
    { intros i ?%in_seq. pose proof (family_n_succ (length x)).
      pose proof (Nat.pow_le_mono_r 2 (S i) (length x)). pose proof (Nat.pow_le_mono_r 2 2 (length x)).
      simpl in *. lia. }
    assert (zeros : Forall (fun c : F => c = 0) (map digit x)).
    { apply (few_roots (map (fun i => a ^ (2 ^ i)) (seq 0 (length x)))).
      - apply NoDup_map_injective; [apply seq_NoDup|]. intros i j ? ? equal.
        apply (Nat.pow_inj_r 2); eauto using powers_differ.
      - intros b (i & <- & _)%in_map_iff. fold (value (a ^ (2 ^ i)) x).
        rewrite <- (map_value (frobenius_morphism i)), root. apply (frobenius_morphism i).
      - now rewrite !length_map, length_seq. }
    clear - zeros. induction x as [|c x IH]; trivial. apply Forall_cons_iff in zeros as [head tail].
    apply (f_equal2 cons); [|exact (IH tail)].
    destruct c; trivial; destruct (nontrivial F); rewrite <- head; simpl; ring.
  Qed.

  Lemma primitive_generates d (B : power_basis F d) :
    has_order (omega B) (family_n d) -> generates (omega B).
  Proof.
    intros order b nonzero. pose proof (field_size B). pose proof (family_n_succ d).
    assert (In b (0 :: map (power (omega B)) (seq 0 (family_n d)))) as [|(i & <- & _)%in_map_iff];
      [|congruence | eauto].
    apply (all_solutions (2 ^ d)); intros; trivial; try apply (fermat B);
      [constructor | simpl; now rewrite length_map, length_seq].
    - intros (i & vanishes & _)%in_map_iff. revert vanishes.
      apply power_nonzero, (root_nonzero _ (family_n d)); [lia | now apply order_cycle].
    - apply NoDup_map_injective; [apply seq_NoDup|]. intros i j [_ ?]%in_seq [_ ?]%in_seq.
      now apply (powers_differ _ (family_n d)).
  Qed.

  (** Take for h the relation that writes ξ^d in the lower powers. *)
  Lemma polynomial_of_basis d (B : power_basis F d) :
    has_order (omega B) (family_n d) -> exists h, basic_primitive d h.
  Proof.
    intros order. pose (h := digits B (- xi B ^ d)).
    assert (size : length h = d) by apply length_digits.
    assert (root : presents B h).
    { split; trivial. unfold modulus. rewrite size. unfold h. rewrite value_digits.
      apply (laws (GR F)). }
    exists h. repeat split; trivial.
    - fold (family_n d). replace (one d) with (xi_to h 0) by now rewrite <- size.
      rewrite !(xi_to_digits B) by trivial. unfold xi. now rewrite <- teichmuller_power, order_cycle.
    - intros x size_x. rewrite (is_digits B x _ size_x eq_refl), (zero_digits B), double_digits.
      intros odd. destruct (primitive_generates d B order (residue (value (xi B) x))) as [i equal].
      + intros [_ even]%nonunit. now rewrite even in odd.
      + exists i. rewrite (xi_to_digits B), double_digits by trivial. f_equal. apply double_equal.
        now rewrite (map_power residue_morphism).
  Qed.
End Field.

(** Each basic primitive polynomial presents the ring on pairs. *)
Theorem presentation d h : 0 < d -> basic_primitive d h ->
  exists F (B : power_basis F d), presents B h /\ generates (omega B) /\ omega B ^ family_n d = 1.
Proof.
  intros positive primitive. destruct field_exists as [K].
  destruct (adjoin_root K (map digit h)) as (L & f & a & M & root).
  { now rewrite length_map, (proj1 primitive). }
  rewrite length_map, map_map, (map_ext _ _ (map_digit M)) in root. apply sum_is_0 in root.
  destruct (basis_exists d a) as (F & B & g & Mg & <-); eauto using root_cycle, root_independent.
  exists F, B. apply root_presents; trivial.
  apply (morphism_injective Mg). now rewrite (map_modulus Mg), (map_0 Mg).
Qed.

Theorem basic_primitive_exists : polynomial_statement.
Proof.
  intros d large. destruct (family_n_odd d) as [j odd]; [lia|].
  destruct (order_exists (family_n d)) as (K & a & order); [exists j; lia|].
  destruct (basis_exists d a) as (F & B & f & M & <-); auto using order_cycle, primitive_independent;
    [lia|].
  apply (polynomial_of_basis d B). intros k. rewrite <- (order k), <- (map_power M), <- (map_1 M).
  split; [congruence | apply (morphism_injective M)].
Qed.

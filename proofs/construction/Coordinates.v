(** From the ring on pairs to vectors. If 1, ω, ..., ω^(d-1) is a basis of F over GF(2), then
    the same powers of ξ = T(ω) are a basis of the ring over Z4. [digits] gives the coordinates
    of an element, and turns each operation of the ring into its namesake in Statements.v. *)
From Coq Require Import Arith List Lia Ring.
From Doob Require Import Statements Lists Vectors.
From Doob.construction Require Import ListFacts Rings Fields Value GaloisRing.
Import ListNotations.

Definition bit_vectors d : list vector := tuples (repeat [D0; D1] d).

Lemma length_bit_vectors d : length (bit_vectors d) = 2 ^ d.
Proof.
  unfold bit_vectors, vector. induction d; simpl; trivial. rewrite (length_flat_map _ 2); trivial. lia.
Qed.

Lemma bit_vectors_differ d x y : In x (bit_vectors d) -> In y (bit_vectors d) ->
  length x = d /\ length y = d /\ (scale D2 (add x y) = zero d -> x = y).
Proof.
  unfold bit_vectors, vector in *. rewrite !in_tuples. revert x y.
  induction d as [|d IH]; inversion 1 as [|a ? x' ? bit_a]; inversion 1 as [|b ? y' ? bit_b]; subst;
    auto.
  destruct (IH x' y') as (? & ? & tails); trivial. simpl. repeat split; auto.
  intros [= head ->%tails]. now destruct bit_a as [<-|[<-|[]]], bit_b as [<-|[<-|[]]].
Qed.

Lemma element_is_length d x : element d 0 x <-> length x = d.
Proof. unfold element. split; [lia|]. intros <-. rewrite skipn_all. now split. Qed.

Lemma difference_zero x y : length x = length y -> add x (opp y) = zero (length x) -> x = y.
Proof.
  revert y. induction x as [|a x IH]; intros [|b y]; try easy.
  intros [= size] [= head ->%IH]; trivial. now destruct a, b.
Qed.

(** A vector that 2 kills is a double. *)
Lemma halve x : scale D2 x = zero (length x) -> exists y, x = scale D2 y.
Proof.
  induction x as [|a x IH]; [now exists []|]. intros [= head [y ->]%IH].
  destruct a; try easy; [now exists (D0 :: y) | now exists (D1 :: y)].
Qed.

Local Open Scope ring_scope.

Definition independent {F : binary_field} d (a : F) :=
  forall x, length x = d -> value a x = 0 -> scale D2 x = zero d.

Record power_basis (F : binary_field) (d : nat) := {
  omega : F;
  degree_positive : 0 < d;
  fermat : forall b : F, b ^ (2 ^ d) = b;
  is_independent : independent d omega }.
Arguments omega {F d}.
Arguments degree_positive {F d}.
Arguments fermat {F d}.
Arguments is_independent {F d}.

Section Coordinates.
  Context {F : binary_field} {d : nat} (B : power_basis F d).
  Add Ring GR_ring : (laws (GR F)).
  Implicit Types (x y : vector) (v w : GR F).

  (** * The field *)
  Lemma field_size : 2 <= 2 ^ d.
  Proof. apply (Nat.pow_le_mono_r 2 1); [easy | apply (degree_positive B)]. Qed.

  Lemma square_root (b : F) : exists a, b = a * a.
  Proof.
    exists (b ^ (2 ^ pred d)). pose proof (degree_positive B).
    now rewrite <- power_double, <- Nat.pow_succ_r', Nat.succ_pred_pos, (fermat B).
  Qed.

  (** The 2^d sums of the basis differ, so they are all solutions of b^(2^d) = b. *)
  Lemma NoDup_sums : NoDup (map (value (omega B)) (bit_vectors d)).
  Proof.
    apply NoDup_map_injective.
    - apply NoDup_tuples, Forall_repeat. repeat constructor; simpl; intuition discriminate.
    - intros x y bits_x bits_y equal. destruct (bit_vectors_differ d x y) as (? & ? & differ); trivial.
      apply differ, (is_independent B); [now apply length_add|].
      rewrite value_add by congruence. now apply sum_is_0.
  Qed.

  Lemma spans (b : F) : exists x, length x = d /\ value (omega B) x = b.
  Proof.
    assert (In b (map (value (omega B)) (bit_vectors d))) as (x & ? & bits)%in_map_iff.
    { apply (all_solutions (2 ^ d)); intros; auto using field_size, NoDup_sums; try apply (fermat B).
      now rewrite length_map, length_bit_vectors. }
    exists x. split; trivial. now apply (bit_vectors_differ d x x).
  Qed.

  (** * The ring *)
  Definition xi : GR F := teichmuller (omega B).

  Lemma residue_value x : residue (value xi x) = value (omega B) x.
  Proof. apply (map_value residue_morphism). Qed.

  (** If x has the value 0, then x = 2y by independence; and y is even for the same reason. *)
  Lemma value_is_0 x : length x = d -> value xi x = 0 -> x = zero d.
  Proof.
    intros size vanishes. destruct (halve x) as [y ->].
    - rewrite size. apply (is_independent B); trivial. now rewrite <- residue_value, vanishes.
    - rewrite length_scale in size. apply (is_independent B); trivial. rewrite <- residue_value.
      apply (double_equal _ 0). rewrite <- value_double, vanishes. ring.
  Qed.

  Lemma value_injective x y : length x = d -> length y = d -> value xi x = value xi y -> x = y.
  Proof.
    intros size_x size_y equal. apply difference_zero; [congruence|]. rewrite size_x. unfold opp.
    apply value_is_0; [apply length_add; now rewrite ?length_scale|].
    rewrite value_add, value_scale, equal by (rewrite length_scale; congruence). simpl. ring.
  Qed.

  Lemma value_onto w : exists x, length x = d /\ value xi x = w.
  Proof.
    destruct (spans (residue w)) as (x & size_x & first).
    destruct (nonunit_is_double (w + - value xi x) square_root) as [a rest].
    { rewrite (map_add residue_morphism), (map_opp residue_morphism), residue_value, first.
      apply (laws F). }
    destruct (spans a) as (y & size_y & second). rewrite <- residue_value in second.
    apply (double_equal _ (teichmuller a)) in second.
    exists (add x (scale D2 y)). split; [apply length_add; now rewrite ?length_scale|].
    rewrite value_add, value_double, second, <- rest by (rewrite length_scale; congruence). ring.
  Qed.

  Definition digits w : vector :=
    hd [] (filter (fun x => if GR_discrete (value xi x) w then true else false) (elements d 0)).

  Lemma digits_are w : length (digits w) = d /\ value xi (digits w) = w.
  Proof.
    unfold digits. set (test := fun x : vector => _).
    assert (fits : forall x, In x (filter test (elements d 0)) <-> length x = d /\ value xi x = w).
    { intros x. rewrite filter_In, in_elements, element_is_length. unfold test.
      destruct GR_discrete; intuition discriminate. }
    destruct (value_onto w) as [x found%fits]. apply fits. destruct filter; [easy | now left].
  Qed.

  Lemma length_digits w : length (digits w) = d.
  Proof. apply digits_are. Qed.

  Lemma value_digits w : value xi (digits w) = w.
  Proof. apply digits_are. Qed.

  Lemma digits_injective v w : digits v = digits w -> v = w.
  Proof. intros equal. now rewrite <- (value_digits v), equal, value_digits. Qed.

  Lemma is_digits x w : length x = d -> value xi x = w -> x = digits w.
  Proof. intros. apply value_injective; now rewrite ?length_digits, ?value_digits. Qed.

  Lemma zero_digits : zero d = digits 0.
  Proof. apply is_digits; [apply length_zero | apply value_zero]. Qed.

  Lemma add_digits v w : add (digits v) (digits w) = digits (v + w).
  Proof.
    apply is_digits; [apply length_add; apply length_digits|].
    now rewrite value_add, !value_digits by now rewrite !length_digits.
  Qed.

  Lemma scale_digits a w : scale a (digits w) = digits (digit a * w).
  Proof. apply is_digits; now rewrite ?length_scale, ?length_digits, ?value_scale, ?value_digits. Qed.

  Lemma double_digits w : scale D2 (digits w) = digits (w + w).
  Proof. rewrite scale_digits. f_equal. simpl. ring. Qed.

  Lemma opp_digits w : opp (digits w) = digits (- w).
  Proof. unfold opp. rewrite scale_digits. f_equal. simpl. ring. Qed.

  (** Now let ξ be a root of the polynomial h. *)
  Definition presents h := length h = d /\ modulus xi h = 0.

  Lemma times_xi_digits h w : presents h -> times_xi h (digits w) = digits (xi * w).
  Proof.
    intros [size root]. pose proof (degree_positive B). pose proof (length_digits w).
    apply is_digits; [rewrite length_times_xi; lia|].
    destruct (value_times_xi xi h (digits w)) as [k ->]; try lia. rewrite root, value_digits. ring.
  Qed.

  Lemma xi_to_digits h i : presents h -> xi_to h i = digits (xi ^ i).
  Proof.
    intros [size root]. pose proof (degree_positive B).
    apply is_digits; [rewrite length_xi_to | apply value_xi_to_root]; trivial; lia.
  Qed.

  Lemma frobenius_digits h w : presents h -> frobenius h (digits w) = digits (frob w).
  Proof.
    intros root. unfold frobenius. rewrite (proj1 root).
    assert (terms : forall x k,
      sum d (map (fun i => scale (nth (i - k) x D0) (xi_to h (2 * i))) (seq k (length x)))
      = digits (xi ^ (2 * k) * value (xi * xi) x)).
    { induction x as [|a x IH]; intros k; cbn [length seq map sum fold_right].
      - rewrite zero_digits. f_equal. unfold value. simpl. ring.
      - rewrite (map_ext_in _ (fun i => scale (nth (i - S k) x D0) (xi_to h (2 * i)))).
        + unfold sum in IH. rewrite IH, Nat.sub_diag, xi_to_digits, scale_digits, add_digits by trivial.
          f_equal. rewrite value_cons, !power_double. simpl. ring.
        + intros i ?%in_seq. now replace (i - k) with (S (i - S k)) by lia. }
    specialize (terms (digits w) O). rewrite length_digits in terms.
    erewrite map_ext in terms by (intros; now rewrite Nat.sub_0_r). rewrite terms. f_equal.
    rewrite <- (value_digits w) at 2. rewrite (map_value frob_morphism). unfold xi.
    rewrite frob_teichmuller. simpl. ring.
  Qed.
End Coordinates.

(** The generators of a question as linear maps, with their exponents in binary.

    A homomorphism of Z4^d x Z2^g is the restriction of a linear map of Z4^(d+g), because Z2 is
    written as {0, 2}. So the checkers need no other maps. *)
From Coq Require Import Arith List NArith Lia.
From Doob Require Import Statements Lists Vectors Claims Tables LinearMaps.
Import ListNotations.

Inductive generator := XiPower (k : N) | FrobeniusPower (k : nat) | Columns (images : list vector).
Definition symmetry_of (s : generator) : symmetry :=
  match s with
  | XiPower k => Xi (N.to_nat k)
  | FrobeniusPower k => Frobenius k
  | Columns images => Images images
  end.

(** Evaluating a [question] would write out its numbers in unary, so the checkers take this. *)
Record binary_question := {
  z4_rank : nat; z2_rank : nat; modulus : vector; binary_generators : list generator;
  sixtuple_count : N; order2_count : N; triple_count : N;
  is_pure : bool; is_teichmuller : bool }.
Definition question_of (Q : binary_question) : question :=
  {| delta := z4_rank Q; gamma := z2_rank Q; polynomial := modulus Q;
     generators := map symmetry_of (binary_generators Q);
     params := (N.to_nat (sixtuple_count Q), N.to_nat (order2_count Q), N.to_nat (triple_count Q));
     pure_permutation := is_pure Q; teichmuller_triples := is_teichmuller Q |}.
Definition rank_of Q : nat := z4_rank Q + z2_rank Q.

(** * Powers of ξ *)
Lemma is_linear_times_xi h : 0 < length h -> is_linear (length h) (times_xi h).
Proof.
  intros positive. apply (is_linear_sum _ (fun x => D0 :: removelast x)).
  - split.
    + intros x size. simpl. rewrite removelast_firstn_len, firstn_length_le; lia.
    + intros x y <- size. apply (f_equal (cons D0)).
      change (removelast (add x y) = add (removelast x) (removelast y)).
      clear positive. revert y size. induction x as [|a x IH]; intros [|b y] size; try easy.
      specialize (IH y (eq_add_S _ _ size)). destruct x, y; try easy. now apply (f_equal (cons _)).
  - split; [intros; unfold opp; now rewrite !length_scale|]. intros x y <- size.
    replace (last (add x y) D0) with (add4 (last x D0) (last y D0)).
    + generalize (last x D0), (last y D0). intros a b. digitwise h.
    + clear positive. revert y size. induction x as [|a x IH]; intros [|b y] size; try easy.
      specialize (IH y (eq_add_S _ _ size)). now destruct x, y.
Qed.

Definition times_xi_power h (n : N) : vector -> vector := power_of (length h) (times_xi h) n.

Lemma length_xi_power h i : 0 < length h -> length (xi_to h i) = length h.
Proof.
  intros positive. apply (is_linear_iter _ _ i (is_linear_times_xi h positive)).
  simpl. rewrite length_zero. lia.
Qed.

Lemma times_xi_power_same h n i :
  0 < length h -> times_xi_power h n (xi_to h i) = xi_to h (N.to_nat n + i).
Proof.
  intros positive. unfold times_xi_power.
  rewrite power_of_same by auto using is_linear_times_xi, length_xi_power.
  unfold xi_to. induction (N.to_nat n); simpl; congruence.
Qed.

(** The map ξ^i ↦ ξ^(i a + b). *)
Definition on_ring h (a b : N) : vector -> vector :=
  let d := length h in
  let step := times_xi_power h a in
  let start := times_xi_power h b (xi_to h 0) in
  let M := map (fun i => Nat.iter i step start) (seq 0 d) in
  fun x => linear d M (firstn d x) ++ skipn d x.

Lemma on_ring_same h a b exponent x : 0 < length h ->
  (forall i, exponent i = i * N.to_nat a + N.to_nat b) -> on_ring h a b x = on_powers h exponent x.
Proof.
  intros positive same. unfold on_ring, on_powers. do 2 f_equal. apply map_ext. intros i.
  rewrite same, times_xi_power_same by trivial.
  induction i as [|i IH]; simpl; [|rewrite IH, times_xi_power_same by trivial]; f_equal; lia.
Qed.

Lemma is_linear_on_powers h g exponent :
  0 < length h -> is_linear (length h + g) (on_powers h exponent).
Proof.
  intros positive. unfold on_powers. set (M := map _ _).
  assert (sizes : have_length (length h) M)
    by (apply Forall_map, Forall_forall; auto using length_xi_power).
  assert (join : forall x y s t, length x = length y -> add (x ++ s) (y ++ t) = add x y ++ add s t)
    by (induction x; intros [|b y] s t [=]; trivial; now apply (f_equal (cons _)), IHx).
  split.
  - intros x size. rewrite length_app, length_linear, length_skipn by trivial. lia.
  - intros x y Hx Hy. rewrite join, <- skipn_add, <- linear_add
      by (rewrite ?length_linear, ?firstn_length_le by (trivial; lia); trivial).
    unfold add at 1. now rewrite firstn_map, combine_firstn.
Qed.

(** * Matrices. The image of a basis vector of Z2 is halved, since its digit is doubled. *)
Definition lifted d (M : list vector) : list vector := firstn d M ++ map (map halve) (skipn d M).

Lemma lifted_same k d M x :
  (forall c, In c (skipn d M) -> opp c = c) -> (forall a, In a (skipn d x) -> a = D0 \/ a = D2) ->
  linear k (lifted d M) x = linear k M (firstn d x ++ map halve (skipn d x)).
Proof.
  unfold lifted. revert d x.
  induction M as [|c M IH]; intros [|d] [|a x] small even; trivial; simpl in *.
  all: rewrite !linear_cons; f_equal; auto.
  2: apply (IH 0); simpl; auto.
  destruct (order2_is_double c) as [y ->]; auto. destruct (even a) as [-> | ->]; auto; digitwise y.
Qed.

(** * Any generator. One that is no homomorphism gives [None]. *)
Definition linear_map d g h (s : generator) : option (vector -> vector) :=
  let ring := (0 <? length h) &&& (length h =? d) in
  match s with
  | XiPower k => if ring then Some (on_ring h 1 k) else None
  | FrobeniusPower k => if ring then Some (on_ring h (2 ^ N.of_nat k) 0) else None
  | Columns M => if check_length (d + g) (lifted d M) &&& all (fun c => opp c == c) (skipn d M)
                 then Some (linear (d + g) (lifted d M)) else None
  end.

Theorem linear_map_sound d g h s f : linear_map d g h s = Some f ->
  is_linear (d + g) f /\ forall x, element d g x -> f x = action d h (symmetry_of s) x.
Proof.
  assert (ring : forall a b exponent, (0 <? length h) &&& (length h =? d) = true ->
    (forall i, exponent i = i * N.to_nat a + N.to_nat b) ->
    is_linear (d + g) (on_ring h a b) /\
    forall x, element d g x -> on_ring h a b x = on_powers h exponent x).
  { intros a b exponent [positive%Nat.ltb_lt <-%Nat.eqb_eq]%and_true same.
    split; [apply (is_linear_same _ (on_powers h exponent))|];
      auto using on_ring_same, is_linear_on_powers. }
  destruct s as [k | k | M]; unfold linear_map; cbv zeta.
  all: match goal with |- (if ?test then _ else _) = _ -> _ => destruct test eqn:fits end.
  all: try discriminate.
  - intros [= <-]. apply ring; trivial. lia.
  - intros found. replace f with (on_ring h (2 ^ N.of_nat k) 0) by congruence.
    apply ring; trivial. intros i. rewrite N2Nat.inj_pow, Nat2N.id. apply plus_n_O.
  - intros [= <-]. apply and_true in fits as [sizes%check_length_sound small].
    split; [now apply is_linear_matrix|]. intros x [size even]. simpl. rewrite size.
    apply lifted_same; trivial. intros c Hc. now apply equal_eq, (proj1 (all_true _ _) small).
Qed.

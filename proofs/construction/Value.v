(** A vector over Z4 as a polynomial: its value at an element t of a ring in which 4 = 0. *)
From Coq Require Import Arith List Lia Ring.
From Doob Require Import Statements Lists Vectors.
From Doob.construction Require Import Rings.
Import ListNotations.

Lemma length_times_xi h x : 0 < length h -> length x = length h -> length (times_xi h x) = length h.
Proof.
  intros positive. destruct x as [|a front _] using rev_ind; [simpl; lia|].
  rewrite length_app. intros size. unfold times_xi, opp. rewrite removelast_last.
  apply length_add; [simpl in *; lia | now rewrite !length_scale].
Qed.

Lemma length_xi_to h i : 0 < length h -> length (xi_to h i) = length h.
Proof.
  intros positive. induction i; [simpl; rewrite length_zero; lia | now apply length_times_xi].
Qed.

Local Open Scope ring_scope.

Definition digit {R : ring} (a : Z4) : R :=
  match a with D0 => 0 | D1 => 1 | D2 => 1 + 1 | D3 => - (1) end.
Definition value {R : ring} (t : R) (x : vector) : R := eval t (map digit x).

(** The value of the monic polynomial whose lower coefficients are h. *)
Definition modulus {R : ring} (t : R) (h : vector) : R := t ^ length h + value t h.

Section Value.
  Context {R : ring} (t : R).
  Add Ring R_ring : (laws R).

  Lemma modulo_4 (k a b : R) : a = b + k * (1 + 1 + (1 + 1)) -> a = b.
  Proof. rewrite four. intros ->. ring. Qed.

  Lemma digit_laws a b :
    digit (add4 a b) = (digit a + digit b : R) /\ digit (mul4 a b) = (digit a * digit b : R).
  Proof.
    destruct a, b; split; simpl; solve [ring | apply (modulo_4 1); ring | apply (modulo_4 (- (1)));
      ring].
  Qed.

  Lemma value_cons a x : value t (a :: x) = digit a + t * value t x.
  Proof. reflexivity. Qed.

  Lemma value_zero k : value t (zero k) = 0.
  Proof. unfold value. induction k as [|k IH]; simpl; trivial. fold (zero k). rewrite IH. ring. Qed.

  Lemma value_one d : value t (one d) = 1.
  Proof. unfold one. rewrite value_cons, value_zero. simpl. ring. Qed.

  Lemma value_snoc x a : value t (x ++ [a]) = value t x + digit a * t ^ length x.
  Proof. unfold value. induction x as [|b x IH]; simpl; rewrite ?IH; ring. Qed.

  Lemma value_add x y : length x = length y -> value t (add x y) = value t x + value t y.
  Proof.
    unfold value, add. revert y. induction x as [|a x IH]; intros [|b y] [=]; simpl; [ring|].
    rewrite IH, (proj1 (digit_laws a b)) by trivial. ring.
  Qed.

  Lemma value_scale a x : value t (scale a x) = digit a * value t x.
  Proof.
    unfold value, scale.
    induction x as [|b x IH]; simpl; [|rewrite IH, (proj2 (digit_laws a b))]; ring.
  Qed.

  Lemma value_double x : value t (scale D2 x) = value t x + value t x.
  Proof. rewrite value_scale. simpl. ring. Qed.

  (** [times_xi] multiplies by t, and [xi_to] gives the powers of t, up to multiples of the modulus. *)
  Lemma value_times_xi h x : 0 < length h -> length x = length h ->
    exists k, value t (times_xi h x) = t * value t x + k * modulus t h.
  Proof.
    intros positive. destruct x as [|a front _] using rev_ind; [simpl; lia|].
    rewrite length_app, Nat.add_1_r. intros size. exists (- digit a). unfold times_xi, opp, modulus.
    rewrite removelast_last, last_last, value_add by now rewrite !length_scale.
    rewrite value_cons, !value_scale, value_snoc, <- size. simpl. ring.
  Qed.

  Lemma value_xi_to h i : 0 < length h -> exists k, value t (xi_to h i) = t ^ i + k * modulus t h.
  Proof.
    intros positive. induction i as [|i [k IH]].
    - exists 0. change (xi_to h 0) with (one (length h)). rewrite value_one. simpl. ring.
    - destruct (value_times_xi h (xi_to h i)) as [l step]; auto using length_xi_to.
      exists (t * k + l). etransitivity; [exact step|]. rewrite IH. simpl. ring.
  Qed.

  Lemma value_xi_to_root h i : 0 < length h -> modulus t h = 0 -> value t (xi_to h i) = t ^ i.
  Proof. intros [k ->]%(value_xi_to h i) ->. ring. Qed.
End Value.

Lemma map_opp {R S : ring} {f : R -> S} (M : morphism f) a : f (- a) = - f a.
Proof.
  pose proof (laws S) as L.
  rewrite <- (Radd_0_l L (f (- a))), <- (Ropp_def L (f a)), (Radd_comm L (f a)).
  now rewrite <- (Radd_assoc L), <- (map_add M), (Ropp_def (laws R)), (map_0 M), (Radd_comm L),
    (Radd_0_l L).
Qed.

Lemma map_digit {R S : ring} {f : R -> S} (M : morphism f) a : f (digit a) = digit a.
Proof. destruct a; simpl; now rewrite ?(map_opp M), ?(map_add M), ?(map_0 M), ?(map_1 M). Qed.

Lemma map_value {R S : ring} {f : R -> S} (M : morphism f) t x : f (value t x) = value (f t) x.
Proof. unfold value. now rewrite (map_eval M), map_map, (map_ext _ _ (map_digit M)). Qed.

Lemma map_modulus {R S : ring} {f : R -> S} (M : morphism f) t h : f (modulus t h) = modulus (f t) h.
Proof. unfold modulus. now rewrite (map_add M), (map_power M), (map_value M). Qed.

(** * Hensel's lemma, as far as we need it *)
(** The pair (a, b) is a + b ε with ε² = 0, so its second part takes derivatives. *)
Section Hensel.
  Context {R : ring}.
  Add Ring R_ring' : (laws R).

  Definition dual : ring.
  Proof.
    refine (Build_ring (R * R) (0, 0) (1, 0) (fun x y => (fst x + fst y, snd x + snd y))
      (fun x y => (fst x * fst y, fst x * snd y + snd x * fst y))
      (fun x y => (fst x + - fst y, snd x + - snd y)) (fun x => (- fst x, - snd x)) _ _).
    - abstract (split; intros [] **; simpl; f_equal; ring).
    - abstract (simpl; f_equal; [apply four | ring]).
  Defined.

  Lemma root_lifts (t : R) h j : 0 < length h -> xi_to h (S (2 * j)) = one (length h) ->
    t ^ S (2 * j) = 1 -> let m := modulus t h in m * m = 0 -> m + m = 0 -> m = 0.
  Proof.
    intros positive cycle order m square double. pose (u := (t, 1) : dual).
    assert (M : morphism (R := dual) (S := R) fst) by now split.
    destruct (value_xi_to u h (S (2 * j)) positive) as [k relation].
    rewrite cycle, value_one in relation. pose proof (map_modulus M u h) as first.
    rewrite <- (map_power M u _ : _ = t ^ _) in order. cbn [power] in *. rewrite power_double in *.
    destruct (u ^ j) as [v v'], (modulus u h) as [m0 m'], k as [k k'].
    simpl in *. fold m in first. subst m0. injection relation as level_0 level_1.
    assert (killed : k * m = 0).
    { transitivity (t * (v * v) + k * m + - (t * (v * v))); [|rewrite <- level_0, order]; ring. }
    transitivity (m * (t * (v * v))); [rewrite order; ring|].
    apply (f_equal (fun a => t * m * a + - ((m + m)
      * t * t * v * v' + k * m * t * m' + m * m * t * k')))
      in level_1.
    rewrite double, killed, square in level_1 at 1. symmetry.
    etransitivity; [|etransitivity; [exact level_1|]]; ring.
  Qed.
End Hensel.

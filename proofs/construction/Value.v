(** A vector over Z4 as a polynomial: its value at an element θ of a ring in which 4 = 0. *)
From mathcomp Require Import all_ssreflect ssralg.
From Doob Require Import Statements.
From Doob.construction Require Import Digits.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Section Value.
Variables (R : comRingType) (theta : R).

Definition digit (a : Z4) : R := (number_of a)%:R.
Fixpoint value (x : vector) : R := if x is a :: y then digit a + theta * value y else 0.

(** The value of the monic polynomial whose lower coefficients are h. *)
Definition modulus (h : vector) : R := theta ^+ size h + value h.

Lemma value_zero k : value (zero k) = 0.
Proof. by elim: k => //= k ->; rewrite mulr0 addr0. Qed.

Lemma value_one d : value (one d) = 1.
Proof. by rewrite /= value_zero mulr0 addr0. Qed.

Lemma value_rcons x a : value (rcons x a) = value x + digit a * theta ^+ size x.
Proof.
elim: x => /= [|b x ->]; first by rewrite mulr0 mulr1 addrC.
by rewrite mulrDr addrA mulrCA exprS.
Qed.

Lemma value_as_sum x : value x = \sum_(0 <= i < size x) digit (nth D0 x i) * theta ^+ i.
Proof.
elim: x => /= [|a x ->]; first by rewrite big_nil.
rewrite big_nat_recl // mulr1 mulr_sumr; congr (_ + _).
by apply: eq_bigr => i _; rewrite mulrCA exprS.
Qed.

Hypothesis char4 : 4%:R = 0 :> R.

Lemma natr_mod4 k : (k %% 4)%:R = k%:R :> R.
Proof. by rewrite {2}(divn_eq k 4) natrD natrM char4 mulr0 add0r. Qed.

Lemma digit_add a b : digit (add4 a b) = digit a + digit b.
Proof. by rewrite -natrD -natr_mod4; case: a; case: b. Qed.

Lemma digit_mul a b : digit (mul4 a b) = digit a * digit b.
Proof. by rewrite -natrM -natr_mod4; case: a; case: b. Qed.

Lemma digit_D3 : digit D3 = -1.
Proof. by apply/eqP; rewrite -addr_eq0 -mulrSr char4. Qed.

Lemma value_add x y : size x = size y -> value (add x y) = value x + value y.
Proof.
elim: x y => [|a x IH] [|b y] //=; first by rewrite addr0.
by case=> /IH ->; rewrite digit_add mulrDr addrACA.
Qed.

Lemma value_scale a x : value (scale a x) = digit a * value x.
Proof. by elim: x => /= [|b x ->]; rewrite ?mulr0 // digit_mul mulrDr mulrCA. Qed.

Lemma value_opp x : value (opp x) = - value x.
Proof. by rewrite value_scale digit_D3 mulN1r. Qed.

Lemma value_double x : value (scale D2 x) = value x + value x.
Proof. by rewrite value_scale mulr_natl. Qed.

(** [times_xi] multiplies by θ, and [xi_to] gives the powers of θ, up to multiples of the modulus. *)
Lemma value_times_xi h x : (0 < size h)%N -> size x = size h ->
  exists k, value (times_xi h x) = theta * value x - k * modulus h.
Proof.
case/lastP: x => [+ none|x a _]; first by rewrite -none.
rewrite size_rcons => sizes; exists (digit a).
rewrite times_xi_rcons value_add ?size_opp ?size_scale // value_opp value_scale value_rcons.
by rewrite /= add0r /modulus -sizes !mulrDr mulrCA -exprS addrKA.
Qed.

Lemma value_xi_to h i : (0 < size h)%N ->
  exists k, value (xi_to h i) = theta ^+ i - k * modulus h.
Proof.
move=> h_gt0; elim: i => [|i [k IH]]; first by exists 0; rewrite mul0r subr0 value_one.
have [l step] := value_times_xi h_gt0 (size_xi_to i h_gt0).
by exists (theta * k + l); rewrite [LHS]step IH mulrBr mulrA -exprS mulrDl opprD addrA.
Qed.

Lemma value_xi_to_root h i : (0 < size h)%N -> modulus h = 0 -> value (xi_to h i) = theta ^+ i.
Proof. by move=> /(value_xi_to i)[k ->] ->; rewrite mulr0 subr0. Qed.

End Value.
Arguments digit {R}.

Section Morphism.
Variables (R S : comRingType) (f : {rmorphism R -> S}).

Lemma value_morphism theta x : f (value theta x) = value (f theta) x.
Proof. by elim: x => /= [|a x <-]; rewrite ?rmorph0 // rmorphD rmorphM rmorph_nat. Qed.

Lemma modulus_morphism theta h : f (modulus theta h) = modulus (f theta) h.
Proof. by rewrite rmorphD rmorphX value_morphism. Qed.

End Morphism.

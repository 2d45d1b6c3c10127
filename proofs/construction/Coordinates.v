(** From the ring on pairs to vectors. If 1, ω, ..., ω^(d-1) is a basis of F over GF(2), then
    the same powers of ξ = T(ω) are a basis of the ring over Z4. [digits] gives the coordinates
    of an element, and turns each operation of the ring into its namesake in Statements.v. *)
From mathcomp Require Import all_ssreflect ssralg finalg.
From Doob Require Import Statements.
From Doob.construction Require Import Digits Value GaloisRing.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Record power_basis (F : binary_field) (d : nat) := PowerBasis {
  omega : F;
  degree_gt0 : (0 < d)%N;
  card_field : #|F| = (2 ^ d)%N;
  independent : forall x, size x = d -> value omega x = 0 -> scale D2 x = zero d }.

Section Coordinates.
Variables (F : binary_field) (d : nat) (B : power_basis F d).
Implicit Types (x y : vector) (v w : GR F).

Definition xi : GR F := teichmuller (omega B).
Let char4 := GR_char4 F.

Lemma residue_value x : residue (value xi x) = value (omega B) x.
Proof. exact: value_morphism. Qed.

(** If x has the value 0, then x = 2y by independence; and y is even for the same reason. *)
Lemma value_eq0 x : size x = d -> value xi x = 0 -> x = zero d.
Proof.
move=> size_x x0; have [|y x_is] := @halve x.
  by rewrite size_x; apply: (@independent _ _ B) => //; rewrite -residue_value x0.
move: size_x x0; rewrite x_is size_scale value_double // => size_y /eqP.
by rewrite -[0]addr0 double_eq residue_value => /eqP; apply: independent.
Qed.

Lemma value_inj x y : size x = d -> size y = d -> value xi x = value xi y -> x = y.
Proof.
move=> size_x size_y same; have sizes : size x = size (opp y) by rewrite size_opp size_y.
apply: difference_zero; rewrite size_x //; apply: value_eq0; first by rewrite size_add.
by rewrite value_add // value_opp // same subrr.
Qed.

Lemma value_onto w : exists x, (size x == d) && (value xi x == w).
Proof.
pose f (x : d.-tuple Z4) := value xi x.
have f_inj : injective f by move=> x y /value_inj same; apply/val_inj/same; apply: size_tuple.
have /codomP[x ->] : w \in codom f.
  by apply: inj_card_onto => //; rewrite card_tuple card_Z4 card_prod (card_field B) -expnMn.
by exists x; rewrite size_tuple !eqxx.
Qed.

Definition digits w : vector := xchoose (value_onto w).

Lemma size_digits w : size (digits w) = d.
Proof. by have /andP[/eqP] := xchooseP (value_onto w). Qed.

Lemma digitsK : cancel digits (value xi).
Proof. by move=> w; have /andP[_ /eqP] := xchooseP (value_onto w). Qed.

Lemma digits_inj : injective digits.
Proof. exact: can_inj digitsK. Qed.

Lemma valueK x : size x = d -> digits (value xi x) = x.
Proof. by move=> size_x; apply: value_inj; rewrite ?size_digits ?digitsK. Qed.

Lemma zero_digits : zero d = digits 0.
Proof. by rewrite -(value_zero xi d) valueK ?size_zero. Qed.

Lemma add_digits v w : add (digits v) (digits w) = digits (v + w).
Proof. by rewrite -[LHS]valueK ?size_add ?value_add ?size_digits ?digitsK. Qed.

Lemma scale_digits a w : scale a (digits w) = digits (digit a * w).
Proof. by rewrite -[LHS]valueK ?size_scale ?value_scale ?size_digits ?digitsK. Qed.

Lemma opp_digits w : opp (digits w) = digits (- w).
Proof. by rewrite /opp scale_digits digit_D3 // mulN1r. Qed.

Lemma sum_digits ws : sum d (map digits ws) = digits (\sum_(w <- ws) w).
Proof. by elim: ws => /= [|w ws ->]; rewrite ?big_nil ?big_cons ?zero_digits ?add_digits. Qed.

(** Now let ξ be a root of the polynomial h. *)
Variable h : vector.
Hypotheses (size_h : size h = d) (root_h : modulus xi h = 0).
Let h_gt0 : (0 < size h)%N. Proof. by rewrite size_h (degree_gt0 B). Qed.

Lemma times_xi_digits w : times_xi h (digits w) = digits (xi * w).
Proof.
have sizes : size (digits w) = size h by rewrite size_digits.
have [k step] := value_times_xi xi char4 h_gt0 sizes.
by rewrite -[LHS]valueK ?size_times_xi // step root_h mulr0 subr0 digitsK.
Qed.

Lemma xi_to_digits i : xi_to h i = digits (xi ^+ i).
Proof. by rewrite -[LHS]valueK ?size_xi_to ?value_xi_to_root. Qed.

Lemma frobenius_digits w : frobenius h (digits w) = digits (frob w).
Proof.
have frob_xi : frob xi = xi ^+ 2 by rewrite -teichmullerX /frob /= mulr0.
rewrite -[w in RHS]digitsK value_morphism /= frob_xi value_as_sum size_digits.
rewrite -(big_map _ xpredT id) -sum_digits -map_comp /frobenius [length h]size_h.
congr sum; rewrite /index_iota subn0; apply: eq_map => i.
rewrite xi_to_digits scale_digits /= -exprM; congr (digits (digit _ * _)).
by elim: (digits w) i => [|a x IH] [].
Qed.

End Coordinates.

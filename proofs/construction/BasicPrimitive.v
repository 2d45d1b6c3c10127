(** Basic primitive polynomials are just those that have the root ξ = T(ω), for a primitive
    element ω of F. So each one presents the ring on pairs, and there is one in every degree. *)
From mathcomp Require Import all_ssreflect ssralg finalg poly polydiv cyclic finfield.
From Doob Require Import Statements.
From Doob.construction Require Import ListFacts Digits Value GaloisRing Coordinates.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Lemma binary_field_exists d : (0 < d)%N -> exists F : binary_field, #|F| = (2 ^ d)%N.
Proof. by case/(@PrimePowerField 2 d isT) => F two card_F; exists (BinaryField two). Qed.

Lemma family_nE d : family_n d = (2 ^ d).-1.
Proof. by rewrite /family_n pow_expn minusE subn1. Qed.

Lemma family_n_succ d : (family_n d).+1 = (2 ^ d)%N.
Proof. by rewrite family_nE prednK ?expn_gt0. Qed.

Lemma family_n_gt0 d : (0 < d -> 0 < family_n d)%N.
Proof. by rewrite -[(0 < family_n d)%N]ltnS family_n_succ (ltn_exp2l 0). Qed.

Section Polynomials.
Variable R : comRingType.
Hypothesis char4 : 4%:R = 0 :> R.

Lemma horner_value x (a : R) : (value 'X x).[a] = value a x.
Proof. by rewrite -horner_evalE value_morphism /= horner_evalE hornerX. Qed.

Lemma horner_modulus h (a : R) : (modulus 'X h).[a] = modulus a h.
Proof. by rewrite hornerD hornerXn horner_value. Qed.

Lemma value_Poly x : value 'X x = Poly (map digit x) :> {poly R}.
Proof. by elim: x => //= a x ->; rewrite cons_poly_def addrC mulrC rmorph_nat. Qed.

Lemma size_value x : (size (value 'X x : {poly R}) <= size x)%N.
Proof. by rewrite value_Poly (leq_trans (size_Poly _)) ?size_map. Qed.

Lemma modulus_divides h n : (0 < size h)%N -> xi_to h n = one (size h) ->
  exists g : {poly R}, 'X^n - 1 = g * modulus 'X h.
Proof.
have poly4 : 4%:R = 0 :> {poly R} by rewrite -(rmorph_nat [rmorphism of polyC]) char4.
move=> /(value_xi_to 'X poly4 n)[g remainder] cycle; exists g.
by rewrite -(value_one 'X (size h)) -cycle remainder subKr.
Qed.

(** Hensel's lemma, as far as we need it. Multiply the derivative of X^n - 1 = g p by p(t). *)
Lemma root_lifts (g p : {poly R}) n t :
  'X^n - 1 = g * p -> t ^+ n = 1 -> p.[t] * p.[t] = 0 -> p.[t] *+ n = 0.
Proof.
case: n => // n factors cycle square.
have gp0 : g.[t] * p.[t] = 0 by rewrite -hornerM -factors !hornerE hornerXn cycle subrr.
have /(congr1 (fun q => q^`().[t] * p.[t] * t)) := factors.
rewrite derivB derivXn derivC subr0 hornerMn hornerXn derivM hornerD !hornerM /=.
rewrite mulrDl -[_ * p.[t] * p.[t]]mulrA square [g.[t] * _ * _]mulrAC gp0.
by rewrite mulr0 mul0r addr0 mul0r mulrAC !mulrnAl -exprSr cycle mul1r.
Qed.

End Polynomials.

Section Field.
Variables (F : binary_field) (d : nat).
Hypotheses (d_gt1 : (1 < d)%N) (card_F : #|F| = (2 ^ d)%N).
Local Notation n := (family_n d).

Let d_gt0 : (0 < d)%N := ltnW d_gt1.
Let char4 : 4%:R = 0 :> F. Proof. by rewrite (natrM _ 2 2) (charf0 (char2 F)) mul0r. Qed.
Let n_succ := family_n_succ d.
Let n_gt0 := family_n_gt0 d_gt0.

Lemma fermat (a : F) : a != 0 -> a ^+ n = 1.
Proof. by move=> /mulfI; apply; rewrite -exprS n_succ -card_F expf_card mulr1. Qed.

Section GivenPolynomial.
Variable h : vector.
Hypothesis h_primitive : basic_primitive d h.
Let size_h : size h = d. Proof. by case: h_primitive. Qed.
Let h_gt0 : (0 < size h)%N. Proof. by rewrite size_h. Qed.
Let cycle : xi_to h n = one (size h). Proof. by rewrite size_h; case: h_primitive => _ []. Qed.

(** The polynomial divides X^q - X, which splits over F. *)
Lemma root_in_field : exists a : F, modulus a h = 0.
Proof.
have [g factors] := modulus_divides char4 h_gt0 cycle.
have : modulus 'X h %| \prod_(a : F) ('X - a%:P).
  rewrite -finField_genPoly card_F -n_succ exprS -[X in _ - X]mulr1.
  by rewrite -mulrBr factors mulrA dvdp_mull.
case/dvdp_prod_XsubC => chosen; case: (mask _ _) => [/eqp_size|a s /eqp_root/(_ a)].
  rewrite big_nil size_poly1 size_addl size_polyXn ?ltnS ?size_value // => -[constant].
  by move: h_gt0; rewrite constant.
by rewrite root_prod_XsubC mem_head => /rootP; rewrite horner_modulus; exists a.
Qed.

Variable a : F.
Hypothesis root_a : modulus a h = 0.

Let a_cycle : a ^+ n = 1.
Proof. by rewrite -(value_xi_to_root char4 n h_gt0 root_a) cycle value_one. Qed.

Lemma root_neq0 : a != 0.
Proof. by apply: contra_eq_neq a_cycle => ->; rewrite expr0n gtn_eqF // eq_sym oner_neq0. Qed.

Lemma value_is_power x : size x = d -> scale D2 x != zero d -> exists i, value a x = a ^+ i.
Proof.
move=> size_x /eqP odd_x; have [_ [_ /(_ x size_x odd_x)[i same]]] := h_primitive.
exists i; rewrite -(value_xi_to_root char4 i h_gt0 root_a); apply/eqP.
have /(congr1 (value (teichmuller a)))/eqP := same.
by rewrite !(value_double _ (GR_char4 F)) double_eq !value_morphism.
Qed.

Fact root_independent x : size x = d -> value a x = 0 -> scale D2 x = zero d.
Proof.
move=> size_x x0; apply/eqP/negPn/negP => /(value_is_power size_x)[i].
by rewrite x0 => /esym/eqP; apply/negP/expf_neq0/root_neq0.
Qed.

Definition root_basis := PowerBasis d_gt0 card_F root_independent.

Lemma root_generates (b : F) : b != 0 -> exists i, b = a ^+ i.
Proof.
pose x := digits root_basis (teichmuller b).
have value_x : value a x = b by rewrite -(residue_value root_basis) digitsK.
move=> b_neq0; rewrite -value_x; apply: value_is_power; first exact: size_digits.
rewrite (zero_digits root_basis) scale_digits (inj_eq (@digits_inj _ _ _)).
by rewrite mulr_natl mulr2n -[0]addr0 double_eq.
Qed.

Lemma root_in_ring : modulus (teichmuller a) h = 0.
Proof.
have [g /root_lifts lift] := modulus_divides (GR_char4 F) h_gt0 cycle.
set e := modulus _ h; have e_n : e *+ n = 0.
  rewrite /e -horner_modulus lift // -?teichmullerX ?a_cycle // horner_modulus.
  by rewrite nonunit_square // modulus_morphism.
rewrite -[e]addr0 -{1}e_n -mulrS n_succ -mulr_natr -(subnKC d_gt1) expnD natrM.
by rewrite GR_char4 mul0r mulr0.
Qed.

End GivenPolynomial.

(** Each basic primitive polynomial presents the ring on pairs. *)
Theorem presentation h : basic_primitive d h ->
  exists B : power_basis F d,
    [/\ modulus (xi B) h = 0, forall b, b != 0 -> exists i, b = omega B ^+ i & omega B != 0].
Proof.
move=> h_primitive; have [a root_a] := root_in_field h_primitive.
exists (root_basis h_primitive root_a).
by split; [apply: root_in_ring | apply: root_generates root_a | apply: root_neq0 root_a].
Qed.

Lemma primitive_element : exists a : F, n.-primitive_root a.
Proof.
have /hasP[a _] : has n.-primitive_root (enum (predC1 (0 : F))); last by exists a.
apply: has_prim_root; rewrite ?enum_uniq // -?cardE ?cardC1 ?card_F -?family_nE //.
by apply/allP => a; rewrite mem_enum unity_rootE => /fermat ->.
Qed.

(** A binary polynomial with the root a has the d roots a^(2^i), so its degree is not below d. *)
Lemma primitive_independent (a : F) : n.-primitive_root a ->
  forall x, size x = d -> value a x = 0 -> scale D2 x = zero d.
Proof.
move=> primitive x size_x x0; pose conjugates := [seq a ^+ (2 ^ i) | i <- iota 0 d].
have below_n i : (i < d -> 2 ^ i < n)%N.
  move=> lt_i_d; rewrite -ltnS n_succ; case: i lt_i_d => [_|i lt_i_d].
    by apply: leq_trans (leq_pexp2l _ d_gt1).
  apply: leq_trans (leq_pexp2l _ lt_i_d) => //.
  by rewrite [(2 ^ i.+2)%N]expnS mul2n -addnn -addn2 leq_add2l (leq_exp2l 1).
have distinct : uniq conjugates.
  rewrite map_inj_in_uniq ?iota_uniq // => i j; rewrite !mem_iota => /below_n ? /below_n ? /eqP.
  by rewrite (eq_prim_root_expr primitive) !modn_small // eqn_exp2l // => /eqP.
have roots : all (root (value 'X x)) conjugates.
  apply/allP => _ /mapP[i _ ->]; apply/rootP; rewrite horner_value; elim: i => // i IH.
  by rewrite expnSr exprM -(Frobenius_autE (char2 F)) -value_morphism IH rmorph0.
have : value 'X x = 0 :> {poly F}.
  by apply: roots_geq_poly_eq0 roots distinct _; rewrite size_map size_iota -size_x size_value.
rewrite value_Poly -size_x => /polyP; elim: x {size_x x0 roots} => // b x IH coefs.
congr cons; last by apply: IH => i; have := coefs i.+1; rewrite coef_cons !coef0.
have /eqP := coefs 0%N; rewrite coef_cons coef0 /= -(dvdn_charf (char2 F)).
by case: b {coefs}.
Qed.

(** Take for h the relation that writes ξ^d in the lower powers. *)
Theorem basic_primitive_exists : exists h, basic_primitive d h.
Proof.
have [a primitive] := primitive_element.
pose B := PowerBasis d_gt0 card_F (primitive_independent primitive).
pose h := digits B (- xi B ^+ d); have size_h : size h = d := size_digits _ _.
have root_h : modulus (xi B) h = 0 by rewrite /modulus size_h digitsK subrr.
have powers := xi_to_digits size_h root_h.
exists h; split=> //; split=> [|x size_x].
  by rewrite powers -teichmullerX prim_expr_order // -(powers 0%N) -size_h.
rewrite -(valueK B size_x) (zero_digits B) scale_digits mulr_natl mulr2n.
set w := value _ x => odd_w; have /fermat/(prim_rootP primitive)[i w_is] : residue w != 0.
  by rewrite -(double_eq w 0) addr0; apply/eqP => even; apply: odd_w; rewrite even.
exists i; rewrite powers scale_digits mulr_natl mulr2n; congr digits; apply/eqP.
by rewrite double_eq -teichmullerX w_is.
Qed.

End Field.

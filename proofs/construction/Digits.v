(** Vectors over Z4: there are finitely many of each length, and the operations keep the length. *)
From mathcomp Require Import all_ssreflect.
From Doob Require Import Statements.
Set Implicit Arguments.
Unset Strict Implicit.

Definition number_of (a : Z4) : nat := match a with D0 => 0 | D1 => 1 | D2 => 2 | D3 => 3 end.
Definition all_digits := [:: D0; D1; D2; D3].

Fact number_ofK : cancel number_of (nth D0 all_digits). Proof. by case. Qed.
Canonical Z4_eqType := EqType Z4 (CanEqMixin number_ofK).
Canonical Z4_choiceType := ChoiceType Z4 (CanChoiceMixin number_ofK).
Canonical Z4_countType := CountType Z4 (CanCountMixin number_ofK).
Fact all_digits_once : Finite.axiom all_digits. Proof. by case. Qed.
Canonical Z4_finType := FinType Z4 (FinMixin all_digits_once).

Lemma card_Z4 : #|{: Z4}| = 4.
Proof. by rewrite cardT enumT unlock. Qed.

Lemma size_zero k : size (zero k) = k.
Proof. by elim: k => //= k ->. Qed.

Lemma size_scale a x : size (scale a x) = size x.
Proof. exact: size_map. Qed.

Lemma size_opp x : size (opp x) = size x.
Proof. exact: size_scale. Qed.

Lemma size_add x y : size x = size y -> size (add x y) = size x.
Proof. by elim: x y => [|a x IH] [|b y] //= [/IH ->]. Qed.

Lemma size_one d : 0 < d -> size (one d) = d.
Proof. by case: d => //= d _; rewrite size_zero minusE subn0. Qed.

Lemma times_xi_rcons h x a : times_xi h (rcons x a) = add (D0 :: x) (opp (scale a h)).
Proof. by rewrite /times_xi -cats1 List.removelast_last List.last_last. Qed.

Lemma size_times_xi h x : 0 < size h -> size x = size h -> size (times_xi h x) = size h.
Proof.
case/lastP: x => [+ none|x a _]; first by rewrite -none.
by rewrite size_rcons times_xi_rcons => sizes; rewrite size_add ?size_opp ?size_scale.
Qed.

Lemma size_xi_to h i : 0 < size h -> size (xi_to h i) = size h.
Proof. by move=> h_gt0; elim: i => [|i IH]; [apply: size_one | apply: size_times_xi]. Qed.

Lemma difference_zero x y : size x = size y -> add x (opp y) = zero (size x) -> x = y.
Proof. by elim: x y => [|a x IH] [|b y] //= [sizes] [+ /(IH _ sizes) ->]; case: a; case: b. Qed.

(** A vector that 2 kills is a double. *)
Lemma halve x : scale D2 x = zero (size x) -> exists y, x = scale D2 y.
Proof.
elim: x => [|a x IH [+ /IH[y ->]]]; first by exists [::].
by case: a => // _; [exists (D0 :: y) | exists (D1 :: y)].
Qed.

(** The paper's theorem and our strengthening. Any list of the lines gives a partition that ξ and
    the Frobenius map keep. For odd d, list them as the multiples of the leaders by 1, ω, ω², ...
    Then ξ shifts each run of columns, and the code is quasi-cyclic. *)
From mathcomp Require Import all_ssreflect ssralg finalg.
From Doob Require Import Statements.
From Doob.construction Require Import ListFacts Digits Value GaloisRing Coordinates.
From Doob.construction Require Import BasicPrimitive Lines QuasiCyclic Partition.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Lemma odd_of_Odd d : PeanoNat.Nat.Odd d -> odd d.
Proof. by case=> k ->; rewrite plusE multE oddD oddM. Qed.

Lemma family_mE d k : (k * 6 = family_n d * (2 ^ d - 2))%N -> family_m d = k.
Proof.
by rewrite /family_m -/(family_n d) pow_expn minusE multE => <-; apply: PeanoNat.Nat.div_mul.
Qed.

Section Construction.
Hypothesis link : link_statement.
Variables (F : binary_field) (d : nat) (B : power_basis F d) (h : vector).
Local Notation n := (family_n d).
Local Notation omega := (omega B).
Hypotheses (size_h : size h = d) (root_h : modulus (xi B) h = 0).
Hypotheses (generates : forall b, b != 0 -> exists i, b = omega ^+ i) (omega_neq0 : omega != 0).

Let fermat := fermat (card_field B).
Let n_gt0 := family_n_gt0 (degree_gt0 B).

(** * The points, in the order of the powers of ω *)
Definition powers : seq F := [seq omega ^+ i | i <- iota 0 n].

Lemma size_powers : size powers = n.
Proof. by rewrite size_map size_iota. Qed.

Lemma mem_powers t : (t \in powers) = (t != 0).
Proof.
apply/mapP/idP => [[i _ ->]|/generates[i ->]]; first exact: expf_neq0.
by exists (i %% n)%N; rewrite ?mem_iota ?ltn_pmod ?expr_mod ?fermat.
Qed.

Lemma shift_powers T (f : F -> T) : shift (map f powers) = [seq f (omega * t) | t <- powers].
Proof.
rewrite shift_rot -map_rot (map_comp f ( *%R omega)); congr map.
have := fermat omega_neq0; rewrite /powers; case: (n) => // k cycle.
rewrite [in LHS]/= rot1_cons expr0 -[X in rcons _ X]cycle -map_rcons -cats1 -(iotaD 1 k 1) addn1.
by rewrite (iotaDl 1 0) -!map_comp; apply: eq_map => i; rewrite /= exprS.
Qed.

(** * The lines, in any order *)
Section AnyOrder.
Variable lines : seq (F * F).
Hypothesis all_lines : lists_all_lines lines.
Local Notation H := (check_matrix B lines powers).

Lemma size_lines : size lines = family_m d.
Proof. by case: all_lines; rewrite (card_field B) -family_nE => /family_mE. Qed.

Lemma xi_invariance : invariant (times_xi h) H.
Proof.
pose f := [additive of omega \*o @idfun F]; pose g := [additive of xi B \*o @idfun (GR F)].
apply: (lines_invariant all_lines mem_powers (f := f) (g := g)).
- exact: mulfI.
- exact: E_teichmuller.
- exact: times_xi_digits.
Qed.

Lemma frobenius_invariance : invariant (frobenius h) H.
Proof.
pose f := [additive of Frobenius_aut (char2 F)]; pose g := [additive of @frob F].
apply: (lines_invariant all_lines mem_powers (f := f) (g := g)).
- exact: square_inj.
- exact: E_frob.
- exact: frobenius_digits.
Qed.

Lemma lines_solve : xi_solution d h H.
Proof.
have partition : partitions d 0 H.
  by apply: lines_partition all_lines mem_powers _; rewrite size_powers family_nE (card_field B).
have sizes : shape H (family_m d) 0 n.
  by rewrite /shape /= -![length _]/(size _) 4!size_map size_lines size_powers.
split=> //; split=> //; split; first exact: xi_invariance.
by have := link partition sizes; rewrite plusE addn0.
Qed.

End AnyOrder.

(** * The lines in runs *)
(** This is the one place where d must be odd: then n = 1 modulo 3. *)
Lemma no_cube_root : odd d -> forall t : F, t ^+ 3 = 1 -> t = 1.
Proof.
move=> d_odd t cube; have n_mod3 : (n = 1 %[mod 3])%N.
  apply/eqP; rewrite -(eqn_modDr 1) addn1 family_n_succ -(odd_double_half d) d_odd -mul2n.
  by rewrite expnD expnM -modnMmr -modnXm exp1n.
have t_neq0 : t != 0 by apply: contra_eq_neq cube => ->; rewrite expr0n eq_sym oner_neq0.
by rewrite -(fermat t_neq0) -(expr_mod n cube) n_mod3.
Qed.

Definition multiples (leaders : seq F) := [seq times t (1, x) | x <- leaders, t <- powers].

Lemma lines_in_runs : odd d -> exists leaders, lists_all_lines (multiples leaders).
Proof.
case/no_cube_root/leaders_exist => leaders [count are_bases complete]; exists leaders; split.
- by rewrite size_allpairs size_powers mulnAC count mulnC family_nE (card_field B).
- move=> _ /allpairsP[[x t] [/= /are_bases basis + ->]].
  by rewrite mem_powers => /is_basis_times ->.
move=> q /complete[x [t [leader t_neq0 on_line]]]; exists (times t (1, x)) => //.
by apply/allpairsP; exists (x, t); rewrite mem_powers.
Qed.

Lemma runs_are_quasi_cyclic leaders : lists_all_lines (multiples leaders) ->
  is_quasi_cyclic d (check_matrix B (multiples leaders) powers).
Proof.
pose pair_runs := [seq [seq line_columns (times t (1, x)) | t <- powers] | x <- leaders].
pose single_runs := [:: map (@teichmuller F) powers].
have pairs : flatten pair_runs = map (@line_columns F) (multiples leaders) by rewrite map_allpairs.
have singles : flatten single_runs = map (@teichmuller F) powers by apply: cats0.
move=> all_lines; have := @shifted_columns_quasi_cyclic _ _ B n pair_runs single_runs.
rewrite pairs singles size_map size_lines // size_map size_powers; apply.
- apply: (can_inj (g := *%R (teichmuller omega^-1))) => w.
  by rewrite mulrA -teichmullerM mulVf ?mul1r.
- move=> _ /mapP[x _ ->]; rewrite size_map size_powers shift_powers; split=> //.
  by rewrite -[RHS]map_comp; apply: eq_map => t; rewrite /= !E_teichmuller /= mulrDr !mulrA.
- move=> _ /[1!inE] /eqP ->; rewrite size_map size_powers shift_powers; split=> //.
  by rewrite -[RHS]map_comp; apply: eq_map => t; apply: teichmullerM.
Qed.

Lemma solution_exists :
  exists H, xi_solution d h H /\ invariant (frobenius h) H /\ (odd d -> is_quasi_cyclic d H).
Proof.
have [lines all_lines in_runs] : exists2 lines, lists_all_lines lines &
    odd d -> is_quasi_cyclic d (check_matrix B lines powers).
  have [/lines_in_runs[leaders all_lines]|_] := boolP (odd d).
    by exists (multiples leaders) => // _; apply: runs_are_quasi_cyclic.
  by have [lines all_lines] := lines_exist F; exists lines.
exists (check_matrix B lines powers).
by split; [apply: lines_solve | split; first apply: frobenius_invariance].
Qed.

End Construction.

(** * The statements *)
Theorem partition_from_lines : link_statement -> frobenius_statement.
Proof.
move=> link d h /leP d_gt1 h_primitive; have size_h : size h = d by case: h_primitive.
have [F card_F] := binary_field_exists (ltnW d_gt1).
have [B [root_h generates omega_neq0]] := presentation d_gt1 card_F h_primitive.
have [H [solution [symmetric in_runs]]] := solution_exists link size_h root_h generates omega_neq0.
by exists H; do 2!split=> //; move/odd_of_Odd.
Qed.

Theorem basic_primitive_in_every_degree : polynomial_statement.
Proof.
move=> d /leP d_gt1; have [F card_F] := binary_field_exists (ltnW d_gt1).
exact: basic_primitive_exists card_F.
Qed.

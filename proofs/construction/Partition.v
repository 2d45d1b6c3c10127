(** The partition of the ring: one sixtuple for each line, and the Teichmüller triples.

    Each unit is E(u, v) for one u other than 0 and one v. If v is 0 or u, it is ±T(u).
    Otherwise (u, v) is a basis of a line, and the six bases of that line give a sixtuple.
    A ring map that acts on u and v by an additive bijection permutes the lines, and so the blocks. *)
From mathcomp Require Import all_ssreflect ssralg finalg.
From Doob Require Import Statements.
From Doob.construction Require Import ListFacts Digits Value GaloisRing Coordinates Lines.
From Doob.construction Require Import QuasiCyclic.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Section Partition.
Variables (F : binary_field) (d : nat) (B : power_basis F d).
Local Notation digits := (digits B).

(** The lines and the points may be listed in any order. *)
Variables (lines : seq (F * F)) (points : seq F).
Hypothesis all_lines : lists_all_lines lines.
Hypothesis mem_points : forall t, (t \in points) = (t != 0).
Hypothesis size_points : size points = #|F|.-1.

Let lines_are_bases : {in lines, forall p, is_basis p}.
Proof. by case: all_lines. Qed.
Let lines_complete q : is_basis q -> exists2 p, p \in lines & q \in bases p.
Proof. by case: all_lines => _ _; apply. Qed.

Definition line_columns (p : F * F) := (E p, E (p.2, p.1 + p.2)).
Definition check_matrix := matrix_of B (map line_columns lines) (map (@teichmuller F) points).

Definition line_block (p : F * F) := map (@E F) (bases p).
Definition point_block (t : F) := let c := teichmuller t in [:: c; c + c; - c].
Definition ring_blocks := map line_block lines ++ map point_block points.

Lemma line_carries_sixtuple p :
  sixtuple (digits (line_columns p).1, digits (line_columns p).2) = map digits (line_block p).
Proof. by case: p => u v; rewrite /= add_digits !opp_digits E_add !E_opp !(third_point u v). Qed.

Lemma point_carries_triple t : triple (digits (teichmuller t)) = map digits (point_block t).
Proof. by rewrite /triple opp_digits scale_digits mulr_natl. Qed.

Lemma blocksE : blocks check_matrix = map (map digits) ring_blocks.
Proof.
rewrite /blocks /= map_cat -![List.map _ _]map_comp -!map_comp.
by congr cat; apply: eq_map; [apply: line_carries_sixtuple | apply: point_carries_triple].
Qed.

Lemma blocks_avoid_zero w : w \in flatten ring_blocks -> w != 0.
Proof.
rewrite flatten_cat mem_cat => /orP[] /flatten_mapP[].
  move=> p /lines_are_bases basis /mapP[q /(bases_are_bases basis)/andP[q1 _] ->].
  by rewrite xpair_eqE negb_and q1.
move=> t; rewrite mem_points => t_neq0; have c_neq0 : teichmuller t != 0.
  by rewrite xpair_eqE negb_and t_neq0.
by rewrite !inE => /or3P[] /eqP ->; rewrite ?oppr_eq0 // -[0]addr0 double_eq.
Qed.

Lemma blocks_cover w : w != 0 -> w \in flatten ring_blocks.
Proof.
have in_triple t : t != 0 -> w \in point_block t -> w \in flatten ring_blocks.
  rewrite -mem_points flatten_cat mem_cat => point member.
  by apply/orP; right; apply/flatten_mapP; exists t.
case w_is: w => [u b]; rewrite -{2}w_is; have [u0|u_neq0] := eqVneq u 0.
  have [t b_is] := square_root b; rewrite u0 b_is xpair_eqE eqxx mulf_eq0 orbb => /in_triple.
  by apply; rewrite !inE GR_double w_is u0 b_is eqxx orbT.
move=> _; have [v {}w_is] : exists v, w = E (u, v) by exists (b / u); rewrite /E /= mulrC divfK.
have [v0|v_neq0] := eqVneq v 0.
  by apply: (in_triple u); rewrite // w_is v0 -teichmullerE mem_head.
have [uv|u_neq_v] := eqVneq u v.
  by apply: (in_triple u); rewrite // !inE teichmullerE E_opp addr0 w_is uv eqxx !orbT.
have [|p listed on_p] := @lines_complete (u, v); first exact/and3P.
by rewrite flatten_cat mem_cat w_is; apply/orP; left; apply/flatten_mapP; exists p; rewrite ?map_f.
Qed.

Lemma count_members : (size lines * 6 + size points * 3 = (#|F| * #|F|).-1)%N.
Proof.
case: all_lines => -> _ _; rewrite size_points -mulnDr.
by case: #|F| => [|[|k]] //; rewrite subn2 addn3 mulnS.
Qed.

(** The blocks cover the nonzero elements, and have just as many members. *)
Lemma blocks_disjoint : uniq (flatten ring_blocks).
Proof.
apply: leq_size_uniq (enum_uniq (predC1 (0 : GR F))) _ _ => [w|].
  by rewrite mem_enum; apply: blocks_cover.
rewrite -cardE cardC1 card_prod -count_members flatten_cat size_cat.
by rewrite (@size_flatten_const _ _ _ 6) ?(@size_flatten_const _ _ _ 3) // => -[].
Qed.

Theorem lines_partition : partitions d 0 check_matrix.
Proof.
rewrite /partitions blocksE -[List.concat _]map_flatten plusE addn0 (zero_digits B).
split; first by apply: uniq_NoDup; rewrite (map_inj_uniq (@digits_inj _ _ B)) blocks_disjoint.
split=> // x; split=> [/InP/mapP[w /blocks_avoid_zero/eqP w_neq0 ->]|[[size_x _] x_neq0]].
  split; last by move/digits_inj.
  by split=> [|a]; rewrite ?List.skipn_all2 ?plusE ?addn0 ?[length _]size_digits.
rewrite plusE addn0 in size_x; rewrite -(valueK B size_x) in x_neq0 *.
by apply/InP/map_f/blocks_cover/eqP => x0; apply: x_neq0; rewrite x0.
Qed.

Section Invariance.
Variables (f : {additive F -> F}) (g : {additive GR F -> GR F}).
Hypotheses (f_inj : injective f) (g_E : forall p, g (E p) = E (both f p)).

Lemma ring_blocks_invariant block :
  block \in ring_blocks -> exists2 image, image \in ring_blocks & map g block =i image.
Proof.
have f_eq0 t : (f t == 0) = (t == 0) by rewrite raddf_eq0.
rewrite mem_cat => /orP[] /mapP[].
  move=> p /lines_are_bases basis ->; have [|q listed /same_line same] := @lines_complete (both f p).
    by rewrite /is_basis /= !f_eq0 inj_eq.
  exists (line_block q); first by rewrite mem_cat map_f.
  by rewrite -map_comp (eq_map g_E) map_comp -bases_both; [apply: eq_mem_map | apply: raddfD].
move=> t point ->; exists (point_block (f t)).
  by rewrite mem_cat orbC map_f // mem_points f_eq0 -mem_points.
by rewrite /point_block /= raddfD raddfN !teichmullerE g_E /both /= raddf0.
Qed.

Theorem lines_invariant p : (forall w, p (digits w) = digits (g w)) -> invariant p check_matrix.
Proof.
rewrite /invariant blocksE => p_is_g _ /InP/mapP[block /ring_blocks_invariant[image listed same] ->].
exists (map digits image); split=> [|x]; first exact/InP/map_f.
rewrite -[List.map _ _]map_comp (eq_map p_is_g) map_comp.
by split=> /InP member; apply/InP; move: member; rewrite (eq_mem_map _ same).
Qed.

End Invariance.
End Partition.

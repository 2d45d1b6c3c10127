(** The lines {u, v, u + v} of the binary projective space on F, each given by an ordered basis.
    The field has q elements.

    A line has six bases (u, v), and so six ratios v/u. Multiplying the line by t keeps them.
    If 1 is the only cube root of unity, the six are distinct. The elements other than 0 and 1
    then fall into (q - 2)/6 sets of ratios, and one line for each set, with its q - 1 multiples,
    lists all lines. *)
From mathcomp Require Import all_ssreflect ssralg finalg.
From Doob.construction Require Import ListFacts GaloisRing.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Section Lines.
Variable F : binary_field.
Implicit Types (p q : F * F) (t u v x : F).

Definition is_basis p := [&& p.1 != 0, p.2 != 0 & p.1 != p.2].
Definition bases p : seq (F * F) :=
  let: (u, v) := p in [:: (u, v); (v, u + v); (u + v, v); (u, u + v); (v, u); (u + v, u)].
Definition both (f : F -> F) p := (f p.1, f p.2).

Lemma third_point u v :
  (u + (u + v) = v) * (v + (u + v) = u) * (u + v + u = v) * (u + v + v = u) * (v + u = u + v).
Proof.
by rewrite [u + v + u]addrC [v + (_ + _)]addrC (addKr_char2 (char2 F)) (addrK_char2 (char2 F)) addrC.
Qed.

Lemma is_basisE u v : is_basis (u, v) = (u * v * (u + v) != 0).
Proof. by rewrite !mulf_eq0 addr_eq0 (oppr_char2 (char2 F)) !negb_or -andbA. Qed.

Lemma bases_self p : p \in bases p.
Proof. by case: p => u v; apply: mem_head. Qed.

Lemma same_line p q : q \in bases p -> bases q =i bases p.
Proof.
case: p => u v /InP/= cases r; apply/idP/idP; move: r; apply/allP;
by do 6?case: cases => [<-|cases] //; rewrite /= ?(third_point u v) !inE !eqxx ?orbT.
Qed.

(** The product of the three points does not depend on the basis. *)
Definition product p := p.1 * p.2 * (p.1 + p.2).

Lemma same_product p q : q \in bases p -> product q = product p.
Proof.
case: p => u v /InP/= cases; rewrite /product.
do 6?case: cases => [<-|cases] //=; rewrite ?(third_point u v); move: (u + v) => w.
- by rewrite mulrC mulrA.
- by rewrite mulrC mulrA mulrAC.
- by rewrite mulrAC.
- by rewrite (mulrC v).
- by rewrite -mulrA mulrC.
Qed.

Lemma bases_are_bases p q : is_basis p -> q \in bases p -> is_basis q.
Proof. by case: p q => [u v] [s t] + /same_product; rewrite !is_basisE /product /= => + ->. Qed.

Lemma bases_uniq p : is_basis p -> uniq (bases p).
Proof.
case: p => u v basis; have third q : q \in bases (u, v) -> (q.1 == q.2) = false.
  by case/(bases_are_bases basis)/and3P => _ _ /negbTE.
have differ s t : (s, t) \in bases (u, v) -> ((s == t) = false) * ((t == s) = false).
  by rewrite (eq_sym t) => /third ->.
rewrite /= !inE !xpair_eqE !(differ u v, differ u (u + v), differ v (u + v)) ?andbF //;
by rewrite !inE eqxx ?orbT.
Qed.

Lemma bases_both f p : {morph f : u v / u + v} -> bases (both f p) = map (both f) (bases p).
Proof. by case: p => u v f_add; rewrite /= /both /= f_add. Qed.

(** A list with one basis for each line. There are (q - 1)(q - 2) bases, six to a line. *)
Definition lists_all_lines (lines : seq (F * F)) :=
  [/\ (size lines * 6 = #|F|.-1 * (#|F| - 2))%N,
      {in lines, forall p, is_basis p} &
      forall q, is_basis q -> exists2 p, p \in lines & q \in bases p].

Theorem lines_exist : exists lines, lists_all_lines lines.
Proof.
pose s := [seq (u, v) | u <- enum (predC1 (0 : F)), v <- enum (~: [set 0; u])].
have mem_s p : (p \in s) = is_basis p.
  apply/allpairsPdep/and3P => [[u [v [+ + ->]]]|[u_neq0 v_neq0 differ]].
    by rewrite !mem_enum !inE negb_or (eq_sym v u) => ? /andP[].
  exists p.1, p.2; rewrite !mem_enum !inE negb_or v_neq0 (eq_sym p.2).
  by split; rewrite // -surjective_pairing.
have [|p|p _|lines sub perm] := @transversal_exists _ bases s; last 1 first.
- exists lines; split=> [|p /sub|q]; rewrite -?mem_s -?(perm_mem perm) //; last by move/flatten_mapP.
  rewrite -(@size_flatten_const _ _ bases) => [|[] //].
  rewrite (perm_size perm) size_allpairs_dep sumnE big_map big_enum -(cardC1 0) -sum_nat_const /=.
  by apply: eq_bigr => u u_neq0; rewrite -cardE cardsCs setCK cards2 eq_sym [_ != _]u_neq0.
- apply: allpairs_uniq_dep => [|u _|[? ?] [? ?] _ _ [/= -> ->] //]; exact: enum_uniq.
- rewrite mem_s => basis; split; [exact: bases_uniq | exact: bases_self |].
  by move=> q /(bases_are_bases basis); rewrite mem_s.
- exact: same_line.
Qed.

(** * Ratios *)
Definition ratio p := p.2 / p.1.
Definition ratios x := map ratio (bases (1, x)).
Definition times t := both ( *%R t).

Lemma bases_times t p : bases (times t p) = map (times t) (bases p).
Proof. exact/bases_both/mulrDr. Qed.

Lemma ratio_times t p : t != 0 -> ratio (times t p) = ratio p.
Proof. by move=> t_neq0; rewrite /ratio -mulf_div divff ?mul1r. Qed.

Lemma is_basis_times t p : t != 0 -> is_basis (times t p) = is_basis p.
Proof. by move=> t_neq0; rewrite /is_basis /= !mulf_eq0 (negbTE t_neq0) (inj_eq (mulfI t_neq0)). Qed.

Lemma times_ratio p : is_basis p -> times p.1 (1, ratio p) = p.
Proof. by case: p => u v /andP[/= u_neq0 _]; rewrite /times /both /= mulr1 mulrC divfK. Qed.

Lemma is_basis_ratio p : is_basis p -> is_basis (1, ratio p).
Proof. by move=> basis; rewrite -(@is_basis_times p.1) ?times_ratio //; case/andP: basis. Qed.

Lemma ratios_ratio p : is_basis p -> ratios (ratio p) = map ratio (bases p).
Proof.
move=> basis; rewrite -[in RHS](times_ratio basis) bases_times -map_comp.
by apply: eq_map => q; rewrite /= ratio_times //; case/andP: basis.
Qed.

Lemma same_ratio p q : is_basis p -> is_basis q -> ratio p = ratio q ->
  exists2 t, t != 0 & p = times t q.
Proof.
move=> basis_p basis_q same; have /andP[p1 _] := basis_p; have /andP[q1 _] := basis_q.
exists (p.1 / q.1); first by rewrite mulf_neq0 ?invr_eq0.
rewrite -[LHS]times_ratio // same /times /both /= mulr1 divfK //.
by rewrite mulrA mulrAC.
Qed.

Hypothesis no_cube_root : forall t, t ^+ 3 = 1 -> t = 1.

(** If t maps a line to itself, it multiplies the product of its points by t^3 = 1. *)
Lemma ratios_uniq p : is_basis p -> uniq (map ratio (bases p)).
Proof.
move=> basis; rewrite map_inj_in_uniq ?bases_uniq // => q r on_q on_r.
have [basis_q basis_r] := (bases_are_bases basis on_q, bases_are_bases basis on_r).
case/same_ratio => // t _ q_is; suff t1 : t = 1.
  by rewrite q_is t1 /times /both !mul1r -surjective_pairing.
apply/no_cube_root/(@mulIf _ (product r)); first by rewrite -is_basisE.
rewrite mul1r [RHS](same_product on_r) -(same_product on_q) q_is /product /= -mulrDr.
by rewrite [t * r.1 * _]mulrACA [RHS]mulrACA exprSr.
Qed.

(** Each line is a multiple of the line on 1 and x, for one of (q - 2)/6 leaders x. *)
Theorem leaders_exist : exists leaders : seq F,
  [/\ (size leaders * 6 = #|F| - 2)%N,
      {in leaders, forall x, is_basis (1, x)} &
      forall p, is_basis p -> exists x t, [/\ x \in leaders, t != 0 & p \in bases (times t (1, x))]].
Proof.
pose s := enum (~: [set 0; 1 : F]).
have mem_s x : (x \in s) = is_basis (1, x).
  by rewrite mem_enum !inE negb_or /is_basis /= oner_neq0 (eq_sym 1).
have [|x|x|leaders sub perm] := @transversal_exists _ ratios s; first exact: enum_uniq.
- rewrite mem_s => basis; split; first exact: ratios_uniq.
    by rewrite inE /ratio /= divr1 eqxx.
  by move=> _ /mapP[q /(bases_are_bases basis)/is_basis_ratio + ->]; rewrite mem_s.
- rewrite mem_s => basis _ /mapP[q on_q ->].
  by rewrite ratios_ratio ?(bases_are_bases basis) //; apply/eq_mem_map/same_line.
exists leaders; split=> [|x /sub|p basis]; rewrite ?mem_s //.
  rewrite -(@size_flatten_const _ _ ratios) // (perm_size perm) -cardE.
  by rewrite cardsCs setCK cards2 eq_sym oner_neq0.
have := is_basis_ratio basis; rewrite -mem_s -(perm_mem perm).
case/flatten_mapP => x leader /mapP[q on_q /same_ratio[||t t_neq0 ->]] //.
  by apply: bases_are_bases on_q; rewrite -mem_s sub.
by exists x, t; split; rewrite // bases_times map_f.
Qed.

End Lines.

(** If ξ shifts each run of columns of a check matrix, then the code is quasi-cyclic:
    the syndrome of a word is ξ times that of the shifted word. *)
From mathcomp Require Import all_ssreflect ssralg finalg.
From Doob Require Import Statements.
From Doob.construction Require Import ListFacts Digits Value GaloisRing Coordinates.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

(** One kind of coordinate: an entry e in the column c adds [term e c] to the syndrome. *)
Section OneKind.
Variables (R : ringType) (Entry : Type) (Column : eqType) (term : Entry -> Column -> R).
Definition dot es cs := \sum_(p <- zip es cs) term p.1 p.2.

Lemma dot_cat es es' cs cs' :
  size es = size cs -> dot (es ++ es') (cs ++ cs') = dot es cs + dot es' cs'.
Proof. by move=> sizes; rewrite /dot zip_cat // big_cat. Qed.

Lemma dot_shift es cs : size es = size cs -> dot (shift es) (shift cs) = dot es cs.
Proof.
case: es cs => [|e es] [|c cs] // [sizes].
by rewrite [LHS]dot_cat // addrC -dot_cat.
Qed.

Variables (r : R) (next : Column -> Column) (l : nat).
Hypothesis term_next : forall e c, term e (next c) = r * term e c.

Definition shifted_runs (runs : seq (seq Column)) :=
  {in runs, forall run, size run = l /\ shift run = map next run}.

Lemma dot_next es cs : dot es (map next cs) = r * dot es cs.
Proof.
rewrite /dot; elim: es cs => [|e es IH] [|c cs] /=; rewrite ?big_nil ?mulr0 //.
by rewrite !big_cons IH term_next mulrDr.
Qed.

Lemma dot_shift_runs ess runs : runs_of l ess -> shifted_runs runs ->
  r * dot (flatten (map shift ess)) (flatten runs) = dot (flatten ess) (flatten runs).
Proof.
have dot_nil es cs : nilp es || nilp cs -> dot es cs = 0.
  by case: es cs => [|? ?] [|? ?] //; rewrite /dot big_nil.
elim: ess runs => [|es ess IH] [|run runs] long shifted; try by rewrite !dot_nil ?orbT ?mulr0.
have [size_run shift_run] := shifted run (mem_head _ _).
have sizes : size es = size run by rewrite size_run; apply: long; left.
rewrite /= !dot_cat ?size_shift // mulrDr -dot_next -shift_run dot_shift // IH // => [? ?|? member].
  by apply: long; right.
by apply: shifted; rewrite inE member orbT.
Qed.

End OneKind.

Section QuasiCyclic.
Variables (F : binary_field) (d : nat) (B : power_basis F d).
Local Notation digits := (digits B).

Definition pair_term (e : Z4 * Z4) (c : GR F * GR F) := digit e.1 * c.1 + digit e.2 * c.2.
Definition single_term (e : Z4) (c : GR F) := digit e * c.

Definition matrix_of (pairs : seq (GR F * GR F)) (singles : seq (GR F)) :=
  {| sixtuples := [seq (digits c.1, digits c.2) | c <- pairs];
     order2_triples := [::];
     triples := map digits singles |}.

Lemma syndromeE pairs singles xs ys :
  syndrome d (matrix_of pairs singles) (xs, ys) =
  digits (dot pair_term xs pairs + dot single_term ys singles).
Proof.
rewrite /syndrome /dot /=; elim: xs pairs => [|[s t] xs IH] [|c pairs] /=; last first.
  by rewrite IH !scale_digits !add_digits big_cons addrA.
all: rewrite big_nil add0r; clear.
all: elim: ys singles => [|y ys IH] [|c singles] /=; rewrite ?big_nil -?zero_digits //.
all: by rewrite IH scale_digits add_digits big_cons.
Qed.

Theorem shifted_columns_quasi_cyclic l pair_runs single_runs :
  GRing.lreg (xi B) ->
  shifted_runs (fun c => (xi B * c.1, xi B * c.2)) l pair_runs ->
  shifted_runs ( *%R (xi B)) l single_runs ->
  quasi_cyclic (size (flatten pair_runs)) (size (flatten single_runs)) l
               (code d (matrix_of (flatten pair_runs) (flatten single_runs))).
Proof.
move=> xi_regular pairs_shifted singles_shifted.
split; first by apply: divides_runs => run /pairs_shifted[].
split; first by apply: divides_runs => run /singles_shifted[].
move=> xss yss long_x long_y [[size_x size_y]]; rewrite syndromeE (zero_digits B) => /digits_inj old.
split; first by split; [rewrite -size_x | rewrite -size_y]; apply: size_shift_runs.
rewrite syndromeE (zero_digits B); congr digits; apply: xi_regular.
rewrite mulr0 mulrDr (dot_shift_runs _ long_x pairs_shifted) => [|e c].
  by rewrite (dot_shift_runs _ long_y singles_shifted) // => e c; apply: mulrCA.
by rewrite /pair_term mulrDr !(mulrCA (xi B)).
Qed.

End QuasiCyclic.

(** If ξ shifts each run of columns of a check matrix, then the code is quasi-cyclic:
    the syndrome of a word is ξ times that of the shifted word. *)
From Coq Require Import Arith List Lia Ring.
From Doob Require Import Statements Lists.
From Doob.construction Require Import ListFacts Rings Fields Value GaloisRing Coordinates.
Import ListNotations.
Local Open Scope ring_scope.

Definition shifted_runs {Column} (next : Column -> Column) l (runs : list (list Column)) :=
  forall run, In run runs -> length run = l /\ shift run = map next run.

(** One kind of coordinate: an entry e in the column c adds [term e c] to the syndrome. *)
Section OneKind.
  Context {R : ring} {Entry Column : Type} (term : Entry -> Column -> R).
  Add Ring R_ring : (laws R).

  Fixpoint dot es cs : R := match es, cs with e :: es, c :: cs => term e c + dot es cs | _, _ => 0 end.

  Lemma dot_app es es' cs cs' :
    length es = length cs -> dot (es ++ es') (cs ++ cs') = dot es cs + dot es' cs'.
  Proof.
    revert cs. induction es as [|e es IH]; intros [|c cs] [=]; simpl; rewrite ?IH by trivial; ring.
  Qed.

  Lemma dot_shift es cs : length es = length cs -> dot (shift es) (shift cs) = dot es cs.
  Proof. destruct es, cs; intros [=]; trivial. simpl. rewrite dot_app by trivial. simpl. ring. Qed.

  Lemma dot_shift_runs r next l ess runs :
    (forall e c, term e (next c) = r * term e c) -> runs_of l ess -> shifted_runs next l runs ->
    r * dot (concat (map shift ess)) (concat runs) = dot (concat ess) (concat runs).
  Proof.
    intros term_next. assert (dot_next : forall es cs, dot es (map next cs) = r * dot es cs).
    { induction es as [|e es IH]; intros [|c cs]; simpl; rewrite ?IH, ?term_next; ring. }
    assert (dot_nil : forall es, dot es [] = 0) by now intros [].
    unfold runs_of, shifted_runs. revert runs.
    induction ess as [|es ess IH]; intros [|run runs] long shifted; simpl in *; rewrite ?dot_nil;
      try ring.
    destruct (shifted run) as [size moved]; auto. rewrite <- (long es) in size by auto.
    rewrite !dot_app, <- IH, <- (dot_shift es), moved, dot_next by (rewrite ?length_shift; auto). ring.
  Qed.
End OneKind.

Section QuasiCyclic.
  Context {F : binary_field} {d : nat} (B : power_basis F d).
  Add Ring GR_ring : (laws (GR F)).

  Definition pair_term (e : Z4 * Z4) (c : GR F * GR F) := digit (fst e) * fst c + digit (snd e) * snd c.
  Definition single_term (e : Z4) (c : GR F) := digit e * c.

  Definition matrix_of (pairs : list (GR F * GR F)) (singles : list (GR F)) :=
    {| sixtuples := map (fun c => (digits B (fst c), digits B (snd c))) pairs;
       order2_triples := [];
       triples := map (digits B) singles |}.

  Lemma syndrome_is pairs singles xs ys :
    syndrome d (matrix_of pairs singles) (xs, ys) =
    digits B (dot pair_term xs pairs + dot single_term ys singles).
  Proof.
    unfold syndrome. simpl. set (rest := map _ (combine ys _)).
    assert (second : sum d rest = digits B (0 + dot single_term ys singles)).
    { subst rest. revert singles. induction ys as [|y ys IH]; intros [|c singles]; simpl;
        rewrite ?IH, ?scale_digits, ?add_digits, ?(zero_digits B); f_equal; unfold single_term; ring. }
    revert pairs. induction xs as [|[s t] xs IH]; intros [|c pairs]; trivial. simpl.
    rewrite IH, !scale_digits, !add_digits. f_equal. unfold pair_term. simpl. ring.
  Qed.

  Theorem shifted_columns_quasi_cyclic l pair_runs single_runs inverse : inverse * xi B = 1 ->
    shifted_runs (fun c => (xi B * fst c, xi B * snd c)) l pair_runs ->
    shifted_runs (fun c => xi B * c) l single_runs ->
    quasi_cyclic (length (concat pair_runs)) (length (concat single_runs)) l
                 (code d (matrix_of (concat pair_runs) (concat single_runs))).
  Proof.
    intros unit pairs singles. split; [apply divides_runs; intros run; apply pairs|].
    split; [apply divides_runs; intros run; apply singles|]. intros xss yss long_x long_y.
    unfold code, vertex. cbn [fst snd]. rewrite !length_shift_runs, !syndrome_is, (zero_digits B).
    intros [sizes old%digits_injective]. split; trivial. f_equal.
    erewrite <- (dot_shift_runs pair_term (xi B)), <- (dot_shift_runs single_term (xi B)) in old;
      try eassumption; [|intros; unfold pair_term, single_term; simpl; ring..].
    apply (f_equal (ring_mul _ inverse)) in old.
    etransitivity; [|etransitivity; [exact old|]]; ring [unit].
  Qed.
End QuasiCyclic.

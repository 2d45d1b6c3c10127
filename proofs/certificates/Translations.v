(** The vertices of D(m,n) as a group, in which n' of the K4 coordinates are Z2 x Z2.

    Translations are automorphisms of the graph. An error is a word in the ball around the origin.
    Just 3n' + n'' + 1 errors have 2e = 0, and n'' of the nonzero ones are doubles. *)
From Coq Require Import Arith List Lia.
From Doob Require Import Statements Lists Vectors Neighbours SpherePacking FixedCoordinates Balls.
From Doob Require Import Claims.
Import ListNotations.

Definition origin m n : word := (repeat (D0, D0) m, zero n).
Definition opp_word n' w := add_words n' w (add_words n' w w).

(** * The laws of the group, which hold because they hold in each coordinate *)
Lemma add_words_comm n' v w : add_words n' v w = add_words n' w v.
Proof.
  destruct v as [xs ys], w as [us vs]. apply (f_equal2 pair); simpl.
  - revert us. induction xs as [|[]]; intros [|[]]; trivial. simpl. f_equal; [all_cases | trivial].
  - revert n' vs. induction ys; intros n' []; trivial. simpl.
    f_equal; [destruct n'; all_cases | trivial].
Qed.

Lemma add_words_assoc n' u v w :
  add_words n' (add_words n' u v) w = add_words n' u (add_words n' v w).
Proof.
  destruct u as [xs ys], v as [us vs], w as [ps qs]. apply (f_equal2 pair); simpl.
  - revert us ps. induction xs as [|[a b]]; intros [|[c d]] [|[e f]]; trivial. simpl.
    f_equal; trivial. f_equal; [now destruct a, c, e | now destruct b, d, f].
  - revert n' vs qs. induction ys; intros n' [] []; trivial. simpl.
    f_equal; [destruct n'; all_cases | trivial].
Qed.

Lemma add_K4s_zero n' ys : add_K4s n' (zero (length ys)) ys = ys.
Proof. revert n'. induction ys; intros n'; trivial. simpl. f_equal; [now destruct n' | trivial].
Qed.

Lemma add_K4s_zeros n' n : add_K4s n' (zero n) (zero n) = zero n.
Proof. rewrite <- (length_zero n) at 1. apply add_K4s_zero. Qed.

Lemma add_origin m n n' w : vertex m n w -> add_words n' (origin m n) w = w.
Proof.
  destruct w as [xs ys]. intros [<- <-]. apply (f_equal2 pair); [|apply add_K4s_zero]. simpl.
  induction xs as [|[]]; simpl; congruence.
Qed.

Lemma add_opp_word m n n' w : vertex m n w -> add_words n' (opp_word n' w) w = origin m n.
Proof.
  destruct w as [xs ys]. intros [<- <-]. apply (f_equal2 pair); simpl.
  - induction xs as [|[]]; trivial. simpl. f_equal; [all_cases | trivial].
  - revert n'. induction ys; intros n'; trivial. simpl.
    apply (f_equal2 cons); [destruct n'; all_cases | apply IHys].
Qed.

Lemma vertex_origin m n : vertex m n (origin m n).
Proof. split; apply repeat_length. Qed.

Lemma vertex_add m n n' v w : vertex m n v -> vertex m n w -> vertex m n (add_words n' v w).
Proof.
  destruct v as [xs ys], w as [us vs]. unfold vertex. simpl. intros [<- <-] [Hus Hvs]. split.
  - clear Hvs. revert us Hus. induction xs; intros [] [=]; simpl; auto.
  - clear Hus. revert n' vs Hvs. induction ys; intros n' [] [=]; simpl; auto.
Qed.

Lemma vertex_opp m n n' w : vertex m n w -> vertex m n (opp_word n' w).
Proof. unfold opp_word. auto using vertex_add. Qed.

(** * Translations *)
Lemma one_step_head {A} (edge : A -> A -> Prop) u v vs :
  edge u v -> one_step edge (u :: vs) (v :: vs).
Proof. now exists [], u, v, vs. Qed.

Lemma one_step_tail {A} (edge : A -> A -> Prop) v us vs :
  one_step edge us vs -> one_step edge (v :: us) (v :: vs).
Proof. intros step. apply one_step_cons. eauto. Qed.

Lemma K4_no_loop ys : ~ one_step K4 ys ys.
Proof. now intros (front & u & v & back & -> & [=]%app_inv_head & differ). Qed.

Lemma close_translate m n n' u v w : vertex m n u -> vertex m n w ->
  close v w -> close (add_words n' u v) (add_words n' u w).
Proof.
  destruct u as [ps qs], v as [xs ys], w as [us vs]. unfold vertex, close, adjacent. simpl.
  intros [<- <-] [Hus Hvs] [[= -> ->] | [[step ->] | [-> step]]]; [now left | right..].
  - left. split; trivial. destruct step as (front & [a b] & v & back & -> & -> & s & t & step & ->).
    clear Hvs. revert ps Hus.
    induction front as [|x front IH]; intros [|[c d] ps] [=]; simpl; [|auto using one_step_tail].
    apply one_step_head. exists s, t. split; trivial.
    f_equal; [now destruct a, c, s | now destruct b, d, t].
  - right. split; trivial. destruct step as (front & a & b & back & -> & -> & differ).
    clear Hus. revert n' qs Hvs.
    induction front as [|x front IH]; intros n' [|c qs] [=]; simpl; [|auto using one_step_tail].
    apply one_step_head. unfold K4 in *. destruct n', a, b, c; simpl; congruence.
Qed.

(** * The errors with 2e = 0. The nonzero ones lie in the K4 coordinates. *)
Fixpoint involutions n' n : list (list Z4) :=
  match n with
  | 0 => []
  | S n => map (fun a => a :: zero n) (if n' =? 0 then [D2] else [D1; D2; D3])
           ++ map (cons D0) (involutions (pred n') n)
  end.

Lemma in_involutions n' n e :
  In e (involutions n' n) <-> one_step K4 e (zero n) /\ add_K4s n' e e = zero n.
Proof.
  revert n' e. induction n as [|n IH]; intros n' e.
  { split; [easy | now intros [?%one_step_nil _]]. }
  change (zero (S n)) with (D0 :: zero n). cbn [involutions].
  rewrite one_step_cons, in_app_iff, !in_map_iff. unfold K4 at 1. split.
  - intros [(a & <- & Ha) | (rest & <- & [step twice]%IH)]; simpl.
    + rewrite add_K4s_zeros.
      split; [left; exists a|]; destruct n', a; simpl in *; intuition discriminate.
    + rewrite twice. split; [eauto | now destruct n'].
  - intros [[(a & <- & nonzero) | (rest & <- & step)] [= head tail]].
    + left. exists a. destruct n', a; simpl in *; intuition discriminate.
    + right. exists rest. now rewrite IH.
Qed.

Lemma NoDup_involutions n' n : NoDup (involutions n' n).
Proof.
  revert n'. induction n as [|n IH]; intros n'; [constructor|]. apply NoDup_app_iff. repeat split.
  - destruct n'; repeat constructor; simpl; intuition discriminate.
  - apply NoDup_map_injective; [apply IH | congruence].
  - intros e (a & <- & Ha)%in_map_iff (rest & [= <- _] & _)%in_map_iff.
    destruct n'; simpl in Ha; intuition discriminate.
Qed.

Lemma length_involutions n' n : n' <= n -> length (involutions n' n) = 2 * n' + n.
Proof.
  revert n'. induction n as [|n IH]; intros [|n'] small; simpl; rewrite ?length_map, ?IH; lia.
Qed.

Definition torsion_errors m n n' : list word :=
  origin m n :: map (pair (repeat (D0, D0) m)) (involutions n' n).

Lemma in_torsion_errors m n n' e :
  In e (torsion_errors m n n') <-> close e (origin m n) /\ add_words n' e e = origin m n.
Proof.
  assert (zeros := add_origin m n n' _ (vertex_origin m n)). simpl. rewrite in_map_iff. split.
  - intros [<- | (ys & <- & [step twice]%in_involutions)]; [split; [now left | trivial]|].
    split; [now do 2 right|]. apply (f_equal2 pair); [exact (f_equal fst zeros) | exact twice].
  - destruct e as [xs ys]. intros [[-> | [[step _] | [same step]]] [= twice_xs twice_ys]];
      [now left | exfalso |].
    + destruct step as (front & [a b] & v & back & shape & constant & s & t & step & moved).
      simpl in *. assert (v = (D0, D0)) as ->
        by (apply (repeat_spec m); rewrite constant; apply in_elt).
      assert (twice : (add4 a a, add4 b b) = (D0, D0)).
      { apply (repeat_spec m). rewrite <- twice_xs, shape, combine_app, map_app by trivial.
        apply in_elt. }
      destruct a, b; try discriminate twice.
      all: repeat destruct step as [[= <- <-] | step]; try discriminate moved; trivial.
    + right. exists ys. simpl in same. now rewrite in_involutions, same.
Qed.

Lemma NoDup_torsion_errors m n n' : NoDup (torsion_errors m n n').
Proof.
  constructor; [|apply NoDup_map_injective; [apply NoDup_involutions | congruence]].
  now intros (ys & [= ->] & [step%K4_no_loop _]%in_involutions)%in_map_iff.
Qed.

(** With n'' = 1 they add up to the error 2 in the last coordinate. *)
Lemma sum_involutions n' n : n = S n' ->
  let total := fold_right (add_K4s n') (zero n) (involutions n' n) in one_step K4 total (zero n).
Proof.
  revert n. induction n' as [|n' IH]; intros [|n] [= size]; [subst; now apply one_step_head|].
  assert (tails : forall es, fold_right (add_K4s (S n')) (D0 :: zero n) (map (cons D0) es)
                             = D0 :: fold_right (add_K4s n') (zero n) es)
    by (induction es as [|e es same]; simpl; now rewrite ?same).
  specialize (IH n size). change (zero (S n)) with (D0 :: zero n).
  cbn [involutions pred]. rewrite fold_right_app, tails.
  set (total := fold_right (add_K4s n') _ _) in *.
  assert (neutral := add_K4s_zero n' total).
  rewrite (one_step_length _ _ _ IH), length_zero in neutral.
  simpl. rewrite !neutral. now apply one_step_tail.
Qed.

Lemma sum_torsion_errors m n n' : n = S n' ->
  let total := fold_right (add_words n') (origin m n) (torsion_errors m n n') in
  close total (origin m n) /\ total <> origin m n.
Proof.

    intros step%sum_involutions.
    assert (zeros := f_equal fst (add_origin m n n' _ (vertex_origin m n))).
  assert (right_part : forall es,
    fold_right (add_words n') (origin m n) (map (pair (repeat (D0, D0) m)) es)
    = (repeat (D0, D0) m, fold_right (add_K4s n') (zero n) es)).
  { induction es as [|e es IH]; trivial. cbn [map fold_right]. rewrite IH.
    now apply (f_equal2 pair). }
  unfold torsion_errors. cbn [fold_right]. rewrite right_part, add_origin.
  - split; [now do 2 right|]. intros [= same]. rewrite same in step. now apply K4_no_loop in step.
  - split; [apply repeat_length|]. apply one_step_length in step. now rewrite length_zero in step.
Qed.

(** * The errors that are doubles: 0, and 2 in one of the last n'' coordinates *)
Lemma doubled_errors n' n : exists es, NoDup es /\ length es = n - n' /\
  forall e, In e es -> one_step K4 e (zero n) /\ exists c, length c = n /\ add_K4s n' c c = e.
Proof.
  revert n'. induction n as [|n IH]; intros n'; [exists []; now repeat constructor|].
  destruct (IH (pred n')) as (es & distinct & size & doubled).
  assert (longer : NoDup (map (cons D0) es)) by (apply NoDup_map_injective; congruence).
  assert (still : forall e, In e (map (cons D0) es) ->
    one_step K4 e (zero (S n)) /\ exists c, length c = S n /\ add_K4s n' c c = e).
  { intros e (rest & <- & (step & c & <- & <-)%doubled)%in_map_iff.
    split; [now apply one_step_tail | exists (D0 :: c); now destruct n']. }
  destruct n' as [|n']; [|exists (map (cons D0) es); now rewrite length_map].
  exists ((D2 :: zero n) :: map (cons D0) es). split; [|split].
  - constructor; trivial. now intros (? & [=] & _)%in_map_iff.
  - simpl in *. rewrite length_map. lia.
  - intros e [<- | ?]; auto. split; [now apply one_step_head|]. exists (D1 :: zero n). simpl.
    now rewrite length_zero, add_K4s_zeros.
Qed.

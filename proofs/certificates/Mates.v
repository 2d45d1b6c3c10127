(** The equations for the mates of x.

    If two symmetries u and v agree on x, they take its block to one block, and its mate y to
    mates of u x. An element has only two mates in its block. So each such pair, a *tie*, gives two
    linear systems, of which y solves one. *)
From Coq Require Import Arith Bool List NArith.
From Doob Require Import Statements Lists Vectors Claims Tables Elements Blocks.
From Doob Require Import LinearMaps Equations Words.
Import ListNotations.

Definition other_mate (x y : vector) : vector := if order2 x then add x y else opp (add x y).

(** Proves the goal from the equation E, if it follows for single digits of x and y. *)
Ltac follows_from E x y :=
  revert E; pattern x, y; apply two_vectors; [reflexivity | | assumption];
  let same := fresh in
  clear; intros ? ? ? ? IH same; apply (f_equal2 cons);
  [apply (f_equal (hd D0)) in same; revert same; cbn;
   repeat match goal with a : Z4 |- _ => destruct a end; (reflexivity || discriminate)
  | exact (IH (f_equal (@tl Z4) same))].

Lemma two_mates_of_sixtuple x y z :
  length x = length y -> all order4 (sixtuple (x, y)) = true ->
  In z (sixtuple (x, y)) -> In (add x z) (sixtuple (x, y)) -> z = y \/ z = opp (add x y).
Proof.
  intros size orders Hz Hsum.
  assert (large : forall u, In u (sixtuple (x, y)) -> opp u <> u)
    by (intros u Hu; now apply equal_false, (proj1 (all_true _ _) orders)).
  assert (~ (opp x = x \/ opp y = y \/ opp (add x y) = add x y)) as none
    by (intros [small | [small | small]]; apply large in small; simpl; auto).
  destruct Hz as [<-|[<-|[<-|[<-|[<-|[<-|[]]]]]]]; auto; exfalso.
  1, 3: apply (large _ Hsum); digitwise x.
  all: apply none; destruct Hsum as [E|[E|[E|[E|[E|[E|[]]]]]]].
  all: solve [left; follows_from E x y | right; left; follows_from E x y
             | right; right; follows_from E x y].
Qed.

Lemma two_mates k m n' n'' x y z :
  length x = k -> length y = k -> possible k m n' n'' x y = true ->
  In z (sixtuple (x, y)) -> In (add x z) (sixtuple (x, y)) -> z = y \/ z = other_mate x y.
Proof.
  intros Lx Ly [nonzero%negb_true_iff%mem_false type]%and_true Hz Hsum.
  assert (differ : z <> opp x) by (intros ->; now rewrite (add_opp k) in Hsum).
  rewrite !or_true, !and_true in type. unfold other_mate.
  destruct type as [[[_ orders] | [_ orders]] | [[_ place%mem_true] large]].
  - replace (order2 x) with false
      by (cbn [sixtuple all] in orders; unfold order4 in orders; now destruct (order2 x)).
    apply two_mates_of_sixtuple; trivial. now rewrite Lx.
  - cbn [sixtuple all] in orders. rewrite !and_true in orders.
    destruct orders as (Ox & Oy%order2_true & Os%order2_true & _). rewrite Ox.
    apply order2_true in Ox. simpl in Hz. intuition congruence.
  - assert (twice : add y y = scale D2 y) by digitwise y.
    assert (thrice : add (scale D2 y) y = opp y) by digitwise y.
    pose proof (opp_double y). pose proof (opp_opp y).
    apply negb_true_iff in large. simpl in Hz. destruct place as [<-|[<-|[]]].
    + rewrite large. intuition congruence.
    + rewrite (proj2 (order2_true _) (opp_double y)). intuition congruence.
Qed.

Definition tie : Type := (vector -> vector) * (vector -> vector).

(** v y = u y, or else v y is the other mate of u x. A pair that differs on x says nothing. *)
Definition tie_systems k x '((u, v) : tie) : list (list equation) :=
  let minus := equations k (fun y => add (v y) (opp (u y))) in
  let plus := equations k (fun y => add (v y) (u y)) in
  if u x == v x then [minus (zero k); if order2 (u x) then minus (u x) else plus (opp (u x))]
  else [[]].

Fixpoint mate_systems k x (ties : list tie) : list (list equation) :=
  match ties with
  | [] => [[]]
  | t :: ties =>
      let later := mate_systems k x ties in
      flat_map (fun own => map (app own) later) (tie_systems k x t)
  end.

Definition possible_mates d g x ties : list vector :=
  flat_map (solutions (alphabets d g)) (mate_systems (d + g) x ties).

Section Sound.
  Context {d g : nat} {H : matrix}.
  Hypothesis partition : partitions d g H.
  Let k := d + g.
  Let permutes := permutes_blocks k H.

  (** A block has only two mates of x, since both are among the two that [mate_exists] gives. *)
  Lemma same_block_mates x y z :
    is_block H (sixtuple (x, y)) -> is_block H (sixtuple (x, z)) -> z = y \/ z = other_mate x y.
  Proof.
    intros By Bz. assert (Hx := block_member partition _ x By (in_eq _ _)).
    edestruct (mate_exists partition _ _ _ x ltac:(repeat split) Hx) as (w & Hw & Bw & fits).
    apply nonzero_length in Hx, Hw.
    assert (two : forall u, is_block H (sixtuple (x, u)) -> u = w \/ u = other_mate x w).
    { intros u Bu. apply (two_mates _ _ _ _ x w u Hx Hw fits);
        apply (blocks_meet partition _ _ x Bu Bw); simpl; auto. }
    destruct (two y By) as [-> | ->], (two z Bz) as [-> | ->]; auto. right. unfold other_mate.
    destruct (order2 x) eqn:small.
    - apply order2_true in small. rewrite <- small at 1. symmetry. apply add_cancel. congruence.
    - digitwise2 x w.
  Qed.

  Lemma tie_solved x y u v : permutes u -> permutes v -> is_block H (sixtuple (x, y)) ->
    exists system, In system (tie_systems k x (u, v)) /\ Forall (solves y) system.
  Proof.
    intros Hu Hv HB. unfold tie_systems.
    destruct (u x == v x) eqn:tied; [apply equal_eq in tied | exists []; simpl; auto].
    destruct (mate_lengths partition x y HB) as [Lx Ly].
    assert (Bu := block_of_image partition u x y Hu HB).
    assert (Bv := block_of_image partition v x y Hv HB). rewrite <- tied in Bv.
    destruct Hu as [Hu _], Hv as [Hv _].
    assert (plus := solves_equations k _ y (is_linear_sum k v u Hv Hu) Ly).
    assert (minus := solves_equations k _ y
      (is_linear_sum k v _ Hv (is_linear_compose k u opp Hu (is_linear_scale k D3))) Ly).
    apply (length_image k u Hu) in Lx, Ly. cbv beta in plus, minus.
    destruct (same_block_mates _ _ _ Bu Bv) as [same | other].
    - eexists. split; [now left|]. now rewrite same, (add_opp k) in minus.
    - eexists. split; [now right; left|]. unfold other_mate in other.
      set (s := u x) in *. set (t := u y) in *. destruct (order2 s).
      + now replace (add (v y) (opp t)) with s in minus by (rewrite other; digitwise2 s t).
      + now replace (add (v y) t) with (opp s) in plus by (rewrite other; digitwise2 s t).
  Qed.

  Theorem in_possible_mates x y ties :
    Forall (fun t => permutes (fst t) /\ permutes (snd t)) ties -> is_block H (sixtuple (x, y)) ->
    In y (possible_mates d g x ties).
  Proof.
    intros each HB. apply in_flat_map.
    enough (exists system, In system (mate_systems k x ties) /\ Forall (solves y) system)
      as (system & listed & solved).
    { exists system. split; trivial. apply in_solutions; trivial.
      apply element_digits, in_nonzero_elements, (block_member partition _ _ HB). simpl. auto. }
    induction each as [|[u v] ties [Hu Hv] _ (later & listed & solved)]; [exists []; simpl; auto|].
    destruct (tie_solved x y u v Hu Hv HB) as (own & listed' & solved'). exists (own ++ later).
    split; [|now apply Forall_app]. apply in_flat_map. eauto using in_map.
  Qed.
End Sound.

(** Why a block cannot be part of an invariant partition: an element of the group, the *witness*,
    moves it onto a part of itself, or it clashes with a prescribed triple. *)
From Coq Require Import Arith Bool List NArith.
From Doob Require Import Statements Lists Claims Tables Blocks.
Import ListNotations.

Definition in_group q (p : vector -> vector) : Prop :=
  exists ps, incl ps (moves q) /\ forall x, p x = apply_all ps x.

(** The product of the maps with these numbers, from left to right, tabulated on [domain]. *)
Definition product (domain : list vector) (ps : list (vector -> vector)) (word : list N) :=
  remember domain (apply_all (map (fun i => nth (N.to_nat i) ps (fun x => x)) word)).

Lemma in_group_moves q : Forall (in_group q) (moves q).
Proof. apply Forall_forall. intros p Hp. exists [p]. split; [now intros ? [<-|[]] | trivial]. Qed.

Lemma in_group_product q domain ps word :
  Forall (in_group q) ps -> in_group q (product domain ps word).
Proof.
  intros inside. unfold in_group, product. setoid_rewrite remember_same.
  induction word as [|i word (later & Hlater & same)]; [now exists []|].
  assert (in_group q (nth (N.to_nat i) ps (fun x => x))) as (first & Hfirst & same').
  { destruct (nth_in_or_default (N.to_nat i) ps (fun x => x)) as [Hp | ->]; [|now exists []].
    now apply (proj1 (Forall_forall _ _) inside). }
  exists (first ++ later). split; [now apply incl_app|]. intros x.
  unfold apply_all in *. simpl. now rewrite fold_left_app, same, same'.
Qed.

Lemma in_group_products q domain ps words :
  Forall (in_group q) ps -> Forall (in_group q) (map (product domain ps) words).
Proof.
  intros inside. apply Forall_map, Forall_forall. intros word _. now apply in_group_product.
Qed.

Definition power domain ps '((word, exponent) : list N * N) :=
  product domain [product domain ps word] (repeat 0%N (N.to_nat exponent)).

Lemma in_group_powers q domain words : Forall (in_group q) (map (power domain (moves q)) words).
Proof.
  apply Forall_map, Forall_forall. intros [word exponent] _.
  apply in_group_product. auto using in_group_product, in_group_moves.
Qed.

(** Two sets that meet, and are not equal, cannot both be blocks. *)
Definition clash (B B' : list vector) : bool := meets B B' &&& negb (subset B B').

Definition spoils q (B : list vector) (p : vector -> vector) : bool :=
  clash (map p B) B ||| pure_permutation q &&& any (fun x => mem (p x) B &&& negb (p x == x)) B.

Definition prescribed_triples q : list (list vector) :=
  if teichmuller_triples q
  then map (fun i => triple (xi_to (polynomial q) i)) (seq 0 (2 ^ delta q - 1))
  else [].

Section Invariant.
  Context {q : question} {H : matrix}.
  Hypothesis solution : invariant_partition q H.

  Lemma solution_partitions : partitions (delta q) (gamma q) H.
  Proof. unfold invariant_partition in solution. now destruct (params q) as [[m n'] n'']. Qed.

  Lemma image_is_block p B : in_group q p -> is_block H B -> is_block H (map p B).
  Proof.
    intros (ps & inside & same). rewrite (map_ext _ _ same). clear same. revert B.
    induction ps as [|first ps IH]; intros B HB; [unfold apply_all; simpl; now rewrite map_id|].
    apply incl_cons_inv in inside as [Hfirst inside].
    change (is_block H (map (fun x => apply_all ps (first x)) B)). rewrite <- map_map.
    apply IH; trivial.
    destruct HB as (C & HC & same). unfold invariant_partition in solution.
    destruct (params q) as [[m n'] n''], solution as (_ & _ & keeps & _).
    destruct (keeps first Hfirst C HC) as (C' & HC' & image). exists C'. split; trivial.
    intros x. now rewrite (same_set_map first B C same x).
  Qed.

  Lemma blocks_do_not_clash B B' : is_block H B -> is_block H B' -> clash B B' <> true.
  Proof.
    intros HB HB' [(x & Hx & Hx')%meets_true differ%negb_true_iff]%and_true.
    rewrite (proj2 (subset_true B B')) in differ; [easy|].
    intros u. apply (blocks_meet solution_partitions B B' x); trivial.
  Qed.

  Theorem blocks_are_not_spoilt B p : in_group q p -> is_block H B -> spoils q B p <> true.
  Proof.
    intros Hp HB [clashes | [pure turned]%and_true]%or_true.
    - revert clashes. apply blocks_do_not_clash; auto using image_is_block.
    - apply any_true in turned as (x & Hx & [inside%mem_true moved%equal_false]%and_true).
      destruct Hp as (ps & Hps & same), HB as (C & HC & members). rewrite same, members in *.
      unfold invariant_partition in solution.
      destruct (params q) as [[m n'] n''], solution as (_ & _ & _ & only & _).
      now apply moved, (only pure ps C).
  Qed.

  Lemma prescribed_are_blocks B : In B (prescribed_triples q) -> is_block H B.
  Proof.
    unfold prescribed_triples, invariant_partition in *. destruct (params q) as [[m n'] n''].
    destruct (teichmuller_triples q); [|easy]. intros (i & <- & _)%in_map_iff. now apply solution.
  Qed.
End Invariant.

(** Why a block cannot be part of an invariant partition. A *witness* is an element of the group
    that moves the block onto a part of itself, or a prescribed triple that it clashes with. *)
From Coq Require Import Arith Bool List NArith.
From Doob Require Import Statements Lists Claims Tables Blocks Group LinearMaps Generators Words.
Import ListNotations.

Inductive witness :=
| Moved (letters : list N)   (** a word in the generators of the subgroup *)
| Prescribed (i : N).        (** the triple of ξ^i *)

(** Two sets that meet, and are not equal, cannot both be blocks. *)
Definition clash (B B' : list vector) : bool := meets B B' &&& negb (subset B B').

(** The test whether the witness spoils the block of x and y. *)
Definition spoils Q ps (w : witness) : vector -> vector -> bool :=
  match w with
  | Moved letters =>
      let p := tabulate (rank_of Q) (spell ps letters) in
      fun x y =>
        let B := sixtuple (x, y) in
        let image := sixtuple (p x, p y) in
        meets image B &&&
        (negb (subset image B)
         ||| is_pure Q &&& any (fun u => mem (p u) B &&& negb (p u == u)) B)
  | Prescribed i =>
      let h := modulus Q in
      let T := triple (times_xi_power h i (xi_to h 0)) in
      fun x y => is_teichmuller Q &&& (0 <? length h) &&& clash (sixtuple (x, y)) T
  end.

Section Sound.
  Context {Q : binary_question} {H : matrix}.
  Hypothesis solution : invariant_partition (question_of Q) H.
  Let partition : partitions (z4_rank Q) (z2_rank Q) H := solution_partitions solution.

  Lemma blocks_do_not_clash B B' : is_block H B -> is_block H B' -> clash B B' <> true.
  Proof.
    intros HB HB' [(x & Hx & Hx')%meets_true differ%negb_true_iff]%and_true.
    rewrite (proj2 (subset_true B B')) in differ; [easy|].
    intros u. apply (blocks_meet partition B B' x); trivial.
  Qed.

  Lemma blocks_are_not_turned p B u : is_pure Q = true -> linear_in_group Q p -> is_block H B ->
    In u B -> In (p u) B -> p u = u.
  Proof.
    intros pure (_ & f & (ps & inside & spelt) & same) HB Hu.
    rewrite same, spelt by now apply (block_member partition B).
    destruct HB as (C & HC & members). pose proof solution as (_ & _ & _ & only & _).
    rewrite members in *. now apply (only pure ps C).
  Qed.

  Theorem blocks_are_not_spoilt ps w x y :
    Forall (linear_in_group Q) ps -> is_block H (sixtuple (x, y)) -> spoils Q ps w x y <> true.
  Proof.
    intros inside HB. destruct w as [letters | i]; unfold spoils; cbv zeta.
    - apply (in_group_word solution ps letters) in inside.
      intros [meet [differ | [pure turned]%and_true]%or_true]%and_true.
      + assert (image := block_of_image partition _ x y (in_group_permutes solution _ inside) HB).
        apply (blocks_do_not_clash _ _ image HB). now apply and_true.
      + apply any_true in turned as (u & Hu & [stays%mem_true moved%equal_false]%and_true).
        now apply moved, (blocks_are_not_turned _ (sixtuple (x, y))).
    - intros [[prescribed positive%Nat.ltb_lt]%and_true clashes]%and_true. revert clashes.
      rewrite times_xi_power_same by trivial. apply blocks_do_not_clash; trivial.
      pose proof solution as (_ & _ & _ & _ & triples). now apply triples.
  Qed.
End Sound.

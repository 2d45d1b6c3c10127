(** The blocks of a partition. A block of any type that holds x is, as a set,
    {±x, ±y, ±(x+y)} for some y, a *mate* of x. *)
From Coq Require Import Arith Bool List Lia.
From Doob Require Import Statements Lists Vectors Claims Tables Elements.
Import ListNotations.

Definition order2 (x : vector) : bool := opp x == x.
Definition order4 (x : vector) : bool := negb (order2 x).

Lemma order2_true x : order2 x = true <-> opp x = x.
Proof. apply equal_true. Qed.

Lemma order2_opp x : order2 (opp x) = order2 x.
Proof. apply eq_true_iff_eq. rewrite !order2_true, opp_opp. now split. Qed.

Lemma opp_add x y : opp (add x y) = add (opp x) (opp y).
Proof. apply scale_add. Qed.

Lemma opp_double x : opp (scale D2 x) = scale D2 x.
Proof. digitwise x. Qed.

(** * Mates *)
Definition has_mates (B : list vector) : Prop :=
  forall x, In x B -> exists y, In y B /\ same_set (sixtuple (x, y)) B.

Ltac same_members := split; [|intros ?]; simpl; rewrite ?opp_opp; tauto.

Lemma sixtuple_has_mates a b : length a = length b -> has_mates (sixtuple (a, b)).
Proof.
  intros size x.
  assert (ba : add b a = add a b) by apply add_comm.
  assert (back : add (add a b) (opp a) = b) by digitwise2 a b.
  assert (back' : add (opp (add a b)) a = opp b) by digitwise2 a b.
  intros [<-|[<-|[<-|[<-|[<-|[<-|[]]]]]]];
    [exists b | exists a | exists (opp a) | exists (opp b) | exists (opp a) | exists a].
  all: unfold sixtuple; rewrite ?back, ?back', <- ?opp_add, ?ba; same_members.
Qed.

Lemma order2_triple_has_mates a b :
  length a = length b -> opp a = a -> opp b = b -> has_mates (order2_triple (a, b)).
Proof.
  intros size Ha Hb x Hx.
  assert (same : same_set (sixtuple (a, b)) (order2_triple (a, b))).
  { intros u. simpl. rewrite opp_add, Ha, Hb. tauto. }
  destruct (sixtuple_has_mates a b size x) as (y & Hy%same & mate); [now apply same|].
  exists y. split; trivial. intros u. now rewrite (mate u).
Qed.

Lemma triple_mates c x : In x (triple c) ->
  exists y, (y = c \/ y = opp c) /\ In x [y; scale D2 y] /\ same_set (sixtuple (x, y)) (triple c).
Proof.
  assert (twice : add c c = scale D2 c) by digitwise c.
  assert (thrice : add (scale D2 c) c = opp c) by digitwise c.
  intros [<-|[<-|[<-|[]]]]; [exists c | exists c | exists (opp c)]; (split; [auto|]).
  all: unfold sixtuple; rewrite <- ?opp_add, ?twice, ?thrice, ?opp_opp, ?opp_double; same_members.
Qed.

Lemma sixtuple_opp x y u : In u (sixtuple (x, y)) -> In (opp u) (sixtuple (x, y)).
Proof. intros [<-|[<-|[<-|[<-|[<-|[<-|[]]]]]]]; simpl; rewrite ?opp_opp; tauto. Qed.

(** Could x and its mate y span a block, if there are m, n' and n'' of the three types? *)
Definition possible k m n' n'' (x y : vector) : bool :=
  let B := sixtuple (x, y) in
  negb (mem (zero k) B) &&&
  ((0 <? m) &&& all order4 B
   ||| (0 <? n') &&& all order2 B
   ||| (0 <? n'') &&& mem x [y; scale D2 y] &&& order4 y).

(** Only the triples {c, 2c, -c} have members of both orders. *)
Definition mixed (B : list vector) : bool := any order2 B &&& any order4 B.

Section Partition.
  Context {d g : nat} {H : matrix}.
  Hypothesis partition : partitions d g H.

  Lemma member_iff x : (exists B, In B (blocks H) /\ In x B) <-> In x (nonzero_elements d g).
  Proof. rewrite in_nonzero_elements, <- in_concat. apply partition. Qed.

  Lemma block_member B x : is_block H B -> In x B -> In x (nonzero_elements d g).
  Proof. intros (B' & HB' & same) Hx%same. apply member_iff. eauto. Qed.

  Lemma listed_is_block B : In B (blocks H) -> is_block H B.
  Proof. now exists B. Qed.

  Lemma blocks_meet B B' x : is_block H B -> is_block H B' -> In x B -> In x B' -> same_set B B'.
  Proof.
    intros (C & HC & same) (C' & HC' & same') Hx%same Hx'%same' u. rewrite same, same'.
    now rewrite (proj2 (NoDup_concat_inv _ C (proj1 partition) HC) C' x).
  Qed.

  Definition block_of x : list vector :=
    match find (mem x) (blocks H) with Some B => B | None => [] end.

  Lemma block_of_spec x :
    In x (nonzero_elements d g) -> In (block_of x) (blocks H) /\ In x (block_of x).
  Proof.
    intros (B & HB & Hx%mem_true)%member_iff. unfold block_of. destruct (find _ _) eqn:found.
    - now apply find_some in found as [? ?%mem_true].
    - now rewrite (find_none _ _ found B) in Hx.
  Qed.

  (** No block repeats a member, so its type fixes the orders of its members. *)
  Lemma block_types B : In B (blocks H) ->
    (exists p, In p (sixtuples H) /\ B = sixtuple p /\ all order4 B = true) \/
    (exists p, In p (order2_triples H) /\ B = order2_triple p /\ all order2 B = true) \/
    (exists c, In c (triples H) /\ B = triple c /\ order4 c = true).
  Proof.
    intros HB. destruct (NoDup_concat_inv _ B (proj1 partition) HB) as [distinct _].
    unfold blocks in HB. rewrite !in_app_iff, !in_map_iff in HB.
    destruct HB as [([a b] & <- & listed) | [([a b] & <- & listed) | (c & <- & listed)]];
      [left | right; left | right; right]; eexists; (split; [exact listed | split; trivial]).
    all: cbn [sixtuple order2_triple all]; unfold triple, order4 in *; simpl in distinct.
    all: rewrite ?order2_opp, ?and_true, ?order2_true; unfold order2; rewrite ?equal_false.
    - rewrite !NoDup_cons_iff in distinct. simpl in distinct. tauto.
    - rewrite opp_add. now destruct (proj2 (proj2 partition) a b listed) as [-> ->].
    - rewrite !NoDup_cons_iff in distinct. simpl in distinct. tauto.
  Qed.

  (** So a checker that tries every y meets the block of x. *)
  Theorem mate_exists m n' n'' x : shape H m n' n'' -> In x (nonzero_elements d g) ->
    exists y, In y (nonzero_elements d g) /\ is_block H (sixtuple (x, y)) /\
      possible (d + g) m n' n'' x y = true.
  Proof.
    intros (<- & <- & <-) (B & HB & Hx)%member_iff.
    assert (members : forall u, In u B -> element d g u /\ u <> zero (d + g))
      by (intros u Hu; apply in_nonzero_elements, member_iff; eauto).
    assert (sizes : forall a b, In a B -> In b B -> length a = length b)
      by (now intros a b [[-> _] _]%members [[-> _] _]%members).
    assert (some : forall A (xs : list A) a, In a xs -> (0 <? length xs) = true)
      by now intros A [|].
    enough (exists y, same_set (sixtuple (x, y)) B /\
      (0 <? length (sixtuples H)) &&& all order4 B
      ||| (0 <? length (order2_triples H)) &&& all order2 B
      ||| (0 <? length (triples H)) &&& mem x [y; scale D2 y] &&& order4 y = true)
        as (y & same & type).
    { exists y. split;
        [apply in_nonzero_elements, members, same; simpl; auto | split; [now exists B|]].
      unfold possible. rewrite !(all_same_set _ _ _ same), type, and_true, negb_true_iff, mem_false.
      split; trivial. now intros [_ []]%same%members. }
    destruct (block_types B HB) as [([a b] & listed & -> & orders) |
      [([a b] & listed & -> & orders) | (c & listed & -> & order)]].
    - destruct (sixtuple_has_mates a b) with (x := x) as (y & _ & same);
        [apply sizes; simpl; auto | trivial |].
      exists y. now rewrite (some _ _ _ listed), orders.
    - destruct (proj2 (proj2 partition) a b listed).
      destruct (order2_triple_has_mates a b) with (x := x) as (y & _ & same);
        [apply sizes; simpl; auto | trivial ..|].
      exists y. rewrite (some _ _ _ listed), orders, !or_true. auto.
    - destruct (triple_mates c x Hx) as (y & sign & position%mem_true & same).
      exists y. rewrite (some _ _ _ listed), position, or_true. split; trivial. right.
      unfold order4 in *. destruct sign as [-> | ->]; now rewrite ?order2_opp.
  Qed.

  Lemma block_opp B x : is_block H B -> In x B -> In (opp x) B.
  Proof.
    intros HB Hx. edestruct (mate_exists _ _ _ x ltac:(repeat split) (block_member B x HB Hx))
      as (y & _ & mate & _).
    apply (blocks_meet _ B x mate HB); [| |apply sixtuple_opp]; simpl; auto.
  Qed.

  (** An element of order 2 is the double in a triple, or lies in an order-2 triple. *)
  Lemma order2_member B x : In B (blocks H) -> In x B -> order2 x = true ->
    if mixed B then In x (map (scale D2) (triples H))
    else In x (flat_map order2_triple (order2_triples H)).
  Proof.
    intros HB Hx small. unfold mixed. rewrite (proj2 (any_true order2 B)) by eauto.
    destruct (block_types B HB)
      as [(p & listed & -> & orders) | [(p & listed & -> & orders) | (c & listed & -> & order)]].
    - apply all_true with (x := x) in orders; trivial. unfold order4 in orders.
      now rewrite small in orders.
    - destruct (any order4 _) eqn:large; [|apply in_flat_map; eauto].
      apply any_true in large as (u & Hu & large). unfold order4 in large.
      now rewrite (proj1 (all_true _ _) orders u Hu) in large.
    - simpl. rewrite order. unfold order4 in order.
      destruct Hx as [<-|[<-|[<-|[]]]]; [|now apply in_map | rewrite order2_opp in small];
        now rewrite small in order.
  Qed.
End Partition.

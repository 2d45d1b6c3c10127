(** What any partition of Z4^d x Z2^g says of its numbers of blocks. We count the elements, those
    of order 2, and the doubles, and we add up the elements of order 2. *)
From Coq Require Import Arith List Lia Permutation.
From Doob Require Import Statements Lists Vectors Tables Blocks.
Import ListNotations.

(** * Three subsets of the module *)
Lemma length_tuples {A} (letters : list A) k rest :
  length (tuples (repeat letters k ++ rest)) = length letters ^ k * length (tuples rest).
Proof.
  induction k as [|k IH]; simpl; [lia|].
  rewrite (length_flat_map _ (length letters)), IH by (intros; apply length_map). lia.
Qed.

Lemma length_elements d g : length (elements d g) = 4 ^ d * 2 ^ g.
Proof.
  unfold elements, alphabets, vector.
  rewrite <- (app_nil_r (repeat [D0; D2] g)), !length_tuples. simpl. lia.
Qed.

(** Z2 is written as {0, 2}, so the elements with 2x = 0 are those of Z2^(d+g). *)
Lemma element_order2 d g x : element 0 (d + g) x <-> element d g x /\ opp x = x.
Proof.
  assert (even : opp x = x <-> forall a, In a x -> a = D0 \/ a = D2).
  { transitivity (map (mul4 D3) x = map (fun a => a) x); [now rewrite map_id|].
    rewrite map_ext_in_iff.
    split; intros each [] Ha%each; simpl in *; intuition discriminate. }
  rewrite even. unfold element. simpl. split; [|tauto]. intros [size each]. repeat split; auto.
  intros a Ha. apply each. rewrite <- (firstn_skipn d). apply in_or_app. now right.
Qed.

Definition doubles d g : list vector := tuples (repeat [D0; D2] d ++ repeat [D0] g).

Lemma length_doubles d g : length (doubles d g) = 2 ^ d.
Proof.
  unfold doubles, vector. rewrite <- (app_nil_r (repeat [D0] g)), !length_tuples. simpl.
  rewrite Nat.pow_1_l. lia.
Qed.

Lemma NoDup_doubles d g : NoDup (doubles d g).
Proof.
  apply NoDup_tuples, Forall_app.
  split; apply Forall_repeat; repeat constructor; simpl; intuition discriminate.
Qed.

Lemma in_doubles d g x : In x (doubles d g) <-> exists y, element d g y /\ x = scale D2 y.
Proof.
  unfold doubles. rewrite (@in_tuples Z4). setoid_rewrite element_digits. unfold alphabets.
  assert (digits : Forall2 (fun us vs => forall a, In a us <-> exists b, In b vs /\ a = mul4 D2 b)
    (repeat [D0; D2] d ++ repeat [D0] g) (repeat all_digits d ++ repeat [D0; D2] g)).
  { apply Forall2_app; [induction d | induction g]; constructor; trivial; intros a; split.
    - intros [<-|[<-|[]]]; [exists D0 | exists D1]; simpl; auto.
    - intros ([] & _ & ->); simpl; auto.
    - intros [<-|[]]. exists D0. simpl. auto.
    - intros (b & [<-|[<-|[]]] & ->); simpl; auto. }
  revert x. induction digits as [|us vs ? ? digit _ IH]; intros x; split.
  - inversion 1. now exists [].
  - intros (y & Hy & ->). inversion Hy. constructor.
  - inversion_clear 1 as [|? ? ? ? Ha Hx].
    apply digit in Ha as (b & Hb & ->). apply IH in Hx as (y & Hy & ->). exists (b :: y). auto.
  - intros (y & Hy & ->). inversion_clear Hy. constructor; [apply digit | apply IH]; eauto.
Qed.

(** * Sums *)
Lemma sum_permutation k xs ys : Permutation xs ys -> sum k xs = sum k ys.
Proof.
  induction 1; simpl; try congruence. now rewrite <- !add_assoc, (add_comm y).
Qed.

Lemma sum_of_zero_sums {A} k (f : A -> list vector) xs :
  (forall x, In x xs -> sum k (f x) = zero k) -> sum k (flat_map f xs) = zero k.
Proof.
  induction xs as [|x xs IH]; simpl; intros each; trivial.
  rewrite sum_app; rewrite IH; auto using length_zero.
  rewrite each, add_zero; auto using length_zero.
Qed.

(** The elements of Z2^k come in fours that differ only in the first two digits. *)
Lemma sum_of_order2 k : 1 < k -> sum k (elements 0 k) = zero k.
Proof.
  destruct k as [|[|k]]; try lia. intros _.
  replace (elements 0 (S (S k))) with (flat_map
    (fun x => [D0 :: D0 :: x; D2 :: D0 :: x; D0 :: D2 :: x; D2 :: D2 :: x]) (elements 0 k)).
  - apply sum_of_zero_sums. intros x [size _]%in_elements. simpl in size. subst k.
    do 2 (apply (f_equal2 cons); trivial).
    change (add x (add x (add x (add x (zero (length x))))) = zero (length x)). digitwise x.
  - unfold elements. simpl. induction (tuples _); simpl; congruence.
Qed.

(** * The three types of block *)
Inductive block_type := Sixtuple | Order2Triple | Triple.

Definition of_type (t : block_type) H : list (list vector) :=
  match t with
  | Sixtuple => map sixtuple (sixtuples H)
  | Order2Triple => map order2_triple (order2_triples H)
  | Triple => map triple (triples H)
  end.

Definition type_of (B : list vector) : block_type :=
  if all order4 B then Sixtuple else if all order2 B then Order2Triple else Triple.

Lemma in_blocks H B : In B (blocks H) <-> exists t, In B (of_type t H).
Proof.
  unfold blocks. rewrite !in_app_iff. split; [|intros [[] ?]; auto].
  intros [|[|]]; [exists Sixtuple | exists Order2Triple | exists Triple]; trivial.
Qed.

Section Census.
  Context {d g : nat} {H : matrix}.
  Hypothesis partition : partitions d g H.

  Lemma member_element B x : In B (blocks H) -> In x B -> element d g x /\ x <> zero (d + g).
  Proof. intros HB Hx. apply partition, in_concat. eauto. Qed.

  (** No block repeats a member, so its type fixes the orders of its members. *)
  Lemma orders_by_type t B : In B (of_type t H) -> map order2 B =
    match t with
    | Sixtuple => repeat false 6 | Order2Triple => repeat true 3 | Triple => [false; true; false]
    end.
  Proof.
    intros HB. destruct (NoDup_concat_inv _ B (proj1 partition)) as [distinct _];
      [apply in_blocks; eauto|].
    assert (large : forall x, opp x <> x -> order2 x = false)
      by (intros x; now rewrite <- order2_true, Bool.not_true_iff_false).
    destruct t; apply in_map_iff in HB as (p & <- & listed); [destruct p as [a b] ..|].
    all: unfold triple in *; simpl in *; rewrite ?order2_opp, !NoDup_cons_iff in *;
      simpl in distinct.
    - rewrite !large; tauto.
    - destruct (proj2 (proj2 partition) a b listed).
      rewrite !(proj2 (order2_true _)); trivial. rewrite opp_add. congruence.
    - rewrite (proj2 (order2_true _) (opp_double p)), large; tauto.
  Qed.

  Lemma in_of_type t B : In B (of_type t H) <-> In B (blocks H) /\ type_of B = t.
  Proof.
    assert (typed : forall t, In B (of_type t H) -> type_of B = t).
    { intros t' orders%orders_by_type. unfold type_of, order4.
      destruct t'; repeat (destruct B as [|? B]; try discriminate); injection orders; simpl;
        now repeat intros ->. }
    rewrite in_blocks. split; [eauto|]. intros [[t' HB] <-]. now rewrite (typed t').
  Qed.

  Let members := zero (d + g) :: concat (blocks H).
  Let small :=
    zero (d + g) :: flat_map order2_triple (order2_triples H) ++ map (scale D2) (triples H).

  Lemma all_members : Permutation members (elements d g).
  Proof.
    destruct partition as (distinct & covers & _). apply NoDup_Permutation.
    - constructor; trivial. now rewrite covers.
    - apply NoDup_elements.
    - intros x. simpl. rewrite in_elements, covers.
      split; [intros [<-|[]]; auto using element_zero|].
      destruct (vector_eq_dec x (zero (d + g))); auto.
  Qed.

  Lemma small_members : Permutation small (elements 0 (d + g)).
  Proof.
    replace small with (filter order2 members).
    { apply NoDup_Permutation; [apply NoDup_filter; rewrite all_members | |];
        try apply NoDup_elements.
      intros x. now rewrite filter_In, all_members, !in_elements, element_order2, order2_true. }
    unfold members, small, blocks. simpl. rewrite (proj2 (order2_true _) (scale_zero D3 _)).
    assert (by_type : forall A (block kept : A -> list vector) ps,
      (forall p, In p ps -> filter order2 (block p) = kept p) ->
      filter order2 (concat (map block ps)) = flat_map kept ps).
    { induction ps; simpl; intros each; trivial. rewrite filter_app, each, IHps; auto. }
    rewrite !concat_app, !filter_app, (by_type _ sixtuple (fun _ => [])),
      (by_type _ order2_triple order2_triple), (by_type _ triple (fun c => [scale D2 c])).
    - induction (sixtuples H); trivial.
    - intros c orders%(in_map triple)%(orders_by_type Triple). injection orders. simpl.
      now repeat intros ->.
    - intros [a b] orders%(in_map order2_triple)%(orders_by_type Order2Triple). injection orders.
      simpl. now repeat intros ->.
    - intros [a b] orders%(in_map sixtuple)%(orders_by_type Sixtuple). injection orders. simpl.
      now repeat intros ->.
  Qed.

  Lemma triple_element c : In c (triples H) -> element d g c.
  Proof.
    intros Hc. apply (member_element (triple c)); [|apply in_eq].
    apply in_blocks. exists Triple. now apply in_map.
  Qed.

  Lemma distinct_doubles : NoDup (zero (d + g) :: map (scale D2) (triples H)).
  Proof.
    pose proof (NoDup_elements 0 (d + g)) as distinct. rewrite <- small_members in distinct.
    unfold small in distinct. rewrite Permutation_middle in distinct.
    now apply NoDup_app_iff in distinct.
  Qed.

  (** The elements of order 2 have the sum 0, and so has each order-2 triple. *)
  Lemma no_lone_triple c : triples H = [c] -> ~ 1 < d + g.
  Proof.
    intros lone total%sum_of_order2. pose proof distinct_doubles as distinct.
    destruct (triple_element c) as [size _]; [rewrite lone; apply in_eq|].
    rewrite <- (sum_permutation _ _ _ small_members) in total. unfold small in total.
    rewrite lone in *. apply NoDup_cons_iff in distinct as [[] _]. left. simpl in total.
    rewrite sum_app, sum_of_zero_sums in total.
    - rewrite <- total, <- size. digitwise c.
    - intros [a b] listed. destruct (proj2 (proj2 partition) a b listed) as [Ha Hb].
      assert (HB : In (order2_triple (a, b)) (blocks H))
        by (apply in_blocks; exists Order2Triple; now apply in_map).
      destruct (member_element _ (add a b) HB) as [[size' _] _]; [simpl; auto|].
      simpl. rewrite add_zero, <- add_assoc by trivial. rewrite <- (add_opp _ _ size'), opp_add.
      congruence.
    - apply length_sum. repeat constructor. now rewrite length_scale.
  Qed.

  Theorem census m n' n'' : shape H m n' n'' ->
    4 ^ d * 2 ^ g = 1 + 6 * m + 3 * n' + 3 * n'' /\ 2 ^ (d + g) = 1 + 3 * n' + n'' /\
    n'' < 2 ^ d /\ (n'' = 1 -> d + g <= 1).
  Proof.
    intros (<- & <- & <-). repeat split.
    - rewrite <- length_elements, <- all_members. unfold members, blocks. cbn [length].
      rewrite !concat_app, <- !flat_map_concat_map, !length_app.
      rewrite (length_flat_map _ 6), !(length_flat_map _ 3); [lia | now intros [] ..].
    - rewrite <- (Nat.mul_1_l (2 ^ _)), <- (length_elements 0), <- small_members.
      unfold small. cbn [length].
      rewrite length_app, length_map, (length_flat_map _ 3); [lia | now intros []].
    - rewrite <- (length_doubles d g), <- (length_map (scale D2)).
      apply (NoDup_incl_length distinct_doubles). intros x Hx. apply in_doubles.
      destruct Hx as [<- | (c & <- & Hc)%in_map_iff]; eauto using triple_element.
      exists (zero (d + g)). rewrite scale_zero. auto using element_zero.
    - pose proof no_lone_triple as lone. destruct (triples H) as [|c []]; try discriminate.
      specialize (lone c eq_refl). lia.
  Qed.
End Census.

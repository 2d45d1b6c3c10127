(** The checker for a partition: list all blocks, and find each nonzero element in one of them. *)
From Coq Require Import Arith Bool List.
From Doob Require Import Statements Lists Vectors Link Tables Elements.
Import ListNotations.

(** If the blocks hold all nonzero elements and are no longer than that, they hold each once. *)
Definition check_partition d g H : bool :=
  let members := concat (blocks H) in
  let wanted := nonzero_elements d g in
  (length members <=? length wanted) &&& all (member_of members) wanted
  &&& all (fun '(a, b) => opp a == a &&& opp b == b) (order2_triples H).

Lemma check_partition_sound d g H : check_partition d g H = true -> partitions d g H.
Proof.
  unfold check_partition. rewrite !and_true, !all_true, Nat.leb_le. intros [[short found] order2].
  assert (distinct : NoDup (nonzero_elements d g)) by apply NoDup_nonzero_elements.
  assert (covered : incl (nonzero_elements d g) (concat (blocks H)))
    by (now intros x ?%found%member_of_true).
  split; [now apply (NoDup_incl_NoDup distinct) | split].
  - intros x. rewrite <- in_nonzero_elements.
    split; [now apply (NoDup_length_incl distinct) | apply covered].
  - intros a b both%order2. now rewrite and_true, !equal_true in both.
Qed.

Definition check_shape H m n' n'' n : bool :=
  (length (sixtuples H) =? m) &&& (length (order2_triples H) =? n') &&& (length (triples H) =? n'')
  &&& (n' + n'' =? n).

Lemma check_shape_sound H m n' n'' n :
  check_shape H m n' n'' n = true -> shape H m n' n'' /\ n' + n'' = n.
Proof. unfold check_shape, shape. rewrite !and_true, !Nat.eqb_eq. tauto. Qed.

Theorem check_code_sound d g H m n' n'' n :
  check_shape H m n' n'' n &&& check_partition d g H = true ->
  perfect m n (code (d + g) H) /\ partitions d g H /\ shape H m n' n''.
Proof.
  intros [[sizes <-]%check_shape_sound partition%check_partition_sound]%and_true. auto using link.
Qed.

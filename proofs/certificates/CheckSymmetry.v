(** The checkers for what a partition's certificate says of its polynomial and its symmetries. *)
From Coq Require Import Arith Bool List.
From Doob Require Import Statements Lists Vectors Claims Tables.
Import ListNotations.

Definition check_invariant (ps : list (vector -> vector)) H : bool :=
  let owners := table_of (flat_map (fun B => map (fun x => (x, B)) B) (blocks H)) in
  let is_a_block members :=
    match lookup owners (hd [] members) with
    | Some B => subset members B &&& subset B members
    | None => false
    end in
  all (fun p => all (fun B => is_a_block (map p B)) (blocks H)) ps.

Theorem check_invariant_sound d h symmetries H :
  check_invariant (map (action d h) symmetries) H = true ->
  forall s, In s symmetries -> invariant (action d h s) H.
Proof.
  unfold check_invariant. rewrite all_true. intros checked s Hs%(in_map (action d h))%checked B HB.
  apply all_true with (x := B) in Hs; trivial. destruct (lookup _ _) as [B'|] eqn:found; [|easy].
  apply lookup_table_of, in_flat_map in found as (? & HB' & (x & [= _ ->] & _)%in_map_iff).
  apply and_true in Hs as [?%subset_true ?%subset_true]. exists B'. split; [trivial | split; auto].
Qed.

(** The doubles of the ring are the elements of Z2^d, written with 0 and 2. *)
Definition check_primitive d (h : vector) : bool :=
  let doubles := map (fun i => scale D2 (xi_to h i)) (seq 0 (2 ^ d - 1)) in
  (length h =? d) &&& xi_to h (2 ^ d - 1) == one d
    &&& all (member_of (zero d :: doubles)) (elements 0 d).

Theorem check_primitive_sound d h : check_primitive d h = true -> basic_primitive d h.
Proof.
  unfold check_primitive. rewrite !and_true, Nat.eqb_eq, equal_true, all_true.
  intros [[degree order] powers]. do 2 (split; trivial). intros x size nonzero.
  assert (double : element 0 d (scale D2 x)).
  { split; [now rewrite length_scale|]. intros a ([] & <- & _)%in_map_iff; simpl; auto. }
  apply in_elements, powers, member_of_true in double as [|(i & ? & _)%in_map_iff];
    [congruence | eauto].
Qed.

(** The definitions of Claims.v on small cases, both true and false. Above all, some question has
    an answer, with every condition switched on: so "no invariant partition" is no empty claim. *)
From Coq Require Import Arith List.
From Doob Require Import Statements Vectors Claims Tables CheckCode CheckSymmetry.
Import ListNotations.

Example leading_zeros_count : digits 031%uint = [D0; D3; D1].
Proof. reflexivity. Qed.

(** x^3 + 2x^2 + x + 3 *)
Definition h := digits 312%uint.

Example xi_is_that_of_the_statements :
  map (action 3 h (Xi 1)) (elements 3 0) = map (times_xi h) (elements 3 0).
Proof. reflexivity. Qed.

Example frobenius_is_that_of_the_statements :
  map (action 3 h (Frobenius 2)) (elements 3 0)
  = map (fun x => frobenius h (frobenius h x)) (elements 3 0).
Proof. now vm_compute. Qed.

Example xi_leaves_Z2_alone : action 3 h (Xi 1) (digits 00102%uint) = digits 13202%uint.
Proof. reflexivity. Qed.

(** On Z4 x Z2, with e1 ↦ e1 + e2 and e2 ↦ 2e1 + e2, the element 3e1 + e2 goes to e1. *)
Example images_on_Z2 :
  action 1 [] (Images (vectors [12; 22]%uint)) (digits 32%uint) = digits 10%uint.
Proof. reflexivity. Qed.

(** * The code in D(7,7): one sixtuple and one triple, times the powers of ξ *)
Definition orbit x := map (fun i => Nat.iter i (times_xi h) x) (seq 0 7).
Definition H7 := {| sixtuples := combine (orbit (digits 332%uint)) (orbit (digits 011%uint));
                    order2_triples := []; triples := orbit (one 3) |}.
Definition asking symmetries :=
  {| delta := 3; gamma := 0; polynomial := h; generators := symmetries; params := (7, 0, 7);
     pure_permutation := true; teichmuller_triples := true |}.

Lemma stays_in (xs : list vector) p ps x :
  subset (map p xs) xs = true -> incl ps [p] -> In x xs -> In (apply_all ps x) xs.
Proof.
  intros closed%subset_true. revert x. induction ps as [|first ps IH]; intros x; trivial.
  intros [[<-|[]] rest]%incl_cons_inv Hx. apply IH; auto using in_map.
Qed.

Lemma xi_only_permutes : only_permutes [action 3 h (Xi 1)] H7.
Proof.
  assert (checked : all (fun B => all (fun x =>
    mem x (orbit x) &&& subset (map (action 3 h (Xi 1)) (orbit x)) (orbit x)
    &&& all (fun y => negb (mem y B) ||| y == x) (orbit x)) B) (blocks H7) = true)
      by now vm_compute.
  intros ps B x inside HB Hx image%mem_true.
  apply all_true with (x := B), all_true with (x := x) in checked; trivial.
  rewrite !and_true, mem_true, all_true in checked. destruct checked as [[start closed] alone].
  specialize (alone _ (stays_in _ _ ps x closed inside start)). rewrite image in alone.
  now apply equal_eq.
Qed.

Lemma powers_give_triples i : is_block H7 (triple (xi_to h i)).
Proof.
  exists (triple (xi_to h i)). split; [|easy]. do 2 (apply in_or_app; right). apply in_map.
  induction i as [|i IH]; [now left|].
  apply (stays_in (triples H7) (times_xi h) [times_xi h] (xi_to h i)); auto using incl_refl.
Qed.

Example a_question_with_an_answer : invariant_partition (asking [Xi 1]) H7.
Proof.
  split; [now apply check_partition_sound | split; [easy | split; [|split]]].
  - intros p [<-|[]]. apply (check_invariant_sound 3 h [Xi 1]); [now vm_compute | now left].
  - intros _. exact xi_only_permutes.
  - intros _. exact powers_give_triples.
Qed.

(** The Frobenius map keeps this partition, but turns a block within itself. *)
Example frobenius_keeps_it : invariant (action 3 h (Frobenius 1)) H7.
Proof. apply (check_invariant_sound 3 h [Frobenius 1]); [now vm_compute | now left]. Qed.

Example frobenius_does_not_only_permute : ~ only_permutes [action 3 h (Frobenius 1)] H7.
Proof.
  set (f := action 3 h (Frobenius 1)). intros only.
  assert (turned :
    any (fun B => any (fun x => mem (f x) B &&& negb (f x == x)) B) (blocks H7) = true)
      by now vm_compute.
  apply any_true in turned
    as (B & HB & (x & Hx & [inside%mem_true moved%equal_false]%and_true)%any_true).
  apply moved, (only [f] B x); auto using incl_refl.
Qed.

(** The nonzero elements of the module, as the checkers list them. *)
From Coq Require Import Bool List.
From Doob Require Import Statements Vectors Tables.

Definition nonzero_elements d g := filter (fun x => negb (x == zero (d + g))) (elements d g).

Lemma in_nonzero_elements d g x :
  In x (nonzero_elements d g) <-> element d g x /\ x <> zero (d + g).
Proof. unfold nonzero_elements. now rewrite filter_In, in_elements, equal_false. Qed.

Lemma NoDup_nonzero_elements d g : NoDup (nonzero_elements d g).
Proof. apply NoDup_filter, NoDup_elements. Qed.

(** Each statement of Statements.v, proved. The build prints what each one assumes: nothing. *)
From Coq Require Import Arith.
From Doob Require Import Statements.
From Doob Require Link Cyclic construction.Construction.
From Doob.certificates Require CheckCode CheckMatrix CheckSymmetry CheckCyclic CheckNoCyclic.
From Doob.certificates Require CheckRefutation CheckConcatenated CheckNoCyclicInGraph.
From Doob.certificates Require CheckNoCode CheckNoAdditive CheckProduct.

Theorem link : link_statement.
Proof. exact Link.link. Qed.

Theorem only_delta_3_is_cyclic : cyclic_statement.
Proof. exact Cyclic.only_delta_3_is_cyclic. Qed.

Theorem frobenius_invariance : frobenius_statement.
Proof. exact (Construction.partition_from_lines link). Qed.

Theorem quasi_cyclic_code_exists : quasi_cyclic_statement.
Proof.
  intros d h at_least_3 odd primitive.
  destruct (frobenius_invariance d h) as (H & solution & _ & quasi); auto with arith.
  exists H; auto.
Qed.

Theorem basic_primitive_exists : polynomial_statement.
Proof. exact Construction.basic_primitive_in_every_degree. Qed.

(** The checkers of certificates are sound. *)
Definition check_code_sound := CheckCode.check_code_sound.
Definition check_matrix_sound := CheckMatrix.check_matrix_sound.
Definition check_invariant_sound := CheckSymmetry.check_invariant_sound.
Definition check_primitive_sound := CheckSymmetry.check_primitive_sound.
Definition check_cyclic_sound := CheckCyclic.check_cyclic_sound.
Definition check_no_code_sound := CheckNoCode.check_no_code_sound.
Definition check_no_additive_sound := CheckNoAdditive.check_no_additive_sound.
Definition check_product_sound := CheckProduct.check_product_sound.
Definition check_concatenated_sound := CheckConcatenated.check_concatenated_sound.
Definition check_no_cyclic_sound := CheckNoCyclic.check_no_cyclic_sound.
Definition check_no_cyclic_in_graph_sound := CheckNoCyclicInGraph.check_no_cyclic_in_graph_sound.
Definition check_refutation_sound := CheckRefutation.check_refutation_sound.

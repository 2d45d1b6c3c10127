(** The terms, beyond those of Statements.v, in which the theorem of a certificate is stated.
    A reader must check this file by eye too. *)
From Coq Require Import Arith List.
From Doob Require Import Statements.
Import ListNotations.

(** * Data *)
(** A vector is written as a numeral: [digits 031%uint] is [D0; D3; D1]. A digit above 3 ends it. *)
Fixpoint decimal_digits (numeral : Decimal.uint) : vector :=
  match numeral with
  | Decimal.D0 rest => D0 :: decimal_digits rest
  | Decimal.D1 rest => D1 :: decimal_digits rest
  | Decimal.D2 rest => D2 :: decimal_digits rest
  | Decimal.D3 rest => D3 :: decimal_digits rest
  | _ => []
  end.
Definition digits (numeral : Number.uint) : vector :=
  match numeral with Number.UIntDecimal decimal => decimal_digits decimal | _ => [] end.
Definition vectors (numerals : list Number.uint) : list vector := map digits numerals.
Delimit Scope dec_uint_scope with uint.

Fixpoint pairs {A} (xs : list A) : list (A * A) :=
  match xs with a :: b :: rest => (a, b) :: pairs rest | _ => [] end.

(** * Symmetries of Z4^d x Z2^g *)
(** The sum of the x_i columns_i, where the columns have k digits. *)
Definition linear k (columns : list vector) (x : vector) : vector :=
  sum k (map (fun '(a, column) => scale a column) (combine x columns)).

(** The linear map with ξ^i ↦ ξ^(exponent i) on the ring. It leaves the digits of Z2^g alone. *)
Definition on_powers (h : vector) (exponent : nat -> nat) : vector -> vector :=
  let d := length h in
  let columns := map (fun i => xi_to h (exponent i)) (seq 0 d) in
  fun x => linear d columns (firstn d x) ++ skipn d x.

(** Multiplication by ξ^k, the k-th power of the Frobenius map, or the images of the basis. *)
Inductive symmetry := Xi (k : nat) | Frobenius (k : nat) | Images (images : list vector).

(** A digit 0 or 2 of Z2, as the coefficient 0 or 1 of its basis vector. *)
Definition halve a := match a with D2 => D1 | _ => D0 end.
Definition action d (h : vector) (s : symmetry) : vector -> vector :=
  match s with
  | Xi k => on_powers h (fun i => i + k)
  | Frobenius k => on_powers h (fun i => i * 2 ^ k)
  | Images images => fun x => linear (length x) images (firstn d x ++ map halve (skipn d x))
  end.

(** * Questions: is there a partition with these numbers of blocks and this group? *)
Record question := {
  delta : nat;
  gamma : nat;
  polynomial : vector;  (** without its leading 1 *)
  generators : list symmetry;
  params : nat * nat * nat;  (** m, n' and n'' *)
  pure_permutation : bool;
  teichmuller_triples : bool }.

Definition moves (q : question) := map (action (delta q) (polynomial q)) (generators q).

(** A product of generators, applied from left to right. *)
Definition apply_all (ps : list (vector -> vector)) (x : vector) := fold_left (fun y p => p y) ps x.

(** No element of the group sends a member of a block to another member of that block. *)
Definition only_permutes (moves : list (vector -> vector)) H : Prop :=
  forall ps B x, incl ps moves -> In B (blocks H) -> In x B ->
    In (apply_all ps x) B -> apply_all ps x = x.

(** These members, in any order, are a block of H. *)
Definition is_block H (members : list vector) : Prop :=
  exists B, In B (blocks H) /\ forall x, In x members <-> In x B.

(** H answers the question. A refutation proves that no H does. *)
Definition invariant_partition (q : question) H : Prop :=
  let '(m, n', n'') := params q in
  partitions (delta q) (gamma q) H /\ shape H m n' n'' /\
  (forall p, In p (moves q) -> invariant p H) /\
  (pure_permutation q = true -> only_permutes (moves q) H) /\
  (teichmuller_triples q = true -> forall i, is_block H (triple (xi_to (polynomial q) i))).

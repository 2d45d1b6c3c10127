(** The terms, beyond those of Statements.v, in which the theorem of a certificate is stated.
    A reader must check this file by eye too. *)
From Coq Require Import Arith List NArith.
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

(** * Additive codes *)
(** Z2 x Z2 is the additive group of GF(4), where the digits stand for 0, 1, w and w + 1. *)
Definition add_GF4 a b :=
  match a, b with
  | D0, c | c, D0 => c | D2, D3 | D3, D2 => D1 | D1, D3 | D3, D1 => D2 | D1, D2 | D2, D1 => D3
  | _, _ => D0
  end.

(** The first n' copies of K4 are added as Z2 x Z2, and the others as Z4. *)
Fixpoint add_K4s n' (xs ys : list Z4) : list Z4 :=
  match xs, ys with
  | x :: xs, y :: ys => match n' with 0 => add4 x y | _ => add_GF4 x y end :: add_K4s (pred n') xs ys
  | _, _ => []
  end.
Definition add_words n' (v w : word) : word :=
  (map (fun '((a, b), (c, d)) => (add4 a c, add4 b d)) (combine (fst v) (fst w)),
   add_K4s n' (snd v) (snd w)).
Definition additive_code n' (C : word -> Prop) : Prop :=
  forall v w, C v -> C w -> C (add_words n' v w).

(** * Product codes *)
Definition mul_GF4 a b :=
  match a, b with
  | D0, _ | _, D0 => D0 | D1, c | c, D1 => c | D2, D2 => D3 | D3, D3 => D2 | _, _ => D1
  end.
Definition add_over_GF4 (x y : vector) : vector := map (fun '(a, b) => add_GF4 a b) (combine x y).
Definition digit_value a := match a with D0 => 0 | D1 => 1 | D2 => 2 | D3 => 3 end.

(** The points of PG(r - 1, 4) are the vectors of r digits whose last nonzero digit is 1. They
    increase as numbers with the first digit lowest, except that the unit vectors come last. *)
Fixpoint increasing_points r : list vector :=
  match r with
  | 0 => []
  | S r => (D1 :: zero r)
           :: flat_map (fun v => [D0 :: v; D1 :: v; D2 :: v; D3 :: v]) (increasing_points r)
  end.
Definition projective_points r : list vector :=
  let is_unit v := list_sum (map digit_value v) =? 1 in
  let (units, others) := partition is_unit (increasing_points r) in
  others ++ units.

(** A kind of factor has two strings: the labels s and t of its vertices 0000, 0001, ..., 3333. *)
Definition factor_labels (strings : vector * vector) (factor : list Z4) : Z4 * Z4 :=
  let place := fold_left (fun i a => 4 * i + digit_value a) factor 0 in
  (nth place (fst strings) D0, nth place (snd strings) D0).

(** Cut a word into one factor of four digits for each point v, and a last digit x. Its syndrome is
    (x + Σ t, Σ s v). [labels] has the strings of D(2,0), D(1,2) and D(0,4), and m counts the
    Shrikhande coordinates that are left. *)
Fixpoint product_syndrome labels r m (vs : list vector) (w : list Z4) : vector :=
  match vs, w with
  | v :: vs, a :: b :: c :: d :: w =>
      let (s, t) := factor_labels (nth (2 - m) labels ([], [])) [a; b; c; d] in
      add_over_GF4 (t :: map (mul_GF4 s) v) (product_syndrome labels r (m - 2) vs w)
  | _, _ => hd D0 w :: zero r
  end.
Definition word_digits (w : word) : list Z4 := flat_map (fun '(a, b) => [a; b]) (fst w) ++ snd w.
Definition product_code labels r m n (w : word) : Prop :=
  vertex m n w /\ product_syndrome labels r m (projective_points r) (word_digits w) = zero (1 + r).

(** * Concatenated codes in D(n,n), with n = 7 [step] *)
(** A polynomial over GF(2) is the number whose bits are its coefficients, so [N.lxor] adds.
    This multiplies by x, modulo f. *)
Definition times_x (f a : N) : N :=
  if N.testbit (N.double a) (N.log2 f) then N.lxor (N.double a) f else N.double a.

(** The sum of the β^k a_k, where β = x^9. *)
Definition in_powers_of_beta f (coefficients : list N) : N :=
  fold_right (fun a rest => N.lxor a (Nat.iter 9 (times_x f) rest)) 0%N coefficients.

(** The word w_k of D(7,7) has the places k, k + step, ..., k + 6 step of each kind. *)
Definition seven_places {A} (default : A) step k (xs : list A) : list A :=
  map (fun j => nth (k + j * step) xs default) (seq 0 7).
Definition inner_word step k (w : word) : word :=
  (seven_places (D0, D0) step k (fst w), seven_places D0 step k (snd w)).

(** The labelling φ is a table. The syndrome (a, b, c) has the place a + 4b + 16c in it. *)
Definition syndrome_label (labels : list N) (s : vector) : N :=
  nth (fold_right (fun a i => digit_value a + 4 * i) 0 s) labels 0%N.

(** The sum of the β^k φ(σ(w_k)), where σ is the syndrome under the matrix H of the inner code. *)
Definition concatenated_syndrome f H labels step (w : word) : N :=
  in_powers_of_beta f
    (map (fun k => syndrome_label labels (syndrome 3 H (inner_word step k w))) (seq 0 step)).
Definition concatenated_code f H labels n (w : word) : Prop :=
  vertex n n w /\ concatenated_syndrome f H labels (n / 7) w = 0%N.

(** What is proved: all that a reader must check by eye. Only Coq's standard library is used.
    Theorems.v proves each statement at the end of this file, and Examples.v tries the definitions. *)
From Coq Require Import Arith List.
Import ListNotations.

(** * The ring Z4. The element [Dk] is the digit k. *)
Inductive Z4 := D0 | D1 | D2 | D3.
Definition next4 a := match a with D0 => D1 | D1 => D2 | D2 => D3 | D3 => D0 end.
Definition add4 a b :=
  match a with D0 => b | D1 => next4 b | D2 => next4 (next4 b) | D3 => next4 (next4 (next4 b)) end.
Definition opp4 a := match a with D0 => D0 | D1 => D3 | D2 => D2 | D3 => D1 end.
Definition mul4 a b := match a with D0 => D0 | D1 => b | D2 => add4 b b | D3 => opp4 b end.

(** * Doob graphs *)
(** The Shrikhande graph joins two pairs that differ by ±(0,1), ±(1,0) or ±(1,1). *)
Definition shrikhande (u v : Z4 * Z4) : Prop :=
  exists s t, In (s, t) [(D0, D1); (D0, D3); (D1, D0); (D3, D0); (D1, D1); (D3, D3)]
              /\ v = (add4 (fst u) s, add4 (snd u) t).
Definition K4 (u v : Z4) : Prop := u <> v.

(** Two lists agree in all places but one, where their entries are joined by an [edge]. *)
Definition one_step {A} (edge : A -> A -> Prop) (us vs : list A) : Prop :=
  exists front u v back, us = front ++ u :: back /\ vs = front ++ v :: back /\ edge u v.

(** D(m,n) is the Cartesian product of m Shrikhande graphs and n copies of K4. *)
Definition word : Type := list (Z4 * Z4) * list Z4.
Definition vertex m n (w : word) : Prop := length (fst w) = m /\ length (snd w) = n.
Definition adjacent (v w : word) : Prop :=
  (one_step shrikhande (fst v) (fst w) /\ snd v = snd w) \/
  (fst v = fst w /\ one_step K4 (snd v) (snd w)).

(** * Codes *)
(** A set of vertices is 1-perfect if each vertex is within distance 1 of exactly one of them. *)
Definition perfect m n (C : word -> Prop) : Prop :=
  (forall c, C c -> vertex m n c) /\
  (forall v, vertex m n v -> exists! c, C c /\ (c = v \/ adjacent c v)).

(** Cyclic: closed under shifting both kinds of coordinate by one place, at once. *)
Definition shift {A} (xs : list A) := match xs with [] => [] | x :: rest => rest ++ [x] end.
Definition cyclic (C : word -> Prop) : Prop := forall xs ys, C (xs, ys) -> C (shift xs, shift ys).

(** Quasi-cyclic: the coordinates fall into runs of length l, and all runs are shifted at once. *)
Definition runs_of {A} l (runs : list (list A)) : Prop := forall run, In run runs -> length run = l.
Definition quasi_cyclic m n l (C : word -> Prop) : Prop :=
  Nat.divide l m /\ Nat.divide l n /\
  forall xss yss, runs_of l xss -> runs_of l yss ->
    C (concat xss, concat yss) -> C (concat (map shift xss), concat (map shift yss)).

(** * The module Z4^d x Z2^g. An element is d + g digits, and Z2 is written as {0, 2}. *)
Definition vector := list Z4.
Definition element d g (x : vector) : Prop :=
  length x = d + g /\ forall a, In a (skipn d x) -> a = D0 \/ a = D2.
Definition zero k : vector := repeat D0 k.
Definition add (x y : vector) : vector := map (fun '(a, b) => add4 a b) (combine x y).
Definition scale a (x : vector) : vector := map (mul4 a) x.
Definition opp (x : vector) : vector := scale D3 x.
Definition sum k (xs : list vector) : vector := fold_right add (zero k) xs.

(** * Check matrices and partitions *)
(** A check matrix has m pairs of columns, then n' pairs, then n'' single columns. *)
Record matrix := { sixtuples : list (vector * vector);
                   order2_triples : list (vector * vector);
                   triples : list vector }.
Definition shape H m n' n'' : Prop :=
  length (sixtuples H) = m /\ length (order2_triples H) = n' /\ length (triples H) = n''.

(** Each coordinate has a block of one of three types. *)
Definition sixtuple '(a, b) := [a; b; add a b; opp a; opp b; opp (add a b)].
Definition order2_triple '(a, b) := [a; b; add a b].
Definition triple c := [c; scale D2 c; opp c].
Definition blocks H : list (list vector) :=
  map sixtuple (sixtuples H) ++ map order2_triple (order2_triples H) ++ map triple (triples H).

(** The blocks list each nonzero element once and nothing else, and the n' pairs have order 2. *)
Definition partitions d g H : Prop :=
  NoDup (concat (blocks H)) /\
  (forall x, In x (concat (blocks H)) <-> element d g x /\ x <> zero (d + g)) /\
  (forall a b, In (a, b) (order2_triples H) -> opp a = a /\ opp b = b).

(** The code of H is the words with syndrome 0; columns have k digits. The first n' copies
    of K4 are read as Z2 x Z2, and the others as Z4. *)
Definition times_pair '((s, t), (a, b)) := add (scale s a) (scale t b).
Definition bits y := match y with D0 => (D0, D0) | D1 => (D1, D0) | D2 => (D0, D1) | D3 => (D1, D1) end.
Definition syndrome k H (w : word) : vector :=
  let n' := length (order2_triples H) in
  sum k (map times_pair (combine (fst w) (sixtuples H))
         ++ map times_pair (combine (map bits (firstn n' (snd w))) (order2_triples H))
         ++ map (fun '(y, c) => scale y c) (combine (skipn n' (snd w)) (triples H))).
Definition code k H (w : word) : Prop :=
  vertex (length (sixtuples H)) (length (order2_triples H) + length (triples H)) w /\
  syndrome k H w = zero k.

(** The map p takes each block onto a block. *)
Definition invariant (p : vector -> vector) H : Prop :=
  forall B, In B (blocks H) -> exists B', In B' (blocks H) /\ forall x, In x (map p B) <-> In x B'.

(** * The Galois ring Z4[x]/(x^d + h), where h and the elements are d coefficients, constant first *)
Definition one d : vector := D1 :: zero (d - 1).
Definition times_xi (h x : vector) : vector := add (D0 :: removelast x) (opp (scale (last x D0) h)).
Definition xi_to (h : vector) i : vector := Nat.iter i (times_xi h) (one (length h)).

(** The Frobenius map sends the sum of the x_i ξ^i to the sum of the x_i ξ^2i. *)
Definition frobenius (h x : vector) : vector :=
  sum (length h) (map (fun i => scale (nth i x D0) (xi_to h (2 * i))) (seq 0 (length h))).

(** Basic primitive: ξ^(2^d - 1) = 1, and modulo 2 each nonzero element is a power of ξ. *)
Definition basic_primitive d (h : vector) : Prop :=
  length h = d /\ xi_to h (2 ^ d - 1) = one d /\
  forall x, length x = d -> scale D2 x <> zero d -> exists i, scale D2 x = scale D2 (xi_to h i).

(** * The statements. The paper's family of graphs is D(family_m d, family_n d). *)
Definition family_n d := 2 ^ d - 1.
Definition family_m d := (2 ^ d - 1) * (2 ^ d - 2) / 6.

(** 1. The link: a partition gives a 1-perfect code. *)
Definition link_statement : Prop :=
  forall d g H m n' n'', partitions d g H -> shape H m n' n'' -> perfect m (n' + n'') (code (d + g) H).

(** 2. In the paper's family there is a cyclic 1-perfect code, additive or not, only for d = 3. *)
Definition has_cyclic_code m n : Prop := exists C, perfect m n C /\ cyclic C.
Definition cyclic_statement : Prop :=
  forall d, 2 <= d -> (has_cyclic_code (family_m d) (family_n d) <-> d = 3).

(** 3. The paper's theorem: for odd d, a ξ-invariant partition gives a quasi-cyclic 1-perfect code. *)
Definition xi_solution d h H : Prop :=
  partitions d 0 H /\ shape H (family_m d) 0 (family_n d) /\ invariant (times_xi h) H /\
  perfect (family_m d) (family_n d) (code d H).
Definition is_quasi_cyclic d H : Prop := quasi_cyclic (family_m d) (family_n d) (family_n d) (code d H).
Definition quasi_cyclic_statement : Prop :=
  forall d h, 3 <= d -> Nat.Odd d -> basic_primitive d h ->
    exists H, xi_solution d h H /\ is_quasi_cyclic d H.

(** 4. Our strengthening: it can be invariant under the Frobenius map too, and so for even d as well. *)
Definition frobenius_statement : Prop :=
  forall d h, 2 <= d -> basic_primitive d h ->
    exists H, xi_solution d h H /\ invariant (frobenius h) H /\ (Nat.Odd d -> is_quasi_cyclic d H).

(** Statements 3 and 4 speak of something in every degree. *)
Definition polynomial_statement : Prop := forall d, 2 <= d -> exists h, basic_primitive d h.

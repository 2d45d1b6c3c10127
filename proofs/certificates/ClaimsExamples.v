(** The definitions of Claims.v on small cases, both true and false. Above all, some question has
    an answer, with every condition switched on: so "no invariant partition" is no empty claim. *)
From Coq Require Import Arith List.
From Doob Require Import Statements Vectors Claims Tables CheckCode CheckSymmetry.
From Doob Require Translations.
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

(** * Additive codes *)
Example the_first_K4_is_Z2xZ2 :
  add_words 1 ([(D1, D2)], [D1; D1]) ([(D1, D3)], [D1; D1]) = ([(D2, D1)], [D0; D2]).
Proof. reflexivity. Qed.

Example Z2xZ2_is_that_of_the_statements a b : bits (add_GF4 a b) =
  let mod_2 s t := halve (mul4 D2 (add4 s t)) in
  (mod_2 (fst (bits a)) (fst (bits b)), mod_2 (snd (bits a)) (snd (bits b))).
Proof. now destruct a, b. Qed.

(** A 1-perfect code in D(2,1) is additive with n' = 1, so "no additive code" is no empty claim. *)
Definition H21 := {| sixtuples := pairs (vectors [10; 01; 12; 23]%uint);
                     order2_triples := pairs (vectors [20; 02]%uint); triples := [] |}.
Definition word21 (x : vector) : word := (pairs (firstn 4 x), skipn 4 x).
Definition codewords21 := filter (fun w => syndrome 2 H21 w == zero 2) (map word21 (elements 5 0)).

Lemma in_codewords21 w : code 2 H21 w -> In w codewords21.
Proof.
  intros [[Hm Hn] checks]. apply filter_In. split; [|now apply equal_true].
  destruct w as [[|[a b] [|[c d] [|]]] [|e [|]]]; try discriminate Hm; try discriminate Hn.
  apply (in_map word21 _ [a; b; c; d; e]), in_elements. now split.
Qed.

Example an_additive_perfect_code : perfect 2 1 (code 2 H21) /\ additive_code 1 (code 2 H21).
Proof.
  split; [apply (check_code_sound 2 0 H21 2 1 0); now vm_compute|].
  assert (closed : all (fun v => all (fun w => syndrome 2 H21 (add_words 1 v w) == zero 2)
                                     codewords21) codewords21 = true) by now vm_compute.
  intros v w Hv Hw. split; [apply Translations.vertex_add; [apply Hv | apply Hw]|].
  apply in_codewords21 in Hv, Hw.
  exact (equal_eq _ _ (proj1 (all_true _ _) (proj1 (all_true _ _) closed v Hv) w Hw)).
Qed.

Example not_additive_for_the_other_split : ~ additive_code 0 (code 2 H21).
Proof.
  set (w := word21 (digits 20001%uint)). intros closed. now destruct (closed w w) as [_ [=]].
Qed.

(** * Product codes *)
Example w_squared_is_w_plus_1 : mul_GF4 D2 D2 = add_GF4 D2 D1.
Proof. reflexivity. Qed.

Example GF4_is_distributive a b c : mul_GF4 a (add_GF4 b c) = add_GF4 (mul_GF4 a b) (mul_GF4 a c).
Proof. now destruct a, b, c. Qed.

Example the_order_of_the_points : projective_points 2 = vectors [11; 21; 31; 10; 01]%uint.
Proof. reflexivity. Qed.

Example the_vertex_0012_is_the_seventh :
  factor_labels (digits 00000030%uint, digits 00000020%uint) (digits 0012%uint) = (D3, D2).
Proof. reflexivity. Qed.

(** In D(3,15), let the vertex 0001 have the labels (1, 1), (2, 0) and (3, 2) in the three kinds. *)
Definition few_labels := pairs (vectors [01; 01; 02; 00; 03; 02]%uint).
Definition word_3_15 numeral : word :=
  (pairs (firstn 6 (digits numeral)), skipn 6 (digits numeral)).

Example each_factor_has_its_kind_and_its_point :
  map (product_syndrome few_labels 2 3 (projective_points 2))
      (vectors [0001_0000_0000_0000_0000_0; 0000_0001_0000_0000_0000_0;
                0000_0000_0000_0000_0001_0; 0000_0000_0000_0000_0000_3]%uint)
  = vectors [111; 032; 203; 300]%uint.
Proof. reflexivity. Qed.

(** 1 (1,1) + 2 (2,1) + 3 (3,1) = (0,0), and the three t add up to 3. *)
Example a_product_codeword :
  product_code few_labels 2 3 15 (word_3_15 0001_0001_0001_0000_0000_3%uint).
Proof. repeat split. Qed.

Example no_product_codeword :
  ~ product_code few_labels 2 3 15 (word_3_15 0001_0001_0001_0000_0000_2%uint).
Proof. now intros [_ [=]]. Qed.

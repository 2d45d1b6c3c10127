(** The checker for a concatenated code in D(n,n), where 9n + 1 is the size of a field.
    It looks only at the inner code, the field and the 64 labels, and lists no word of D(n,n).

    Let W be the set of labels. It is closed under addition, so the errors in w_k change the
    syndrome by each element of β^k W. It is closed under ζ = β^(n/7) and meets each of the nine
    cosets of the powers of β, so those sets cover the field. The syndrome thus takes every value on
    every ball, and a ball has no more words than there are values. The shift divides the syndrome
    by β, because in D(7,7) it divides the label by ζ. *)
From Coq Require Import Arith Bool List NArith Lia.
From Doob Require Import Statements Lists Vectors Link Balls Claims Tables Periods.
From Doob Require Import CheckCode CheckCyclic BinaryFields InnerWords.
Import ListNotations.

(** * Sums in powers of β *)
Section PowersOfBeta.
  Variable f : N.
  Local Notation value := (in_powers_of_beta f).

  Lemma in_powers_cons a rest : value (a :: rest) = N.lxor a (times_x_to f 9 (value rest)).
  Proof. reflexivity. Qed.

  Lemma in_powers_app xs ys :
    value (xs ++ ys) = N.lxor (value xs) (times_x_to f (9 * length xs) (value ys)).
  Proof.
    induction xs as [|a xs IH]; trivial. cbn [app length].
    rewrite !in_powers_cons, IH, times_x_to_sum, <- times_x_to_add, N.lxor_assoc. do 3 f_equal. lia.
  Qed.

  (** Changing one coefficient changes the sum by a multiple of one power. *)
  Lemma in_powers_change (a b : nat -> N) count k change : k < count ->
    b k = N.lxor (a k) change -> (forall j, j < count -> j <> k -> b j = a j) ->
    value (map b (seq 0 count))
    = N.lxor (value (map a (seq 0 count))) (times_x_to f (9 * k) change).
  Proof.
    intros inside changed others. replace count with (k + S (count - S k)) by lia.
    rewrite seq_app, !map_app. cbn [seq map Nat.add].
    rewrite !(map_ext_in b a) by (intros j ?%in_seq; apply others; lia).
    rewrite !in_powers_app, !in_powers_cons, changed, !times_x_to_sum, length_map, length_seq.
    bitwise.
  Qed.
End PowersOfBeta.

(** * The theorem *)
Section Concatenated.
  Variables (f : N) (H : matrix) (labels : list N) (step : nat).
  Let n := 7 * step.
  Let label := syndrome_label labels.
  Let inner_label u := label (syndrome 3 H u).
  Let word_syndrome := concatenated_syndrome f H labels step.
  Let W := map label (elements 3 0).

  Hypothesis partition : partitions 3 0 H.
  Hypothesis sizes : shape H 7 0 7.
  Hypothesis nontrivial : in_field f 1.
  Hypothesis size : N.to_nat (field_size f) = S (9 * n).
  Hypothesis order : x_has_order f (9 * n).
  Hypothesis labels_in_field : forall a, In a W -> in_field f a.
  Hypothesis closed_under_sums : forall a b, In a W -> In b W -> In (N.lxor a b) W.
  Hypothesis closed_under_zeta : forall a, In a W -> In (times_x_to f (9 * step) a) W.
  Hypothesis meets_each_coset : forall j, exists t a, In a W /\ x_to f j = times_x_to f (9 * t) a.
  Hypothesis commutes : forall xs ys, vertex 7 7 (xs, ys) ->
    times_x_to f (9 * step) (inner_label (shift xs, shift ys)) = inner_label (xs, ys).

  Lemma step_positive : 0 < step.
  Proof. unfold in_field in nontrivial. lia. Qed.

  Lemma inner_label_in_W k w : In (inner_label (inner_word step k w)) W.
  Proof.
    apply (in_map label), in_elements, (syndrome_element 3 0 H partition).
    now destruct sizes as (-> & -> & ->).
  Qed.

  Lemma inner_labels_reach k w a :
    In a W -> exists u, close (inner_word step k w) u /\ inner_label u = a.
  Proof.
    intros (s & <- & Hs%in_elements)%in_map_iff.
    apply (syndromes_reach 3 0 H partition (inner_word step k w)), in_map_iff in Hs
      as (u & <- & near%(in_ball 3 0 H partition)%close_symmetric); eauto.
    all: now destruct sizes as (-> & -> & ->).
  Qed.

  Lemma syndrome_in_field w : in_field f (word_syndrome w).
  Proof.
    unfold word_syndrome, concatenated_syndrome.
    induction (seq 0 step) as [|k rest IH]; [apply in_field_0|]. cbn [map]. rewrite in_powers_cons.
    apply in_field_sum; [apply labels_in_field, inner_label_in_W | now apply in_field_times].
  Qed.

  Lemma multiples_cover y : in_field f y ->
    y = 0%N \/ exists k a, k < step /\ In a W /\ y = times_x_to f (9 * k) a.
  Proof.
    intros [|[j ->]]%(zero_or_power f nontrivial _ size order); [now left | right].
    destruct (meets_each_coset j) as (t & a & Ha & ->). pose proof step_positive.
    exists (t mod step), (times_x_to f (t / step * (9 * step)) a). repeat split.
    - apply Nat.mod_upper_bound. lia.
    - unfold times_x_to. rewrite iterate_mul. now apply (iterate_keeps _ (fun b => In b W)).
    - rewrite <- times_x_to_add. f_equal. pose proof (Nat.div_mod_eq t step). lia.
  Qed.

  Lemma every_value_occurs w y :
    vertex n n w -> in_field f y -> In y (map word_syndrome (doob_ball w)).
  Proof.
    intros Hw Hy. destruct (multiples_cover (N.lxor (word_syndrome w) y))
      as [none%N.lxor_eq | (k & a & Hk & Ha & change)];
        [auto using in_field_sum, syndrome_in_field | now left |].
    destruct (inner_labels_reach k w _ (closed_under_sums _ _ (inner_label_in_W k w) Ha))
      as (u & (v & near & <- & others)%error_in_inner_word & changed); trivial.
    apply in_map_iff. exists v. split; [|now apply in_doob_ball].
    transitivity (N.lxor (word_syndrome w) (times_x_to f (9 * k) a)); [|rewrite <- change; bitwise].
    apply in_powers_change; trivial. intros j Hj other. now rewrite others.
  Qed.

  Lemma concatenated_perfect : perfect n n (fun w => vertex n n w /\ word_syndrome w = 0%N).
  Proof.
    apply perfect_by_syndromes. intros w Hw. split; [auto using every_value_occurs, in_field_0|].
    apply onto_numbers_below. rewrite length_map, (length_doob_ball n n) by trivial.
    intros y small. apply every_value_occurs; trivial. unfold in_field. lia.
  Qed.

  Lemma shift_divides_by_beta xs ys : vertex n n (xs, ys) ->
    times_x_to f 9 (word_syndrome (shift xs, shift ys)) = word_syndrome (xs, ys).
  Proof.
    intros [Hxs Hys]. pose proof step_positive.
    assert (last : S (step - 1) = step) by lia. unfold word_syndrome, concatenated_syndrome.
    replace (seq 0 step) with (seq 0 (S (step - 1))) by now rewrite last.
    rewrite seq_S at 1. cbn [seq Nat.add]. rewrite <- seq_shift, map_app, in_powers_app. cbn [map].
    rewrite !in_powers_cons, times_x_to_0, N.lxor_0_r, times_x_to_sum, N.lxor_comm, map_map.
    apply (f_equal2 N.lxor).
    - rewrite <- times_x_to_add, length_map, length_seq. unfold inner_word. cbn [fst snd].
      rewrite !(shift_last_places _ step (step - 1)) by trivial.
      replace (9 + 9 * (step - 1)) with (9 * step) by lia. now apply commutes.
    - do 2 apply f_equal. apply map_ext_in. intros k Hk%in_seq. unfold inner_word. cbn [fst snd].
      now rewrite !shift_seven_places by (trivial; lia).
  Qed.

  Theorem concatenated_perfect_and_cyclic :
    perfect n n (concatenated_code f H labels n) /\ cyclic (concatenated_code f H labels n).
  Proof.
    unfold concatenated_code. replace (n / 7) with step by (apply (Nat.div_unique _ _ _ 0); lia).
    split; [apply concatenated_perfect|]. intros xs ys [inside checks].
    split; [unfold vertex; cbn [fst snd]; now rewrite !length_shift|].
    apply (times_x_to_cancel f nontrivial _ size order 9); [apply syndrome_in_field|].
    now rewrite shift_divides_by_beta.
  Qed.
End Concatenated.

(** * The checker *)
(** [primes] are the prime factors of 9n, each as often as it occurs. *)
Definition check_field f primes (n : N) : bool :=
  ((7 * (n / 7) =? n) &&& (field_size f =? 9 * n + 1) &&& check_order f primes (9 * n))%N.

(** [back] is the linear map by which the shift acts on the inner syndromes. *)
Definition check_labelling f back labels (n : N) : bool :=
  let label := syndrome_label labels in
  let W := map label (elements 3 0) in
  let zeta := field_power f (x_to f 9) (n / 7) in
  let cosets := map (fun a => (a, field_power f a n)) W in
  all (fun a => (a <? field_size f)%N &&& mem (field_product f a zeta) W) W
  &&& all (fun a => all (fun b => mem (N.lxor a b) W) W) W
  &&& all (fun s => mem (linear 3 back s) (elements 3 0)
                    &&& field_product f (label (linear 3 back s)) zeta == label s) (elements 3 0)
  &&& all (fun j => let wanted := field_power f (x_to f j) n in
                    any (fun '(a, coset) => negb (a == 0%N) &&& coset == wanted) cosets) (seq 0 9).

Definition check_concatenated primes back f H labels (n : N) : bool :=
  check_shape H 7 0 7 7 &&& check_partition 3 0 H &&& check_cyclic back 3 H
  &&& check_field f primes n &&& check_labelling f back labels n.

Theorem check_concatenated_sound primes back f H labels n :
  check_concatenated primes back f H labels n = true ->
  perfect (N.to_nat n) (N.to_nat n) (concatenated_code f H labels (N.to_nat n)) /\
  cyclic (concatenated_code f H labels (N.to_nat n)).
Proof.
  unfold check_concatenated, check_field, check_labelling. generalize (n / 7)%N. intros step.
  rewrite !and_true, !N.eqb_eq, !all_true.
  intros [[[[[sizes _]%check_shape_sound partition%check_partition_sound] inner_shift]
           [[sevenfold size] order]] [[[each sums] commutes] cosets]].
  assert (nontrivial : in_field f 1).
  { unfold check_order in order. rewrite !and_true, N.ltb_lt in order. unfold in_field. lia. }
  apply check_order_sound in order; trivial.
  assert (times_zeta : forall a, In a (map (syndrome_label labels) (elements 3 0)) ->
    in_field f a /\
    field_product f a (field_power f (x_to f 9) step) = times_x_to f (9 * N.to_nat step) a).
  { intros a [inside%N.ltb_lt _]%each%and_true.
    now rewrite field_power_correct, field_product_correct, Nat.mul_comm. }
  replace (N.to_nat n) with (7 * N.to_nat step) by lia.
  apply concatenated_perfect_and_cyclic; trivial.
  - lia.
  - now replace (9 * _) with (N.to_nat (9 * n)) by lia.
  - now intros a [? _]%times_zeta.
  - intros a b Ha%sums Hb. now apply mem_true, (proj1 (all_true _ _) Ha).
  - intros a Ha. destruct (times_zeta a Ha) as [_ <-].
    now apply each, and_true in Ha as [_ ?%mem_true].
  - intros j. specialize (cosets (j mod 9)). rewrite in_seq, any_true in cosets.
    destruct cosets
      as (entry & (a & <- & Ha)%in_map_iff & [nonzero%equal_false same%equal_eq]%and_true);
      [split; [lia | now apply Nat.mod_upper_bound]|].
    destruct (coset_from_power f nontrivial (N.to_nat (9 * n)) ltac:(lia) order 9 n a j) as [t ?];
      trivial; [lia | now apply times_zeta | now exists t, a].
  - intros xs ys inside. rewrite (check_cyclic_syndrome back 3 H 7 0 7) by trivial.
    assert (Hs : In (syndrome 3 H (xs, ys)) (elements 3 0)).
    { apply in_elements, (syndrome_element 3 0 H partition). now destruct sizes as (-> & -> & ->). }
    apply commutes, and_true in Hs as [moved%mem_true <-%equal_eq]. symmetry.
    now apply times_zeta, in_map.
Qed.

(** The checker for a cyclic code. The evidence is a linear map that moves each column back by one
    coordinate. It sends the syndrome of a word to that of the shifted word. *)
From Coq Require Import Arith Bool List Permutation.
From Doob Require Import Statements Lists Vectors Claims Tables LinearMaps CheckMatrix.
Import ListNotations.

Lemma shift_permutes {A} (xs : list A) : Permutation xs (shift xs).
Proof. destruct xs; [constructor | apply Permutation_cons_append]. Qed.

Lemma length_shift {A} (xs : list A) : length (shift xs) = length xs.
Proof. symmetry. apply Permutation_length, shift_permutes. Qed.

Lemma combine_shift {A B} (xs : list A) (ys : list B) :
  length xs = length ys -> combine (shift xs) (shift ys) = shift (combine xs ys).
Proof. destruct xs, ys; intros [=]; trivial. simpl. now rewrite combine_app. Qed.

Lemma sum_permute k xs ys : Permutation xs ys -> sum k xs = sum k ys.
Proof. induction 1; simpl; try congruence. now rewrite <- !add_assoc, (add_comm y). Qed.

Definition shift_columns H :=
  {| sixtuples := shift (sixtuples H); order2_triples := shift (order2_triples H);
     triples := shift (triples H) |}.

Lemma map_shift {A B} (f : A -> B) xs : map f (shift xs) = shift (map f xs).
Proof. destruct xs; [trivial | apply map_app]. Qed.

(** The K4 coordinates must all be of one type. *)
Lemma syndrome_shift k H m n' n'' xs ys : order2_triples H = [] \/ triples H = [] ->
  shape H m n' n'' -> vertex m (n' + n'') (xs, ys) ->
  syndrome k (shift_columns H) (shift xs, shift ys) = syndrome k H (xs, ys).
Proof.
  unfold vertex, syndrome. simpl. rewrite !length_shift.
  intros one_type (<- & <- & <-) [Hxs Hys]. symmetry. apply sum_permute, Permutation_app.
  { rewrite combine_shift by trivial. apply Permutation_map, shift_permutes. }
  destruct one_type as [none | none]; rewrite none in *; simpl in *.
  - rewrite combine_shift by trivial. apply Permutation_map, shift_permutes.
  - rewrite Nat.add_0_r in Hys. rewrite !combine_nil, !firstn_all2 by now rewrite ?length_shift, Hys.
    rewrite map_shift, combine_shift by now rewrite length_map.
    apply Permutation_app_tail, Permutation_map, shift_permutes.
Qed.

Definition check_cyclic (back : list vector) k H : bool :=
  let moved := shift_columns (map_columns (linear k back) H) in
  check_length k (columns H) &&& check_length k back &&& (order2_triples H == [] ||| triples H == [])
  &&& sixtuples moved == sixtuples H &&& order2_triples moved == order2_triples H
  &&& triples moved == triples H.

Lemma check_cyclic_syndrome back k H m n' n'' xs ys :
  check_cyclic back k H = true -> shape H m n' n'' -> vertex m (n' + n'') (xs, ys) ->
  syndrome k H (shift xs, shift ys) = linear k back (syndrome k H (xs, ys)).
Proof.
  unfold check_cyclic. rewrite !and_true, or_true, !equal_true.
  intros [[[[[HH%check_length_sound Hback%check_length_sound] one_type] same] same'] same'']
    sizes inside.
  replace H with (shift_columns (map_columns (linear k back) H)) at 1
    by (destruct H; unfold shift_columns; simpl in *; congruence).
  rewrite (syndrome_shift _ _ m n' n''), !(syndrome_linear _ _ m n' n''), columns_map;
    auto using shape_map, linear_compose.
  simpl. destruct one_type as [-> | ->]; auto.
Qed.

Theorem check_cyclic_sound back k H : check_cyclic back k H = true -> cyclic (code k H).
Proof.
  intros checked xs ys [inside checks]. split; [unfold vertex; simpl; now rewrite !length_shift|].
  erewrite (check_cyclic_syndrome back), checks; [|trivial | repeat split | exact inside].
  unfold check_cyclic in checked. rewrite !and_true in checked.
  now apply linear_zero, check_length_sound.
Qed.

(** The checker for a check matrix, whose rows may be dependent.

    The evidence is two linear maps. [reduce] takes the columns to those of a partition, and
    [restore] takes them back. So the two matrices have the same code. *)
From Coq Require Import Arith Bool List Lia.
From Doob Require Import Statements Lists Vectors Link Claims Tables LinearMaps CheckCode.
Import ListNotations.

Lemma linear_compose k M j columns x : have_length k M -> have_length j columns ->
  linear k (map (linear k M) columns) x = linear k M (linear j columns x).
Proof.
  intros HM sizes. revert x.
  induction sizes as [|c rest Hc Hrest IH]; intros [|a x]; try (symmetry; now apply linear_zero).
  simpl map. rewrite !linear_cons, linear_add, linear_scale, IH; trivial.
  now rewrite length_scale, length_linear.
Qed.

(** * A linear map on the columns acts on the syndromes *)
Definition flatten {A} (xs : list (A * A)) : list A := flat_map (fun '(a, b) => [a; b]) xs.
Definition columns H := flatten (sixtuples H) ++ flatten (order2_triples H) ++ triples H.

Definition map_pairs (f : vector -> vector) := map (fun '(a, b) => (f a, f b)).
Definition map_columns f H :=
  {| sixtuples := map_pairs f (sixtuples H); order2_triples := map_pairs f (order2_triples H);
     triples := map f (triples H) |}.

Lemma columns_map f H : columns (map_columns f H) = map f (columns H).
Proof.
  assert (each : forall xs, flatten (map_pairs f xs) = map f (flatten xs))
    by (induction xs as [|[a b] xs IH]; simpl; congruence).
  unfold columns. simpl. now rewrite !map_app, !each.
Qed.

Lemma shape_map f H m n' n'' : shape H m n' n'' -> shape (map_columns f H) m n' n''.
Proof. unfold shape. simpl. unfold map_pairs. now rewrite !length_map. Qed.

(** The digits of a word, one for each column. Its syndrome is then [linear]. *)
Definition coefficients n' (w : word) : vector :=
  flatten (fst w) ++ flatten (map bits (firstn n' (snd w))) ++ skipn n' (snd w).

Lemma linear_pairs k xs ps columns x : length xs = length ps ->
  linear k (flatten ps ++ columns) (flatten xs ++ x)
  = fold_right add (linear k columns x) (map times_pair (combine xs ps)).
Proof.
  revert ps. induction xs as [|[s t] xs IH]; intros [|[a b] ps] [=]; trivial.
  simpl. now rewrite !linear_cons, IH, add_assoc.
Qed.

Lemma syndrome_linear k H m n' n'' w : shape H m n' n'' -> vertex m (n' + n'') w ->
  syndrome k H w = linear k (columns H) (coefficients n' w).
Proof.
  intros (<- & <- & <-) [Hm Hn]. unfold syndrome, columns, coefficients, sum.
  rewrite !fold_right_app, !linear_pairs; trivial. rewrite length_map, length_firstn. lia.
Qed.

Lemma code_linear k H m n' n'' w : shape H m n' n'' ->
  code k H w <-> vertex m (n' + n'') w /\ linear k (columns H) (coefficients n' w) = zero k.
Proof.
  intros sizes. pose proof (syndrome_linear k H m n' n'' w sizes) as same.
  destruct sizes as (<- & <- & <-). unfold code. intuition congruence.
Qed.

Lemma code_grows j k M H H' m n' n'' w :
  shape H m n' n'' -> shape H' m n' n'' -> have_length k M -> have_length j (columns H) ->
  columns H' = map (linear k M) (columns H) -> code j H w -> code k H' w.
Proof.
  intros sizes sizes' HM HH image. rewrite !code_linear, image by eassumption.
  intros [Hw checks]. now rewrite (linear_compose k M j), checks, linear_zero.
Qed.

(** * The checker *)
Lemma perfect_same_code m n (C C' : word -> Prop) :
  (forall w, C w <-> C' w) -> perfect m n C -> perfect m n C'.
Proof. intros same. unfold perfect, unique. now setoid_rewrite same. Qed.

Definition check_matrix d g (reduce restore : list vector) k H m n' n'' n : bool :=
  let reduced := map_columns (linear (d + g) reduce) H in
  check_shape H m n' n'' n &&& check_length k (columns H)
  &&& check_length (d + g) reduce &&& check_length k restore
  &&& columns H == map (linear k restore) (columns reduced) &&& check_partition d g reduced.

Theorem check_matrix_sound d g reduce restore k H m n' n'' n :
  check_matrix d g reduce restore k H m n' n'' n = true ->
  perfect m n (code k H) /\ shape H m n' n''.
Proof.
  unfold check_matrix. rewrite !and_true, equal_true.
  intros [[[[[[sizes <-]%check_shape_sound HH%check_length_sound] Hreduce%check_length_sound]
    Hrestore%check_length_sound] restored] partition%check_partition_sound].
  assert (sizes' := shape_map (linear (d + g) reduce) _ _ _ _ sizes).
  split; trivial. eapply perfect_same_code; [|eapply link; eassumption]. intros w. split.
  - apply (code_grows _ _ restore _ _ m n' n''); trivial.
    rewrite columns_map. apply Forall_map, Forall_forall. intros x _. now apply length_linear.
  - apply (code_grows _ _ reduce _ _ m n' n''); trivial. apply columns_map.
Qed.

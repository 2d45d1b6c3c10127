(** The link: if the blocks of H partition the nonzero elements, its code is 1-perfect.

    Going through the neighbours of a vertex adds each member of each block to its syndrome, once.
    So the syndromes on a ball of radius 1 run through the module, and just one of them is 0. *)
From Coq Require Import Arith List Lia.
From Doob Require Import Statements Lists Vectors Neighbours.
Import ListNotations.

(** * One coordinate: its neighbours, its term in the syndrome, and its block *)
Record coordinate A := { near : A -> list A; term : A -> vector; block : list vector }.
Arguments near {A}. Arguments term {A}. Arguments block {A}.

Record matches_block {A} d g (edge : A -> A -> Prop) (c : coordinate A) : Prop := {
  near_correct : lists_neighbours edge (near c);
  term_element : forall v, element d g (term c v);
  term_near : forall v, map (term c) (near c v) = map (add (term c v)) (block c) }.

Definition shrikhande_coordinate columns :=
  {| near := near_shrikhande; term v := times_pair (v, columns); block := sixtuple columns |}.
Definition Z2xZ2_coordinate columns :=
  {| near := near_Z2xZ2; term v := times_pair (bits v, columns); block := order2_triple columns |}.
Definition Z4_coordinate column :=
  {| near := near_Z4; term v := scale v column; block := triple column |}.

(** Splits an equation between two written-out lists of vectors into one for each entry. *)
Ltac entrywise := repeat apply (f_equal2 (@cons vector)); [.. | reflexivity].

Lemma shrikhande_matches d g a b : element d g a -> element d g b ->
  matches_block d g shrikhande (shrikhande_coordinate (a, b)).
Proof.
  intros Ha Hb. split; [apply near_shrikhande_correct | |]; intros [s t]; simpl.
  - auto using element_add, element_scale.
  - destruct Ha, Hb. entrywise; digitwise2 a b.
Qed.

Lemma Z2xZ2_matches d g a b : element d g a -> element d g b -> opp a = a -> opp b = b ->
  matches_block d g K4 (Z2xZ2_coordinate (a, b)).
Proof.
  intros Ha Hb [x Hx]%order2_is_double [y Hy]%order2_is_double.
  split; [apply near_Z2xZ2_correct | |]; intros v.
  - destruct v; simpl; auto using element_add, element_scale.
  - destruct Ha as [Ha _], Hb as [Hb _]. subst a b. rewrite length_scale in Ha, Hb.
    destruct v; simpl; entrywise; digitwise2 x y.
Qed.

Lemma Z4_matches d g c : element d g c -> matches_block d g K4 (Z4_coordinate c).
Proof.
  intros Hc. split; [apply near_Z4_correct | |]; intros v; simpl.
  - now apply element_scale.
  - entrywise; digitwise c.
Qed.

(** * A row of coordinates over one graph *)
Definition terms {A} (cs : list (coordinate A)) (vs : list A) : list vector :=
  map (fun '(v, c) => term c v) (combine vs cs).

Lemma terms_map {A B} (f : B -> coordinate A) columns vs :
  terms (map f columns) vs = map (fun '(v, c) => term (f c) v) (combine vs columns).
Proof. revert vs. induction columns; intros [|v vs]; trivial. simpl. now rewrite <- IHcolumns. Qed.

Section Row.
  Context {A : Type} {d g : nat} {edge : A -> A -> Prop} {cs : list (coordinate A)}.
  Hypothesis all_match : Forall (matches_block d g edge) cs.

  Lemma sum_terms_element vs : element d g (sum (d + g) (terms cs vs)).
  Proof.
    revert vs. induction all_match as [|c rest Hc Hrest IH]; intros [|v vs]; try apply element_zero.
    apply element_add; [apply Hc | now apply IH].
  Qed.

  Lemma sum_terms_steps vs : length vs = length cs ->
    map (fun us => sum (d + g) (terms cs us)) (steps (map near cs) vs)
    = map (add (sum (d + g) (terms cs vs))) (concat (map block cs)).
  Proof.
    revert vs. induction all_match as [|c rest Hc Hrest IH]; intros [|v vs] [=]; trivial.
    simpl. rewrite !map_app, !map_map. simpl. fold (terms rest vs). f_equal.
    - rewrite <- (map_map (term c) (fun t => add t _)), (term_near _ _ _ _ Hc), map_map.
      apply map_ext. intros e. apply add_swap.
    - rewrite <- (map_map (fun us => sum _ (terms rest us)) (add _)), IH, map_map by trivial.
      apply map_ext. intros e. now rewrite add_assoc.
  Qed.

  Lemma in_row_steps us vs : length vs = length cs ->
    In us (steps (map near cs) vs) <-> one_step edge us vs.
  Proof.
    intros size. apply in_steps; [|now rewrite length_map].
    apply Forall_map. revert all_match. apply Forall_impl, near_correct.
  Qed.
End Row.

(** * The Doob graph *)
Section Doob.
  Variables (d g : nat) (H : matrix).
  Hypothesis partition : partitions d g H.

  Let left := map shrikhande_coordinate (sixtuples H).
  Let right := map Z2xZ2_coordinate (order2_triples H) ++ map Z4_coordinate (triples H).
  Let is_vertex := vertex (length (sixtuples H)) (length (order2_triples H) + length (triples H)).

  Lemma member_element B x : In B (blocks H) -> In x B -> element d g x.
  Proof. intros HB Hx. apply partition, in_concat. eauto. Qed.

  Lemma left_matches : Forall (matches_block d g shrikhande) left.
  Proof.
    apply Forall_map, Forall_forall. intros [a b] Hab%(in_map sixtuple).
    apply shrikhande_matches; apply (member_element (sixtuple (a, b))); simpl; auto.
    all: apply in_or_app; auto.
  Qed.

  Lemma right_matches : Forall (matches_block d g K4) right.
  Proof.
    apply Forall_app. split; apply Forall_map, Forall_forall.
    - intros [a b] Hab. destruct (proj2 (proj2 partition) a b Hab).
      apply (in_map order2_triple) in Hab.
      apply Z2xZ2_matches; trivial; apply (member_element (order2_triple (a, b))); simpl; auto.
      all: unfold blocks; auto using in_or_app.
    - intros c Hc%(in_map triple). apply Z4_matches, (member_element (triple c)); simpl; auto.
      unfold blocks. auto using in_or_app.
  Qed.

  Lemma vertex_lengths xs ys :
    is_vertex (xs, ys) -> length xs = length left /\ length ys = length right.
  Proof. unfold left, right. now rewrite length_app, !length_map. Qed.

  Lemma syndrome_terms xs ys : is_vertex (xs, ys) ->
    syndrome (d + g) H (xs, ys) = add (sum (d + g) (terms left xs)) (sum (d + g) (terms right ys)).
  Proof.
    intros [_ size]. rewrite <- sum_app by apply (sum_terms_element right_matches).
    unfold syndrome. simpl in *. f_equal. f_equal.
    - unfold left. rewrite terms_map. apply map_ext. now intros [v c].
    - unfold right. clear - size. revert ys size.
      induction (order2_triples H) as [|c rest IH]; intros ys size.
      + simpl. now rewrite terms_map.
      + destruct ys as [|y ys]; [discriminate|]. injection size as size.
        apply (f_equal2 cons); [reflexivity | now apply IH].
  Qed.

  Definition ball '(xs, ys) : list word :=
    (xs, ys) :: map (fun us => (us, ys)) (steps (map near left) xs)
             ++ map (fun us => (xs, us)) (steps (map near right) ys).

  Lemma in_ball c v : is_vertex v -> In c (ball v) <-> c = v \/ adjacent c v.
  Proof.
    destruct v as [xs ys], c as [us ws]. intros [Hxs Hys]%vertex_lengths. unfold adjacent. simpl.
    rewrite in_app_iff, !in_map_iff.
    rewrite <- (in_row_steps left_matches), <- (in_row_steps right_matches) by trivial. split.
    - intros [|[(? & [= -> ->] & ?) | (? & [= -> ->] & ?)]]; auto.
    - intros [|[[? ->] | [-> ?]]]; eauto.
  Qed.

  Lemma ball_vertex c v : is_vertex v -> In c (ball v) -> is_vertex c.
  Proof.
    intros Hv [-> | [[step%one_step_length same] | [same step%one_step_length]]]%in_ball; trivial.
    all: destruct Hv; split; congruence.
  Qed.

  Lemma syndromes_on_ball v : is_vertex v ->
    map (syndrome (d + g) H) (ball v)
    = map (add (syndrome (d + g) H v)) (zero (d + g) :: concat (blocks H)).
  Proof.
    destruct v as [xs ys]. intros Hv. destruct (vertex_lengths _ _ Hv) as [Hxs Hys].
    rewrite (map_ext_in _
      (fun w => add (sum (d + g) (terms left (fst w))) (sum (d + g) (terms right (snd w)))))
      by (intros [us ws] Hw; eapply syndrome_terms, ball_vertex; eassumption).
    replace (blocks H) with (map block left ++ map block right)
      by (unfold left, right; now rewrite map_app, !map_map).
    rewrite syndrome_terms, concat_app by trivial. simpl. rewrite !map_app, !map_map. simpl.
    f_equal.
    { symmetry. apply add_zero, length_add;
        [apply (sum_terms_element left_matches) | apply (sum_terms_element right_matches)]. }
    f_equal.
    - rewrite <- (map_map (fun us => sum _ (terms left us)) (fun s => add s _)).
      rewrite (sum_terms_steps left_matches), map_map by trivial. apply map_ext. intros e.
      apply add_swap.
    - rewrite <- (map_map (fun us => sum _ (terms right us)) (add _)).
      rewrite (sum_terms_steps right_matches), map_map by trivial. apply map_ext. intros e.
      now rewrite add_assoc.
  Qed.

  Lemma zero_or_member x : In x (zero (d + g) :: concat (blocks H)) <-> element d g x.
  Proof.
    simpl. rewrite (proj1 (proj2 partition)). split.
    - intros [<- | []]; auto using element_zero.
    - destruct (vector_eq_dec x (zero (d + g))); auto.
  Qed.

  Lemma syndrome_element v : is_vertex v -> element d g (syndrome (d + g) H v).
  Proof.
    destruct v. intros Hv. rewrite syndrome_terms by trivial.
    apply element_add;
      [apply (sum_terms_element left_matches) | apply (sum_terms_element right_matches)].
  Qed.

  Lemma syndromes_reach v x :
    is_vertex v -> element d g x -> In x (map (syndrome (d + g) H) (ball v)).
  Proof.
    intros Hv Hx. rewrite syndromes_on_ball by trivial. apply syndrome_element in Hv as Hs.
    set (s := syndrome (d + g) H v) in *. apply in_map_iff. exists (add (opp s) x).
    split; [|now apply zero_or_member, element_add; [apply element_scale|]].
    rewrite <- (opp_opp s) at 1. apply add_cancel. unfold opp. rewrite length_scale.
    destruct Hs, Hx. congruence.
  Qed.

  (** On a ball the syndrome takes the value 0, and takes no value twice. *)
  Lemma syndromes_run_through v : is_vertex v ->
    In (zero (d + g)) (map (syndrome (d + g) H) (ball v)) /\
      NoDup (map (syndrome (d + g) H) (ball v)).
  Proof.
    intros Hv. split; [auto using syndromes_reach, element_zero|].
    rewrite syndromes_on_ball by trivial. apply syndrome_element in Hv as Hs.
    set (s := syndrome (d + g) H v) in *. apply NoDup_map_injective.
    - constructor; [|apply partition]. now intros [_ []]%partition.
    - intros x y [Hx _]%zero_or_member [Hy _]%zero_or_member equal. destruct Hs.
      rewrite <- (add_cancel s x), <- (add_cancel s y); congruence.
  Qed.
End Doob.

Theorem link : link_statement.
Proof.
  intros d g H m n' n'' partition (<- & <- & <-). split; [now intros c []|]. intros v Hv.
  destruct (syndromes_run_through d g H partition v Hv) as [(c & Hc & close)%in_map_iff distinct].
  exists c. split.
  - split; [split; eauto using ball_vertex | now apply (in_ball d g H)].
  - intros c' [[_ Hc'] close'%(in_ball d g H)]; trivial. eapply NoDup_map_eq; eauto. congruence.
Qed.

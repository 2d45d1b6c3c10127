(** Group words, as the linear maps that they spell. Whatever the word, its map acts on an
    invariant partition as an element of the group does. So no word needs a check. *)
From Coq Require Import Arith List NArith.
From Doob Require Import Statements Lists Vectors Claims Tables Elements Blocks Group.
From Doob Require Import LinearMaps Generators.
Import ListNotations.

(** The product of the maps with these numbers, from left to right. *)
Definition spell (ps : list (vector -> vector)) (letters : list N) : vector -> vector :=
  apply_all (map (fun i => nth (N.to_nat i) ps (fun x => x)) letters).

Lemma spell_closed (P : (vector -> vector) -> Prop) ps letters :
  P (fun x => x) -> (forall f g, P f -> P g -> P (fun x => g (f x))) -> Forall P ps ->
  P (spell ps letters).
Proof.
  intros unit product each. induction letters as [|i letters IH]; [exact unit|].
  apply (product (nth (N.to_nat i) ps (fun x => x)) (spell ps letters)); trivial.
  destruct (nth_in_or_default (N.to_nat i) ps (fun x => x)) as [Hp | ->]; trivial.
  now apply (proj1 (Forall_forall _ _) each).
Qed.

Definition linear_moves Q : list (vector -> vector) :=
  map (fun s => match linear_map (z4_rank Q) (z2_rank Q) (modulus Q) s with
                | Some f => f | None => fun x => x end) (binary_generators Q).

(** Powers of words in the generators. *)
Definition subgroup_of Q (words : list (list N * N)) : list (vector -> vector) :=
  let k := rank_of Q in
  let ps := linear_moves Q in
  map (fun '(letters, exponent) => power_of k (tabulate k (spell ps letters)) exponent) words.

Definition linear_in_group Q (p : vector -> vector) : Prop :=
  is_linear (rank_of Q) p /\
  exists f, in_group (question_of Q) f /\
    forall x, In x (nonzero_elements (z4_rank Q) (z2_rank Q)) -> p x = f x.

(** The same, or -1 times such a map: it is enough to know what it does to blocks. *)
Definition permutes_blocks k H (p : vector -> vector) : Prop :=
  is_linear k p /\ forall B, is_block H B -> is_block H (map p B).

Lemma nonzero_length d g x : In x (nonzero_elements d g) -> length x = d + g.
Proof. now intros [[? _] _]%in_nonzero_elements. Qed.

Section Permuting.
  Context {d g : nat} {H : matrix}.
  Hypothesis partition : partitions d g H.
  Let domain := nonzero_elements d g.

  Lemma opp_permutes : permutes_blocks (d + g) H opp.
  Proof.
    split; [apply is_linear_scale|]. intros B HB. pose proof HB as (C & HC & same).
    exists C. split; trivial. intros x. rewrite <- same, in_map_iff. split.
    - intros (y & <- & Hy). now apply (block_opp partition).
    - intros Hx. exists (opp x). split; [apply opp_opp | now apply (block_opp partition)].
  Qed.

  Lemma spell_permutes ps letters :
    Forall (permutes_blocks (d + g) H) ps -> permutes_blocks (d + g) H (spell ps letters).
  Proof.
    apply spell_closed.
    - split; [now split | intros B; now rewrite map_id].
    - intros f f' [] []. split; [now apply is_linear_compose|]. intros B HB.
      rewrite <- (map_map f f'). auto.
  Qed.

  Lemma mate_lengths x y : is_block H (sixtuple (x, y)) -> length x = d + g /\ length y = d + g.
  Proof. intros HB. split; apply nonzero_length, (block_member partition _ _ HB); simpl; auto. Qed.

  Lemma block_of_image p x y : permutes_blocks (d + g) H p ->
    is_block H (sixtuple (x, y)) -> is_block H (sixtuple (p x, p y)).
  Proof.
    intros [Hp image] HB. destruct (mate_lengths x y HB). apply image in HB. simpl in *.
    unfold opp in *.
    now rewrite !(image_scale (d + g) p), !(image_add _ p Hp) in HB by auto using length_add.
  Qed.

  Lemma image_nonzero p x :
    (forall B, is_block H B -> is_block H (map p B)) -> In x domain -> In (p x) domain.
  Proof.
    intros permutes (B & HB%listed_is_block%permutes & Hx%(in_map p))%(member_iff partition).
    now apply (block_member partition (map p B)).
  Qed.

  (** No inverse is needed: the map sends no member of a block to 0. *)
  Lemma permuting_injective p x y :
    permutes_blocks (d + g) H p -> In x domain -> In y domain -> p x = p y -> x = y.
  Proof.
    intros [Hp permutes] [Hx _]%in_nonzero_elements [Hy _]%in_nonzero_elements same.
    pose proof (proj1 Hx) as Lx. pose proof (proj1 Hy) as Ly.
    destruct (vector_eq_dec (add (opp x) y) (zero (d + g))) as [none | differ].
    - rewrite <- (add_cancel (opp x) y), none, opp_opp, add_zero; trivial.
      unfold opp. rewrite length_scale. congruence.
    - assert (inside : In (add (opp x) y) domain)
        by (apply in_nonzero_elements; unfold opp; auto using element_add, element_scale).
      apply (image_nonzero p _ permutes), in_nonzero_elements in inside as [_ []]. unfold opp.
      rewrite (image_add _ _ Hp), (image_scale _ _ _ _ Hp), same, add_comm
        by now rewrite ?length_scale.
      now apply add_opp, Hp.
  Qed.

  Lemma permuting_order2 p x :
    permutes_blocks (d + g) H p -> In x domain -> order2 (p x) = order2 x.
  Proof.
    intros Hp Hx. apply Bool.eq_true_iff_eq. rewrite !order2_true. unfold opp.
    rewrite <- (image_scale (d + g)) by (now apply Hp || apply nonzero_length).
    split; [|congruence]. apply permuting_injective; trivial.
    apply (image_nonzero opp); trivial. apply opp_permutes.
  Qed.
End Permuting.

Section InGroup.
  Context {Q : binary_question} {H : matrix}.
  Hypothesis solution : invariant_partition (question_of Q) H.
  Let k := rank_of Q.
  Let partition : partitions (z4_rank Q) (z2_rank Q) H := solution_partitions solution.

  Lemma in_group_permutes p : linear_in_group Q p -> permutes_blocks k H p.
  Proof.
    intros (Hp & f & inside & same). split; trivial. intros B HB.
    rewrite (map_ext_in p f); [now apply (image_is_block solution)|].
    intros x Hx. now apply same, (block_member partition B).
  Qed.

  Lemma in_group_unit : linear_in_group Q (fun x => x).
  Proof. split; [now split|]. exists (fun x => x). split; [now exists [] | trivial]. Qed.

  Lemma in_group_compose p p' :
    linear_in_group Q p -> linear_in_group Q p' -> linear_in_group Q (fun x => p' (p x)).
  Proof.
    intros Hp. pose proof (in_group_permutes p Hp) as [_ permutes].
    destruct Hp as (? & f & (ps & ? & Hf) & same). intros (? & f' & (ps' & ? & Hf') & same').
    split; [now apply is_linear_compose|]. exists (apply_all (ps ++ ps')).
    split; [exists (ps ++ ps'); auto using incl_app|]. intros x Hx.
    rewrite same', same, Hf, Hf' by (trivial; now apply (image_nonzero partition)).
    symmetry. apply fold_left_app.
  Qed.

  Lemma in_group_same p p' :
    (forall x, length x = k -> p' x = p x) -> linear_in_group Q p -> linear_in_group Q p'.
  Proof.
    intros same (Hp & f & inside & Hf). split; [now apply (is_linear_same _ p)|]. exists f.
    split; trivial. intros x Hx. rewrite same; [auto | now apply nonzero_length].
  Qed.

  Lemma in_group_word ps letters :
    Forall (linear_in_group Q) ps -> linear_in_group Q (tabulate k (spell ps letters)).
  Proof.
    intros inside%(spell_closed _ ps letters in_group_unit in_group_compose).
    apply (in_group_same (spell ps letters)); trivial. intros x. apply tabulate_same, inside.
  Qed.

  Lemma in_group_linear_moves : Forall (linear_in_group Q) (linear_moves Q).
  Proof.
    apply Forall_map, Forall_forall. intros s Hs.
    destruct (linear_map _ _ _ s) as [f|] eqn:found; [|apply in_group_unit].
    apply linear_map_sound in found as [Hf same]. split; trivial.
    exists (action (z4_rank Q) (modulus Q) (symmetry_of s)).
    split; [|now intros x [?%same _]%in_nonzero_elements].
    apply (proj1 (Forall_forall _ _) (in_group_moves (question_of Q))).
    now apply (in_map (action _ _)), in_map.
  Qed.

  Theorem in_group_subgroup words : Forall (linear_in_group Q) (subgroup_of Q words).
  Proof.
    apply Forall_map, Forall_forall. intros [letters exponent] _. fold k.
    pose proof (in_group_word _ letters in_group_linear_moves) as inside.
    set (p := tabulate _ _) in *. apply (in_group_same (Nat.iter (N.to_nat exponent) p)).
    - intros x. apply power_of_same, inside.
    - induction (N.to_nat exponent) as [|n IH];
        [apply in_group_unit | now apply (in_group_compose (Nat.iter n p) p)].
  Qed.
End InGroup.

(** Each definition of Statements.v holds of something small, and fails of something small.
    So no statement is true just because a definition says nothing, or too much. *)
From Coq Require Import Arith List.
From Doob Require Import Statements.
Import ListNotations.

(** * Tools for finite cases *)
Definition same_vector : forall x y : vector, {x = y} + {x <> y}.
Proof. repeat decide equality. Defined.

(** Split the hypotheses into their cases, and drop the absurd ones. *)
Ltac cases :=
  repeat match goal with
         | H : _ \/ _ |- _ => destruct H
         | H : _ /\ _ |- _ => destruct H
         | H : exists _, _ |- _ => destruct H
         | H : False |- _ => destruct H
         end; subst; try discriminate.

Ltac no_duplicates :=
  match goal with |- NoDup ?xs => change (NoDup (nodup same_vector xs)); apply NoDup_nodup end.

(** * Graphs *)
Example diagonal_is_an_edge : shrikhande (D1, D2) (D2, D3).
Proof. exists D1, D1; cbn; tauto. Qed.

Example antidiagonal_is_no_edge : ~ shrikhande (D0, D0) (D1, D3).
Proof. intros (s & t & step & [= <- <-]); cbn in step; cases. Qed.

Example double_step_is_no_edge : ~ shrikhande (D0, D0) (D0, D2).
Proof. intros (s & t & step & [= <- <-]); cbn in step; cases. Qed.

Example one_change_is_adjacent : adjacent ([(D0, D0)], [D0; D0]) ([(D0, D0)], [D0; D2]).
Proof. right; split; [reflexivity|]. exists [D0], D0, D2, []; repeat split; discriminate. Qed.

Example two_changes_are_not_adjacent : ~ adjacent ([], [D0; D0]) ([], [D1; D1]).
Proof.
  intros [[_ same] | [_ (front & u & v & back & old & new & _)]]; [discriminate|].
  destruct front; cbn in *; congruence.
Qed.

(** * Perfect codes *)
Example a_vertex_of_K4_is_perfect : perfect 0 1 (eq ([], [D0])).
Proof.
  split; [intros c <-; split; reflexivity|].
  intros [[|] [|y [|]]] [no_pair one_digit]; try discriminate.
  exists ([], [D0]); split; [split; [reflexivity|] | tauto].
  destruct y; [now left|..]; right; right; split; try reflexivity;
    eexists [], D0, _, []; repeat split; discriminate.
Qed.

Example a_vertex_of_two_K4_covers_too_little : ~ perfect 0 2 (eq ([], [D0; D0])).
Proof.
  intros [_ covers].
  destruct (covers ([], [D1; D1])) as (c & [<- [same | near]] & _); [now split | discriminate |].
  exact (two_changes_are_not_adjacent near).
Qed.

Example all_of_K4_covers_too_much : ~ perfect 0 1 (vertex 0 1).
Proof.
  intros [_ covers]. destruct (covers ([], [D1])) as (c & _ & only); [now split|].
  assert (c = ([], [D1])) by (apply only; repeat split; now left).
  assert (c = ([], [D0])); [|congruence].
  apply only; repeat split. right; right; split; [reflexivity|].
  exists [], D0, D1, []; repeat split; discriminate.
Qed.

(** * Shifts *)
Example shift_turns : shift [1; 2; 3] = [2; 3; 1].
Proof. reflexivity. Qed.

Example a_constant_word_is_cyclic : cyclic (eq ([], [D1; D1])).
Proof. now intros xs ys [= <- <-]. Qed.

Definition two_runs : word := ([], [D1; D1; D2; D2]).

Example two_runs_are_not_cyclic : ~ cyclic (eq two_runs).
Proof. intros closed. discriminate (closed _ _ eq_refl). Qed.

Example two_runs_are_quasi_cyclic : quasi_cyclic 0 4 2 (eq two_runs).
Proof.
  split; [now exists 0|]. split; [now exists 2|].
  intros xss yss long_x long_y [= no_pair digits].
  apply Forall_forall in long_x, long_y.
  destruct long_x as [|[|] ? ? _]; try discriminate.
  destruct long_y as [|[|? [|? [|]]] ? ? long_y]; try discriminate.
  destruct long_y as [|[|? [|? [|]]] ? ? long_y]; try discriminate.
  destruct long_y as [|[|] ? ? _]; try discriminate.
  now injection digits as <- <- <- <-.
Qed.

Example two_runs_are_not_one_run : ~ quasi_cyclic 0 4 4 (eq two_runs).
Proof.
  intros (_ & _ & closed). assert (shifted : two_runs = ([], [D1; D2; D2; D1])); [|discriminate].
  apply (closed [] [[D1; D1; D2; D2]]); [intros run [] | now intros run [<- | []] | reflexivity].
Qed.

Example runs_must_fit : forall C, ~ quasi_cyclic 0 4 3 C.
Proof. now intros C (_ & [[|[|k]] fits] & _). Qed.

(** * Partitions: the code in D(1,3), on the ring with the polynomial x^2 + x + 1 *)
Definition with_sixtuple a b :=
  {| sixtuples := [(a, b)]; order2_triples := []; triples := [[D1; D0]; [D0; D1]; [D3; D3]] |}.
Definition H13 := with_sixtuple [D1; D2] [D2; D3].

Example H13_partitions : partitions 2 0 H13.
Proof.
  split; [no_duplicates|]. split; [|intros a b []]. intros x; split.
  - intros member; cbn in member; cases; repeat split; easy.
  - intros [[two_digits _] nonzero]. destruct x as [|a [|b [|]]]; try discriminate.
    destruct a, b; cbn in *; tauto.
Qed.

Example a_changed_digit_does_not_partition : ~ partitions 2 0 (with_sixtuple [D1; D2] [D2; D2]).
Proof.
  intros (_ & members & _).
  assert (missing : element 2 0 [D2; D3] /\ [D2; D3] <> zero 2) by now repeat split.
  apply members in missing; cbn in missing; cases.
Qed.

Example a_repeated_column_does_not_partition :
  ~ partitions 2 0 {| sixtuples := sixtuples H13; order2_triples := [];
                      triples := [D1; D0] :: triples H13 |}.
Proof.
  intros [once _]. apply (NoDup_count_occ same_vector) with (x := [D1; D0]) in once.
  now apply Nat.leb_le in once.
Qed.

Example one_triple_partitions_Z2_Z2 :
  partitions 0 2 {| sixtuples := []; order2_triples := [([D2; D0], [D0; D2])]; triples := [] |}.
Proof.
  split; [no_duplicates|]. split; [|now intros a b [[= <- <-] | []]]. intros x; split.
  - intros member; cbn in member; cases; repeat split; try easy; cbn; intros; cases; tauto.
  - intros [[two_digits even] nonzero]. destruct x as [|a [|b [|]]]; try discriminate.
    destruct (even a) as [-> | ->], (even b) as [-> | ->]; cbn in *; tauto.
Qed.

Example a_codeword : code 2 H13 ([(D1, D0)], [D3; D2; D0]).
Proof. repeat split. Qed.

Example no_codeword : ~ code 2 H13 ([(D1, D0)], [D3; D2; D1]).
Proof. now intros [_ syndrome]. Qed.

Example xi_keeps_H13 : invariant (times_xi [D1; D1]) H13.
Proof.
  intros B member; cbn in member; cases;
    [ exists (sixtuple ([D1; D2], [D2; D3])) | exists (triple [D0; D1])
    | exists (triple [D3; D3]) | exists (triple [D1; D0]) ];
    (split; [|intros x]); cbn; tauto.
Qed.

Example negating_one_digit_does_not_keep_H13 :
  ~ invariant (fun x => [nth 0 x D0; opp4 (nth 1 x D0)]) H13.
Proof.
  intros keeps. destruct (keeps (triple [D3; D3])) as (B & member & same); [cbn; tauto|].
  assert (both : In [D3; D1] B /\ In [D2; D2] B) by (split; apply same; cbn; tauto).
  clear keeps same; cbn in member; cases; cbn in *; cases.
Qed.

(** * The ring GR(4^3), with the polynomial x^3 + 2x^2 + x + 3 *)
Definition h3 := [D3; D1; D2].

Example xi_cubed : xi_to h3 3 = [D1; D3; D2].
Proof. reflexivity. Qed.

Example frobenius_squares_each_power :
  map (fun i => frobenius h3 (xi_to h3 i)) (seq 0 7) = map (fun i => xi_to h3 (2 * i)) (seq 0 7).
Proof. reflexivity. Qed.

Example h3_is_basic_primitive : basic_primitive 3 h3.
Proof.
  repeat split. intros [|a [|b [|c [|]]]] three_digits nonzero; try discriminate.
  assert (found : In (scale D2 [a; b; c]) (map (fun i => scale D2 (xi_to h3 i)) (seq 0 7))).
  { destruct a, b, c; cbv in *; tauto. }
  apply in_map_iff in found as (i & <- & _). now exists i.
Qed.

(** x^3 + x + 1 is primitive modulo 2, but does not divide x^7 - 1 over Z4. *)
Example a_wrong_lift_is_not_basic_primitive : ~ basic_primitive 3 [D1; D1; D0].
Proof. now intros (_ & cycle & _). Qed.

(** x^4 + x^3 + x^2 + x + 1 divides x^15 - 1, but its root has order 5. *)
Example order_5_is_not_basic_primitive : ~ basic_primitive 4 [D1; D1; D1; D1].
Proof.
  set (h := [D1; D1; D1; D1]).
  assert (five : forall i, In (xi_to h i) (map (xi_to h) (seq 0 5))).
  { induction i as [|i IH]; [now left|]. change (xi_to h (S i)) with (times_xi h (xi_to h i)).
    destruct IH as [<- | [<- | [<- | [<- | [<- | []]]]]]; cbv; tauto. }
  intros (_ & _ & generates). destruct (generates [D1; D1; D0; D0]) as [i same]; try easy.
  destruct (five i) as [E | [E | [E | [E | [E | []]]]]]; rewrite <- E in same; discriminate.
Qed.

Example the_family : map (fun d => (family_m d, family_n d)) [2; 3; 5] = [(1, 3); (7, 7); (155, 31)].
Proof. reflexivity. Qed.

(** The sphere-packing condition: if the n-th power of a regular graph has a 1-perfect code,
    then the size of a ball divides the number of vertices. *)
From Coq Require Import Arith List Lia.
From Doob Require Import Statements Lists Neighbours.
Import ListNotations.

Record regular_graph {A} (edge : A -> A -> Prop) (order degree : nat) := {
  letters : list A;
  neighbours : A -> list A;
  letter_eq_dec : forall u v : A, {u = v} + {u <> v};
  letters_all : forall v, In v letters;
  letters_distinct : NoDup letters;
  letters_length : length letters = order;
  neighbours_correct : lists_neighbours edge neighbours;
  neighbours_distinct : forall v, NoDup (v :: neighbours v);
  neighbours_length : forall v, length (neighbours v) = degree;
  edge_symmetric : forall u v, edge u v -> edge v u }.

Arguments letters {A edge order degree}.
Arguments neighbours {A edge order degree}.
Arguments letter_eq_dec {A edge order degree}.
Arguments neighbours_distinct {A edge order degree}.
Arguments edge_symmetric {A edge order degree}.

(** A 1-perfect code in the n-th Cartesian power of a graph. *)
Definition perfect_in_power {A} (edge : A -> A -> Prop) n (C : list A -> Prop) : Prop :=
  forall v, length v = n -> exists! c, C c /\ (c = v \/ one_step edge c v).

(** A code is a predicate. To count its words, we need them in a list. *)
Lemma list_those {A} (P : A -> Prop) xs : NoDup xs -> (forall x, In x xs -> P x \/ ~ P x) ->
  exists ys, NoDup ys /\ forall x, In x ys <-> In x xs /\ P x.
Proof.
  induction 1 as [|a xs fresh _ IH]; intros decide;
    [exists []; split; [constructor | simpl; tauto]|].
  destruct IH as (ys & distinct & listed); [auto using in_cons|].
  destruct (decide a (in_eq _ _)); [exists (a :: ys) | exists ys]; split; trivial.
  - constructor; trivial. rewrite listed. tauto.
  - intros x. simpl. rewrite listed. intuition congruence.
  - intros x. simpl. rewrite listed. intuition congruence.
Qed.

(** The balls around the codewords list every vertex once. *)
Lemma balls_divide {A} (vertices : list A) (ball : A -> list A) size (C : A -> Prop) :
  (forall u v : A, {u = v} + {u <> v}) -> NoDup vertices ->
  (forall c, In c vertices ->
     NoDup (ball c) /\ length (ball c) = size /\ In c (ball c) /\ incl (ball c) vertices) ->
  (forall v, In v vertices -> exists! c, In c vertices /\ C c /\ In v (ball c)) ->
  Nat.divide size (length vertices).
Proof.
  intros eq_dec distinct balls perfect.
  destruct (list_those C _ distinct) as (codewords & once & listed).
  { intros v Hv. destruct (perfect v Hv) as (c & (_ & Hc & _) & only).
    destruct (eq_dec c v) as [<-|other]; [auto | right].
    intros codeword. apply other, only. repeat split; trivial. now apply balls. }
  exists (length codewords).
  rewrite <- (length_flat_map ball) by (intros c [Hc _]%listed; now apply balls).
  apply same_set_length; trivial.
  - apply NoDup_flat_map; trivial; [intros c [Hc _]%listed; now apply balls|].
    intros c c' v [Hc codeword]%listed [Hc' codeword']%listed close close'.
    destruct (perfect v) as (nearest & _ & only); [now apply (balls c)|].
    rewrite <- (only c), <- (only c'); auto.
  - intros v. rewrite in_flat_map. split.
    + intros (c & (? & ? & ?) & _)%perfect. exists c. now rewrite listed.
    + intros (c & [Hc _]%listed & close). now apply (balls c).
Qed.

Section Packing.
  Context {A : Type} {edge : A -> A -> Prop} {order degree : nat}.
  Variable G : regular_graph edge order degree.

  Definition power_vertices n := tuples (repeat (letters G) n).
  Definition around (v : list A) := steps (repeat (neighbours G) (length v)) v.

  Lemma in_vertices n v : In v (power_vertices n) <-> length v = n.
  Proof.
    unfold power_vertices. rewrite in_tuples. revert v. induction n as [|n IH]; intros v; split.
    - now inversion 1.
    - destruct v; [constructor | discriminate].
    - inversion_clear 1. simpl. f_equal. now apply IH.
    - destruct v; intros [=]. constructor; [apply letters_all | subst; now apply IH].
  Qed.

  Lemma NoDup_vertices n : NoDup (power_vertices n).
  Proof. apply NoDup_tuples, Forall_repeat, letters_distinct. Qed.

  Lemma count_vertices n : length (power_vertices n) = order ^ n.
  Proof.
    induction n as [|n IH]; trivial. unfold power_vertices in *. simpl.
    rewrite (length_flat_map _ order), IH; [lia|]. intros v _. rewrite length_map.
    apply letters_length.
  Qed.

  Lemma in_power_ball c v : In v (c :: around c) <-> c = v \/ one_step edge c v.
  Proof.
    simpl. unfold around.
    rewrite (in_steps edge); [|apply Forall_repeat, G | now rewrite repeat_length].
    split; (intros [|(front & a & b & back & -> & -> & joined)]; [auto | right]).
    all: exists front, b, a, back; pose proof (edge_symmetric G); auto.
  Qed.

  Lemma NoDup_power_ball c : NoDup (c :: around c).
  Proof.
    unfold around. induction c as [|a c IH]; [repeat constructor; auto|].
    apply NoDup_cons_iff in IH as [away distinct].
    destruct (proj1 (NoDup_cons_iff _ _) (neighbours_distinct G a)) as [no_loop simple].
    simpl. constructor.
    - intros [(? & [= ->] & ?)%in_map_iff | (? & [= ->] & ?)%in_map_iff]%in_app_iff; auto.
    - apply NoDup_app_iff. repeat split; try (apply NoDup_map_injective; congruence).
      intros v (b & <- & Hb)%in_map_iff (rest & [= <- _] & _)%in_map_iff. auto.
  Qed.

  Lemma count_power_ball c : length (c :: around c) = degree * length c + 1.
  Proof.
    unfold around. induction c as [|a c IH]; simpl in *; [lia|].
    rewrite length_app, !length_map, neighbours_length. lia.
  Qed.

  Theorem sphere_packing n C : perfect_in_power edge n C -> Nat.divide (degree * n + 1) (order ^ n).
  Proof.
    intros perfect.
    assert (ball_length : forall c v, c = v \/ one_step edge c v -> length c = length v)
      by (now intros c v [-> | ?%one_step_length]).
    rewrite <- count_vertices. apply (balls_divide _ (fun c => c :: around c) _ C).
    - apply list_eq_dec, G.
    - apply NoDup_vertices.
    - intros c <-%in_vertices. repeat split; auto using NoDup_power_ball, count_power_ball, in_eq.
      intros v close%in_power_ball%ball_length. now apply in_vertices.
    - intros v <-%in_vertices. destruct (perfect v eq_refl) as (c & [Hc close] & only). exists c.
      split; [rewrite in_vertices, in_power_ball; auto|].
      intros c' (_ & Hc' & close'%in_power_ball). auto.
  Qed.
End Packing.

(** The neighbours of a vertex in a Cartesian product of graphs, as a list. *)
From Coq Require Import Arith List Lia.
From Doob Require Import Statements Lists.
Import ListNotations.

(** [near v] lists the neighbours of v. *)
Definition lists_neighbours {A} (edge : A -> A -> Prop) (near : A -> list A) : Prop :=
  forall u v, In u (near v) <-> edge u v.

Definition near_shrikhande (v : Z4 * Z4) : list (Z4 * Z4) :=
  map (fun '(s, t) => (add4 (fst v) s, add4 (snd v) t))
      [(D1, D0); (D0, D1); (D1, D1); (D3, D0); (D0, D3); (D3, D3)].

(** K4 comes in two orders: as the steps of Z4, and as those of Z2 x Z2. *)
Definition near_Z4 (v : Z4) : list Z4 := map (add4 v) [D1; D2; D3].
Definition near_Z2xZ2 (v : Z4) : list Z4 :=
  match v with
  | D0 => [D1; D2; D3] | D1 => [D0; D3; D2] | D2 => [D3; D0; D1] | D3 => [D2; D1; D0]
  end.

Lemma near_shrikhande_correct : lists_neighbours shrikhande near_shrikhande.
Proof.
  intros [a b] [c d]. split.
  - intros ([s t] & [= <- <-] & step)%in_map_iff. exists (opp4 s), (opp4 t). split.
    + repeat destruct step as [[= <- <-] | step]; simpl in *; tauto.
    + destruct c, d, s, t; reflexivity.
  - intros (s & t & step & [= -> ->]). apply in_map_iff. exists (opp4 s, opp4 t). split.
    + destruct a, b, s, t; reflexivity.
    + repeat destruct step as [[= <- <-] | step]; simpl in *; tauto.
Qed.

Lemma near_Z4_correct : lists_neighbours K4 near_Z4.
Proof. intros [] []; unfold K4; simpl; intuition congruence. Qed.

Lemma near_Z2xZ2_correct : lists_neighbours K4 near_Z2xZ2.
Proof. intros [] []; unfold K4; simpl; intuition congruence. Qed.

(** * Products *)
Lemma one_step_nil {A} (edge : A -> A -> Prop) us : ~ one_step edge us [].
Proof. now intros ([|] & u & v & back & _ & [=] & _). Qed.

Lemma one_step_cons {A} (edge : A -> A -> Prop) us v vs :
  one_step edge us (v :: vs) <->
  (exists u, u :: vs = us /\ edge u v) \/ (exists rest, v :: rest = us /\ one_step edge rest vs).
Proof.
  split.
  - intros ([|a front] & u & v' & back & -> & [= -> ->] & joined); [left; now exists u | right].
    eexists. split; [reflexivity | now exists front, u, v', back].
  - intros [(u & <- & joined) | (rest & <- & front & u & v' & back & -> & -> & joined)].
    + now exists [], u, v, vs.
    + now exists (v :: front), u, v', back.
Qed.

Lemma one_step_length {A} (edge : A -> A -> Prop) us vs :
  one_step edge us vs -> length us = length vs.
Proof. intros (front & u & v & back & -> & -> & _). now rewrite !length_app. Qed.

(** Change one entry of [vs], place by place. Each place has its own function [near]. *)
Fixpoint steps {A} (nears : list (A -> list A)) (vs : list A) : list (list A) :=
  match nears, vs with
  | near :: nears, v :: vs => map (fun u => u :: vs) (near v) ++ map (cons v) (steps nears vs)
  | _, _ => []
  end.

Lemma in_steps {A} (edge : A -> A -> Prop) nears : Forall (lists_neighbours edge) nears ->
  forall us vs, length vs = length nears -> In us (steps nears vs) <-> one_step edge us vs.
Proof.
  induction 1 as [|near nears correct _ IH]; intros us [|v vs] [=]; simpl.
  - split; [tauto | apply one_step_nil].
  - rewrite one_step_cons, in_app_iff, !in_map_iff.
    split; (intros [(u & <- & Hu%correct) | (rest & <- & Hrest%IH)]; eauto).
Qed.

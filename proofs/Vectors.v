(** The arithmetic of Z4^d x Z2^g. *)
From Coq Require Import Arith List Lia.
From Doob Require Import Statements Lists.
Import ListNotations.

Definition all_digits := [D0; D1; D2; D3].

Lemma in_all_digits a : In a all_digits.
Proof. destruct a; simpl; auto. Qed.

Lemma NoDup_all_digits : NoDup all_digits.
Proof. repeat constructor; simpl; intuition discriminate. Qed.

Lemma vector_eq_dec (x y : vector) : {x = y} + {x <> y}.
Proof. repeat decide equality. Qed.

(** * Identities. Each holds because it holds for single digits. *)
Lemma two_vectors (P : vector -> vector -> Prop) :
  P [] [] -> (forall a b x y, P x y -> P (a :: x) (b :: y)) ->
  forall x y, length x = length y -> P x y.
Proof. intros base step. induction x; intros [|b y] [=]; auto. Qed.

Ltac all_cases := repeat match goal with a : Z4 |- _ => destruct a end; reflexivity.

(** Proves an identity in one vector, or in two vectors of one length. *)
Ltac digitwise x :=
  clear; induction x; [reflexivity | apply (f_equal2 cons); [all_cases | assumption]].
Ltac digitwise2 x y :=
  pattern x, y; apply two_vectors;
  [reflexivity | clear; intros; apply (f_equal2 cons); [all_cases | assumption] | congruence].

Lemma add_comm x y : add x y = add y x.
Proof.
  revert y. induction x; intros [|b y]; trivial. apply (f_equal2 cons); [all_cases | apply IHx].
Qed.

Lemma add_assoc x y z : add (add x y) z = add x (add y z).
Proof.
  revert y z. induction x; intros [|b y] [|c z]; trivial.
  apply (f_equal2 cons); [all_cases | apply IHx].
Qed.

Lemma add_swap x y z : add (add x y) z = add (add x z) y.
Proof. now rewrite !add_assoc, (add_comm y). Qed.

Lemma add_zero k x : length x = k -> add x (zero k) = x.
Proof. intros <-. digitwise x. Qed.

Lemma add_opp k x : length x = k -> add x (opp x) = zero k.
Proof. intros <-. digitwise x. Qed.

Lemma opp_opp x : opp (opp x) = x.
Proof. digitwise x. Qed.

Lemma add_cancel x y : length x = length y -> add (opp x) (add x y) = y.
Proof. intros. digitwise2 x y. Qed.

Lemma scale_add a x y : scale a (add x y) = add (scale a x) (scale a y).
Proof.
  revert y. induction x; intros [|b y]; trivial. apply (f_equal2 cons); [all_cases | apply IHx].
Qed.

Lemma scale_zero a k : scale a (zero k) = zero k.
Proof. digitwise k. Qed.

Lemma order2_is_double x : opp x = x -> exists y, x = scale D2 y.
Proof.
  induction x as [|a x IH]; [now exists []|]. intros [= Ha [y ->]%IH].
  destruct a; try discriminate; [now exists (D0 :: y) | now exists (D1 :: y)].
Qed.

(** * Lengths *)
Lemma length_zero k : length (zero k) = k.
Proof. apply repeat_length. Qed.

Lemma length_scale a x : length (scale a x) = length x.
Proof. apply length_map. Qed.

Lemma length_add k x y : length x = k -> length y = k -> length (add x y) = k.
Proof. unfold add. rewrite length_map, length_combine. lia. Qed.

Lemma length_sum k xs : Forall (fun x => length x = k) xs -> length (sum k xs) = k.
Proof. induction 1; simpl; auto using length_zero, length_add. Qed.

Lemma sum_app k xs ys : length (sum k ys) = k -> sum k (xs ++ ys) = add (sum k xs) (sum k ys).
Proof.
  intros size. induction xs as [|x xs IH]; simpl.
  - now rewrite add_comm, add_zero.
  - now rewrite IH, add_assoc.
Qed.

(** * The elements of the module *)
Definition alphabets d g := repeat all_digits d ++ repeat [D0; D2] g.
Definition elements d g : list vector := tuples (alphabets d g).

Lemma element_digits d g x : element d g x <-> Forall2 (@In Z4) x (alphabets d g).
Proof.
  unfold element, alphabets. revert x. induction d as [|d IH]; [induction g as [|g IH]|].
  all: intros [|a x]; simpl in *; try (split; [intros [[=] _] | inversion 1]; fail).
  - split; [constructor | tauto].
  - split.
    + intros [[= size] even]. constructor; [destruct (even a); simpl | apply IH]; auto.
    + inversion_clear 1 as [|? ? ? ? Ha Hx]. apply IH in Hx as [-> even]. split; trivial.
      intros b [<-|]; simpl in Ha; intuition.
  - split.
    + intros [[= size] even]. constructor; [apply in_all_digits | now apply IH].
    + inversion_clear 1 as [|? ? ? ? _ Hx]. now apply IH in Hx as [-> even].
Qed.

Lemma in_elements d g x : In x (elements d g) <-> element d g x.
Proof. rewrite element_digits. apply in_tuples. Qed.

Lemma NoDup_elements d g : NoDup (elements d g).
Proof.
  apply NoDup_tuples, Forall_app. split; apply Forall_repeat; [apply NoDup_all_digits|].
  repeat constructor; simpl; intuition discriminate.
Qed.

Lemma element_zero d g : element d g (zero (d + g)).
Proof.
  split; [apply length_zero|]. intros a Ha. left. apply (repeat_spec (d + g)).
  rewrite <- (firstn_skipn d). apply in_or_app. now right.
Qed.

Lemma element_scale d g a x : element d g x -> element d g (scale a x).
Proof.
  intros [size even]. split; [now rewrite length_scale|]. unfold scale. rewrite skipn_map.
  intros c (b & <- & [-> | ->]%even)%in_map_iff; destruct a; simpl; auto.
Qed.

Lemma skipn_add d x y : skipn d (add x y) = add (skipn d x) (skipn d y).
Proof.
  revert x y. induction d as [|d IH]; intros [|a x] [|b y]; trivial; [|apply IH].
  now rewrite (add_comm (skipn _ _)).
Qed.

Lemma element_add d g x y : element d g x -> element d g y -> element d g (add x y).
Proof.
  intros [size even] [size' even']. split; [now apply length_add|]. rewrite skipn_add.
  intros c ([a b] & <- & pair)%in_map_iff.
  destruct (even a (in_combine_l _ _ _ _ pair)) as [-> | ->],
           (even' b (in_combine_r _ _ _ _ pair)) as [-> | ->]; simpl; auto.
Qed.

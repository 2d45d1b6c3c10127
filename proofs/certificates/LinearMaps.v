(** Linear maps of Z4^k. A checker keeps each as a matrix, so that products and powers cost no
    more to apply than their factors. *)
From Coq Require Import Arith List NArith.
From Doob Require Import Statements Vectors Claims Tables.
Import ListNotations.

(** * Matrices *)
Definition have_length k (xs : list vector) := Forall (fun x => length x = k) xs.
Definition check_length k (xs : list vector) := all (fun x => length x =? k) xs.

Lemma check_length_sound k xs : check_length k xs = true -> have_length k xs.
Proof.
  intros checked. apply Forall_forall. intros x Hx.
  now apply Nat.eqb_eq, (proj1 (all_true _ _) checked).
Qed.

Lemma linear_cons k c columns a x :
  linear k (c :: columns) (a :: x) = add (scale a c) (linear k columns x).
Proof. reflexivity. Qed.

Section Linear.
  Variables (k : nat) (M : list vector).
  Hypothesis sizes : have_length k M.

  Lemma length_linear x : length (linear k M x) = k.
  Proof.
    revert x. induction sizes as [|c rest Hc Hrest IH]; intros [|a x]; try apply length_zero.
    apply length_add; [now rewrite length_scale | now apply IH].
  Qed.

  Lemma linear_scale s x : linear k M (scale s x) = scale s (linear k M x).
  Proof.
    clear sizes. revert x.
    induction M as [|c rest IH]; intros [|a x]; try (symmetry; apply scale_zero).
    simpl scale at 1. rewrite !linear_cons, scale_add, IH. f_equal. digitwise c.
  Qed.

  Lemma linear_add x y :
    length x = length y -> linear k M (add x y) = add (linear k M x) (linear k M y).
  Proof.
    clear sizes. revert x y. induction M as [|c rest IH]; intros [|a x] [|b y] [=];
      try (symmetry; apply add_zero, length_zero).
    change (add (a :: x) (b :: y)) with (add4 a b :: add x y).
    rewrite !linear_cons, IH, <- !add_assoc, (add_swap _ (linear k rest x) (scale b c)) by trivial.
    do 2 f_equal. digitwise c.
  Qed.

  Lemma linear_zero j : linear k M (zero j) = zero k.
  Proof.
    rewrite <- (scale_zero D0), linear_scale. rewrite <- (length_linear (zero j)) at 2.
    generalize (linear k M (zero j)). intros x. digitwise x.
  Qed.
End Linear.

Fixpoint basis k : list vector :=
  match k with 0 => [] | S k => (D1 :: zero k) :: map (cons D0) (basis k) end.

Lemma basis_lengths k : have_length k (basis k).
Proof.
  induction k as [|k IH]; constructor; [simpl; now rewrite length_zero|].
  apply Forall_map. revert IH. apply Forall_impl. simpl. congruence.
Qed.

Lemma linear_basis x : linear (length x) (basis (length x)) x = x.
Proof.
  assert (shifted : forall k M y, linear (S k) (map (cons D0) M) y = D0 :: linear k M y).
  { induction M as [|c M IH]; intros [|a y]; trivial.
    simpl map. rewrite !linear_cons, IH. now destruct a. }
  induction x as [|a x IH]; trivial. simpl. rewrite linear_cons, shifted, IH.
  apply (f_equal2 cons); [all_cases|]. change (add (scale a (zero (length x))) x = x).
  now rewrite scale_zero, add_comm, add_zero.
Qed.

(** * Maps *)
Record is_linear k (f : vector -> vector) : Prop := {
  length_image : forall x, length x = k -> length (f x) = k;
  image_add : forall x y, length x = k -> length y = k -> f (add x y) = add (f x) (f y) }.

Lemma image_scale k f a x : is_linear k f -> length x = k -> f (scale a x) = scale a (f x).
Proof.
  intros [_ additive] size.
  assert (next : forall b, f (scale b x) = scale b (f x) ->
                           f (scale (next4 b) x) = scale (next4 b) (f x)).
  { assert (step : forall b y, scale (next4 b) y = add y (scale b y)) by (intros b y; digitwise y).
    intros b same. now rewrite !step, additive, same by now rewrite ?length_scale. }
  assert (once : forall y, scale D1 y = y) by (intros y; digitwise y).
  assert (first : f (scale D1 x) = scale D1 (f x)) by now rewrite !once.
  pose proof (next _ first) as second. pose proof (next _ second) as third.
  destruct a; [exact (next _ third) | assumption ..].
Qed.

Lemma scale_by_zero x : scale D0 x = zero (length x).
Proof. digitwise x. Qed.

Lemma image_zero k f : is_linear k f -> f (zero k) = zero k.
Proof.
  intros Hf. rewrite <- (scale_zero D0 k) at 1.
  now rewrite (image_scale k), scale_by_zero, (length_image k f Hf) by auto using length_zero.
Qed.

Lemma is_linear_matrix k M : have_length k M -> is_linear k (linear k M).
Proof. split; intros; [now apply length_linear | apply linear_add; congruence]. Qed.

Lemma is_linear_scale k a : is_linear k (scale a).
Proof. split; intros; [now rewrite length_scale | apply scale_add]. Qed.

Lemma is_linear_compose k f g : is_linear k f -> is_linear k g -> is_linear k (fun x => g (f x)).
Proof. intros [? first] [? second]. split; intros; rewrite ?first, ?second; auto. Qed.

Lemma is_linear_sum k f g :
  is_linear k f -> is_linear k g -> is_linear k (fun x => add (f x) (g x)).
Proof.
  intros [? first] [? second]. split; intros; [auto using length_add|].
  now rewrite first, second, <- !add_assoc, (add_swap (f x)).
Qed.

Lemma is_linear_same k f g :
  (forall x, length x = k -> g x = f x) -> is_linear k f -> is_linear k g.
Proof. intros same []. split; intros; rewrite !same; auto using length_add. Qed.

Definition tabulate k (f : vector -> vector) : vector -> vector := linear k (map f (basis k)).

Lemma tabulate_same k f x : is_linear k f -> length x = k -> tabulate k f x = f x.
Proof.
  intros Hf size. rewrite <- (linear_basis x) at 2. rewrite size. clear size. unfold tabulate.
  revert x. induction (basis_lengths k) as [|c M Hc HM IH]; intros [|a x];
    try (symmetry; now apply image_zero).
  simpl map. rewrite !linear_cons, IH, (image_add k f Hf), (image_scale k f); trivial.
  - now rewrite length_scale.
  - now apply length_linear.
Qed.

(** * Powers, by repeated squaring *)
Fixpoint positive_power k (f : vector -> vector) (n : positive) : vector -> vector :=
  match n with
  | xH => tabulate k f
  | xO n => let root := positive_power k f n in tabulate k (fun x => root (root x))
  | xI n => let root := positive_power k f n in tabulate k (fun x => f (root (root x)))
  end.
Definition power_of k f (n : N) : vector -> vector :=
  match n with N0 => fun x => x | Npos n => positive_power k f n end.

Lemma is_linear_iter k f n : is_linear k f -> is_linear k (Nat.iter n f).
Proof. intros Hf. induction n; [now split | now apply (is_linear_compose k (Nat.iter n f) f)]. Qed.

Lemma power_of_same k f n x :
  is_linear k f -> length x = k -> power_of k f n x = Nat.iter (N.to_nat n) f x.
Proof.
  intros Hf. rewrite <- N2Nat.inj_iter. destruct n as [|n]; trivial. simpl. revert x.
  assert (root : forall n, (forall x, length x = k -> positive_power k f n x = Pos.iter f x n) ->
                           is_linear k (positive_power k f n)).
  { intros m same. apply (is_linear_same k (Nat.iter (N.to_nat (Npos m)) f)), is_linear_iter, Hf.
    intros x. rewrite <- N2Nat.inj_iter. apply same. }
  induction n as [n IH | n IH |]; intros x size; simpl; [| |now apply tabulate_same].
  all: pose proof (root n IH) as Hroot; pose proof (is_linear_compose k _ _ Hroot Hroot) as twice.
  - pose proof (is_linear_compose k _ f twice Hf). rewrite tabulate_same, <- !IH; trivial.
    rewrite <- IH by trivial. now apply Hroot.
  - rewrite tabulate_same, <- !IH; trivial. rewrite <- IH by trivial. now apply Hroot.
Qed.

(** Finite sums of integers, for double counting. *)
From Coq Require Import List ZArith Permutation Lia.
From Doob Require Import Tables.
Import ListNotations.

Section Sums.
  Local Open Scope Z_scope.

  Definition total {A} (f : A -> Z) (xs : list A) : Z := fold_right (fun x rest => f x + rest) 0 xs.
  Definition when (b : bool) (z : Z) : Z := if b then z else 0.

  Lemma total_le {A} (f g : A -> Z) xs :
    (forall x, In x xs -> f x <= g x) -> total f xs <= total g xs.
  Proof. induction xs; simpl; intros each; [lia | apply Z.add_le_mono; auto]. Qed.

  Lemma total_ext {A} (f g : A -> Z) xs :
    (forall x, In x xs -> f x = g x) -> total f xs = total g xs.
  Proof. induction xs; simpl; intros each; f_equal; auto. Qed.

  Lemma total_zero {A} (f : A -> Z) xs : (forall x, In x xs -> f x = 0) -> total f xs = 0.
  Proof. induction xs; simpl; intros each; trivial. rewrite each, IHxs; auto. Qed.

  Lemma total_nonnegative {A} (f : A -> Z) xs : (forall x, 0 <= f x) -> 0 <= total f xs.
  Proof. intros each. induction xs as [|x xs IH]; simpl; [|specialize (each x)]; lia. Qed.

  Lemma total_app {A} (f : A -> Z) xs ys : total f (xs ++ ys) = total f xs + total f ys.
  Proof. induction xs; simpl; lia. Qed.

  Lemma total_add {A} (f g : A -> Z) xs : total (fun x => f x + g x) xs = total f xs + total g xs.
  Proof. induction xs; simpl; lia. Qed.

  Lemma total_scale {A} c (f : A -> Z) xs : total (fun x => c * f x) xs = c * total f xs.
  Proof. induction xs; simpl; lia. Qed.

  Lemma total_constant {A} c (xs : list A) : total (fun _ => c) xs = Z.of_nat (length xs) * c.
  Proof. induction xs; cbn [total fold_right length]; unfold total in *; lia. Qed.

  Lemma total_map {A B} (f : B -> Z) (g : A -> B) xs :
    total f (map g xs) = total (fun x => f (g x)) xs.
  Proof. induction xs; simpl; lia. Qed.

  Lemma total_filter {A} (test : A -> bool) f xs :
    total f (filter test xs) = total (fun x => when (test x) (f x)) xs.
  Proof. induction xs as [|x xs IH]; simpl; [|destruct (test x); simpl]; lia. Qed.

  Lemma total_same_set {A} (f : A -> Z) xs ys :
    NoDup xs -> NoDup ys -> (forall x, In x xs <-> In x ys) -> total f xs = total f ys.
  Proof.
    intros Hxs Hys same. apply NoDup_Permutation in same; trivial.
    clear Hxs Hys. induction same; simpl; lia.
  Qed.

  Lemma total_flat_map {A B} (f : B -> Z) (g : A -> list B) xs :
    total f (flat_map g xs) = total (fun x => total f (g x)) xs.
  Proof. induction xs; simpl; rewrite ?total_app; lia. Qed.

  Lemma total_swap {A B} (f : A -> B -> Z) xs ys :
    total (fun x => total (f x) ys) xs = total (fun y => total (fun x => f x y) xs) ys.
  Proof.
    induction xs as [|x xs IH]; simpl; [now rewrite total_zero | now rewrite total_add, IH].
  Qed.

  Lemma total_divide {A} p (f : A -> Z) xs : (forall x, In x xs -> (p | f x)) -> (p | total f xs).
  Proof. induction xs; simpl; auto 7 using Z.divide_0_r, Z.divide_add_r. Qed.

  Lemma total_count {A} (test : A -> bool) xs :
    total (fun x => when (test x) 1) xs = Z.of_nat (length (filter test xs)).
  Proof.
    induction xs as [|x xs IH]; trivial. cbn [filter total fold_right].
    destruct (test x); cbn [length when]; unfold total in IH; lia.
  Qed.

  (** In a list without repetition, the terms that equal k are one or none. *)
  Lemma total_single {K} `{Key K} (k : K) z xs :
    NoDup xs -> total (fun x => when (k == x) z) xs = when (mem k xs) z.
  Proof.
    induction 1 as [|x xs fresh _ IH]; trivial. simpl. rewrite IH. destruct (k == x) eqn:E; trivial.
    apply equal_true in E as ->. apply mem_false in fresh as ->. simpl. lia.
  Qed.

  (** A sum over a part of a list is a sum over all of it. *)
  Lemma total_part {K} `{Key K} (f : K -> Z) part whole :
    NoDup part -> NoDup whole -> (forall x, In x part -> In x whole \/ f x = 0) ->
    total f part = total (fun y => when (mem y part) (f y)) whole.
  Proof.
    intros Hpart Hwhole inside.
    rewrite <- (total_ext (fun y => total (fun x => when (y == x) (f y)) part) _ whole)
      by (intros; now apply total_single).
    rewrite total_swap. apply total_ext. intros x Hx.
    rewrite (total_ext _ (fun y => when (x == y) (f x))), total_single; trivial.
    - destruct (inside x Hx) as [->%mem_true | ->]; [|destruct (mem x whole)]; trivial.
    - intros y _. destruct (y == x) eqn:E, (x == y) eqn:E'; rewrite ?equal_true in *; subst;
        trivial.
      all: rewrite (proj2 (equal_true _ _) eq_refl) in *; discriminate.
  Qed.
End Sums.

(** Facts about lists that the standard library lacks. *)
From Coq Require Import Arith List Lia.
Import ListNotations.

(** * Lengths. The library has these too, but under names that differ between its versions. *)
Lemma length_app {A} (xs ys : list A) : length (xs ++ ys) = length xs + length ys.
Proof. induction xs; simpl; auto. Qed.

Lemma length_map {A B} (f : A -> B) xs : length (map f xs) = length xs.
Proof. induction xs; simpl; auto. Qed.

Lemma length_combine {A B} (xs : list A) (ys : list B) :
  length (combine xs ys) = Nat.min (length xs) (length ys).
Proof. revert ys. induction xs; intros [|y ys]; simpl; auto. Qed.

Lemma length_firstn {A} k (xs : list A) : length (firstn k xs) = Nat.min k (length xs).
Proof. revert xs. induction k; intros [|x xs]; simpl; auto. Qed.

Lemma length_skipn {A} k (xs : list A) : length (skipn k xs) = length xs - k.
Proof. revert xs. induction k; intros [|x xs]; simpl; auto. Qed.

Lemma length_seq start k : length (seq start k) = k.
Proof. revert start. induction k; simpl; auto. Qed.

(** * Lists as sets *)
Definition same_set {A} (xs ys : list A) : Prop := forall x, In x xs <-> In x ys.

Lemma same_set_map {A B} (f : A -> B) xs ys : same_set xs ys -> same_set (map f xs) (map f ys).
Proof. intros same y. rewrite !in_map_iff. split; intros (x & <- & Hx); exists x; firstorder. Qed.

(** * Lists without repetition *)
Lemma NoDup_app_iff {A} (xs ys : list A) :
  NoDup (xs ++ ys) <-> NoDup xs /\ NoDup ys /\ forall x, In x xs -> ~ In x ys.
Proof.
  induction xs as [|a xs IH]; simpl.
  - intuition constructor.
  - rewrite !NoDup_cons_iff, IH, in_app_iff. intuition (subst; eauto).
Qed.

Lemma NoDup_map_injective {A B} (f : A -> B) xs :
  NoDup xs -> (forall x y, In x xs -> In y xs -> f x = f y -> x = y) -> NoDup (map f xs).
Proof.
  induction 1 as [|a xs fresh _ IH]; intros injective; simpl; constructor.
  - intros (x & equal & Hx)%in_map_iff. apply injective in equal; simpl; auto. congruence.
  - apply IH. intros x y Hx Hy. apply injective; simpl; auto.
Qed.

(** The lists [f x] have no repetition together just when each has none and no two meet. *)
Lemma NoDup_flat_map {A B} (f : A -> list B) xs :
  NoDup xs -> (forall x, In x xs -> NoDup (f x)) ->
  (forall x y z, In x xs -> In y xs -> In z (f x) -> In z (f y) -> x = y) -> NoDup (flat_map f xs).
Proof.
  induction 1 as [|a xs fresh _ IH]; intros each disjoint; simpl in *; [constructor|].
  apply NoDup_app_iff. repeat split; eauto 7.
  intros z Hz (x & Hx & Hz')%in_flat_map. apply fresh. rewrite (disjoint a x z); auto.
Qed.

Lemma NoDup_concat_inv {A} (xss : list (list A)) xs : NoDup (concat xss) -> In xs xss ->
  NoDup xs /\ forall ys x, In ys xss -> In x xs -> In x ys -> xs = ys.
Proof.
  induction xss as [|first xss IH]; simpl; [tauto|].
  intros (Hfirst & Hrest & apart)%NoDup_app_iff [->|Hxs].
  - split; trivial. intros ys x [|Hys] Hx Hy; trivial.
    destruct (apart x Hx). apply in_concat; eauto.
  - destruct (IH Hrest Hxs). split; trivial. intros ys x [<-|Hys] Hx Hy; eauto.
    destruct (apart x Hy). apply in_concat; eauto.
Qed.

Lemma NoDup_map_eq {A B} (f : A -> B) xs x y :
  NoDup (map f xs) -> In x xs -> In y xs -> f x = f y -> x = y.
Proof.
  induction xs as [|a xs IH]; simpl; [tauto|].
  intros (fresh & rest)%NoDup_cons_iff [->|Hx] [->|Hy] equal; auto; destruct fresh.
  - rewrite equal. now apply in_map.
  - rewrite <- equal. now apply in_map.
Qed.

Lemma same_set_length {A} (xs ys : list A) :
  NoDup xs -> NoDup ys -> same_set xs ys -> length xs = length ys.
Proof. intros Hxs Hys same. apply Nat.le_antisymm; apply NoDup_incl_length; firstorder. Qed.

Lemma length_flat_map {A B} (f : A -> list B) k xs :
  (forall x, In x xs -> length (f x) = k) -> length (flat_map f xs) = length xs * k.
Proof. induction xs; simpl; intros each; trivial. rewrite length_app, each, IHxs; auto. Qed.

Lemma length_filter_split {A} (test : A -> bool) xs :
  length xs = length (filter test xs) + length (filter (fun x => negb (test x)) xs).
Proof. induction xs as [|x xs IH]; simpl; [|destruct (test x); simpl]; lia. Qed.

(** * All lists with one letter from each alphabet *)
Fixpoint tuples {A} (alphabets : list (list A)) : list (list A) :=
  match alphabets with
  | [] => [[]]
  | letters :: rest => flat_map (fun tail => map (fun a => a :: tail) letters) (tuples rest)
  end.

Lemma in_tuples {A} (alphabets : list (list A)) xs :
  In xs (tuples alphabets) <-> Forall2 (@In A) xs alphabets.
Proof.
  revert xs. induction alphabets as [|letters rest IH]; intros xs; simpl.
  - split; [intros [<-|[]]; constructor | inversion 1; auto].
  - rewrite in_flat_map. split.
    + intros (tail & Htail%IH & (a & <- & Ha)%in_map_iff). now constructor.
    + inversion 1 as [|a ? tail]; subst. exists tail. rewrite IH, in_map_iff. eauto.
Qed.

Lemma NoDup_tuples {A} (alphabets : list (list A)) :
  Forall (@NoDup A) alphabets -> NoDup (tuples alphabets).
Proof.
  induction 1; simpl; [repeat constructor; auto|]. apply NoDup_flat_map; trivial.
  - intros tail _. apply NoDup_map_injective; congruence.
  - intros s t z _ _ (a & <- & _)%in_map_iff (b & equal & _)%in_map_iff. congruence.
Qed.

Lemma Forall_repeat {A} (P : A -> Prop) a n : P a -> Forall P (repeat a n).
Proof. induction n; simpl; auto. Qed.

Lemma combine_app {A B} (xs xs' : list A) (ys ys' : list B) : length xs = length ys ->
  combine (xs ++ xs') (ys ++ ys') = combine xs ys ++ combine xs' ys'.
Proof. revert ys. induction xs; intros [|y ys] [=]; simpl; f_equal; auto. Qed.

(** Facts on lists: finite types, counting, shifts and transversals. *)
From Coq Require Import Arith List Lia.
From Doob Require Import Statements Lists.
Import ListNotations.

(** * Finite types *)
Definition finite (A : Type) : Prop := exists all : list A, forall x, In x all.
Definition discrete (A : Type) : Type := forall x y : A, {x = y} + {x <> y}.

Lemma search {A} (P : A -> Prop) xs : (forall x, P x \/ ~ P x) ->
  (exists x, P x) \/ forall x, In x xs -> ~ P x.
Proof.
  intros decide. induction xs as [|a xs [|none]]; auto.
  destruct (decide a); eauto. right. intros x [<-|]; auto.
Qed.

Lemma injective_is_onto {A} (f : A -> A) : finite A -> discrete A ->
  (forall x y, f x = f y -> x = y) -> forall y, exists x, f x = y.
Proof.
  intros [all listed] same injective y.
  assert (onto : incl (nodup same all) (map f (nodup same all))).
  { apply NoDup_length_incl; [|now rewrite length_map | intros x _; now apply nodup_In].
    apply NoDup_map_injective; auto using NoDup_nodup. }
  assert (In y (map f (nodup same all))) as (x & ? & _)%in_map_iff by now apply onto, nodup_In.
  eauto.
Qed.

(** * Counting *)
Lemma NoDup_list_prod {A} (xs ys : list A) : NoDup xs -> NoDup ys -> NoDup (list_prod xs ys).
Proof.
  induction 1 as [|a xs fresh _ IH]; intros distinct; simpl; [constructor|].
  apply NoDup_app_iff. repeat split; auto.
  - apply NoDup_map_injective; congruence.
  - now intros p (x & <- & _)%in_map_iff [inside _]%in_prod_iff.
Qed.

Lemma length_list_prod {A} (xs ys : list A) : length (list_prod xs ys) = length xs * length ys.
Proof. induction xs as [|x xs IH]; simpl; trivial. now rewrite length_app, length_map, IH. Qed.

Lemma flat_map_twice {A B C} (f : A -> list B) (g : B -> list C) xs :
  flat_map g (flat_map f xs) = flat_map (fun x => flat_map g (f x)) xs.
Proof. induction xs as [|x xs IH]; simpl; trivial. now rewrite flat_map_app, IH. Qed.

(** * Shifts *)
Lemma shift_map {A B} (f : A -> B) xs : shift (map f xs) = map f (shift xs).
Proof. destruct xs; simpl; trivial. now rewrite map_app. Qed.

Lemma length_shift {A} (xs : list A) : length (shift xs) = length xs.
Proof. destruct xs; simpl; trivial. rewrite length_app. apply Nat.add_1_r. Qed.

Lemma length_shift_runs {A} (runs : list (list A)) :
  length (concat (map shift runs)) = length (concat runs).
Proof. induction runs as [|run runs IH]; simpl; trivial. now rewrite !length_app, length_shift, IH. Qed.

Lemma divides_runs {A} l (runs : list (list A)) : runs_of l runs -> Nat.divide l (length (concat runs)).
Proof.
  intros long. exists (length runs). rewrite <- (map_id runs) at 1.
  rewrite <- flat_map_concat_map. now apply length_flat_map.
Qed.

(** * Transversals *)
(** If the set P is a union of classes, it can be listed as its classes, one after the other. *)
Lemma transversal_exists {A} (P : A -> Prop) (class : A -> list A) : finite A -> discrete A ->
  (forall x, P x \/ ~ P x) ->
  (forall x, P x -> NoDup (class x) /\ In x (class x)) ->
  (forall x y, P x -> In y (class x) -> P y /\ In x (class y) /\ incl (class y) (class x)) ->
  exists leaders, NoDup (flat_map class leaders) /\ forall x, In x (flat_map class leaders) <-> P x.
Proof.
  intros [all listed] same decide own closed.
  assert (exists leaders, NoDup (flat_map class leaders) /\ (forall x, In x leaders -> P x) /\
            forall x, In x all -> P x -> In x (flat_map class leaders)) as (leaders & ? & ? & ?).
  { clear listed. induction all as [|a all (leaders & distinct & inside & covered)].
    - exists []. repeat split; [constructor | easy..].
    - destruct (decide a) as [Pa|]; [destruct (in_dec same a (flat_map class leaders)) as [|fresh]|].
      1, 3: exists leaders; repeat split; trivial; intros x [<-|]; solve [auto | tauto].
      exists (a :: leaders). simpl. split; [|split].
      + apply NoDup_app_iff. repeat split; [now apply own | trivial |].
        intros y ay (b & leader & near)%in_flat_map. apply fresh, in_flat_map. exists b.
        split; trivial. apply (closed b y); auto. now apply (closed a y).
      + intros x [<-|]; auto.
      + intros x [<-|] Px; apply in_app_iff; auto. left. now apply own. }
  exists leaders. repeat split; auto. intros (b & ? & ?)%in_flat_map. apply (closed b x); auto.
Qed.

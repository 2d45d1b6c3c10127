(** Items are orbits. The checker finds them by spreading the number of each item from its
    representative along the moves. *)
From Coq Require Import Bool List NArith Lia Sorted.
From Doob Require Import Statements Lists Tables.
Import ListNotations.

(** The elements that were reached, and the number of each. *)
Record orbits := { reached : list vector; numbers : table vector N }.

Fixpoint spread (moves : list (vector -> vector)) fuel (todo : list (vector * N))
  (found : orbits) :=
  match fuel, todo with
  | S fuel, (x, i) :: todo =>
      if lookup (numbers found) x then spread moves fuel todo found
      else spread moves fuel (map (fun p => (p x, i)) moves ++ todo)
             {| reached := x :: reached found; numbers := insert x i (numbers found) |}
  | _, _ => found
  end.
Definition orbits_of moves fuel seeds :=
  spread moves fuel seeds {| reached := []; numbers := empty |}.

Definition item_in (found : orbits) (x : vector) : list N :=
  match lookup (numbers found) x with Some i => [i] | None => [] end.

Record labelled (P : vector -> N -> Prop) (found : orbits) : Prop := {
  reached_once : NoDup (reached found);
  in_reached : forall x, In x (reached found) <-> item_in found x <> [];
  labels_fit : forall x i, In i (item_in found x) -> P x i }.

(** What holds at the start, and passes along every move, holds throughout. *)
Lemma orbits_labelled (P : vector -> N -> Prop) moves fuel seeds :
  (forall p x i, In p moves -> P x i -> P (p x) i) ->
  (forall x i, In (x, i) seeds -> P x i) -> labelled P (orbits_of moves fuel seeds).
Proof.
  intros passes. unfold orbits_of. set (found := Build_orbits _ _).
  assert (old : labelled P found)
    by (split; [constructor | intros x ..]; unfold item_in; simpl; rewrite lookup_empty; easy).
  revert old. generalize found. clear found. revert seeds.
  induction fuel as [|fuel IH]; intros [|[x i] todo] found old start; trivial.
  simpl in *. destruct (lookup (numbers found) x) eqn:fresh; apply IH; auto.
  - destruct old as [once inside fit]. unfold item_in in *.
    split; simpl; [constructor; trivial; now rewrite inside, fresh | intros y ..].
    all: unfold item_in; simpl; rewrite lookup_insert; destruct (y == x) eqn:E; auto.
    + apply equal_eq in E. split; [discriminate | auto].
    + rewrite <- inside. assert (y <> x) by (apply equal_false; now rewrite E).
      intuition congruence.
    + apply equal_eq in E as ->. intros j [<-|[]]. auto.
  - intros y j [(p & [= <- <-] & Hp)%in_map_iff|]%in_app_iff; auto.
Qed.

(** An injective map that takes each orbit into itself takes nothing else into it. *)
Lemma orbits_closed P found (p : vector -> vector) domain :
  labelled P found -> incl (reached found) domain ->
  (forall x y, In x domain -> In y domain -> p x = p y -> x = y) ->
  (forall x, In x (reached found) -> item_in found (p x) = item_in found x) ->
  forall x, In x domain -> item_in found (p x) = item_in found x.
Proof.
  intros [once inside _] members injective same x Hx.
  destruct (item_in found (p x)) eqn:image.
  - destruct (item_in found x) eqn:own; trivial.
    rewrite <- image, <- own. apply same, inside. now rewrite own.
  - assert (onto : incl (reached found) (map p (reached found))).
    { apply NoDup_length_incl; [apply NoDup_map_injective; auto | now rewrite length_map |].
      intros ? (y & <- & Hy)%in_map_iff. now rewrite inside, same, <- inside. }
    assert (In (p x) (reached found)) as (y & equal & Hy)%onto%in_map_iff
      by (apply inside; now rewrite image).
    apply injective in equal as ->; auto. rewrite <- image. now apply same.
Qed.

(** * A set of items is written in increasing order, so that equal sets are equal lists *)
Fixpoint add_item (i : N) (items : list N) : list N :=
  match items with
  | [] => [i]
  | j :: rest =>
      match (i ?= j)%N with Lt => i :: items | Eq => items | Gt => j :: add_item i rest end
  end.
Definition item_set : list N -> list N := fold_right add_item [].

Lemma in_add_item i items k : In k (add_item i items) <-> i = k \/ In k items.
Proof.
  induction items as [|j rest IH]; simpl; [|destruct (N.compare_spec i j); subst; simpl]; tauto.
Qed.

Lemma in_item_set items : same_set (item_set items) items.
Proof. intros k. induction items; simpl; rewrite ?in_add_item; tauto. Qed.

Lemma item_set_sorted items : StronglySorted N.lt (item_set items).
Proof.
  induction items as [|i items IH]; simpl; [constructor|].
  induction IH as [|j rest sorted IH above]; simpl; [repeat constructor|].
  destruct (N.compare_spec i j); repeat constructor; trivial; rewrite Forall_forall in *.
  - intros k ?%above. lia.
  - intros k [<- | ?%above]%in_add_item; trivial.
Qed.

Lemma NoDup_item_set items : NoDup (item_set items).
Proof.
  induction (item_set_sorted items) as [|i rest _ IH above]; constructor; trivial.
  rewrite Forall_forall in above. intros ?%above. lia.
Qed.

Lemma item_set_same xs ys : same_set xs ys -> item_set xs = item_set ys.
Proof.
  intros same. assert (members : same_set (item_set xs) (item_set ys))
    by (intros k; now rewrite (in_item_set xs k), (in_item_set ys k)).
  generalize (item_set_sorted xs), (item_set_sorted ys), members.
  generalize (item_set xs), (item_set ys). clear.
  intros xs ys sorted. revert ys.
  induction sorted as [|i xs _ IH above]; intros ys [|j rest sorted above'] members; trivial.
  - now destruct (proj2 (members j) (in_eq _ _)).
  - now destruct (proj1 (members i) (in_eq _ _)).
  - rewrite Forall_forall in above, above'. assert (i = j) as <-.
    { destruct (proj1 (members i) (in_eq _ _)) as [|?%above'],
        (proj2 (members j) (in_eq _ _)) as [|?%above]; lia. }
    f_equal. apply IH; trivial. intros k. specialize (members k). specialize (above k).
    specialize (above' k).
    simpl in members. intuition lia.
Qed.

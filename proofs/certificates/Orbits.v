(** Items are orbits. The checker finds them by spreading the number of each item from its
    representative along the moves. *)
From Coq Require Import Bool List NArith Lia Sorted.
From Doob Require Import Statements Lists Tables.
Import ListNotations.

Fixpoint spread (moves : list (vector -> vector)) fuel (todo : list (vector * N))
  (found : table vector N) :=
  match fuel, todo with
  | S fuel, (x, i) :: todo =>
      if lookup found x then spread moves fuel todo found
      else spread moves fuel (map (fun p => (p x, i)) moves ++ todo) (insert x i found)
  | _, _ => found
  end.

(** What holds at the start, and passes along every move, holds throughout. *)
Lemma spread_keeps (P : vector -> N -> Prop) moves fuel todo found :
  (forall p x i, In p moves -> P x i -> P (p x) i) ->
  (forall x i, In (x, i) todo -> P x i) -> entries_are P found ->
    entries_are P (spread moves fuel todo found).
Proof.
  intros passes. revert todo found.
  induction fuel as [|fuel IH]; intros [|[x i] todo] found start old; trivial.
  simpl in *. destruct (lookup found x); apply IH; auto.
  - intros y j [(p & [= <- <-] & Hp)%in_map_iff|]%in_app_iff; auto.
  - apply entries_insert; auto.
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

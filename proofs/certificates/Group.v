(** The group of a question takes the blocks of an invariant partition to blocks. *)
From Coq Require Import List.
From Doob Require Import Statements Lists Claims Blocks.
Import ListNotations.

Definition in_group q (p : vector -> vector) : Prop :=
  exists ps, incl ps (moves q) /\ forall x, p x = apply_all ps x.

Lemma in_group_moves q : Forall (in_group q) (moves q).
Proof. apply Forall_forall. intros p Hp. exists [p]. split; [now intros ? [<-|[]] | trivial]. Qed.

Section Invariant.
  Context {q : question} {H : matrix}.
  Hypothesis solution : invariant_partition q H.

  Lemma solution_partitions : partitions (delta q) (gamma q) H.
  Proof. unfold invariant_partition in solution. now destruct (params q) as [[m n'] n'']. Qed.

  Lemma image_is_block p B : in_group q p -> is_block H B -> is_block H (map p B).
  Proof.
    intros (ps & inside & same). rewrite (map_ext _ _ same). clear same. revert B.
    induction ps as [|first ps IH]; intros B HB; [unfold apply_all; simpl; now rewrite map_id|].
    apply incl_cons_inv in inside as [Hfirst inside].
    change (is_block H (map (fun x => apply_all ps (first x)) B)). rewrite <- map_map.
    apply IH; trivial.
    destruct HB as (C & HC & same). unfold invariant_partition in solution.
    destruct (params q) as [[m n'] n''], solution as (_ & _ & keeps & _).
    destruct (keeps first Hfirst C HC) as (C' & HC' & image). exists C'. split; trivial.
    intros x. now rewrite (same_set_map first B C same x).
  Qed.
End Invariant.

(** Exact covers. An *option* is a list of *items* and a number of triples {c, 2c, -c}.
    A cover chooses options so that no item is in two of them, and each required item is in one. *)
From Coq Require Import List ZArith.
From Doob Require Import Sums.

Notation item := N (only parsing).
Notation cover_option := (list N * N)%type (only parsing).
Definition items_in (o : cover_option) : list item := fst o.
Definition triples_in (o : cover_option) : Z := Z.of_N (snd o).

(** The chosen options must hold from [fewest] to [most] triples together. *)
Record model := { required : list item; options : list cover_option; fewest : Z; most : Z }.

Record cover (M : model) (chosen : list cover_option) : Prop := {
  chosen_distinct : NoDup chosen;
  chosen_listed : incl chosen (options M);
  chosen_sets : forall o, In o chosen -> NoDup (items_in o);
  at_least_once : forall i, In i (required M) -> exists o, In o chosen /\ In i (items_in o);
  at_most_once :
    forall i o o', In o chosen -> In o' chosen -> In i (items_in o) -> In i (items_in o') -> o = o';
  triples_counted : (fewest M <= total triples_in chosen <= most M)%Z }.

Definition no_cover M : Prop := forall chosen, ~ cover M chosen.

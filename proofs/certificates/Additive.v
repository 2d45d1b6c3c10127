(** Homomorphisms from Z4^d x Z2^g to another such module. Whatever they share on the generators of
    the module they share everywhere, so a checker need not list it. *)
From Coq Require Import Arith List.
From Doob Require Import Statements Lists Vectors Claims Tables LinearMaps.
Import ListNotations.

Definition additive d g d' g' (f : vector -> vector) : Prop :=
  (forall x, element d g x -> element d' g' (f x)) /\
  forall x y, element d g x -> element d g y -> f (add x y) = add (f x) (f y).

Section Additive.
  Context {d g d' g' : nat} {f : vector -> vector}.
  Hypothesis f_additive : additive d g d' g' f.

  Lemma additive_scale a x : element d g x -> f (scale a x) = scale a (f x).
  Proof.
    intros Hx. assert (step : forall b y, scale (next4 b) y = add y (scale b y))
      by (intros b y; digitwise y).
    assert (once : forall y, scale D1 y = y) by (intros y; digitwise y).
    assert (a = D1 \/ a = next4 D1 \/ a = next4 (next4 D1) \/ a = next4 (next4 (next4 D1)))
      as [-> | [-> | [-> | ->]]] by (destruct a; auto).
    all: rewrite ?step, !once, ?(proj2 f_additive); auto using element_add.
  Qed.

  Lemma additive_zero : f (zero (d + g)) = zero (d' + g').
  Proof.
    rewrite <- (scale_zero D0 (d + g)), additive_scale, scale_by_zero by apply element_zero.
    f_equal. apply f_additive, element_zero.
  Qed.

  Lemma additive_compose {d'' g'' u} :
    additive d' g' d'' g'' u -> additive d g d'' g'' (fun x => u (f x)).
  Proof. destruct f_additive as [? adds]. intros []. split; intros; rewrite ?adds; auto. Qed.

  Lemma additive_sum {u} : additive d g d' g' u -> additive d g d' g' (fun x => add (f x) (u x)).
  Proof.
    destruct f_additive as [? first]. intros [? second]. split; intros; [auto using element_add|].
    now rewrite first, second, <- !add_assoc, (add_swap (f x)).
  Qed.
End Additive.

Lemma additive_same {d g d' g' f u} :
  additive d g d' g' f -> (forall x, element d g x -> u x = f x) -> additive d g d' g' u.
Proof. intros [] same. split; intros; rewrite !same; auto using element_add. Qed.

Lemma additive_identity d g : additive d g d g (fun x => x).
Proof. now split. Qed.

Lemma additive_times d g a : additive d g d g (scale a).
Proof. split; auto using element_scale, scale_add. Qed.

Lemma additive_iterate d g f n : additive d g d g f -> additive d g d g (Nat.iter n f).
Proof. intros Hf. induction n as [|n IH]; [now split | apply (additive_compose IH Hf)]. Qed.

(** * The generators: one digit is 1, or 2 in Z2, and the others are 0 *)
Fixpoint diagonal (entries : vector) : list vector :=
  match entries with
  | [] => []
  | a :: rest => (a :: zero (length rest)) :: map (cons D0) (diagonal rest)
  end.
Definition units d g : list vector := diagonal (repeat D1 d ++ repeat D2 g).

Lemma generated d g (P : vector -> Prop) :
  P (zero (d + g)) -> Forall P (units d g) -> (forall x y, P x -> P y -> P (add x y)) ->
  forall x, element d g x -> P x.
Proof.
  intros base generators closed x digits%element_digits. unfold units in generators.
  set (entries := _ ++ _) in *.
  assert (multiples : Forall2 (fun a u => exists n, a = Nat.iter n (add4 u) D0) x entries).
  { clear - digits. unfold alphabets in digits. subst entries. revert x digits.
    induction d as [|d IH]; [induction g as [|g IH]|]; inversion_clear 1 as [|a ? ? ? Ha];
      constructor; auto.
    - destruct Ha as [<-|[<-|[]]]; [exists 0 | exists 1]; trivial.
    - destruct a; [exists 0 | exists 1 | exists 2 | exists 3]; trivial. }
  replace (d + g) with (length entries) in base
    by (unfold entries; now rewrite length_app, !repeat_length).
  clear digits. clearbody entries. revert P base generators closed.
  induction multiples as [|a u x entries [n ->] multiples IH]; trivial.
  intros P base [first others]%Forall_cons_iff closed. rewrite Forall_map in others.
  induction n as [|n IHn].
  - apply (IH (fun x => P (D0 :: x))); trivial. intros y z. apply (closed (D0 :: y) (D0 :: z)).
  - rewrite <- (add_zero (length entries) x), add_comm; [exact (closed _ _ first IHn)|].
    clear - multiples. induction multiples; simpl; congruence.
Qed.

Definition is_element d g (x : vector) : bool :=
  (length x =? d + g) &&& subset (skipn d x) [D0; D2].

Lemma is_element_sound d g x : is_element d g x = true -> element d g x.
Proof.
  intros [size%Nat.eqb_eq even%subset_true]%and_true. split; trivial. intros a [|[|[]]]%even; auto.
Qed.

(** * The two checks *)
Definition maps_into d g d' g' (f : vector -> vector) : bool :=
  all (fun x => is_element d g x &&& is_element d' g' (f x)) (zero (d + g) :: units d g).

Lemma maps_into_sound d g d' g' f : maps_into d g d' g' f = true ->
  (forall x y, element d g x -> element d g y -> f (add x y) = add (f x) (f y)) ->
  additive d g d' g' f.
Proof.
  unfold maps_into. rewrite all_true. intros checked adds. split; trivial.
  assert (each :
    Forall (fun x => element d g x /\ element d' g' (f x)) (zero (d + g) :: units d g)).
  { apply Forall_forall. intros x []%checked%and_true. auto using is_element_sound. }
  apply Forall_cons_iff in each as [base generators].
  apply (generated d g _ base generators). intros x y [] []. rewrite adds; auto using element_add.
Qed.

Lemma matrix_additive d g d' g' M :
  maps_into d g d' g' (linear (d' + g') M) = true -> additive d g d' g' (linear (d' + g') M).
Proof.
  intros checked. apply maps_into_sound; trivial. intros x y [] []. apply linear_add. congruence.
Qed.

Definition agree d g (f u : vector -> vector) : bool :=
  all (fun x => is_element d g x &&& f x == u x) (units d g).

Lemma agree_sound {d g d' g' f u} : agree d g f u = true ->
  additive d g d' g' f -> additive d g d' g' u -> forall x, element d g x -> f x = u x.
Proof.
  unfold agree. rewrite all_true. intros checked Hf Hu.
  apply (generated d g (fun x => element d g x /\ f x = u x)).
  - rewrite (additive_zero Hf), (additive_zero Hu). auto using element_zero.
  - apply Forall_forall. intros x [? ?%equal_eq]%checked%and_true. auto using is_element_sound.
  - intros x y [Hx first] [Hy second].
    rewrite (proj2 Hf), (proj2 Hu), first, second; auto using element_add.
Qed.

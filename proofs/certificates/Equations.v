(** Linear equations over Z4, solved by elimination. All that is proved is that no solution is
    missed. That needs only that a combination of true equations is true, whatever the pivots. *)
From Coq Require Import Arith List.
From Doob Require Import Statements Lists Vectors Claims Tables LinearMaps.
Import ListNotations.

(** An equation is a row of coefficients and a value. Missing coefficients are 0. *)
Definition equation : Type := vector * Z4.
Fixpoint row_times (row y : vector) : Z4 :=
  match y with [] => D0 | a :: y => add4 (mul4 a (hd D0 row)) (row_times (tl row) y) end.
Definition solves (y : vector) (e : equation) : Prop := row_times (fst e) y = snd e.

Fixpoint add_row (c : Z4) (added row : vector) : vector :=
  match added with
  | [] => row
  | a :: added => add4 (mul4 c a) (hd D0 row) :: add_row c added (tl row)
  end.
Definition add_equation c (added e : equation) : equation :=
  (add_row c (fst added) (fst e), add4 (mul4 c (snd added)) (snd e)).

Lemma empty_row y : row_times [] y = D0.
Proof. induction y as [|a y IH]; simpl; rewrite ?IH; all_cases. Qed.

Lemma solves_sum y c added e : solves y added -> solves y e -> solves y (add_equation c added e).
Proof.
  destruct added as [added ?], e as [row ?]. unfold solves. simpl. intros <- <-. revert added row.
  assert (regroup : forall a b s t, add4 (add4 a b) (add4 s t) = add4 (add4 a s) (add4 b t))
    by (intros; all_cases).
  assert (spread : forall a b, mul4 c (add4 a b) = add4 (mul4 c a) (mul4 c b))
    by (intros; all_cases).
  induction y as [|a y IH]; intros [|b added] row; rewrite ?empty_row; try now destruct c.
  simpl. rewrite IH, spread, regroup. f_equal. generalize (hd D0 row). clear. intros. all_cases.
Qed.

(** * Elimination *)
Definition leading (e : equation) : Z4 := hd D0 (fst e).

(** An equation whose first coefficient divides those of all others. *)
Definition pivot : list equation -> equation :=
  fold_right (fun e best =>
    match leading e, leading best with D0, _ | D2, (D1 | D3) => best | _, _ => e end) ([], D0).
Definition cancelling (p e : equation) : Z4 :=
  match leading p with D1 => opp4 (leading e) | D3 => leading e | _ => halve (leading e) end.

(** What follows for the later unknowns. A pivot that starts with 2 loses it when doubled. *)
Definition eliminate (p : equation) (system : list equation) : list equation :=
  let sums := add_equation D1 p p :: map (fun e => add_equation (cancelling p e) p e) system in
  map (fun e => (tl (fst e), snd e)) (filter (fun e => leading e == D0) sums).

(** Each unknown has its alphabet. That of Z2 says that twice the unknown is 0. *)
Fixpoint solutions (letters : list (list Z4)) (system : list equation) : list vector :=
  match letters with
  | [] => if all (fun e => snd e == D0) system then [[]] else []
  | first :: later =>
      let system := if subset first [D0; D2] then ([D2], D0) :: system else system in
      let p := pivot system in
      flat_map (fun tail => filter (fun y => row_times (fst p) y == snd p)
                                   (map (fun a => a :: tail) first))
               (solutions later (eliminate p system))
  end.

Lemma solves_pivot y system : Forall (solves y) system -> solves y (pivot system).
Proof.
  induction 1 as [|e rest]; [apply empty_row|]. simpl.
  now destruct (leading e), (leading (pivot rest)).
Qed.

Lemma solves_eliminated a y p system :
  solves (a :: y) p -> Forall (solves (a :: y)) system -> Forall (solves y) (eliminate p system).
Proof.
  rewrite !Forall_forall. intros Hp each ? (e & <- & [He none%equal_eq]%filter_In)%in_map_iff.
  assert (holds : solves (a :: y) e)
    by (destruct He as [<- | (? & <- & ?)%in_map_iff]; auto using solves_sum).
  unfold solves, leading in *. simpl in holds. rewrite none in holds. now destruct a.
Qed.

Theorem in_solutions letters y system :
  Forall2 (@In Z4) y letters -> Forall (solves y) system -> In y (solutions letters system).
Proof.
  intros spelt. revert system. induction spelt as [|a first y later Ha _ IH]; intros system each.
  - cbn [solutions]. rewrite (proj2 (all_true _ _)); [now left|]. rewrite Forall_forall in each.
    intros e He%each. now apply equal_true.
  - cbn [solutions]. set (more := if subset _ _ then _ else _).
    assert (Hmore : Forall (solves (a :: y)) more).
    { unfold more. destruct (subset _ _) eqn:even; trivial. constructor; trivial.
      unfold solves. simpl. rewrite empty_row.
      now destruct (proj1 (subset_true _ _) even a Ha) as [<-|[<-|[]]]. }
    pose proof (solves_pivot _ _ Hmore) as Hp. apply in_flat_map. exists y.
    split; [now apply IH, (solves_eliminated a)|]. apply filter_In.
    split; [now apply (in_map (fun a => a :: y)) | now apply equal_true].
Qed.

(** * The equations f y = target, one for each digit *)
Definition equations k (f : vector -> vector) (target : vector) : list equation :=
  let M := map f (basis k) in
  map (fun i => (map (fun column => nth i column D0) M, nth i target D0)) (seq 0 k).

Lemma digit_of_linear k M i y : have_length k M ->
  nth i (linear k M y) D0 = row_times (map (fun column => nth i column D0) M) y.
Proof.
  assert (step : forall a c x, length c = length x -> forall i,
            nth i (add (scale a c) x) D0 = add4 (mul4 a (nth i c D0)) (nth i x D0)).
  { induction c as [|b c IH]; intros [|e x] [=] [|j]; try (now destruct a). now apply (IH x). }
  intros sizes. revert y. induction sizes as [|c M Hc HM IH]; intros [|a y];
    rewrite ?empty_row; try apply nth_repeat.
  now rewrite linear_cons, step, IH by now rewrite length_linear.
Qed.

Lemma solves_equations k f y :
  is_linear k f -> length y = k -> Forall (solves y) (equations k f (f y)).
Proof.
  intros Hf size. apply Forall_map, Forall_forall. intros i _. unfold solves. simpl.
  rewrite <- (tabulate_same k f y) by trivial. symmetry. apply digit_of_linear, Forall_map.
  generalize (basis_lengths k). apply Forall_impl, Hf.
Qed.

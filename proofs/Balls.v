(** The vertices of D(m,n) and its balls of radius 1, as lists without repetition.
    They give the sphere-packing condition for the whole graph. *)
From Coq Require Import Arith List Lia.
From Doob Require Import Statements Lists Neighbours SpherePacking FixedCoordinates.
Import ListNotations.

Lemma word_eq_dec (v w : word) : {v = w} + {v <> w}.
Proof. repeat decide equality. Qed.

Definition close (v w : word) : Prop := v = w \/ adjacent v w.

Lemma one_step_symmetric {A edge order degree} (G : @regular_graph A edge order degree) us vs :
  one_step edge us vs -> one_step edge vs us.
Proof.
  intros (front & u & v & back & -> & -> & joined%(edge_symmetric G)). now exists front, v, u, back.
Qed.

Lemma close_symmetric v w : close v w -> close w v.
Proof.
  intros [-> | [[step%(one_step_symmetric shrikhande_regular) same]
              | [same step%(one_step_symmetric K4_regular)]]]; unfold close, adjacent; auto.
Qed.

Lemma close_vertex m n v w : close v w -> vertex m n v -> vertex m n w.
Proof.
  intros [-> | [[step%one_step_length same] | [same step%one_step_length]]] []; split; congruence.
Qed.

(** * The ball around a word *)
Definition doob_ball (w : word) : list word :=
  w :: map (fun us => (us, snd w)) (around shrikhande_regular (fst w))
    ++ map (fun us => (fst w, us)) (around K4_regular (snd w)).

Lemma in_around {A edge order degree} (G : @regular_graph A edge order degree) us vs :
  In vs (around G us) <-> one_step edge us vs.
Proof.
  unfold around. rewrite (in_steps edge); [|apply Forall_repeat, G | now rewrite repeat_length].
  split; apply (one_step_symmetric G).
Qed.

Lemma in_doob_ball v w : In w (doob_ball v) <-> close v w.
Proof.
  destruct v as [xs ys], w as [us ws]. unfold close, adjacent. simpl.
  rewrite in_app_iff, !in_map_iff, <- (in_around shrikhande_regular), <- (in_around K4_regular).
  split.
  - intros [|[(? & [= -> ->] & ?) | (? & [= -> ->] & ?)]]; auto.
  - intros [|[[? ->] | [-> ?]]]; eauto.
Qed.

Lemma NoDup_doob_ball w : NoDup (doob_ball w).
Proof.
  destruct w as [xs ys].
  pose proof (NoDup_power_ball shrikhande_regular xs) as [left_moves left_once]%NoDup_cons_iff.
  pose proof (NoDup_power_ball K4_regular ys) as [right_moves right_once]%NoDup_cons_iff.
  constructor; simpl.
  - intros [(? & [= ->] & ?)%in_map_iff | (? & [= ->] & ?)%in_map_iff]%in_app_iff; auto.
  - apply NoDup_app_iff. repeat split; try (apply NoDup_map_injective; congruence).
    intros w (us & <- & Hus)%in_map_iff (? & [= <- _] & _)%in_map_iff. auto.
Qed.

Lemma length_doob_ball m n w : vertex m n w -> length (doob_ball w) = 6 * m + 3 * n + 1.
Proof.
  intros [<- <-]. pose proof (count_power_ball shrikhande_regular (fst w)).
  pose proof (count_power_ball K4_regular (snd w)).
  unfold doob_ball, word. cbn [length] in *. rewrite length_app, !length_map. lia.
Qed.

(** The words with one syndrome are 1-perfect if each ball has it, and has no syndrome twice. *)
Lemma perfect_by_syndromes {S} m n (syndrome_of : word -> S) none :
  (forall w, vertex m n w ->
     In none (map syndrome_of (doob_ball w)) /\ NoDup (map syndrome_of (doob_ball w))) ->
  perfect m n (fun w => vertex m n w /\ syndrome_of w = none).
Proof.
  intros on_balls. split; [now intros c []|]. intros w Hw.
  destruct (on_balls w Hw) as [(c & Hc & near)%in_map_iff distinct]. exists c. split.
  - apply in_doob_ball in near.
    split; [split; eauto using close_vertex | now apply close_symmetric].
  - intros c' [[_ Hc'] near'%close_symmetric%in_doob_ball].
    apply (NoDup_map_eq _ _ _ _ distinct); congruence.
Qed.

(** * All vertices *)
Definition doob_vertices m n : list word :=
  flat_map (fun xs => map (pair xs) (power_vertices K4_regular n))
           (power_vertices shrikhande_regular m).

Lemma in_doob_vertices m n w : In w (doob_vertices m n) <-> vertex m n w.
Proof.
  unfold doob_vertices. rewrite in_flat_map. split.
  - now intros (xs & Hxs%in_vertices & (ys & <- & Hys%in_vertices)%in_map_iff).
  - destruct w as [xs ys]. intros [Hxs Hys]. exists xs.
    split; [|apply in_map]; now apply in_vertices.
Qed.

Lemma NoDup_doob_vertices m n : NoDup (doob_vertices m n).
Proof.
  apply NoDup_flat_map; [apply NoDup_vertices | |].
  - intros xs _. apply NoDup_map_injective; [apply NoDup_vertices | congruence].
  - intros xs xs' w _ _ (ys & <- & _)%in_map_iff (ys' & same & _)%in_map_iff. congruence.
Qed.

Lemma length_doob_vertices m n : length (doob_vertices m n) = 4 ^ (2 * m + n).
Proof.
  unfold doob_vertices. rewrite (length_flat_map _ (4 ^ n)).
  - now rewrite count_vertices, Nat.pow_add_r, Nat.pow_mul_r.
  - intros xs _. now rewrite length_map, count_vertices.
Qed.

Theorem doob_sphere_packing m n C :
  perfect m n C -> Nat.divide (6 * m + 3 * n + 1) (4 ^ (2 * m + n)).
Proof.
  intros [inside perfect]. rewrite <- length_doob_vertices.
  apply (balls_divide _ doob_ball _ C word_eq_dec (NoDup_doob_vertices m n)).
  - intros c Hc%in_doob_vertices.
    repeat split; [apply NoDup_doob_ball | now apply length_doob_ball | now left |].
    intros v near%in_doob_ball. now apply in_doob_vertices, (close_vertex m n c).
  - intros v (c & [Hc near] & only)%in_doob_vertices%perfect. exists c.
    split; [rewrite in_doob_vertices, in_doob_ball; auto|].
    intros c' (_ & Hc' & near'%in_doob_ball). auto.
Qed.

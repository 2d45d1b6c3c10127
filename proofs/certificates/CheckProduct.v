(** The checker for a product code. It looks only at the size of a ball and at the labels, so its
    time does not depend on the graph.

    If the neighbours of each vertex of a factor change (s, t) in all 12 ways that change s, the
    errors in that factor change the syndrome by each (t, s v) with s nonzero. The errors in the
    last digit change it by each (t, 0). Each nonzero vector is a multiple of some point v, so the
    syndrome takes every value on every ball. A ball has no more words than there are values, so it
    takes the value 0 just once. *)
From Coq Require Import Arith Bool List NArith Lia.
From Doob Require Import Statements Lists Vectors Neighbours SpherePacking FixedCoordinates Balls.
From Doob Require Import Claims Tables.
Import ListNotations.

(** * Vectors over GF(4) *)
Lemma add_over_GF4_comm x y : add_over_GF4 x y = add_over_GF4 y x.
Proof.
  revert y. induction x; intros [|b y]; trivial. apply (f_equal2 cons); [all_cases | apply IHx].
Qed.

Lemma add_over_GF4_assoc x y z :
  add_over_GF4 (add_over_GF4 x y) z = add_over_GF4 x (add_over_GF4 y z).
Proof.
  revert y z. induction x; intros [|b y] [|c z]; trivial.
  apply (f_equal2 cons); [all_cases | apply IHx].
Qed.

Lemma length_add_over_GF4 k x y : length x = k -> length y = k -> length (add_over_GF4 x y) = k.
Proof. unfold add_over_GF4. rewrite length_map, length_combine. lia. Qed.

(** * The points *)
Lemma in_projective_points r v : In v (projective_points r) <-> In v (increasing_points r).
Proof.
  unfold projective_points. destruct (partition _ _) as [units others] eqn:parts.
  rewrite (elements_in_partition _ _ parts), in_app_iff. tauto.
Qed.

Lemma count_projective_points r : 3 * length (projective_points r) + 1 = 4 ^ r.
Proof.
  unfold projective_points. destruct (partition _ _) as [units others] eqn:parts.
  apply partition_length in parts. rewrite length_app.
  enough (3 * length (increasing_points r) + 1 = 4 ^ r) by (unfold vector in *; lia). clear.
  induction r as [|r IH]; trivial. cbn [increasing_points length Nat.pow].
  rewrite (length_flat_map _ 4) by trivial. unfold vector in *. lia.
Qed.

Lemma length_point r v : In v (increasing_points r) -> length v = r.
Proof.
  revert v. induction r as [|r IH]; [easy|]. intros v [<- | (u & <-%IH & Hv)%in_flat_map].
  - simpl. now rewrite length_zero.
  - now repeat destruct Hv as [<- | Hv].
Qed.

Lemma multiple_of_point x : x = zero (length x) \/
  exists s v, s <> D0 /\ In v (increasing_points (length x)) /\ x = map (mul_GF4 s) v.
Proof.
  induction x as [|a x [is_zero | (s & v & nonzero & point & multiple)]]; [now left | |].
  - assert (a = D0 \/ a <> D0) as [-> | nonzero] by (destruct a; intuition discriminate).
    + left. exact (f_equal (cons D0) is_zero).
    + right. exists a, (D1 :: zero (length x)). repeat split; [trivial | now left |].
      apply (f_equal2 cons); [all_cases|]. rewrite is_zero at 1. generalize (length x). intros k.
      digitwise k.
  - assert (exists b, a = mul_GF4 s b) as [b ->].
    { exists (mul_GF4 (mul_GF4 s s) a). now destruct s, a. }
    right. exists s, (b :: v). repeat split; [trivial | | simpl; congruence].
    right. apply in_flat_map. exists v. destruct b; simpl; auto 6.
Qed.

(** * The neighbours of a string of digits whose first m pairs are Shrikhande coordinates *)
Fixpoint near_digits m (w : list Z4) {struct w} : list (list Z4) :=
  match m, w with
  | S m, a :: b :: w => map (fun u => fst u :: snd u :: w) (near_shrikhande (a, b))
                        ++ map (fun u => a :: b :: u) (near_digits m w)
  | 0, a :: w => map (fun u => u :: w) (near_Z4 a) ++ map (cons a) (near_digits 0 w)
  | _, _ => []
  end.

Lemma near_digits_close w u :
  In u (near_digits (length (fst w)) (word_digits w)) -> exists c, close c w /\ word_digits c = u.
Proof.
  intros near. enough (exists c, adjacent c w /\ word_digits c = u) as (c & ? & ?)
    by (exists c; unfold close; auto).
  destruct w as [xs ys]. revert u near. unfold adjacent.
  induction xs as [|[a b] xs IH]; [induction ys as [|a ys IH]; [easy|]|]; intros u.
  all: cbn -[near_Z4 near_shrikhande one_step] in *; rewrite in_app_iff, !in_map_iff.
  - intros [(c & <- & step%near_Z4_correct) | (rest & <- & ([us vs] & step & <-)%IH)].
    + exists ([], c :: ys). simpl. rewrite one_step_cons. eauto 8.
    + simpl in step. destruct step as [[[]%one_step_nil _] | [-> step]].
      exists ([], a :: vs). simpl. rewrite one_step_cons. eauto 8.
  - intros [([c d] & <- & step%near_shrikhande_correct) | (rest & <- & ([us vs] & step & <-)%IH)].
    + exists ((c, d) :: xs, ys). simpl. rewrite one_step_cons. eauto 8.
    + exists ((a, b) :: us, vs). simpl in *. rewrite one_step_cons.
      destruct step as [[step ->] | [-> step]]; eauto 8.
Qed.

(** The first four digits are a factor with min m 2 Shrikhande coordinates. *)
Lemma near_digits_factor m a b c d w :
  near_digits m (a :: b :: c :: d :: w)
  = map (fun u => u ++ w) (near_digits (2 - (2 - m)) [a; b; c; d])
    ++ map (app [a; b; c; d]) (near_digits (m - 2) w).
Proof. destruct m as [|[|m]]; simpl; now rewrite !map_map, ?Nat.sub_0_r. Qed.

(** * The labels *)
Definition changes_all shrikhandes strings (factor : list Z4) : bool :=
  let (s, t) := factor_labels strings factor in
  let seen := map (fun u => (factor_labels strings u, u)) (near_digits shrikhandes factor) in
  all (fun '(ds, dt) =>
         any (fun '(label, u) => label == (add_GF4 ds s, add_GF4 dt t) &&& (length u =? 4)) seen)
      (list_prod [D1; D2; D3] all_digits).

(** [kind] is 0 for D(2,0), 1 for D(1,2) and 2 for D(0,4). *)
Definition check_labels labels kind : bool :=
  all (changes_all (2 - kind) (nth kind labels ([], []))) (elements 4 0).

Lemma check_labels_sound labels kind a b c d ds dt : check_labels labels kind = true -> ds <> D0 ->
  let label := factor_labels (nth kind labels ([], [])) in
  exists a' b' c' d', In [a'; b'; c'; d'] (near_digits (2 - kind) [a; b; c; d]) /\
    label [a'; b'; c'; d'] = (add_GF4 ds (fst (label [a; b; c; d])), add_GF4 dt (snd (label [a; b;
      c; d]))).
Proof.
  intros checked nonzero. cbv zeta.
  apply all_true with (x := [a; b; c; d]) in checked; [|now apply in_elements].
  unfold changes_all in checked. destruct (factor_labels _ [a; b; c; d]) as [s t].
  apply all_true with (x := (ds, dt)) in checked;
    [|apply in_prod; [destruct ds; simpl; tauto | apply in_all_digits]].
  apply any_true in checked as (entry & (u & <- & near)%in_map_iff & [same%equal_eq size]%and_true).
  destruct u as [|a' [|b' [|c' [|d' [|]]]]]; try discriminate size. now exists a', b', c', d'.
Qed.

(** * The syndromes on a ball *)
Section Product.
  Variables (labels : list (vector * vector)) (r : nat).
  Local Notation syndrome_of := (product_syndrome labels r).

  (** Each kind of factor that occurs in a word of so many digits has been checked. *)
  Definition kinds_checked m size : Prop :=
    (2 <= m -> check_labels labels 0 = true) /\ (Nat.Odd m -> check_labels labels 1 = true) /\
    (2 * m + 4 <= size -> check_labels labels 2 = true).

  Lemma kinds_checked_step m size : kinds_checked m (4 + size) ->
    check_labels labels (2 - m) = true /\ kinds_checked (m - 2) size.
  Proof.
    intros (double & single & hamming). repeat split.
    - destruct m as [|[|m]]; [apply hamming | apply single; exists 0 | apply double]; lia.
    - intros. apply double. lia.
    - intros [half odd]. apply single. exists (S half). lia.
    - intros. apply hamming. lia.
  Qed.

  Lemma length_product_syndrome vs m w :
    (forall v, In v vs -> length v = r) -> length (syndrome_of m vs w) = S r.
  Proof.
    revert m w. induction vs as [|v vs IH]; intros m w sizes; [exact (f_equal S (length_zero r))|].
    destruct w as [|a [|b [|c [|d w]]]]; try exact (f_equal S (length_zero r)).
    cbn [product_syndrome]. destruct (factor_labels _ _).
    apply length_add_over_GF4; [simpl; rewrite length_map|]; auto using in_eq, in_cons.
  Qed.

  Definition is_change (vs : list vector) t x : Prop :=
    (t <> D0 /\ x = zero r) \/ exists s v, s <> D0 /\ In v vs /\ x = map (mul_GF4 s) v.

  Lemma error_with_change vs t x : forall m w,
    length w = 4 * length vs + 1 -> 2 * m <= length w -> kinds_checked m (length w) ->
    is_change vs t x ->
    exists u, In u (near_digits m w) /\
      syndrome_of m vs u = add_over_GF4 (t :: x) (syndrome_of m vs w).
  Proof.
    induction vs as [|v vs IH]; intros m w size room checked change.
    - destruct w as [|a [|]]; try discriminate size. assert (m = 0) as -> by (simpl in room; lia).
      destruct change as [[nonzero ->] | (_ & _ & _ & [] & _)]. exists [add_GF4 t a]. split.
      + destruct t, a; simpl; tauto.
      + apply (f_equal2 cons); trivial. digitwise r.
    - destruct w as [|a [|b [|c [|d w]]]]; simpl in size, room; try lia.
      apply (kinds_checked_step m (length w)) in checked as [this_kind checked].
      rewrite near_digits_factor.
      assert (is_change vs t x \/ exists s, s <> D0 /\ x = map (mul_GF4 s) v)
        as [later | (s & nonzero & ->)].
      { unfold is_change. destruct change as [|(s & u & ? & [<-|] & ?)]; eauto 8. }
      + destruct (IH (m - 2) w) as (u & near & changed); trivial; [lia.. |].
        exists ([a; b; c; d] ++ u). split; [apply in_or_app; right; now apply in_map|].
        cbn [app product_syndrome]. destruct (factor_labels _ _).
        now rewrite changed, <- !add_over_GF4_assoc, (add_over_GF4_comm (t :: x)).
      + destruct (check_labels_sound _ _ a b c d s t this_kind nonzero)
          as (a' & b' & c' & d' & near & changed).
        exists ([a'; b'; c'; d'] ++ w).
        split; [apply in_or_app; left; exact (in_map (fun u => u ++ w) _ _ near)|].
        cbn [app product_syndrome]. unfold vector in *. rewrite changed.
        destruct (factor_labels _ [a; b; c; d]) as [s' t'].
        rewrite <- add_over_GF4_assoc. f_equal. apply (f_equal2 cons); trivial. simpl. digitwise v.
  Qed.

  Variables m n : nat.
  Hypothesis ball_size : 6 * m + 3 * n + 1 = 4 * 4 ^ r.
  Hypothesis checked : kinds_checked m (2 * m + n).
  Let word_syndrome w := syndrome_of m (projective_points r) (word_digits w).

  Lemma every_syndrome_occurs w y :
    vertex m n w -> length y = S r -> In y (map word_syndrome (doob_ball w)).
  Proof.
    intros [Hm Hn] Hy.
    assert (size : length (word_digits w) = 2 * m + n).
    { unfold word_digits. rewrite length_app, (length_flat_map _ 2) by (now intros []). lia. }
    assert (Hs : length (word_syndrome w) = S r)
      by (apply length_product_syndrome; now intros v ?%in_projective_points%length_point).
    assert (exists change, length change = S r /\ y = add_over_GF4 change (word_syndrome w))
      as ([|t x] & [= Hx] & ->).
    { exists (add_over_GF4 y (word_syndrome w)). split; [now apply length_add_over_GF4|].
      revert Hs. generalize (word_syndrome w). intros s Hs. digitwise2 y s. }
    assert (t :: x = zero (S r) \/ is_change (projective_points r) t x) as [-> | change].
    { unfold is_change. setoid_rewrite in_projective_points. rewrite <- Hx.
      destruct (multiple_of_point x) as [is_zero|]; [|auto].
      destruct t; [left; exact (f_equal (cons D0) is_zero) | right; now left ..]. }
    - left. rewrite <- Hs. generalize (word_syndrome w). intros s. digitwise s.
    - pose proof (count_projective_points r).
      destruct (error_with_change (projective_points r) t x m (word_digits w))
        as (u & near & changed);
        rewrite ?size; trivial; [lia.. |].
      rewrite <- Hm in near. apply near_digits_close in near as (c & near%close_symmetric & <-).
      apply in_map_iff. exists c. now rewrite in_doob_ball.
  Qed.

  Theorem product_code_perfect : perfect m n (product_code labels r m n).
  Proof.
    apply (perfect_by_syndromes m n word_syndrome). intros w Hw.
    split; [apply (every_syndrome_occurs w _ Hw (length_zero (S r)))|].
    apply (@NoDup_incl_NoDup _ (power_vertices K4_regular (S r))); [apply NoDup_vertices | |].
    - now rewrite length_map, count_vertices, (length_doob_ball m n), ball_size.
    - intros y Hy%in_vertices. now apply every_syndrome_occurs.
  Qed.
End Product.

(** D(0,0) is a single vertex, with no last digit. *)
Lemma single_vertex_perfect labels : perfect 0 0 (product_code labels 0 0 0).
Proof.
  split; [now intros c []|]. intros [[|] [|]] [[=] [=]]. exists ([], []). split; [|].
  - repeat split. now left.
  - now intros [[|] [|]] [[[[=] [=]] _] _].
Qed.

(** * The checker *)
Definition check_product labels (r : nat) (m n : N) : bool :=
  ((m =? 0) &&& (n =? 0) &&& Nat.eqb r 0)%N |||
  ((6 * m + 3 * n + 1 =? 4 * 4 ^ N.of_nat r)%N
   &&& ((m <? 2)%N ||| check_labels labels 0) &&& (N.even m ||| check_labels labels 1)
   &&& ((n <? 4)%N ||| check_labels labels 2)).

Theorem check_product_sound labels r m n : check_product labels r m n = true ->
  perfect (N.to_nat m) (N.to_nat n) (product_code labels r (N.to_nat m) (N.to_nat n)).
Proof.
  unfold check_product. rewrite or_true, !and_true, !or_true, !N.eqb_eq, !N.ltb_lt, N.even_spec,
    Nat.eqb_eq.
  intros [[[-> ->] ->] | [[[ball_size double] single] hamming]]; [apply single_vertex_perfect|].
  apply product_code_perfect.
  - apply (f_equal N.to_nat) in ball_size.
    rewrite (N2Nat.inj_mul 4), N2Nat.inj_pow, Nat2N.id in ball_size.
    change (N.to_nat 4) with 4 in ball_size. rewrite <- ball_size. clear. lia.
  - clear ball_size. repeat split.
    + destruct double; [lia | trivial].
    + intros [half odd]. destruct single as [[other even]|]; [lia | trivial].
    + destruct hamming; [lia | trivial].
Qed.

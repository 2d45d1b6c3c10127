(** How an error and the shift act on the words w_k of D(7,7) that make up a word of D(n,n). *)
From Coq Require Import Arith List Lia.
From Doob Require Import Statements Lists FixedCoordinates Balls Claims.
Import ListNotations.

Section SevenPlaces.
  Context {A : Type} (o : A) (step : nat).
  Local Notation places := (seven_places o step).

  Lemma nth_seven_places k xs j : j < 7 -> nth j (places k xs) o = nth (k + j * step) xs o.
  Proof. intros. do 7 (destruct j as [|j]; trivial). lia. Qed.

  Lemma nth_elsewhere front (u v : A) back j :
    j <> length front -> nth j (front ++ u :: back) o = nth j (front ++ v :: back) o.
  Proof.
    intros other. destruct (Nat.lt_ge_cases j (length front)); [now rewrite !app_nth1|].
    rewrite !app_nth2 by trivial. destruct (j - length front) eqn:?; [lia | trivial].
  Qed.

  Lemma step_in_seven_places edge k xs us :
    k < step -> length xs = 7 * step -> one_step edge (places k xs) us ->
    exists ys, one_step edge xs ys /\ places k ys = us /\
               forall j, j < step -> j <> k -> places j ys = places j xs.
  Proof.
    intros inside size (front & u & v & back & before & -> & joined). set (i := length front).
    assert (seven : length (front ++ v :: back) = 7).
    { change 7 with (length (places k xs)). now rewrite before, !length_app. }
    assert (Hi : i < 7) by (rewrite length_app in seven; simpl in seven; lia).
    destruct (@nth_split _ (k + i * step) xs o) as (left & right & whole & place); [nia|].
    rewrite <- nth_seven_places, before in whole by trivial. unfold i in whole at 1.
    rewrite nth_middle in whole. exists (left ++ v :: right).
    split; [now exists left, u, v, right|].
    split.
    - apply (nth_ext _ _ o o); [now rewrite seven|]. intros j Hj.
      rewrite nth_seven_places by trivial.
      destruct (Nat.eq_dec j i) as [-> | other]; [rewrite <- place; unfold i;
        now rewrite !nth_middle|].
      rewrite (nth_elsewhere left v u), (nth_elsewhere front v u), <- whole, <- before by nia.
      now rewrite nth_seven_places.
    - intros j Hj other. apply map_ext. intros l. rewrite whole. apply nth_elsewhere.
      rewrite place. intros same. assert (l = i) by nia. nia.
  Qed.

  Lemma shift_seven_places k xs :
    S k < step -> length xs = 7 * step -> places k (shift xs) = places (S k) xs.
  Proof.
    intros inside size. apply map_ext_in. intros j Hj%in_seq.
    now rewrite nth_shift, Nat.mod_small by nia.
  Qed.

  Lemma shift_last_places k xs :
    S k = step -> length xs = 7 * step -> places k (shift xs) = shift (places 0 xs).
  Proof.
    intros last size. unfold seven_places. cbn [seq map shift app]. rewrite !nth_shift by lia.
    do 6 (apply (f_equal2 cons); [rewrite Nat.mod_small by lia; f_equal; lia|]).
    now rewrite <- (Nat.mod_unique _ _ 1 0) by lia.
  Qed.
End SevenPlaces.

Lemma error_in_inner_word step k w u :
  k < step -> vertex (7 * step) (7 * step) w -> close (inner_word step k w) u ->
  exists v, close w v /\ inner_word step k v = u /\
            forall j, j < step -> j <> k -> inner_word step j v = inner_word step j w.
Proof.
  destruct w as [xs ys], u as [us vs]. unfold close, adjacent, inner_word. cbn [fst snd].
  intros inside [Hxs Hys] [<- | [[error <-] | [<- error]]]; [exists (xs, ys); auto | |].
  all: apply step_in_seven_places in error as (zs & error & <- & others); trivial.
  - exists (zs, ys). cbn [fst snd]. repeat split; auto. intros. now rewrite others.
  - exists (xs, zs). cbn [fst snd]. repeat split; auto. intros. now rewrite others.
Qed.

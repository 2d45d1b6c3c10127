(** The lines {u, v, u + v} of the binary projective space on F, each given by an ordered basis.

    A line has six bases (u, v). If t maps a line to itself, it multiplies the product of its
    points by t^3. So if cubes differ, the multiples of a line by the nonzero elements differ,
    and all lines can be listed as the multiples of some leaders. *)
From Coq Require Import List Lia Ring.
From Doob Require Import Lists.
From Doob.construction Require Import ListFacts Rings Fields.
Import ListNotations.
Local Open Scope ring_scope.

Section Lines.
  Context {F : binary_field}.
  Add Ring F_ring : (laws F) (morphism (modulo_2 F)).
  Implicit Types (p q : F * F) (s t u v : F).

  Definition product p := fst p * snd p * (fst p + snd p).
  Definition is_basis p := product p <> 0.
  Definition bases p : list (F * F) :=
    let (u, v) := p in [(u, v); (v, u + v); (u + v, v); (u, u + v); (v, u); (u + v, u)].
  Definition both (f : F -> F) p := (f (fst p), f (snd p)).

  Lemma third_point u v :
    u + (u + v) = v /\ v + (u + v) = u /\ u + v + u = v /\ u + v + v = u /\ v + u = u + v.
  Proof. repeat split; ring. Qed.

  Lemma is_basis_iff u v : is_basis (u, v) <-> u <> 0 /\ v <> 0 /\ u <> v.
  Proof. unfold is_basis, product. rewrite !product_nonzero, sum_is_0. simpl. tauto. Qed.

  Lemma bases_self p : In p (bases p).
  Proof. destruct p. now left. Qed.

  Lemma same_line p q : In q (bases p) -> same_set (bases q) (bases p).
  Proof.
    destruct p as [u v], (third_point u v) as (a & b & c & d & e).
    intros [<-|[<-|[<-|[<-|[<-|[<-|[]]]]]]] r; simpl; rewrite ?a, ?b, ?c, ?d, ?e; clear; tauto.
  Qed.

  Lemma same_product p q : In q (bases p) -> product q = product p.
  Proof. destruct p. intros [<-|[<-|[<-|[<-|[<-|[<-|[]]]]]]]; unfold product; simpl; ring. Qed.

  Lemma NoDup_bases p : is_basis p -> NoDup (bases p).
  Proof.
    destruct p as [u v]. intros basis.
    assert (u <> v /\ u <> u + v /\ v <> u + v) as (? & ? & ?).
    { repeat split; intros equal; apply basis; unfold product; simpl;
        [rewrite equal | rewrite <- equal; apply sum_is_0 in equal..].
      - ring.
      - transitivity (u * u * (u + (u + v))); [|rewrite equal]; ring.
      - transitivity (v * v * (v + (u + v))); [|rewrite equal]; ring. }
    repeat constructor; simpl; intuition congruence.
  Qed.

  Lemma bases_both f p :
    (forall u v, f (u + v) = f u + f v) -> bases (both f p) = map (both f) (bases p).
  Proof. destruct p. intros additive. unfold both. simpl. now rewrite additive. Qed.

  (** A list with one basis for each line, and one of the nonzero elements. *)
  Definition lists_all_lines (lines : list (F * F)) :=
    NoDup (flat_map bases lines) /\ forall q, In q (flat_map bases lines) <-> is_basis q.
  Definition lists_all_points (points : list F) := NoDup points /\ forall t, In t points <-> t <> 0.

  Lemma count_lines lines points : lists_all_lines lines -> lists_all_points points ->
    (length lines * 6 + length points = length points * length points)%nat.
  Proof.
    intros [distinct complete] [apart nonzero].
    rewrite <- (length_flat_map bases), <- length_list_prod by now intros [].
    rewrite <- (length_map (fun t => (t, t)) points), <- length_app.
    apply same_set_length; auto using NoDup_list_prod.
    - apply NoDup_app_iff. repeat split; [trivial | apply NoDup_map_injective; congruence |].
      intros q basis%complete (t & <- & _)%in_map_iff. now apply is_basis_iff in basis.
    - intros [u v]. rewrite in_app_iff, complete, is_basis_iff, in_prod_iff, in_map_iff, !nonzero.
      split.
      + intros [|(t & [= <- <-] & ?%nonzero)]; tauto.
      + destruct (same F u v) as [<-|]; [right; exists u; now rewrite nonzero | tauto].
  Qed.

  Lemma classes_of_bases (class : F * F -> list (F * F)) :
    (forall p, is_basis p -> NoDup (class p) /\ In p (class p)) ->
    (forall p q, is_basis p -> In q (class p) ->
      is_basis q /\ In p (class q) /\ incl (class q) (class p)) ->
    exists leaders, NoDup (flat_map class leaders) /\
      forall q, In q (flat_map class leaders) <-> is_basis q.
  Proof.
    apply transversal_exists.
    - destruct (is_finite F) as [all listed]. exists (list_prod all all). intros []. now apply in_prod.
    - intros p q. decide equality; apply same.
    - intros p. unfold is_basis. destruct (same F (product p) 0); tauto.
  Qed.

  Theorem lines_exist : exists lines, lists_all_lines lines.
  Proof.
    apply classes_of_bases; [auto using NoDup_bases, bases_self|]. intros p q basis on_line.
    unfold is_basis. rewrite (same_product p q on_line). repeat split; trivial.
    - apply (same_line p q on_line), bases_self.
    - intros r. apply (same_line p q on_line).
  Qed.

  (** * Multiples *)
  Definition times t := both (fun u => t * u).

  Lemma times_times s t p : times s (times t p) = times (s * t) p.
  Proof. unfold times, both. simpl. f_equal; ring. Qed.

  Lemma times_1 p : times 1 p = p.
  Proof. apply injective_projections; simpl; ring. Qed.

  Lemma product_times t p : product (times t p) = product p * t ^ 3.
  Proof. unfold product. simpl. ring. Qed.

  Lemma line_times t p q : In q (bases p) -> same_set (bases (times t q)) (bases (times t p)).
  Proof.
    intros on_line. apply same_line. unfold times. rewrite bases_both by (intros; ring). now apply in_map.
  Qed.

  Theorem leaders_exist points : lists_all_points points -> (forall s t, s ^ 3 = t ^ 3 -> s = t) ->
    exists leaders, lists_all_lines (flat_map (fun p => map (fun t => times t p) points) leaders).
  Proof.
    intros [apart nonzero] cubes_differ.
    destruct (classes_of_bases (fun p => flat_map (fun t => bases (times t p)) points)) as [leaders ?].
    - intros p basis. split.
      + apply NoDup_flat_map; trivial.
        * intros t ?%nonzero. apply NoDup_bases. unfold is_basis. rewrite product_times.
          apply product_nonzero. auto using power_nonzero.
        * intros s t q _ _ on_s%same_product on_t%same_product. rewrite product_times in *.
          apply cubes_differ, (cancel (product p)); [trivial | congruence].
      + apply in_flat_map. exists 1. rewrite times_1, nonzero. auto using bases_self, nontrivial.
    - intros p q basis (t & unit%nonzero & on_line)%in_flat_map. repeat split.
      + unfold is_basis. rewrite (same_product _ _ on_line), product_times.
        apply product_nonzero. auto using power_nonzero.
      + destruct (inverse_exists t unit) as [s inverse]. apply in_flat_map. exists s. split.
        * apply nonzero, (product_nonzero t). rewrite inverse. apply nontrivial.
        * apply (line_times s _ _ on_line).
          rewrite times_times, (Rmul_comm (laws F)), inverse, times_1. apply bases_self.
      + intros r (s & ?%nonzero & near%(line_times s _ _ on_line))%in_flat_map. apply in_flat_map.
        exists (s * t). now rewrite nonzero, product_nonzero, <- times_times.
    - exists leaders. unfold lists_all_lines. rewrite flat_map_twice.
      erewrite flat_map_ext; [eassumption|]. intros p. simpl. now rewrite !flat_map_concat_map, map_map.
  Qed.
End Lines.

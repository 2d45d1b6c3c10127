(** The partition of the ring: one sixtuple for each line, and the Teichmüller triples.

    Each unit is E(u, v) for one u other than 0 and one v. If v is 0 or u, it is ±T(u).
    Otherwise (u, v) is a basis of a line, and the six bases of that line give a sixtuple.
    A ring map that acts on u and v by an additive bijection permutes the lines, and so the blocks. *)
From Coq Require Import Arith List Lia Ring.
From Doob Require Import Statements Lists.
From Doob.construction Require Import ListFacts Rings Fields Value GaloisRing Coordinates.
From Doob.construction Require Import Lines QuasiCyclic.
Import ListNotations.
Local Open Scope ring_scope.

Section Partition.
  Context {F : binary_field} {d : nat} (B : power_basis F d).
  Add Ring GR_ring : (laws (GR F)).

  (** The lines and the points may be listed in any order. *)
  Variables (lines : list (F * F)) (points : list F).

  Definition line_columns (p : F * F) := (E p, E (snd p, fst p + snd p)).
  Definition check_matrix := matrix_of B (map line_columns lines) (map teichmuller points).

  Definition line_block (p : F * F) := map E (bases p).
  Definition point_block (t : F) := let c := teichmuller t in [c; c + c; - c].
  Definition ring_blocks := map line_block lines ++ map point_block points.

  Lemma blocks_are : blocks check_matrix = map (map (digits B)) ring_blocks.
  Proof.
    unfold blocks, ring_blocks. simpl. rewrite map_app, !map_map. f_equal; apply map_ext.
    - intros [u v]. destruct (third_point u v) as (_ & second & _ & fourth & _). simpl.
      now rewrite add_digits, !opp_digits, E_add, !E_opp, second, fourth.
    - intros t. unfold triple. now rewrite opp_digits, double_digits.
  Qed.

  Lemma members_are : concat ring_blocks = map E (flat_map bases lines) ++ flat_map point_block points.
  Proof. unfold ring_blocks. now rewrite concat_app, !flat_map_concat_map, concat_map, map_map. Qed.

  Lemma blocks_cover w :
    lists_all_lines lines -> lists_all_points points -> In w (0 :: concat ring_blocks).
  Proof.
    intros [_ all_lines] [_ all_points]. simpl. rewrite members_are, in_app_iff, in_flat_map.
    destruct (same F (residue w) 0) as [even|unit].
    - destruct (nonunit_is_double w (square_root B) even) as [t ->], (same F t 0) as [->|].
      + left. change (teichmuller 0) with (0 : GR F). ring.
      + right. right. exists t. rewrite all_points. simpl. auto.
    - destruct (unit_is_E w unit) as [v w_is]. set (u := residue w) in *. clearbody u. subst w. right.
      destruct (same F v 0) as [->|]; [|destruct (same F u v) as [<-|]].
      1, 2: right; exists u; rewrite all_points; simpl.
      1, 2: rewrite teichmuller_is_E, E_opp, (Radd_comm (laws F)), (Radd_0_l (laws F)); auto.
      left. now apply in_map, all_lines, is_basis_iff.
  Qed.

  (** With 0, the blocks cover the ring, and have just as many members. *)
  Lemma blocks_disjoint :
    lists_all_lines lines -> lists_all_points points -> NoDup (0 :: concat ring_blocks).
  Proof.
    intros all_lines all_points. destruct (GR_listed (0 :: points)) as (all & distinct & count).
    { destruct all_points as [? nonzero]. constructor; trivial. now rewrite nonzero. }
    apply (NoDup_incl_NoDup distinct); [|intros w _; now apply blocks_cover].
    rewrite count, members_are. simpl.
    rewrite length_app, length_map, (length_flat_map bases 6), (length_flat_map point_block 3);
      [|easy | now intros []].
    pose proof (count_lines _ _ all_lines all_points). lia.
  Qed.

  Theorem lines_partition :
    lists_all_lines lines -> lists_all_points points -> partitions d 0 check_matrix.
  Proof.
    intros all_lines all_points.
    pose proof (blocks_disjoint all_lines all_points) as [fresh distinct]%NoDup_cons_iff.
    unfold partitions. rewrite blocks_are, <- concat_map, Nat.add_0_r, (zero_digits B).
    split; [apply NoDup_map_injective; eauto using digits_injective|]. split; [|easy].
    intros x. rewrite element_is_length, in_map_iff. split.
    - intros (w & <- & member). split; [apply length_digits | now intros ->%digits_injective].
    - intros [size nonzero]. pose proof (is_digits B x _ size eq_refl). exists (value (xi B) x).
      destruct (blocks_cover (value (xi B) x)); auto. congruence.
  Qed.

  Theorem lines_invariant (f : F -> F) (g : GR F -> GR F) p :
    lists_all_lines lines -> lists_all_points points ->
    (forall u v, f (u + v) = f u + f v) -> (forall u, f u = 0 <-> u = 0) ->
    (forall v w, g (v + w) = g v + g w) -> (forall q, g (E q) = E (both f q)) ->
    (forall w, p (digits B w) = digits B (g w)) -> invariant p check_matrix.
  Proof.
    intros [_ all_lines] [_ all_points] f_add kernel g_add g_E p_is_g.
    assert (images : forall block, In block ring_blocks ->
              exists image, In image ring_blocks /\ same_set (map g block) image).
    { unfold ring_blocks.
      intros block [(q & <- & line)%in_map_iff|(t & <- & point)%in_map_iff]%in_app_iff.
      - assert (basis : is_basis q) by (apply all_lines, in_flat_map; eauto using bases_self).
        assert (is_basis (both f q)) as (r & listed & on_line)%all_lines%in_flat_map.
        { destruct q as [u v]. apply is_basis_iff in basis. apply is_basis_iff. simpl.
          now rewrite <- (sum_is_0 (f u) (f v)), <- f_add, !kernel, sum_is_0. }
        exists (line_block r). split; [apply in_app_iff; auto using in_map|]. unfold line_block.
        rewrite map_map, (map_ext _ _ g_E), <- (map_map (both f)), <- bases_both by trivial.
        now apply same_set_map, same_line.
      - exists (point_block (f t)). split.
        { apply in_app_iff. right. apply in_map, all_points. rewrite kernel. now apply all_points. }
        unfold point_block. simpl. rewrite g_add, !teichmuller_is_E, !E_opp, !g_E. unfold both. simpl.
        now rewrite f_add, (proj2 (kernel 0)). }
    unfold invariant. rewrite blocks_are. intros ? (block & <- & (image & ? & ?)%images)%in_map_iff.
    exists (map (digits B) image). split; [now apply in_map|].
    rewrite map_map, (map_ext _ _ p_is_g), <- (map_map g). now apply same_set_map.
  Qed.
End Partition.

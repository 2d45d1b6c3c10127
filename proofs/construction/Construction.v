(** The paper's theorem and our strengthening. Any list of the lines gives a partition that is
    invariant under ξ and the Frobenius map. For odd d, list them as the multiples of the leaders by
    1, ω, ω², ... Then ξ shifts each run of columns, and the code is quasi-cyclic. *)
From Coq Require Import Arith List Lia Ring.
From Doob Require Import Statements Lists.
From Doob.construction Require Import ListFacts Rings Fields RootsOfUnity Value GaloisRing Coordinates.
From Doob.construction Require Import BasicPrimitive Lines QuasiCyclic Partition.
Import ListNotations.
Local Open Scope ring_scope.

Section Construction.
  Context {F : binary_field} {d : nat} (B : power_basis F d).
  Add Ring F_ring : (laws F) (morphism (modulo_2 F)).

  Definition primitive := generates (omega B) /\ omega B ^ family_n d = 1.

  Lemma omega_nonzero : primitive -> omega B <> 0.
  Proof.
    intros [_ cycle]. apply (root_nonzero _ (family_n d)); trivial.
    destruct (family_n_odd d (degree_positive B)). lia.
  Qed.

  (** * The points, in the order of the powers of ω *)
  Definition powers : list F := map (power (omega B)) (seq 0 (family_n d)).

  Lemma length_powers : length powers = family_n d.
  Proof. unfold powers. now rewrite length_map, length_seq. Qed.

  Lemma all_powers : primitive -> lists_all_points powers.
  Proof.
    intros is_primitive. pose proof (omega_nonzero is_primitive).
    destruct is_primitive as [generated cycle].
    pose proof (field_size B). pose proof (family_n_succ d).
    assert (members : forall t, In t powers <-> t <> 0).
    { unfold powers. split; [intros (i & <- & _)%in_map_iff; now apply power_nonzero|].
      intros [i ->]%generated. rewrite (Nat.div_mod i (family_n d)), power_add, Nat.mul_comm by lia.
      rewrite power_mul, cycle, power_of_1, (Rmul_1_l (laws F)). apply in_map, in_seq.
      pose proof (Nat.mod_upper_bound i (family_n d)). lia. }
    split; trivial. apply (proj1 (NoDup_cons_iff 0 powers)), (NoDup_incl_NoDup (NoDup_sums B)).
    - simpl. rewrite length_powers, length_map, length_bit_vectors. lia.
    - intros t _. destruct (same F t 0); [now left | right; now apply members].
  Qed.

  Lemma shift_powers {A} (f : F -> A) :
    primitive -> shift (map f powers) = map (fun t => f (omega B * t)) powers.
  Proof.
    intros [_ cycle]. rewrite shift_map, <- (map_map (fun t => omega B * t) f). f_equal. unfold powers.
    destruct (family_n d) as [|k]; trivial.
    rewrite map_map, <- (map_map S (power (omega B))), seq_shift.
    rewrite (seq_S k 1), map_app. simpl in *. now rewrite cycle.
  Qed.

  (** * The lines, in any order *)
  Lemma length_lines (lines : list (F * F)) :
    primitive -> lists_all_lines lines -> length lines = family_m d.
  Proof.
    intros all_points%all_powers all_lines. pose proof (count_lines _ _ all_lines all_points) as count.
    rewrite length_powers in count. unfold family_m. rewrite <- (family_n_succ d).
    apply (Nat.div_unique _ _ _ 0); [lia|]. destruct (family_n d); simpl in *; nia.
  Qed.

  Lemma lines_solve h lines : link_statement -> presents B h -> primitive -> lists_all_lines lines ->
    let H := check_matrix B lines powers in xi_solution d h H /\ invariant (frobenius h) H.
  Proof.
    intros link root is_primitive all_lines H. pose proof (all_powers is_primitive) as all_points.
    assert (partition : partitions d 0 H) by now apply lines_partition.
    assert (sizes : shape H (family_m d) 0 (family_n d)).
    { unfold shape. simpl. now rewrite !length_map, length_powers, length_lines. }
    pose proof (link _ _ _ _ _ _ partition sizes) as is_perfect. rewrite Nat.add_0_r in is_perfect.
    split; [split; [|split; [|split]]; trivial|].
    - apply (lines_invariant B _ _ (fun u => omega B * u) (fun w => xi B * w)); trivial.
      + intros. ring.
      + intros u. pose proof (omega_nonzero is_primitive).
        split; [intros ?%integral; tauto | intros ->; ring].
      + intros. rewrite !(Rmul_comm (laws (GR F)) (xi B)). apply (laws (GR F)).
      + apply E_teichmuller.
      + intros. now apply times_xi_digits.
    - apply (lines_invariant B _ _ (fun u => u * u) frob); trivial.
      + intros. ring.
      + intros u. split; [intros ?%integral; tauto | intros ->; ring].
      + apply frob_morphism.
      + apply E_frob.
      + intros. now apply frobenius_digits.
  Qed.

  (** * The lines in runs *)
  (** This is the one place where d must be odd: then 2^d = 3j + 2, and t = t^(6j + 3). *)
  Lemma cubes_differ : Nat.Odd d -> forall s t : F, s ^ 3 = t ^ 3 -> s = t.
  Proof.
    intros [k odd]. assert (exists j, 2 ^ d = S (S (3 * j)))%nat as [j size].
    { rewrite odd. clear. induction k as [|k [j IH]]; [now exists O|].
      replace (2 * S k + 1)%nat with (2 + (2 * k + 1))%nat by lia.
      rewrite Nat.pow_add_r, IH. exists (4 * j + 2)%nat. simpl. lia. }
    assert (root : forall t : F, (t ^ 3) ^ S (2 * j) = t).
    { intros t. rewrite <- power_mul. replace (S (2 * j) * 3)%nat with (2 ^ d + S (3 * j))%nat by lia.
      rewrite power_add, (fermat B). rewrite <- (fermat B t) at 3. now rewrite size. }
    intros s t equal. now rewrite <- (root s), equal, root.
  Qed.

  Lemma runs_are_quasi_cyclic leaders : primitive ->
    let lines := flat_map (fun p => map (fun t => times t p) powers) leaders in
    lists_all_lines lines -> is_quasi_cyclic d (check_matrix B lines powers).
  Proof.
    intros is_primitive lines all_lines.
    pose (pair_runs := map (fun p => map (fun t => line_columns (times t p)) powers) leaders).
    assert (pairs : concat pair_runs = map line_columns lines).
    { unfold lines. rewrite flat_map_concat_map, concat_map, map_map. f_equal.
      apply map_ext. intros. now rewrite map_map. }
    destruct (inverse_exists _ (omega_nonzero is_primitive)) as [c inverse].
    pose proof (shifted_columns_quasi_cyclic B (family_n d)
      pair_runs [map teichmuller powers] (teichmuller c)) as shifts.
    cbn [concat] in shifts.
    rewrite pairs, app_nil_r, !length_map, length_powers, length_lines in shifts by trivial.
    apply shifts; unfold xi.
    - now rewrite <- teichmuller_mul, (Rmul_comm (laws F)), inverse.
    - intros run (p & <- & _)%in_map_iff.
      rewrite length_map, length_powers, shift_powers, map_map by trivial.
      split; trivial. apply map_ext. intros t. unfold line_columns, times, both. cbn [fst snd].
      rewrite !E_teichmuller. cbn [fst snd]. apply f_equal2; apply f_equal, f_equal2; ring.
    - intros run [<-|[]]. rewrite length_map, length_powers, shift_powers, map_map by trivial.
      split; trivial. apply map_ext, teichmuller_mul.
  Qed.
End Construction.

(** * The statements *)
Theorem partition_from_lines : link_statement -> frobenius_statement.
Proof.
  intros link d h large basic.
  destruct (presentation d h) as (F & B & root & is_primitive); [lia | trivial |].
  assert (exists lines, lists_all_lines lines /\ (Nat.Odd d ->
    is_quasi_cyclic d (check_matrix B lines (powers B))))
    as (lines & all_lines & in_runs).
  { destruct (Nat.Even_or_Odd d) as [[j even]|odd].
    - destruct (lines_exist (F := F)) as [lines ?]. exists lines. split; trivial. intros [k ?]. lia.
    - destruct (leaders_exist _ (all_powers B is_primitive) (cubes_differ B odd))
        as [leaders all_lines].
      eexists. split; [exact all_lines|]. intros _. now apply runs_are_quasi_cyclic. }
  exists (check_matrix B lines (powers B)). destruct (lines_solve B h lines); auto.
Qed.

Theorem basic_primitive_in_every_degree : polynomial_statement.
Proof. exact basic_primitive_exists. Qed.

(** Two ways to a smaller field: a quotient of a ring, and the solutions of a^q = a in a field.
    The elements of each are the fixed points of a map. *)
From Coq Require Import Arith List Eqdep_dec Ring.
From Doob.construction Require Import ListFacts Rings Fields.
Import ListNotations.
Local Open Scope ring_scope.

(** A ring in which each element is its own negative has characteristic 2. *)
Definition binary {A zero one add mul} (L : ring_theory (zero : A) one add mul add (fun a => a) eq) :=
  Build_binary_ring (Build_ring A _ _ _ _ _ _ L (Ropp_def L _)) (Ropp_def L _).

Section FixedPoints.
  Context {R : binary_ring} (g : R -> R).
  Definition fixed_point : Type := {a | g a = a}.

  Lemma fixed_equal (u v : fixed_point) : proj1_sig u = proj1_sig v -> u = v.
  Proof. destruct u, v. simpl. intros ->. f_equal. apply UIP_dec, same. Qed.

  Lemma fixed_discrete : discrete fixed_point.
  Proof.
    intros u v. destruct (same R (proj1_sig u) (proj1_sig v)); [left; now apply fixed_equal|].
    right. congruence.
  Qed.

  Lemma fixed_finite : finite fixed_point.
  Proof.
    destruct (is_finite R) as [all listed].
    exists (flat_map (fun a => match same R (g a) a with left e => [exist _ a e] | _ => [] end) all).
    intros [a fixed]. apply in_flat_map. exists a. split; trivial.
    destruct (same R (g a) a); [left; now apply fixed_equal | easy].
  Qed.
End FixedPoints.

Section Quotient.
  Variable R : binary_ring.
  Add Ring R_ring : (laws R) (morphism (modulo_2 R)).

  (** For some z, the elements a with a z = 0 form a prime ideal. Go through all a, and whenever
      a kills a nonzero multiple of z, put that multiple for z. *)
  Lemma prime_annihilator :
    exists z : R, z <> 0 /\ forall a b, a * b * z = 0 -> a * z = 0 \/ b * z = 0.
  Proof.
    destruct (is_finite R) as [all listed].
    enough (forall some, exists z : R, z <> 0 /\
              forall a b, In a some -> a * b * z = 0 -> a * z = 0 \/ b * z = 0) as steps.
    { destruct (steps all) as (z & ? & ?). eauto. }
    induction some as [|c some (z & nonzero & prime)]; [exists 1; split; [apply nontrivial | easy]|].
    destruct (search (fun w => c * w * z = 0 /\ w * z <> 0) all) as [(w & killed & ?)|none].
    - intros w. destruct (same R (c * w * z) 0), (same R (w * z) 0); tauto.
    - exists (w * z). split; trivial. intros a b [<-|earlier] zero; [left; rewrite <- killed; ring|].
      destruct (prime a (b * w) earlier) as [az|bz]; [rewrite <- zero; ring | left | right].
      + transitivity (w * (a * z)); [|rewrite az]; ring.
      + rewrite <- bz. ring.
    - exists z. split; trivial. intros a b [<-|]; auto.
      specialize (none b (listed b)). destruct (same R (b * z) 0); tauto.
  Qed.

  (** Identify a and b if a z = b z. The first such b in a list of R stands for them all. *)
  Theorem quotient_field : exists (F : binary_field) (f : R -> F), morphism f.
  Proof.
    destruct prime_annihilator as (z & nonzero & prime), (is_finite R) as [all listed].
    pose (divide c := match find (fun b => if same R (b * z) c then true else false) all with
                      | Some b => b | None => 0 end).
    assert (divides : forall a, divide (a * z) * z = a * z).
    { intros a. unfold divide. destruct (find _ all) as [b|] eqn:found.
      - apply find_some in found. now destruct (same R (b * z) (a * z)).
      - apply find_none with (x := a) in found; trivial. now destruct (same R (a * z) (a * z)). }
    clearbody divide. pose (Q := fixed_point (fun a => divide (a * z))).
    assert (exists class : R -> Q, forall a, proj1_sig (class a) * z = a * z) as [class class_z].
    { unshelve eexists (fun a => exist _ (divide (a * z)) _); simpl; auto using f_equal. }
    assert (equal : forall u v : Q, proj1_sig u * z = proj1_sig v * z -> u = v).
    { intros [a fixed_a] [b fixed_b] multiples. apply fixed_equal. simpl in *. congruence. }
    pose (add (u v : Q) := class (proj1_sig u + proj1_sig v)).
    pose (mul (u v : Q) := class (proj1_sig u * proj1_sig v)).
    assert (onto : forall u, exists a, u = class a) by (intros u; exists (proj1_sig u);
      now apply equal).
    assert (add_is : forall a b, add (class a) (class b) = class (a + b)).
    { intros a b. apply equal. unfold add. rewrite !class_z. ring [(class_z a) (class_z b)]. }
    assert (mul_is : forall a b, mul (class a) (class b) = class (a * b)).
    { intros a b. apply equal. unfold mul. rewrite !class_z.
      transitivity (proj1_sig (class a) * (proj1_sig (class b) * z)); [ring|].
      rewrite class_z. ring [(class_z a)]. }
    assert (zero_is : forall a, class a = class 0 <-> a * z = 0).
    { intros a. split; intros zero; [rewrite <- class_z, zero | apply equal];
        rewrite !class_z, ?zero; ring. }
    clearbody add mul.
    assert (L : ring_theory (class 0) (class 1) add mul add (fun u => u) eq).
    { split; repeat (intros u; destruct (onto u) as [? ->]);
        repeat rewrite ?add_is, ?mul_is; apply (f_equal class); ring. }
    assert (proper : class 1 <> class 0) by now rewrite zero_is, (Rmul_1_l (laws R)).
    assert (domain : forall u v, mul u v = class 0 -> u = class 0 \/ v = class 0).
    { intros u v. destruct (onto u) as [a ->], (onto v) as [b ->]. rewrite mul_is, !zero_is. auto. }
    exists (Build_binary_field (binary L proper (fixed_finite _) (fixed_discrete _)) domain), class.
    now split; simpl.
  Qed.
End Quotient.

Section Subfield.
  Variables (K : binary_field) (d : nat).
  Add Ring K_ring : (laws K) (morphism (modulo_2 K)).

  Theorem subfield : exists (F : binary_field) (f : F -> K),
    morphism f /\ forall a, a ^ (2 ^ d) = a <-> exists b, f b = a.
  Proof.
    pose proof (frobenius_morphism (F := K) d) as M. pose (Q := fixed_point (fun a : K => a ^ (2 ^ d))).
    pose (add (u v : Q) := exist _ (proj1_sig u + proj1_sig v)
      (eq_trans (map_add M _ _) (f_equal2 _ (proj2_sig u) (proj2_sig v))) : Q).
    pose (mul (u v : Q) := exist _ (proj1_sig u * proj1_sig v)
      (eq_trans (map_mul M _ _) (f_equal2 _ (proj2_sig u) (proj2_sig v))) : Q).
    pose (zero := exist _ 0 (map_0 M) : Q). pose (one := exist _ 1 (map_1 M) : Q).
    assert (L : ring_theory zero one add mul add (fun u => u) eq).
    { split; intros; apply fixed_equal; simpl; ring. }
    assert (proper : one <> zero) by (intros [= equal]; now apply (nontrivial K)).
    assert (domain : forall u v, mul u v = zero -> u = zero \/ v = zero).
    { intros u v [= [|]%integral]; [left | right]; now apply fixed_equal. }
    exists (Build_binary_field (binary L proper (fixed_finite _) (fixed_discrete _)) domain).
    exists (@proj1_sig _ _). split; [now split|].
    split; [intros fixed; now exists (exist _ a fixed : Q) | now intros [[b ?] <-]].
  Qed.
End Subfield.

(** The blocks of a partition under an automorphism f of odd prime power order r = p s.
    Let h = f^s. A block is fixed pointwise by h or has no fixed member. Those of the second sort
    come in orbits of r under f, unless h *turns* them: sends a member to another member. *)
From Coq Require Import Arith Bool List Lia.
From Doob Require Import Statements Lists Vectors Claims Tables Elements Blocks Additive.
From Doob Require Import Periods Census.
Import ListNotations.

Section FixedBlocks.
  Context {d g : nat} {H : matrix} (f : vector -> vector) (p s : nat).
  Hypothesis partition : partitions d g H.
  Hypothesis f_additive : additive d g d g f.
  Hypothesis f_invariant : forall B, is_block H B -> is_block H (map f B).
  Hypothesis f_order : forall x, element d g x -> Nat.iter (p * s) f x = x.
  Hypothesis p_odd : Nat.Odd p.
  Hypothesis divisors : divisors_below (p * s) s.

  Let h := Nat.iter s f.
  Let h_additive : additive d g d g h := additive_iterate d g f s f_additive.

  Lemma member B x : In B (blocks H) -> In x B -> element d g x.
  Proof. apply (member_element partition). Qed.
  Local Hint Resolve member : core.

  Definition fixed (x : vector) : bool := h x == x.

  Lemma f_injective x y : element d g x -> element d g y -> f x = f y -> x = y.
  Proof.
    intros Hx Hy same. rewrite <- (f_order x), <- (f_order y) by trivial. destruct divisors.
    replace (p * s) with (p * s - 1 + 1) by lia. rewrite !iterate_add. simpl. now rewrite same.
  Qed.

  Lemma odd_order x : element d g x -> h (h (h (h x))) = x -> h x = x.
  Proof.
    intros Hx period. change (Nat.iter 1 h x = x). replace 1 with (Nat.gcd 4 p).
    - apply period_gcd; [lia | trivial |]. unfold h. rewrite <- iterate_mul. auto.
    - destruct p_odd, (Nat.gcd_divide 4 p) as [[u four] [v odd]].
      destruct (Nat.gcd 4 p) as [|[|[|[|[|]]]]], u; lia.
  Qed.

  Lemma not_negated x : element d g x -> h x = opp x -> h x = x.
  Proof.
    intros Hx negated. apply odd_order; trivial. enough (twice : h (h x) = x) by now rewrite !twice.
    rewrite negated. unfold opp. rewrite (additive_scale h_additive), negated; trivial.
    apply opp_opp.
  Qed.

  (** * How f moves the blocks *)
  Let next (B : list vector) := @block_of H (f (hd [] B)).

  Lemma first_member B : In B (blocks H) -> In (hd [] B) B.
  Proof.
    intros [t orders%(orders_by_type partition)]%in_blocks.
    destruct B; [now destruct t | apply in_eq].
  Qed.

  Lemma next_block B : In B (blocks H) -> In (next B) (blocks H) /\ same_set (map f B) (next B).
  Proof.
    intros HB. assert (image := f_invariant B (listed_is_block B HB)).
    assert (first := in_map f _ _ (first_member B HB)).
    destruct (block_of_spec partition _ (block_member partition _ _ image first)) as [listed holds].
    split; trivial. eapply (blocks_meet partition); eauto using listed_is_block.
  Qed.

  Lemma later_block n B : In B (blocks H) -> In (Nat.iter n next B) (blocks H) /\
    forall x, In x B -> In (Nat.iter n f x) (Nat.iter n next B).
  Proof.
    intros HB. induction n as [|n [[listed image]%next_block holds]]; split; trivial.
    intros x Hx. apply image. simpl. auto using in_map.
  Qed.

  Lemma block_returns n B x :
    In B (blocks H) -> In x B -> In (Nat.iter n f x) B <-> Nat.iter n next B = B.
  Proof.
    intros HB Hx. destruct (later_block n B HB) as [listed holds]. split.
    - apply (NoDup_concat_inv _ _ (proj1 partition) listed); auto.
    - intros same. rewrite <- same. auto.
  Qed.

  Lemma block_by_mate B x : In B (blocks H) -> In x B ->
    exists y, In y B /\ same_set (sixtuple (x, y)) B.
  Proof.
    intros HB%listed_is_block Hx.
    edestruct (mate_exists partition _ _ _ x ltac:(repeat split) (block_member partition B x HB Hx))
      as (y & _ & mate & _).
    assert (same := blocks_meet partition _ B x mate HB (in_eq _ _) Hx).
    exists y. split; trivial. apply same. simpl. auto.
  Qed.

  (** If h fixes x, it sends the mate y to ±x, ±y or ±(x+y). In each case h^5 y = h y. *)
  Lemma fixes_whole_block B x : In B (blocks H) -> In x B -> all fixed B = fixed x.
  Proof.
    intros HB Hx. apply eq_true_iff_eq. rewrite all_true. split; [auto|]. intros still%equal_eq.
    destruct (block_by_mate B x HB Hx) as (y & Hy & same).
    assert (image : In (h y) (sixtuple (x, y))).
    { apply same, block_returns, (block_returns s B x); trivial. fold h. now rewrite still. }
    apply member in Hx, Hy; trivial.
    assert (size : length x = length y) by (destruct Hx, Hy; congruence).
    pose proof (additive_scale h_additive) as scales. destruct h_additive as [stays adds].
    assert (mate_fixed : h y = y).
    { assert (twice : h (h y) = h y).
      { apply odd_order; auto. simpl in image. unfold opp in image.
        destruct image as [E|[E|[E|[E|[E|[E|[]]]]]]].
        all: repeat first [rewrite still | rewrite <- E | rewrite scales | rewrite adds];
          auto 9 using element_add, element_scale; digitwise2 x y. }
      rewrite <- (f_order y Hy) at 2. rewrite iterate_mul. fold h. destruct p_odd as [k ->].
      rewrite iterate_add. symmetry. now apply (period_multiple h 1); [apply Nat.divide_1_l|]. }
    intros u Hu%same. apply equal_true. simpl in Hu. unfold opp in Hu.
    destruct Hu as [<-|[<-|[<-|[<-|[<-|[<-|[]]]]]]];
      rewrite ?scales, ?adds, ?still, ?mate_fixed; auto using element_add.
  Qed.

  Lemma next_keeps (test : vector -> bool) B : In B (blocks H) ->
    (forall x, element d g x -> test (f x) = test x) -> all test (next B) = all test B.
  Proof.
    intros HB kept. rewrite <- (all_same_set _ _ _ (proj2 (next_block B HB))).
    apply eq_true_iff_eq. rewrite !all_true, <- !Forall_forall, Forall_map, !Forall_forall.
    split; intros each x Hx; [rewrite <- kept | rewrite kept]; eauto.
  Qed.

  Lemma commuting_map (u : vector -> vector) x : element d g x -> element d g (u x) ->
    u (f x) = f (u x) -> u (f x) == f x = (u x == x).
  Proof.
    intros Hx Hu ->. apply eq_true_iff_eq. rewrite !equal_true.
    split; [now apply f_injective | congruence].
  Qed.

  (** * The blocks outside the fixed submodule *)
  Definition outside t := filter (fun B => negb (all fixed B)) (of_type t H).

  Definition never_turned t : Prop :=
    forall B x, In B (of_type t H) -> In x B -> In (h x) B -> h x = x.

  Theorem outside_in_orbits t : never_turned t -> Nat.divide (p * s) (length (outside t)).
  Proof.
    intros unturned. apply (free_orbits next _ s divisors).
    - assert (distinct : NoDup (blocks H)).
      { generalize first_member (proj1 partition). clear.
        induction (blocks H) as [|B Bs IH]; [constructor|]. simpl.
        intros first (_ & later & apart)%NoDup_app_iff. constructor; auto.
        intros again. apply (apart (hd [] B)); auto. apply in_concat. eauto. }
      unfold blocks in distinct. rewrite !NoDup_app_iff in distinct.
      apply NoDup_filter. destruct t; simpl; tauto.
    - intros B [typed moved]%filter_In.
      destruct (proj1 (in_of_type partition _ _) typed) as [HB type].
      assert (first := first_member B HB). repeat split.
      + assert (orders : forall x, element d g x -> order2 (f x) = order2 x).
        { intros x Hx. apply (commuting_map opp); unfold opp; auto using element_scale.
          now rewrite (additive_scale f_additive). }
        apply filter_In. rewrite (in_of_type partition). unfold type_of.
        rewrite !next_keeps; trivial.
        * repeat split; trivial. now apply next_block.
        * intros x Hx. apply (commuting_map h); [trivial | now apply h_additive|].
          unfold h. now rewrite <- (iterate_add f s 1), Nat.add_comm.
        * intros x Hx. unfold order4. now rewrite orders.
      + apply (block_returns _ B _ HB first). rewrite f_order; eauto.
      + intros turned%(block_returns _ B _ HB first).
        rewrite (fixes_whole_block B _ HB first) in moved. apply equal_false in moved. eauto.
  Qed.

  Lemma triples_never_turned : never_turned Triple.
  Proof.
    intros B x typed Hx turned. destruct (proj1 (in_of_type partition _ _) typed) as [HB _].
    apply equal_eq. fold (fixed x). rewrite <- (fixes_whole_block B); trivial.
    pose proof (orders_by_type partition _ _ typed) as orders.
    apply in_map_iff in typed as (c & <- & Hc%(triple_element partition)).
    rewrite (fixes_whole_block _ c HB (in_eq _ _)). apply equal_true.
    apply block_returns, (block_returns s _ c HB (in_eq _ _)) in turned; trivial. fold h in turned.
    destruct turned as [E|[E|[E|[]]]]; auto using not_negated.
    (* If h c = 2c then h^2 c = 0, which is no member. *)
    destruct (member_element partition _ (h (h c)) HB) as [_ []].
    - unfold h. apply block_returns, (block_returns s _ c); fold h; rewrite <- ?E; simpl; auto.
    - rewrite <- E, (additive_scale h_additive), <- E by trivial. destruct Hc as [<- _].
      digitwise c.
  Qed.

  (** The members x, y and x + y of a sixtuple have three different doubles. *)
  Lemma sixtuples_never_turned :
    (forall x, element d g x -> scale D2 (h x) = scale D2 x) -> never_turned Sixtuple.
  Proof.
    intros doubles_fixed B x [HB type]%(in_of_type partition) Hx turned.
    destruct (block_by_mate B x HB Hx) as (y & Hy & same). apply member in Hx, Hy; trivial.
    assert (size : length x = length y) by (destruct Hx, Hy; congruence).
    assert (large : forall u, In u (sixtuple (x, y)) -> u <> opp u).
    { intros u Hu%same. apply not_eq_sym, equal_false. revert u Hu. apply all_true.
      unfold type_of in type. fold order2. destruct (all order4 B) eqn:E; [exact E|].
      now destruct (all order2 B). }
    specialize (doubles_fixed x Hx).
    destruct (proj2 (same _) turned) as [E|[E|[E|[E|[E|[E|[]]]]]]]; auto using not_negated;
      [destruct (large (add x y)) | destruct (large y)
      | destruct (large (add x y)) | destruct (large y)]; try (simpl; tauto).
    all: revert doubles_fixed; rewrite <- E; pattern x, y; apply two_vectors; trivial; clear.
    all: intros a b x y IH [= digit rest]; apply (f_equal2 cons);
      [now destruct a, b | exact (IH rest)].
  Qed.

  (** * The blocks inside it
      The fixed submodule is a copy of Z4^a x Z2^b, and they are a partition of that. *)
  Variables (a b : nat) (embed restrict : vector -> vector).
  Hypothesis embed_additive : additive a b d g embed.
  Hypothesis restrict_additive : additive d g a b restrict.
  Hypothesis embed_fixed : forall z, element a b z -> h (embed z) = embed z.
  Hypothesis restrict_embed : forall z, element a b z -> restrict (embed z) = z.
  Hypothesis embed_restrict : forall x, element d g x -> h x = x -> embed (restrict x) = x.

  Definition inside : matrix :=
    let kept {A} (block : A -> list vector) := filter (fun p => all fixed (block p)) in
    let both '(x, y) := (restrict x, restrict y) in
    {| sixtuples := map both (kept sixtuple (sixtuples H));
       order2_triples := map both (kept order2_triple (order2_triples H));
       triples := map restrict (kept triple (triples H)) |}.

  Lemma inside_of_type t : of_type t inside = map (map restrict) (filter (all fixed) (of_type t H)).
  Proof.
    assert (filter_map : forall A (block : A -> list vector) ps,
      filter (all fixed) (map block ps) = map block (filter (fun p => all fixed (block p)) ps)).
    { induction ps as [|first ps IH]; cbn [map filter]; trivial.
      rewrite IH. now destruct (all _ _). }
    assert (members : forall B, In B (of_type t H) -> Forall (element d g) B)
      by (intros B [HB _]%(in_of_type partition); apply Forall_forall; eauto).
    destruct t; cbn [of_type inside sixtuples order2_triples triples] in *.
    all: rewrite filter_map, !map_map; apply map_ext_in; intros q [Hq _]%filter_In.
    all: specialize (members _ (in_map _ _ _ Hq)); try destruct q as [x y].
    all: assert (first := Forall_inv members).
    all: assert (second := Forall_inv (Forall_inv_tail members)).
    all: unfold triple; simpl; unfold opp.
    all: rewrite ?(additive_scale restrict_additive), ?(proj2 restrict_additive);
      auto using element_add.
  Qed.

  Lemma inside_members : concat (blocks inside) = map restrict (filter fixed (concat (blocks H))).
  Proof.
    change (blocks inside)
      with (of_type Sixtuple inside ++ of_type Order2Triple inside ++ of_type Triple inside).
    rewrite !inside_of_type, <- !map_app, <- !filter_app, <- concat_map. f_equal.
    change (concat (filter (all fixed) (blocks H)) = filter fixed (concat (blocks H))).
    generalize fixes_whole_block. induction (blocks H) as [|B Bs IH]; intros whole; trivial.
    cbn [filter concat]. rewrite filter_app, <- IH by auto using in_cons.
    rewrite <- (filter_ext_in (fun _ => all fixed B) fixed B) by auto using in_eq.
    clear. destruct (all fixed B); induction B; simpl in *; congruence.
  Qed.

  Theorem inside_partitions : partitions a b inside.
  Proof.
    destruct partition as (distinct & covers & small). unfold partitions. rewrite inside_members.
    split; [|split].
    - apply NoDup_map_injective; [now apply NoDup_filter|].
      intros x y [[Hx _]%covers still%equal_eq]%filter_In.
      intros [[Hy _]%covers still'%equal_eq]%filter_In same.
      rewrite <- (embed_restrict x), same; auto.
    - intros z. rewrite in_map_iff. split.
      + intros (x & <- & [[Hx nonzero]%covers still%equal_eq]%filter_In).
        split; [now apply restrict_additive|]. contradict nonzero.
        now rewrite <- (embed_restrict x), nonzero, (additive_zero embed_additive).
      + intros [Hz nonzero]. exists (embed z). rewrite filter_In, covers. unfold fixed.
        rewrite equal_true. split; [|split; [split|]]; auto; [now apply embed_additive|].
        contradict nonzero.
        now rewrite <- (restrict_embed z), nonzero, (additive_zero restrict_additive).
    - intros u v ([x y] & [= <- <-] & [listed _]%filter_In)%in_map_iff.
      assert (HB : In (order2_triple (x, y)) (blocks H))
        by (apply in_blocks; exists Order2Triple; now apply in_map).
      destruct (small x y listed). unfold opp in *.
      rewrite <- !(additive_scale restrict_additive) by (apply (member _ _ HB); simpl; auto).
      split; congruence.
  Qed.

  Lemma inside_and_outside t :
    length (of_type t H) = length (of_type t inside) + length (outside t).
  Proof. rewrite inside_of_type, length_map. apply length_filter_split. Qed.

  (** Each triple outside has a double of its own, and that is no double of the fixed submodule. *)
  Theorem doubles_outside : length (outside Triple) + 2 ^ a <= 2 ^ d.
  Proof.
    set (moved := filter (fun x => negb (fixed x)) (map (scale D2) (triples H))).
    replace (length (outside Triple)) with (length moved).
    - assert (in_submodule : forall z, In z (doubles a b) -> element a b z)
        by (intros z (y & Hy & ->)%in_doubles; now apply element_scale).
      rewrite <- (length_doubles d g), <- (length_doubles a b), <- (length_map embed (doubles a b)).
      rewrite <- length_app.
      apply NoDup_incl_length; [apply NoDup_app_iff; repeat split | apply incl_app].
      + apply NoDup_filter. apply (NoDup_cons_iff _ _) with (1 := distinct_doubles partition).
      + apply NoDup_map_injective; [apply NoDup_doubles|]. intros x y Hx Hy same.
        rewrite <- (restrict_embed x), same; auto.
      + intros x [_ differs%equal_false]%filter_In (z & <- & Hz)%in_map_iff. auto.
      + intros x [(c & <- & Hc%(triple_element partition))%in_map_iff _]%filter_In.
        apply in_doubles. eauto.
      + intros x (z & <- & (y & Hy & ->)%in_doubles)%in_map_iff. apply in_doubles. exists (embed y).
        split; [now apply embed_additive | now apply (additive_scale embed_additive)].
    - assert (whole : forall c, In c (triples H) -> all fixed (triple c) = fixed (scale D2 c)).
      { intros c Hc. apply fixes_whole_block; [|simpl; auto].
        apply in_blocks. exists Triple. now apply in_map. }
      unfold moved, outside, of_type. revert whole. generalize (triples H) as cs. clear.
      induction cs as [|c cs IH]; intros whole; trivial. cbn [map filter].
      rewrite whole by apply in_eq. destruct (fixed _); simpl; auto using in_cons.
  Qed.
End FixedBlocks.

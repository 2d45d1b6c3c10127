(** What an additive 1-perfect code says about m, n' and n''.

    Each vertex is a codeword plus an error in just one way, and that error is the leader of its
    coset. So the cosets are a group with one member for each error. If twice an error e is a
    codeword, then e and -e lead the same coset, and 2e = 0. Thus the errors with 2e = 0 give the
    whole 2-torsion of that group, and FiniteGroups.v applies to their number. *)
From Coq Require Import Arith List Lia Eqdep_dec.
From Doob Require Import Statements Lists Balls FiniteGroups Claims Translations.
Import ListNotations.

Lemma finite_choice {A B} (P : A -> B -> Prop) (default : B) xs :
  (forall x y : A, {x = y} + {x <> y}) -> (forall x, In x xs -> exists y, P x y) ->
  exists f, forall x, P x (f x) \/ (~ In x xs /\ f x = default).
Proof.
  intros eq_dec. induction xs as [|a xs IH]; intros each; [exists (fun _ => default); auto|].
  destruct IH as [f Hf]; [auto using in_cons|]. destruct (each a (in_eq _ _)) as [y Hy].
  exists (fun x => if eq_dec a x then y else f x). intros x. specialize (Hf x). simpl.
  destruct (eq_dec a x) as [<-|]; tauto.
Qed.

Section Cosets.
  Variables (m n n' : nat) (C : word -> Prop).
  Hypothesis is_perfect : perfect m n C.
  Hypothesis is_additive : additive_code n' C.

  Local Infix "⊞" := (add_words n') (at level 50, left associativity).
  Local Notation o := (origin m n).
  Local Notation is_word := (vertex m n).
  Local Notation is_error := (close (origin m n)).

  Lemma error_is_word e : is_error e -> is_word e.
  Proof. eauto using close_vertex, vertex_origin. Qed.

  Let codeword_is_word := proj1 is_perfect.
  Local Hint Resolve error_is_word vertex_add vertex_opp vertex_origin : core.

  Lemma add_origin_right w : is_word w -> w ⊞ o = w.
  Proof. rewrite add_words_comm. apply add_origin. Qed.

  Lemma subtract v w : is_word v -> is_word w -> opp_word n' v ⊞ (v ⊞ w) = w.
  Proof. intros Hv Hw. now rewrite <- add_words_assoc, (add_opp_word m n), add_origin. Qed.

  Lemma difference_is_error v w : is_word v -> close v w -> is_error (opp_word n' v ⊞ w).
  Proof.
    intros Hv near. rewrite <- (add_opp_word m n n' v Hv).
    apply (close_translate m n); eauto using close_vertex.
  Qed.

  Lemma origin_is_codeword : C o.
  Proof.
    destruct (proj2 is_perfect o) as (c & [Hc _] & _); trivial.
    rewrite <- (add_opp_word m n n' c); unfold opp_word; auto.
  Qed.

  (** * Each vertex is a codeword plus an error, in one way *)
  Definition leads (v e : word) : Prop := is_error e /\ exists c, C c /\ c ⊞ e = v.

  Lemma leader_exists v : is_word v -> exists e, leads v e.
  Proof.
    intros Hv. destruct (proj2 is_perfect v Hv) as (c & [Hc near] & _).
    exists (opp_word n' c ⊞ v). split; [apply difference_is_error; auto|]. exists c. split; trivial.
    rewrite <- add_words_assoc, (add_words_comm n' c), add_words_assoc. apply subtract; auto.
  Qed.

  Lemma leader_unique v e e' : leads v e -> leads v e' -> e = e'.
  Proof.
    assert (near : forall c e, C c -> is_error e -> close c (c ⊞ e)).
    { intros c d Hc Hd. rewrite <- (add_origin_right c) at 1; auto.
      apply (close_translate m n); auto. }
    intros (He & c & Hc & <-) (He' & c' & Hc' & same).
    destruct (proj2 is_perfect (c ⊞ e)) as (nearest & _ & only); auto.
    assert (c' = c) as ->.
    { rewrite <- (only c), <- (only c'); trivial; split; trivial; [rewrite <- same|];
        now apply near. }
    rewrite <- (subtract c e), <- same; auto using subtract.
  Qed.

  (** * The group of cosets. A coset is given by its leader. *)
  Variable leader : word -> word.
  Hypothesis leader_leads : forall v, leads v (leader v) \/ (~ is_word v /\ leader v = o).

  Lemma leader_is_error v : is_error (leader v).
  Proof. destruct (leader_leads v) as [[] | [_ ->]]; [trivial | now left]. Qed.

  Lemma leader_of v e : leads v e -> leader v = e.
  Proof.
    intros Hv. destruct (leader_leads v) as [|[[] _]]; [eauto using leader_unique|].
    destruct Hv as (He & c & Hc & <-). auto.
  Qed.

  Lemma leader_of_error e : is_error e -> leader e = e.
  Proof.
    intros He. apply leader_of. split; trivial. exists o. auto using origin_is_codeword, add_origin.
  Qed.

  Let coset := {e | leader e = e}.
  Let coset_of v : coset := exist _ (leader v) (leader_of_error _ (leader_is_error v)).
  Let add_cosets (x y : coset) := coset_of (proj1_sig x ⊞ proj1_sig y).

  Lemma same_coset (x y : coset) : proj1_sig x = proj1_sig y -> x = y.
  Proof. destruct x, y. simpl. intros <-. f_equal. apply UIP_dec, word_eq_dec. Qed.

  Lemma coset_of_add v w :
    is_word v -> is_word w -> add_cosets (coset_of v) (coset_of w) = coset_of (v ⊞ w).
  Proof.
    intros Hv Hw. apply same_coset. simpl. symmetry. apply leader_of.
    destruct (leader_leads v) as [(He & c & Hc & is_v) | []]; [|easy].
    destruct (leader_leads w) as [(He' & c' & Hc' & is_w) | []]; [|easy].
    destruct (leader_leads (leader v ⊞ leader w)) as [(He'' & c'' & Hc'' & is_sum) | [[] _]]; auto.
    split; trivial. exists (c ⊞ c' ⊞ c''). split; auto.
    rewrite add_words_assoc, is_sum. rewrite <- is_v, <- is_w at 2.
    rewrite !add_words_assoc, <- !(add_words_assoc n' _ _ (leader w)).
    now rewrite (add_words_comm n' c').
  Qed.

  Lemma coset_of_injective e e' : is_error e -> is_error e' -> coset_of e = coset_of e' -> e = e'.
  Proof. intros He He' [= same]. now rewrite !leader_of_error in same. Qed.

  Lemma coset_of_surjective x : exists e, is_error e /\ coset_of e = x.
  Proof.
    exists (proj1_sig x). split; [|apply same_coset, (proj2_sig x)].
    rewrite <- (proj2_sig x). apply leader_is_error.
  Qed.

  Lemma NoDup_cosets es : NoDup es -> (forall e, In e es -> is_error e) -> NoDup (map coset_of es).
  Proof. auto using NoDup_map_injective, coset_of_injective. Qed.

  Lemma coset_group :
    {G : finite_group add_cosets (coset_of o) | members G = map coset_of (doob_ball o)}.
  Proof.
    unshelve eexists {| members := map coset_of (doob_ball o) |}; [..| reflexivity].
    - intros x y. destruct (word_eq_dec (proj1_sig x) (proj1_sig y));
        [left; now apply same_coset | right; congruence].
    - intros x. destruct (coset_of_surjective x) as (e & He & <-). now apply in_map, in_doob_ball.
    - apply NoDup_cosets; [apply NoDup_doob_ball | apply in_doob_ball].
    - intros x y. unfold add_cosets. now rewrite add_words_comm.
    - intros x y z. destruct (coset_of_surjective x) as (a & Ha & <-),
        (coset_of_surjective y) as (b & Hb & <-), (coset_of_surjective z) as (c & Hc & <-).
      rewrite !coset_of_add, add_words_assoc; auto.
    - intros x. destruct (coset_of_surjective x) as (e & He & <-).
      rewrite coset_of_add, add_origin; auto.
    - intros x. destruct (coset_of_surjective x) as (e & He & <-). rewrite !coset_of_add; auto.
      rewrite <- (add_opp_word m n n' e) by auto. unfold opp_word. now rewrite !add_words_assoc.
  Qed.

  (** * Its 2-torsion and its doubles *)
  Let torsion := map coset_of (torsion_errors m n n').

  Lemma torsion_is_error e : In e (torsion_errors m n n') -> is_error e.
  Proof. now intros [?%close_symmetric _]%in_torsion_errors. Qed.

  Lemma in_torsion_cosets x : In x torsion <-> add_cosets x x = coset_of o.
  Proof.
    split.
    - intros (e & <- & [He%close_symmetric twice]%in_torsion_errors)%in_map_iff.
      rewrite coset_of_add, twice; auto.
    - destruct (coset_of_surjective x) as (e & He & <-). rewrite coset_of_add by auto. intros twice.
      apply in_map, in_torsion_errors. split; [now apply close_symmetric|].
      rewrite <- (add_opp_word m n n' e) by auto. f_equal. apply coset_of_injective; trivial.
      + rewrite <- (add_origin_right (opp_word n' e));
          auto using difference_is_error, close_symmetric.
      + unfold opp_word. rewrite <- coset_of_add, twice, coset_of_add, add_origin_right; auto.
  Qed.

  Lemma torsion_sum_not_zero : n = S n' -> fold_right add_cosets (coset_of o) torsion <> coset_of o.
  Proof.
    intros [error%close_symmetric nonzero]%(sum_torsion_errors m).
    assert (sums : forall es, (forall e, In e es -> is_error e) ->
      let total := fold_right (add_words n') o es in
      is_word total /\ fold_right add_cosets (coset_of o) (map coset_of es) = coset_of total).
    { induction es as [|e es IH]; simpl; auto. intros each.
      destruct IH as [Htotal ->]; auto 6 using coset_of_add. }
    unfold torsion. rewrite (proj2 (sums _ torsion_is_error)).
    intros same. apply nonzero, coset_of_injective; trivial. now left.
  Qed.

  Lemma enough_doubles (G : finite_group add_cosets (coset_of o)) : n - n' < length (doubles G).
  Proof.
    destruct (doubled_errors n' n) as (es & distinct & <- & doubled).
    set (errors := o :: map (pair (repeat (D0, D0) m)) es).
    apply Nat.le_trans with (length (map coset_of errors)); [simpl; now rewrite !length_map|].
    apply NoDup_incl_length; [apply NoDup_cosets|].
    - constructor; [|apply NoDup_map_injective; congruence].
      now intros (e & [= ->] & [?%K4_no_loop _]%doubled)%in_map_iff.
    - intros e [<- | (ys & <- & [step _]%doubled)%in_map_iff]; [now left|].
      apply close_symmetric. now do 2 right.
    - assert (zeros := add_origin m n n' _ (vertex_origin m n)).
      intros x (e & <- & [<- | (ys & <- & (_ & c & size & <-)%doubled)%in_map_iff])%in_map_iff.
      all: apply in_doubles.
      + exists (coset_of o). apply (group_zero G).
      + assert (is_word (repeat (D0, D0) m, c)) by (split; [apply repeat_length | trivial]).
        exists (coset_of (repeat (D0, D0) m, c)). rewrite coset_of_add by trivial. f_equal.
        apply (f_equal2 pair); [exact (f_equal fst zeros) | trivial].
  Qed.

  Lemma count_cosets : n' <= n -> let two_torsion := 2 * n' + n + 1 in
    exists doubled, 6 * m + 3 * n + 1 = doubled * two_torsion /\ n - n' < doubled <= two_torsion /\
                    (n = S n' -> ~ Nat.divide 4 two_torsion).
  Proof.
    intros small. destruct coset_group as [G all_cosets].
    assert (distinct := NoDup_cosets _ (NoDup_torsion_errors m n n') torsion_is_error).
    replace (2 * n' + n + 1) with (length torsion)
      by (unfold torsion; simpl length; rewrite !length_map, length_involutions; lia).
    exists (length (doubles G)). repeat split.
    - rewrite <- doubles_times_torsion, all_cosets, length_map
        by (apply in_torsion_cosets || trivial).
      symmetry. now apply length_doob_ball.
    - apply enough_doubles.
    - apply doubles_are_torsion, in_torsion_cosets.
    - intros lone%torsion_sum_not_zero multiple.
      now apply lone, (torsion_sum G _ distinct in_torsion_cosets).
  Qed.
End Cosets.

Theorem additive_code_counts m n' n'' C : perfect m (n' + n'') C -> additive_code n' C ->
  let two_torsion := 3 * n' + n'' + 1 in
  exists doubled, 6 * m + 3 * (n' + n'') + 1 = doubled * two_torsion /\
    n'' < doubled <= two_torsion /\
                  (n'' = 1 -> ~ Nat.divide 4 two_torsion).
Proof.
  intros is_perfect is_additive. set (n := n' + n'') in *.
  destruct (finite_choice (leads m n n' C) (origin m n) (doob_vertices m n) word_eq_dec)
    as [leader leading].
  { intros v Hv%in_doob_vertices. now apply leader_exists. }
  setoid_rewrite in_doob_vertices in leading.
  destruct (count_cosets m n n' C is_perfect is_additive leader leading)
    as (doubled & product & bounds & lone); [lia|].
  exists doubled. replace (3 * n' + n'' + 1) with (2 * n' + n + 1) by lia.
  split; [exact product | split; [lia | intros single; apply lone; lia]].
Qed.

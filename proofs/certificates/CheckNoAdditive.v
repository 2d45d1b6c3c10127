(** The checker for "no additive 1-perfect code": one of the counts of Cosets.v fails.
    It computes with binary numbers; [N.to_nat] converts them for the statement. *)
From Coq Require Import Arith Bool NArith Lia.
From Doob Require Import Statements Balls Claims Cosets CheckNoCode.

Inductive obstacle := NoSubgroup (odd_factor : N) | TooManyDoubles | TooFewDoubles | OneTriple.

Definition check_no_additive reason (m n n' : N) : bool :=
  (let n'' := n - n' in
   let syndromes := 6 * m + 3 * n + 1 in
   let two_torsion := 3 * n' + n'' + 1 in
   (n' <=? n) &&
   match reason with
   | NoSubgroup odd_factor => check_odd_factor odd_factor two_torsion
   | TooManyDoubles => two_torsion * two_torsion <? syndromes
   | TooFewDoubles => syndromes <? (n'' + 1) * two_torsion
   | OneTriple => (n'' =? 1) && (two_torsion / 4 * 4 =? two_torsion)
   end)%N.

Theorem check_no_additive_sound reason m n n' : check_no_additive reason m n n' = true ->
  ~ exists C, perfect (N.to_nat m) (N.to_nat n) C /\ additive_code (N.to_nat n') C.
Proof.
  unfold check_no_additive. cbv zeta. rewrite andb_true_iff, N.leb_le.
  intros [(n'' & -> & _)%N.le_exists_sub fault] (C & is_perfect & is_additive).
  rewrite N.add_sub, (N.add_comm n'' n') in *. rewrite N2Nat.inj_add in is_perfect.
  destruct (additive_code_counts _ _ _ C is_perfect is_additive)
    as (doubled & product & bounds & lone).
  destruct reason.
  - eapply check_odd_factor_sound; [exact fault|].
    eapply Nat.divide_trans; [exists doubled | exact (doob_sphere_packing _ _ C is_perfect)].
    rewrite product. f_equal. lia.
  - apply N.ltb_lt in fault. clear lone. nia.
  - apply N.ltb_lt in fault. clear lone. nia.
  - revert fault. generalize ((3 * n' + n'' + 1) / 4)%N. intros quarter.
    rewrite andb_true_iff, !N.eqb_eq. intros [single multiple].
    apply lone; [|exists (N.to_nat quarter)]; lia.
Qed.

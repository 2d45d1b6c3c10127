(** In the paper's family of graphs, only D(7,7) has a cyclic 1-perfect code. *)
From Coq Require Import Arith List Lia.
From Doob Require Import Statements FixedCoordinates Claims CheckCode CheckCyclic.
Import ListNotations.

(** In D(1,3) the Shrikhande graph alone would have a 1-perfect code, but 7 does not divide 16. *)
Lemma no_cyclic_code_for_delta_2 : ~ has_cyclic_code 1 3.
Proof.
  intros exists_code. destruct (fixed_shrikhande_coordinates 1 3 exists_code) as [k packing].
  - intros [k multiple]. lia.
  - simpl in packing. lia.
Qed.

(** From d = 4 on, m > n, and 3n + 1 is twice the odd number 3 * 2^(d-1) - 1. *)
Lemma no_cyclic_code_from_delta_4 d : 4 <= d -> ~ has_cyclic_code (family_m d) (family_n d).
Proof.
  intros large exists_code.
  assert (exists t, 2 ^ d = 16 + 16 * t) as [t size].
  { replace d with (4 + (d - 4)) by lia. rewrite Nat.pow_add_r. exists (2 ^ (d - 4) - 1).
    pose proof (Nat.pow_nonzero 2 (d - 4)). change (2 ^ 4) with 16. lia. }
  assert (n_is : family_n d = 15 + 16 * t) by (unfold family_n; lia).
  assert (longer : family_n d < family_m d).
  { unfold family_m. set (p := (2 ^ d - 1) * (2 ^ d - 2)).
    assert (6 * S (family_n d) <= p) by (unfold p; nia).
    pose proof (Nat.div_mod p 6). pose proof (Nat.mod_upper_bound p 6). lia. }
  apply fixed_K4_coordinates in exists_code; [|intros ?%Nat.divide_pos_le; lia].
  enough (23 + 24 * t = 1) by lia.
  apply (odd_divisor_of_power _ 2 (family_n d)); [exists (11 + 12 * t); lia|].
  eapply Nat.divide_trans; [exists 2 | exact exists_code]. lia.
Qed.

(** A cyclic code in D(7,7), and the linear map that moves each of its columns back one place. *)
Definition cyclic_matrix :=
  {| sixtuples := pairs (vectors [332; 011; 213; 133; 333; 321; 301; 120;
                                  122; 012; 232; 221; 203; 110]%uint);
     order2_triples := [];
     triples := vectors [100; 010; 001; 132; 233; 331; 121]%uint |}.
Definition step_back := vectors [121; 100; 010]%uint.

Lemma cyclic_code_for_delta_3 : has_cyclic_code 7 7.
Proof.
  exists (code 3 cyclic_matrix). split.
  - now apply (check_code_sound 3 0 cyclic_matrix 7 0 7).
  - now apply (check_cyclic_sound step_back).
Qed.

Theorem only_delta_3_is_cyclic : cyclic_statement.
Proof.
  intros d at_least_2. split; [intros exists_code | intros ->; exact cyclic_code_for_delta_3].
  assert (d = 2 \/ d = 3 \/ 4 <= d) as [-> | [-> | large]] by lia; trivial.
  - now destruct no_cyclic_code_for_delta_2.
  - now destruct (no_cyclic_code_from_delta_4 d).
Qed.

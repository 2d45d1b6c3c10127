(** The two checkers for cyclic codes in any Doob graph, on true and on false evidence. *)
From Coq Require Import Arith List NArith.
From Doob Require Import Statements Claims Tables Cyclic BinaryFields CheckConcatenated.
From Doob Require Import CheckNoCyclic CheckNoCyclicInGraph.
Import ListNotations.

(** * An concatenated code in D(455,455) *)
(** x^12 + x^6 + x^4 + x + 1 *)
Definition f := 4179%N.

Example x_to_the_12 : Nat.iter 12 (times_x f) 1%N = 83%N.
Proof. reflexivity. Qed.

Example the_places_of_w_2 : seven_places 0 65 2 (seq 0 455) = [2; 67; 132; 197; 262; 327; 392].
Proof. reflexivity. Qed.

(** The labels are the plane that 1 and θ = x^65 span over GF(8). *)
Definition labels :=
  [0; 1; 396; 397; 937; 549; 1314; 548; 1510; 271; 1130; 1675; 1615; 1256; 1068; 1131; 1198; 197;
   1674; 1315; 328; 1987; 270; 811; 1614; 1199; 610; 877; 737; 1257; 1006; 1798; 1007; 1544; 611;
   458; 810; 329; 1380; 1986; 1545; 1511; 1925; 1069; 736; 936; 70; 1441; 1857; 679; 196; 1924; 876;
   131; 130; 678; 1741; 459; 1856; 1740; 1440; 71; 1799; 1381]%N.

Definition accepts labels :=
  check_concatenated [3; 3; 5; 7; 13]%N step_back f cyclic_matrix labels 455.

Example a_cyclic_code_in_D_455_455 : has_cyclic_code 455 455.
Proof.
  eexists. apply (check_concatenated_sound [3; 3; 5; 7; 13]%N step_back f cyclic_matrix labels 455).
  now vm_compute.
Qed.

(** The first K4 column is 100, which has the label 1. Its place in w_1 gives β = x^9. *)
Example the_syndrome_of_an_error :
  concatenated_syndrome f cyclic_matrix labels 65 (repeat (D0, D0) 455, D0 :: D1 :: zero 453)
  = 512%N.
Proof. now vm_compute. Qed.

(** With θ = x, the plane misses a coset of the powers of β. *)
Example a_wrong_theta : accepts
  [0; 1; 2; 3; 937; 939; 1196; 938; 1874; 2312; 1872; 1797; 1275; 3675; 3493; 1873; 1198; 1023;
   1796; 1197; 1020; 1273; 2313; 2722; 1274; 1199; 2399; 87; 85; 3674; 2397; 1798; 2396; 3599; 2398;
   2807; 2723; 1021; 3673; 1272; 3598; 1875; 3596; 3492; 84; 936; 2805; 3494; 3570; 2720; 1022;
   3597; 86; 2314; 2315; 2721; 3568; 2806; 3571; 3569; 3495; 2804; 1799; 3672]%N = false.
Proof. now vm_compute. Qed.

(** This sends the orbit of 1 to 0, and still commutes with the shift. *)
Example no_bijection :
  accepts (map (fun a => if field_power f a 7 == 1 then 0 else a)%N labels) = false.
Proof. now vm_compute. Qed.

(** With two labels exchanged the code is still 1-perfect. *)
Example not_commuting_with_the_shift : accepts ([0; 396; 1]%N ++ skipn 3 labels) = false.
Proof. now vm_compute. Qed.

Example another_graph :
  check_concatenated [3; 3; 5; 7; 13]%N step_back f cyclic_matrix labels 448 = false.
Proof. now vm_compute. Qed.

(** Modulo x^12 + x^3 + 1, x has the order 45. Calling 4095 a prime does not hide that. *)
Example not_primitive :
  map (fun primes => check_field 4105 primes 455) [[3; 3; 5; 7; 13]; [4095]; [3]; []]%N
  = [false; false; false; false].
Proof. now vm_compute. Qed.

(** * No cyclic code *)
Example each_obstacle :
  check_no_cyclic_in_graph (FixedPart FixedShrikhande) 49 8 5 = true /\
  check_no_cyclic_in_graph (FixedPart FixedK4) 47 155 31 = true /\
  check_no_cyclic_in_graph PrimeWeight 5 10 1 = true.
Proof. now vm_compute. Qed.

(** D(2,1) and D(7,7) have cyclic codes, and D(40,5) is open. *)
Example no_obstacle :
  any (fun '(m, n) =>
         any (fun obstacle =>
                any (fun factor => check_no_cyclic_in_graph obstacle factor m n)
                    (numbers_below 256))
             [FixedPart FixedShrikhande; FixedPart FixedK4; PrimeWeight])
      [(2, 1); (7, 7); (40, 5)]%N = false.
Proof. now vm_compute. Qed.

(** In D(42,1) the ratio has the factors 2, 3 and 7. Only 7 is prime to 3n (3n - 1) = 6. *)
Example only_a_new_prime_serves :
  filter (fun factor => check_prime_weight factor 42 1) (numbers_below 256) = [7%N].
Proof. now vm_compute. Qed.

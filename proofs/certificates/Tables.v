(** Equality tests, lists as sets, and hash tables: what the checkers compute with.

    Coq's virtual machine evaluates both arguments of [&&] and [||]. Where the second is costly,
    the checkers write [&&&] and [|||], which are conditionals. *)
From Coq Require Import Bool List NArith FMapPositive.
From Doob Require Import Statements Lists.
Import ListNotations.

Notation "a &&& b" := (if a then b else false) (at level 40, left associativity).
Notation "a ||| b" := (if a then true else b) (at level 50, left associativity).

Lemma and_true (a b : bool) : a &&& b = true <-> a = true /\ b = true.
Proof. apply andb_true_iff. Qed.

Lemma or_true (a b : bool) : a ||| b = true <-> a = true \/ b = true.
Proof. apply orb_true_iff. Qed.

Definition any {A} (test : A -> bool) : list A -> bool :=
  fix search xs := match xs with [] => false | x :: rest => test x ||| search rest end.
Definition all {A} (test : A -> bool) : list A -> bool :=
  fix search xs := match xs with [] => true | x :: rest => test x &&& search rest end.

Lemma any_true {A} (test : A -> bool) xs :
  any test xs = true <-> exists x, In x xs /\ test x = true.
Proof. apply existsb_exists. Qed.

Lemma all_true {A} (test : A -> bool) xs :
  all test xs = true <-> forall x, In x xs -> test x = true.
Proof. apply forallb_forall. Qed.

Lemma any_same_set {A} (test : A -> bool) xs ys : same_set xs ys -> any test xs = any test ys.
Proof. intros same. apply eq_true_iff_eq. rewrite !any_true. firstorder. Qed.

Lemma all_same_set {A} (test : A -> bool) xs ys : same_set xs ys -> all test xs = all test ys.
Proof. intros same. apply eq_true_iff_eq. rewrite !all_true. firstorder. Qed.

(** * Keys. [hash x seed] puts some bits of x in front of the seed; no proof depends on which. *)
Class Key A := {
  equal : A -> A -> bool;
  equal_true : forall x y, equal x y = true <-> x = y;
  hash : A -> positive -> positive }.
Infix "==" := equal (at level 35).

#[export, refine] Instance digit_key : Key Z4 := {
  equal a b := match a, b with D0, D0 | D1, D1 | D2, D2 | D3, D3 => true | _, _ => false end;
  hash a seed :=
    match a with D0 => seed~0~0 | D1 => seed~0~1 | D2 => seed~1~0 | D3 => seed~1~1 end%positive }.
Proof. abstract (now intros [] []). Defined.

Fixpoint prepend_bits (p seed : positive) : positive :=
  match p with xH => seed~1 | xO p => (prepend_bits p seed)~0 | xI p => (prepend_bits p seed)~1 end.
#[export] Instance positive_key : Key positive :=
  { equal := Pos.eqb; equal_true := Pos.eqb_eq; hash := prepend_bits }.

#[export] Instance N_key : Key N :=
  { equal := N.eqb; equal_true := N.eqb_eq; hash n := prepend_bits (N.succ_pos n) }.
#[export] Instance bool_key : Key bool :=
  { equal := Bool.eqb; equal_true := eqb_true_iff; hash b := if b then xI else xO }.

#[export, refine] Instance pair_key {A B} `{Key A} `{Key B} : Key (A * B) := {
  equal p q := fst p == fst q &&& snd p == snd q;
  hash p seed := hash (fst p) (hash (snd p) seed) }.
Proof. abstract (intros [] []; now rewrite and_true, !equal_true, pair_equal_spec). Defined.

Definition equal_lists {A} (test : A -> A -> bool) : list A -> list A -> bool :=
  fix compare xs ys :=
    match xs, ys with
    | [], [] => true
    | x :: xs, y :: ys => test x y &&& compare xs ys
    | _, _ => false
    end.

Lemma equal_lists_true {A} `{Key A} (xs ys : list A) : equal_lists equal xs ys = true <-> xs = ys.
Proof.
  revert ys. induction xs as [|x xs IH]; intros [|y ys]; simpl; try easy.
  rewrite and_true, equal_true, IH. intuition congruence.
Qed.

#[export] Instance list_key {A} `{Key A} : Key (list A) :=
  { equal := equal_lists equal; equal_true := equal_lists_true;
    hash xs seed := fold_right hash seed xs }.

Section Keys.
  Context {K : Type} `{Key K}.
  Implicit Types xs ys : list K.

  Lemma equal_eq (x y : K) : x == y = true -> x = y.
  Proof. apply equal_true. Qed.

  Lemma equal_false (x y : K) : negb (x == y) = true <-> x <> y.
  Proof. now rewrite negb_true_iff, <- not_true_iff_false, equal_true. Qed.

  Definition key_eq_dec (x y : K) : {x = y} + {x <> y}.
  Proof.
    destruct (x == y) eqn:E; [left; now apply equal_eq | right; apply equal_false; now rewrite E].
  Defined.

  (** * Short lists as sets *)
  Definition mem x xs := any (equal x) xs.
  Definition subset xs ys := all (fun x => mem x ys) xs.
  Definition meets xs ys := any (fun x => mem x ys) xs.

  Lemma mem_true x xs : mem x xs = true <-> In x xs.
  Proof.
    unfold mem. rewrite any_true. setoid_rewrite equal_true.
    split; [now intros (y & ? & ->) | eauto].
  Qed.

  Lemma mem_false x xs : mem x xs = false <-> ~ In x xs.
  Proof. now rewrite <- mem_true, not_true_iff_false. Qed.

  Lemma subset_true xs ys : subset xs ys = true <-> incl xs ys.
  Proof. unfold subset. rewrite all_true. now setoid_rewrite mem_true. Qed.

  Lemma meets_true xs ys : meets xs ys = true <-> exists x, In x xs /\ In x ys.
  Proof. unfold meets. rewrite any_true. now setoid_rewrite mem_true. Qed.

  (** * Hash tables *)
  Definition table V := PositiveMap.t (list (K * V)).
  Definition empty {V} : table V := PositiveMap.empty _.

  Definition bucket {V} (t : table V) (code : positive) :=
    match PositiveMap.find code t with Some entries => entries | None => [] end.
  Definition lookup {V} (t : table V) (k : K) : option V :=
    option_map snd (find (fun entry => k == fst entry) (bucket t (hash k 1))).
  Definition insert {V} (k : K) (v : V) (t : table V) : table V :=
    let code := hash k 1 in PositiveMap.add code ((k, v) :: bucket t code) t.

  (** Every entry of the table has the property P. *)
  Definition entries_are {V} (P : K -> V -> Prop) (t : table V) :=
    forall k v, lookup t k = Some v -> P k v.

  Lemma lookup_empty {V} k : lookup (@empty V) k = None.
  Proof. unfold lookup, bucket, empty. now rewrite PositiveMap.gempty. Qed.

  Lemma lookup_insert {V} k (v : V) t k' :
    lookup (insert k v t) k' = if k' == k then Some v else lookup t k'.
  Proof.
    unfold lookup, insert. unfold bucket at 1.
    destruct (Pos.eq_dec (hash k' 1) (hash k 1)) as [same | differ].
    - rewrite same, PositiveMap.gss. simpl. now destruct (k' == k).
    - rewrite PositiveMap.gso by trivial. destruct (k' == k) eqn:E; trivial.
      now apply equal_true in E as ->.
  Qed.

  Lemma entries_empty {V} (P : K -> V -> Prop) : entries_are P empty.
  Proof. intros k v. now rewrite lookup_empty. Qed.

  Lemma entries_insert {V} (P : K -> V -> Prop) k v t :
    P k v -> entries_are P t -> entries_are P (insert k v t).
  Proof.
    intros new old k' v'. rewrite lookup_insert. destruct (k' == k) eqn:E; [|apply old].
    apply equal_true in E as ->. now intros [= <-].
  Qed.

  Definition table_of {V} (entries : list (K * V)) : table V :=
    fold_right (fun entry => insert (fst entry) (snd entry)) empty entries.

  Lemma lookup_table_of {V} (entries : list (K * V)) k v :
    lookup (table_of entries) k = Some v -> In (k, v) entries.
  Proof.
    revert k v. induction entries as [|[k v] rest IH]; [apply entries_empty|].
    apply (entries_insert (fun k' v' => In (k', v') ((k, v) :: rest))); [apply in_eq|].
    intros k' v' ?%IH. now right.
  Qed.

  (** * Long lists as sets, and remembered values
      Each builds its table when it is given the list, so callers keep the resulting function. *)
  Definition member_of xs : K -> bool :=
    let t := table_of (map (fun x => (x, tt)) xs) in fun x => if lookup t x then true else false.

  Lemma member_of_true xs x : member_of xs x = true -> In x xs.
  Proof.
    unfold member_of. destruct (lookup _ x) eqn:found; [|easy].
    now apply lookup_table_of, in_map_iff in found as (y & [= ->] & ?).
  Qed.

  Definition remember {V} xs (f : K -> V) : K -> V :=
    let t := table_of (map (fun x => (x, f x)) xs) in
    fun x => match lookup t x with Some v => v | None => f x end.

  Lemma remember_same {V} xs (f : K -> V) x : remember xs f x = f x.
  Proof.
    unfold remember. destruct (lookup _ x) eqn:found; trivial.
    now apply lookup_table_of, in_map_iff in found as (y & [= -> <-] & _).
  Qed.
End Keys.
Arguments table : clear implicits.

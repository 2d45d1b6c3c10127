(** Facts on lists: from MathComp's terms to those of Statements.v, and transversals. *)
From mathcomp Require Import all_ssreflect.
From Doob Require Import Statements.
Set Implicit Arguments.
Unset Strict Implicit.

Lemma InP (T : eqType) (x : T) s : reflect (List.In x s) (x \in s).
Proof.
elim: s => [|y s IH] /=; first by constructor.
by rewrite inE eq_sym; apply: (iffP orP) => -[/eqP|/IH]; auto.
Qed.

Lemma uniq_NoDup (T : eqType) (s : seq T) : uniq s -> List.NoDup s.
Proof. by elim: s => [|x s IH /andP[/InP fresh /IH]]; constructor. Qed.

Lemma shift_rot T (s : seq T) : shift s = rot 1 s.
Proof. by case: s => // x s; rewrite rot1_cons -cats1. Qed.

Lemma size_shift T (s : seq T) : size (shift s) = size s.
Proof. by rewrite shift_rot size_rot. Qed.

Lemma size_shift_runs T (runs : seq (seq T)) : size (flatten (map shift runs)) = size (flatten runs).
Proof. by elim: runs => //= run runs IH; rewrite !size_cat size_shift IH. Qed.

Lemma divides_runs (T : eqType) l (runs : seq (seq T)) :
  {in runs, forall run, size run = l} -> PeanoNat.Nat.divide l (size (flatten runs)).
Proof.
move=> long; exists (size runs); elim: runs long => //= run runs IH long.
by rewrite size_cat long ?mem_head // IH // => r member; rewrite long // inE member orbT.
Qed.

Lemma pow_expn a b : Nat.pow a b = a ^ b.
Proof. by elim: b => //= b ->; rewrite expnS. Qed.

Lemma size_flatten_const S T (f : S -> seq T) k s :
  (forall x, size (f x) = k) -> size (flatten (map f s)) = size s * k.
Proof. by move=> size_f; elim: s => //= x s IH; rewrite size_cat size_f IH. Qed.

(** A list that is a union of classes can be written as its classes, one after the other. *)
Lemma transversal_exists (T : eqType) (class : T -> seq T) (s : seq T) :
  uniq s ->
  {in s, forall x, [/\ uniq (class x), x \in class x & {subset class x <= s}]} ->
  {in s, forall x y, y \in class x -> class y =i class x} ->
  exists2 leaders, {subset leaders <= s} & perm_eq (flatten (map class leaders)) s.
Proof.
have [k] := ubnP (size s); elim: k s => // k IH s size_s uniq_s classes same.
case s_is: s => [|x t]; [by exists [::] | rewrite -s_is].
have s_x : x \in s by rewrite s_is mem_head.
have [uniq_x own inside] := classes x s_x.
pose rest := [seq y <- s | y \notin class x].
have rest_s : {subset rest <= s} by apply: mem_subseq (filter_subseq _ _).
have split_s : perm_eq (class x ++ rest) s.
  rewrite -(permPr (permEl (perm_filterC (mem (class x)) s))) perm_cat2r uniq_perm ?filter_uniq // => y.
  by rewrite mem_filter andb_idr // => /inside.
have [||y|y /rest_s/same //|leaders sub perm] := IH rest.
- apply: leq_trans (size_s : size s <= k).
  by rewrite -(perm_size split_s) size_cat -add1n leq_add2r; case: (class x) own.
- exact: filter_uniq.
- rewrite mem_filter => /andP[outside s_y]; have [? own_y inside_y] := classes y s_y.
  split=> // z yz; rewrite mem_filter inside_y // andbT; apply: contra outside => xz.
  by rewrite -(same x s_x z xz) (same y s_y z yz).
exists (x :: leaders); first by move=> y /predU1P[-> //|/sub/rest_s].
by rewrite /= -(permPr split_s) perm_cat2l.
Qed.

# The group of a 1-perfect code on Z4^2 x Z2^2, from doobcodes.
# Its matrices act on rows, as v -> v * M.
# Reduce the last 2 entries of v * M to bits. G is a permutation group.
generators := [
[[1,0,0,0], [0,1,0,0], [2,0,1,0], [2,2,0,1]],
[[1,0,0,0], [0,1,0,0], [0,2,1,0], [2,0,0,1]],
[[1,0,0,0], [0,1,0,0], [0,0,0,1], [0,0,1,1]],
[[1,0,0,0], [3,3,0,0], [2,2,0,1], [2,0,1,0]],
[[3,0,0,0], [0,3,0,0], [0,2,0,1], [2,0,1,1]],
[[0,1,0,0], [1,0,0,0], [2,2,1,0], [2,0,1,1]]
] * One(Integers mod 4);;
# The matrices permute the orbits of some vectors that span the module.
doobPermutations := function(vectors, moduli)
  local matrices, image, points, new;
  matrices := List(generators, g -> List(g, row -> List(row, Int)));
  image := function(v, g) return ListN(v * g, moduli, \mod); end;
  points := [];
  new := Set(vectors);
  while new <> [] do
    UniteSet(points, new);
    new := Difference(ListX(new, matrices, image), points);
  od;
  return Group(List(matrices, g -> PermList(List(points, v -> Position(points, image(v, g))))));
end;;
G := doobPermutations(
[[2,1,0,0], [3,1,0,0], [0,0,1,0], [0,0,0,1]],
[4, 4, 2, 2]);;


# The check. Afterwards `perfect` and `symmetric` hold the verdicts.
doobColumns := TransposedMat(H);;
doobPaired := shrikhande + binaryPairs;;

# The syndromes of the errors of weight 1 in coordinate i.
doobSyndromes := function(i)
  local a, b;
  if i > doobPaired then
    a := doobColumns[doobPaired + i];
    return [a, 2 * a, 3 * a] mod 4;
  fi;
  a := doobColumns[2 * i - 1];
  b := doobColumns[2 * i];
  if i > shrikhande then
    return [a, b, a + b] mod 4;
  fi;
  return [a, b, a + b, -a, -b, -a - b] mod 4;
end;;

# The size of the span of some vectors over Z4, from the Hermite form of their lattice.
doobSpanSize := function(vectors)
  local rank, basis, start;
  rank := Length(vectors[1]);
  basis := 4 * IdentityMat(rank);
  for start in [1, 101 .. 100 * QuoInt(Length(vectors) - 1, 100) + 1] do
    basis := Concatenation(basis, vectors{[start .. Minimum(start + 99, Length(vectors))]});
    basis := HermiteNormalFormIntegerMat(basis){[1 .. rank]};
  od;
  return 4 ^ rank / DeterminantMat(basis);
end;;

doobBlocks := List([1 .. Length(doobColumns) - doobPaired], doobSyndromes);;
doobBall := Concatenation([0 * doobColumns[1]], Concatenation(doobBlocks));;
perfect := Length(Set(doobBall)) = Length(doobBall)
  and Length(doobBall) = doobSpanSize(doobColumns)
  and ForAll(doobColumns{[2 * shrikhande + 1 .. 2 * doobPaired]}, c -> IsZero(c mod 2));;
if hasGenerator then
  # The rows are codewords, and they are independent since some columns form a unit matrix.
  perfect := perfect and IsZero(G * doobColumns mod 4)
    and Length(G) = Length(doobColumns) - Length(scales)
    and IsSubset(Set(TransposedMat(G)), IdentityMat(Length(G)));
fi;
Print("perfect: ", perfect, "\n");

# A symmetry acts on columns, once their Z2 entries are halved.
doobImage := function(S, v)
  local image;
  image := S * List([1 .. Length(v)], i -> v[i] / scales[i]);
  return List([1 .. Length(v)], i -> image[i] * scales[i] mod 4);
end;;

doobBlocks := Set(doobBlocks, Set);;
symmetric := true;;
for doobSymmetry in symmetries do
  doobAction := List(doobBlocks,
    block -> Position(doobBlocks, Set(block, v -> doobImage(doobSymmetry[2], v))));
  if fail in doobAction or PermList(doobAction) = fail then
    symmetric := false;
    Print("symmetry ", doobSymmetry[1], ": false\n");
  else
    Print("symmetry ", doobSymmetry[1], ": true, of order ", Order(PermList(doobAction)),
      " on the coordinates\n");
  fi;
od;

# The elements of order 2 in GL(delta,Z4)/{1,-1}, up to conjugacy.
#
# There are too many lifts to list: 2^25 for a transvection with delta = 7. But they have a normal
# form. Modulo 2 such an element swaps r pairs of basis vectors and fixes the other s. A lift is
# those swaps together with I + 2A on the other s, where only the similarity class of A counts.
# Negation turns A into A + I. If s = 0 there is one more lift, whose square is -1.

# The chains of polynomials over GF(2) that start at a multiple of `divisor`, where each divides
# the next and the degrees add up to `size`. They are the invariant factors of matrices.
DoobChains := function(size, divisor)
    local chains, degree, factor, first;
    if size = 0 then
        return [[]];
    fi;
    chains := [];
    for degree in [Maximum(1, Degree(divisor)) .. size] do
        for factor in Tuples([0, 1], degree - Degree(divisor)) do
            first := divisor * UnivariatePolynomial(GF(2), Concatenation(factor, [1]) * Z(2));
            Append(chains, List(DoobChains(size - degree, first),
                rest -> Concatenation([first], rest)));
        od;
    od;
    return chains;
end;

# The blocks of I + 2A, for one A from each class under similarity and adding I.
DoobKernelBlocks := function(size)
    local x, chains, block;
    x := Indeterminate(GF(2));
    chains := Filtered(DoobChains(size, x^0), chain -> chain <= List(chain, f -> Value(f, x + 1)));
    block := f -> IdentityMat(Degree(f)) + 2 * List(CompanionMat(f), IntVecFFE);
    return List(chains, chain -> List(chain, block));
end;

# One matrix for each class that swaps this many pairs modulo 2.
DoobInvolutionsOfRank := function(delta, pairs)
    local swaps, shapes;
    swaps := ListWithIdenticalEntries(pairs, [[0, 1], [1, 0]]);
    shapes := List(DoobKernelBlocks(delta - 2 * pairs), blocks -> Concatenation(swaps, blocks));
    if delta = 2 * pairs then
        Add(shapes, ListWithIdenticalEntries(pairs, [[0, 1], [3, 0]]));
    fi;
    return Difference(List(shapes, DirectSumMat), [IdentityMat(delta), 3 * IdentityMat(delta)]);
end;

# One label for each conjugacy class of lifts of an image of order 2.
DoobInvolutionLifts := function(space, image)
    local delta, pairs, matrices, conjugator;
    delta := Length(space.moduli);
    pairs := RankMat(DoobBinary(image.matrices[1] + IdentityMat(delta)));
    matrices := DoobInvolutionsOfRank(delta, pairs);
    conjugator := DoobMatrix(space,
        DoobConjugator(space, Group(DoobPermutation(space, matrices[1])), image.group));
    return List(matrices, matrix -> DoobLabel(image, DoobShift(matrix^conjugator)));
end;

# The automorphisms of Z4^delta x Z2^gamma as permutations of all vectors, and the test whether two
# groups of them are conjugate.
#
# As everywhere in GAP, a matrix acts on rows: its row i is the image of basis vector i.

# We need GAP's core alone. It asks two libraries of groups for short cuts, and fails if they are
# not installed. Here they answer instead that they have no groups to offer.
DoobOptionalLibrary := function(package, question)
    if LoadPackage(package, false) <> true and IsBoundGlobal(question) then
        if IsReadOnlyGlobal(question) then
            MakeReadWriteGlobal(question);
        fi;
        UnbindGlobal(question);
        BindGlobal(question, ReturnFalse);
    fi;
end;

DoobOptionalLibrary("primgrp", "PrimitiveGroupsAvailable");
DoobOptionalLibrary("transgrp", "TransitiveGroupsAvailable");

# GAP's names for groups need SmallGrp.
DOOB_HAS_NAMES := LoadPackage("smallgrp", false) = true;

DoobTimes := function(vector, matrix, moduli)
    local image;
    image := vector * matrix;
    return List([1 .. Length(moduli)], i -> image[i] mod moduli[i]);
end;

DoobPermutation := function(space, matrix)
    return PermList(List(space.vectors,
        vector -> Position(space.vectors, DoobTimes(vector, matrix, space.moduli))));
end;

DoobMatrix := function(space, permutation)
    return space.vectors{OnTuples(space.basis, permutation)};
end;

# Return a matrix of integers modulo 2.
DoobBinary := function(matrix)
    return ImmutableMatrix(GF(2), matrix * Z(2));
end;

# The row operations, which generate all automorphisms. A basis vector of order 2 may only gain
# twice a basis vector of order 4.
DoobRowOperations := function(moduli)
    local rank, operations, i, j, matrix;
    rank := Length(moduli);
    operations := [];
    for i in [1 .. rank] do
        for j in [1 .. rank] do
            matrix := IdentityMat(rank);
            if i = j then
                matrix[i][i] := -1;
            else
                matrix[i][j] := Maximum(1, moduli[j] / moduli[i]);
            fi;
            Add(operations, matrix);
        od;
    od;
    return operations;
end;

# `moduli` has the order of each basis vector. `signs` is the group that -1 generates.
DoobSpace := function(moduli)
    local space, identity, operations;
    identity := IdentityMat(Length(moduli));
    space := rec(moduli := moduli);
    space.vectors := Immutable(Set(Cartesian(List(moduli, modulus -> [0 .. modulus - 1]))));
    space.basis := List(identity, vector -> Position(space.vectors, vector));
    operations := List(DoobRowOperations(moduli), matrix -> DoobPermutation(space, matrix));
    space.whole := Group(SmallGeneratingSet(Group(operations)));
    space.signs := Subgroup(space.whole, [DoobPermutation(space, -identity)]);
    return space;
end;

DoobRanks := matrix -> List([1 .. 3], k -> RankMat(matrix^k));

DoobSimilarity := function(matrix)
    local polynomials;
    polynomials := [CharacteristicPolynomial(matrix), MinimalPolynomial(GF(2), matrix)];
    return [DoobRanks(matrix), List(polynomials, CoefficientsOfUnivariatePolynomial)];
end;

# Conjugate elements share this. The matrices I + 2A have nearly the same cycles, but A tells.
DoobShape := function(space, x)
    local difference;
    difference := DoobMatrix(space, x) - DoobMatrix(space, ());
    if Set(space.moduli) = [4] and IsZero(difference mod 2) then
        return [CycleStructurePerm(x), DoobSimilarity(DoobBinary(difference / 2))];
    fi;
    return [CycleStructurePerm(x), DoobRanks(DoobBinary(difference))];
end;

# Conjugate groups share this, which spares most tests.
DoobInvariant := function(space, group)
    local lengths, orbit, describe;
    lengths := [];
    for orbit in Orbits(group, [1 .. Length(space.vectors)]) do
        lengths{orbit} := ListWithIdenticalEntries(Length(orbit), Length(orbit));
    od;
    describe := function(class)
        local x;
        x := Representative(class);
        return [Size(class), DoobShape(space, x), Collected(lengths{MovedPoints(x)})];
    end;
    return [Size(group), Collected(List(ConjugacyClasses(group), describe))];
end;

# Return the one among some classes that holds a group with this invariant, or fail.
DoobIdentify := function(space, classes, group, invariant)
    return First(classes, class -> class.invariant = invariant
        and RepresentativeAction(space.whole, group, class.group) <> fail);
end;

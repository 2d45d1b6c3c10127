# The automorphisms of Z4^delta x Z2^gamma, or of Z2^delta, as permutations of all vectors.
#
# As everywhere in GAP, a matrix acts on rows: its row i is the image of basis vector i.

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

# A matrix of integers, modulo 2.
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

# An orbit as a set. GAP's own `Orbit` wants a group, and matrices mod 4 here are plain integers.
DoobOrbit := function(start, generators, act)
    local queue, seen, point, generator, image;
    queue := [start];
    seen := [start];
    for point in queue do
        for generator in generators do
            image := act(point, generator);
            if PositionSet(seen, image) = fail then
                AddSet(seen, image);
                Add(queue, image);
            fi;
        od;
    od;
    return seen;
end;

# The group that some matrices generate, as permutations of the images of the basis.
DoobMatrixGroup := function(matrices, moduli)
    local act, points;
    act := {vector, matrix} -> DoobTimes(vector, matrix, moduli);
    points := Union(List(IdentityMat(Length(moduli)), start -> DoobOrbit(start, matrices, act)));
    return Group(List(matrices,
        matrix -> PermList(List(points, point -> PositionSorted(points, act(point, matrix))))));
end;

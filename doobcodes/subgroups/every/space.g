# The automorphisms of Z4^delta x Z2^gamma, or of Z2^delta, as permutations of all vectors, and
# the test whether two groups of them are conjugate.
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

# GAP's test of conjugacy is quick, except for small subgroups of a large GL(delta,2):
# there it can take many minutes to say no. But conjugating such a group is the same as finding an
# isomorphism of modules, and that is linear algebra.
DOOB_SMALL_ORDER := 16;

DoobIsBinary := space -> Set(space.moduli) = [2];

DoobRanks := matrix -> List([1 .. 3], k -> RankMat(matrix^k));

DoobSimilarity := function(matrix)
    local polynomials;
    polynomials := [CharacteristicPolynomial(matrix), MinimalPolynomial(GF(2), matrix)];
    return [DoobRanks(matrix), List(polynomials, CoefficientsOfUnivariatePolynomial)];
end;

# Conjugate elements share this. The matrices I + 2A have nearly the same cycles, but A tells.
DoobShape := function(space, x)
    local shifted;
    shifted := DoobMatrix(space, x) - DoobMatrix(space, ());
    if Set(space.moduli) = [4] and IsZero(shifted mod 2) then
        return [CycleStructurePerm(x), DoobSimilarity(DoobBinary(shifted / 2))];
    fi;
    return [CycleStructurePerm(x), DoobRanks(DoobBinary(shifted))];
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

# Pairs of matrices that are conjugate share this.
DoobPairShape := function(one, other)
    local a, b;
    a := one + One(one);
    b := other + One(other);
    return List([a + b, a * b, b * a, (one * other)^2 + One(one), Concatenation(a, b)], RankMat);
end;

# Try tuples of the target as the images of the group's generators. The groups have one order, so an
# isomorphism of the modules maps one onto the other.
DoobConjugatorByModules := function(space, group, target)
    local describe, generators, module, elements, extend;
    describe := x -> rec(shape := DoobShape(space, x), matrix := DoobBinary(DoobMatrix(space, x)));
    module := images -> GModuleByMats(List(images, y -> y.matrix), GF(2));
    generators := List(MinimalGeneratingSet(group), describe);
    elements := List(target, describe);
    extend := function(images)
        local next, shapes, y, found;
        if Length(images) = Length(generators) then
            found := MTX.IsomorphismModules(module(generators), module(images));
            if found = fail then
                return fail;
            fi;
            return DoobPermutation(space, List(found, IntVecFFE));
        fi;
        next := generators[Length(images) + 1];
        shapes := List([1 .. Length(images)], i -> DoobPairShape(generators[i].matrix, next.matrix));
        for y in Filtered(elements, y -> y.shape = next.shape) do
            if List(images, x -> DoobPairShape(x.matrix, y.matrix)) = shapes then
                found := extend(Concatenation(images, [y]));
                if found <> fail then
                    return found;
                fi;
            fi;
        od;
        return fail;
    end;
    return extend([]);
end;

# An element that conjugates a group to another with the same invariant, or fail.
DoobConjugator := function(space, group, target)
    if DoobIsBinary(space) and Size(group) in [2 .. DOOB_SMALL_ORDER] then
        return DoobConjugatorByModules(space, group, target);
    fi;
    return RepresentativeAction(space.whole, group, target);
end;

# The one among `images` that is conjugate to a group, with a conjugator; or fail.
DoobIdentify := function(space, images, group, invariant)
    local image, conjugator;
    for image in Filtered(images, image -> image.invariant = invariant) do
        conjugator := DoobConjugator(space, group, image.group);
        if conjugator <> fail then
            return rec(group := group, image := image, conjugator := conjugator);
        fi;
    od;
    return fail;
end;

DoobNormaliser := function(space, image)
    if not IsBound(image.normaliser) then
        image.normaliser := Normalizer(space.whole, image.group);
    fi;
    return image.normaliser;
end;

# Telling whether two subgroups are conjugate.
#
# GAP's test for permutation groups is quick, except for small subgroups of a large GL(delta,2):
# there it can take many minutes to say no. But conjugating such a group is the same as finding an
# isomorphism of modules, and that is linear algebra.

DOOB_SMALL_ORDER := 16;

DoobIsBinary := space -> Set(space.moduli) = [2];

DoobModule := function(space, elements)
    return GModuleByMats(List(elements, x -> DoobBinary(DoobMatrix(space, x))), GF(2));
end;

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

# Try each tuple of the target as the images of the group's generators. The groups have one order.
DoobConjugatorByModules := function(space, group, target)
    local generators, module, alike, images, matrix;
    generators := MinimalGeneratingSet(group);
    module := DoobModule(space, generators);
    alike := x -> Filtered(target, y -> DoobShape(space, x) = DoobShape(space, y));
    for images in Cartesian(List(generators, alike)) do
        if Size(Group(images)) = Size(target) then
            matrix := MTX.IsomorphismModules(module, DoobModule(space, images));
            if matrix <> fail then
                return DoobPermutation(space, List(matrix, IntVecFFE));
            fi;
        fi;
    od;
    return fail;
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

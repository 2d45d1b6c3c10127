# Lifts of a subgroup S of GL(delta,2) to GL(delta,Z4)/{1,-1}.
#
# A generator s of S, read as a matrix of 0 and 1, lifts to s + 2A for some binary matrix A. The
# entries of all these A, in one vector over GF(2), are the *shift* of the lift. The relations of S
# are affine equations for the shift. Conjugation by I + 2X and changes of sign add a subspace, the
# coboundaries; a shift that is reduced modulo them is a *label*. Two labels give conjugate groups
# just when the normaliser of S moves one to the other.
#
# An *image* is the record of S in climb.g, with `group`, `generators` and `matrices`.

DoobFlat := function(matrices)
    return ImmutableVector(GF(2), Flat(matrices) * Z(2));
end;

# The shift of some matrices mod 4.
DoobShift := function(matrices)
    return DoobFlat(List(Flat(matrices), entry -> QuoInt(entry mod 4, 2)));
end;

# The matrices mod 4 of a shift.
DoobLifted := function(image, shift)
    local delta, entries, row;
    delta := Length(image.matrices[1]);
    entries := IntVecFFE(shift);
    row := {k, i} -> entries{[1 .. delta] + delta * (delta * (k - 1) + i - 1)};
    return List([1 .. Length(image.matrices)],
        k -> image.matrices[k] + 2 * List([1 .. delta], i -> row(k, i)));
end;

DoobCoboundaries := function(matrices)
    local delta, vectors, i, j, unit, k, signs;
    delta := Length(matrices[1]);
    vectors := [];
    for i in [1 .. delta] do
        for j in [1 .. delta] do
            unit := NullMat(delta, delta);
            unit[i][j] := 1;
            Add(vectors, DoobFlat(List(matrices, s -> unit * s + s * unit)));
        od;
    od;
    for k in [1 .. Length(matrices)] do
        signs := 0 * matrices;
        signs[k] := matrices[k];
        Add(vectors, DoobFlat(signs));
    od;
    return SemiEchelonBasis(VectorSpace(GF(2), vectors));
end;

DoobLabel := function(image, shift)
    return Immutable(SiftedVector(image.coboundaries, shift));
end;

# A product of generators, as the list of their numbers. An inverse becomes a positive power.
DoobLetters := function(image, word)
    local spelled;
    spelled := function(letter)
        if letter > 0 then
            return [letter];
        fi;
        return ListWithIdenticalEntries(Order(image.generators[-letter]) - 1, -letter);
    end;
    return Concatenation(List(LetterRepAssocWord(word), spelled));
end;

DoobEvaluate := function(letters, matrices)
    local product, letter;
    product := matrices[1]^0;
    for letter in letters do
        product := product * matrices[letter] mod 4;
    od;
    return product;
end;

DoobRelations := function(image)
    local presented, powers;
    presented := Range(IsomorphismFpGroupByGenerators(image.group, image.generators));
    powers := List([1 .. Length(image.generators)],
        k -> ListWithIdenticalEntries(Order(image.generators[k]), k));
    return Union(powers, List(RelatorsOfFpGroup(presented), word -> DoobLetters(image, word)));
end;

# The matrix that takes the shift of the generators to what it adds to the shift of a relation.
# A letter that follows the product p adds p A q, where q is the product of the letters after it.
DoobDerivative := function(image, letters)
    local binary, size, parts, before, letter, after;
    binary := List(image.matrices, DoobBinary);
    size := Length(binary[1])^2;
    parts := List(binary, s -> DoobBinary(NullMat(size, size)));
    before := One(binary[1]);
    for letter in letters do
        after := (before * binary[letter])^-1;
        parts[letter] := parts[letter] + KroneckerProduct(TransposedMat(before), after);
        before := before * binary[letter];
    od;
    return Concatenation(List(parts, part -> List(part)));
end;

# An affine *family* of shifts is the union of the cosets of <directions> through its `points`.
# This keeps the part of it that a map, linear on the directions, sends to one of the `targets`.
# `steps` are the images of the directions, and `values` those of the points.
DoobNarrowed := function(family, values, steps, targets)
    local points, i, target, solution;
    if IsEmpty(family.directions) then
        points := family.points{PositionsProperty(values, value -> value in targets)};
        return rec(points := points, directions := []);
    fi;
    points := [];
    for i in [1 .. Length(values)] do
        for target in targets do
            solution := SolutionMat(steps, target - values[i]);
            if solution <> fail then
                Add(points, family.points[i] + solution * family.directions);
            fi;
        od;
    od;
    return rec(points := points,
        directions := List(NullspaceMat(steps), combination -> combination * family.directions));
end;

# All labels: each relation must give 1 or -1, whose shifts are 0 and I.
DoobAllLifts := function(image)
    local size, family, signs, letters, derivative, value, labels;
    size := Length(Flat(image.matrices));
    family := rec(points := [DoobFlat(NullMat(1, size))], directions := IdentityMat(size, GF(2)));
    signs := SemiEchelonBasis(VectorSpace(GF(2), [DoobFlat(image.matrices[1]^0)]));
    for letters in Filtered(DoobRelations(image), word -> not IsEmpty(word)) do
        derivative := List(DoobDerivative(image, letters), row -> SiftedVector(signs, row));
        derivative := ImmutableMatrix(GF(2), derivative);
        value := SiftedVector(signs, DoobShift(DoobEvaluate(letters, image.matrices)));
        family := DoobNarrowed(family, List(family.points, point -> value + point * derivative),
            List(family.directions, direction -> direction * derivative), [0 * value]);
    od;
    labels := List(family.directions, direction -> DoobLabel(image, direction));
    family.directions := BaseMat(labels);
    return family;
end;

# The function from a shift of `image` to the label of its restriction to a subgroup.
# `conjugator` moves that subgroup to the group of `target`.
DoobRestriction := function(space, image, target, conjugator)
    local words, matrix, inverse;
    words := List(target.generators,
        t -> DoobLetters(image, Factorization(image.group, conjugator * t / conjugator)));
    matrix := DoobMatrix(space, conjugator);
    inverse := matrix^-1 mod 4;
    return function(shift)
        local lifted;
        lifted := DoobLifted(image, shift);
        return DoobLabel(target,
            DoobShift(List(words, word -> inverse * DoobEvaluate(word, lifted) * matrix)));
    end;
end;

# All labels of the lifts that are conjugate to one.
DoobConjugateLifts := function(space, image, label)
    if not IsBound(image.moves) then
        image.moves := List(SmallGeneratingSet(DoobNormaliser(space, image)),
            element -> DoobRestriction(space, image, image, element));
    fi;
    return DoobOrbit(label, image.moves, {point, move} -> move(point));
end;

# One label for each conjugacy class of lifts whose restrictions are all allowed. A condition has a
# function `restriction` and a set of `labels`.
DoobLiftClasses := function(space, image, conditions)
    local family, condition, restrict, origin, steps, span, left, classes;
    family := DoobAllLifts(image);
    for condition in conditions do
        if IsEmpty(family.points) then
            return [];
        fi;
        restrict := condition.restriction;
        origin := family.points[1];
        steps := List(family.directions, step -> restrict(origin + step) - restrict(origin));
        family := DoobNarrowed(family, List(family.points, restrict), steps, condition.labels);
    od;
    span := VectorSpace(GF(2), family.directions, Zero(DoobFlat(image.matrices)));
    left := Set(ListX(family.points, AsList(span), {p, step} -> DoobLabel(image, p + step)));
    classes := [];
    while not IsEmpty(left) do
        Add(classes, left[1]);
        SubtractSet(left, DoobConjugateLifts(space, image, left[1]));
    od;
    return classes;
end;

# The elements of order 2 in GL(delta,Z4)/{1,-1}, up to conjugacy.
#
# There are too many lifts to list: 2^25 for a transvection with delta = 7. But they have a normal
# form. Modulo 2 such an element swaps r pairs of basis vectors and fixes the other s. A lift is
# those swaps together with I + 2A on the other s, where only the similarity class of A counts.
# Negation sends A to A + I. If s = 0 there is one more lift, whose square is -1.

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

DoobSwaps := {delta, r} -> PermutationMat(Product([1 .. r], i -> (2 * i - 1, 2 * i)), delta);

# One label for each conjugacy class of lifts of an image of order 2. By the `lemma` in
# prime_order.py, only that with A = 0 can admit a code.
DoobInvolutionLifts := function(space, image, lemma)
    local delta, pairs, matrices, conjugator;
    delta := Length(space.moduli);
    pairs := RankMat(DoobBinary(image.matrices[1] + IdentityMat(delta)));
    if lemma then
        matrices := [DoobSwaps(delta, pairs)];
    else
        matrices := DoobInvolutionsOfRank(delta, pairs);
    fi;
    conjugator := DoobMatrix(space,
        DoobConjugator(space, Group(DoobPermutation(space, matrices[1])), image.group));
    return List(matrices, matrix -> DoobLabel(image, DoobShift(matrix^conjugator)));
end;

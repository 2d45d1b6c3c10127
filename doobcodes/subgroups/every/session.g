# What dialogue.py calls. DoobStart, DoobAdvance and DoobSubgroupIn return strings of JSON.
#
# Candidates are numbered from 1 in the order in which they are returned. `alive` has the numbers of
# those in the last round that the search has not refuted.

# Without names: the factors of a normal series, from the bottom up. "A . B" extends A by B.
DoobSeries := function(group)
    local derived, simple, names, i, factor;
    derived := DerivedSeriesOfGroup(group);
    simple := CompositionSeries(Last(derived));
    names := [];
    for i in [1 .. Length(derived) - 1] do
        factor := List(AbelianInvariants(derived[i]), order -> Concatenation("C", String(order)));
        factor := JoinStringsWithSeparator(factor, " x ");
        if Length(derived) > 2 or Length(simple) > 1 then
            factor := Concatenation("(", factor, ")");
        fi;
        Add(names, factor);
    od;
    for i in [1 .. Length(simple) - 1] do
        Add(names, IsomorphismTypeInfoFiniteSimpleGroup(simple[i] / simple[i + 1]).shortname);
    od;
    return JoinStringsWithSeparator(Reversed(names), " . ");
end;

# GAP can take minutes to name a larger group.
DOOB_MAX_NAMED := 10000;

DoobStructure := function(group)
    if IsSolvableGroup(group) then
        group := Image(IsomorphismPcGroup(group));
    fi;
    if DOOB_HAS_NAMES and Size(group) <= DOOB_MAX_NAMED then
        return StructureDescription(group);
    fi;
    return DoobSeries(group);
end;

# [order, structure, generators, numbers of the maximal subgroups]. The generators give -1 too.
DoobDescribe := function(climb, candidate)
    local matrices, minus, group;
    matrices := candidate.matrices;
    minus := DiagonalMat(climb.moduli - 1);
    group := DoobMatrixGroup(Concatenation(matrices, [minus]), climb.moduli);
    if IsEmpty(matrices) or Size(DoobMatrixGroup(matrices, climb.moduli)) < Size(group) then
        matrices := Concatenation(matrices, [minus]);
    fi;
    return [Size(group), DoobStructure(group), matrices, candidate.below];
end;

DoobJson := function(value)
    if IsInt(value) then
        return String(value);
    elif IsString(value) and not IsEmpty(value) then
        return Concatenation("\"", value, "\"");
    fi;
    return Concatenation("[", JoinStringsWithSeparator(List(value, DoobJson), ","), "]");
end;

# Returns [version of GAP, order, structure] for generators as lists of images. It needs no climb.
DoobDescribePermutations := function(images)
    local group;
    group := Group(List(images, PermList));
    return DoobJson([GAPInfo.Version, Size(group), DoobStructure(group)]);
end;

DOOB := rec();

# Returns the version of GAP.
DoobStart := function(delta, gamma, lifted, lemma, odd)
    DOOB.climb := DoobClimb(delta, gamma, lifted, lemma, odd);
    return DoobJson(GAPInfo.Version);
end;

DoobCloseRound := function(climb, alive)
    local known, number, image;
    known := Length(climb.images);
    for number in alive do
        if IsBound(climb.candidates[number].image) then
            DoobMarkAlive(climb, number);
        fi;
    od;
    for image in climb.images{[known + 1 .. Length(climb.images)]} do
        DoobWaitAbove(climb, image);
    od;
end;

# Returns the next round, which is empty at the top.
DoobAdvance := function(alive)
    local climb, candidates, kernel;
    climb := DOOB.climb;
    DoobCloseRound(climb, alive);
    candidates := DoobNextRound(climb);
    # The matrices I + 2A have no image.
    if climb.lifted and not (climb.lemma or climb.odd) and alive = [1] then
        kernel := DoobInvolutionsOfRank(Length(climb.moduli), 0);
        Append(candidates, List(kernel, matrix -> rec(matrices := [matrix], below := [1])));
    fi;
    Append(climb.candidates, candidates);
    return DoobJson(List(candidates, candidate -> DoobDescribe(climb, candidate)));
end;

# The generators of a candidate may end with -1, which has no place in a shift.
DoobShiftOf := {image, matrices} -> DoobShift(matrices{[1 .. Length(image.matrices)]});

# Returns, as a round does, a maximal subgroup in the class `number` of the group of these matrices.
DoobSubgroupIn := function(matrices, number)
    local climb, image, sub, label, generators;
    climb := DOOB.climb;
    image := DoobImage(climb, List(matrices, matrix -> DoobPermutation(climb.space, matrix)));
    for sub in DoobMaximals(climb, image.group) do
        label := 0;
        generators := DoobImage(climb, SmallGeneratingSet(sub.group)).generators;
        if DoobHasLifts(climb, sub.image) then
            label := DoobRestriction(climb.space, image, sub.image, sub.conjugator)(
                DoobShiftOf(image, matrices));
            generators := List(generators,
                x -> DoobEvaluate(DoobLetters(image, Factorization(image.group, x)), matrices));
        else
            generators := List(generators, x -> DoobMatrix(climb.space, x));
        fi;
        if sub.image.numbers[PositionSet(sub.image.labels, label)] = number then
            return DoobJson(DoobDescribe(climb, rec(matrices := generators, below := [])));
        fi;
    od;
    Error("no maximal subgroup is in the class ", number);
end;

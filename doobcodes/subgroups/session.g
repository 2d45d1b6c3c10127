# What dialogue.py calls. Each function returns a string of JSON.
#
# Candidates are numbered from 1 in the order in which they are returned. `alive` has the numbers of
# those in the last round that the search has not refuted.

DOOB := rec();

# Returns the version of GAP.
DoobStart := function(delta, gamma, lifted)
    DOOB.climb := DoobClimb(delta, gamma, lifted);
    return DoobJson(GAPInfo.Version);
end;

DoobCloseRound := function(climb, alive)
    local known, number, image;
    known := Length(climb.images);
    for number in alive do
        if IsBound(climb.candidates[number].image) then
            DoobKeep(climb, number);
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
    if climb.lifted and alive = [1] then  # The matrices I + 2A, which have no image.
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

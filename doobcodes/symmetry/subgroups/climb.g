# Climb through the conjugacy classes of groups that may keep a code, from {1,-1} upwards.
#
# A subgroup of a group that keeps a code keeps it too. So a class is a *candidate* only if all its
# maximal subgroups are *alive*: candidates that the search has not refuted. The caller gets the
# candidates in rounds, those with orders from 2^k to 2^(k+1) - 1 together, and says which of them
# are alive. None in a round contains another.
#
# If n'' = 2^delta - 1 and gamma = 0, only 1 and -1 among the matrices I + 2A can keep a code (the
# search confirms it). Then the climb is *lifted*: it runs in GL(delta,2), which is far smaller,
# and lifts.g lifts each subgroup. Otherwise it runs in the automorphism group of the module.
# In both cases, the record of a class of subgroups there is called an *image*.

DoobClimb := function(delta, gamma, lifted)
    local climb;
    climb := rec(lifted := lifted, images := [], candidates := [], cycles := []);
    climb.moduli := Concatenation(
        ListWithIdenticalEntries(delta, 4), ListWithIdenticalEntries(gamma, 2));
    if lifted then
        climb.space := DoobSpace(ListWithIdenticalEntries(delta, 2));
    else
        climb.space := DoobSpace(climb.moduli);
    fi;
    climb.waiting := [climb.space.signs];
    return climb;
end;

# Conjugate groups share this. It spares most tests for conjugacy.
DoobInvariant := function(space, group)
    local lengths, orbit, describe;
    lengths := [];
    for orbit in Orbits(group, [1 .. Length(space.vectors)]) do
        lengths{orbit} := ListWithIdenticalEntries(Length(orbit), Length(orbit));
    od;
    describe := function(class)
        local x;
        x := Representative(class);
        return [Size(class), CycleStructurePerm(x), Collected(lengths{MovedPoints(x)})];
    end;
    return [Size(group), Collected(List(ConjugacyClasses(group), describe))];
end;

# The one among `images` that is conjugate to a group, with a conjugator; or fail.
DoobIdentify := function(space, images, group, invariant)
    local image, conjugator;
    for image in Filtered(images, image -> image.invariant = invariant) do
        conjugator := RepresentativeAction(space.whole, group, image.group);
        if conjugator <> fail then
            return rec(image := image, conjugator := conjugator);
        fi;
    od;
    return fail;
end;

# Whether an element has the cycles of some element of a group that is alive.
DoobPlausible := function(climb, element)
    return CycleStructurePerm(element) in climb.cycles;
end;

# A quick test that spares looking for maximal subgroups. False means that a subgroup is not alive.
DoobPromising := function(climb, group)
    local signs, fine, sylows, known;
    signs := climb.space.signs;
    fine := x -> DoobPlausible(climb, x) or ClosureGroup(signs, x) = group;
    if not ForAll(group, fine) then
        return false;
    fi;
    sylows := List(PrimeDivisors(Size(group)), p -> ClosureGroup(signs, SylowSubgroup(group, p)));
    known := Set(climb.images, image -> image.invariant[1]);
    return ForAll(sylows, sylow -> sylow = group or Size(sylow) in known);
end;

# One of each conjugacy class. For a group that is not solvable, GAP's usual way needs its package
# PrimGrp, and the whole lattice does not.
DoobMaximalSubgroups := function(group)
    local lattice, classes;
    if IsSolvableGroup(group) then
        return MaximalSubgroupClassReps(group);
    fi;
    lattice := LatticeByCyclicExtension(group);
    classes := Set(Last(MaximalSubgroupsLattice(lattice)), place -> place[1]);
    return List(ConjugacyClassesSubgroups(lattice){classes}, Representative);
end;

# The maximal subgroups that contain -1, each identified among the images that are alive; or fail.
DoobMaximals := function(climb, group)
    local space, maximals, invariants, found, i;
    space := climb.space;
    maximals := Filtered(DoobMaximalSubgroups(group), sub -> IsSubgroup(sub, space.signs));
    invariants := List(maximals, sub -> DoobInvariant(space, sub));
    if not IsSubset(Set(climb.images, image -> image.invariant), Set(invariants)) then
        return fail;
    fi;
    found := [];
    for i in [1 .. Length(maximals)] do
        found[i] := DoobIdentify(space, climb.images, maximals[i], invariants[i]);
        if found[i] = fail then
            return fail;
        fi;
    od;
    return found;
end;

# `labels` is the set of the image's lifts that are alive, and `numbers` has their candidates'
# numbers. Where there is nothing to lift, the one label is 0.
DoobImage := function(climb, group, invariant)
    local image;
    image := rec(invariant := invariant, labels := [], numbers := [], generators := []);
    if not IsTrivial(group) then
        image.generators := Filtered(SmallGeneratingSet(group), x -> not IsOne(x));
    fi;
    image.group := GroupWithGenerators(image.generators, ());
    image.matrices := List(image.generators, x -> DoobMatrix(climb.space, x));
    return image;
end;

DoobNormaliser := function(climb, image)
    if not IsBound(image.normaliser) then
        image.normaliser := Normalizer(climb.space.whole, image.group);
    fi;
    return image.normaliser;
end;

DoobHasLifts := {climb, image} -> climb.lifted and not IsTrivial(image.group);

# The candidates of an image: their labels, their matrices, and the numbers of those below them.
DoobCandidatesOf := function(climb, image, maximals)
    local condition, conditions, labels, below;
    if not DoobHasLifts(climb, image) then
        below := Set(maximals, sub -> sub.image.numbers[1]);
        return [rec(image := image, label := 0, matrices := image.matrices, below := below)];
    fi;
    DoobNormaliser(climb, image);
    image.coboundaries := DoobCoboundaries(image.matrices);
    condition := sub -> rec(labels := sub.image.labels, numbers := sub.image.numbers,
        restriction := DoobRestriction(climb.space, image, sub.image, sub.conjugator));
    conditions := List(Filtered(maximals, sub -> DoobHasLifts(climb, sub.image)), condition);
    if Size(image.group) = 2 then
        labels := DoobInvolutionLifts(climb.space, image);
    else
        labels := DoobLiftClasses(climb.space, image, conditions);
    fi;
    below := function(label)
        if IsEmpty(conditions) then
            return [1];
        fi;
        return Set(conditions, c -> c.numbers[PositionSet(c.labels, c.restriction(label))]);
    end;
    return List(labels, label -> rec(image := image, label := label,
        matrices := DoobLifted(image, label), below := below(label)));
end;

# The candidates among some groups, one for each conjugacy class.
DoobCandidatesAmong := function(climb, groups)
    local seen, candidates, group, invariant, maximals, image;
    seen := [];
    candidates := [];
    for group in Filtered(groups, group -> IsEmpty(climb.images) or DoobPromising(climb, group)) do
        invariant := DoobInvariant(climb.space, group);
        if DoobIdentify(climb.space, seen, group, invariant) = fail then
            Add(seen, rec(group := group, invariant := invariant));
            maximals := DoobMaximals(climb, group);
            if maximals <> fail then
                image := DoobImage(climb, group, invariant);
                Append(candidates, DoobCandidatesOf(climb, image, maximals));
            fi;
        fi;
    od;
    return candidates;
end;

# Note that a candidate is alive.
DoobKeep := function(climb, number)
    local candidate, image, labels;
    candidate := climb.candidates[number];
    image := candidate.image;
    if IsEmpty(image.labels) then
        Add(climb.images, image);
        UniteSet(climb.cycles, List(image.group, CycleStructurePerm));
    fi;
    labels := [candidate.label];
    if DoobHasLifts(climb, image) then
        labels := DoobConjugateLifts(climb.space, image, candidate.label);
    fi;
    Append(image.labels, labels);
    Append(image.numbers, List(labels, label -> number));
    SortParallel(image.labels, image.numbers);
end;

DoobWaitAbove := function(climb, image)
    local space;
    space := climb.space;
    Append(climb.waiting, DoobPrimeExtensions(image.group, DoobNormaliser(climb, image)));
    Append(climb.waiting, DoobSimpleExtensions(space.whole, space.signs, image.group,
        element -> DoobPlausible(climb, element)));
end;

# The candidates of the next round that has any.
DoobNextRound := function(climb)
    local candidates, bound, groups;
    candidates := [];
    while IsEmpty(candidates) and not IsEmpty(climb.waiting) do
        bound := 2^(LogInt(Minimum(List(climb.waiting, Size)), 2) + 1);
        groups := Filtered(climb.waiting, group -> Size(group) < bound);
        climb.waiting := Filtered(climb.waiting, group -> Size(group) >= bound);
        candidates := DoobCandidatesAmong(climb, groups);
    od;
    return candidates;
end;

# Take the numbers of the last round's candidates that are alive, and return the next round as
# JSON. Candidates are numbered from 1 in the order in which they are returned.
DoobAdvance := function(climb, alive)
    local known, number, image, candidates, kernel;
    known := Length(climb.images);
    for number in alive do
        if IsBound(climb.candidates[number].image) then
            DoobKeep(climb, number);
        fi;
    od;
    for image in climb.images{[known + 1 .. Length(climb.images)]} do
        DoobWaitAbove(climb, image);
    od;
    candidates := DoobNextRound(climb);
    if climb.lifted and alive = [1] then  # The matrices I + 2A, which are no lifts.
        kernel := DoobInvolutionsOfRank(Length(climb.moduli), 0);
        Append(candidates, List(kernel, matrix -> rec(matrices := [matrix], below := [1])));
    fi;
    Append(climb.candidates, candidates);
    return DoobJson(List(candidates, candidate -> DoobDescribe(climb, candidate)));
end;

# The one climb of a session. Returns the version of GAP, as JSON.
DOOB := rec();
DoobStart := function(delta, gamma, lifted)
    DOOB.climb := DoobClimb(delta, gamma, lifted);
    return DoobJson(GAPInfo.Version);
end;

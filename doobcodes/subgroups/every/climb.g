# Climb through the conjugacy classes of groups that may admit a code, from {1,-1} upwards.
#
# A code is invariant under each subgroup of its group. So a class is a *candidate* only if all its
# maximal subgroups are *alive*: candidates that the search has not refuted. The caller gets the
# candidates in rounds, those with orders from 2^k to 2^(k+1) - 1 together, and says which of them
# are alive. None in a round contains another.
#
# If n'' = 2^delta - 1 and gamma = 0, only 1 and -1 among the matrices I + 2A can preserve a code (the
# search confirms it). Then the climb is *lifted*: it runs in GL(delta,2), which is far smaller,
# and lifts.g lifts each subgroup. Otherwise it runs in the automorphism group of the module.
# In both cases, the record of a class of subgroups there is called an *image*.

# With `lemma`, the elements of order 2 that prime_order.py rules out are no candidates. With `odd`,
# the climb takes only the images of odd order.
DoobClimb := function(delta, gamma, lifted, lemma, odd)
    local climb;
    climb := rec(lifted := lifted, lemma := lemma, odd := odd,
        images := [], candidates := [], cycles := []);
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

DoobHasLifts := {climb, image} -> climb.lifted and not IsTrivial(image.group);

# `labels` is the set of the image's lifts that are alive, and `numbers` has their candidates'
# numbers. Where there is nothing to lift, the one label is 0.
DoobImage := function(climb, generators)
    local image;
    image := rec(labels := [], numbers := []);
    image.generators := Filtered(generators, x -> not IsOne(x));
    image.group := GroupWithGenerators(image.generators, ());
    image.invariant := DoobInvariant(climb.space, image.group);
    image.matrices := List(image.generators, x -> DoobMatrix(climb.space, x));
    if DoobHasLifts(climb, image) then
        image.coboundaries := DoobCoboundaries(image.matrices);
    fi;
    return image;
end;

# The candidates of an image: their labels, their matrices, and the numbers of those below them.
DoobCandidatesOf := function(climb, image, maximals)
    local condition, conditions, labels, below;
    if not DoobHasLifts(climb, image) then
        below := Set(maximals, sub -> sub.image.numbers[1]);
        return [rec(image := image, label := 0, matrices := image.matrices, below := below)];
    fi;
    condition := sub -> rec(labels := sub.image.labels, numbers := sub.image.numbers,
        restriction := DoobRestriction(climb.space, image, sub.image, sub.conjugator));
    conditions := List(Filtered(maximals, sub -> DoobHasLifts(climb, sub.image)), condition);
    if Size(image.group) = 2 then
        labels := DoobInvolutionLifts(climb.space, image, climb.lemma);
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

# An invariant that tells most groups of order p^k apart, since it has those of their maximal
# subgroups; or fail, if one of these is not alive. It spares most tests of conjugacy.
DoobFineInvariant := function(climb, group)
    local space, below;
    space := climb.space;
    below := [];
    if climb.lifted and Size(group) > 1 and IsPrimePowerInt(Size(group)) then
        below := List(MaximalSubgroups(group), sub -> DoobInvariant(space, sub));
        if not ForAll(below, known -> ForAny(climb.images, image -> image.invariant = known)) then
            return fail;
        fi;
    fi;
    return [DoobInvariant(space, group), Collected(below)];
end;

# The candidates among some groups, one for each conjugacy class.
DoobCandidatesAmong := function(climb, groups)
    local seen, candidates, group, invariant, maximals, image;
    seen := [];
    candidates := [];
    for group in Filtered(groups, group -> IsEmpty(climb.images) or DoobPromising(climb, group)) do
        invariant := DoobFineInvariant(climb, group);
        if invariant <> fail and DoobIdentify(climb.space, seen, group, invariant) = fail then
            Add(seen, rec(group := group, invariant := invariant));
            maximals := DoobMaximals(climb, group);
            if maximals <> fail then
                image := DoobImage(climb, SmallGeneratingSet(group));
                Append(candidates, DoobCandidatesOf(climb, image, maximals));
            fi;
        fi;
    od;
    return candidates;
end;

DoobMarkAlive := function(climb, number)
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

# Queue the groups just above an image that is alive.
DoobWaitAbove := function(climb, image)
    local space, delta;
    space := climb.space;
    Append(climb.waiting, DoobOddExtensions(image.group, DoobNormaliser(space, image)));
    if climb.odd then  # A group of odd order is solvable.
        return;
    fi;
    if climb.lifted and IsTrivial(image.group) then  # This spares the classes of GL(delta,2).
        delta := Length(space.moduli);
        Append(climb.waiting, List([1 .. QuoInt(delta, 2)],
            pairs -> Group(DoobPermutation(space, DoobSwaps(delta, pairs)))));
    else
        Append(climb.waiting, DoobEvenExtensions(image.group, DoobNormaliser(space, image)));
    fi;
    Append(climb.waiting, DoobSimpleExtensions(space.whole, space.signs, image.group,
        element -> DoobPlausible(climb, element)));
end;

# Take from the queue all groups up to the end of the round of this order.
DoobTakeRound := function(climb, order)
    local bound, groups;
    bound := 2^(LogInt(order, 2) + 1);
    groups := Filtered(climb.waiting, group -> Size(group) < bound);
    climb.waiting := Filtered(climb.waiting, group -> Size(group) >= bound);
    return groups;
end;

# The candidates of the next round that has any.
DoobNextRound := function(climb)
    local candidates, groups;
    candidates := [];
    while IsEmpty(candidates) and not IsEmpty(climb.waiting) do
        groups := DoobTakeRound(climb, Minimum(List(climb.waiting, Size)));
        candidates := DoobCandidatesAmong(climb, groups);
    od;
    return candidates;
end;

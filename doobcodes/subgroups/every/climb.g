# Climb through the conjugacy classes of groups that may admit a code, from {1,-1} upwards.
#
# A code is invariant under each subgroup of its group. So a class is a *candidate* only if all its
# maximal subgroups are candidates that the search has not refuted. The caller gets the candidates
# in rounds, those with orders from 2^k to 2^(k+1) - 1 together, and says which of them are not
# refuted. None in a round contains another.

# `cycles` has the cycle structures of all elements of the `unrefuted` candidates.
DoobClimb := function(delta, gamma)
    local space;
    space := DoobSpace(Concatenation(
        ListWithIdenticalEntries(delta, 4), ListWithIdenticalEntries(gamma, 2)));
    return rec(space := space, waiting := [space.signs],
        candidates := [], unrefuted := [], cycles := []);
end;

# Say whether an element has the cycles of some element of an unrefuted group.
DoobPlausible := function(climb, element)
    return CycleStructurePerm(element) in climb.cycles;
end;

# This quick test spares looking for maximal subgroups. False means that the group is no candidate.
DoobPromising := function(climb, group)
    local signs, fine, sylows, known;
    signs := climb.space.signs;
    fine := x -> DoobPlausible(climb, x) or ClosureGroup(signs, x) = group;
    if not ForAll(group, fine) then
        return false;
    fi;
    sylows := List(PrimeDivisors(Size(group)), p -> ClosureGroup(signs, SylowSubgroup(group, p)));
    known := Set(climb.unrefuted, class -> Size(class.group));
    return ForAll(sylows, sylow -> sylow = group or Size(sylow) in known);
end;

# Return one maximal subgroup from each conjugacy class. For a group that is not solvable, GAP's
# usual way needs its package PrimGrp, and the whole lattice does not.
DoobMaximalSubgroups := function(group)
    local lattice, classes;
    if IsSolvableGroup(group) then
        return MaximalSubgroupClassReps(group);
    fi;
    lattice := LatticeByCyclicExtension(group);
    classes := Set(Last(MaximalSubgroupsLattice(lattice)), place -> place[1]);
    return List(ConjugacyClassesSubgroups(lattice){classes}, Representative);
end;

# Return the maximal subgroups that contain -1, each with the number of its unrefuted class. If one
# has no such class, return fail.
DoobMaximals := function(climb, group)
    local space, maximals, invariants, found, i, class;
    space := climb.space;
    maximals := Filtered(DoobMaximalSubgroups(group), sub -> IsSubgroup(sub, space.signs));
    invariants := List(maximals, sub -> DoobInvariant(space, sub));
    if not IsSubset(Set(climb.unrefuted, class -> class.invariant), Set(invariants)) then
        return fail;
    fi;
    found := [];
    for i in [1 .. Length(maximals)] do
        class := DoobIdentify(space, climb.unrefuted, maximals[i], invariants[i]);
        if class = fail then
            return fail;
        fi;
        found[i] := rec(group := maximals[i], number := class.number);
    od;
    return found;
end;

# Return the record of a group's class. `below` has the numbers of its maximal subgroups.
DoobCandidate := function(space, group, below)
    local generators, class;
    generators := Filtered(SmallGeneratingSet(group), x -> not IsOne(x));
    class := rec(group := GroupWithGenerators(generators, ()), below := below);
    class.invariant := DoobInvariant(space, class.group);
    class.matrices := List(generators, x -> DoobMatrix(space, x));
    return class;
end;

# Return the candidates among some groups, one for each conjugacy class.
DoobCandidatesAmong := function(climb, groups)
    local seen, candidates, group, invariant, maximals;
    seen := [];
    candidates := [];
    for group in Filtered(groups, g -> IsEmpty(climb.unrefuted) or DoobPromising(climb, g)) do
        invariant := DoobInvariant(climb.space, group);
        if DoobIdentify(climb.space, seen, group, invariant) = fail then
            Add(seen, rec(group := group, invariant := invariant));
            maximals := DoobMaximals(climb, group);
            if maximals <> fail then
                Add(candidates,
                    DoobCandidate(climb.space, group, Set(maximals, sub -> sub.number)));
            fi;
        fi;
    od;
    return candidates;
end;

# Take these candidates as unrefuted, and queue the groups just above them.
DoobCloseRound := function(climb, numbers)
    local space, number, class, normaliser;
    space := climb.space;
    for number in numbers do
        class := climb.candidates[number];
        class.number := number;
        Add(climb.unrefuted, class);
        UniteSet(climb.cycles, List(class.group, CycleStructurePerm));
    od;
    for class in climb.candidates{numbers} do
        normaliser := Normalizer(space.whole, class.group);
        Append(climb.waiting, DoobOddExtensions(class.group, normaliser));
        Append(climb.waiting, DoobEvenExtensions(class.group, normaliser));
        Append(climb.waiting, DoobSimpleExtensions(space.whole, space.signs, class.group,
            element -> DoobPlausible(climb, element)));
    od;
end;

# Return the candidates of the next round that has any.
DoobNextRound := function(climb)
    local candidates, bound, groups;
    candidates := [];
    while IsEmpty(candidates) and not IsEmpty(climb.waiting) do
        bound := 2^(LogInt(Minimum(List(climb.waiting, Size)), 2) + 1);
        groups := Filtered(climb.waiting, group -> Size(group) < bound);
        climb.waiting := Filtered(climb.waiting, group -> Size(group) >= bound);
        candidates := DoobCandidatesAmong(climb, groups);
    od;
    Append(climb.candidates, candidates);
    return candidates;
end;

# The requests that transcript.py makes, and the names of groups. Each answer is a string of JSON.
#
# Candidates are numbered from 1 in the order in which they are returned.

# Return the factors of a normal series, from the bottom up. "A . B" extends A by B.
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

# Return [order, structure, generators, numbers of the maximal subgroups].
DoobDescribe := class ->
    [Size(class.group), DoobStructure(class.group), class.matrices, class.below];

DoobJson := function(value)
    if IsInt(value) then
        return String(value);
    elif IsString(value) and not IsEmpty(value) then
        return Concatenation("\"", value, "\"");
    fi;
    return Concatenation("[", JoinStringsWithSeparator(List(value, DoobJson), ","), "]");
end;

# Return [version of GAP, order, structure] for generators as lists of images. It needs no climb.
DoobDescribePermutations := function(images)
    local group;
    Reset(GlobalMersenneTwister);  # So that a name does not depend on earlier requests.
    Reset(GlobalRandomSource);
    group := Group(List(images, PermList));
    return DoobJson([GAPInfo.Version, Size(group), DoobStructure(group)]);
end;

DOOB := rec();

# Start a climb, and return the version of GAP.
DoobStart := function(delta, gamma)
    DOOB.climb := DoobClimb(delta, gamma);
    return DoobJson(GAPInfo.Version);
end;

# Given the numbers of the unrefuted candidates of the last round, return the next round. It is
# empty at the top.
DoobAdvance := function(unrefuted)
    DoobCloseRound(DOOB.climb, unrefuted);
    return DoobJson(List(DoobNextRound(DOOB.climb), DoobDescribe));
end;

# Return generators of a maximal subgroup of the group of these matrices, in the class `number`.
DoobSubgroupIn := function(matrices, number)
    local space, group, subgroup;
    space := DOOB.climb.space;
    group := Group(List(matrices, matrix -> DoobPermutation(space, matrix)));
    subgroup := First(DoobMaximals(DOOB.climb, group), sub -> sub.number = number).group;
    return DoobJson(DoobCandidate(space, subgroup, []).matrices);
end;

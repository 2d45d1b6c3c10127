# Candidates as the caller reads them.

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

DoobStructure := function(group)
    if IsSolvableGroup(group) then
        group := Image(IsomorphismPcGroup(group));
    fi;
    if DOOB_HAS_NAMES then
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

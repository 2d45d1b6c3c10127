# An independent way to the groups that admit a code: they are the subgroups of the automorphism
# groups of the classified codes. results/scripts/groups.py compares the two lists with this.

# The file is a function. It gives the numbers of the `listed` classes that occur among those
# subgroups of `automorphisms` that contain -1, and 0 if such a subgroup is in no listed class.
# Groups are lists of matrices.
return function(moduli, listed, automorphisms)
    local space, group, record, classes, number, matched, whole, class;
    space := DoobSpace(moduli);
    group := matrices -> Subgroup(space.whole, List(matrices, m -> DoobPermutation(space, m)));
    record := i -> rec(number := i, group := group(listed[i]),
        invariant := DoobInvariant(space, group(listed[i])));
    classes := List([1 .. Length(listed)], record);
    number := function(subgroup)
        local found;
        found := DoobIdentify(space, classes, subgroup, DoobInvariant(space, subgroup));
        if found = fail then
            return 0;
        fi;
        return found.number;
    end;
    matched := [];
    for whole in List(automorphisms, group) do
        if not number(whole) in matched then  # Or else its subgroups have been seen.
            for class in ConjugacyClassesSubgroups(whole) do
                if IsSubgroup(Representative(class), space.signs) then
                    AddSet(matched, number(Representative(class)));
                fi;
            od;
        fi;
    od;
    return matched;
end;

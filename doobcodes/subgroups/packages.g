# We need GAP's core alone. It asks two libraries of groups for short cuts, and fails if they are
# not installed. Here they answer instead that they have no groups to offer.

DoobOptionalLibrary := function(package, question)
    if LoadPackage(package, false) <> true and IsBoundGlobal(question) then
        if IsReadOnlyGlobal(question) then
            MakeReadWriteGlobal(question);
        fi;
        UnbindGlobal(question);
        BindGlobal(question, ReturnFalse);
    fi;
end;

DoobOptionalLibrary("primgrp", "PrimitiveGroupsAvailable");
DoobOptionalLibrary("transgrp", "TransitiveGroupsAvailable");

# GAP's names for groups need SmallGrp.
DOOB_HAS_NAMES := LoadPackage("smallgrp", false) = true;

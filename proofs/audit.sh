#!/bin/sh
# Fail unless the compiled proofs rest on nothing. Usage: sh audit.sh SOURCE...
set -eu

fail() {
    echo "FAILED: $1" >&2
    exit 1
}

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
script="$scratch/Audit.v"
echo "From Doob Require Theorems." > "$script"

# 1. No file has a gap or an axiom, even one that no theorem uses.
GAPS='Admitted|Axioms?|Parameters?|Conjectures?'
if grep -nHwE "$GAPS" "$@"; then
    fail "the lines above leave something unproved"
fi

# 2. Theorems.v has a theorem for each statement, and Coq agrees that it proves that very one.
statements=$(sed -n -E 's/^Definition ([[:alnum:]_]+_statement) .*/\1/p' Statements.v)
[ -n "$statements" ] || fail "Statements.v has no statement"
for statement in $statements; do
    theorem=$(sed -n -E "s/^Theorem ([[:alnum:]_]+) : $statement\.$/\1/p" Theorems.v)
    [ -n "$theorem" ] || fail "Theorems.v does not prove $statement"
    echo "Goal Doob.Statements.$statement. exact Doob.Theorems.$theorem. Qed." >> "$script"
done

# 3. Coq lists what each theorem assumes. That includes the axioms of libraries, and any
#    definition that was accepted with one of Coq's checks switched off.
theorems=$(sed -n -E 's/^(Theorem|Definition) ([[:alnum:]_]+).*/\2/p' Theorems.v)
for theorem in $theorems; do
    echo "Redirect \"$scratch/$theorem\" Print Assumptions Doob.Theorems.$theorem." >> "$script"
done
coqc -Q . Doob -w none "$script"

assuming=""
for theorem in $theorems; do
    assumptions=$(cat "$scratch/$theorem.out")
    echo "$theorem: $assumptions"
    [ "$assumptions" = "Closed under the global context" ] || assuming="$assuming $theorem"
done
[ -z "$assuming" ] || fail "these theorems rest on assumptions:$assuming"
echo "All proofs are checked, and no theorem assumes anything."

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
CLOSED="Closed under the global context"

# 1. No file has the words for a gap, or for a check that is switched off. And a theorem says all
#    that it needs: in a section or a functor it would silently gain their hypotheses.
if grep -nHwE 'Admitted|Axioms?|Parameters?|Conjectures?' "$@" >&2; then
    fail "the lines above leave something unproved"
fi
if grep -nHwE 'Guard|Positivity|Universe|UIP|bypass_check' "$@" >&2; then
    fail "the lines above change what Coq checks"
fi
if grep -nHwE 'Section|Module' Statements.v Theorems.v >&2; then
    fail "the lines above can hide a hypothesis"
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
    [ "$assumptions" = "$CLOSED" ] || assuming="$assuming $theorem"
done
[ -z "$assuming" ] || fail "these theorems rest on assumptions:$assuming"

# 4. Words can be got round, and step 3 sees only what some theorems use. So coqchk checks all
#    of our compiled files again, and lists what is unsafe or unproved in them and their libraries.
modules=$(printf '%s\n' "$@" | sed -e 's/\.v$//' -e 's,/,.,g' -e 's/^/Doob./')
coqchk -silent -o -bytecode-compiler yes -Q . Doob $(printf -- '-norec %s ' $modules) \
    > "$scratch/summary" 2>&1 || fail "coqchk rejects the compiled files: $(cat "$scratch/summary")"
for heading in 'relying on type-in-type' 'relying on unsafe (co)fixpoints' 'positivity is assumed'; do
    grep -qF "$heading: <none>" "$scratch/summary" ||
        fail "a check was switched off: $(sed -n "/$heading/,/^ *$/p" "$scratch/summary")"
done

# Its list of axioms also has the fields of sealed modules, whose proofs it does not look for.
# Print Assumptions does, so it tells the two apart.
grep -q '^\* Axioms:' "$scratch/summary" || fail "coqchk printed no list of axioms"
suspects=$(sed -n '/^\* Axioms:/,/^\* Constants/s/^  *//p' "$scratch/summary")
{
    printf 'Require %s.\n' $modules
    echo "Definition suspects :="
    for suspect in $suspects; do
        echo "let used := @$suspect in"
    done
    echo "tt."
    echo "Redirect \"$scratch/suspects\" Print Assumptions suspects."
} > "$script"
coqc -Q . Doob -w none "$script" || fail "Coq finds no proof for one of these: $suspects"
assumptions=$(cat "$scratch/suspects.out")
[ "$assumptions" = "$CLOSED" ] || fail "the compiled files assume this: $assumptions"
echo "All proofs are checked, and no theorem assumes anything."

"""DRAT proofs: a proof counts only if our own replay and dratify both accept it.

A proof adds clauses, the lemmas, and one of them is empty. Each must follow by unit propagation
from the clauses at hand, so it is a logical consequence of the formula. The RAT rule, under which a
lemma need not be a consequence, is not accepted.

A proof may also delete a clause. One copy of it is then dropped, if there is one. Literals that are
forced already stay so, which is sound because they are consequences too.
"""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from certify.refutations.propagation import Clause, Propagator
from doobcore.runtime.batches import Progress, no_progress, reporting
from doobcore.runtime.errors import InputError, InvalidError, brief

_STEP = re.compile(r" *(?P<deletion>d +)?(?P<literals>(?:-?[1-9][0-9]{0,8} +)*)0 *")
_COMMENT_OR_BLANK = re.compile(r" *(c( [ -~]*)?)?")


class Step(NamedTuple):
    deletes: bool
    clause: Clause


def false_proof(message: str) -> InvalidError:
    return InvalidError(message, reason="false proof")


def read_proof(lines: Sequence[str], progress: Progress = no_progress) -> list[Step]:
    """Read the steps of a proof, one from each line."""
    steps = []
    for number, line in enumerate(reporting(lines, progress), 1):
        step = _STEP.fullmatch(line)
        if step is None and not _COMMENT_OR_BLANK.fullmatch(line):
            raise InputError(
                f"line {number} of the DRAT proof is {brief(line)}; a step is integers of up to "
                "nine digits and a final 0, with a d before them for a deletion"
            )
        if step is not None:
            clause = [int(word) for word in step["literals"].split()]
            steps.append(Step(bool(step["deletion"]), clause))
    return steps


def _renumbered(steps: list[Step], variables: int, progress: Progress) -> list[Step]:
    """Number the proof's own variables on from the formula's, since both checkers use tables."""
    fresh: dict[int, int] = {}

    def renumber(literal: int) -> int:
        if abs(literal) <= variables:
            return literal
        variable = fresh.setdefault(abs(literal), variables + len(fresh) + 1)
        return variable if literal > 0 else -variable

    return [
        Step(deletes, [renumber(literal) for literal in clause])
        for deletes, clause in reporting(steps, progress)
    ]


def largest_variable(clauses: list[Clause], progress: Progress = no_progress) -> int:
    return max((max(map(abs, c), default=0) for c in reporting(clauses, progress)), default=0)


def dimacs(cnf: list[Clause]) -> str:
    """Return the formula as SAT solvers read it."""
    lines = (" ".join(map(str, [*clause, 0])) for clause in cnf)
    return "\n".join([f"p cnf {largest_variable(cnf)} {len(cnf)}", *lines, ""])


def replay(cnf: list[Clause], steps: list[Step], progress: Progress = no_progress) -> None:
    """Check a proof by our own unit propagation. This is the first of the two checks."""
    mentioned = cnf + [step.clause for step in steps]
    propagator = Propagator(largest_variable(mentioned, progress), progress)
    for clause in reporting(cnf, progress):
        propagator.add(clause)
    for number, (deletes, clause) in enumerate(steps, 1):
        progress(number, len(steps))
        if deletes:
            propagator.delete(clause)
        elif propagator.implies(clause):
            propagator.add(clause)
        else:
            raise false_proof(
                f"step {number} of the DRAT proof does not follow by unit propagation"
            )
    if Step(deletes=False, clause=[]) not in steps:
        raise false_proof("the DRAT proof does not reach the empty clause")


class _ReportingClauses(list[Any]):
    """A list of clauses that reports progress as it is read, since dratify takes no callback."""

    def __init__(self, clauses: list[Any], progress: Progress) -> None:
        super().__init__(clauses)
        self._clauses, self._progress = clauses, progress

    def __iter__(self) -> Iterator[Any]:
        return reporting(self._clauses, self._progress)


def ask_dratify(cnf: list[Clause], steps: list[Step], progress: Progress = no_progress) -> None:
    """Check a proof with the library dratify. This is the second of the two checks."""
    import dratify

    def in_their_numbering(clause: Clause) -> list[int]:
        return [dratify.from_dimacs(literal) for literal in clause]

    def their_steps() -> Iterator[tuple[str, list[int]]]:
        for number, (deletes, clause) in enumerate(steps, 1):
            progress(number, len(steps))
            yield "d" if deletes else "a", in_their_numbering(clause)

    formula = dratify.CNF()
    for clause in reporting(cnf, progress):
        formula.add(in_their_numbering(clause))
    formula.clauses = _ReportingClauses(formula.clauses, progress)
    # With its RAT rule, dratify accepts a short proof against any formula.
    verdict = dratify.DRATChecker(formula, check_rat=False).check(their_steps())
    if verdict.ok is not True:
        raise false_proof(f"dratify rejects the DRAT proof: {verdict.reason}")


def check_lemmas(cnf: list[Clause], steps: list[Step], progress: Progress = no_progress) -> None:
    """Raise `InvalidError` unless the steps prove that the formula cannot be satisfied."""
    steps = _renumbered(steps, largest_variable(cnf, progress), progress)
    replay(cnf, steps, progress)
    ask_dratify(cnf, steps, progress)

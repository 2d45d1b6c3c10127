"""DRAT proofs: a proof counts only if our own replay and dratify both accept it.

A proof is a list of clauses, the lemmas, one of which is empty. Each must follow from the formula
and the lemmas before it by unit propagation. Such a lemma is a logical consequence, so deletions
are read and not applied: keeping a clause can never let a false lemma pass. The RAT rule, under
which a lemma need not be a consequence, is not accepted.
"""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from certify.batches import reporting
from certify.propagation import Clause, Propagator
from doobcore.partition import Progress, no_progress
from doobcore.runtime.errors import InputError, InvalidError, brief

_STEP = re.compile(r" *(?P<deletion>d +)?(?P<literals>(?:-?[1-9][0-9]{0,8} +)*)0 *")
_COMMENT_OR_BLANK = re.compile(r" *(c( [ -~]*)?)?")


def false_proof(message: str) -> InvalidError:
    return InvalidError(message, reason="false proof")


def read_proof(lines: Sequence[str], progress: Progress = no_progress) -> list[Clause]:
    """The lemmas of a proof that has one step on each line."""
    lemmas = []
    for number, line in enumerate(reporting(lines, progress), 1):
        step = _STEP.fullmatch(line)
        if step is None and not _COMMENT_OR_BLANK.fullmatch(line):
            raise InputError(
                f"line {number} of the DRAT proof is {brief(line)}; a step is integers of up to "
                "nine digits and a final 0, with a d before them for a deletion"
            )
        if step is not None and not step["deletion"]:
            lemmas.append([int(word) for word in step["literals"].split()])
    return lemmas


def _renumbered(lemmas: list[Clause], variables: int, progress: Progress) -> list[Clause]:
    """Number the proof's own variables on from the formula's, since both checkers use tables."""
    fresh: dict[int, int] = {}

    def renumber(literal: int) -> int:
        if abs(literal) <= variables:
            return literal
        variable = fresh.setdefault(abs(literal), variables + len(fresh) + 1)
        return variable if literal > 0 else -variable

    return [[renumber(literal) for literal in lemma] for lemma in reporting(lemmas, progress)]


def largest_variable(clauses: list[Clause], progress: Progress = no_progress) -> int:
    return max((max(map(abs, c), default=0) for c in reporting(clauses, progress)), default=0)


def replay(cnf: list[Clause], lemmas: list[Clause], progress: Progress = no_progress) -> None:
    """Our own check."""
    variables = max(largest_variable(cnf, progress), largest_variable(lemmas, progress))
    propagator = Propagator(variables, progress)
    for clause in reporting(cnf, progress):
        propagator.add(clause)
    for number, lemma in enumerate(lemmas, 1):
        progress(number, len(lemmas))
        if not propagator.implies(lemma):
            raise false_proof(
                f"lemma {number} of the DRAT proof does not follow by unit propagation"
            )
        propagator.add(lemma)
    if [] not in lemmas:
        raise false_proof("the DRAT proof does not reach the empty clause")


class _ReportingClauses(list[Any]):
    """dratify takes no callback, so its passes over the formula report through the list."""

    def __init__(self, clauses: list[Any], progress: Progress) -> None:
        super().__init__(clauses)
        self._clauses, self._progress = clauses, progress

    def __iter__(self) -> Iterator[Any]:
        return reporting(self._clauses, self._progress)


def ask_dratify(cnf: list[Clause], lemmas: list[Clause], progress: Progress = no_progress) -> None:
    """The check of dratify, which others wrote."""
    import dratify

    def in_their_numbering(clause: Clause) -> list[int]:
        return [dratify.from_dimacs(literal) for literal in clause]

    def steps() -> Iterator[tuple[str, list[int]]]:
        for number, lemma in enumerate(lemmas, 1):
            progress(number, len(lemmas))
            yield "a", in_their_numbering(lemma)

    formula = dratify.CNF()
    for clause in reporting(cnf, progress):
        formula.add(in_their_numbering(clause))
    formula.clauses = _ReportingClauses(formula.clauses, progress)
    # With its RAT rule, dratify accepts a short proof against any formula.
    verdict = dratify.DRATChecker(formula, check_rat=False).check(steps())
    if verdict.ok is not True:
        raise false_proof(f"dratify rejects the DRAT proof: {verdict.reason}")


def check_lemmas(cnf: list[Clause], lemmas: list[Clause], progress: Progress = no_progress) -> None:
    """Raises `InvalidError` unless the lemmas prove that the formula cannot be satisfied."""
    lemmas = _renumbered(lemmas, largest_variable(cnf, progress), progress)
    replay(cnf, lemmas, progress)
    ask_dratify(cnf, lemmas, progress)

"""No cover exists, because a DRAT proof refutes the clauses that say what a cover is."""

from __future__ import annotations

from collections.abc import Callable
from itertools import count

from certify.standalone.beside import read_lines
from certify.standalone.clauses import at_most_one, count_triples
from certify.standalone.core import Certificate, provides
from certify.standalone.cover import Model
from certify.standalone.drat import Clause, check_lemmas, read_proof
from certify.standalone.question import Question


def cover_clauses(question: Question, model: Model) -> list[Clause]:
    holders: list[list[int]] = [[] for _ in model.items]
    for option, items in enumerate(model.options, 1):
        for item in items:
            holders[item].append(option)

    fresh = count(len(model.options) + 1)
    clauses = []
    for options in holders:
        clauses.append(options)  # At least one of them is chosen.
        clauses += at_most_one(options, fresh)
    _, n1, n2 = question.params
    if n1 > 0 and n2 > 0:  # With one type of triple only, every cover has the right number.
        clauses += count_triples(model.triples, n2, n2, fresh)
    return clauses


@provides("impossible/drat")
def read_refutation(certificate: Certificate) -> Callable[[Question, Model], None]:
    proof = read_proof(read_lines(certificate.evidence["drat"], "drat", certificate.folder))

    def check_refutation(question: Question, model: Model) -> None:
        check_lemmas(cover_clauses(question, model), proof)

    return check_refutation

"""No cover exists, because its clauses cannot be satisfied.

Variable i says that option i is chosen, counting from 1. Each further variable has the meaning
given beside it. To trust this section, see that under those meanings a cover makes every clause
true. A clause that is missing could only make a refutation harder to find.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import count

from certify.standalone.beside import read_lines
from certify.standalone.core import Certificate, provides, require_size
from certify.standalone.cover import Model
from certify.standalone.drat import Clause, check_lemmas, read_proof
from certify.standalone.question import Question

MAX_COUNTER_VARIABLES = 2_000_000  # As for `doob verify`.


def exactly_one(options: list[int], fresh: Iterator[int]) -> list[Clause]:
    """Exactly one of the options that hold an item is chosen."""
    clauses = [options]  # At least one is.
    seen_before = None
    for option in options:
        seen = next(fresh)  # This option or an earlier one is chosen.
        clauses.append([-option, seen])  # Choosing it means that the item is seen.
        if seen_before is not None:
            clauses.append([-seen_before, seen])  # Once seen, it stays so,
            clauses.append([-seen_before, -option])  # and no later option may be chosen.
        seen_before = seen
    return clauses


def count_triples(triples: list[int], n2: int, fresh: Iterator[int]) -> list[Clause]:
    """The chosen options have n'' triples in all."""
    counted = [(option, own) for option, own in enumerate(triples, 1) if own]
    require_size(len(counted) * (n2 + 1) <= MAX_COUNTER_VARIABLES, "the count of triples")

    before = [next(fresh) for _ in range(n2 + 1)]  # Entry k: exactly k triples are chosen so far.
    clauses = [[before[0]]]  # At the start there are none.
    for option, own in counted:
        after = [next(fresh) for _ in range(n2 + 1)]  # The same, with this option considered too.
        for k in range(n2 + 1):
            clauses.append([-before[k], option, after[k]])  # Leaving it out keeps the count.
            if k + own <= n2:
                clauses.append([-before[k], -option, after[k + own]])  # Choosing it adds its own,
            else:
                clauses.append([-before[k], -option])  # which must not be too many.
        before = after
    for k in range(n2):
        clauses.append([-before[k]])  # In the end there are no fewer than n''.
    return clauses


def cover_clauses(question: Question, model: Model) -> list[Clause]:
    holders: list[list[int]] = [[] for _ in model.items]
    for option, items in enumerate(model.options, 1):
        for item in items:
            holders[item].append(option)

    fresh = count(len(model.options) + 1)
    clauses = []
    for options in holders:
        clauses += exactly_one(options, fresh)
    _, n1, n2 = question.params
    if n1 > 0 and n2 > 0:  # With one type of triple only, every cover has the right number.
        clauses += count_triples(model.triples, n2, fresh)
    return clauses


@provides("impossible/drat")
def read_refutation(certificate: Certificate) -> Callable[[Question, Model], None]:
    lemmas = read_proof(read_lines(certificate.evidence["drat"], "drat", certificate.folder))

    def check_refutation(question: Question, model: Model) -> None:
        check_lemmas(cover_clauses(question, model), lemmas)

    return check_refutation

"""The items cannot be covered, because a DRAT proof refutes the clauses that say so."""

from __future__ import annotations

from collections.abc import Callable
from itertools import count

from certify.standalone.beside import read_lines
from certify.standalone.clauses import at_most_one, count_triples
from certify.standalone.core import Certificate, provides
from certify.standalone.drat import Clause, check_lemmas, read_proof
from certify.standalone.local_options import Listing, LocalModel


def local_clauses(listing: Listing, model: LocalModel) -> list[Clause]:
    holders: list[list[int]] = [[] for _ in listing.items + listing.others]
    for variable, option in enumerate(model.options, 1):
        for number in option.numbers:
            holders[number].append(variable)

    fresh = count(len(model.options) + 1)
    clauses = []
    for number, options in enumerate(holders):
        if number < len(listing.items):
            clauses.append(options)  # An item is covered. One of the others need not be.
        clauses += at_most_one(options, fresh)

    _, n1, n2 = model.question.params
    bounded = model.low > 0 or model.high < model.of_order2
    if n1 > 0 and n2 > 0 and bounded:  # Otherwise every cover has a fitting number of triples.
        triples = [option.triples for option in model.options]
        clauses += count_triples(triples, model.low, model.high, fresh)
    return clauses


@provides("impossible-local/drat")
def read_local_drat(certificate: Certificate, listing: Listing) -> Callable[[LocalModel], None]:
    lemmas = read_proof(read_lines(certificate.evidence["drat"], "drat", certificate.folder))

    def check_local_drat(model: LocalModel) -> None:
        check_lemmas(local_clauses(listing, model), lemmas)

    return check_local_drat

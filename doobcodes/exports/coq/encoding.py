"""The clauses of a cover (docs/formats.md), with each variable's meaning as in Encoding.v."""

from dataclasses import dataclass
from itertools import count

from certify.refutations.cover import at_most_one, count_triples
from certify.refutations.propagation import Clause
from doobcodes.exports.coq.cover import Cover


@dataclass(frozen=True)
class Encoding:
    covering: list[Clause]
    """For each required item, the clause of its options."""
    links: list[Clause]
    meanings: dict[int, str]
    """A Coq term for each variable after those of the options."""


def encode(cover: Cover) -> Encoding:
    items = cover.items
    holders: list[list[int]] = [[] for _ in items.representatives]
    for variable, (own, _) in enumerate(cover.options, 1):
        for item in own:
            holders[item].append(variable)

    first_helper = len(cover.options) + 1
    fresh = count(first_helper)
    links: list[Clause] = []
    meanings = []
    for item, variables in enumerate(holders):
        links += at_most_one(variables, fresh)
        meanings += [f"Seen {item} {variable}" for variable in variables]

    _, n_prime, n_double_prime = items.question.params
    fewest, most = items.triple_range()
    if n_prime and n_double_prime and (fewest > 0 or most < sum(items.involutions)):
        triples = [own for _, own in cover.options]
        links += count_triples(triples, fewest, most, fresh)
        rows = 1 + sum(own > 0 for own in triples)
        meanings += [f"Count {row} {k}" for row in range(rows) for k in range(most + 1)]
    return Encoding(holders[: items.required], links, dict(enumerate(meanings, first_helper)))

"""Exact covers, and the proofs that there is none.

An item is an orbit of nonzero elements under a group and -1. A block is admissible if it meets the
conditions of the question, and its images under the group are pairwise equal or disjoint. The
images together then fill whole items, and that set of items is called an option.

An invariant partition is a union of orbits of admissible blocks. So it gives a cover: a choice of
options that holds each required item exactly once, each optional item at most once, and a fitting
number of triples {c, 2c, -c}. A refutation shows that there is no cover. A certificate lists the
optional items as `others`.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from certify.standalone.core import provides, require, require_form, require_size
from certify.standalone.drat import Clause, check_lemmas, read_proof
from certify.standalone.question import Question
from certify.standalone.reading import fields, integer, list_of, read_lines

MAX_OBSTRUCTIONS = 64
MAX_WEIGHT = 2**31
MAX_COUNTER_VARIABLES = 2_000_000  # As for `doob verify`.

Pairs = Iterable[tuple[int, int]]


class Option(NamedTuple):
    numbers: tuple[int, ...]  # The required items are numbered from 0, and then the optional ones.
    triples: int  # Only those count whose element 2c lies in a required item.


class Cover(NamedTuple):
    options: list[Option]
    required: int  # How many items must be covered,
    optional: int  # and how many more may be.
    low: int  # The chosen options have at least this many triples,
    high: int  # and at most this many.
    counted: bool  # If not, each choice that holds the items rightly meets those bounds.


def derive_cover(
    question: Question, required: list[list[int]], optional: list[list[int]], pairs: Pairs
) -> Cover:
    """Return the cover problem. The pairs' blocks must give every option with a required item."""
    module = question.module
    number_of = {x: number for number, item in enumerate(required + optional) for x in item}
    order2_sizes = {
        n: len(item) for n, item in enumerate(required) if not module.has_order4(item[0])
    }
    options = set()
    for a, b in pairs:
        block = module.block(a, b)
        numbers = sorted({number_of[x] for x in block if x in number_of})
        triples = 0
        if module.kind(block) == "triples":  # Its orbit has one triple for each image of 2c.
            triples = sum(order2_sizes.get(number, 0) for number in numbers)
        options.add(Option(tuple(numbers), triples))

    # An element of order 2 is the 2c of one of the n'' triples, or lies in one of the n' order-2
    # triples. If every item is required, both bounds are n''.
    of_order2 = sum(order2_sizes.values())
    _, n1, n2 = question.params
    low, high = max(0, of_order2 - 3 * n1), min(of_order2, n2)
    counted = n1 > 0 and n2 > 0 and (low > 0 or high < of_order2)
    return Cover(sorted(options), len(required), len(optional), low, high, counted)


class Refutation(NamedTuple):
    """The input of a method of proof, which reads the whole proof before it asks for the cover."""

    proof: Any
    folder: Path
    required: int  # How many items of each sort the certificate lists.
    optional: int
    cover: Callable[[], Cover]


@provides("impossible-local/no_option")
def check_no_option(refutation: Refutation) -> None:
    """Claim: this required item lies in no option."""
    item = integer(refutation.proof, "no_option", 0, refutation.required - 1)
    covered = any(item in option.numbers for option in refutation.cover().options)
    require(not covered, f"item {item} lies in an admissible block")


class Congruence(NamedTuple):
    """A weight mod p for each required item, and one for each triple {c, 2c, -c}.

    An option weighs as much as its items and triples. The options of a cover together weigh as much
    as the whole: all required items and all triples. So there is no cover if each option weighs 0
    and the whole does not.
    """

    modulus: int
    weights: list[int]
    triple_weight: int

    def weigh(self, numbers: Iterable[int], triples: int) -> int:
        of_items = sum(self.weights[number] for number in numbers if number < len(self.weights))
        return (of_items + triples * self.triple_weight) % self.modulus


def read_congruence(value: Any, place: str, required: int) -> Congruence:
    modulus, weights, triple_weight = fields(value, place, "modulus", "weights", "triple_weight")
    integer(modulus, "the modulus", 2, MAX_WEIGHT)
    for weight in [*list_of(weights, "weights", required), triple_weight]:
        integer(weight, "a weight", 0, modulus - 1)
    return Congruence(modulus, weights, triple_weight)


def weight_of_whole(congruence: Congruence, cover: Cover, options: list[Option]) -> int:
    """Claim: each of these options weighs 0."""
    known = congruence.triple_weight == 0 or cover.low == cover.high
    require(known, "the number of triples is not known")
    for option in options:
        require(congruence.weigh(*option) == 0, "an option does not weigh 0")
    return congruence.weigh(range(cover.required), cover.low)


@provides("impossible-local/congruence")
def check_congruence(refutation: Refutation) -> None:
    congruence = read_congruence(refutation.proof, "congruence", refutation.required)
    cover = refutation.cover()
    require(weight_of_whole(congruence, cover, cover.options) != 0, "the whole weighs 0")


@provides("impossible/obstructions")
def check_obstructions(refutation: Refutation) -> None:
    """Claim: there is no cover, by one congruence or several. Every item is required here.

    If n'' = 1, a cover has exactly one option with a triple. If all options without a triple weigh
    0, that one must weigh as much as the whole. Several congruences may rule out the candidates.
    """
    listed = list_of(refutation.proof, "obstructions")
    require_form(1 <= len(listed) <= MAX_OBSTRUCTIONS, "too few or too many obstructions")
    congruences = [read_congruence(each, "an obstruction", refutation.required) for each in listed]

    cover = refutation.cover()
    candidates = {option for option in cover.options if option.triples > 0 and cover.low == 1}
    rest = [option for option in cover.options if option not in candidates]
    wholes = [weight_of_whole(congruence, cover, rest) for congruence in congruences]
    if not candidates:
        require(0 not in wholes, "the whole weighs 0")
    for candidate in candidates:
        weights = [congruence.weigh(*candidate) for congruence in congruences]
        require(weights != wholes, "no obstruction rules out one of the options with a triple")


@provides("impossible-local/inequality")
def check_inequality(refutation: Refutation) -> None:
    """Claim: there is no cover, by the pigeonhole principle.

    Each required item has a weight, and so has a triple {c, 2c, -c}. Each optional item has a
    weight that is not positive. The options of a cover together weigh as much as all required
    items, its triples, and some optional items. That is at least the weight of the whole, in which
    all optional items count. So there is no cover if no option is positive and the whole is.
    """
    weights, triple_weight = fields(refutation.proof, "inequality", "weights", "triple_weight")
    listed = refutation.required + refutation.optional
    for weight in [*list_of(weights, "weights", listed), triple_weight]:
        integer(weight, "a weight", -MAX_WEIGHT, MAX_WEIGHT)

    cover = refutation.cover()
    for weight in weights[cover.required :]:
        require(weight <= 0, "one of the others has a positive weight")
    for numbers, triples in cover.options:
        of_items = sum(weights[number] for number in numbers)
        require(of_items + triple_weight * triples <= 0, "an option has a positive weight")
    of_triples = min(triple_weight * cover.low, triple_weight * cover.high)
    require(sum(weights) + of_triples > 0, "the whole has no positive weight")


@provides("impossible/drat", "impossible-local/drat")
def check_drat(refutation: Refutation) -> None:
    """Claim: there is no cover, because a DRAT proof refutes the clauses that say what one is."""
    proof = read_proof(read_lines(refutation.proof, "drat", refutation.folder))
    check_lemmas(cover_clauses(refutation.cover()), proof)


def cover_clauses(cover: Cover) -> list[Clause]:
    """Return clauses that say that the chosen options form a cover.

    Variable i says that option i is chosen, counting from 1. Each further variable has the meaning
    given beside it. To trust these clauses, see that under those meanings a cover makes each of
    them true. A clause that is missing could only make a refutation harder to find.
    """
    holders: list[list[int]] = [[] for _ in range(cover.required + cover.optional)]
    for variable, option in enumerate(cover.options, 1):
        for number in option.numbers:
            holders[number].append(variable)

    fresh = itertools.count(len(cover.options) + 1)
    clauses = []
    for number, options in enumerate(holders):
        if number < cover.required:
            clauses.append(options)  # At least one of them is chosen.
        clauses += at_most_one(options, fresh)
    if cover.counted:
        triples = [option.triples for option in cover.options]
        clauses += count_triples(triples, cover.low, cover.high, fresh)
    return clauses


def at_most_one(options: list[int], fresh: Iterator[int]) -> list[Clause]:
    """Return clauses that let at most one of the options that hold an item be chosen."""
    clauses = []
    seen_before = None
    for option in options:
        seen = next(fresh)  # This option or an earlier one is chosen.
        clauses.append([-option, seen])  # Choosing it means that the item is seen.
        if seen_before is not None:
            clauses.append([-seen_before, seen])  # Once seen, it stays so,
            clauses.append([-seen_before, -option])  # and no later option may be chosen.
        seen_before = seen
    return clauses


def count_triples(triples: list[int], low: int, high: int, fresh: Iterator[int]) -> list[Clause]:
    """Return clauses that make the chosen options have from `low` to `high` triples in all."""
    counted = [(option, own) for option, own in enumerate(triples, 1) if own]
    require_size(len(counted) * (high + 1) <= MAX_COUNTER_VARIABLES, "the count of triples")

    before = [next(fresh) for _ in range(high + 1)]  # Entry k: just k triples are chosen so far.
    clauses = [[before[0]]]  # At the start there are none.
    for option, own in counted:
        after = [next(fresh) for _ in range(high + 1)]  # The same, after this option.
        for k in range(high + 1):
            clauses.append([-before[k], option, after[k]])  # Leaving it out keeps the count.
            if k + own <= high:
                clauses.append([-before[k], -option, after[k + own]])  # Choosing it adds its own,
            else:
                clauses.append([-before[k], -option])  # which must not be too many.
        before = after
    for k in range(low):
        clauses.append([-before[k]])  # In the end there are not too few.
    return clauses

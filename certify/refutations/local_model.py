"""The cover problem on a few items, derived again from the subgroup (docs/refutations.md).

A partition that the subgroup keeps is a union of orbits of admissible blocks. Those that meet the
`items` cover each of them once, and each of the `others` at most once.
"""

from collections import Counter
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from certify.arithmetic.equations import Coset, elements_of, independent_steps
from certify.arithmetic.group import ListedGroup, Word, evaluate, generator_matrices, read_words
from certify.arithmetic.space import Space
from certify.reading import read_element
from certify.refutations.local_blocks import (
    BlockTest,
    Verdict,
    lesser_mates,
    order_4_counts,
    possible_mates,
    three_members,
)
from doobcore.partition import Ints
from doobcore.question import Question
from doobcore.runtime.batches import Progress, no_progress, reporting
from doobcore.runtime.errors import InputError, InvalidError, require_list

MAX_WORK = 2**25
"""The most images to compute, of listed elements and again of possible mates."""


@dataclass(frozen=True)
class Listing:
    """What a certificate lists. Nothing in it has been checked."""

    subgroup: list[Word]
    items: list[int]
    others: list[int]
    blocks: list[list[int]]


class Option(NamedTuple):
    """What one orbit of blocks covers."""

    numbers: tuple[int, ...]
    """Its items and others, numbered in that order."""
    triples: int
    """How many of its blocks are {c, 2c, -c} with 2c in one of the items."""


@dataclass(frozen=True)
class LocalModel:
    question: Question
    listing: Listing
    group: ListedGroup
    options: list[Option]
    order_2_elements: int
    """How many the orbits of the items hold."""
    verdicts: list[Counter[Verdict]]
    """For each item, what became of the blocks that its stabiliser allows."""

    @property
    def triple_bounds(self) -> tuple[int, int]:
        """The options of a cover have from `low` to `high` triples in all.

        Each element of order 2 is the double in one triple {c, 2c, -c}, or is one of the 3n'
        elements of the other triples.
        """
        _, n_prime, n_double_prime = self.question.params
        low = max(0, self.order_2_elements - 3 * n_prime)
        high = min(self.order_2_elements, n_double_prime)
        return low, high


def read_listing(
    evidence: dict[str, Any], question: Question, progress: Progress = no_progress
) -> Listing:
    def elements(value: Any, place: str) -> list[int]:
        texts = reporting(require_list(value, place), progress)
        return [read_element(text, place, question.delta, question.gamma) for text in texts]

    subgroup = read_words(evidence["subgroup"], question)
    items = elements(evidence["items"], "evidence.items")
    if not items:
        raise InputError("evidence.items is empty")
    others = elements(evidence["others"], "evidence.others")
    lists = require_list(evidence["blocks"], "evidence.blocks", len(items))
    blocks = [elements(mates, f"evidence.blocks[{i}]") for i, mates in enumerate(lists)]
    return Listing(subgroup, items, others, blocks)


def _require_work(count: int, what: str, group: ListedGroup) -> None:
    if count * group.order > MAX_WORK:
        raise InputError(
            f"{count:,} {what} times {group.order} elements of the subgroup is past {MAX_WORK:,}"
        )


def _number_orbits(group: ListedGroup, elements: list[int], progress: Progress) -> dict[int, int]:
    """The number of each listed orbit, by its least element."""
    _require_work(len(elements), "listed elements", group)
    numbers: dict[int, int] = {}
    for number, least in enumerate(group.least(np.array(elements), progress).tolist()):
        if least == 0:
            raise InvalidError("0 is listed, but lies in no block", reason="false item")
        if least in numbers:
            both = " and ".join(group.space.text(elements[i]) for i in (numbers[least], number))
            raise InvalidError(f"the listed elements {both} share an orbit", reason="false item")
        numbers[least] = number
    return numbers


def _all_possible_mates(
    group: ListedGroup, items: list[int], progress: Progress
) -> list[list[Coset]]:
    solved: list[list[Coset]] = []
    count = 0
    for x in items:
        progress(len(solved), len(items))
        solved.append(possible_mates(group, x))
        count += sum(2 ** len(independent_steps(group.space, coset)) for coset in solved[-1])
        _require_work(count, "possible mates", group)
    return solved


def _require_blocks(space: Space, x: int, stated: list[int], derived: list[int]) -> None:
    if stated == derived:
        return
    if left_out := set(derived) - set(stated):
        fault = f"leaves out the admissible block with the mate {space.text(min(left_out))}"
    elif added := set(stated) - set(derived):
        fault = f"has {space.text(min(added))}, which is not the least mate of an admissible block"
    else:
        fault = "is not in increasing order, without repeats"
    element = space.text(x)
    raise InvalidError(
        f"the list of blocks through {element} {fault}", reason="false blocks", element=element
    )


def _options_through(
    group: ListedGroup,
    three: Ints,
    numbers: dict[int, int],
    doubles: dict[int, int],
    progress: Progress,
) -> set[Option]:
    """`doubles` has the size of each item of order 2, by its number."""
    met = group.least(three.T, progress).tolist()
    is_triple = (order_4_counts(group.space, three) == 2).tolist()
    options = set()
    for orbits, triple in zip(met, is_triple, strict=True):
        covered = tuple(sorted({numbers[least] for least in orbits if least in numbers}))
        triples = sum(doubles.get(number, 0) for number in covered) if triple else 0
        options.add(Option(covered, triples))
    return options


def derive_model(question: Question, listing: Listing, progress: Progress) -> LocalModel:
    """Raises `InvalidError` unless the listing has just the admissible blocks through its items."""
    space = Space(question.delta, question.gamma)
    generators = generator_matrices(space, question)
    group = ListedGroup(space, [evaluate(space, w, generators) for w in listing.subgroup], progress)
    numbers = _number_orbits(group, listing.items + listing.others, progress)
    solved = _all_possible_mates(group, listing.items, progress)
    doubles = {i: group.orbit_size(x) for i, x in enumerate(listing.items) if not x & space.ones}

    test = BlockTest(question, group)
    options: set[Option] = set()
    tallies: list[Counter[Verdict]] = []
    for x, cosets, stated in zip(listing.items, solved, listing.blocks, strict=True):
        progress(len(tallies), len(solved))
        solutions = [np.zeros(0, np.int64), *(elements_of(space, coset) for coset in cosets)]
        mates = lesser_mates(space, x, np.concatenate(solutions))
        verdicts = test.verdicts(x, mates, progress)
        mates = mates[verdicts == Verdict.ADMISSIBLE]
        _require_blocks(space, x, stated, mates.tolist())
        three = three_members(space, x, mates)
        options |= _options_through(group, three, numbers, doubles, progress)
        tallies.append(Counter({kind: int((verdicts == kind).sum()) for kind in Verdict}))
    return LocalModel(question, listing, group, sorted(options), sum(doubles.values()), tallies)

"""Look for a local refutation: first the plainest kind, on the smallest subgroup.

1. A few random candidates for each item show which items are short of blocks. Often one of those
   has no block at all, or a few compete for the same elements.
2. Otherwise take all items that have few candidates, and more of them step by step.
3. Then count the blocks around a fixed submodule.
4. Last, look for a layer whose items can only be covered three at a time.

All limits count work and not time, so the answer is the same in every run. A unit of work is one
candidate under one element of a subgroup.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np

from doobcore.arithmetic.module import Module
from doobcore.partition import Ints
from doobcore.question import Question
from doobcore.runtime.limits import Deadline
from solver.backends.process import Backend
from solver.local.divisibility import CountRefutation, by_divisibility
from solver.local.layers import SubgroupLayer, layers
from solver.local.proofs import (
    LocalRefutation,
    by_any_proof,
    by_empty_item,
    by_inequality,
    by_thirds,
)
from solver.local.subgroups import short_products, small_subgroups
from solver.local.subproblem import MOST_WORK, Subproblem, joined, subproblem_of
from solver.orbits.admissible import is_triple, members


@dataclass(frozen=True)
class Effort:
    """How hard to look. Each number buys more refutations with time that a yes has to wait."""

    products: int
    """Products of the generators whose powers may generate a subgroup."""
    subgroups: int
    alike: int
    """Subgroups to try among those that look conjugate."""
    scarce_work: int
    """For listing the blocks of a layer's items in step 1."""
    growing_work: int
    """For the largest subproblem of step 2."""
    searched: int = 0
    """The most options in a subproblem that goes to the back end, and the most conflicts there."""


EFFORTS = (
    Effort(40, subgroups=32, alike=1, scarce_work=2**20, growing_work=2**17),
    Effort(100, subgroups=48, alike=1, scarce_work=2**22, growing_work=2**20, searched=3_000),
    Effort(400, subgroups=96, alike=3, scarce_work=2**25, growing_work=2**24, searched=20_000),
)
"""They take about a tenth of a second, half a second, and a few seconds."""
_SAMPLED_ITEMS = 256
"""Elements of a layer that step 1 looks at. If one has no block, a good share of them has none."""
_PROBES = (4, 64)
"""Random candidates for an item. The first few clear most items, at a sixteenth of the cost."""
_MAX_SCARCE = 32
"""Of the items that are left, so many get all their candidates tried. A pigeonhole needs few."""
_MAX_ITEMS, _MAX_CANDIDATES = 2**12, 2**20
"""In step 2. Sorting the blocks of a larger subproblem would overrun a time limit by a second."""
_GROWTH = 4
"""Each subproblem is about so many times the last, so all together cost little more than one."""
_ALWAYS_LISTED = 2**8
"""In a module this small the complete model is quick, and its refutation can go to Coq."""

Refutation = LocalRefutation | CountRefutation


def _scarce_items(layer: SubgroupLayer, work: int) -> Subproblem | None:
    """A few items for which random candidates give no block."""
    subgroup, question = layer.subgroup, layer.subgroup.question
    prescribed = question.triples == "teichmuller"
    if prescribed and layer.order_2 and not question.permutation:
        return None  # Each of these has its triple, which random candidates would only miss.
    most = work // subgroup.order
    items = layer.items(_SAMPLED_ITEMS)
    items = items[layer.candidate_counts(items) <= most]
    if prescribed:  # Nor does a unit need more blocks than its prescribed triple.
        with_triple, _ = subgroup.admissible(items, items)
        items = np.delete(items, with_triple)
    for probes in _PROBES:
        places, mates = layer.candidates(items, probes)
        if not layer.order_2:  # A triple does not clear x, since others may need its double.
            is_sixtuple = ~is_triple(layer.module, members(layer.module, items[places], mates))
            places, mates = places[is_sixtuple], mates[is_sixtuple]
        hits, _ = subgroup.admissible(items[places], mates)
        items = np.delete(items, places[hits])
        if not len(items):
            return None
    items = items[:_MAX_SCARCE]
    affordable = np.cumsum(layer.candidate_counts(items)) <= most
    return subproblem_of(layer, items[affordable])


def _refute_scarce_items(
    of_subgroup: list[SubgroupLayer], work: int, backend: Backend, deadline: Deadline
) -> LocalRefutation | None:
    parts = []
    for layer in of_subgroup:
        if part := _scarce_items(layer, work):
            if refutation := by_empty_item(part):
                return refutation
            parts.append(part)
    return by_inequality(joined(parts), backend, deadline) if parts else None


@dataclass(frozen=True)
class Part:
    """The items of a layer that have one number of candidates. They join a subproblem together."""

    layer: SubgroupLayer
    items: Ints
    candidates: int
    """Of all of them."""

    @cached_property
    def subproblem(self) -> Subproblem:
        return subproblem_of(self.layer, self.items)


def _candidates(parts: list[Part]) -> int:
    return sum(part.candidates for part in parts)


def affordable_parts(of_subgroup: list[SubgroupLayer], work: int) -> list[Part]:
    """The cheapest parts first, as many as the work allows for all together."""
    parts = []
    for layer in of_subgroup:
        if layer.may_fit(work):
            items = layer.items(layer.size)
            counts = layer.candidate_counts(items)
            for count in np.unique(counts).tolist():
                alike = items[counts == count]
                parts.append(Part(layer, alike, count * len(alike)))
    parts.sort(key=lambda part: part.candidates)
    most = min(work // of_subgroup[0].subgroup.order, _MAX_CANDIDATES)
    fits = np.cumsum([part.candidates for part in parts]) <= most
    fits &= np.cumsum([len(part.items) for part in parts]) <= _MAX_ITEMS
    return parts[: fits.sum()]


def _growing(parts: list[Part]) -> Iterator[list[Part]]:
    """Longer and longer beginnings of the list, and last all of it."""
    last = 0
    for end in range(1, len(parts) + 1):
        if end == len(parts) or _candidates(parts[: end + 1]) > _GROWTH * last:
            last = _candidates(parts[:end])
            yield parts[:end]


def _subproblems(tried: list[list[SubgroupLayer]], work: int) -> Iterator[Subproblem]:
    """Those of all subgroups, the smallest first.

    The last subgroup is the largest and rules out the most, so it gets as much work as all others.
    """
    choices: list[list[Part]] = []
    for of_subgroup in tried:
        share = work if of_subgroup is tried[-1] else work // (len(tried) - 1)
        choices += _growing(affordable_parts(of_subgroup, share))
    for parts in sorted(choices, key=_candidates):
        yield joined([part.subproblem for part in parts])


def refute(
    question: Question, backend: Backend, deadline: Deadline, effort: int, *, drat: bool = False
) -> Refutation | None:
    """A refutation, if one shows at this level of `EFFORTS`. None proves nothing.

    With `drat` it is never a count, which has no clauses.
    """
    limits = EFFORTS[effort]
    products = short_products(question, limits.products, deadline)
    tried = []
    for subgroup in small_subgroups(question, products, limits.subgroups, limits.alike, deadline):
        tried.append(layers(subgroup))
        if refutation := _refute_scarce_items(tried[-1], limits.scarce_work, backend, deadline):
            return refutation
    for problem in _subproblems(tried, limits.growing_work):
        if refutation := by_any_proof(problem, backend, limits.searched, deadline):
            return refutation
    may_count = not drat and Module(question.delta, question.gamma).size > _ALWAYS_LISTED
    if may_count and (count := by_divisibility(question, products, deadline)):
        return count
    for layer in sorted(chain.from_iterable(tried), key=lambda layer: layer.size):
        if refutation := by_thirds(layer, MOST_WORK):
            return refutation
    return None

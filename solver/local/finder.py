"""Look for a local refutation: first the simplest kind, on the smallest subgroup.

1. A few random mates for each item show which items have few blocks. Often one of those has no
   block at all, or a few compete for the same elements.
2. Otherwise take all items that have few possible mates, and more of them step by step.
3. Then count the blocks around a fixed submodule.
4. Last, look for a layer whose items can only be covered three at a time.

All limits count work and not time, so the answer is the same in every run. A unit of work is to
test one possible mate under one element of a subgroup.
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
from solver.local.subgroups import short_products, small_subgroups, tiny_subgroups
from solver.local.subproblem import MOST_WORK, Subproblem, joined, subproblem_of
from solver.orbits.admissible import is_triple, members


@dataclass(frozen=True)
class Effort:
    """The limits of one search. Higher ones find more refutations, and keep a yes waiting."""

    products: int
    """The number of products of the generators whose powers may generate a subgroup."""
    subgroups: int
    alike: int
    """The number of subgroups to try among those that look conjugate."""
    scarce_work: int
    """The work allowed for listing the blocks of a layer's items in step 1."""
    growing_work: int
    """The work allowed for the largest subproblem of step 2."""
    searched: int = 0
    """The most options in a subproblem that goes to the back end, and the most conflicts there."""


EFFORTS = (
    Effort(40, subgroups=32, alike=1, scarce_work=2**20, growing_work=2**17),
    Effort(100, subgroups=48, alike=1, scarce_work=2**22, growing_work=2**20, searched=3_000),
    Effort(400, subgroups=96, alike=3, scarce_work=2**25, growing_work=2**24, searched=20_000),
)
"""The three efforts take about a tenth of a second, half a second, and a few seconds."""
_SAMPLED_ITEMS = 256
"""Step 1 looks at so many elements of a layer. If one has no block, a good share has none."""
_PROBES = (4, 64)
"""An item gets so many random mates, in two passes. The first clears most items, and is cheap."""
_MAX_SCARCE = 32
"""So many of the items that are left get all their mates tried. A pigeonhole argument needs few."""
_MAX_ITEMS, _MAX_MATES = 2**12, 2**20
"""These bound a subproblem of step 2. Sorting the blocks of a larger one would overrun a time limit
by a second."""
_GROWTH = 4
"""Each subproblem is about so many times the last, so all together cost little more than one."""
_ALWAYS_LISTED = 2**8
"""In a module this small the complete model is quick, and its refutation can go to Coq."""

Refutation = LocalRefutation | CountRefutation


def _scarce_items(layer: SubgroupLayer, work: int) -> Subproblem | None:
    """Return the subproblem of a few items for which random mates give no block."""
    subgroup, question = layer.subgroup, layer.subgroup.question
    prescribed = question.triples == "teichmuller"
    if prescribed and layer.order_2 and not question.permutation:
        return None  # Each of these has its triple, which random possible mates would only miss.
    most = work // subgroup.order
    items = layer.items(_SAMPLED_ITEMS)
    items = items[layer.possible_mate_counts(items) <= most]
    if prescribed:  # Nor does a unit need more blocks than its prescribed triple.
        with_triple, _ = subgroup.admissible(items, items)
        items = np.delete(items, with_triple)
    for probes in _PROBES:
        places, mates = layer.possible_mates(items, probes)
        if not layer.order_2:  # A triple does not clear x, since others may need its double.
            is_sixtuple = ~is_triple(layer.module, members(layer.module, items[places], mates))
            places, mates = places[is_sixtuple], mates[is_sixtuple]
        hits, _ = subgroup.admissible(items[places], mates)
        items = np.delete(items, places[hits])
        if not len(items):
            return None
    items = items[:_MAX_SCARCE]
    affordable = np.cumsum(layer.possible_mate_counts(items)) <= most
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
    """The items of a layer with equally many possible mates, which join a subproblem together."""

    layer: SubgroupLayer
    items: Ints
    possible_mates: int
    """The number of possible mates of all these items together."""

    @cached_property
    def subproblem(self) -> Subproblem:
        return subproblem_of(self.layer, self.items)


def _possible_mates(parts: list[Part]) -> int:
    return sum(part.possible_mates for part in parts)


def affordable_parts(of_subgroup: list[SubgroupLayer], work: int) -> list[Part]:
    """Return the cheapest parts of these layers, as many as the work allows for all together."""
    parts = []
    for layer in of_subgroup:
        if layer.may_fit(work):
            items = layer.items(layer.size)
            counts = layer.possible_mate_counts(items)
            for count in np.unique(counts).tolist():
                alike = items[counts == count]
                parts.append(Part(layer, alike, count * len(alike)))
    parts.sort(key=lambda part: part.possible_mates)
    most = min(work // of_subgroup[0].subgroup.order, _MAX_MATES)
    fits = np.cumsum([part.possible_mates for part in parts]) <= most
    fits &= np.cumsum([len(part.items) for part in parts]) <= _MAX_ITEMS
    return parts[: fits.sum()]


def _growing(parts: list[Part]) -> Iterator[list[Part]]:
    """Yield longer and longer beginnings of the list, and last all of it."""
    last = 0
    for end in range(1, len(parts) + 1):
        if end == len(parts) or _possible_mates(parts[: end + 1]) > _GROWTH * last:
            last = _possible_mates(parts[:end])
            yield parts[:end]


def _subproblems(tried: list[list[SubgroupLayer]], work: int) -> Iterator[Subproblem]:
    """Yield the subproblems of step 2 for all subgroups, the smallest first.

    The last subgroup is the largest and rules out the most, so it gets as much work as all others.
    """
    choices: list[list[Part]] = []
    for of_subgroup in tried:
        share = work if of_subgroup is tried[-1] else work // (len(tried) - 1)
        choices += _growing(affordable_parts(of_subgroup, share))
    for parts in sorted(choices, key=_possible_mates):
        yield joined([part.subproblem for part in parts])


def refute_by_one_element(
    question: Question, backend: Backend, deadline: Deadline
) -> LocalRefutation | None:
    """Try step 1 on a few tiny cyclic subgroups, which takes some hundredths of a second."""
    limits = EFFORTS[0]
    products = short_products(question, limits.products, deadline)
    for subgroup in tiny_subgroups(question, products, deadline):
        if found := _refute_scarce_items(layers(subgroup), limits.scarce_work, backend, deadline):
            return found
    return None


def refute(
    question: Question, backend: Backend, deadline: Deadline, effort: int, *, drat: bool = False
) -> Refutation | None:
    """Return a refutation if one is found within `EFFORTS[effort]`. None proves nothing.

    With `drat` it is never a count, since a count has no clauses.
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

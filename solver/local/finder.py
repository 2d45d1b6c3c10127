"""Look for a local refutation: first the plainest kind, on the smallest subgroup.

All limits count work and not time, so the answer is the same in every run.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import chain

import numpy as np

from doobcore.partition import Ints
from doobcore.question import Question
from doobcore.runtime.limits import Deadline
from solver.backends.process import Backend
from solver.local.admissible import Admissible, is_triple, members
from solver.local.census import CountRefutation, by_census
from solver.local.patch import Patch, joined, patch_of
from solver.local.proofs import (
    LocalRefutation,
    by_congruence,
    by_empty_item,
    by_inequality,
    by_search,
    by_thirds,
)
from solver.local.strata import Stratum, strata
from solver.local.subgroups import short_products, small_subgroups


@dataclass(frozen=True)
class Effort:
    """How hard to look. A unit of work is one candidate mate under one element of a subgroup."""

    products: int
    """Products of the generators whose powers may generate a subgroup."""
    subgroups: int
    alike: int
    """Subgroups to try among those that look conjugate."""
    item_work: int
    """For showing that one item has no option."""
    patch_work: int
    """For the largest patch of the whole search; smaller subgroups share as much again."""
    searched: int = 0
    """The most options in a patch that goes to the back end, and the most conflicts there."""


EFFORTS = (
    Effort(products=40, subgroups=32, alike=1, item_work=2**20, patch_work=2**17),
    Effort(products=100, subgroups=48, alike=1, item_work=2**22, patch_work=2**20, searched=3_000),
    Effort(products=400, subgroups=96, alike=3, item_work=2**25, patch_work=2**24, searched=20_000),
)
"""They take about a tenth of a second, half a second, and a few seconds."""
_MOST_WORK = 2**25
"""The verifiers do no more."""
_SAMPLED_ITEMS = 256
"""Elements of a stratum that are probed. If one has no option, a good share of them has none."""
_PROBES = (4, 64)
"""Candidates to try for an item in each round, before all of them are tried."""
_MAX_SCARCE = 32
"""Items of a stratum that get all their candidates tried after that."""
_MAX_ITEMS, _MAX_CANDIDATES = 2**12, 2**20
"""In a patch. Sorting the blocks of a larger one would overrun a time limit by a second."""
_GROWTH = 4
"""Each patch of a subgroup takes about so many times the work of the one before."""
_ALWAYS_LISTED = 2**8
"""In a module this small the complete model is quick, and its refutation can go to Coq."""

Refutation = LocalRefutation | CountRefutation


@dataclass(frozen=True, eq=False)
class Lot:
    """Items that look alike, and so join a patch together."""

    candidates: int
    stratum: Stratum
    items: Ints


def _size(plan: list[Lot]) -> int:
    return sum(lot.candidates for lot in plan)


def _scarce_items(stratum: Stratum, admissible: Admissible, work: int) -> Patch | None:
    """The patch of a few items for which random candidates give no block."""
    question, subgroup = admissible.question, stratum.subgroup
    prescribed = question.triples == "teichmuller"
    if prescribed and stratum.order_2 and not question.permutation:
        return None  # Each of these has its triple, which random candidates would only miss.
    most = work // subgroup.order
    suspects = stratum.items(_SAMPLED_ITEMS)
    suspects = suspects[stratum.candidate_counts(suspects) <= most]
    if prescribed:  # Then a unit whose one block is its triple is no sign of trouble.
        suspects = suspects[~admissible(subgroup, suspects, suspects)]
    for probes in _PROBES:
        places, mates = stratum.candidates(suspects, probes)
        sixtuple = ~is_triple(stratum.module, members(stratum.module, suspects[places], mates))
        hit = admissible(subgroup, suspects[places], mates) & (sixtuple | stratum.order_2)
        suspects = np.delete(suspects, places[hit])
    if not len(suspects):
        return None
    # An item that lacks even its triple is the likeliest to have no block at all.
    order = np.argsort(admissible(subgroup, suspects, suspects), kind="stable")
    suspects = suspects[order[:_MAX_SCARCE]]
    affordable = np.cumsum(stratum.candidate_counts(suspects)) <= most
    return patch_of(stratum, suspects[affordable], admissible)


def _lots(layers: list[Stratum], work: int) -> list[Lot]:
    """The items in lots, of one stratum and one number of candidates; the cheapest lot first."""
    lots = []
    for stratum in layers:
        if not stratum.may_fit(work):
            continue
        items = stratum.items(stratum.size)
        counts = stratum.candidate_counts(items)
        for count in np.unique(counts).tolist():
            alike = items[counts == count]
            lots.append(Lot(count * len(alike), stratum, alike))
    return sorted(lots, key=lambda lot: lot.candidates)


def _plans(layers: list[Stratum], work: int) -> Iterator[list[Lot]]:
    """Growing sets of lots for one subgroup, as far as the work allows."""
    plan: list[Lot] = []
    size_of_last = 0
    for lot in _lots(layers, work):
        longer = [*plan, lot]
        items = sum(len(part.items) for part in longer)
        most = min(work // lot.stratum.subgroup.order, _MAX_CANDIDATES)
        if _size(longer) > most or items > _MAX_ITEMS:
            break
        if plan and _size(longer) > _GROWTH * size_of_last:
            size_of_last = _size(plan)
            yield plan
        plan = longer
    if plan:
        yield plan


def _patches(tried: list[list[Stratum]], admissible: Admissible, work: int) -> Iterator[Patch]:
    """The patches of all subgroups, the smallest first.

    The last subgroup is the largest and rules out the most, so it gets as much work as all others.
    """
    plans: list[list[Lot]] = []
    for layers in tried:
        plans += _plans(layers, work if layers is tried[-1] else work // (len(tried) - 1))
    patch_of_lot = cache(lambda lot: patch_of(lot.stratum, lot.items, admissible))
    for plan in sorted(plans, key=_size):
        yield joined([patch_of_lot(lot) for lot in plan])


def _refute_patch(
    patch: Patch, backend: Backend, effort: Effort, deadline: Deadline
) -> LocalRefutation | None:
    refutation = by_empty_item(patch) or by_inequality(patch, deadline)
    refutation = refutation or by_congruence(patch, deadline)
    if refutation is None and len(patch.cover.options) <= effort.searched:
        return by_search(patch, backend, effort.searched)
    return refutation


def refute(
    question: Question, backend: Backend, deadline: Deadline, effort: int, *, drat: bool = False
) -> Refutation | None:
    """A refutation, if one shows at this level of `EFFORTS`. None proves nothing.

    Level 0 does not use the back end. With `drat` it is never a count, which has no clauses.
    """
    limits = EFFORTS[effort]
    admissible = Admissible(question, deadline)
    products = short_products(question, limits.products, deadline)
    subgroups = small_subgroups(question, products, limits.subgroups, limits.alike, deadline)
    tried = []
    for subgroup in subgroups:
        tried.append(strata(subgroup, deadline))
        parts = []
        for stratum in tried[-1]:
            if part := _scarce_items(stratum, admissible, limits.item_work):
                if empty := by_empty_item(part):
                    return empty
                parts.append(part)
        if parts and (pigeonhole := by_inequality(joined(parts), deadline)):
            return pigeonhole
    for patch in _patches(tried, admissible, limits.patch_work):
        if refutation := _refute_patch(patch, backend, limits, deadline):
            return refutation
    may_count = not drat and admissible.module.size > _ALWAYS_LISTED
    if may_count and (count := by_census(question, products, deadline)):
        return count
    for stratum in sorted(chain.from_iterable(tried), key=lambda stratum: stratum.size):
        if refutation := by_thirds(stratum, admissible, _MOST_WORK):
            return refutation
    return None

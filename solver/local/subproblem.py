"""A subproblem: a few items with every admissible block through them.

An invariant partition covers each of these items once, and no further item twice. That is a small
exact-cover problem, and if it has no solution, there is no partition.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from doobcore.partition import Ints, Mask
from solver.cover.problem import Cover, as_covers, distinct_rows
from solver.local.layers import SubgroupLayer
from solver.local.listed import Subgroup
from solver.orbits.admissible import is_triple, members, other_mate

MOST_WORK = 2**25
"""The verifiers test at most so many possible mates, times the order of the subgroup."""


@dataclass(frozen=True, eq=False)
class Subproblem:
    """A few items of a subgroup, with every admissible block through them."""

    subgroup: Subgroup
    items: Ints
    """One element of each item."""
    owners: Ints
    """For each block, the number of the item whose element it passes through."""
    mates: Ints
    """For each block, the y that gives it with that element."""
    met: Ints
    """For each block, a row with the least elements of its three items."""

    def only(self, kept: Mask) -> "Subproblem":
        """Return the subproblem of the marked items."""
        blocks = kept[self.owners]
        owners = (np.cumsum(kept) - 1)[self.owners[blocks]]
        mates, met = self.mates[blocks], self.met[blocks]
        return Subproblem(self.subgroup, self.items[kept], owners, mates, met)

    @cached_property
    def block_counts(self) -> Ints:
        return np.bincount(self.owners, minlength=len(self.items))

    @cached_property
    def order_2_sizes(self) -> Ints:
        """The number of elements of order 2 in each item."""
        sizes = len(self.subgroup.images) // self.subgroup.stabiliser_orders(self.items)
        return np.where(self.items & self.subgroup.module.low == 0, sizes, 0)

    @cached_property
    def triple_bounds(self) -> tuple[int, int]:
        """The fewest and the most triples {c, 2c, -c} that can have 2c in one of the items."""
        _, n_prime, n_double_prime = self.subgroup.question.params
        elements = int(self.order_2_sizes.sum())
        return max(0, elements - 3 * n_prime), min(elements, n_double_prime)

    @cached_property
    def others(self) -> Ints:
        """The least elements of the further items that blocks of two of ours compete for."""
        met, owners = self.met.ravel(), np.repeat(self.owners, 3)
        labels, first, place = np.unique(met, return_index=True, return_inverse=True)
        shared = np.unique(place[owners != owners[first][place]])
        return np.setdiff1d(labels[shared], self.subgroup.least(self.items))

    @cached_property
    def cover(self) -> Cover:
        """The problem of covering each item once, and the `others` after them at most once."""
        module = self.subgroup.module
        labels = np.concatenate([self.subgroup.least(self.items), self.others])
        order = np.argsort(labels)
        numbers = order[np.searchsorted(labels, self.met, sorter=order) % len(labels)]
        # An item that is not listed is ignored: the owner stands in for it.
        numbers = np.where(labels[numbers] == self.met, numbers, self.owners[:, None])
        sizes = np.concatenate([self.order_2_sizes, np.zeros_like(self.others)])
        triple = is_triple(module, members(module, self.items[self.owners], self.mates))
        triples = sizes[numbers].max(axis=1) * triple
        rows = distinct_rows(np.column_stack([as_covers(numbers), triples]))
        required = np.arange(len(labels)) < len(self.items)
        low, high = self.triple_bounds
        _, n_prime, n_double_prime = self.subgroup.question.params
        target = low if low == high and n_prime and n_double_prime else -1
        return Cover(rows[:, :3], required, rows[:, 3], target)

    def cover_of_items(self, *, count_triples: bool) -> Cover:
        """Return `cover` without the others, which a congruence mod p must give the weight 0."""
        count = len(self.items)
        options = np.where(self.cover.options < count, self.cover.options, -1)
        rows = distinct_rows(np.column_stack([options, self.cover.weights * count_triples]))
        return Cover(rows[:, :3], np.ones(count, bool), rows[:, 3])


def subproblem_of(layer: SubgroupLayer, items: Ints) -> Subproblem:
    """Return the subproblem of these items, which must lie in the layer."""
    owners, mates = layer.possible_mates(items, layer.module.size)
    is_lesser = mates <= other_mate(layer.module, items[owners], mates)
    owners, mates = owners[is_lesser], mates[is_lesser]
    kept, met = layer.subgroup.admissible(items[owners], mates)
    return Subproblem(layer.subgroup, items, owners[kept], mates[kept], met)


def joined(parts: Sequence[Subproblem]) -> Subproblem:
    """Return the subproblem of the items of all these parts, which must be distinct."""
    offsets = np.cumsum([0, *(len(part.items) for part in parts[:-1])])
    return Subproblem(
        parts[0].subgroup,
        np.concatenate([part.items for part in parts]),
        np.concatenate([part.owners + offset for part, offset in zip(parts, offsets, strict=True)]),
        np.concatenate([part.mates for part in parts]),
        np.concatenate([part.met for part in parts]),
    )

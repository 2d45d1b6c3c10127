"""A small subgroup K, listed in full: its action on elements, and the test of a block under it.

Nothing here takes a table of the module, which may be of any size.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from doobcore.arithmetic.module import LinearMap, Module
from doobcore.arithmetic.polynomial import Polynomial
from doobcore.arithmetic.ring import GaloisRing
from doobcore.arithmetic.submodules import fixed_sequence, whole_sequence
from doobcore.partition import Digits, Ints, Mask
from doobcore.question import Question
from doobcore.runtime.batches import BATCH
from doobcore.runtime.limits import Deadline
from solver.orbits.admissible import BlockTest, members

_TABLE_BITS = 8
"""A table is for so many bits. Wider ones would save a look-up, but each subgroup makes its own."""
_COMPARED = 48
"""Subgroups above this order are told apart by their order alone, which costs nothing."""


@dataclass(frozen=True, eq=False)
class GroupElement:
    """The product of the question's generators that `word` numbers, to the power `power`."""

    word: tuple[int, ...]
    power: int
    matrix: Digits
    order: int
    """The order of the element, or 0 if it is not known."""

    def to_json(self) -> dict[str, Any]:
        return {"word": list(self.word), "power": self.power}


@lru_cache(maxsize=1)
def _ring_and_frobenius(polynomial: Polynomial) -> tuple[GaloisRing, LinearMap]:
    ring = GaloisRing(polynomial)
    return ring, LinearMap(ring, ring.symmetry_images("frobenius"))


class Subgroup(BlockTest):
    """A subgroup K with all its elements.

    They are numbered through ±K: first K from the identity on, then -K unless -1 is in K.
    """

    def __init__(
        self,
        question: Question,
        generators: Sequence[GroupElement],
        matrices: Digits,
        deadline: Deadline,
    ) -> None:
        self.question, self.generators, self.deadline = question, generators, deadline
        self.module = module = Module(question.delta, question.gamma)
        self.order = len(matrices)
        images = module.pack(matrices.transpose(0, 2, 1))
        has_negation = (images == module.negate(module.basis)).all(axis=1).any()
        self.images: Ints = images if has_negation else np.vstack([images, module.negate(images)])
        """The images of the basis, a row for each element of ±K."""

    @cached_property
    def _tables(self) -> list[Ints]:
        """For each byte of a packed element, the images of its values under all of ±K."""
        module, of_bits = self.module, []
        for i, column in enumerate(self.images.T):
            of_bits += [column, module.double(column)] if i < module.delta else [column]
        tables = []
        for start in range(0, len(of_bits), _TABLE_BITS):
            table = np.zeros((len(self.images), 1), np.int64)
            for column in of_bits[start : start + _TABLE_BITS]:
                table = np.hstack([table, module.add(table, column[:, None])])
            tables.append(table)
        return tables

    def apply(self, elements: Ints, count: int | None = None) -> Ints:
        """Return the images under ±K, or its first `count` elements, along a new first axis."""
        total = np.zeros((), np.int64)
        for byte, table in enumerate(self._tables):
            values = (elements >> _TABLE_BITS * byte) % 2**_TABLE_BITS
            total = self.module.add(total, table[:count].take(values, axis=-1))
        return total

    def least(self, elements: Ints) -> Ints:
        """Return the least element of each orbit under ±K, which names the item."""
        least: Ints = self.module.up_to_sign(self.apply(elements, self.order)).min(axis=0)
        return least

    def stabiliser_orders(self, elements: Ints) -> Ints:
        orders: Ints = (self.apply(elements) == elements).sum(axis=0)
        return orders

    def admissible(self, x: Ints, y: Ints) -> tuple[Ints, Ints]:
        """Return the places of the pairs that give an admissible block, and the items of each."""
        places, items = [np.zeros(0, np.int64)], [np.zeros((0, 3), np.int64)]
        for part in self.deadline.batches(len(x), "testing blocks", BATCH // self.order):
            rows, met = self.admissible_rows(members(self.module, x[part], y[part]))
            places.append(part.start + rows)
            items.append(met)
        return np.concatenate(places), np.concatenate(items)

    def _items_and_overlaps(self, three: Ints) -> tuple[Ints, Mask]:
        images = self.module.up_to_sign(self.apply(three.T, self.order))
        x, y, z = images[0]
        inside = (images == x) | (images == y) | (images == z)
        partly_inside = inside.any(axis=1) & ~inside.all(axis=1)
        return images.min(axis=0).T, partly_inside.any(axis=0)

    def _is_teichmuller(self, elements: Ints, items: Ints) -> Mask:
        """Return whether each element is ± a power of xi: a unit that the Frobenius map squares."""
        module = self.module
        ring, frobenius = _ring_and_frobenius(self.question.polynomial)
        square = ring.products(elements, elements)
        squared = module.up_to_sign(frobenius(elements)) == module.up_to_sign(square)
        teichmuller: Mask = squared & (elements & module.low != 0)
        return teichmuller

    def _unsigned(self, elements: Ints) -> Ints:
        least: Ints = self.apply(elements, self.order).min(axis=0)
        return least

    @cached_property
    def products(self) -> Ints:
        """The multiplication table of ±K: entry (g, h) is the number of gh."""
        # The images of a few elements already tell the elements of ±K apart.
        random = np.random.default_rng(0)
        count = len(self.images)
        labels = np.zeros((count, count), np.int64)
        while labels.max() < count - 1:
            probe = random.integers(self.module.size, size=1)
            _, finer = np.unique(self.apply(self.apply(probe)), return_inverse=True)
            _, labels = np.unique(labels * count + finer.reshape(count, count), return_inverse=True)
        number_of_label = np.argsort(labels[0])  # Row 0 is the identity's, so it lists ±K.
        return number_of_label[labels]

    @cached_property
    def conjugates(self) -> Ints:
        """The conjugation table of ±K: entry (g, h) is the number of g h g^-1."""
        inverses = self.products.argmin(axis=1)
        conjugates: Ints = self.products[self.products, inverses[:, None]]
        return conjugates

    @cached_property
    def _fixed_sizes(self) -> list[tuple[int, int]]:
        """For each element of ±K, whether it lies in K, and how much it fixes."""
        sequence = whole_sequence(self.module)
        rows = self.apply(np.array(sequence)).tolist()
        sizes = [len(fixed_sequence(self.module, sequence, images)) for images in rows]
        return sorted((number < self.order, size) for number, size in enumerate(sizes))

    def looks_like(self, other: "Subgroup") -> bool:
        """Return True for a conjugate subgroup, and False for most others."""
        if self.order != other.order:
            return False
        return self.order > _COMPARED or self._fixed_sizes == other._fixed_sizes

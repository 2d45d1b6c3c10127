"""A small subgroup K, listed in full, and its action on arrays of elements."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from doobcore.arithmetic.module import Module
from doobcore.arithmetic.submodules import fixed_chain, whole_chain
from doobcore.partition import Digits, Ints

_TABLE_BITS = 8
_COMPARED = 48
"""Larger subgroups are told apart by their order alone, which costs nothing."""


@dataclass(frozen=True, eq=False)
class Element:
    """The product of the question's generators that `word` numbers, to the power `power`."""

    word: tuple[int, ...]
    power: int
    matrix: Digits
    order: int
    """0 if it is not known."""

    def to_json(self) -> dict[str, Any]:
        return {"word": list(self.word), "power": self.power}


class Subgroup:
    """Elements are numbered through ±K: first K from the identity on, then -K unless -1 is in K."""

    def __init__(self, module: Module, generators: Sequence[Element], matrices: Digits) -> None:
        self.module = module
        self.generators = generators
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

    def apply(self, elements: Ints, which: int | slice = slice(None)) -> Ints:
        """The images under one element of ±K; or under several, which adds a first axis."""
        total = np.zeros((), np.int64)
        for byte, table in enumerate(self._tables):
            values = (elements >> _TABLE_BITS * byte) % 2**_TABLE_BITS
            total = self.module.add(total, table[which].take(values, axis=-1))
        return total

    def orbits(self, elements: Ints) -> Ints:
        """The images under K alone, along a new first axis."""
        return self.apply(elements, slice(self.order))

    def least(self, elements: Ints) -> Ints:
        """The least element of each orbit under ±K. It names the item."""
        least: Ints = self.module.up_to_sign(self.orbits(elements)).min(axis=0)
        return least

    def stabiliser_orders(self, elements: Ints) -> Ints:
        orders: Ints = (self.apply(elements) == elements).sum(axis=0)
        return orders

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
        """Entry (g, h) is the number of g h g^-1."""
        inverses = self.products.argmin(axis=1)
        conjugates: Ints = self.products[self.products, inverses[:, None]]
        return conjugates

    @cached_property
    def _fixed_sizes(self) -> list[tuple[int, int]]:
        """For each element of ±K, whether it lies in K, and how much it fixes."""
        chain = whole_chain(self.module)
        rows = self.apply(np.array(chain)).tolist()
        sizes = [len(fixed_chain(self.module, chain, images)) for images in rows]
        return sorted((number < self.order, size) for number, size in enumerate(sizes))

    def looks_like(self, other: "Subgroup") -> bool:
        """True of conjugate subgroups, and of few others."""
        if self.order != other.order:
            return False
        return self.order > _COMPARED or self._fixed_sizes == other._fixed_sizes

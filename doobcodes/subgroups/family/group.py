"""A group of matrices over Z4 that holds -1, as the sorted array of its elements.

In the paper's family only 1 and -1 are 1 mod 2 in a group that admits a code, and we call such a
group *faithful*. There g and -g stand side by side in the array, since it is sorted by residues.
"""

from collections import Counter
from functools import cached_property

import numpy as np
from numpy.linalg import matrix_power

from doobcodes.subgroups.family.matrices import Keys, conjugation, kernel_shapes, keys, residue_keys
from doobcodes.subgroups.family.spaces import Space
from doobcodes.subgroups.lattice import Rows
from doobcodes.subgroups.matrix_groups import identity
from doobcore.partition import Digits, Ints, Mask

_ATTEMPTS = 6
"""So many random lists of generators are compared."""
_MIXER = 0x5851F42D4C957F2D
"""A large odd multiplier. Two colours that coincide by chance cost only time."""


def _mixed(*columns: Ints) -> Ints:
    """Return a hash of each row."""
    mixed = np.zeros(len(columns[0]), np.int64)
    for column in columns:
        mixed = (mixed + column) * _MIXER
        mixed ^= mixed >> 29
    return mixed


class Group:
    """The group that -1 and the `generators` generate. Its `order` counts -1."""

    def __init__(self, generators: Digits, elements: Digits) -> None:
        unsorted = keys(elements)
        places = np.argsort(unsorted)
        self._keys = unsorted[places]
        self.generators = generators & np.uint8(3)
        self.elements: Digits = elements[places] & np.uint8(3)
        self.order: int = len(elements)
        self.delta: int = elements.shape[-1]
        self._conjugates: dict[tuple[tuple[int, ...], int], tuple[Ints, Ints]] = {}

    @staticmethod
    def of_signs(delta: int) -> "Group":
        """Return the group of 1 and -1."""
        signs = np.stack([identity(delta), 3 * identity(delta)])
        return Group(signs[:0], signs)

    def joined(self, matrices: Digits, limit: int) -> "Group | None":
        """Return the group with these generators added, or None if its order exceeds the limit."""
        generators = np.concatenate([self.generators, matrices])
        cosets = [self.elements]
        known = set(self._keys.tolist())
        for coset in cosets:  # The list grows while we go through it.
            products = generators @ coset[0]
            for product, key in zip(products, keys(products).tolist(), strict=True):
                if key in known:
                    continue
                if len(known) + self.order > limit:
                    return None
                cosets.append(product @ self.elements)
                known.update(keys(cosets[-1]).tolist())
        return Group(generators, np.concatenate(cosets))

    def extended(self, matrices: list[Rows], order: int) -> "Group":
        """Return the group with these generators added, which is known to have this order."""
        group = self.joined(np.array(matrices, np.uint8), order)
        assert group is not None
        assert group.order == order
        return group

    def with_few_generators(self) -> "Group":
        """Return the same group with random generators, since few of those suffice."""
        random = np.random.default_rng(self.order)
        best = self
        for _ in range(_ATTEMPTS):
            part: Group | None = Group.of_signs(self.delta)
            while part and len(part.generators) + 1 < len(best.generators):
                outside = self.elements[~part.has_residue(self.elements)]
                part = part.joined(random.choice(outside, 1), self.order)
                if part and part.order == self.order:
                    best = part
        return best

    @property
    def unsigned(self) -> Digits:
        """One of each pair g and -g."""
        return self.elements[::2]

    @cached_property
    def inverses(self) -> Digits:
        """The inverses of the `unsigned` elements."""
        return matrix_power(self.unsigned, self.order - 1)

    @cached_property
    def conjugations(self) -> list[Ints]:
        """The permutations of the elements that the generators induce."""
        return [conjugation(generator, self.elements) for generator in self.generators]

    def conjugates(self, fixed: tuple[int, ...], element: int) -> tuple[Ints, Ints]:
        """Return an element's orbit under the centraliser of the fixed ones, and its stabiliser.

        Elements are given by their places, and those of a stabiliser among the unsigned ones.
        """
        if (fixed, element) not in self._conjugates:
            acting = np.arange(len(self.unsigned))
            if fixed:
                _, acting = self.conjugates(fixed[:-1], fixed[-1])
            images = self.index(
                self.unsigned[acting] @ self.elements[element] @ self.inverses[acting]
            )
            self._conjugates[fixed, element] = np.unique(images), acting[images == element]
        return self._conjugates[fixed, element]

    @cached_property
    def _residue_keys(self) -> Keys:
        return residue_keys(self.unsigned)

    def is_faithful(self) -> bool:
        """Tell whether only 1 and -1 are 1 mod 2."""
        return len(np.unique(self._residue_keys)) == len(self._residue_keys)

    def index(self, members: Digits) -> Ints:
        """Return the places of these members in the array of elements."""
        return np.searchsorted(self._keys, keys(members))

    def lift(self, stack: Digits) -> Digits:
        """Return for each matrix an element with its residue, or any element if there is none."""
        places = np.searchsorted(self._residue_keys, residue_keys(stack))
        return self.unsigned[places % len(self.unsigned)]

    def has_residue(self, stack: Digits) -> Mask:
        """Tell for each matrix whether it is in the group mod 2."""
        agrees: Mask = residue_keys(self.lift(stack)) == residue_keys(stack)
        return agrees

    def exponents(self, stack: Digits, most: int) -> Ints:
        """Return for each matrix its least power in the group mod 2, or 0 if that is too high."""
        found = np.zeros(len(stack), np.int64)
        power = stack
        for exponent in range(1, most + 1):
            found[(found == 0) & self.has_residue(power)] = exponent
            if found.all():
                break
            power = power @ stack
        return found

    @cached_property
    def colours(self) -> Ints:
        """A number for each element that depends only on its conjugacy class in GL(delta, Z4)."""
        fixed = kernel_shapes(self.elements - identity(self.delta))
        traces = np.trace(self.elements, axis1=1, axis2=2).astype(np.int64) & 3
        colours = _mixed(traces, *fixed.T)
        squares = self.elements @ self.elements
        related = (
            np.arange(self.order) ^ 1,
            self.index(squares),
            self.index(squares @ self.elements),
        )
        for _ in range(2):
            colours = _mixed(colours, *(colours[places] for places in related))
        return colours

    def colours_of(self, members: Digits) -> Ints:
        """Return the colours of these members."""
        return self.colours[self.index(members)]

    @cached_property
    def census(self) -> Counter[int]:
        """The number of elements of each colour."""
        return Counter(self.colours.tolist())

    @cached_property
    def commutants(self) -> list[Space]:
        """The matrices that commute with the first k generators, for each k from 0 on."""
        spaces = [Space.of_all_matrices(self.delta)]
        for generator in self.generators:
            spaces.append(spaces[-1].intertwining(generator, generator))
        return spaces

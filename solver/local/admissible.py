"""Which blocks are admissible under a listed subgroup. No table of the module is needed."""

import numpy as np

from doobcore.arithmetic.module import LinearMap, Module
from doobcore.arithmetic.ring import GaloisRing
from doobcore.partition import Ints, Mask
from doobcore.question import Question
from doobcore.runtime.limits import Deadline
from solver.local.listed import Subgroup

_BATCH = 2**14
"""Images of blocks in one step: few enough for the processor's cache."""


def members(module: Module, x: Ints, y: Ints) -> Ints:
    """Rows x, y and z, with x + y + z = 0. The block is these and their negatives."""
    return np.stack([x, y, module.negate(module.add(x, y))])


def is_least_mate(module: Module, x: Ints, y: Ints) -> Mask:
    """Whether y is the lesser of the two elements that give this block with x."""
    total = module.add(x, y)
    return y <= np.where(x & module.low == 0, total, module.negate(total))


def is_triple(module: Module, three: Ints) -> Mask:
    """Whether each block is some {c, 2c, -c}."""
    x, y, z = three
    triple: Mask = ((x == y) | (y == z) | (z == x)) & ((x | y) & module.low != 0)
    return triple


class Admissible:
    """The test of a question, for any of its subgroups."""

    def __init__(self, question: Question, deadline: Deadline) -> None:
        self.question, self.deadline = question, deadline
        self.module = Module(question.delta, question.gamma)
        if question.triples == "teichmuller":
            ring = GaloisRing(question.polynomial)
            self._xi = LinearMap(ring, ring.word_images("xi"))
            self._frobenius = LinearMap(ring, ring.word_images("frobenius"))

    def _teichmuller(self, elements: Ints) -> Mask:
        """Whether each is ± a power of xi. Of the units, Frobenius squares just those powers."""
        module = self.module
        square = np.zeros_like(elements)
        for i in reversed(range(module.delta)):  # Horner's rule.
            digit = elements >> 2 * i & 3
            multiple = module.add(elements * (digit & 1), module.double(elements) * (digit >> 1))
            square = module.add(self._xi(square), multiple)
        squared = module.up_to_sign(self._frobenius(elements)) == module.up_to_sign(square)
        teichmuller: Mask = squared & (elements & module.low != 0)
        return teichmuller

    def _wanted(self, three: Ints) -> Mask:
        """Whether each is a block, of a type that the question has."""
        m, n_prime, n_double_prime = self.question.params
        order_4 = three & self.module.low != 0
        sixtuple = order_4.all(axis=0)
        order_2 = (~order_4 & (three != 0)).all(axis=0)
        triple = is_triple(self.module, three)
        wanted: Mask = sixtuple & (m > 0) | order_2 & (n_prime > 0) | triple & (n_double_prime > 0)
        if self.question.triples == "teichmuller":
            wanted[wanted] = self._teichmuller(three[:, wanted]).any(axis=0) == triple[wanted]
        return wanted

    def _kept(self, subgroup: Subgroup, three: Ints) -> Mask:
        """Whether each image of a block is that block, or disjoint from it."""
        images = subgroup.orbits(three)
        x, y, z = self.module.up_to_sign(three)
        unsigned = self.module.up_to_sign(images)
        inside = (unsigned == x) | (unsigned == y) | (unsigned == z)
        same = inside.all(axis=1)
        if self.question.permutation:  # Then the block must stay member by member.
            same &= (images == three).all(axis=1)
        kept: Mask = (same | ~inside.any(axis=1)).all(axis=0)
        return kept

    def __call__(self, subgroup: Subgroup, x: Ints, y: Ints) -> Mask:
        """Whether each block {±x, ±y, ±(x+y)} is admissible."""
        verdict = np.zeros(len(x), bool)
        step = _BATCH // subgroup.order
        for start in range(0, len(x), step):
            self.deadline.check("testing blocks")
            part = slice(start, start + step)
            three = members(self.module, x[part], y[part])
            good = self._wanted(three)
            good[good] = self._kept(subgroup, three[:, good])
            verdict[part] = good
        return verdict

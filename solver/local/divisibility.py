"""Refutations that list no item: the blocks do not come in the right multiples.

Let g have the order r, a power of an odd prime p, and let B be what g^(r/p) fixes. B is a union of
blocks, and outside it the blocks come in orbits of length r (or r/3; see docs/certificates.md).
The numbers of elements there may not allow that. Such a count involves nearly every item, so no
list of a few could show it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from doobcore.arithmetic.groups import power
from doobcore.arithmetic.integers import prime_factors
from doobcore.arithmetic.module import LinearMap, Module
from doobcore.arithmetic.submodules import fixed_sequence, whole_sequence
from doobcore.partition import Digits
from doobcore.question import Question
from doobcore.runtime.limits import Deadline
from solver.local.listed import GroupElement
from solver.local.subgroups import powers_of_order

_MULTIPLES = 6
"""So many multiples of r are tried. The conditions repeat after three, and exclude one besides."""


@dataclass(frozen=True)
class CountRefutation:
    """An element g under which the numbers of blocks do not fit, for the checker to confirm."""

    generators: Sequence[GroupElement]
    """This holds g, or nothing if no symmetry is needed."""
    order: int
    fixed: tuple[int, int]
    """The delta and gamma of the fixed submodule B."""

    def evidence(self) -> dict[str, Any]:
        """Return the fields of a certificate, except for the question."""
        subgroup = [element.to_json() for element in self.generators]
        return {"subgroup": subgroup, "order": self.order, "fixed": list(self.fixed)}


def _fixed_type(module: Module, matrix: Digits) -> tuple[int, int]:
    """Return the delta and gamma of the submodule that a matrix fixes."""
    sequence = whole_sequence(module)
    images = LinearMap.from_matrix(module, matrix)(np.array(sequence))
    fixed = fixed_sequence(module, sequence, images.tolist())
    order_2 = fixed_sequence(module, fixed, [module.negate(x) for x in fixed])
    delta = len(fixed) - len(order_2)
    return delta, len(order_2) - delta


def _counts_fit(question: Question, order: int, fixed: tuple[int, int]) -> bool:
    """Return whether some number of the triples {c, 2c, -c} can lie outside B."""
    delta, gamma = fixed
    n_double_prime = question.params[2]
    order_2 = 2 ** (question.delta + question.gamma) - 2 ** (delta + gamma)
    order_4 = 4**question.delta * 2**question.gamma - 4**delta * 2**gamma - order_2
    rotates = order % 3 == 0 and not question.permutation  # Then g^(r/3) may map a block to itself.
    order_2_unit = order if rotates else 3 * order  # The elements in a shortest orbit of blocks.
    order_4_unit = 2 * order if rotates and delta < question.delta else 6 * order
    least = max(0, n_double_prime - (2**delta - 1))
    most = min(n_double_prime, 2**question.delta - 2**delta)
    for triples in range(least + -least % order, most + 1, order)[:_MULTIPLES]:
        lone_triple = n_double_prime - triples == 1 and delta + gamma > 1
        rests = (order_2 - triples) % order_2_unit, (order_4 - 2 * triples) % order_4_unit
        if rests == (0, 0) and not lone_triple:
            return True
    return False


def _odd_prime_powers(number: int) -> Iterator[int]:
    for prime in prime_factors(number):
        divisor = prime
        while prime > 2 and number % divisor == 0:
            yield divisor
            divisor *= prime


def by_divisibility(
    question: Question, products: Sequence[GroupElement], deadline: Deadline
) -> CountRefutation | None:
    """Return a count that refutes the question, with no symmetry or by a power of an element."""
    module = Module(question.delta, question.gamma)
    if not _counts_fit(question, 1, (module.delta, module.gamma)):
        return CountRefutation([], 1, (module.delta, module.gamma))
    for product in products:
        for g in powers_of_order(module, product, _odd_prime_powers(product.order)):
            deadline.check("counting the blocks")
            (prime,) = prime_factors(g.order)
            fixed = _fixed_type(module, power(module, g.matrix, g.order // prime))
            if not _counts_fit(question, g.order, fixed):
                return CountRefutation([g], g.order, fixed)
    return None

"""The kind `impossible-count`: blocks around a fixed submodule. docs/certificates.md has the proof.

The certificate names an element g with g^r = 1, where r is a power of an odd prime p. Let B be
what g^(r/p) fixes; for r = 1, everything. B is a union of blocks, and outside B each element has r
images under g. The check is that no number of triples {c, 2c, -c} outside B fits the counts.
"""

import math
from dataclasses import dataclass

import numpy as np

from certify.arithmetic.equations import independent_steps, restrict, whole_space
from certify.arithmetic.group import GroupWord, evaluate, generator_matrices, power_of
from certify.arithmetic.space import Space
from certify.reading import read_question, read_subgroup
from certify.refutations.cover import impossible_claims
from certify.refutations.drat import false_proof
from certify.stated import Stated, Verified, fields, require_same
from doobcore.partition import Digits
from doobcore.question import Question
from doobcore.runtime.batches import Progress
from doobcore.runtime.errors import InputError, require_integer, require_list

MAX_ORDER = 2**31
_TRIALS = 3
"""The divisibilities repeat after three multiples of r. Only the last can leave a lone triple."""


@dataclass(frozen=True)
class BlockCount:
    """The counts of what lies outside the fixed submodule B, a copy of Z4^delta x Z2^gamma."""

    question: Question
    word: GroupWord | None
    order: int
    prime: int
    delta: int
    gamma: int

    @property
    def of_order_2(self) -> int:
        whole = self.question
        return (1 << whole.delta + whole.gamma) - (1 << self.delta + self.gamma)

    @property
    def of_order_4(self) -> int:
        whole = self.question
        outside = (1 << 2 * whole.delta + whole.gamma) - (1 << 2 * self.delta + self.gamma)
        return outside - self.of_order_2

    @property
    def triple_range(self) -> tuple[int, int]:
        """Return the least and the greatest number of triples outside B.

        Each triple needs a double of its own, inside B as well as outside.
        """
        wanted = self.question.params[2]
        doubles_inside = 2**self.delta - 1
        doubles_outside = 2**self.question.delta - 1 - doubles_inside
        return max(0, wanted - doubles_inside), min(wanted, doubles_outside)

    @property
    def orbit_lengths(self) -> tuple[int, int]:
        """Return the least lengths of an orbit of sixtuples, and of order-2 triples, outside B.

        A power of g of order 3 may map a block to itself. It can do so to a sixtuple only if B
        lacks some of the module's Z4 coordinates.
        """
        if self.prime != 3 or self.question.permutation:
            return self.order, self.order
        if self.delta == self.question.delta:
            return self.order, self.order // 3
        return self.order // 3, self.order // 3

    @property
    def trials(self) -> range:
        """Return a few numbers of triples outside B. If any number fits, one of these does."""
        least, most = self.triple_range
        first_multiple = least + -least % self.order
        return range(first_multiple, most + 1, self.order)[:_TRIALS]

    def divides(self, triples: int) -> bool:
        """Return whether the other elements outside B fill whole orbits of blocks."""
        of_sixtuples, of_order_2_triples = self.orbit_lengths
        spare_of_order_4 = (self.of_order_4 - 2 * triples) % (6 * of_sixtuples)
        spare_of_order_2 = (self.of_order_2 - triples) % (3 * of_order_2_triples)
        return spare_of_order_4 == spare_of_order_2 == 0

    def leaves_lone_triple(self, triples: int) -> bool:
        """Return whether just one triple {c, 2c, -c} is left for B, which is impossible.

        The elements of order 2 in B have the sum 0, if there are several. So has each order-2
        triple, and a single 2c cannot be left over.
        """
        return self.question.params[2] - triples == 1 and self.delta + self.gamma > 1


def _prime_of(order: int) -> int:
    """Return the odd prime of which `order` is a power, or 1 if it is 1."""
    prime = next((d for d in range(2, math.isqrt(order) + 1) if order % d == 0), order)
    if prime == 2 or pow(prime, order.bit_length(), order) != 0:
        raise false_proof(f"the order {order} is not a power of an odd prime")
    return prime


def _fixed_type(space: Space, matrix: Digits) -> tuple[int, int]:
    """Return the (delta, gamma) of the submodule that a matrix fixes.

    Z4^delta x Z2^gamma has 2^(2 delta + gamma) elements, and 2^(delta + gamma) with 2x = 0.
    """
    one = np.eye(len(matrix), dtype=np.uint8)
    zero = np.zeros(len(matrix), np.uint8)
    fixed = restrict(space, whole_space(space), matrix - one, zero)
    assert fixed is not None, "0 is fixed"
    halves_of_zero = restrict(space, fixed, 2 * one, zero)
    assert halves_of_zero is not None
    bits, low_bits = (len(independent_steps(space, coset)) for coset in (fixed, halves_of_zero))
    return bits - low_bits, 2 * low_bits - bits


def verify_count(stated: Stated, progress: Progress) -> Verified:
    names = "question", "subgroup", "order", "fixed"
    asked, subgroup, order, fixed = fields(stated.evidence, "evidence", *names)
    question = read_question(asked)
    if len(require_list(subgroup, "evidence.subgroup")) > 1:
        raise InputError("evidence.subgroup may have one entry at most")
    words = read_subgroup(subgroup, question)
    require_integer(order, "evidence.order", 1, MAX_ORDER)
    for rank in require_list(fixed, "evidence.fixed", 2):
        require_integer(rank, "each entry of evidence.fixed", 0, question.delta + question.gamma)

    space = Space(question.delta, question.gamma)
    generators = generator_matrices(space, question)
    one = np.eye(len(space.places), dtype=np.uint8)
    g = evaluate(space, words[0], generators) if words else one
    prime = _prime_of(order)
    if not np.array_equal(power_of(space, g, order), one):
        raise false_proof(f"the element to the power {order} is not 1")
    delta, gamma = _fixed_type(space, power_of(space, g, order // prime))
    require_same(fixed, [delta, gamma], "evidence.fixed")

    count = BlockCount(question, words[0] if words else None, order, prime, delta, gamma)
    for triples in count.trials:
        if count.divides(triples) and not count.leaves_lone_triple(triples):
            raise false_proof(f"the counts allow {triples} triples outside the fixed submodule")
    return Verified(stated.kind, impossible_claims(question), stated.evidence, model=count)

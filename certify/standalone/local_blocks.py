"""The admissible blocks through one element.

The block of x and a mate y is {x, y, x+y, -x, -y, -x-y}. Exactly one other y gives the same block:
-x-y if x has order 4, and x+y if x has order 2. Let h or -h lie in the subgroup, and let h fix x.
Then h keeps the block of x, so it sends y to one of these two mates. Either case is a linear
equation, and only the solutions need to be tested.
"""

from __future__ import annotations

from functools import partial

from certify.standalone.local_equations import Coset, solve_within, whole_module
from certify.standalone.local_subgroup import Images, image_of, orbit_of_tuple
from certify.standalone.module import Map, Module
from certify.standalone.question import Question
from certify.standalone.symmetry import Ring


def other_mate(module: Module, x: int, y: int) -> int:
    total = module.add(x, y)
    return module.neg(total) if module.has_order4(x) else total


def possible_mates(module: Module, subgroup: list[Images], x: int) -> list[Coset]:
    """The mates that the stabiliser of x allows."""

    def minus_y(h: Images, y: int) -> int:
        return module.add(image_of(module, h, y), module.neg(y))

    def plus_y(h: Images, y: int) -> int:
        return module.add(image_of(module, h, y), y)

    negatives = [tuple(map(module.neg, h)) for h in subgroup]
    stabiliser = [h for h in subgroup + negatives if image_of(module, h, x) == x]
    cosets = [whole_module(module)]
    for h in stabiliser:
        halves = []
        for coset in cosets:
            halves += solve_within(module, coset, partial(minus_y, h), 0)  # hy = y
            if module.has_order4(x):
                halves += solve_within(module, coset, partial(plus_y, h), module.neg(x))  # -x-y
            else:
                halves += solve_within(module, coset, partial(minus_y, h), x)  # hy = x+y
        cosets = halves
    return cosets


class BlockTest:
    """Which blocks can lie in a partition that answers the question, and that the moves keep."""

    def __init__(self, question: Question, moves: list[Map]) -> None:
        self.question = question
        self.moves = moves
        self.ring = Ring(question.polynomial)
        self.powers_of_xi: dict[int, int] = {}  # Those met so far, by their residue mod 2.

    def is_signed_power_of_xi(self, u: int) -> bool:
        """Each unit is t(1 + 2a), with t a power of xi. Its power 2^delta is t."""
        ring = self.ring
        residue = u & ring.low_bits
        if residue not in self.powers_of_xi:
            self.powers_of_xi[residue] = ring.power(u, 2**ring.delta)
        return self.powers_of_xi[residue] in (u, ring.neg(u))

    def admissible(self, x: int, y: int) -> bool:
        question, module = self.question, self.question.module
        block = module.block(x, y)

        # It is a block, of a type that the question has.
        kind = module.kind(block)
        wanted = dict(zip(("sixtuples", "order2_triples", "triples"), question.params))
        if kind is None or wanted[kind] == 0:
            return False

        # If the triples are prescribed, it is one of them or avoids them.
        if question.triples == "teichmuller":
            holds_power = any(map(self.is_signed_power_of_xi, block))
            if holds_power != (kind == "triples"):
                return False

        # An image that meets the block is the block. If permutations are asked for, it is unmoved.
        for moved in orbit_of_tuple((x, y), self.moves):
            image = module.block(*moved)
            if image.isdisjoint(block):
                continue
            if image != block or (question.permutation and moved != (x, y)):
                return False
        return True

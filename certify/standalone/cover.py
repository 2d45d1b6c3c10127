"""From a question to an exact cover.

An item is an orbit of nonzero elements under the group and -1. A block is admissible if it meets
the conditions of the question, and its images under the group are pairwise equal or disjoint. The
images together then fill whole items, and that set of items is called an option.

An invariant partition is a union of orbits of admissible blocks. So it gives a cover: a choice of
options that holds each item exactly once, and has n'' triples {c, 2c, -c} in all.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from certify.standalone.core import require, require_size
from certify.standalone.module import Block, Map
from certify.standalone.orbits import least_in_orbit
from certify.standalone.question import Question
from certify.standalone.symmetry import Ring, automorphism, check_polynomial

# Every element is tried with every item. These are the limits of `doob verify` too.
MAX_COVER_ELEMENTS = 2**20
MAX_COVER_PAIRS = 2**27


class Model(NamedTuple):
    items: list[str]  # The least element of each item, in increasing order.
    options: list[list[int]]  # Each is a sorted list of item numbers.
    triples: list[int]  # How many triples {c, 2c, -c} each option has.


def images_are_disjoint(block: Block, moves: list[Map]) -> bool:
    """Whether the images of the block under the group are pairwise equal or disjoint."""
    owner = dict.fromkeys(block, block)
    orbit = [block]
    for current in orbit:  # The list grows until it is closed under the moves.
        for move in moves:
            image = frozenset(map(move, current))
            owners = {owner.get(x) for x in image}
            if owners == {None}:
                owner.update(dict.fromkeys(image, image))
                orbit.append(image)
            elif owners != {image}:
                return False
    return True


def teichmuller_units(question: Question, moves: list[Map]) -> set[int]:
    """The powers of xi and their negatives. Claim: the group keeps this set."""
    ring = Ring(question.polynomial)
    units = set()
    power = 1
    while power not in units:
        units |= {power, ring.neg(power)}
        power = ring.times_xi(power)
    kept = all(move(x) in units for move in moves for x in units)
    require(kept, "the group does not keep the Teichmueller triples")
    return units


def admissibility_test(question: Question, moves: list[Map]) -> Callable[[Block], bool]:
    module = question.module
    m, n1, n2 = question.params
    wanted = {"sixtuples": m, "order2_triples": n1, "triples": n2}
    prescribed = question.triples == "teichmuller"
    units = teichmuller_units(question, moves) if prescribed else set()
    orbit_of = least_in_orbit(module, moves)

    def is_admissible(block: Block) -> bool:
        kind = module.kind(block)
        if kind is None or wanted[kind] == 0:
            return False
        if prescribed:  # The powers of xi lie in the triples, and no other unit does.
            has_power_of_xi = not units.isdisjoint(block)
            if has_power_of_xi != (kind == "triples"):
                return False
        if question.permutation and len({orbit_of[x] for x in block}) < len(block):
            return False
        return images_are_disjoint(block, moves)

    return is_admissible


def build_model(question: Question) -> Model:
    """All items and all options."""
    module = question.module
    require_size(module.size <= MAX_COVER_ELEMENTS, "the module")
    check_polynomial(module, question.polynomial)
    moves = [automorphism(module, question.polynomial, entry) for entry in question.symmetry]
    least = least_in_orbit(module, [*moves, module.neg])
    items = sorted(set(least) - {0})
    require_size(len(items) * module.size <= MAX_COVER_PAIRS, "the number of items")
    is_admissible = admissibility_test(question, moves)

    # Every orbit of blocks has a block through the least element x of the first item that it meets.
    # A block through x consists of x, y, z and their negatives, for some y <= z with x + y + z = 0.
    found = set()
    for x in items:
        for y in range(module.size):
            z = module.neg(module.add(x, y))
            if y <= z and least[y] >= x and least[z] >= x:
                option = frozenset((x, least[y], least[z]))
                if option not in found and is_admissible(module.block(x, y)):
                    found.add(option)
    options = sorted(sorted(option) for option in found)

    # Only an orbit of triples {c, 2c, -c} mixes orders 2 and 4. It has a triple for each 2c.
    item_size = Counter(least)
    triples = []
    for listed in options:
        doubles = [x for x in listed if not module.has_order4(x)]
        mixed = 0 < len(doubles) < len(listed)
        triples.append(item_size[doubles[0]] if mixed else 0)

    number = {x: i for i, x in enumerate(items)}
    numbered = [[number[x] for x in listed] for listed in options]
    return Model([module.text(x) for x in items], numbered, triples)

"""Certificates of the kind "impossible".

The claim is that a question has no partition. The evidence lists all items and options under the
question's group, and proves that they have no cover. Every item is required.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from certify.standalone.core import Certificate, provided, provides, require, require_size
from certify.standalone.cover import Cover, Refutation, derive_cover
from certify.standalone.module import Block, Map
from certify.standalone.question import Question, is_wanted, question_moves, read_question
from certify.standalone.reading import fields, list_of, require_same
from certify.standalone.symmetry import Ring, all_orbits

# Every element is tried with every item. These are the limits of `doob verify` too.
MAX_COVER_ELEMENTS = 2**20
MAX_COVER_PAIRS = 2**27


def images_are_disjoint(block: Block, moves: list[Map]) -> bool:
    """Return whether the images of the block under the group are pairwise equal or disjoint."""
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
    """Return the powers of xi and their negatives. Claim: this set is invariant under the group."""
    ring = Ring(question.polynomial)
    units = set()
    power = 1
    while power not in units:
        units |= {power, ring.neg(power)}
        power = ring.times_xi(power)
    invariant = all(move(x) in units for move in moves for x in units)
    require(invariant, "the Teichmueller triples are not invariant under the group")
    return units


def orbit_numbers(orbits: Iterable[list[int]], size: int) -> list[int]:
    """Return a list whose entry x is the number of the orbit that holds x."""
    numbers = [0] * size
    for number, orbit in enumerate(orbits):
        for x in orbit:
            numbers[x] = number
    return numbers


def admissibility_test(question: Question, moves: list[Map]) -> Callable[[Block], bool]:
    units = teichmuller_units(question, moves) if question.triples == "teichmuller" else set()
    orbit_of = orbit_numbers(all_orbits(question.module, moves), question.module.size)

    def is_admissible(block: Block) -> bool:
        if question.permutation and len({orbit_of[x] for x in block}) < len(block):
            return False
        return is_wanted(question, block, units.__contains__) and images_are_disjoint(block, moves)

    return is_admissible


def whole_cover(question: Question) -> tuple[list[str], Cover]:
    """Return the least element of each item, in increasing order, and the cover problem."""
    module = question.module
    require_size(module.size <= MAX_COVER_ELEMENTS, "the module")
    moves = question_moves(question)
    zero, *items = all_orbits(module, [*moves, module.neg])
    require_size(len(items) * module.size <= MAX_COVER_PAIRS, "the number of items")
    item_of = orbit_numbers([zero, *items], module.size)
    is_admissible = admissibility_test(question, moves)

    # Every orbit of blocks has a block through the least element x of the first item that it meets.
    # A block through x consists of x, y, z and their negatives, for some y <= z with x + y + z = 0.
    found: dict[frozenset[int], tuple[int, int]] = {}  # The x and y of one block of each option.
    for first, (x, *_) in enumerate(items, 1):
        for y in range(module.size):
            z = module.neg(module.add(x, y))
            if y <= z and item_of[y] >= first and item_of[z] >= first:
                option = frozenset((first, item_of[y], item_of[z]))
                if option not in found and is_admissible(module.block(x, y)):
                    found[option] = x, y
    least = [module.text(item[0]) for item in items]
    return least, derive_cover(question, items, [], found.values())


@provides("impossible")
def check_impossible(certificate: Certificate) -> dict[str, Any]:
    method = "drat" if "drat" in certificate.evidence else "obstructions"
    names = "question", "items", "options", method
    asked, items, options, proof = fields(certificate.evidence, "the evidence", *names)
    question = read_question(asked)
    list_of(items, "items")

    def compared_cover() -> Cover:
        """Claim: the listed items and options are those of the question, and none is left out."""
        least, cover = whole_cover(question)
        require_same(items, least, "items")
        require_same(options, [list(option.numbers) for option in cover.options], "options")
        return cover

    check_no_cover = provided(f"impossible/{method}")
    check_no_cover(Refutation(proof, certificate.folder, len(items), 0, compared_cover))
    return {**asked, "partition_exists": False}

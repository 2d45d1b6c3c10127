"""The options of a few items.

A partition that K keeps is a union of orbits of admissible blocks, and each such orbit covers
whole items. Its option is the set of the listed items and others that it covers, together with a
count of its triples {c, 2c, -c}. If it covers an item, one of its blocks passes through that
item's listed element. So the listed blocks give all options that matter.
"""

from __future__ import annotations

from typing import NamedTuple

from certify.standalone.core import require, require_size
from certify.standalone.local_blocks import BlockTest, other_mate, possible_mates
from certify.standalone.local_equations import coset_elements
from certify.standalone.local_subgroup import (
    GeneratorProduct,
    Images,
    evaluate_products,
    orbit_of_tuple,
)
from certify.standalone.module import Map, Module
from certify.standalone.question import Question

MAX_LOCAL_WORK = 2**25  # Elements times the order of K, as for `doob verify`.


class Listing(NamedTuple):
    subgroup: list[GeneratorProduct]
    items: list[int]
    others: list[int]
    blocks: list[list[int]]  # For each of the items, the lesser mate of each block.


class LocalOption(NamedTuple):
    numbers: tuple[int, ...]  # The items are numbered from 0, and the others after them.
    triples: int  # Only those count whose element 2c lies in one of the items.


class LocalModel(NamedTuple):
    question: Question
    options: list[LocalOption]
    of_order2: int  # How many elements of order 2 the items hold.
    low: int  # The options of a cover have at least this many triples,
    high: int  # and at most this many.


def listed_orbits(module: Module, moves: list[Map], elements: list[int]) -> list[set[int]]:
    """Claim: the listed elements are not 0, and lie in different orbits under K and -1."""
    orbits = []
    seen: set[int] = set()
    for x in elements:
        require(x != 0, "0 is listed")
        require(x not in seen, f"{module.text(x)} lies in the orbit of another listed element")
        images = [y for (y,) in orbit_of_tuple((x,), moves)]
        orbits.append({*images, *map(module.neg, images)})
        seen |= orbits[-1]
    return orbits


def check_listed_blocks(
    question: Question, listing: Listing, moves: list[Map], subgroup: list[Images]
) -> None:
    """Claim: the listed blocks are all the admissible ones through the items."""
    module = question.module
    solved = [possible_mates(module, subgroup, x) for x in listing.items]
    count = sum(2 ** len(coset.steps) for cosets in solved for coset in cosets)
    require_size(count * len(subgroup) <= MAX_LOCAL_WORK, "the set of possible mates")

    test = BlockTest(question, moves)
    for x, cosets, stated in zip(listing.items, solved, listing.blocks):
        mates = [y for coset in cosets for y in coset_elements(module, coset)]
        lesser = [y for y in mates if y < other_mate(module, x, y)]
        derived = sorted(y for y in lesser if test.admissible(x, y))
        require(stated == derived, f"the list of blocks through {module.text(x)} is wrong")


def derive_options(question: Question, listing: Listing) -> LocalModel:
    module = question.module
    moves = [module.linear(images) for images in evaluate_products(question, listing.subgroup)]
    subgroup = orbit_of_tuple(tuple(module.basis), moves)
    elements = listing.items + listing.others
    require_size(len(elements) * len(subgroup) <= MAX_LOCAL_WORK, "the list of items")
    orbits = listed_orbits(module, moves, elements)
    check_listed_blocks(question, listing, moves, subgroup)

    number_of = {y: number for number, orbit in enumerate(orbits) for y in orbit}
    sizes_of_order2 = {}
    for number, x in enumerate(listing.items):
        if not module.has_order4(x):
            sizes_of_order2[number] = len(orbits[number])

    options = set()
    for x, mates in zip(listing.items, listing.blocks):
        for y in mates:
            block = module.block(x, y)
            numbers = sorted({number_of[member] for member in block if member in number_of})
            triples = 0
            if module.kind(block) == "triples":  # Its orbit has one triple for each image of 2c.
                triples = sum(sizes_of_order2.get(number, 0) for number in numbers)
            options.add(LocalOption(tuple(numbers), triples))

    # An element of order 2 is the 2c of one of the n'' triples, or lies in one of the n' others.
    of_order2 = sum(sizes_of_order2.values())
    _, n1, n2 = question.params
    low, high = max(0, of_order2 - 3 * n1), min(of_order2, n2)
    return LocalModel(question, sorted(options), of_order2, low, high)

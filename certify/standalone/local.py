"""No partition exists, because a few items cannot be covered.

The certificate names a subgroup K of the question's group. A partition that is invariant under the
group is invariant under K, so it is enough to refute the latter. Items are orbits under K and -1.

The certificate lists one element of each of a few required `items`, and of a few `others`. It also
lists every admissible block through the former, and this program finds those blocks again. An orbit
of blocks that covers an item has a block through the item's listed element. So the listed blocks
give all options that matter. Items that are not listed are left out of the options.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial
from typing import Any, NamedTuple

from certify.standalone.core import (
    Certificate,
    provided,
    provides,
    require,
    require_form,
    require_size,
)
from certify.standalone.cover import Cover, Refutation, derive_cover
from certify.standalone.module import Coset, Map, Module, coset_elements, solve_within, whole_module
from certify.standalone.question import (
    GeneratorProduct,
    Question,
    evaluate_products,
    is_wanted,
    read_question,
    read_subgroup_element,
)
from certify.standalone.reading import fields, list_of, read_element
from certify.standalone.symmetry import Images, Ring, displacement, image_of, orbit_of_tuple

LOCAL_PROOFS = ("no_option", "congruence", "inequality", "drat")
MAX_SUBGROUP_GENERATORS = 16
MAX_LOCAL_WORK = 2**25  # Elements times the order of K, as for `doob verify`.


class LocalEvidence(NamedTuple):
    subgroup: list[GeneratorProduct]
    items: list[int]
    others: list[int]
    blocks: list[list[int]]  # For each of the items, the lesser mate of each block.


def possible_mates(module: Module, subgroup: list[Images], x: int) -> list[Coset]:
    """Return the mates that the stabiliser of x allows.

    The block of x and a mate y is {x, y, x+y, -x, -y, -x-y}. Exactly one other y gives the same
    block: -x-y if x has order 4, and x+y if x has order 2. Let h or -h lie in the subgroup, and let
    h fix x. Then h maps the block of x to itself, so it sends y to one of these two mates. Either
    case is a linear equation, and only the solutions need to be tested.
    """

    def plus_y(h: Images, y: int) -> int:
        return module.add(image_of(module, h, y), y)

    negatives = [tuple(map(module.neg, h)) for h in subgroup]
    stabiliser = [h for h in subgroup + negatives if image_of(module, h, x) == x]
    cosets = [whole_module(module)]
    for h in stabiliser:
        minus_y = partial(displacement, module, h)
        halves = []
        for coset in cosets:
            halves += solve_within(module, coset, minus_y, 0)  # hy = y
            if module.has_order4(x):
                halves += solve_within(module, coset, partial(plus_y, h), module.neg(x))  # -x-y
            else:
                halves += solve_within(module, coset, minus_y, x)  # hy = x+y
        cosets = halves
    return cosets


def local_admissibility_test(question: Question, moves: list[Map]) -> Callable[[int, int], bool]:
    """Return a test of whether the block of x and y is admissible under the moves' group."""
    module, ring = question.module, Ring(question.polynomial)

    @cache
    def power_of_xi(residue: int) -> int:
        """Return the power t of xi with this residue, as (t(1 + 2a))^(2^delta) = t."""
        return ring.power(residue, 2**ring.delta)

    def is_teichmuller(u: int) -> bool:
        return power_of_xi(u & ring.low_bits) in (u, ring.neg(u))

    def is_admissible(x: int, y: int) -> bool:
        block = module.block(x, y)
        if not is_wanted(question, block, is_teichmuller):
            return False
        # An image that meets the block is the block. If permutations are asked for, it is unmoved.
        for moved in orbit_of_tuple((x, y), moves):
            image = module.block(*moved)
            if image.isdisjoint(block):
                continue
            if image != block or (question.permutation and moved != (x, y)):
                return False
        return True

    return is_admissible


def listed_orbits(module: Module, moves: list[Map], elements: list[int]) -> list[list[int]]:
    """Claim: the listed elements are not 0, and lie in different orbits under K and -1."""
    orbits = []
    seen: set[int] = set()
    for x in elements:
        require(x != 0, "0 is listed")
        require(x not in seen, f"{module.text(x)} lies in the orbit of another listed element")
        images = [y for (y,) in orbit_of_tuple((x,), moves)]
        orbits.append(list({*images, *map(module.neg, images)}))
        seen.update(orbits[-1])
    return orbits


def check_listed_blocks(
    question: Question, listed: LocalEvidence, moves: list[Map], subgroup: list[Images]
) -> None:
    """Claim: the listed blocks are all the admissible ones through the items."""
    module = question.module
    solved = [possible_mates(module, subgroup, x) for x in listed.items]
    count = sum(2 ** len(coset.steps) for cosets in solved for coset in cosets)
    require_size(count * len(subgroup) <= MAX_LOCAL_WORK, "the set of possible mates")

    is_admissible = local_admissibility_test(question, moves)
    for x, cosets, stated in zip(listed.items, solved, listed.blocks):
        mates = [y for coset in cosets for y in coset_elements(module, coset)]
        lesser = [y for y in mates if y < module.other_mate(x, y)]
        derived = sorted(y for y in lesser if is_admissible(x, y))
        require(stated == derived, f"the list of blocks through {module.text(x)} is wrong")


def local_cover(question: Question, listed: LocalEvidence) -> Cover:
    module = question.module
    moves = [module.linear(images) for images in evaluate_products(question, listed.subgroup)]
    subgroup = orbit_of_tuple(tuple(module.basis), moves)
    elements = listed.items + listed.others
    require_size(len(elements) * len(subgroup) <= MAX_LOCAL_WORK, "the list of items")
    orbits = listed_orbits(module, moves, elements)
    check_listed_blocks(question, listed, moves, subgroup)

    pairs = [(x, y) for x, mates in zip(listed.items, listed.blocks) for y in mates]
    required = len(listed.items)
    return derive_cover(question, orbits[:required], orbits[required:], pairs)


def read_local(evidence: dict[str, Any], question: Question) -> LocalEvidence:
    def elements(value: Any, place: str) -> list[int]:
        return [read_element(text, place, question.module) for text in list_of(value, place)]

    entries = list_of(evidence["subgroup"], "subgroup")
    require_form(len(entries) <= MAX_SUBGROUP_GENERATORS, "the subgroup has too many generators")
    subgroup = [read_subgroup_element(entry, question) for entry in entries]
    items = elements(evidence["items"], "items")
    require_form(items, "there are no items")
    others = elements(evidence["others"], "others")
    lists = list_of(evidence["blocks"], "blocks", len(items))
    return LocalEvidence(subgroup, items, others, [elements(mates, "blocks") for mates in lists])


@provides("impossible-local")
def check_impossible_local(certificate: Certificate) -> dict[str, Any]:
    evidence = certificate.evidence
    methods = [name for name in LOCAL_PROOFS if name in evidence]
    require_form(methods, "the evidence lacks a proof")
    fields(evidence, "evidence", "question", "subgroup", "items", "others", "blocks", methods[0])
    question = read_question(evidence["question"])
    listed = read_local(evidence, question)

    check_no_cover = provided(f"impossible-local/{methods[0]}")
    counts = len(listed.items), len(listed.others)
    cover = partial(local_cover, question, listed)
    check_no_cover(Refutation(evidence[methods[0]], certificate.folder, *counts, cover))
    return {**evidence["question"], "partition_exists": False}

"""The kind `impossible`: the whole cover problem of a question, built again from the group.

An item is an orbit of nonzero elements under the group and -1. Items are numbered in the order of
their least elements. A block is admissible if it meets the conditions of the question, and its
images are equal or disjoint. The images then fill whole items, and that set is an option.

Every orbit of blocks has a block through the least element x of the first item that it meets. So
all options are found by trying, for each such x, all y and z with x + y + z = 0.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from certify.arithmetic.space import Space, check_polynomial, in_distinct_orbits, least_in_orbit
from certify.reading import read_question
from certify.refutations.cover import Cover, impossible_claims, read_argument
from certify.refutations.stabilisers import Stabilisers
from certify.stated import Stated, Verified, fields, require_same
from doobcore.partition import Ints, Mask
from doobcore.question import Question
from doobcore.runtime.batches import Progress, batches, no_progress
from doobcore.runtime.errors import InputError, InvalidError, require_list

MAX_BITS = 20
"""A module has at most 2^20 elements here, since two matrices are kept for each."""
MAX_PAIRS = 2**27
"""The limit on items times elements. Trying that many blocks takes about a minute."""


@dataclass(frozen=True)
class Model(Cover):
    items: list[str]
    """The least element of each item."""

    def evidence(self) -> dict[str, Any]:
        """Return the model as evidence.

        It repeats the question, so no changed claim passes by luck.
        """
        return {"question": self.question.to_json(), "items": self.items, "options": self.options}


def _teichmuller_units(space: Space, question: Question, generators: list[Ints]) -> Mask:
    """Return the mask of the elements ±xi^k, and check that the group preserves them."""
    xi = space.generator("xi", question.polynomial, 0)
    negation = space.minus(np.arange(space.size))
    units: Mask = least_in_orbit(space.size, [xi, negation]) == 1
    if not all(units[permutation[units]].all() for permutation in generators):
        raise InvalidError(
            "the Teichmueller triples are not invariant under the group", reason="bad question"
        )
    return units


class _Blocks:
    """The admissible blocks of a question."""

    def __init__(self, space: Space, question: Question, progress: Progress) -> None:
        self.space, self.question = space, question
        generators = []
        for index, entry in enumerate(question.symmetry):
            progress(index, len(question.symmetry))
            generators.append(space.generator(entry, question.polynomial, index))
        signed = [*generators, space.minus(np.arange(space.size))]
        self.least = least_in_orbit(space.size, signed, progress)
        self.representatives = np.flatnonzero(self.least == np.arange(space.size))[1:]
        """The least element of each item."""
        if len(self.representatives) * space.size > MAX_PAIRS:
            raise InputError(
                f"{len(self.representatives)} items times {space.size} elements is past {MAX_PAIRS}"
            )
        self._teichmuller = None
        if question.triples == "teichmuller":
            self._teichmuller = _teichmuller_units(space, question, generators)
        self._unsigned_orbits = least_in_orbit(space.size, generators, progress)
        self._stabilisers = Stabilisers(space, signed, self.least, progress)

    def _has_wanted_type(self, three: Ints) -> Mask:
        _, n_prime, n_double_prime = self.question.params
        of_order4 = np.count_nonzero(three & self.space.ones, axis=1)
        has_repeat = (three == np.roll(three, 1, axis=1)).any(axis=1)
        is_triple = (of_order4 == 2) & has_repeat  # c + c + 2c = 0.

        wanted: Mask = of_order4 == 3
        if n_prime > 0:
            wanted |= of_order4 == 0
        if n_double_prime > 0:
            wanted |= is_triple
        if self._teichmuller is not None:
            wanted &= self._teichmuller[three].any(axis=1) == is_triple
        return wanted

    def through(self, x: int, ys: Ints) -> Ints:
        """Return the admissible (x, y, z) with sum 0 and y <= z that meet no item before x's."""
        space = self.space
        zs = space.minus(space.plus(np.array(x), ys))
        later = (self.least[ys] >= x) & (self.least[zs] >= x) & (ys <= zs)
        three = np.column_stack([np.full(np.count_nonzero(later), x), ys[later], zs[later]])
        three = three[self._has_wanted_type(three)]
        if self.question.permutation:
            members = space.members(three[:, 0], three[:, 1])
            three = three[in_distinct_orbits(members, self._unsigned_orbits)]
        admissible: Ints = three[self._stabilisers.disjoint(three)]
        return admissible


def rebuild(question: Question, progress: Progress = no_progress) -> Model:
    space = Space(question.delta, question.gamma)
    if space.bits > MAX_BITS:
        raise InputError(
            f"the module has 2^{space.bits} elements; a model has 2^{MAX_BITS} at most"
        )
    check_polynomial(question.polynomial)
    blocks = _Blocks(space, question, progress)
    representatives = blocks.representatives.tolist()
    count = len(representatives)
    item_of = np.searchsorted(blocks.representatives, blocks.least)
    item_size = np.bincount(blocks.least)[blocks.representatives].tolist()
    has_order2 = [x & space.ones == 0 for x in representatives]

    options, triples = [], []
    for item, x in enumerate(representatives):
        found = set()
        for batch in batches(space.size, no_progress):
            progress(item, count)
            three = blocks.through(x, np.arange(batch.start, batch.stop))
            # The two other items of each block, as the digits of one number.
            codes = item_of[three[:, 1]] * count + item_of[three[:, 2]]
            for code in np.unique(codes).tolist():
                found.add(frozenset((item, *divmod(code, count))))
        for option in sorted(sorted(items) for items in found):
            # Only an orbit of triples {c, 2c, -c} mixes orders 2 and 4. It has one for each 2c.
            doubles = [i for i in option if has_order2[i]]
            mixed = 0 < len(doubles) < len(option)
            options.append(option)
            triples.append(item_size[doubles[0]] if mixed else 0)
    order_2_elements = 2 ** (space.delta + space.gamma) - 1
    items = [space.text(x) for x in representatives]
    return Model(question, len(items), len(items), order_2_elements, options, triples, items)


def verify_complete(stated: Stated, progress: Progress) -> Verified:
    method = "drat" if "drat" in stated.evidence else "obstructions"
    names = "question", "items", "options", method
    asked, items, options, _ = fields(stated.evidence, "evidence", *names)
    question = read_question(asked)
    size = len(require_list(items, "evidence.items"))
    refute = read_argument(stated, method, size, size, progress)

    model = rebuild(question, progress)
    require_same(items, model.items, "evidence.items")
    require_same(options, model.options, "evidence.options")
    drat = refute(model, progress)
    return Verified(stated.kind, impossible_claims(question), stated.evidence, None, drat, model)

"""Choose small subgroups of a question's group, as words in its generators.

What a subgroup rules out, the group rules out too. And a large group that keeps no partition
nearly always has a small subgroup that keeps none, such as the one of a single swap.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

import numpy as np

from doobcore.arithmetic.integers import prime_factors
from doobcore.arithmetic.module import Module
from doobcore.arithmetic.ring import symmetry_map
from doobcore.partition import Digits, split_word
from doobcore.question import Question
from doobcore.runtime.limits import Deadline
from solver.local.listed import Element, Subgroup

MAX_ORDER = 256
"""Testing a block costs one step for each element of the subgroup."""
_MAX_STEPS = 2**13
"""The order of a generator is found by stepping. This reaches that of -xi for delta = 12."""
_MAX_WORD = 64
"""A certificate allows no longer word."""
_MAX_GENERATORS = 16
"""Nor more generators."""
_PAIRS_PER_SUBGROUP = 16
"""Most pairs of elements generate a group that is too large, or one that was met before."""

Word = tuple[int, ...]


def _products(module: Module, generators: Sequence[Digits]) -> Iterator[tuple[Word, Digits]]:
    """Each element of the group once, with a shortest word for it. The identity comes first."""
    identity = np.eye(module.rank, dtype=np.uint8)
    queue: list[tuple[Word, Digits]] = [((), identity)]
    seen = {identity.tobytes()}
    yield queue[0]
    for word, matrix in queue:
        for letter, generator in enumerate(generators):
            product = (matrix @ generator) % module.moduli[:, None]  # 4 divides uint8's 256.
            if product.tobytes() not in seen:
                seen.add(product.tobytes())
                queue.append(((*word, letter), product))
                yield queue[-1]


def _listed(module: Module, generators: Sequence[Digits], most: int) -> list[Digits]:
    """All matrices of the generated group, or none if it has over `most`."""
    matrices = [matrix for _, matrix in islice(_products(module, generators), most + 1)]
    return matrices if len(matrices) <= most else []


def power_of(module: Module, matrix: Digits, exponent: int) -> Digits:
    power: Digits = np.linalg.matrix_power(matrix, exponent) % module.moduli[:, None]
    return power


def _order(question: Question, word: Word, matrix: Digits) -> int:
    """The order of the element, or 0 if it is too large to find."""
    module, entry = Module(question.delta, question.gamma), question.symmetry[word[0]]
    if len(word) > 1 or not isinstance(entry, str):
        return len(_listed(module, [matrix], MAX_ORDER if len(word) > 1 else _MAX_STEPS))
    name, exponent = split_word(entry)
    period = 2**question.delta - 1 if name == "xi" else question.delta
    return period // math.gcd(period, exponent)


def _only_words(question: Question) -> bool:
    return all(isinstance(entry, str) for entry in question.symmetry)


def short_products(question: Question, count: int, deadline: Deadline) -> list[Element]:
    """The generators other than 1, then up to `count` of their shortest products."""
    module = Module(question.delta, question.gamma)
    maps = [symmetry_map(module, question.polynomial, entry) for entry in question.symmetry]
    generators = [module.digits(np.array(g.images)).T for g in maps]
    if _only_words(question):
        count = 0  # Products of xi and Frobenius are mostly conjugate to powers of the two.
    elements = []
    for word, matrix in islice(_products(module, generators), 1, 1 + len(generators) + count):
        deadline.check("looking for small subgroups")
        if len(word) <= _MAX_WORD:
            elements.append(Element(word, 1, matrix, _order(question, word, matrix)))
    return elements


def powers_of_order(module: Module, element: Element, orders: Iterable[int]) -> Iterator[Element]:
    """For each of these orders, a power of the element that has it, if there is one."""
    for order in orders:
        if element.order and element.order % order == 0:
            power = element.order // order
            yield Element(element.word, power, power_of(module, element.matrix, power), order)


def _cyclic_generators(question: Question, products: Sequence[Element]) -> list[Element]:
    """One generator of each small cyclic group that a power of a product generates."""
    module = Module(question.delta, question.gamma)
    found = []
    seen: set[tuple[int, bytes]] = set()  # Each element of those groups, with the group's order.
    for product in products:
        orders: Iterable[int] = range(2, MAX_ORDER + 1)
        if _only_words(question):  # 2^delta - 1 can have dozens of divisors, all much alike.
            orders = [n for n in (*prime_factors(product.order)[:2], product.order) if n in orders]
        for power in powers_of_order(module, product, orders):
            if (power.order, power.matrix.tobytes()) not in seen:
                found.append(power)
                matrices = _listed(module, [power.matrix], MAX_ORDER)
                seen.update((power.order, matrix.tobytes()) for matrix in matrices)
    return sorted(found, key=lambda element: element.order)


def _new_subgroups(
    module: Module,
    choices: Iterable[Sequence[Element]],
    seen: set[frozenset[bytes]],
    deadline: Deadline,
) -> list[Subgroup]:
    """The small subgroups with these generators that are not yet `seen`, the least first."""
    found = []
    for generators in choices:
        deadline.check("looking for small subgroups")
        if not 1 < math.lcm(*(element.order for element in generators)) <= MAX_ORDER:
            continue
        matrices = _listed(module, [element.matrix for element in generators], MAX_ORDER)
        key = frozenset(matrix.tobytes() for matrix in matrices)
        if matrices and key not in seen:
            seen.add(key)
            found.append(Subgroup(module, generators, np.array(matrices)))
    return sorted(found, key=lambda subgroup: subgroup.order)


def small_subgroups(
    question: Question, products: Sequence[Element], most: int, alike: int, deadline: Deadline
) -> Iterator[Subgroup]:
    """Up to `most` subgroups, the cyclic ones first; and last the whole group, if it is small.

    Of subgroups that look conjugate, only the first `alike` come.
    """
    module = Module(question.delta, question.gamma)
    seen: set[frozenset[bytes]] = set()
    generators = [element for element in products if len(element.word) == 1][:_MAX_GENERATORS]
    whole = _new_subgroups(module, [generators], seen, deadline)
    cyclic = _cyclic_generators(question, products)
    # The whole group rules out all that a part does. Parts then only give a plainer reason.
    count = most if whole else most * _PAIRS_PER_SUBGROUP
    pairs = ((earlier, later) for i, later in enumerate(cyclic) for earlier in cyclic[:i])
    taken: list[Subgroup] = []
    for choices in ([[element] for element in cyclic], islice(pairs, count)):
        for subgroup in _new_subgroups(module, choices, seen, deadline):
            if len(taken) < most and sum(map(subgroup.looks_like, taken)) < alike:
                taken.append(subgroup)
                yield subgroup
    yield from whole

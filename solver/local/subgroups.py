"""Choose small subgroups of a question's group, as group words in its generators.

What a subgroup rules out, the group rules out too. And a large group with no invariant partition
nearly always has a small subgroup with none, such as the one of a single swap.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from doobcore.arithmetic.group_order import symmetry_matrices
from doobcore.arithmetic.groups import closure, cyclic_group, power
from doobcore.arithmetic.integers import prime_factors
from doobcore.arithmetic.module import Module
from doobcore.partition import Digits, split_power
from doobcore.question import Question
from doobcore.runtime.limits import Deadline
from solver.local.listed import GroupElement, Subgroup

MAX_ORDER = 256
"""No larger subgroup is tried, since testing a block costs a step for each of its elements."""
_MAX_GENERATOR_ORDER = 2**13
"""An order is found by listing up to so many powers, which reaches that of -xi for delta = 12."""
MAX_WORD = 64
"""A certificate allows no longer product of generators."""
_MAX_GENERATORS = 16
"""A certificate allows no more generators of a subgroup."""
_PRIMES_OF_XI = 2
"""A power of xi or f gives subgroups of prime order for only so many of the least primes."""
_TINY_ORDERS = (4, 6, 8)
"""Where one element refutes a large group, it nearly always has one of these orders."""
_PAIRS_PER_SUBGROUP = 16
"""So many pairs are tried for each subgroup wanted. Most give a large group, or one met before."""


def _order(question: Question, word: tuple[int, ...], matrix: Digits) -> int:
    """Return the order of the element, or 0 if it is too large to find."""
    module, entry = Module(question.delta, question.gamma), question.symmetry[word[0]]
    if len(word) > 1 or not isinstance(entry, str):
        most = MAX_ORDER if len(word) > 1 else _MAX_GENERATOR_ORDER
        return len(cyclic_group(module, matrix, most))
    name, exponent = split_power(entry)
    period = 2**question.delta - 1 if name == "xi" else question.delta
    return period // math.gcd(period, exponent)


def _only_xi_and_f(question: Question) -> bool:
    return all(isinstance(entry, str) for entry in question.symmetry)


def has_order_above(question: Question, bound: int) -> bool:
    """Return whether the question's group has more than `bound` elements."""
    module = Module(question.delta, question.gamma)
    return len(closure(module, symmetry_matrices(question), bound + 1).matrices) > bound


def short_products(question: Question, count: int, deadline: Deadline) -> list[GroupElement]:
    """Return the generators other than 1, and then up to `count` of their shortest products."""
    module, generators = Module(question.delta, question.gamma), symmetry_matrices(question)
    if _only_xi_and_f(question):
        count = 0  # Products of xi and Frobenius are mostly conjugate to powers of the two.
    elements = []
    first = closure(module, generators, 1 + len(generators) + count)
    for number, matrix in enumerate(first.matrices):
        deadline.check("looking for small subgroups")
        if 0 < len(word := first.word(number)) <= MAX_WORD:
            elements.append(GroupElement(word, 1, matrix, _order(question, word, matrix)))
    return elements


def powers_of_order(
    module: Module, element: GroupElement, orders: Iterable[int]
) -> Iterator[GroupElement]:
    """Yield, for each of these orders, a power of the element that has it, if there is one."""
    for order in orders:
        if element.order and element.order % order == 0:
            exponent = element.order // order
            matrix = power(module, element.matrix, exponent)
            yield GroupElement(element.word, exponent, matrix, order)


def _cyclic_generators(question: Question, products: Sequence[GroupElement]) -> list[GroupElement]:
    """Return one generator of each small cyclic group that a power of a product generates."""
    module = Module(question.delta, question.gamma)
    found = []
    seen: set[tuple[int, bytes]] = set()  # Each element of those groups, with the group's order.
    for product in products:
        orders: Iterable[int] = range(2, MAX_ORDER + 1)
        if _only_xi_and_f(question):  # 2^delta - 1 can have dozens of divisors, all much alike.
            least_primes = prime_factors(product.order)[:_PRIMES_OF_XI]
            orders = [n for n in (*least_primes, product.order) if n in orders]
        for g in powers_of_order(module, product, orders):
            if (g.order, g.matrix.tobytes()) not in seen:
                found.append(g)
                seen.update((g.order, m.tobytes()) for m in cyclic_group(module, g.matrix, g.order))
    return sorted(found, key=lambda element: element.order)


def _new_subgroups(
    question: Question,
    choices: Iterable[Sequence[GroupElement]],
    seen: set[frozenset[bytes]],
    deadline: Deadline,
) -> list[Subgroup]:
    """Return the small subgroups with these generators that are not yet `seen`, the least first."""
    module = Module(question.delta, question.gamma)
    found = []
    for generators in choices:
        deadline.check("looking for small subgroups")
        if not 1 < math.lcm(*(element.order for element in generators)) <= MAX_ORDER:
            continue
        matrices = closure(module, [g.matrix for g in generators], MAX_ORDER + 1).matrices
        if len(matrices) > MAX_ORDER:
            continue
        if (key := frozenset(matrix.tobytes() for matrix in matrices)) not in seen:
            seen.add(key)
            found.append(Subgroup(question, generators, matrices, deadline))
    return sorted(found, key=lambda subgroup: subgroup.order)


def tiny_subgroups(
    question: Question, products: Sequence[GroupElement], deadline: Deadline
) -> Iterator[Subgroup]:
    """Yield cyclic subgroups of the `_TINY_ORDERS`, but only one of those that look conjugate."""
    module = Module(question.delta, question.gamma)
    powers = ([g] for product in products for g in powers_of_order(module, product, _TINY_ORDERS))
    taken: list[Subgroup] = []
    for subgroup in _new_subgroups(question, powers, set(), deadline):
        if not any(map(subgroup.looks_like, taken)):
            taken.append(subgroup)
            yield subgroup


def small_subgroups(
    question: Question, products: Sequence[GroupElement], most: int, alike: int, deadline: Deadline
) -> Iterator[Subgroup]:
    """Yield up to `most` subgroups, the cyclic ones first, and last the whole group if it is small.

    Of subgroups that look conjugate, only the first `alike` come.
    """
    seen: set[frozenset[bytes]] = set()
    generators = [element for element in products if len(element.word) == 1][:_MAX_GENERATORS]
    whole = _new_subgroups(question, [generators], seen, deadline)
    cyclic = _cyclic_generators(question, products)
    # The whole group rules out all that a part does. Parts then only give a simpler reason.
    count = most if whole else most * _PAIRS_PER_SUBGROUP
    pairs = ((earlier, later) for i, later in enumerate(cyclic) for earlier in cyclic[:i])
    taken: list[Subgroup] = []
    for choices in ([[element] for element in cyclic], islice(pairs, count)):
        for subgroup in _new_subgroups(question, choices, seen, deadline):
            if len(taken) < most and sum(map(subgroup.looks_like, taken)) < alike:
                taken.append(subgroup)
                yield subgroup
    yield from whole

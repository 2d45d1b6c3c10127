"""Random steps up from a group H, by linear algebra mod 2.

1. Take a subgroup K of H, and guess an automorphism a of K that a matrix could induce.
2. The matrices X with X k = a(k) X form a vector space. Its invertible members normalise K.
3. A power x of one has prime order modulo H. If K is not H, then H need not be normal in <H, x>.
4. Lift x to Z4. Its lifts x + 2A that satisfy some relations of <H, x> form an affine space.

Nothing here is exhaustive, and nothing needs to be right: a search decides each group.
"""

from collections.abc import Iterator
from functools import reduce

import numpy as np
from numpy.linalg import matrix_power

from doobcodes.subgroups.matrix_groups import MatrixGroup, identity, powers
from doobcore.arithmetic.gf2 import dependencies, ranks
from doobcore.arithmetic.integers import prime_factors
from doobcore.partition import Digits, Ints

MAX_LISTED = 40_000
"""Automorphisms are guessed for groups up to this order. Larger ones only get the identity."""
_GUESSES = 3
_WORDS = 8
"""So many random products test a guess, test a step, or give the relations for a lift."""
_LENGTH = 5
"""The products that test a guess have so many factors."""
_BATCH = 200
"""At most so many matrices get their invariants at once."""
_UP_TO_SIGN = np.array([0, 1, 2, 1])
_SOLUTIONS = 16
"""Of so many random solutions, some are invertible if any is."""


def _matrix_units(delta: int) -> Digits:
    return identity(delta**2).reshape(-1, delta, delta)


def _combinations(basis: Digits, count: int, random: np.random.Generator) -> Digits:
    coefficients = random.integers(2, size=(count, len(basis)), dtype=np.uint8)
    return coefficients @ basis & np.uint8(1)


def _invariants(elements: Digits) -> Ints:
    """Return a number for each matrix that conjugation and signs do not change."""
    squares = elements @ elements
    invariants = ranks(elements ^ identity(elements.shape[-1]))
    for power in (elements, squares, squares @ elements):
        invariants = 4 * invariants + (np.einsum("nij,nji->n", power, power) & 3)
    return invariants


def _fitting(element: Digits, choices: Digits, pairs: Digits) -> Digits:
    """Return choices c for which b c has the invariant of a * element, for all pairs (a, b).

    The trace of b c is linear in c, so it is compared first, up to its sign.
    """
    forms = pairs[:, 1].transpose(0, 2, 1).reshape(len(pairs), -1) & 3
    traces = choices.reshape(len(choices), -1).astype(np.float32) @ forms.T.astype(np.float32)
    wanted = np.einsum("nij,ji->n", pairs[:, 0], element)
    is_alike = _UP_TO_SIGN[traces.astype(int) & 3] == _UP_TO_SIGN[wanted & 3]
    choices = choices[np.flatnonzero(is_alike.all(axis=1))[:_BATCH]]
    while len(pairs) and len(choices):
        some, pairs = np.split(pairs, [_BATCH // len(choices)])
        products = np.concatenate([some[:, :1] @ element, some[:, 1:] @ choices], axis=1)
        invariants = _invariants(products.reshape(-1, *element.shape)).reshape(len(some), -1)
        choices = choices[(invariants[:, 1:] == invariants[:, :1]).all(axis=0)]
    return choices


class Normaliser:
    """A source of random matrices that normalise a group mod 2."""

    def __init__(self, group: MatrixGroup, random: np.random.Generator) -> None:
        self.group, self._random = group, random
        self._elements = group.generators[:0]
        if 2 < group.order <= MAX_LISTED:
            self._elements = random.permutation(group.elements() & 3)

    def _guess_images(self) -> Digits | None:
        """Choose images of the generators in turn, so that some products keep their invariants."""
        one = identity(self.group.delta)
        chosen = products = np.array([[one, one]])  # Elements, each with its image.
        for generator in self.group.generators:
            choices = _fitting(generator, self._elements, np.concatenate([chosen, products]))
            if not len(choices):
                return None
            chosen = np.concatenate([chosen, [[generator, self._random.choice(choices)]]])
            products = reduce(np.matmul, self._random.choice(chosen, (_LENGTH, 2 * _WORDS)))
        return chosen[1:, 1]

    def _conjugators(self, images: Digits) -> Digits:
        """Return some invertible X with X g = image X for all generators g."""
        delta = self.group.delta
        units = _matrix_units(delta)[:, None]
        basis = dependencies(units @ self.group.generators ^ images @ units)
        found = _combinations(basis, _SOLUTIONS, self._random).reshape(-1, delta, delta)
        return found.compress(ranks(found) == delta, axis=0)

    def sample(self) -> Digits:
        """Return a few elements of the normaliser that all induce one automorphism."""
        for _ in range(_GUESSES if len(self._elements) else 0):
            images = self._guess_images()
            if images is not None and len(found := self._conjugators(images)):
                return found
        return self._conjugators(self.group.generators)


def prime_powers(element: Digits, group: MatrixGroup) -> Iterator[Digits]:
    """Yield for each prime p a power of the element of order p modulo the group, if any."""
    cycle = powers(element)
    divisors = np.flatnonzero(len(cycle) % np.arange(1, len(cycle) + 1) == 0)
    order = int(divisors[group.holds(cycle[divisors]).argmax()]) + 1
    for prime in prime_factors(order):
        yield cycle[order // prime - 1] & 1


def _words(group: MatrixGroup, step: Digits) -> Iterator[Digits]:
    """Yield elements of <H, x>, as the lists of the h in x h x h' ..."""
    yield identity(group.delta)[None]
    yield from group.sample(_WORDS)[:, None]
    yield from group.sample(_WORDS).reshape(-1, 2, group.delta, group.delta)


def _value(word: Digits, steps: Digits) -> Digits:
    value: Digits = reduce(np.matmul, (steps @ element for element in word))
    return value


def has_transvection(group: MatrixGroup, step: Digits) -> bool:
    """Return whether a power of some random element of <H, x> is a transvection mod 2."""
    cycles = (powers(_value(word, step)) for word in _words(group, step))
    involutions = (cycle[len(cycle) // 2 - 1] for cycle in cycles if len(cycle) % 2 == 0)
    return any(ranks(t[None] ^ identity(group.delta))[0] == 1 for t in involutions)


def _solutions(steps: Digits, values: Digits, sign: Digits) -> Digits:
    """Narrow an affine space of lifts to those whose even `values` are 0 or `sign`.

    A space is a stack: one lift, and then that lift plus each vector of a basis.
    """
    first, differences = values[0], values[1:] - values[0]
    rows = np.concatenate([[sign], differences, [first]]) >> 1
    solutions = dependencies(rows)[:, 1:]  # Only the last can take the last row.
    if not (len(solutions) and solutions[-1, -1]):
        return steps[:0]
    solutions = solutions[solutions.any(axis=1), :-1]
    offsets = np.tensordot(solutions, steps[1:] - steps[0], 1)
    origin = steps[0] + offsets[-1]
    return np.concatenate([[origin], origin + offsets[:-1]])


def lift(
    group: MatrixGroup, normalised: MatrixGroup, step: Digits, random: np.random.Generator
) -> Digits | None:
    """Return a random lift of x for which <H, x> may admit a code, if there is one.

    A product that lies in H mod 2 must lie in H. And a vector that an involution t fixes mod 2 has
    its triple, and so a lift c with tc = ±c.
    """
    one = identity(group.delta)
    steps = np.concatenate([[step], step + 2 * _matrix_units(group.delta)])
    period = 2 * len(powers(step))
    for generator in normalised.generators:
        conjugates = steps @ generator @ matrix_power(steps, period - 1)
        if not len(steps := _solutions(steps, group.sift(conjugates) - one, 2 * one)):
            return None
    for word in _words(group, step):
        cycle = powers(_value(word, step))
        order = int(group.holds(cycle).argmax()) + 1
        rests = group.sift(matrix_power(_value(word, steps), order))
        steps = _solutions(steps, rests - one, 2 * one)
        if len(steps) and len(cycle) % 2 == 0:
            moved = matrix_power(_value(word, steps), len(cycle) // 2) - one
            forms, vectors = dependencies(moved[0]), dependencies(moved[0].T).T
            steps = _solutions(steps, forms @ moved @ vectors, 2 * forms @ vectors)
        if not len(steps):
            return None
    chosen = steps[1:][random.integers(2, size=len(steps) - 1) == 1]
    lifted: Digits = steps[0] + (chosen - steps[0]).sum(axis=0, dtype=np.uint8)
    return lifted & np.uint8(3)

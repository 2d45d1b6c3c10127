"""Random steps up from a group H, by linear algebra mod 2.

1. Take a subgroup K of H, and guess an automorphism a of K that a matrix could induce.
2. The matrices X with X k = a(k) X form a vector space. Its invertible members normalise K.
3. A power x of one has prime order modulo H. If K is not H, then H need not be normal in <H, x>.
4. Lift x to Z4. Its lifts x + 2A that satisfy some relations of <H, x> form an affine space.

Another kind of step enlarges only the kernel of H, by a small invariant space of matrices 1 + 2A.

Nothing here is exhaustive, and nothing needs to be right: a search decides each group.
"""

from collections.abc import Iterator
from functools import reduce

import numpy as np
from numpy.linalg import matrix_power

from doobcodes.subgroups.matrix_groups import MatrixGroup, identity, powers
from doobcore.arithmetic.gf2 import dependencies, ranks
from doobcore.arithmetic.integers import prime_factors
from doobcore.arithmetic.kernel import basis_of_conjugates, halves
from doobcore.partition import Digits, Ints

MAX_LISTED = 20_000
"""Automorphisms are guessed for groups up to this order mod 2. Others only get the identity."""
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
_DESCENTS, _TERMS = 8, 5
"""An invariant space is narrowed so often, by a sum of at most so many elements of the group."""


def _matrix_units(rank: int) -> Digits:
    return identity(rank**2).reshape(-1, rank, rank)


def _doubled_units(group: MatrixGroup) -> Digits:
    """Return a basis of the endomorphisms that are 0 mod 2."""
    return 2 * _matrix_units(group.rank)[: group.delta * group.rank]


def _combinations(basis: Digits, count: int, random: np.random.Generator) -> Digits:
    coefficients = random.integers(2, size=(count, len(basis)), dtype=np.uint8)
    return coefficients @ basis & np.uint8(1)


def _invariants(elements: Digits, modulus: int) -> Ints:
    """Return a number for each matrix that conjugation and signs do not change."""
    squares = elements @ elements
    moves = elements ^ identity(elements.shape[-1])
    invariants = ranks(np.concatenate(moves)).reshape(elements.shape[:2])
    for power in (elements, squares, squares @ elements):
        invariants = 4 * invariants + np.einsum("...ij,...ji", power, power) % modulus
    return invariants


def _fitting(element: Digits, choices: Digits, pairs: Digits, modulus: int) -> Digits:
    """Return choices c for which b c has the invariant of a * element, for all pairs (a, b).

    The trace of b c is linear in c, so it is compared first, up to its sign.
    """
    forms = pairs[:, 1].transpose(0, 2, 1).reshape(len(pairs), -1) & 3
    traces = choices.reshape(len(choices), -1).astype(np.float32) @ forms.T.astype(np.float32)
    wanted = np.einsum("nij,ji->n", pairs[:, 0], element)
    is_alike = _UP_TO_SIGN[traces.astype(int) & modulus - 1] == _UP_TO_SIGN[wanted % modulus]
    choices = choices[np.flatnonzero(is_alike.all(axis=1))[:_BATCH]]
    while len(pairs) and len(choices):
        some, pairs = np.split(pairs, [_BATCH // len(choices)])
        products = np.concatenate([some[:, :1] @ element, some[:, 1:] @ choices], axis=1)
        invariants = _invariants(products, modulus)
        choices = choices[(invariants[:, 1:] == invariants[:, :1]).all(axis=0)]
    return choices


class Normaliser:
    """A source of random matrices that normalise a group mod 2."""

    def __init__(self, group: MatrixGroup) -> None:
        self.group, self._random = group, group.random
        self._elements = group.generators[:0]
        self._modulus = 2 if group.gamma or len(group.kernel) > 1 else 4
        """Up to sign, an element mod 2 determines its trace modulo this."""
        if 1 < group.order_mod_2() <= MAX_LISTED:
            self._elements = self._random.permutation(group.elements() & 3)

    def _guess_images(self) -> Digits | None:
        """Choose images of the generators in turn, so that some products keep their invariants."""
        one = identity(self.group.rank)
        chosen = products = np.array([[one, one]])  # Elements, each with its image.
        for generator in self.group.generators:
            pairs = np.concatenate([chosen, products])
            choices = _fitting(generator, self._elements, pairs, self._modulus)
            if not len(choices):
                return None
            chosen = np.concatenate([chosen, [[generator, self._random.choice(choices)]]])
            products = reduce(np.matmul, self._random.choice(chosen, (_LENGTH, 2 * _WORDS)))
        return chosen[1:, 1]

    def _conjugators(self, images: Digits) -> Digits:
        """Return some invertible X with X g = image X for all generators g."""
        delta, units = self.group.delta, _matrix_units(self.group.rank)
        units = units[~units[:, :delta, delta:].any(axis=(1, 2)), None]
        basis = dependencies(units @ self.group.generators ^ images @ units)
        found = np.tensordot(_combinations(basis, _SOLUTIONS, self._random), units[:, 0], 1)
        return found.compress(ranks(found) == self.group.rank, axis=0)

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


def kernel_step(group: MatrixGroup) -> Digits:
    """Return a matrix 1 + 2A with few conjugates that are independent modulo the group's kernel.

    As in the MeatAxe, a vector that a random sum of elements kills often spans a proper submodule.
    """
    one, known = identity(group.rank), len(group.kernel)
    space, step = _doubled_units(group), one
    for _ in range(_DESCENTS):
        terms = group.sample(int(group.random.integers(2, _TERMS + 1)))[:, None]
        sums = (terms @ space @ matrix_power(terms, group.order - 1)).sum(axis=0, dtype=np.uint8)
        killed = dependencies(halves(group.module, np.concatenate([group.kernel, sums])))[:, known:]
        vector = np.tensordot(_combinations(killed, 1, group.random), space, 1)
        enlarged = np.concatenate([group.kernel, one + vector])
        spanned = basis_of_conjugates(group.module, enlarged, group.generators)[known:]
        if len(spanned):
            space, step = spanned - one, spanned[0]
    return step


def _words(group: MatrixGroup, step: Digits) -> Iterator[Digits]:
    """Yield elements of <H, x>, as the lists of the h in x h x h' ..."""
    yield identity(group.rank)[None]
    yield from group.sample(_WORDS)[:, None]
    yield from group.sample(_WORDS).reshape(-1, 2, group.rank, group.rank)


def _value(word: Digits, steps: Digits) -> Digits:
    value: Digits = reduce(np.matmul, (steps @ element for element in word))
    return value


def has_transvection(group: MatrixGroup, step: Digits) -> bool:
    """Return whether a power of some random element of <H, x> is a transvection mod 2."""
    cycles = (powers(_value(word, step)) for word in _words(group, step))
    involutions = (cycle[len(cycle) // 2 - 1] for cycle in cycles if len(cycle) % 2 == 0)
    return any(ranks(t[None] ^ identity(group.rank))[0] == 1 for t in involutions)


def _solutions(steps: Digits, values: Digits, allowed: Digits) -> Digits:
    """Narrow an affine space of lifts to those whose `values` are in the span of `allowed`, mod 2.

    A space is a stack: one lift, and then that lift plus each vector of a basis.
    """
    rows = np.concatenate([allowed, values[1:] ^ values[0], values[:1]])
    solutions = dependencies(rows)[:, len(allowed) :]  # Only the last can take the last row.
    if not (len(solutions) and solutions[-1, -1]):
        return steps[:0]
    solutions = solutions[solutions.any(axis=1), :-1]
    offsets = np.tensordot(solutions, steps[1:] - steps[0], 1)
    origin = steps[0] + offsets[-1]
    return np.concatenate([[origin], origin + offsets[:-1]])


def lift(
    group: MatrixGroup, normalised: MatrixGroup, step: Digits, *, in_family: bool
) -> Digits | None:
    """Return a random lift of x for which <H, x> may admit a code, if there is one.

    A product that lies in H mod 2 is to lie in H. In the paper's family, a vector that an
    involution t fixes mod 2 has its triple, and so a lift c with tc = ±c.
    """
    kernel = halves(group.module, group.kernel)
    steps = np.concatenate([[step], step + _doubled_units(group)])
    period = 2 * len(powers(step))
    for generator in normalised.generators:
        conjugates = steps @ generator @ matrix_power(steps, period - 1)
        steps = _solutions(steps, halves(group.module, group.sift(conjugates)), kernel)
        if not len(steps):
            return None
    for word in _words(group, step):
        cycle = powers(_value(word, step))
        order = int(group.holds(cycle).argmax()) + 1
        rests = group.sift(matrix_power(_value(word, steps), order))
        steps = _solutions(steps, halves(group.module, rests), kernel)
        if in_family and len(steps) and len(cycle) % 2 == 0:
            moved = matrix_power(_value(word, steps), len(cycle) // 2) - identity(group.rank)
            forms, vectors = dependencies(moved[0]), dependencies(moved[0].T).T
            steps = _solutions(steps, forms @ moved @ vectors >> 1, (forms @ vectors)[None])
        if not len(steps):
            return None
    chosen = steps[1:][group.random.integers(2, size=len(steps) - 1) == 1]
    lifted: Digits = steps[0] + (chosen - steps[0]).sum(axis=0, dtype=np.uint8)
    return lifted & np.uint8(3)

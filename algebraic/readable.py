"""The base sixtuples, computed one by one as the proof of Theorem 3 goes."""

from collections.abc import Iterator

from algebraic.cosets import pair_words
from algebraic.plan import Layer, good_positions
from algebraic.theorems import Pair, theorem_1, theorem_2
from doobcore.arithmetic.field import combine
from doobcore.arithmetic.ring import GaloisRing


def _frobenius_images(ring: GaloisRing, pair: Pair, count: int) -> Iterator[Pair]:
    """The pair and its images, `count` in all."""
    yield pair
    for _ in range(count - 1):
        pair = ring.frobenius(pair[0]), ring.frobenius(pair[1])
        yield pair


def sixtuples(ring: GaloisRing, layer: Layer) -> Iterator[Pair]:
    """The sixtuples that cover the cosets of one size."""
    field = ring.field
    leaders = [combine(field.normal_basis, word) for word in pair_words(layer.size, ring.delta)]

    alone = good_positions(field, layer) if layer.threes else range(layer.alone)
    for position in alone:
        pair = theorem_2(ring, leaders[position], layer.size)
        yield from _frobenius_images(ring, pair, layer.alone_images)

    rest = [y for position, y in enumerate(leaders) if position not in alone]
    for start in range(0, len(rest), 3):
        alpha, beta, gamma = rest[start : start + 3]
        pair = theorem_1(ring, alpha, beta, gamma)
        yield from _frobenius_images(ring, pair, layer.threes_images)

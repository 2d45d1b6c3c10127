"""The base sixtuples, computed one by one as the proof of Theorem 3 goes."""

from collections.abc import Iterator

from algebraic.cosets import pair_words
from algebraic.plan import Layer, good_positions
from algebraic.theorems import Pair, theorem_1, theorem_2
from doobcore.arithmetic.field import combine
from doobcore.arithmetic.ring import GaloisRing


def _images(ring: GaloisRing, pair: Pair, count: int) -> Iterator[Pair]:
    yield pair
    for _ in range(count - 1):
        pair = ring.frobenius(pair[0]), ring.frobenius(pair[1])
        yield pair


def sixtuples(ring: GaloisRing, layer: Layer) -> Iterator[Pair]:
    field = ring.field
    pairs = [combine(field.normal_basis, word) for word in pair_words(layer.size, ring.delta)]
    alone = good_positions(field, layer) if layer.threes else range(layer.alone)
    for position in alone:
        yield from _images(ring, theorem_2(ring, pairs[position], layer.size), layer.alone_images)
    rest = [y for position, y in enumerate(pairs) if position not in alone]
    for start in range(0, len(rest), 3):
        yield from _images(ring, theorem_1(ring, *rest[start : start + 3]), layer.threes_images)

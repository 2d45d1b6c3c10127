"""Theorem 3 and its strengthening as a plan: which theorem covers which pairs of cosets."""

from dataclasses import dataclass
from itertools import islice

from algebraic.cosets import coset_count, coset_sizes, pair_words
from algebraic.theorems import is_good
from doobcore.arithmetic.field import BinaryField, combine


@dataclass(frozen=True)
class Layer:
    """The matched pairs of cosets of one size."""

    size: int
    alone: int
    """Pairs that Theorem 2 covers one by one: all of them, or else the first good ones."""
    threes: int
    """Groups of three of the other pairs, which Theorem 1 covers."""
    alone_images: int
    threes_images: int
    """How many Frobenius images of each sixtuple are listed."""

    @property
    def rows(self) -> int:
        return self.alone * self.alone_images + self.threes * self.threes_images


def has_frobenius(delta: int, method: str) -> bool:
    return method == "symmetric" or delta % 3 != 0


def layers(delta: int, method: str) -> list[Layer]:
    result = []
    for size in coset_sizes(delta):
        pairs = coset_count(size) // 2
        alone = pairs if method == "paper" and size % 3 == 0 else pairs % 3
        images = (1, 1) if has_frobenius(delta, method) else (size // 3, size)
        result.append(Layer(size, alone, (pairs - alone) // 3, *images))
    return result


def good_positions(field: BinaryField, layer: Layer) -> list[int]:
    """Where the first `layer.alone` good pairs stand among the layer's words."""
    words = enumerate(pair_words(layer.size, field.delta))
    good = (i for i, w in words if is_good(field, combine(field.normal_basis, w), layer.size))
    return list(islice(good, layer.alone))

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
    """Whether the Frobenius map keeps the partition."""
    return method == "symmetric" or delta % 3 != 0


def _layer(size: int, delta: int, method: str) -> Layer:
    pairs = coset_count(size) // 2
    # The paper's case (ii) takes every pair by itself. Otherwise we take as few as will leave a
    # multiple of 3. In the paper's case (i) that is none, by its Proposition 1.
    alone = pairs if method == "paper" and size % 3 == 0 else pairs % 3
    threes = (pairs - alone) // 3
    if has_frobenius(delta, method):  # The images follow from the group, and are not listed.
        return Layer(size, alone, threes, alone_images=1, threes_images=1)
    return Layer(size, alone, threes, alone_images=size // 3, threes_images=size)


def layers(delta: int, method: str) -> list[Layer]:
    return [_layer(size, delta, method) for size in coset_sizes(delta)]


def good_positions(field: BinaryField, layer: Layer) -> list[int]:
    """Where the first `layer.alone` good pairs stand among the layer's words."""
    elements = (combine(field.normal_basis, word) for word in pair_words(layer.size, field.delta))
    good = (position for position, y in enumerate(elements) if is_good(field, y, layer.size))
    return list(islice(good, layer.alone))

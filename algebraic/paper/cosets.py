"""Cyclotomic cosets for odd delta: their matching, and which theorem covers which of them.

The paper names a unit xi^i (1 + 2 xi^j) by its exponents. Here j is replaced by the field
element y = xi^j, which needs no logarithm. In a normal basis y is a string of delta bits. A coset
is the set of rotations of a string, the matched coset (that of y + 1) holds their complements, and
the trace is the parity of the weight. So each matched pair has one coset of trace 0, and that has
one least string.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from algebraic.paper.theorems import is_good
from doobcore.arithmetic.field import BinaryField, combine


def coset_sizes(delta: int) -> list[int]:
    """Return the sizes s > 1 that cyclotomic cosets have."""
    return [size for size in range(3, delta + 1) if delta % size == 0]


def coset_count(size: int) -> int:
    """Return N_s for odd s > 1: the elements of GF(2^s) in no smaller field, divided by s."""
    in_subfields = 2 + sum(s * coset_count(s) for s in coset_sizes(size) if s < size)
    count: int = (2**size - in_subfields) // size
    return count


def repetition(size: int, delta: int) -> int:
    """Return the factor that repeats a string of `size` bits to delta bits."""
    return sum(1 << start for start in range(0, delta, size))


def pair_strings(size: int, delta: int) -> Iterator[int]:
    """Yield one string for each matched pair of cosets of this size, in increasing order.

    These are the Lyndon words of even weight, repeated to delta bits. A Lyndon word is less than
    its other rotations. Duval's rule steps through all those of at most `size` bits.
    """
    repeat = repetition(size, delta)
    string = [0]
    while string:
        if len(string) == size and sum(string) % 2 == 0:
            yield int("".join(map(str, string)), 2) * repeat
        string = (string * size)[:size]  # Repeat the string, and cut it to the size;
        while string and string[-1] == 1:  # drop the ones at its end;
            string.pop()
        if string:  # and turn the last 0 into a 1.
            string[-1] = 1


@dataclass(frozen=True)
class CosetPairs:
    """The matched pairs of cosets of one size, counted by the theorem that covers them."""

    size: int
    alone: int
    """The number of pairs that Theorem 2 covers one by one: all, or else the first good ones."""
    threes: int
    """The number of groups of three other pairs, which Theorem 1 covers."""
    alone_images: int
    threes_images: int
    """The number of Frobenius images that are listed for each sixtuple of either kind."""

    @property
    def rows(self) -> int:
        return self.alone * self.alone_images + self.threes * self.threes_images


def has_frobenius(delta: int, symmetric: bool) -> bool:
    """Return whether the partition is invariant under the Frobenius map."""
    return symmetric or delta % 3 != 0


def _pairs_of_size(size: int, delta: int, symmetric: bool) -> CosetPairs:
    count = coset_count(size) // 2
    # The paper's case (ii) takes every pair by itself. Otherwise we take as few as will leave a
    # multiple of 3. In the paper's case (i) that is none, by its Proposition 1.
    alone = count if not symmetric and size % 3 == 0 else count % 3
    threes = (count - alone) // 3
    if has_frobenius(delta, symmetric):  # The images follow from the group, and are not listed.
        return CosetPairs(size, alone, threes, alone_images=1, threes_images=1)
    return CosetPairs(size, alone, threes, alone_images=size // 3, threes_images=size)


def pairs_by_size(delta: int, symmetric: bool) -> list[CosetPairs]:
    """Return, for each size of cosets, how many pairs each theorem covers."""
    return [_pairs_of_size(size, delta, symmetric) for size in coset_sizes(delta)]


def good_positions(field: BinaryField, pairs: CosetPairs) -> list[int]:
    """Return the positions of the first `pairs.alone` good pairs of cosets of this size."""
    elements = (
        combine(field.normal_basis, string) for string in pair_strings(pairs.size, field.delta)
    )
    good = (position for position, y in enumerate(elements) if is_good(field, y, pairs.size))
    return list(islice(good, pairs.alone))

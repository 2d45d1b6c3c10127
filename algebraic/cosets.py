"""Cyclotomic cosets and their matching, for odd delta.

The paper names a unit xi^i (1 + 2 xi^j) by its exponents. Here j is replaced by the field
element y = xi^j, which needs no logarithm. In a normal basis y is a word of delta bits: a coset
is the set of rotations of a word, the matched coset (that of y + 1) holds their complements, and
the trace is the parity of the weight. So each matched pair has one coset of trace 0, and that has
one least word.
"""

from collections.abc import Iterator


def coset_sizes(delta: int) -> list[int]:
    """The sizes s > 1 that cosets have."""
    return [size for size in range(3, delta + 1) if delta % size == 0]


def coset_count(size: int) -> int:
    """N_s, for odd s > 1: the elements of GF(2^s) in no smaller field, divided by s."""
    in_subfields = 2 + sum(s * coset_count(s) for s in coset_sizes(size) if s < size)
    count: int = (2**size - in_subfields) // size
    return count


def repetition(size: int, delta: int) -> int:
    """Multiplying a word of `size` bits by this repeats it to delta bits."""
    return sum(1 << start for start in range(0, delta, size))


def pair_words(size: int, delta: int) -> Iterator[int]:
    """One word for each matched pair of cosets of this size, in increasing order.

    These are the Lyndon words of even weight, repeated to delta bits. A Lyndon word is less than
    its other rotations. Duval's rule steps through all those of at most `size` bits.
    """
    repeat = repetition(size, delta)
    word = [0]
    while word:
        if len(word) == size and sum(word) % 2 == 0:
            yield int("".join(map(str, word)), 2) * repeat
        word = (word * size)[:size]  # Repeat the word, and cut it to the size;
        while word and word[-1] == 1:  # drop the ones at its end;
            word.pop()
        if word:  # and turn the last 0 into a 1.
            word[-1] = 1

"""Linear algebra over GF(2). A vector is an integer, or the last axis of an array taken mod 2."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

import numpy as np

from doobcore.partition import Digits, Ints


def packed(bits: Digits) -> Ints:
    """Return the vectors along the last axis as integers, with coordinate i in bit i."""
    return (bits & 1) @ (1 << np.arange(bits.shape[-1]))


def unpacked(vectors: Ints, length: int) -> Digits:
    """Return the coordinates of these integers along a new last axis."""
    return (vectors[..., None] >> np.arange(length) & 1).astype(np.uint8)


def permutation(matrix: Digits) -> Ints:
    """Return the image of every vector under a matrix that acts on columns."""
    images = np.zeros(2 ** len(matrix), np.int64)
    for bit, column in enumerate(packed(matrix.T).tolist()):
        images[1 << bit : 2 << bit] = images[: 1 << bit] ^ column
    return images


def _eliminate(vectors: Iterable[int], tag_bits: int = 0) -> Iterator[int]:
    """Yield each vector, reduced by Gaussian elimination against those before it.

    The lowest `tag_bits` bits are never pivots, so they can record which vectors were added.
    """
    pivots: dict[int, int] = {}
    for vector in vectors:
        while vector.bit_length() in pivots:
            vector ^= pivots[vector.bit_length()]
        if vector >> tag_bits:
            pivots[vector.bit_length()] = vector
        yield vector


def independent_positions(vectors: Iterable[int], wanted: int) -> list[int]:
    """Return the positions of the first `wanted` independent vectors, or of all if fewer are."""
    remainders = _eliminate(map(int, vectors))
    return list(islice((position for position, rest in enumerate(remainders) if rest), wanted))


def coordinates(basis: Sequence[int], vectors: Sequence[int]) -> list[int]:
    """Return the coordinates of vectors that lie in the span of these independent ones."""
    count = len(basis)
    tagged = [vector << count | 1 << i for i, vector in enumerate(basis)]
    untagged = [vector << count for vector in vectors]
    return list(_eliminate(tagged + untagged, count))[count:]


def _as_integers(rows: Digits) -> Iterator[int]:
    """Yield each row of zeros and ones as an integer, however long it is."""
    return (int.from_bytes(row, "little") for row in np.packbits(rows, 1, "little"))


def independent_rows(rows: Digits) -> list[int]:
    """Return the positions of the first rows that form a basis of their span."""
    return independent_positions(_as_integers(rows & np.uint8(1)), rows.shape[1])


def dependencies(rows: Digits) -> Digits:
    """Return a basis of the combinations of these rows that are 0. Each row is flattened first.

    Each combination ends at a later row than the one before it.
    """
    count = len(rows)
    tagged = np.hstack([np.eye(count, dtype=np.uint8), rows.reshape(count, rows[0].size) & 1])
    width = count // 8 + 1
    tags = (rest for rest in _eliminate(_as_integers(tagged), count) if not rest >> count)
    octets = np.frombuffer(b"".join(tag.to_bytes(width, "little") for tag in tags), np.uint8)
    return np.unpackbits(octets.reshape(-1, width), axis=1, count=count, bitorder="little")


def ranks(matrices: Digits) -> Ints:
    """Return the rank of each matrix of a stack. Each step clears one column in all of them."""
    rows = packed(matrices)
    for i in range(rows.shape[1] - 1):
        pivot, later = rows[:, i, None], rows[:, i + 1 :]
        later ^= pivot * (later & pivot & -pivot != 0)
    counts: Ints = np.count_nonzero(rows, axis=1)
    return counts

"""The same rows as `construction.readable_sixtuples`, by tables and compiled loops.

The cosets are listed as bit strings in the normal basis, where the Frobenius map is a rotation.
They are put in rows of three, and `kernels.sixtuples` turns each row into its sixtuple.
"""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from algebraic.paper import kernels
from algebraic.paper.cosets import CosetPairs, good_positions, repetition
from algebraic.paper.kernels import HALF_BITS, PIECE_BITS, PIECES, BitStrings
from doobcore.arithmetic.ring import GaloisRing
from doobcore.partition import Ints
from doobcore.runtime.batches import Progress
from doobcore.runtime.limits import usable_cores

_CHUNK_ROWS = 1 << 16
"""So many rows take a few milliseconds, so the cores share the work and Ctrl-C is soon noticed."""


def _linear_table(images: Sequence[int]) -> Ints:
    """Tabulate the GF(2)-linear map that sends bit i to images[i], with a row for each piece."""
    padded = np.zeros((PIECES, PIECE_BITS), np.int64)
    padded.flat[: len(images)] = images
    table = np.zeros((PIECES, 1), np.int64)
    for bit in range(PIECE_BITS):
        table = np.hstack([table, table ^ padded[:, bit, None]])
    return table


def _square_table(ring: GaloisRing) -> Ints:
    """Tabulate the square in the ring of each piece, by (v + x^i)^2 = v^2 + x^2i + 2 v x^i.

    An entry has the low bits of the coefficients in its low half, and the high bits in the other.
    """
    table = np.zeros((PIECES, 1 << PIECE_BITS), np.int64)
    for i in range(ring.delta):
        piece, bit = divmod(i, PIECE_BITS)
        count = 1 << bit
        power = ring.lift(1 << i)
        square = ring.multiply(power, power)
        low, high = ring.residue(square), ring.residue(square >> 1)
        times_power = _linear_table([ring.field.multiply(1 << j, 1 << i) for j in range(i)])

        known = table[piece, :count]
        carries = known & low
        added_high = high ^ carries ^ times_power[piece, :count]
        table[piece, count : 2 * count] = known ^ low ^ (added_high << HALF_BITS)
    return table


def _tables(ring: GaloisRing) -> Ints:
    """Return the four tables that `kernels.sixtuples` takes."""
    field = ring.field
    basis = [1 << i for i in range(ring.delta)]
    x_to_delta = field.modulus ^ (1 << ring.delta)
    normal = _linear_table(field.normal_basis)
    overflow = _linear_table([field.multiply(x_to_delta, x) for x in basis])
    half_trace = _linear_table([field.half_trace(x) | field.trace(x) << HALF_BITS for x in basis])
    return np.stack([normal, overflow, half_trace, _square_table(ring)])


def _rotations(strings: BitStrings, shifts: Ints, delta: int) -> BitStrings:
    """Return the image of each string under each frobenius^shift, along a new last axis."""
    wide = strings.astype(np.int64)[..., None]
    rotated: Ints = (wide << shifts | wide >> (delta - shifts)) & (2**delta - 1)
    return rotated.astype(np.int32)


def _rows(ring: GaloisRing, pairs: CosetPairs) -> Iterator[tuple[BitStrings, int]]:
    """Yield the rows (alpha, beta, gamma) for Theorem 2, and then those for Theorem 1.

    Each array comes with the number of Frobenius images to list.
    """
    strings = np.empty(pairs.alone + 3 * pairs.threes, np.int32)
    kernels.even_lyndon_words(pairs.size, repetition(pairs.size, ring.delta), strings)
    if pairs.threes and pairs.alone:  # Move the good pairs to the front.
        positions = good_positions(ring.field, pairs)
        head = strings[: positions[-1] + 1]
        head[:] = np.concatenate([head[positions], np.delete(head, positions)])
    thirds = np.arange(3) * (pairs.size // 3)
    yield _rotations(strings[: pairs.alone], thirds, ring.delta), pairs.alone_images
    yield strings[pairs.alone :].reshape(-1, 3), pairs.threes_images


def _chunks(ring: GaloisRing, plan: Sequence[CosetPairs]) -> Iterator[tuple[BitStrings, int]]:
    for pairs in plan:
        for rows, images in _rows(ring, pairs):
            step = _CHUNK_ROWS // images
            for start in range(0, len(rows), step):
                yield rows[start : start + step], images


def sixtuples(ring: GaloisRing, plan: Sequence[CosetPairs], progress: Progress) -> Ints:
    """Return the base sixtuples of Theorem 3, computed on all cores."""
    out = np.empty((sum(pairs.rows for pairs in plan), 2), np.int64)
    tables = _tables(ring)

    def fill(rows: BitStrings, images: int, start: int) -> int:
        """Write the sixtuples of a chunk from `start` on, and return where they end."""
        if images > 1:
            rotated = _rotations(rows, np.arange(images), ring.delta)
            rows = np.ascontiguousarray(rotated.transpose(0, 2, 1)).reshape(-1, 3)
        kernels.sixtuples(rows, ring.delta, tables, out[start : start + len(rows)])
        return start + len(rows)

    pool = ThreadPoolExecutor(usable_cores())
    try:
        jobs, start = [], 0
        for rows, images in _chunks(ring, plan):
            jobs.append(pool.submit(fill, rows, images, start))
            start += len(rows) * images
        for job in jobs:
            progress(job.result(), len(out))
    finally:
        pool.shutdown(cancel_futures=True)
    return out

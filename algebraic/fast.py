"""The same rows as `readable`, by tables and compiled loops, on all cores."""

import os
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from algebraic import kernels
from algebraic.kernels import Words
from algebraic.plan import Layer, good_positions
from doobcore.arithmetic.ring import GaloisRing
from doobcore.partition import Ints, Progress

_CHUNK_ROWS = 1 << 16


def _xor_table(images: Sequence[int]) -> Ints:
    """A GF(2)-linear map as three tables of 11 bits each."""
    padded = np.array([*images, *[0] * (33 - len(images))], np.int64).reshape(3, 11)
    table = np.zeros((3, 1), np.int64)
    for bit in range(11):
        table = np.hstack([table, table ^ padded[:, bit, None]])
    return table


def _square_table(ring: GaloisRing) -> Ints:
    """Ring squares of 11-bit pieces, built up by (v + x^i)^2 = v^2 + x^2i + 2 v x^i."""
    table = np.zeros((3, 2048), np.int64)
    for i in range(ring.delta):
        piece, count = i // 11, 1 << i % 11
        square = ring.multiply(1 << 2 * i, 1 << 2 * i)
        low, high = ring.residue(square), ring.residue(square >> 1)
        cross = _xor_table([ring.field.multiply(1 << j, 1 << i) for j in range(i)])[piece, :count]
        known = table[piece, :count]
        table[piece, count : 2 * count] = known ^ low ^ (high ^ cross ^ known & low) << 32
    return table


def _tables(ring: GaloisRing) -> Ints:
    field, bits = ring.field, range(ring.delta)
    top = field.modulus ^ 1 << ring.delta
    return np.stack(
        [
            _xor_table(field.normal_basis),
            _xor_table([field.multiply(top, 1 << i) for i in bits]),
            _xor_table([field.half_trace(1 << i) | field.trace(1 << i) << 32 for i in bits]),
            _square_table(ring),
        ]
    )


def _rotations(words: Words, shifts: Ints, delta: int) -> Words:
    """Each word under frobenius^shift, along a new last axis."""
    wide = words.astype(np.int64)[..., None]
    rotated: Ints = (wide << shifts | wide >> delta - shifts) & 2**delta - 1
    return rotated.astype(np.int32)


def _groups(ring: GaloisRing, layer: Layer) -> Iterator[tuple[Words, int]]:
    """Rows (alpha, beta, gamma), and how many Frobenius images of each to list."""
    words = np.empty(layer.alone + 3 * layer.threes, np.int32)
    kernels.even_lyndon_words(layer.size, (2**ring.delta - 1) // (2**layer.size - 1), words)
    if layer.threes and layer.alone:
        positions = good_positions(ring.field, layer)
        head = words[: positions[-1] + 1]
        head[:] = np.concatenate([head[positions], np.delete(head, positions)])
    thirds = np.arange(3) * (layer.size // 3)
    yield _rotations(words[: layer.alone], thirds, ring.delta), layer.alone_images
    yield words[layer.alone :].reshape(-1, 3), layer.threes_images


def sixtuples(ring: GaloisRing, plan: Sequence[Layer], progress: Progress) -> Ints:
    out = np.empty((sum(layer.rows for layer in plan), 2), np.int64)
    tables = _tables(ring)

    def fill(words: Words, images: int, start: int) -> int:
        if images > 1:
            rotated = _rotations(words, np.arange(images), ring.delta)
            words = np.ascontiguousarray(rotated.transpose(0, 2, 1)).reshape(-1, 3)
        kernels.sixtuples(words, ring.delta, tables, out[start : start + len(words)])
        return start + len(words)

    pool = ThreadPoolExecutor(os.cpu_count())
    try:
        jobs, start = [], 0
        for layer in plan:
            for words, images in _groups(ring, layer):
                step = _CHUNK_ROWS // images
                for i in range(0, len(words), step):
                    jobs.append(pool.submit(fill, words[i : i + step], images, start + i * images))
                start += len(words) * images
        for job in jobs:
            progress(job.result(), len(out))
    finally:
        pool.shutdown(cancel_futures=True)
    return out

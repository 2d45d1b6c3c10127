"""The check on orbits, for the groups <xi, frobenius^step>. docs/certificates.md proves it.

Every orbit of the group and -1 has a key. A listed sixtuple meets three orbits. If no other
listed block meets them and the group acts freely on them, its images cover them exactly once.
The few other blocks get the exact test in `crowded`.
"""

import os
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from certify.crowded import CrowdedOrbits
from certify.field import Field, Keys
from certify.findings import Facts, missed, small_pairs
from certify.space import Space
from doobcore.partition import Ints, Mask, Partition, Progress
from doobcore.runtime.errors import InternalError

_COMPILE_FROM_ROWS = 200_000
_CHUNK = 1 << 16


def sixtuple_keys(field: Field, step: int, pairs: Ints, out: Keys) -> None:
    """Write the keys of a, b and a + b for each row."""
    three = Space(field.delta).members(*pairs.T)[:, :3]
    out[:] = field.key(field.split(three)[1], step).ravel()


def _all_keys(field: Field, step: int, partition: Partition, progress: Progress) -> Keys:
    """Three keys for each listed block, in the order of `block_label`."""
    pairs = partition.sixtuples
    keys = np.empty(3 * partition.listed, np.uint32)
    if len(pairs) >= _COMPILE_FROM_ROWS:
        from certify.kernel import compiled_keys

        fill = compiled_keys(field, step)
    else:
        fill = partial(sixtuple_keys, field, step)

    def job(start: int) -> int:
        stop = min(start + _CHUNK, len(pairs))
        fill(pairs[start:stop], keys[3 * start : 3 * stop])
        return stop

    pool = ThreadPoolExecutor(os.cpu_count())
    try:
        for done in pool.map(job, range(0, len(pairs), _CHUNK)):
            progress(done, len(pairs))
    finally:
        pool.shutdown(cancel_futures=True)
    sixtuple_keys(field, step, small_pairs(partition), keys[3 * len(pairs) :])
    return keys


def _sorted(keys: Keys) -> Keys:
    if len(keys) < 3 * _COMPILE_FROM_ROWS:
        return np.sort(keys)
    from certify.kernel import radix_sorted

    return radix_sorted(keys)


def _comes_back(field: Field, keys: Ints, places: int) -> Mask:
    turned = field.rotate(keys, places) ^ keys
    back: Mask = (turned == 0) | (turned == field.doubles - 1)
    return back


def _survey_keys(field: Field, step: int, ordered: Keys) -> tuple[Keys, int]:
    """The keys that are repeated or have a short orbit, and the number of classes met.

    A class is an orbit of units under xi and -1. There are 2^(delta - 1) of them.
    """
    periods = [p for p in range(step, field.delta, step) if field.delta % p == 0]
    crowded, classes = [ordered[:0]], 0
    for start in range(0, len(ordered), _CHUNK):
        keys = ordered[start : start + _CHUNK].astype(np.int64)
        first = np.diff(keys, prepend=int(ordered[start - 1]) if start else -1) != 0
        length = np.full(len(keys), field.delta // step)
        for period in reversed(periods):
            length[_comes_back(field, keys, period)] = period // step
        unit = keys != field.doubles
        classes += int(length[first & unit].sum())
        special = ~first | ~unit | (length < field.delta // step)
        crowded.append(np.unique(keys[special]).astype(np.uint32))
    return np.concatenate(crowded), classes


def _among(ordered: Keys, keys: Keys) -> Mask:
    if not len(ordered):
        return np.zeros(len(keys), bool)
    found: Mask = ordered[np.minimum(np.searchsorted(ordered, keys), len(ordered) - 1)] == keys
    return found


def _missed_unit(field: Field, step: int, ordered: Keys) -> int:
    """A unit whose key is absent."""
    for start in range(0, field.doubles, _CHUNK):
        alpha = np.arange(start, min(start + _CHUNK, field.doubles))
        keys = field.key(alpha, step).astype(np.uint32)
        order = np.argsort(keys)
        if (absent := ~_among(ordered, keys[order])).any():
            return int(field.join(np.ones(1, np.int64), alpha[order[absent][:1]])[0])
    raise InternalError("the count of classes is short, but no class is missing")


def check_on_orbits(partition: Partition, step: int, progress: Progress) -> Facts:
    """The caller has checked the polynomial and the types of the listed blocks."""
    field, space = Field(partition.polynomial or ()), Space(partition.delta)
    keys = _all_keys(field, step, partition, progress)
    ordered = _sorted(keys)
    crowded, classes = _survey_keys(field, step, ordered)
    sieve = np.zeros(1 << 20, bool)  # Spares most keys the binary search.
    sieve[crowded & 0xFFFFF] = True
    entries = [np.zeros(0, np.int64)]
    for start in range(0, len(keys), _CHUNK):
        maybe = start + np.flatnonzero(sieve[keys[start : start + _CHUNK] & 0xFFFFF])
        entries.append(maybe[_among(crowded, keys[maybe])])
    exact = CrowdedOrbits(field, step, partition)
    exact.check(np.concatenate(entries), keys)
    if not len(ordered) or ordered[-1] != field.doubles:
        raise missed(space.text(2))
    if classes != field.doubles // 2:
        raise missed(space.text(_missed_unit(field, step, ordered)))
    # xi is transitive on the doubles, so triples of one kind cover them all.
    n = field.doubles - 1
    n_prime, n_double_prime = (0, n) if len(partition.triples) else (n // 3, 0)
    m = (space.size - 1 - 3 * (n_prime + n_double_prime)) // 6
    pure = tuple(exact.only_permutes(str(word)) for word in partition.symmetry)
    return Facts(partition.delta, 0, m, n_prime, n_double_prime, pure, not exact.twists)

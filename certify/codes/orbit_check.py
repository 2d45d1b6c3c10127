"""The check on orbits, for the groups <xi, frobenius^step>. docs/certificates.md proves it.

Every orbit of the group and -1 has a key. A listed sixtuple meets three orbits. If no other
listed block meets them and the group acts freely on them, its images cover them exactly once.
The blocks that meet any other orbit get the test in `overlaps`.

For even delta, a power w of xi has 1 + w + w^2 = 0, and it turns each sixtuple ±{u, wu, w^2 u}. The
images of such a block through u are those through wu. So it counts as meeting its orbit only once.

An entry is a member of a listed block: entry 3i + k is member k of block i.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from certify.arithmetic.field import Field, Keys
from certify.arithmetic.space import Space
from certify.codes.findings import Facts, missed, small_pairs
from certify.codes.overlaps import OverlapTest
from doobcore.partition import Ints, Mask, Partition
from doobcore.runtime.batches import Progress, batches
from doobcore.runtime.errors import InternalError
from doobcore.runtime.limits import usable_cores

_COMPILE_FROM_UNITS = 600_000
"""With fewer units than these, NumPy has finished before numba has loaded."""
_CHUNK = 1 << 16
_SIEVE_SIZE = 1 << 20  # It fits in the cache.


def parameter_bits(field: Field, expected: int) -> Callable[[Ints], Keys]:
    """Return a function that gives the string of alpha for each unit t(1 + 2 alpha) of a vector.

    If the `expected` number of units is large, it is compiled, and can run in several threads.
    """
    if expected >= _COMPILE_FROM_UNITS:
        from certify.arithmetic.kernel import compiled_bits

        return compiled_bits(field)
    return lambda units: field.normal_bits(field.split(units)[1]).astype(np.uint32)


def sixtuple_keys(field: Field, step: int, pairs: Ints, out: Keys) -> None:
    """Write the keys of a, b and a + b for each row."""
    three = Space(field.delta).members(*pairs.T)[:, :3]
    _, alpha = field.split(three)
    out[:] = field.key(alpha, step).ravel()


def _all_keys(field: Field, step: int, partition: Partition, progress: Progress) -> Keys:
    """Return the key of each entry."""
    pairs = partition.sixtuples
    keys = np.empty(3 * partition.listed, np.uint32)
    if 3 * len(pairs) >= _COMPILE_FROM_UNITS:
        from certify.arithmetic.kernel import compiled_keys

        fill = compiled_keys(field, step)
    else:
        fill = partial(sixtuple_keys, field, step)

    def job(start: int) -> int:
        stop = min(start + _CHUNK, len(pairs))
        fill(pairs[start:stop], keys[3 * start : 3 * stop])
        return stop

    pool = ThreadPoolExecutor(usable_cores())
    try:
        for done in pool.map(job, range(0, len(pairs), _CHUNK)):
            progress(done, len(pairs))
    finally:
        pool.shutdown(cancel_futures=True)

    small, small_keys = small_pairs(partition), keys[3 * len(pairs) :]
    for batch in batches(len(small), progress, _CHUNK):
        sixtuple_keys(field, step, small[batch], small_keys[3 * batch.start : 3 * batch.stop])
    return keys


def _turned(field: Field, partition: Partition, progress: Progress) -> Mask:
    """Return which listed blocks are sixtuples ±{u, wu, w^2 u}."""
    turned = np.zeros(partition.listed, bool)
    if field.delta % 2 == 0:
        space = Space(field.delta)
        times_w = space.automorphism(f"xi^{field.all_ones // 3}", partition.polynomial, 0)
        for batch in batches(len(partition.sixtuples), progress):
            a, b = partition.sixtuples[batch].T
            image = times_w(a)
            turned[batch] = (b == image) | (b == space.other_mate(a, image))
    return turned


def _classes_in_orbit(field: Field, step: int, keys: Ints) -> Ints:
    """Return how many rotations by `step` bring each string back to itself or its complement."""
    lengths = np.full(len(keys), field.delta // step)
    periods = [p for p in range(step, field.delta, step) if field.delta % p == 0]
    for period in reversed(periods):  # The least period comes last, and so counts.
        change = field.rotate(keys, period) ^ keys
        lengths[(change == 0) | (change == field.all_ones)] = period // step
    return lengths


def _scan_keys(field: Field, step: int, ordered: Keys, progress: Progress) -> tuple[Keys, int]:
    """Return the keys that need the overlap test, in order, and the number of classes met.

    A class is an orbit of units under xi and -1. There are 2^(delta - 1) of them.
    """
    to_test = [np.zeros(0, np.uint32)]
    classes = 0
    previous = -1
    for batch in batches(len(ordered), progress, _CHUNK):
        keys = ordered[batch].astype(np.int64)
        is_first = np.diff(keys, prepend=previous) != 0
        is_unit = keys != field.doubles
        lengths = _classes_in_orbit(field, step, keys)
        classes += int(lengths[is_first & is_unit].sum())
        is_short = lengths < field.delta // step
        to_test.append(np.unique(ordered[batch][~is_first | ~is_unit | is_short]))
        previous = int(keys[-1])
    return np.concatenate(to_test), classes


def _among(ordered: Keys, keys: Keys) -> Mask:
    """Return which of the keys are in a sorted array, which is empty only if `keys` is."""
    order = np.argsort(keys)  # The searches are much faster in order.
    places = np.minimum(np.searchsorted(ordered, keys[order]), len(ordered) - 1)
    found = np.empty(len(keys), bool)
    found[order] = ordered[places] == keys[order]
    return found


def _entries_with(wanted: Keys, keys: Keys, progress: Progress) -> Ints:
    """Return the entries whose key is among the wanted ones, which are in order."""
    sieve = np.zeros(_SIEVE_SIZE, bool)  # It spares most keys the binary search.
    sieve[wanted % _SIEVE_SIZE] = True
    entries = [np.zeros(0, np.int64)]
    for batch in batches(len(keys), progress, _CHUNK):
        maybe = batch.start + np.flatnonzero(sieve[keys[batch] & (_SIEVE_SIZE - 1)])
        entries.append(maybe[_among(wanted, keys[maybe])])
    return np.concatenate(entries)


def _missed_unit(field: Field, step: int, ordered: Keys, progress: Progress) -> int:
    """Return a unit whose key is absent."""
    for batch in batches(field.doubles, progress, _CHUNK):
        alpha = np.arange(batch.start, batch.stop)
        absent = alpha[~_among(ordered, field.key(alpha, step).astype(np.uint32))]
        if len(absent):
            return int(field.join(np.ones(1, np.int64), absent[:1])[0])
    raise InternalError("the count of classes is short, but no class is missing")


def check_on_orbits(partition: Partition, step: int, progress: Progress) -> Facts:
    """Check a partition on the orbits of <xi, frobenius^step>.

    The caller has checked the polynomial and the types of the listed blocks.
    """
    field, space = Field(partition.polynomial or ()), Space(partition.delta)
    keys = _all_keys(field, step, partition, progress)
    turned = _turned(field, partition, progress)
    counted = keys
    if turned.any():
        by_block = keys.reshape(-1, 3)
        counted = np.concatenate([by_block[turned, 0], by_block[~turned].ravel()])
    ordered = np.sort(counted)
    to_test, classes = _scan_keys(field, step, ordered, progress)

    # No element is covered twice.
    test = OverlapTest(field, step, partition)
    if turned.any():
        test.maps_within_blocks[0] = [field.power(field.powers[1:2], field.all_ones // 3)]
    test.check(_entries_with(to_test, keys, progress), keys, progress)

    # None is missed. The non-units form one orbit, whose key is the largest.
    if len(ordered) == 0 or ordered[-1] != field.doubles:
        raise missed(space.text(2))
    if classes != field.doubles // 2:
        raise missed(space.text(_missed_unit(field, step, ordered, progress)))

    # xi is transitive on the non-units, so triples of one kind cover them all.
    n = 2**field.delta - 1
    n_prime, n_double_prime = (0, n) if len(partition.triples) else (n // 3, 0)
    m = (space.size - 1 - 3 * (n_prime + n_double_prime)) // 6
    pure = tuple(test.only_permutes(str(entry), progress) for entry in partition.symmetry)
    return Facts(partition.delta, 0, m, n_prime, n_double_prime, pure, not test.maps_within_blocks)

"""Number the orbits of strings of bits under rotation and a sign, with no table of all strings.

Such an orbit is a *necklace*. It is known by its least string, and its number is the rank of that
among all least strings. A bit set with running counts gives the rank in one look-up.

The local search compiles `rotated` and `rank`, so they must work on integers as well as on arrays.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from doobcore.runtime.limits import Deadline

Strings = Any
"""One string, or an array of them."""

_ACTIVITY = "computing the orbits"
_SHIFT = 5
_RUN = 1 << _SHIFT
"""An entry of the ranks stands for so many consecutive strings."""
_BITS_AT_A_TIME = 3
"""Prefixes grow by so many bits. More would try too many that fail, and fewer test too often."""
_FEW_STRINGS = 2048
"""Up to so many strings take all their rotations at once. More would leave the processor's
cache."""


class Necklaces(NamedTuple):
    """The numbering of the necklaces of one length."""

    length: int
    step: int
    """Strings rotate by the multiples of this divisor of their length."""
    sign: int
    """Negation flips these bits. No rotation changes them. If the step is the length, this is 1."""
    ranks: Any
    """For each run of strings: a bit for each that is least, and above those bits the number of
    least strings before the run."""


NO_NECKLACES = Necklaces(0, 0, 0, np.zeros(0, np.int64))


def rotated(necklaces: Necklaces, strings: Strings, places: Strings) -> Strings:
    """Return the strings, rotated by so many places towards their high bits."""
    length = necklaces.length
    return (strings << places | strings >> (length - places)) & ((1 << length) - 1)


def _ones(bits: Strings) -> Strings:
    """Count the set bits among 32: in each pair, in each four, in each byte, and in all."""
    pairs = bits - (bits >> 1 & 0x55555555)
    fours = (pairs & 0x33333333) + (pairs >> 2 & 0x33333333)
    eights = (fours + (fours >> 4)) & 0x0F0F0F0F
    return eights * 0x01010101 >> 24 & 0xFF


def rank(necklaces: Necklaces, least: Strings) -> Strings:
    """Return the number of the necklace with this least string. An array must have 64 bits."""
    if necklaces.step == necklaces.length:  # All even strings are least.
        return least >> 1
    entry = necklaces.ranks[least >> _SHIFT]
    earlier_in_run = (1 << (least & (_RUN - 1))) - 1
    return (entry >> _RUN) + _ones(entry & earlier_in_run)


def least_rotation(necklaces: Necklaces, strings: NDArray[Any]) -> NDArray[Any]:
    """Return the least rotation of each string."""
    places = np.arange(0, necklaces.length, necklaces.step, dtype=strings.dtype)
    if strings.size <= _FEW_STRINGS:
        rotations = rotated(necklaces, strings, places.reshape(-1, *[1] * strings.ndim))
        return np.asarray(rotations.min(axis=0))
    least = strings
    for some in places[1:].tolist():
        least = np.minimum(least, rotated(necklaces, strings, some))
    return least


def least_string(necklaces: Necklaces, strings: NDArray[Any]) -> NDArray[Any]:
    """Return the least string of each string's necklace, under rotation and the sign."""
    negated = strings ^ necklaces.sign
    least: NDArray[Any] = np.minimum(
        least_rotation(necklaces, strings), least_rotation(necklaces, negated)
    )
    return least


def _least_strings(
    necklaces: Necklaces, prefixes: NDArray[np.int32], missing: int, deadline: Deadline
) -> Iterator[NDArray[np.int32]]:
    """Yield the least strings that begin with these prefixes, in order. The `missing` bits are 0.

    A prefix is dropped if some image is less, even with ones for all its missing bits. That leaves
    a few prefixes for each necklace, and the test is exact once no bit is missing.
    """
    unknown = (1 << missing) - 1
    for sign in (necklaces.sign, 0):
        prefixes = prefixes[least_rotation(necklaces, (prefixes ^ sign) | unknown) >= prefixes]
    if not missing:
        yield prefixes
        return
    rest = (missing - 1) // _BITS_AT_A_TIME * _BITS_AT_A_TIME
    endings = np.arange(1 << (missing - rest), dtype=np.int32) << rest
    for part in deadline.batches(len(prefixes), _ACTIVITY):
        longer = (prefixes[part, None] | endings).ravel()
        yield from _least_strings(necklaces, longer, rest, deadline)


def list_necklaces(
    length: int, step: int, sign: int, deadline: Deadline
) -> tuple[Necklaces, NDArray[np.int32]]:
    """Return the numbering of all necklaces, and their least strings in its order."""
    unranked = NO_NECKLACES._replace(length=length, step=step, sign=sign)
    least = np.concatenate([*_least_strings(unranked, np.zeros(1, np.int32), length, deadline)])
    if step == length:
        return unranked, least
    ranks = np.zeros((int(least[-1]) >> _SHIFT) + 1, np.int64)
    for part in deadline.batches(len(least), _ACTIVITY):
        runs, places = least[part] >> _SHIFT, least[part].astype(np.int64) & (_RUN - 1)
        firsts = np.flatnonzero(np.diff(runs, prepend=-1))
        # A run that began in the batch before has its count already.
        before = np.where(ranks[runs[firsts]] == 0, part.start + firsts, 0)
        ranks[runs[firsts]] |= before << _RUN | np.bitwise_or.reduceat(1 << places, firsts)
    return unranked._replace(ranks=ranks), least

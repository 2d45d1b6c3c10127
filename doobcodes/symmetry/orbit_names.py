"""Name the orbits of sixtuples under <xi, frobenius^step>, so that partitions can be compared.

A unit is t(1 + 2 alpha). In a normal basis alpha is a string of delta bits, which xi fixes, -1
complements and the Frobenius map rotates. So an orbit of units has a *key*: its least alpha.

In an orbit of sixtuples take the least key of any member, and the one sixtuple a + b + c = 0 whose
member a is 1 + 2 alpha for that very alpha. It is determined by b, that is, by the alpha of b and
its residue x. The residues of b and c differ by 1, so their bits are complements, and we call b
the member with the lesser one. The orbit's name is three strings: the key, x, and the alpha of b.

No listed sixtuple has to be moved to that place. Multiplying by xi changes none of the three, if x
is read as the ratio of the residues, and a + 2b has the parameter alpha + x.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import cast

import numpy as np
from numpy.typing import NDArray

from certify.arithmetic.field import Field
from certify.codes.orbit_check import parameter_bits
from doobcore.arithmetic.module import LinearMap
from doobcore.arithmetic.ring import GaloisRing
from doobcore.partition import Ints
from doobcore.runtime.batches import Progress, batches, no_progress
from doobcore.runtime.limits import usable_cores

Bits = NDArray[np.uint32]

_HALF_BITS = 32
_SIXTUPLES_AT_A_TIME = 1 << 15
"""A thread takes this many in one task. Many more would not fit in the processor's cache."""


def _paired(high: Bits, low: Bits) -> Ints:
    return high.astype(np.int64) << _HALF_BITS | low


def _distinct(pieces: tuple[Ints, ...]) -> Ints:
    values = np.concatenate(pieces)
    values.sort()
    distinct: Ints = values[np.append(True, values[1:] != values[:-1])]
    return distinct


def _all_among(ordered: Ints, values: Ints) -> bool:
    places = np.minimum(np.searchsorted(ordered, values), len(ordered) - 1)
    return bool((ordered[places] == values).all())


@dataclass(frozen=True)
class Names:
    """The names of the orbits of one partition.

    A name has 93 bits. Within one partition its key decides it, so two sorted halves will do.
    """

    keys_and_ratios: Ints
    keys_and_partners: Ints

    def __contains__(self, other: "Names") -> bool:
        return _all_among(self.keys_and_ratios, other.keys_and_ratios) and _all_among(
            self.keys_and_partners, other.keys_and_partners
        )


class OrbitNamer:
    """This names orbits in one ring. The expected number of `rows` decides if compiling pays."""

    def __init__(self, ring: GaloisRing, step: int, rows: int, progress: Progress) -> None:
        self._ring, self._progress = ring, progress
        self._rotations = range(0, ring.delta, step)
        self._ones = np.uint32(2**ring.delta - 1)
        self._alphas_of = parameter_bits(Field(ring.polynomial), 3 * rows)

    def _rotated(self, alphas: Bits, places: Bits | int) -> Bits:
        rotated = (alphas << places | alphas >> self._ring.delta - places) & self._ones
        return cast(Bits, rotated)

    def _unsigned(self, alphas: Bits) -> Bits:
        return cast(Bits, np.minimum(alphas, alphas ^ self._ones))

    def _keys(self, alphas: Bits) -> Bits:
        keys = self._unsigned(alphas)
        for places in self._rotations[1:]:
            np.minimum(keys, self._unsigned(self._rotated(alphas, places)), out=keys)
        return keys

    def _members(self, pairs: Ints, move: LinearMap) -> tuple[Ints, Bits]:
        """Return members a, b and c with a + b + c = 0 of the moved sixtuples, and their alphas."""
        ring = self._ring
        a, b = pairs.T if move.images == ring.basis.tolist() else move(pairs.T)
        members = np.stack([a, b, ring.negate(ring.add(a, b))])
        return members, self._alphas_of(members.ravel()).reshape(members.shape)

    def _name_halves(self, pairs: Ints, move: LinearMap) -> list[Ints]:
        ring, columns = self._ring, np.arange(len(pairs))
        members, alphas = self._members(pairs, move)
        keys = self._keys(alphas)
        first = keys.argmin(axis=0)
        second, third = (first + 1) % 3, (first + 2) % 3
        key, alpha = keys[first, columns], alphas[first, columns]

        rotation = np.zeros_like(alpha)  # It takes alpha to its key, up to sign.
        for places in self._rotations[1:]:
            rotation[self._unsigned(self._rotated(alpha, places)) == key] = places
        sign = self._rotated(alpha, rotation) ^ key

        shifted = ring.add(members[first, columns], ring.double(members[second, columns]))
        ratio = self._rotated(self._alphas_of(shifted) ^ alpha, rotation)
        lesser_ratio = self._unsigned(ratio)
        partner = alphas[np.where(ratio == lesser_ratio, second, third), columns]
        return [_paired(key, lesser_ratio), _paired(key, self._rotated(partner, rotation) ^ sign)]

    def _keys_and_classes(self, pairs: Ints, move: LinearMap) -> list[Ints]:
        """Return the least key of each orbit of sixtuples, and the classes of units it covers."""
        keys = np.sort(self._keys(self._members(pairs, move)[1]), axis=0)
        classes = np.full_like(keys, len(self._rotations))
        for period, places in reversed(list(enumerate(self._rotations))[1:]):
            if self._ring.delta % places == 0:
                classes[self._unsigned(self._rotated(keys, places)) == keys] = period
        classes[1:][keys[1:] == keys[:-1]] = 0  # Two members in one orbit count once.
        return [_paired(keys[0], classes.sum(axis=0, dtype=np.uint32))]

    def _over_all(
        self, work: Callable[[Ints, LinearMap], list[Ints]], pairs: Ints, move: LinearMap
    ) -> list[Ints]:
        """Run `work` on all sixtuples in threads, and return its arrays sorted, without repeats."""
        slices = list(batches(len(pairs), no_progress, _SIXTUPLES_AT_A_TIME))
        pool, parts = ThreadPoolExecutor(usable_cores()), []
        try:
            for part in pool.map(lambda batch: work(pairs[batch], move), slices):
                parts.append(part)
                self._progress(len(parts), len(slices))
            return list(pool.map(_distinct, zip(*parts, strict=True)))
        finally:
            pool.shutdown(cancel_futures=True)

    def names(self, pairs: Ints, move: LinearMap) -> Names:
        """Name the orbits of the images of sixtuples that lie in one invariant partition."""
        return Names(*self._over_all(self._name_halves, pairs, move))

    def orbit_sizes(self, pairs: Ints, move: LinearMap) -> dict[int, int]:
        """Return how many of the orbits have each number of sixtuples."""
        (orbits,) = self._over_all(self._keys_and_classes, pairs, move)
        tally = np.bincount(orbits & 2**_HALF_BITS - 1)
        class_size = 2 * (2**self._ring.delta - 1)
        return {
            classes * class_size // 6: count
            for classes, count in enumerate(tally.tolist())
            if count
        }

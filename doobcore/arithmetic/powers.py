"""Coordinates along the orbits of xi, from tables of 2^delta entries."""

import numpy as np

from doobcore.arithmetic.module import LinearMap
from doobcore.arithmetic.ring import GaloisRing
from doobcore.partition import Ints
from doobcore.runtime.limits import Deadline

_CHUNK = 1 << 18


def _even_bits(x: Ints) -> Ints:
    x = x & 0x1555555555555555
    x = (x | x >> 1) & 0x3333333333333333
    x = (x | x >> 2) & 0x0F0F0F0F0F0F0F0F
    x = (x | x >> 4) & 0x00FF00FF00FF00FF
    x = (x | x >> 8) & 0x0000FFFF0000FFFF
    return (x | x >> 16) & 0xFFFFFFFF


class PowerTable:
    """Writes each nonzero element as xi^shift times the start of its track.

    A track is an orbit of xi. With n = 2^delta - 1, track j < n starts at 1 + 2 xi^j, track n
    at 1 and track n + 1 at 2. The tables come from applying the matrix of xi to 1 and from
    nothing else: that orbit has one element in each nonzero residue class mod 2.
    """

    def __init__(self, ring: GaloisRing, deadline: Deadline | None = None) -> None:
        self.ring = ring
        self.n = n = 2**ring.delta - 1
        self.powers = np.zeros(n + 1, np.int64)  # The last entry stays 0.
        self.powers[0] = 1
        self._logs = np.full(n + 1, n, np.int32)
        self._logs[1] = 0
        step, filled = LinearMap(ring, ring.word_images("xi")), 1
        while filled < n:
            count = min(filled, n - filled)
            for start in range(0, count, _CHUNK):
                if deadline:
                    deadline.check("tabulating the orbits")
                stop = min(start + _CHUNK, count)
                images = step(self.powers[start:stop])
                self.powers[filled + start : filled + stop] = images
                self._logs[_even_bits(images)] = np.arange(filled + start, filled + stop)
            step, filled = step.squared(), filled + count

    def element(self, track: Ints, shift: Ints) -> Ints:
        n = self.n
        base = self.powers[shift % n]
        upper = self.powers[np.where(track < n, (track + shift) % n, n)]
        elements: Ints = np.where(track > n, self.ring.double(base), base ^ self.ring.double(upper))
        return elements

    def locate(self, elements: Ints) -> tuple[Ints, Ints]:
        """The track and shift of nonzero elements."""
        n = self.n
        first = self._logs[_even_bits(elements)].astype(np.int64)
        second = self._logs[_even_bits((elements ^ self.powers[first]) >> 1)].astype(np.int64)
        track = np.where(first == n, n + 1, np.where(second == n, n, (second - first) % n))
        return track, np.where(first == n, second, first)

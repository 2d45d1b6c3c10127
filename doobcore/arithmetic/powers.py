"""Coordinates along the orbits of xi, from tables of 2^delta entries."""

import numpy as np

from doobcore.arithmetic.module import LinearMap
from doobcore.arithmetic.ring import GaloisRing
from doobcore.partition import Ints
from doobcore.runtime.limits import Deadline

_CHUNK = 1 << 15
"""So many elements at a time stay in the processor's cache."""
_RUNS = (
    0x1555555555555555,
    0x3333333333333333,
    0x0F0F0F0F0F0F0F0F,
    0x00FF00FF00FF00FF,
    0x0000FFFF0000FFFF,
    0x00000000FFFFFFFF,
)
"""Mask k keeps every other run of 2^k bits."""


def residues(elements: Ints) -> Ints:
    """The elements mod 2, with one bit for each coefficient."""
    bits = elements & _RUNS[0]
    for k, mask in enumerate(_RUNS[1:]):
        bits = (bits | bits >> (1 << k)) & mask
    return bits


def lifts(bits: Ints) -> Ints:
    """The elements with coefficients 0 and 1 that have these residues."""
    elements = bits.astype(np.int64)
    for k, mask in reversed(list(enumerate(_RUNS[:-1]))):
        elements = (elements | elements << (1 << k)) & mask
    return elements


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
        self.logs = np.full(n + 1, n, np.int32)
        """The exponent of xi that has each residue, and n for the residue 0."""
        self.logs[1] = 0
        step, filled = LinearMap(ring, ring.word_images("xi")), 1
        while filled < n:
            count = min(filled, n - filled)
            for start in range(0, count, _CHUNK):
                if deadline:
                    deadline.check("tabulating the orbits")
                stop = min(start + _CHUNK, count)
                images = step(self.powers[start:stop])
                self.powers[filled + start : filled + stop] = images
                self.logs[residues(images)] = np.arange(filled + start, filled + stop)
            step, filled = step.squared(), filled + count

    def multiplication(self, exponent: int) -> LinearMap:
        """Multiplication by xi^exponent."""
        images = self.powers[(exponent + np.arange(self.ring.delta)) % self.n]
        return LinearMap(self.ring, images.tolist())

    def element(self, track: Ints, shift: Ints) -> Ints:
        """xi^shift (1 + 2 xi^track) is xi^shift + 2 xi^(track + shift)."""
        n = self.n
        power = self.powers[shift % n]
        doubled_part = self.powers[np.where(track < n, (track + shift) % n, n)]
        unit = power ^ self.ring.double(doubled_part)
        elements: Ints = np.where(track > n, self.ring.double(power), unit)
        return elements

    def locate(self, elements: Ints) -> tuple[Ints, Ints]:
        """The track and shift of nonzero elements, from their form xi^first + 2 xi^second."""
        n = self.n  # As an exponent, it stands for a missing term.
        first = self.logs[residues(elements)].astype(np.int64)
        second = self.logs[residues((elements ^ self.powers[first]) >> 1)].astype(np.int64)
        unit_track = np.where(second == n, n, (second - first) % n)
        is_double = first == n
        return np.where(is_double, n + 1, unit_track), np.where(is_double, second, first)

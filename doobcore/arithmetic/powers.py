"""Powers of xi and logarithms: by tables of 2^delta entries, or by baby steps and giant steps."""

import numpy as np

from doobcore.arithmetic.module import LinearMap
from doobcore.arithmetic.ring import GaloisRing
from doobcore.partition import Ints
from doobcore.runtime.limits import Deadline

_BABY_STEPS = 2**21
"""A table of so many powers takes 50 MB, and delta = 31 then needs 1,024 giant steps."""
_ACTIVITY = "tabulating the orbits"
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
    """Return the elements mod 2, with one bit for each coefficient."""
    bits = elements & _RUNS[0]
    for k, mask in enumerate(_RUNS[1:]):
        bits = (bits | bits >> (1 << k)) & mask
    return bits


def _fill_with_powers(powers: Ints, ring: GaloisRing, deadline: Deadline) -> None:
    """Set entry i of `powers` to xi^i. Each pass doubles the number of entries that are known."""
    powers[0] = 1
    step, filled = LinearMap(ring, ring.symmetry_images("xi")), 1
    while filled < len(powers):
        following = powers[filled : 2 * filled]
        for batch in deadline.batches(len(following), _ACTIVITY):
            following[batch] = step(powers[batch])
        step, filled = step.squared(), 2 * filled


class PowerTable:
    """Tables that write each nonzero element as xi^shift times the representative of its orbit.

    With n = 2^delta - 1, the orbit j < n of xi has the representative 1 + 2 xi^j, the orbit n has
    1, and the orbit n + 1 has 2. The tables come from applying the matrix of xi to 1 and from
    nothing else: that orbit has one element in each nonzero residue class mod 2.
    """

    def __init__(self, ring: GaloisRing, deadline: Deadline | None = None) -> None:
        deadline = deadline or Deadline()
        self.ring = ring
        self.n = n = 2**ring.delta - 1
        self.powers = np.zeros(n + 1, np.int64)  # The last entry stays 0.
        _fill_with_powers(self.powers[:n], ring, deadline)
        self.logs = np.empty(n + 1, np.int32)
        """The exponent of xi that has each residue, and n for the residue 0."""
        for batch in deadline.batches(n + 1, _ACTIVITY):
            self.logs[residues(self.powers[batch])] = np.arange(batch.start, batch.stop)

    def element(self, orbit: Ints, shift: Ints) -> Ints:
        """Return xi^shift (1 + 2 xi^orbit), which is xi^shift + 2 xi^(orbit + shift)."""
        n = self.n
        power = self.powers[shift % n]
        doubled_part = self.powers[np.where(orbit < n, (orbit + shift) % n, n)]
        unit = power ^ self.ring.double(doubled_part)
        elements: Ints = np.where(orbit > n, self.ring.double(power), unit)
        return elements

    def locate(self, elements: Ints) -> tuple[Ints, Ints]:
        """Return the orbit and shift of nonzero elements, written as xi^first + 2 xi^second."""
        n = self.n  # As an exponent, it stands for a missing term.
        first = self.logs[residues(elements)].astype(np.int64)
        second = self.logs[residues((elements ^ self.powers[first]) >> 1)].astype(np.int64)
        unit_orbit = np.where(second == n, n, (second - first) % n)
        is_double = first == n
        return np.where(is_double, n + 1, unit_orbit), np.where(is_double, second, first)


def exponents(ring: GaloisRing, elements: Ints) -> list[tuple[int | None, int | None]]:
    """Return (i, j) for xi^i (1 + 2 xi^j), (i, None) for xi^i, and (None, j) for 2 xi^j.

    A table holds only the first powers of xi. An element is divided by the next power after those,
    again and again, until its residue is in the table. So delta = 31 needs no 2^31 entries.
    """
    n = 2**ring.delta - 1
    powers = np.empty(min(n, _BABY_STEPS), np.int64)
    _fill_with_powers(powers, ring, Deadline())
    by_residue = np.argsort(powers & ring.low)
    known = powers[by_residue] & ring.low
    giant_step = LinearMap(ring, ring.symmetry_images(f"xi^-{len(powers)}"))

    def divide(values: Ints) -> tuple[Ints, Ints, Ints]:
        """Write each unit as xi^giant (xi^baby + rest) with an even rest. A double is all rest."""
        giant, baby, rest = np.zeros_like(values), np.zeros_like(values), values.copy()
        waiting = np.flatnonzero(values & ring.low)
        while len(waiting):
            wanted = rest[waiting] & ring.low
            places = np.minimum(np.searchsorted(known, wanted), len(known) - 1)
            hit = known[places] == wanted
            found, waiting = waiting[hit], waiting[~hit]
            baby[found] = by_residue[places[hit]]
            rest[found] ^= powers[baby[found]]
            giant[waiting] += len(powers)
            rest[waiting] = giant_step(rest[waiting])
        return giant, baby, rest

    giant, baby, rest = divide(elements)
    rest_giant, rest_baby, _ = divide(rest >> 1)
    i = np.where(elements & ring.low, ((giant + baby) % n).astype(object), np.array(None))
    j = np.where(rest, ((rest_giant + rest_baby - baby) % n).astype(object), np.array(None))
    return list(zip(i, j, strict=True))

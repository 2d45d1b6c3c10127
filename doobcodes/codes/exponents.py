"""The exponents i and j of a ring element ξ^i(1 + 2ξ^j).

They are discrete logarithms, found by baby steps and giant steps. A table holds the first powers
of ξ. An element is divided by the next power after those, again and again, until its residue mod 2
is in the table. So delta = 31 needs no table of 2^31 entries.
"""

import numpy as np

from doobcore.arithmetic.module import LinearMap
from doobcore.arithmetic.ring import GaloisRing
from doobcore.partition import Ints

ABSENT = -1
"""In place of an exponent, where the term is 0."""
_TABLE_BITS = 21
"""Up to this delta the table is complete. It then takes 50 MB."""


class Exponents:
    def __init__(self, ring: GaloisRing) -> None:
        self._ring, self._order = ring, 2**ring.delta - 1
        self._stride = min(self._order, 2**_TABLE_BITS)
        powers = np.ones(1, np.int64)
        step = LinearMap(ring, ring.word_images("xi"))
        while len(powers) < self._stride:
            powers = np.append(powers, step(powers))
            step = step.squared()
        self._powers = powers[: self._stride]
        self._logs = np.argsort(self._powers & ring.low)
        self._residues = self._powers[self._logs] & ring.low
        self._giant_step = LinearMap(ring, ring.word_images(f"xi^-{self._stride}"))

    def _logarithms(self, units: Ints) -> tuple[Ints, Ints, Ints]:
        """For each unit, the log of its residue, and the unit and that log once in the table."""
        logs, moved, small_logs = (np.empty_like(units) for _ in range(3))
        waiting, divided_by = np.arange(len(units)), 0
        while len(waiting):
            residues = units & self._ring.low
            places = np.minimum(np.searchsorted(self._residues, residues), self._stride - 1)
            hit = self._residues[places] == residues
            found = waiting[hit]
            small_logs[found], moved[found] = self._logs[places[hit]], units[hit]
            logs[found] = (divided_by + small_logs[found]) % self._order
            waiting, units = waiting[~hit], self._giant_step(units[~hit])
            divided_by += self._stride
        return logs, moved, small_logs

    def of(self, elements: Ints) -> tuple[Ints, Ints]:
        """(i, j) for ξ^i(1 + 2ξ^j), (i, ABSENT) for ξ^i, (ABSENT, j) for 2ξ^j, and both for 0."""
        i, j = np.full_like(elements, ABSENT), np.full_like(elements, ABSENT)
        unit = elements & self._ring.low != 0
        i[unit], moved, small_logs = self._logarithms(elements[unit])
        # A moved unit is ξ^s + 2ξ^(s + j). Taking ξ^s away leaves a double, as a non-unit is.
        doubles, shifts = elements.copy(), np.zeros_like(elements)
        doubles[unit], shifts[unit] = moved ^ self._powers[small_logs], small_logs
        present = doubles != 0
        logs = self._logarithms(doubles[present] >> 1)[0]
        j[present] = (logs - shifts[present]) % self._order
        return i, j


def cyclotomic_coset(j: int, delta: int) -> list[int]:
    """j, 2j, 4j, ... mod 2^delta - 1, in increasing order."""
    return sorted({j * 2**k % (2**delta - 1) for k in range(delta)})


def element_formula(i: int, j: int) -> str:
    if i == ABSENT:
        return "0" if j == ABSENT else f"2ξ^{j}"
    return f"ξ^{i}" if j == ABSENT else f"ξ^{i}(1 + 2ξ^{j})"

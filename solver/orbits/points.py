"""The orbits of xi on the units of the ring, as strings of delta bits.

The powers of xi run once through the nonzero residues mod 2. So each orbit holds one element
1 + 2a, and the coordinates of a mod 2 are the *point* of that orbit. Negation adds 1 to a, and the
Frobenius map is linear on points. In a basis v, f(v), f(f(v)), ... it rotates them.
"""

import random

import numpy as np

from doobcore.arithmetic import gf2
from doobcore.arithmetic.module import LinearMap, Module
from doobcore.arithmetic.powers import PowerTable, residues
from doobcore.arithmetic.ring import GaloisRing
from doobcore.partition import Ints
from doobcore.runtime.limits import Deadline
from solver.orbits.items import Table

_MAX_TABULATED = 18
"""Up to this delta, a table of the powers of xi costs less than the divisions of one search."""


def _random_conjugates(ring: GaloisRing, chance: random.Random) -> list[int]:
    """Return a random double, with its images under the powers of the Frobenius map."""
    conjugates = [ring.double(chance.getrandbits(2 * ring.delta))]
    while len(conjugates) < ring.delta:
        conjugates.append(ring.frobenius(conjugates[-1]))
    return conjugates


class Points:
    """The conversion between units and the points of their orbits under xi."""

    def __init__(self, ring: GaloisRing, deadline: Deadline, *, rotating: bool) -> None:
        """Choose a basis: a normal one if f is to be `rotating` the points, else the usual one."""
        self.ring, self._deadline = ring, deadline
        self._frobenius = LinearMap(ring, ring.symmetry_images("frobenius"))
        self._table = PowerTable(ring) if ring.delta <= _MAX_TABULATED else None
        bits = ring.double(ring.basis).tolist()
        chance = random.Random(0)
        basis = _random_conjugates(ring, chance) if rotating else bits
        while len(gf2.independent_positions(basis, ring.delta)) < ring.delta:
            basis = _random_conjugates(ring, chance)
        coordinates = gf2.coordinates(basis, bits)
        self.sign = coordinates[0]
        """The point of -1."""
        self._to_double = LinearMap(Module(0, ring.delta), basis)
        of_bits = [image for high in coordinates for image in (0, high)]
        self._from_double = LinearMap(Module(0, 2 * ring.delta), of_bits)

    def unit(self, points: Table) -> Ints:
        """Return the element 1 + 2a of each point."""
        return 1 | self._to_double(points)

    def of(self, units: Ints) -> Ints:
        """Return the point of each unit. Any other element gets some point too."""
        return self._from_double(self.divided(units, units))

    def divided(self, elements: Ints, by: Ints) -> Ints:
        """Divide each element by the power t of xi in another, which is t(1 + 2a) or 2t.

        As in Itoh and Tsujii's inversion, 1/t is s^(2^(delta - 1) - 1) for s = t^2, the square of
        any unit with that factor. The Frobenius map squares powers of xi. So one product takes
        s^(2^k - 1) from k to 2k, and another to 2k + 1.
        """
        ring = self.ring
        units = np.where(by & ring.low, by, by >> 1)
        if table := self._table:
            return ring.products(elements, table.powers[-table.logs[residues(units)] % table.n])
        power = square = ring.products(units, units)
        k = 1
        for bit in f"{ring.delta - 1:b}"[1:]:
            self._deadline.check("computing in the ring")
            raised = power
            for _ in range(k):
                raised = self._frobenius(raised)
            power, k = ring.products(raised, power), 2 * k
            if bit == "1":
                power, k = ring.products(self._frobenius(power), square), k + 1
        return ring.products(elements, power)

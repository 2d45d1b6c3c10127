"""Multiply and divide arrays of ring elements by powers of xi.

Each nonzero element is t(1 + 2a) or 2t for one power t of xi, its Teichmueller factor. The hybrid
strategy wants the factors of few elements, and gets them by ring arithmetic. The staged strategy
wants many. So once the arithmetic has cost as much as a table of all powers, that is made, if there
is room. The answers are the same either way.
"""

from functools import cached_property

import numpy as np

from doobcore.arithmetic.module import LinearMap
from doobcore.arithmetic.powers import PowerTable
from doobcore.arithmetic.ring import XI, GaloisRing
from doobcore.partition import Ints
from doobcore.runtime.limits import Deadline, available_memory

_ENTRIES_PER_CALL, _ENTRIES_PER_ELEMENT = 1 << 16, 32
"""A call, and each element in it, takes as long as making so many entries of the table."""
_ROOM_PER_ENTRY = 24
"""An entry takes 12 bytes, and the table may have half of the memory that is left."""


class Scaling:
    """Multiplication and division by powers of xi, by arithmetic or by a table."""

    def __init__(self, ring: GaloisRing, deadline: Deadline) -> None:
        self._ring, self._deadline = ring, deadline
        self._frobenius = LinearMap(ring, ring.symmetry_images("frobenius"))
        self._table: PowerTable | None = None
        self._spent = 0

    def _table_for(self, elements: Ints) -> PowerTable | None:
        """Return the table of powers, if it has paid by the time that these elements are done."""
        entries = 2**self._ring.delta
        self._spent += _ENTRIES_PER_CALL + _ENTRIES_PER_ELEMENT * elements.size
        pays = self._table is None and self._spent >= entries
        if pays and _ROOM_PER_ENTRY * entries <= available_memory():
            self._table = PowerTable(self._ring, self._deadline)
        return self._table

    def times_power(self, elements: Ints, exponents: Ints) -> Ints:
        """Return each nonzero element times xi^exponent, for exponents below 2^delta."""
        if table := self._table_for(elements):
            orbit, shift = table.locate(elements)
            return table.element(orbit, shift + exponents)
        for bit, multiply in enumerate(self._squarings):
            elements = np.where(exponents >> bit & 1, multiply(elements), elements)
        return elements

    def divided(self, elements: Ints, by: Ints) -> Ints:
        """Return each nonzero element, divided by the Teichmueller factor of another."""
        if table := self._table_for(elements):
            orbit, shift = table.locate(elements)
            return table.element(orbit, shift - table.locate(by)[1])
        return self._product(elements, self._inverse_scale(by))

    def unscaled(self, units: Ints) -> Ints:
        """Return each unit, divided by its own Teichmueller factor."""
        if table := self._table_for(units):
            orbit, _ = table.locate(units)
            a: Ints = table.powers[np.minimum(orbit, table.n)]
            return 1 | self._ring.double(a)
        return self._product(units, self._inverse_scale(units))

    @cached_property
    def _squarings(self) -> list[LinearMap]:
        """The maps that multiply by xi, xi^2, xi^4 and so on."""
        maps = [LinearMap(self._ring, self._ring.symmetry_images("xi"))]
        while len(maps) < self._ring.delta:
            maps.append(maps[-1].squared())
        return maps

    def _product(self, a: Ints, b: Ints) -> Ints:
        """Return the products ab, by Horner's rule on the coefficients of b."""
        self._deadline.check("computing in the ring")
        ring, top = self._ring, 2 * (self._ring.delta - 1)
        overflows = np.array([ring.multiply(digit << top, XI) for digit in range(4)])
        twice_a, product = ring.double(a), np.zeros_like(a)
        for place in range(top, -1, -2):
            product = ring.add((product << 2) & (ring.size - 1), overflows[product >> top])
            product = ring.add(product, a * (b >> place & 1))
            product ^= twice_a * (b >> (place + 1) & 1)
        return product

    def _inverse_scale(self, elements: Ints) -> Ints:
        """Return 1/t for the Teichmueller factor t of each element, as Itoh and Tsujii invert.

        It is s^(2^(delta - 1) - 1) for s = t^2, the square of any unit with that factor. The
        Frobenius map squares powers of xi. So one product takes s^(2^k - 1) from k to 2k, and
        another to 2k + 1.
        """
        units = np.where(elements & self._ring.low, elements, elements >> 1)
        power = square = self._product(units, units)
        k = 1
        for bit in f"{self._ring.delta - 1:b}"[1:]:
            raised = power
            for _ in range(k):
                raised = self._frobenius(raised)
            power, k = self._product(raised, power), 2 * k
            if bit == "1":
                power, k = self._product(self._frobenius(power), square), k + 1
        return power

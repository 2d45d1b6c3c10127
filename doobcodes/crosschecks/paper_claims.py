"""Test the paper's intermediate claims exhaustively, in its own notation.

Exponents i(A) and j(A) come from a table of the Teichmueller set, and not from the normal basis
that the construction uses. Each test yields one truth value for each case.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations, product

import numpy as np

from algebraic.paper.theorems import theorem_1, theorem_2
from doobcore.arithmetic.polynomial import Polynomial
from doobcore.arithmetic.powers import PowerTable
from doobcore.arithmetic.ring import GaloisRing
from doobcore.runtime.errors import InternalError

MAX_DELTA = 9
"""Theorem 1 has 26,208 cases here, and 40 times as many at delta = 11."""


class PaperClaims:
    """Each method tests one claim for a polynomial of odd degree, and `run` tests them all."""

    def __init__(self, polynomial: Polynomial) -> None:
        self.ring = ring = GaloisRing(polynomial)
        self.table = PowerTable(ring)
        self.n = n = self.table.n
        self.y = [ring.residue(t) for t in self.table.powers[:n].tolist()]
        """Entry j is the residue of xi^j in the field."""
        self.coset = {j: frozenset(j * 2**k % n for k in range(ring.delta)) for j in range(1, n)}
        units = self.table.element(np.arange(n), np.zeros(1, np.int64))
        self.negative = self.table.locate(ring.negate(units))[0].tolist()
        """Entry j is j(-A) for A = 1 + 2 xi^j."""

    def j(self, *units: int) -> list[int]:
        """Return j(A) for each unit A = xi^i (1 + 2 xi^j)."""
        exponents: list[int] = self.table.locate(np.array(units))[0].tolist()
        return exponents

    def pair(self, j: int) -> frozenset[int]:
        """Return the union of the cyclotomic coset of j and the coset that is matched with it."""
        return self.coset[j] | self.coset[self.negative[j]]

    def yamada(self) -> Iterator[bool]:
        """Test Lemma 1, that c1 + c2 + 2 sqrt(c1 c2) is a Teichmueller element."""
        ring, powers, n = self.ring, self.table.powers, self.n
        first, second = np.indices((n + 1, n + 1)).reshape(2, -1)
        half = (n + 1) // 2  # The inverse of 2 mod n.
        has_zero = (first == n) | (second == n)  # The exponent n stands for the element 0.
        root = np.where(has_zero, n, (first + second) * half % n)
        total = ring.add(ring.add(powers[first], powers[second]), ring.double(powers[root]))
        yield from np.isin(total, powers).tolist()

    def matching(self) -> Iterator[bool]:
        """Test Lemma 5, that j(-A) depends on j(A) alone, and pairs each coset with another one."""
        for j, coset in self.coset.items():
            orbit = self.table.element(np.full(self.n, j), np.arange(self.n))
            matched = self.coset[self.negative[j]]
            yield (
                set(self.j(*self.ring.negate(orbit))) == {self.negative[j]}
                and matched != coset
                and {self.negative[k] for k in coset} == matched
            )

    def coset_counts(self) -> Iterator[bool]:
        """Test Proposition 1, that 3 divides s N_s."""
        for size, count in Counter(map(len, set(self.coset.values()))).items():
            yield size * count % 3 == 0

    def theorem_1(self) -> Iterator[bool]:
        """Test that any three pairs of cosets of one size carry a sixtuple, whichever is first."""
        leaders = sorted({min(self.pair(j)) for j in self.coset})
        for three in combinations(leaders, 3):
            if len({len(self.coset[j]) for j in three}) > 1:
                continue
            for j_a, j_b, j_sum in product(*((j, self.negative[j]) for j in three)):
                a, b = theorem_1(self.ring, self.y[j_a], self.y[j_b], self.y[j_sum])
                first, second, third = self.j(a, b, self.ring.add(a, b))
                yield first == j_a and second in self.pair(j_b) and third in self.pair(j_sum)

    def theorem_2(self) -> Iterator[bool]:
        """Test that j(±(A + B)) = 2^d j(B) = 2^2d j(A) for each coset of size 3d."""
        for j, coset in self.coset.items():
            if len(coset) % 3 == 0:
                a, b = theorem_2(self.ring, self.y[j], len(coset))
                total, step = self.ring.add(a, b), 2 ** (len(coset) // 3)
                first, second, *third = self.j(a, b, total, self.ring.negate(total))
                yield first == j and second == j * step % self.n and second * step % self.n in third

    def run(self) -> dict[str, int]:
        """Test every claim, and return its number of cases. A failure raises `InternalError`."""
        cases = {}
        for test in (self.yamada, self.matching, self.coset_counts, self.theorem_1, self.theorem_2):
            verdicts = list(test())
            if not all(verdicts):
                raise InternalError(f"the claim {test.__name__} fails at delta = {self.ring.delta}")
            cases[test.__name__] = len(verdicts)
        return cases

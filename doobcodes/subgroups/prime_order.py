"""The mode that lists the groups of prime order modulo -1, where n' = 0 and gamma = 0.

An element of odd prime order p is determined by its reduction mod 2, up to conjugacy, and that by
its characteristic polynomial. Let d be the order of 2 mod p, and z a root of unity of order p in
GR(4^d). The element is then a sum of an identity matrix and of blocks, each of which multiplies
GR(4^d) by some z^k. Only the coset of k modulo the powers of 2 counts, and the other generators of
the group multiply all k by one number.

Let g have the order 2 modulo -1. It fixes some 2c, which has a triple {c, 2c, -c} of its own, so
gc = c or -c, and g^2 = 1. The free summands over Z4[g] split off, and each is a swap of two basis
vectors. On the rest g is I + 2A, and by the triples again every vector is an eigenvector of A. So
g or -g is a sum of r swaps and an identity matrix.

All of this holds from delta = 2 on. From delta = 4 on, the search refutes r = 1.

On a large module a search under so small a group takes many minutes. So a larger group is tried
first: the class together with a torus, which multiplies each summand by its own roots of unity.
A code for that group is one for the class, and a refutation says nothing.
"""

import itertools
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from doobcodes.subgroups.climb import FIRST_SECONDS, Mode, Round, Rounds, Searches
from doobcodes.subgroups.lattice import Candidate, Lattice
from doobcore.arithmetic import z4
from doobcore.arithmetic.integers import prime_factors
from doobcore.arithmetic.polynomial import default_polynomial
from doobcore.graph import graph_name
from doobcore.partition import Ints
from doobcore.question import Question
from doobcore.runtime.errors import InputError

SWAPS_LEMMA = (
    "an automorphism of a code that has the order 2 modulo -1 is conjugate to +-(r swaps + I)"
)
MAX_DELTA = 12
_MAX_DIRECT_DELTA = 10
"""Up to here a search under the group itself takes seconds."""
_TORUS_PARTS = ((slice(None), 1), (slice(None), 9), (slice(-1, None), 9), (slice(1), 9))
"""Which generators of a torus to try, and which power of them: all of it, its part of order prime
to 3, and that part of its last or its first factor."""


def _identity(rank: int) -> Ints:
    return np.eye(rank, dtype=np.int64)


def _direct_sum(blocks: list[Ints], delta: int) -> Ints:
    """The blocks along the diagonal, and then an identity matrix."""
    matrix, start = _identity(delta), 0
    for block in blocks:
        end = start + len(block)
        matrix[start:end, start:end] = block
        start = end
    return matrix


def _odd_primes(delta: int) -> dict[int, int]:
    """Those that divide the order of GL(delta,2), each with the order of 2 modulo it."""
    degrees: dict[int, int] = {}
    for degree in range(2, delta + 1):
        for prime in prime_factors(2**degree - 1):
            degrees.setdefault(prime, degree)
    return dict(sorted(degrees.items()))


def _exponents(prime: int, degree: int, most: int) -> Iterator[tuple[int, ...]]:
    """For each class, the k of its blocks. There are `most` blocks or fewer."""
    least_in_coset = [min(k * 2**i % prime for i in range(degree)) for k in range(prime)]
    cosets = sorted(set(least_in_coset[1:]))
    for count in range(1, most + 1):
        for chosen in itertools.combinations_with_replacement(cosets, count):
            powers = (sorted(least_in_coset[k * j % prime] for k in chosen) for j in cosets)
            if list(chosen) == min(powers):
                yield chosen


def _power(matrix: Ints, exponent: int) -> Ints:
    """Products of bytes wrap mod 256, which is harmless mod 4."""
    return np.linalg.matrix_power(matrix.astype(np.uint8), exponent).astype(np.int64) % 4


def _xi(degree: int) -> Ints:
    """The multiplication of GR(4^degree) by xi, which is a companion matrix."""
    matrix = np.eye(degree, k=-1, dtype=np.int64)
    matrix[:, -1] = [-coefficient % 4 for coefficient in default_polynomial(degree)[:-1]]
    return matrix


def _xi_beside_swaps(r: int) -> Ints:
    """That for the degree 2r, in a basis whose halves the r-th power of Frobenius swaps."""
    xi = _xi(2 * r)
    exponents = [start + (2**r + 1) * i for start in (1, 2**r) for i in range(r)]
    basis = np.column_stack([_power(xi, exponent)[:, 0] for exponent in exponents])
    return z4.inverse(basis.astype(np.uint8)) @ xi @ basis % 4


def _torus(blocks: list[Ints], delta: int) -> list[Ints]:
    """Each block by itself, in its place on the diagonal; and xi on the rest of the module."""
    rest = delta - sum(map(len, blocks))
    generators, start = [], 0
    for block in [*blocks, _xi(rest)] if rest > 1 else blocks:
        generators.append(_direct_sum([_identity(start), block], delta))
        start += len(block)
    return generators


def classes(delta: int) -> Iterator[tuple[Candidate, list[Ints]]]:
    """Each class that may admit a code, with generators of a torus that its group normalises."""
    minus = (3 * _identity(delta)).tolist()
    for r in range(1, delta // 2 + 1):
        swaps = _direct_sum([np.roll(_identity(2 * r), r, axis=0)], delta)
        torus = _torus([_xi_beside_swaps(r)], delta)
        yield Candidate(4, "C2 x C2", [swaps.tolist(), minus], []), torus
    for prime, degree in _odd_primes(delta).items():
        z = _power(_xi(degree), (2**degree - 1) // prime)
        for exponents in _exponents(prime, degree, delta // degree):
            matrix = _direct_sum([_power(z, k) for k in exponents], delta)
            torus = _torus([_xi(degree)] * len(exponents), delta)
            yield Candidate(2 * prime, f"C{2 * prime}", [matrix.tolist(), minus], []), torus


def _with_torus(candidate: Candidate, torus: list[Ints], exponent: int) -> Candidate:
    """It stands for the class, so it keeps that order."""
    powers = (_power(generator, exponent) for generator in torus)
    more = [power.tolist() for power in powers if (power != _identity(len(power))).any()]
    return replace(candidate, generators=candidate.generators + more)


class PrimeOrder(Mode):
    name = "prime-order"
    subject = "groups of prime order modulo -1"

    def __init__(self, question: Question) -> None:
        super().__init__(question)
        if question.gamma or question.params[1]:
            raise InputError(
                f"--prime-order takes only the paper's family, with gamma = 0 and n' = 0, and not "
                f"{graph_name(*question.params)}: its list rests on a triple for each element of "
                "order 2. Without that flag, small modules get all their groups"
            )
        if question.delta > MAX_DELTA:
            raise InputError(
                f"--prime-order has the limit delta = {MAX_DELTA}, since each search lists nearly "
                "all elements of the module. `doob survey` tries the groups that you give"
            )
        self.patience = 4 ** max(0, question.delta - _MAX_DIRECT_DELTA)

    def rounds(self, lattice: Lattice, searches: Searches) -> Rounds:
        tori = dict(classes(self.question.delta))
        lattice.candidates += tori
        lattice.bounded = True
        seconds = FIRST_SECONDS * self.patience
        parts = _TORUS_PARTS if self.question.delta > _MAX_DIRECT_DELTA else ()
        for number, (factors, exponent) in enumerate(parts, 1):
            undecided = lattice.with_status("unknown")[::-1]
            larger = {c: _with_torus(c, tori[c][factors], exponent) for c in undecided}
            try:
                yield Round(list(larger.values()), f"torus-{number}", seconds)
            finally:  # Also if the time runs out in this round.
                for candidate, above in larger.items():
                    if above.status == "found":
                        candidate.status, candidate.certificate = "found", above.certificate
        yield Round(lattice.with_status("unknown")[::-1], self.name, seconds)  # Quickest first.

    def remarks(self, lattice: Lattice) -> list[str]:
        return [
            "the list of candidates rests on linear algebra, not on GAP: an element of odd prime "
            "order is determined by its characteristic polynomial mod 2, and by a lemma "
            f"{SWAPS_LEMMA}; each code and each refutation is certified without that"
        ]

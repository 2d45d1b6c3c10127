"""The classes of prime order modulo -1 that may admit a code, where n' = 0 and gamma = 0.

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
"""

import itertools
from collections.abc import Iterator

import numpy as np

from doobcodes.subgroups.lattice import GroupClass
from doobcodes.subgroups.matrix_groups import identity
from doobcore.arithmetic import z4
from doobcore.arithmetic.groups import power
from doobcore.arithmetic.integers import prime_factors
from doobcore.arithmetic.module import Module
from doobcore.arithmetic.polynomial import default_polynomial
from doobcore.arithmetic.ring import symmetry_map
from doobcore.partition import Digits


def _direct_sum(blocks: list[Digits], delta: int) -> Digits:
    """Return the matrix with these blocks along its diagonal, followed by ones."""
    matrix, start = identity(delta), 0
    for block in blocks:
        end = start + len(block)
        matrix[start:end, start:end] = block
        start = end
    return matrix


def _odd_primes(delta: int) -> dict[int, int]:
    """Return the odd primes that divide |GL(delta, 2)|, each with the order of 2 modulo it."""
    degrees: dict[int, int] = {}
    for degree in range(2, delta + 1):
        for prime in prime_factors(2**degree - 1):
            degrees.setdefault(prime, degree)
    return dict(sorted(degrees.items()))


def _exponents(prime: int, degree: int, most: int) -> Iterator[tuple[int, ...]]:
    """Yield the exponents k of the blocks z^k, for each class with at most `most` blocks."""
    least_in_coset = [min(k * 2**i % prime for i in range(degree)) for k in range(prime)]
    cosets = sorted(set(least_in_coset[1:]))
    for count in range(1, most + 1):
        for chosen in itertools.combinations_with_replacement(cosets, count):
            powers = (sorted(least_in_coset[k * j % prime] for k in chosen) for j in cosets)
            if list(chosen) == min(powers):
                yield chosen


def _xi(degree: int, exponent: int = 1) -> Digits:
    """Return the matrix that multiplies GR(4^degree) by a power of xi."""
    module = Module(degree)
    xi = symmetry_map(module, default_polynomial(degree), "xi").matrix()
    return power(module, np.array(xi, np.uint8), exponent)


def _xi_beside_swaps(r: int) -> Digits:
    """Return the matrix of xi on GR(4^2r), in a basis whose halves Frobenius^r swaps."""
    exponents = [start + (2**r + 1) * i for start in (1, 2**r) for i in range(r)]
    basis = np.column_stack([_xi(2 * r, exponent)[:, 0] for exponent in exponents])
    return z4.inverse(basis) @ _xi(2 * r) @ basis % 4


def _torus(blocks: list[Digits], delta: int) -> list[Digits]:
    """Return generators of a torus: each block alone in its place, and xi on the rest."""
    rest = delta - sum(map(len, blocks))
    generators, start = [], 0
    for block in [*blocks, _xi(rest)] if rest > 1 else blocks:
        generators.append(_direct_sum([identity(start), block], delta))
        start += len(block)
    return generators


def classes(delta: int) -> Iterator[tuple[GroupClass, list[Digits]]]:
    """Yield each class that may admit a code, with generators of a torus that it normalises."""
    minus = (3 * identity(delta)).tolist()
    for r in range(1, delta // 2 + 1):
        swaps = _direct_sum([np.roll(identity(2 * r), r, axis=0)], delta)
        torus = _torus([_xi_beside_swaps(r)], delta)
        yield GroupClass(4, "C2 x C2", [swaps.tolist(), minus], []), torus
    for prime, degree in _odd_primes(delta).items():
        z_exponent = (2**degree - 1) // prime
        for exponents in _exponents(prime, degree, delta // degree):
            matrix = _direct_sum([_xi(degree, z_exponent * k) for k in exponents], delta)
            torus = _torus([_xi(degree)] * len(exponents), delta)
            yield GroupClass(2 * prime, f"C{2 * prime}", [matrix.tolist(), minus], []), torus

"""Why a partition gives a 1-perfect code.

The Doob graph D(m, n' + n'') has m Shrikhande coordinates, read as Z4^2, then n' coordinates K4
read as Z2^2, and n'' read as Z4. An additive code is the kernel of a check matrix. The errors of
weight 1 in one coordinate have these syndromes, which we call a block:

    Shrikhande, with columns a, b:    a, b, a+b and their negatives      a sixtuple
    Z2^2, with columns a, b:          a, b, a+b                          an order-2 triple
    Z4, with column c:                c, 2c, -c                          a triple

Each word is within distance 1 of exactly one codeword just when its syndrome is 0 or belongs to
exactly one such error. So the code is 1-perfect just when its blocks partition the nonzero
elements of the module Z4^delta x Z2^gamma that the columns span.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple

from certify.standalone.core import Certificate, provides, require, require_form
from certify.standalone.module import Module
from certify.standalone.reading import fields, integer, read_lines


def code_claims(delta: int, gamma: int, blocks: dict[str, int]) -> dict[str, Any]:
    """Return the claims that follow from a partition with so many blocks of each type."""
    m = blocks["sixtuples"]
    n = blocks["order2_triples"] + blocks["triples"]
    return {
        "delta": delta,
        "gamma": gamma,
        "m": m,
        "n": n,
        "n_prime": blocks["order2_triples"],
        "n_double_prime": blocks["triples"],
        "partition": True,
        "perfect": True,
        # There are 4^(2m + n) words, and equally many have each syndrome.
        "size_log4": 2 * m + n - delta - gamma // 2,
    }


class Matrix(NamedTuple):
    """A check matrix over Z4, with m pairs of columns, then n' pairs, then single columns."""

    module: Module  # Z4^r for r rows.
    columns: list[int]
    m: int
    n_prime: int


def coordinates(matrix: Matrix) -> Iterable[tuple[str, int, int]]:
    """Yield each coordinate's type of block and its two columns. A single column comes twice."""
    columns, paired = matrix.columns, matrix.m + matrix.n_prime
    for i in range(paired):
        kind = "sixtuples" if i < matrix.m else "order2_triples"
        yield kind, columns[2 * i], columns[2 * i + 1]
    for column in columns[2 * paired :]:
        yield "triples", column, column


def spans_at_most(module: Module, vectors: Iterable[int], size: int) -> bool:
    """Return whether the span of the vectors has at most this many elements."""
    span = {0}
    for vector in vectors:
        for step in (module.add(vector, vector), vector):
            if step not in span:  # Twice the step is in the span, so the span doubles.
                if 2 * len(span) > size:
                    return False
                span.update([module.add(x, step) for x in span])
    return True


def check_perfect(matrix: Matrix) -> dict[str, Any]:
    """Claim: the kernel of the matrix is a 1-perfect code."""
    module = matrix.module
    syndromes = {0}
    counts: Counter[str] = Counter()

    # Claim: the errors of weight 1 have different nonzero syndromes.
    for kind, a, b in coordinates(matrix):
        block = module.block(a, b)
        require(module.kind(block) == kind, f"one of the {kind} is not of that type")
        require(syndromes.isdisjoint(block), "two errors have the same syndrome")
        syndromes |= block
        counts[kind] += 1

    # Claim: there are no other syndromes. These lie in the span of the columns, so count.
    complete = spans_at_most(module, matrix.columns, len(syndromes))
    require(complete, "some syndrome belongs to no error of weight 1")

    # The span is some Z4^delta x Z2^gamma: it has 2^delta doubles, and 4^delta 2^gamma elements.
    doubles = {module.add(x, x) for x in syndromes}
    delta = len(doubles).bit_length() - 1
    gamma = len(syndromes).bit_length() - 1 - 2 * delta
    return code_claims(delta, gamma, counts)


@provides("check-matrix")
def check_matrix(certificate: Certificate) -> dict[str, Any]:
    return check_perfect(read_matrix(certificate))


@provides("cyclic")
def check_cyclic(certificate: Certificate) -> dict[str, Any]:
    return check_shift(read_matrix(certificate))


def check_shift(matrix: Matrix) -> dict[str, Any]:
    """Claim: a check matrix gives a 1-perfect code that is invariant under the shift.

    The shift moves the Shrikhande coordinates and the K4 coordinates on by one, at once.
    """
    claims = check_perfect(matrix)

    # Claim: the shift moves whole coordinates to others of their type, so it preserves distance.
    one_type = matrix.n_prime in (0, claims["n"])
    require(one_type, "the K4 coordinates are not all of one type")
    width = 1 if matrix.n_prime == 0 else 2  # The columns of one K4 coordinate.

    shrikhande = matrix.columns[: 2 * matrix.m]
    k4 = matrix.columns[2 * matrix.m :]
    shifted = shrikhande[2:] + shrikhande[:2] + k4[width:] + k4[:width]

    # Claim: the shifted matrix has the same kernel. Put it below the matrix. If there are then no
    # more syndromes than before, its rows exclude no codeword.
    stacked = [x * matrix.module.size + y for x, y in zip(matrix.columns, shifted)]
    syndromes = 4 ** claims["delta"] * 2 ** claims["gamma"]
    same_kernel = spans_at_most(Module(2 * matrix.module.delta), stacked, syndromes)
    require(same_kernel, "the code is not invariant under the shift")
    return {**claims, "cyclic": True}


def read_matrix(certificate: Certificate) -> Matrix:
    m, n_prime, stored = fields(certificate.evidence, "the evidence", "m", "n_prime", "rows")
    rows = read_lines(stored, "rows", certificate.folder)
    require_form(all(re.fullmatch("[0-3]+", row) for row in rows), "rows must be digits 0 to 3")
    require_form(len({len(row) for row in rows}) == 1, "rows must be given, all of one length")
    columns = [int("".join(digits), 4) for digits in zip(*rows)]
    pairs = len(columns) // 2
    m = integer(m, "m", 0, pairs)
    n_prime = integer(n_prime, "n_prime", 0, pairs - m)
    return Matrix(Module(len(rows)), columns, m, n_prime)

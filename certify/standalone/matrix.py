"""Certificates of the kind "check-matrix".

The evidence is a matrix over Z4, with m pairs of columns, then n' pairs, then single columns. The
claim is that its kernel is a 1-perfect code.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple

from certify.standalone.beside import read_lines
from certify.standalone.codes import code_claims
from certify.standalone.core import Certificate, provides, require, require_form
from certify.standalone.module import Module
from certify.standalone.reading import fields, integer


class Matrix(NamedTuple):
    module: Module  # Z4^r for r rows.
    columns: list[int]
    m: int
    n_prime: int


def coordinates(matrix: Matrix) -> Iterable[tuple[str, int, int]]:
    """The type of each coordinate's block, and its two columns. A single column comes twice."""
    columns, paired = matrix.columns, matrix.m + matrix.n_prime
    for i in range(paired):
        kind = "sixtuples" if i < matrix.m else "order2_triples"
        yield kind, columns[2 * i], columns[2 * i + 1]
    for column in columns[2 * paired :]:
        yield "triples", column, column


def spans_at_most(module: Module, vectors: Iterable[int], size: int) -> bool:
    """Whether the span of the vectors has at most this many elements."""
    span = {0}
    for vector in vectors:
        for step in (module.add(vector, vector), vector):
            if step not in span:  # Twice the step is in the span, so the span doubles.
                if 2 * len(span) > size:
                    return False
                span.update([module.add(x, step) for x in span])
    return True


def check_perfect(matrix: Matrix) -> dict[str, Any]:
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

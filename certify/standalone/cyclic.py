"""Certificates of the kind "cyclic".

The claim is that a check matrix gives a 1-perfect code with n' = 0, and that the code is kept by
the shift: the map that moves the Shrikhande coordinates and the K4 coordinates on by one, at once.
"""

from __future__ import annotations

from typing import Any

from certify.standalone.core import Certificate, provides, require
from certify.standalone.matrix import check_perfect, read_matrix, spans_at_most
from certify.standalone.module import Module


@provides("cyclic")
def check_cyclic(certificate: Certificate) -> dict[str, Any]:
    matrix = read_matrix(certificate)
    claims = check_perfect(matrix)
    require(matrix.n_prime == 0, "the code has coordinates Z2^2")

    shrikhande = matrix.columns[: 2 * matrix.m]
    k4 = matrix.columns[2 * matrix.m :]
    shifted = shrikhande[2:] + shrikhande[:2] + k4[1:] + k4[:1]

    # Claim: the shifted matrix has the same kernel. Put it below the matrix. If there are then no
    # more syndromes than before, its rows exclude no codeword.
    stacked = [x * matrix.module.size + y for x, y in zip(matrix.columns, shifted)]
    syndromes = 4 ** claims["delta"] * 2 ** claims["gamma"]
    same_kernel = spans_at_most(Module(2 * matrix.module.delta), stacked, syndromes)
    require(same_kernel, "the shift does not keep the code")
    return {**claims, "cyclic": True}

"""Claims about cyclic codes: a checked shift, or the arithmetic that the lemma needs."""

from typing import Any

import numpy as np

from certify.codes.claims import code_claims
from certify.codes.matrix import ColumnSpan, check_matrix
from doobcore.partition import CheckMatrix
from doobcore.runtime.batches import Progress, no_progress
from doobcore.runtime.errors import InvalidError, require_integer

MAX_DELTA = 1000
"""m then has 602 digits, which every Python still reads and prints."""


def cyclic_claims(matrix: CheckMatrix, progress: Progress = no_progress) -> dict[str, Any]:
    """The shift keeps the code if the shifted rows are no new checks: the span does not grow."""
    facts = check_matrix(matrix, progress)
    shrikhande, k4 = np.hsplit(matrix.rows, [2 * matrix.m])
    shifted = np.hstack([np.roll(shrikhande, 2, axis=1), np.roll(k4, 1, axis=1)])
    both = ColumnSpan(np.vstack([matrix.rows, shifted]), progress)
    if matrix.n_prime or both.space.bits != 2 * facts.delta + facts.gamma:
        raise InvalidError("the cyclic shift does not keep the code", reason="not cyclic")
    return code_claims(matrix, facts) | {"cyclic": True}


def no_cyclic_claims(delta: object) -> tuple[dict[str, Any], dict[str, Any]]:
    """The claims and the evidence that D(m, n) of this delta has no cyclic 1-perfect code.

    If the length of one coordinate group does not divide that of the other, the other alone
    carries a 1-perfect code, so its ball size is a power of 2 (docs/mathematics.md).
    """
    delta = require_integer(delta, "delta", 2, MAX_DELTA)
    n = 2**delta - 1
    m = n * (n - 1) // 6
    for fixed, remainder, ball in (("K4", n % m, 3 * n + 1), ("Shrikhande", m % n, 6 * m + 1)):
        lowest_bit = ball & -ball
        odd_part = ball // lowest_bit
        assert odd_part > 1, "6m + 1 is odd, and 3n + 1 is twice an odd number above 1"
        if remainder != 0:
            claims = {"delta": delta, "m": m, "n": n, "cyclic_code_exists": False}
            claims["rests_on"] = "the fixed-coordinates lemma: a written proof, not machine-checked"
            evidence = {"fixed": fixed, "remainder": remainder, "ball": ball, "odd_part": odd_part}
            return claims, evidence
    raise InvalidError(f"the lemma does not apply to D({m},{n})", reason="lemma does not apply")

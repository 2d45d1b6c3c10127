"""Certificates of the kind "no-cyclic".

Let n = 2^delta - 1 and m = n(n - 1)/6. The claim is that no 1-perfect code in D(m, n) is kept by
the shift that moves the Shrikhande coordinates and the K4 coordinates on by one, at once.

It rests on the fixed-coordinates lemma, which is proved on paper and not here. For such a code,
m divides n or 3n + 1 is a power of 2; and likewise, n divides m or 6m + 1 is a power of 2.
"""

from __future__ import annotations

from typing import Any

from certify.standalone.core import Certificate, provides, require
from certify.standalone.reading import integer, require_same

MAX_CYCLIC_DELTA = 1000  # As for `doob cyclic`.


@provides("no-cyclic")
def check_no_cyclic(certificate: Certificate) -> dict[str, Any]:
    delta = integer(certificate.claims.get("delta"), "delta", 2, MAX_CYCLIC_DELTA)
    n = 2**delta - 1
    m = n * (n - 1) // 6
    if n % m != 0:
        fixed, remainder, ball = "K4", n % m, 3 * n + 1
    else:
        fixed, remainder, ball = "Shrikhande", m % n, 6 * m + 1
    odd_part = ball
    while odd_part % 2 == 0:
        odd_part //= 2

    # Claim: one of the lemma's two conditions fails.
    require(remainder != 0, "the lemma does not apply")
    # No test needs this: 6m + 1 is odd, and 3n + 1 is twice an odd number above 1.
    require(odd_part > 1, "the lemma does not apply")

    derived = {"fixed": fixed, "remainder": remainder, "ball": ball, "odd_part": odd_part}
    require_same(certificate.evidence, derived, "the evidence")
    lemma = "the fixed-coordinates lemma: a written proof, not machine-checked"
    return {"delta": delta, "m": m, "n": n, "cyclic_code_exists": False, "rests_on": lemma}

"""Graphs that have no cyclic code.

A code in D(m, n) is cyclic if it is invariant under the shift that moves the Shrikhande coordinates
and the K4 coordinates on by one, at once. Put q = 3n + 1. Two lemmas hold for every cyclic
1-perfect code with m, n >= 1, additive or not. They are proved on paper, and not here.

    Fixed coordinates:  n divides m or 6m + 1 is a power of 2, and m divides n or q is one.
    Prime weight:       if n divides m and q is a power of 2, then each odd prime factor of m/n
                        divides q - 1 or q - 2.
"""

from __future__ import annotations

from math import gcd
from typing import Any

from certify.standalone.core import Certificate, provides, require
from certify.standalone.no_code import MAX_COORDINATES, odd_part_of
from certify.standalone.reading import fields, integer, require_same


@provides("no-cyclic-in-graph")
def check_no_cyclic_in_graph(certificate: Certificate) -> dict[str, Any]:
    """Claim: no 1-perfect code in D(m, n) is cyclic."""
    m, n, _, _ = fields(certificate.evidence, "the evidence", "m", "n", "reason", "factor")
    integer(m, "m", 1, MAX_COORDINATES)
    integer(n, "n", 0, MAX_COORDINATES)
    q = 3 * n + 1
    require(odd_part_of(6 * m + q) == 1, 'this graph needs a certificate of the kind "no-code"')
    ratio, remainder = divmod(m, n)  # n is not 0, since 6m + 1 is no power of 2.

    lemmas = "the fixed-coordinates lemma: a written proof"
    if remainder != 0:
        reason, factor = "fixed Shrikhande", odd_part_of(6 * m + 1)
    elif n % m != 0 and odd_part_of(q) != 1:
        reason, factor = "fixed K4", odd_part_of(q)
    else:  # The ratio is 1, or q is a power of 2.
        lemmas = "the fixed-coordinates lemma and the prime-weight lemma: written proofs"
        # No prime divides the ratio as many times as it has bits. So this power holds in full
        # each prime that the lemma allows, and the factor consists of the others.
        allowed = pow(2 * (q - 1) * (q - 2), ratio.bit_length(), ratio)
        reason, factor = "prime weight", ratio // gcd(ratio, allowed)

    # Claim: there is a factor that a lemma forbids.
    require(factor > 1, "neither lemma speaks against a cyclic code")

    derived = {"m": m, "n": n, "reason": reason, "factor": factor}
    require_same(certificate.evidence, derived, "the evidence")
    rests_on = f"{lemmas}, which the verifier does not check"
    return {"m": m, "n": n, "cyclic_code_exists": False, "rests_on": rests_on}

"""Codes that cannot exist, for reasons of divisibility."""

from __future__ import annotations

from typing import Any

from certify.standalone.core import Certificate, FalseClaimError, provides, require
from certify.standalone.reading import fields, integer, require_same

MAX_COORDINATES = 10**601  # As for `doob construct`.
MAX_CYCLIC_DELTA = 1000  # As for `doob cyclic`.


def odd_part_of(number: int) -> int:
    while number % 2 == 0:
        number //= 2
    return number


@provides("no-code")
def check_no_code(certificate: Certificate) -> dict[str, Any]:
    """Claim: D(m, n) has no 1-perfect code.

    The balls around its codewords would partition the 4^(2m + n) vertices, so the size 6m + 3n + 1
    of a ball would be a power of 2.
    """
    m, n, _, _ = fields(certificate.evidence, "the evidence", "m", "n", "ball", "odd_part")
    m, n = (integer(count, "each count", 0, MAX_COORDINATES) for count in (m, n))
    ball = 6 * m + 3 * n + 1

    # Claim: the size of a ball has an odd factor.
    require(odd_part_of(ball) > 1, "the size of a ball does divide the number of vertices")

    derived = {"m": m, "n": n, "ball": ball, "odd_part": odd_part_of(ball)}
    require_same(certificate.evidence, derived, "the evidence")
    argument = "the sphere-packing condition"
    return {"m": m, "n": n, "perfect_code_exists": False, "rests_on": argument}


@provides("no-additive-code")
def check_no_additive_code(certificate: Certificate) -> dict[str, Any]:
    """Claim: D(m, n' + n'') has no additive 1-perfect code.

    Its syndromes would form a module over Z4 that consists of 0 and the syndromes of the errors of
    weight 1, all different. Those of a Shrikhande coordinate are ±a, ±b, ±(a + b), which have order
    4. Those of an n' coordinate are a, b, a + b, of order 2. Those of an n'' coordinate are c, 2c,
    -c, and only 2c has order 2.
    """
    names = "m", "n_prime", "n_double_prime", "ball", "two_torsion", "reason"
    counts = fields(certificate.evidence, "the evidence", *names)[:3]
    m, n_prime, n_double_prime = (integer(c, "each count", 0, MAX_COORDINATES) for c in counts)
    n = n_prime + n_double_prime
    syndromes = 6 * m + 3 * n + 1
    require(odd_part_of(syndromes) == 1, 'this graph needs a certificate of the kind "no-code"')
    two_torsion = 3 * n_prime + n_double_prime + 1  # The syndromes x with 2x = 0.
    doubles = syndromes // two_torsion  # The syndromes 2x. Doubling has the former as its kernel.

    # Claim: these counts contradict each other, in one of four ways.
    if odd_part_of(two_torsion) > 1:
        reason = "no subgroup"  # The x with 2x = 0 form a vector space over GF(2).
    elif doubles > two_torsion:
        reason = "too many doubles"  # Each double is among them.
    elif doubles < n_double_prime + 1:
        reason = "too few doubles"  # 0 and the 2c of each n'' coordinate are doubles.
    elif n_double_prime == 1 and two_torsion > 2:
        # The elements of a vector space with more than 2 of them add up to 0, and so do a, b and
        # a + b. So the one 2c that is left over would be 0.
        reason = "one triple"
    else:
        raise FalseClaimError("no count speaks against an additive code")

    split = {"n_prime": n_prime, "n_double_prime": n_double_prime}
    derived = {"m": m, **split, "ball": syndromes, "two_torsion": two_torsion, "reason": reason}
    require_same(certificate.evidence, derived, "the evidence")
    argument = "counting the syndromes of order 2"
    return {"m": m, "n": n, **split, "additive_code_exists": False, "rests_on": argument}


@provides("no-cyclic")
def check_no_cyclic(certificate: Certificate) -> dict[str, Any]:
    """Claim: for n = 2^delta - 1 and m = n(n - 1)/6, no 1-perfect code in D(m, n) is cyclic.

    A cyclic code is invariant under the shift that moves the Shrikhande coordinates and the K4
    coordinates on by one, at once. The claim rests on the fixed-coordinates lemma, which is proved
    on paper and not here. For such a code, m divides n or 3n + 1 is a power of 2; and likewise, n
    divides m or 6m + 1 is a power of 2.
    """
    delta = integer(certificate.claims.get("delta"), "delta", 2, MAX_CYCLIC_DELTA)
    n = 2**delta - 1
    m = n * (n - 1) // 6
    if n % m != 0:
        fixed, remainder, ball = "K4", n % m, 3 * n + 1
    else:
        fixed, remainder, ball = "Shrikhande", m % n, 6 * m + 1
    odd_part = odd_part_of(ball)

    # Claim: one of the lemma's two conditions fails.
    require(remainder != 0, "the lemma does not apply")
    # No test needs this: 6m + 1 is odd, and 3n + 1 is twice an odd number above 1.
    require(odd_part > 1, "the lemma does not apply")

    derived = {"fixed": fixed, "remainder": remainder, "ball": ball, "odd_part": odd_part}
    require_same(certificate.evidence, derived, "the evidence")
    lemma = "the fixed-coordinates lemma: a written proof, not machine-checked"
    return {"delta": delta, "m": m, "n": n, "cyclic_code_exists": False, "rests_on": lemma}

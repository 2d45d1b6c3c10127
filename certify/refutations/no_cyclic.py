"""The kind `no-cyclic-in-graph`: no 1-perfect code in D(m,n), additive or not, is cyclic.

A cyclic code with m >= 1 meets three conditions, and the verifier finds one that fails. That they
are necessary is a written proof, under "Cyclic codes" in docs/mathematics.md.
"""

from math import gcd

from certify.certificate import Certificate
from certify.refutations.no_code import MAX_COORDINATES, compared, odd_part
from certify.stated import Stated, Verified, fields
from doobcore.runtime.batches import Progress
from doobcore.runtime.errors import InvalidError, require_integer

_LEMMA = "the fixed-coordinates lemma: a written proof, which the verifier does not check"
_BOTH_LEMMAS = (
    "the fixed-coordinates lemma and the prime-weight lemma: written proofs, which the verifier "
    "does not check"
)


def _coprime_part(number: int, other: int) -> int:
    """Return the largest divisor of `number` that is prime to `other`."""
    while (common := gcd(number, other)) > 1:
        number //= common
    return number


def _obstacle(m: int, n: int) -> tuple[str, int]:
    """Return the first condition that fails, and the factor that a cyclic code needs to be 1.

    If none fails, return the last condition and 1.
    """
    q = 3 * n + 1
    if m % n != 0:  # The Shrikhande coordinates alone would carry a 1-perfect code.
        return "fixed Shrikhande", 6 * m + 1
    if m > n and odd_part(q) > 1:  # The K4 coordinates alone would.
        return "fixed K4", odd_part(q)
    # Each odd prime factor of m/n divides q - 1 or q - 2. Their product is even.
    return "prime weight", _coprime_part(m // n, (q - 1) * (q - 2))


def no_cyclic_in_graph(m: int, n: int) -> Certificate:
    """Return the certificate that D(m,n), with m >= 1, has no cyclic 1-perfect code.

    This raises `InvalidError` if the graph meets all three conditions.
    """
    if odd_part(6 * m + 3 * n + 1) > 1:  # So it is for n = 0.
        raise InvalidError(
            f'D({m},{n}) needs a certificate of the kind "no-code"', reason="another kind"
        )
    reason, factor = _obstacle(m, n)
    if factor == 1:
        raise InvalidError(
            f"neither lemma speaks against a cyclic code in D({m},{n})",
            reason="the argument does not apply",
        )
    rests_on = _BOTH_LEMMAS if reason == "prime weight" else _LEMMA
    claims = {"m": m, "n": n, "cyclic_code_exists": False, "rests_on": rests_on}
    evidence = {"m": m, "n": n, "reason": reason, "factor": factor}
    return Certificate("no-cyclic-in-graph", claims, evidence)


def verify_no_cyclic_in_graph(stated: Stated, progress: Progress) -> Verified:
    m, n, _, _ = fields(stated.evidence, "evidence", "m", "n", "reason", "factor")
    m = require_integer(m, "evidence.m", 1, MAX_COORDINATES)
    n = require_integer(n, "evidence.n", 0, MAX_COORDINATES)
    return compared(stated, no_cyclic_in_graph(m, n))

"""The kinds `no-code`, `no-additive-code` and `no-cyclic`, which rest on a few numbers.

The verifier repeats the arithmetic. Why it proves the claim is written beside each test.
"""

import contextlib
from typing import Any

from certify.certificate import Certificate, document
from certify.stated import Stated, Verified, fields, require_same
from doobcore.runtime.batches import Progress
from doobcore.runtime.errors import InvalidError, require_integer

MAX_COORDINATES = 10**601
"""A graph's name has numbers of up to 600 digits, and n is the sum of two."""
MAX_DELTA = 1000
"""The limit for `no-cyclic`. m then has 602 digits, which every Python still reads and prints."""

Fields = dict[str, Any]


def odd_part(number: int) -> int:
    while number % 2 == 0:
        number //= 2
    return number


def no_code(m: int, n: int) -> Certificate:
    """Return the certificate that D(m,n) has no 1-perfect code, or raise `InvalidError`.

    The balls around the codewords would partition the 4^(2m + n) vertices. So the size of a ball
    would have no odd factor.
    """
    ball = 6 * m + 3 * n + 1
    if odd_part(ball) == 1:
        raise InvalidError(
            f"a ball in D({m},{n}) has {ball} vertices, which does divide their number",
            reason="the argument does not apply",
        )
    claims: Fields = {"m": m, "n": n, "perfect_code_exists": False}
    claims["rests_on"] = "the sphere-packing condition"
    return Certificate(
        "no-code", claims, {"m": m, "n": n, "ball": ball, "odd_part": odd_part(ball)}
    )


def _obstacle(syndromes: int, two_torsion: int, n_double_prime: int) -> str | None:
    """Return the first reason why no group of syndromes can be partitioned into these blocks.

    The x with 2x = 0 are 0, the members of the n' order-2 triples, and the 2c of each of the n''
    triples {c, 2c, -c}. They number `two_torsion`. Doubling has them as its kernel, so there are
    `syndromes / two_torsion` doubles.
    """
    if odd_part(two_torsion) > 1:  # They form a vector space over GF(2).
        return "no subgroup"
    if syndromes > two_torsion * two_torsion:  # Every double x has 2x = 0.
        return "too many doubles"
    if syndromes < (n_double_prime + 1) * two_torsion:  # 0 and the 2c are different doubles.
        return "too few doubles"
    # A vector space of more than 2 elements has the sum 0, and so has each order-2 triple.
    # A single 2c would be left over, and be 0.
    if n_double_prime == 1 and two_torsion > 2:
        return "one triple"
    return None


def no_additive_code(m: int, n_prime: int, n_double_prime: int) -> Certificate:
    """Return the certificate that a split has no additive code, or raise `InvalidError`.

    An additive 1-perfect code has one syndrome for each vertex of a ball, and these are counted.
    """
    n = n_prime + n_double_prime
    ball = 6 * m + 3 * n + 1
    if odd_part(ball) > 1:
        raise InvalidError(
            f'D({m},{n}) needs a certificate of the kind "no-code"', reason="another kind"
        )
    two_torsion = 3 * n_prime + n_double_prime + 1
    reason = _obstacle(ball, two_torsion, n_double_prime)
    if reason is None:
        raise InvalidError(
            f"no count speaks against an additive code in D({m},{n_prime}+{n_double_prime})",
            reason="the argument does not apply",
        )
    split = {"n_prime": n_prime, "n_double_prime": n_double_prime}
    claims: Fields = {"m": m, "n": n, **split, "additive_code_exists": False}
    claims["rests_on"] = "counting the syndromes of order 2"
    evidence = {"m": m, **split, "ball": ball, "two_torsion": two_torsion, "reason": reason}
    return Certificate("no-additive-code", claims, evidence)


def certify_no_cyclic(delta: object) -> Certificate:
    """Certify that the graph D(m, n) of this delta has no cyclic 1-perfect code.

    If the length of one coordinate group does not divide that of the other, the other alone
    carries a 1-perfect code, so its ball size is a power of 2 (docs/mathematics.md).
    """
    delta = require_integer(delta, "delta", 2, MAX_DELTA)
    n = 2**delta - 1
    m = n * (n - 1) // 6
    for fixed, remainder, ball in (("K4", n % m, 3 * n + 1), ("Shrikhande", m % n, 6 * m + 1)):
        factor = odd_part(ball)
        assert factor > 1, "6m + 1 is odd, and 3n + 1 is twice an odd number above 1"
        if remainder != 0:
            claims = {"delta": delta, "m": m, "n": n, "cyclic_code_exists": False}
            claims["rests_on"] = "the fixed-coordinates lemma: a written proof, not machine-checked"
            evidence = {"fixed": fixed, "remainder": remainder, "ball": ball, "odd_part": factor}
            return Certificate("no-cyclic", claims, evidence)
    raise InvalidError(f"the lemma does not apply to D({m},{n})", reason="lemma does not apply")


def refutation(m: int, n: int, n_prime: int | None) -> Certificate | None:
    """Certify that D(m,n) has no code, or that its split has no additive one, or return None."""
    with contextlib.suppress(InvalidError):
        return no_code(m, n)
    if n_prime is not None:
        with contextlib.suppress(InvalidError):
            return no_additive_code(m, n_prime, n - n_prime)
    return None


def _read_counts(stated: Stated, counts: tuple[str, ...], derived: tuple[str, ...]) -> list[int]:
    values = fields(stated.evidence, "evidence", *counts, *derived)
    return [
        require_integer(value, f"evidence.{name}", 0, MAX_COORDINATES)
        for name, value in zip(counts, values, strict=False)
    ]


def compared(stated: Stated, derived: Certificate) -> Verified:
    evidence = document(derived)["evidence"]
    require_same(stated.evidence, evidence, "evidence")
    return Verified(derived.kind, derived.claims, evidence)


def verify_no_code(stated: Stated, progress: Progress) -> Verified:
    m, n = _read_counts(stated, ("m", "n"), ("ball", "odd_part"))
    return compared(stated, no_code(m, n))


def verify_no_additive_code(stated: Stated, progress: Progress) -> Verified:
    counts = _read_counts(
        stated, ("m", "n_prime", "n_double_prime"), ("ball", "two_torsion", "reason")
    )
    return compared(stated, no_additive_code(*counts))


def verify_no_cyclic(stated: Stated, progress: Progress) -> Verified:
    return compared(stated, certify_no_cyclic(stated.claims.get("delta")))

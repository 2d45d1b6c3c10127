"""The kind `cyclic-concatenated`: the check of a cyclic code in D(n,n) from its small data.

The code is the words with S = sum of beta^k phi(s(w_k)) = 0 (doobcore/concatenated.py). Five facts
make it 1-perfect and cyclic.

1. The inner code is 1-perfect and cyclic. So the 63 errors in w_k give s(w_k) each other value
   once, and the syndrome of a shifted inner word depends only on that of the word.
2. x has the order 64^i - 1. So we compute in a field, beta = x^9 has the order n = 7N, and
   zeta = beta^N generates the units of GF(8).
3. y^n takes nine different nonzero values on the points 1 and theta + c of the plane W. So the sets
   beta^k (W less 0), for k < N, are disjoint, and by counting they hold every nonzero element.
4. phi is a bijection onto W. So the errors in w_k change S by each element of the k-th set once.
5. Shifting an inner word multiplies its label by zeta. So shifting a word multiplies S by beta.
"""

from typing import Any

import numpy as np

from certify.certificate import Certificate
from certify.codes.claims import cyclic_claims
from certify.stated import Stated, fields
from doobcore.concatenated import INNER_LENGTH, INNER_N, ConcatenatedCode
from doobcore.runtime.batches import Progress, no_progress
from doobcore.runtime.errors import InvalidError

_FIELDS = ("inner", "modulus", "theta", "labelling")
_X = 0b10


def _multiply(a: int, b: int, modulus: int) -> int:
    product = 0
    for bit in f"{b:b}":
        product = min(product << 1, product << 1 ^ modulus)
        if bit == "1":
            product ^= a
    return product


def _power(a: int, exponent: int, modulus: int) -> int:
    result = 1
    for bit in f"{exponent:b}":
        result = _multiply(result, result, modulus)
        if bit == "1":
            result = _multiply(result, a, modulus)
    return result


def _odd_primes(number: int) -> set[int]:
    """Return the prime factors of an odd number."""
    primes, trial = set(), 3
    while trial * trial <= number:
        if number % trial:
            trial += 2
        else:
            primes.add(trial)
            number //= trial
    return primes | {number}


def _check_field(code: ConcatenatedCode) -> None:
    """Check fact 2."""
    order = 9 * code.n
    lower_powers = [_power(_X, order // prime, code.modulus) for prime in _odd_primes(order)]
    if _power(_X, order, code.modulus) != 1 or 1 in lower_powers:
        raise InvalidError(
            f"the field's polynomial {code.modulus:#x} is not primitive", reason="not primitive"
        )


def _plane(code: ConcatenatedCode, zeta: int) -> list[int]:
    """Check fact 3, and return the 64 elements of W."""
    subfield = [0, *(_power(zeta, step, code.modulus) for step in range(INNER_N))]
    points = [1, *(code.theta ^ c for c in subfield)]
    characters = {_power(point, code.n, code.modulus) for point in points} - {0}
    if len(characters) != len(points):
        raise InvalidError(
            f"theta = {code.theta:#x} does not serve: the n-th powers of the nine points of its "
            f"plane take only {len(characters)} nonzero values",
            reason="wrong theta",
        )
    return [a ^ _multiply(b, code.theta, code.modulus) for a in subfield for b in subfield]


def _check_shift(code: ConcatenatedCode, zeta: int) -> None:
    """Check fact 5 on the words of weight 1 and 0, which have all syndromes."""
    units = np.eye(INNER_LENGTH, dtype=np.int64)
    pairs, singles = units[: 2 * INNER_N], units[2 * INNER_N :]
    errors = np.vstack([pairs, pairs[::2] + pairs[1::2], singles, 2 * singles, 0 * singles[:1]])
    ball = np.vstack([errors, -errors])
    shrikhande, k4 = np.hsplit(ball, [2 * INNER_N])
    shifted = np.hstack([np.roll(shrikhande, 2, axis=1), np.roll(k4, 1, axis=1)])
    syndromes = np.stack([ball, shifted], axis=1) @ code.inner_matrix.rows.T % 4 @ [1, 4, 16]
    for before, after in syndromes.tolist():
        if code.labelling[after] != _multiply(zeta, code.labelling[before], code.modulus):
            raise InvalidError(
                f"the shift takes the inner syndrome {before} to {after}, but does not multiply "
                "its label by zeta",
                reason="not cyclic",
                syndromes=[before, after],
            )


def check_concatenated(code: ConcatenatedCode, progress: Progress = no_progress) -> dict[str, Any]:
    """Return the claims of a valid code. An invalid one raises `InvalidError` with a witness."""
    cyclic_claims(code.inner_matrix)
    _check_field(code)
    zeta = _power(_X, 9 * code.n // INNER_N, code.modulus)
    if sorted(code.labelling) != sorted(_plane(code, zeta)):
        raise InvalidError(
            "the labelling is no bijection onto the plane of 1 and theta", reason="no bijection"
        )
    _check_shift(code, zeta)
    size_log4 = 3 * code.n - 3 * code.degree  # A ball has 64^i vertices.
    return {"m": code.m, "n": code.n, "perfect": True, "cyclic": True, "size_log4": size_log4}


def certify_concatenated(code: ConcatenatedCode) -> Certificate:
    """Check the code, and return the certificate that holds it."""
    values = list(code.inner), code.modulus, code.theta, list(code.labelling)
    evidence = dict(zip(_FIELDS, values, strict=True))
    return Certificate("cyclic-concatenated", check_concatenated(code), evidence, {}, code)


def read_concatenated(stated: Stated, progress: Progress) -> ConcatenatedCode:
    """Read the code in a certificate, without checking it."""
    return ConcatenatedCode(*fields(stated.evidence, "evidence", *_FIELDS))

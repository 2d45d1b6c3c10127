"""Certificates of the kind "cyclic-concatenated".

The claim is that the following code in D(n, n), where n = 7N = (64^i - 1)/9, is 1-perfect and
invariant under the shift.

For k < N, the places k, k + N, ..., k + 6N of each kind hold a word w_k of D(7,7). Let s(w_k) be
its syndrome in the inner code, read as a number in base 4 with the first row lowest. The labelling
phi sends the syndromes into the field GF(2)[x] / (modulus), whose elements are integers with a bit
for each coefficient. With beta = x^9, the code is the set of words with

    S = sum of beta^k phi(s(w_k)) = 0.
"""

from __future__ import annotations

import itertools
import re
from typing import Any

from certify.standalone.codes import check_shift, read_matrix
from certify.standalone.core import Certificate, provides, require, require_form
from certify.standalone.reading import fields, integer, list_of

MAX_FIELD_BITS = 6 * 22  # So far, trial division factors the order of x at once.


@provides("cyclic-concatenated")
def check_concatenated(certificate: Certificate) -> dict[str, Any]:
    rows, modulus, theta, phi = read_concatenated(certificate.evidence)
    bits = modulus.bit_length() - 1
    n = (2**bits - 1) // 9

    def times(a: int, b: int) -> int:
        product = 0
        for bit in range(bits):
            product ^= a * (b >> bit & 1)
            a = 2 * a ^ modulus * (2 * a >> bits)
        return product

    def power(a: int, exponent: int) -> int:
        if exponent == 0:
            return 1
        half = power(times(a, a), exponent // 2)
        return times(a, half) if exponent % 2 else half

    # Claim: the inner code is 1-perfect and cyclic. So the 63 errors in w_k give s(w_k) each other
    # value once, and the syndrome of a shifted inner word depends only on that of the word.
    inner = certificate._replace(evidence={"m": 7, "n_prime": 0, "rows": rows})
    check_shift(read_matrix(inner))

    # Claim: x, which is the integer 2, has the order 9n. So the ring is a field, beta has the
    # order n, and zeta = beta^N generates the units of GF(8).
    require(power(2, 9 * n) == 1, "the field's polynomial does not divide x^(9n) - 1")
    for prime in primes_dividing(9 * n):
        require(power(2, 9 * n // prime) != 1, "the field's polynomial is not primitive")
    zeta = power(2, 9 * n // 7)
    gf8 = [0] + [power(zeta, j) for j in range(7)]

    # Claim: y^n takes nine different nonzero values on the nine points of W = <1, theta>. It is 1
    # just on the powers of beta. So the N sets beta^k (W less 0) are disjoint, and as they have
    # 63N = 9n elements in all, they partition the nonzero elements of the field.
    values = {0, 1} | {power(theta ^ c, n) for c in gf8}
    require(len(values) == 10, "theta does not serve: two points of its plane have one n-th power")

    # Claim: phi is a bijection onto the group W. So the errors in w_k change S by each element of
    # the k-th set once, and the code is 1-perfect.
    plane = {a ^ times(b, theta) for a in gf8 for b in gf8}
    require(set(phi) == plane, "the labelling is no bijection onto the plane of 1 and theta")

    # Claim: shifting an inner word multiplies its label by zeta. The shift of a whole word moves
    # w_k to the place of w_(k+1), and the last one, shifted, to the first. So it multiplies S by
    # beta, and the code is cyclic.
    for word in inner_ball():
        shifted = word[12:14] + word[:12] + word[20:] + word[14:20]
        before, after = phi[inner_syndrome(rows, word)], phi[inner_syndrome(rows, shifted)]
        require(after == times(zeta, before), "the labelling does not commute with the shift")

    return {"m": n, "n": n, "perfect": True, "cyclic": True, "size_log4": 3 * n - bits // 2}


def inner_ball() -> list[list[int]]:
    """List the 64 words of D(7,7) of weight at most 1. They have all the syndromes."""
    pairs = [[0, 1], [1, 0], [1, 1], [0, 3], [3, 0], [3, 3]]
    errors = [(start, pair) for start in range(0, 14, 2) for pair in pairs]
    errors += [(start, [digit]) for start in range(14, 21) for digit in (1, 2, 3)]
    return [[0] * 21] + [([0] * start + error + [0] * 21)[:21] for start, error in errors]


def inner_syndrome(rows: list[str], word: list[int]) -> int:
    sums = [sum(int(entry) * digit for entry, digit in zip(row, word)) for row in rows]
    return sum(total % 4 << 2 * place for place, total in enumerate(sums))


def primes_dividing(number: int) -> list[int]:
    primes = []
    for trial in itertools.count(2):
        if trial * trial > number:
            break
        while number % trial == 0:
            primes.append(trial)
            number //= trial
    return [*primes, number] if number > 1 else primes


def read_concatenated(evidence: Any) -> tuple[list[str], int, int, list[int]]:
    names = "inner", "modulus", "theta", "labelling"
    rows, modulus, theta, labelling = fields(evidence, "the evidence", *names)
    for row in list_of(rows, "the inner code", 3):
        require_form(type(row) is str and re.fullmatch("[0-3]{21}", row), "a row is not 21 digits")
    bits = integer(modulus, "the modulus", 64, 2 ** (MAX_FIELD_BITS + 1) - 1).bit_length() - 1
    require_form(bits % 6 == 0, "the degree of the modulus is no multiple of 6")
    for element in [theta, *list_of(labelling, "the labelling", 64)]:
        integer(element, "an element of the field", 0, 2**bits - 1)
    return rows, modulus, theta, labelling

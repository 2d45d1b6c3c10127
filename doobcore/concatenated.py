"""The data of a cyclic code in D(n,n) with n = (64^i - 1)/9. No arithmetic here.

Put n = 7N. A word w splits into N *inner words* of D(7,7): the inner word w_k has the places
k, k + N, ..., k + 6N of each kind. Let s(w_k) be its syndrome in a cyclic additive code in D(7,7),
the *inner code*. A *labelling* phi sends the 64 syndromes to a plane W = <1, theta> over GF(8) in
the field GF(64^i). With beta = x^9, the code is the set of words with

    sum of beta^k phi(s(w_k)) = 0.

docs/mathematics.md says when that code is 1-perfect and cyclic.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from doobcore.partition import CheckMatrix
from doobcore.runtime.errors import InputError, require_integer, require_list

INNER_N = 7
"""The inner code lies in D(7,7)."""
INNER_ROWS = 3
INNER_LENGTH = 3 * INNER_N
SYNDROMES = 4**INNER_ROWS
"""The inner code has so many syndromes. Each is a number in base 4, with the first row lowest."""

BITS_PER_DEGREE = 6
MAX_DEGREE = 22
"""The largest i. Trial division finds the prime factors of 64^i - 1 at once up to here."""


def degree_of(n: int) -> int | None:
    """Return the i for which n = (64^i - 1)/9, if there is one."""
    degree = (9 * n).bit_length() // BITS_PER_DEGREE
    return degree if degree and 9 * n + 1 == 64**degree else None


@dataclass(frozen=True, eq=False)
class ConcatenatedCode:
    """A code in D(n,n) that is put together from words of D(7,7), and is not additive for n > 7.

    `cyclic` makes one and holds it in its certificate, from which `load` and `Code` take it. An
    element of the field is an integer whose bit j is the coefficient of x^j.

    Args:
        inner: The three rows of the inner code's check matrix, each a string of 21 digits.
        modulus: The field's primitive polynomial over GF(2), of degree 6i, written in the same way.
        theta: The element that spans a plane over GF(8) together with 1.
        labelling: The element of that plane for each of the inner code's 64 syndromes.

    Example:
        >>> import doobcodes
        >>> code = doobcodes.load(doobcodes.cyclic("D(455,455)"))
        >>> code.n, hex(code.modulus)
        (455, '0x1053')
    """

    inner: Sequence[str] = field(repr=False)
    modulus: int
    theta: int
    labelling: Sequence[int] = field(repr=False)

    def __post_init__(self) -> None:
        inner = tuple(require_list(self.inner, "the inner code", INNER_ROWS))
        for row in inner:
            if not isinstance(row, str) or not re.fullmatch(f"[0-3]{{{INNER_LENGTH}}}", row):
                raise InputError(f"a row of the inner code is {INNER_LENGTH} digits from 0 to 3")
        largest = 2 * 64**MAX_DEGREE - 1
        modulus = require_integer(self.modulus, "the field's polynomial", 64, largest)
        bits = modulus.bit_length() - 1
        if bits % BITS_PER_DEGREE:
            raise InputError(f"the field's polynomial has the degree {bits}, no multiple of 6")
        theta = require_integer(self.theta, "theta", 0, 2**bits - 1)
        labels = require_list(self.labelling, "the labelling", SYNDROMES)
        labelling = tuple(require_integer(label, "a label", 0, 2**bits - 1) for label in labels)
        vars(self).update(inner=inner, modulus=modulus, theta=theta, labelling=labelling)

    @property
    def degree(self) -> int:
        """The i for which the field is GF(64^i)."""
        return self.modulus.bit_length() // BITS_PER_DEGREE

    @property
    def n(self) -> int:
        """The number of K4 coordinates. The attribute `m` has the same value."""
        return ((1 << BITS_PER_DEGREE * self.degree) - 1) // 9

    @property
    def m(self) -> int:
        return self.n

    @property
    def inner_matrix(self) -> CheckMatrix:
        """The inner code, as `certify` and `Code` take it."""
        return CheckMatrix(np.array([list(map(int, row)) for row in self.inner]), m=INNER_N)

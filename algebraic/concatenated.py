"""A cyclic 1-perfect code in every D(n,n) with n = (64^i - 1)/9 (doobcore/concatenated.py).

Two choices make the code 1-perfect and cyclic (docs/mathematics.md, "Cyclic codes in D(n,n)").

- The plane W = <1, theta> has nine points, and the character y -> y^n, of order 9, must take a
  different value on each. Then the sets beta^k (W less 0) partition the nonzero field elements.
- The shift of D(7,7) has nine orbits of length 7 on the nonzero syndromes, and so has
  zeta = beta^N on W less 0. The labelling matches those orbits, step for step.

The construction is our own.
"""

from collections.abc import Iterator
from functools import reduce
from itertools import count

import numpy as np

from doobcore.arithmetic.field import BinaryField, combine
from doobcore.concatenated import BITS_PER_DEGREE, INNER_N, SYNDROMES, ConcatenatedCode
from doobcore.partition import CheckMatrix

_X = 0b10


def _primitive_field(bits: int) -> BinaryField:
    """Return GF(2^bits) with the least primitive polynomial."""
    fields = map(BinaryField, count(2**bits + 1, 2))
    return next(field for field in fields if field.is_primitive())


def _find_theta(field: BinaryField, units: list[int]) -> int:
    """Find a plane whose nine points have nine values of the character. `units` is GF(8) less 0.

    The character of y is the 7th power of its norm to GF(64). So it is enough that the norms of
    the nine points lie in different cosets of those units. About one theta in a thousand serves.
    """
    degree = field.delta // BITS_PER_DEGREE
    to_the_64 = [field.power(1 << bit, 64) for bit in range(field.delta)]

    def serves(theta: int) -> bool:
        conjugates = [theta]
        while len(conjugates) < degree:
            conjugates.append(combine(to_the_64, conjugates[-1]))
        norms = {0, *units}
        for c in (0, *units):
            norm = reduce(field.multiply, (conjugate ^ c for conjugate in conjugates))
            if norm in norms:
                return False
            norms.update(field.multiply(norm, unit) for unit in units)
        return True

    if degree % 3:  # The subfield GF(64) is such a plane.
        return field.power(_X, (64**degree - 1) // 63)
    return next(filter(serves, count(_X)))


def _syndrome_orbits(inner: CheckMatrix) -> Iterator[list[int]]:
    """Yield the nine orbits of the shift on the nonzero syndromes: one for each kind of error."""
    columns = inner.rows.T.astype(np.int64)
    a, b, c = columns[: 2 * INNER_N : 2], columns[1 : 2 * INNER_N : 2], columns[2 * INNER_N :]
    for syndromes in (a, b, a + b, -a, -b, -a - b, c, 2 * c, -c):
        yield (syndromes % 4 @ [1, 4, 16]).tolist()


def build(degree: int, inner: CheckMatrix) -> ConcatenatedCode:
    """Build the code with i = `degree`, from a cyclic additive code in D(7,0+7)."""
    field = _primitive_field(BITS_PER_DEGREE * degree)
    zeta = field.power(_X, (64**degree - 1) // INNER_N)
    units = [field.power(zeta, step) for step in range(INNER_N)]
    theta = _find_theta(field, units)

    labelling = [0] * SYNDROMES
    points = [1, *(theta ^ c for c in (0, *units))]
    for point, orbit in zip(points, _syndrome_orbits(inner), strict=True):
        for unit, syndrome in zip(units, orbit, strict=True):
            labelling[syndrome] = field.multiply(unit, point)
    rows = ["".join(map(str, row)) for row in inner.rows]
    return ConcatenatedCode(rows, field.modulus, theta, labelling)

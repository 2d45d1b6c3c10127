"""The check of a product code, and its certificate.

The code is the words with sum of s v = 0 and x + sum of t = 0 (doobcore/product.py). It is
1-perfect if the errors of weight 1 change this pair of sums in each nonzero way once, whatever the
word. Two facts give that.

1. A ball has 4^k vertices. Then a word has (4^(k-1) - 1) / 3 factors and one last digit x. That is
   one factor for each point v, so each nonzero vector is a multiple of the point of one factor.
2. The 12 neighbours of any vertex of a factor change (s, t) in the 12 ways that change s.

The three errors in x give the changes that leave the first sum alone.
"""

from itertools import product
from typing import Any

from certify.certificate import Certificate
from certify.stated import Stated, fields
from doobcore.files.code_json import product_fields
from doobcore.product import FACTOR_DIGITS, FACTORS, Labels, ProductCode, factor_counts
from doobcore.runtime.batches import Progress, no_progress
from doobcore.runtime.errors import InvalidError, require_fields

Vertex = tuple[int, ...]

_SHRIKHANDE_STEPS = ((0, 1), (1, 0), (1, 1), (0, 3), (3, 0), (3, 3))
_K4_STEPS = ((1,), (2,), (3,))


def _steps(shrikhande: int) -> list[Vertex]:
    """Return the differences mod 4 between a vertex of a factor and each of its neighbours."""
    coordinates = [(2 * i, _SHRIKHANDE_STEPS) for i in range(shrikhande)]
    singles = [(i, _K4_STEPS) for i in range(2 * shrikhande, FACTOR_DIGITS)]
    return [
        (0,) * start + step + (0,) * (FACTOR_DIGITS - start - len(step))
        for start, steps in (*coordinates, *singles)
        for step in steps
    ]


def _clash(name: str, fault: str, *vertices: Vertex) -> InvalidError:
    texts = ["".join(map(str, vertex)) for vertex in vertices]
    return InvalidError(
        f"in the factor {name}, {fault.format(*texts)}",
        reason="labels clash",
        factor=name,
        vertices=texts,
    )


def _check_labels(name: str, labels: Labels) -> None:
    """Check fact 2 of the list above.

    Twelve different labels with another s are all the labels with another s.
    """
    vertices = product(range(4), repeat=FACTOR_DIGITS)
    label = dict(zip(vertices, zip(*labels, strict=True), strict=True))
    steps = _steps(FACTORS[name])
    for vertex, (s, _) in label.items():
        seen: dict[tuple[str, str], Vertex] = {}
        for step in steps:
            neighbour = tuple((x + y) % 4 for x, y in zip(vertex, step, strict=True))
            if label[neighbour][0] == s:
                raise _clash(name, "the neighbours {} and {} have the same s", vertex, neighbour)
            if label[neighbour] in seen:
                fault = "{} has two neighbours with the same labels, {} and {}"
                raise _clash(name, fault, vertex, seen[label[neighbour]], neighbour)
            seen[label[neighbour]] = neighbour


def check_product(code: ProductCode, progress: Progress = no_progress) -> dict[str, Any]:
    """Return the claims of a valid code. An invalid one raises `InvalidError` with a witness."""
    m, n = code.m, code.n
    ball = 6 * m + 3 * n + 1
    k = ball.bit_length() // 2
    if ball != 4**k:
        raise InvalidError(
            f"a ball in D({m},{n}) has {ball} vertices, and a perfect code needs a power of 4",
            reason="ball size",
            ball=ball,
        )
    needed = list(factor_counts(m, n))
    if set(code.factors) != set(needed):
        raise InvalidError(
            f"the factors of D({m},{n}) are [{', '.join(needed)}], but the code has labels for "
            f"[{', '.join(code.factors)}]",
            reason="wrong factors",
            factors=needed,
        )
    for name in needed:
        _check_labels(name, code.factors[name])
    return {"m": m, "n": n, "perfect": True, "size_log4": 2 * m + n - k}


def certify_product(code: ProductCode) -> Certificate:
    return Certificate("product", check_product(code), product_fields(code), {}, code)


def read_product(stated: Stated, progress: Progress) -> ProductCode:
    m, n, stored = fields(stated.evidence, "evidence", "m", "n", "factors")
    factors: dict[str, Labels] = {}
    for name, labels in require_fields(stored, "evidence.factors").items():
        s, t = fields(labels, "each factor", "s", "t")
        factors[name] = s, t
    return ProductCode(m, n, factors)

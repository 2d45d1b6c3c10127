"""Certificates of the kind "product".

The claim is that the following code is 1-perfect in D(m, n).

A word has two digits for each Shrikhande coordinate, then one for each K4. Cut it into pieces of
four digits, the factors, and one last digit x. Each factor is a vertex of D(2,0), D(1,2) or D(0,4),
and the evidence gives that vertex two labels s and t in GF(4). Give each factor its own point v of
PG(k - 2, 4); the order does not matter here. The code is the set of words with

    sum of s v = 0   and   x + sum of t = 0.

Suppose that the neighbours of any vertex of a factor change (s, t) once in each way that changes s.
Then the errors in that factor change the first sum by each nonzero multiple of v, together with
each change of the second sum. The three errors in x change the second sum alone. So the errors of
weight 1 change the pair of sums in each nonzero way once, and every word is within distance 1 of
exactly one codeword.
"""

from __future__ import annotations

import itertools
import re
from typing import Any

from certify.standalone.core import Certificate, provides, require, require_form
from certify.standalone.reading import fields, integer

MAX_PRODUCT_DIAMETER = (4**31 - 1) // 3  # As for `doob construct`.
SHRIKHANDE_COORDINATES = {"D(2,0)": 2, "D(1,2)": 1, "D(0,4)": 0}
SHRIKHANDE_STEPS = [(0, 1), (1, 0), (1, 1), (0, 3), (3, 0), (3, 3)]


@provides("product")
def check_product(certificate: Certificate) -> dict[str, Any]:
    m, n, labels = read_product(certificate.evidence)

    # Claim: a ball has 4^k vertices. So a word has 2m + n = (4^k - 1)/3 digits, which make x and
    # (4^(k-1) - 1)/3 factors, one for each point. (For k = 0 the graph is a single vertex.)
    ball = 6 * m + 3 * n + 1
    k = 0
    while 4**k < ball:
        k += 1
    require(4**k == ball, f"a ball has {ball} vertices, which is no power of 4")

    # Claim: the evidence has labels for just those kinds of factor that a word has.
    counts = {"D(2,0)": m // 2, "D(1,2)": m % 2}
    counts["D(0,4)"] = (2 * m + n) // 4 - sum(counts.values())
    kinds = [name for name, count in counts.items() if count > 0]
    require(set(labels) == set(kinds), f"the kinds of factor should be {kinds}")

    # Claim: the 12 neighbours of each vertex have the 12 labels with another s.
    for name, label in labels.items():
        for vertex, (own_s, _) in label.items():
            neighbours = factor_neighbours(vertex, SHRIKHANDE_COORDINATES[name])
            found = sorted(label[neighbour] for neighbour in neighbours)
            wanted = [(s, t) for s in "0123" if s != own_s for t in "0123"]
            require(found == wanted, f"in {name}, the neighbours of {vertex} have the wrong labels")

    # The balls around the codewords partition the 4^(2m + n) vertices.
    return {"m": m, "n": n, "perfect": True, "size_log4": 2 * m + n - k}


def factor_neighbours(vertex: tuple[int, ...], shrikhande: int) -> list[tuple[int, ...]]:
    """Return a vertex's neighbours in a factor that starts with so many Shrikhande coordinates."""
    neighbours = []
    for i in range(0, 2 * shrikhande, 2):
        for a, b in SHRIKHANDE_STEPS:
            pair = (vertex[i] + a) % 4, (vertex[i + 1] + b) % 4
            neighbours.append(vertex[:i] + pair + vertex[i + 2 :])
    for i in range(2 * shrikhande, 4):
        for digit in range(4):
            if digit != vertex[i]:
                neighbours.append((*vertex[:i], digit, *vertex[i + 1 :]))
    return neighbours


def read_product(evidence: Any) -> tuple[int, int, dict[str, dict[Any, Any]]]:
    """Return m, n, and for each kind of factor the pair (s, t) of each vertex."""
    m, n, factors = fields(evidence, "the evidence", "m", "n", "factors")
    require_form(type(factors) is dict, "the factors must be an object")
    texts = {name: fields(value, "each factor", "s", "t") for name, value in factors.items()}
    m = integer(m, "m", 0, MAX_PRODUCT_DIAMETER)
    n = integer(n, "n", 0, MAX_PRODUCT_DIAMETER)
    labels = {}
    for name, (s, t) in texts.items():
        require_form(name in SHRIKHANDE_COORDINATES, f"there is no factor {name!r:.40}")
        for text in (s, t):
            fits = type(text) is str and re.fullmatch("0[0-3]{255}", text)
            require_form(fits, "labels are 256 digits from 0 to 3, of which the first is 0")
        labels[name] = dict(zip(itertools.product(range(4), repeat=4), zip(s, t)))
    return m, n, labels

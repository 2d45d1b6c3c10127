"""A 1-perfect code in every D(m,n) whose balls have 4^k vertices. It need not be additive.

Each of D(2,0), D(1,2) and D(0,4) has labels (s, t) in GF(4)^2 such that the 12 neighbours of any
vertex take each label with another s once. Cut D(m,n) into such factors and one K4, whose digit is
x, and give each factor its own point v of PG(k - 2, 4). The code is the set of words with

    sum of s v = 0   and   x + sum of t = 0.

The errors in one factor change the first sum by each nonzero multiple of v, together with every
change of the second. The errors in x change the second alone. So each change occurs once.

Krotov (arXiv:1810.03772) proved that such codes exist. This construction is our own.
"""

from collections.abc import Iterator
from itertools import product

from algebraic import recursive
from doobcore.arithmetic.field import BinaryField
from doobcore.arithmetic.module import Module
from doobcore.product import FACTOR_DIGITS, FACTORS, Labels, ProductCode, factor_counts

_GF4 = BinaryField(0b111)
_VERTICES = list(product(range(4), repeat=FACTOR_DIGITS))


def _hamming_labels() -> Iterator[tuple[int, int]]:
    """Yield the label (s, t) of each vertex of D(0,4).

    With the digits x_a indexed by a in GF(4), s is the sum of the x_a, and t is that of a x_a.
    """
    for vertex in _VERTICES:
        s = t = 0
        for a, digit in enumerate(vertex):
            s ^= digit
            t ^= _GF4.multiply(a, digit)
        yield s, t


def _doob_labels(shrikhande: int) -> Iterator[tuple[int, int]]:
    """Yield the label (s, t) of each vertex of D(2,0) or D(1,2).

    Take the additive code in the graph with one more K4, and drop that K4. Its block and 0 form a
    subgroup of Z4^2. The neighbours of a vertex add each of the 12 other elements to its syndrome.
    So let s name the syndrome's coset, and t its place in the coset.
    """
    module = Module(2)
    code = recursive.build(2, 0, n_double_prime=0 if shrikhande == 2 else 3)
    columns = [*code.sixtuples.ravel().tolist(), *code.triples.tolist()][:FACTOR_DIGITS]
    a, b = code.order2_triples[0].tolist() if shrikhande == 2 else [int(code.triples[-1])] * 2
    subgroup = {0, a, b, module.add(a, b), module.negate(a)}

    cosets = {tuple(sorted(module.add(x, y) for y in subgroup)) for x in range(module.size)}
    label = {x: (s, t) for s, coset in enumerate(sorted(cosets)) for t, x in enumerate(coset)}
    for vertex in _VERTICES:
        syndrome = 0
        for digit, column in zip(vertex, columns, strict=True):
            for _ in range(digit):
                syndrome = module.add(syndrome, column)
        yield label[syndrome]


def factor_labels(name: str) -> Labels:
    """Return the labels s and t of all vertices of a factor, as two strings of digits."""
    shrikhande = FACTORS[name]
    labels = list(_doob_labels(shrikhande) if shrikhande else _hamming_labels())
    return "".join(str(s) for s, _ in labels), "".join(str(t) for _, t in labels)


def build(m: int, n: int) -> ProductCode:
    """Return the product code in D(m,n). The number 6m + 3n + 1 must be a power of 4."""
    return ProductCode(m, n, {name: factor_labels(name) for name in factor_counts(m, n)})

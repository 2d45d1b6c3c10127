"""The construction behind "(C7 : C3)^k admits a code" in docs/mathematics.md, step by step.

A *tiled* set is given by its map, as a dict x -> y: x, y and -x-y follow each other in a sixtuple.
"""

import itertools
from functools import reduce

import numpy as np
import pytest

import doobcodes
from doobcore.arithmetic.groups import closure
from doobcore.arithmetic.module import Module
from doobcore.arithmetic.ring import symmetry_map
from doobcore.partition import Partition

POLYNOMIAL = (3, 1, 2, 1)
XI, F = (np.array(symmetry_map(Module(3), POLYNOMIAL, g).matrix()) for g in ("xi", "frobenius"))
GROUP = [g.astype(int) for g in closure(Module(3), [XI, F], 22).matrices]
UNITS = sorted({tuple(g[:, 0]) for g in GROUP})


def tiled(rows):
    images = {}
    for row, sign in itertools.product(np.array(rows), (1, -1)):
        x, y, z = map(tuple, sign * row % 4)
        images |= {x: y, y: z, z: x}
    return images


def table(text):
    return tiled([[list(map(int, word)) for word in row.split()] for row in text.split(",")])


def product(one, other):
    return {x + y: one[x] + other[y] for x in one for y in other}


def substituted(images, place, vector):
    """Put `vector` times the entry in this place."""

    def put(x):
        return (*x[:place], *(x[place] * np.array(vector) % 4), *x[place:][1:])

    return {put(x): put(y) for x, y in images.items()}


H = table("12 13 23")
U = table("112 121 211, 113 123 212, 122 131 231, 132 133 223")
U_T = table(
    "1121 1211 2112, 1122 1213 2113, 1123 1233 2132, 1131 1231 2122, 1132 1221 2131, "
    "1133 1232 2123, 1212 1313 2323, 1222 1311 2311, 1223 1332 2333, 1312 1321 2211, "
    "1322 1331 2231, 1323 1333 2232"
)
OUTSIDE = {tuple(k * np.array(c) % 4) for c in UNITS for k in range(4)}
u = np.array(min(set(itertools.product(range(4), repeat=3)) - OUTSIDE))
x, y = next(
    (x, F @ x % 4) for x in (g @ u % 4 for g in GROUP) if not ((x + F @ x + F @ F @ x) % 4).any()
)
S = tiled([[g @ x, g @ y, -g @ (x + y)] for g in GROUP])
v = next(-g @ u for g in GROUP if tuple((u - g @ u) % 4) in S)
S_T = tiled([[[*g @ u, 1], [*g @ v, 1], [*-g @ (u + v), 2]] for g in GROUP])


def times_powers_of_t(alone, with_t, count):
    """X x T^count, from X and X x T, since T x T is a copy of T and the sixtuple H."""
    if count < 2:
        return with_t if count else alone
    shorter = times_powers_of_t(alone, with_t, count - 2)
    diagonal = substituted(times_powers_of_t(alone, with_t, count - 1), -1, (1, 1))
    return diagonal | product(shorter, H)


def power_of_t(count):
    """T^count, without the triple of (1, ..., 1)."""
    if count < 3:
        return H if count == 2 else {}
    return substituted(power_of_t(count - 2), 0, (1, 1, 1)) | times_powers_of_t(U, U_T, count - 3)


def layer(parts, sizes):
    """The sixtuples in a product with, for each factor, 0, S or the triple of a unit."""
    triples = [i for i, part in enumerate(parts) if isinstance(part, tuple)]
    others = [i for i, part in enumerate(parts) if part is S]
    if others:
        first = times_powers_of_t(S, S_T, len(triples))
        images = reduce(product, [S] * (len(others) - 1), first)
    else:
        images = power_of_t(len(triples))
    starts, embedding = np.cumsum([0, *sizes]), []
    for i in others[:1] + triples + others[1:]:
        block = np.eye(3, dtype=int) if parts[i] is S else [parts[i]]
        embedding += list(np.pad(block, [(0, 0), (starts[i], starts[-1] - starts[i + 1])]))
    if not images:
        return np.zeros((0, 2, starts[-1]), int)
    return np.array(list(images.items())) @ np.array(embedding) % 4


@pytest.mark.parametrize(
    "sizes", [[1] * 6, [3, 3, 1], pytest.param([3] * 3, marks=pytest.mark.slow)]
)
def test_the_product_is_a_code_with_the_product_of_the_groups(sizes):
    delta, module = sum(sizes), Module(sum(sizes))
    units = [UNITS if size == 3 else [(1,)] for size in sizes]
    choices = [[None, *some, *[S] * (len(some) > 1)] for some in units]
    pairs = np.concatenate([layer(parts, sizes) for parts in itertools.product(*choices)])
    lifts = itertools.product(*([(0,) * len(some[0]), *some] for some in units))
    triples = module.pack(np.array([sum(parts, ()) for parts in lifts][1:], np.uint8))

    def blocks(pairs):
        three = np.concatenate([pairs, -pairs.sum(axis=1, keepdims=True)], axis=1) % 4
        members = module.up_to_sign(module.pack(three.astype(np.uint8)))
        return np.unique(np.sort(members), axis=0, return_index=True)

    sixtuples, firsts = blocks(pairs)
    code = Partition(delta, None, (), module.pack(pairs[firsts].astype(np.uint8)), triples)
    assert doobcodes.certify(code).status == "valid"
    for start, g in itertools.product(range(0, 3 * sizes.count(3), 3), (XI, F)):
        move = np.eye(delta, dtype=int)
        move[start : start + 3, start : start + 3] = g
        assert np.array_equal(blocks(pairs[firsts] @ move.T)[0], sixtuples)

"""An additive code for all admissible (m, n', n''), by recursion on the module.

Start from a small module, and `lengthen` its partition by one factor Z4^2 at a time. That adds
only sixtuples and order-2 triples. Then `switch` until there are n'' triples {c, 2c, -c}, and
lengthen by the factors Z2^2.

Shi, Huang and Krotov (arXiv:1806.04834) proved that such codes exist. This construction is our own.

A block {±a, ±b, ±(a + b)} is written as its row (a, b). A new factor takes the next bits of a
packed element, so an element keeps its number as the module grows.
"""

from dataclasses import dataclass, replace

import numpy as np

from doobcore.arithmetic.module import LinearMap, Module
from doobcore.partition import Ints, Partition


def _pack(*elements: str) -> Ints:
    """Return packed elements of Z4^k from their digits, which have the constant term first."""
    return np.array([int(digits[::-1], 4) for digits in elements], np.int64)


def _table(module: Module, images: Ints) -> Ints:
    """Return the image of every element under the map with these images of the basis."""
    return LinearMap(module, images.tolist())(np.arange(module.size))


@dataclass(frozen=True)
class Factor:
    """A module K, with a map omega for which 1 + omega + omega^2 = 0."""

    module: Module
    omega: Ints
    """The images of the basis under omega."""
    leaders: Ints
    """One element of each orbit of -1 and omega on the nonzero elements."""


Z4_SQUARED = Factor(Module(2), omega=_pack("01", "33"), leaders=_pack("10", "12", "20"))
Z2_SQUARED = Factor(Module(0, 2), omega=np.array([0b10, 0b11]), leaders=np.array([0b01]))


@dataclass(frozen=True)
class Stage:
    """A partition of a module G, and a map theta on G for which theta and 1 + theta are
    invertible. `theta` lists the image of every element."""

    module: Module
    theta: Ints
    sixtuples: Ints
    order2_triples: Ints
    triples: Ints


def _zero_module() -> Stage:
    """Return the empty partition, from which the recursion starts for even delta."""
    no_rows = np.zeros((0, 2), np.int64)
    return Stage(Module(0), np.zeros(1, np.int64), no_rows, no_rows, triples=_pack())


def _z4_cubed() -> Stage:
    """Return a code in D(8,1+4), from which the recursion starts for odd delta.

    It was found by `doob search "D(8,1+4)"`. Its order-2 triple is twice its first sixtuple, so it
    can be switched to a code in D(7,0+7).
    """
    module = Module(3)
    a = _pack("100", "010", "110", "210", "310", "120", "111", "031")
    b = _pack("211", "321", "231", "011", "102", "121", "021", "131")
    return Stage(
        module,
        theta=_table(module, _pack("010", "001", "330")),  # The companion matrix of t^3 + t + 1.
        sixtuples=np.column_stack([a, b]),
        order2_triples=_pack("200", "022").reshape(1, 2),
        triples=_pack("212", "112", "001", "101"),
    )


def lengthen(stage: Stage, factor: Factor) -> Stage:
    """Extend a partition of G to one of G x K, where K is the factor.

    For each leader k and every x, add the block of (x, k) and (theta x, omega k). Their sum is ((1
    + theta) x, -omega^2 k). As x runs through G, so do theta x and (1 + theta) x, so the new blocks
    cover the elements over the orbit of k once each.
    """
    old, omega = stage.module, _table(factor.module, factor.omega)
    x = np.arange(old.size)
    sixtuples, order2_triples = [stage.sixtuples], [stage.order2_triples]
    for k in factor.leaders.tolist():
        rows = np.column_stack([x + k * old.size, stage.theta + omega[k] * old.size])
        if factor.module.double(k):
            sixtuples.append(rows)
        else:  # Here k = -k, so x and -x give the same block.
            minus_x = old.negate(x)
            sixtuples.append(rows[x < minus_x])
            order2_triples.append(rows[x == minus_x])
    return Stage(
        Module(old.delta + factor.module.delta, old.gamma + factor.module.gamma),
        theta=(omega[:, None] * old.size + stage.theta).ravel(),
        sixtuples=np.concatenate(sixtuples),
        order2_triples=np.concatenate(order2_triples),
        triples=stage.triples,
    )


def switch(stage: Stage, times: int) -> Stage:
    """Replace a sixtuple S and the order-2 triple 2S by the three triples {c, 2c, -c}, c in S.

    Before any factor Z2^2 is added, each order-2 row is twice the row of some sixtuple.
    """
    module = stage.module

    def as_numbers(rows: Ints) -> Ints:
        return rows[:, 0] * module.size + rows[:, 1]

    halves = np.intersect1d(
        as_numbers(module.double(stage.sixtuples)),
        as_numbers(stage.order2_triples[:times]),
        return_indices=True,
    )[1]
    a, b = stage.sixtuples[halves].T
    return replace(
        stage,
        sixtuples=np.delete(stage.sixtuples, halves, axis=0),
        order2_triples=stage.order2_triples[times:],
        triples=np.concatenate([stage.triples, a, b, module.add(a, b)]),
    )


def build(delta: int, gamma: int, n_double_prime: int) -> Partition:
    """Return a partition of Z4^delta x Z2^gamma with n'' triples, for admissible parameters."""
    if delta == 1:  # K4 by itself, as Z4, is one triple.
        return Partition(1, None, (), sixtuples=_pack(), triples=_pack("1"))
    stage = _z4_cubed() if delta % 2 else _zero_module()
    while stage.module.delta < delta:
        stage = lengthen(stage, Z4_SQUARED)
    stage = switch(stage, (n_double_prime - len(stage.triples)) // 3)
    while stage.module.gamma < gamma:
        stage = lengthen(stage, Z2_SQUARED)
    return Partition(delta, None, (), stage.sixtuples, stage.triples, stage.order2_triples, gamma)

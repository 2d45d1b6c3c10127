"""Write a code again in terms of its whole group, for a certificate and for GAP.

`labels` has, for each coordinate, the first one in its orbit under that group.
"""

import numpy as np

from doobcodes.codes.layout import Layout
from doobcore.arithmetic import gf2
from doobcore.partition import Ints, Partition, Symmetry


def base_blocks(layout: Layout, labels: Ints, symmetry: tuple[Symmetry, ...]) -> Partition:
    """Return the partition that lists the first block of each orbit."""
    firsts = np.flatnonzero(labels == np.arange(len(labels)))
    kinds = np.split(layout.pairs(firsts), np.searchsorted(firsts, [layout.m, layout.paired]))
    sixtuples, order_2, triples = kinds
    polynomial = layout.source.polynomial if isinstance(layout.source, Partition) else None
    delta, gamma = layout.module.delta, layout.module.gamma
    return Partition(delta, polynomial, symmetry, sixtuples, triples[:, 0], order_2, gamma)


def spanning_vectors(layout: Layout, labels: Ints) -> list[list[int]]:
    """Return elements that span the module, from the shortest orbits of blocks that have such."""
    module = layout.module
    elements = layout.pairs(np.argsort(np.bincount(labels)[labels], kind="stable")).ravel()
    residues = elements & ~(module.low << 1)
    chosen = elements[gf2.independent_positions(residues, module.rank)]
    vectors: list[list[int]] = module.digits(chosen).tolist()
    return vectors

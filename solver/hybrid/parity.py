"""Parities that generic blocks cannot change.

Take a homomorphism to Z2, on the elements that a layer's stabiliser fixes, under which the three
items of every generic block add up to 0. Any that has one value on each item will do. Then the
uncovered items of the layer must add up to 0 too, or no generic blocks will cover them. The
*parities* of an item have a bit for each homomorphism of a generating set.

Each such homomorphism is half of a linear form over Z4 on the whole module.
"""

import numpy as np

from doobcore.arithmetic import gf2, z4
from doobcore.arithmetic.module import Module
from doobcore.partition import Digits, Ints
from solver.hybrid.options import some_generic_blocks
from solver.orbits.blocks import Blocks
from solver.orbits.items import Layer


def _vanishing_forms(module: Module, relations: Ints) -> Digits:
    """Return generators of the linear forms to Z4 that are 0 on these elements, as columns."""
    into_z4 = 4 // module.moduli
    rows = module.digits(relations) * into_z4
    _, ones, twos = z4.row_reduce(rows.T)  # The pivots mark a few rows that span all of them.
    forms: Digits = (z4.kernel(rows[ones + twos]) * into_z4).T
    return forms


def _total(module: Module, elements: Ints) -> Ints:
    """Return the sum of the elements, as an array of one."""
    while len(elements) > 1:
        half = len(elements) // 2
        sums = module.add(elements[:half], elements[half : 2 * half])
        elements = np.concatenate([sums, elements[2 * half :]])
    return elements


def item_parities(
    blocks: Blocks, layer: Layer, rows: Ints, exempt: Ints, random: np.random.Generator
) -> tuple[Ints, int]:
    """Return the parities of the items in these rows of the layer, and the sum over all items.

    The homomorphisms vanish on doubles, on the sums of generic blocks, and on the `exempt` rows,
    whose items can be covered in other ways.
    """
    module = blocks.module
    _, generic_blocks = some_generic_blocks(blocks, layer, random)
    if not len(rows):
        return rows, 0
    x, y, z = (layer.first(column) for column in generic_blocks.T)
    sums = module.add(module.add(x, y), z)
    relations = np.concatenate([module.double(x), sums, layer.first(exempt)])
    forms = _vanishing_forms(module, relations)

    def parities(elements: Ints) -> Ints:
        return gf2.packed(module.digits(elements) @ forms >> np.uint8(1))

    if not parities(np.concatenate([x, y, z])).any():
        return np.zeros_like(rows), 0
    total = _total(module, layer.first(np.arange(len(layer.items))))
    return parities(layer.first(rows)), int(parities(total)[0])

"""Parities that plain blocks cannot change.

Take a homomorphism to Z2, on the elements that a layer's stabiliser fixes, under which the three
items of every plain block add up to 0. Any that has one value on each item will do. Then the
uncovered items of the layer must add up to 0 too, or no plain blocks will cover them. The
*signature* of an item has a bit for each homomorphism of a basis.
"""

import numpy as np

from doobcore.arithmetic.module import Module
from doobcore.partition import Ints
from solver.hybrid.options import some_plain_blocks
from solver.orbits.blocks import Blocks
from solver.orbits.items import Layer


def _coordinates(module: Module, relations: Ints, elements: Ints) -> Ints:
    """The elements modulo the relations. A bit for which no relation is a pivot is a coordinate."""
    rows = np.concatenate([relations, elements])
    coordinates = np.zeros_like(rows)
    for bit in module.bits_low_first:
        has_bit = (rows & bit) != 0
        pivot = int(has_bit.argmax())
        if pivot >= len(relations):
            coordinates |= has_bit * bit
        rows = module.add(rows, has_bit * rows[pivot])
    return coordinates[len(relations) :]


def _total(module: Module, elements: Ints) -> Ints:
    while len(elements) > 1:
        half = len(elements) // 2
        sums = module.add(elements[:half], elements[half : 2 * half])
        elements = np.concatenate([sums, elements[2 * half :]])
    return elements


def signatures(
    blocks: Blocks, layer: Layer, rows: Ints, exempt: Ints, random: np.random.Generator
) -> tuple[Ints, int]:
    """The signatures of the items in these rows of the layer, and the sum of those of all.

    The homomorphisms vanish on doubles, on the sums of plain blocks, and on the `exempt` rows,
    whose items can be covered in other ways.
    """
    module = blocks.module
    _, plain_blocks = some_plain_blocks(blocks, layer, random)
    x, y, z = (layer.first(column) for column in plain_blocks.T)
    sums = module.add(module.add(x, y), z)
    relations = np.concatenate([module.double(x), sums, layer.first(exempt)])
    if not len(rows) or not _coordinates(module, relations, np.concatenate([x, y, z])).any():
        return np.zeros_like(rows), 0
    total = _total(module, layer.first(np.arange(len(layer.items))))
    found = _coordinates(module, relations, np.concatenate([layer.first(rows), total]))
    return found[:-1], int(found[-1])

"""Parities that plain blocks cannot change.

Take a homomorphism to Z2, on the elements that a layer's stabiliser fixes, under which the three
items of every plain block add up to 0. Any that has one value on each item will do. Then the
holes of the layer must add up to 0 too, or no amount of climbing will cover them. The *signature*
of an item has a bit for each homomorphism of a basis.
"""

import numpy as np

from doobcore.arithmetic.module import Module
from doobcore.partition import Ints
from solver.hybrid.plain import sample_plain_blocks
from solver.orbits.blocks import Blocks
from solver.orbits.items import Layer


def _relations(module: Module, layer: Layer, plain_blocks: Ints) -> Ints:
    """Elements on which the homomorphisms vanish: doubles, and the sums of plain blocks."""
    x, y, z = (layer.first(rows) for rows in plain_blocks.T)
    return np.concatenate([module.double(x), module.add(module.add(x, y), z)])


def _coordinates(module: Module, relations: Ints, elements: Ints) -> Ints:
    """Eliminate bit after bit. Where no relation can be the pivot, that bit is a coordinate."""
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

    Homomorphisms must vanish on the `exempt` rows, whose items can be covered in other ways.
    """
    module = blocks.module
    plain_blocks = sample_plain_blocks(blocks, layer, random)
    relations = np.concatenate([_relations(module, layer, plain_blocks), layer.first(exempt)])
    sample = layer.first(plain_blocks.ravel())
    if not len(rows) or not _coordinates(module, relations, sample).any():
        return np.zeros_like(rows), 0
    total = _total(module, layer.first(np.arange(len(layer.items))))
    found = _coordinates(module, relations, np.concatenate([layer.first(rows), total]))
    return found[:-1], int(found[-1])

"""Colour the elements of a module by invariants of their blocks, as in colour refinement.

An element starts with a colour for its order and its kind of block. Each round then mixes in the
colours of its block, and of its images and preimages under two maps that commute with every
isomorphism: doubling, and the map that sends x in the sixtuple of (x, y) to ±(x + 2y). Colours are
hashes. A collision only weakens the pruning, and never changes an answer.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from doobcodes.codes.layout import Layout, members
from doobcore.arithmetic.module import Module
from doobcore.partition import Ints
from doobcore.runtime.limits import Deadline

Colours = NDArray[np.uint64]

_ROUNDS = 12
"""This bounds the work. The colours usually stop changing earlier."""
_COLOUR_OF_ZERO = 16
"""Zero starts with a larger colour than any other element."""
_NEXT_MEMBER = [1, 2, 0, 1, 2, 0]
"""For each of a, b, c, -a, -b and -c, this is the place of another member of its sixtuple."""
_SALTS = 4, 5
"""These tell the two maps apart."""
_UNITS_AT_A_TIME = 8
_ACTIVITY = "colouring the elements"


@dataclass(frozen=True)
class Structure:
    """Blocks on a module, with the block and the colour of each element.

    A block is a row of six members. Row 0 is all zero, and stands for the elements in no block.
    """

    module: Module
    blocks: Ints
    block_of: Ints
    colours: Colours


def _mix(values: Colours, salt: int) -> Colours:
    """Hash the values, differently for each salt. The constants only have to scatter the bits."""
    values = (values + np.uint64(salt)) * np.uint64(0x9E3779B97F4A7C15)
    values = (values ^ values >> np.uint64(29)) * np.uint64(0xD6E8FEB86659FD93)
    return values ^ values >> np.uint64(32)


def rarest(colours: Colours) -> np.uint64:
    """Return the least of the colours that occur least often."""
    distinct, counts = np.unique(colours, return_counts=True)
    return np.uint64(distinct[counts.argmin()])


def _by_type(module: Module, pairs: Ints) -> Structure:
    """Colour each element by its order and the type of its block."""
    blocks = members(module, np.vstack([[0, 0], pairs]))
    block_of = np.zeros(module.size, np.int64)
    block_of[blocks] = np.arange(len(blocks))[:, None]
    kinds = (blocks & module.low != 0).sum(axis=1) + 1
    kinds[0] = 0
    has_order_4 = np.arange(module.size) & module.low != 0
    colours = 2 * kinds[block_of] + has_order_4
    colours[0] = _COLOUR_OF_ZERO
    return Structure(module, blocks, block_of, colours.astype(np.uint64))


def triple_structure(module: Module, units: Ints) -> Structure:
    """Return the structure of only the triples {c, 2c, -c} of units that span the module."""
    return _by_type(module, np.column_stack([units, units]))


def _x_plus_2y(module: Module, blocks: Ints) -> Ints:
    return module.up_to_sign(module.add(blocks, module.double(blocks[:, _NEXT_MEMBER])))


def _refined(structure: Structure, x_plus_2y: Ints, deadline: Deadline) -> Colours:
    """Return the colours after one more round."""
    module, colours = structure.module, structure.colours
    arriving = np.zeros((2, module.size), np.uint64)
    of_blocks = np.empty(len(structure.blocks), np.uint64)
    for part in deadline.batches(len(of_blocks), _ACTIVITY):
        of_blocks[part] = _mix(_mix(colours[structure.blocks[part]], 2).sum(axis=1), 3)
    refined = np.empty_like(colours)
    for part in deadline.batches(module.size, _ACTIVITY):
        refined[part] = _mix(colours[part], 1) + of_blocks[structure.block_of[part]]
        doubles = module.double(np.arange(part.start, part.stop))
        for salt, images, sums in zip(_SALTS, (x_plus_2y[part], doubles), arriving, strict=True):
            np.add.at(sums, images, _mix(colours[part], salt))
            refined[part] += _mix(colours[images], 3 * salt)
    for part in deadline.batches(module.size, _ACTIVITY):
        signless = module.up_to_sign(np.arange(part.start, part.stop))
        for salt, sums in zip(_SALTS, arriving, strict=True):
            refined[part] += _mix(sums[signless], 2 * salt)
    return refined


def coloured_structure(module: Module, pairs: Ints, deadline: Deadline | None = None) -> Structure:
    """Colour the partition with a row (a, b) for each block. Canonical forms rest on the result."""
    deadline = deadline or Deadline()
    structure = _by_type(module, pairs)
    x_plus_2y = np.zeros(module.size, np.int64)
    for part in deadline.batches(len(structure.blocks), _ACTIVITY):
        x_plus_2y[structure.blocks[part]] = _x_plus_2y(module, structure.blocks[part])
    distinct = 0
    for _ in range(_ROUNDS):
        structure = replace(structure, colours=_refined(structure, x_plus_2y, deadline))
        before, distinct = distinct, int(np.count_nonzero(np.diff(np.sort(structure.colours))))
        if distinct == before:
            break
    return structure


def sharpened(structure: Structure, deadline: Deadline) -> Structure:
    """Add two invariants, for codes that are nearly linear, as the recursive ones are.

    A unit in a triple gets the colours of its sums with all such units. And a block learns whether
    the elements x + 2y of its members lie in one block, as they do in a linear code.
    """
    module, (a, b) = structure.module, structure.blocks[:, :2].T
    units = a[(a == b) & (a != 0)]
    both_signs, colours = np.append(units, module.negate(units)), structure.colours.copy()
    sums = np.zeros(len(units), np.uint64)
    for part in deadline.batches(len(units), _ACTIVITY, _UNITS_AT_A_TIME):
        of_sums = colours[module.add(units[part, None], both_signs)]
        sums[part] = _mix(of_sums + _mix(colours[both_signs], 6), 7).sum(axis=1)
    colours[both_signs] += np.tile(sums, 2)
    for part in deadline.batches(len(structure.blocks), _ACTIVITY):
        owners = structure.block_of[_x_plus_2y(module, structure.blocks[part])]
        colours[structure.blocks[part]] += (owners == owners[:, :1]).all(axis=1, keepdims=True)
    return replace(structure, colours=colours)


def partition_structure(layout: Layout, deadline: Deadline | None = None) -> Structure:
    """Return a code's blocks with their refined colours."""
    return coloured_structure(layout.module, layout.all_pairs(), deadline)

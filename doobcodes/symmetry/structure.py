"""Colour the elements of a module by invariants of their blocks, as in colour refinement.

An element starts with a colour for its order and its kind of block. Each round then mixes in the
colours of its block, and of its images and preimages under two maps that commute with every
isomorphism: doubling, and the map that sends x in the sixtuple of (x, y) to ±(x + 2y). Colours are
hashes. A collision only weakens the pruning, and never changes an answer.
"""

from dataclasses import dataclass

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


def coloured_structure(module: Module, pairs: Ints, deadline: Deadline | None = None) -> Structure:
    """Colour the partition with a row (a, b) for each block. Canonical forms rest on the result."""
    deadline = deadline or Deadline()
    deadline.check(_ACTIVITY)
    plain, everything = _by_type(module, pairs), np.arange(module.size)
    blocks, colours = plain.blocks, plain.colours
    deadline.check(_ACTIVITY)
    x_plus_2y = np.zeros(module.size, np.int64)
    x_plus_2y[blocks] = module.add(blocks, module.double(blocks[:, _NEXT_MEMBER]))
    deadline.check(_ACTIVITY)
    maps = module.up_to_sign(x_plus_2y), module.double(everything)
    signless = module.up_to_sign(everything)
    distinct = 0
    for _ in range(_ROUNDS):
        deadline.check(_ACTIVITY)
        block_colours = _mix(_mix(colours, 2)[blocks].sum(axis=1), 3)
        refined = _mix(colours, 1) + block_colours[plain.block_of]
        for salt, move in enumerate(maps, 4):
            deadline.check(_ACTIVITY)
            arriving = np.zeros_like(colours)
            np.add.at(arriving, move, _mix(colours, salt))
            refined += _mix(arriving[signless], 2 * salt)
            deadline.check(_ACTIVITY)
            refined += _mix(colours[move], 3 * salt)
        deadline.check(_ACTIVITY)
        colours, before = refined, distinct
        distinct = int(np.count_nonzero(np.diff(np.sort(colours))))
        if distinct == before:
            break
    return Structure(module, blocks, plain.block_of, colours)


def partition_structure(layout: Layout, deadline: Deadline | None = None) -> Structure:
    """Return a code's blocks with their refined colours."""
    return coloured_structure(layout.module, layout.all_pairs(), deadline)

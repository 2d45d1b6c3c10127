"""Blocks on a module, with colours that every isomorphism must keep."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from doobcodes.codes.layout import Layout, members
from doobcore.arithmetic.module import Module
from doobcore.partition import Ints

Colours = NDArray[np.uint64]

_ROUNDS = 12


@dataclass(frozen=True)
class Structure:
    module: Module
    blocks: Ints
    """Six members a block. Row 0 is all zero and stands for the elements in no block."""
    block_of: Ints
    colours: Colours


def _mix(values: Colours, salt: int) -> Colours:
    values = (values + np.uint64(salt)) * np.uint64(0x9E3779B97F4A7C15)
    values = (values ^ values >> np.uint64(29)) * np.uint64(0xD6E8FEB86659FD93)
    return values ^ values >> np.uint64(32)


def _by_type(module: Module, pairs: Ints) -> Structure:
    """An element's first colour is its order and the type of its block."""
    blocks = members(module, np.vstack([[0, 0], pairs]))
    block_of = np.zeros(module.size, np.int64)
    block_of[blocks] = np.arange(len(blocks))[:, None]
    kinds = (blocks & module.low != 0).sum(axis=1) + 1
    kinds[0] = 0
    colours = 2 * kinds[block_of] + (np.arange(module.size) & module.low != 0)
    colours[0] = 16
    return Structure(module, blocks, block_of, colours.astype(np.uint64))


def triple_structure(module: Module, units: Ints) -> Structure:
    """Only the triples {c, 2c, -c} of these units, which must span the module."""
    return _by_type(module, np.column_stack([units, units]))


def partition_structure(layout: Layout) -> Structure:
    """Colours are refined along blocks and along two maps that any isomorphism commutes with.

    One is doubling. The other sends x in the sixtuple of (x, y) to ±(x + 2y). Colours are hashes:
    a collision only weakens the pruning, and never changes an answer.
    """
    module = layout.module
    plain, everything = _by_type(module, layout.all_pairs()), np.arange(module.size)
    sideways = np.zeros(module.size, np.int64)
    sideways[plain.blocks] = module.add(
        plain.blocks, module.double(plain.blocks[:, [1, 2, 0, 1, 2, 0]])
    )
    maps = module.up_to_sign(sideways), module.double(everything)
    signless, colours, distinct = module.up_to_sign(everything), plain.colours, 0
    for _ in range(_ROUNDS):
        refined = (
            _mix(colours, 1) + _mix(_mix(colours, 2)[plain.blocks].sum(axis=1), 3)[plain.block_of]
        )
        for salt, move in enumerate(maps, 4):
            arriving = np.zeros_like(colours)
            np.add.at(arriving, move, _mix(colours, salt))
            refined += _mix(arriving[signless], 2 * salt) + _mix(colours[move], 3 * salt)
        colours, before = refined, distinct
        if (distinct := int(np.count_nonzero(np.diff(np.sort(colours))))) == before:
            break
    return Structure(module, plain.blocks, plain.block_of, colours)

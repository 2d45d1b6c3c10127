"""Find out by sampling whether a layer has room for a local search."""

import numpy as np

from doobcore.partition import Ints
from solver.orbits.blocks import Blocks
from solver.orbits.items import Layer

_TIGHT_ITEMS = 20
"""A layer of so few items has too few plain blocks to climb on, and is easy for a back end."""
_PROBES, _HITS = 512, 64
"""In a roomy layer, one random sum in eight gives a plain block. And 64 of those are enough to
tell the parities that all of them keep, in a module of rank up to 24."""


def sample_plain_blocks(blocks: Blocks, layer: Layer, random: np.random.Generator) -> Ints:
    """Some plain blocks, admissible or not. Each is given by three rows of the layer."""
    return _probe(blocks, layer, random)[1]


def is_roomy(blocks: Blocks, layer: Layer, random: np.random.Generator) -> bool:
    if len(layer.items) <= _TIGHT_ITEMS:
        return False
    three, _ = _probe(blocks, layer, random)
    return len(three) >= _HITS and len(blocks.admissible(three[:1])[0]) == 1


def _probe(blocks: Blocks, layer: Layer, random: np.random.Generator) -> tuple[Ints, Ints]:
    x = layer.first(random.integers(len(layer.items), size=_PROBES))
    y = layer.second(layer.random_entries(_PROBES, random))
    three = blocks.three(x, y)
    three = three[three[:, 2] != 0]
    items = blocks.orbits.item(three)
    rows = np.searchsorted(layer.items, items).clip(max=len(layer.items) - 1)
    is_plain = (layer.items[rows] == items) & (items != np.roll(items, 1, axis=1))
    return three[is_plain.all(axis=1)], rows[is_plain.all(axis=1)]

"""Sort the layers into easy and hard ones, and sample the options that are not found by chance.

A layer is *easy* if it has many items and generic blocks are common in it, and *hard* if not. The
local search finds the generic blocks of an easy layer by chance. Every other option is too rare for
that: we draw it from the cosets of mates that a stabiliser allows, or it lies within one item.

Where the items are few, so many mates are tried that the sample nearly always has every option.
Most of them meet the same items as another, and are dropped before the costly test.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from doobcore.partition import Ints
from doobcore.runtime.limits import Deadline
from solver.cover.problem import as_covers
from solver.orbits.blocks import Blocks
from solver.orbits.items import Layer
from solver.orbits.limits import fits_table
from solver.orbits.mates import MateCoset, mate_cosets

_HARD_ITEMS = 20
"""A layer of so few items has too few generic blocks to switch, and is easy for a back end."""
_PROBES, _HITS = 512, 64
"""In an easy layer, one random sum in eight gives a generic block. And 64 of those are enough to
tell the parities that none of them changes, in a module of rank up to 24."""
_MATES_IN_ALL = 4096
"""The items of a coset share so many mates, which a back end loads in a moment."""
_FEWEST_MATES, _MOST_MATES = 3, 48
"""One item gets between so many mates. Three leave a choice, and more than 48 seldom add one."""
FEW_ITEMS, _MATES_OF_FEW = 400, 2048
"""With at most 400 items in all, each gets 2,048 mates. Looking them all up takes 0.1 s at most."""
_FEW_IN_LARGE_MODULE = 1024
"""In a module too large for a table, so many items count as few. Nearly all are hard there."""
_EASY_ITEMS = 4096
"""Options are drawn for at most so many items of an easy layer. More would take longer than
the local search takes to reach one of these."""
_WITHIN_ONE_ITEM = 256
"""So many options within one item are plenty to mend a count mod 3. More only cost time."""


def some_generic_blocks(
    blocks: Blocks, layer: Layer, random: np.random.Generator
) -> tuple[Ints, Ints]:
    """Return some random generic blocks of a layer, as rows (x, y, z) and as rows of the layer."""
    x = layer.first(random.integers(len(layer.items), size=_PROBES))
    y = layer.second(layer.random_mate_numbers(_PROBES, random))
    three = blocks.three(x, y)
    three = three[three[:, 2] != 0]
    items = blocks.orbits.item(three)
    rows = np.searchsorted(layer.items, items).clip(max=len(layer.items) - 1)
    in_layer = layer.items[rows] == items
    different = items != np.roll(items, 1, axis=1)
    is_generic = (in_layer & different).all(axis=1)
    return three[is_generic], rows[is_generic]


def is_easy(blocks: Blocks, layer: Layer, random: np.random.Generator) -> bool:
    """Return whether a layer has many items, and many generic blocks that are admissible.

    The generic blocks of a layer are all admissible or none is, so testing one of them tells.
    """
    if len(layer.items) <= _HARD_ITEMS:
        return False
    three, _ = some_generic_blocks(blocks, layer, random)
    return len(three) >= _HITS and len(blocks.admissible(three[:1])[0]) == 1


@dataclass(frozen=True)
class Options:
    """Options that cover distinct sets of items. Orbits of triples {c, 2c, -c} come first."""

    items: Ints
    """Each option is a row of up to three items, padded with -1."""
    blocks: Ints
    """One block (x, y, z) of each option."""
    triples: Ints
    """The number of triples {c, 2c, -c} in each option."""


@dataclass(frozen=True)
class OptionSampler:
    """A source of the options that the local search would not find by chance."""

    blocks: Blocks
    effort: int
    """The factor by which the sample is enlarged."""
    random: np.random.Generator
    deadline: Deadline

    def options(self, hard: Sequence[Layer], easy: Sequence[Layer]) -> Options:
        """Return a sample of all options of hard layers, and of the rare ones of easy layers."""
        pairs = [(np.zeros(0, np.int64), np.zeros(0, np.int64))]
        for layer in hard:
            pairs += self._possible_blocks(layer, np.arange(len(layer.items)), with_generic=True)
        for layer in easy:
            pairs += self._possible_blocks(layer, self._some_rows(layer), with_generic=False)
        x, y = (np.concatenate(column) for column in zip(*pairs, strict=True))
        return self._distinct_options(self.blocks.three(x, y))

    def _some_rows(self, layer: Layer) -> Ints:
        """Return a sample of the layer's rows, with all items of doubles."""
        count = len(layer.items)
        rows = self.random.choice(count, min(count, self.effort * _EASY_ITEMS), replace=False)
        if not self.blocks.order_2[layer.items[0]]:
            return np.sort(rows)
        is_double = self.blocks.module.is_double(self.blocks.orbits.representatives[layer.items])
        return np.union1d(rows, np.flatnonzero(is_double))

    def _possible_blocks(
        self, layer: Layer, rows: Ints, with_generic: bool
    ) -> Iterator[tuple[Ints, Ints]]:
        module = self.blocks.module
        few = FEW_ITEMS if fits_table(module.delta, module.gamma) else _FEW_IN_LARGE_MODULE
        most = self.effort * max(_WITHIN_ONE_ITEM, layer.points.size if with_generic else 0)
        yield self.blocks.orbits.within_one_item(layer, most, self.random)
        for coset in mate_cosets(module, layer.first(rows), layer.stabiliser, self.deadline):
            if not (with_generic or coset.exchanging):
                continue
            # A layer whose points are only sampled has few items among very many mates.
            if self.blocks.count <= few or (with_generic and layer.is_sample):
                yield self._one_of_each(coset)
            else:
                share = np.clip(_MATES_IN_ALL // len(coset.x), _FEWEST_MATES, _MOST_MATES)
                yield coset.sample(module, self.effort * int(share), self.random)

    def _one_of_each(self, coset: MateCoset) -> tuple[Ints, Ints]:
        """Return one pair (x, y) for each set of items that the blocks of a coset meet.

        The blocks on one set are admissible alike. That fails within one item, so all of those
        stay. Where the stabiliser fixes the mates, only generic blocks stay: any other lies within
        one item, or has a member whose stabiliser exchanges its mates.
        """
        self.deadline.check("listing options")
        blocks = self.blocks
        three = blocks.three(*coset.sample(blocks.module, self.effort * _MATES_OF_FEW, self.random))
        three = three[three.all(axis=1)]
        options = as_covers(blocks.orbits.item(three))
        keys = options @ (blocks.count + 1) ** np.arange(3)
        _, rows = np.unique(keys, return_index=True)
        if coset.exchanging:
            rows = np.union1d(rows, np.flatnonzero(options[:, 1] < 0))
        else:
            rows = rows[options[rows, 2] >= 0]
            sizes = blocks.orbits.sizes[options[rows]]
            rows = rows[(sizes == sizes[:, :1]).all(axis=1)]
        return three[rows, 0], three[rows, 1]

    def _distinct_options(self, drawn: Ints) -> Options:
        parts = self.deadline.batches(max(1, len(drawn)), "listing options")
        found = [self.blocks.admissible(drawn[part]) for part in parts]
        three, items = (np.concatenate(column) for column in zip(*found, strict=True))
        triples, options = self.blocks.triple_counts(items), as_covers(items)
        order = np.lexsort((*options.T, triples == 0))
        is_new = np.ones(len(order), bool)
        is_new[1:] = (options[order[1:]] != options[order[:-1]]).any(axis=1)
        kept = order[is_new]
        return Options(options[kept], three[kept], triples[kept])

"""What the local search can make up as it goes, and a sample of the other options.

A layer is *roomy* if it has many items and plain blocks are common in it, and *tight* if not. The
local search finds the plain blocks of a roomy layer by chance. Every other option is too rare for
that: we draw it from the families of mates that a stabiliser allows, or it lies within one item.

Where the items are few, so many mates are tried that the sample nearly always has every option.
Most of them meet the same items as another, and are dropped before the costly test.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from doobcore.partition import Ints, Mask
from doobcore.runtime.limits import Deadline
from solver.cover.problem import as_covers
from solver.orbits.blocks import Blocks
from solver.orbits.items import Layer
from solver.orbits.mates import Family, families

_TIGHT_ITEMS = 20
"""A layer of so few items has too few plain blocks to switch, and is easy for a back end."""
_PROBES, _HITS = 512, 64
"""In a roomy layer, one random sum in eight gives a plain block. And 64 of those are enough to
tell the parities that none of them changes, in a module of rank up to 24."""
_MATES_IN_ALL = 4096
"""The items of a family share so many mates, which a back end loads in a moment."""
_FEWEST_MATES, _MOST_MATES = 3, 48
"""The bounds on one item's share. Three leave a choice, and more than 48 seldom add one."""
FEW_ITEMS, _MATES_OF_FEW = 400, 2048
"""With so few items in all, each has this share. Looking them all up takes 0.1 s at most."""
_ROOMY_ITEMS = 4096
"""Options are drawn for at most so many items of a roomy layer. More would take longer than
the local search takes to reach one of these."""
_THREEFOLD = 256
"""So many options within one item are plenty to mend a count mod 3. More only cost time."""


def some_plain_blocks(
    blocks: Blocks, layer: Layer, random: np.random.Generator
) -> tuple[Ints, Ints]:
    """The random sums that give plain blocks: as rows (x, y, z), and as rows of the layer."""
    x = layer.first(random.integers(len(layer.items), size=_PROBES))
    y = layer.second(layer.random_entries(_PROBES, random))
    three = blocks.three(x, y)
    three = three[three[:, 2] != 0]
    items = blocks.orbits.item(three)
    rows = np.searchsorted(layer.items, items).clip(max=len(layer.items) - 1)
    in_layer = layer.items[rows] == items
    different = items != np.roll(items, 1, axis=1)
    is_plain = (in_layer & different).all(axis=1)
    return three[is_plain], rows[is_plain]


def is_roomy(blocks: Blocks, layer: Layer, random: np.random.Generator) -> bool:
    """The plain blocks of a layer are all admissible or none, so one of them tells."""
    if len(layer.items) <= _TIGHT_ITEMS:
        return False
    three, _ = some_plain_blocks(blocks, layer, random)
    return len(three) >= _HITS and len(blocks.admissible(three[:1])[0]) == 1


@dataclass(frozen=True)
class Options:
    """Each covers another set of items. Orbits of triples {c, 2c, -c} come first."""

    items: Ints
    """Rows of up to three items, padded with -1."""
    blocks: Ints
    """A block (x, y, z) of each."""
    triples: Ints
    """The number of triples {c, 2c, -c} in each."""


@dataclass(frozen=True)
class OptionSampler:
    blocks: Blocks
    required: Mask
    """The items that the back end is to cover."""
    effort: int
    """Multiplies the size of the sample."""
    random: np.random.Generator
    deadline: Deadline

    def options(self, tight: Sequence[Layer], roomy: Sequence[Layer]) -> Options:
        pairs = [(np.zeros(0, np.int64), np.zeros(0, np.int64))]
        for layer in tight:
            pairs += self._candidates(layer, np.arange(len(layer.items)), with_plain=True)
        for layer in roomy:
            pairs += self._candidates(layer, self._some_rows(layer), with_plain=False)
        x, y = (np.concatenate(column) for column in zip(*pairs, strict=True))
        return self._distinct_options(self.blocks.three(x, y))

    def _some_rows(self, layer: Layer) -> Ints:
        """A sample of the layer's items, with all that are required or doubles."""
        count = len(layer.items)
        rows = self.random.choice(count, min(count, self.effort * _ROOMY_ITEMS), replace=False)
        needed = self.required[layer.items]
        if self.blocks.order_2[layer.items[0]]:
            needed |= self.blocks.module.is_double(self.blocks.orbits.starts[layer.items])
        return np.union1d(rows, np.flatnonzero(needed))

    def _candidates(
        self, layer: Layer, rows: Ints, with_plain: bool
    ) -> Iterator[tuple[Ints, Ints]]:
        module = self.blocks.module
        most = self.effort * max(_THREEFOLD, layer.points.size if with_plain else 0)
        yield self.blocks.orbits.threefold(layer, most, self.random)
        for family in families(module, layer.first(rows), layer.stabiliser, self.deadline):
            if not (with_plain or family.exchanging):
                continue
            if self.blocks.count <= FEW_ITEMS:
                yield self._one_of_each(family)
            else:
                share = np.clip(_MATES_IN_ALL // len(family.x), _FEWEST_MATES, _MOST_MATES)
                yield family.sample(module, self.effort * int(share), self.random)

    def _one_of_each(self, family: Family) -> tuple[Ints, Ints]:
        """A pair for each set of items, since the family's blocks on it are admissible alike.

        That fails within one item, so all of those stay. And where the mates are fixed, only plain
        blocks do: any other is threefold, or has a member whose stabiliser exchanges its mates.
        """
        self.deadline.check("listing options")
        blocks = self.blocks
        three = blocks.three(
            *family.sample(blocks.module, self.effort * _MATES_OF_FEW, self.random)
        )
        three = three[three.all(axis=1)]
        options = as_covers(blocks.orbits.item(three))
        keys = options @ (blocks.count + 1) ** np.arange(3)
        _, rows = np.unique(keys, return_index=True)
        if family.exchanging:
            rows = np.union1d(rows, np.flatnonzero(options[:, 1] < 0))
        else:
            rows = rows[options[rows, 2] >= 0]
            sizes = blocks.orbits.sizes[options[rows]]
            rows = rows[(sizes == sizes[:, :1]).all(axis=1)]
        return three[rows, 0], three[rows, 1]

    def _distinct_options(self, candidates: Ints) -> Options:
        parts = self.deadline.batches(max(1, len(candidates)), "listing options")
        found = [self.blocks.admissible(candidates[part]) for part in parts]
        three, items = (np.concatenate(column) for column in zip(*found, strict=True))
        triples, options = self.blocks.triple_counts(items), as_covers(items)
        order = np.lexsort((*options.T, triples == 0))
        is_new = np.ones(len(order), bool)
        is_new[1:] = (options[order[1:]] != options[order[:-1]]).any(axis=1)
        kept = order[is_new]
        return Options(options[kept], three[kept], triples[kept])

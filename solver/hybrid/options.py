"""The options that the hybrid strategy lists: a sample of all that the local search cannot
make up as it goes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from doobcore.arithmetic.module import LinearMap
from doobcore.partition import Ints, Mask
from doobcore.runtime.limits import Deadline
from solver.cover.problem import as_covers
from solver.orbits.blocks import Blocks
from solver.orbits.items import Layer
from solver.orbits.mates import families

_MATES_IN_ALL = 4096
"""The constrained items share so many mates in each family, which a back end loads in a moment."""
_FEWEST_MATES, _MOST_MATES = 3, 48
"""The bounds on one item's share. Three leave a choice, and more than 48 seldom add one."""
_ROOMY_ITEMS = 4096
"""Options are listed for at most so many items of a roomy layer. That takes in all doubles."""
_THREEFOLD = 256
"""So many options within one item are plenty to mend a count of items mod 3."""
_GENERATORS = 8
"""So many random generators of a stabiliser nearly always generate it. If not, we only draw
mates that then fail the test."""
_CHUNK = 1 << 14
"""So many blocks are tested between two looks at the clock."""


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
class Lister:
    blocks: Blocks
    constrained: Mask
    """The items that the back end is to cover."""
    effort: int
    """Multiplies the size of the sample."""
    random: np.random.Generator
    deadline: Deadline

    def options(self, tight: Sequence[Layer], roomy: Sequence[Layer]) -> Options:
        """The local search finds the plain blocks of roomy layers by itself."""
        pairs = [(np.zeros(0, np.int64), np.zeros(0, np.int64))]
        for layer in tight:
            pairs += self._candidates(layer, np.arange(len(layer.items)), with_plain=True)
        for layer in roomy:
            pairs += self._candidates(layer, self._some_rows(layer), with_plain=False)
        x, y = (np.concatenate(column) for column in zip(*pairs, strict=True))
        return self._distinct_options(self.blocks.three(x, y))

    def _some_rows(self, layer: Layer) -> Ints:
        """A sample of the layer's items, with all that are constrained or doubles."""
        count = len(layer.items)
        rows = self.random.choice(count, min(count, self.effort * _ROOMY_ITEMS), replace=False)
        needed = self.constrained[layer.items]
        if self.blocks.order_2[layer.items[0]]:
            needed |= self.blocks.module.is_double(self.blocks.orbits.starts[layer.items])
        return np.union1d(rows, np.flatnonzero(needed))

    def _mates_each(self, size: int) -> int:
        """More if `size`, the number of x, is small: they may be the only way to cover an item."""
        constrained = int(np.count_nonzero(self.constrained))
        share = np.clip(_MATES_IN_ALL // (constrained + size), _FEWEST_MATES, _MOST_MATES)
        return self.effort * max(int(share), _FEWEST_MATES * constrained // size)

    def _candidates(
        self, layer: Layer, rows: Ints, with_plain: bool
    ) -> Iterator[tuple[Ints, Ints]]:
        module = self.blocks.module
        most = self.effort * max(_THREEFOLD, layer.points.size if with_plain else 0)
        yield self.blocks.orbits.threefold(layer, most, self.random)
        generators = self.random.permutation(layer.stabiliser)[:_GENERATORS].tolist()
        if self.blocks.order_2[layer.items[0]]:
            generators.insert(0, module.negate(module.basis).tolist())
        stabiliser = [LinearMap(module, images) for images in generators]
        for family in families(module, layer.first(rows), stabiliser, self.deadline):
            if with_plain or family.exchanging:
                yield family.sample(module, self._mates_each(len(family.x)), self.random)

    def _distinct_options(self, candidates: Ints) -> Options:
        found = []
        for part in np.array_split(candidates, len(candidates) // _CHUNK + 1):
            self.deadline.check("listing options")
            found.append(self.blocks.admissible(part))
        three, items = (np.concatenate(column) for column in zip(*found, strict=True))
        triples, options = self.blocks.triple_counts(items), as_covers(items)
        order = np.lexsort((*options.T, triples == 0))
        is_new = np.ones(len(order), bool)
        is_new[1:] = (options[order[1:]] != options[order[:-1]]).any(axis=1)
        kept = order[is_new]
        return Options(options[kept], three[kept], triples[kept])

"""Draw admissible blocks through given items, without listing all of them."""

from collections.abc import Iterator

import numpy as np

from doobcore.partition import Ints
from doobcore.runtime.limits import Deadline
from solver.blocks import Blocks

_CHUNK = 1 << 16
_LIST_UP_TO = 4096


class Sampler:
    """Its methods return blocks as `Blocks.admissible` does, with the anchor's start first."""

    def __init__(self, blocks: Blocks, random: np.random.Generator, deadline: Deadline) -> None:
        self.blocks, self.random, self.deadline = blocks, random, deadline
        self.draws = 0

    def _elements(self, items: Ints) -> int:
        """How many elements these items have: exactly for a few, else by estimate."""
        head = items[: _LIST_UP_TO + 1]
        return int(self.blocks.orbits.sizes[head].sum()) * len(items) // len(head)

    def _draw(self, anchors: Ints, sources: Ints, step: int, most: int) -> Iterator[Ints]:
        """Rounds of rows (x, y, -x-y), where x starts an anchor and y lies in a source item."""
        orbits, total = self.blocks.orbits, self._elements(sources)
        if len(anchors) == 1 and total <= _LIST_UP_TO:
            sizes = orbits.sizes[sources]
            index = np.arange(total) - np.repeat(np.cumsum(sizes) - sizes, sizes)
            mates = orbits.member(np.repeat(sources, sizes), index)
            yield self.blocks.three(orbits.starts[anchors], self.random.permutation(mates))
            return
        drawn = 0
        while drawn < most:
            size = min(_CHUNK, max(step, drawn // 4))
            items = sources[self.random.integers(len(sources), size=size)]
            mates = orbits.member(items, self.random.integers(orbits.sizes[items]))
            x = orbits.starts[anchors[np.arange(drawn, drawn + size) % len(anchors)]]
            yield self.blocks.three(x, mates)
            drawn += size

    def _without_triples(self, three: Ints) -> tuple[Ints, Ints]:
        self.deadline.check("sampling blocks")
        three, items = self.blocks.admissible(three)
        keep = self.blocks.triple_counts(items) == 0
        return three[keep], items[keep]

    def within(self, anchors: Ints, sources: Ints, each: int) -> tuple[Ints, Ints]:
        """About `each` blocks for each anchor that lie wholly in the source items.

        It returns none once every source element has been tried about four times.
        """
        orbits, total = self.blocks.orbits, self._elements(sources)
        inside = np.zeros(len(orbits.starts), bool)
        inside[sources] = True
        expected = each * len(anchors) * orbits.module.size // total
        enough = expected if len(anchors) > 1 else expected // each
        found, count, drawn = [], 0, 0
        for three in self._draw(anchors, sources, enough, 4 * total * len(anchors)):
            found.append(self._without_triples(three[inside[orbits.item(three[:, 2])]]))
            count, drawn = count + len(found[-1][0]), drawn + len(three)
            if count and drawn >= enough:
                break
        self.draws += drawn
        three, items = map(np.concatenate, zip(*found, strict=True))
        return three, items

    def touching(self, anchor: Ints, sources: Ints) -> tuple[Ints, Ints]:
        """Some blocks through one anchor with a second member in the source items."""
        rare = self.blocks.orbits.short[anchor[0]]
        for three in self._draw(anchor, sources, 256, 1 << 20 if rare else 1024):
            self.draws += len(three)
            found = self._without_triples(three)
            if len(found[0]):
                break
        return found

    def triples_through(self, anchor: int) -> tuple[Ints, Ints]:
        """Triples {c, 2c, -c} whose double starts this item."""
        self.deadline.check("sampling blocks")
        module, x = self.blocks.module, self.blocks.orbits.starts[[anchor]]
        count = min(4 << module.rank, 1 << 14)
        shifts = self.random.integers(module.size, size=count) & ~module.low
        self.draws += count
        # Under a large group few halves are admissible, so the plainest is always tried.
        return self.blocks.admissible(self.blocks.three(x, x >> 1 | np.append(shifts, 0)))

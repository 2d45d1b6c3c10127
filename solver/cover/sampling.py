"""Draw admissible blocks through given items at random, for the staged strategy."""

from collections.abc import Iterator

import numpy as np

from doobcore.partition import Ints
from doobcore.runtime.limits import Deadline
from solver.orbits.blocks import Blocks

_ACTIVITY = "sampling blocks"
_CHUNK = 1 << 16
"""At most so many mates are drawn between two looks at the clock."""
_DRAWN_PER_BATCH = 4
"""A long wait takes larger batches: one new mate for every so many that have been drawn."""
_TRY_ALL_UP_TO = 4096
"""Up to so many mates of one item are all tried, which costs less than drawing until all came."""
_TRIES_PER_MATE = 4
"""When each mate has been drawn about so often, only 2% of them have been missed."""
_FIRST_DRAWS = 256
"""`touching` draws so many mates at a time. That takes NumPy hardly longer than drawing one."""
_MOST_DRAWS, _MOST_DRAWS_IF_SHORT = 1 << 10, 1 << 20
"""`touching` stops after so many draws. Most mates are admissible, so few draws settle it, except
for a short orbit."""
_MOST_HALVES = 1 << 14
"""So many halves of a double are tried for its triple. More would slow each step, and the next
step draws others."""


class Sampler:
    """A source of random blocks, which come as from `Blocks.admissible`.

    In each block, x is the representative of one of the `own` items.
    """

    def __init__(self, blocks: Blocks, random: np.random.Generator, deadline: Deadline) -> None:
        self.blocks, self.random, self.deadline = blocks, random, deadline
        self.draws = 0

    def _element_count(self, items: Ints) -> int:
        """Return how many elements these items have: exactly for a few, else by estimate."""
        some = items[: _TRY_ALL_UP_TO + 1]
        return int(self.blocks.orbits.sizes[some].sum()) * len(items) // len(some)

    def _draw(self, own: Ints, sources: Ints, at_a_time: int, most: int) -> Iterator[Ints]:
        """Yield batches of rows (x, y, z), with y in one of the source items."""
        orbits, total = self.blocks.orbits, self._element_count(sources)
        if len(own) == 1 and total <= _TRY_ALL_UP_TO:
            sizes = orbits.sizes[sources]
            index = np.arange(total) - np.repeat(np.cumsum(sizes) - sizes, sizes)
            mates = orbits.member(np.repeat(sources, sizes), index)
            yield self.blocks.three(orbits.representatives[own], self.random.permutation(mates))
            return
        drawn = 0
        while drawn < most:
            size = min(_CHUNK, max(at_a_time, drawn // _DRAWN_PER_BATCH))
            items = sources[self.random.integers(len(sources), size=size)]
            mates = orbits.member(items, self.random.integers(orbits.sizes[items]))
            rows = np.arange(drawn, drawn + size) % len(own)
            yield self.blocks.three(orbits.representatives[own[rows]], mates)
            drawn += size

    def _admissible_but_no_triples(self, three: Ints) -> tuple[Ints, Ints]:
        self.deadline.check(_ACTIVITY)
        three, items = self.blocks.admissible(three)
        keep = self.blocks.triple_counts(items) == 0
        return three[keep], items[keep]

    def within(self, own: Ints, sources: Ints, each: int) -> tuple[Ints, Ints]:
        """Return about `each` blocks for each own item that lie wholly in the source items.

        There may be none. One item alone has no rival for its blocks, so then one is enough.
        """
        orbits, total = self.blocks.orbits, self._element_count(sources)
        is_source = np.zeros(self.blocks.count, bool)
        is_source[sources] = True
        wanted = each * len(own) if len(own) > 1 else 1
        enough = wanted * orbits.module.size // total  # z falls in a source item only by chance.
        found, count, drawn = [], 0, 0
        for three in self._draw(own, sources, enough, _TRIES_PER_MATE * total * len(own)):
            inside = three[is_source[orbits.item(three[:, 2])]]
            found.append(self._admissible_but_no_triples(inside))
            count += len(found[-1][0])
            drawn += len(three)
            if count and drawn >= enough:
                break
        self.draws += drawn
        three, items = (np.concatenate(column) for column in zip(*found, strict=True))
        return three, items

    def touching(self, own: int, sources: Ints) -> tuple[Ints, Ints]:
        """Return some blocks through one item that have a second member in the source items."""
        most = _MOST_DRAWS_IF_SHORT if self.blocks.orbits.short[own] else _MOST_DRAWS
        for three in self._draw(np.array([own]), sources, _FIRST_DRAWS, most):
            self.draws += len(three)
            found = self._admissible_but_no_triples(three)
            if len(found[0]):
                break
        return found

    def triples_through(self, own: int) -> tuple[Ints, Ints]:
        """Return some triples {c, 2c, -c} whose double is the representative of this item."""
        self.deadline.check(_ACTIVITY)
        module, double = self.blocks.module, self.blocks.orbits.representatives[[own]]
        count = min(_TRIES_PER_MATE << module.rank, _MOST_HALVES)
        of_order_2 = self.random.integers(module.size, size=count) & ~module.low
        self.draws += count
        # Under a large group few halves are admissible, so the least one is always tried.
        halves = (double >> 1) | np.append(of_order_2, 0)
        return self.blocks.admissible(self.blocks.three(double, halves))

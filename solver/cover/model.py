"""The complete model: every admissible orbit of blocks, merged by the items that it covers.

An admissible orbit has exactly one block through the representative of each item that it covers. So
trying every mate of the representative of its first item lists it just once. Orbits that cover the
same items can replace one another in any partition, and become one option.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from doobcore.partition import Ints, Mask, Partition
from doobcore.runtime.batches import Progress, no_progress
from doobcore.runtime.errors import InputError
from doobcore.runtime.limits import Deadline, require_memory
from solver.cover.problem import Cover, as_covers
from solver.orbits.admissible import other_mate, same_block
from solver.orbits.blocks import Blocks

MAX_PAIRS = 2**27
"""Trying so many mates takes about a minute."""
_BYTES_PER_OPTION = 2000
"""A back end takes about so much memory for a merged option."""


def pair_count(blocks: Blocks) -> int:
    """Return how many mates are tried to build the model: each element, for each item."""
    return blocks.count * blocks.module.size


def model_bytes(blocks: Blocks) -> int:
    """Return the most memory that the model and a back end can take."""
    most_options = min(blocks.count**3, pair_count(blocks)) // 6  # Each comes up in six orders.
    return most_options * _BYTES_PER_OPTION


class _Merged(NamedTuple):
    options: Ints
    triples: Ints
    multiplicities: Ints
    mates: Ints


class Model:
    """The exact-cover problem of a question, with the orbits of blocks behind each option.

    Option i of `cover` stands for the orbits of the blocks (x, y), where x is the representative of
    its first item and y is in `mates(i)`.
    """

    def __init__(
        self, blocks: Blocks, deadline: Deadline, progress: Progress = no_progress
    ) -> None:
        self.blocks = blocks
        count, pairs = blocks.count, pair_count(blocks)
        if pairs > MAX_PAIRS:
            raise InputError(
                f"the complete model would try {pairs:,} blocks on {count:,} items; "
                f"the limit is {MAX_PAIRS:,}"
            )
        require_memory(model_bytes(blocks), "the complete model")
        item_of = blocks.orbits.item(np.arange(blocks.module.size))
        parts = []
        for item in range(count):
            deadline.check("building the model")
            progress(item, count)
            parts.append(self._options_from(item, item_of >= item))
        merged = _Merged(*(np.concatenate(column) for column in zip(*parts, strict=True)))
        self.multiplicities = merged.multiplicities
        """The number of orbits that each option stands for."""
        self._mates = merged.mates
        self._first_mate = np.cumsum(self.multiplicities) - self.multiplicities
        target = blocks.triple_target() or -1
        self.cover = Cover(merged.options, np.ones(count, bool), merged.triples, target)

    def _options_from(self, item: int, later: Mask) -> _Merged:
        """Return the options that begin with this item. `later` marks the elements from it on."""
        blocks = self.blocks
        x, y = blocks.orbits.representatives[item], np.flatnonzero(later)
        three = blocks.three(x, y[y <= other_mate(blocks.module, x, y)])
        three, items = blocks.admissible(three[later[three[:, 2]]])
        options = as_covers(items)
        keys = options[:, 1] * (blocks.count + 1) + options[:, 2]
        order = np.argsort(keys, kind="stable")
        _, first, multiplicities = np.unique(keys[order], return_index=True, return_counts=True)
        one_each = order[first]
        triples = blocks.triple_counts(items[one_each])
        return _Merged(options[one_each], triples, multiplicities, three[order, 1])

    def mates(self, option: int) -> Ints:
        """Return the mate y of each orbit of blocks that this option stands for."""
        first = self._first_mate[option]
        return self._mates[first : first + self.multiplicities[option]]

    def summary(self) -> dict[str, int]:
        """Return the size of the model, not counting prescribed triples."""
        blocks = self.blocks
        items, counted = blocks.count, np.ones(len(self.multiplicities), bool)
        if blocks.reserved.any():
            items = int((~blocks.reserved & ~blocks.order_2).sum())
            counted = self.cover.weights == 0
        options = int(self.multiplicities[counted].sum())
        return {"items": items, "options": options, "merged_options": int(counted.sum())}

    def partitions(self, chosen: Ints, random: np.random.Generator) -> Iterator[Partition]:
        """Yield all partitions behind an exact cover, starting from a random one."""
        representatives = self.blocks.orbits.representatives[self.cover.options[chosen, 0]]
        counts = self.multiplicities[chosen]
        first = random.integers(counts)
        odometer = np.zeros_like(first)
        while True:
            mates = self._mates[self._first_mate[chosen] + (first + odometer) % counts]
            yield self.blocks.partition(representatives, mates)
            can_advance = np.flatnonzero(odometer + 1 < counts)
            if not len(can_advance):
                return
            odometer[: can_advance[0]] = 0
            odometer[can_advance[0]] += 1

    def option_of(self, x: int, y: int) -> int | None:
        """Return the option that holds the orbit of the block (x, y), or None if none does."""
        orbits = self.blocks.orbits
        three = self.blocks.three(np.array([x]), np.array([y]))[0]
        items = orbits.item(three)
        first = items.argmin(axis=0, keepdims=True)
        representative = orbits.representatives[items[first]]
        mate = orbits.to_representative(three[first], three[first - 1])
        same_items = (self.cover.options == as_covers(items[None])).all(axis=1)
        for option in np.flatnonzero(same_items).tolist():
            if same_block(orbits.module, representative, mate, self.mates(option)).any():
                return int(option)
        return None

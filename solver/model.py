"""The complete model: every admissible orbit of blocks, merged by the items that it covers."""

from collections.abc import Iterator

import numpy as np

from doobcore.partition import Ints, Mask, Partition, Progress, no_progress
from doobcore.runtime.errors import InputError
from doobcore.runtime.limits import Deadline, require_memory
from solver.blocks import Blocks
from solver.cover import Cover, as_covers
from solver.orbits import same_block

MAX_PAIRS = 2**27
"""Building tries each element as a mate of each item's start."""
_BYTES_PER_OPTION = 2000
"""What a back end takes for a merged option."""


def pair_count(blocks: Blocks) -> int:
    return len(blocks.orbits.starts) * blocks.module.size


class Model:
    """Option i of `cover` stands for the orbits of (start of its first item, y), y in mates(i).

    An admissible orbit has exactly one block through each start, so it is listed just once.
    """

    def __init__(
        self, blocks: Blocks, deadline: Deadline, progress: Progress = no_progress
    ) -> None:
        self.blocks = blocks
        count, pairs = len(blocks.orbits.starts), pair_count(blocks)
        if pairs > MAX_PAIRS:
            raise InputError(
                f"the complete model would try {pairs:,} blocks on {count:,} items; "
                f"the limit is {MAX_PAIRS:,}"
            )
        require_memory(min(count**3, pairs) // 6 * _BYTES_PER_OPTION, "the complete model")
        parts, item_of = [], blocks.orbits.item(np.arange(blocks.module.size))
        for item in range(count):
            deadline.check("building the model")
            progress(item, count)
            parts.append(self._through(item, item_of >= item))
        options, weights, self.multiplicities, self._mates = map(
            np.concatenate, zip(*parts, strict=True)
        )
        self._offsets = np.cumsum(self.multiplicities) - self.multiplicities
        _, n_prime, n_double_prime = blocks.question.params
        target = n_double_prime if n_prime and n_double_prime else -1  # Else it holds by itself.
        self.cover = Cover(options, np.ones(count, bool), weights, target)

    def _through(self, item: int, later: Mask) -> tuple[Ints, Ints, Ints, Ints]:
        """The options whose first item this is. `later` marks it and the items after it."""
        blocks, module = self.blocks, self.blocks.module
        three = blocks.three(blocks.orbits.starts[item], np.flatnonzero(later))
        _, y, z = three.T
        keep = later[z] & (y <= z)
        if blocks.order_2[item]:  # Then y and -y give the same block.
            keep &= y <= module.negate(y)
        three, items = blocks.admissible(three[keep])
        covers = as_covers(items)
        codes = covers[:, 1] * (len(blocks.order_2) + 1) + covers[:, 2]
        order = np.argsort(codes, kind="stable")
        _, first, counts = np.unique(codes[order], return_index=True, return_counts=True)
        first = order[first]
        return covers[first], blocks.triple_counts(items[first]), counts, three[order, 1]

    def mates(self, option: int) -> Ints:
        return self._mates[self._offsets[option] :][: self.multiplicities[option]]

    def summary(self) -> dict[str, int]:
        """The size of the model, not counting prescribed triples."""
        blocks, free = self.blocks, np.ones(len(self.multiplicities), bool)
        items = len(blocks.order_2)
        if blocks.reserved.any():
            free, items = self.cover.weights == 0, int((~blocks.reserved & ~blocks.order_2).sum())
        options = int(self.multiplicities[free].sum())
        return {"items": items, "options": options, "merged_options": int(free.sum())}

    def partitions(self, chosen: Ints, random: np.random.Generator) -> Iterator[Partition]:
        """All partitions behind an exact cover, starting from a random one."""
        starts = self.blocks.orbits.starts[self.cover.options[chosen, 0]]
        counts = self.multiplicities[chosen]
        first = random.integers(counts)
        steps = np.zeros_like(first)
        while True:
            mates = self._mates[self._offsets[chosen] + (first + steps) % counts]
            yield self.blocks.partition(starts, mates)
            if not (more := np.flatnonzero(steps + 1 < counts)).size:
                return
            steps[: more[0]] = 0
            steps[more[0]] += 1

    def option_of(self, x: int, y: int) -> int | None:
        """The option that holds the orbit of the block (x, y), if the model lists that orbit."""
        orbits = self.blocks.orbits
        three = self.blocks.three(np.array([x]), np.array([y]))[0]
        items = orbits.item(three)
        lead = int(items.argmin())
        mate = orbits.carry(three[[lead]], three[[lead - 1]])
        for option in np.flatnonzero((self.cover.options == as_covers(items[None])).all(axis=1)):
            if same_block(
                orbits.module, orbits.starts[items[[lead]]], mate, self.mates(int(option))
            ).any():
                return int(option)
        return None

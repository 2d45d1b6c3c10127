"""The exact number of invariant partitions, by dynamic programming over sets of items."""

import numpy as np

from doobcore.partition import Progress
from doobcore.runtime.errors import GaveUpError
from doobcore.runtime.limits import Deadline
from solver.model import Model

MAX_STATES = 4_000_000
MAX_ITEMS = 512
_TRIES_PER_SECOND = 20_000_000
"""About the most that the inner loop does. It only spares a hopeless wait."""


def count_partitions(model: Model, deadline: Deadline, progress: Progress) -> int:
    """Always cover the first free item next; partial covers of the same items count together.

    A state has a bit for each covered item and, above those, the number of triples so far.
    Items of order 2 come first and the others by residue, which keeps the states few.
    """
    blocks, cover = model.blocks, model.cover
    count, doubles = len(cover.required), int(blocks.order_2.sum())
    if count > MAX_ITEMS:
        raise GaveUpError(f"counting stops at {MAX_ITEMS} items, and this model has {count}")
    place = np.argsort(np.argsort(blocks.orbits.starts & blocks.module.low, kind="stable")).tolist()
    moves: list[list[tuple[int, int, int]]] = [[] for _ in range(count)]
    for option, triples, ways in zip(
        cover.options, cover.weights, model.multiplicities, strict=True
    ):
        deadline.check("counting")
        places = [place[item] for item in option.tolist() if item >= 0]
        mask = sum(1 << p for p in places)
        moves[min(places)].append((mask, mask + (int(triples) << count), int(ways)))
    wanted = blocks.question.params[2]
    states = {0: 1}
    for position, options in enumerate(moves):
        progress(position, count)
        tries = len(options) * sum(not state >> position & 1 for state in states)
        if tries > _TRIES_PER_SECOND * max(deadline.remaining(), 1):
            raise GaveUpError(
                f"the count is out of reach in the time limit: item {position + 1} of {count} "
                f"alone takes {tries:,} steps"
            )
        after: dict[int, int] = {}
        for state, total in states.items():
            if position == doubles and state >> count != wanted:
                continue
            if state >> position & 1:
                after[state] = after.get(state, 0) + total
                continue
            deadline.check("counting")
            for mask, step, ways in options:
                if not state & mask:
                    after[state + step] = after.get(state + step, 0) + total * ways
            if len(after) > MAX_STATES:
                raise GaveUpError(
                    f"the count is out of reach: over {MAX_STATES:,} partial covers "
                    f"after {position + 1} of {count} items"
                )
        states = after
    return sum(states.values())

"""The exact number of invariant partitions, by dynamic programming over sets of items.

Always cover the first free item next. Then each exact cover is reached in one way only, and
partial covers of the same items can be counted together, as one *state*. A state is an integer
with a bit for each covered item and, above those, the number of triples so far.
"""

from typing import NamedTuple

import numpy as np

from doobcore.runtime.batches import Progress
from doobcore.runtime.errors import GaveUpError
from doobcore.runtime.limits import Deadline
from solver.cover.model import Model

MAX_STATES = 4_000_000
"""Counting gives up past so many states, which take about a gigabyte."""
MAX_ITEMS = 512
"""A model with more items than this always has too many states."""
_TRIES_PER_SECOND = 20_000_000
"""The inner loop tries at most about so many options a second. This only spares a hopeless wait."""


class _Move(NamedTuple):
    """An option, in the form that the inner loop takes."""

    items: int
    """The items that the option covers, with a bit for each."""
    change: int
    """The number that the option adds to a state."""
    orbits: int
    """The number of orbits of blocks that the option stands for."""


def _moves_by_first_item(model: Model, deadline: Deadline) -> list[list[_Move]]:
    """Return the options of a model, grouped by their first item.

    Items of order 2 come first and the others by residue, which keeps the states few.
    """
    blocks, cover = model.blocks, model.cover
    in_order = np.argsort(blocks.orbits.representatives & blocks.module.low, kind="stable")
    position_of = np.argsort(in_order).tolist()
    moves: list[list[_Move]] = [[] for _ in range(blocks.count)]
    rows = zip(cover.options, cover.weights, model.multiplicities, strict=True)
    for option, triples, orbits in rows:
        deadline.check("counting")
        positions = [position_of[item] for item in option.tolist() if item >= 0]
        items = sum(1 << position for position in positions)
        change = items + (int(triples) << blocks.count)
        moves[min(positions)].append(_Move(items, change, int(orbits)))
    return moves


def count_partitions(model: Model, deadline: Deadline, progress: Progress) -> int:
    """Return the number of invariant partitions, or raise `GaveUpError` if it is out of reach."""
    count = model.blocks.count
    if count > MAX_ITEMS:
        raise GaveUpError(f"counting stops at {MAX_ITEMS} items, and this model has {count}")
    of_order_2, n_double_prime = int(model.blocks.order_2.sum()), model.blocks.question.params[2]
    ways = {0: 1}
    for position, moves in enumerate(_moves_by_first_item(model, deadline)):
        progress(position, count)
        if position == of_order_2:  # Every triple has been chosen by now.
            ways = {state: ways[state] for state in ways if state >> count == n_double_prime}
        ways = _cover_item(ways, position, moves, f"item {position + 1} of {count}", deadline)
    return sum(ways.values())


def _cover_item(
    ways: dict[int, int], position: int, moves: list[_Move], name: str, deadline: Deadline
) -> dict[int, int]:
    """Return the number of ways to reach each state once the item at this position is covered."""
    item = 1 << position
    tries = len(moves) * sum(not state & item for state in ways)
    if tries > _TRIES_PER_SECOND * max(deadline.remaining(), 1):
        raise GaveUpError(
            f"the count is out of reach in the time limit: {name} alone takes {tries:,} steps"
        )
    bare_moves = [tuple(move) for move in moves]  # Python unpacks these faster.
    after: dict[int, int] = {}
    for state, total in ways.items():
        if state & item:
            after[state] = after.get(state, 0) + total
            continue
        deadline.check("counting")
        for items, change, orbits in bare_moves:
            if not state & items:
                after[state + change] = after.get(state + change, 0) + total * orbits
        if len(after) > MAX_STATES:
            raise GaveUpError(
                f"the count is out of reach: over {MAX_STATES:,} partial covers at {name}"
            )
    return after

"""The state of the local search: a partial cover, and how a block goes in or comes out.

An uncovered item is a *hole*. Items are numbered *level* by level. Level 0 has the tight layers,
where only listed options are used. Each roomy layer is one more level.

This file, `tries`, `moves` and `steps` run as they stand or compiled by numba. So they use only
integers and flat arrays.
"""

from typing import Any, NamedTuple

Array = Any
"""A NumPy array when compiled, else a memoryview of it, which Python indexes faster."""

COVERED = -1
"""The `place` of an item that is no hole."""
FOLLOWER = -1
"""The `choice` of y and z in a plain block."""
LISTED = -2
"""The `choice` of each item of option i is LISTED - i."""
MISSING, WORK, REOPENED = range(3)
"""The `tallies`: triples {c, 2c, -c} still wanted, blocks tried, and blocks taken out again."""


class State(NamedTuple):
    bounds: Array  # Level i has the items from bounds[i] up to bounds[i + 1].
    # Plain blocks, as in `Layer`.
    points: Array  # widths[level] for each item, from offsets[level] + item * widths[level] on.
    widths: Array
    offsets: Array
    tables: Array  # The `variant_tables` of each level after the first, if there are any.
    carries: int  # Without those, the bits that carry when points are added.
    item_at: Array  # The item of each point, or -1.
    # Listed options.
    options: Array  # Three items for each, in order, padded with -1.
    triples: Array  # How many triples each has, if that count is not met by itself.
    doubles: Array  # The item of order 2 in each orbit of triples. Those options come first.
    through: Array  # The options of item i, from through_bounds[i] up to through_bounds[i + 1].
    through_bounds: Array
    by_kind: Array  # Options, repeated so that rare kinds come up as often as common ones.
    signatures: Array  # That of each entry of `options`, as in `parity`.
    plain_only: Array  # Whether a level has only plain blocks, unless earlier levels help.
    # The partial cover. Only these change.
    parities: Array  # The sum of the signatures of each level's holes.
    holes: Array  # Those of a level stand from bounds[level] on, in any order.
    hole_counts: Array
    place: Array  # Where an item stands in `holes`.
    hole_bits: Array  # A bit for each item says the same in a table that fits the cache.
    partner: Array  # The next item of a covered item's block, round and round.
    choice: Array  # For x in a plain block, which entry of its item y is.
    tallies: Array
    # The plain blocks that one step tries.
    try_x: Array
    try_y: Array
    try_entry: Array  # Which entry of the item y.
    try_sum: Array  # The point of x + y.


def _level_of(state: State, item: int) -> int:
    level = len(state.hole_counts) - 1  # The last level has nearly all items.
    while item < state.bounds[level]:
        level -= 1
    return level


def cover(state: State, level: int, item: int, partner: int, choice: int) -> None:
    """The last hole of the level moves to the item's place."""
    count = state.hole_counts[level] - 1
    state.hole_counts[level] = count
    last = state.holes[state.bounds[level] + count]
    place = state.place[item]
    state.holes[place] = last
    state.place[last] = place
    state.place[item] = COVERED
    state.hole_bits[item >> 3] ^= 1 << (item & 7)
    state.partner[item] = partner
    state.choice[item] = choice


def _account(state: State, option: int, sign: int) -> None:
    """Keep the counts up to date as a listed option goes in (1) or comes out (-1)."""
    state.tallies[MISSING] -= sign * state.triples[option]
    for entry in range(3 * option, 3 * option + 3):
        if state.options[entry] >= 0:
            state.parities[_level_of(state, state.options[entry])] ^= state.signatures[entry]


def reopen(state: State, item: int) -> None:
    """Take out the block of this item, if it has one."""
    if state.place[item] != COVERED:
        return
    state.tallies[REOPENED] += 1
    if state.choice[item] <= LISTED:
        _account(state, LISTED - state.choice[item], -1)
    while state.place[item] == COVERED:
        level = _level_of(state, item)
        place = state.bounds[level] + state.hole_counts[level]
        state.hole_counts[level] += 1
        state.holes[place] = item
        state.place[item] = place
        state.hole_bits[item >> 3] ^= 1 << (item & 7)
        item = state.partner[item]


def put_option(state: State, option: int) -> None:
    """Put in a listed option, and take out the blocks in its way."""
    start = 3 * option
    size = 0
    while size < 3 and state.options[start + size] >= 0:
        reopen(state, state.options[start + size])
        size += 1
    for index in range(size):
        item, partner = state.options[start + index], state.options[start + (index + 1) % size]
        cover(state, _level_of(state, item), item, partner, LISTED - option)
    _account(state, option, 1)

"""The inner loop of the local search. It runs as it stands, or compiled by numba.

It is hill climbing, as used for Steiner triple systems. Call an uncovered item a *hole*. Take
two holes x and y. If the item of x + y is a hole as well, the three make a new block. If not,
make the block all the same, and take out the one in its way. That leaves as many holes as
before, but other ones.

Items are numbered level by level. Level 0 has the tight layers, where only listed options are
used. Each roomy layer is one more level. We always work on the first level that has a hole, at
the expense of later levels, and leave earlier ones alone. But those may have left holes that
cannot be covered. So now and then a *kick* forces in a listed option, whatever is in its way. And
if a count mod 3 or a parity shows that the level is *blocked*, we do nothing but kick.

Only integers and flat arrays may be used here. The random numbers come from outside, so a seed
gives the same run whether this is compiled or not.
"""

from typing import Any, NamedTuple

from solver.orbits import RUN_BITS, RUNS, VARIANTS

Array = Any
"""A NumPy array when compiled, else a memoryview of it, which Python indexes faster."""

DICE_PER_STEP = 4
COVERED = -1
"""The `place` of an item that is no hole."""
FOLLOWER = -1
"""The `choice` of y and z in a plain block."""
LISTED = -2
"""The `choice` of each item of option i is LISTED - i."""
MISSING, WORK, REOPENED = range(3)
"""The `tallies`: triples {c, 2c, -c} still wanted, blocks tried, and blocks taken out again."""
KICK_WORK_PER_ITEM, KICK_WORK = 8, 100
"""A kick comes once in 8n + 100 tries, for a level of n items. Its last holes take about n tries
to fill, so more kicks would undo them."""

_PLAIN_TRIES = 64
"""A try reads two numbers, and taking a block out writes many, so it pays to try for a while."""
_NEAR_THE_END = 32
"""x is one of the last so many holes. Their entries in all arrays tend to be in the cache."""
_LISTED_TRIES = 8
"""A hole weighs so many of its listed options in one step."""
_PATIENCE = 12
"""After so many steps without a move, and two more for each hole, there is hardly any left."""
_EARLIER, _CURRENT, _LATER = 32, 8, 1
"""What a new hole costs, by its level. A move is made if it costs less than _CURRENT. Later
levels then only break ties, and no gain makes up for a hole in an earlier one."""
_NO_MOVE = 1000
"""More than any move costs."""


class State(NamedTuple):
    # The levels.
    bounds: Array  # Level i has the items from bounds[i] up to bounds[i + 1].
    # Plain blocks, as in `Layer`.
    points: Array  # widths[level] for each item, from offsets[level] + item * widths[level] on.
    widths: Array
    offsets: Array
    tables: Array  # The `variant_tables` of each level after the first, if there are any.
    carries: int  # Without those, the bits that carry when points are added.
    item_at: Array  # The item of each point, or -1.
    # Listed options.
    options: Array  # Three items for each, padded with -1.
    triples: Array  # How many triples each has, if that count is not met by itself.
    doubles: Array  # The item of order 2 in each orbit of triples. Those options come first.
    through: Array  # The options of item i, from through_bounds[i] up to through_bounds[i + 1].
    through_bounds: Array
    signatures: Array  # That of each entry of `options`, as in `parity`.
    plain_only: Array  # Whether a level has only plain blocks, unless earlier levels help.
    # The partial cover. Only these change.
    parities: Array  # The sum of the signatures of each level's holes.
    holes: Array  # Those of a level stand from bounds[level] on, in any order.
    hole_counts: Array
    place: Array  # Where an item stands in `holes`.
    partner: Array  # The next item of a covered item's block, round and round.
    choice: Array  # For x in a plain block, the entry of y in its layer.
    tallies: Array


def _level_of(state: State, item: int) -> int:
    level = len(state.hole_counts) - 1  # The last level has nearly all items.
    while item < state.bounds[level]:
        level -= 1
    return level


def _cover(state: State, level: int, item: int, partner: int, choice: int) -> None:
    """The last hole of the level moves to the item's place."""
    count = state.hole_counts[level] - 1
    state.hole_counts[level] = count
    last = state.holes[state.bounds[level] + count]
    place = state.place[item]
    state.holes[place] = last
    state.place[last] = place
    state.place[item] = COVERED
    state.partner[item] = partner
    state.choice[item] = choice


def _account(state: State, option: int, sign: int) -> None:
    """Keep the counts up to date as a listed option goes in (1) or comes out (-1)."""
    state.tallies[MISSING] -= sign * state.triples[option]
    for entry in range(3 * option, 3 * option + 3):
        if state.options[entry] >= 0:
            state.parities[_level_of(state, state.options[entry])] ^= state.signatures[entry]


def _reopen(state: State, item: int) -> None:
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
        item = state.partner[item]


def put_option(state: State, option: int) -> None:
    """Put in a listed option, and take out the blocks in its way."""
    start = 3 * option
    size = 0
    while size < 3 and state.options[start + size] >= 0:
        _reopen(state, state.options[start + size])
        size += 1
    for index in range(size):
        item, partner = state.options[start + index], state.options[start + (index + 1) % size]
        _cover(state, _level_of(state, item), item, partner, LISTED - option)
    _account(state, option, 1)


def _hole_cost(state: State, level: int, item: int) -> int:
    if item < state.bounds[level]:
        return _EARLIER
    return _CURRENT if item < state.bounds[level + 1] else _LATER


def _item_cost(state: State, level: int, item: int) -> int:
    """What it costs to use this item in a new block: a gain if it is a hole."""
    if state.place[item] != COVERED:
        return -_hole_cost(state, level, item)
    cost = _EARLIER if item < state.bounds[level] else 0
    other = state.partner[item]
    while other != item:
        cost += _hole_cost(state, level, other)
        other = state.partner[other]
    return cost


def _mapped(tables: Array, index: int, point: int) -> int:
    """The image of a point under linear map number `index`."""
    image = 0
    for run in range(RUNS):
        bits = (point >> (run * RUN_BITS)) & ((1 << RUN_BITS) - 1)
        image ^= tables[((index * RUNS + run) << RUN_BITS) + bits]
    return image


def _find_plain(state: State, level: int, x: int, y_die: int, die: int) -> tuple[int, int, int]:
    """A plain block through x and another hole y: (y, its entry, z), or z = -1.

    z is a hole too, if the tries meet one. They go through a run of holes, for one of their
    entries after another.
    """
    points, tables, item_at, place = state.points, state.tables, state.item_at, state.place
    start, stop = state.bounds[level], state.bounds[level + 1]
    count, width, offset = state.hole_counts[level], state.widths[level], state.offsets[level]
    variants = VARIANTS if len(tables) else 1
    run_length = min(count, _PLAIN_TRIES)
    run_start = start + y_die % (count - run_length + 1)
    carries = state.carries
    found = (-1, -1, -1)
    for turn in range(min(_PLAIN_TRIES // run_length, width * variants // 2 + width % 2)):
        entry = (die + turn) % (width * variants)
        column = offset + entry // variants
        x_map = 2 * ((level - 1) * variants + entry % variants)
        a = points[offset + x * width]
        if variants > 1:
            a = _mapped(tables, x_map, a)
        for position in range(run_start, run_start + run_length):
            y = state.holes[position]
            b = points[column + y * width]
            if variants > 1:
                b = _mapped(tables, x_map + 1, b)
            z = item_at[a ^ b ^ ((a & b & carries) << 1)]
            if start <= z < stop and z != x and z != y and y != x:
                found = (y, (y - start) * width * variants + entry, z)
                if place[z] != COVERED:
                    state.tallies[WORK] += position - run_start
                    return found
        state.tallies[WORK] += run_length
    return found


def _find_listed(state: State, level: int, x: int, die: int) -> tuple[int, int]:
    """The cheapest of a few listed options through x, and its cost."""
    start = state.through_bounds[x]
    count = state.through_bounds[x + 1] - start
    best, best_cost = -1, _NO_MOVE
    for index in range(min(_LISTED_TRIES, count)):
        option = state.through[start + (die + index * (count // _LISTED_TRIES + 1)) % count]
        too_many = state.triples[option] > max(0, state.tallies[MISSING])
        cost = _CURRENT if too_many else 0  # Another triple would have to go.
        for entry in range(3 * option, 3 * option + 3):
            if state.options[entry] >= 0:
                cost += _item_cost(state, level, state.options[entry])
        if cost < best_cost:
            best, best_cost = option, cost
        state.tallies[WORK] += 1
    return best, best_cost


def _move(state: State, level: int, x: int, y_die: int, die: int) -> bool:
    """Cover the hole x, if that leaves no more holes in its level. Returns whether it did."""
    y, entry, z = _find_plain(state, level, x, y_die, die)
    if z < 0 or state.place[z] == COVERED:
        plain_cost = _NO_MOVE if z < 0 else _item_cost(state, level, z) - 2 * _CURRENT
        option, cost = _find_listed(state, level, x, die)
        if min(cost, plain_cost) >= _CURRENT:
            return False
        if cost < plain_cost + y_die % 2:  # The die breaks a tie.
            put_option(state, option)
            return True
        _reopen(state, z)
    _cover(state, level, x, y, entry)
    _cover(state, level, y, z, FOLLOWER)
    _cover(state, level, z, x, FOLLOWER)
    return True


def _loosen(state: State, level: int, x: int, die: int) -> None:
    """With no move left, force the hole's cheapest option, or else take out any block."""
    option, _ = _find_listed(state, level, x, die // 2)
    if option >= 0 and die % 2:
        put_option(state, option)
    else:
        start, stop = state.bounds[level], state.bounds[level + 1]
        _reopen(state, start + die // 2 % (stop - start))


def _kick(state: State, level: int, x: int, die: int) -> None:
    """Force any listed option that meets the level."""
    start = state.through_bounds[state.bounds[level]]
    stop = state.through_bounds[state.bounds[level + 1]]
    if start < stop:
        put_option(state, state.through[start + die % (stop - start)])
    else:
        _loosen(state, level, x, die)


def _mend_triple_count(state: State, die: int) -> None:
    """Look at a random double. Give it a triple if some are missing, or take a spare one away."""
    if len(state.doubles) == 0:
        return
    option = die % len(state.doubles)
    double = state.doubles[option]
    has_triple = (
        state.place[double] == COVERED
        and state.choice[double] <= LISTED
        and state.triples[LISTED - state.choice[double]] > 0
    )
    if state.tallies[MISSING] > 0 and not has_triple:
        put_option(state, option)
    elif state.tallies[MISSING] < 0 and has_triple:
        _reopen(state, double)


def climb(state: State, dice: Array) -> bool:
    """Take a step for each four of these random numbers. Returns whether the cover is complete."""
    levels = len(state.hole_counts)
    idle_steps = 0
    for turn in range(0, len(dice), DICE_PER_STEP):
        x_die, y_die, die, kick_die = dice[turn], dice[turn + 1], dice[turn + 2], dice[turn + 3]
        work_before = state.tallies[WORK]
        state.tallies[WORK] += 1
        level = 0
        while level < levels and state.hole_counts[level] == 0:
            level += 1
        if state.tallies[MISSING] != 0 and (level == levels or kick_die % 2):
            _mend_triple_count(state, die)
            continue
        if level == levels:
            return True
        start, count = state.bounds[level], state.hole_counts[level]
        x = state.holes[start + count - 1 - x_die % min(count, _NEAR_THE_END)]
        if state.parities[level] != 0 or (state.plain_only[level] and count % 3 != 0):
            _kick(state, level, x, die)
            continue
        idle_steps = 0 if _move(state, level, x, y_die, die) else idle_steps + 1
        kick_work = KICK_WORK_PER_ITEM * (state.bounds[level + 1] - start) + KICK_WORK
        if idle_steps > _PATIENCE + 2 * count:
            _loosen(state, level, x, die)
            idle_steps = 0
        elif kick_die % kick_work < state.tallies[WORK] - work_before:
            _kick(state, level, x, die)
    return False

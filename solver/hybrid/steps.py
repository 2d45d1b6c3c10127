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
TRIES = 128
"""A step tries up to so many plain blocks. A try costs far less than an exchange."""
TRY_FIELDS = 4
"""A try is kept as x, y, the entry of y, and the point of x + y."""
COVERED = -1
"""The `place` of an item that is no hole."""
FOLLOWER = -1
"""The `choice` of y and z in a plain block."""
LISTED = -2
"""The `choice` of each item of option i is LISTED - i."""
MISSING, WORK, REOPENED = range(3)
"""The `tallies`: triples {c, 2c, -c} still wanted, blocks tried, and blocks taken out again."""
LEAST_PERIOD, PERIODS_PER_KICK = 50, 8
"""The last holes of a level of n items take about n tries to fill. A period is n + 50 tries. Once
in a period we shake up the last three holes, which may be going round in a circle. Once in eight
periods comes a kick. More of either would undo more than they mend."""

_LISTED_TRIES = 8
"""A hole weighs so many of its listed options in one step."""
_PATIENCE = 12
"""After so many steps without a move, and two more for each hole, there is hardly any left."""
_MENDING = 16
"""While the number of triples is wrong, all steps but one in 16 try to mend it. With fewer, the
holes that mending makes are filled as they were before they can form another block."""
_OVERSHOOT, _UPSET = 16, 32
"""Orbits of triples differ in size, so sometimes the number must be overshot to reach it, or
spoilt by a kick. Both throw away much work, and are allowed only once in so many times."""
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
    tries: Array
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
    state.hole_bits[item >> 3] ^= 1 << (item & 7)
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
        state.hole_bits[item >> 3] ^= 1 << (item & 7)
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


def _draw_tries(state: State, level: int, x_die: int, y_die: int, die: int) -> int:
    """Pair a run of holes x with a run of holes y, once or more. Returns the number of tries.

    Finding the items of the sums is left to a loop of its own. In a short loop the processor
    waits for many of them at once, and in a large module that wait is most of the time.
    """
    holes, points, tables, tries = state.holes, state.points, state.tables, state.tries
    start, count = state.bounds[level], state.hole_counts[level]
    width, offset, carries = state.widths[level], state.offsets[level], state.carries
    variants = VARIANTS if len(tables) else 1
    run = min(count, TRIES)
    x_run = start + x_die % (count - run + 1)
    y_run = start + y_die % (count - run + 1)
    # A block can be met from each of its three pairs, so a quarter of all ordered pairs will do.
    turns = min(TRIES // run, ((run - 1) * width * variants + 3) // 4)
    filled = 0
    for turn in range(turns):
        entry = (die + turn) % (width * variants)
        y_offset = offset + entry // variants
        x_map = 2 * ((level - 1) * variants + entry % variants)
        y_index = 1 + (y_die + turn) % (run - 1)
        for x_index in range(run):
            x, y = holes[x_run + x_index], holes[y_run + y_index]
            y_index = y_index + 1 if y_index + 1 < run else 0
            a, b = points[offset + x * width], points[y_offset + y * width]
            if variants > 1:
                a, b = _mapped(tables, x_map, a), _mapped(tables, x_map + 1, b)
            tries[filled], tries[filled + 1], tries[filled + 2] = x, y, entry
            tries[filled + 3] = a ^ b ^ ((a & b & carries) << 1)
            filled += TRY_FIELDS
    return run * turns


def _put_plain(state: State, level: int, index: int) -> None:
    """Put in the block of a try, which starts at this index."""
    x, y, entry = state.tries[index], state.tries[index + 1], state.tries[index + 2]
    z = state.item_at[state.tries[index + 3]]
    _reopen(state, z)
    _cover(state, level, x, y, entry)
    _cover(state, level, y, z, FOLLOWER)
    _cover(state, level, z, x, FOLLOWER)


def _is_plain(state: State, level: int, index: int) -> bool:
    """Whether a try gives three different items of the level, of which x and y are holes."""
    x, y, z = state.tries[index], state.tries[index + 1], state.item_at[state.tries[index + 3]]
    if not state.bounds[level] <= z < state.bounds[level + 1] or z in (x, y) or x == y:
        return False
    return bool(state.place[x] != COVERED and state.place[y] != COVERED)


def _put_free_tries(state: State, level: int, count: int) -> bool:
    """Put in each try whose three items are holes. Returns whether there was one."""
    tries, item_at, hole_bits = state.tries, state.item_at, state.hole_bits
    holes_before = state.hole_counts[level]
    for index in range(0, count * TRY_FIELDS, TRY_FIELDS):
        z = item_at[tries[index + 3]]
        if (hole_bits[z >> 3] >> (z & 7)) & 1 and _is_plain(state, level, index):
            _put_plain(state, level, index)
    state.tallies[WORK] += count
    return bool(state.hole_counts[level] < holes_before)


def _find_exchange(state: State, level: int, count: int, die: int) -> tuple[int, int]:
    """A random try that gives a plain block, and its cost."""
    for number in range(die, die + count):
        index = number % count * TRY_FIELDS
        if _is_plain(state, level, index):
            z = state.item_at[state.tries[index + 3]]
            return index, _item_cost(state, level, z) - 2 * _CURRENT
    return -1, _NO_MOVE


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


def _move(state: State, level: int, x_die: int, y_die: int, die: int) -> bool:
    """Put in new blocks, if that leaves no more holes in the level. Returns whether it did."""
    count = _draw_tries(state, level, x_die, y_die, die)
    if _put_free_tries(state, level, count):
        return True
    index, exchange_cost = _find_exchange(state, level, count, x_die)
    option, option_cost = _find_listed(state, level, _some_hole(state, level, x_die), die)
    if min(exchange_cost, option_cost) >= _CURRENT:
        return False
    margin = y_die % _CURRENT - _CURRENT // 2  # A die decides between moves that are about level.
    if exchange_cost >= _CURRENT or (option_cost < min(exchange_cost + margin, _CURRENT)):
        put_option(state, option)
    else:
        _put_plain(state, level, index)
    return True


def _some_hole(state: State, level: int, die: int) -> int:
    hole: int = state.holes[state.bounds[level] + die % state.hole_counts[level]]
    return hole


def _shake(state: State, level: int, x_die: int, y_die: int, die: int) -> None:
    """Take out any block of the level. An exchange then keeps it from going straight back."""
    start, stop = state.bounds[level], state.bounds[level + 1]
    _reopen(state, start + die % (stop - start))
    index, cost = _find_exchange(state, level, _draw_tries(state, level, x_die, y_die, die), x_die)
    if cost < _CURRENT:
        _put_plain(state, level, index)


def _unfreeze(state: State, level: int, x_die: int, y_die: int, die: int) -> None:
    """With no move left, force the cheapest option of a hole, or shake."""
    option, _ = _find_listed(state, level, _some_hole(state, level, x_die), die)
    if option >= 0 and y_die % 2:
        put_option(state, option)
    else:
        _shake(state, level, x_die, y_die, die)


def _has_triples(state: State, option: int) -> bool:
    """Whether the doubles of this option lie in triples now."""
    double = state.doubles[option]
    if state.place[double] != COVERED or state.choice[double] > LISTED:
        return False
    return bool(state.triples[LISTED - state.choice[double]] > 0)


def _kick(state: State, level: int, die: int, luck: int) -> None:
    """Force an option that meets this level, or one of any kind that meets it or those before."""
    start = state.through_bounds[state.bounds[level]]
    stop = state.through_bounds[state.bounds[level + 1]]
    if stop == 0:
        return
    if start < stop and die % 2:
        option = state.through[start + die // 2 % (stop - start)]
    else:
        option = state.by_kind[die // 2 % len(state.by_kind)]
        if state.options[3 * option] >= state.bounds[level + 1]:
            return
    upsets_count = state.triples[option] > 0 and not _has_triples(state, option)
    if not upsets_count or luck % _UPSET == 0:
        put_option(state, option)


def _mend_triple_count(state: State, die: int, luck: int) -> None:
    """Look at a random double. Give it its triples if some are missing, or take spare ones away."""
    if len(state.doubles) == 0:
        return
    option, missing = die % len(state.doubles), state.tallies[MISSING]
    if state.triples[option] > abs(missing) and luck % _OVERSHOOT != 0:
        return
    has_triples = _has_triples(state, option)
    if missing > 0 and not has_triples:
        put_option(state, option)
    elif missing < 0 and has_triples:
        _reopen(state, state.doubles[option])


def _is_blocked(state: State, level: int) -> bool:
    is_uneven = state.plain_only[level] and state.hole_counts[level] % 3 != 0
    return bool(is_uneven or state.parities[level] != 0)


def climb(state: State, dice: Array) -> bool:
    """Take a step for each four of these random numbers. Returns whether the cover is complete."""
    levels = len(state.hole_counts)
    idle_steps = 0
    for turn in range(0, len(dice), DICE_PER_STEP):
        x_die, y_die, die, luck = dice[turn], dice[turn + 1], dice[turn + 2], dice[turn + 3]
        work_before = state.tallies[WORK]
        state.tallies[WORK] += 1
        level = 0
        while level < levels and state.hole_counts[level] == 0:
            level += 1
        if state.tallies[MISSING] != 0 and (level == levels or x_die % _MENDING != 0):
            _mend_triple_count(state, die, y_die)
        elif level == levels:
            return True
        elif _is_blocked(state, level):
            _kick(state, level, die, y_die)
        elif _move(state, level, x_die, y_die, die):
            idle_steps = 0
        else:
            idle_steps += 1
        if level == levels or state.hole_counts[level] == 0:
            continue

        # The chance of a disturbance goes with the work that the step has taken.
        work, count = state.tallies[WORK] - work_before, state.hole_counts[level]
        period = state.bounds[level + 1] - state.bounds[level] + LEAST_PERIOD
        if idle_steps > _PATIENCE + 2 * count:
            _unfreeze(state, level, x_die, y_die, die)
            idle_steps = 0
        elif luck % (PERIODS_PER_KICK * period) < work:
            _kick(state, level, die, y_die)
        elif count <= 3 and luck % period < work:
            _shake(state, level, x_die, y_die, die)
    return False

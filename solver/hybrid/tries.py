"""Try plain blocks through two holes. This is where a large search spends its time."""

from solver.hybrid.state import COVERED, FOLLOWER, WORK, Array, State, cover, reopen
from solver.orbits.items import RUN_BITS, RUNS, VARIANTS

TRIES = 128
"""A step tries up to so many plain blocks. A try costs far less than an exchange."""
_LEAST_RUN = 16
"""When holes are rare, most tries fail. Short runs are then paired several times, since their
points are in the cache by the second time."""


def _mapped(tables: Array, index: int, point: int) -> int:
    """The image of a point under linear map number `index`."""
    image = 0
    for run in range(RUNS):
        bits = (point >> (run * RUN_BITS)) & ((1 << RUN_BITS) - 1)
        image ^= tables[((index * RUNS + run) << RUN_BITS) + bits]
    return image


def draw_tries(state: State, level: int, x_die: int, y_die: int, die: int) -> int:
    """Pair a run of holes x with a run of holes y, once or more. Returns the number of tries.

    Finding the items of the sums is left to a loop of its own. In a short loop the processor
    waits for many of them at once, and in a large module that wait is most of the time.
    """
    holes, points, tables, carries = state.holes, state.points, state.tables, state.carries
    try_x, try_y, try_entry, try_sum = state.try_x, state.try_y, state.try_entry, state.try_sum
    start, count = state.bounds[level], state.hole_counts[level]
    width, offset = state.widths[level], state.offsets[level]
    variants = VARIANTS if len(tables) else 1
    size = state.bounds[level + 1] - start
    run = min(count, max(_LEAST_RUN, TRIES * count // size))
    x_run = start + x_die % (count - run + 1)
    y_run = start + y_die % (count - run + 1)
    # A block can be met from each of its three pairs, so a quarter of all ordered pairs will do.
    turns = min(TRIES // run, ((run - 1) * width * variants + 3) // 4)
    index = 0
    for turn in range(turns):
        entry = (die + turn // (run - 1)) % (width * variants)  # First try all pairs with one.
        y_offset = offset + entry // variants
        x_map = 2 * ((level - 1) * variants + entry % variants)
        y_place = 1 + (y_die + turn) % (run - 1)  # Not 0, since the two runs may be the same.
        for x_place in range(run):
            x, y = holes[x_run + x_place], holes[y_run + y_place]
            y_place = y_place + 1 if y_place + 1 < run else 0
            a, b = points[offset + x * width], points[y_offset + y * width]
            if variants > 1:
                a, b = _mapped(tables, x_map, a), _mapped(tables, x_map + 1, b)
            try_x[index], try_y[index], try_entry[index] = x, y, entry
            try_sum[index] = a ^ b ^ ((a & b & carries) << 1)  # As in `Module.add`.
            index += 1
    return index


def third_item(state: State, index: int) -> int:
    item: int = state.item_at[state.try_sum[index]]
    return item


def is_plain(state: State, level: int, index: int) -> bool:
    """Whether a try gives three different items of the level, of which x and y are still holes."""
    x, y, z = state.try_x[index], state.try_y[index], third_item(state, index)
    if not state.bounds[level] <= z < state.bounds[level + 1] or z in (x, y) or x == y:
        return False
    return bool(state.place[x] != COVERED and state.place[y] != COVERED)


def put_plain(state: State, level: int, index: int) -> None:
    """Put in the block of a try, and take out the one in its way."""
    x, y, z = state.try_x[index], state.try_y[index], third_item(state, index)
    reopen(state, z)
    cover(state, level, x, y, state.try_entry[index])
    cover(state, level, y, z, FOLLOWER)
    cover(state, level, z, x, FOLLOWER)


def put_free_tries(state: State, level: int, count: int) -> bool:
    """Put in each try whose three items are holes. Returns whether there was one."""
    try_sum, item_at, hole_bits = state.try_sum, state.item_at, state.hole_bits
    holes_before = state.hole_counts[level]
    for index in range(count):
        z = item_at[try_sum[index]]
        is_hole = (hole_bits[z >> 3] >> (z & 7)) & 1
        if is_hole and is_plain(state, level, index):
            put_plain(state, level, index)
    state.tallies[WORK] += count
    return bool(state.hole_counts[level] < holes_before)

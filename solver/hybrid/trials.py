"""Try plain blocks through two uncovered items. A large search spends its time here.

A *trial* takes uncovered items x and y of one level and an entry of y, as in `Layer`, and looks up
the item z of the sum. In a large module that look-up misses the processor's cache, and the wait is
most of the time. So trials come in batches: one loop computes all the sums, and a second looks them
up. That one is so short that the processor waits for many look-ups at once.

Under <xi, frobenius^k> an item is a necklace of points, and a loop between those two numbers it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.hybrid.packing import COVERED, NOT_X, WORK, Array, Packing, below, cover, reopen
from solver.orbits.items import RUN_BITS, RUNS, VARIANTS, Layer, Table
from solver.orbits.necklaces import NO_NECKLACES, Necklaces, rank, rotated

_BATCH = 128
"""The most trials before a switch. A trial costs far less than a switch, but the longer the same
items stay uncovered, the more trials repeat."""
_LEAST_WINDOW = 16
"""A short window is paired several times in a batch, and its points are then in the cache. That
pays when most trials fail. While most succeed, a second pairing would find its items covered."""
_SHARE_OF_PAIRS = 4
"""A batch tries at most one pairing in so many. All of them would meet each block six times,
so the rest would mostly repeat what has failed."""


class Trials(NamedTuple):
    """The points of the roomy layers, how to add them, and the latest batch."""

    points: Array  # Item after item. Those of a level stand from starts[level] on.
    starts: Array
    widths: Array  # How many points are stored for an item of each level.
    entries: Array  # How many entries it has.
    tables: Array  # The `variant_tables` of each level from 1 on, if there are any.
    carries: int  # Without those, the bits that carry when points are added.
    necklaces: Necklaces  # With them, what gives the other points of an item.
    item: Array  # The item of each point or necklace, or -1.
    x: Array  # This and the rest have a value for each trial of the batch.
    y: Array
    entry: Array  # Which entry of the item y.
    total: Array  # The point of the sum, or the number of its necklace.


def joined(parts: Sequence[Table]) -> Table:
    """One flat array of 32-bit integers."""
    flat = [np.zeros(0, np.int32), *(part.ravel() for part in parts)]
    return np.concatenate(flat, dtype=np.int32, casting="same_kind")


def trials_in(roomy: Sequence[Layer], item_of_point: Table, carries: int) -> Trials:
    levels = [np.zeros((0, 0), np.int32), *(layer.points for layer in roomy)]
    starts = np.cumsum([0, *(points.size for points in levels[:-1])], dtype=np.int32)
    widths = np.array([points.shape[1] for points in levels], np.int32)
    entries = np.array([0, *(layer.entries_per_item for layer in roomy)], np.int32)
    necklaces = roomy[0].necklaces() if roomy else NO_NECKLACES
    tables = joined([layer.variant_tables() for layer in roomy])
    batch = np.zeros((4, _BATCH), np.int32)
    return Trials(
        joined(levels), starts, widths, entries, tables, carries, necklaces, item_of_point, *batch
    )


def _mapped(tables: Array, index: int, point: int) -> int:
    """The image of a point under the map with this index."""
    image = 0
    for run in range(RUNS):
        bits = (point >> (run * RUN_BITS)) & ((1 << RUN_BITS) - 1)
        image ^= tables[((index * RUNS + run) << RUN_BITS) + bits]
    return image


def _number_necklaces(necklaces: Necklaces, points: Array, count: int) -> None:
    """Replace the first so many points by the numbers of their necklaces."""
    length, step, sign = necklaces.length, necklaces.step, necklaces.sign
    all_bits = (1 << length) - 1
    for trial in range(count):
        least = points[trial]
        twice = least << length | least  # Each rotation is a run of these bits.
        for places in range(0, length, step):
            image = twice >> places & all_bits
            least = min(least, image, image ^ sign)
        points[trial] = least
    for trial in range(count):
        points[trial] = rank(necklaces, points[trial])


def draw(packing: Packing, trials: Trials, level: int) -> int:
    """Fill the batch with trials, and return their number.

    The x and the y come from two random windows of the list of uncovered items. A *pairing* shifts
    one window cyclically against the other, and takes the same entry of each y.
    """
    uncovered, points, tables = packing.uncovered, trials.points, trials.tables
    batch_x, batch_y, batch_entry, batch_total = trials.x, trials.y, trials.entry, trials.total
    first, left, width = packing.bounds[level], packing.left[level], trials.widths[level]
    if left < 2 or width == 0:
        return 0
    size = packing.bounds[level + 1] - first
    window = min(left, max(_LEAST_WINDOW, _BATCH * left // size))
    x_window = first + below(packing, left - window + 1)
    y_window = first + below(packing, left - window + 1)

    variants, carries = (VARIANTS, 0) if len(tables) else (1, trials.carries)
    entries, necklaces = trials.entries[level], trials.necklaces
    shifts = window - 1  # Not by 0, since the two windows may be the same.
    pairings = shifts * entries
    worth_trying = (pairings + _SHARE_OF_PAIRS - 1) // _SHARE_OF_PAIRS
    wanted = min(worth_trying, _BATCH // window)
    first_pairing = below(packing, pairings)

    x_offset = trials.starts[level] - first * width
    count = 0
    for pairing in range(first_pairing, first_pairing + wanted):
        entry = pairing // shifts % entries
        y_place = 1 + pairing % shifts
        index = entry // variants  # Of the point of y. In a necklace, as in `ring._image`.
        y_offset = x_offset + (index if variants == 1 else 0)
        places, sign = (index >> 1) * necklaces.step, (index & 1) * necklaces.sign
        x_map = 2 * ((level - 1) * variants + entry % variants)
        for x_place in range(window):
            x, y = uncovered[x_window + x_place], uncovered[y_window + y_place]
            y_place = y_place + 1 if y_place + 1 < window else 0
            a, b = points[x_offset + x * width], points[y_offset + y * width]
            if variants > 1:
                b = rotated(necklaces, b, places) ^ sign
                a, b = _mapped(tables, x_map, a), _mapped(tables, x_map + 1, b)
            batch_x[count], batch_y[count], batch_entry[count] = x, y, entry
            batch_total[count] = a ^ b ^ ((a & b & carries) << 1)  # As in `Module.add`.
            count += 1
    if variants > 1:
        _number_necklaces(necklaces, batch_total, count)
    return count


def is_plain(packing: Packing, trials: Trials, level: int, trial: int) -> bool:
    """Whether x, y and z are three different items of the level, and x and y still uncovered."""
    x, y, z = trials.x[trial], trials.y[trial], trials.item[trials.total[trial]]
    if not packing.bounds[level] <= z < packing.bounds[level + 1] or z in (x, y) or x == y:
        return False
    return bool(packing.place[x] != COVERED and packing.place[y] != COVERED)


def put_plain(packing: Packing, trials: Trials, level: int, trial: int) -> None:
    """Put in the block of a trial, and take out the option that covers z."""
    x, y, z = trials.x[trial], trials.y[trial], trials.item[trials.total[trial]]
    reopen(packing, z)
    cover(packing, level, x, y, trials.entry[trial])
    cover(packing, level, y, z, NOT_X)
    cover(packing, level, z, x, NOT_X)


def put_all_that_fit(packing: Packing, trials: Trials, level: int, count: int) -> bool:
    """Put in each trial whose three items are uncovered. Returns whether there was one."""
    total, item, place = trials.total, trials.item, packing.place
    left_before = packing.left[level]
    for trial in range(count):
        if place[item[total[trial]]] != COVERED and is_plain(packing, trials, level, trial):
            put_plain(packing, trials, level, trial)
    packing.counters[WORK] += count
    return bool(packing.left[level] < left_before)

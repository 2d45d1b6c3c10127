"""Try generic blocks through pairs of uncovered items. A large search spends its time here.

Take uncovered items x and y of one priority class and a mate in y, numbered as in `Layer`, and look
up the item z of the sum. In a large module that look-up misses the processor's cache, and the wait
is most of the time. So pairs come in batches: one loop computes all the sums, and a second looks
them up. That one is so short that the processor waits for many look-ups at once.

Under <xi, frobenius^k> an item is a necklace of points, and a loop between those two numbers it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.hybrid.packing import COVERED, WORK, Array, Packing, below, put_generic, reopen
from solver.orbits.items import MULTIPLIERS, RUN_BITS, RUNS, Layer, Table
from solver.orbits.necklaces import NO_NECKLACES, Necklaces, rank, rotated
from solver.orbits.places import NO_PLACES, Places, place_of

_BATCH = 128
"""At most so many pairs are tried before a switch. A pair costs far less than a switch, but the
longer the same items stay uncovered, the more pairs repeat."""
_LEAST_WINDOW = 16
"""A short window is swept several times in a batch, and its points are then in the cache. That pays
when most pairs fail. While most succeed, a second sweep would find its items covered."""
_SHARE_OF_SWEEPS = 4
"""A batch makes at most one of so many possible sweeps. All of them would meet each block six
times, so the rest would mostly repeat what has failed."""


class Pairs(NamedTuple):
    """The points of the easy layers, how to add them, and the latest batch."""

    points: Array  # Item after item. Those of a class stand from starts[priority] on.
    starts: Array
    widths: Array  # How many points are stored for an item of each class.
    mate_counts: Array  # How many mates it has.
    tables: Array  # The `multiplier_tables` of each class from 1 on, if there are any.
    carries: int  # Without those, the bits that carry when points are added.
    necklaces: Necklaces  # With them, what gives the other points of an item.
    places: Places  # Where `item` has the entry of a point.
    item: Array  # The item of each place or necklace, or -1.
    x: Array  # This and the rest have a value for each pair of the batch.
    y: Array
    mate_number: Array  # Which mate within the item y.
    total: Array  # The place of the sum, or the number of its necklace.


def joined(parts: Sequence[Table]) -> Table:
    """Return the parts as one flat array of 32-bit integers."""
    flat = [np.zeros(0, np.int32), *(part.ravel() for part in parts)]
    return np.concatenate(flat, dtype=np.int32, casting="same_kind")


def pairs_in(easy: Sequence[Layer], item_of_point: Table, carries: int) -> Pairs:
    """Lay out the points of these layers, with room for a batch of pairs."""
    classes = [np.zeros((0, 0), np.int32), *(layer.points for layer in easy)]
    starts = np.cumsum([0, *(points.size for points in classes[:-1])], dtype=np.int32)
    widths = np.array([points.shape[1] for points in classes], np.int32)
    mate_counts = np.array([0, *(layer.mates_per_item for layer in easy)], np.int32)
    necklaces = easy[0].necklaces() if easy else NO_NECKLACES
    tables = joined([layer.multiplier_tables() for layer in easy])
    batch = np.zeros((4, _BATCH), np.int32)
    return Pairs(
        joined(classes),
        starts,
        widths,
        mate_counts,
        tables,
        carries,
        necklaces,
        easy[0].places if easy else NO_PLACES,
        item_of_point,
        *batch,
    )


def _mapped(tables: Array, index: int, point: int) -> int:
    """Return the image of a point under the map with this index."""
    image = 0
    for run in range(RUNS):
        bits = (point >> (run * RUN_BITS)) & ((1 << RUN_BITS) - 1)
        image ^= tables[((index * RUNS + run) << RUN_BITS) + bits]
    return image


def _number_necklaces(necklaces: Necklaces, points: Array, count: int) -> None:
    """Replace the first so many points by the numbers of their necklaces."""
    length, step, sign = necklaces.length, necklaces.step, necklaces.sign
    all_bits = (1 << length) - 1
    for pair in range(count):
        least = points[pair]
        twice = least << length | least  # Each rotation is a run of these bits.
        for places in range(0, length, step):
            image = twice >> places & all_bits
            least = min(least, image, image ^ sign)
        points[pair] = least
    for pair in range(count):
        points[pair] = rank(necklaces, points[pair])


def draw(packing: Packing, pairs: Pairs, priority: int) -> int:
    """Fill the batch with pairs and their sums, and return their number.

    The x and the y come from two random windows of the list of uncovered items. One sweep through
    them shifts a window cyclically against the other, and takes the same mate number in each y.
    """
    uncovered, points, tables = packing.uncovered, pairs.points, pairs.tables
    batch_x, batch_y, batch_mate, batch_total = pairs.x, pairs.y, pairs.mate_number, pairs.total
    first, left, width = packing.bounds[priority], packing.left[priority], pairs.widths[priority]
    if left < 2 or width == 0:
        return 0
    size = packing.bounds[priority + 1] - first
    window = min(left, max(_LEAST_WINDOW, _BATCH * left // size))
    x_window = first + below(packing, left - window + 1)
    y_window = first + below(packing, left - window + 1)

    multipliers, carries = (MULTIPLIERS, 0) if len(tables) else (1, pairs.carries)
    mate_count, necklaces = pairs.mate_counts[priority], pairs.necklaces
    shifts = window - 1  # Not by 0, since the two windows may be the same.
    sweeps = shifts * mate_count
    worth_trying = (sweeps + _SHARE_OF_SWEEPS - 1) // _SHARE_OF_SWEEPS
    wanted = min(worth_trying, _BATCH // window)
    first_sweep = below(packing, sweeps)

    x_offset = pairs.starts[priority] - first * width
    count = 0
    for sweep in range(first_sweep, first_sweep + wanted):
        mate_number = sweep // shifts % mate_count
        y_place = 1 + sweep % shifts
        index = mate_number // multipliers  # Of the point of y. In a necklace, as in `ring._image`.
        y_offset = x_offset + (index if multipliers == 1 else 0)
        places, sign = (index >> 1) * necklaces.step, (index & 1) * necklaces.sign
        x_map = 2 * ((priority - 1) * multipliers + mate_number % multipliers)
        for x_place in range(window):
            x, y = uncovered[x_window + x_place], uncovered[y_window + y_place]
            y_place = y_place + 1 if y_place + 1 < window else 0
            a, b = points[x_offset + x * width], points[y_offset + y * width]
            if multipliers > 1:
                b = rotated(necklaces, b, places) ^ sign
                a, b = _mapped(tables, x_map, a), _mapped(tables, x_map + 1, b)
            batch_x[count], batch_y[count], batch_mate[count] = x, y, mate_number
            total = a ^ b ^ ((a & b & carries) << 1)  # As in `Module.add`.
            batch_total[count] = place_of(pairs.places, total)
            count += 1
    if multipliers > 1:
        _number_necklaces(necklaces, batch_total, count)
    return count


def is_generic(packing: Packing, pairs: Pairs, priority: int, pair: int) -> bool:
    """Return whether x, y and z are three different items of the class, with x and y uncovered."""
    x, y, z = pairs.x[pair], pairs.y[pair], pairs.item[pairs.total[pair]]
    if not packing.bounds[priority] <= z < packing.bounds[priority + 1] or z in (x, y) or x == y:
        return False
    return bool(packing.place[x] != COVERED and packing.place[y] != COVERED)


def put_pair(packing: Packing, pairs: Pairs, priority: int, pair: int) -> None:
    """Put in the block of a pair, and take out the option that covers z."""
    x, y, z = pairs.x[pair], pairs.y[pair], pairs.item[pairs.total[pair]]
    reopen(packing, z)
    put_generic(packing, priority, x, y, z, pairs.mate_number[pair])


def put_all_that_fit(packing: Packing, pairs: Pairs, priority: int, count: int) -> bool:
    """Put in each block of the batch whose items are all uncovered, and return whether one was."""
    total, item, place = pairs.total, pairs.item, packing.place
    left_before = packing.left[priority]
    for pair in range(count):
        if place[item[total[pair]]] != COVERED and is_generic(packing, pairs, priority, pair):
            put_pair(packing, pairs, priority, pair)
    packing.counters[WORK] += count
    return bool(packing.left[priority] < left_before)

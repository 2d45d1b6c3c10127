"""The state of the local search: a packing, which is a set of disjoint options.

The items are numbered by *priority class*. Class 0 holds all hard layers and is covered first, and
each easy layer is a class of its own. An option of the packing is either a generic block, which
`pairs` finds on the spot, or one of the sample, which is known by its number.

The search runs in Python or compiled by numba. So apart from the functions that lay out its arrays,
this file, `pairs` and `moves` use only integers, arrays and named tuples of those.
"""

from typing import Any, NamedTuple

import numpy as np

Array = Any
"""A NumPy array when compiled, else a memoryview of it, which Python indexes faster."""

COVERED = -1
"""The `place` of a covered item."""
_NOT_X = -1
"""The `choice` of y and z in a generic block."""
SAMPLED = -2
"""The `choice` of each item of option i of the sample is SAMPLED - i."""
MISSING, WORK, RANDOM = range(3)
"""The `counters` hold the triples {c, 2c, -c} still wanted, the options tried, and a seed."""
_MULTIPLIER, _MODULUS = 48271, 2**31 - 1
"""These define Park and Miller's generator. With it a seed gives one search, compiled or not."""


class Lists(NamedTuple):
    """Many lists in one array: list i is values[bounds[i] : bounds[i + 1]]."""

    values: Array
    bounds: Array


class Sample(NamedTuple):
    """The sampled options. Orbits of triples {c, 2c, -c} come first."""

    items: Array  # Three for each option, in increasing order, padded with -1.
    triples: Array  # How many triples each option has, or 0 if their number needs no watching.
    doubles: Array  # The item of order 2 of each option that has some.
    by_item: Lists
    by_type: Lists  # Options are of one type if they meet the same layers.
    item_parities: Array  # Those of the `items`, as in `parity`.
    parities: Array  # The sum of the parities of each class's uncovered items. It changes.
    needs_threes: Array  # Whether a class can by itself only cover its items three at a time.


class Packing(NamedTuple):
    """The options that are chosen so far, and the items that they leave uncovered."""

    sample: Sample
    bounds: Array  # Priority class i has the items from bounds[i] up to bounds[i + 1].
    left: Array  # How many items of each class are uncovered.
    uncovered: Array  # Those items, from bounds[class] on and in any order.
    place: Array  # Where an item stands in `uncovered`.
    partner: Array  # The next item of a covered item's option, round and round.
    choice: Array  # For the x of a generic block, the mate number of y in its partner.
    counters: Array


def empty_packing(sample: Sample, bounds: Array, triples: int, seed: int) -> Packing:
    """Return a packing that covers no item, and still wants so many triples."""
    count = int(bounds[-1])
    # What is written together shares a cache line. A column of under two rows would be of
    # another type to numba, so there are two to spare.
    place, partner, choice = np.zeros((count + 2, 3), np.int32).T
    place[:count] = uncovered = np.arange(count, dtype=np.int32)
    counters = np.array([triples, 0, 1 + seed % (_MODULUS - 1)], np.int64)
    return Packing(sample, bounds, np.diff(bounds), uncovered, place, partner, choice, counters)


def below(packing: Packing, bound: int) -> int:
    """Return a random number from 0 up to the bound, which is excluded."""
    number: int = packing.counters[RANDOM] * _MULTIPLIER % _MODULUS
    packing.counters[RANDOM] = number
    return number % bound


def pick(packing: Packing, lists: Lists, first: int, stop: int) -> int:
    """Return a random value of the lists from `first` up to `stop`, or -1 if they are empty."""
    start, count = lists.bounds[first], lists.bounds[stop] - lists.bounds[first]
    return int(lists.values[start + below(packing, count)]) if count else -1


def _priority_of(packing: Packing, item: int) -> int:
    priority = len(packing.left) - 1  # The last class has nearly all items.
    while item < packing.bounds[priority]:
        priority -= 1
    return priority


def _cover(packing: Packing, priority: int, item: int, partner: int, choice: int) -> None:
    """Mark an item as covered. The last uncovered item of its class moves to its place."""
    packing.left[priority] -= 1
    last = packing.uncovered[packing.bounds[priority] + packing.left[priority]]
    place = packing.place[item]
    packing.uncovered[place] = last
    packing.place[last] = place
    packing.place[item] = COVERED
    packing.partner[item] = partner
    packing.choice[item] = choice


def _account(packing: Packing, option: int, sign: int) -> None:
    """Keep the counts up to date as a sampled option goes in (1) or comes out (-1)."""
    sample = packing.sample
    packing.counters[MISSING] -= sign * sample.triples[option]
    for column in range(3):
        item = sample.items[option, column]
        if item >= 0:
            sample.parities[_priority_of(packing, item)] ^= sample.item_parities[option, column]


def reopen(packing: Packing, item: int) -> None:
    """Take out the option that covers this item, if there is one."""
    if packing.place[item] != COVERED:
        return
    if packing.choice[item] <= SAMPLED:
        _account(packing, SAMPLED - packing.choice[item], -1)
    while packing.place[item] == COVERED:
        priority = _priority_of(packing, item)
        place = packing.bounds[priority] + packing.left[priority]
        packing.left[priority] += 1
        packing.uncovered[place] = item
        packing.place[item] = place
        item = packing.partner[item]


def put_generic(packing: Packing, priority: int, x: int, y: int, z: int, mate_number: int) -> None:
    """Put in a generic block of three uncovered items."""
    _cover(packing, priority, x, y, mate_number)
    _cover(packing, priority, y, z, _NOT_X)
    _cover(packing, priority, z, x, _NOT_X)


def put_sampled(packing: Packing, option: int) -> None:
    """Put in an option of the sample, and take out those in its way."""
    items, size = packing.sample.items, 0
    while size < 3 and items[option, size] >= 0:
        reopen(packing, items[option, size])
        size += 1
    for column in range(size):
        item, partner = items[option, column], items[option, (column + 1) % size]
        _cover(packing, _priority_of(packing, item), item, partner, SAMPLED - option)
    _account(packing, option, 1)

"""The steps of the local search: Stinson's hill climbing for Steiner triple systems.

Take two uncovered items x and y. If the item of x + y is uncovered too, the three make a new block.
If not, *switch*: put the block in all the same, and take out the one in its way. That leaves as
many items uncovered as before, but other ones. A sampled option may be switched in likewise.

The search works on the first priority class that has an uncovered item, at the expense of later
classes. It has two ways out of a dead end:

- A *shake*, as in variable neighbourhood search, takes out a random block when no switch is left.
- A *kick*, as in iterated local search, forces in a sampled option, whatever is in its way. Only
  that undoes an earlier class, which may have left items that cannot be covered. It comes now and
  then, and at every step while a count mod 3 or a parity shows that the class cannot be finished.

If the question fixes the number of triples {c, 2c, -c}, getting that right comes first.
"""

from solver.hybrid.packing import (
    COVERED,
    MISSING,
    SAMPLED,
    WORK,
    Packing,
    below,
    pick,
    put_sampled,
    reopen,
)
from solver.hybrid.pairs import Pairs, draw, is_generic, put_all_that_fit, put_pair

_FORBIDDEN = 1000
"""The cost of a switch that does not exist, or that would uncover an item of an earlier class."""
_OPTIONS_WEIGHED = 8
"""A step weighs so many sampled options. More make it slower, and fewer miss the cheap ones."""
_IDLE_STEPS, _IDLE_STEPS_PER_ITEM = 12, 2
"""A shake comes after so many steps that led nowhere, and so many more for each uncovered item.
Sooner would spoil a packing that still has moves, and later only wastes steps."""
_WORK_PER_ITEM, _LEAST_ITEMS = 8, 50
"""The last of n items take about n tries to cover. With n items in this class and the earlier ones,
a kick comes once in 8 (n + 50) tries. More would undo classes faster than they are redone."""
_MENDING = 16
"""While the number of triples is wrong, all steps but one in so many try to mend it. With fewer,
the items that this uncovers are covered as before. With all, they never form other blocks."""
_OVERSHOOT = 16
"""Orbits of triples differ in size, so their number may have to be overshot to be reached. That
throws work away, and is allowed only once in so many times."""


def _cost(packing: Packing, priority: int, item: int) -> int:
    """Return how many more items of the class are uncovered once a new block takes this item."""
    first, stop = packing.bounds[priority], packing.bounds[priority + 1]
    if packing.place[item] != COVERED:
        return -1 if item < stop else 0
    cost = _FORBIDDEN if item < first else 0
    other = packing.partner[item]
    while other != item:
        if other < stop:
            cost += _FORBIDDEN if other < first else 1
        other = packing.partner[other]
    return cost


def _generic_switch(packing: Packing, pairs: Pairs, priority: int, count: int) -> tuple[int, int]:
    """Return the first pair of the batch that gives a generic block, and its cost."""
    for pair in range(count):
        if is_generic(packing, pairs, priority, pair):
            z = pairs.item[pairs.total[pair]]
            return pair, _cost(packing, priority, z) - 2  # x and y are gained.
    return -1, _FORBIDDEN


def _sampled_switch(packing: Packing, priority: int) -> tuple[int, int]:
    """Return the cheapest of a few sampled options through an uncovered item, and its cost."""
    sample = packing.sample
    x = packing.uncovered[packing.bounds[priority] + below(packing, packing.left[priority])]
    count = sample.by_item.bounds[x + 1] - sample.by_item.bounds[x]
    best, best_cost = -1, _FORBIDDEN
    for _ in range(min(_OPTIONS_WEIGHED, count)):
        option = pick(packing, sample.by_item, x, x + 1)
        too_many = sample.triples[option] > max(0, packing.counters[MISSING])
        cost = 1 if too_many else 0  # Another triple would have to go.
        for column in range(3):
            if sample.items[option, column] >= 0:
                cost += _cost(packing, priority, sample.items[option, column])
        if cost < best_cost:
            best, best_cost = option, cost
        packing.counters[WORK] += 1
    return best, best_cost


def _move(packing: Packing, pairs: Pairs, priority: int) -> bool:
    """Put in new blocks, or else make a switch that costs nothing. Return whether either worked."""
    count = draw(packing, pairs, priority)
    if put_all_that_fit(packing, pairs, priority, count):
        return True
    pair, pair_cost = _generic_switch(packing, pairs, priority, count)
    option, option_cost = _sampled_switch(packing, priority)
    if min(pair_cost, option_cost) > 0:
        return False
    if option_cost < pair_cost + below(packing, 2):  # A coin decides a tie.
        put_sampled(packing, option)
    else:
        put_pair(packing, pairs, priority, pair)
    return True


def _has_triples(packing: Packing, option: int) -> bool:
    """Return whether the doubles of this orbit of triples lie in some triples of the packing."""
    double = packing.sample.doubles[option]
    if packing.place[double] != COVERED or packing.choice[double] > SAMPLED:
        return False
    return bool(packing.sample.triples[SAMPLED - packing.choice[double]] > 0)


def _kick(packing: Packing, priority: int) -> None:
    """Force in an option that meets this class or an earlier one, and adds no triples.

    Half the kicks are among the options that meet this class. In the others all types are equally
    likely, since a rare one may be all that can mend a count mod 3.
    """
    sample = packing.sample
    first, stop = packing.bounds[priority], packing.bounds[priority + 1]
    if sample.by_item.bounds[stop] == 0:
        return
    option = pick(packing, sample.by_item, first, stop)
    if option < 0 or below(packing, 2):
        chosen = below(packing, len(sample.by_type.bounds) - 1)
        option = pick(packing, sample.by_type, chosen, chosen + 1)
    adds_triples = sample.triples[option] > 0 and not _has_triples(packing, option)
    if sample.items[option, 0] < stop and not adds_triples:
        put_sampled(packing, option)


def _mend_triple_count(packing: Packing) -> None:
    """Look at a random double. Give it its triples if some are missing, or take spare ones away."""
    sample, missing = packing.sample, packing.counters[MISSING]
    if len(sample.doubles) == 0:
        return
    option = below(packing, len(sample.doubles))
    if sample.triples[option] > abs(missing) and below(packing, _OVERSHOOT) != 0:
        return
    has_triples = _has_triples(packing, option)
    if missing > 0 and not has_triples:
        put_sampled(packing, option)
    elif missing < 0 and has_triples:
        reopen(packing, sample.doubles[option])


def _is_obstructed(packing: Packing, priority: int) -> bool:
    """Return whether a count mod 3 or a parity shows that the class cannot be finished."""
    bad_count = packing.sample.needs_threes[priority] and packing.left[priority] % 3 != 0
    return bool(bad_count or packing.sample.parities[priority] != 0)


def work_per_kick(items: int) -> int:
    """Return how many options are tried between two kicks that can undo so many items."""
    return _WORK_PER_ITEM * (items + _LEAST_ITEMS)


def take_steps(packing: Packing, pairs: Pairs, steps: int) -> bool:
    """Take up to so many steps, and return whether the packing has become an exact cover."""
    counters, idle_steps = packing.counters, 0
    for _ in range(steps):
        work_before = counters[WORK]
        counters[WORK] += 1
        priority = 0
        while priority < len(packing.left) and packing.left[priority] == 0:
            priority += 1
        all_covered = priority == len(packing.left)
        if counters[MISSING] != 0 and (all_covered or below(packing, _MENDING) != 0):
            _mend_triple_count(packing)
        elif all_covered:
            return True
        elif _is_obstructed(packing, priority):
            _kick(packing, priority)
        elif _move(packing, pairs, priority) and packing.left[priority] >= 3:
            idle_steps = 0
        else:  # The last two items can be switched round in a circle for ever.
            idle_steps += 1
        if all_covered or packing.left[priority] == 0:
            continue

        first, stop = packing.bounds[priority], packing.bounds[priority + 1]
        if idle_steps > _IDLE_STEPS + _IDLE_STEPS_PER_ITEM * packing.left[priority]:
            reopen(packing, first + below(packing, stop - first))  # A shake.
            idle_steps = 0
        elif below(packing, work_per_kick(stop)) < counters[WORK] - work_before:
            _kick(packing, priority)
    return False

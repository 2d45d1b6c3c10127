"""The moves of the local search within one level, and what each costs.

It is hill climbing, as used for Steiner triple systems. Take two holes x and y. If the item of
x + y is a hole as well, the three make a new block. If not, *exchange*: make the block all the
same, and take out the one in its way. That leaves as many holes as before, but other ones. A
listed option through a hole may be put in likewise.

The arguments called dice are random numbers.
"""

from solver.hybrid.state import COVERED, MISSING, WORK, State, put_option, reopen
from solver.hybrid.tries import draw_tries, is_plain, put_free_tries, put_plain, third_item

_LISTED_TRIES = 8
"""A hole weighs so many of its listed options in one step."""
_EARLIER, _CURRENT, _LATER = 32, 8, 1
"""What a new hole costs, by its level. A move is made if it costs less than _CURRENT. Later
levels then only break ties, and no gain makes up for a hole in an earlier one."""
_NO_MOVE = 1000
"""More than any move costs."""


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


def _some_hole(state: State, level: int, die: int) -> int:
    hole: int = state.holes[state.bounds[level] + die % state.hole_counts[level]]
    return hole


def _find_exchange(state: State, level: int, count: int, die: int) -> tuple[int, int]:
    """A random try that gives a plain block, and its cost."""
    for number in range(die, die + count):
        index = number % count
        if is_plain(state, level, index):
            return index, _item_cost(state, level, third_item(state, index)) - 2 * _CURRENT
    return -1, _NO_MOVE


def _find_listed(state: State, level: int, x: int, die: int) -> tuple[int, int]:
    """The cheapest of a few listed options through x, and its cost."""
    start = state.through_bounds[x]
    count = state.through_bounds[x + 1] - start
    stride = count // _LISTED_TRIES + 1  # Neighbours in the list are much alike.
    best, best_cost = -1, _NO_MOVE
    for index in range(min(_LISTED_TRIES, count)):
        option = state.through[start + (die + index * stride) % count]
        too_many = state.triples[option] > max(0, state.tallies[MISSING])
        cost = _CURRENT if too_many else 0  # Another triple would have to go.
        for entry in range(3 * option, 3 * option + 3):
            if state.options[entry] >= 0:
                cost += _item_cost(state, level, state.options[entry])
        if cost < best_cost:
            best, best_cost = option, cost
        state.tallies[WORK] += 1
    return best, best_cost


def move(state: State, level: int, x_die: int, y_die: int, die: int) -> bool:
    """Put in new blocks, if that leaves no more holes in the level. Returns whether it did."""
    count = draw_tries(state, level, x_die, y_die, die)
    if put_free_tries(state, level, count):
        return True
    index, exchange_cost = _find_exchange(state, level, count, x_die)
    option, option_cost = _find_listed(state, level, _some_hole(state, level, x_die), die)
    if min(exchange_cost, option_cost) >= _CURRENT:
        return False
    margin = y_die % _CURRENT - _CURRENT // 2  # A die decides between moves that are about level.
    if exchange_cost >= _CURRENT or (option_cost < min(exchange_cost + margin, _CURRENT)):
        put_option(state, option)
    else:
        put_plain(state, level, index)
    return True


def shake(state: State, level: int, x_die: int, y_die: int, die: int) -> None:
    """Take out any block of the level. An exchange then keeps it from going straight back."""
    start, stop = state.bounds[level], state.bounds[level + 1]
    reopen(state, start + die % (stop - start))
    index, cost = _find_exchange(state, level, draw_tries(state, level, x_die, y_die, die), x_die)
    if cost < _CURRENT:
        put_plain(state, level, index)


def unfreeze(state: State, level: int, x_die: int, y_die: int, die: int) -> None:
    """With no move left, force the cheapest option of a hole, or shake."""
    option, _ = _find_listed(state, level, _some_hole(state, level, x_die), die)
    if option >= 0 and y_die % 2:
        put_option(state, option)
    else:
        shake(state, level, x_die, y_die, die)

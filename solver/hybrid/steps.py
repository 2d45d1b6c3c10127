"""The loop of the local search.

It always works on the first level that has a hole, at the expense of later levels, and leaves
earlier ones alone. But those may have left holes that cannot be covered. So now and then a *kick*
forces in a listed option, whatever is in its way. And while a count mod 3 or a parity shows that
the level is *blocked*, it does nothing but kick.

The random numbers come from outside, so a seed gives the same run, compiled or not.
"""

from solver.hybrid.moves import move, shake, unfreeze
from solver.hybrid.state import COVERED, LISTED, MISSING, WORK, Array, State, put_option, reopen

DICE_PER_STEP = 4
LEAST_PERIOD, PERIODS_PER_KICK = 50, 8
"""The last holes of a level of n items take about n tries to fill. A period is n + 50 tries. Once
in a period we shake up the last three holes, which may be going round in a circle. Once in eight
periods comes a kick. More of either would undo more than they mend."""
_PATIENCE = 12
"""After so many steps without a move, and two more for each hole, there is hardly any left."""
_MENDING = 16
"""While the number of triples is wrong, all steps but one in 16 try to mend it. With fewer, the
holes that mending makes are filled as they were before they can form another block."""
_OVERSHOOT, _UPSET = 16, 32
"""Orbits of triples differ in size, so sometimes the number must be overshot to reach it, or
spoilt by a kick. Both throw away much work, and are allowed only once in so many times."""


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
        reopen(state, state.doubles[option])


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
        elif move(state, level, x_die, y_die, die):
            idle_steps = 0
        else:
            idle_steps += 1
        if level == levels or state.hole_counts[level] == 0:
            continue

        # The chance of a disturbance goes with the work that the step has taken.
        work, count = state.tallies[WORK] - work_before, state.hole_counts[level]
        period = state.bounds[level + 1] - state.bounds[level] + LEAST_PERIOD
        if idle_steps > _PATIENCE + 2 * count:
            unfreeze(state, level, x_die, y_die, die)
            idle_steps = 0
        elif luck % (PERIODS_PER_KICK * period) < work:
            _kick(state, level, die, y_die)
        elif count <= 3 and luck % period < work:
            shake(state, level, x_die, y_die, die)
    return False

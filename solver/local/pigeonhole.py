"""Pigeonhole arguments: weights under which no option is positive, but the whole is.

Items with a positive weight are the pigeons: they must be covered. Those with a negative weight
are the holes, which can be used once. By Farkas' lemma such weights exist just when not even
fractions of options form a cover, so a linear program finds them.

The program is small because items that look alike may as well weigh the same. Colour refinement
sorts them into such classes, and loses no solution.
"""

import math
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from doobcore.partition import Ints
from doobcore.runtime.limits import Deadline
from solver.cover import Cover
from solver.local.patch import Patch
from solver.stabilisers import distinct_rows

Floats = NDArray[np.float64]

_MAX_TABLEAU = 2**19
"""Entries of the simplex tableau. A step takes about a millisecond at this size."""
_STEPS_PER_VARIABLE = 4
"""The simplex method is given up after so many steps, which also ends any cycling."""
_TOLERANCE = 1e-9
_MAX_DENOMINATOR = 1000
_MAX_WEIGHT = 2**20
"""Larger weights would explain nothing, and might overflow."""


def _scrambled(values: NDArray[np.uint64]) -> NDArray[np.uint64]:
    """A hash (SplitMix64's), so that a sum of hashes stands for a multiset."""
    values = (values ^ values >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    values = (values ^ values >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return values ^ values >> np.uint64(31)


def classes(cover: Cover, deadline: Deadline) -> Ints:
    """Number the items so that those of one number lie in as many options of each pattern."""
    colours = cover.required.astype(np.int64)
    while True:
        deadline.check("sorting the items into classes")
        hashes = _scrambled(np.append(colours + 1, 0).astype(np.uint64))  # The padding gets 0.
        patterns = _scrambled(hashes[cover.options].sum(axis=1) + cover.weights.astype(np.uint64))
        np.add.at(hashes, cover.options.ravel(), np.repeat(patterns, 3))
        _, refined = np.unique(hashes[:-1], return_inverse=True)
        if len(np.unique(refined)) <= len(np.unique(colours)):
            return refined
        colours = refined


def cheapest(costs: Floats, rows: Floats, bounds: Floats, deadline: Deadline) -> Floats | None:
    """The v >= 0 of least cost with rows @ v <= bounds, by the dual simplex method.

    No cost is negative, so v = 0 is the best start. Each step then mends the inequality that is
    broken most, at the least cost. The tableau gives the slacks and the cost in terms of the
    variables that are 0: slack = last column - row @ those variables.
    """
    count = len(costs)
    tableau = np.block([[rows, bounds[:, None]], [-costs, 0.0]])
    zero = list(range(count))
    basic = list(range(count, count + len(rows)))
    for _ in range(_STEPS_PER_VARIABLE * count):
        deadline.check("looking for a pigeonhole argument")
        row = int(tableau[:-1, -1].argmin())
        if tableau[row, -1] > -_TOLERANCE:
            values = np.zeros(count + len(rows))
            values[basic] = tableau[:-1, -1]
            return values[:count]
        helpful = np.flatnonzero(tableau[row, :-1] < -_TOLERANCE)
        if not len(helpful):
            return None
        column = int(helpful[(tableau[-1, helpful] / tableau[row, helpful]).argmin()])
        pivot = tableau[row, column]
        old_column = tableau[:, column].copy()
        tableau[:, column] = 0
        tableau[row, column] = 1
        new_row = tableau[row] / pivot
        tableau -= np.outer(old_column, new_row)
        tableau[row] = new_row
        zero[column], basic[row] = basic[row], zero[column]
    return None


def _whole_numbers(values: Floats) -> Ints | None:
    """The least multiple that has only integers."""
    scaled = values / np.abs(values).max()
    fractions = [Fraction(value).limit_denominator(_MAX_DENOMINATOR) for value in scaled]
    scale = math.lcm(*(fraction.denominator for fraction in fractions))
    return np.array([int(f * scale) for f in fractions]) if scale <= _MAX_WEIGHT else None


def surplus(patch: Patch, weights: Ints, triple_weight: int) -> int:
    """The least that the options of a cover weigh together."""
    return int(weights.sum()) + min(triple_weight * bound for bound in patch.triple_bounds)


def pigeonhole_weights(patch: Patch, deadline: Deadline) -> tuple[Ints, int] | None:
    """Weights for the items and the others, and one for a triple, that refute the patch."""
    cover = patch.cover
    colours = classes(cover, deadline)
    count = int(colours.max()) + 1
    padded = np.append(colours, count)
    patterns = distinct_rows(np.column_stack([np.sort(padded[cover.options]), cover.weights]))
    if len(patterns) * 2 * count > _MAX_TABLEAU:
        return None
    # A row for each pattern of option: how often it has each class, then its triples.
    usage = np.zeros((len(patterns), count + 1))
    np.add.at(usage, (np.arange(len(patterns))[:, None], patterns[:, :3]), 1)
    usage[:, count] = patterns[:, 3]
    # Each weight is a gain less a loss. Only required items can gain, and listing their blocks
    # is what makes a certificate long.
    low, high = patch.triple_bounds
    sizes = np.bincount(colours)
    own = colours[: len(patch.items)]
    gaining = np.append(np.unique(own), count)
    gains = np.append(sizes, low)[gaining]
    losses = np.append(sizes, high)
    blocks = np.append(np.bincount(own, patch.block_counts, count), len(patch.mates))
    solution = cheapest(
        np.concatenate([blocks[gaining], sizes, [len(patch.mates)]]),
        np.block([[usage[:, gaining], -usage], [-gains, losses]]),
        np.append(np.zeros(len(patterns)), -1),
        deadline,
    )
    if solution is None:
        return None
    net = -solution[len(gaining) :]
    net[gaining] += solution[: len(gaining)]
    rounded = _whole_numbers(net)
    if rounded is None:
        return None
    weights, triple_weight = rounded[colours], int(rounded[count])
    # The program ran in floating point, so test its answer in integers.
    sums = np.append(weights, 0)[cover.options].sum(axis=1) + triple_weight * cover.weights
    sound = (sums <= 0).all() and (weights[len(patch.items) :] <= 0).all()
    return (
        (weights, triple_weight) if sound and surplus(patch, weights, triple_weight) > 0 else None
    )

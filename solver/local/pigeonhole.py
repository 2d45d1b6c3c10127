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
from solver.backends.process import Backend
from solver.cover.problem import Cover, distinct_rows
from solver.local.subproblem import Subproblem

Floats = NDArray[np.float64]

_MAX_ENTRIES = 2**18
"""A program has at most so many coefficients. A larger one would keep a yes waiting."""
_MAX_DENOMINATOR = 1000
"""A weight is read as the nearest such fraction of the largest, which removes rounding errors."""
_MAX_WEIGHT = 2**20
"""Weights above this would explain nothing, and might overflow."""


def _scrambled(values: NDArray[np.uint64]) -> NDArray[np.uint64]:
    """Return the SplitMix64 hash of each value, so that a sum of hashes stands for a multiset."""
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


def _whole_numbers(values: Floats) -> Ints | None:
    """Return the least multiple of the values that has only integers, or None if too large."""
    scaled = values / np.abs(values).max()
    fractions = [Fraction(value).limit_denominator(_MAX_DENOMINATOR) for value in scaled]
    scale = math.lcm(*(fraction.denominator for fraction in fractions))
    return np.array([int(f * scale) for f in fractions]) if scale <= _MAX_WEIGHT else None


def surplus(problem: Subproblem, weights: Ints, triple_weight: int) -> int:
    """Return the least that the options of a cover weigh together."""
    return int(weights.sum()) + min(triple_weight * bound for bound in problem.triple_bounds)


def _class_weights(problem: Subproblem, colours: Ints, backend: Backend) -> Floats | None:
    """Return a weight for each class and last that of a triple, or None if there are none.

    Each is a gain less a loss. Only the classes of `items` can gain. That costs as much as they
    have blocks, since listing those is what makes a certificate long.
    """
    cover, count = problem.cover, int(colours.max()) + 1
    padded = np.append(colours, count)
    patterns = distinct_rows(np.column_stack([np.sort(padded[cover.options]), cover.weights]))
    if len(patterns) * count > _MAX_ENTRIES:
        return None
    # A row for each pattern of option: how often it has each class, then its triples.
    usage = np.zeros((len(patterns), count + 1), np.int64)
    np.add.at(usage, (np.arange(len(patterns))[:, None], patterns[:, :3]), 1)
    usage[:, count] = patterns[:, 3]

    low, high = problem.triple_bounds
    sizes, all_blocks = np.bincount(colours), len(problem.mates)
    gaining = np.append(np.unique(colours[: len(problem.items)]), count)
    blocks = np.append(np.bincount(colours[problem.owners], minlength=count), all_blocks)
    costs = np.concatenate([blocks[gaining], sizes, [all_blocks]])
    no_option_is_positive = np.hstack([usage[:, gaining], -usage])
    whole = np.concatenate([np.append(sizes, low)[gaining], -np.append(sizes, high)])
    rows = np.vstack([no_option_is_positive, -whole])
    bounds = np.append(np.zeros(len(patterns), np.int64), -1)  # The whole weighs at least 1.
    solution = np.array(backend.minimise(costs, rows, bounds))
    if not len(solution):
        return None
    weights = -solution[len(gaining) :]
    weights[gaining] += solution[: len(gaining)]
    return weights


def pigeonhole_weights(
    problem: Subproblem, backend: Backend, deadline: Deadline
) -> tuple[Ints, int] | None:
    """Return weights for the items and the others, and one for a triple, that refute a problem."""
    cover = problem.cover
    colours = classes(cover, deadline)
    solution = _class_weights(problem, colours, backend)
    if solution is None or (rounded := _whole_numbers(solution)) is None:
        return None
    weights, triple_weight = rounded[colours], int(rounded[-1])
    # The program ran in floating point, so test its answer in integers.
    sums = np.append(weights, 0)[cover.options].sum(axis=1) + triple_weight * cover.weights
    if (sums > 0).any() or (weights[len(problem.items) :] > 0).any():
        return None
    return (weights, triple_weight) if surplus(problem, weights, triple_weight) > 0 else None

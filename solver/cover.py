"""The exact-cover problem that the back ends take, and its CNF."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from doobcore.partition import Ints, Mask

_PAIRWISE_UP_TO = 5


def as_covers(items: Ints) -> Ints:
    """Sort each row of three items and pad with -1 in place of repeats."""
    low, high = items.min(axis=1), items.max(axis=1)
    middle = items.sum(axis=1) - low - high
    three = (low < middle) & (middle < high)
    second = np.where(three, middle, np.where(low < high, high, -1))
    return np.stack([low, second, np.where(three, high, -1)], axis=1)


@dataclass(frozen=True)
class Cover:
    """Choose options that cover each required item once and each other item at most once."""

    options: Ints
    """Rows of up to three items, padded with -1."""
    required: Mask
    weights: Ints
    target: int = -1
    """If not negative, the weights of the chosen options must add up to this."""

    def incidences(self) -> tuple[Ints, Ints, Ints]:
        """The options of all items in a row, and where each item's start, and how many."""
        option, place = np.nonzero(self.options >= 0)
        items = self.options[option, place]
        counts = np.bincount(items, minlength=len(self.required))
        return option[np.argsort(items, kind="stable")], np.cumsum(counts) - counts, counts

    def is_solution(self, chosen: Ints) -> bool:
        items = self.options[chosen]
        times = np.bincount(items[items >= 0], minlength=len(self.required))
        weighed = self.target < 0 or int(self.weights[chosen].sum()) == self.target
        return weighed and bool((times <= 1).all() and times[self.required].all())


def clauses(cover: Cover) -> Iterator[list[list[int]]]:
    """The CNF, in batches. Variable i + 1 is option i; the rest are auxiliary.

    At-most-one is pairwise for short lists and a ladder for long ones, so the size is linear.
    """
    holders, first, counts = cover.incidences()
    variables, top = holders + 1, len(cover.options)
    listed = variables.tolist()
    spans = zip(first[cover.required].tolist(), counts[cover.required].tolist(), strict=True)
    yield [listed[start : start + count] for start, count in spans]
    after = np.repeat(first + counts, counts) - np.arange(len(variables)) - 1
    few = np.repeat(counts <= _PAIRWISE_UP_TO, counts)
    for gap in range(1, _PAIRWISE_UP_TO):
        at = np.flatnonzero(few & (after >= gap))
        yield np.column_stack([-variables[at], -variables[at + gap]]).tolist()
    for item in np.flatnonzero(counts > _PAIRWISE_UP_TO):
        own = variables[first[item] :][: counts[item]]
        rungs = top + np.arange(1, len(own))
        top += len(rungs)
        for one, other in ((-own[:-1], rungs), (-rungs[:-1], rungs[1:]), (-rungs, -own[1:])):
            yield np.column_stack([one, other]).tolist()
    if cover.target >= 0:
        yield from _sum_clauses(cover, top)


def _sum_clauses(cover: Cover, top: int) -> Iterator[list[list[int]]]:
    """A running total in unary. Weighted options that share a least item exclude one another."""
    groups: dict[int, list[int]] = {}
    for option in np.flatnonzero(cover.weights).tolist():
        groups.setdefault(int(cover.options[option, 0]), []).append(option)
    totals = {0: (top := top + 1)}
    yield [[top]]
    for options in groups.values():
        weights = cover.weights[options].tolist()
        reachable = sorted({t + w for t in totals for w in {0, *weights} if t + w <= cover.target})
        after = {total: top + 1 + i for i, total in enumerate(reachable)}
        top += len(after)
        for total, state in totals.items():
            yield [[-state, after[total], *(option + 1 for option in options)]]
            yield [
                [-state, -option - 1, *([after[total + w]] if total + w in after else [])]
                for option, w in zip(options, weights, strict=True)
            ]
        totals = after
    yield [[-state] for total, state in totals.items() if total != cover.target]

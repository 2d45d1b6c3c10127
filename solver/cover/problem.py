"""The exact-cover problem that the back ends take, and its clauses for a SAT solver.

A clause is a list of variables, negated or not, of which one must hold. Variable i + 1 says that
option i is chosen, and the variables after those are auxiliary.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

import numpy as np

from doobcore.partition import Ints, Mask

Clauses = list[list[int]]

_PAIRWISE_UP_TO = 5
"""Up to this many options of an item, a clause for each pair is no more than the ladder
encoding."""


def distinct_rows(rows: Ints) -> Ints:
    """Return the distinct rows in order, several times quicker than `np.unique(rows, axis=0)`."""
    rows = rows[np.lexsort(rows.T[::-1])]
    is_new = np.ones(len(rows), bool)
    is_new[1:] = (rows[1:] != rows[:-1]).any(axis=1)
    return rows[is_new]


def as_covers(items: Ints) -> Ints:
    """Sort each row of three items, and pad it with -1 in place of repeats."""
    least, greatest = items.min(axis=1), items.max(axis=1)
    middle = items.sum(axis=1) - least - greatest
    has_two = least < greatest
    has_three = (least < middle) & (middle < greatest)
    second = np.where(has_three, middle, np.where(has_two, greatest, -1))
    third = np.where(has_three, greatest, -1)
    return np.stack([least, second, third], axis=1)


@dataclass(frozen=True)
class Cover:
    """Choose options that cover each required item once and each other item at most once."""

    options: Ints
    """Each option is a row of items, padded with -1."""
    required: Mask
    weights: Ints
    target: int = -1
    """If not negative, the weights of the chosen options must add up to this."""

    def options_by_item(self) -> tuple[Ints, Ints]:
        """Return a list and bounds: the options of item i stand from bounds[i] to bounds[i + 1]."""
        option, column = np.nonzero(self.options >= 0)
        items = self.options[option, column]
        counts = np.bincount(items + 1, minlength=len(self.required) + 1)
        return option[np.argsort(items, kind="stable")], np.cumsum(counts, out=counts)

    def is_solution(self, chosen: Ints) -> bool:
        """Return whether these options solve the problem."""
        if self.target >= 0 and int(self.weights[chosen].sum()) != self.target:
            return False
        items = self.options[chosen]
        times = np.bincount(items[items >= 0], minlength=len(self.required))
        return bool((times <= 1).all() and times[self.required].all())


def clauses(cover: Cover) -> Iterator[Clauses]:
    """Yield the clauses of a problem in batches. Their number is linear in its size."""
    options, bounds = cover.options_by_item()
    variables, counts = options + 1, np.diff(bounds)
    listed, ends = variables.tolist(), bounds.tolist()
    yield [listed[ends[item] : ends[item + 1]] for item in np.flatnonzero(cover.required).tolist()]
    yield from _no_two(variables, bounds)
    last_variable = len(cover.options)
    for item in np.flatnonzero(counts > _PAIRWISE_UP_TO).tolist():
        own = variables[ends[item] : ends[item + 1]]
        yield from _ladder(own, last_variable + 1)
        last_variable += len(own) - 1
    if cover.target >= 0:
        yield from _running_total(cover, count(last_variable + 1))


def _pairs(first: Ints, second: Ints) -> Clauses:
    pairs: Clauses = np.column_stack([first, second]).tolist()
    return pairs


def _no_two(variables: Ints, bounds: Ints) -> Iterator[Clauses]:
    """Yield a clause against each pair of options of an item, for the items with few options."""
    counts = np.diff(bounds)
    has_few = np.repeat(counts <= _PAIRWISE_UP_TO, counts)
    item_end = np.repeat(bounds[1:], counts)
    for distance in range(1, _PAIRWISE_UP_TO):
        first = np.flatnonzero(has_few & (np.arange(len(variables)) + distance < item_end))
        yield _pairs(-variables[first], -variables[first + distance])


def _ladder(own: Ints, first_variable: int) -> Iterator[Clauses]:
    """Yield the ladder encoding of "at most one of these options is chosen".

    The variable seen[i] says that one of the first i + 1 options is chosen.
    """
    seen = first_variable + np.arange(len(own) - 1)
    yield _pairs(-own[:-1], seen)  # Choosing an option means that the item is seen.
    yield _pairs(-seen[:-1], seen[1:])  # It stays seen,
    yield _pairs(-seen, -own[1:])  # and no later option may be chosen.


def _running_total(cover: Cover, new_variables: Iterator[int]) -> Iterator[Clauses]:
    """Yield clauses that make the weights of the chosen options add up to the target.

    Options with the same first item exclude one another, so each such group adds one weight or
    none. After each group, there is a variable for each total that can have been reached.
    """
    groups: dict[int, list[int]] = {}
    for option in np.flatnonzero(cover.weights).tolist():
        groups.setdefault(int(cover.options[option, 0]), []).append(option)
    before = {0: next(new_variables)}
    yield [[before[0]]]
    for options in groups.values():
        weights = cover.weights[options].tolist()
        totals = {total + weight for total in before for weight in {0, *weights}}
        after = {total: next(new_variables) for total in sorted(totals) if total <= cover.target}
        for total, reached in before.items():
            batch = [[-reached, after[total], *(option + 1 for option in options)]]
            for option, weight in zip(options, weights, strict=True):
                clause = [-reached, -(option + 1)]
                if total + weight in after:  # Else the option would go past the target.
                    clause.append(after[total + weight])
                batch.append(clause)
            yield batch
        before = after
    yield [[-reached] for total, reached in before.items() if total != cover.target]

"""Choosing options, said in clauses.

Variable i says that option i is chosen, counting from 1. Each further variable has the meaning
given beside it. To trust this section, see that under those meanings a good choice makes every
clause true. A clause that is missing could only make a refutation harder to find.
"""

from __future__ import annotations

from collections.abc import Iterator

from certify.standalone.core import require_size
from certify.standalone.drat import Clause

MAX_COUNTER_VARIABLES = 2_000_000  # As for `doob verify`.


def at_most_one(options: list[int], fresh: Iterator[int]) -> list[Clause]:
    """At most one of the options that hold an item is chosen."""
    clauses = []
    seen_before = None
    for option in options:
        seen = next(fresh)  # This option or an earlier one is chosen.
        clauses.append([-option, seen])  # Choosing it means that the item is seen.
        if seen_before is not None:
            clauses.append([-seen_before, seen])  # Once seen, it stays so,
            clauses.append([-seen_before, -option])  # and no later option may be chosen.
        seen_before = seen
    return clauses


def count_triples(triples: list[int], low: int, high: int, fresh: Iterator[int]) -> list[Clause]:
    """The chosen options have from `low` to `high` triples in all."""
    counted = [(option, own) for option, own in enumerate(triples, 1) if own]
    require_size(len(counted) * (high + 1) <= MAX_COUNTER_VARIABLES, "the count of triples")

    before = [next(fresh) for _ in range(high + 1)]  # Entry k: just k triples are chosen so far.
    clauses = [[before[0]]]  # At the start there are none.
    for option, own in counted:
        after = [next(fresh) for _ in range(high + 1)]  # The same, after this option.
        for k in range(high + 1):
            clauses.append([-before[k], option, after[k]])  # Leaving it out keeps the count.
            if k + own <= high:
                clauses.append([-before[k], -option, after[k + own]])  # Choosing it adds its own,
            else:
                clauses.append([-before[k], -option])  # which must not be too many.
        before = after
    for k in range(low):
        clauses.append([-before[k]])  # In the end there are not too few.
    return clauses

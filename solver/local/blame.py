"""Find the items of the whole group that keep a sample of its options from having a cover.

The answers are only hints. A sample may lack an option, and a group past 4,096 elements is more
than a certificate can name. `fitting` turns a hint into a refutation.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from doobcore.partition import Ints, Mask
from doobcore.runtime.limits import Deadline
from solver.backends.process import Backend
from solver.cover.obstruction import PRIMES, null_weightings, whole_weight
from solver.cover.problem import Cover
from solver.local.proofs import shrunk

_CONFLICTS = 2000
"""A core that takes the back end more conflicts than this has too many items to be of use."""


class Blame(NamedTuple):
    items: Ints
    """These items cannot all be covered, unless one of the `others` is covered twice."""
    others: Ints
    """These are the further items for which the options of `items` compete."""


def _core(sample: Cover, counts: Ints, backend: Backend) -> Iterator[Blame]:
    """Yield an unsatisfiable core: a few items for which the back end finds no cover."""
    items = np.flatnonzero(sample.required)

    def options_of(kept: Mask) -> Ints:
        options: Ints = sample.options[np.isin(sample.options, items[kept]).any(axis=1)]
        return options

    def is_refuted(kept: Mask) -> bool:
        options, required = options_of(kept), np.isin(np.arange(len(counts)), items[kept])
        found, exhausted = backend.solve(Cover(options, required, 0 * options[:, 0]), 1, _CONFLICTS)
        return exhausted and not found

    if is_refuted(np.ones(len(items), bool)):
        kept = shrunk(counts[items], is_refuted)
        met, times = np.unique(options_of(kept), return_counts=True)
        yield Blame(items[kept], np.setdiff1d(met[times > 1], [-1, *items[kept]]))


def blames(sample: Cover, sizes: Ints, backend: Backend, deadline: Deadline) -> Iterator[Blame]:
    """Yield the items with no option, or else the items of each congruence and then a core.

    Items with smaller `sizes` come first. They have fewer mates, so the sample has missed fewer.
    """
    counts, nothing = np.diff(sample.options_by_item()[1]), np.zeros(0, np.int64)
    empty = np.flatnonzero(sample.required & (counts == 0))
    for item in empty[np.argsort(sizes[empty], kind="stable")]:
        yield Blame(np.array([item]), nothing)
    if len(empty):
        return
    unweighted = replace(sample, weights=np.zeros_like(sample.weights))
    every = np.ones(len(sample.options), bool)
    for prime in PRIMES:
        for weighting in null_weightings(unweighted, every, prime, deadline):
            if whole_weight(weighting, 0, prime):
                yield Blame(np.flatnonzero(weighting[: len(counts)]), nothing)
    yield from _core(sample, counts, backend)

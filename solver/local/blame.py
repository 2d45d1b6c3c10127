"""Which items of the whole group are to blame, when a sample of its options has no cover?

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
"""A fault that takes the back end more than this involves too many items to be of use."""


class Blame(NamedTuple):
    items: Ints
    """They cannot all be covered,"""
    others: Ints
    """if these are not to be covered twice."""


def _core(sample: Cover, counts: Ints, backend: Backend) -> Iterator[Blame]:
    """A few items for which the back end finds no cover."""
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
    """Items with no option; if there are none, those of a congruence, and then a core.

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

"""Choose a strategy and run it."""

from dataclasses import dataclass, field, replace
from itertools import chain, islice
from typing import Any

import numpy as np

from doobcore.partition import Partition, Progress
from doobcore.question import Question
from doobcore.runtime.errors import GaveUpError
from doobcore.runtime.limits import Deadline
from solver.backends.process import Backend
from solver.blocks import Blocks, fits_table
from solver.model import Model, pair_count
from solver.obstruction import find_obstructions
from solver.staged import Staged

STRATEGIES = ("auto", "complete", "staged")
_COMPLETE_FIRST_ITEMS = 70
_QUICK_PAIRS = 2**20
_AUTO_PAIRS = 2**24


@dataclass
class Outcome:
    """Partitions, or else a complete model that seems to have none. That still needs a proof."""

    statistics: dict[str, Any]
    partitions: list[Partition] = field(default_factory=list)
    model: Model | None = None
    obstructions: list[dict[str, Any]] = field(default_factory=list)
    exhausted: bool = False


def _by_counting(model: Model, deadline: Deadline) -> Outcome:
    """What a counting argument settles. Its list of obstructions is empty if nothing."""
    obstructions = find_obstructions(model.cover, model.blocks.question.params[2], deadline)
    statistics = {"strategy": "complete", **model.summary()}
    return Outcome(statistics, model=model, obstructions=obstructions)


def solve_complete(
    model: Model, backend: Backend, seed: int, limit: int, deadline: Deadline
) -> Outcome:
    """Up to `limit` distinct partitions. The seed shuffles the options and picks among equals."""
    cover, random = model.cover, np.random.default_rng(seed)
    outcome = _by_counting(model, deadline)
    if not outcome.obstructions:
        order = random.permutation(len(cover.options))
        shuffled = replace(cover, options=cover.options[order], weights=cover.weights[order])
        found, exhausted = backend.solve(shuffled, limit)
        if not found and not exhausted:
            raise GaveUpError(f"{backend.name} stopped without an answer")
        every = chain.from_iterable(model.partitions(np.sort(order[c]), random) for c in found)
        outcome.partitions = list(islice(every, limit))
        outcome.exhausted = exhausted and next(every, None) is None
    return outcome


def solve(
    question: Question,
    backend: Backend,
    strategy: str,
    seed: int,
    deadline: Deadline,
    progress: Progress,
) -> Outcome:
    """`auto` takes a small model whole. Otherwise it goes by stages, then whole if that fits."""
    blocks, model = Blocks(question, deadline, table=strategy == "complete"), None
    affordable = fits_table(question.delta, question.gamma) and pair_count(blocks) <= _AUTO_PAIRS
    fallback = strategy == "auto" and affordable
    whole = strategy == "complete" or (fallback and len(blocks.order_2) <= _COMPLETE_FIRST_ITEMS)
    if fallback and not whole and pair_count(blocks) <= _QUICK_PAIRS:
        # Stages take long to give up, so look first for a counting argument, which is quick here.
        model = Model(blocks.with_table(deadline), deadline, progress)
        if (outcome := _by_counting(model, deadline)).obstructions:
            return outcome
    if not whole:
        staged = Staged(blocks, backend, seed, deadline)
        try:
            partition = staged.run(progress)
        except GaveUpError:
            if not fallback or deadline.remaining() <= 0:
                raise
        else:
            return Outcome({"strategy": "staged", **staged.statistics()}, [partition])
    model = model or Model(blocks.with_table(deadline), deadline, progress)
    return solve_complete(model, backend, seed, 1, deadline)

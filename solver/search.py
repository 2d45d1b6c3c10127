"""Choose a strategy and run it.

`auto` and `hybrid` do not know whether the answer is yes or no. So they look for a partition and
for a refutation in turn, each time with more effort. `ATTEMPTS`, at the end of this file, has the
order, and tests/solver/test_attempts.py has a question that needs each attempt.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from doobcore.arithmetic.module import Module
from doobcore.partition import Partition, frobenius_step
from doobcore.question import Question
from doobcore.runtime.batches import Progress, no_progress
from doobcore.runtime.errors import InputError
from doobcore.runtime.limits import Deadline, available_memory
from solver.backends.process import Backend
from solver.cover.complete import Enumeration, UndecidedError
from solver.cover.model import Model, model_bytes, pair_count
from solver.cover.obstruction import find_obstructions
from solver.hybrid.cosets import Cosets, suits_cosets
from solver.hybrid.strategy import Hybrid
from solver.local import Refutation, refute, refute_blamed, refute_by_one_element
from solver.local.subgroups import MAX_ORDER, has_order_above
from solver.orbits.blocks import Blocks
from solver.orbits.limits import MAX_MODEL_BITS, fits_table, require_orbits

STRATEGIES = ("auto", "complete", "staged", "hybrid")

_SMALL_ITEMS = 70
"""A model of so few items is solved whole, which takes a second or two at most."""
_AFFORDABLE_PAIRS = 2**24
"""`auto` builds no model that tries more mates than this, which takes some seconds."""
_MODEL_CONFLICTS = 20_000
"""A model that takes a back end more conflicts than this probably hides a counting argument."""
_SMALL_MODULE = 2**13
"""Up to this size no group counts as large, since its subgroups are quickly tried."""
_LARGE_MODULE = 2**20
"""From this size on, a round takes several times as long as trying single elements of the group."""
_FEW_ITEMS = 2048
"""A group is large if it leaves about so many items at most, or is past the listed subgroups."""
_BLAMING_ROUNDS = 2
"""Under a large group so many rounds come first. They cost less than trying its subgroups."""
_ROUNDS = 24
"""The hybrid strategy gives up after so many rounds."""
_QUICK_WORK = 10_000_000
"""Rounds come before the slow attempts until they have tried so many blocks, in a second or two."""


@dataclass
class Outcome:
    """Partitions, or else what shows that there is none. Either still needs to be checked.

    A no is a local refutation, or a complete model: one with `obstructions`, or one in which the
    back end finds no exact cover.
    """

    statistics: dict[str, Any]
    found: Iterable[Partition] = ()
    """The partitions. An `Enumeration` goes on searching while it is read."""
    refutation: Refutation | None = None
    model: Model | None = None
    obstructions: list[dict[str, Any]] = field(default_factory=list)

    def exhausted(self) -> bool:
        """Return whether the partitions that have been read are all that there are."""
        return isinstance(self.found, Enumeration) and self.found.exhausted


def _refuted(refutation: Refutation | None) -> Outcome | None:
    return Outcome({"strategy": "local"}, refutation=refutation) if refutation else None


def _is_affordable(blocks: Blocks) -> bool:
    fits = fits_table(blocks.module.delta, blocks.module.gamma, MAX_MODEL_BITS)
    is_quick = pair_count(blocks) <= _AFFORDABLE_PAIRS
    return fits and is_quick and model_bytes(blocks) <= available_memory()


def _is_small(blocks: Blocks) -> bool:
    return blocks.count <= _SMALL_ITEMS and _is_affordable(blocks)


def backend_strategy(question: Question) -> str:
    """Return the quicker of the two strategies in which the back end chooses the blocks."""
    if not fits_table(question.delta, question.gamma, MAX_MODEL_BITS):
        return "staged"
    return "complete" if _is_small(Blocks(question, Deadline(), table=False)) else "staged"


def require_room(question: Question, strategy: str) -> None:
    """Refuse at once a search for a partition that is past a limit, or would not fit in memory."""
    require_orbits(question, table=strategy == "complete")


def _expects_yes(question: Question) -> bool:
    """Return whether the group is some <xi, frobenius^k>, with none of its usual obstacles.

    The doubles are one orbit under xi, so they cannot lie in triples of both kinds.
    """
    _, n_prime, n_double_prime = question.params
    has_both_kinds_of_triple = n_prime > 0 and n_double_prime > 0
    step = frobenius_step(question.delta, question.gamma, question.symmetry)
    return bool(step) and not question.permutation and not has_both_kinds_of_triple


@dataclass
class Search:
    """One search. Each method that is an attempt returns None if it settles nothing."""

    question: Question
    strategy: str
    backend: Backend
    seed: int
    deadline: Deadline
    progress: Progress
    drat: bool = False
    """Whether a refutation is to be a DRAT proof."""

    def run(self, limit: int = 1) -> Outcome:
        """Answer the question, or raise `GaveUpError`. Only `complete` lists several partitions."""
        if self.strategy == "complete":
            return self._complete(limit)
        for attempt in ATTEMPTS:
            if self.strategy in attempt.strategies and (outcome := attempt.run(self)):
                return outcome
        raise self._hybrid.failure()

    @cached_property
    def _blocks(self) -> Blocks:
        return Blocks(self.question, self.deadline, table=False)

    @cached_property
    def _hybrid(self) -> Hybrid:
        strategy = "staged" if self.strategy == "staged" else "hybrid"
        return Hybrid(self._blocks, self.backend, self.seed, self.deadline, strategy)

    @cached_property
    def model(self) -> Model:
        """The complete model."""
        require_room(self.question, "complete")
        return Model(self._blocks.with_table(self.deadline), self.deadline, self.progress)

    @cached_property
    def _has_large_group(self) -> bool:
        """Whether a round of the hybrid strategy costs less than trying the subgroups."""
        question, size = self.question, Module(self.question.delta, self.question.gamma).size
        if size <= _SMALL_MODULE or frobenius_step(
            question.delta, question.gamma, question.symmetry
        ):
            return False
        try:
            require_orbits(question, table=False)
        except InputError:  # A refutation needs no table.
            return False
        return has_order_above(question, min(MAX_ORDER, size // _FEW_ITEMS))

    def _complete(self, limit: int, conflicts: int = 0) -> Outcome:
        """Return a counting argument against the model, or else up to `limit` of its partitions.

        The partitions must be read while the back end is running.
        """
        model = self.model
        outcome = Outcome({"strategy": "complete", **model.summary()}, model=model)
        outcome.obstructions = find_obstructions(
            model.cover, self.question.params[2], self.deadline
        )
        if not outcome.obstructions:
            outcome.found = Enumeration(model, self.backend, self.seed, limit, conflicts)
        return outcome

    def cosets(self) -> Outcome | None:
        """With no group and n' = 0, cover all but a small core, and run the rounds on that."""
        question = self.question
        if not suits_cosets(question):
            return None
        cosets = Cosets(question, self.seed, self.deadline)
        cosets.cover_all_but_core(self.progress)
        core, uncovered = cosets.core()
        blocks = Blocks(core, self.deadline, table=False)
        to_cover = np.isin(blocks.orbits.representatives, uncovered)
        hybrid = Hybrid(blocks, self.backend, self.seed, self.deadline, to_cover=to_cover)
        while hybrid.rounds < _ROUNDS:
            if in_core := hybrid.one_round(no_progress):
                partition = cosets.partition(in_core.sixtuples)
                return Outcome(hybrid.statistics(question, partition), [partition])
        return None

    def one_element(self) -> Outcome | None:
        """Under a large group on a large module, try to refute single elements of the group."""
        size = Module(self.question.delta, self.question.gamma).size
        if size < _LARGE_MODULE or not self._has_large_group:
            return None
        return _refuted(refute_by_one_element(self.question, self.backend, self.deadline))

    def rounds_with_blame(self) -> Outcome | None:
        """Under a large group, run a few rounds, and refute the items that made them fail."""
        for _ in range(_BLAMING_ROUNDS if self._has_large_group else 0):
            if outcome := self.one_round():
                return outcome
            sample = self._hybrid.unsolved
            if sample and (no := refute_blamed(self._blocks, sample, self.backend, self.deadline)):
                return _refuted(no)
        return None

    def quick_refutation(self) -> Outcome | None:
        """Try the least effort. It needs no table, so it comes before any limit on the size."""
        return None if _expects_yes(self.question) else self.refutation(effort=0)

    def refutation(self, effort: int) -> Outcome | None:
        """Look for a local refutation on small subgroups."""
        return _refuted(refute(self.question, self.backend, self.deadline, effort, drat=self.drat))

    def one_round(self) -> Outcome | None:
        """Run the next round of the hybrid strategy."""
        partition = self._hybrid.one_round(self.progress)
        if partition is None:
            return None
        return Outcome(self._hybrid.statistics(self.question, partition), [partition])

    def rounds(self, most_work: float = math.inf) -> Outcome | None:
        """Run the rounds that are left, until the local search has done so much work."""
        while self._hybrid.rounds < _ROUNDS and self._hybrid.work < most_work:
            if outcome := self.one_round():
                return outcome
        return None

    def quick_rounds(self) -> Outcome | None:
        """Run rounds for a second or two, but try no more blocks than the complete model would."""
        return self.rounds(min(_QUICK_WORK, pair_count(self._blocks)))

    def small_model(self) -> Outcome | None:
        """Solve the complete model if it has few items."""
        return self._solve_model() if _is_small(self._blocks) else None

    def larger_model(self) -> Outcome | None:
        """Solve the complete model if it is not small, but can be built in some seconds."""
        is_due = _is_affordable(self._blocks) and not _is_small(self._blocks)
        return self._solve_model() if is_due else None

    def _solve_model(self) -> Outcome | None:
        outcome = self._complete(1, _MODEL_CONFLICTS)
        try:
            outcome.found = list(outcome.found)
        except UndecidedError:
            return None
        return outcome


class Attempt(NamedTuple):
    """A row of `ATTEMPTS`."""

    name: str
    run: Callable[[Search], Outcome | None]
    strategies: tuple[str, ...] = ("auto", "hybrid")


ATTEMPTS = (
    Attempt("cosets", Search.cosets),
    Attempt("one element", Search.one_element),
    Attempt("rounds with blame", Search.rounds_with_blame),
    Attempt("quick refutation", Search.quick_refutation),
    Attempt("small model", Search.small_model, ("auto",)),
    Attempt("one round", Search.one_round),
    Attempt("longer refutation", partial(Search.refutation, effort=1)),
    Attempt("quick rounds", Search.quick_rounds),
    Attempt("larger model", Search.larger_model, ("auto",)),
    Attempt("longest refutation", partial(Search.refutation, effort=2)),
    Attempt("slow rounds", Search.rounds, ("auto", "hybrid", "staged")),
)
"""What the strategies try, the cheapest first, until an attempt settles the question."""

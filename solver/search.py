"""Choose a strategy and run it.

`auto` and `hybrid` do not know whether the answer is yes or no. So they look for a partition and
for a refutation in turn, each time with more effort. A small group is refuted sooner than its items
are found. Under a large one the items are few, and they show where a refutation is to be had.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

from doobcore.arithmetic.module import Module
from doobcore.partition import Partition, frobenius_step
from doobcore.question import Question
from doobcore.runtime.batches import Progress
from doobcore.runtime.errors import InputError
from doobcore.runtime.limits import Deadline, available_memory
from solver.backends.process import Backend
from solver.cover.complete import Enumeration, UndecidedError
from solver.cover.model import Model, model_bytes, pair_count
from solver.cover.obstruction import find_obstructions
from solver.cover.staged import Staged
from solver.hybrid.strategy import Hybrid
from solver.local import Refutation, glance, refute, refute_blamed
from solver.local.subgroups import MAX_ORDER, has_order_above
from solver.orbits.blocks import MAX_MODEL_BITS, Blocks, fits_table, require_orbits

STRATEGIES = ("auto", "complete", "staged", "hybrid")

_SMALL_ITEMS = 70
"""A model of so few items is solved whole, which takes a second or two at most."""
_AFFORDABLE_PAIRS = 2**24
"""`auto` builds no model that tries more mates than this: it takes some seconds."""
_FIRST_CONFLICTS = 20_000
"""A small model that takes a back end more than this probably hides a counting argument."""
_SMALL_MODULE = 2**14
"""Up to this size no group counts as large, since its subgroups are quickly tried."""
_QUICK_ITEMS = 2048
"""A group is large if it leaves about so many items at most, or is past the listed subgroups."""
_FIRST_ROUNDS = 2
"""Under a large group so many rounds come first. They cost less than trying its subgroups."""
_QUICK_ROUNDS, _QUICK_WORK = 24, 10_000_000
"""The hybrid strategy gets so many rounds, or tries so many blocks, before the slow refutations.
Either takes a second or two."""
_ALL_ROUNDS = 40
"""Then it gives up."""


@dataclass
class Outcome:
    """Partitions, or else what shows that there is none. Either still needs to be checked.

    A no is a local refutation, or a complete model: one with `obstructions`, or one in which the
    back end finds no exact cover.
    """

    statistics: dict[str, Any]
    found: Iterable[Partition] = ()
    """An `Enumeration` goes on searching while it is read."""
    refutation: Refutation | None = None
    model: Model | None = None
    obstructions: list[dict[str, Any]] = field(default_factory=list)

    def exhausted(self) -> bool:
        """Whether the partitions that have been read are all that there are."""
        return isinstance(self.found, Enumeration) and self.found.exhausted

    @cached_property
    def partitions(self) -> list[Partition]:
        return list(self.found)


def _refuted(refutation: Refutation | None) -> Outcome | None:
    return Outcome(refutation.statistics(), refutation=refutation) if refutation else None


def _by_obstructions(model: Model, deadline: Deadline) -> Outcome:
    """What a counting argument settles. The list of obstructions is empty if nothing."""
    obstructions = find_obstructions(model.cover, model.blocks.question.params[2], deadline)
    statistics = {"strategy": "complete", **model.summary()}
    return Outcome(statistics, model=model, obstructions=obstructions)


def solve_complete(
    model: Model, backend: Backend, seed: int, limit: int, deadline: Deadline
) -> Outcome:
    """Up to `limit` distinct partitions. Read them while the back end is running."""
    outcome = _by_obstructions(model, deadline)
    if not outcome.obstructions:
        outcome.found = Enumeration(model, backend, seed, limit)
    return outcome


def _is_affordable(blocks: Blocks) -> bool:
    fits = fits_table(blocks.module.delta, blocks.module.gamma, MAX_MODEL_BITS)
    is_quick = pair_count(blocks) <= _AFFORDABLE_PAIRS
    return fits and is_quick and model_bytes(blocks) <= available_memory()


def _is_small(blocks: Blocks) -> bool:
    return blocks.count <= _SMALL_ITEMS and _is_affordable(blocks)


def backend_strategy(question: Question) -> str:
    """The quicker of the two strategies in which the back end chooses the blocks."""
    if not fits_table(question.delta, question.gamma, MAX_MODEL_BITS):
        return "staged"
    return "complete" if _is_small(Blocks(question, Deadline(), table=False)) else "staged"


def require_room(question: Question, strategy: str) -> None:
    """Refuse at once a search for a partition that is past a limit, or would not fit in memory."""
    require_orbits(question, table=strategy == "complete")


Attempt = Callable[[], Outcome | None]


@dataclass
class Search:
    """One search. Each of its attempts returns an outcome, or None if it settles nothing."""

    question: Question
    backend: Backend
    seed: int
    deadline: Deadline
    progress: Progress
    drat: bool = False
    """Whether a refutation is to be a DRAT proof."""
    _model: Model | None = None
    _next_effort: int = 0

    def run(self, strategy: str, limit: int = 1) -> Outcome:
        """Only `complete` can list more than one partition."""
        if strategy == "complete":
            return solve_complete(self.model(), self.backend, self.seed, limit, self.deadline)
        if strategy == "staged":
            staged = Staged(self._blocks, self.backend, self.seed, self.deadline)
            partition = staged.run(self.progress)
            return Outcome({"strategy": "staged", **staged.statistics()}, [partition])
        for attempt in self._attempts(with_model=strategy == "auto"):
            if outcome := attempt():
                return outcome
        raise self._hybrid.failure()

    def _attempts(self, with_model: bool) -> Iterator[Attempt]:
        """What to try, the cheapest first."""
        if self._has_large_group():
            yield self._glance
            for _ in range(_FIRST_ROUNDS):
                yield self._hybrid_round
                yield self._refute_blamed
        if not self._expects_yes():
            yield partial(self._refute, 0)  # It needs no table, so it comes before any size limit.
        if with_model and _is_small(self._blocks):
            yield self._obstruct
            yield partial(self._solve_model, _FIRST_CONFLICTS)
        if 0 not in self.question.params[1:]:  # Under xi, the doubles lie in triples of one kind.
            yield partial(self._refute, 0)
        yield self._hybrid_round
        yield partial(self._refute, 1)
        while self._hybrid.rounds < _QUICK_ROUNDS and self._hybrid.work < _QUICK_WORK:
            yield self._hybrid_round
        with_model = with_model and _is_affordable(self._blocks)
        if with_model:
            yield self._obstruct
            yield partial(self._solve_model, _FIRST_CONFLICTS)
        yield partial(self._refute, 2)
        while self._hybrid.rounds < _ALL_ROUNDS:
            yield self._hybrid_round
        if with_model:
            yield partial(self._solve_model, 0)

    def _has_large_group(self) -> bool:
        """Whether a round of the hybrid strategy costs less than trying the group's subgroups."""
        question = self.question
        size = Module(question.delta, question.gamma).size
        if size <= _SMALL_MODULE or frobenius_step(
            question.delta, question.gamma, question.symmetry
        ):
            return False
        try:
            require_orbits(question, table=False)
        except InputError:  # A refutation needs no table.
            return False
        return has_order_above(question, min(MAX_ORDER, size // _QUICK_ITEMS))

    def _expects_yes(self) -> bool:
        """Under <xi, frobenius^k>, a partition is found sooner than a refutation is ruled out."""
        question = self.question
        step = frobenius_step(question.delta, question.gamma, question.symmetry)
        return bool(step) and not question.permutation

    @cached_property
    def _blocks(self) -> Blocks:
        return Blocks(self.question, self.deadline, table=False)

    @cached_property
    def _hybrid(self) -> Hybrid:
        return Hybrid(self._blocks, self.backend, self.seed, self.deadline)

    def model(self) -> Model:
        """The complete model, built once."""
        if self._model is None:
            require_room(self.question, "complete")
            self._model = Model(
                self._blocks.with_table(self.deadline), self.deadline, self.progress
            )
        return self._model

    def _glance(self) -> Outcome | None:
        return _refuted(glance(self.question, self.deadline))

    def _refute_blamed(self) -> Outcome | None:
        """Refute what has kept the back end from covering the last round's sample."""
        if sample := self._hybrid.unsolved:
            return _refuted(refute_blamed(self._blocks, sample, self.backend, self.deadline))
        return None

    def _refute(self, effort: int) -> Outcome | None:
        """Make the efforts up to this one that have not been made yet."""
        while self._next_effort <= effort:
            found = refute(
                self.question, self.backend, self.deadline, self._next_effort, drat=self.drat
            )
            self._next_effort += 1
            if found:
                return _refuted(found)
        return None

    def _hybrid_round(self) -> Outcome | None:
        partition = self._hybrid.one_round(self.progress)
        if partition is None:
            return None
        return Outcome({"strategy": "hybrid", **self._hybrid.statistics(partition)}, [partition])

    def _obstruct(self) -> Outcome | None:
        outcome = _by_obstructions(self.model(), self.deadline)
        return outcome if outcome.obstructions else None

    def _solve_model(self, conflicts: int) -> Outcome | None:
        model = self.model()
        try:
            partitions = list(Enumeration(model, self.backend, self.seed, 1, conflicts))
        except UndecidedError:
            return None
        return Outcome({"strategy": "complete", **model.summary()}, partitions, model=model)

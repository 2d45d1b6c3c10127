"""The hybrid strategy. It finds partitions, and proves nothing if it fails.

All the difficulty lies in the hard layers, which are small or have few blocks of their own. So in
each round:

1. We draw a sample of the options that are not generic blocks of easy layers.
2. The back end chooses among them to cover the hard layers.
3. The local search covers the rest, and sees to the number of triples {c, 2c, -c}.

If the local search is stuck, the next round starts afresh.

The local search is spared if the sample cannot cover the hard layers. Where the items are few, it
has nearly every option, so that points to a no. And there, now and then, all layers count as hard:
the back end gets the whole problem.

The staged strategy has the same rounds, with `stages` between steps 2 and 3.
"""

import numpy as np

from doobcore.partition import Ints, Mask, Partition
from doobcore.question import Question
from doobcore.runtime.batches import Progress
from doobcore.runtime.errors import GaveUpError
from doobcore.runtime.limits import Deadline
from solver.backends.process import Backend
from solver.cover.problem import Cover
from solver.hybrid.local_search import LocalSearch
from solver.hybrid.options import FEW_ITEMS, OptionSampler, is_easy
from solver.hybrid.packing import WORK
from solver.hybrid.stages import Stages
from solver.orbits.blocks import Blocks
from solver.orbits.items import Layer

_CONFLICTS = 1000
"""The back end gets so many conflicts at first. A sample that takes more is seldom worth it."""
_ROUNDS_PER_DOUBLING = 8
"""A failed round has mostly met a bad count mod 3, and a fresh start helps more than a longer
one. So the sample and the patience grow slowly."""
_WHOLE_ROUND = 2
"""Of the rounds with one effort, this one gives the back end all of a problem with few items."""


class Hybrid:
    """One hybrid or staged search, which runs a round at a time."""

    def __init__(
        self,
        blocks: Blocks,
        backend: Backend,
        seed: int,
        deadline: Deadline,
        strategy: str = "hybrid",
        to_cover: Mask | None = None,
    ) -> None:
        """Prepare to cover the marked items, or by default all that are not prescribed."""
        self._blocks, self._backend, self._deadline = blocks, backend, deadline
        self._strategy = strategy
        self._random = np.random.default_rng(seed)
        self._stages = Stages(blocks, backend, self._random, deadline)
        self._prescribed, prescribed_items = blocks.prescribed()
        if to_cover is None:
            to_cover = np.ones(blocks.count, bool)
            to_cover[prescribed_items] = False
        self._hard: list[Layer] = []
        self._easy: list[Layer] = []
        for layer in blocks.orbits.layers(to_cover):
            kind = self._easy if is_easy(blocks, layer, self._random) else self._hard
            kind.append(layer)
        self.rounds = 0
        self.work = 0
        """The number of options that the local search has tried."""
        self._kept = 0
        self._fewest_left = blocks.count
        self.unsolved: Cover | None = None
        """The last round's sample, if the back end has not covered its hard layers."""

    def _marked(self, layers: list[Layer]) -> Mask:
        marked = np.zeros(self._blocks.count, bool)
        for layer in layers:
            marked[layer.items] = True
        return marked

    def _effort(self) -> int:
        return 1 << (self.rounds // _ROUNDS_PER_DOUBLING)

    def one_round(self, progress: Progress) -> Partition | None:
        """Run one round, and return its partition or None.

        If the back end finds nothing within its conflicts, the local search tries all items.
        """
        self.rounds += 1
        blocks, hard, easy = self._blocks, self._hard, self._easy
        if blocks.count <= FEW_ITEMS and self.rounds % _ROUNDS_PER_DOUBLING == _WHOLE_ROUND:
            hard, easy = [*hard, *easy], []
        sampler = OptionSampler(blocks, self._effort(), self._random, self._deadline)
        options = sampler.options(hard, easy)
        sample = Cover(options.items, self._marked(hard), options.triples)
        by_backend, is_hopeless = self._ask_backend(sample)
        self.unsolved = sample if is_hopeless or not len(by_backend) else None
        if is_hopeless:
            return None
        search = LocalSearch(blocks, hard, easy, options, self._random, self._deadline)
        search.put(by_backend)
        in_stages = self._stages.run(search, easy, progress) if self._strategy == "staged" else []
        is_complete = search.run(self._effort(), progress)
        self.work += int(search.packing.counters[WORK])
        if not is_complete:
            self._fewest_left = min(self._fewest_left, search.left())
            return None
        chosen = search.sampled_options()
        self._kept = int(np.isin(chosen, by_backend).sum())
        self._kept += sum(search.count_kept(*stage) for stage in in_stages)
        three = np.concatenate([self._prescribed, options.blocks[chosen]])
        pairs = [(three[:, 0], three[:, 1]), *search.generic_blocks()]
        del search  # Its arrays are the largest that we hold.
        x, y = (np.concatenate(column) for column in zip(*pairs, strict=True))
        return self._blocks.partition(x, y)

    def _ask_backend(self, sample: Cover) -> tuple[Ints, bool]:
        """Return options that cover the required items, or none if that fails.

        The second value says whether the sample is sure to have no such cover.
        """
        is_item = sample.options >= 0
        useful = np.flatnonzero((is_item & sample.required[sample.options]).any(axis=1))
        useful = self._random.permutation(useful)
        rows, is_item = sample.options[useful], is_item[useful]
        met = np.unique(rows[is_item])
        lacks_options = sample.required[met].sum() < sample.required.sum()
        if lacks_options or not len(useful):
            return useful[:0], bool(lacks_options)
        renumbered = np.where(is_item, np.searchsorted(met, rows), -1)
        cover = Cover(renumbered, sample.required[met], sample.weights[useful])
        found, exhausted = self._backend.solve(cover, conflicts=self._effort() * _CONFLICTS)
        return (useful[found[0]], False) if found else (useful[:0], exhausted)

    def statistics(self, question: Question, partition: Partition) -> dict[str, int | str]:
        """Return how many base blocks were chosen in each way, and in how many rounds and stages.

        A block counts for the back end if the local search has left it in place.
        """
        prescribed = len(partition.triples) if question.triples == "teichmuller" else 0
        return {
            "strategy": self._strategy,
            "blocks_chosen_by_backend": self._kept,
            "blocks_chosen_otherwise": partition.listed - self._kept - prescribed,
            "blocks_prescribed": prescribed,
            "stages": self.rounds + self._stages.count,
        }

    def failure(self) -> GaveUpError:
        """Return the error with which the search gives up."""
        return GaveUpError(
            f"the {self._strategy} strategy gave up after {self.rounds} rounds, with "
            f"{self._fewest_left} of {self._blocks.count} items uncovered; it tries only some "
            "blocks, so this proves nothing"
        )

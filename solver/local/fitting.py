"""Fit a subgroup K to a few blamed items of a large group G, so that it refutes them as G does.

Start with K = 1 and one element x of each item. K falls short of G in two ways:

- It admits a block through x that G does not. Then some g in G sends one member of the block to
  another, or to itself, without leaving the block invariant.
- A block through x has a member in a blamed item, but outside the K-orbit of the element that
  stands for that item. Then some g takes it there.

Add such a g to K, the one that keeps K smallest, and look again. When nothing is left to mend, the
subproblem under K is the one under G. Each step at least doubles K, so there are twelve at most.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, islice

import numpy as np

from doobcore.arithmetic import z4
from doobcore.arithmetic.group_order import symmetry_matrices
from doobcore.arithmetic.groups import closure, cyclic_group, times
from doobcore.arithmetic.integers import prime_factors
from doobcore.arithmetic.module import Module
from doobcore.partition import Digits, Ints
from doobcore.question import Question
from doobcore.runtime.limits import Deadline
from solver.backends.process import Backend
from solver.cover.problem import Cover
from solver.local.blame import Blame, blames
from solver.local.layers import layer_of
from solver.local.listed import GroupElement, Subgroup
from solver.local.proofs import LocalRefutation, by_any_proof
from solver.local.subgroups import MAX_WORD, powers_of_order
from solver.local.subproblem import MOST_WORK, joined, subproblem_of
from solver.orbits.blocks import Blocks

_MAX_ORDER = 4096
"""The verifiers list no larger subgroup."""
_HALF_WORDS = 4096
"""Products of two of so many elements take x to most places in an item of a few million."""
_CHOICES = 12
"""So many elements of G are compared before one is added to K."""
_GROWTH = 4
"""Those elements are tried against a limit on the order of K that grows by this factor."""
_PROBES = 64
"""Mates are tested so many at a time, since one that needs mending is enough."""
_MAX_ITEMS = 64
"""More items are more work than the verifiers do."""
_ATTEMPTS = 6
"""At most so many sets of blamed items are tried."""
_SEARCHED = 20_000
"""The most options in a subproblem that goes to the back end."""


class _ShortWords:
    """A meet-in-the-middle search for elements ba that take u to ±v, by au = ±b^-1 v."""

    def __init__(self, question: Question, deadline: Deadline) -> None:
        self._module = module = Module(question.delta, question.gamma)
        generators = symmetry_matrices(question)
        self._halves = closure(module, generators, _HALF_WORDS, deadline)
        undoing = [z4.inverse(g) for g in generators]
        self._inverses = self._halves.matrices.copy()
        for number, (earlier, letter) in enumerate(self._halves.last_steps, 1):
            self._inverses[number] = undoing[letter] @ self._inverses[earlier]

    def _images(self, matrices: Digits, element: int) -> Ints:
        module = self._module
        return module.up_to_sign(module.pack(matrices @ module.digits(np.array(element))))

    def taking(self, u: int, v: int) -> Iterator[GroupElement]:
        """Yield distinct elements other than 1 that take u to ±v, those with short words first."""
        module, halves = self._module, self._halves
        reached, first = np.unique(self._images(self._inverses, v), return_index=True)
        images = self._images(halves.matrices, u)
        rights = np.flatnonzero(np.isin(images, reached))
        lefts = first[np.searchsorted(reached, images[rights])]
        matrices = times(module, halves.matrices[lefts], halves.matrices[rights])
        seen = {halves.matrices[0].tobytes()}
        for place in np.argsort(lefts + rights, kind="stable").tolist():
            if (matrix := matrices[place]).tobytes() in seen:
                continue
            seen.add(matrix.tobytes())
            word = halves.word(lefts[place]) + halves.word(rights[place])
            if len(word) <= MAX_WORD:
                yield GroupElement(word, 1, matrix, len(cyclic_group(module, matrix, _MAX_ORDER)))


class _Fitting:
    """The subgroup K for one set of blamed items. `_chosen` has an element of each item met."""

    def __init__(
        self, blocks: Blocks, words: _ShortWords, blame: Blame, seed: int, deadline: Deadline
    ) -> None:
        self._blocks, self._words, self._blame, self._deadline = blocks, words, blame, deadline
        self._module, self._random = blocks.module, np.random.default_rng(seed)
        self._listed = np.concatenate(blame)
        self._chosen: dict[int, int] = {}
        identity = np.eye(blocks.module.rank, dtype=np.uint8)
        self._subgroup = Subgroup(blocks.question, [], identity[None], deadline)

    def refutation(self, backend: Backend) -> LocalRefutation | None:
        """Enlarge K until it does as well as G, and return its refutation if it has one."""
        while (choices := self._first_shortfall()) is not None:
            if not self._enlarge(choices):
                return None
        xs = [self._chosen[item] for item in self._blame.items.tolist()]
        own = [(layer_of(self._subgroup, x), np.array([x])) for x in xs]
        possible_mates = sum(int(layer.possible_mate_counts(x)[0]) for layer, x in own)
        if possible_mates * self._subgroup.order > MOST_WORK:
            return None
        problem = joined([subproblem_of(layer, x) for layer, x in own])
        if len(problem.others) * self._subgroup.order > MOST_WORK:
            return None
        return by_any_proof(problem, backend, _SEARCHED, self._deadline)

    def _first_shortfall(self) -> list[GroupElement] | None:
        """Return elements of G that each mend the first shortfall of K, or None if it has none."""
        orbits, waiting = self._blocks.orbits, self._blame.items.tolist()
        while waiting:
            item = next((item for item in self._chosen if item in waiting), waiting[0])
            waiting.remove(item)
            x = self._chosen.setdefault(item, int(orbits.representatives[item]))
            layer, xs = layer_of(self._subgroup, x), np.array([x])
            fits = layer.possible_mate_counts(xs)[0] * self._subgroup.order <= MOST_WORK
            for most in (_PROBES, self._module.size) if fits else (_PROBES,):
                mates = self._random.permutation(layer.possible_mates(xs, most)[1])
                if (choices := self._shortfall(self._blocks.three(xs, mates))) is not None:
                    return choices
        return None

    def _shortfall(self, three: Ints) -> list[GroupElement] | None:
        subgroup = self._subgroup
        rows, items = self._blocks.admissible_rows(three)
        if len(rows) and len(self._listed) == 1:
            return []  # The item has an option that the sample lacks, so no subgroup refutes it.
        refused = np.delete(three, rows, axis=0)
        for part in self._deadline.batches(len(refused), "testing blocks", _PROBES):
            admitted, _ = subgroup.admissible(refused[part, 0], refused[part, 1])
            if len(admitted):
                return self._ruling_out(refused[part][admitted[0]])
        is_listed = np.isin(items, self._listed)
        members, items = three[rows][is_listed], items[is_listed]
        for part in self._deadline.batches(len(members), "testing blocks", _PROBES):
            pairs = zip(items[part].tolist(), members[part].tolist(), strict=True)
            goals = np.array([self._chosen.setdefault(item, member) for item, member in pairs])
            for row in np.flatnonzero(subgroup.least(members[part]) != subgroup.least(goals)):
                return list(islice(self._words.taking(members[part][row], goals[row]), _CHOICES))
        return None

    def _ruling_out(self, block: Ints) -> list[GroupElement]:
        """Return elements under which the block is not admissible, with powers where those do."""
        module, items = self._module, self._blocks.orbits.item(block)
        found: list[GroupElement] = []
        for i, j in combinations_with_replacement(range(3), 2):
            if items[i] != items[j]:
                continue
            for g in islice(self._words.taking(block[i], block[j]), _CHOICES):
                primes = prime_factors(g.order or 1)
                powers = [*powers_of_order(module, g, primes), g]
                found += islice((h for h in powers if self._rules_out(h, block)), 1)
            if found:
                break
        return found

    def _rules_out(self, g: GroupElement, block: Ints) -> bool:
        powers = np.roll(cyclic_group(self._module, g.matrix, _MAX_ORDER), 1, axis=0)
        if not len(powers):
            return False
        alone = Subgroup(self._blocks.question, [g], powers, self._deadline)
        return not len(alone.admissible(block[:1], block[1:2])[0])

    def _enlarge(self, choices: Sequence[GroupElement]) -> bool:
        """Add the choice that gives about the least subgroup, unless all give too large a one."""
        most = self._subgroup.order
        while most < _MAX_ORDER:
            most = min(_GROWTH * most, _MAX_ORDER)
            for g in sorted(choices, key=lambda g: g.order):
                if 0 < g.order <= most:
                    generators = [*self._subgroup.generators, g]
                    factors = [h.matrix for h in generators]
                    matrices = closure(self._module, factors, most + 1).matrices
                    self._deadline.check("looking for small subgroups")
                    if len(matrices) <= most:
                        question = self._blocks.question
                        self._subgroup = Subgroup(question, generators, matrices, self._deadline)
                        return True
        return False


def refute_blamed(
    blocks: Blocks, sample: Cover, backend: Backend, deadline: Deadline
) -> LocalRefutation | None:
    """Return a refutation of items that have no cover in this sample. None proves nothing."""
    hints = blames(sample, blocks.orbits.sizes, backend, deadline)
    few = (blame for blame in hints if len(blame.items) <= _MAX_ITEMS)
    words = None
    for seed, blame in enumerate(islice(few, _ATTEMPTS)):
        words = words or _ShortWords(blocks.question, deadline)
        if refutation := _Fitting(blocks, words, blame, seed, deadline).refutation(backend):
            return refutation
    return None

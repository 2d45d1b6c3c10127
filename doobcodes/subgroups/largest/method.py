"""Seek records: the ascent proposes groups, and only those above the record are searched.

When a group is refuted, the subgroups on its path get a short search too. Outside the paper's
family the quick tests miss much, so each group gets one before anything is built on it. The whole
group of each code joins the ascent. GAP gives the structure of each group that would be a record,
and its exact order is computed twice.

The ascent and the proposals are kept in a checkpoint. A later run goes on from there, and takes
each answer from its certificate again.
"""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from doobcodes.codes.layout import layout_of
from doobcodes.subgroups.climb import FIRST_SECONDS, SEARCHES, Method, Round, Rounds, Searches
from doobcodes.subgroups.gap import LazyGap, find_gap
from doobcodes.subgroups.largest.ascent import Ascent, Node
from doobcodes.subgroups.largest.fibres import may_admit_code
from doobcodes.subgroups.lattice import GroupClass, Lattice, Rows
from doobcodes.subgroups.listing import LARGEST
from doobcodes.subgroups.matrix_groups import MatrixGroup
from doobcodes.surveys.store import Checkpoint, json_digest
from doobcodes.symmetry.backtrack import automorphisms
from doobcodes.symmetry.structure import partition_structure
from doobcore.arithmetic.gf2 import independent_positions, unpacked
from doobcore.arithmetic.group_order import group_order
from doobcore.arithmetic.module import LinearMap, Module
from doobcore.arithmetic.ring import symmetry_map
from doobcore.graph import graph_name
from doobcore.partition import Partition, as_symmetry
from doobcore.question import Question
from doobcore.runtime.batches import no_progress
from doobcore.runtime.errors import GaveUpError, InternalError
from doobcore.runtime.folders import make_folder
from solver.backends.process import Backend
from solver.orbits.limits import require_fibres
from solver.search import Search

_HEADER = {"format": "doob-group-ascent", "version": 1}
_MAX_BACKTRACKED = 2**20
"""In a larger module, the whole group of a code costs more than a hundred attempts."""
_MAX_SOLVED = 2**16
"""In a larger module, a short search looks only for a refutation."""
_MAX_NAMED = 10_000
"""GAP names a group up to this order. Of a larger one it gets only the action mod 2."""
_ATTEMPTS = 10
"""The ascent makes so many attempts between two rounds."""
_ELEMENTS_A_SECOND, _MOST_SECONDS = 2**15, 120
"""A search gets time for the module at this rate, up to a bound. Each new seed doubles it."""
_PATIENCE = 10
"""The ascent ends after so many attempts for each known group have brought no new one."""


@dataclass
class Proposal:
    """A group of the ascent that has gone to a search."""

    number: int
    order: int
    structure: str
    seed: int = 0
    is_open: bool = True
    """A later run asks again for an open proposal: it has a code, or its search has not ended."""
    due: int | None = None
    """A search that gave up gets another seed when the ascent has made so many attempts."""


def _as_permutations(group: MatrixGroup, module: Module) -> list[list[int]]:
    """Return generators for GAP. They permute a few orbits that span the module or its quotient."""
    by_length = np.argsort(np.bincount(group.labels)[group.labels], kind="stable")
    basis = by_length[independent_positions(by_length, group.rank)]
    maps = [LinearMap.from_matrix(module, g) for g in [*group.generators, *group.kernel]]
    points = new = np.sort(module.pack(unpacked(basis, group.rank)))
    while len(new := np.setdiff1d([move(new) for move in maps], points)):
        points = np.union1d(points, new)
    return [(1 + points.searchsorted(move(points))).tolist() for move in maps]


class Largest(Method):
    """The method of `groups --largest`. It starts from the symmetry of its question."""

    name = LARGEST
    exhaustive = False

    def __init__(self, question: Question, given_order: int | None) -> None:
        """Take the question with the order of its group, or None if that is out of reach."""
        super().__init__(question)
        require_fibres(question.delta, question.gamma, "the largest groups")
        self._module = module = Module(question.delta, question.gamma)
        given = [symmetry_map(module, question.polynomial, g).matrix() for g in question.symmetry]
        self._start = [*given, np.diag(module.moduli - 1).tolist()]
        self._in_family = question.params[1] == 0
        self._given = "the given group" + (f" of order {given_order}" if given_order else "")
        if given:
            self.subject = f"groups containing {self._given}"
        find_gap()
        self._ascent = Ascent()
        self._proposals: dict[int, Proposal] = {}
        self._gap_version: str | None = None
        self._remarks: list[str] = []

    @contextlib.contextmanager
    def working(self, searches: Searches) -> Iterator[None]:
        self._searches = searches
        folder = make_folder(searches.folder / SEARCHES)
        start = self._start if self._in_family else [self._start, self.question.params]
        path = folder / f"ascent-{self.question.delta}-{json_digest(start)[:8]}.json"
        self._checkpoint = Checkpoint(path, _HEADER, "state")
        if state := self._checkpoint.read():
            self._restore(state)
        with contextlib.closing(LazyGap(searches.deadline, self.notes)) as self._gap:
            yield

    def rounds(self, lattice: Lattice, searches: Searches) -> Rounds:
        ascent, gamma, triples = self._ascent, self.question.gamma, self.question.params[2]
        if not ascent.nodes:
            start = self._group(self._start)
            if not may_admit_code(start, triples):
                yield from self._refute_start()
                return
            ascent.add(start, None)
            if self.question.symmetry:
                self._propose(0)
            else:
                ascent.add_from_summands(gamma, triples, searches.deadline)
        for kept in [proposal for proposal in self._proposals.values() if proposal.is_open]:
            yield from self._decide(kept, lattice)
        while not ascent.nodes[0].is_dead_end:
            if proposal := self._next_proposal():
                yield from self._decide(proposal, lattice)
            elif ascent.attempts - ascent.last_success > _PATIENCE * len(ascent.nodes):
                self._remarks.append("the climb has ended early, since it finds no new groups")
                return
            else:
                self._explore()
        yield from self._refute_start()

    def remarks(self, lattice: Lattice) -> list[str]:
        bound = "this is only a lower bound: a larger group may admit a code"
        return [bound, *self._remarks] if lattice.with_status("found") else self._remarks

    def _group(self, generators: list[Rows]) -> MatrixGroup:
        matrices = np.array(generators, np.uint8)
        return MatrixGroup(matrices, np.random.default_rng(0), self.question.gamma)

    def _refute_start(self) -> Iterator[Round]:
        """Get a certificate for the starting group, which has been ruled out."""
        start = GroupClass(self._group(self._start).order, "", self._start, [])
        yield Round([start], "given", self._seconds(0))
        if start.status == "found":
            raise InternalError("a group that was ruled out admits a code")
        if start.certificate is None:
            raise GaveUpError(f"the given group is undecided: {start.reason}")
        graph = graph_name(*self.question.params)
        self.refutation = f"there is no additive 1-perfect code in {graph}, so no group admits one"
        if self.question.symmetry:
            self.refutation = (
                f"no additive 1-perfect code in {graph} is invariant under {self._given}, "
                "or under a group that contains it"
            )
        proof = self._searches.folder / start.certificate
        self._remarks.append(f"the proof is in {proof}")

    def _seconds(self, seed: int) -> float:
        seconds = np.clip(self._module.size // _ELEMENTS_A_SECOND, FIRST_SECONDS, _MOST_SECONDS)
        return float(seconds << seed)

    def _explore(self) -> None:
        """Let the ascent make the attempts that come between two rounds."""
        ascent = self._ascent
        for _ in range(_ATTEMPTS):
            self._searches.deadline.check("looking for larger groups")
            self._searches.show(f"looking above {len(ascent.nodes)} groups")
            ascent.try_to_extend(self.question.gamma, self.question.params[2], self._examine)
        self._save()

    def _next_proposal(self) -> Proposal | None:
        """Return the largest group that would be a record and is due for a search, if any."""
        ascent = self._ascent
        for number, node in sorted(enumerate(ascent.nodes), key=lambda pair: -pair[1].order):
            if node.is_dead_end or node.order <= self._searches.record or not ascent.attempts:
                continue
            earlier = self._proposals.get(number)
            if earlier is None and self._examine(number):
                return self._propose(number)
            if earlier and earlier.due is not None and earlier.due <= ascent.attempts:
                earlier.seed, earlier.is_open, earlier.due = earlier.seed + 1, True, None
                return earlier
        return None

    def _propose(self, number: int) -> Proposal:
        """Have GAP describe a group of the ascent, and return it as a new proposal."""
        node = self._ascent.nodes[number]
        self._searches.show(f"GAP describes a group of order {node.order}")
        group = self._group(node.generators)
        is_named = node.order <= _MAX_NAMED
        images = _as_permutations(group, self._module if is_named else Module(0, group.rank))
        request = f"DoobDescribePermutations({images})"
        self._gap_version, node.order, structure = self._gap.evaluate(request)
        if not is_named:
            node.order <<= len(group.kernel)
            above = structure if " . " in structure else f"({structure})"
            structure = f"C2^{len(group.kernel)} . {above}".replace("C2^1 ", "C2 ")
        self._proposals[number] = Proposal(number, node.order, structure)
        return self._proposals[number]

    def _decide(self, proposal: Proposal, lattice: Lattice) -> Iterator[Round]:
        """Search a proposal. It stays in the list only if it has a code."""
        generators = self._ascent.nodes[proposal.number].generators
        if proposal.order != group_order(self._module, list(np.array(generators, np.uint8))):
            raise InternalError(f"GAP's order {proposal.order} for a group is not ours")
        self._save()
        group = GroupClass(proposal.order, proposal.structure, generators, [])
        lattice.gap_version = self._gap_version
        lattice.classes.append(group)
        yield Round([group], "records", self._seconds(proposal.seed), proposal.seed)
        if group.status == "found":
            self._add_whole_group(self._searches.code_of(group), proposal.number)
            return
        lattice.classes.remove(group)
        proposal.is_open = False
        if group.status == "impossible":
            self._mark_dead_ends(proposal.number)
        else:
            proposal.due = 2 * self._ascent.attempts + _ATTEMPTS
        self._save()

    def _search_briefly(self, number: int) -> bool:
        """Give a group a short search, and return False if it has become a dead end.

        This guides the ascent and proves nothing.
        """
        question, node = self.question, self._ascent.nodes[number]
        symmetry = as_symmetry(node.generators, "generators", question.delta, question.gamma)
        question, deadline = replace(question, symmetry=symmetry), self._searches.deadline
        with Backend("cadical", deadline) as backend:
            search = Search(question, "auto", backend, 0, deadline, no_progress)
            if self._in_family or self._module.size > _MAX_SOLVED:
                outcome = search.quick_refutation()
            else:
                outcome = search.small_model() or search.quick_refutation() or search.one_round()
        if outcome and (code := next(iter(outcome.found), None)):
            self._add_whole_group(code, number)
        elif outcome:
            self._ascent.mark_dead_end(number)
        return not node.is_dead_end

    def _examine(self, number: int) -> bool:
        """Return whether a group may admit a code, after a short search if that is worthwhile."""
        return self._in_family or self._search_briefly(number)

    def _mark_dead_ends(self, refuted: int) -> None:
        """Mark a refuted group as a dead end, with the subgroups on its path that soon fail."""
        self._searches.show("looking for the cause of a refutation")
        self._ascent.mark_dead_end(refuted)
        parent = self._ascent.nodes[refuted].parent
        while parent and not self._search_briefly(parent):
            parent = self._ascent.nodes[parent].parent

    def _add_whole_group(self, code: Partition, number: int) -> None:
        """Add the automorphism group of a code to the ascent, if it is new or the largest."""
        if self._module.size > _MAX_BACKTRACKED:
            return
        deadline, nodes = self._searches.deadline, self._ascent.nodes
        whole = automorphisms(partition_structure(layout_of(code), deadline), deadline)
        if whole.order > nodes[number].order:
            group = self._group([g.matrix() for g in whole.generators])
            is_new = self._ascent.lifts_left.get(group.invariant()) != 0
            if is_new or whole.order > max(n.order for n in nodes if not n.is_dead_end):
                self._ascent.add(group, number)

    def _save(self) -> None:
        proposals = [vars(proposal) for proposal in self._proposals.values()]
        ascent = vars(self._ascent) | {"nodes": [vars(node) for node in self._ascent.nodes]}
        self._checkpoint.write([self._gap_version, ascent, proposals])

    def _restore(self, state: list[Any]) -> None:
        """Take up what `_save` wrote. In the ascent, only the order of the fields counts."""
        self._gap_version, ascent, proposals = state
        nodes, *progress = ascent.values()
        self._ascent = Ascent([Node(*node.values()) for node in nodes], *progress)
        for entry in proposals:
            entry.pop("is_analysed", None)
            self._proposals[entry["number"]] = Proposal(**entry)

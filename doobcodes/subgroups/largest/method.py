"""Seek records: the ascent proposes groups, and only those above the record are searched.

When a group is refuted, the subgroups on its path are tried briefly too. The whole group of a
record's code joins the ascent. GAP gives the structure of each group that is searched, and its
exact order is computed twice.

The ascent and the proposals are kept in a checkpoint. A later run goes on from there, and takes
each answer from its certificate again.
"""

import contextlib
from collections.abc import Generator, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from doobcodes.codes.layout import layout_of
from doobcodes.subgroups.climb import FIRST_SECONDS, SEARCHES, Method, Round, Searches
from doobcodes.subgroups.gap import Gap, find_gap, start_gap, working_gap
from doobcodes.subgroups.largest.ascent import Ascent, Node
from doobcodes.subgroups.largest.fibres import Fibre, may_admit_code
from doobcodes.subgroups.lattice import GroupClass, Lattice
from doobcodes.subgroups.listing import LARGEST
from doobcodes.subgroups.matrix_groups import MatrixGroup, identity
from doobcodes.surveys.store import Checkpoint, json_digest
from doobcodes.symmetry.backtrack import automorphisms
from doobcodes.symmetry.elements import as_matrix
from doobcodes.symmetry.structure import partition_structure
from doobcore.arithmetic.gf2 import permutation
from doobcore.arithmetic.group_order import group_order
from doobcore.arithmetic.module import LinearMap, Module
from doobcore.arithmetic.ring import symmetry_map
from doobcore.graph import graph_name
from doobcore.partition import as_symmetry
from doobcore.question import Question
from doobcore.runtime.errors import GaveUpError, InputError, InternalError
from doobcore.runtime.folders import make_folder
from solver.backends.process import Backend
from solver.local import refute

_HEADER = {"format": "doob-group-ascent", "version": 1}
MAX_DELTA = 12
"""A search under matrices takes no larger module."""
_MAX_BACKTRACKED = 10
"""Past this delta, the whole group of a code costs more than a hundred attempts."""
_FIRST_ATTEMPTS = 10
"""So many attempts precede the first round. Later rounds wait about as long as a search takes."""
_ELEMENTS_A_SECOND = 2**15
"""A search gets time for the module at this rate, and twice as much with each new seed."""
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
    is_analysed: bool = False
    """This becomes true once the whole group of the proposal's code has been looked at."""


def _as_permutations(group: MatrixGroup) -> list[list[int]]:
    """Return generators for GAP. They permute the vectors mod 2, and an orbit on which -1 acts."""
    module, matrices = Module(group.delta), [*group.generators, 3 * identity(group.delta)]
    maps = [LinearMap.from_matrix(module, matrix) for matrix in matrices]
    unit = Fibre(group, 1).fixed_lift()
    orbit = new = module.basis[:1] if unit is None else module.pack(unit[None])
    while len(new := np.setdiff1d([move(new) for move in maps], orbit)):
        orbit = np.union1d(orbit, new)
    return [
        (1 + np.append(orbit.searchsorted(move(orbit)), len(orbit) + permutation(matrix))).tolist()
        for move, matrix in zip(maps, matrices, strict=True)
    ]


class Largest(Method):
    """The method of `groups --largest`. It starts from the symmetry of its question."""

    name = LARGEST
    exhaustive = False

    def __init__(self, question: Question, given_order: int | None) -> None:
        """Take the question with the order of its group, or None if that is out of reach."""
        super().__init__(question)
        if question.gamma or question.params[1] or question.delta > MAX_DELTA:
            raise InputError(
                f"the largest groups are sought for delta up to {MAX_DELTA}, with gamma = 0 and "
                "n' = 0. `doob survey` tries the groups that you give"
            )
        self._module = module = Module(question.delta)
        given = [symmetry_map(module, question.polynomial, g).matrix() for g in question.symmetry]
        self._start = [*given, (3 * identity(question.delta)).tolist()]
        self._start_order = given_order or 0
        self._given = (
            f"the given group of order {given_order}" if given_order else "the given group"
        )
        if given:
            self.subject = f"groups containing {self._given}"
        self._program = find_gap()
        self._gap: Gap | None = None
        self._ascent = Ascent()
        self._proposals: dict[int, Proposal] = {}
        self._gap_version: str | None = None
        self._remarks: list[str] = []

    @contextlib.contextmanager
    def working(self, searches: Searches) -> Iterator[None]:
        self._searches = searches
        folder = make_folder(searches.folder / SEARCHES)
        path = folder / f"ascent-{self.question.delta}-{json_digest(self._start)[:8]}.json"
        self._checkpoint = Checkpoint(path, _HEADER, "state")
        if state := self._checkpoint.read():
            self._restore(state)
        with contextlib.ExitStack() as self._running:
            yield

    def rounds(self, lattice: Lattice, searches: Searches) -> Generator[Round, None, None]:
        ascent = self._ascent
        if not ascent.nodes:
            start = MatrixGroup(np.array(self._start, np.uint8), np.random.default_rng(0))
            if not may_admit_code(start):
                yield from self._refute_start()
                return
            ascent.add(start, None)
            if self.question.symmetry:
                self._propose(0)
        kept = [proposal for proposal in self._proposals.values() if proposal.is_open]
        for seed in sorted({proposal.seed for proposal in kept}):
            yield from self._decide([p for p in kept if p.seed == seed], lattice)
        while not ascent.nodes[0].is_dead_end:
            if proposals := self._next_proposals():
                yield from self._decide(proposals, lattice)
            elif ascent.attempts - ascent.last_success > _PATIENCE * len(ascent.nodes):
                self._remarks.append("the climb has ended early, since it finds no new groups")
                return
            else:
                self._explore()
        yield from self._refute_start()

    def remarks(self, lattice: Lattice) -> list[str]:
        bound = "this is only a lower bound: a larger group may admit a code"
        return [bound, *self._remarks] if lattice.with_status("found") else self._remarks

    def _refute_start(self) -> Iterator[Round]:
        """Get a certificate for the starting group, which has been ruled out."""
        start = GroupClass(self._start_order, "", self._start, [])
        yield Round([start], "given", self._seconds(0))
        if start.status == "found":
            raise InternalError("a group that was ruled out admits a code")
        if start.certificate is None:
            raise GaveUpError(f"the given group is undecided: {start.reason}")
        self.refutation = (
            f"no additive 1-perfect code in {graph_name(*self.question.params)} is invariant under "
            f"{self._given}, or under a group that contains it"
        )
        proof = self._searches.folder / start.certificate
        self._remarks.append(f"the proof is in {proof}")

    def _seconds(self, seed: int) -> float:
        return float(max(FIRST_SECONDS, self._module.size // _ELEMENTS_A_SECOND) << seed)

    def _explore(self) -> None:
        """Let the ascent make the attempts that come between two rounds."""
        ascent = self._ascent
        attempts = max(_FIRST_ATTEMPTS, 2**self.question.delta // 128 if ascent.attempts else 0)
        for _ in range(attempts):
            self._searches.deadline.check("looking for larger groups")
            self._searches.show(f"looking above {len(ascent.nodes)} groups")
            ascent.try_to_extend()
        self._save()

    def _next_proposals(self) -> list[Proposal]:
        """Return the largest groups that would be records and are due, one for each worker."""
        ascent = self._ascent

        def is_due(number: int) -> bool:
            node, proposal = ascent.nodes[number], self._proposals.get(number)
            if node.is_dead_end or node.order <= self._searches.record or not ascent.attempts:
                return False
            return proposal is None or (
                proposal.due is not None and proposal.due <= ascent.attempts
            )

        due = sorted(filter(is_due, range(len(ascent.nodes))), key=lambda n: -ascent.nodes[n].order)
        if due and due[0] in self._proposals:
            again = self._proposals[due[0]]
            again.seed, again.is_open, again.due = again.seed + 1, True, None
            return [again]
        new = [number for number in due if number not in self._proposals]
        return [self._propose(number) for number in new[: self._searches.workers]]

    def _propose(self, number: int) -> Proposal:
        """Have GAP describe a group of the ascent, and return it as a new proposal."""
        node, deadline = self._ascent.nodes[number], self._searches.deadline
        self._searches.show(f"GAP describes a group of order {node.order}")
        if self._gap is None:
            program = working_gap(self._program, deadline, self.notes)
            self._gap = self._running.enter_context(start_gap(program, deadline))
        images = _as_permutations(node.group(np.random.default_rng(0)))
        request = f"DoobDescribePermutations({images})"
        self._gap_version, node.order, structure = self._gap.evaluate(request)
        self._proposals[number] = Proposal(number, node.order, structure)
        return self._proposals[number]

    def _decide(self, proposals: list[Proposal], lattice: Lattice) -> Iterator[Round]:
        """Search proposals that have the same seed. Only those with a code stay in the list."""
        ascent, seed = self._ascent, proposals[0].seed
        groups = [
            GroupClass(p.order, p.structure, ascent.nodes[p.number].generators, [])
            for p in proposals
        ]
        for group in groups:
            if group.order != group_order(self._module, list(np.array(group.generators, np.uint8))):
                raise InternalError(f"GAP's order {group.order} for a group is not ours")
        self._save()
        lattice.gap_version = self._gap_version
        lattice.classes += groups
        yield Round(groups, "records", self._seconds(seed), seed)
        lattice.classes = [c for c in lattice.classes if c.status == "found"]
        for proposal, group in zip(proposals, groups, strict=True):
            proposal.is_open = group.status == "found"
            if group.status == "impossible":
                self._mark_dead_ends(proposal.number)
            elif group.status == "unknown":
                proposal.due = 2 * ascent.attempts + _FIRST_ATTEMPTS
            elif group.order == self._searches.record and not proposal.is_analysed:
                self._add_whole_group(group, proposal.number)
                proposal.is_analysed = True
        self._save()

    def _mark_dead_ends(self, refuted: int) -> None:
        """Mark a refuted group as a dead end, with each subgroup on its path that is soon refuted.

        This guides the ascent and proves nothing.
        """
        ascent, deadline = self._ascent, self._searches.deadline
        self._searches.show("looking for the cause of a refutation")
        delta, parent = self.question.delta, ascent.nodes[refuted].parent
        while parent and not ascent.nodes[parent].is_dead_end:
            symmetry = as_symmetry(ascent.nodes[parent].generators, "generators", delta, 0)
            with Backend("cadical", deadline) as unused:
                if not refute(replace(self.question, symmetry=symmetry), unused, deadline, 0):
                    break
            refuted, parent = parent, ascent.nodes[parent].parent
        ascent.mark_dead_end(refuted)

    def _add_whole_group(self, record: GroupClass, number: int) -> None:
        """Add the automorphism group of a record's code to the ascent, if it is larger."""
        if self.question.delta > _MAX_BACKTRACKED:
            return
        searches = self._searches
        searches.show("computing the whole group of its code")
        structure = partition_structure(layout_of(searches.code_of(record)), searches.deadline)
        whole = automorphisms(structure, searches.deadline)
        if whole.order > record.order:
            matrices = np.array([as_matrix(self._module, g) for g in whole.generators], np.uint8)
            self._ascent.add(MatrixGroup(matrices, np.random.default_rng(0)), number)

    def _save(self) -> None:
        proposals = [vars(proposal) for proposal in self._proposals.values()]
        ascent = vars(self._ascent) | {"nodes": [vars(node) for node in self._ascent.nodes]}
        self._checkpoint.write([self._gap_version, ascent, proposals])

    def _restore(self, state: list[Any]) -> None:
        """Take up what `_save` wrote. The order of the fields counts, and their names do not."""
        self._gap_version, ascent, proposals = state
        nodes, *progress = ascent.values()
        self._ascent = Ascent([Node(*node.values()) for node in nodes], *progress)
        self._proposals = {entry["number"]: Proposal(*entry.values()) for entry in proposals}

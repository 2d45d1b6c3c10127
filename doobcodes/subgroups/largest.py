"""The mode that seeks records. The ascent proposes groups, and only those above the record are
searched.

A refuted group takes with it the part of its chain that the solver's first effort refutes too. The
whole group of a record's code joins the ascent. GAP gives the structure of each group that is
searched, and its exact order is computed twice.

The ascent and the proposals are kept in one file. A later run goes on from there, and takes each
answer from the surveys again.
"""

import contextlib
import hashlib
import json
from collections.abc import Generator, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from doobcodes.codes.layout import layout_of
from doobcodes.inputs.group import given_generators
from doobcodes.subgroups.ascent import Ascent, Node
from doobcodes.subgroups.climb import FIRST_SECONDS, Mode, Round, Searches
from doobcodes.subgroups.fibres import Fibre, may_admit_code
from doobcodes.subgroups.folder import LARGEST, SEARCHES
from doobcodes.subgroups.gap import Gap, find_gap, start_gap, working_gap
from doobcodes.subgroups.lattice import Candidate, Lattice
from doobcodes.subgroups.matrix_groups import MatrixGroup, identity, permutation
from doobcodes.symmetry.backtrack import automorphisms
from doobcodes.symmetry.elements import as_matrix
from doobcodes.symmetry.structure import partition_structure
from doobcore.arithmetic.group_order import group_order
from doobcore.arithmetic.module import LinearMap, Module
from doobcore.arithmetic.ring import symmetry_map
from doobcore.files.text import read_json, require_header
from doobcore.partition import as_symmetry
from doobcore.question import Question
from doobcore.runtime.errors import GaveUpError, InputError, InternalError
from doobcore.runtime.files import check_replaceable, json_of_format, write_bytes
from doobcore.runtime.folders import make_folder
from solver.backends.process import Backend
from solver.local import refute

FORMAT = "doob-group-ascent"
MAX_DELTA = 12
"""A search under matrices takes no larger module."""
_MAX_BACKTRACKED = 10
"""Past this delta, the whole group of a code costs more than a hundred visits."""
_FIRST_VISITS = 10
"""Before the first round. Later rounds wait for about as long as a search takes."""
_ELEMENTS_A_SECOND = 2**15
"""A search gets time for the module at this rate, and twice as much with each new seed."""
_PATIENCE = 10
"""The ascent ends after so many visits for each known group have brought no new one."""


@dataclass
class Proposal:
    """A group of the ascent that has gone to a search."""

    number: int
    order: int
    structure: str
    seed: int = 0
    is_open: bool = True
    """Whether a later run asks for its answer: it has a code, or its search has not ended."""
    due: int | None = None
    """If the search gave up: after how many visits it gets another seed."""
    is_analysed: bool = False
    """Whether the whole group of its code has been looked at."""


def _digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()


def _as_permutations(group: MatrixGroup) -> list[list[int]]:
    """Generators for GAP, on the vectors mod 2 and on the orbit of a triple, which shows -1."""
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


class Largest(Mode):
    name = LARGEST
    exhaustive = False

    def __init__(self, question: Question, group: Any = None) -> None:
        super().__init__(question)
        if question.gamma or question.params[1] or question.delta > MAX_DELTA:
            raise InputError(
                f"the largest groups are sought for delta up to {MAX_DELTA}, with gamma = 0 and "
                "n' = 0. `doob survey` tries the groups that you give"
            )
        self._module = module = Module(question.delta)
        self._is_given = group is not None
        self._foot = [(3 * identity(question.delta)).tolist()]
        if self._is_given:
            given, self.notes = given_generators(None, group, module, question.polynomial, False)
            self._foot[:0] = [symmetry_map(module, question.polynomial, g).matrix() for g in given]
        self._program = find_gap()
        self._gap: Gap | None = None
        self._ascent = Ascent()
        self._proposals: dict[int, Proposal] = {}
        self._gap_version: str | None = None
        self._remarks = ["a record is a lower bound: a larger group may admit a code"]

    @contextlib.contextmanager
    def working(self, searches: Searches) -> Iterator[None]:
        self._searches = searches
        folder = make_folder(searches.folder.path / SEARCHES)
        self._path = folder / f"ascent-{self.question.delta}-{_digest(self._foot)[:8]}.json"
        check_replaceable(self._path, json_of_format(FORMAT), "move it, or use another folder")
        self._read()
        with contextlib.ExitStack() as self._running:
            yield

    def rounds(self, lattice: Lattice, searches: Searches) -> Generator[Round, None, None]:
        ascent = self._ascent
        if not ascent.nodes:
            foot = MatrixGroup(np.array(self._foot, np.uint8), np.random.default_rng(0))
            if not may_admit_code(foot):
                yield from self._refute_foot()
                return
            ascent.add(foot, None)
            if self._is_given:
                self._propose(0)
        kept = [proposal for proposal in self._proposals.values() if proposal.is_open]
        for seed in sorted({proposal.seed for proposal in kept}):
            yield from self._decide([p for p in kept if p.seed == seed], lattice)
        while not ascent.nodes[0].is_dead:
            if proposals := self._next_proposals():
                yield from self._decide(proposals, lattice)
            elif ascent.visits - ascent.last_news > _PATIENCE * len(ascent.nodes):
                self._remarks.append("the climb has ended early, since it finds no new groups")
                return
            else:
                self._explore()
        yield from self._refute_foot()

    def remarks(self, lattice: Lattice) -> list[str]:
        return self._remarks

    def _refute_foot(self) -> Iterator[Round]:
        """It is not listed, since its order may be out of reach."""
        foot = Candidate(0, "", self._foot, [])
        yield Round([foot], "given", self._seconds(0))
        if foot.status == "found":
            raise InternalError("a group that was ruled out admits a code")
        if foot.certificate is None:
            raise GaveUpError(f"the given group is undecided: {foot.reason}")
        self.is_impossible = True
        proof = self._searches.folder.path / foot.certificate
        self._remarks = [f"the given group admits no code, so no larger one does: see {proof}"]

    def _seconds(self, seed: int) -> float:
        return float(max(FIRST_SECONDS, self._module.size // _ELEMENTS_A_SECOND) << seed)

    def _explore(self) -> None:
        ascent = self._ascent
        visits = max(_FIRST_VISITS, 2**self.question.delta // 128 if ascent.visits else 0)
        for _ in range(visits):
            self._searches.deadline.check("looking for larger groups")
            self._searches.show(f"looking above {len(ascent.nodes)} groups")
            ascent.visit()
        self._save()

    def _next_proposals(self) -> list[Proposal]:
        """The largest groups that would be records and are due, one for each worker."""
        ascent = self._ascent

        def is_due(number: int) -> bool:
            node, proposal = ascent.nodes[number], self._proposals.get(number)
            if node.is_dead or node.order <= self._searches.record or not ascent.visits:
                return False
            return proposal is None or (proposal.due is not None and proposal.due <= ascent.visits)

        due = sorted(filter(is_due, range(len(ascent.nodes))), key=lambda n: -ascent.nodes[n].order)
        if due and due[0] in self._proposals:
            again = self._proposals[due[0]]
            again.seed, again.is_open, again.due = again.seed + 1, True, None
            return [again]
        new = [number for number in due if number not in self._proposals]
        return [self._propose(number) for number in new[: self._searches.workers]]

    def _propose(self, number: int) -> Proposal:
        node, deadline = self._ascent.nodes[number], self._searches.deadline
        self._searches.show(f"GAP describes a group of order {node.order}")
        if self._gap is None:
            program = working_gap(self._program, deadline, self.notes)
            self._gap = self._running.enter_context(start_gap(program, deadline))
        images = _as_permutations(node.group(np.random.default_rng(0)))
        request = f"DoobDescribePermutations({images})"
        self._gap_version, node.order, structure = self._gap.evaluate(request)
        if node.order != group_order(self._module, list(np.array(node.generators, np.uint8))):
            raise InternalError(f"GAP's order {node.order} for a group is not ours")
        self._proposals[number] = Proposal(number, node.order, structure)
        return self._proposals[number]

    def _decide(self, proposals: list[Proposal], lattice: Lattice) -> Iterator[Round]:
        """They have one seed. Only those with a code stay in the list."""
        ascent, seed = self._ascent, proposals[0].seed
        candidates = [
            Candidate(p.order, p.structure, ascent.nodes[p.number].generators, [])
            for p in proposals
        ]
        self._save()
        lattice.gap_version = self._gap_version
        lattice.candidates += candidates
        yield Round(candidates, "records", self._seconds(seed), seed)
        lattice.candidates = [c for c in lattice.candidates if c.status == "found"]
        for proposal, candidate in zip(proposals, candidates, strict=True):
            proposal.is_open = candidate.status == "found"
            if candidate.status == "impossible":
                self._bury(proposal.number)
            elif candidate.status == "unknown":
                proposal.due = 2 * ascent.visits + _FIRST_VISITS
            elif candidate.order == self._searches.record and not proposal.is_analysed:
                self._add_whole_group(candidate, proposal.number)
                proposal.is_analysed = True
        self._save()

    def _bury(self, refuted: int) -> None:
        """And its ancestors, for as long as they are quickly refuted. That only steers."""
        ascent, deadline = self._ascent, self._searches.deadline
        self._searches.show("looking for the cause of a refutation")
        delta, parent = self.question.delta, ascent.nodes[refuted].parent
        while parent and not ascent.nodes[parent].is_dead:
            symmetry = as_symmetry(ascent.nodes[parent].generators, "generators", delta, 0)
            with Backend("cadical", deadline) as unused:
                if not refute(replace(self.question, symmetry=symmetry), unused, deadline, 0):
                    break
            refuted, parent = parent, ascent.nodes[parent].parent
        ascent.bury(refuted)

    def _add_whole_group(self, record: Candidate, number: int) -> None:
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
        state = [self._gap_version, ascent, proposals]
        document = {"format": FORMAT, "version": 1, "sha256": _digest(state), "state": state}
        write_bytes(self._path, json.dumps(document).encode())

    def _read(self) -> None:
        """If the file is missing or damaged, the ascent starts anew."""
        with contextlib.suppress(OSError, InputError):
            document = require_header(read_json(self._path), FORMAT)
            if document.get("sha256") == _digest(document.get("state")):
                self._gap_version, ascent, proposals = document["state"]
                self._ascent = Ascent(**ascent | {"nodes": [Node(**n) for n in ascent["nodes"]]})
                self._proposals = {entry["number"]: Proposal(**entry) for entry in proposals}

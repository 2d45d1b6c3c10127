"""Add hints to a DRAT proof, as in LRAT: for each lemma, the clauses that propagation uses.

With them the checker in Drat.v does not search. They also show which clauses and lemmas the empty
clause depends on, and the others are left out.

Propagation is by two watched literals, as in `certify`, but remembers for each forced literal its
reason, the clause that forced it. A literal that is forced with no assumption becomes
a lemma of its own, so that its derivation is given only once.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from certify.refutations.drat import Step
from certify.refutations.propagation import Clause


@dataclass(frozen=True)
class HintedProof:
    """The needed part of a proof, with the hints of each lemma.

    `used` has the places in the formula of the needed clauses, in increasing order. Hints number
    the clauses from 1: first those in `used`, and then the lemmas.
    """

    used: list[int]
    lemmas: list[tuple[Clause, list[int]]]

    def size(self) -> int:
        """Count the numbers in the lemmas and their hints."""
        return sum(len(lemma) + len(hints) for lemma, hints in self.lemmas)


class _Tracer:
    """Unit propagation that records its reasons.

    A clause is known by its place in `clauses`, where those of the formula come first.
    """

    def __init__(self, cnf: list[Clause]) -> None:
        self.clauses = [list(clause) for clause in cnf]
        self.hints: dict[int, list[int]] = {}
        self.hint_count = 0
        self.empty: int | None = None
        """This is the place of the empty lemma, once it is derived."""
        self._true: set[int] = set()
        self._trail: list[int] = []
        self._reason: dict[int, int] = {}
        self._watching: dict[int, list[int]] = defaultdict(list)
        self._copies: dict[frozenset[int], list[int]] = defaultdict(list)
        self._deleted: set[int] = set()
        for place in range(len(cnf)):
            if self.empty is None:
                self._attach(place)

    def derive(self, lemma: Clause) -> None:
        """Add the lemma if it follows. One that does not is left out, and Coq will miss it."""
        literals = dict.fromkeys(lemma)
        if any(literal in self._true or -literal in literals for literal in literals):
            return  # It would never force anything.
        lasting = len(self._trail)
        for literal in literals:
            if -literal not in self._true:
                self._assign(-literal)
        conflict = self._propagate(lasting)
        hints = None if conflict is None else self._explain(conflict, set(literals))
        self._true.difference_update(self._trail[lasting:])
        del self._trail[lasting:]
        if hints is not None:
            self._attach(self._record(list(literals), hints))

    def delete(self, clause: Clause) -> None:
        """Stop propagating with one copy of the clause. That only saves time."""
        if copies := self._copies.get(frozenset(clause)):
            self._deleted.add(copies.pop())

    def _record(self, lemma: Clause, hints: list[int]) -> int:
        self.hints[len(self.clauses)] = hints
        self.hint_count += len(hints)
        self.clauses.append(lemma)
        return len(self.clauses) - 1

    def _assign(self, literal: int) -> None:
        self._true.add(literal)
        self._trail.append(literal)

    def _attach(self, place: int) -> None:
        """Let a clause take part in propagation, and derive what it forces now."""
        clause, true = self.clauses[place], self._true
        if any(literal in true for literal in clause):
            return
        clause.sort(key=lambda literal: -literal in true)  # The false literals go last.
        if len(clause) >= 2 and -clause[1] not in true:
            self._copies[frozenset(clause)].append(place)
            self._watching[clause[0]].append(place)
            self._watching[clause[1]].append(place)
            return
        conflict: int | None = place
        if clause and -clause[0] not in true:
            start = len(self._trail)
            self._assign(clause[0])
            self._reason[clause[0]] = place
            conflict = self._propagate(start)
            for literal in self._trail[start:]:
                if len(self.clauses[self._reason[literal]]) > 1:
                    hints = self._explain(self._reason[literal], {literal})
                    self._reason[literal] = self._record([literal], hints)
        if conflict is not None:
            self.empty = self._record([], self._explain(conflict, set()))

    def _propagate(self, done: int) -> int | None:
        """Follow the trail from this place on. Returns a clause that becomes false, if any."""
        while done < len(self._trail):
            conflict = self._visit_watchers(-self._trail[done])
            if conflict is not None:
                return conflict
            done += 1
        return None

    def _visit_watchers(self, false: int) -> int | None:
        true, watchers = self._true, self._watching[false]
        staying: list[int] = []
        self._watching[false] = staying
        for index, place in enumerate(watchers):
            if place in self._deleted:
                continue
            clause = self.clauses[place]
            if clause[0] == false:
                clause[0], clause[1] = clause[1], false
            other = clause[0]
            if other not in true:
                spare = next((k for k in range(2, len(clause)) if -clause[k] not in true), None)
                if spare is not None:
                    clause[1], clause[spare] = clause[spare], false
                    self._watching[clause[1]].append(place)
                    continue
                if -other in true:
                    staying += watchers[index:]
                    return place
                self._assign(other)
                self._reason[other] = place
            staying.append(place)
        return None

    def _explain(self, conflict: int, assumed_false: set[int]) -> list[int]:
        """List the reasons of a false clause, each after those it needs, and then the clause."""
        hints: list[int] = []
        seen = {abs(literal) for literal in assumed_false}
        stack = [(conflict, iter(self.clauses[conflict]))]
        while stack:
            place, literals = stack[-1]
            false = next((literal for literal in literals if abs(literal) not in seen), None)
            if false is None:
                hints.append(place)
                stack.pop()
            else:
                seen.add(abs(false))
                reason = self._reason[-false]
                stack.append((reason, iter(self.clauses[reason])))
        return hints


def with_hints(cnf: list[Clause], steps: Sequence[Step], max_hints: int) -> HintedProof | None:
    """Return the part of a proof that is needed. It has no lemma if the proof is false.

    Returns None as soon as the hints of all lemmas, needed or not, are more than `max_hints`.
    """
    tracer = _Tracer(cnf)
    for deletes, clause in steps:
        if tracer.empty is not None:
            break
        if tracer.hint_count > max_hints:
            return None
        if deletes:
            tracer.delete(clause)
        else:
            tracer.derive(clause)
    needed = set() if tracer.empty is None else {tracer.empty}
    for place in reversed(tracer.hints):
        if place in needed:
            needed.update(tracer.hints[place])
    number = {place: count for count, place in enumerate(sorted(needed), 1)}
    return HintedProof(
        [place for place in number if place < len(cnf)],
        [
            (tracer.clauses[place], [number[hint] for hint in tracer.hints[place]])
            for place in number
            if place >= len(cnf)
        ],
    )

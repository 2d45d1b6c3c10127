"""Add hints to a DRAT proof, as in LRAT: for each lemma, the clauses that propagation uses.

With them the checker in Drat.v does not search. They also show which clauses and lemmas the empty
clause depends on, and the others are left out.

Propagation is by two watched literals, as in `certify`, but remembers for each forced literal its
reason, the clause that forced it. A literal that is forced with no assumption becomes
a lemma of its own, so that its derivation is given only once.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from certify.refutations.drat import Step
from certify.refutations.propagation import Clause


class HintedProof(NamedTuple):
    """The needed part of a proof, with the hints of each lemma.

    `used` has the places in the formula of the needed clauses, in increasing order. Hints number
    the clauses from 1: first those in `used`, and then the lemmas.
    """

    used: list[int]
    lemmas: list[tuple[Clause, list[int]]]


class _Tracer:
    """Unit propagation that records its reasons. A clause is known by its place in `clauses`."""

    def __init__(self, cnf: list[Clause]) -> None:
        self.clauses = [list(clause) for clause in cnf]
        self.hints: dict[int, list[int]] = {}
        self.hint_count = 0
        self._reasons: dict[int, int] = {}
        """The true literals in the order in which they became so, each with its reason."""
        self._watching: dict[int, list[int]] = defaultdict(list)
        self._copies: dict[frozenset[int], list[int]] = defaultdict(list)
        self._deleted: set[int] = set()

    def derive(self, lemma: Clause) -> bool:
        """Add the lemma if it follows, and return whether the empty lemma then does.

        A lemma that does not follow is left out, and Coq will miss it.
        """
        literals, true = dict.fromkeys(lemma), self._reasons
        if any(literal in true or -literal in literals for literal in literals):
            return False  # It would never force anything.
        lasting = len(true)
        assumed = [-literal for literal in literals if -literal not in true]
        conflict = self._propagate(assumed, reason=len(self.clauses))
        if conflict is not None:
            self._record(list(literals), conflict)
        while len(true) > lasting:
            true.popitem()
        return conflict is not None and self.attach(len(self.clauses) - 1)

    def delete(self, clause: Clause) -> None:
        """Stop propagating with one copy of the clause. That only saves time."""
        if copies := self._copies.get(frozenset(clause)):
            self._deleted.add(copies.pop())

    def attach(self, place: int) -> bool:
        """Let a clause take part in propagation, and return whether the empty lemma follows."""
        clause, true = self.clauses[place], self._reasons
        if any(literal in true for literal in clause):
            return False
        clause.sort(key=lambda literal: -literal in true)  # The false literals go last.
        if len(clause) >= 2 and -clause[1] not in true:
            self._copies[frozenset(clause)].append(place)
            self._watching[clause[0]].append(place)
            self._watching[clause[1]].append(place)
            return False
        forced = [literal for literal in clause[:1] if -literal not in true]
        conflict = self._propagate(forced, reason=place) if forced else place
        for literal in forced:
            if len(self.clauses[true[literal]]) > 1:
                true[literal] = self._record([literal], true[literal])
        if conflict is not None:
            self._record([], conflict)
        return conflict is not None

    def _propagate(self, trail: list[int], reason: int) -> int | None:
        """Make these literals true, and append those that they force. Return a false clause."""
        true = self._reasons
        true.update(dict.fromkeys(trail, reason))
        for literal in trail:
            false = -literal
            watchers = self._watching.pop(false, [])
            staying = self._watching[false]
            for index, place in enumerate(watchers):
                if place in self._deleted:
                    continue
                clause = self.clauses[place]
                if clause[0] == false:
                    clause[0], clause[1] = clause[1], false
                other = clause[0]
                if other not in true:
                    spare = next((k for k in range(2, len(clause)) if -clause[k] not in true), 0)
                    if spare:
                        clause[1], clause[spare] = clause[spare], false
                        self._watching[clause[1]].append(place)
                        continue
                    if -other in true:
                        staying += watchers[index:]
                        return place
                    true[other] = place
                    trail.append(other)
                staying.append(place)
        return None

    def _record(self, lemma: Clause, conflict: int) -> int:
        """Keep a lemma whose denial makes the clause `conflict` false, and return its place.

        Its hints are the reasons of that clause, each after those it needs, and then the clause.
        """
        hints = self.hints[len(self.clauses)] = []
        seen = {abs(literal) for literal in lemma}
        stack = [(conflict, iter(self.clauses[conflict]))]
        while stack:
            place, literals = stack[-1]
            false = next((literal for literal in literals if abs(literal) not in seen), None)
            if false is None:
                hints.append(place)
                stack.pop()
            else:
                seen.add(abs(false))
                reason = self._reasons[-false]
                stack.append((reason, iter(self.clauses[reason])))
        self.hint_count += len(hints)
        self.clauses.append(lemma)
        return len(self.clauses) - 1


def with_hints(cnf: list[Clause], steps: Sequence[Step], max_hints: int) -> HintedProof | None:
    """Return the part of a proof that is needed. It has no lemma if the proof is false.

    This returns None as soon as the hints of all lemmas, needed or not, are more than `max_hints`.
    """
    tracer = _Tracer(cnf)
    is_refuted = any(map(tracer.attach, range(len(cnf))))
    for deletes, clause in steps:
        if deletes:
            tracer.delete(clause)
        elif not is_refuted:
            is_refuted = tracer.derive(clause)
        if tracer.hint_count > max_hints:
            return None
    needed = {len(tracer.clauses) - 1} if is_refuted else set()
    for place in reversed(tracer.hints):
        if place in needed:
            needed.update(tracer.hints[place])
    number = {place: count for count, place in enumerate(sorted(needed), 1)}
    lemmas = [
        (tracer.clauses[place], [number[hint] for hint in hints])
        for place, hints in tracer.hints.items()
        if place in needed
    ]
    return HintedProof([place for place in number if place < len(cnf)], lemmas)

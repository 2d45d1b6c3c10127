"""Unit propagation, for our own replay of DRAT proofs.

A literal is a variable v or its negation -v, and a clause says that one of its literals is true.
When all literals of a clause but one are false, that one is forced.

To notice this quickly, each clause watches two literals that are not false, and keeps them in its
first two places. It is looked at only when one of those becomes false. Taking assumptions back
makes no literal false, so the watches need no repair then.
"""

from collections import defaultdict

from doobcore.runtime.batches import Progress

Clause = list[int]

_LITERALS_PER_REPORT = 1 << 14  # A few hundredths of a second.


def _name(literals: Clause) -> tuple[int, ...]:
    return tuple(sorted(set(literals)))


class Propagator:
    """A changing set of clauses, and the literals that they force."""

    def __init__(self, variables: int, progress: Progress) -> None:
        self._variables, self._progress = variables, progress
        self._true = [False] * (2 * variables + 1)  # The index -v counts from the end.
        self._trail: list[int] = []  # The true literals, in the order in which they became so.
        self._watching: dict[int, list[Clause]] = defaultdict(list)
        self._copies: dict[tuple[int, ...], list[Clause]] = {}  # The watched clauses, by `_name`.
        self._refuted = False

    def add(self, literals: Clause) -> None:
        """Take a clause to hold from now on. Its false literals stay false, so they are dropped."""
        if self._refuted or any(self._true[literal] for literal in literals):
            return
        clause = [literal for literal in dict.fromkeys(literals) if not self._true[-literal]]
        if len(clause) >= 2:
            self._copies.setdefault(_name(literals), []).append(clause)
            self._watching[clause[0]].append(clause)
            self._watching[clause[1]].append(clause)
        else:
            self._refuted = not clause or self._conflicts(clause)

    def delete(self, literals: Clause) -> None:
        """Drop one copy of a clause. It is emptied here, and leaves the watches when next met."""
        copies = self._copies.pop(_name(literals), [])
        if copies:
            copies.pop().clear()
        if copies:
            self._copies[_name(literals)] = copies

    def implies(self, lemma: Clause) -> bool:
        """Return whether making all of a lemma's literals false leads to a conflict."""
        if self._refuted:
            return True
        lasting = len(self._trail)
        conflict = self._conflicts([-literal for literal in lemma])
        for literal in self._trail[lasting:]:
            self._true[literal] = False
        del self._trail[lasting:]
        return conflict

    def _conflicts(self, assumed: list[int]) -> bool:
        """Make these literals true, with all that they force, and return whether a clause fails."""
        done = len(self._trail)
        for literal in assumed:
            if self._true[-literal]:
                return True
            if not self._true[literal]:
                self._true[literal] = True
                self._trail.append(literal)
        while done < len(self._trail):
            if self._visit_watchers(-self._trail[done]):
                return True
            done += 1
            if done % _LITERALS_PER_REPORT == 0:
                self._progress(done, self._variables)
        return False

    def _visit_watchers(self, false: int) -> bool:
        """Look at the clauses that watch a literal which has just become false."""
        true, watchers = self._true, self._watching[false]
        staying: list[Clause] = []
        self._watching[false] = staying
        for index, clause in enumerate(watchers):
            if not clause:
                continue
            if clause[0] == false:
                clause[0], clause[1] = clause[1], false
            other = clause[0]
            if true[other]:
                staying.append(clause)
                continue
            for place in range(2, len(clause)):
                if not true[-clause[place]]:  # It can watch this literal instead.
                    clause[1], clause[place] = clause[place], false
                    self._watching[clause[1]].append(clause)
                    break
            else:  # Only the other watched literal is left.
                if true[-other]:
                    staying += watchers[index:]
                    return True
                staying.append(clause)
                true[other] = True
                self._trail.append(other)
        return False

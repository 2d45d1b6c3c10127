"""Replaying a DRAT proof.

A variable is a positive integer that stands for a statement. A literal is a variable v, or -v for
its negation. A clause is a list of literals, and says that at least one of them is true.

A proof is a list of further clauses, the lemmas. Each must follow from the clauses before it, in
this way. Suppose that all its literals are false. Whenever all literals of a clause but one are
false, that one must be true. If this leads to a contradiction, the lemma holds. One lemma is the
empty clause, which is never true. So the clauses that we began with cannot all be true.

A proof may also delete clauses, to save time. That can only make later lemmas harder to prove.
The format's other rule, called RAT, is not accepted.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from certify.standalone.core import require, require_form

Clause = list[int]

PROOF_STEP = re.compile(r"(d +)?(-?[1-9][0-9]{0,8} +)*0")
PROOF_COMMENT = re.compile(r"(c( [ -~]*)?)?")


class Step(NamedTuple):
    deletes: bool
    clause: Clause


class Knowledge:
    """Clauses, and the literals that they force to be false.

    A clause forces nothing while two of its literals are not false. So it watches two, and is
    looked at only when one of those becomes false. A fault in this bookkeeping could make us miss
    a consequence, but never draw a wrong one.
    """

    def __init__(self) -> None:
        self.copies: Counter[frozenset[int]] = Counter()
        self.watching: dict[int, set[frozenset[int]]] = defaultdict(set)
        self.false: set[int] = set()
        self.contradictory = False

    def suppose_false(self, literals: Iterable[int], added: list[int]) -> bool:
        """Draw the consequences, and note them in `added`. True means a contradiction."""
        pending = list(literals)
        for literal in pending:  # The list grows as consequences are found.
            if -literal in self.false:
                return True
            if literal in self.false:
                continue
            self.false.add(literal)
            added.append(literal)
            for clause in list(self.watching[literal]):
                remaining = clause - self.false
                if len(remaining) == 0:
                    return True
                if len(remaining) == 1:
                    (forced,) = remaining
                    pending.append(-forced)
                else:
                    spare = next(x for x in remaining if clause not in self.watching[x])
                    self.watching[literal].remove(clause)
                    self.watching[spare].add(clause)
        return False

    def implies(self, lemma: Clause) -> bool:
        supposed: list[int] = []
        contradiction = self.contradictory or self.suppose_false(lemma, supposed)
        self.false.difference_update(supposed)  # They were only supposed.
        return contradiction

    def add(self, literals: Clause) -> None:
        clause = frozenset(literals)
        self.copies[clause] += 1
        remaining = list(clause - self.false)
        if len(remaining) == 0:
            self.contradictory = True
        elif len(remaining) == 1:
            self.contradictory |= self.suppose_false([-remaining[0]], [])
        elif self.copies[clause] == 1:
            self.watching[remaining[0]].add(clause)
            self.watching[remaining[1]].add(clause)

    def delete(self, literals: Clause) -> None:
        """Forget one copy of a clause. What it has forced already stays known."""
        clause = frozenset(literals)
        self.copies[clause] -= 1
        if self.copies[clause] <= 0:
            del self.copies[clause]
            for literal in clause:
                self.watching[literal].discard(clause)


def check_lemmas(clauses: list[Clause], proof: list[Step]) -> None:
    """Claim: the clauses cannot all be true."""
    knowledge = Knowledge()
    for clause in clauses:
        knowledge.add(clause)
    for number, step in enumerate(proof, 1):
        if step.deletes:
            knowledge.delete(step.clause)
        else:
            require(knowledge.implies(step.clause), f"the lemma of step {number} does not follow")
            knowledge.add(step.clause)
    require(Step(deletes=False, clause=[]) in proof, "the proof does not reach the empty clause")


def read_proof(lines: list[str]) -> list[Step]:
    """Read a proof, in which a line is a lemma, a deletion, a comment, or empty.

    A lemma ends in 0. A deletion is the same after a d.
    """
    proof = []
    for number, padded in enumerate(lines, 1):
        line = padded.strip(" ")
        if PROOF_COMMENT.fullmatch(line):
            continue
        require_form(PROOF_STEP.fullmatch(line), f"line {number} of the proof is no step")
        tokens = line.removeprefix("d").split()
        proof.append(Step(line.startswith("d"), [int(token) for token in tokens[:-1]]))
    return proof

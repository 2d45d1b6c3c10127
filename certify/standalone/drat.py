"""Replaying a DRAT proof.

A variable is a positive integer that stands for a statement. A literal is a variable v, or -v for
its negation. A clause is a list of literals, and says that at least one of them is true.

A proof is a list of further clauses, the lemmas. Each must follow from the clauses before it, in
this way. Suppose that all its literals are false. Whenever all literals of a clause but one are
false, that one must be true. If this leads to a contradiction, the lemma holds. One lemma is the
empty clause, which is never true. So the clauses that we began with cannot all be true.

The format also lets a proof delete clauses, to save time. We keep them, since they are still true.
Its other rule, called RAT, is not accepted.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable

from certify.standalone.core import require, require_form

Clause = list[int]

PROOF_STEP = re.compile(r"(d +)?(-?[1-9][0-9]{0,8} +)*0")
PROOF_COMMENT = re.compile(r"(c( [ -~]*)?)?")


class Knowledge:
    """Clauses, and the literals that they force to be false."""

    def __init__(self) -> None:
        self.clauses_with: dict[int, list[frozenset[int]]] = defaultdict(list)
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
            for clause in self.clauses_with[literal]:
                remaining = clause - self.false
                if not remaining:
                    return True
                if len(remaining) == 1:
                    (forced,) = remaining
                    pending.append(-forced)
        return False

    def implies(self, lemma: Clause) -> bool:
        supposed: list[int] = []
        contradiction = self.suppose_false(lemma, supposed)
        self.false.difference_update(supposed)  # They were only supposed.
        return contradiction

    def add(self, literals: Clause) -> None:
        clause = frozenset(literals)
        for literal in clause:
            self.clauses_with[literal].append(clause)
        remaining = clause - self.false
        if not remaining:
            self.contradictory = True
        elif len(remaining) == 1:
            (forced,) = remaining
            if self.suppose_false([-forced], []):
                self.contradictory = True


def check_lemmas(clauses: list[Clause], lemmas: list[Clause]) -> None:
    """Claim: the clauses cannot all be true."""
    knowledge = Knowledge()
    for clause in clauses:
        knowledge.add(clause)
    for number, lemma in enumerate(lemmas, 1):
        follows = knowledge.contradictory or knowledge.implies(lemma)
        require(follows, f"lemma {number} does not follow")
        knowledge.add(lemma)
    require([] in lemmas, "the proof does not reach the empty clause")


def read_proof(lines: list[str]) -> list[Clause]:
    """A line is a lemma that ends in 0, a deletion that starts with d, a comment, or empty."""
    lemmas = []
    for number, padded in enumerate(lines, 1):
        line = padded.strip(" ")
        if PROOF_COMMENT.fullmatch(line):
            continue
        require_form(PROOF_STEP.fullmatch(line), f"line {number} of the proof is no step")
        if not line.startswith("d"):
            lemmas.append([int(word) for word in line.split()[:-1]])
    return lemmas

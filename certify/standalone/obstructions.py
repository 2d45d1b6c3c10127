"""No cover exists, by counting modulo p.

An obstruction gives a weight mod p to each item, and one to each triple {c, 2c, -c}. An option
weighs as much as its items and triples. The options of a cover together weigh as much as the
whole: all items and n'' triples. So there is no cover if each option weighs 0 and the whole does
not.

If n'' = 1, a cover has exactly one option with a triple. If all options without a triple weigh 0,
that one must weigh as much as the whole. Several obstructions may then rule out the candidates.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from certify.standalone.core import Certificate, provides, require, require_form
from certify.standalone.cover import Model
from certify.standalone.question import Question
from certify.standalone.reading import fields, integer, list_of

MAX_OBSTRUCTIONS = 64
MAX_MODULUS = 2**31


class Obstruction(NamedTuple):
    modulus: int
    weights: list[int]
    triple_weight: int

    def weigh(self, items: list[int], triples: int) -> int:
        total = sum(self.weights[item] for item in items) + triples * self.triple_weight
        return total % self.modulus


def check_obstructions(obstructions: list[Obstruction], question: Question, model: Model) -> None:
    n2 = question.params[2]
    all_items = list(range(len(model.items)))
    candidates, others = [], []
    for items, triples in zip(model.options, model.triples):
        if n2 == 1 and triples > 0:
            candidates.append((items, triples))
        else:
            others.append((items, triples))

    # Claim: every option weighs 0, the candidates apart.
    for obstruction in obstructions:
        weightless = all(obstruction.weigh(*option) == 0 for option in others)
        require(weightless, "an option does not weigh 0")

    wholes = [obstruction.weigh(all_items, n2) for obstruction in obstructions]
    if not candidates:
        # Claim: the whole does not weigh 0.
        require(0 not in wholes, "the whole weighs 0")
    for candidate in candidates:
        # Claim: under some obstruction, this candidate does not weigh as much as the whole.
        weights = [obstruction.weigh(*candidate) for obstruction in obstructions]
        require(weights != wholes, "no obstruction rules out one of the options with a triple")


def read_obstruction(value: Any, items: int) -> Obstruction:
    names = "modulus", "weights", "triple_weight"
    modulus, weights, triple_weight = fields(value, "an obstruction", *names)
    integer(modulus, "the modulus", 2, MAX_MODULUS)
    for weight in [*list_of(weights, "weights", items), triple_weight]:
        integer(weight, "a weight", 0, modulus - 1)
    return Obstruction(modulus, weights, triple_weight)


@provides("impossible/obstructions")
def read_obstructions(certificate: Certificate) -> Callable[[Question, Model], None]:
    listed = list_of(certificate.evidence["obstructions"], "obstructions")
    require_form(1 <= len(listed) <= MAX_OBSTRUCTIONS, "too few or too many obstructions")
    items = len(certificate.evidence["items"])
    return partial(check_obstructions, [read_obstruction(value, items) for value in listed])

"""Proofs that a model has no cover: obstructions, and the clauses that a DRAT proof refutes.

A cover is a choice of options that holds each item once, and has n'' triples {c, 2c, -c} in all.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from typing import Any

from certify.refutations.drat import check_lemmas, false_proof, largest_variable, read_proof
from certify.refutations.options import Model
from certify.refutations.propagation import Clause
from certify.stated import fields
from doobcore.question import Question
from doobcore.runtime.batches import Progress, no_progress, reporting
from doobcore.runtime.errors import InputError, require_integer, require_list

MAX_OBSTRUCTIONS = 64
MAX_MODULUS = 2**31
MAX_COUNTER_STATES = 2_000_000
"""Each takes two clauses, and replaying a proof for that many takes gigabytes."""


@dataclass(frozen=True)
class Obstruction:
    """Weights modulo `modulus`: one for each item, and one for every triple {c, 2c, -c}."""

    modulus: int
    weights: list[int]
    triple_weight: int

    def weigh(self, items: list[int] | range, triples: int) -> int:
        total = sum(self.weights[item] for item in items) + triples * self.triple_weight
        return total % self.modulus


def read_obstructions(value: Any, items: int) -> list[Obstruction]:
    listed = require_list(value, "obstructions")
    if not 1 <= len(listed) <= MAX_OBSTRUCTIONS:
        raise InputError(
            f"there must be from 1 to {MAX_OBSTRUCTIONS} obstructions, not {len(listed)}"
        )
    obstructions = []
    for entry in listed:
        names = "modulus", "weights", "triple_weight"
        modulus, weights, triple_weight = fields(entry, "an obstruction", *names)
        require_integer(modulus, "the modulus", 2, MAX_MODULUS)
        for weight in [*require_list(weights, "weights", items), triple_weight]:
            require_integer(weight, "a weight", 0, modulus - 1)
        obstructions.append(Obstruction(modulus, weights, triple_weight))
    return obstructions


def check_obstructions(
    model: Model, question: Question, obstructions: Any, progress: Progress = no_progress
) -> None:
    """The options of a cover weigh as much as the whole: all items and n'' triples.

    So there is none if each option weighs 0 and the whole does not. For n'' = 1, a cover has
    exactly one option with a triple. These candidates may then weigh anything, provided that for
    each of them some obstruction's whole weighs something else.
    """
    wanted = question.params[2]
    candidates = {i for i, triples in enumerate(model.triples) if triples and wanted == 1}
    ruled_out = set()
    for obstruction in read_obstructions(obstructions, len(model.items)):
        whole = obstruction.weigh(range(len(model.items)), wanted)
        for index, option in enumerate(reporting(model.options, progress)):
            weight = obstruction.weigh(option, model.triples[index])
            if index not in candidates and weight != 0:
                raise false_proof(f"the option {option} weighs {weight}, not 0")
            if index in candidates and weight != whole:
                ruled_out.add(index)
        if not candidates and whole == 0:
            raise false_proof("all items together weigh 0")
    if candidates != ruled_out:
        option = model.options[min(candidates - ruled_out)]
        raise false_proof(f"no obstruction rules out the option {option}")


def at_most_one(options: list[int], fresh: Iterator[int]) -> Iterator[Clause]:
    """Clauses that let at most one of the options be chosen. `fresh` gives unused variables."""
    seen_before = None
    for option in options:
        seen = next(fresh)  # True if this option or an earlier one is chosen.
        yield [-option, seen]
        if seen_before is not None:
            yield [-seen_before, seen]
            yield [-seen_before, -option]
        seen_before = seen


def count_triples(
    triples: list[int], low: int, high: int, fresh: Iterator[int], progress: Progress = no_progress
) -> list[Clause]:
    """Clauses that make the chosen options have from `low` to `high` triples in all.

    Each option with triples adds a row of variables. Variable k of a row is true if the options so
    far have k chosen triples.
    """
    counted = [(option, own) for option, own in enumerate(triples, 1) if own]
    if len(counted) * (high + 1) > MAX_COUNTER_STATES:
        raise InputError(f"counting the triples takes over {MAX_COUNTER_STATES:,} variables")
    row = [next(fresh) for _ in range(high + 1)]
    result = [[row[0]]]
    for done, (option, own) in enumerate(counted):
        progress(done, len(counted))
        next_row = [next(fresh) for _ in row]
        for k, so_far in enumerate(row):
            result.append([-so_far, option, next_row[k]])
            if k + own <= high:
                result.append([-so_far, -option, next_row[k + own]])
            else:
                result.append([-so_far, -option])
        row = next_row
    return result + [[-too_few] for too_few in row[:low]]


def clauses(model: Model, question: Question, progress: Progress = no_progress) -> list[Clause]:
    """A CNF that every cover extends to satisfy. Variable i, from 1, chooses option i.

    Certificates hold proofs for exactly these clauses, so this encoding is part of the format
    (docs/formats.md).
    """
    holders: list[list[int]] = [[] for _ in model.items]
    for option, items in enumerate(reporting(model.options, progress), 1):
        for item in items:
            holders[item].append(option)
    fresh = count(len(model.options) + 1)
    result: list[Clause] = []
    for item, options in enumerate(holders):
        progress(item, len(holders))
        result.append(options)
        result += at_most_one(options, fresh)
    _, n_prime, n_double_prime = question.params
    if n_prime and n_double_prime:  # With one type of triple, every cover has the right number.
        result += count_triples(model.triples, n_double_prime, n_double_prime, fresh, progress)
    return result


def dimacs(cnf: list[Clause]) -> str:
    """The formula as SAT solvers read it."""
    lines = (" ".join(map(str, [*clause, 0])) for clause in cnf)
    return "\n".join([f"p cnf {largest_variable(cnf)} {len(cnf)}", *lines, ""])


def check_drat(cnf: list[Clause], proof: str, progress: Progress = no_progress) -> None:
    """Raises `InvalidError` unless this text is a proof that the formula cannot be satisfied."""
    check_lemmas(cnf, read_proof(proof.split("\n"), progress), progress)

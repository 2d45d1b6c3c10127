"""Proofs that a model has no exact cover: modular obstructions, and DRAT."""

from collections.abc import Iterator
from typing import Any

from certify.options import Model
from doobcore.partition import Progress, no_progress
from doobcore.question import Question
from doobcore.runtime.errors import (
    InputError,
    InvalidError,
    brief,
    require_fields,
    require_integer,
    require_list,
)

MAX_COUNTER_STATES = 2_000_000


def _false(message: str) -> InvalidError:
    return InvalidError(message, reason="false proof")


def _slack(model: Model, question: Question, obstruction: Any) -> tuple[list[int], int]:
    """The weight of each option, and the weight that the options of a cover must add up to."""
    require_fields(obstruction, "an obstruction", "modulus", "weights", "triple_weight")
    if len(obstruction) != 3:
        raise _false("an obstruction has a field that this verifier does not know")
    modulus = require_integer(obstruction["modulus"], "the modulus", 2, 2**31)
    listed = require_list(obstruction["weights"], "weights", len(model.items))
    *weights, each = (
        require_integer(weight, "a weight", 0, modulus - 1)
        for weight in [*listed, obstruction["triple_weight"]]
    )
    sums = [
        (sum(weights[item] for item in option) + each * triples) % modulus
        for option, triples in zip(model.options, model.triples, strict=True)
    ]
    return sums, (sum(weights) + each * question.params[2]) % modulus


def check_obstructions(model: Model, question: Question, obstructions: Any) -> None:
    """Each option weighs 0 and the whole does not.

    For n'' = 1 a cover has exactly one option with a triple. Those options may then weigh
    anything, provided that for each of them some obstruction's whole weighs something else.
    """
    single = question.params[2] == 1
    cases = {index for index, triples in enumerate(model.triples) if single and triples}
    open_cases = set(cases)
    if not 0 < len(listed := require_list(obstructions, "obstructions")) <= 64:
        raise InputError(f"there must be from 1 to 64 obstructions, not {len(listed)}")
    for obstruction in listed:
        sums, whole = _slack(model, question, obstruction)
        for index, weight in enumerate(sums):
            if weight and index not in cases:
                raise _false(f"the option {model.options[index]} weighs {weight}, not 0")
        if not cases and whole == 0:
            raise _false("all items together weigh 0")
        open_cases = {index for index in open_cases if sums[index] == whole}
    if open_cases:
        raise _false(f"no obstruction rules out the option {model.options[min(open_cases)]}")


def clauses(model: Model, question: Question) -> list[list[int]]:
    """A CNF that every exact cover with n'' triples extends to satisfy (docs/formats.md).

    Certificates hold proofs for exactly these clauses, so this encoding is part of the format.
    """
    result: list[list[int]] = []
    top = len(model.options)
    holders: list[list[int]] = [[] for _ in model.items]
    for variable, option in enumerate(model.options, 1):
        for item in option:
            holders[item].append(variable)
    for variables in holders:
        result.append(variables)
        for place, variable in enumerate(variables):
            top += 1  # True if this option or an earlier one of the item is chosen.
            result.append([-variable, top])
            if place:
                result += [[-(top - 1), top], [-(top - 1), -variable]]
    _, n_prime, wanted = question.params
    if n_prime and wanted:
        counted = [(v, triples) for v, triples in enumerate(model.triples, 1) if triples]
        width = wanted + 1  # Variable top + 1 + k is true if k triples are chosen so far.
        if len(counted) * width > MAX_COUNTER_STATES:
            raise InputError(f"counting the triples takes over {MAX_COUNTER_STATES:,} variables")
        result.append([top + 1])
        for variable, triples in counted:
            for k in range(width):
                now = top + 1 + k
                taken = [now + width + triples] if k + triples < width else []
                result += [[-now, variable, now + width], [-now, -variable, *taken]]
            top += width
        result += [[-(top + 1 + k)] for k in range(wanted)]
    return result


def dimacs(cnf: list[list[int]]) -> str:
    variables = max((abs(literal) for clause in cnf for literal in clause), default=0)
    lines = (" ".join(map(str, [*clause, 0])) for clause in cnf)
    return "\n".join([f"p cnf {variables} {len(cnf)}", *lines, ""])


def check_drat(cnf: list[list[int]], proof: str, progress: Progress = no_progress) -> None:
    """Have dratify, an outside checker, replay the proof."""
    import dratify

    formula = dratify.parse_dimacs(dimacs(cnf))
    try:
        steps = list(dratify.parse_proof(proof))
    except ValueError as error:
        raise InputError(f"the DRAT proof cannot be read: {brief(str(error))}") from None
    largest = max((literal for _, clause in steps for literal in clause), default=0)
    if abs(dratify.to_dimacs(largest)) > formula.nvars + len(proof):
        raise InputError("the DRAT proof numbers a variable far past those of the formula")

    def replay() -> Iterator[Any]:
        for done, step in enumerate(steps):
            progress(done, len(steps))
            yield step

    # With its RAT rule, dratify accepts a short proof against any formula.
    verdict = dratify.DRATChecker(formula, check_rat=False).check(replay())
    if verdict.ok is not True:
        raise _false(f"dratify rejects the DRAT proof: {verdict.reason}")

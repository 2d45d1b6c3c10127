"""From a user's options to a checked `Question`."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypedDict

import numpy as np

from doobcodes.inputs.group import given_generators
from doobcodes.result import Result
from doobcore.arithmetic.module import LinearMap, Module
from doobcore.arithmetic.powers import PowerTable
from doobcore.arithmetic.ring import GaloisRing
from doobcore.graph import graph_name, parse_graph, resolve_graph
from doobcore.partition import MIN_DELTA, check_module, module_name, symmetry_json
from doobcore.paste.polynomial import read_polynomial
from doobcore.question import Question, params_for
from doobcore.runtime.errors import InputError, brief, require_list
from doobcore.runtime.files import StrPath
from solver.orbits.blocks import require_table


class ModelOptions(TypedDict, total=False):
    """The options that `search`, `count` and the cases of `survey` share (docs/search.md)."""

    symmetry: str | Sequence[str] | None
    group: StrPath | Sequence[Any] | dict[str, Any] | Result | None
    permutation: bool
    poly: str | Sequence[int] | None
    gamma: int
    params: str | Sequence[int] | None
    triples: str | None


def parse_params(params: Any) -> Any:
    if not isinstance(params, str):
        return params
    if not re.fullmatch(r"\(?\s*[0-9]{1,19}(\s*,\s*[0-9]{1,19}){2}\s*\)?", params):
        raise InputError(f"params must be three numbers m,n',n'', not {brief(params)}")
    return [int(count) for count in re.findall("[0-9]+", params)]


def _teichmuller_is_invariant(question: Question) -> bool:
    matrices = [entry for entry in question.symmetry if not isinstance(entry, str)]
    if not matrices:
        return True
    ring = GaloisRing(question.polynomial)
    units = ring.up_to_sign(PowerTable(ring).powers)
    images = (ring.up_to_sign(LinearMap.from_matrix(ring, matrix)(units)) for matrix in matrices)
    return all(np.isin(image, units).all() for image in images)


def _with_graph(text: str, options: ModelOptions) -> tuple[int, ModelOptions, list[str]]:
    """The delta and the options that a graph stands for: no symmetry and any triples by default."""
    delta, gamma, params = resolve_graph(text)
    name = graph_name(*params)
    if delta < MIN_DELTA:
        raise InputError(
            f"{name} lives on {module_name(delta, gamma)}, and partitions start at delta = "
            f'{MIN_DELTA}; `doob construct "{name}"` gives its code'
        )
    if options.get("gamma") not in (None, gamma):
        raise InputError(f"{name} has gamma = {gamma}, not {brief(options['gamma'])}")
    stated = options.get("params")
    if stated is not None and tuple(require_list(parse_params(stated), "params")) != params:
        raise InputError(f"the params {brief(stated)} are not those of {name}; leave them out")
    options = options | {"gamma": gamma, "params": params}
    notes = []
    if params[1] and parse_graph(text).n_prime is None:
        notes.append(f"took {parse_graph(text)} as {name}, the one split that its counts allow")
    return delta, without_symmetry_by_default(options), notes


def without_symmetry_by_default(options: ModelOptions) -> ModelOptions:
    """Where the user has not said otherwise: no symmetry, and any triples."""
    options = options.copy()
    if options.get("symmetry") is None and options.get("group") is None:
        options["symmetry"] = "none"
    if options.get("triples") is None:
        options["triples"] = "any"
    return options


def _with_default_triples(question: Question, asked: str | None) -> Question:
    """Prescribe the Teichmueller triples where they fit, unless `any` was asked for."""
    if asked == "any" or question.gamma or question.params[1]:
        return question
    if _teichmuller_is_invariant(question):
        return replace(question, triples="teichmuller")
    if asked == "teichmuller":
        raise InputError("the Teichmueller triples are not invariant under the group; use `any`")
    return question


def make_question(target: int | str, options: ModelOptions) -> tuple[Question, list[str]]:
    """The question for a delta or a graph, and notes on anything that was assumed."""
    if unknown := options.keys() - ModelOptions.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    notes: list[str] = []
    if isinstance(target, str):
        target, options, notes = _with_graph(target, options)
    delta, gamma = check_module(target, options.get("gamma", 0))
    polynomial, polynomial_notes = read_polynomial(delta, options.get("poly"))
    symmetry, group = options.get("symmetry"), options.get("group")
    generators, group_notes = given_generators(
        symmetry, group, Module(delta, gamma), polynomial, options.get("permutation") is True
    )
    if not all(isinstance(entry, str) for entry in generators):
        require_table(delta, gamma, "a group given by matrices")
    params, triples = options.get("params"), options.get("triples")
    if params is None:  # For an odd gamma nothing fits, and the question's own check says why.
        params = params_for(delta, gamma, 2**delta - 1) or (0, 0, 0)
    question = Question.from_json(
        {
            "delta": delta,
            "gamma": gamma,
            "polynomial": polynomial,
            "symmetry": [symmetry_json(entry) for entry in generators],
            "permutation": options.get("permutation", False),
            "params": parse_params(params),
            "triples": "any" if triples is None else triples,
        }
    )
    return _with_default_triples(question, triples), notes + polynomial_notes + group_notes


def default_caveats(question: Question, options: ModelOptions) -> list[str]:
    """What to add to a "no": each restriction that was only a default, and how to lift it."""
    caveats = []
    if question.symmetry and options.get("symmetry") is None and options.get("group") is None:
        caveats.append(
            "the symmetry xi was only the default; to ask without it, add `--symmetry none`, or "
            f'give the graph "{graph_name(*question.params)}" in place of {question.delta}'
        )
    if question.triples == "teichmuller" and options.get("triples") is None:
        caveats.append(
            "the Teichmueller triples were only the default; to allow all, add `--triples any`"
        )
    return caveats

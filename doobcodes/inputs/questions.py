"""Turn a user's options into a checked `Question`, and say what was assumed on the way."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypedDict

import numpy as np

from doobcodes.inputs.group import GivenGroup, given_generators, read_group
from doobcodes.result import Result
from doobcore.arithmetic.group_order import signed_order
from doobcore.arithmetic.module import LinearMap, Module
from doobcore.arithmetic.powers import PowerTable
from doobcore.arithmetic.ring import GaloisRing
from doobcore.graph import (
    Graph,
    admissible_splits,
    counted_splits,
    graph_name,
    module_of,
    parse_graph,
)
from doobcore.partition import MIN_DELTA, check_module, module_name, symmetry_json
from doobcore.paste.polynomial import read_polynomial
from doobcore.question import Params, Question, params_for
from doobcore.runtime.errors import GaveUpError, InputError, brief, require_list
from doobcore.runtime.files import StrPath
from doobcore.runtime.limits import Deadline
from solver.orbits.limits import require_fibres

_SECONDS_FOR_ORDER = 1
"""A group's order may take this long under any time limit."""


class ModelOptions(TypedDict, total=False):
    """These options state a question, for `search`, `count`, `classify` and a survey's cases."""

    symmetry: str | Sequence[str] | None
    group: StrPath | Sequence[Any] | dict[str, Any] | Result | GivenGroup | None
    acts_on: str | None
    permutation: bool
    poly: str | Sequence[int] | None
    gamma: int
    params: str | Sequence[int] | None
    triples: str | None


def _parse_params(params: Any) -> Any:
    """Read a text such as "8,1,4" as a list of counts. Any other value is returned as it is."""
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


def _names(splits: list[Params]) -> str:
    return ", ".join(graph_name(*split) for split in splits)


def _splits_that_fit(graph: Graph, options: ModelOptions, rank: int | None) -> list[Params]:
    """Return the splits of a graph that agree with the stated gamma and counts.

    `rank` is the size of the group's matrices, which must be delta + gamma. If no split has that
    rank, all are kept, and the matrices are refused later.
    """
    splits = counted_splits(graph)
    if not splits:
        raise InputError(
            f"{graph} fails the counting equations of an additive code on every module; "
            f'`doob construct "{graph}"` gives another code, or the proof that there is none'
        )
    if (gamma := options.get("gamma")) is not None:
        known = "; ".join(f"{graph_name(*one)} has gamma = {module_of(one)[1]}" for one in splits)
        splits = [split for split in splits if module_of(split)[1] == gamma]
        if not splits:
            raise InputError(f"{known}; so gamma cannot be {brief(gamma)}")
    if (stated := options.get("params")) is not None:
        counts = tuple(require_list(_parse_params(stated), "params"))
        if counts not in splits:
            raise InputError(
                f"the params {brief(stated)} are not those of {_names(splits)}; leave them out"
            )
        splits = [split for split in splits if split == counts]
    return [split for split in splits if sum(module_of(split)) == rank] or splits


def _choose_split(
    graph: Graph, splits: list[Params], about_all_codes: bool
) -> tuple[Params, list[str]]:
    """Return the split that a question about a graph means, with a note if we chose it.

    A split with n'' = 1 has no code. It is a fair question, but counts only if no other is left.
    """
    splits = [split for split in splits if split in admissible_splits(graph)] or splits
    first, others = splits[0], splits[1:]
    taken = f"took {graph} as {graph_name(*first)}"
    if not others:
        is_notable = graph.n_prime is None and first[1] > 0
        return first, [f"{taken}, the one split that fits"] if is_notable else []
    if about_all_codes or first[1]:
        raise InputError(
            f"{graph} has several splits of its K4 coordinates; choose from {_names(splits)}"
        )
    return first, [f"{taken}; this answer says nothing about {_names(others)}"]


def _with_split(split: Params, options: ModelOptions) -> tuple[int, ModelOptions]:
    """Return the delta and the options that a graph with this split stands for."""
    delta, gamma = module_of(split)
    if delta < MIN_DELTA:
        name = graph_name(*split)
        raise InputError(
            f"{name} lives on {module_name(delta, gamma)}, and partitions start at delta = "
            f'{MIN_DELTA}; `doob construct "{name}"` gives its code'
        )
    return delta, without_symmetry_by_default(options | {"gamma": gamma, "params": split})


def without_symmetry_by_default(options: ModelOptions) -> ModelOptions:
    """Return the options with no symmetry and any triples, unless the user said otherwise."""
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


def make_question(
    target: int | str,
    options: ModelOptions,
    *,
    about_all_codes: bool = False,
    keep_matrices_to: int = 0,
) -> tuple[Question, list[str]]:
    """Return the question for a delta or a graph, and notes on anything that was assumed.

    A search may take D(m,n) for D(m,0+n). An answer `about_all_codes` would then be false as
    written, so a graph with several splits is refused unless the options fix one.

    Up to the delta `keep_matrices_to`, matrices are never replaced by the names xi and frobenius.
    """
    if unknown := options.keys() - ModelOptions.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    notes: list[str] = []
    if isinstance(target, str):
        graph, rank = parse_graph(target), None
        if options.get("group") is not None:
            given = read_group(options["group"])
            options, rank = options | {"group": given}, given.size
        splits = _splits_that_fit(graph, options, rank)
        split, notes = _choose_split(graph, splits, about_all_codes)
        target, options = _with_split(split, options)
    delta, gamma = check_module(target, options.get("gamma", 0))
    polynomial, polynomial_notes = read_polynomial(delta, options.get("poly"))
    symmetry, group = options.get("symmetry"), options.get("group")
    generators, group_notes = given_generators(
        symmetry,
        group,
        Module(delta, gamma),
        polynomial,
        options.get("permutation") is True,
        options.get("acts_on"),
        keep_matrices=delta <= keep_matrices_to,
    )
    if not all(isinstance(entry, str) for entry in generators):
        require_fibres(delta, gamma, "a group given by matrices")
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
            "params": _parse_params(params),
            "triples": "any" if triples is None else triples,
        }
    )
    return _with_default_triples(question, triples), notes + polynomial_notes + group_notes


def group_order(question: Question, deadline: Deadline | None = None) -> int | None:
    """Return the order of the group that -1 and the question's symmetries generate.

    It is None if the matrices are too large for the Schreier-Sims algorithm, or if that would take
    over half of the time that is left, which the answer itself needs more.
    """
    left = (deadline or Deadline()).remaining()
    share = Deadline(max(left / 2, _SECONDS_FOR_ORDER) if math.isfinite(left) else None)
    try:
        return signed_order(question, share)
    except GaveUpError:
        return None


def default_caveats(question: Question, options: ModelOptions) -> list[str]:
    """Return a line for each restriction that was only a default, which says how to lift it."""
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

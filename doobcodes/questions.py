"""From a user's options to a checked `Question`."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypedDict

import numpy as np

from doobcodes.symmetry.given import given_generators
from doobcore.arithmetic.module import LinearMap, Module
from doobcore.arithmetic.polynomial import choose_polynomial
from doobcore.arithmetic.powers import PowerTable
from doobcore.arithmetic.ring import GaloisRing
from doobcore.partition import check_module, symmetry_json
from doobcore.question import Question, params_for
from doobcore.runtime.errors import InputError, brief
from doobcore.runtime.files import StrPath
from solver.blocks import require_table


class ModelOptions(TypedDict, total=False):
    """The options that `search`, `count` and the cases of `survey` share (docs/commands.md)."""

    symmetry: str | Sequence[str] | None
    group: StrPath | Sequence[Any] | None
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


def _keeps_teichmuller(question: Question) -> bool:
    matrices = [entry for entry in question.symmetry if not isinstance(entry, str)]
    if not matrices:
        return True
    ring = GaloisRing(question.polynomial)
    units = ring.up_to_sign(PowerTable(ring).powers)
    images = (ring.up_to_sign(LinearMap.from_matrix(ring, matrix)(units)) for matrix in matrices)
    return all(np.isin(image, units).all() for image in images)


def make_question(delta: int, options: ModelOptions) -> tuple[Question, list[str]]:
    """The question, and notes on anything that was assumed."""
    if unknown := options.keys() - ModelOptions.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    delta, gamma = check_module(delta, options.get("gamma", 0))
    generators, notes = given_generators(
        options.get("symmetry"), options.get("group"), Module(delta, gamma)
    )
    if not all(isinstance(entry, str) for entry in generators):
        require_table(delta, gamma, "a group given by matrices")
    params, triples = options.get("params"), options.get("triples")
    if params is None:
        params = params_for(delta, gamma, 2**delta - 1) or (0, 0, 0)
    question = Question.from_json(
        {
            "delta": delta,
            "gamma": gamma,
            "polynomial": choose_polynomial(delta, options.get("poly")),
            "symmetry": [symmetry_json(entry) for entry in generators],
            "permutation": options.get("permutation", False),
            "params": parse_params(params),
            "triples": "any" if triples is None else triples,
        }
    )
    if triples != "any" and not gamma and not question.params[1]:
        if _keeps_teichmuller(question):
            return replace(question, triples="teichmuller"), notes
        if triples:
            raise InputError("the group does not keep the Teichmueller triples; use `any`")
    return question, notes

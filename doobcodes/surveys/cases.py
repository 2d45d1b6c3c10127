"""The cases of a survey: reading them, naming them, and making each one self-contained."""

import hashlib
import json
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, cast

from doobcodes.api.search import search
from doobcodes.defaults import default_of
from doobcodes.questions import ModelOptions, make_question
from doobcore.formats.text import read_json
from doobcore.runtime.errors import InputError, brief, require_fields, require_list
from doobcore.runtime.files import StrPath, located

MAX_CASES = 100_000
_RUN_OPTIONS = {name: default_of(search, name) for name in ("backend", "strategy", "seed")}
_FIELDS = {"name", "delta", *_RUN_OPTIONS, *ModelOptions.__annotations__}

Cases = StrPath | Sequence[Mapping[str, Any]]


@dataclass(frozen=True)
class Case:
    name: str
    question: dict[str, Any] | None
    """It names no file, so a worker needs no shared disk. None if the case is refused."""
    run: dict[str, Any]
    refusal: str = ""


def _case(entry: dict[str, Any], folder: Path) -> Case:
    name, delta = entry.pop("name", None), entry.pop("delta", None)
    run = {option: entry.pop(option, default) for option, default in _RUN_OPTIONS.items()}
    written = repr(sorted(entry.items()))
    if isinstance(entry.get("group"), str | os.PathLike):
        entry["group"] = folder / entry["group"]
    question, refusal = None, ""
    try:
        question = make_question(delta, cast(ModelOptions, entry))[0].to_json()
    except InputError as error:
        refusal = str(error)
    if name is None:
        digest = hashlib.sha256(
            json.dumps([question or [str(delta), written], run]).encode()
        ).hexdigest()
        name = "-".join(["d", *map(str, question["params"] if question else []), digest[:8]])
    if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_.+-]{0,99}", name):
        raise InputError(f"the name {brief(name)} must be up to 100 letters, digits and . _ + -")
    return Case(name, question, run, refusal)


def read_cases(cases: Cases) -> list[Case]:
    """A fault in one case's question is kept as that case's answer. Other faults stop all."""
    folder, entries = Path(), cases
    if isinstance(cases, str | os.PathLike):
        with located(cases):
            folder, entries = (
                Path(cases).parent,
                require_fields(read_json(cases), "the survey", "cases")["cases"],
            )
    listed = require_list(entries, '"cases"')
    if not 0 < len(listed) <= MAX_CASES:
        raise InputError(f"a survey has from 1 to {MAX_CASES:,} cases, not {len(listed):,}")
    result: dict[str, Case] = {}
    for index, entry in enumerate(listed):
        with located(f"cases[{index}]"):
            entry = dict(entry) if isinstance(entry, Mapping) else entry
            require_fields(entry, "a case", "delta")
            if unknown := entry.keys() - _FIELDS:
                raise InputError(
                    f"unknown field {brief(min(unknown))}; a case takes "
                    f"{', '.join(sorted(_FIELDS))}"
                )
            case = _case(entry, folder)
            if result.setdefault(case.name.lower(), case) != case:
                raise InputError(f"the name {case.name} is taken by another case")
    return list(result.values())

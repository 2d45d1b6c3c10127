"""The cases of a survey: reading them, naming them, and making each one self-contained."""

import hashlib
import json
import os
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, fields
from numbers import Integral
from pathlib import Path
from typing import Any, cast

from doobcodes.answers.searching import Run
from doobcodes.inputs.questions import ModelOptions, make_question
from doobcore.files.text import read_json
from doobcore.runtime.errors import InputError, brief, require_fields, require_list
from doobcore.runtime.files import StrPath, file_name, located

MAX_CASES = 100_000
_RUN_OPTIONS = asdict(Run())
_FIELDS = {"name", "delta", *_RUN_OPTIONS, *ModelOptions.__annotations__}
_ALWAYS_STATED = (
    *("delta", "gamma", "polynomial", "symmetry", "permutation", "params", "triples"),
    *("backend", "strategy", "seed"),
)
"""These options enter the name and the result of every case, so none may ever be added."""
_MATRICES_TO_DELTA = 10
"""Up to this delta a case states its matrices as given, even if they generate <xi, f^k>. The names
and the certificates of stored cases rest on that."""
_NOT_IN_FILE_NAMES = '/\\:*?"<>|'
_MAX_NAME_BYTES = 200
"""A name of this length, with its ending, stays within the usual limit of 255 bytes."""

Cases = StrPath | Sequence[Mapping[str, Any]]


@dataclass(frozen=True)
class Case:
    """One search of a survey: a question, and the options with which to run it."""

    name: str
    question: dict[str, Any] | None
    """The question names no file, so a worker needs no shared disk. A refused case has None."""
    run: dict[str, Any]
    refusal: str = ""
    group_file: str = field(default="", compare=False)
    """The file that gave the group, as the user named it."""
    notes: tuple[str, ...] = field(default=(), compare=False)


def _check_name(name: object) -> str:
    """Return the name of a case, if it can start the name of a file on every system."""
    if not isinstance(name, str) or not name:
        raise InputError(f"the name of a case must be some text, not {brief(name)}")
    for character in name:
        if character in _NOT_IN_FILE_NAMES or not character.isprintable():
            raise InputError(
                f"the name {brief(name)} has {character!r}, which a file name cannot have"
            )
    if name.startswith("."):
        raise InputError(f"the name {brief(name)} starts with a dot, which would hide its files")
    if len(name.encode()) > _MAX_NAME_BYTES:
        raise InputError(f"the name {brief(name)} is longer than {_MAX_NAME_BYTES} bytes")
    return name


def _default_name(question: dict[str, Any] | None, written: list[str], run: dict[str, Any]) -> str:
    """Name a case by its block counts and a digest. Resuming depends on this very name."""
    digest = hashlib.sha256(json.dumps([question or written, run]).encode()).hexdigest()
    counts = question["params"] if question else []
    return "-".join(["d", *map(str, counts), digest[:8]])


def _plain(value: object) -> object:
    """Turn an integer of NumPy or Sage into one that JSON can hold."""
    return int(value) if isinstance(value, Integral) and not isinstance(value, int) else value


def _stated(options: dict[str, Any], defaults: dict[str, Any]) -> dict[str, Any]:
    """Leave out each option that has its default, unless it is always stated.

    A new option therefore changes no name and no result.
    """
    return {
        name: value
        for name, value in options.items()
        if name in _ALWAYS_STATED or value != defaults[name]
    }


def _case(entry: dict[str, Any], folder: Path) -> Case:
    name, delta = entry.pop("name", None), entry.pop("delta", None)
    run = {option: _plain(entry.pop(option, default)) for option, default in _RUN_OPTIONS.items()}
    run = _stated(run, _RUN_OPTIONS)
    written = [str(delta), repr(sorted(entry.items()))]
    group_file = ""
    if isinstance(entry.get("group"), str | os.PathLike):
        group_file = os.fspath(entry["group"])
        entry["group"] = folder / file_name(group_file)
    options = cast(ModelOptions, entry)
    try:
        asked, notes = make_question(delta, options, keep_matrices_to=_MATRICES_TO_DELTA)
        defaults = {option.name: option.default for option in fields(asked)}
        question, refusal = _stated(asked.to_json(), defaults), ""
    except InputError as error:
        question, refusal, notes = None, str(error), []
    name = _default_name(question, written, run) if name is None else _check_name(name)
    return Case(name, question, run, refusal, group_file, tuple(notes))


def read_cases(cases: Cases) -> list[Case]:
    """Return the cases of a file or a list.

    A fault in the question of one case becomes that case's answer. Any other fault is raised.
    """
    folder, entries = Path(), cases
    if isinstance(cases, str | os.PathLike):
        with located(cases):
            entries = require_fields(read_json(cases), "the survey", "cases")["cases"]
        folder = Path(cases).parent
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
            as_macos_compares = unicodedata.normalize("NFC", case.name).casefold()
            if result.setdefault(as_macos_compares, case) != case:
                raise InputError(f"the name {case.name} is taken by another case")
    return list(result.values())

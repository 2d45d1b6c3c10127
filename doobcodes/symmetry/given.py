"""The group that a user prescribes, from words, matrices or a file."""

import os
from collections.abc import Sequence
from typing import Any

from doobcore.arithmetic.module import Module
from doobcore.formats.group_file import parse_group
from doobcore.formats.partition_json import parse_symmetry
from doobcore.formats.text import decode_text
from doobcore.partition import Symmetry
from doobcore.runtime.errors import InputError, require_list
from doobcore.runtime.files import located, read_bytes


def _words(symmetry: Any) -> list[Any]:
    if not isinstance(symmetry, str):
        return require_list(symmetry, "symmetry")
    words = [word.replace("**", "^") for word in "".join(symmetry.lower().split()).split(",")]
    return [] if words == ["none"] else words


def _checked(entries: Sequence[Any], module: Module) -> tuple[Symmetry, ...]:
    entries = [e if isinstance(e, str | dict) else {"matrix": e} for e in entries]
    generators = parse_symmetry(entries, "generators", module.delta, module.gamma)
    for index, entry in enumerate(generators):
        if not isinstance(entry, str):
            module.check_automorphism(entry, f"generators[{index}]")
    return generators


def given_generators(
    symmetry: Any, group: Any, module: Module
) -> tuple[tuple[Symmetry, ...], list[str]]:
    if group is None:
        return _checked(_words("xi" if symmetry is None else symmetry), module), []
    if symmetry is not None:
        raise InputError("give either a symmetry or a group, not both")
    if not isinstance(group, str | os.PathLike):
        return _checked(require_list(group, "group"), module), []
    with located(group):
        entries, from_gap = parse_group(decode_text(read_bytes(group)))
        note = f"read {os.fspath(group)} as GAP matrices, which act on rows, and transposed them"
        return _checked(entries, module), [note] * from_gap

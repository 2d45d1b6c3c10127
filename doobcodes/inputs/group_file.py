"""Read a group from a file, an answer or a list, before its module is known."""

import io
import os
from dataclasses import dataclass, replace
from typing import Any

from doobcodes.inputs import market
from doobcodes.inputs.arrays import NPY_MAGIC, load_npy
from doobcodes.result import Result
from doobcore.files.group_gap import without_program
from doobcore.files.group_json import generators_in, is_json, is_ours, skipped_fields
from doobcore.files.text import decode_text, parse_json
from doobcore.partition import MAX_GENERATORS, Matrix, Symmetry
from doobcore.paste.group import parse_group
from doobcore.paste.objects import plain
from doobcore.paste.symmetries import NAMES, file_spelling, list_symmetries
from doobcore.runtime.errors import InputError, brief, require_list
from doobcore.runtime.files import StrPath, located, read_bytes


def _residue(entry: Any, name: str) -> int:
    is_whole = type(entry) is int or (isinstance(entry, float) and entry.is_integer())
    if not is_whole:
        raise InputError(f"each entry of {name} must be an integer, not {brief(entry)}")
    return int(entry) % 4


def _square_matrix(entry: Any, name: str) -> Matrix:
    """Return rows, or `{"matrix": rows}`, as a square matrix of residues mod 4."""
    if isinstance(entry, dict) and set(entry) != {"matrix"}:
        raise InputError(f'{name} must be a string or {{"matrix": rows}}, not {brief(entry)}')
    rows = require_list(plain(entry["matrix"] if isinstance(entry, dict) else entry), name)
    if all(isinstance(row, int | float) for row in rows):
        raise InputError(
            f"{name} is a row of numbers; a group is a list of matrices, even of one, and flat "
            "generators are not read"
        )
    listed = (require_list(row, f"row {i} of {name}", len(rows)) for i, row in enumerate(rows, 1))
    return tuple(tuple(_residue(value, name) for value in row) for row in listed)


@dataclass(frozen=True)
class GivenGroup:
    """A group that has been read, and not yet checked against a module."""

    generators: tuple[Symmetry, ...]
    """Symmetries as text, and square matrices mod 4 as they were written."""
    side: str | None
    """Whether the matrices act on `rows` or on `columns`, if their notation shows it."""
    is_ours: bool = False
    """Whether we wrote it, so that its side is certain."""
    file: str = ""
    notes: tuple[str, ...] = ()

    @classmethod
    def of(cls, entries: Any, side: str | None) -> "GivenGroup":
        """Read a list of symmetries and matrices, or one text that lists symmetries."""
        entries = plain(entries)
        entries = [entries] if isinstance(entries, str | int) else entries
        listed: list[Any] = []
        for entry in require_list(entries, "the group"):
            if isinstance(entry, int) and entry == -1:
                entry = "-1"
            listed += list_symmetries(entry) if isinstance(entry, str) else [entry]
        if len(listed) > MAX_GENERATORS:
            raise InputError(f"there are {len(listed)} generators; the limit is {MAX_GENERATORS}")
        generators = (
            entry if isinstance(entry, str) else _square_matrix(entry, f"generators[{index}]")
            for index, entry in enumerate(listed)
        )
        return cls(tuple(generators), side)

    @property
    def size(self) -> int | None:
        """The number of rows of the first matrix, or None if there is no matrix."""
        return next((len(each) for each in self.generators if not isinstance(each, str)), None)


def _from_json(document: Any) -> GivenGroup:
    """Read our JSON. A mere list is ours only if it writes each matrix as `{"matrix": rows}`."""
    entries = generators_in(document)
    is_bare = isinstance(document, list) and any(isinstance(entry, list) for entry in entries)
    given = GivenGroup.of(entries, None if is_bare else "columns")
    return replace(given, is_ours=is_ours(document), notes=tuple(skipped_fields(document)))


def _from_bytes(data: bytes) -> tuple[GivenGroup, str]:
    """Return the group in a file, and the words that say where or in what form it stood."""
    if data.startswith(NPY_MAGIC):
        array = load_npy(io.BytesIO(data))
        return GivenGroup.of(array[None] if array.ndim == 2 else array, None), "as an array"
    text = decode_text(data)
    if market.BANNER.match(text):
        return GivenGroup.of([market.parse_matrix_market(text).rows], None), "as an array"
    if is_json(text):
        return _from_json(parse_json(text)), "as JSON"
    generators, side, place, notes = parse_group(without_program(text))
    return replace(GivenGroup.of(generators, side), notes=tuple(notes)), f"in {place}"


def _from_file(path: StrPath) -> GivenGroup:
    name = os.fspath(path)
    if file_spelling(name).partition("^")[0] in NAMES and not os.path.exists(name):
        raise InputError(f"{name}: no such file; xi and f go after --symmetry, or in `symmetry=`")
    with located(name):
        given, origin = _from_bytes(read_bytes(name))
    count = len(given.generators)
    read = f"read {count} generator{'' if count == 1 else 's'} from {name}, {origin}"
    return replace(given, file=name, notes=(read, *(f"{name}: {note}" for note in given.notes)))


def read_group(group: Any) -> GivenGroup:
    """Read a group from a file, an answer or a list. A group that is read already is returned."""
    if isinstance(group, GivenGroup):
        return group
    if isinstance(group, str | os.PathLike):
        return _from_file(group)
    if isinstance(group, Result):
        group = {"status": group.status, **group.details}
    return _from_json(group) if isinstance(group, dict) else GivenGroup.of(group, "columns")

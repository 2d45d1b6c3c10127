"""The group that a user prescribes, from expressions, matrices, a file or an earlier answer.

Whatever was written, the generators come back as files have them: the names `xi^k` and
`frobenius^k`, and matrices.
"""

import os
import re
from collections.abc import Sequence, Sized
from dataclasses import dataclass
from typing import Any

from doobcodes.inputs.recognition import likely_polynomials, recognise
from doobcodes.result import Result
from doobcodes.symmetry.ring_maps import SemilinearMaps
from doobcore.arithmetic.module import Module
from doobcore.arithmetic.polynomial import Polynomial, format_polynomial
from doobcore.arithmetic.ring import GaloisRing
from doobcore.files.group_json import generators_in, is_json, parse_json_group
from doobcore.files.text import decode_text
from doobcore.partition import MAX_GENERATORS, Symmetry, parse_symmetry
from doobcore.paste.group_file import PLAIN_FORM, Generator, parse_group
from doobcore.paste.messages import offering
from doobcore.paste.objects import plain
from doobcore.paste.symmetries import NAMES, file_spelling, list_symmetries
from doobcore.runtime.errors import InputError, require_list
from doobcore.runtime.files import located, read_bytes
from solver.orbits.blocks import fits_table

Generators = tuple[Symmetry, ...]

_MATRICES_KEPT_TO = 10
"""To this delta, answers and files have always named the matrices as given, and so they stay."""


def _matrix_entry(entry: Any, name: str, module: Module) -> Any:
    """`{"matrix": rows}` in plain integers, of the right size."""
    if isinstance(entry, dict) and set(entry) != {"matrix"}:
        return entry
    rows = require_list(plain(entry["matrix"] if isinstance(entry, dict) else entry), name)
    if rows and all(isinstance(row, int) for row in rows):
        raise InputError(f"{name} is a row of numbers; a group is a list of matrices, even of one")
    is_square = all(isinstance(row, list | tuple) and len(row) == len(rows) for row in rows)
    if is_square and len(rows) != module.rank:
        rank = f"delta + gamma is {module.rank}" if module.gamma else f"delta is {module.delta}"
        raise InputError(f"{name} is a {len(rows)} x {len(rows)} matrix, but {rank}")
    return {"matrix": rows}


def _checked(given: Any, module: Module, polynomial: Polynomial) -> tuple[Generators, list[str]]:
    listed: list[Any] = []
    given = plain(given)
    for entry in [given] if isinstance(given, str | int) else require_list(given, "the group"):
        if isinstance(entry, int) and entry == -1:
            entry = "-1"
        listed += list_symmetries(entry) if isinstance(entry, str) else [entry]
    if len(listed) > MAX_GENERATORS:
        raise InputError(f"there are {len(listed)} generators; the limit is {MAX_GENERATORS}")
    maps = SemilinearMaps(GaloisRing(polynomial))
    entries, notes = [], []
    for index, entry in enumerate(listed):
        if not isinstance(entry, str):
            entries.append(_matrix_entry(entry, f"generators[{index}]", module))
        elif re.fullmatch(r"(xi|frobenius)(\^-?[0-9]+)?", name := file_spelling(entry)):
            entries.append(name)
        else:
            move = maps.from_text(entry)
            entries.append({"matrix": maps.matrix(move, module.gamma)})
            order = ", in which f acts first" if move.k and move.factor != 1 else ""
            notes.append(f"matrix {index + 1} is {entry}{order}")
    generators = parse_symmetry(entries, "generators", module.delta, module.gamma)
    for index, entry in enumerate(generators):
        if not isinstance(entry, str):
            module.check_automorphism(entry, f"generators[{index}]")
    return generators, notes


def _counted(generators: Sized) -> str:
    return "1 generator" if len(generators) == 1 else f"{len(generators)} generators"


def _places(generators: Sequence[Generator]) -> str:
    places = [f"{name or 'a matrix'} in line {line}" for _, line, name in generators]
    return f": {', '.join(places)}" if places else ""


@dataclass(frozen=True)
class GivenGroup:
    """A group that has been read, and not yet checked against a module."""

    entries: list[Any]
    side: str
    notes: tuple[str, ...] = ()

    @property
    def size(self) -> int | None:
        """The number of rows of its first matrix, or None if it has no matrix."""
        matrices = (each.get("matrix") if isinstance(each, dict) else each for each in self.entries)
        return next((len(each) for each in matrices if isinstance(each, list | tuple)), None)


def read_group(group: Any) -> GivenGroup:
    """Read a group from a file, an answer or a list. A group that is read already is returned."""
    if isinstance(group, GivenGroup):
        return group
    if isinstance(group, Result):
        group = {"status": group.status, **group.details}
    if isinstance(group, dict):
        group = generators_in(group)
    if not isinstance(group, str | os.PathLike):
        return GivenGroup(require_list(plain(group), "the group"), "columns")
    if file_spelling(str(group)).partition("^")[0] in NAMES and not os.path.exists(group):
        raise InputError(f"{group}: no such file; xi and f go after --symmetry, or in `symmetry=`")
    with located(group):
        text, name = decode_text(read_bytes(group)), os.fspath(group)
        if is_json(text):
            entries, aside = parse_json_group(text)
            read = f"read {_counted(entries)} from {name}, as JSON, whose matrices act on columns"
            return GivenGroup(entries, "columns", (read, *aside))
        with offering(PLAIN_FORM):
            entries, found, aside = parse_group(text)
        read = f"read {_counted(found)} from {name}{_places(found)}"
        return GivenGroup(entries, "rows", (read, *aside))


def _transposed(entry: Any) -> Any:
    rows = entry["matrix"] if isinstance(entry, dict) else entry
    return entry if isinstance(entry, str) else list(zip(*rows, strict=True))


def _as_names(
    generators: Generators, polynomial: Polynomial, permutation: bool
) -> tuple[Generators, list[str]]:
    """The names for <xi, f^k>, if that is the group. A sign matters to pure permutations."""
    found = recognise(generators, polynomial)
    if found and not (found.signed and permutation):
        return found.names, [found.note]
    delta = len(polynomial) - 1
    if fits_table(delta, 0):
        return generators, []
    for other in likely_polynomials(delta, generators):
        if other != polynomial and (found := recognise(generators, other)):
            raise InputError(
                f"these matrices generate <{', '.join(found.names)}> for another polynomial; "
                f"give --poly {format_polynomial(other)} to search at this size"
            )
    return generators, []


def given_generators(
    symmetry: Any,
    group: Any,
    module: Module,
    polynomial: Polynomial,
    permutation: bool,
    acts_on: str | None = None,
) -> tuple[Generators, list[str]]:
    """The generators for a `symmetry` or a `group`, by default xi; and notes on their reading."""
    if group is None:
        generators, notes = _checked("xi" if symmetry is None else symmetry, module, polynomial)
    elif symmetry is None:
        given = read_group(group)
        entries = given.entries
        if acts_on not in (None, given.side):
            entries = [_transposed(entry) for entry in entries]
        generators, notes = _checked(entries, module, polynomial)
        notes[:0] = given.notes
    else:
        raise InputError("give either a symmetry or a group, not both")
    has_matrix = not all(isinstance(entry, str) for entry in generators)
    if has_matrix and not module.gamma and module.delta > _MATRICES_KEPT_TO:
        generators, more_notes = _as_names(generators, polynomial, permutation)
        notes += more_notes
    return generators, notes

"""The group that a user prescribes, from expressions, matrices, a file or an earlier answer.

Whatever was written, the generators come back as files have them: the names `xi^k` and
`frobenius^k`, and matrices that act on columns.
"""

import contextlib
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from doobcodes.inputs.group_file import GivenGroup as GivenGroup
from doobcodes.inputs.group_file import read_group as read_group
from doobcodes.inputs.recognition import likely_polynomials, recognise
from doobcodes.symmetry.ring_maps import SemilinearMaps
from doobcore.arithmetic.group_order import MOST_WORK, order_within_reach
from doobcore.arithmetic.module import Module
from doobcore.arithmetic.polynomial import Polynomial, format_polynomial
from doobcore.arithmetic.ring import GaloisRing, symmetry_map
from doobcore.partition import Matrix, Symmetry, split_power
from doobcore.paste.symmetries import file_spelling
from doobcore.runtime.errors import InputError, brief, require_choice
from doobcore.runtime.files import located
from solver.orbits.limits import MAX_BITS, fits_table

Generators = tuple[Symmetry, ...]

SIDES = ("rows", "columns")
_WORK_ON_SIDES = MOST_WORK // 32
"""Comparing the groups of the two sides may take about a second. After that the user is asked."""


def _automorphism(rows: Matrix, side: str, name: str, module: Module) -> Matrix:
    """Return the matrix that acts on columns, with reduced entries, if it is an automorphism."""
    if len(rows) != module.rank:
        rank = f"delta + gamma is {module.rank}" if module.gamma else f"delta is {module.delta}"
        raise InputError(f"{name} is a {len(rows)} x {len(rows)} matrix, but {rank}")
    matrix = np.array(rows).T if side == "rows" else np.array(rows)
    is_doubled = matrix == 2
    is_doubled[: module.delta] = False
    if is_doubled.any():
        row, column = np.argwhere(is_doubled.T if side == "rows" else is_doubled)[0] + 1
        raise InputError(
            f"{name} has a 2 in row {row}, column {column}, which is a Z2 place; in a group, "
            "write a Z2 entry as 0 or 1, and not as 0 or 2"
        )
    matrix[module.delta :] %= 2
    reduced = tuple(map(tuple, matrix.tolist()))
    module.check_automorphism(reduced, name)
    return reduced


def _on_columns(
    given: GivenGroup, side: str, module: Module, polynomial: Polynomial
) -> tuple[Generators, list[str]]:
    """Return the generators if the matrices act on this side, and notes on any products."""
    maps = SemilinearMaps(GaloisRing(polynomial))
    generators: list[Symmetry] = []
    notes = []
    for index, entry in enumerate(given.generators):
        if not isinstance(entry, str):
            generators.append(_automorphism(entry, side, f"generators[{index}]", module))
        elif re.fullmatch(r"(xi|frobenius)(\^-?[0-9]+)?", name := file_spelling(entry)):
            split_power(name)
            generators.append(name)
        else:
            move = maps.from_text(entry)
            generators.append(maps.matrix(move, module.gamma))
            order = ", in which f acts first" if move.k and move.factor != 1 else ""
            notes.append(f"matrix {index + 1} is {entry}{order}")
    return tuple(generators), notes


def _are_one_group(readings: Sequence[Generators], module: Module, polynomial: Polynomial) -> bool:
    """Return whether two lists are quickly seen to generate one group."""
    if set(readings[0]) == set(readings[1]):
        return True
    one, other = (
        [np.array(symmetry_map(module, polynomial, entry).matrix(), np.uint8) for entry in reading]
        for reading in readings
    )
    orders = (
        order_within_reach(module, g, None, _WORK_ON_SIDES) for g in (one + other, one, other)
    )
    joint = next(orders)
    return joint is not None and all(order == joint for order in orders)


def _check_side_is_immaterial(given: GivenGroup, module: Module, polynomial: Polynomial) -> None:
    readings, faults = [], []
    for side in SIDES:
        try:
            readings.append(_on_columns(given, side, module, polynomial)[0])
        except InputError as fault:
            faults.append(fault)
    if not readings:
        raise faults[0]
    if faults or not _are_one_group(readings, module, polynomial):
        raise InputError(
            "the file does not show on which side its matrices act, and that may change the group\n"
            "Give --acts-on rows for v -> vM, as in GAP, or --acts-on columns for v -> Mv"
        )


def _from_group(
    given: GivenGroup, acts_on: str | None, module: Module, polynomial: Polynomial
) -> tuple[Generators, list[str]]:
    side = acts_on or given.side
    if given.is_ours and side != given.side:
        raise InputError(f"the matrices of our own answers act on columns, not on {brief(side)}")
    if side is None and given.size:
        _check_side_is_immaterial(given, module, polynomial)
    generators, notes = _on_columns(given, side or "rows", module, polynomial)
    if given.file and given.size:
        how = f"on {side}" if side else "on rows; on columns they give the same group"
        notes.insert(0, f"the matrices of {given.file} act {how}")
    return generators, [*given.notes[:1], *notes, *given.notes[1:]]


def _as_names(
    generators: Generators, polynomial: Polynomial, permutation: bool
) -> tuple[Generators, list[str]]:
    """Replace generators of <xi, f^k> by those names. A sign matters to pure permutations."""
    found = recognise(generators, polynomial)
    if found and not (found.signed and permutation):
        return found.names, [found.note]
    delta = len(polynomial) - 1
    if fits_table(delta, 0, MAX_BITS):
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
    keep_matrices: bool = False,
) -> tuple[Generators, list[str]]:
    """Return the generators of a `symmetry` or a `group`, by default xi, and notes on them.

    `acts_on` is the side on which the matrices act, `rows` or `columns`. It overrules the notation.
    Matrices that generate <xi, f^k> become those names, unless `keep_matrices` is set.
    """
    if acts_on is not None:
        require_choice(acts_on, "side of action", SIDES)
    if symmetry is not None and group is not None:
        raise InputError("give either a symmetry or a group, not both")
    if group is None:
        given = GivenGroup.of("xi" if symmetry is None else symmetry, "columns")
    else:
        given = read_group(group)
    with located(given.file) if given.file else contextlib.nullcontext():
        generators, notes = _from_group(given, acts_on, module, polynomial)
    has_matrix = not all(isinstance(entry, str) for entry in generators)
    if has_matrix and not module.gamma and not keep_matrices:
        generators, more_notes = _as_names(generators, polynomial, permutation)
        notes += more_notes
    return generators, notes

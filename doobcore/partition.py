"""An additive code is given by a partition or a check matrix. These types do no arithmetic.

An element of Z4^delta x Z2^gamma is packed in an integer: Z4 coefficient i in bits 2i and
2i + 1, then Z2 coordinate j in bit 2 delta + j.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from doobcore.runtime.errors import InputError, brief, require_integer, require_list

Ints = NDArray[np.int64]
Digits = NDArray[np.uint8]
Mask = NDArray[np.bool_]
Matrix = tuple[tuple[int, ...], ...]
Symmetry = str | Matrix

MIN_DELTA = 2
MAX_DELTA = 31
MAX_GENERATORS = 64
MAX_MATRIX_ENTRIES = 2**26
BLOCK_FIELDS = ("sixtuples", "order2_triples", "triples")


def check_module(delta: object, gamma: object = 0, *, least: int = MIN_DELTA) -> tuple[int, int]:
    """Return (delta, gamma) if delta is at least `least`, and the elements fit in 62 bits."""
    if isinstance(delta, int) and MAX_DELTA < delta < 10**9:
        raise InputError(
            f"delta = {delta} is past the limit of {MAX_DELTA}: the ring has 4^{delta} elements, "
            f"and a partition lists at least 10^{delta * math.log10(2) - math.log10(6 * delta):.1f}"
            " base sixtuples of 16 bytes each"
        )
    delta = require_integer(delta, "delta", least, MAX_DELTA)
    gamma = require_integer(gamma, "gamma", 0, 2 * (MAX_DELTA - delta))
    if delta + gamma == 0:
        raise InputError("the module must have a nonzero element: delta and gamma are both 0")
    return delta, gamma


def module_name(delta: int, gamma: int) -> str:
    factors = [f"Z4^{delta}"] if delta else []
    if gamma:
        factors.append(f"Z2^{gamma}")
    return " x ".join(factors) or "0"


def split_power(symmetry: str) -> tuple[str, int]:
    """Return the name and the exponent of a symmetry, such as ("xi", 3) for `xi^3`."""
    match = re.fullmatch(r"(xi|frobenius)(?:\^(-?[0-9]{1,18}))?", symmetry)
    if match is None:
        raise InputError(
            f"unknown symmetry {brief(symmetry)}; the names are xi, xi^k, frobenius and frobenius^k"
        )
    return match[1], int(match[2] or 1)


def frobenius_step(delta: int, gamma: int, symmetry: Sequence[Symmetry]) -> int | None:
    """Return the divisor k of delta if the expressions generate <xi, frobenius^k>, or else None."""
    if delta < MIN_DELTA:
        return None
    steps = {"xi": 2**delta - 1, "frobenius": delta}
    for entry in symmetry:
        if not isinstance(entry, str):
            return None
        name, power = split_power(entry)
        steps[name] = math.gcd(steps[name], power)
    return steps["frobenius"] if steps["xi"] == 1 and gamma == 0 else None


def element_text(element: int, delta: int, gamma: int = 0) -> str:
    """Return an element's digits as files have them: the constant term first, the Z2 part last."""
    fours = [element >> 2 * i & 3 for i in range(delta)]
    twos = [element >> 2 * delta + j & 1 for j in range(gamma)]
    return "".join(map(str, fours + twos))


def as_polynomial(value: Any, delta: int) -> tuple[int, ...]:
    return tuple(
        require_integer(coefficient, f"polynomial[{i}]", -3, 3) % 4
        for i, coefficient in enumerate(require_list(value, '"polynomial"', delta + 1))
    )


def as_symmetry(entries: Any, place: str, delta: int, gamma: int) -> tuple[Symmetry, ...]:
    """Check a list of expressions and matrices, and reduce entries mod 4, or mod 2 in Z2 rows."""

    def row_of(values: Any, i: int, name: str) -> tuple[int, ...]:
        row = [
            require_integer(value, f"each entry in row {i + 1} of {name}", -3, 3) % 4
            for value in require_list(values, f"row {i + 1} of {name}", delta + gamma)
        ]
        if i < delta:
            return tuple(row)
        if 2 in row:
            raise InputError(
                f"row {i + 1} of {name} has a 2 in a Z2 place; in a symmetry, write a Z2 entry as "
                "0 or 1, and not as 0 or 2"
            )
        return tuple(value % 2 for value in row)

    if (count := len(require_list(entries, place))) > MAX_GENERATORS:
        raise InputError(f"{place} has {count} entries; the limit is {MAX_GENERATORS}")
    result: list[Symmetry] = []
    for index, entry in enumerate(entries):
        if isinstance(entry, str):
            split_power(entry)
            result.append(entry)
        else:
            name = f"{place}[{index}]"
            rows = require_list(entry, f"the matrix of {name}", delta + gamma)
            result.append(tuple(row_of(row, i, name) for i, row in enumerate(rows)))
    return tuple(result)


def parse_symmetry(entries: Any, place: str, delta: int, gamma: int) -> tuple[Symmetry, ...]:
    """Read generators in their JSON form, where each is an expression or `{"matrix": rows}`."""
    bare: list[Any] = []
    for index, entry in enumerate(require_list(entries, place)):
        if isinstance(entry, str):
            bare.append(entry)
        elif isinstance(entry, dict) and set(entry) == {"matrix"}:
            bare.append(require_list(entry["matrix"], f"{place}[{index}]"))
        else:
            raise InputError(
                f'{place}[{index}] must be a string or {{"matrix": rows}}, not {brief(entry)}'
            )
    return as_symmetry(bare, place, delta, gamma)


def symmetry_json(entry: Symmetry) -> Any:
    return entry if isinstance(entry, str) else {"matrix": [list(row) for row in entry]}


def _as_blocks(value: Any, name: str, delta: int, gamma: int) -> Ints:
    """Check the base blocks of one kind, and return them as an array of numbers or of pairs."""
    blocks = np.asarray(value)
    row_shape, wanted = ((), "(k,)") if name == "triples" else ((2,), "(k, 2)")
    if blocks.size == 0:
        return np.zeros((0, *row_shape), np.int64)
    if blocks.dtype.kind not in "iu" or not blocks.ndim or blocks.shape[1:] != row_shape:
        raise InputError(
            f'"{name}" must be an integer array of shape {wanted}, '
            f"not {blocks.dtype} of shape {blocks.shape}"
        )
    size = 4**delta * 2**gamma
    if int(blocks.min()) < 0 or int(blocks.max()) >= size:
        row = np.argwhere((blocks < 0) | (blocks >= size))[0, 0]
        raise InputError(
            f"{name}[{row}] is not in {module_name(delta, gamma)}: "
            "it has bits past the last coefficient"
        )
    if blocks.dtype == np.uint64:  # No copy, since a file may hold gigabytes.
        blocks = blocks.view(np.int64)
    return np.ascontiguousarray(blocks, np.int64)


@dataclass(frozen=True, eq=False, repr=False)
class Partition:
    """This holds a group and one block from each of its orbits, whose images should be a partition.

    Only the form is checked here. The public subclass in `doobcodes.codes.partition` explains the
    fields.
    """

    delta: int
    polynomial: tuple[int, ...] | None
    symmetry: tuple[Symmetry, ...]
    sixtuples: Ints
    triples: Ints
    order2_triples: Ints = field(default_factory=lambda: np.zeros((0, 2), np.int64))
    gamma: int = 0

    def __post_init__(self) -> None:
        least = 0 if self.polynomial is None else MIN_DELTA  # Only a ring needs delta >= 2.
        delta, gamma = check_module(self.delta, self.gamma, least=least)
        symmetry = as_symmetry(self.symmetry, "symmetry", delta, gamma)
        polynomial = None if self.polynomial is None else as_polynomial(self.polynomial, delta)
        if polynomial is None and any(isinstance(entry, str) for entry in symmetry):
            raise InputError('"polynomial" is missing, and xi and frobenius need it')
        fields = vars(self)  # The class is frozen.
        fields.update(delta=delta, gamma=gamma, symmetry=symmetry, polynomial=polynomial)
        for name in BLOCK_FIELDS:
            fields[name] = _as_blocks(fields[name], name, delta, gamma)

    @property
    def listed(self) -> int:
        """Return the number of base blocks, which are listed, as opposed to their images."""
        return len(self.sixtuples) + len(self.order2_triples) + len(self.triples)


@dataclass(frozen=True, eq=False, repr=False)
class CheckMatrix:
    """A check matrix over Z4 has m column pairs, n' pairs of order 2, then n'' single columns.

    Args:
        rows: The entries, as an array or as lists of integers.
        m: The number of Shrikhande coordinates, each a pair of columns.
        n_prime: The number of K4 coordinates that are pairs of columns with entries 0 and 2.
        notes: What was read, what was left aside, and where the split came from.

    Example:
        >>> from doobcodes import CheckMatrix, certify
        >>> matrix = CheckMatrix([[2, 3, 1, 0, 1], [1, 2, 0, 1, 1]], m=1)
        >>> matrix.n_double_prime, certify(matrix).status
        (3, 'valid')
    """

    rows: Digits
    m: int
    n_prime: int = 0
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        rows = np.asarray(self.rows)
        if rows.ndim != 2 or rows.dtype.kind not in "iu" or rows.size == 0:
            raise InputError("a check matrix must be a two-dimensional array of integers")
        pairs = rows.shape[1] // 2
        place = f"(the matrix has {rows.shape[1]} columns)"
        m = require_integer(self.m, f"m {place}", 0, pairs)
        n_prime = require_integer(self.n_prime, f"n' {place}", 0, pairs - m)
        vars(self).update(rows=(rows & 3).astype(np.uint8), m=m, n_prime=n_prime)  # It is frozen.

    @property
    def n_double_prime(self) -> int:
        """Return the number of single columns."""
        return int(self.rows.shape[1]) - 2 * (self.m + self.n_prime)

    @property
    def n(self) -> int:
        """Return the n of D(m,n)."""
        return self.n_prime + self.n_double_prime

    def __repr__(self) -> str:
        rows, columns = self.rows.shape
        split = f"m = {self.m}, n' = {self.n_prime}, n'' = {self.n_double_prime}"
        return f"<CheckMatrix, {rows} x {columns}, with {split}>"

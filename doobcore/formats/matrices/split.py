"""Decide which columns belong to which kind of coordinate, and say how that was decided."""

from dataclasses import dataclass

import numpy as np

from doobcore.arithmetic import z4
from doobcore.formats.matrices.entries import RawMatrix
from doobcore.formats.matrices.header import stated_counts
from doobcore.formats.matrices.shape import fitting_split, span_of
from doobcore.partition import CheckMatrix, Digits, module_name
from doobcore.runtime.errors import InputError, require_integer


@dataclass(frozen=True, eq=False, repr=False)
class DualMatrix(CheckMatrix):
    """A check matrix that was computed from a generator matrix with `generators` rows."""

    generators: int = 0


def _agreed(name: str, sources: dict[str, int | None]) -> tuple[int | None, str]:
    """The value that the sources give, and the first source that gives it."""
    given = {source: value for source, value in sources.items() if value is not None}
    if len(set(given.values())) > 1:
        claims = (f"{source} gives {name} = {value}" for source, value in given.items())
        raise InputError(", but ".join(claims))
    return next(((value, source) for source, value in given.items()), (None, ""))


def _n_prime_sources(header: dict[str, int], m: int, source: str, columns: int) -> dict[str, int]:
    """n' as it follows from the header's n'' and n. The K4 part has 2n' + n'' columns."""
    rest = columns - 2 * m
    implied = {}
    for name, columns_each in (("n''", 2), ("n", 1)):
        if name not in header:
            continue
        n_prime, odd = divmod(rest - header[name], columns_each)
        too_long = name == "n" and header[name] == columns
        if odd or not 0 <= 2 * n_prime <= rest:
            raise InputError(
                f"the header's {name} = {header[name]} does not fit the {columns} columns, with "
                f"m = {m} from {source}"
                + ("; n counts the K4 coordinates, and is not the length" if too_long else "")
            )
        implied[f"the header's {name}"] = n_prime
    return implied


def _stated(raw: RawMatrix, shrikhande: int | None) -> tuple[int | None, int | None, str]:
    """m and n' as far as the option, the header and the bars state them, and the source of m."""
    header, columns = stated_counts(raw.remarks), raw.rows.shape[1]
    if header.get("rows", len(raw.rows)) != len(raw.rows):
        raise InputError(f"the header says {header['rows']} rows, but there are {len(raw.rows)}")
    for bar in raw.bars:
        if bar % 2:
            raise InputError(f"the | follows column {bar}, in the middle of a pair of columns")
    pairs = [bar // 2 for bar in raw.bars]
    if shrikhande is not None:
        shrikhande = require_integer(shrikhande, f"m, with {columns} columns,", 0, columns // 2)
    by_bar = pairs[0] if pairs else None
    sources = {"--shrikhande": shrikhande, "the header": header.get("m"), "the |": by_bar}
    m, source = _agreed("m", sources)
    by_bars = pairs[1] - pairs[0] if len(pairs) == 2 else None
    sources = {"the header": header.get("n'"), "the second |": by_bars}
    if 2 * ((m or 0) + header.get("n'", 0)) > columns:
        counts = ", ".join(f"{name} = {header[name]}" for name in ("m", "n'") if name in header)
        raise InputError(f"the header's {counts} does not fit the {columns} columns")
    if m is not None:
        sources |= _n_prime_sources(header, m, source, columns)
    return m, _agreed("n'", sources)[0], source


def _check_not_transposed(rows: Digits) -> None:
    height, width = rows.shape
    span = span_of(rows.T) if height > width else None
    if span and sum(span) == width and fitting_split(rows.T) and not fitting_split(rows):
        raise InputError(
            f"the matrix has {height} rows and {width} columns, so it looks transposed: "
            "each column should belong to a coordinate"
        )


def _dual(rows: Digits, m: int, n_prime: int) -> Digits:
    """A Z2 coordinate counts mod 2, as if twice its unit vector were a codeword."""
    doubles = np.zeros((2 * n_prime, rows.shape[1]), np.uint8)
    np.fill_diagonal(doubles[:, 2 * m :], 2)
    checks = z4.kernel(np.vstack([rows, doubles]))
    return checks if len(checks) else np.zeros((1, rows.shape[1]), np.uint8)


def _even_pairs(rows: Digits) -> int:
    """How many pairs of columns of order 2 the matrix starts with."""
    odd = np.append((rows & 1).any(axis=0), True)
    return int(odd.argmax()) // 2


def to_check_matrix(raw: RawMatrix, shrikhande: int | None, generator: bool) -> CheckMatrix:
    """If no split fits the shape, and none is stated, m is 0: the checker then says "invalid"."""
    rows, notes = raw.rows, list(raw.notes)
    generator = generator or raw.generates
    _check_not_transposed(rows)
    m, n_prime, source = _stated(raw, shrikhande)
    if generator:
        if m is not None:
            n_prime = n_prime or 0
        rows = _dual(rows, m or 0, n_prime or 0)
        notes.append("read the rows as generators of the code")
    elif m is not None and n_prime and rows[:, 2 * m : 2 * (m + n_prime)].max() == 1:
        rows = rows.copy()
        rows[:, 2 * m : 2 * (m + n_prime)] *= 2
        notes.append("the n' columns hold only 0 and 1, so read them over Z2, as 0 and 2")

    if m is None and (fitting := fitting_split(rows)):
        m = fitting[0]
        n_prime, _ = _agreed("n'", {"the header": n_prime, "the shape": fitting[1]})
        module = module_name(*span_of(rows) or (0, 0))
        source = f"the shape: no other split of {rows.shape[1]} columns can cover {module}"
    if m is None:
        m, source = 0, "the default, since no split fits the shape"
    if n_prime is None:
        n_prime = _even_pairs(rows[:, 2 * m :])
        if n_prime:
            notes.append(f"took the {n_prime} column pairs of order 2 that follow for the n' pairs")
    n_double_prime = rows.shape[1] - 2 * (m + n_prime)
    notes.append(f"took m = {m}, n' = {n_prime}, n'' = {n_double_prime} from {source}")
    if generator:
        return DualMatrix(rows, m, n_prime, tuple(notes), generators=len(raw.rows))
    return CheckMatrix(rows, m, n_prime, tuple(notes))

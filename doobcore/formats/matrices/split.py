"""Decide which columns belong to which kind of coordinate, and say how that was decided."""

import numpy as np

from doobcore.arithmetic import z4
from doobcore.formats.matrices.entries import RawMatrix
from doobcore.formats.matrices.header import says_generator, stated_counts
from doobcore.partition import CheckMatrix, Digits, module_name
from doobcore.question import params_for
from doobcore.runtime.errors import InputError, require_integer


def _agreed(name: str, sources: dict[str, int | None]) -> tuple[int | None, str]:
    given = {source: value for source, value in sources.items() if value is not None}
    if len(set(given.values())) > 1:
        raise InputError(", but ".join(f"{s} gives {name} = {v}" for s, v in given.items()))
    return next(((value, source) for source, value in given.items()), (None, ""))


def _stated(raw: RawMatrix, shrikhande: int | None) -> tuple[int | None, int | None, str]:
    """m and n' as far as the option, the header and the bars state them, and the source of m."""
    header, columns = stated_counts(raw.remarks), raw.rows.shape[1]
    if header.get("rows", len(raw.rows)) != len(raw.rows):
        raise InputError(f"the header says {header['rows']} rows, but there are {len(raw.rows)}")
    for bar in raw.bars:
        if bar % 2:
            raise InputError(f"the | follows column {bar}, in the middle of a pair of columns")
    first, second = [*(bar // 2 for bar in raw.bars), None, None][:2]
    if shrikhande is not None:
        shrikhande = require_integer(shrikhande, f"m, with {columns} columns,", 0, columns // 2)
    m, source = _agreed(
        "m", {"--shrikhande": shrikhande, "the header": header.get("m"), "the |": first}
    )
    sources = {"the header": header.get("n'"), "the second |": second and second - (first or 0)}
    if m is not None and "n''" in header:
        sources["the header's n''"], odd = divmod(columns - 2 * m - header["n''"], 2)
        if odd:
            raise InputError(f"the header's m and n'' do not fit the {columns} columns")
    if m is not None and "n" in header:
        sources["the header's n"] = columns - 2 * m - header["n"]
    n_prime, _ = _agreed("n'", sources)
    if min(m or 0, n_prime or 0) < 0 or 2 * ((m or 0) + (n_prime or 0)) > columns:
        raise InputError(
            f"the counts from {source or 'the header'} do not fit the {columns} columns"
        )
    return m, n_prime, source


def _from_shape(rows: Digits) -> tuple[int, int, str]:
    """The counting equations leave at most one split for a given span and number of columns."""
    basis, ones, twos = z4.row_reduce(rows)
    delta, gamma, columns = len(ones), len(twos), rows.shape[1]
    n_prime = columns - (4**delta * 2**gamma - 1) // 3
    params = params_for(delta, gamma, 2 ** len(basis) - 1 - 3 * n_prime)
    name = module_name(delta, gamma)
    if params is None or params[1] != n_prime or n_prime < 0:
        hint = ", or --generator if the rows are codewords" if 2 * len(basis) > columns else ""
        raise InputError(
            f"no 1-perfect code has {columns} columns that span {name}, so m cannot be "
            f"inferred; give --shrikhande M{hint}"
        )
    return params[0], n_prime, f"the shape: no other split of {columns} columns can cover {name}"


def to_check_matrix(raw: RawMatrix, shrikhande: int | None, generator: bool) -> CheckMatrix:
    rows, notes = raw.rows, list(raw.notes)
    if len(rows) > rows.shape[1] and len(z4.row_reduce(rows)[0]) == rows.shape[1]:
        raise InputError(
            f"the matrix has {len(rows)} rows and {rows.shape[1]} columns, so it looks transposed: "
            "each column should belong to a coordinate"
        )
    m, n_prime, source = _stated(raw, shrikhande)
    if generator or says_generator(raw.remarks):
        n_prime = n_prime if m is None else n_prime or 0
        # A Z2 coordinate counts mod 2, as if twice its unit vector were a codeword.
        zeros = np.zeros((2 * (n_prime or 0), rows.shape[1]), np.uint8)
        np.fill_diagonal(zeros[:, 2 * (m or 0) :], 2)
        rows = z4.kernel(np.vstack([rows, zeros]))
        notes.append("read the rows as generators of the code")
        if not len(rows):
            raise InputError("the rows generate every word, so they leave no check")
    if m is None:
        m, fitting, source = _from_shape(rows)
        n_prime, _ = _agreed("n'", {"the header": n_prime, "the shape": fitting})
    if n_prime is None:
        odd = np.append((rows[:, 2 * m :] & 1).any(axis=0), True)
        n_prime = int(odd.argmax()) // 2
        if n_prime:
            notes.append(f"took the {n_prime} column pairs of order 2 that follow for the n' pairs")
    counts = f"m = {m}, n' = {n_prime}, n'' = {rows.shape[1] - 2 * (m + n_prime)}"
    return CheckMatrix(rows, m, n_prime, (*notes, f"took {counts} from {source}"))

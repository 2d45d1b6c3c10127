"""Which columns of a matrix belong to which kind of coordinate.

A 1-perfect code on a module of N elements has (N - 1) / 3 + n' columns. So the span and the number
of columns give n', and the counting equations then give m and n''. No other split can be valid,
so that one is taken, unless the user has fixed m.

An `m = 3` in the text may be the degree of a ring, and a `|` that of [A | I]. They are hints, and
count only where the shape cannot speak: for n' pairs written in 0 and 1, and if no split fits.
"""

import itertools
import re
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from doobcore.arithmetic import z4
from doobcore.partition import MAX_DELTA, CheckMatrix, Digits, module_name
from doobcore.paste.messages import place
from doobcore.paste.rows import RawMatrix
from doobcore.question import Params, params_for
from doobcore.runtime.batches import batches, no_progress
from doobcore.runtime.errors import InputError, require_integer

MAX_RANK = 2 * MAX_DELTA
"""No module here has more generators."""

_QUOTED_HINTS = 4
"""A note quotes this many hints, which is enough for a header with all of its counts."""
_WRITTEN_OUT_BITS = 20
"""A number of words up to 2^20 is easier to read in full."""

_NUMBER = r"\s*([0-9]{1,18})"
_NO_ARITHMETIC = r"\b(?![ \t]*[-+*/^.][0-9])"
_COUNT = re.compile(
    rf"""(?<![\w\\])(rows|m|n''|n"|n'|n)(?:\s*:?=|(?<=# rows):){_NUMBER}{_NO_ARITHMETIC}"""
)
_GRAPH = re.compile(rf"\bD\({_NUMBER}\s*,{_NUMBER}\s*(?:\+{_NUMBER}\s*)?\)")


@dataclass(frozen=True, eq=False, repr=False)
class DualMatrix(CheckMatrix):
    """A check matrix that was computed from a generator matrix with `generators` rows."""

    generators: int = 0
    span: str = ""
    """The sentence that says how large the span of those rows is."""


class Hint(NamedTuple):
    """A count that the text seems to state, and the phrase or the bar that does so."""

    name: str
    value: float
    """A bar in the middle of a pair gives a half."""
    source: str

    def agrees(self, split: Params) -> bool:
        m, n_prime, n_double_prime = split
        counts = {"m": m, "n'": n_prime, "n''": n_double_prime, "n": n_prime + n_double_prime}
        return counts[self.name] == self.value


def split_text(split: Params) -> str:
    return "m = {}, n' = {}, n'' = {}".format(*split)


def span_of(rows: Digits) -> tuple[int, int] | None:
    """Return (delta, gamma) if the columns span Z4^delta x Z2^gamma, or None past all limits.

    The rows are taken a few at a time, so that a large matrix of high rank is not reduced whole.
    """
    basis = rows[:0]
    for batch in batches(len(rows), no_progress, MAX_RANK + 1):
        basis, ones, twos = z4.row_reduce(np.vstack([basis, rows[batch]]))
        if len(basis) > MAX_RANK:
            return None
    return len(ones), len(twos)


def _split_for(delta: int, gamma: int, columns: int) -> Params | None:
    """Return the one split of so many columns that can cover this module, if there is one."""
    n_prime = columns - (4**delta * 2**gamma - 1) // 3
    params = params_for(delta, gamma, 2 ** (delta + gamma) - 1 - 3 * n_prime)
    return params if params and params[1] == n_prime >= 0 else None


def splits_of(columns: int) -> dict[Params, tuple[int, int]]:
    """Return the splits of a 1-perfect code with so many columns, each with its module."""
    modules = itertools.product(range(MAX_RANK + 1), range(0, MAX_RANK + 1, 2))
    return {split: module for module in modules if (split := _split_for(*module, columns))}


def fitting_split(rows: Digits) -> Params | None:
    span = span_of(rows)
    return _split_for(*span, rows.shape[1]) if span else None


def _hints(raw: RawMatrix) -> list[Hint]:
    """Return the counts in the bars, and in phrases such as `m = 7` or `D(8,1+4)`."""
    hints, start = [], 0
    for name, bar in zip(("m", "n'"), raw.bars, strict=False):
        hints.append(Hint(name, (bar - start) / 2, f"the | after column {bar}"))
        start = bar
    for match in _GRAPH.finditer(raw.remarks):
        names = ("m", "n'", "n''") if match[3] else ("m", "n")
        source = f'"{"".join(match[0].split())}" in the text'
        hints += [Hint(name, int(match[group]), source) for group, name in enumerate(names, 1)]
    for written, value in _COUNT.findall(raw.remarks):
        name = written.replace('"', "''")
        if name != "rows":
            hints.append(Hint(name, int(value), f'"{name} = {value}" in the text'))
        elif int(value) != len(raw.rows):
            raise InputError(
                f"the text says {value} rows, but there are {len(raw.rows)}; if none is lost, "
                f'take out "rows = {value}"'
            )
    return hints


def _check_not_transposed(rows: Digits) -> None:
    height, width = rows.shape
    span = span_of(rows.T) if height > width else None
    if span and sum(span) == width and fitting_split(rows.T) and not fitting_split(rows):
        raise InputError(
            f"the matrix has {height} rows and {width} columns, so it looks transposed: "
            "each column should belong to a coordinate"
        )


def _dual(rows: Digits, binary: range) -> Digits:
    """Return checks for the span of the rows, in which a `binary` column counts mod 2."""
    doubles = np.zeros((len(binary), rows.shape[1]), np.uint8)
    doubles[np.arange(len(binary)), binary] = 2
    checks = z4.kernel(np.vstack([rows, doubles]))
    return checks if len(checks) else np.zeros((1, rows.shape[1]), np.uint8)


def _span_text(rows: Digits, checks: Digits, split: Params) -> str:
    """Say how many words the rows span. `checks` is a basis of their dual."""
    of_order_4 = int((checks & 1).any(axis=1).sum())
    dual_bits = int(checks.any(axis=1).sum()) + of_order_4
    bits = 2 * rows.shape[1] - 2 * split[1] - dual_bits
    size = f"2^{bits}" if bits % 2 else f"4^{bits // 2}"
    if bits <= _WRITTEN_OUT_BITS:
        size += f" = {2**bits:,}"
    words = rows.copy()
    words[:, 2 * split[0] : 2 * (split[0] + split[1])] &= 1
    listed = len({word.tobytes() for word in words})
    share = "all" if listed == 2**bits else f"only {listed:,}"
    return f"the span has {size} words, and the rows are {share} of them"


def _is_stated(split: Params, hints: list[Hint]) -> bool:
    """Return whether the hints give m and another count, and so place the n' pairs."""
    return {hint.name for hint in hints if hint.agrees(split)} > {"m"}


def _checks(raw: RawMatrix, split: Params, hints: list[Hint]) -> Digits:
    """Return the check matrix under this split. That is `raw.rows` itself if nothing changes.

    The n' pairs are written over Z2 in codewords, and in checks if they are stated and hold only
    0 and 1.
    """
    pairs = range(2 * split[0], 2 * (split[0] + split[1]))
    if raw.generates:
        return _dual(raw.rows, pairs)
    if not (pairs and _is_stated(split, hints) and raw.rows[:, pairs].max() == 1):
        return raw.rows
    rows = raw.rows.copy()
    rows[:, pairs] *= 2
    return rows


def _with_notes(
    raw: RawMatrix, checks: Digits, split: Params, hints: list[Hint], source: str
) -> CheckMatrix:
    """Return the checks with the notes on their reading. `source` says where the split is from."""
    kind = "generator" if raw.generates else "check"
    origin = f" from {place(raw.lines)}" if raw.lines else ""
    notes = ["read a {} x {} ".format(*raw.rows.shape) + f"{kind} matrix{origin}", *raw.notes]
    if raw.generates:
        span = _span_text(raw.rows, checks, split)
        notes.append(f"took the span of the rows for the code: {span}")
    elif checks is not raw.rows:
        notes.append("the n' columns hold only 0 and 1, so read them over Z2, as 0 and 2")
    if others := list(dict.fromkeys(hint.source for hint in hints if not hint.agrees(split))):
        notes.append(f"the split does not follow {', nor '.join(others[:_QUOTED_HINTS])}")
    notes.append(f"took {split_text(split)} from {source}")
    if raw.generates:
        return DualMatrix(checks, *split[:2], tuple(notes), len(raw.rows), span)
    return CheckMatrix(checks, *split[:2], tuple(notes))


def _unfitting_split(raw: RawMatrix, hints: list[Hint]) -> tuple[Params, str]:
    """Return a split for which the checker will show a fault, and the source of its m."""
    columns = raw.rows.shape[1]

    def hinted(name: str, most: int, default: int) -> tuple[int, str]:
        for hint in hints:
            if hint.name == name and hint.value % 1 == 0 and hint.value <= most:
                return int(hint.value), hint.source
        return default, "the default"

    m, source = hinted("m", columns // 2, 0)
    has_order_4 = np.append((raw.rows[:, 2 * m :] & 1).any(axis=0), True)
    pairs_of_order_2 = 0 if raw.generates else int(has_order_4.argmax()) // 2
    n_prime, _ = hinted("n'", columns // 2 - m, pairs_of_order_2)
    return (m, n_prime, columns - 2 * (m + n_prime)), source


def readings(raw: RawMatrix, shrikhande: int | None) -> list[CheckMatrix]:
    """Return the check matrices that this may be. If none of them is valid, no split makes it so.

    There are several only if columns are written over Z2, since their place then changes the span.
    """
    _check_not_transposed(raw.rows)
    columns, hints = raw.rows.shape[1], _hints(raw)
    m, fixed_by = (raw.m, 'the field "m"') if shrikhande is None else (shrikhande, "--shrikhande")
    if m is not None:
        m = require_integer(m, f"m, with {columns} columns,", 0, columns // 2)
        hints.insert(0, Hint("m", m, fixed_by))
    span = None if raw.generates else span_of(raw.rows)
    modules, found = splits_of(columns), []
    for split in sorted(modules, key=lambda split: not _is_stated(split, hints)):
        if m not in (None, split[0]):
            continue
        checks = _checks(raw, split, hints)
        if modules[split] == (span if checks is raw.rows else span_of(checks)):
            module = module_name(*modules[split])
            shape = f"the shape: no other split of {columns} columns can cover {module}"
            found.append(_with_notes(raw, checks, split, hints, shape if m is None else fixed_by))
    if found:
        return found
    split, source = _unfitting_split(raw, hints)
    source += ", though that does not fit the shape"
    return [_with_notes(raw, _checks(raw, split, hints), split, hints, source)]

"""A code may also be given as a product of small factors. This type does no arithmetic.

A word of D(m,n) has two digits for each Shrikhande coordinate, then one for each K4. Cut it into
pieces of four digits, the *factors*, and one last digit. Each factor is a vertex of D(2,0), D(1,2)
or D(0,4), and a table gives that vertex two labels s and t in GF(4). The code is the set of words
whose labels satisfy two equations; docs/mathematics.md has them.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TypeVar

from doobcore.concatenated import ConcatenatedCode
from doobcore.runtime.errors import InputError, brief, require_integer, require_list

FACTOR_DIGITS = 4
FACTOR_VERTICES = 4**FACTOR_DIGITS
FACTORS = {"D(2,0)": 2, "D(1,2)": 1, "D(0,4)": 0}
"""The kinds of factor, in a word's order, have this many Shrikhande coordinates."""

MAX_DIAMETER = (4**31 - 1) // 3
"""Up to this diameter, a position and a syndrome each fit in 62 bits."""

Labels = tuple[str, str]
"""The labels s and t each have a digit for every vertex: 0000, 0001, ..., 3333."""

Additive = TypeVar("Additive")


def factor_counts(m: int, n: int) -> dict[str, int]:
    """Return how many factors of each kind a word has, leaving out the kinds that it lacks."""
    doubles, singles = divmod(m, 2)
    hamming = (2 * m + n) // FACTOR_DIGITS - doubles - singles
    counts = zip(FACTORS, (doubles, singles, hamming), strict=True)
    return {name: count for name, count in counts if count > 0}


def _read_labels(name: str, labels: object) -> Labels:
    if name not in FACTORS:
        raise InputError(f"a factor is one of {', '.join(FACTORS)}, not {brief(name)}")
    s, t = require_list(labels, f"the labels of {name}", 2)
    for letter, digits in (("s", s), ("t", t)):
        if not isinstance(digits, str) or not re.fullmatch(f"[0-3]{{{FACTOR_VERTICES}}}", digits):
            raise InputError(
                f"{letter} of {name} must be a string of {FACTOR_VERTICES} digits from 0 to 3"
            )
        if digits[0] != "0":
            raise InputError(f"{letter} of {name} must start with 0: the zero word is a codeword")
    return s, t


@dataclass(frozen=True, eq=False)
class ProductCode:
    """A product code need not be additive.

    `construct` makes one, and `certify` decides if it is perfect. `save`, `load` and `Code` take
    it too.

    Args:
        m: The number of Shrikhande coordinates.
        n: The number of K4 coordinates.
        factors: For each kind of factor, "D(2,0)", "D(1,2)" or "D(0,4)", its labels (s, t).
            Each is a string with a digit for every vertex: 0000, 0001, ..., 3333.

    >>> import doobcodes
    >>> code = doobcodes.construct("D(3,15)")
    >>> code
    ProductCode(m=3, n=15)
    >>> list(code.factors)
    ['D(2,0)', 'D(1,2)', 'D(0,4)']
    """

    m: int
    n: int
    factors: Mapping[str, Labels] = field(repr=False)

    def __post_init__(self) -> None:
        m = require_integer(self.m, "m", 0, MAX_DIAMETER)
        n = require_integer(self.n, "n", 0, MAX_DIAMETER)
        if not isinstance(self.factors, Mapping):
            raise InputError(f"the factors must be a mapping, not {brief(self.factors)}")
        factors = {name: _read_labels(name, labels) for name, labels in self.factors.items()}
        vars(self).update(m=m, n=n, factors=factors)


LabelledCode = ProductCode | ConcatenatedCode
"""These codes are defined by tables of labels. They have no check matrix, and no split."""


def require_additive(code: Additive | LabelledCode) -> Additive:
    """Return a partition or a check matrix, and refuse any other code."""
    if isinstance(code, LabelledCode):
        raise InputError(
            f"this needs an additive code, and this code in D({code.m},{code.n}) has no check "
            "matrix; certify, encode, decode, syndrome and distance work on it"
        )
    return code

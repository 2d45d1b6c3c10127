"""Plain integers, lists and digits from the objects of NumPy, Sage, sympy, galois and pandas.

Only NumPy is imported. The others are known by their methods.
"""

from numbers import Integral
from typing import Any

import numpy as np

from doobcore.partition import Digits
from doobcore.runtime.errors import InputError, brief

_PLAIN = (int, float, str, bytes, dict, type(None))


def _check_ring(ring: Any) -> None:
    """Sage's integers, rationals and Zmod(4) pass. GF(4) has characteristic 2."""
    if ring.characteristic() not in (0, 4):
        raise InputError(f"the entries are in {ring}, not in Z4")


def plain(value: Any) -> Any:
    """Return a number, vector or matrix as integers in lists.

    NumPy's own arrays stay as they are, and so does anything unknown, for the caller to refuse.
    """
    if isinstance(value, _PLAIN):
        return value
    if isinstance(value, list | tuple):
        return value if set(map(type, value)) <= {int} else [plain(item) for item in value]
    if isinstance(value, np.ndarray):
        if hasattr(type(value), "irreducible_poly"):
            raise InputError(f"the entries are in {type(value).name}, not in Z4")  # type: ignore[attr-defined]
        return plain(value.tolist()) if value.dtype == object else value
    if isinstance(value, Integral):
        return int(value)
    if hasattr(value, "base_ring"):
        return _from_sage(value)
    if hasattr(value, "to_numpy"):  # pandas
        return plain(value.to_numpy())
    if hasattr(value, "tolist"):  # sympy
        return plain(value.tolist())
    return value.toarray() if hasattr(value, "toarray") else value  # SciPy's sparse matrices


def _from_sage(value: Any) -> Any:
    _check_ring(value.base_ring())
    if hasattr(value, "rows"):
        return [_from_sage(row) for row in value.rows()]
    if hasattr(value, "dot_product") or hasattr(value, "leading_coefficient"):
        return [_whole(entry) for entry in value.list()]
    return _whole(value)


def _whole(number: Any) -> Any:
    try:
        return int(number) if int(number) == number else number
    except (TypeError, ValueError):
        return number


def as_digits(values: Any) -> Digits:
    """Return integers or whole floats from -3 to 3, as residues mod 4."""
    values = plain(values)
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError("the rows are not all of one length") from None
    if array.dtype.kind not in "iufb":
        strays = (x for x in np.array(values, object).flat if not isinstance(x, int | float))
        raise InputError(
            f"expected an array of integers, not of {brief(next(strays, array.dtype))}"
        )
    if array.dtype.kind == "f":
        bad = ~(abs(array) <= 3) | (array != np.trunc(array))
    else:
        bad = (array > 3) | (array < -3)
    if bad.any():
        index = np.argwhere(bad)[0]
        place = f"entry {index[-1] + 1}" if len(index) else "the entry"
        if len(index) == 2:
            place = f"row {index[0] + 1}, {place}"
        raise InputError(f"{place}: {array[tuple(index)]} is no integer from -3 to 3")
    return array.astype(np.int8).view(np.uint8) & np.uint8(3)

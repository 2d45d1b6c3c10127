"""The errors, one for each way to end without a yes, and the plain checks that raise them."""

from collections.abc import Sequence
from numbers import Integral
from typing import Any


class DoobError(Exception):
    """Base of every error that doobcodes raises on purpose. Its argument is the message.

    One that is neither an `InputError` nor an `InvalidError` is a fault of ours.

    Example:
        >>> import doobcodes
        >>> try:
        ...     doobcodes.construct(99)
        ... except doobcodes.DoobError as error:
        ...     print(type(error).__name__)
        InputError
    """


class InputError(DoobError, ValueError):
    """Bad usage, unreadable input, or input past a stated limit (exit 2).

    Its argument is the message, which names the cause and the place.

    Example:
        >>> import doobcodes
        >>> try:
        ...     doobcodes.search(3, seed=0.5)
        ... except doobcodes.InputError as error:
        ...     print(error)
        the seed must be an integer, not 0.5
    """


class InvalidError(DoobError):
    """Well-formed input that states something false (exit 1).

    Args:
        message: What is false.
        witness: The same as data, kept in the attribute `witness`.

    Example:
        >>> import doobcodes
        >>> twice = doobcodes.CheckMatrix([[1, 1]], m=0)
        >>> try:
        ...     doobcodes.Code(twice)
        ... except doobcodes.InvalidError as error:
        ...     print(error.witness["reason"])
        covered twice
    """

    def __init__(self, message: str, **witness: Any) -> None:
        super().__init__(message)
        self.witness = witness


class GaveUpError(DoobError):
    """Out of time or of ideas (exit 3). It says nothing about the question."""


class InternalError(DoobError):
    """Two parts of the program disagree (exit 70)."""


def brief(value: object) -> str:
    """Quote a user's value in a message: escaped, and cut short."""
    text = repr(value)
    return text if len(text) <= 48 else text[:45] + "..."


def require_integer(value: object, name: str, low: int, high: int) -> int:
    """Return `value` if it is an integer from `low` to `high`. Booleans are not."""
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise InputError(f"{name} must be an integer, not {brief(value)}")
    number = int(value)
    if not low <= number <= high:
        raise InputError(f"{name} must be from {low} to {high}, not {brief(number)}")
    return number


def require_choice(value: object, name: str, choices: Sequence[str]) -> None:
    if value not in choices:
        raise InputError(f"the {name} must be one of {', '.join(choices)}, not {brief(value)}")


def require_list(value: Any, place: str, length: int | None = None) -> list[Any]:
    value = value.tolist() if hasattr(value, "tolist") else value
    if not isinstance(value, list | tuple):
        raise InputError(f"{place} must be a list, not {brief(value)}")
    if length is not None and len(value) != length:
        raise InputError(f"{place} must have {length} entries, not {len(value)}")
    return list(value)


def require_fields(document: Any, place: str, *names: str) -> dict[str, Any]:
    if not isinstance(document, dict):
        raise InputError(f"{place} must be an object, not {brief(document)}")
    for name in names:
        if name not in document:
            raise InputError(f'{place} lacks the field "{name}"')
    return document

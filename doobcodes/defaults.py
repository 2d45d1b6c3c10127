"""Each default stands once, in the signature of a public function. Others look it up here."""

import inspect
from collections.abc import Callable
from typing import Any


def default_of(function: Callable[..., object], argument: str) -> Any:
    return inspect.signature(function).parameters[argument].default

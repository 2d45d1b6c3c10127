"""Reading modules, elements, polynomials and symmetries."""

from __future__ import annotations

import re
from typing import Any

from certify.standalone.core import require_form
from certify.standalone.module import Module
from certify.standalone.reading import integer, list_of

MAX_DELTA = 31  # The format keeps an element within 62 bits.
MAX_GENERATORS = 64
SYMMETRY_WORD = re.compile(r"(xi|frobenius)(\^-?[0-9]{1,18})?")


def read_module(delta: Any, gamma: Any) -> Module:
    integer(delta, "delta", 0, MAX_DELTA)
    integer(gamma, "gamma", 0, 2 * (MAX_DELTA - delta))
    require_form(delta + gamma > 0, "the module has no nonzero element")
    return Module(delta, gamma)


def read_element(value: Any, place: str, module: Module) -> int:
    """An element is written as its digits, the constant term first."""
    pattern = f"[0-3]{{{module.delta}}}[01]{{{module.gamma}}}"
    well_formed = type(value) is str and re.fullmatch(pattern, value)
    require_form(well_formed, f"{place} holds {value!r:.40}, which is no element")
    return module.pack(map(int, value))


def read_polynomial(value: Any, module: Module) -> list[int]:
    """Its coefficients, the constant term first."""
    require_form(module.delta >= 2, "a polynomial needs a delta of 2 or more")
    coefficients = list_of(value, "the polynomial", module.delta + 1)
    return [integer(c, "a coefficient", 0, 3) for c in coefficients]


def read_symmetry(value: Any, module: Module) -> list[Any]:
    """Words, and matrices whose column j is the image of basis vector j."""
    entries = list_of(value, "symmetry")
    require_form(len(entries) <= MAX_GENERATORS, "there are too many symmetries")
    rank = len(module.basis)
    for entry in entries:
        if type(entry) is str:
            require_form(SYMMETRY_WORD.fullmatch(entry), f"unknown symmetry {entry!r:.40}")
            continue
        require_form(type(entry) is dict and list(entry) == ["matrix"], "unknown symmetry")
        for row, modulus in zip(list_of(entry["matrix"], "a matrix", rank), module.moduli):
            for digit in list_of(row, "a row of a matrix", rank):
                integer(digit, "an entry of a matrix", 0, modulus - 1)
    return entries

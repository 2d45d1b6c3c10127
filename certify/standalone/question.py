"""Questions.

A question asks for a partition of the nonzero elements into m sixtuples {a, b, a+b, -a, -b, -a-b},
n' triples {a, b, a+b} of order 2, and n'' triples {c, 2c, -c}, which a given group keeps. Such a
partition is the same thing as an additive 1-perfect code in D(m, n' + n'') with that symmetry.

With "permutation", the group must never send an element to another one of the same block.
With "teichmuller", the triples {c, 2c, -c} must be those of the powers c of xi.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from certify.standalone.core import require_form
from certify.standalone.module import Module
from certify.standalone.notation import read_module, read_polynomial, read_symmetry
from certify.standalone.reading import fields, integer, list_of


class Question(NamedTuple):
    module: Module
    polynomial: list[int]
    symmetry: list[Any]
    permutation: bool
    params: tuple[int, int, int]  # m, n', n''
    triples: str


def read_question(value: Any) -> Question:
    names = "delta", "gamma", "polynomial", "symmetry", "permutation", "params", "triples"
    delta, gamma, h, symmetry, permutation, params, triples = fields(value, "the question", *names)
    module = read_module(delta, gamma)
    h = read_polynomial(h, module)
    symmetry = read_symmetry(symmetry, module)
    require_form(type(permutation) is bool, "permutation must be true or false")
    require_form(triples in ("teichmuller", "any"), "triples must be teichmuller or any")
    m, n1, n2 = (integer(k, "params", 0, module.size) for k in list_of(params, "params", 3))

    # A question that contradicts itself is refused, since "none exists" would mislead.
    require_form(6 * m + 3 * n1 + 3 * n2 == module.size - 1, "params miscount the elements")
    require_form(3 * n1 + n2 == 2 ** (delta + gamma) - 1, "params miscount those of order 2")
    require_form(n2 <= 2**delta - 1, "params ask for more triples than there are doubles")
    if triples == "teichmuller":  # By the counts above, n' = 0 implies gamma = 0.
        require_form(n1 == 0, "Teichmueller triples need gamma = 0 and n' = 0")
    return Question(module, h, symmetry, permutation, (m, n1, n2), triples)

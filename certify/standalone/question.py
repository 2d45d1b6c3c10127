"""The question that a refutation answers.

A question asks for a partition of the nonzero elements into m sixtuples {a, b, a+b, -a, -b, -a-b},
n' triples {a, b, a+b} of order 2, and n'' triples {c, 2c, -c}, invariant under a given group.
That is the same thing as an additive 1-perfect code in D(m, n' + n'') with that symmetry.

With "permutation", the group must never send an element to another one of the same block.
With "teichmuller", the triples {c, 2c, -c} must be those of the powers c of xi.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from certify.standalone.core import require_form
from certify.standalone.module import BLOCK_KINDS, Block, Map, Module
from certify.standalone.reading import (
    fields,
    integer,
    list_of,
    read_module,
    read_polynomial,
    read_symmetry,
)
from certify.standalone.symmetry import Images, automorphism, check_polynomial, map_power

MAX_LETTERS = 64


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


def question_moves(question: Question) -> list[Map]:
    """Claim: the polynomial is basic primitive, and the generators are automorphisms."""
    module, h = question.module, question.polynomial
    check_polynomial(module, h)
    return [automorphism(module, h, entry) for entry in question.symmetry]


def is_wanted(question: Question, block: Block, is_teichmuller: Callable[[int], bool]) -> bool:
    """Return whether the question allows this block, if we leave its group aside.

    The last argument tells the powers of xi and their negatives from the other elements.
    """
    kind = question.module.kind(block)
    if kind is None or question.params[BLOCK_KINDS.index(kind)] == 0:
        return False
    if question.triples == "teichmuller":  # Those lie in the triples, and no other unit does.
        return any(map(is_teichmuller, block)) == (kind == "triples")
    return True


class GeneratorProduct(NamedTuple):
    """A power of a product of the question's generators, which therefore lies in its group."""

    factors: list[int]  # The numbers of the generators to multiply, from 0.
    power: int


def read_subgroup_element(value: Any, question: Question) -> GeneratorProduct:
    word, power = fields(value, "an element of the group", "word", "power")
    length = len(list_of(word, "a group word"))
    require_form(1 <= length <= MAX_LETTERS, "a group word is empty or too long")
    for letter in word:
        integer(letter, "a letter", 0, len(question.symmetry) - 1)
    return GeneratorProduct(word, integer(power, "a power", 1, 2**62 - 1))


def evaluate_products(question: Question, products: Sequence[GeneratorProduct]) -> list[Images]:
    module = question.module
    generators = question_moves(question)
    values = []
    for factors, power in products:
        images = tuple(module.basis)
        for factor in reversed(factors):  # The last factor acts first.
            images = tuple(map(generators[factor], images))
        values.append(map_power(module, images, power))
    return values

"""The subgroup that a certificate names.

Each of its generators is a power of a product of the question's generators, so it lies in the
question's group. A linear map is stored as the list of the images of the basis.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from certify.standalone.core import require_form, require_size
from certify.standalone.module import Map, Module
from certify.standalone.question import Question, question_moves
from certify.standalone.reading import fields, integer, list_of

Images = tuple[int, ...]

MAX_LETTERS = 64
MAX_SUBGROUP_ORDER = 4096


class GeneratorProduct(NamedTuple):
    factors: list[int]  # The numbers of the generators to multiply, from 0.
    power: int


def read_subgroup_element(value: Any, question: Question) -> GeneratorProduct:
    word, power = fields(value, "an element of the group", "word", "power")
    length = len(list_of(word, "a group word"))
    require_form(1 <= length <= MAX_LETTERS, "a group word is empty or too long")
    for letter in word:
        integer(letter, "a letter", 0, len(question.symmetry) - 1)
    return GeneratorProduct(word, integer(power, "a power", 1, 2**62 - 1))


def image_of(module: Module, images: Images, x: int) -> int:
    total = 0
    for digit, image in zip(module.digits(x), images):
        for _ in range(digit):
            total = module.add(total, image)
    return total


def displacement(module: Module, h: Images, y: int) -> int:
    return module.add(image_of(module, h, y), module.neg(y))


def composed(module: Module, outer: Images, inner: Images) -> Images:
    return tuple(image_of(module, outer, x) for x in inner)


def map_power(module: Module, images: Images, exponent: int) -> Images:
    if exponent == 0:
        return tuple(module.basis)
    root = map_power(module, images, exponent // 2)
    square = composed(module, root, root)
    return composed(module, square, images) if exponent % 2 else square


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


def orbit_of_tuple(start: Images, moves: Sequence[Map]) -> list[Images]:
    """All images of a tuple of elements, under the group that the moves generate.

    For the basis this lists the group itself.
    """
    orbit, seen = [start], {start}
    for current in orbit:  # The list grows as images are found.
        for move in moves:
            image = tuple(map(move, current))
            if image not in seen:
                seen.add(image)
                orbit.append(image)
        require_size(len(orbit) <= MAX_SUBGROUP_ORDER, "the subgroup")
    return orbit

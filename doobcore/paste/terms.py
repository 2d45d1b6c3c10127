"""Sums of products, for polynomials and for symmetries such as `(1+2xi)*f`."""

import re
from typing import Any, NamedTuple

from doobcore.files.text import check_nesting
from doobcore.paste.expressions import parser
from doobcore.runtime.errors import InputError, brief

_GRAMMAR = r"""
start: first_term term*
first_term: SIGN* _product
term: SIGN+ _product
_product: _factor ("*" _factor | factor)*
_factor: number | factor
number: NUMBER [POWER]
factor: (NAME | "(" start ")" | "{" start "}") [POWER]

NUMBER: /[0-9]{1,18}(\.0*)?/
NAME: /[^\W\d_]\w*/
POWER.2: /(\^|\*\*) *(-? *[0-9]{1,18}|\( *-? *[0-9]{1,18} *\)|\{ *-? *[0-9]{1,18} *\})/
SIGN: "+" | "-"
%ignore /\s+/
"""
"""A number does not follow a factor without a `*`, since a sign may have been lost there."""

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_TIMES = re.compile(r"\\(?:cdot|times|circ)(?![A-Za-z])|\\\*|[×·⋅∘]")
_MAX_CHARACTERS = 10_000
"""No formula needs more characters, and patterns that take quadratic time can bear these."""


class Factor(NamedTuple):
    base: "int | str | list[Term]"
    exponent: int


class Term(NamedTuple):
    sign: int
    factors: list[Factor]


def check_length(text: str, name: str) -> None:
    if len(text) > _MAX_CHARACTERS:
        raise InputError(f"{name} has over {_MAX_CHARACTERS:,} characters")


def _factor(node: Any) -> Factor:
    base, power = node.children
    exponent = int(re.sub(r"[^-0-9]", "", power)) if power else 1
    if node.data == "number":
        return Factor(int(base.partition(".")[0]), exponent)
    return Factor(base.lower() if isinstance(base, str) else _terms(base), exponent)


def _terms(node: Any) -> list[Term]:
    terms = []
    for term in node.children:
        factors = [_factor(child) for child in term.children if not isinstance(child, str)]
        terms.append(Term((-1) ** term.children.count("-"), factors))
    return terms


def parse_sum(text: str) -> list[Term]:
    """Parse a formula, however it writes its powers, products and subscripts."""
    from lark import UnexpectedInput

    check_length(text, "the formula")
    check_nesting(text.replace("(", "[").replace(")", "]"))
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda match: "^" + match[0].translate(_SUPERSCRIPTS), text)
    text = re.sub(r"_\{(\w+)\}", r"_\1", _TIMES.sub("*", text))
    text = re.sub(r"\\(?=[A-Za-z])|\\[,;! ]|\$", " ", re.sub("[\u2212\u2013]", "-", text))
    try:
        return _terms(parser(_GRAMMAR).parse(text))
    except UnexpectedInput as error:
        token = getattr(error, "token", None)
        if token is not None and token.type == "NUMBER":
            raise InputError(f"a sign is missing before {token}") from None
        rest = text if token == "" else text[error.pos_in_stream or 0 :]
        raise InputError(f"cannot read {brief(rest.strip())}") from None

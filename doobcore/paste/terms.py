"""The grammar of sums of products, for polynomials and for symmetries such as `(1+2xi)*f`.

sum    = term, with `+` or `-` between terms
term   = factor, with `*` or nothing between factors
factor = (number | name | `(` sum `)`) [`^` integer]
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from doobcore.paste.tokens import Line, Token, outline, tokenize
from doobcore.runtime.errors import InputError, brief

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_TIMES = re.compile(r"\\(?:cdot|times|circ)(?![A-Za-z])|\\\*|×")
_EXPONENT = re.compile(r"[({]? ?([-+]? ?[0-9]{1,18}) ?[)}]?")
_MAX_DIGITS = 18
"""So that a number fits 64 bits."""
_MAX_CHARACTERS = 10_000
"""Far more than any formula needs, and few enough for parsing in quadratic time."""


class Factor(NamedTuple):
    base: "int | str | list[Term]"
    exponent: int


class Term(NamedTuple):
    sign: int
    factors: list[Factor]


def check_length(text: str, name: str) -> None:
    if len(text) > _MAX_CHARACTERS:
        raise InputError(f"{name} has over {_MAX_CHARACTERS:,} characters")


def formula_tokens(text: str) -> tuple[list[Token], list[Line]]:
    """The tokens and the comments, however powers, products and subscripts are written."""
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda match: "^" + match[0].translate(_SUPERSCRIPTS), text)
    text = re.sub(r"_\{(\w+)\}", r"_\1", _TIMES.sub("*", text))
    return tokenize(text, runs=False)


def _unreadable(tokens: Sequence[Token], why: str = "") -> InputError:
    return InputError(f"cannot read {brief(outline(tokens))}{why}")


def _take_factor(rest: list[Token]) -> Factor:
    """Remove the first factor from the tokens."""
    token = rest.pop(0)
    base: int | str | list[Term]
    if token.kind == "number" and len(token.text) <= _MAX_DIGITS:
        base = int(token.text.partition(".")[0])
    elif token.kind == "name":
        base = token.text.lstrip("\\").lower()
    elif token.kind == "bracket" and token.text in "({":
        base = parse_sum(token.inside)
    else:
        raise _unreadable([token, *rest])
    if not rest or rest[0].text not in ("^", "**"):
        return Factor(base, 1)
    end = 3 if outline(rest[1:2]) == "-" else 2
    exponent = _EXPONENT.fullmatch(outline(rest[1:end]))
    if exponent is None:
        raise _unreadable([token, *rest[:end]])
    del rest[:end]
    return Factor(base, int(exponent[1].replace(" ", "")))


def parse_sum(tokens: Sequence[Token]) -> list[Term]:
    rest = [token for token in tokens if token.kind != "newline"]
    terms: list[Term] = []
    while rest or not terms:
        sign = 1
        while rest and rest[0].text in ("+", "-"):
            sign *= -1 if rest.pop(0).text == "-" else 1
        factors: list[Factor] = []
        while not factors or (rest and rest[0].text not in ("+", "-")):
            if factors and rest[0].kind == "number":
                raise _unreadable(tokens, f": a sign is missing before {brief(rest[0].text)}")
            if factors and rest[0].text == "*":
                rest.pop(0)
            if not rest:
                raise _unreadable(tokens, ": it ends too soon")
            factors.append(_take_factor(rest))
        terms.append(Term(sign, factors))
    return terms

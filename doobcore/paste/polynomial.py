"""Polynomials as people and systems write them: as a sum of terms, or as a list of coefficients."""

import math
import re
from itertools import zip_longest
from typing import Any

from doobcore.arithmetic.polynomial import (
    Polynomial,
    default_polynomial,
    format_polynomial,
    require_basic_primitive,
)
from doobcore.paste import rings
from doobcore.paste.messages import Line, left_aside, refusal
from doobcore.paste.objects import plain
from doobcore.paste.spelling import PROMPT, in_plain_notation, without_comments
from doobcore.paste.terms import Factor, Term, check_length, parse_sum
from doobcore.runtime.errors import InputError, brief, require_integer, require_list

_MAX_DEGREE = 9999
"""This limit is far above any delta, so that an error can name a wrong degree as such."""
_EXAMPLES = "write it as x^3+2x^2+x+3, or as a list: low:3,1,2,1 or high:1,2,1,3"
_PRODUCT = "cannot read a product of polynomials: multiply it out"

_LATEX = re.compile(r"\\(?:left|right|operatorname|mathbb)|\$(?!\.1)")
_DECLARATION = re.compile(
    r"(?m)(?:^|(?<=;)) *(?:[\w.]+ ?<\w+> ?:?=|syms |\w+ ?:?= ?(?:\w+\.)?"
    r"(?:Indeterminate|polygen|[Ss]ymbols?|var|PolynomialRing|Integers|Zmod)\b)[^;+\n]*+;*"
)
"""A statement that only names a ring or a variable."""
_FRAMED = re.compile(
    r"""
    (?: polynomial: | \\?\w+ (?: [ ]? [(\[] \\?\w+ [])] )? [ &]* :?= )? [ ]*
    (?P<quote>["']?) (?P<formula>.*?) (?P=quote)
    (?: [ .,;~] | \\\\ | =[ ]?0 | \(mod[ ]4\) | \\?[pb]?mod[ ]?\{?4\}? | \*[ ]?One\([^()]*\)
      | (?:\\in|∈) [ ]? \{?Z\}?_?4 (?:\[\w\])? )*
    """,
    re.X,
)
"""A formula, with its name before it and its ring or a full stop after it."""
_CALL = re.compile(
    r"""
    \{? (?P<function>\w+) \}? (?: [ ]?![ ]? \(? | \{?\( ) (?: [A-Z][\w() ]* , [ ]? (?=\[) )?
    (?P<formula>.*?)
    (?: ,[ ]? (?: [^\W\d]\w{0,2} | 4 | modulus=4 | symbol='\w' | \w+=\[-1\.?,[ ]1\.?\]
                | (?:domain=)? '? (?: ZZ | \{Z\} | GF\((?:2|4|2\^2)\) ) '? ) )*
    [ ]? (?: \) \}? | (?<=\]) )
    """,
    re.X,
)
"""A call such as `Poly(x^3 + 1, x, modulus=4)`, or Magma's `P ! [...]`. sympy calls Z4 GF(4)."""
_ORDERS = {
    **dict.fromkeys(("polrev", "polynomial", "univariatepolynomial", "r", "p"), "low"),
    **dict.fromkeys(("pol", "poly", "poly1d", "poly2sym"), "high"),
    **dict.fromkeys(("array", "vector", "mod", "lift"), ""),
}
"""The known functions, each with the coefficient that comes first if it is given a list."""
_NUMBER = r"-?[0-9]{1,9}(?:\.0*)?"
_ENTRIES = rf"(?P<entries>{_NUMBER}(?:[ ,;]+{_NUMBER})+),?"
_LIST = re.compile(rf"(?:(?P<order>low|high) ?: ?)?[\[({{]? *{_ENTRIES} *[])}}]?", re.I)


def _with_raised_powers(text: str) -> str:
    """Put the exponents, which sympy and NumPy print above the terms, into the line of those."""
    lines = text.strip("\n").split("\n")
    if len(lines) != 2 or not re.fullmatch(r" [ 0-9]+", lines[0]):
        return text
    pieces = []
    for above, below in zip_longest(*lines, fillvalue=" "):
        if above != " " and below != " ":
            raise InputError(
                "the exponents do not stand beside the variable; paste both lines whole"
            )
        pieces.append(below if above == " " else "⁰¹²³⁴⁵⁶⁷⁸⁹"[int(above)])
    return "".join(pieces)


def _last_answer(text: str) -> tuple[str, list[Line]]:
    """Return what a transcript printed last, and the lines before. Other text stays whole."""
    lines = text.split("\n")
    typed = [i for i, line in enumerate(lines) if re.match(rf"{PROMPT} *[^\s\[\d]", line)]
    answer = "\n".join(lines[typed[-1] + 1 :]) if typed else ""
    if not re.match(r"\s*(?:%\d+ = )?[\w\[]", answer) or lines[typed[-1]].rstrip()[-1] in "+-,=":
        return text, []
    earlier = [Line(*line) for line in enumerate(lines[: typed[-1] + 1], 1)]
    return "\n" * len(earlier) + answer, earlier


def _formula(code: str) -> tuple[str, str]:
    """Return the polynomial itself on one line, and the order that a function around it implies."""
    code = in_plain_notation(_LATEX.sub("", code)).replace("$.1", "x").replace(".^", "^")
    formula, order = " ".join(_DECLARATION.sub("", code).split()), ""
    while framed := _FRAMED.fullmatch(formula):
        formula = framed["formula"]
        call = _CALL.fullmatch(formula)
        if not call or call["function"].lower() not in _ORDERS:
            break
        formula, order = call["formula"].strip(), _ORDERS[call["function"].lower()] or order
    return formula, order


def _factor(factor: Factor, variables: set[str]) -> list[int]:
    base, exponent = factor
    if not 0 <= exponent <= _MAX_DEGREE:
        raise InputError(f"cannot read the exponent {exponent}")
    if isinstance(base, str):
        variables.add(base)
        return [0] * exponent + [1]
    coefficients = [base] if isinstance(base, int) else _sum(base, variables)
    if len(coefficients) == 1:
        return [pow(coefficients[0], exponent, 4)]
    if exponent != 1:
        raise InputError(_PRODUCT)
    return coefficients


def _sum(terms: list[Term], variables: set[str]) -> list[int]:
    """Return the coefficients. A term has one factor with x, since `2x^2 x` has lost a sign."""
    total: list[int] = []
    for term in terms:
        *constants, longest = sorted((_factor(each, variables) for each in term.factors), key=len)
        if any(len(constant) > 1 for constant in constants):
            raise InputError(_PRODUCT)
        scale = term.sign * math.prod(constant[0] for constant in constants)
        total = [(a + scale * b) % 4 for a, b in zip_longest(total, longest, fillvalue=0)]
    return total


def _parse(text: str, code: str) -> tuple[list[int], str]:
    """Return the coefficients as written, and which come first: `low`, `high`, or "" if unsaid."""
    formula, order = _formula(code)
    rings.check_code(Line(1, formula if "Poly" in text.replace("Polynomial", "") else text))
    if re.fullmatch("(?:low:|high:)?[0-9]{2,}|0[bx][0-9a-f]+", formula):
        raise InputError(f"a number is not read, and coefficients need commas; {_EXAMPLES}")
    if listed := _LIST.fullmatch(formula):
        entries = re.split("[ ,;]+", listed["entries"])
        return [int(float(entry)) for entry in entries], (listed["order"] or order).lower()
    variables: set[str] = set()
    try:
        coefficients = _sum(parse_sum(formula), variables)
    except InputError as error:
        raise InputError(f"in the polynomial: {error}; {_EXAMPLES}") from None
    if len(variables) > 1:
        names = ", ".join(sorted(variables))
        raise InputError(f"the polynomial has more than one variable ({brief(names)}); {_EXAMPLES}")
    return coefficients, "low"


def _from_object(given: Any) -> tuple[list[Any], str]:
    """Return the coefficients and their order, for a list or a polynomial of Sage or NumPy."""
    if hasattr(given, "coef"):
        highest_first = hasattr(given, "coeffs")  # poly1d
        whole = [int(c) if c == int(c) else c for c in given.coef.tolist()]
        return whole, "high" if highest_first else "low"
    coefficients = plain(given)
    if not isinstance(coefficients, list | tuple) and not hasattr(coefficients, "shape"):
        raise InputError(f"a polynomial is a string or a list of integers, not {brief(given)}")
    order = "low" if hasattr(given, "leading_coefficient") else ""
    return require_list(coefficients, "the polynomial"), order


def _check_unsaid_order(coefficients: list[int], aside: list[Line]) -> list[str]:
    """A bare list starts at the constant term. Note or refuse one that may be meant otherwise."""
    if not coefficients or coefficients[0] != 1 or coefficients == coefficients[::-1]:
        return []
    other_way = f"if it starts at the leading term, write high:{','.join(map(str, coefficients))}"
    if coefficients[-1] not in (0, 1):
        raise InputError(
            "a coefficient list starts at the constant term, and read so this one is not monic; "
            + other_way
        )
    if aside:
        raise refusal(
            aside[-1], "could change the order of the coefficients; start with low: or high:"
        )
    return [
        f"read the list from the constant term, as {format_polynomial(coefficients)}; {other_way}"
    ]


def read_polynomial(delta: int, given: Any) -> tuple[Polynomial, list[str]]:
    """Return the default polynomial, or the user's if it is basic primitive; and notes."""
    if given is None:
        return default_polynomial(delta), []
    is_text = isinstance(given, str) or type(given).__module__.startswith(("sympy", "galois"))
    aside: list[Line] = []
    if is_text:
        check_length(str(given), "the polynomial")
        answer, aside = _last_answer(_with_raised_powers(str(given)))
        code, comments = without_comments(answer)
        aside += comments
        listed, order = _parse(str(given), code)
    else:
        listed, order = _from_object(given)
    coefficients = [require_integer(c, "a coefficient", -(10**18), 10**18) % 4 for c in listed]
    notes = [] if order else _check_unsaid_order(coefficients, aside)
    if is_text and re.search(r"GF\((4|2\^2)\)", str(given)):
        notes.append("read the coefficients as residues mod 4, and not as elements of GF(4)")
    if order == "high":
        coefficients.reverse()
    polynomial = require_basic_primitive(delta, coefficients)
    if isinstance(given, str) and given.replace(" ", "") != format_polynomial(polynomial):
        notes.insert(0, f"read the polynomial as {format_polynomial(polynomial)}")
    return polynomial, notes + left_aside(aside)

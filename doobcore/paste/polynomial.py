"""Polynomials as people and systems write them: as a sum of terms, or as a list of coefficients."""

import math
import re
from itertools import groupby, zip_longest
from typing import Any

from doobcore.arithmetic.polynomial import (
    Polynomial,
    default_polynomial,
    format_polynomial,
    require_basic_primitive,
)
from doobcore.paste.messages import left_aside
from doobcore.paste.objects import plain
from doobcore.paste.rings import other_ring
from doobcore.paste.terms import Factor, Term, check_length, formula_tokens, parse_sum
from doobcore.paste.tokens import Line, Token, outline, split
from doobcore.paste.vocabulary import either
from doobcore.runtime.errors import InputError, brief, require_integer, require_list

_MAX_DEGREE = 9999
"""Far above any delta, so that a wrong degree is named as such; a list that long is cheap."""
_EXAMPLES = "write it as x^3+2x^2+x+3, or as a list: low:3,1,2,1 or high:1,2,1,3"
_JOINERS = {"+", "-", ",", "=", ":="}
"""With one of these on either side, a line end does not end the polynomial."""
_PRODUCT = "cannot read a product of polynomials: multiply it out"

_DECLARATION = re.compile(
    either(
        r"[\w.]+ ?<\w+> ?:?=.*",  # P<x> := PolynomialRing(Z4)
        r"\w+ ?:?= ?(?:\w+\.)?(?:Indeterminate|polygen|[Ss]ymbols?|var|PolynomialRing)\b[^+]*",
        r"\w+ ?:?= ?(?:Integers|Zmod|X\()[^+]*",
        r"syms \w+",
    )
)
"""A statement that only names a ring or a variable."""
_LABEL = re.compile(r"\\?\w+(?: ?[(\[] ?\\?\w+ ?[])])? ?&?")
"""The `h` or `h_3(X)` before an equals sign."""
_ENDING = re.compile(
    either(
        r"[.,~]|\\\\|= ?0",
        r"\(mod 4\)|\\?[pb]?mod ?\{?4\}?",
        r"(?:\\?in|∈|over) ?(?:\\mathbb ?)?\{?Z\}?_?4(?: ?\[\w\])?",
        r"\* ?(?:1|One\([^()]*\))",
    )
)
_LONGEST_ENDING = 6
"""In tokens, of which `\\in \\mathbb{Z}_4[x]` has most."""
_NUMBER = r"-?[0-9]{1,9}(?:\.0*)?"
_ENTRIES = rf"(?P<entries>{_NUMBER}(?:[ ,;]+{_NUMBER})+),?"
_LISTS = [
    re.compile(rf"(?:(?P<order>low|high) ?: ?)?[\[({{]? ?{_ENTRIES} ?[])}}]?", re.I),
    re.compile(rf"\w+ ?! ?(?P<order>)\[ ?{_ENTRIES} ?\]"),  # Magma
    re.compile(
        r"(?:\w+\.)*(?P<order>\w+)\((?:[A-Z][\w() ]*, ?)?"
        rf"\[ ?{_ENTRIES} ?\](?: ?\* ?One\([^()]*\))?"
        r"(?:, ?(?:\w|modulus=4|dtype=[\w.]+|symbol='\w'|(?:domain|window)=\[-1\.?, 1\.?\]))*\)"
    ),
]
_ORDERS = {
    **dict.fromkeys(("low", "polrev", "polynomial", "univariatepolynomial", "r", "p"), "low"),
    **dict.fromkeys(("high", "pol", "poly", "poly1d", "poly2sym"), "high"),
    **dict.fromkeys(("", "array", "vector"), ""),
}
"""Which coefficient comes first in the list that a function takes."""
_LEADING_FIRST = re.compile(r"high|lead|descend|decreas|revers|down|top|all_coeffs|Vec\(", re.I)
_WRAPPER = re.compile(r"(?:\w+\.)?Poly|\{Poly\}|Mod|lift|[RP]|\w+ ?!")
"""A function, or a ring of Sage or Magma. `{Poly}` is what is left of LaTeX's operator."""
_SETTING = re.compile(
    either(
        r"[^\W\d]\w{0,2}",  # The variable.
        r"4|modulus ?= ?4",
        r"(?:domain ?= ?)?'?(?:ZZ|GF\((?:2|4|2\^2)\))'?",  # sympy calls Z4 GF(4).
        r"domain=.*(?:Z\}|F\}_4)",
    )
)


def _with_raised_powers(text: str) -> str:
    """sympy and NumPy print the exponents on a line of their own, above the terms."""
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


def _last_answer(lines: list[list[Token]]) -> list[list[Token]]:
    """Of a transcript, what was printed last. A sum that goes on below its prompt stays whole."""
    prompted = [index for index, line in enumerate(lines) if line[0].kind == "prompt"]
    if not prompted or prompted[-1] == len(lines) - 1:
        return lines
    command, *answer = lines[prompted[-1] :]
    return lines if {command[-1].text, answer[0][0].text} & _JOINERS else answer


def _statement(tokens: list[Token]) -> list[Token]:
    """The one statement that is no declaration, without its prompt. It may take several lines."""
    lines = split(tokens, "\n")
    lines = _last_answer([line for line in lines if any(token.kind != "prompt" for token in line)])
    lines = [line[1:] if line[0].kind in ("prompt", "output") else line for line in lines]
    joined: list[Token] = []
    for part in (part for line in lines for part in split(line, ";") if part):
        if _DECLARATION.fullmatch(outline(part)):
            continue
        if joined and not {joined[-1].text, part[0].text} & _JOINERS:
            if {token.kind for token in joined + part} != {"number"}:  # A coefficient a line.
                raise InputError(f"cannot read {brief(outline(part))} after the polynomial")
            part[0].spaced = True
        joined += part
    return joined


def _unused(tokens: list[Token], used: list[Token]) -> list[Line]:
    """Each stretch of a line that is not in use, if it is more than punctuation."""
    in_use = set(map(id, used))
    aside = []
    for line in split([token for token in tokens if token.kind != "prompt"], "\n"):
        for is_used, stretch in groupby(line, lambda token: id(token) in in_use):
            text = outline(list(stretch))
            if not is_used and re.search(r"\w", text):
                aside.append(Line(line[0].line, text))
    return aside


def _formula(text: str) -> tuple[list[Token], list[Line]]:
    """The tokens of the polynomial itself, without its name and its ending; and all the rest."""
    text = re.sub(r"""\A\s*(["'])([^"']*)\1\s*\Z""", r"\2", text)
    text = re.sub(r"(?<=[a-z])\.\^", "^", text)  # MATLAB
    text = text.removeprefix("polynomial:")  # As our own answers have it.
    whole, comments = formula_tokens(_with_raised_powers(text))
    tokens = _statement(whole)
    label = split(tokens, "=", ":=")[0]
    if len(label) < len(tokens) and _LABEL.fullmatch(outline(label)):
        tokens = tokens[len(label) + 1 :]
    for start in reversed(range(1, len(tokens))):
        if _ENDING.fullmatch(outline(tokens[start : start + _LONGEST_ENDING + 1])):
            tokens = tokens[:start]
    return tokens, comments + _unused(whole, tokens)


def _unwrapped(tokens: list[Token]) -> list[Token]:
    """The first argument of `Poly(x^3 + 1, x, modulus=4)`."""
    if not _WRAPPER.fullmatch(outline(tokens[:-1])) or tokens[-1].kind != "bracket":
        return tokens
    formula, *settings = split(tokens[-1].inside, ",")
    for setting in map(outline, settings):
        if not _SETTING.fullmatch(setting):
            raise InputError(f"the polynomial is given with {brief(setting)}, not over Z4")
    return _unwrapped(formula)


def _listed(text: str) -> tuple[list[int], str] | None:
    """As `_parse`, if the text is a list of coefficients."""
    if re.fullmatch("(?:(?:low|high):)?[0-3]{3,}", text):
        commas = re.sub("(?<=[0-9])(?=[0-9])", ",", text)
        raise InputError(f"the coefficients of the polynomial need commas: {commas}")
    if re.fullmatch("[0-9]{2,}|0[bx][0-9a-f]+", text):
        raise InputError(f"a number is not read as a polynomial; {_EXAMPLES}")
    for pattern in _LISTS:
        match = pattern.fullmatch(text)
        if match and (order := (match["order"] or "").lower()) in _ORDERS:
            entries = re.split("[ ,;]+", match["entries"])
            return [int(entry.partition(".")[0]) for entry in entries], _ORDERS[order]
    return None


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
    """The coefficients. All factors of a term but one are constants: `2x^2 x` has lost a sign."""
    total: list[int] = []
    for term in terms:
        *constants, longest = sorted((_factor(each, variables) for each in term.factors), key=len)
        if any(len(constant) > 1 for constant in constants):
            raise InputError(_PRODUCT)
        scale = term.sign * math.prod(constant[0] for constant in constants)
        total = [(a + scale * b) % 4 for a, b in zip_longest(total, longest, fillvalue=0)]
    return total


def _parse(text: str, tokens: list[Token]) -> tuple[list[int], str]:
    """The coefficients as written, and their order: `low` or `high` first, or "" if unsaid."""
    # `_unwrapped` checks the settings of Poly(...) by its own rule.
    if "Poly" not in outline(tokens[:3]) and (ring := other_ring(text)):
        raise InputError(f"the polynomial is over {ring}, not over Z4; give its Hensel lift")
    if listed := _listed(outline(tokens)):
        return listed
    variables: set[str] = set()
    try:
        coefficients = _sum(parse_sum(_unwrapped(tokens)), variables)
    except InputError as error:
        raise InputError(f"in the polynomial: {error}; {_EXAMPLES}") from None
    if len(variables) > 1:
        names = ", ".join(sorted(variables))
        raise InputError(f"the polynomial has more than one variable ({brief(names)}); {_EXAMPLES}")
    return coefficients, "low"


def _from_object(given: Any) -> tuple[list[Any], str]:
    """As `_parse`, for a list, or a polynomial of Sage or NumPy."""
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
    """A bare list starts at the constant term. Speak up if it may be meant the other way."""
    if not coefficients or coefficients[0] != 1 or coefficients == coefficients[::-1]:
        return []
    other_way = f"if it starts at the leading term, write high:{','.join(map(str, coefficients))}"
    if coefficients[-1] not in (0, 1):
        raise InputError(
            "a coefficient list starts at the constant term, and read so this one is not monic; "
            + other_way
        )
    for number, text in aside:
        if _LEADING_FIRST.search(text):
            raise InputError(
                f"line {number}: {brief(text)} is not read, and could change the order of the "
                f"coefficients; {other_way}, and otherwise start it with low:"
            )
    return [
        f"read the list from the constant term, as {format_polynomial(coefficients)}; {other_way}"
    ]


def read_polynomial(delta: int, given: Any) -> tuple[Polynomial, list[str]]:
    """The default polynomial, or the user's once it has proved basic primitive; and notes."""
    if given is None:
        return default_polynomial(delta), []
    is_text = isinstance(given, str) or type(given).__module__.startswith(("sympy", "galois"))
    aside: list[Line] = []
    if is_text:
        check_length(str(given), "the polynomial")
        tokens, aside = _formula(str(given))
        listed, order = _parse(str(given), tokens)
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

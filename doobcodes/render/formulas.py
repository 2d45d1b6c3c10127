"""Turn the notation of our messages into TeX, so that a report sets each symbol in one way.

A sentence has its formulas between `$` signs, written as a terminal shows them: `$g = xi^12$`,
`$Z4^3 x Z2^2$` or `${c, 2c, -c}$`. Sentences hold only our own words and checked numbers.
"""

import re

_TO_TEX = [
    (r"[{}]", r"\\\g<0>"),
    (r"(?<=, )-\w", r"{\g<0>}"),  # MathML would space this sign as a subtraction.
    (r" x (?=Z2)", r" \\times "),
    (r"Z([24])", r"\\mathbf{Z}_\1"),
    (r"K4", r"K_4"),
    (r"\(matrix (\d+)\)|matrix (\d+)", r"M_\1\2"),
    (r"frobenius", r"f"),
    (r"(?<!\\)xi|ξ", r"\\xi "),
    (r"α", r"\\alpha "),
    (r"β", r"\\beta "),
    (r"θ", r"\\theta "),
    (r"±", r"\\pm "),
    (r"\*", r"\\cdot "),
    (r"([_^])(-?\d+)", r"\1{\2}"),
]
"""These substitutions apply in turn. Braces of sets come first, and those of exponents last."""


def tex(formula: str) -> str:
    """Return the TeX for one formula in the notation of our messages."""
    for pattern, replacement in _TO_TEX:
        formula = re.sub(pattern, replacement, formula)
    return formula


def plain(sentence: str) -> str:
    """Return a sentence as a terminal shows it."""
    return sentence.replace("$", "")

import random
import re

import numpy as np
import pytest

from doobcodes import InputError
from doobcore.paste.polynomial import read_polynomial


@pytest.mark.parametrize(
    "given",
    [
        "x^3+2x^2+x+3",
        "x**3 + 2*x**2 + x - 1",
        "h(x) = X^{3} − 2X^2 + X − 1",
        "x³+2x²+x+3",
        "3 + t + 2t^2 + t^3",
        "x^3 + 2 x^2 + x + (-1)",
        "(x^3+2x^2+x+3)",
        "x^3+2x^2+x+3.",
        "x^3+2x^2+x+3,",
        "x^3+2x^2+x+3 mod 4",
        "x^3+2\\cdot x^2+x+3",
        "h_3(X)=X^3+2X^2+X+3",
        "x^3 + 6x^2 + 5x - 1",
        "low:3,1,2,1",
        "HIGH: 1 2 1 -1",
        "high:[1, 2, 1, 3]",
        "[3, 1, 2, 1]",
        "(3, 1, 2, 1)",
        "3\n1\n2\n1\n",
        "h = [3, 1, 2, 1];",
        [3, 1, 2, 1],
        np.array([3, 1, 2, 1]),
        np.poly1d([1, 2, 1, 3]),
        np.polynomial.Polynomial([3, 1, 2, 1]),
    ],
    ids=repr,
)
def test_as_people_write_them(given):
    polynomial, notes = read_polynomial(3, given)
    assert polynomial == (3, 1, 2, 1)
    is_pasted = isinstance(given, str) and given != "x^3+2x^2+x+3"
    assert notes[:1] == ["read the polynomial as x^3+2x^2+x+3"] * is_pasted


def test_what_was_left_aside_is_quoted():
    text = "sage: g\nx^2 + 1\nsage: h\nx^3+2*x^2+x+3 mod 4  # from the paper"
    assert read_polynomial(3, text)[1][1] == (
        'left aside: line 1, "sage: g"; line 2, "x^2 + 1"; line 3, "sage: h"; '
        'line 4, "# from the paper"'
    )


def test_a_remark_does_not_decide_the_order_of_a_list():
    with pytest.raises(InputError, match="could change the order"):
        read_polynomial(4, "[1, 0, 2, 3, 1]  # highest degree first")


@pytest.mark.parametrize(
    ("delta", "given", "message"),
    [
        (3, "x^3+x+1", r"Hensel lift x\^3\+2x\^2\+x\+3"),
        (4, "x^4+x^3+x^2+x+1", "not primitive"),
        (5, "x^3+2x^2+x+3", "degree"),
        (3, "3x^3+x+1", "not monic"),
        (3, "1,2,1,3", "high:1,2,1,3"),
        (3, [1, 2, 1, 3], "high:1,2,1,3"),
        (3, "x^3+y+1", "more than one variable"),
        (3, "x^3+2x^2+x+1 1", "sign is missing"),
        (3, "x^3+2x^2 x+3", "cannot read"),
        (3, "x^3+2x^2+x+3 mod 8", "over Z8"),
        (3, "R.<x> = GF(5)[]; x^3+2x^2+x+3", "over GF"),
        (3, "__import__('os')", "cannot read"),
        (3, "x^99999999999", "cannot read"),
        (3, "x^-1", "cannot read"),
        (3, "", "cannot read"),
        (3, 3121, "a string or a list"),
        (3, [3, 1, 2.5, 1], "must be an integer"),
    ],
)
def test_bad_ones(delta, given, message):
    with pytest.raises(InputError, match=message):
        read_polynomial(delta, given)


def test_a_list_that_is_monic_both_ways_gets_a_note():
    polynomial, (note,) = read_polynomial(4, [1, 0, 2, 3, 1])
    assert polynomial == (1, 0, 2, 3, 1)
    assert "high:1,0,2,3,1" in note
    assert read_polynomial(4, "high:1,0,2,3,1")[0] == (1, 3, 2, 0, 1)


def test_one_wrong_token_never_gives_another_polynomial():
    choose = random.Random(1)
    texts = ["h(x) := x^5 + 3*x^2 + 2*x + 3;", "Poly(x**5 - x**2 + 2*x - 1, x, modulus=4)"]
    texts += ["[3, 2, 3, 0, 0, 1]", "x^{5} + 3 x^{2} + 2 x + 3 \\pmod{4}"]
    outcomes = set()
    for _ in range(1500):
        tokens = re.findall(r"\w+|.", choose.choice(texts))
        at = choose.randrange(len(tokens))
        tokens[at : at + choose.randint(0, 1)] = choose.choice([*"+-*^(){}[],;=.xy27", ""])
        try:
            outcomes.add(read_polynomial(5, "".join(tokens))[0])
        except InputError:
            outcomes.add("refused")
    assert outcomes == {(3, 2, 3, 0, 0, 1), "refused"}

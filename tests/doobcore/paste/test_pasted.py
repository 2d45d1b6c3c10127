"""Ordinary inputs that were once misread, refused, or refused for the wrong reason."""

import re

import pytest
from helpers import DATA

from doobcodes import InputError, certify, load

PASTED = DATA / "pasted"
TAKES_A_FLAG = {"gp-cut-off.txt": 155, "sage-gf4-hamming.txt": 0}

MATRICES = {
    "pandas-index.csv": (0, "D(1,0+3)"),
    "pandas-default.csv": (0, "D(1,0+3)"),
    "sage-rows.txt": (0, "D(1,0+3)"),
    "decimal-comma.csv": (0, "D(1,0+3)"),
    "gp-mod.txt": (0, "D(1,0+3)"),
    "sympy-pretty.txt": (0, "D(1,0+3)"),
    "macaulay2-transcript.txt": (0, "D(1,0+3)"),
    "r-print.txt": (0, "D(1,0+3)"),
    "matrix-in-object.json": (0, "D(1,0+3)"),
    "magma-code-header.txt": (0, "D(7,0+7)"),
    "latex-pairs-in-cells.tex": (0, "D(7,0+7)"),
    "matlab-columns.txt": (0, "D(7,0+7)"),
    "hamming-binary-pairs.txt": (0, "D(0,5"),
    "m-is-degree.txt": (0, 'does not follow "m = 3"'),
    "length-in-comment.txt": (0, 'does not follow "n = 5"'),
    "z2-part-first.txt": (1, "look out of order"),
    "kerdock-like.txt": (1, "not perfect for any m"),
    "generator-hint-loop.txt": (1, "a 2 x 8 generator matrix"),
    "hamming-01.txt": (1, "should be doubled"),
    "short-last-row.txt": (2, "line 2: row 2 has 4 entries"),
    "sage-gf4-hamming.txt": (2, "line 2: "),
    "gp-cut-off.txt": (2, "cut off"),
    "galois-gf4-hamming.txt": (2, "over GF(4)"),
    "gf4-field-comment.mtx": (2, "line 2: this is over GF(4)"),
    "guava-gf4.txt": (2, "a pair of columns of 0 and 2"),
    "workbook.xlsx": (2, "save the sheet as CSV"),
    "savez.npz": (2, "goes in a .npy file"),
    "bracketed-transposed.txt": (2, "looks transposed"),
    "sage-summary.txt": (2, "H.str()"),
    "binary.alist": (2, "alist"),
}
GROUPS = {
    "gap-display.g": (3, 0, "act on rows"),
    "gap-transcript.g": (3, 2, "--acts-on rows"),
    "gap-matrix-object.g": (3, 0, "act on rows"),
    "gap-no-generators.g": (3, 0, "read 0 generators"),
    "two-groups.g": (3, 2, "several groups"),
    "group-numpy.txt": (3, 2, "--acts-on rows"),
    "group-wrong-size.g": (4, 2, "a 3 x 3 matrix, but delta is 4"),
}
POLYNOMIALS = {
    "poly-gap.txt": (3, 0, "x^3+2x^2+x+3"),
    "poly-gap-z4.txt": (3, 0, "x^3+2x^2+x+3"),
    "poly-sympy.txt": (3, 0, "x^3+2x^2+x+3"),
    "poly-semicolon.txt": (3, 0, "x^3+2x^2+x+3"),
    "poly-leading-minus.txt": (3, 0, "x^3+2x^2+x+3"),
    "poly-descending-even.txt": (4, 0, "write high:1,0,2,3,1"),
    "poly-digits.txt": (3, 2, "need commas"),
}


def test_every_file_has_its_answer():
    assert {path.name for path in PASTED.iterdir()} == {*MATRICES, *GROUPS, *POLYNOMIALS}


@pytest.mark.parametrize("name", MATRICES)
def test_matrices(name, doob):
    code, words = MATRICES[name]
    answer = doob("certify", PASTED / name)
    assert answer.code == code
    assert words in answer.out + answer.err
    assert not re.search("--[a-z]", answer.out + answer.err)


@pytest.mark.parametrize("name", [name for name, (code, _) in MATRICES.items() if code == 2])
def test_no_m_makes_a_verdict_of_unreadable_input(name):
    with pytest.raises(InputError):
        load(PASTED / name, shrikhande=TAKES_A_FLAG.get(name, 1))


@pytest.mark.parametrize("name", ["sage-rows.txt", "decimal-comma.csv"])
def test_the_right_m_changes_nothing(name):
    assert certify(PASTED / name, shrikhande=1).status == "valid"


@pytest.mark.parametrize("name", GROUPS)
def test_groups(name, doob):
    delta, code, words = GROUPS[name]
    answer = doob("search", delta, "--group", PASTED / name, "--triples", "any")
    assert answer.code == code
    assert words in answer.out + answer.err


@pytest.mark.parametrize("name", POLYNOMIALS)
def test_polynomials(name, doob):
    delta, code, words = POLYNOMIALS[name]
    answer = doob("search", delta, "--poly", (PASTED / name).read_text().strip())
    assert answer.code == code
    assert words in answer.out + answer.err

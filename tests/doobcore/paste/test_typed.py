"""What people type around a matrix, a group or a polynomial, and what must not pass for that."""

from pathlib import Path

import pytest
import scipy.sparse

import doobcodes
from doobcodes import InputError
from doobcodes.inputs.questions import make_question
from doobcore.paste.matrix import parse_text
from doobcore.paste.polynomial import read_polynomial

H = [[2, 3, 1, 0, 1], [1, 1, 0, 1, 1]]
BRACES = "{{2, 3, 1, 0, 1}, {1, 1, 0, 1, 1}}"
FLAT = "2, 3, 1, 0, 1, 1, 1, 0, 1, 1"
MATLAB = "2 3 1 0 1; 1 1 0 1 1"
ROWS = "2 3 1 0 1\n1 1 0 1 1"
CELLS = r"2 & 3 & 1 & 0 & 1 \\ 1 & 1 & 0 & 1 & 1"


@pytest.mark.parametrize(
    "text",
    [
        *(f"{name}({H})" for name in ["np.asarray", "show", "MS"]),
        f"MS = MatrixSpace(R, 2, 5)\nH = MS({H})",
        f"R, _ = residue_ring(ZZ, 4)\nS = matrix_space(R, 2, 5)\nH = S([{MATLAB}])",
        f"H = matrix(ZZ/4, {BRACES})",
        f"import numpy as np\nH = np.array({H}, dtype=np.uint8) % 4\nprint(H)",
        f"H = Int8[{MATLAB}]",
        f"r1 = {H[0]}\nr2 = {H[1]}\nH = [r1, r2]",
        f"C := Dual(LinearCode(Matrix(Z4, {H})));",
        f"M := Matrix(Z4, {H});\nC := LinearCode(M);\nD := Dual(C);",
        f"H = {BRACES} // MatrixForm",
        f"intmat H[2][5] = {FLAT};",
        f"static const int H[2][5] = {BRACES};",
        f"H = 2×5\n\n{ROWS}",
        f"2023-05-17\nFound after 10000 steps (0.31 s)\n{ROWS}",
        "\\pmatrix{" + ROWS.replace(" ", " mod 4&").replace("\n", " mod 4\\cr\n") + " mod 4\\cr}",
        "row 1: 2 3 1 0 1\nrow 2: 1 1 0 1 1",
        r"\begin{tabular}{ccccc}\textcolor{red}{2}&3&1&0&1\tabularnewline 1&1&0&1&1\end{tabular}",
    ],
)
def test_matrices(text):
    found = parse_text(text)
    assert (found.rows.tolist(), found.generates) == (H, False)


def test_printing_a_code_leaves_its_rows_codewords():
    assert parse_text(f"print(LinearCode(matrix(R, {H})))").generates


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"NullSpace({H})", "calls NullSpace"),
        (f"Dual({H})", "not understood"),
        (f"List({H}, Reversed)", "calls List"),
        (f"Transpose[{BRACES}]", "is not read"),
        (f"{BRACES} // Transpose", "is not read"),
        (f"np.array({H}, dtype=bool)", "is not read"),
        (f"np.array({H}) // 2", "is not read"),
        (f"def M(x): return matrix(x).T\nH = M({H})", "line 1: "),
        (f"q = 4\nF = GF(q)\nH = matrix(F, {H})", "calls GF"),
        (f"q = 8\nH = matrix(Zmod(q), {H})", "gives Zmod arguments"),
        (f"over \U0001d53d₄\n{ROWS}", "over GF(4)"),
        (f"# über Z/8\n{ROWS}", "over Z8"),
        (rf"\left(I_2 \mid \begin{{matrix}}{CELLS}\end{{matrix}}\right)", "part of a formula"),
        (rf"\frac{{1}}{{2}}\begin{{matrix}}{CELLS}\end{{matrix}}", "part of a formula"),
    ],
)
def test_matrices_refused(text, message):
    with pytest.raises(InputError) as caught:
        parse_text(text)
    assert message in str(caught.value)


def test_symmetries():
    def generators(**model):
        return make_question(3, model)[0].symmetry

    assert generators(symmetry="{xi, f}") == generators(symmetry="[ξ, f]") == ("xi", "frobenius")
    assert generators(symmetry=-1) == generators(symmetry="±1") == generators(symmetry="-1")
    with pytest.raises(InputError, match="write xi,f for two generators"):
        generators(symmetry="xi f")
    with pytest.raises(InputError, match="--symmetry"):
        generators(group="xi")


@pytest.mark.parametrize(
    "text",
    [
        "sage: h\nx^3 + 2*x^2 + x + 3",
        "gap> h := x^3+2*x^2+x+3;\nx^3+2*x^2+x+3\ngap> ",
        "> h := x^3 + 2*x^2\n + x + 3;",
        "x = var('x'); x^3+2*x^2+x+3",
        "Mod(1,4)*(x^3+2*x^2+x+3)",
        "-(-x^3+2*x^2-x+1)",
        "P!(x^3+2*x^2+x+3)",
        "sympy.Poly(x**3 + 2*x**2 + x + 3, x)",
        "Poly([1,2,1,3], x, modulus=4)",
        "UnivariatePolynomial(Integers mod 4, [3,1,2,1]*One(R))",
        "Polynomial([3., 1., 2., 1.], domain=[-1,  1], window=[-1,  1], symbol='x')",
        "x.^3+2*x.^2+x+3",
        "h[x_] := x^3+2x^2+x+3",
        "'x^3+2x^2+x+3'",
        "x^3+2x^2+x+3 ∈ \u2124₄[x]",
        "polynomial: x^3+2x^2+x+3",
        "[3;1;2;1]",
    ],
)
def test_polynomials(text):
    assert read_polynomial(3, text)[0] == (3, 1, 2, 1)


@pytest.mark.parametrize(
    ("text", "message"), [("11", "a number is not read"), ("(x^3+2x^2+x+3)^2", "multiply it out")]
)
def test_polynomials_refused(text, message):
    with pytest.raises(InputError, match=message):
        read_polynomial(3, text)


@pytest.mark.parametrize(
    ("text", "message"),
    [(str(scipy.sparse.coo_matrix(H)), "toarray"), ("<table><tr><td>2</td></tr></table>", "HTML")],
    ids=["sparse", "html"],
)
def test_other_kinds_of_text_are_named(text, message):
    Path("h.txt").write_text(text)
    with pytest.raises(InputError, match=message):
        doobcodes.load("h.txt")


def test_an_index_in_the_last_column_is_named():
    result = doobcodes.certify([[*row, number] for number, row in enumerate(H, 1)])
    assert result.status == "invalid"
    assert "the last column looks like an index" in result.message


def test_a_pair_that_clashes_with_itself_is_named_once():
    result = doobcodes.certify([[1, 1, 1, 0, 1], [0, 0, 1, 1, 2]], shrikhande=1)
    assert "two members of the one block" in result.message


def test_a_graph_is_no_code_and_a_code_no_certificate():
    with pytest.raises(InputError, match="doob construct"):
        doobcodes.certify("D(7,7)")
    doobcodes.save(doobcodes.construct(3), Path("p.json"))
    with pytest.raises(InputError, match="doob certify"):
        doobcodes.verify("p.json")

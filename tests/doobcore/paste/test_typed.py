"""What people type around a matrix, a group or a polynomial, and what must not pass for that."""

from pathlib import Path

import pytest
import scipy.sparse

import doobcodes
from doobcodes import InputError
from doobcodes.inputs.questions import make_question
from doobcore.paste.group import parse_group
from doobcore.paste.matrix import parse_text
from doobcore.paste.polynomial import read_polynomial

H = [[2, 3, 1, 0, 1], [1, 1, 0, 1, 1]]
BRACES = "{{2, 3, 1, 0, 1}, {1, 1, 0, 1, 1}}"
FLAT = "2, 3, 1, 0, 1, 1, 1, 0, 1, 1"
MATLAB = "2 3 1 0 1; 1 1 0 1 1"
ROWS = "2 3 1 0 1\n1 1 0 1 1"
CELLS = r"2 & 3 & 1 & 0 & 1 \\ 1 & 1 & 0 & 1 & 1"

A, B = [[0, 1, 0], [0, 0, 1], [1, 3, 2]], [[1, 0, 0], [0, 0, 1], [2, 3, 3]]
SAGE_GROUP = "Matrix group over Ring of integers modulo 4 with 2 generators (\n{}\n)"
SIDE_BY_SIDE = "[0 1 0]  [1 0 0]\n[0 0 1]  [0 0 1]\n[1 3 2], [2 3 3]"


@pytest.mark.parametrize(
    "text",
    [
        *(f"{name}({H})" for name in ["np.asmatrix", "SparseMatrix", "np.vstack", "show", "MS"]),
        f"MS = MatrixSpace(R, r, n, sparse=True)\nH = MS({H})",
        f"R, _ = residue_ring(ZZ, 4)\nS = matrix_space(R, 2, 5)\nH = S([{MATLAB}])",
        f"H = Mat(Zmod(4), 2, 5)([{FLAT}])",
        f"H = matrix(ZZ.quo(4), {H})",
        f"H = matrix(ZZ/4, {BRACES})",
        f"H: list[list[int]] = {H}",
        f"H = pd.DataFrame({H}).values.astype('int8') & 3",
        f"H = np.array({H})\nH %= 4",
        f"np.matrix('{MATLAB}')",
        f"H = Int8[{MATLAB}]",
        f"H := List({H}, r -> List(r, x -> ZmodnZObj(x, 4)));",
        f'BindGlobal("H", {H});',
        f"C := Dual(LinearCode(Matrix(Z4, {H})));",
        f"M := Matrix(Z4, {H});\nC := LinearCode(M);\nD := Dual(C);",
        f"H := Matrix(Z4, 2, 5, [{FLAT}]) where Z4 is Integers(4);",
        f"(H = {BRACES}) // MatrixForm",
        f"MatrixForm[H = {BRACES}]",
        f"{{H = [{MATLAB}];}}",
        f"intmat H[2][5] = {FLAT};",
        f"static const int H[2][5] = {BRACES};",
        f"H = 2×5\n\n{ROWS}",
        f"2023-05-17\nFound after 10000 steps (0.31 s)\n{ROWS}",
        "\\pmatrix{" + ROWS.replace(" ", " mod 4&").replace("\n", " mod 4\\cr\n") + " mod 4\\cr}",
        "row 1: 2 3 1 0 1\nrow 2: 1 1 0 1 1",
        repr(rf"\left[\begin{{matrix}}{CELLS}\end{{matrix}}\right]"),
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
        (f"NullSpace({H})", "not understood"),
        (f"Dual({H})", "not understood"),
        (f"List({H}, Reversed)", "not understood"),
        (f"M = lambda x: matrix(x).T\nH = M({H})", "line 2: 'M' is not understood"),
        (f"def M(x): return matrix(x).T\nH = M({H})", "line 2: 'M' is not understood"),
        (f"H = np.array({H})\nH = H % 2", "line 2: '% 2'"),
        (f"H = np.array({H})\nH %= 2", "line 2: this changes"),
        (f"H = {H}\nH.append(v)", "line 2: this changes"),
        (f"H = {H}\ndel H[0]", "line 2: this changes"),
        (f"H := {H};\nRemove(H);", "line 2: this changes"),
        (f"q = 4\nF = GF(q)\nH = matrix(F, {H})", "over 'GF(q)'"),
        (f"R = ZZ.quo(8)\nH = matrix(R, {H})", "over Z8"),
        (f"over \U0001d53d₄\n{ROWS}", "says GF(4)"),
        (f"3×5 Matrix{{Int64}}:\n{ROWS}", "says 3 rows, but 2 follow"),
        (rf"\left(I_2 \mid \begin{{matrix}}{CELLS}\end{{matrix}}\right)", "would change"),
    ],
)
def test_matrices_refused(text, message):
    with pytest.raises(InputError) as caught:
        parse_text(text)
    assert message in str(caught.value)


@pytest.mark.parametrize(
    "text",
    [
        f'gens := [{A}, {B}];\nG := Group(List(gens, m -> m*One(R)));\nSetName(G, "G");',
        f"G = MatrixGroup([MS({A}), MS({B})])\nG.order()",
        f"G = ⟨{A}, {B}⟩",
        f"xi := {A};\nf := {B};",
        f"xi:\n{A}\nfrobenius:\n{B}",
        f"# These act on rows, and doob's act on columns.\n{A}\n{B}",
        SAGE_GROUP.format(SIDE_BY_SIDE),
    ],
)
def test_groups(text):
    transposed = [{"matrix": tuple(zip(*matrix, strict=True))} for matrix in (A, B)]
    assert parse_group(text)[0] == transposed


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"xi\n{A}", "line 1: 'xi' stands among matrices"),
        (f"{A}\nxi^3*f", "line 2: 'xi^3*f' stands among matrices"),
        (f"a := {A};\nb := -IdentityMat(3);", "line 2: '-IdentityMat(3)' is not evaluated"),
        (f"# group 1\n{A}\n# group 2\n{B}", "line 3: these are several groups"),
        (f"# acts on columns\n{A}", "line 1: 'columns' in"),
        (f"gap> gens := [{A}, {B}];;\ngap> Remove(gens);;", "line 2: this changes"),
        (SAGE_GROUP.format(SIDE_BY_SIDE.removesuffix(", [2 3 3]")), "not square"),
    ],
)
def test_groups_refused(text, message):
    with pytest.raises(InputError) as caught:
        parse_group(text)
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

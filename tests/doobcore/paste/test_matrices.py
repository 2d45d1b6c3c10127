import io
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from helpers import DATA, block_set, run, tool
from hypothesis import given, settings
from hypothesis import strategies as st

import doobcodes
from doobcodes import Code, InputError, load

TEXT = (DATA / "d7-7.txt").read_text()
H = np.array([[int(c) for c in line if c.isdigit()] for line in TEXT.splitlines()])
FORMATS = ["matrix", "gap", "magma", "sage", "latex", "mtx", "npy"]


def joined(entry, row="\n", matrix=H):
    return row.join(entry.join(map(str, line)) for line in matrix)


def written(write, matrix=H):
    stream = io.BytesIO()
    write(stream, matrix)
    return stream.getvalue()


SIGNED = np.where(H == 3, -1, H)
FORMS = {
    **{f"split by {s!r}": joined(s) for s in ["", " ", "\t", ",", ";", "|", ", ", " | "]},
    "markdown": "| " + joined(" | ", " |\n|---|---|\n| ") + " |",
    "minus": joined(" ", matrix=SIGNED),
    "unicode minus": joined("", matrix=SIGNED).replace("-", "−"),
    "title": "Check matrix of the code in D(7,7), 2019\n\n" + TEXT,
    "comments": "#\n# H\n\n" + TEXT.replace("\n", "  # row\n#\n\n"),
    "assignment": "H = " + joined(" "),
    "gap": f"gap> H := {H.tolist()} * One(Integers mod 4);;",
    "gap residues": "[ [ "
    + joined(",\n ", " ], [ ", [[f"ZmodnZObj( {x}, 4 )" for x in row] for row in H])
    + " ] ]",
    "magma": f"Z4 := Integers(4);\nH := Matrix(Z4, 3, 21, {H.ravel().tolist()});",
    "magma space": f"H := RMatrixSpace(Integers(4), 3, 21) ! {H.ravel().tolist()};",
    "magma print": "[" + joined(" ", "]\n[") + "]",
    "sage": f"sage: H = matrix(Zmod(4), {SIGNED.tolist()})",
    "sage flat": f"H = matrix(Zmod(4), 3, 21, {H.ravel().tolist()})",
    "numpy repr": "H = np." + repr(H.astype(np.uint8)),
    "numpy print": str(H.astype(float)),
    "matlab": "H = [" + joined(" ", "; ") + "];",
    "mathematica": str(H.tolist()).replace("[", "{").replace("]", "}"),
    "pmatrix": "$$H = \\begin{pmatrix} % rows\n"
    + joined(" & ", " \\\\[2pt]\n", SIGNED)
    + " \\\\\n\\end{pmatrix}$$",
    "array": "\\left(\\begin{array}{"
    + "c" * 14
    + "|"
    + "r" * 7
    + "}\\hline\n"
    + joined("&", "\\\\")
    + "\\end{array}\\right)",
    "savetxt": written(np.savetxt).decode(),
    "title in capitals": "TABLE 2: PARITY-CHECK MATRIX\n\n\n" + TEXT,
    "other scripts": "H, проверочная матрица\n校验矩阵 1\n" + TEXT,
    "spreadsheet": "Title;;;\n;;;\n;" + joined(";", ";\n;;;\n;") + ";\n",
    "rows of bars": "Title|\n|\n" + TEXT + "|\n",
    "separator line": "sep=;\n" + TEXT.replace("|", ";"),
    "full width": "\n" + TEXT.translate({48 + digit: 0xFF10 + digit for digit in range(4)}),
    "market": written(scipy.io.mmwrite).decode(),
    "market real": written(scipy.io.mmwrite, SIGNED.astype(float)).decode(),
    "market sparse": written(scipy.io.mmwrite, scipy.sparse.coo_matrix(H)).decode(),
}
SAVED = {
    "plain": str.encode,
    "bom and crlf": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "fenced": lambda text: f"```\n{text}\n```\n".encode(),
}


def read(data, **options):
    Path("h.txt").write_bytes(data.encode() if isinstance(data, str) else data)
    return load("h.txt", **options)


@pytest.mark.parametrize("form", FORMS)
def test_matrices_as_people_have_them(form):
    for save in SAVED.values():
        matrix = read(save(FORMS[form]))
        assert np.array_equal(matrix.rows, H)
        assert (matrix.m, matrix.n_prime) == (7, 0)
        assert "took m = 7" in matrix.notes[-1]


@pytest.mark.parametrize("array", [H, SIGNED.astype(">i2"), np.asfortranarray(H.astype(float))])
def test_npy(array):
    assert np.array_equal(read(written(np.save, array)).rows, H)


@pytest.mark.parametrize("layout", [np.array, scipy.sparse.coo_matrix])
@pytest.mark.parametrize("sign", [1, -1])
def test_symmetric_matrix_market(layout, sign):
    lower = np.tril(np.random.default_rng(1).integers(-3, 4, (5, 5)), -1)
    matrix = lower + sign * lower.T + np.diag([1, 2, 3, 0, 1]) * (sign > 0)
    data = written(scipy.io.mmwrite, layout(matrix))
    assert b"symmetric" in data
    assert np.array_equal(read(data, shrikhande=0).rows, matrix % 4)


def test_standard_input_and_json_from_windows(doob):
    assert doob("certify", "-", stdin=TEXT.encode("utf-16")).code == 0
    for save in SAVED.values():
        assert doob("certify", "-", stdin=save((DATA / "delta5.json").read_text())).code == 0


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (TEXT.replace("11 33 03", "11 33 0"), "line 2: row 2 has 20 entries, but row 1 has 21"),
        (TEXT.replace("23 30", "23 3O", 1), 'line 1, entry 3: "3O"'),
        (TEXT.replace("0 1 0 3", "0 1 0.5 3"), 'line 2, entry 17: "0.5"'),
        (TEXT.replace("0 1 0 3", "0 1 7 3"), 'line 2, entry 17: "7" is no integer from -3 to 3'),
        (str(H.tolist()).replace("], [1, 1", "],\n[x, 1"), "is no list of rows"),
        (joined(" ", matrix=H.T), "looks transposed"),
        ("# m = 7, rows = 4\n" + TEXT, "says 4 rows"),
        ("#N/A" + joined(",")[1:], "spreadsheet"),
        (str(np.zeros((3, 2000), int)), "entries left out"),
        (f"matrix(GF(4), {H.tolist()})", "not over Z4"),
        (f"A := {H.tolist()}; B := {H[::-1].tolist()};", "several matrices"),
        (f"Matrix(Z4, 3, 20, {H.ravel().tolist()})", "not 3 x 20"),
        (str(H.tolist())[:-1], "never closed"),
        ("[" * 100_000, "nest deeper"),
        ("1 0 1 0 1\n" * 9000, "8,192 rows"),
        ("%%MatrixMarket matrix coordinate integer general\n9 999999999999 0\n", "the limit is"),
        (written(np.save)[:-9], "cut short"),
        (written(np.save, np.array([[{}]], object)), "pickled"),
        (
            written(np.save).replace(b"(3, 21), }" + b" " * 9, b"(3, 21000000000), }"),
            "the limit is",
        ),
        ("Dear colleague,\nthe matrix follows.", "found no matrix"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_faults_are_named_with_their_place(data, message):
    with pytest.raises(InputError) as caught:
        read(data)
    assert message in str(caught.value)


def test_an_explicit_m_gets_a_verdict(doob):
    assert doob("certify", "-", "--shrikhande", 6, stdin=joined(" ").encode()).code == 1
    assert doob("certify", DATA / "d7-7.txt", "--shrikhande", 6).code == 1
    assert doob("certify", "-", "--shrikhande", 1, stdin=b"00000\n").code == 1


JUNK = st.lists(st.sampled_from(b'[]{}|&\\,;.-e#%"0123459 \n\x00\xff'), max_size=3)


@pytest.mark.parametrize("examples", [300, pytest.param(2000, marks=pytest.mark.slow)])
def test_fuzzed_files_are_read_or_refused(examples):
    doobcodes.save(load(DATA / "delta5.json"), "p.npz")
    seeds = [text.encode() for text in FORMS.values()]
    seeds += [written(np.save), Path("p.npz").read_bytes(), (DATA / "delta5.json").read_bytes()] * 6
    outcomes = set()

    @settings(max_examples=examples)
    @given(st.data())
    def attempt(choices):
        data = bytearray(choices.draw(st.sampled_from(seeds)))
        for junk in choices.draw(st.lists(JUNK, min_size=1, max_size=3)):
            at = choices.draw(st.integers(0, len(data)))
            data[at : at + choices.draw(st.sampled_from([0, len(junk), 50, 10**6]))] = junk
        try:
            outcomes.add(doobcodes.certify(read(bytes(data))).status)
        except InputError:
            outcomes.add("refused")

    attempt()
    assert outcomes == {"valid", "invalid", "refused"}


QUESTIONS = [
    {"delta": 3, "params": "7,0,7", "symmetry": "frobenius"},
    {"delta": 3, "params": "8,1,4", "symmetry": "frobenius"},
    {"delta": 2, "gamma": 2, "params": "8,5,0", "symmetry": "none"},
    {"delta": 2, "gamma": 2, "params": "7,4,3", "symmetry": "none"},
]


@pytest.fixture(scope="module")
def partitions():
    return [doobcodes.search(**question).partitions[0] for question in QUESTIONS]


@pytest.fixture(params=range(len(QUESTIONS)))
def partition(request, partitions):
    return partitions[request.param]


@pytest.mark.parametrize("matrix", ["check", "generator"])
@pytest.mark.parametrize("format", FORMATS)
def test_exports_read_back_to_the_same_code(partition, format, matrix):
    doobcodes.export(partition, "out", format=format, matrix=matrix)
    code, again = Code(partition), Code("out")
    assert (again.m, again.n_prime, again.message_length) == (
        code.m,
        code.n_prime,
        code.message_length,
    )
    assert again.contains(code.encode(np.eye(code.message_length, dtype=int))).all()
    assert matrix == "generator" or block_set(again) == block_set(code)
    for stated in (b"polynomial: x^", b"Shrikhande pairs"):
        assert stated in Path("out").read_bytes()


def test_a_gap_export_that_is_changed_by_hand_is_refused():
    doobcodes.export(DATA / "d7-7.txt", "h.g", format="gap")
    script, change = Path("h.g").read_text(), "H[1][1] := 0;;\n"
    for text in (script + change, script.replace("doobColumns :=", change + "doobColumns :=")):
        with pytest.raises(InputError):
            read(text)


def test_the_shape_gives_n_prime_too(partition):
    code = Code(partition)
    matrix = load(code.check_matrix())
    assert (matrix.m, matrix.n_prime) == (code.m, code.n_prime)


def test_numpy_and_scipy_read_our_exports():
    for format, reader in (("npy", np.load), ("mtx", scipy.io.mmread)):
        doobcodes.export(DATA / "d7-7.txt", f"h.{format}", format=format)
        assert np.array_equal(reader(f"h.{format}"), H)


def test_a_bare_generator_matrix_needs_its_flag():
    rows = Code(H).encode(np.eye(18, dtype=int))
    with pytest.raises(InputError, match="--generator"):
        load(rows)
    assert Code(rows, generator=True).contains(rows).all()


@pytest.mark.slow
def test_a_large_export_and_an_enormous_one(doob):
    doob("construct", 11, "-o", "p.json")
    assert doob("export", "p.json", "-o", "h.txt").code == 0
    assert doob("certify", "h.txt", "--json").json["claims"]["m"] == 698_027
    answer = doob("export", "p.json", "--matrix", "generator", "-o", "g.txt")
    assert answer.code == 2
    assert "2.0 TB" in answer.err
    assert not Path("g.txt").exists()


def gap(*scripts):
    """All in one GAP, since starting it takes longer than any of them."""
    return run([tool("gap"), "-q", "-b"], input="\n".join(scripts)).stdout.splitlines()


@pytest.mark.parametrize("matrix", ["check", "generator"])
def test_gap_confirms_valid_codes(partitions, matrix):
    scripts, expected = [], []
    for index, partition in enumerate(partitions):
        doobcodes.export(partition, f"{index}.g", format="gap", matrix=matrix)
        scripts.append(f'Read("{index}.g");')
        symmetry = "symmetry frobenius: true, of order 3 on the coordinates"
        expected += ["perfect: true", *[symmetry] * len(partition.symmetry)]
    assert gap(*scripts) == expected


def test_gap_rejects_a_wrong_digit_a_missing_block_and_a_false_symmetry():
    doobcodes.export(DATA / "delta5.json", "c.g", format="gap")
    script = Path("c.g").read_text()
    wrong_digit = script.replace("H := [\n[1,", "H := [\n[3,")
    false_symmetry = script.replace('"xi", [[0,', '"xi", [[2,')
    shorter = script.replace(
        "shrikhande := 155;;", "shrikhande := 154;; H := H{[1..5]}{[3..341]};;"
    )
    assert gap(script, wrong_digit, false_symmetry, shorter)[:7] == [
        *("perfect: true", "symmetry xi: true, of order 31 on the coordinates"),
        *("perfect: false", "symmetry xi: false"),
        *("perfect: true", "symmetry xi: false"),
        "perfect: false",
    ]


def test_the_latex_export_compiles(partition):
    doobcodes.export(partition, "h.tex", format="latex")
    Path("paper.tex").write_text(r"\documentclass{article}\begin{document}\input{h}\end{document}")
    compiled = run([tool("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "paper.tex"])
    assert compiled.returncode == 0, compiled.stdout

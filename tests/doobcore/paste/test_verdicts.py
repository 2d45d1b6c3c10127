"""A guess never decides a verdict on a matrix, and every answer says how the text was read."""

from pathlib import Path

import numpy as np
import pytest
from helpers import DATA, sample

from doobcodes import Code, InputError, InvalidError, analyze, certify, equivalent, load, show

GUESSES = DATA / "guesses"
H = load(DATA / "d7-7.txt").rows
SHORT = [[2, 3, 1, 0, 1], [1, 1, 0, 1, 1]]
ROWS = "2 3 1 0 1\n1 1 0 1 1"
PLAIN_FORM = "This form is always read: one row a line"


def joined(entry=" ", row="\n", matrix=H):
    return row.join(entry.join(map(str, line)) for line in matrix)


def barred(*cuts, matrix=H):
    return "\n".join(" | ".join(joined(matrix=[p]) for p in np.split(row, cuts)) for row in matrix)


def array(layout):
    cells = joined(" & ", " \\\\\n")
    return f"\\begin{{array}}{{{layout}}}\n{cells}\n\\end{{array}}"


def file(text):
    Path("h.txt").write_text(text, encoding="utf-8")
    return "h.txt"


def notes(result):
    return "\n".join(result["notes"])


VALID = {
    "latex-repeat-with-at.tex": ("D(7,0+7)", "3 x 21 check matrix from lines 2 to 4"),
    "ring-degree-m.tex": ("D(7,0+7)", 'does not follow "m = 3"'),
    "systematic-bar.txt": ("D(7,0+7)", "does not follow the | after column 18"),
    "pdf-equation-number.txt": ("D(7,0+7)", "from lines 1 to 3"),
    "full-stop-after-row.txt": ("D(8,1+4)", "from lines 1 to 3"),
    "sage-bold-macro.tex": ("D(7,0+7)", 'left aside: line 1, "\\newcommand{\\Bold}'),
}


@pytest.mark.parametrize("name", VALID)
def test_valid_files(name):
    graph, note = VALID[name]
    result = certify(GUESSES / name)
    assert result.status == "valid"
    assert graph in result.message
    assert note in notes(result)
    assert certify(GUESSES / name, shrikhande=result["claims"]["m"]).status == "valid"


def test_an_invalid_answer_leads_with_what_was_read():
    result = certify(GUESSES / "last-column-empty.csv")
    assert str(result).startswith("invalid: read a 3 x 21 check matrix")


@pytest.mark.parametrize(
    ("name", "words"),
    [("spread-as-lines.txt", '"0001" is no integer'), ("mail-signature.txt", "line 8: ")],
)
def test_refused_files(name, words):
    with pytest.raises(InputError, match=words):
        certify(GUESSES / name)


@pytest.mark.parametrize(
    ("name", "status", "size"),
    [
        ("codewords-40-of-64.txt", "valid", "4^3 = 64 words, and the rows are only 40 of them"),
        ("codewords-not-additive.txt", "invalid", "4^4 = 256 words, and the rows are only 64 of"),
    ],
)
def test_a_verdict_on_generators_is_about_their_span(name, status, size):
    result = certify(GUESSES / name, generator=True)
    assert result.status == status
    assert "the span of" in result.message.splitlines()[0]
    assert size in result.message


@pytest.mark.parametrize(
    ("rows", "size"),
    [
        ([[2, 0, 0, 0, 0]] * 2, "2^1 = 2 words, and the rows are only 1 of"),
        ([[0, 0, 0, 0, 0], [2, 2, 0, 0, 0]], "2 words, and the rows are all of"),
        (np.eye(21, dtype=int), "4^21 words"),
    ],
)
def test_the_size_of_a_span(rows, size):
    assert size in certify(rows, generator=True).message


MISLEADING = [
    *(f"{words}\n{joined()}" for words in ["Let m = 3 and n = 21.", "# m = 3\n# m = 7", "% m=99"]),
    f"Unlike the code in D(8,1+4), this one is cyclic:\n{joined()}",
    f"# length n = 21\n{barred(14)}",
    f"# m = 6\n{barred(14)}",
    f"# n' = 2\n{joined()}",
    *(barred(*cuts) for cuts in [(3,), (18,), (7, 14), (2, 4), (14, 18)]),
    array("ccc|*{18}{c}"),
]


@pytest.mark.parametrize("text", MISLEADING)
def test_the_shape_beats_the_text_and_a_flag_beats_both(text):
    result = certify(file(text))
    assert (result.status, result["claims"]["m"]) == ("valid", 7)
    assert "the split does not follow" in notes(result)
    assert certify("h.txt", shrikhande=7).status == "valid"
    wrong = certify("h.txt", shrikhande=3)
    assert wrong.status == "invalid"
    assert "took m = 3" in wrong["notes"][-1]


@pytest.mark.parametrize(
    "layout",
    [
        "*{7}{c@{}c}|*{7}{c}",
        "*{7}{c@{\\,}c@{\\hspace{1ex}}}||*7c",
        "|*{14}{>{\\bf}p{1em}}|*{7}{r}|",
        "@{}*{2}{*{7}{c}}|ccccccc@{}",
        "*{7}{cc|}*{7}{c}",
        "*{999999999}{*{999999999}{c|}}",
        "cc|c",
    ],
)
def test_layouts_of_columns(layout):
    result = certify(file(array(layout)))
    assert result.status == "valid"
    assert "does not follow" not in notes(result)


@pytest.fixture(scope="module")
def mixed():
    return Code(GUESSES / "full-stop-after-row.txt")


def test_pairs_over_z2_are_doubled_only_where_the_text_puts_them(mixed):
    halved = mixed.check_matrix()
    halved[:, 16:18] //= 2
    for text in (barred(16, 18, matrix=halved), f"m = 3, in D(8,1+4)\n{joined(matrix=halved)}"):
        assert certify(file(text)).status == "valid"
    assert certify(halved).status == "invalid"


@pytest.mark.parametrize("options", [{}, {"shrikhande": 8}])
@pytest.mark.parametrize("title", ["", "# m = 3\n", "# m = 7, n' = 1\n"])
def test_generators_need_no_header_for_their_pairs_over_z2(mixed, title, options):
    words = mixed.encode(np.eye(mixed.message_length, dtype=int))
    result = certify(file(title + joined(matrix=words)), generator=True, **options)
    assert result.status == "valid"
    assert "4^18 words" in result.message.splitlines()[0]


def test_a_title_does_not_make_checks_invalid():
    file(f"Generator matrix of the dual code\n{ROWS}")
    with pytest.raises(InputError, match="take those words out"):
        certify("h.txt")
    assert certify("h.txt", generator=True).status == "invalid"


@pytest.mark.parametrize(
    "text",
    [
        f"{ROWS} .\n(4)",
        f"{ROWS}.",
        f"{ROWS}   (2.1)",
        "2 3 1 0 1 , (3)\n1 1 0 1 1",
        "    2 3 1 0 1\nH = 1 1 0 1 1 (12)",
        f"H = {SHORT}.  (A.3)",
        f"H = {SHORT}\nH\nn = 5",
        "\\def\\B#1{{\\bf #1}}\\pmatrix{2&3&1&0&1\\cr 1&1&0&1&1}",
        "\\begin{table}[h]\\centering\n\\begin{tabular}{ccccc}2&3&1&0&1\\\\1&1&0&1&1"
        "\\end{tabular}\n\\caption{The code}\\label{t:1}\n\\end{table}",
    ],
)
def test_framing_is_skipped(text):
    assert load(file(text)).rows.tolist() == SHORT


BROKEN = H.copy()
BROKEN[0, 0] += 1
TITLES = [
    "Table 2",
    "CHECK MATRIX OF THE CODE IN D(7,7), 2019",
    "Krotov 2023, Table 2 (see [1, 2])",
    "Kontrollmatrix, 3 x 21",
    "Проверочная матрица H:",
    "表 1",
    "مصفوفة التحقق",
    "Matrice de contrôle\n===================",
    "**Example 3.1.** A code over Z4",
    "2023-05-17",
    "Found after 10000 steps (0.31 s), seed 1230",
    "m = 7, n' = 0, n'' = 7",
    "The check matrix is H =",
    '"Results, final",,,',
    "# H = [A | I]",
]


@pytest.mark.parametrize("title", TITLES)
def test_a_title_changes_no_verdict(title):
    for matrix, status in ((H, "valid"), (BROKEN, "invalid")):
        for rows in (joined(matrix=matrix), joined(",", matrix=matrix), str(matrix.tolist())):
            assert certify(file(f"{title}\n{rows}")).status == status


@pytest.mark.parametrize(
    "formula",
    ["H = (I | A), wobei A =", "H = 2B mit B =", "A^T:", "[I | A], A:", "Let $R=GR(4^m)$. Then"],
)
def test_a_no_needs_a_file_without_formulas(formula):
    assert certify(file(f"{formula}\n{joined()}")).status == "valid"
    with pytest.raises(InputError, match=r"line 1: .* has a formula"):
        certify(file(f"{formula}\n{joined(matrix=BROKEN)}"))


def test_a_no_needs_json_without_unused_fields():
    assert certify({"H": H.tolist(), "more": [[1]]}).status == "valid"
    with pytest.raises(InputError, match="more"):
        certify({"H": BROKEN.tolist(), "more": [[1]]})
    assert certify({"H": BROKEN.tolist(), "m": 7}).status == "invalid"
    assert certify(sample() | {"note": "mine"}).status == "valid"
    with pytest.raises(InputError, match="Triples"):
        certify(sample() | {"triples": [], "Triples": sample()["triples"]})
    assert certify(sample() | {"triples": []}).status == "invalid"


@pytest.mark.parametrize(
    "text",
    [
        "2,3,,0,1\n1,1,,1,1",
        "2 3 one 0 1\n1 1 0 1 1",
        "NaN NaN NaN NaN NaN\n1 1 0 1 1",
        "id,aa,bb,cc,dd,ee\n0,2,3,1,0,1\n1,1,1,0,1,1",
        "-2 3 1 0 1\n-1 1 0 1 1\n-3 0 1 1 2",
        *(f"{mark} 2 3 1 0 1\n{mark} 1 1 0 1 1" for mark in "-*+•\u2013"),
        "1. 2 3 1 0 1\n2. 1 1 0 1 1",
        "1) 2 3 1 0 1\n2) 1 1 0 1 1",
        "2 3 1 0 (1)\n1 1 0 1 (1)",
        "2 3 1 0 1; 1 1 0 1 1",
        "H = 23101\n11011",
    ],
)
def test_rows_that_may_be_misread_get_no_verdict(text):
    with pytest.raises(InputError):
        certify(file(text))


@pytest.mark.parametrize(
    "after",
    [
        "Jetzt die erste Spalte streichen.",
        "删除第一列",
        "transposed",
        "H[0][0] = 0",
        "H(1,:) = 0;",
        "H = H % 2",
        "H = H // 2",
        "H %= 2",
        "H = H'",
        "H.pop()",
        "del H[0]",
        "for i in [1..2] do H[i][1] := 0; od;",
        "if True: H = 0",
        "K = f(H)",
        "K = 2 * H",
        "K = [[1, 1]]",
        "x",
    ],
)
def test_what_follows_a_matrix_may_change_it(after):
    for matrix in (f"H = {SHORT}", f"H = [{ROWS.replace(chr(10), '; ')}];"):
        with pytest.raises(InputError, match="line 2: "):
            certify(file(f"{matrix}\n{after}"))


def test_the_note_is_bounded_and_printable():
    note = load(file(f"# \a{'long ' * 99}\n" * 500 + ROWS)).notes[1]
    assert note.isprintable()
    assert len(note) < 700
    assert note.endswith("and 494 more, up to line 500")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("2 3 1 0 1\n1 1 x 1 1", 'line 2, entry 3: "x"'),
        ("23l01\n11011\n11011", 'line 1, entry 1: "23l01"'),
        (f"{ROWS}\n1 0 1 omega omegabar", "line 3: "),
        ("2,3,,0,1\n1,,0,1,1", "line 2: a cell is empty"),
        (f"{ROWS}\nBest wishes", 'line 3: "Best wishes" is text below the data'),
        (f"{ROWS} 2", "line 2: row 2 has 6 entries"),
        (f"H = {SHORT} qed", "line 1: "),
        (f"A = [[1, 2], [3, 0]]\nH = {SHORT}", "line 2: there are several matrices"),
    ],
)
def test_a_refusal_has_the_place_the_words_and_the_plain_form(text, words):
    with pytest.raises(InputError) as caught:
        load(file(text))
    assert words in str(caught.value)
    assert PLAIN_FORM in str(caught.value)
    assert "cut off" not in str(caught.value)


def test_every_answer_has_the_notes(doob):
    path = GUESSES / "ring-degree-m.tex"
    expected = list(load(path).notes)
    assert list(Code(path).notes) == analyze(path)["notes"] == show(path)["notes"] == expected
    assert f"the second code: {expected[1]}" in equivalent(SHORT, path)["notes"]
    for command in (["encode", path, "0" * 18], ["export", path, "-o", "out.txt"]):
        assert doob(*command, "--json").json["notes"] == expected


def test_an_invalid_code_takes_its_notes_to_every_caller():
    with pytest.raises(InvalidError) as caught:
        analyze(file("Dear Kim,\n2 3 1 0 1\n1 1 0 1 0"))
    assert 'left aside: line 1, "Dear Kim,"' in caught.value.__notes__

"""A guess never decides a verdict on a matrix, and every answer says how the text was read."""

from pathlib import Path

import numpy as np
import pytest
from helpers import DATA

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
    "latex-repeat-with-at.tex": ("D(7,7)", "3 x 21 check matrix from lines 1 to 5"),
    "ring-degree-m.tex": ("D(7,7)", 'does not follow "m = 3"'),
    "systematic-bar.txt": ("D(7,7)", "does not follow the | after column 18"),
    "mail-signature.txt": ("D(1,3)", 'line 8, "Best,"; line 9, "A."'),
    "pdf-equation-number.txt": ("D(7,7)", 'left aside: line 2, ". (4)"'),
    "full-stop-after-row.txt": ("D(8,1+4)", 'left aside: line 3, "."'),
    "sage-bold-macro.tex": ("D(7,7)", 'left aside: line 1, "\\newcommand{\\Bold}'),
}


@pytest.mark.parametrize("name", VALID)
def test_valid_files(name):
    graph, note = VALID[name]
    result = certify(GUESSES / name)
    assert result.status == "valid"
    assert graph in result.message
    assert note in notes(result)
    assert certify(GUESSES / name, shrikhande=result["claims"]["m"]).status == "valid"


@pytest.mark.parametrize(
    ("name", "shape", "note"),
    [
        ("spread-as-lines.txt", "5 x 12", "no split fits"),
        ("last-column-empty.csv", "3 x 21", "ends in an empty cell"),
    ],
)
def test_an_invalid_answer_leads_with_what_was_read(name, shape, note):
    result = certify(GUESSES / name)
    assert str(result).startswith(f"invalid: read a {shape} check matrix")
    assert note in notes(result)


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
    array("*{3}{*{3}{cc}}|ccc"),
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
    ("text", "aside"),
    [
        (f"{ROWS}\nThanks\nKim", 'line 3, "Thanks"; line 4, "Kim"'),
        (f"{ROWS}\n\n-- \nK. L.\nRoom 4567, Dept. 2\nTel. 555-0123", "Room 4567"),
        (f"seed 1230\n{SHORT}", 'line 1, "seed 1230"'),
        (f"{ROWS} .\n(4)", 'line 2, "."; line 3, "(4)"'),
        (f"{ROWS}.", 'line 2, "."'),
        (f"{ROWS}   (2.1)", 'line 2, "(2.1)"'),
        ("2 3 1 0 1 , (3)\n1 1 0 1 1", 'line 1, ", (3)"'),
        ("    2 3 1 0 1\nH = 1 1 0 1 1 (12)", 'line 2, "(12)"'),
        (f"H = {SHORT}.  (A.3)", 'line 1, ". (A.3)"'),
        (f"The transpose of B is {SHORT}", 'line 1, "The transpose of B is"'),
        (f"A = [[1, 2], [3, 0]]\nH = {SHORT}  # ours", 'A = [[1, 2], [3, 0]]"; line 2, "# ours"'),
        ("\\def\\B#1{{\\bf #1}}\\pmatrix{2&3&1&0&1\\cr 1&1&0&1&1}", "\\def\\B#1"),
        (
            "\\renewcommand*{\\v}[2]{\\frac{#1}{#2}} $\\begin{matrix}2&3&1&0&1\\\\\n"
            "1&1&0&1&1\\end{matrix}$ as claimed",
            'line 2, "as claimed"',
        ),
    ],
)
def test_what_is_left_aside_is_quoted(text, aside):
    matrix = load(file(text))
    assert matrix.rows.tolist() == SHORT
    assert aside in matrix.notes[1]


def test_the_note_is_bounded_and_printable():
    note = load(file(f"# \a{'long ' * 99}\n" * 500 + ROWS)).notes[1]
    assert note.isprintable()
    assert len(note) < 700
    assert note.endswith("and 494 more, up to line 500")


def test_an_empty_column_is_named():
    assert "cell 3 is empty in every row" in notes(certify(file("2,3,,0,1\n1,1,,1,1")))


def test_a_column_in_brackets_is_no_equation_number():
    assert load(file("2 3 1 0 (1)\n1 1 0 1 (1)")).rows.tolist() == SHORT


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("2 3 1 0 1\n1 1 x 1 1", "line 2, entry 3: 'x'"),
        ("23l01\n11011\n11011", "line 1, entry 1: '23l01'"),
        (f"{ROWS}\n1 0 1 omega omegabar", "line 3, entry 4: 'omega'"),
        (f"{ROWS}\nNaN NaN NaN NaN NaN", "line 3, entry 1: 'NaN'"),
        ("2 3 1 0 1 (1)\n1 1 0 1 1 (2a)", "line 2, entry 6: '2a'"),
        (f"{ROWS}\nBest wishes\n0123 321", 'line 4: "0123 321" begins more rows'),
        (f"{ROWS} 2", '"1 1 0 1 1 2"'),
        (f"H = {SHORT} qed", "line 1: 'qed' is not understood here; take it out"),
    ],
)
def test_a_refusal_has_the_place_the_words_and_the_plain_form(text, words):
    with pytest.raises(InputError) as caught:
        load(file(text))
    assert words in str(caught.value)
    assert PLAIN_FORM in str(caught.value)
    assert "cut off" not in str(caught.value)


def test_every_answer_has_the_notes(doob):
    path = GUESSES / "mail-signature.txt"
    expected = list(load(path).notes)
    assert list(Code(path).notes) == analyze(path)["notes"] == show(path)["notes"] == expected
    assert f"the second code: {expected[1]}" in equivalent(SHORT, path)["notes"]
    for command in (["encode", path, "123"], ["export", path, "-o", "out.txt"]):
        assert doob(*command, "--json").json["notes"] == expected


def test_an_invalid_code_takes_its_notes_to_every_caller():
    with pytest.raises(InvalidError) as caught:
        analyze(file("Dear Kim,\n2 3 1 0 1\n1 1 0 1 0"))
    assert 'left aside: line 1, "Dear Kim,"' in caught.value.__notes__

"""Files that once gave a wrong verdict, or were refused though they have one reading."""

import pytest
from helpers import DATA, write_json

from doobcodes.inputs.questions import make_question

MISREAD = DATA / "misread"
GROUP = ("search", 3, "--triples", "any", "--acts-on", "rows", "--group")
CERTIFY = ("certify",)

ANSWERS = {
    "side-of-action.json": (("search", "D(7,0+7)", "--group"), 2, "--acts-on"),
    "side-in-a-comment.g": (("search", 3, "--triples", "any", "--group"), 2, "--acts-on"),
    "two-groups.g": (GROUP, 2, "line 4: "),
    "two-groups-roman.g": (GROUP, 2, "several groups"),
    "change-of-basis.g": (GROUP, 2, "line 3: "),
    "docstring.g": (GROUP, 0, "read 1 generator "),
    "two-in-a-z2-place.g": (("search", "D(35,8+7)", *GROUP[4:]), 2, "Z2 entry as 0 or 1"),
    "json-permutation.g": (("search", 4, "--group"), 2, "'permutation'"),
    "loop-python.txt": (CERTIFY, 2, "line 2: "),
    "sentence-after.txt": (CERTIFY, 2, "line 4: "),
    "bullets.txt": (CERTIFY, 2, "bullet"),
    "part-of-a-matrix.txt": (CERTIFY, 2, "H = [A | I]"),
    "misspelt-field.json": (CERTIFY, 2, "order_2_triples"),
    "comments.g": (GROUP, 0, "read 1 generator "),
    "created-with.g": (GROUP, 0, "read 1 generator "),
    "two-on-a-line.g": (GROUP, 0, "read 2 generators"),
    "magma-close-on-own-line.m": (GROUP, 0, "read 1 generator "),
    "semicolon.g": (GROUP, 0, "read 2 generators"),
    "oscar-group.jl": (("search", 2, *GROUP[2:]), 0, "read 2 generators"),
    "flat-generators.txt": (("search", 2, *GROUP[2:]), 2, "flat generators"),
    "meataxe-header.txt": (GROUP, 2, "line 2: "),
    "carat-generators.txt": (GROUP, 2, "line 3: "),
    "title-generator.txt": (CERTIFY, 0, "valid: the span"),
    "double-quotes.npy": (CERTIFY, 0, "valid: "),
    "symmetric.mtx": (CERTIFY, 0, "valid: "),
}


def test_every_file_has_its_answer():
    assert {path.name for path in MISREAD.iterdir()} == {*ANSWERS, "e8-reflection.g"}


@pytest.mark.parametrize("name", ANSWERS)
def test_answers(name, doob):
    command, code, words = ANSWERS[name]
    answer = doob(*command, MISREAD / name)
    assert answer.code == code
    assert words in answer.out + answer.err
    if code == 2:
        assert len(answer.err.splitlines()) <= 3
        assert "take" not in answer.err


@pytest.mark.parametrize("name", ["side-of-action.json", "side-in-a-comment.g"])
def test_the_stated_side_decides(name, doob):
    command = ANSWERS[name][0]
    assert doob(*command, MISREAD / name, "--acts-on", "columns").code == 0
    assert doob(*command, MISREAD / name, "--acts-on", "rows").code == 1


def test_integers_are_reduced_mod_4():
    question, _ = make_question(8, {"group": MISREAD / "e8-reflection.g", "acts_on": "rows"})
    assert [row[-1] for row in question.symmetry[0]] == [2, 1, 0, 2, 3, 0, 1, 3]


@pytest.mark.parametrize("field", ["structure", "status"])
def test_a_field_that_our_own_files_have_does_not_hide_an_option(field, doob):
    group = {field: "C15", "generators": ["xi"], "permutation": True}
    answer = doob("search", 4, "--group", write_json("group.json", group))
    assert (answer.code, "'permutation'" in answer.err) == (2, True)

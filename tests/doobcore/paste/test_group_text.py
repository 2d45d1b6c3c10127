"""The text of a group has one reading, or it is refused."""

import json
from pathlib import Path

import numpy as np
import pytest
from helpers import DATA

import doobcodes
from doobcodes import InputError
from doobcodes.inputs.questions import make_question

A, B = [[0, 1, 0], [0, 0, 1], [1, 0, 0]], [[1, 2, 0], [0, 1, 0], [0, 0, 3]]
MINUS_ONE = ((3, 0, 0), (0, 3, 0), (0, 0, 3))
NAMED = f"A = {A}\nB = {B}"
FLAT_A, FLAT_B = np.ravel(A).tolist(), np.ravel(B).tolist()


def joined(matrix, entry=" ", row="\n"):
    return row.join(entry.join(map(str, line)) for line in matrix)


def latex(matrix):
    return "\\begin{pmatrix}" + joined(matrix, "&", "\\\\") + "\\end{pmatrix}"


def transposed(*matrices):
    return tuple(tuple(zip(*matrix, strict=True)) for matrix in matrices)


def read(text, acts_on="rows", target=3):
    Path("g.g").write_text(text, encoding="utf-8")
    return make_question(target, {"group": "g.g", "acts_on": acts_on})[0].symmetry


def refusal(text, acts_on="rows", target=3):
    with pytest.raises(InputError) as caught:
        read(text, acts_on, target)
    assert len(str(caught.value).splitlines()) <= 3
    return str(caught.value)


FAULTS = {
    "angle-subgroup.g": "line 2: the matrix B is not among the generators of line 3",
    "column-vectors.g": "--acts-on",
    "mail-and.g": "line 4: ",
    "permutations-as-images.g": "no automorphism",
    "permutations-magma.g": "like permutations",
    "word-in-sentence.g": "names a symmetry",
    "words-as-bullets.g": "starts with a bullet",
    "words-comma-at-line-end.g": ("xi", "frobenius"),
    "words-in-brackets.g": ("xi", "frobenius"),
    "words-named.g": ("xi", "frobenius"),
}


@pytest.mark.parametrize("path", sorted((DATA / "group_faults").iterdir()), ids=lambda p: p.name)
def test_files_that_were_misread(path):
    expected = FAULTS[path.name]
    if isinstance(expected, str):
        assert expected in refusal(path.read_text(), None)
    else:
        assert read(path.read_text(), None) == expected


@pytest.mark.parametrize(
    "text",
    [
        f"Group({A}, {B})",
        f"G := Group([{A}, {B}] * One(Integers mod 4));",
        f"gens := [{A}, {B}];\nG := Group(List(gens, m -> m*One(R)));",
        f"{NAMED}\nG := Group(A, B);\nPrint(Size(G));\nreturn G;",
        f"a := {A} * One(R);;\nb := {B} * One(R);;",
        f"G = MatrixGroup([MS({A}), MS({B})])\nG.order()",
        f"[matrix(Zmod(4), {A}), matrix(Zmod(4), 3, {FLAT_B})]",
        f"G := MatrixGroup<3, Integers(4) |\n{FLAT_A},\n{FLAT_B}\n>\n;",
        f"G := MatrixGroup< 3, Z4 | {FLAT_A},\n  {FLAT_B} >;",
        f"G := sub<GL(3, Integers(4)) |\n  {FLAT_A}, // one\n  {FLAT_B}\n> ;",
        f"R, _ = residue_ring(ZZ, 4)\nG = matrix_group(matrix(R, 3, 3, {FLAT_A}), "
        f"matrix(R, [{joined(B, row='; ')}]))",
        "Matrix group over Ring of integers modulo 4 with 2 generators (\n"
        "[0 1 0]  [1 2 0]\n[0 0 1]  [0 1 0]\n[1 0 0], [0 0 3]\n)",
    ],
)
def test_notation_that_acts_on_rows(text):
    assert read(text, None) == transposed(A, B)
    assert read(text, "columns") == transposed(*transposed(A, B))


@pytest.mark.parametrize(
    "text",
    [
        f"[{A}, {B}]",
        f"{A}\n\n\n{B}",
        f"{A} {B}",
        NAMED,
        f"xi := {A};\nf := {B};",
        f"A =\n{joined(A)}\nB =\n{joined(B)}",
        f"{NAMED}\nG = ⟨A, B⟩",
        f"G = <{A}, {B}>",
        f"[{A}, # Group I\n{B}]",
        f"# Group(...) of ZmodnZObj(1,4)\nR := Integers(4);\n{NAMED}",
        f"Generators: [{A}, {B}]",
        f"{joined(A)}\n\n{joined(B)}",
        f"{joined(A, ';')}\n;;\n{joined(B, ';')}",
        f"{joined(A, '')}\n{joined(B, '')}",
        f"[{joined(A, ',', ';')}]\n[{joined(B, ',', ';')}]",
        str(np.array([A, B])),
        repr(np.array([A, B])),
        f"[Matrix({A}), Matrix({B})]",
        f"\\[ A = {latex(A)}, \\quad B = {latex(B)}. \\]",
        f"$G = \\left\\langle {latex(A)}, {latex(B)} \\right\\rangle$",
        str([A, [[-3, 6, 4], [0, 101, -8], [0, 0, -1]]]),
    ],
)
def test_notation_that_needs_the_flag(text):
    assert "--acts-on" in refusal(text, None)
    assert read(text, "rows") == transposed(A, B)
    assert read(text, "columns") == transposed(*transposed(A, B))


def test_no_flag_is_needed_if_the_transposes_generate_the_same_group():
    assert read(str(A), None) == transposed(A)
    assert read(str([B, np.transpose(B).tolist(), A]), None)[0] == transposed(B)[0]
    assert "--acts-on" in refusal(str(B), None)


def test_arrays_in_files():
    np.save("g.npy", [A, B])
    with pytest.raises(InputError, match="--acts-on"):
        make_question(3, {"group": "g.npy"})
    assert make_question(3, {"group": "g.npy", "acts_on": "rows"})[0].symmetry == transposed(A, B)


def test_json_and_python_act_on_columns():
    expected = transposed(*transposed(B))
    assert read(json.dumps({"generators": [{"matrix": B}]}), None) == expected
    assert make_question(3, {"group": [B]})[0].symmetry == expected
    assert make_question(3, {"group": [B], "acts_on": "rows"})[0].symmetry == transposed(B)
    assert "--acts-on" in refusal(json.dumps(["xi", B]), None)
    answer = {"status": "analyzed", "automorphism_order": 4, "generators": [B]}
    assert "our own answers" in refusal(json.dumps(answer))
    assert read(json.dumps({"status": "draft", "generators": [B]}), "rows") == transposed(B)


TITLES = """Generators:
Frobenius:
GENERATORS OF THE GROUP
Generators of a subgroup of GL(3, Z4)
Symmetric group S3 on Z4^3
Automorphism group of the code in D(7,7)
a non-abelian group of order 2 * 3
|G| = 6
delta = 3
Table 2 of the paper by Shi and Krotov
computed with GAP 4.12 on 2024-05-01
3x3 matrices over Z4
isomorphic to Z7 : Z3
Erzeuger der Gruppe (Ordnung 21)
Порождающие группы
群的生成元
Générateurs du groupe, n° 1
-----------""".splitlines()
COMMENTS = [
    "and -1",
    "v -> A*v",
    "take its centralizer",
    f"C := {A};",
    "xi, f",
    "作用于列向量",
    "((",
]


@pytest.mark.parametrize("remark", TITLES + COMMENTS)
def test_comments_are_skipped(remark):
    for comment in (f"# {remark}", f"// {remark}", f"% {remark}", f"/* {remark}\n*/"):
        assert read(f"{comment}\n{NAMED}\n{comment}") == transposed(A, B)
    assert read(f"'''\n{remark}\n'''\n{NAMED}") == transposed(A, B)


@pytest.mark.parametrize("title", TITLES)
def test_titles_are_skipped_only_above_the_data(title):
    assert read(f"{title}\n\n{NAMED}") == transposed(A, B)
    assert "g.g: line 2: " in refusal(f"{A}\n{title}\n{B}")


@pytest.mark.parametrize(
    "between", ["# Group II", "/* 2 */", '"second"', "Другая:", "(b)", "k = 2"]
)
def test_anything_between_two_matrices_may_divide_two_groups(between):
    assert "g.g: line " in refusal(f"{A}\n{between}\n{B}")
    assert "g.g: line " in refusal(f"{joined(A)}\n{between}\n{joined(B)}")


@pytest.mark.parametrize(
    "text",
    [
        *(f"{NAMED}\n{end}" for end in ["G = ⟨B⟩", "G := A;", "G = (A)", "Group: A", "-1", "xi"]),
        *(f"{start}\n{NAMED}" for start in ["xi", "-1", "and -I", "v -> A*v", "with ξ", "f"]),
        f"{NAMED}\ngens := [A, B];\nG = <A>",
        f"{NAMED}\nG = <A>\nH = <B>",
        f"{NAMED}\nG = ±<A, B>",
        f"{NAMED}\nG = <A, B, xi>",
        f"{NAMED}\nG = <A*B>",
        f"{NAMED}\nG = <A^2, B>",
        f"{NAMED}\nG := Group(A, B);\nC := Centre(G);",
        f"{NAMED}\nG := Group(A, B);\nH := Subgroup(G, [A]);",
        f"{NAMED}\nC = -1",
        f"{NAMED} and",
        f"{NAMED}\nA = {B}",
        f"{NAMED}\nB[0][0] = 3",
        f"{A} # Group I\n{B} # Group II",
        f"{A} /* or */ {B}",
        f"[{A}]\n[{B}]",
        f"[[{A}], [{B}]]",
        f"if False:\n    A = {A}",
        f"gap> c := -IdentityMat(3);;\ngap> a := {A};;",
        f"gap> a := {A};;\ngap> TransposedMat(a);\n{B}",
        f"A^T = {A}",
        f"The square of A = {A}",
        f"Generators: xi,\n{A}",
        f"# over GF(4)\n{A}",
        f"# 在Z_8上\n{A}",
        f"Group({A} * One(GF(2)))",
        f"${latex(A)}{latex(B)}$",
        f"${latex(A)}^{{-1}}$",
        "[ [0 1 0]  [1 0 0]  [1 0 0] ]\n"
        "[ [0 0 1]  [0 1 0]  [0 0 1] ]\n[ [1 0 0], [0 0 1], [0 1 0] ]",
        "G = <xi>\nH = <f>",
        "# Group I\nxi\n# Group II\nf",
        "Group I\nxi\nGroup II\nf",
        *(f"{bullet}xi\n{bullet}f" for bullet in ["-", "* ", "+ ", "\u2013 ", "• ", "1. "]),
        "xi\n- f",
        "zeta\nxi",
        "Frobenious\nxi",
        "The group of xi and f",
    ],
)
def test_what_could_be_another_group_is_refused(text):
    assert "g.g: line " in refusal(text)


def test_a_two_in_a_z2_place():
    matrix = np.eye(5, dtype=int)
    matrix[3, 0] = 2
    for group in ([matrix], {"generators": [{"matrix": (-matrix).tolist()}]}):
        with pytest.raises(InputError, match="row 4, column 1, which is a Z2 place"):
            make_question("D(35,8+7)", {"group": group})
    assert "row 1, column 4" in refusal(f"Group({matrix.T.tolist()})", None, "D(35,8+7)")
    assert read(str(matrix.tolist()), "rows", "D(35,8+7)") == transposed(matrix.tolist())


@pytest.mark.parametrize("text", ["±⟨ξ, f⟩", "+-<xi, f>", "G = \\pm\\langle \\xi, f \\rangle."])
def test_a_plus_or_minus_adds_minus_one(text):
    options = {"symmetry": text, "permutation": True}
    assert make_question(3, options)[0].symmetry == (MINUS_ONE, "xi", "frobenius")
    assert read(text) == ("xi", "frobenius")


@pytest.mark.parametrize(
    "text",
    [
        "G := <xi,\n  f>;\n",
        "[\nxi,\nf,\n]",
        "Group([xi, f]);",
        "XI;\n\n;\nFrobenius;",
        "Erzeuger der Gruppe\n\nxi\nf",
        "# the group <ξ, f>\nxi # order 7\nf # Frobenius",
    ],
)
def test_symmetries_over_several_lines(text):
    assert read(text, None) == ("xi", "frobenius")


def test_bullets_are_no_signs_after_the_flag_either():
    with pytest.raises(InputError, match="bullet"):
        make_question(3, {"symmetry": "- xi\n- f"})


@pytest.mark.parametrize("text", ["Group([ (1,2,3), (1,2) ])", "(1 2)(3 4)"])
def test_permutations_are_named(text):
    assert "like permutations" in refusal(text)


@pytest.mark.parametrize(
    "field",
    [
        {"acts_on": "rows"},
        {"side": "Rows"},
        {"transpose": True},
        {"symmetry": "f"},
        {"--Poly": "x^3+3x^2+2x+3"},
        {"triples": "any"},
        {"more": [A]},
    ],
)
def test_other_fields_of_json(field):
    assert "could change the group" in refusal(json.dumps({"generators": ["xi"]} | field), None)
    with pytest.raises(InputError, match="could change the group"):
        make_question(3, {"group": {"generators": ["xi"]} | field})
    harmless = {"generators": ["xi"], "name": "G1", "order": 7, "acts_on": "columns"}
    assert read(json.dumps(harmless), None) == ("xi",)


def test_every_answer_says_what_was_read_and_left_aside(doob):
    Path("g.g").write_text(f"Dear B.,\nGroup(\n{A})\n")
    notes = [
        "read 1 generator from g.g, in lines 2 to 3",
        "the matrices of g.g act on rows",
        'g.g: left aside: line 1, "Dear B.,"',
    ]
    for ask in (doobcodes.search, doobcodes.count, doobcodes.classify):
        assert ask(3, group="g.g")["notes"][:3] == notes
    for command in ("count", "survey"):
        answer = doob(command, 3, "--group", "g.g", "--json")
        assert answer.json["notes"][:3] == notes
        assert all(note in answer.err for note in notes)


def test_the_model_is_not_written_over_the_group():
    Path("g.g").write_text("xi")
    with pytest.raises(InputError, match="would replace an input"):
        doobcodes.search(3, group="g.g", dimacs="g.g")
    assert Path("g.g").read_text() == "xi"

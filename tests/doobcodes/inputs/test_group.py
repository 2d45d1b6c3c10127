"""Groups as people write them, and the recognition of <xi, f^k>."""

import itertools
import json
from dataclasses import replace
from pathlib import Path

import hypothesis
import numpy as np
import pytest
from helpers import DATA, sample, write_json
from hypothesis import strategies as st

import doobcodes
from certify.arithmetic.space import symmetry_matrix
from doobcodes import InputError
from doobcodes.inputs.group import given_generators
from doobcodes.inputs.questions import make_question
from doobcodes.inputs.recognition import for_checking, recognise
from doobcore.arithmetic.module import Module
from doobcore.arithmetic.polynomial import default_polynomial

OTHER_POLYNOMIAL = (3, 2, 3, 1)


def generators(delta=3, **model):
    return make_question(delta, model)[0].symmetry


def matrices(polynomial):
    """1, xi and f, by the checker's arithmetic."""
    xi, f = (np.array(symmetry_matrix(word, polynomial), int) for word in ("xi", "frobenius"))
    return np.eye(len(xi), dtype=int), xi, f


def frozen(matrix):
    return tuple(map(tuple, (matrix % 4).tolist()))


def power(matrix, exponent):
    result = np.eye(len(matrix), dtype=int)
    for _ in range(exponent):
        result = result @ matrix % 4
    return result


@pytest.mark.parametrize(
    "text",
    [
        "xi,frobenius",
        "ξ, f",
        " XI , F ",
        "<xi, f>",
        "⟨ξ, f⟩",
        "\\langle \\xi, f \\rangle",
        "Group(xi, f);",
    ],
)
def test_names_are_spelt_as_in_files(text):
    assert generators(symmetry=text) == ("xi", "frobenius")


def test_powers():
    words = "xi^3", "frobenius^2", "xi^-1", "xi", "frobenius^2"
    assert generators(symmetry="ξ³, f**2, xi^(-1), xi^1, f^{2}") == words


@pytest.mark.parametrize("polynomial", [default_polynomial(3), OTHER_POLYNOMIAL])
def test_products_and_units_become_their_matrices(polynomial):
    one, xi, f = matrices(polynomial)
    expected = {
        "-1": -one,
        "-xi": -xi,
        "1+2xi": one + 2 * xi,
        "1 + 2ξ^2": one + 2 * xi @ xi,
        "xi^3*frobenius": power(xi, 3) @ f,
        "ξf": xi @ f,
        "f*xi": f @ xi,
        "(1+2xi)*f^2": (one + 2 * xi) @ f @ f,
        "(xi f)^-1": f @ f @ power(xi, 6),
        "(1+xi)^-1": power(one + xi, 13),
    }
    for text, matrix in expected.items():
        found = given_generators(text, None, Module(3, 0), polynomial, False, keep_matrices=True)
        assert found[0] == (frozen(matrix),), text


def test_they_fix_the_binary_coordinates():
    (matrix,) = generators(2, gamma=2, symmetry="-1")
    assert matrix == frozen(np.diag([3, 3, 1, 1]))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2xi", "no unit"),
        ("0", "no unit"),
        ("1+2xi*f", "put a unit in brackets"),
        ("zeta", "unknown symmetry 'zeta'"),
        ("xi^", "unknown symmetry"),
        ("xi,,f", "unknown symmetry"),
        ("xi f 3", "unknown symmetry"),
        ("120", "no number from 0 to 3"),
        ("2^-1", "only a unit"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        generators(symmetry=text)


def test_every_place_takes_them_and_files_keep_words_and_matrices(doob):
    expected = generators(symmetry="xi,-1")
    Path("words.txt").write_text("# the group\nξ\n-1\n", encoding="utf-8")
    write_json("g.json", {"generators": [" XI ", "-1"]})
    for group in ("words.txt", "g.json", ["xi", "-1"], {"generators": ["ξ", "-1"]}):
        assert generators(group=group) == expected
    assert doob("search", 3, "--symmetry", "-1,f", "-o", "p.json").code == 0
    minus_one = {"matrix": [[3, 0, 0], [0, 3, 0], [0, 0, 3]]}
    assert json.loads(Path("p.json").read_text())["symmetry"] == [minus_one, "frobenius"]


@pytest.mark.parametrize("word", ["XI", " xi ", "ξ"])
def test_typed_partitions(word):
    assert doobcodes.load(sample() | {"symmetry": [word]}).symmetry == ("xi",)


def test_the_answer_of_analyze_is_a_group(doob):
    Path("a.json").write_text(doob("analyze", DATA / "d7-7.txt", "--json").out)
    result = doobcodes.analyze(DATA / "d7-7.txt")
    assert generators(group="a.json") == generators(group=result)
    found = doobcodes.search("D(7,7)", group=result)
    assert doobcodes.analyze(found)["automorphism_order"] == result["automorphism_order"]
    with pytest.raises(InputError, match="no group"):
        generators(group=found)


def closure(matrices):
    elements = {frozen(np.eye(len(matrices[0]), dtype=int))}
    queue = list(elements)
    for element in queue:
        products = {frozen(np.array(element) @ matrix) for matrix in matrices} - elements
        elements |= products
        queue += products
    return elements


@pytest.mark.parametrize("delta", [2, 3, 4])
def test_recognition_agrees_with_listing_the_group(delta):
    polynomial = default_polynomial(delta)
    one, xi, f = matrices(polynomial)
    known = {
        step: closure([-one, xi, power(f, step)])
        for step in range(1, delta + 1)
        if delta % step == 0
    }
    pool = [
        sign * power(xi, j) @ power(f, k)
        for sign, j, k in itertools.product((1, -1), range(2**delta - 1), range(delta))
    ]
    outcomes = set()

    @hypothesis.settings(max_examples=60)
    @hypothesis.given(st.lists(st.sampled_from(pool), min_size=1, max_size=3))
    def agrees(given):
        group = closure([-one, *given])
        steps = [step for step in known if known[step] == group]
        found = recognise([frozen(matrix) for matrix in given], polynomial)
        assert (found is not None) == bool(steps)
        if found:
            words = [np.array(symmetry_matrix(word, polynomial), int) for word in found.names]
            assert closure([-one, *words]) == group
            assert found.signed or closure(words) == closure(given)
        outcomes.add(found and found.names)

    agrees()
    assert len(outcomes) > 2
    assert recognise(["xi", frozen(one + 2 * xi)], polynomial) is None
    assert recognise(["xi", frozen(one + np.eye(delta, k=1, dtype=int) * 2)], polynomial) is None


def test_matrices_for_xi_and_f_become_those_names():
    for delta in (5, 11):
        _, xi, f = matrices(default_polynomial(delta))
        given = frozen(xi @ f), frozen(f)
        assert generators(delta, group=given) == ("xi", "frobenius")
    assert generators(18, symmetry="-xi") == ("xi",)
    for model in ({"symmetry": "-xi", "permutation": True}, {"symmetry": "xi^7*f,f"}):
        with pytest.raises(InputError, match="the limit"):
            generators(18, **model)


def test_the_companion_matrix_of_another_polynomial_asks_for_that_past_the_limit_of_matrices():
    def reciprocal(delta):
        other = tuple(-c % 4 for c in reversed(default_polynomial(delta)))
        return other, (frozen(matrices(other)[1]),)

    other, group = reciprocal(17)
    assert generators(17, group=group, poly=other) == ("xi",)
    with pytest.raises(InputError, match="--poly"):
        generators(17, group=group)
    _, group = reciprocal(15)
    assert generators(15, group=group) == group


def test_certify_takes_matrices_for_xi_past_the_limit_of_expansion():
    built = doobcodes.construct(13)
    as_matrices = tuple(
        frozen(np.array(symmetry_matrix(w, built.polynomial), int)) for w in built.symmetry
    )
    given = replace(built, symmetry=as_matrices, polynomial=None)
    assert doobcodes.certify(given)["claims"] == doobcodes.certify(built)["claims"]
    assert doobcodes.certify(replace(given, sixtuples=given.sixtuples[1:])).status == "invalid"


def test_within_the_limit_a_file_means_what_it_did():
    small = doobcodes.load(sample())
    small = replace(small, symmetry=(frozen(matrices(small.polynomial)[1]),))
    assert for_checking(small, "auto") == (small, [])
    assert doobcodes.certify(small, method="orbits").status == "valid"

"""The first line of an answer names its split, and its group with the order."""

import json
from pathlib import Path

import numpy as np
import pytest
from helpers import DATA, write_json

import doobcodes

CYCLE = [[[0, 0, 1], [1, 0, 0], [0, 1, 0]]]


def first_line(result):
    return result.message.splitlines()[0]


@pytest.mark.parametrize(
    ("name", "graph", "order"),
    [
        ("certificates/local-inequality", "D(35,0+15)", 4),
        ("certificates/local-count", "D(651,0+63)", 126),
        ("version1/obstruction", "D(35,0+15)", 30),
        ("version1/partition", "D(7,4+3)", 6),
        ("version1/xi", "D(155,0+31)", 310),
    ],
)
def test_verify(name, graph, order):
    result = doobcodes.verify(DATA / f"{name}.certificate.json")
    assert graph in first_line(result)
    assert f"group of order {order}" in first_line(result)


@pytest.mark.parametrize(
    "answer", [doobcodes.certify, doobcodes.show, lambda code: doobcodes.export(code, "h.txt")]
)
def test_a_code(answer):
    assert "D(7,0+7)" in first_line(answer(DATA / "d7-7.txt"))
    assert "group" not in first_line(answer(DATA / "d7-7.txt"))
    assert "invariant under a group of order 14" in first_line(answer(doobcodes.construct(3)))


def test_search_and_verify_say_the_same():
    searched = doobcodes.search(4, permutation=True)
    assert first_line(doobcodes.verify(searched)) == first_line(searched)


def test_export_warns_of_a_matrix_that_is_too_large_for_a_page():
    (note,) = doobcodes.export(doobcodes.construct(4), "h.tex", format="latex")["notes"]
    assert "too large for a page" in note


@pytest.mark.parametrize("command", ["count", "classify"])
def test_a_claim_about_all_codes_needs_a_split(command, doob):
    refused = doob(command, "D(7,7)")
    assert refused.code == 2
    assert "D(7,0+7), D(7,4+3)" in refused.err


@pytest.mark.parametrize("function", [doobcodes.count, doobcodes.classify])
def test_a_group_fixes_the_split_and_has_its_order_said(function):
    result = function("D(8,5)", group=CYCLE)
    assert result["group_order"] == 6
    assert "D(8,1+4)" in first_line(result)
    assert "group of order 6" in first_line(result)


@pytest.mark.parametrize("command", ["count", "classify"])
def test_the_side_of_action_is_passed_on(command, doob):
    generators = [entry["matrix"] for entry in doobcodes.analyze(DATA / "d7-7.txt")["generators"]]
    asked = command, "D(7,0+7)", "--group", write_json("g.json", generators), "--json"
    assert doob(*asked).code == 2
    for side, matrices in (("columns", generators), ("rows", np.swapaxes(generators, 1, 2))):
        answer = doob(*asked, "--acts-on", side).json
        assert np.array_equal([entry["matrix"] for entry in answer["symmetry"]], matrices)
        assert answer["group_order"] == 42


@pytest.mark.parametrize("function", [doobcodes.count, doobcodes.classify])
def test_giving_up_names_the_question_too(function):
    result = function(5, symmetry="xi", time_limit=1e-9)
    assert (result.status, result["group_order"]) == ("unknown", 62)
    assert "D(155,0+31)" in first_line(result)


def test_defaults_are_called_defaults():
    message = doobcodes.count(3).message
    assert "--symmetry none" in message
    assert "--triples any" in message
    assert "says nothing of D(7,4+3)" in message
    assert "says nothing of D(7,4+3)" in doobcodes.classify(3, symmetry="xi").message
    stated = doobcodes.count("D(7,0+7)", symmetry="xi", triples="teichmuller")
    assert stated.message.splitlines()[2:] == ["equivalence classes: 2"]


def test_a_list_replaces_no_file(doob):
    Path("list.json").write_text("my notes")
    done = doob("classify", 2, "-o", "list.json", "--json")
    assert "earlier-1" in " ".join(done.json["notes"])
    assert Path("earlier-1/list.json").read_text() == "my notes"
    assert json.loads(Path("list.json").read_text())["count"] == 8

"""An answer names its question: its split, and the order of its group."""

import itertools

import numpy as np
import pytest

import doobcodes
from doobcodes import search
from doobcodes.inputs import questions
from doobcodes.inputs.questions import group_order, make_question
from doobcore.runtime.errors import GaveUpError

SWAP = [[0, 1, 0], [1, 0, 0], [0, 0, 1]]
CYCLE = [[0, 1, 0], [0, 0, 1], [1, 0, 0]]


def order_by_listing(generators):
    """Multiply the matrices and -1 together until nothing new appears."""
    generators = [*map(np.array, generators), 3 * np.eye(len(generators[0]), dtype=int)]
    elements = {}
    new = generators
    while new:
        elements |= {one.tobytes(): one for one in new}
        products = (one @ other % 4 for one, other in itertools.product(new, generators))
        by_key = {one.tobytes(): one for one in products}
        new = [one for key, one in by_key.items() if key not in elements]
    return len(elements)


@pytest.mark.parametrize("command", ["count", "classify"])
@pytest.mark.parametrize("flags", [[], ["--symmetry", "xi"]])
def test_a_claim_about_all_codes_needs_one_split(command, flags, doob):
    answer = doob(command, "D(7,7)", *flags)
    assert answer.code == 2
    assert "D(7,0+7), D(7,4+3)" in answer.err


@pytest.mark.parametrize(
    ("target", "options", "split"),
    [
        (3, {}, (7, 0, 7)),
        ("D(1,3)", {}, (1, 0, 3)),
        ("D(7,7)", {"gamma": 2}, (7, 4, 3)),
        ("D(7,7)", {"group": [SWAP]}, (7, 0, 7)),
        ("D(7,7)", {"group": [np.eye(4, dtype=int)]}, (7, 4, 3)),
        ("D(8,5)", {"group": [SWAP]}, (8, 1, 4)),
        ("D(7,7)", {"params": "7,0,7"}, (7, 0, 7)),
    ],
)
def test_the_options_may_fix_the_split(target, options, split):
    assert make_question(target, options, about_all_codes=True)[0].params == split


def test_a_group_on_standard_input_fixes_the_split(doob):
    answer = doob("count", "D(7,7)", "--group", "-", "--json", stdin=f"Group([{SWAP}])".encode())
    assert (answer.json["params"], answer.json["count"]) == ([7, 0, 7], 4608)


def test_a_search_names_the_split_that_it_took_and_the_others():
    result = search("D(7,7)", symmetry="1+2xi")
    assert "D(7,0+7)" in result.message.splitlines()[0]
    assert "D(7,4+3)" in result["notes"][0]


@pytest.mark.parametrize(
    ("delta", "options", "status", "order"),
    [
        (3, {}, "found", 14),
        (3, {"limit": 2}, "found", 14),
        (3, {"symmetry": "none"}, "found", 2),
        (3, {"group": [SWAP, CYCLE]}, "found", order_by_listing([SWAP, CYCLE])),
        (3, {"group": [SWAP], "params": "8,1,4"}, "impossible", order_by_listing([SWAP])),
        (4, {"permutation": True}, "impossible", 30),
        (9, {"symmetry": "xi,f", "time_limit": 1e-9}, "unknown", 2 * 511 * 9),
    ],
)
def test_the_first_line_gives_the_order_of_the_group(delta, options, status, order):
    result = search(delta, **options)
    assert (result.status, result["group_order"]) == (status, order)
    assert f"of order {order}" in result.message.splitlines()[0]


def test_a_no_has_its_restrictions_in_the_first_line():
    headline = search(4, permutation=True).message.splitlines()[0]
    assert "Teichmueller triples" in headline
    assert "pure coordinate permutations" in headline


def test_the_order_for_the_largest_ring():
    question, _ = make_question(31, {"symmetry": "xi,f"})
    assert group_order(question) == 2 * (2**31 - 1) * 31


def test_an_order_that_takes_too_long_does_not_cost_the_answer(monkeypatch):
    def give_up(question, deadline):
        raise GaveUpError("out of time")

    monkeypatch.setattr(questions, "signed_order", give_up)
    result = search(3, time_limit=60)
    assert (result.status, result["group_order"]) == ("found", None)
    assert "None" not in result.message


@pytest.mark.parametrize(
    "command", ["search 3", "construct 3", "export p.json -o h", "equivalent p.json p.json"]
)
def test_a_command_calls_its_public_function(command, doob, monkeypatch):
    def refuse(*arguments, **options):
        raise doobcodes.InputError("the public function was called")

    name = command.split()[0]
    refuse.__wrapped__ = getattr(doobcodes, name)  # The flags take their defaults from it.
    monkeypatch.setitem(vars(doobcodes), name, refuse)
    assert "the public function was called" in doob(*command.split()).err

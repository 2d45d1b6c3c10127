import json
from collections import Counter
from pathlib import Path

import pytest
from helpers import DATA, write_json

import doobcodes
from doobcodes.api import classify as api
from doobcodes.symmetry import classification
from doobcore.arithmetic.ring import GaloisRing, symmetry_map
from doobcore.runtime.errors import InternalError

CYCLE = [[[0, 0, 1], [1, 0, 0], [0, 1, 0]]]


@pytest.mark.parametrize(
    ("target", "count", "orders"),
    [(2, 8, {"12": 1}), ("D(2,1+0)", 4, {"24": 1}), ("D(9,2+1)", 0, {})],
)
def test_the_smallest_modules(target, count, orders):
    result = doobcodes.classify(target)
    assert (result.status, result["symmetry"], result["triples"]) == ("done", [], "any")
    assert (result["count"], result["by_automorphism_order"]) == (count, orders)
    assert result["equivalence_classes"] == len(result.partitions) == len(orders)


@pytest.mark.parametrize(
    ("target", "model"),
    [
        ("D(8,1+4)", {"group": CYCLE}),
        (3, {"symmetry": "xi", "triples": "any"}),
        (3, {"symmetry": "xi", "triples": "teichmuller", "permutation": True}),
        ("D(2,1+0)", {"group": [[[3, 0], [0, 3]]]}),
        (4, {"symmetry": "xi,frobenius", "triples": "teichmuller"}),
    ],
)
def test_classes_under_a_group_are_those_that_pairwise_comparison_finds(target, model):
    result = doobcodes.classify(target, **model)
    sizes = Counter()
    for code in doobcodes.search(target, limit=1000, **model).partitions:
        matching = [
            index
            for index, listed in enumerate(result.partitions)
            if doobcodes.equivalent(code, listed).status == "equivalent"
        ]
        assert len(matching) == 1
        sizes[matching[0]] += 1
    assert [sizes[index] for index in range(len(result.partitions))] == [
        entry["codes"] for entry in result["classes"]
    ]
    assert all(code.symmetry for code in result.partitions)


def test_too_many_codes_are_only_counted(doob):
    done = doob("classify", 5, "--symmetry", "xi", "--triples", "teichmuller", "-o", "x", "--json")
    assert (done.json["status"], done.json["count"]) == ("counted", 982_256_896)
    assert done.json["equivalence_classes"] == 196_451_448
    assert "no list was written" in done.json["message"]
    assert not Path("x").exists()


def test_running_out_of_time_is_unknown():
    result = doobcodes.classify("D(8,1+4)", time_limit=0.01)
    assert (result.status, result["equivalence_classes"]) == ("unknown", None)


def test_a_count_that_disagrees_is_a_failure(doob, monkeypatch):
    counted = api.count_invariant
    monkeypatch.setattr(api, "count_invariant", lambda *args: (9, counted(*args)[1]))
    done = doob("classify", 2)
    assert done.code == 70
    assert "the classes hold 8 codes, but the count is 9" in done.err


def test_a_missed_code_is_a_failure(monkeypatch):
    listed = classification.representatives
    monkeypatch.setattr(classification, "representatives", lambda *args: list(listed(*args))[1:])
    with pytest.raises(InternalError, match="but the count is"):
        doobcodes.classify(4, symmetry="xi,frobenius")


def test_a_group_as_words_or_as_matrices_gives_the_same_classes():
    """Only words let one code stand for those that the ring's own maps relate to it."""
    ring = GaloisRing(doobcodes.construct(4).polynomial)
    maps = [symmetry_map(ring, ring.polynomial, word) for word in ("xi", "frobenius")]
    matrices = [ring.digits(linear(ring.basis)).T.tolist() for linear in maps]
    classes = doobcodes.classify(4, group=matrices)["classes"]
    assert classes == doobcodes.classify(4, symmetry="xi,frobenius")["classes"] != []


def test_two_classes_taken_for_one_are_a_failure(monkeypatch):
    forms, canonical_form = [], classification.canonical_form

    def first_form(*arguments):
        forms.append(canonical_form(*arguments))
        return forms[0]

    monkeypatch.setattr(classification, "canonical_form", first_form)
    monkeypatch.setattr(classification, "representatives", _first_two)
    with pytest.raises(InternalError, match="automorphisms each, but the module has 147456"):
        doobcodes.classify("D(7,4+3)")


def _first_two(*arguments, samples=classification.representatives):
    return [sample for sample, _ in zip(samples(*arguments), range(2), strict=False)]


def test_a_pasted_code_is_found_in_the_list(doob):
    done = doob("classify", 3, "--symmetry", "xi", "--find", DATA / "d7-7.txt", "-o", "list.json")
    number = 1 + int("class 2," in done.out)
    assert done.code == 0
    assert doob("equivalent", f"list.json#{number}", DATA / "d7-7.txt").code == 0
    assert doob("equivalent", f"list.json#{3 - number}", DATA / "d7-7.txt").code == 1
    name = doob("analyze", DATA / "d7-7.txt", "--json").json["canonical_form"]
    (line,) = [line for line in Path("list.json").read_text().splitlines() if name in line]
    assert f'"number": {number},' in line


def test_a_code_that_is_not_in_the_list(doob):
    doobcodes.save(doobcodes.search("D(7,0+7)").partitions[0], "plain.json")
    assert doobcodes.analyze("plain.json")["automorphism_order"] % 7
    done = doob("classify", 3, "--symmetry", "xi", "--find", "plain.json", "--json")
    assert (done.code, done.json["found_class"]) == (1, None)
    done = doob("classify", "D(8,1+4)", "--find", "plain.json")
    assert (done.code, "the code to find lies in D(7,0+7)" in done.err) == (2, True)
    assert doob("classify", 3, "--find", DATA / "delta5-invalid.json").code == 1


@pytest.mark.parametrize("name", ["xi.json", "d-2-1-0.json"])
def test_lists_that_this_release_wrote_still_open(name):
    path = DATA / "classes" / name
    for entry in json.loads(path.read_text())["classes"]:
        facts = doobcodes.analyze(f"{path}#{entry['number']}")
        for field in ("automorphism_order", "canonical_form"):
            assert facts[field] == entry[field]


def test_choosing_from_a_list(doob):
    document = json.loads((DATA / "classes/xi.json").read_text())
    write_json("list.json", document)
    write_json("empty.json", document | {"classes": []})
    write_json("swapped.json", document | {"classes": document["classes"][::-1]})
    for name, words in {
        "list.json": "add #1 to #2",
        "list.json#0": "from 1 to 2",
        "list.json#3": "from 1 to 2",
        "empty.json#1": "is empty",
        "swapped.json#1": "not numbered",
    }.items():
        done = doob("certify", name)
        assert (done.code, words in done.err) == (2, True), done.err

"""Graphs by name, the paper's notation, and how our objects behave in Python."""

import doctest
import inspect
import re

import numpy as np
import pytest
from helpers import DATA, block_set, sample, tool

import doobcodes
from doobcodes import Code, InputError, InvalidError, construct, load, search, show
from doobcodes.inputs.questions import make_question
from doobcore.arithmetic.ring import XI, GaloisRing
from doobcore.graph import Graph, counted_splits
from doobcore.question import params_for


@pytest.mark.parametrize("name", doobcodes.__all__)
def test_each_public_name_has_its_arguments_and_an_example_that_runs(name):
    public = getattr(doobcodes, name)
    if name == "groups":
        tool("gap")
    if inspect.isfunction(public):
        for argument in inspect.signature(public).parameters:
            assert argument in public.__doc__
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    examples = doctest.DocTestFinder().find(public, name, globs={})
    assert examples[0].examples
    report = []
    failed = sum(runner.run(one, out=report.append).failed for one in examples)
    assert failed == 0, "".join(report)


def test_a_graph_has_just_the_splits_that_some_module_gives_it():
    expected = {}
    for delta in range(7):
        for gamma in range(13 - 2 * delta):
            for params in filter(None, (params_for(delta, gamma, k) for k in range(2**delta))):
                expected.setdefault((params[0], params[1] + params[2]), set()).add(params)
    for size in (4, 16, 64, 256, 1024, 4096):
        for m in range((size - 1) // 6 + 1):
            n = (size - 1) // 3 - 2 * m
            assert set(counted_splits(Graph(m, n))) == expected.get((m, n), set())


@pytest.mark.parametrize(
    ("graph", "meant"),
    [
        ("D(7,7)", (3, 0, (7, 0, 7))),
        (" d( 7, 4 + 3 )", (2, 2, (7, 4, 3))),
        ("D(2,1)", (2, 0, (2, 1, 0))),
        ("D(9,3)", (3, 0, (9, 2, 1))),
    ],
)
def test_what_a_graph_means(graph, meant):
    question, _ = make_question(graph, {})
    assert (question.delta, question.gamma, question.params) == meant


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["D(8,5)"], "D(8,1+4), D(8,5+0)"),
        (["D(3,15)"], "doob construct"),
        (["D(0,5)"], "Z2^4"),
        (["D(7,0+7)", "--gamma", 2], "gamma = 0"),
        (["D(7,7)", "--params", "8,1,4"], "not those of"),
        (["D(7;7)"], "such as D(7,7)"),
    ],
)
def test_a_graph_that_asks_no_one_question(arguments, cause, doob):
    answer = doob("search", *arguments)
    assert answer.code == 2
    assert cause in answer.err


def test_a_graph_has_no_symmetry_by_default_and_a_default_is_owned_up_to():
    result = search("D(8,1+4)")
    assert (result.status, result["symmetry"], result["triples"]) == ("found", [], "any")
    by_default, asked = search(3, params="8,1,4"), search("D(8,1+4)", symmetry="xi")
    assert by_default.status == asked.status == "impossible"
    assert "--symmetry none" in by_default.message
    assert "default" not in asked.message


@pytest.mark.parametrize("delta", [3, 9, 23])
def test_the_notation_gives_back_the_digits(delta):
    partition = construct(delta, method="symmetric")
    ring, result = GaloisRing(partition.polynomial), show(partition, limit=8)
    assert len(result["blocks"]) == min(8, partition.listed)
    assert ("shown: 8 of" in result.message) == (partition.listed > 8)
    for member in (member for block in result["blocks"] for member in block["members"]):
        two, i, j = re.fullmatch(r"(2?)ξ\^(\d+)(?:\(1 \+ 2ξ\^(\d+)\))?", member["element"]).groups()
        factor = 2 if two else 1
        if j:
            factor = ring.add(1, ring.double(ring.power(XI, int(j))))
            assert set(member["coset"]) == {int(j) * 2**k % (2**delta - 1) for k in range(delta)}
        assert ring.multiply(factor, ring.power(XI, int(i))) == int(member["digits"][::-1], 4)


def test_show_without_a_ring_and_with_z2_coordinates(doob):
    assert "no ξ" in show(DATA / "d7-7.txt").message
    assert re.search(r"\(.*ξ.*, [01]{2}\)", show(search("D(7,4+3)").partitions[0]).message)
    assert doob("show", DATA / "delta5-invalid.json").code == 1


@pytest.mark.parametrize("graph", ["D(7,7)", "D(8,1+4)"])
def test_blocks_as_digits(graph):
    (partition,) = search(graph).partitions
    blocks = partition.blocks()
    assert list(map(len, blocks)) == [6] * partition.m + [3] * partition.n
    as_numbers = {frozenset(tuple(map(int, element)) for element in block) for block in blocks}
    assert as_numbers == block_set(Code(partition))


def test_an_invalid_partition_has_a_repr_but_no_m():
    invalid = load(sample("delta5-invalid.json"))
    assert "does not pass" in repr(invalid)
    assert "ξ" in invalid._repr_html_()
    with pytest.raises(InvalidError):
        _ = invalid.m
    assert "D(155,0+31)" in repr(construct(5))


def test_every_partition_that_a_user_gets_is_of_the_public_class():
    heard = []
    found = search(3, on_found=heard.append)
    doobcodes.save(found, "p.json")
    results = found, doobcodes.classify(2), doobcodes.cyclic(3)
    listed = [partition for result in results for partition in result.partitions]
    for partition in (*heard, *listed, construct(3), load("p.json"), load(found.certificate)):
        assert isinstance(partition, doobcodes.Partition)
        assert len(partition.blocks()) == partition.m + partition.n


def test_a_2_in_a_z2_place_of_a_symmetry_is_refused():
    document = sample("version1/partition.json")
    document["symmetry"][0]["matrix"][3][0] = 2
    with pytest.raises(InputError, match=r"row 4 of symmetry\[0\] has a 2 in a Z2 place"):
        load(document)


def test_a_result_shows_text_as_text():
    result = doobcodes.Result("done", "<b>bold</b>\nmore", {"claims": 1})
    assert repr(result) == "<Result done: <b>bold</b>>"
    assert "&lt;b&gt;bold" in result._repr_html_()
    assert ("claims" in result, "count" in result) == (True, False)


def test_a_result_code_or_certificate_works_where_its_content_would():
    found = search(3)
    for source in (found, found.certificate, Code(found)):
        assert doobcodes.certify(source)["claims"] == found["claims"]
        assert doobcodes.equivalent(source, found.partitions[0]).status == "equivalent"
        doobcodes.save(source, "saved.json")
        assert load("saved.json").blocks() == found.partitions[0].blocks()
    assert doobcodes.verify(found).status == "verified"
    with pytest.raises(InputError, match="no certificate"):
        doobcodes.verify(doobcodes.count(3))
    with pytest.raises(InputError, match="`certify` makes one"):
        doobcodes.report(found.partitions[0])


@pytest.mark.parametrize("seconds", [np.int64(60), np.float32(60)])
def test_a_time_limit_may_be_any_kind_of_number(seconds):
    assert search(np.int64(3), time_limit=seconds).status == "found"
    cases = [{"delta": np.int64(3), "seed": np.int64(1)}]
    assert doobcodes.survey(cases, time_limit=seconds).status == "done"


def test_a_group_that_is_not_pure_although_its_generators_are(doob):
    path = DATA / "each-pure.json"
    assert "group as a whole is not pure" in doob("certify", path, "-o", "c.json").out
    doobcodes.report("c.json")
    with open("c.tex") as fragment:
        assert "group as a whole is not pure" in fragment.read()
    assert "as a whole" not in doobcodes.certify(construct(5)).message


@pytest.mark.parametrize("name", ["xi", "beside", "beside-matrix"])
def test_the_result_of_verify_holds_the_certificate(name):
    result = doobcodes.verify(DATA / f"version1/{name}.certificate.json")
    assert Code(result).m == dict(result)["claims"]["m"]
    doobcodes.save(result, "again.json")
    assert doobcodes.verify("again.json")["claims"] == result["claims"]

"""`construct` answers for every graph."""

import pickle
from pathlib import Path

import pytest
from helpers import run, tool

import doobcodes
from doobcodes import InputError, NoCodeError, construct


def test_a_delta_and_its_graph_get_the_same_fields(doob):
    by_delta, by_graph = (doob("construct", one, "--json").json for one in (3, "D(7,0+7)"))
    assert by_delta == by_graph


def test_a_graph_with_two_splits_says_which_it_took(doob):
    answer = doob("construct", "D(7,7)")
    assert "for D(7,0+7)" in answer.out
    assert "D(7,4+3)" in answer.err


def test_every_small_graph_gets_a_code_or_a_proof():
    for m in range(12):
        for n in range(23):
            if 4 ** (2 * m + n) % (6 * m + 3 * n + 1) == 0:
                claims = doobcodes.certify(construct(f"D({m},{n})"))["claims"]
                assert claims["perfect"]
            else:
                with pytest.raises(NoCodeError) as caught:
                    construct(f"D({m},{n})")
                claims = caught.value.certificate.claims
                assert claims["perfect_code_exists"] is False
            assert (claims["m"], claims["n"]) == (m, n)


@pytest.mark.parametrize(
    ("graph", "method", "n_prime"),
    [
        ("D(7,7)", "paper", 0),
        ("D(35,15)", "symmetric", 0),
        ("D(2,1)", "symmetric", 1),
        ("D(35,8+7)", "recursive", 8),
        ("D(8,5)", "recursive", 1),
        ("D(0,5)", "recursive", 5),
        ("D(0,1)", "recursive", 0),
        ("D(0,1+0)", "recursive", 1),
        ("D(0,0)", "product", None),
        ("D(3,15)", "product", None),
        ("D(9,3)", "product", None),
        ("D(11180715,8191)", "paper", 0),
        ("D(0,22369621)", "product", None),
        ("D(44736512,5461)", "symmetric", 5461),
    ],
)
def test_it_says_which_construction_and_both_verifiers_agree(
    graph, method, n_prime, doob, standalone
):
    answer = doob("construct", graph, "-o", "code.json", "--certificate", "c.json", "--json").json
    assert (answer["status"], answer["method"], answer.get("n_prime")) == ("built", method, n_prime)
    assert f"by the {method} method" in answer["message"]
    claims = doob("certify", "code.json", "--json").json["claims"]
    assert doob("verify", "c.json", "--json").json["claims"] == claims
    assert (claims["m"], claims["n"], claims.get("n_prime")) == (answer["m"], answer["n"], n_prime)
    assert standalone("c.json") == 0
    assert doobcodes.Code("code.json").encode({}) == {}


def test_the_papers_graph_gets_the_papers_code(doob):
    assert doob("construct", "D(155,31)", "-o", "-").out == doob("construct", 5, "-o", "-").out


def test_one_of_several_splits_is_taken_and_named(doob):
    answer = doob("construct", "D(8,5)")
    assert "took the split D(8,1+4)" in answer.err
    assert "D(8,5+0)" in answer.err


@pytest.mark.parametrize(
    ("graph", "kind", "said"),
    [
        ("D(3,4)", "no-code", "odd factor 31"),
        ("D(3,1+3)", "no-code", "odd factor 31"),
        ("D(9,2+1)", "no-additive-code", 'not additive: `doob construct "D(9,3)"`'),
        ("D(8,2+3)", "no-additive-code", "additive code in D(8,1+4) and in D(8,5+0)"),
        ("D(0,0+5)", "no-additive-code", "additive code in D(0,5+0)"),
        ("D(10,1+0)", "no-additive-code", "64/4 = 16 doubles"),
    ],
)
def test_none(graph, kind, said, doob, standalone):
    answer = doob("construct", graph, "-o", "c.json")
    assert (answer.code, answer.out.split(":")[0]) == (1, "impossible")
    assert said in answer.out
    assert doob("verify", "c.json", "--json").json["kind"] == kind
    assert standalone("c.json") == 0


def test_the_error_survives_pickling():
    with pytest.raises(NoCodeError) as caught:
        construct("D(9,2+1)")
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (str(copy), copy.witness["reason"]) == (str(caught.value), "one triple")
    assert doobcodes.verify(copy.certificate).status == "verified"


@pytest.mark.parametrize(
    ("target", "options", "message"),
    [
        ("D(0,22369621+0)", {}, r'at most 2\^24 elements; `doob construct "D\(0,22369621\)"`'),
        (f"D(0,{(4**32 - 1) // 3})", {}, "has a 1-perfect code, but its diameter"),
        (13, {"method": "recursive"}, "has an additive code, but"),
        ("D(8,5)", {"method": "paper"}, "leave the method out"),
        (4, {"method": "paper"}, "needs an odd delta"),
        ("D(3,15)", {"method": "recursive"}, "leave the method out"),
        ("D(8,1+4)", {"method": "product"}, r"give D\(8,5\)"),
        (3, {"method": "product"}, r"give D\(7,7\)"),
        ("D(8,5)", {"poly": "x^3+2x^2+x+3"}, "uses no polynomial"),
        (3, {"method": "magic"}, "method must be one of"),
        ("D(3)", {}, "a graph such as"),
        (1, {}, "from 2 to 31"),
    ],
)
def test_what_exists_but_cannot_be_had_is_an_error_and_no_verdict(target, options, message):
    with pytest.raises(InputError, match=message):
        construct(target, **options)


def test_reports(doob):
    for name, graph in (("product", "D(3,15)"), ("none", "D(3,4)"), ("split", "D(9,2+1)")):
        doob("construct", graph, "--certificate", f"{name}.json")
        assert doob("report", f"{name}.json").code == 0
        assert graph in Path(f"{name}.html").read_text(encoding="utf-8")
    inputs = r"\input{product.tex}\input{none.tex}\input{split.tex}"
    Path("all.tex").write_text(
        rf"\documentclass{{article}}\begin{{document}}{inputs}\end{{document}}"
    )
    typeset = run([tool("pdflatex"), "-interaction=nonstopmode", "all.tex"])
    assert typeset.returncode == 0
    assert "Overfull" not in typeset.stdout

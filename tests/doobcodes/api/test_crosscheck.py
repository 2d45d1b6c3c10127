import itertools
from pathlib import Path

import numpy as np
import pytest
from helpers import ROOT

import doobcodes
from doobcodes import Result
from doobcodes.api import crosscheck as crosschecking


def k4_words_by_order(partition):
    """Codewords of weight 3 in the K4 part, by trying every word."""
    code = doobcodes.Code(partition)
    columns = code.check_matrix()[:, 2 * code.m :].T.astype(int)
    threes = columns[list(itertools.combinations(range(code.n), 3))]
    counts = {"order_2": 0, "order_4": 0}
    for digits in itertools.product((1, 2, 3), repeat=3):
        inside = ~(np.array(digits) @ threes % 4).any(axis=1)
        counts["order_2" if digits == (2, 2, 2) else "order_4"] += int(inside.sum())
    return counts


@pytest.fixture
def no_work(monkeypatch):
    monkeypatch.setattr(crosschecking, "construct", lambda *_: pytest.fail("the work has started"))


def test_odd_and_even_deltas_agree(doob):
    answer = doob("crosscheck", 3, 4, 5, "--out", "out", "--json")
    assert (answer.code, answer.json["status"]) == (0, "agree")
    three, four, five = answer.json["cases"]
    assert [case["orbits_in_model"] for case in (three, four, five)] == [2, 8, 6]
    assert (four["m"], four["n"], four["claim_cases"], four["proposition"]) == (35, 15, None, None)
    assert five["proposition"] == {
        "quasi_cyclic": k4_words_by_order(doobcodes.construct(5)),
        "recursive": k4_words_by_order(doobcodes.construct(5, method="recursive")),
        "equivalent": "inequivalent",
    }
    certificates = list(Path("out").glob("delta*.json"))
    assert len(certificates) == 9
    assert all(doobcodes.verify(path).status == "verified" for path in certificates)
    assert "last proposition" in Path("out/table.md").read_text()


def test_past_the_back_ends_it_searches_under_xi_and_frobenius(monkeypatch):
    monkeypatch.setattr(crosschecking, "_BACK_ENDS_UP_TO", 3)
    monkeypatch.setattr(crosschecking, "_STANDALONE_UP_TO", 0)
    (case,) = doobcodes.crosscheck([11])["cases"]
    assert case["symmetry"] == ["xi", "frobenius"]
    assert case["strategies"] == {"cadical": "hybrid", "cpsat": "hybrid"}
    one, other = (doobcodes.load(f"crosscheck/delta11-{name}.json") for name in case["strategies"])
    assert one.symmetry == other.symmetry == ("xi", "frobenius")
    assert one.sixtuples.tolist() != other.sixtuples.tolist()
    table = Path("crosscheck/table.md").read_text()
    assert "| xi, frobenius | valid, hybrid | valid, hybrid |" in " ".join(table.split())
    assert "staged" not in table


def test_every_odd_delta_is_planned_within_4_gigabytes(monkeypatch):
    monkeypatch.setattr("doobcore.runtime.limits.available_memory", lambda: 4e9)
    plan = crosschecking._plan([9, 25, 24, 27, 29, 31])
    assert list(plan.values()) == [("staged", "xi")] * 3 + [("hybrid", "xi,frobenius")] * 3


@pytest.mark.parametrize(("status", "code"), [("unknown", 3), ("impossible", 70)])
def test_it_does_not_agree_without_the_search(status, code, monkeypatch, doob):
    monkeypatch.setattr(crosschecking, "search", lambda *arguments, **options: Result(status, ""))
    assert doob("crosscheck", 3).code == code


def test_finished_cases_are_delivered_when_a_later_search_gives_up(monkeypatch):
    def search(delta, **options):
        return doobcodes.search(delta, **options) if delta == 2 else Result("unknown", "no idea")

    monkeypatch.setattr(crosschecking, "search", search)
    result = doobcodes.crosscheck([2, 3])
    assert (result.status, [case["delta"] for case in result["cases"]]) == ("unknown", [2])
    assert "D(1,0+3)" in Path("crosscheck/table.md").read_text()


@pytest.mark.parametrize("delta", [1, 31, 33])
def test_limits_are_checked_before_any_work(delta, no_work, monkeypatch, doob):
    monkeypatch.setattr("doobcore.runtime.limits.available_memory", lambda: 2e9)
    assert doob("crosscheck", 3, delta).code == 2
    assert not Path("crosscheck").exists()


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("table.md", "# My own table\n"),
        ("table.md", (ROOT / "results/crosscheck/table.md").read_text() + "\nMy remark.\n"),
        ("delta2-cpsat.json", '{"mine": 1}'),
    ],
    ids=["table", "our table with a remark", "certificate"],
)
def test_a_file_in_the_way_moves_aside(name, text):
    Path(name).write_text(text)
    (note,) = doobcodes.crosscheck([2], out=".")["notes"]
    assert Path("earlier-1", name).read_text() == text
    assert f"{name} to earlier-1" in note


def test_a_read_only_file_is_refused_before_any_work(no_work, doob):
    Path("delta5-cpsat.json").touch(0o444)
    answer = doob("crosscheck", 3, 5, "--out", ".")
    assert answer.code == 2
    assert "delta5-cpsat.json" in answer.err


def test_a_folder_that_cannot_be_made_is_refused_before_any_work(no_work, doob):
    Path("file").write_text("")
    assert doob("crosscheck", 3, "--out", "file/out").code == 2

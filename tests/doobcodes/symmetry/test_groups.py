import json
import shutil
from pathlib import Path
from types import SimpleNamespace
from xml.etree import ElementTree

import numpy as np
import psutil
import pytest
from helpers import DATA, tool

import doobcodes
from doobcodes.questions import make_question
from doobcodes.symmetry.subgroups import climb, gap
from doobcodes.symmetry.subgroups.diagram import diagram
from doobcodes.symmetry.subgroups.lattice import Lattice
from doobcodes.symmetry.subgroups.listing import lattice_fields
from doobcodes.symmetry.subgroups.rounds import Rounds
from doobcore.runtime.errors import GaveUpError, InternalError
from doobcore.runtime.limits import Deadline


@pytest.fixture(scope="module")
def seven(tmp_path_factory):
    tool("gap")
    return doobcodes.groups(3, out=tmp_path_factory.mktemp("seven"), jobs=1)


def closure_order(generators):
    matrices = [np.array(entry["matrix"]) for entry in generators]
    elements = [np.eye(len(matrices[0]), dtype=int)]
    for element in elements:
        for product in (element @ matrix % 4 for matrix in matrices):
            if not any((product == known).all() for known in elements):
                elements.append(product)
    return len(elements)


def test_the_groups_of_d_7_7(seven):
    groups = seven["groups"]
    assert (seven.status, seven["complete"], seven["largest_order"]) == ("done", True, 42)
    assert [group["order"] for group in groups] == [2, 4, 6, 8, 12, 14, 24, 42]
    assert [group["order"] for group in groups if group["maximal"]] == [12, 24, 42]
    assert groups[-1]["contains"] == ["G3", "G6"]
    assert "rests on GAP" in seven.message
    assert len(seven["refuted"]) == 8


def test_each_certificate_is_about_its_group(seven):
    for entry in seven["groups"] + seven["refuted"]:
        assert closure_order(entry["generators"]) == entry["order"]
        claims = doobcodes.verify(entry["certificate"])["claims"]
        if entry["name"].startswith("G"):
            assert [symmetry["generator"] for symmetry in claims["symmetries"]] == entry[
                "generators"
            ]
        else:
            assert (claims["symmetry"], claims["triples"]) == (entry["generators"], "any")
            assert claims["partition_exists"] is False


def test_the_code_of_a_maximal_group_has_no_more_symmetry(seven):
    for number, group in enumerate(seven["groups"], 1):
        order = doobcodes.analyze(f"{seven['out']}/groups.json#{number}")["automorphism_order"]
        assert order == group["order"] if group["maximal"] else order % group["order"] == 0


def test_a_second_run_searches_nothing(seven, doob):
    shutil.copytree(seven["out"], "groups")
    again = doob("groups", "D(7,7)", "--json").json
    assert again["resumed"] == len(seven["groups"] + seven["refuted"])
    for name in ("groups.json", "groups.md", "groups.svg"):
        assert Path("groups", name).read_bytes() == Path(seven["out"], name).read_bytes()


def test_the_diagram_has_a_box_for_each_group_and_a_line_for_each_inclusion(seven):
    picture = ElementTree.parse(Path(seven["out"], "groups.svg"))
    assert len(picture.findall("{*}g")) == len(seven["groups"])
    assert len(picture.findall("{*}path")) == sum(len(g["contains"]) for g in seven["groups"])
    assert len(picture.findall("{*}g/{*}rect[@class='maximal']")) == 3


def test_a_graph_without_a_code_has_no_group(doob):
    tool("gap")
    done = doob("groups", 3, "--params", "9,2,1", "--jobs", 1, "--json")
    assert (done.code, done.json["groups"], done.json["complete"]) == (0, [], True)
    assert [entry["order"] for entry in done.json["refuted"]] == [2]


def test_what_is_settled_at_the_time_limit_is_delivered_and_resumed(seven, doob, monkeypatch):
    shutil.copytree(seven["out"], "groups")
    rounds = Path("groups/searches/candidates-7-0-7.json")
    rounds.write_text(rounds.read_text().replace('"C14"', '"C15"'))  # Damage has it made anew.
    decide = climb.Searches.decide

    def out_of_time(searches, candidates, attempt):
        if candidates[0].order >= 8:
            raise GaveUpError("the time ran out")
        decide(searches, candidates, attempt)

    monkeypatch.setattr(climb.Searches, "decide", out_of_time)
    done = doob("groups", 3, "--json")
    assert (done.code, done.json["complete"], done.json["largest_order"]) == (3, False, 6)
    assert [group["maximal"] for group in done.json["groups"]] == [False, None, None]
    assert len(done.json["undecided"]) == 5
    assert json.loads(Path("groups/groups.json").read_text())["complete"] is False
    monkeypatch.setattr(climb.Searches, "decide", decide)
    again = doobcodes.groups(3, jobs=1)
    assert [group["structure"] for group in again["groups"]] == [
        group["structure"] for group in seven["groups"]
    ]
    assert [group["contains"] for group in again["groups"]] == [
        group["contains"] for group in seven["groups"]
    ]


def test_gap_ends_at_the_time_limit():
    before = set(psutil.Process().children(recursive=True))
    deadline = Deadline()
    with gap.start_gap(tool("gap"), deadline) as session:
        assert session.evaluate('"1"') == 1
        started = set(psutil.Process().children(recursive=True)) - before
        deadline.__init__(0.1)
        with pytest.raises(GaveUpError, match="GAP listed subgroups"):
            session.evaluate("First([1 .. 10^12], ReturnFalse)")
    alive = psutil.wait_procs(started, timeout=1)[1]
    assert [process for process in alive if process.status() != psutil.STATUS_ZOMBIE] == []


def test_without_gap_the_error_says_how_to_get_one(doob, monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setattr(gap, "_LIBRARY", "a-package-that-is-not-installed")
    done = doob("groups", 3)
    assert done.code == 2
    assert "gap-core" in done.err
    assert ".[groups]" in done.err
    assert not Path("groups").exists()


def test_a_broken_gap_gives_no_answer(tmp_path, doob, monkeypatch):
    tool("sh")
    program = tmp_path / "gap"
    program.write_text("#!/bin/sh\necho 'Error, no library'\nexit 1\n")
    program.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    done = doob("groups", 3)
    assert (done.code, "Error, no library" in done.err) == (70, True)


@pytest.mark.parametrize("name", ["groups.json", "groups.md", "groups.svg"])
def test_a_file_of_the_user_is_not_replaced(doob, name):
    tool("gap")
    theirs = (DATA / "classes/xi.json").read_text()
    Path(name).write_text(theirs)
    done = doob("groups", 3, "--out", ".")
    assert (done.code, "will not replace it" in done.err) == (2, True)
    assert Path(name).read_text() == theirs


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([8], "the limit is delta + gamma = 7"),
        ([3, "--params", "1,2,3"], "counting equations"),
        ([3, "--jobs", 0], "jobs"),
        ([3, "--time-limit", 0], "time limit"),
    ],
)
def test_bad_input(doob, arguments, words):
    done = doob("groups", *arguments)
    assert (done.code, words in done.err) == (2, True)


def test_a_list_that_this_release_wrote_still_opens():
    code = doobcodes.load(f"{DATA}/classes/groups-d-1-0-3.json#4")
    assert doobcodes.analyze(code)["automorphism_order"] == 12


def test_stored_rounds_serve_only_while_no_refuted_group_comes_alive():
    shutil.copy(DATA / "classes/candidates-1-0-3.json", ".")
    asked = []
    recorder = SimpleNamespace(evaluate=lambda text: asked.append(text.partition("(")[0]) or [])
    rounds = Rounds(make_question("D(1,3)", {})[0], recorder, Path())
    assert [order for order, *_ in rounds.next([])] == [2]
    second = rounds.next([1])
    assert asked == ["DoobStart"]
    rounds.next(list(range(2, 2 + len(second))))
    assert asked == ["DoobStart", "DoobRestore", "DoobRestore", "DoobAdvance"]


def chain(*statuses):
    """Groups of order 2, 4, 8 and so on, each inside the next."""
    lattice = Lattice(finished=True)
    for index, status in enumerate(statuses):
        lattice.add([2 << index, "G", [[[3]]], [index] if index else []]).status = status
    return lattice


def test_an_undecided_group_leaves_the_list_and_maximality_open():
    fields = lattice_fields(chain("found", "found", "unknown"))
    assert fields["complete"] is False
    assert [group["maximal"] for group in fields["groups"]] == [False, None]
    picture = ElementTree.fromstring(diagram(fields["groups"] + fields["undecided"], "a < b"))
    assert len(picture.findall("{*}g/{*}rect[@class='undecided']")) == 1


def test_a_late_refutation_settles_all_above_it():
    fields = lattice_fields(chain("found", "impossible", "unknown", "impossible"))
    assert (fields["complete"], fields["groups"][0]["maximal"]) == (True, True)
    assert [entry["order"] for entry in fields["refuted"]] == [4]


def test_a_code_above_a_refutation_is_a_failure():
    with pytest.raises(InternalError, match="one of its subgroups is refuted"):
        lattice_fields(chain("found", "impossible", "unknown", "found"))


def test_undecided_groups_take_a_code_from_above_or_get_more_time(seven, monkeypatch):
    shutil.copytree(seven["out"], "groups")
    decide, retried = climb.Searches.decide, []

    def giving_up_at_first(searches, candidates, attempt):
        decide(searches, candidates, attempt)
        for candidate in candidates:
            if attempt:
                retried.append(candidate.order)
            elif candidate.status == "found" and candidate.order in (2, 4, 8, 42):
                candidate.status, candidate.certificate = "unknown", None

    monkeypatch.setattr(climb.Searches, "decide", giving_up_at_first)
    result = doobcodes.groups(3, jobs=1)
    assert (result["complete"], len(result["groups"]), retried) == (True, 8, [42])
    test_each_certificate_is_about_its_group(result)

import json
import shutil
import tarfile
from pathlib import Path

import numpy as np
import pytest
from helpers import DATA, ROOT, tool

import doobcodes
from doobcodes.subgroups.largest import method as largest
from doobcodes.subgroups.largest.ascent import Ascent
from doobcodes.subgroups.largest.fibres import may_admit_code
from doobcodes.subgroups.largest.normalisers import Normaliser, kernel_step, lift
from doobcodes.subgroups.matrix_groups import MatrixGroup, identity
from doobcore.runtime.errors import InputError
from doobcore.runtime.limits import Deadline

SWAP = [[0, 1, 0, 0], [1, 0, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]
OMEGA = [[0, 3, 0, 0], [1, 3, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]
OTHER_OMEGA = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 0, 3], [0, 0, 1, 3]]


def group_of(matrices, gamma=0):
    return MatrixGroup(np.array(matrices, np.uint8), np.random.default_rng(0), gamma)


def published(name, field, gamma):
    with tarfile.open(ROOT / f"results/groups/{name}.tar.xz") as archive:
        entries = json.load(archive.extractfile(f"{name}/groups.json"))[field]
    return [(e["order"], group_of([g["matrix"] for g in e["generators"]], gamma)) for e in entries]


@pytest.mark.parametrize(
    ("name", "gamma"),
    [
        ("d-35-0-15", 0),
        ("d-7-4-3", 2),
        pytest.param("d-8-5-0", 2, marks=pytest.mark.slow),
        pytest.param("d-651-0-63", 0, marks=pytest.mark.slow),
    ],
)
def test_the_quick_tests_pass_every_group_with_a_code_and_discard_many_others(name, gamma):
    triples = int(name.rpartition("-")[2])
    for order, group in published(name, "classes", gamma):
        assert group.order == group_of(group.few_generators(), gamma).order == order
        assert may_admit_code(group, triples)
    refuted = published(name, "refuted", gamma)
    # The basis decides which orbit of each size is tried, so the share varies with the generators.
    passed = sum(may_admit_code(group, triples) for _, group in refuted)
    assert passed < len(refuted) / (2 if "-0-" in name else 1)


def test_a_step_in_the_kernel_adds_one_irreducible_module():
    """Under C3 on Z2^2, the maps from Z4^2 x Z2^2 to its doubles fall into lines and planes."""
    group = group_of([OTHER_OMEGA], gamma=2)
    assert {group.extended(kernel_step(group)).order for _ in range(20)} == {6 * 2, 6 * 4}


def test_a_normaliser_induces_all_automorphisms_that_matrices_do():
    """For C3 x C3 on two planes, it is S3 wr C2."""
    group = group_of([OMEGA, OTHER_OMEGA])
    normaliser = Normaliser(group)
    elements = np.concatenate([normaliser.sample() for _ in range(10)])
    assert group_of(elements).order_mod_2() == 72


def test_a_lift_adds_nothing_that_is_1_mod_2():
    group = group_of([OMEGA, OTHER_OMEGA])
    step = np.array([[0, 0, 1, 1], [0, 0, 0, 1], [1, 1, 0, 0], [0, 1, 0, 0]], np.uint8)
    assert len(group.extended(step).kernel) > 1
    lifted = lift(group, group, step, in_family=True)
    assert (lifted & 1 == step).all()
    assert len(group.extended(lifted).kernel) == 1


def ascent_of(delta, attempts):
    ascent = Ascent()
    ascent.add(group_of([identity(delta)]), None)
    for _ in range(attempts):
        ascent.try_to_extend(0, 2**delta - 1, lambda number: None)
    return ascent


def test_the_ascent_repeats_and_a_refutation_takes_only_what_lies_above():
    ascent = ascent_of(5, 6)
    assert ascent == ascent_of(5, 6)
    parent = next(node.parent for node in ascent.nodes if node.parent)
    ascent.mark_dead_end(parent)
    assert all(node.is_dead_end for node in ascent.nodes if node.parent == parent)
    assert not any(node.is_dead_end for node in ascent.nodes[:parent])


@pytest.mark.slow
def test_the_ascent_passes_the_papers_group_for_delta_6():
    assert 2592 in {node.order for node in ascent_of(6, 80).nodes}


@pytest.mark.parametrize(
    "question",
    [
        {"delta": 17},
        {"delta": 11, "gamma": 10},
        {"delta": 4, "group": [[[1]]]},
    ],
)
def test_what_it_cannot_take_is_refused_before_a_folder_is_made(question, tmp_path):
    with pytest.raises(InputError):
        doobcodes.groups(**question, largest=True, out=tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_group_needs_largest(tmp_path):
    with pytest.raises(InputError, match="--largest"):
        doobcodes.groups(4, group=[SWAP], out=tmp_path)


@pytest.mark.slow
def test_a_given_group_with_no_code_is_refuted(tmp_path):
    tool("gap")
    result = doobcodes.groups(4, largest=True, group=[SWAP], out=tmp_path, jobs=1)
    assert (result.status, result["largest_order"]) == ("impossible", None)
    (proof,) = tmp_path.glob("searches/given/*.certificate.json")
    assert str(proof) in result.message
    assert result["group_order"] == 4
    assert "D(35,0+15) is invariant under the given group of order 4" in result.message
    assert doobcodes.verify(proof).status == "verified"


@pytest.mark.parametrize("start", [None, [SWAP]])
def test_a_time_limit_with_nothing_settled_is_no_answer(start):
    tool("gap")
    result = doobcodes.groups(4, largest=True, group=start, time_limit=1e-9)
    assert (result.status, result["groups"]) == ("unknown", [])


def test_a_given_group_fixes_the_split_and_has_a_side(doob):
    tool("gap")
    Path("g.g").write_text(str(SWAP))
    line = ["groups", "D(35,15)", "--largest", "--group", "g.g", "--time-limit", 1e-9, "--json"]
    done = doob(*line)
    assert (done.code, done.json["params"], done.json["group_order"]) == (3, [35, 0, 15], 4)


@pytest.mark.parametrize("side", ["rows", "columns"])
def test_the_side_of_the_given_group_reaches_the_climb(side, doob, monkeypatch):
    tool("gap")
    starts = []

    def rounds(method, lattice, searches):
        starts.append(method._start[0])
        yield from ()

    monkeypatch.setattr(largest.Largest, "rounds", rounds)
    Path("g.g").write_text(str(OMEGA))
    doob("groups", 4, "--largest", "--group", "g.g", "--acts-on", side)
    assert np.array_equal(starts[0], OMEGA if side == "columns" else np.transpose(OMEGA))


class StopError(Exception):
    pass


@pytest.mark.parametrize(
    ("graph", "known"),
    [
        ("D(8,5+0)", 1152),
        *(
            pytest.param(*case, marks=pytest.mark.slow)
            for case in [
                ("D(2,1+0)", 24),
                ("D(7,4+3)", 144),
                ("D(40,5+0)", 92_160),
                ("D(155,16+15)", 5760),
            ]
        ),
    ],
)
def test_it_reaches_the_known_order_in_any_split(graph, known):
    tool("gap")

    def stop_there(line):
        if line.startswith(f"record: order {known},"):
            raise StopError(line.rpartition(" in ")[2])

    with pytest.raises(StopError) as stop:
        doobcodes.groups(graph, largest=True, jobs=1, log=stop_there)
    assert json.loads(Path(str(stop.value)).read_text())["claims"]["group_order"] == known


@pytest.mark.slow
def test_a_split_with_no_code_is_refuted_and_another_on_its_module_starts_anew(monkeypatch):
    tool("gap")
    monkeypatch.setattr(largest, "_PATIENCE", 1)
    result = doobcodes.groups("D(9,2+1)", largest=True, jobs=1)
    assert result.status == "impossible"
    assert "there is no additive 1-perfect code in D(9,2+1)" in result.message
    assert doobcodes.groups("D(8,1+4)", largest=True, jobs=1)["largest_order"] == 6


def test_groups_from_smaller_modules_start_chains():
    ascent = ascent_of(6, 0)
    ascent.add_from_summands(0, 63, Deadline())
    assert [node.order for node in ascent.nodes] == [2, 2 * 3**3, 2 * 7**2, 2 * 21**2]


@pytest.mark.slow
def test_a_record_survives_an_interruption_and_the_climb_goes_on(tmp_path, monkeypatch):
    tool("gap")
    monkeypatch.setattr(largest, "_PATIENCE", 2)
    options = {"largest": True, "group": [OMEGA], "out": tmp_path, "jobs": 1}

    def stop(line):
        raise StopError(line)

    with pytest.raises(StopError, match="order 6,"):
        doobcodes.groups(4, **options, log=stop)
    assert json.loads((tmp_path / "groups.json").read_text())["largest_order"] == 6

    result = doobcodes.groups(4, **options)
    assert (result.status, result["complete"], result["resumed"]) == ("done", False, 1)
    assert result["largest_order"] == 72  # Neither group of order 120 holds this element.
    assert {group["maximal"] for group in result["groups"]} == {None}
    last = f"{tmp_path / 'groups.json'}#{len(result['groups'])}"
    assert doobcodes.analyze(last)["automorphism_order"] == 72

    monkeypatch.delattr(Ascent, "try_to_extend")
    moved = list(tmp_path.rglob("earlier-*"))
    assert doobcodes.groups(4, **options)["groups"] == result["groups"]
    assert list(tmp_path.rglob("earlier-*")) == moved


def test_the_published_orders_are_those_of_the_certificates():
    lines = (ROOT / "results/largest.md").read_text(encoding="utf-8").splitlines()
    rows = [line.replace(",", "").split("|") for line in lines if "[certificate]" in line]
    assert [int(row[1]) for row in rows[:14]] == list(range(3, 17))
    for row in rows:
        path = ROOT / "results" / row[-2].strip().removeprefix("[certificate](").removesuffix(")")
        assert json.loads(path.read_text())["claims"]["group_order"] == int(row[-5])


def test_a_stored_ascent_of_version_1_goes_on(monkeypatch):
    tool("gap")
    shutil.copytree(DATA / "classes" / "ascent", "groups/searches")
    monkeypatch.setattr(largest.Largest, "_explore", lambda self: pytest.fail("it started anew"))
    assert doobcodes.groups(3, largest=True, jobs=1)["largest_order"] == 42

import json
import tarfile
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from helpers import ROOT

import doobcodes
from certify.codes import claims
from doobcodes.subgroups import climb
from doobcodes.subgroups.prime_order import method as prime_order

FAMILY = {2: "1-0-3", 3: "7-0-7", 4: "35-0-15", 5: "155-0-31", 6: "651-0-63", 7: "2667-0-127"}


def class_of(order, matrices):
    """What determines such a group mod 2: the characteristic polynomials and the fixed vectors."""
    generator = next(m for m in np.array(matrices) % 2 if (m != np.eye(len(m))).any())
    delta, power, polynomials = len(generator), generator, set()
    for _ in range(order // 2):
        polynomials.add(tuple(np.rint(np.poly(power)).astype(int) % 2))
        power = power @ generator % 2
    vectors = np.indices([2] * delta).reshape(delta, -1)
    return order, frozenset(polynomials), (generator @ vectors % 2 == vectors).all(axis=0).sum()


def classes_of(entries):
    return Counter(class_of(e["order"], [g["matrix"] for g in e["generators"]]) for e in entries)


def published(delta):
    """The groups of order 2p in the full list, which GAP made."""
    name = f"d-{FAMILY[delta]}"
    with tarfile.open(ROOT / f"results/groups/{name}.tar.xz") as packed:
        listed = json.load(packed.extractfile(f"{name}/groups.json"))
    return classes_of(entry for entry in listed["classes"] if entry["contains"] == ["G1"])


@pytest.mark.parametrize("delta", FAMILY)
def test_the_candidates_are_the_classes_of_the_full_list_and_one_swap(delta):
    ours = [class_of(c.order, c.generators) for c, _ in prime_order.classes(delta)]
    assert Counter(ours[1:] if delta >= 4 else ours) == published(delta)


@pytest.mark.parametrize(
    "delta", [3, *(pytest.param(delta, marks=pytest.mark.slow) for delta in (4, 5, 6, 7))]
)
def test_the_list_agrees_with_the_full_one_without_gap(delta, doob, monkeypatch):
    monkeypatch.setenv("PATH", "")
    done = doob("groups", delta, "--prime-order", "--jobs", 1, "--json")
    listed = done.json
    assert (done.code, listed["complete"], listed["gap_version"]) == (0, True, None)
    assert classes_of(listed["groups"]) == published(delta)
    assert len(listed["refuted"]) == (delta >= 4)
    assert "rests on linear algebra" in listed["message"]
    for group in listed["groups"]:
        symmetries = doobcodes.verify(group["certificate"])["claims"]["symmetries"]
        assert [symmetry["generator"] for symmetry in symmetries] == group["generators"]
        assert group["maximal"] is None


@pytest.mark.slow
def test_a_refuted_torus_refutes_no_class(monkeypatch):
    monkeypatch.setattr(prime_order, "_MAX_DIRECT_DELTA", 4)
    result = doobcodes.groups(5, prime_order=True, jobs=1)
    with_torus = Path("groups/searches/torus-1").glob("*.result.json")
    assert "impossible" in {json.loads(path.read_text())["status"] for path in with_torus}
    assert classes_of(result["groups"]) == published(5)
    assert "/prime-order/" in result["refuted"][0]["certificate"]
    for group in result["groups"]:
        symmetries = doobcodes.verify(group["certificate"])["claims"]["symmetries"]
        assert [symmetry["generator"] for symmetry in symmetries[:2]] == group["generators"]


@pytest.mark.slow
def test_a_large_code_stays_out_of_the_list_and_opens_from_it(doob, monkeypatch):
    classes = prime_order.classes
    monkeypatch.setattr(prime_order, "classes", lambda delta: list(classes(delta))[4:5])
    doobcodes.groups(9, prime_order=True, jobs=1)
    entry = json.loads(Path("groups/groups.json").read_text())["classes"][0]
    assert set(entry["partition"]) == {"file", "sha256"}
    assert doobcodes.load("groups/groups.json#1").listed > claims.MAX_EMBEDDED_BLOCKS
    Path("groups", entry["partition"]["file"]).write_bytes(b"other")
    done = doob("certify", "groups/groups.json#1")
    assert (done.code, "digest" in done.err) == (2, True)


def test_no_more_searches_run_at_once_than_fit_in_memory(monkeypatch):
    workers = []

    def run_cases(cases, folder, seconds, count, *where, **options):
        workers.append(count)
        raise KeyboardInterrupt

    monkeypatch.setattr(climb, "run_cases", run_cases)
    for free in (1e8, 4e9, 1e12):
        monkeypatch.setattr(climb, "available_memory", lambda free=free: free)
        with pytest.raises(KeyboardInterrupt):
            doobcodes.groups(12, prime_order=True, jobs=16)
    assert workers == [1, 2, 16]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["D(8,1+4)"], "only the paper's family"),
        ([2, "--gamma", 2], "only the paper's family"),
        ([13], "the limit delta = 12"),
    ],
)
def test_other_graphs_are_refused(doob, arguments, words):
    done = doob("groups", *arguments, "--prime-order")
    assert (done.code, words in done.err, Path("groups").exists()) == (2, True, False)

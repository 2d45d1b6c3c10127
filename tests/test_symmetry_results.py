"""The committed lists of codes and of groups.

Every entry is compared with its certificate and with the tables. Verifying all the certificates and
codes takes minutes, so a seeded sample is verified, and all of them with DOOB_ALL_RESULTS=1.
"""

import json
import os
import random
import re
import tarfile
from collections import Counter
from pathlib import Path

import pytest
from helpers import ROOT

import doobcodes
from doobcodes.codes.layout import layout_of
from doobcodes.subgroups.prime_order import classes as prime_order
from doobcodes.symmetry.backtrack import automorphisms
from doobcodes.symmetry.structure import partition_structure
from doobcore.graph import graph_name
from doobcore.runtime.limits import Deadline

RESULTS = ROOT / "results"
CLASSES = sorted((RESULTS / "classes").glob("*.json"))
ARCHIVES = sorted((RESULTS / "groups").glob("d-*.tar.xz"))


def sampled(entries, size):
    if os.environ.get("DOOB_ALL_RESULTS") or len(entries) <= size:
        return entries
    return random.Random(0).sample(entries, size)


def table_row(page, params):
    graph = re.escape(graph_name(*params))
    row = re.search(rf"^\| \[?{graph}[] ].*", (RESULTS / page).read_text("utf-8"), re.M)[0]
    return [cell.strip() for cell in row.split("|")[2:-1]]


def test_no_graph_is_left_out():
    assert (len(CLASSES), len(ARCHIVES)) == (6, 12)


@pytest.mark.parametrize("path", CLASSES, ids=lambda path: path.stem)
def test_a_list_of_codes(path):
    listed = json.loads(path.read_text())
    classes = listed["classes"]
    module_automorphisms = {(2, 0): 96, (3, 0): 86_016, (2, 2): 147_456}
    whole = module_automorphisms[listed["delta"], listed["gamma"]]
    assert sum(whole // entry["automorphism_order"] for entry in classes) == listed["count"]
    assert len({entry["canonical_form"] for entry in classes}) == listed["equivalence_classes"]
    orders = Counter(str(entry["automorphism_order"]) for entry in classes)
    assert orders == listed["by_automorphism_order"]
    totals = [f"{listed['count']:,}", f"{len(classes):,}"]
    assert table_row("classes.md", listed["params"])[:2] == totals
    for entry in classes[:1] + sampled(classes, 12):
        facts = doobcodes.analyze(entry["partition"])
        assert [facts["m"], facts["n_prime"], facts["n_double_prime"]] == listed["params"]
        assert facts["automorphism_order"] == entry["automorphism_order"]
        assert facts["canonical_form"] == entry["canonical_form"]


@pytest.mark.slow
def test_a_list_is_what_classify_writes(doob):
    assert doob("classify", "D(7,4+3)", "-o", "again.json").code == 0
    assert Path("again.json").read_bytes() == (RESULTS / "classes/d-7-4-3.json").read_bytes()


def check_claims(entry, claims, params):
    if "partition" in entry:
        assert [claims["m"], claims["n_prime"], claims["n_double_prime"]] == params
        assert [symmetry["generator"] for symmetry in claims["symmetries"]] == entry["generators"]
    else:
        assert (claims["params"], claims["symmetry"]) == (params, entry["generators"])
        assert (claims["triples"], claims["permutation"]) == ("any", False)
        assert claims["partition_exists"] is False


@pytest.mark.parametrize("archive", ARCHIVES, ids=lambda path: path.name)
def test_a_list_of_groups(archive):
    with tarfile.open(archive) as packed:
        files = {m.name.partition("/")[2]: packed.extractfile(m).read() for m in packed}
    listed = json.loads(files["groups.json"])
    groups, refuted = listed["classes"], listed["refuted"]
    maximal = [group for group in groups if group["maximal"]]
    assert (listed["complete"], listed["undecided"]) == (True, [])
    totals = [len(groups), len(maximal), listed["largest_order"] or "no code", len(refuted)]
    assert table_row("groups.md", listed["params"])[:4] == list(map(str, totals))
    for entry in groups + refuted:
        check_claims(entry, json.loads(files[entry["certificate"]])["claims"], listed["params"])

    for entry in groups[-1:] + sampled(groups, 2) + sampled(refuted, 3):
        text = files[entry["certificate"]]
        for name, content in files.items():  # Large evidence lies in a file beside it.
            if name.endswith(".drat") and Path(name).name.encode() in text:
                Path(Path(name).name).write_bytes(content)
        Path("certificate.json").write_bytes(text)
        assert doobcodes.verify("certificate.json").status == "verified"
    for group in groups[-1:] + sampled(maximal, 1):
        assert doobcodes.analyze(group["partition"])["automorphism_order"] == group["order"]

    codes = RESULTS / "classes" / archive.name.replace(".tar.xz", ".json")
    if codes.exists():
        of_codes = set(map(int, json.loads(codes.read_text())["by_automorphism_order"]))
        assert {group["order"] for group in maximal} <= of_codes <= {g["order"] for g in groups}


def test_the_list_of_odd_groups_for_delta_8():
    with tarfile.open(RESULTS / "groups/odd-d-10795-0-255.tar.xz") as packed:
        files = {m.name.partition("/")[2]: packed.extractfile(m).read() for m in packed}
    listed = json.loads(files["groups.json"])
    groups, refuted = listed["classes"], listed["refuted"]
    assert (listed["complete"], {entry["order"] % 4 for entry in groups + refuted}) == (True, {2})
    assert f"{len(groups)} classes of Δ = 8" in (RESULTS / "groups.md").read_text("utf-8")
    for entry in groups + refuted:
        check_claims(entry, json.loads(files[entry["certificate"]])["claims"], listed["params"])
    of_prime_order = [group["order"] for group in groups if group["contains"] == ["G1"]]
    assert of_prime_order == [c.order for c, _ in prime_order.classes(8) if c.order > 4]
    Path("certificate.json").write_bytes(files[groups[-1]["certificate"]])
    assert doobcodes.verify("certificate.json").status == "verified"


@pytest.mark.parametrize("delta", range(3, 13))
def test_the_table_of_prime_orders_has_every_candidate_but_one_swap(delta):
    row = re.search(rf"^\| {delta} .*", (RESULTS / "prime-order.md").read_text("utf-8"), re.M)[0]
    counts = Counter(candidate.order for candidate, _ in prime_order.classes(delta))
    counts[4] -= delta >= 4
    assert list(map(int, re.findall(r"\d+", row))) == [delta, counts.total(), *counts.values()]


def test_the_other_split_of_d_2667_127_has_a_larger_group():
    path = RESULTS / "groups/d-2667-64-63.certificate.json"
    claims = doobcodes.verify(path)["claims"]
    assert (claims["m"], claims["n_prime"], claims["n_double_prime"]) == (2667, 64, 63)
    structure = partition_structure(layout_of(doobcodes.load(path)))
    assert automorphisms(structure, Deadline()).order == 497_664
    assert "497,664 automorphisms" in (RESULTS / "groups.md").read_text("utf-8")

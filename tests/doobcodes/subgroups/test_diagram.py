import json
import tarfile
from xml.etree import ElementTree

import numpy as np
import pytest
from helpers import ROOT

from doobcodes.subgroups.diagram import diagram, is_papers_group
from doobcodes.subgroups.lattice import Lattice, lattice_fields

PICTURES = sorted(ROOT.glob("results/groups/*.svg"))


def archived(name):
    with tarfile.open(ROOT / f"results/groups/{name}.tar.xz") as archive:
        listed = json.load(archive.extractfile(f"{name}/groups.json"))
    return listed | {"groups": listed["classes"]}


def styled(picture, style):
    links = ElementTree.fromstring(picture).findall("{*}a")
    return {link.get("href")[1:] for link in links if style in link.get("class").split()}


def test_a_pick_colours_just_the_classes_below():
    fields = archived("d-35-0-15")
    picture, by_name = diagram(fields, ""), {group["name"]: group for group in fields["groups"]}
    for name in by_name:
        reached = list(by_name[name]["contains"])
        for lower in reached:
            reached += by_name[lower]["contains"]
        assert styled(picture, f"in-{name}") == set(reached)
    assert styled(picture, "maximal") == {name for name in by_name if by_name[name]["maximal"]}


@pytest.mark.parametrize(
    ("name", "structures"),
    [
        ("d-1-0-3", ["D12"]),
        ("d-7-0-7", ["C2 x (C7 : C3)"]),
        ("d-35-0-15", ["C2 x (C15 : C4)"]),  # C2 x A5 has the same order.
        ("d-2667-0-127", ["C2 x (C127 : C7)"]),
        ("d-8-5-0", []),
    ],
)
def test_the_papers_group_is_marked(name, structures):
    fields = archived(name)
    marked = styled(diagram(fields, ""), "papers")
    assert [
        group["structure"] for group in fields["groups"] if group["name"] in marked
    ] == structures


@pytest.mark.parametrize(
    ("second", "expected"), [("f", True), ("1+2xi", False), ("twisted", False)]
)
def test_groups_of_the_papers_order_that_hold_xi(second, expected):
    xi, f = np.array([[0, 3], [1, 3]]), np.array([[1, 3], [0, 3]])  # Where ξ² + ξ + 1 = 0.
    unit = np.eye(2, dtype=int) + 2 * xi
    other = {"f": f, "1+2xi": unit, "twisted": unit @ f}[second]
    group = {"order": 12, "generators": [{"matrix": matrix % 4} for matrix in (xi, other)]}
    assert is_papers_group(group, 2) is expected


def test_an_unfinished_list_claims_no_maximal_group():
    lattice = Lattice()
    for index, status in enumerate(["found", "found", "unknown"]):
        lattice.add([2 << index, "<G>", [[[3]]], [index] if index else []]).status = status
    picture = diagram(lattice_fields(lattice) | {"delta": 3, "gamma": 0}, "a < b")
    assert styled(picture, "undecided") == {"U1"}
    assert "not known to lie in a larger one" in picture
    assert "maximal" not in picture.split("</style>")[1]


def test_a_list_of_records_does_not_count_what_lies_below():
    lattice = Lattice()
    for order, status in [(6, "found"), (12, "found"), (24, "unknown")]:
        lattice.add([order, "G", [[[3]]], []]).status = status
    picture = diagram(lattice_fields(lattice) | {"delta": 3, "gamma": 0}, "")
    assert styled(picture, "undecided") == {"U1"}
    assert "below" not in picture


@pytest.mark.parametrize("path", PICTURES, ids=lambda path: path.stem)
def test_the_pictures_of_the_results_are_those_of_their_lists(path):
    picture = path.read_text(encoding="utf-8")
    title = ElementTree.fromstring(picture).find("{*}text").text
    assert picture == diagram(archived(path.stem), title)

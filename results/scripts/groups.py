"""Make results/groups.md and its archives:  python results/scripts/groups.py [WORK]

It needs GAP, and results/classes. The searches go to the folder WORK, a temporary one by default.
Name one to resume. An archive that exists is kept, since codes are cited by it: delete one to have
it made again. But keep those for delta = 4 to 7, and that of the odd groups. An earlier method made
them in GAP, so they confirm today's, and they also refute the groups that the lemmas now exclude.
"""

import io
import json
import re
import shutil
import sys
import tarfile
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

import doobcodes
from doobcodes.render.text import markdown_table
from doobcodes.subgroups.gap import find_gap, start_gap
from doobcodes.subgroups.listing import DIAGRAM, LIST, PAGE
from doobcore.graph import graph_name
from doobcore.partition import Ints
from doobcore.question import Params
from doobcore.runtime.limits import Deadline

HERE = Path(__file__).resolve().parent
FOLDER = HERE.parent / "groups"
SMALL = [(1, 0, 3), (2, 1, 0), (7, 0, 7), (8, 1, 4), (9, 2, 1), (7, 4, 3), (8, 5, 0)]
LARGE = [(35, 0, 15), (155, 0, 31), (651, 0, 63), (2667, 0, 127), (10795, 0, 255)]

OTHER_SPLIT = "d-2667-64-63.certificate.json"

Listed = dict[str, Any]

TEXT = """# Every group that admits an additive perfect code

Results of this project, not peer reviewed. Groups are subgroups of the module's automorphism group
that contain −1, up to conjugacy, and orders count −1. Every list is complete: no group is
undecided. Each code and each refutation has a certificate. That no group is missed has none:

- Up to Δ = 7 the lists come from a climb in GAP, whose version the table gives.
- For Δ = 8 the list comes from [linear algebra](../docs/symmetries.md#the-papers-family), with two
  lemmas and the classification of the simple groups with small Sylow 2-subgroups. GAP only named
  its groups.
- For Δ = 4 to 7 that method gives the same classes and inclusions as GAP's climb. So it does for
  the {odd_count} classes of Δ = 8 whose order is twice an odd number, which
  [the climb listed too](groups/odd-d-10795-0-255.tar.xz).

{overview}

"Refuted" counts the minimal classes that admit no code. For Δ = 8 it leaves out those that the
lemmas exclude, and so does a new run from Δ = 4 on.

- **No additive code in D(10795,0+255) has more than {largest[8]} automorphisms**, and one has that
  many. The paper's group ±⟨ξ, f⟩ has the order 4080, and the next largest group has {second[8]}.
- **No additive code in D(2667,0+127) has more than {largest[7]} automorphisms**, the order of the
  paper's group ±⟨ξ, f⟩. That is the paper's split: all 127 coordinates of K4 are over Z4, and none
  is over Z2². The next largest group has the order {second[7]}.
- **The graph's one other split has more.** [This code](groups/{other_file}) in
  D(2667,64+63) has {other_order:,} automorphisms. Its group extends the largest one of
  D(651,0+63), and we do not know if it is the largest there.
- **No additive code in D(2667,127) is coordinate-transitive.** The order of its group would be a
  multiple of 2667 = 3 · 7 · 127. No order in the list is, and the module of the other split,
  Z4⁶ × Z2², has no automorphism of order 127.
- **In D(651,0+63) a code has {largest[6]} automorphisms**, where ±⟨ξ, f⟩ has only 756.
- In D(155,0+31) the paper's group, of order {largest[5]}, is the largest.
- In the paper's family no group of odd order modulo ±1 is refuted, as
  [the theorem on those groups](../docs/mathematics.md#every-group-of-odd-order-admits-a-code) says.

An archive unpacks to what `doob groups GRAPH` writes: `groups.md` has every class with its
generators, and links to the certificates. A new run finds the same classes, but may choose other
generators and codes for them, so cite a code by its archive.

    tar xf results/groups/d-651-0-63.tar.xz
    doob analyze d-651-0-63/groups.json#{last[6]}

## The maximal groups

Each is the whole automorphism group of its code, as backtracking confirms. The names of the
structures are GAP's.

{maximal}
"""


def file_name(params: Params) -> str:
    return "d-{}-{}-{}".format(*params)


def check_maximal(listed: Listed) -> None:
    """Check that the code of each maximal group has no other automorphism."""
    for group in listed["classes"]:
        if group["maximal"]:
            order = doobcodes.analyze(group["partition"])["automorphism_order"]
            if order != group["order"]:
                raise SystemExit(f"the code of {group['name']} has {order} automorphisms")


def _for_gap(generators: list[dict[str, Any]]) -> list[Any]:
    return [list(map(list, zip(*entry["matrix"], strict=True))) for entry in generators]


def matched_with_codes(listed: Listed, codes: list[Any]) -> list[int]:
    """Return the numbers of the listed groups that groups_of_codes.g finds in these codes."""
    moduli = [4] * listed["delta"] + [2] * listed["gamma"]
    ours = [_for_gap(group["generators"]) for group in listed["classes"]]
    theirs = [_for_gap(doobcodes.analyze(code)["generators"]) for code in codes]
    script = (HERE / "groups_of_codes.g").read_text(encoding="utf-8")
    with start_gap(find_gap(), Deadline()) as gap:
        function = f"ReadAsFunction(InputTextString({json.dumps(script)}))()"
        return gap.evaluate(f"DoobJson({function}({moduli}, {ours}, {theirs}))")


def check_against_classes(params: Params, listed: Listed) -> None:
    path = HERE.parent / "classes" / f"{file_name(params)}.json"
    classes = json.loads(path.read_bytes())["classes"] if listed["classes"] else []
    symmetric = [entry["partition"] for entry in classes if entry["automorphism_order"] > 2]
    if matched_with_codes(listed, symmetric) != [group["number"] for group in listed["classes"]]:
        raise SystemExit(f"the groups of {graph_name(*params)} are not those of its codes")


def pack(listed: Listed, source: Path, archive: Path) -> None:
    """Archive what `doob groups` wrote, less what serves only to resume it."""
    certificates = [entry["certificate"] for entry in listed["classes"] + listed["refuted"]]
    evidence = set(certificates)
    for name in certificates:  # A long proof lies in a file beside its certificate.
        for file in re.findall(r'"file": "(.*?)"', (source / name).read_text(encoding="utf-8")):
            evidence.add(Path(name).with_name(file).as_posix())
    with tarfile.open(archive, "w:xz", preset=9) as packed:
        for name in [LIST, PAGE, DIAGRAM, *sorted(evidence)]:
            content = (source / name).read_bytes()
            member = tarfile.TarInfo(f"{source.name}/{name}")
            member.size = len(content)
            packed.addfile(member, io.BytesIO(content))


def _elements(generators: list[Ints]) -> list[Ints]:
    found = [np.eye(len(generators[0]), dtype=np.int64)]
    seen = {found[0].tobytes()}
    for element in found:
        for product in (element @ generator % 4 for generator in generators):
            if product.tobytes() not in seen:
                seen.add(product.tobytes())
                found.append(product)
    return found


def find_other_split(group: Listed) -> None:
    """Find a code on Z4^6 x GF(4) from a group on Z4^6, and publish it.

    The group normalises a cube root of unity, which makes Z4^6 a module over GR(4^2). It extends to
    the second factor semilinearly. Two more generators are a scalar on that factor, and a linear
    map from it into 2 Z4^6.
    """
    generators = [np.array(entry["matrix"]) for entry in group["generators"]]
    one = np.eye(6, dtype=np.int64)

    def commute(g: Ints, left: Ints, right: Ints) -> bool:
        return not ((g @ left - right @ g) % 4).any()

    def is_root(w: Ints) -> bool:
        normal = all(commute(g, w, w) or commute(g, w, w @ w) for g in generators)
        return normal and not ((one + w + w @ w) % 4).any()

    def extended(first: Ints, second: list[list[int]], shear: Ints | int = 0) -> Ints:
        corner = np.zeros((6, 2), np.int64)
        return np.block([[first, corner + shear], [corner.T, np.array(second)]]) % 4

    omega = next(filter(is_root, _elements(generators)))
    same, conjugation, scalar = [[1, 0], [0, 1]], [[0, 1], [1, 0]], [[0, 1], [1, 1]]
    larger = [extended(g, same if commute(g, omega, omega) else conjugation) for g in generators]
    larger.append(extended(one, scalar))
    larger.append(extended(one, same, 2 * np.column_stack([one[:, 0], omega[:, 0]])))
    found = doobcodes.search("D(2667,64+63)", group=larger)
    if found.status != "found":
        raise SystemExit(str(found))
    doobcodes.save(found.certificate, FOLDER / OTHER_SPLIT)


def overview_row(params: Params, listed: Listed) -> list[object]:
    name, groups = file_name(params), listed["classes"]
    files = f"[archive](groups/{name}.tar.xz)"
    if groups:
        files += f", [diagram](groups/{name}.svg)"
    maximal = sum(group["maximal"] for group in groups)
    largest = listed["largest_order"] or "no code"
    counts = [len(groups), maximal, largest, len(listed["refuted"])]
    return [graph_name(*params), *counts, listed["gap_version"], files]


def maximal_rows(params: Params, listed: Listed) -> list[list[object]]:
    return [
        [graph_name(*params), group["name"], group["order"], group["structure"]]
        for group in reversed(listed["classes"])
        if group["maximal"]
    ]


def make_archive(params: Params, folder: Path, archive: Path) -> None:
    """List the groups of a graph in a folder, check the list, and publish it."""
    result = doobcodes.groups(graph_name(*params), out=folder, time_limit=None)
    if not result["complete"]:
        raise SystemExit(str(result))
    listed = json.loads((folder / LIST).read_bytes())
    check_maximal(listed)
    if params in SMALL:
        check_against_classes(params, listed)
    pack(listed, folder, archive)
    if listed["classes"]:
        shutil.copyfile(folder / DIAGRAM, FOLDER / f"{folder.name}.svg")


def published(params: Params, work: Path) -> Listed:
    """Return the list in the archive of a graph, which is made first if it is missing."""
    name = file_name(params)
    archive = FOLDER / f"{name}.tar.xz"
    if not archive.exists():
        make_archive(params, work / name, archive)
    with tarfile.open(archive) as packed:
        return json.load(packed.extractfile(f"{name}/{LIST}"))


def main(work: Path) -> None:
    FOLDER.mkdir(exist_ok=True)
    lists = {params: published(params, work) for params in SMALL + LARGE}
    overview, maximal, orders = [], [], {}
    for params, listed in lists.items():
        if params[1] == 0 and any(group["order"] % 4 for group in listed["refuted"]):
            raise SystemExit(f"a group of odd order is refuted in {graph_name(*params)}")
        if params in LARGE:
            orders[listed["delta"]] = [group["order"] for group in listed["classes"]]
        overview.append(overview_row(params, listed))
        maximal += maximal_rows(params, listed)
    if not (FOLDER / OTHER_SPLIT).exists():
        find_other_split(lists[651, 0, 63]["classes"][-1])
    header = ["graph", "classes", "maximal", "largest order", "refuted", "GAP", "files"]
    if any(order % 2667 == 0 for order in orders[7]) or orders[7][-1] != 1778:
        raise SystemExit("the list for delta = 7 is not what the page says of it")
    page = TEXT.format(
        odd_count=sum(order % 4 == 2 for order in orders[8]),
        largest={delta: found[-1] for delta, found in orders.items()},
        second={delta: found[-2] for delta, found in orders.items()},
        last={delta: len(found) for delta, found in orders.items()},
        other_file=OTHER_SPLIT,
        other_order=doobcodes.analyze(FOLDER / OTHER_SPLIT)["automorphism_order"],
        overview=markdown_table(header, overview),
        maximal=markdown_table(["graph", "name", "order", "structure"], maximal),
    )
    FOLDER.with_suffix(".md").write_text(page, encoding="utf-8")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1] if sys.argv[1:] else scratch))

"""Make results/largest.md and its certificates:  python results/scripts/largest.py [WORK]

Each row runs `groups --largest` until it has reached the order below, and goes on from its folder
in WORK. To publish a new record, raise its order here.
"""

import contextlib
import json
import shutil
import sys
import tarfile
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

import doobcodes
from doobcodes.render.text import markdown_table
from doobcore.arithmetic.module import Module
from doobcore.arithmetic.polynomial import default_polynomial
from doobcore.arithmetic.ring import symmetry_map
from doobcore.graph import graph_name

FOLDER = Path(__file__).parents[1] / "largest"
FAMILY = {3: 42, 4: 120, 5: 310, 6: 2592, 7: 1778, 8: 7776, 9: 55_566, 10: 116_640, 11: 166_698}
FAMILY |= {12: 4_667_544, 13: 1_166_886, 14: 44_089_920, 15: 40_841_010, 16: 1_058_158_080}
OTHERS = {
    "D(31,20+3)": 34_560,
    "D(35,8+7)": 336,
    "D(40,5+0)": 92_160,
    "D(155,16+15)": 5760,
    "D(672,21+0)": 95_126_814_720,
    "D(2667,64+63)": 497_664,
}
MAX_ANALYSED = 2**24

PAGE = """# The largest groups that have been found

Results of this project, not peer reviewed. Each row is a record of `doob groups GRAPH --largest`.
Orders count −1. A certificate holds the generators and a code that is invariant under them. It
states the order as `group_order`, which both verifiers derive.

A group is *found* if the plain command reached it, and *given* if it was the start, by `--group`.
A record is known to be the maximum only where [a complete list](groups.md) says so. Otherwise it
is a lower bound, and a longer run may raise it. On modules of up to 2^24 elements, `analyze` shows
that each group is the whole automorphism group of its code.

## The paper's family

The module is Z4^Δ, n′ = 0, and the paper's group is ±⟨ξ, f⟩.

{family}

![The largest groups found against the paper's, by Δ](largest.svg)

The group given for Δ = 15 is ±(C7 : C3) wr C5. That for Δ = 16 is the monomial group of GR(4²)^8,
which is C3 wr S8 with f and −1. The records for Δ = 8, 10 and 14 have the orders of monomial groups
too. Those for Δ = 9 and 12 have the orders of ±(C7 : C3) wr C3 and ±(C7 : C3) wr A4.
[The mathematics](../docs/mathematics.md) proves that the two given groups admit codes.

In GAP's names, `x` is a direct product and `:` a split extension. A group of order above 10,000 is
given by the factors of a normal series from the bottom up, with `.` between them. C2^k is
elementary abelian.

## Other splits

{others}
"""


class ReachedError(Exception):
    """It ends a run."""


def known_maximum(params: list[int]) -> int | None:
    """Return the largest order in the complete list of groups, if there is one."""
    name = "d-{}-{}-{}".format(*params)
    path = FOLDER.with_name("groups") / f"{name}.tar.xz"
    if not path.exists():
        return None
    with tarfile.open(path) as archive:
        listed = json.load(archive.extractfile(f"{name}/groups.json"))
    return listed["largest_order"] if listed["complete"] else None


def on_ring(delta: int, name: str) -> Any:
    """Return the matrix of xi or frobenius on GR(4^delta)."""
    return np.array(symmetry_map(Module(delta), default_polynomial(delta), name).matrix())


def wreath_product(base: list[Any], permutations: list[list[int]]) -> list[Any]:
    """Return generators: the base on the first summand, and permutations of all summands."""
    size, copies = len(base[0]), len(permutations[0])
    on_one = np.tile(np.eye(size * copies, dtype=int), (len(base), 1, 1))
    on_one[:, :size, :size] = base
    return [*on_one, *np.kron(np.eye(copies, dtype=int)[permutations], np.eye(size, dtype=int))]


def given_group(target: int | str) -> list[Any] | None:
    if target == 15:
        return wreath_product([on_ring(3, "xi"), on_ring(3, "frobenius")], [[1, 2, 3, 4, 0]])
    if target == 16:
        monomial = wreath_product([on_ring(2, "xi")], [[*range(1, 8), 0], [1, 0, *range(2, 8)]])
        return [*monomial, np.kron(np.eye(8, dtype=int), on_ring(2, "frobenius"))]
    return None


def record(target: int | str, order: int, out: Path) -> dict[str, Any]:
    """Run or resume the search for records until it has this order, and return its list."""

    def stop_there(line: str) -> None:
        if int(line.split()[2].rstrip(",")) >= order:
            raise ReachedError

    with contextlib.suppress(ReachedError):
        doobcodes.groups(target, largest=True, group=given_group(target), out=out, log=stop_there)
    return json.loads((out / "groups.json").read_text(encoding="utf-8"))


def cells(target: int | str, order: int, work: Path) -> tuple[dict[str, Any], list[str]]:
    """Publish the certificate of a record. Return its list, and the cells from its order on."""
    out = work / str(target)
    listed = record(target, order, out)
    group, maximum = listed["classes"][-1], known_maximum(listed["params"])
    if group["order"] != order or maximum not in (None, order):
        raise SystemExit(f"the record for {target} is {group['order']}")
    stem = f"delta{target}" if target in FAMILY else "d-{}-{}-{}".format(*listed["params"])
    path = FOLDER / f"{stem}.certificate.json"
    shutil.copyfile(out / group["certificate"], path)
    is_analysed = Module(listed["delta"], listed["gamma"]).size <= MAX_ANALYSED
    if is_analysed and doobcodes.analyze(path)["automorphism_order"] != order:
        raise SystemExit(f"the code for {target} has a larger group")
    source = "given" if given_group(target) else "found"
    status = f"{source}, the maximum" if maximum else source
    return listed, [f"{order:,}", group["structure"], status, f"[certificate](largest/{path.name})"]


def main(work: Path) -> None:
    FOLDER.mkdir(exist_ok=True)
    family, others = [], []
    for delta, order in FAMILY.items():
        listed, rest = cells(delta, order, work)
        family.append(
            [delta, graph_name(*listed["params"]), f"{2 * delta * (2**delta - 1):,}", *rest]
        )
    for graph, order in OTHERS.items():
        listed, rest = cells(graph, order, work)
        others.append([graph, listed["delta"], listed["gamma"], *rest])
    last = ["record", "structure", "group", "code"]
    page = PAGE.format(
        family=markdown_table(["Δ", "graph", "paper's group", *last], family),
        others=markdown_table(["graph", "Δ", "Γ", *last], others),
    )
    FOLDER.with_suffix(".md").write_text(page, encoding="utf-8")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1] if sys.argv[1:] else scratch))

"""Make results/largest.md and its certificates:  python results/scripts/largest.py [WORK [SECONDS]]

Each delta gets so many seconds, 600 by default, and goes on from its folder in WORK.
"""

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
from doobcore.arithmetic.ring import symmetry_map
from doobcore.graph import graph_name

FOLDER = Path(__file__).parents[1] / "largest"
DELTAS = range(3, 13)

PAGE = """# The largest groups that have been found

Results of this project, not peer reviewed. Each row is the record of `doob groups DELTA --largest`,
in the paper's family: the module is Z4^Δ, and n′ = 0. Orders count −1, and the paper's group is
±⟨ξ, f⟩. A certificate holds the generators and a code that is invariant under them.

{table}

![The largest groups found against the paper's, by Δ](largest.svg)

Up to Δ = 11 the climb starts from {{±1}}. For Δ = 12 it is given (C7 : C3) wr A4 by `--group`, and
the row is that group itself. The records for Δ = 9 and 11 are ±(C7 : C3) wr C3, and its product
with C3. Those for Δ = 8 and 10 have the orders of the family over 3^k.

A record is known to be the maximum only where [the complete list](groups.md) says so. Otherwise it
is a lower bound, and a longer run may raise it.

In GAP's names, `x` is a direct product and `:` a split extension. A group of order above 10,000 is
given by the factors of a normal series from the bottom up, with `.` between them.

[The mathematics](../docs/mathematics.md) has two families that pass the paper's group for large Δ:
one over 3^k for Δ = 2k, and (C7 : C3)^k for Δ = 3k + r.
"""


def known_maximum(params: list[int]) -> int | None:
    """Return the largest order in the complete list of groups, if there is one."""
    name = "d-{}-{}-{}".format(*params)
    path = FOLDER.with_name("groups") / f"{name}.tar.xz"
    if not path.exists():
        return None
    with tarfile.open(path) as archive:
        listed = json.load(archive.extractfile(f"{name}/groups.json"))
    return listed["largest_order"] if listed["complete"] else None


def wreath_product() -> list[Any]:
    """Return generators of (C7 : C3) wr A4: xi and f on one copy of GR(4^3), and A4 on four."""
    on_one = np.tile(np.eye(12, dtype=int), (2, 1, 1))
    for matrix, name in zip(on_one, ("xi", "frobenius"), strict=True):
        matrix[:3, :3] = symmetry_map(Module(3), (3, 1, 2, 1), name).matrix()
    on_all = np.kron(np.eye(4, dtype=int)[[[1, 2, 0, 3], [1, 0, 3, 2]]], np.eye(3, dtype=int))
    return [*on_one, *on_all]


def row(delta: int, work: Path, seconds: float) -> list[object]:
    start, out = wreath_product() if delta == 12 else None, work / f"delta{delta}"
    result = doobcodes.groups(delta, largest=True, group=start, out=out, time_limit=seconds)
    record, maximum = result["groups"][-1], known_maximum(result["params"])
    if maximum not in (None, record["order"]):
        raise SystemExit(f"the record for delta = {delta} is {record['order']}, not {maximum}")
    name = f"delta{delta}.certificate.json"
    shutil.copyfile(record["certificate"], FOLDER / name)
    if doobcodes.verify(FOLDER / name).status != "verified":
        raise SystemExit(f"{name} does not verify")
    orders = f"{2 * delta * (2**delta - 1):,}", f"{record['order']:,}"
    rest = record["structure"], "yes" if maximum else "not known", f"[certificate](largest/{name})"
    return [delta, graph_name(*result["params"]), *orders, *rest]


def main(work: Path, seconds: float = 600) -> None:
    FOLDER.mkdir(exist_ok=True)
    header = ["Δ", "graph", "paper's group", "largest found", "structure", "maximum", "code"]
    table = markdown_table(header, [row(delta, work, seconds) for delta in DELTAS])
    FOLDER.with_suffix(".md").write_text(PAGE.format(table=table), encoding="utf-8")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1] if sys.argv[1:] else scratch), *map(float, sys.argv[2:]))

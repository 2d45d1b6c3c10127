"""The search under xi and f, as far as the construction goes:  python benchmarks/reach.py"""

import contextlib
import os
import tempfile
from pathlib import Path

from measure import cost, doob

from doobcodes.render.text import markdown_table

DELTAS = (25, 27, 29, 31)

SECTION = """## Search under ξ and f

`doob search Δ --symmetry xi,f -o p.npz`, with certification and the writing of the partition. One
run of each, with numba's cache warm. The items are about 2^Δ/2Δ.

{table}

With an empty cache, as in the first run after installing, Δ = 27 takes {cold}.
"""


def command(delta: int) -> str:
    return f"search {delta} --symmetry xi,f -o p.npz"


def row(delta: int) -> list[object]:
    run, items = doob(command(delta)), 2**delta / (2 * delta)
    each = f"{1e6 * run.seconds / items:.1f} µs, {1e6 * run.megabytes / items:.0f} bytes"
    return [delta, f"{items / 1e6:.1f} million", cost(run), each]


def section() -> str:
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        os.environ["NUMBA_CACHE_DIR"] = str(Path("cache").resolve())  # The first run fills it.
        cold = cost(doob(command(27)))
        rows = [row(delta) for delta in DELTAS]
    table = markdown_table(["Δ", "Items", "Measured", "For each item"], rows)
    return SECTION.format(table=table, cold=cold)


if __name__ == "__main__":
    print(section())

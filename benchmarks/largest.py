"""How soon `groups --largest` reaches each known order:  python benchmarks/largest.py [DELTA...]

It needs GAP. Each run stops at its last order, or after half an hour.
"""

import contextlib
import sys
import tempfile
import time

import doobcodes
from doobcodes.render.text import markdown_table

ORDERS = {
    6: (2_592,),
    7: (1_778,),
    8: (7_776,),
    9: (27_595, 55_566),
    10: (116_640,),
    11: (135_103, 166_698),
    12: (4_667_544,),
    13: (1_166_886,),
    14: (44_089_920,),
}
"""Known orders; and for delta = 9 and 11, the least above three times the paper's."""
TIME_LIMIT = 1800

SECTION = """## The largest groups

`doob groups DELTA --largest`, once and from an empty folder: the time until a group of at least
this order has a certified code.

{table}
"""


class ReachedError(Exception):
    """It ends a run."""


def rows(delta: int) -> list[list[object]]:
    start, times = time.perf_counter(), {}

    def note(line: str) -> None:
        order = int(line.split()[2].rstrip(","))
        print(f"{time.perf_counter() - start:8.1f} s  delta {delta}: {order}", file=sys.stderr)
        for known in ORDERS[delta]:
            if order >= known:
                times.setdefault(known, f"{time.perf_counter() - start:.0f} s")
        if len(times) == len(ORDERS[delta]):
            raise ReachedError

    with tempfile.TemporaryDirectory() as folder, contextlib.suppress(ReachedError):
        doobcodes.groups(delta, largest=True, out=folder, time_limit=TIME_LIMIT, log=note)
    return [[delta, f"{order:,}", times.get(order, "not reached")] for order in ORDERS[delta]]


if __name__ == "__main__":
    measured = [row for delta in map(int, sys.argv[1:] or ORDERS) for row in rows(delta)]
    print(SECTION.format(table=markdown_table(["Δ", "order", "time"], measured)))

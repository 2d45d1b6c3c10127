"""How soon commands end at a time limit:  python benchmarks/time_limits.py"""

import contextlib
import tempfile

from measure import doob

from doobcodes.render.text import markdown_table

COMMANDS = [
    "search 5 --limit 100000 -o lots",
    "search 5 --symmetry none --strategy complete",
    "search 25",
    "count 7",
    "classify D(8,1+4)",
    "groups 5",
    "analyze h11.txt",
    "equivalent h11.txt s11.npz",
]
"""Each would take longer than `LIMIT` seconds."""
LIMIT = 2

SECTION = """## Time limits

One run of each with `--time-limit {limit}`. `s11.npz` comes from `doob construct 11`, and `h11.txt`
is its check matrix.

{table}
"""


def section() -> str:
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        doob("construct 11 -o s11.npz")
        doob("export s11.npz -o h11.txt")
        rows = [
            [f"`doob {line}`", f"{doob(f'{line} --time-limit {LIMIT}', (0, 3)).seconds:.1f} s"]
            for line in COMMANDS
        ]
    return SECTION.format(limit=LIMIT, table=markdown_table(["command", "ends after"], rows))


if __name__ == "__main__":
    print(section())

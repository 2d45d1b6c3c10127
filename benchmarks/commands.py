"""The remaining commands, at everyday sizes:  python benchmarks/commands.py"""

import contextlib
import tempfile

from measure import cost, doob

from doobcodes.render.text import markdown_table

COMMANDS = [
    "--help",
    "construct 7",
    "crosscheck",
    "cyclic 101",
    "count 7 --symmetry xi,frobenius",
    "count D(8,1+4)",
    "count D(7,0+7)",
    "show s21.npz",
    "export s9.npz -o h9.txt",
    "analyze h9.txt",
    "export s11.npz -o h11.txt",
    "certify h11.txt",
    "decode s21.npz 1000000000000:1",
]
LIMITED = [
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

SECTION = """## Other commands

`sΔ.npz` comes from `doob construct Δ --method symmetric`.

{commands}

With `--time-limit {limit}`, one run of each.

{limited}
"""


def section() -> str:
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for delta in (9, 11, 21):
            doob(f"construct {delta} --method symmetric -o s{delta}.npz")
        timed = [[f"`doob {line}`", cost(doob(line, (0, 1), repeats=3))] for line in COMMANDS]
        limited = [
            [f"`doob {line}`", f"{doob(f'{line} --time-limit {LIMIT}', (0, 3)).seconds:.1f} s"]
            for line in LIMITED
        ]
    return SECTION.format(
        commands=markdown_table(["command", "time, memory"], timed),
        limit=LIMIT,
        limited=markdown_table(["command", "ends after"], limited),
    )


if __name__ == "__main__":
    print(section())

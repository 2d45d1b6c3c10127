"""Certificates in Coq, at the largest sizes:  python benchmarks/coq.py"""

import contextlib
import shutil
import tempfile
from pathlib import Path

from measure import Run, doob, python

from doobcodes.render.text import markdown_table

TARGET_SECONDS = 120
CERTIFY = "certify code.json -o c.json"
CODES = {
    "Partition, Δ = 9, under ξ and f": ["construct 9 --method symmetric -o code.json", CERTIFY],
    "Check matrix, Δ = 9": [
        "export code.json --format matrix -o code.txt",
        "certify code.txt -o c.json",
    ],
    "Partition, Δ = 8, Γ = 2, n′ > 0": ["construct D(43519,340+3) -o code.json", CERTIFY],
}
OTHERS = {
    "No cyclic code, Δ = 5": ["cyclic 5 -o c.json"],
    "Refutation, D(37,10+1), 256 elements": ["search D(37,10+1) --certificate c.json"],
    "Refutation, D(165,10+1), 1,024 elements": [
        "search D(165,10+1) --strategy complete --certificate c.json"
    ],
}
"""The commands that make each certificate, to be run in this order."""

SECTION = """## Certificates in Coq

`doob verify c.json --coq c.v`, then `coqc c.v`, one run of each. The target for codes to Δ = 9 is
{target} s for the two together, and it is {verdict}. The two refutations have no group, so their
models are the largest for their modules.

{table}
"""


def _coqc(program: str) -> Run:
    """`measure` starts Python, which here gives way to coqc at once."""
    run = python("-c", "import os, sys; os.execv(sys.argv[1], sys.argv[1:])", program, "c.v")
    if run.code or "Closed under the global context" not in run.output:
        raise SystemExit(f"coqc ended with {run.code}:\n{run.output}")
    return run


def section() -> str:
    program = shutil.which("coqc")
    if program is None:
        raise SystemExit("this benchmark needs Coq: sudo apt-get install coq")
    rows, slowest = [], 0.0
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for title, commands in (CODES | OTHERS).items():
            for command in commands:
                doob(command, expect=(0, 1))
            runs = doob("verify c.json --coq c.v"), _coqc(program)
            if title in CODES:
                slowest = max(slowest, sum(run.seconds for run in runs))
            size = f"{Path('c.v').stat().st_size / 1e3:,.0f} kB"
            costs = [f"{run.seconds:.1f} s, {run.megabytes:,.0f} MB" for run in runs]
            rows.append([title, size, *costs])
    return SECTION.format(
        target=TARGET_SECONDS,
        verdict="met" if slowest <= TARGET_SECONDS else "missed",
        table=markdown_table(["Certificate", "File", "`doob verify`", "`coqc`"], rows),
    )


if __name__ == "__main__":
    print(section())

"""Certificates in Coq, at the largest sizes:  python benchmarks/coq.py"""

import contextlib
import shutil
import tarfile
import tempfile
from pathlib import Path

from measure import Run, doob, python

from doobcodes.render.text import markdown_table

RESULTS = Path(__file__).resolve().parents[1] / "results"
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
PURE = (15, 21, 27)
ARCHIVE = RESULTS / "groups" / "d-2667-0-127.tar.xz"
LARGEST = "d-2667-0-127-432d4d52.certificate.json"
"""Of the refutations in the archive, only this one requires every item."""

SECTION = """## Certificates in Coq

`doob verify c.json --coq c.v`, then `coqc c.v`, one run of each. The refutations of D(37,10+1) and
D(165,10+1) have no group, so their models are the largest for their modules. The last four rows are
from our results.

{table}
"""


def _coqc(program: str) -> Run:
    """`measure` starts Python, which here gives way to coqc at once."""
    run = python("-c", "import os, sys; os.execv(sys.argv[1], sys.argv[1:])", program, "c.v")
    if run.code or "Closed under the global context" not in run.output:
        raise SystemExit(f"coqc ended with {run.code}:\n{run.output}")
    return run


def _published() -> dict[str, bytes]:
    with tarfile.open(ARCHIVE) as archive:
        member = next(member for member in archive if member.name.endswith(LARGEST))
        stream = archive.extractfile(member)
        assert stream is not None
        certificates = {"Refutation, Δ = 7, the largest of 260": stream.read()}
    for delta in PURE:
        path = RESULTS / "findings" / f"delta{delta}-pure.json"
        certificates[f"Refutation, Δ = {delta}, pure ⟨ξ, f⟩"] = path.read_bytes()
    return certificates


def section() -> str:
    program = shutil.which("coqc")
    if program is None:
        raise SystemExit("this benchmark needs Coq: sudo apt-get install coq")
    rows: list[list[str]] = []

    def measure(title: str) -> None:
        runs = doob("verify c.json --coq c.v"), _coqc(program)
        size = f"{Path('c.v').stat().st_size / 1e3:,.0f} kB"
        costs = [f"{run.seconds:.1f} s, {run.megabytes:,.0f} MB" for run in runs]
        rows.append([title, size, *costs])

    published = _published()
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for title, commands in (CODES | OTHERS).items():
            for command in commands:
                doob(command, expect=(0, 1))
            measure(title)
        for title, certificate in published.items():
            Path("c.json").write_bytes(certificate)
            measure(title)
    return SECTION.format(
        table=markdown_table(["Certificate", "File", "`doob verify`", "`coqc`"], rows),
    )


if __name__ == "__main__":
    print(section())

"""Certified noes on large modules:  python benchmarks/refutations.py"""

import contextlib
import json
import tempfile
from pathlib import Path

import numpy as np
from measure import doob, python

from doobcodes import verifier_source
from doobcodes.render.text import markdown_table

PURE = "--symmetry xi,frobenius --permutation"
CYCLES = {"swap": [(0, 1)], "order6": [(0, 1), (2, 3), (4, 5), (6, 7, 8)]}
"""Permutations of the basis of Z4^12."""
CASES = [
    *((f"Δ = {d}, ⟨ξ, f⟩ as pure permutations", f"{d} {PURE}") for d in (15, 21, 27)),
    ("Δ = 12, a swap of two basis vectors", "12 --group swap.json"),
    ("Δ = 12, a permutation of type (12)(34)(56)(789)", "12 --group order6.json"),
    ("Δ = 12, ξ as a pure permutation", "12 --permutation"),
]


def write_group(name: str, cycles: list[tuple[int, ...]]) -> None:
    images = np.arange(12)
    for cycle in cycles:
        images[list(cycle)] = np.roll(cycle, -1)
    matrix = np.eye(12, dtype=int)[:, images].tolist()
    Path(f"{name}.json").write_text(json.dumps({"generators": [{"matrix": matrix}]}))


def measure(label: str, arguments: str) -> list[object]:
    searched = doob(f"search {arguments} -o no.json", expect=(1,), repeats=3)
    verified = doob("verify no.json", repeats=3)
    alone = python("-I", "verifier.py", "no.json")
    if alone.code:
        raise SystemExit(alone.output)
    proof = next(line for line in searched.output.splitlines() if line.startswith("proof: "))
    times = [f"{run.seconds:.2f} s" for run in (searched, verified, alone)]
    size = f"{Path('no.json').stat().st_size:,}"
    return [label, proof.removeprefix("proof: "), *times, size]


def section() -> str:
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        Path("verifier.py").write_text(verifier_source(), encoding="utf-8")
        for name, cycles in CYCLES.items():
            write_group(name, cycles)
        rows = [measure(*case) for case in CASES]
    header = ["Question", "Proof", "`search`", "`verify`", "Stand-alone", "Bytes"]
    return (
        "## Local refutations\n\n"
        "Each time is that of a whole process, and `search` includes the check of its certificate. "
        "`search` and `verify` are the median of three runs.\n\n"
        f"{markdown_table(header, rows)}\n"
    )


if __name__ == "__main__":
    print(section())

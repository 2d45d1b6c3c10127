"""Time and memory to read a matrix of the largest size, in each kind of text."""

import contextlib
import tempfile
from pathlib import Path

import numpy as np
from measure import python

ROWS, COLUMNS = 16, 2**22
"""2^26 entries, the limit."""

# What stands before all, between entries, between rows, and after all.
FORMS = {
    "digits run together": ("", "", "\n", "\n"),
    "CSV": ("", ",", "\n", "\n"),
    "Magma or Sage, printed": ("[", " ", "]\n[", "]\n"),
    "nested lists": ("H := [[", ", ", "],\n[", "]];\n"),
    "MATLAB": ("H = [", " ", ";", "];\n"),
    "LaTeX": ("\\begin{pmatrix}", "&", "\\\\\n", "\\end{pmatrix}\n"),
}
_LOAD = "import doobcodes; print(doobcodes.load('h.txt', shrikhande=0).rows.sum(dtype=int))"


def _write(matrix: np.ndarray, start: str, gap: str, row_gap: str, end: str) -> None:
    with open("h.txt", "w") as stream:
        for index, row in enumerate(matrix):
            stream.write(row_gap if index else start)
            stream.write(gap.join((row + ord("0")).tobytes().decode()))
        stream.write(end)


def section() -> str:
    matrix = np.random.default_rng(1).integers(4, size=(ROWS, COLUMNS), dtype=np.uint8)
    lines = [
        "## Reading a matrix",
        "",
        f"`load` of a random {ROWS} × {COLUMNS:,} matrix, which is the limit of 2^26 entries, as a",
        "whole process.",
        "",
        "| Form | File | Time | Memory |",
        "|---|---|---|---|",
    ]
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for name, form in FORMS.items():
            _write(matrix, *form)
            run = python("-c", _LOAD)
            if run.output.strip() != str(matrix.sum(dtype=int)):
                raise SystemExit(f"{name} was not read rightly:\n{run.output}")
            size = Path("h.txt").stat().st_size / 1e6
            lines.append(
                f"| {name} | {size:.0f} MB | {run.seconds:.1f} s | {run.megabytes:.0f} MB |"
            )
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    print(section())

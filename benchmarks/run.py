"""Measure, and write docs/performance.md:  python benchmarks/run.py [TOPIC...]

Each topic is a file here that prints one section. With topics named, only those sections are
measured again. It needs Linux, the `benchmark` extra, GAP, Coq, a C compiler, a quiet machine, and
about an hour for all.
"""

import platform
import re
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import psutil

from doobcore.runtime.limits import usable_cores

HERE = Path(__file__).resolve().parent
PAGE = HERE.parent / "docs" / "performance.md"
TOPICS = (
    "family",
    "constructions",
    "search",
    "reach",
    "refutations",
    "symmetries",
    "largest",
    "expansion",
    "reading",
    "coq",
    "sweep",
    "time_limits",
)
INTRODUCTION = """# Performance

`make benchmark` measures all of this and writes this page. Figures within one section are from one
run. Times are of whole processes, start-up included, and the median of three where a section does
not say otherwise. Memory is the peak of a process and its children together. On a shared
machine the same command can take twice as long in another run, so compare within a section.

Machine: {machine}.
"""


def machine() -> str:
    model = re.search("model name.*: (.*)", Path("/proc/cpuinfo").read_text())
    libraries = ", ".join(
        f"{n} {version(n)}" for n in ("numpy", "numba", "python-sat", "ortools", "galois")
    )
    return (
        f"{model[1] if model else platform.machine()}, {usable_cores()} cores, "
        f"{psutil.virtual_memory().total / 2**30:.0f} GiB; Python "
        f"{platform.python_version()}, {libraries}"
    )


def measured(topic: str) -> str:
    """In a process of its own, since a child's peak memory starts from its parent's."""
    command = [sys.executable, HERE / f"{topic}.py"]
    return subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout


def main(topics: list[str]) -> None:
    if unknown := set(topics) - set(TOPICS):
        raise SystemExit(f"unknown topic {min(unknown)}; they are {', '.join(TOPICS)}")
    for topic in topics or TOPICS:
        section = measured(topic).strip()
        _, *pieces = re.split(r"\n<!-- (\w+) -->\n", PAGE.read_text(encoding="utf-8"))
        sections = dict(zip(pieces[::2], pieces[1::2], strict=True)) | {topic: f"{section}\n"}
        marked = [f"\n<!-- {name} -->\n{sections[name]}" for name in TOPICS if name in sections]
        PAGE.write_text(INTRODUCTION.format(machine=machine()) + "".join(marked), encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1:])

"""Measure everything, and write docs/performance.md and its plot:  python benchmarks/run.py

It needs Linux, the `benchmark` extra, a quiet machine and about a quarter of an hour.
"""

import contextlib
import os
import platform
import re
import tempfile
from importlib.metadata import version
from pathlib import Path

import psutil
from measure import Run, doob, python

from doobcodes.tables import markdown_table

HERE = Path(__file__).resolve().parent
DOCS = HERE.parent / "docs"
SEARCH_LIMIT = 600
BOTH = "--symmetry xi,frobenius"
Series = dict[str, dict[int, float]]


def probe(name: str, delta: int) -> Run:
    run = python(HERE / "probes.py", name, delta)
    if run.code:
        raise SystemExit(run.output)
    return run


def printed(run: Run) -> float:
    return float(run.output.split()[-1])


def cell(run: Run) -> str:
    return f"{run.seconds:.{2 if run.seconds < 10 else 0}f} s, {run.megabytes:,.0f} MB"


def scale(series: Series) -> dict[str, str]:
    os.environ["NUMBA_CACHE_DIR"] = str(Path("cache").resolve())
    commands = "construct 25 -o p.npz", "certify p.npz"
    compiling = sum(doob(command).seconds - doob(command).seconds for command in commands)
    rows, growth, ratios, totals = [], [], [], series.setdefault("construct + certify", {})
    for delta, method in [(d, "symmetric") for d in range(13, 33, 2)] + [(27, "paper")]:
        built = doob(f"construct {delta} --method {method} -o p.npz", repeats=3)
        checked = doob("certify p.npz -o c.json", repeats=3)
        count = re.findall("base sixtuples: ([0-9,]+)", built.output)[0]
        rows.append([delta, method, count, cell(built), cell(checked)])
        if method == "symmetric":
            totals[delta] = built.seconds + checked.seconds
    for delta in range(25, 33, 2):
        orbits, warm = 2**delta // (2 * delta), printed(probe("warm", delta))
        growth.append(
            [
                delta,
                f"{orbits:,}",
                f"{1e9 * totals[delta] / orbits:,.0f} ns",
                f"{1e9 * warm / orbits:.0f} ns",
            ]
        )
    for delta in (29, 31):
        peer = series.setdefault("galois: one division an orbit", {})
        peer[delta] = printed(probe("galois_divisions", delta))
        ratios.append(
            [
                delta,
                f"{peer[delta]:.0f} s",
                f"{totals[delta]:.1f} s",
                f"{peer[delta] / totals[delta]:.0f}",
            ]
        )
    return {
        "compiling": f"{compiling:.0f}",
        "scale": markdown_table(["Δ", "method", "base sixtuples", "construct", "certify"], rows),
        "growth": markdown_table(["Δ", "orbits", "whole processes", "libraries loaded"], growth),
        "galois": markdown_table(["Δ", "galois", "construct + certify", "ratio"], ratios),
    }


def searches(series: Series) -> dict[str, str]:
    rows = []
    for words, deltas in (("xi", (7, 9, 13, 17, 21)), ("xi,frobenius", (9, 15, 17, 21))):
        for delta in deltas:
            asked = f"search {delta} --symmetry {words} -o p.npz"
            runs = [
                doob(f"{asked} --backend {name}", repeats=3 if delta < 21 else 1)
                for name in ("cadical", "cpsat")
            ]
            rows.append(
                [
                    delta,
                    words,
                    "staged" if "staged" in runs[0].output else "complete",
                    *map(cell, runs),
                ]
            )
            series.setdefault(f"search, {words}", {})[delta] = runs[0].seconds
    far, delta = series["search, xi"], 21
    while 4 * far[delta] < SEARCH_LIMIT:  # Each step has four times the blocks.
        delta += 2
        run = doob(f"search {delta} -o p.npz --time-limit {SEARCH_LIMIT}", expect=(0, 3))
        rows.append([delta, "xi", "staged", "gave up" if run.code else cell(run), "-"])
        if run.code:
            break
        far[delta] = run.seconds
    plain, ours = probe("plain_model", 7).seconds, far[7]
    table = markdown_table(
        ["Δ", "symmetry", "strategy", "cadical", "cpsat"], sorted(rows, key=lambda r: (r[1], r[0]))
    )
    return {"search": table, "plain": f"{plain:.0f} s, which is {plain / ours:.0f} times as long"}


def others() -> str:
    for delta in (9, 11, 21):
        doob(f"construct {delta} --method symmetric -o s{delta}.npz")
    commands = [
        "--help",
        "construct 7",
        "crosscheck",
        "cyclic 101",
        f"search 9 {BOTH} --permutation",
        f"count 7 {BOTH}",
        "count 3 --symmetry none --params 8,1,4",
        "count 3 --symmetry none --triples any",
        "count 2 --symmetry none --gamma 2",
        "analyze s9.npz",
        "analyze s11.npz",
        "certify s11.npz --method expansion",
        "export s11.npz -o h.txt",
        "certify h.txt",
        "decode s21.npz 1000000000000:1",
    ]
    rows = [
        [f"`doob {c}`", cell(doob(c, expect=(int("cyclic" in c or "--perm" in c),), repeats=3))]
        for c in commands
    ]
    return markdown_table(["command", "time, memory"], rows)


def plot(series: Series) -> None:
    import matplotlib.pyplot as plt  # Late, since a child's peak memory starts from ours.

    figure, axes = plt.subplots(figsize=(7, 4), layout="constrained")
    for label, points in series.items():
        axes.semilogy(list(points), list(points.values()), marker="o", label=label)
    axes.set(xlabel="Δ", ylabel="seconds", xticks=range(7, 33, 2))
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(DOCS / "performance.png", dpi=110)


def machine() -> str:
    model = re.search("model name.*: (.*)", Path("/proc/cpuinfo").read_text())
    libraries = ", ".join(
        f"{n} {version(n)}" for n in ("numpy", "numba", "python-sat", "ortools", "galois")
    )
    return (
        f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, "
        f"{psutil.virtual_memory().total / 2**30:.0f} GiB; Python "
        f"{platform.python_version()}, {libraries}"
    )


def main() -> None:
    series: Series = {}
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        parts = scale(series) | searches(series) | {"others": others(), "machine": machine()}
    plot(series)
    page = (HERE / "page.md").read_text(encoding="utf-8").format(**parts)
    (DOCS / "performance.md").write_text(page, encoding="utf-8")


if __name__ == "__main__":
    main()

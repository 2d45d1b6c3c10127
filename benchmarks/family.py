"""The paper's family, constructed and searched for each delta:  python benchmarks/family.py"""

import contextlib
import json
import os
import re
import tempfile
from pathlib import Path

from measure import Run, cost, doob, python

from doobcodes.render.text import markdown_table

HERE = Path(__file__).resolve().parent
Series = dict[str, dict[int, float]]
LEGEND = {
    "construct + certify": "Construct a code by formula, and certify it",
    "search, xi": "Search for a code invariant under ξ, and certify it",
    "search, xi,frobenius": "Search for one invariant under ξ and f, and certify it",
    "galois: one division an orbit": "For scale: the library galois doing one field\n"
    "division for each orbit of ±⟨ξ, f⟩, and nothing else",
}

SECTION = """## The paper's family

![Time against Δ](performance.png)

`doob construct Δ --method M -o p.npz`, then `doob certify p.npz -o c.json`. The methods differ
only if 3 divides Δ. There the paper's partition lacks the Frobenius symmetry, so it lists Δ times
as many sixtuples, and Δ = 27 is the largest job of all.

{scale}

Construction from Δ = 21, and certification from 200,000 sixtuples, use loops compiled by numba.
The first such run after installing takes {compiling} s longer for the two together.

The peer is the time that `galois` takes for one vectorised field division for each orbit of
⟨ξ, −1, f⟩, without its start-up:

{galois}

Time for each orbit, for both commands together. Start-up dominates the whole processes at
Δ = 25, so the last column repeats the same work, files included, inside a running process:

{growth}

`doob search Δ --symmetry S --backend B -o p.npz`, which certifies its result too:

{search}

The plain way to solve Δ = 7 under ξ is to give every option a variable, encode each item with
PySAT's `CardEnc.equals`, and call CaDiCaL. It takes {plain}.

`analyze` and `equivalent` by the stabiliser theorem, one run of each. The two codes that are
compared are the symmetric construction and its image in the ring of the reciprocal polynomial.

{theorem}
"""


def probe(name: str, delta: int) -> Run:
    run = python(HERE / "probes.py", name, delta)
    if run.code:
        raise SystemExit(run.output)
    return run


def printed(run: Run) -> float:
    return float(run.output.split()[-1])


def scale(series: Series) -> dict[str, str]:
    os.environ["NUMBA_CACHE_DIR"] = str(Path("cache").resolve())  # An empty one.
    commands = "construct 25 -o p.npz", "certify p.npz"
    compiling = sum(doob(command).seconds - doob(command).seconds for command in commands)
    del os.environ["NUMBA_CACHE_DIR"]
    rows, growth, ratios, totals = [], [], [], series.setdefault("construct + certify", {})
    for delta, method in [(d, "symmetric") for d in range(13, 33, 2)] + [(27, "paper")]:
        built = doob(f"construct {delta} --method {method} -o p.npz", repeats=3)
        checked = doob("certify p.npz -o c.json", repeats=3)
        count = re.findall("base sixtuples: ([0-9,]+)", built.output)[0]
        rows.append([delta, method, count, cost(built), cost(checked)])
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
    for words, deltas in (("xi", (7, 9, 13, 17, 21)), ("xi,frobenius", (9, 15, 21))):
        for delta in deltas:
            asked = f"search {delta} --symmetry {words} -o p.npz --json"
            runs = [doob(f"{asked} --backend {name}", repeats=3) for name in ("cadical", "cpsat")]
            rows.append([delta, words, json.loads(runs[0].output)["strategy"], *map(cost, runs)])
            series.setdefault(f"search, {words}", {})[delta] = runs[0].seconds
    plain, ours = probe("plain_model", 7).seconds, series["search, xi"][7]
    table = markdown_table(["Δ", "symmetry", "strategy", "cadical", "cpsat"], rows)
    return {"search": table, "plain": f"{plain:.0f} s, which is {plain / ours:.0f} times as long"}


def theorem() -> dict[str, str]:
    rows = []
    for delta in (21, 27, 31):
        probe("two_polynomials", delta)
        commands = "certify one.npz", "analyze one.npz", "equivalent one.npz other.npz"
        rows.append([delta, *(cost(doob(command)) for command in commands)])
    return {"theorem": markdown_table(["Δ", "certify", "analyze", "equivalent"], rows)}


def plot(series: Series) -> None:
    import matplotlib.pyplot as plt  # Late, since a child's peak memory starts from ours.

    figure, axes = plt.subplots(figsize=(7, 4), layout="constrained")
    for (name, label), style in zip(LEGEND.items(), ("o-", "s-", "^-", "kx--"), strict=True):
        axes.semilogy(list(series[name]), list(series[name].values()), style, label=label)
    axes.set_title("Time to get a certified perfect code from the ring GR($4^\\Delta$)")
    axes.set(xlabel="Δ", ylabel="seconds (ours include start-up)", xticks=range(7, 33, 2))
    axes.yaxis.set_major_formatter("{x:g}")
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(HERE.parent / "docs" / "performance.png", dpi=110)


def section() -> str:
    series: Series = {}
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        parts = scale(series) | searches(series) | theorem()
    plot(series)
    return SECTION.format(**parts)


if __name__ == "__main__":
    print(section())

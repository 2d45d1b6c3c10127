"""The search against its peers:  python benchmarks/search.py

It takes about a quarter of an hour, most of it in the peers. With the argument `large` it measures
only the large groups, in about five minutes.
"""

import contextlib
import json
import statistics
import sys
import tempfile
from pathlib import Path
from typing import Any

from measure import Run, doob, python

from doobcodes.render.text import markdown_table

HERE = Path(__file__).resolve().parent
CASE_SECONDS = 10
LARGE_SECONDS, HARD_SECONDS = 5, 60
"""The time limits of a run, ours and the peer's alike."""
XI_DELTA = 25
HEADER = ["Work", "Measured"]
SETTLED = ("found", "impossible")

PAGE = """## Search

Each time is that of a whole `doob search`, with certification and the writing of the answer.
numba's cache is warm; filling it takes {cold:.0f} s, once after installing.

{times}

[Local refutations](#local-refutations) has the times for ⟨ξ, f⟩ as pure permutations.

### Prescribed groups

`benchmarks/search-groups.json` has {count} groups on Z4^6 to Z4^9, given as matrices. The peer is
CP-SAT with its default settings on the complete model, which it has to build in its {cap} s as
well. Its answers are not certified. "Too large" means that the model would not fit in memory, or
would take more than 2^27 blocks to build.

{corpus}

{large}"""

LARGE_PAGE = """### Large groups

`benchmarks/large-groups.json` has {count} groups on Z4^8 to Z4^12, of orders 252 to 2,099,520.
Under them most elements have a stabiliser. The peer is the same, and has the same time limits.
`python benchmarks/search.py large` measures these alone.

{times}

{corpus}
"""


def ours(case: dict[str, Any], limit: int) -> tuple[str, float]:
    Path("group.json").write_text(json.dumps({"generators": case["group"]}))
    question = f"{case['delta']} --group group.json --triples {case['triples']}"
    answers = {0: "found", 1: "impossible", 3: "unknown"}
    run = doob(f"search {question} --time-limit {limit} -o answer.json", tuple(answers))
    return answers[run.code] if run.seconds <= limit else "unknown", run.seconds


def peer(case: dict[str, Any], limit: int) -> tuple[str, float]:
    Path("case.json").write_text(json.dumps(case))
    run = python(HERE / "search_peer.py", "case.json", limit)
    if run.code:
        raise SystemExit(f"the peer failed on {case['name']}:\n{run.output}")
    print(f"{run.seconds:8.2f} s  CP-SAT on {case['name']}: {run.output.strip()}", file=sys.stderr)
    return run.output.strip(), run.seconds


def summary(name: str, answers: list[tuple[str, float]]) -> list[object]:
    words = [word for word, _ in answers]
    counts = [words.count(word) for word in (*SETTLED, "unknown", "too large")]
    seconds = [seconds for word, seconds in answers if word in SETTLED]
    if not seconds:
        return [name, *counts, "-", "-"]
    return [name, *counts, f"{statistics.median(seconds):.2f} s", f"{max(seconds):.2f} s"]


def corpus(*sets: tuple[str, list[dict[str, Any]], int]) -> tuple[list[list[object]], str]:
    """A row of the table of times for each name, cases and time limit; and the comparison."""
    times: list[list[object]] = []
    mine, theirs = [], []
    for name, cases, limit in sets:
        answers = [ours(case, limit) for case in cases]
        for case, (one, _) in zip(cases, answers, strict=True):
            theirs.append(peer(case, limit))
            if {one, theirs[-1][0]} == set(SETTLED):
                raise SystemExit(f"{case['name']}: we say {one}, and CP-SAT says {theirs[-1][0]}")
        settled = sum(word in SETTLED for word, _ in answers)
        slowest = max(seconds for _, seconds in answers)
        work = f"{len(cases)} {name}, with a limit of {limit} s each"
        times.append([work, f"{settled} settled, the slowest run in {slowest:.1f} s"])
        mine += answers
    header = [
        "",
        "Found",
        "Impossible",
        "Unknown",
        "Too large",
        "Median settled",
        "Slowest settled",
    ]
    rows = [summary("`doob search`", mine), summary("CP-SAT", theirs)]
    return times, markdown_table(header, rows)


def no_group() -> list[object]:
    run = doob("search 9 --symmetry none -o p.npz", repeats=3)
    return ["No group, Z4^9", f"{run.seconds:.2f} s"]


def cost(run: Run) -> str:
    return f"{run.seconds:.1f} s, {run.megabytes:,.0f} MB"


def against_staged(delta: int = XI_DELTA) -> list[object]:
    run = doob(f"search {delta} -o p.npz")
    staged = doob(f"search {delta} --strategy staged -o p.npz")
    ratio = staged.seconds / run.seconds
    return [
        f"Under ξ, Δ = {delta}",
        f"{cost(run)}: {ratio:.1f} times faster than `staged` ({cost(staged)})",
    ]


def first_compilation() -> float:
    """How much longer a large search takes with an empty cache. It leaves the usual cache warm."""
    search = "import doobcodes; doobcodes.search(21)"
    python("-c", search)
    warm = python("-c", search)
    cold = python("-c", f"import os; os.environ['NUMBA_CACHE_DIR'] = 'empty'; {search}")
    return cold.seconds - warm.seconds


def large_groups() -> str:
    cases = json.loads((HERE / "large-groups.json").read_text())["cases"]
    usual = [case for case in cases if case["delta"] <= 10]
    hard = [case for case in cases if case["delta"] > 10]
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        rows, table = corpus(
            ("groups on Z4^8 to Z4^10", usual, LARGE_SECONDS),
            ("groups on Z4^11 and Z4^12", hard, HARD_SECONDS),
        )
    return LARGE_PAGE.format(count=len(cases), times=markdown_table(HEADER, rows), corpus=table)


def section() -> str:
    cases = json.loads((HERE / "search-groups.json").read_text())["cases"]
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        cold = first_compilation()
        rows, table = corpus(("prescribed groups", cases, CASE_SECONDS))
        rows += [no_group(), against_staged()]
    return PAGE.format(
        cold=cold,
        times=markdown_table(HEADER, rows),
        count=len(cases),
        cap=CASE_SECONDS,
        corpus=table,
        large=large_groups(),
    )


if __name__ == "__main__":
    if sys.argv[1:] not in ([], ["large"]):
        raise SystemExit("the only argument is `large`")
    print(large_groups() if sys.argv[1:] else section())

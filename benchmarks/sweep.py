"""Every command and its function, and some neighbours compared:  python benchmarks/sweep.py

It needs GAP and a C compiler, and takes about five minutes. With the names of commands, or with
`ratios`, it measures only those. Each run also goes to standard error, with its processor time.
"""

import contextlib
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from measure import Run, cost, python

import doobcodes
from doobcodes.render.text import markdown_table

HERE = Path(__file__).resolve().parent
WORDS = 100_000
DIGITS = {3: (18, 21), 4: (81, 85)}
"""The lengths of a message and of a word in the code for each delta."""
WRITE_WORDS = """
import sys, numpy as np
name, count, length = sys.argv[1:]
digits = np.random.default_rng(0).integers(4, size=(int(count), int(length)), dtype=np.uint8)
np.save(f"{name}.npy", digits)
np.savetxt(f"{name}.txt", digits, fmt="%d", delimiter="")
"""
"""This runs in a child, since our own peak memory would count as that of every later child."""
LOOP = [
    {"delta": graph, "seed": seed}
    for graph in ("D(8,1+4)", "D(9,2+1)", "D(35,0+15)", "D(40,5+0)")
    for seed in range(15)
]

SECTION = """## Every command

One run of each, as a command and as a program that makes the same call in Python. The inputs that
are files come from `doob construct Δ`: `cΔ.npz` is the code, `hΔ.txt` its check matrix, and
`cΔ.json` its certificate. `wordsΔ.txt` and `messagesΔ.txt` have {words:,} random lines for Δ = 4,
and two for Δ = 3. The functions on words get them as an array.

{commands}

### Neighbours

{ratios}

`benchmarks/climb.c` is plain hill climbing with no group, compiled with `cc -O2`. It neither checks
nor writes its result. [Classes of codes](#classes-of-codes-and-of-groups) compares `classify` with
miniexact.
"""


class Row(NamedTuple):
    """A command and its function, each with {0} for a small or a large input."""

    command: str
    function: str
    small: object
    large: object


def on_words(command: str, call: str, lines: str = "words") -> Row:
    function = f"Code('c{{0}}.npz').{call.format(f'''np.load('{lines}{{0}}.npy')''')}"
    return Row(f"{command} c{{0}}.npz --input {lines}{{0}}.txt -o out.txt", function, 3, 4)


ROWS = [
    Row("construct {0} -o out.npz", "save(construct({0}), 'out.npz')", 3, 29),
    Row("crosscheck {0} --out {out}", "crosscheck([{0}], out='{out}')", 3, 13),
    Row("search {0} -o out.npz", "save(search({0}).partitions[0], 'out.npz')", 3, 22),
    Row(
        "search {0} -o out.npz",
        "save(search('{0}').partitions[0], 'out.npz')",
        "D(8,1+4)",
        "D(698693,666+49)",
    ),
    Row("count {0}", "count('{0}')", "D(2,1+0)", "D(7,4+3)"),
    Row("classify {0}", "classify('{0}')", "D(2,1+0)", "D(7,4+3)"),
    Row("groups {0} --out {out}", "groups('{0}', out='{out}')", "D(2,1+0)", "D(35,0+15)"),
    Row("cyclic {0}", "cyclic({0})", 3, 101),
    Row("survey {0}.json --out {out}", "survey('{0}.json', out='{out}')", "one-case", "60-cases"),
    Row("show c{0}.npz", "show('c{0}.npz')", 3, 25),
    Row("certify c{0}.npz", "certify('c{0}.npz')", 3, 25),
    Row("certify h{0}.txt", "certify('h{0}.txt')", 3, 10),
    Row("verify c{0}.json", "verify('c{0}.json')", 3, 25),
    Row("verifier --for c{0}.json", "verifier_source('c{0}.json')", 3, 25),
    Row("report c{0}.json -o out.html", "report('c{0}.json', html='out.html')", 3, 25),
    Row("analyze c{0}.npz", "analyze('c{0}.npz')", 3, 25),
    Row("analyze h{0}.txt", "analyze('h{0}.txt')", 3, 8),
    Row("equivalent c{0}.npz h{0}.txt", "equivalent('c{0}.npz', 'h{0}.txt')", 3, 8),
    Row("export c{0}.npz -o out.txt", "export('c{0}.npz', 'out.txt')", 3, 10),
    on_words("encode", "encode({})", "messages"),
    on_words("decode", "decode({})"),
    on_words("syndrome", "syndrome({})"),
    on_words("distance", "distance((words := {})[0], words)"),
    on_words("permute --symmetry xi", "transform({}, 'xi')"),
]


def checked(label: str, *arguments: object) -> Run:
    """Run Python, and stop unless it ends with a yes or a no. Its output files are then removed."""
    run = python(*arguments)
    if run.code not in (0, 1) or "Traceback" in run.output:
        raise SystemExit(f"{label} ended with {run.code}:\n{run.output}")
    for path in Path().glob("out.*"):
        path.unlink()
    print(f"{cost(run):>18}, processor {run.cpu_seconds:5.2f} s: {label}", file=sys.stderr)
    return run


def command(line: str) -> Run:
    return checked(f"doob {line}", "-m", "doobcodes", *line.split())


def program(text: str) -> Run:
    names = ", ".join(name for name in doobcodes.__all__ if f"{name}(" in text)
    return checked(text[:70], "-c", f"import numpy as np; from doobcodes import {names}; {text}")


def filled(template: str, size: object) -> str:
    """Put in the input, and a new folder so that no run resumes another."""
    return template.format(size, out=tempfile.mkdtemp(dir="."))


def write_inputs() -> None:
    for delta in (3, 4, 8, 10, 25):
        command(f"construct {delta} -o c{delta}.npz --certificate c{delta}.json")
    for delta in (3, 8, 10):
        command(f"export c{delta}.npz -o h{delta}.txt")
    for delta, count in ((3, 2), (4, WORDS)):
        for name, length in zip(("messages", "words"), DIGITS[delta], strict=True):
            checked(f"{name}{delta}", "-c", WRITE_WORDS, f"{name}{delta}", count, length)
    Path("one-case.json").write_text(json.dumps({"cases": LOOP[:1]}))
    Path("60-cases.json").write_text(json.dumps({"cases": LOOP}))


def measured(row: Row) -> list[str]:
    cells = [f"`doob {row.command.format('X', out='DIR')}`"]
    for size in (row.small, row.large):
        runs = command(filled(row.command, size)), program(filled(row.function, size))
        cells += [str(size), *map(cost, runs)]
    return cells


def climb(delta: int) -> float:
    subprocess.run(["cc", "-O2", "-o", "climb", HERE / "climb.c"], check=True)
    start = time.perf_counter()
    subprocess.run(["./climb", str(delta)], check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def compared(work: str, run: Run, other: str, seconds: float) -> list[str]:
    return [work, cost(run), other, f"{seconds:.2f} s", f"{run.seconds / seconds:.2f}"]


def commands_compared(line: str, other: str) -> list[str]:
    return compared(f"`doob {line}`", command(line), f"`doob {other}`", command(other).seconds)


def ratios() -> list[list[str]]:
    rows = []
    for row in ROWS:
        if row.command.startswith(("encode", "decode")):
            work, name = command(filled(row.command, row.large)), row.command.split()[0]
            function = program(filled(row.function, row.large)).seconds
            rows.append(compared(f"`doob {name}`, {WORDS:,} words", work, "`Code`", function))
    for even in (26, 28, 30):
        for delta in (even, even + 1):
            command(f"construct {delta} --method symmetric -o s{delta}.npz")
        rows.append(commands_compared(f"certify s{even}.npz", f"certify s{even + 1}.npz"))
    rows.append(commands_compared("search D(37,10+1)", "search D(37,10+1) --strategy complete"))
    loop = program(f"[search(**case) for case in {LOOP}]")
    survey = command("survey 60-cases.json --jobs 1 --out one-job").seconds
    rows.append(compared("A Python loop of 60 searches", loop, "Their survey, one job", survey))
    search = "search 12 --symmetry none -o out.npz"
    rows.append(compared(f"`doob {search}`", command(search), "`climb.c`", climb(12)))
    return rows


def section(names: list[str]) -> str:
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        write_inputs()
        rows = [measured(row) for row in ROWS if not names or row.command.split()[0] in names]
        neighbours = ratios() if not names or "ratios" in names else []
    header = ["Command", "Small X", "Command", "Function", "Large X", "Command", "Function"]
    return SECTION.format(
        words=WORDS,
        commands=markdown_table(header, rows),
        ratios=markdown_table(["Work", "Measured", "Against", "Measured", "Ratio"], neighbours),
    )


if __name__ == "__main__":
    print(section(sys.argv[1:]))

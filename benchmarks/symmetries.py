"""`classify` beside a listing by miniexact, and `groups`:  python benchmarks/symmetries.py

It needs GAP and the `benchmark` extra, and takes about five minutes. With the argument
`classify` it makes only the first table, and with `prime-order` it times only
`groups 10 --prime-order`, which needs neither.
"""

import contextlib
import itertools
import json
import sys
import tempfile
from pathlib import Path

from measure import doob, python

from doobcodes.inputs.questions import make_question
from doobcodes.render.text import markdown_table
from doobcore.arithmetic.module import Module

CLASSIFIED = ("D(7,0+7)", "D(8,1+4)", "D(7,4+3)", "D(8,5+0)")
WITH_GROUPS = ("D(1,0+3)", "D(2,1+0)", *CLASSIFIED, "D(9,2+1)", "D(35,0+15)", "D(155,0+31)")

LISTING = """
import json, sys
import miniexact

options = json.load(open(sys.argv[1]))
problem = miniexact.miniexacts_x()
numbers = {item: problem.primary(item) for item in sorted(set().union(*options))}
for option in options:
    problem.add([numbers[item] for item in option])
listed, solve = 0, problem.solve
while solve() == 10:
    listed += 1
print(listed)
"""
"""The peer's whole program. `solve` returns 10 for each cover."""

SECTION = """## Classes of codes and of groups

The time of `doob classify GRAPH` includes counting the codes by another
method and checking one of each class. The peer, miniexact, only lists the same partitions as exact
covers, without sorting them into classes. It is given the blocks, and both are whole processes.

{classes}

`doob groups GRAPH` is timed from an empty folder and with GAP's start included.

{groups}

{prime_order}
"""
PRIME_ORDER = "`doob groups 10 --prime-order` lists {} classes in {:.1f} s."


def blocks(graph: str) -> list[list[object]]:
    """The options for miniexact, from the definition. An item is a pair {x, -x}."""
    question, _ = make_question(graph, {})
    _, n_prime, n_double_prime = question.params
    module = Module(question.delta, question.gamma)
    doubles = {module.double(x) for x in range(module.size)}
    found: set[frozenset[object]] = set()
    for x, y in itertools.product(range(1, module.size), repeat=2):
        three = x, y, module.add(x, y)
        items: set[object] = {min(z, module.negate(z)) for z in three}
        order_4 = sum(z & module.low != 0 for z in three)
        if 0 in items:
            continue
        if order_4 == 3 or (order_4 == 2 and len(items) == 2 and n_double_prime):
            found.add(frozenset(items))
        elif order_4 == 0 and n_prime == 1:  # One more item lets just one of them be chosen.
            found.add(frozenset(items | {"order-2 triple"}))
        elif order_4 == 0 and n_prime and not (n_double_prime and items & doubles):
            found.add(frozenset(items))
    return sorted(sorted(map(str, option)) for option in found)


def _answer(output: str) -> dict:
    return json.loads(output.splitlines()[-1])


def _classify_row(graph: str) -> list[object]:
    run = doob(f"classify {graph} --json", repeats=3)
    answer = _answer(run.output)
    Path("options.json").write_text(json.dumps(blocks(graph)))
    peer = python("-c", LISTING, "options.json")
    if peer.output.split()[-1:] != [str(answer["count"])]:
        raise SystemExit(f"{graph} has {answer['count']} codes, but miniexact says {peer.output}")
    counts = f"{answer['count']:,}", f"{answer['equivalence_classes']:,}"
    times = f"{run.seconds:.1f} s", f"{peer.seconds:.1f} s"
    return [graph, *counts, *times, f"{peer.seconds / run.seconds:.1f}"]


def _classes() -> str:
    header = ["graph", "codes", "classes", "`classify`", "miniexact", "ratio"]
    return markdown_table(header, [_classify_row(graph) for graph in CLASSIFIED])


def _groups_row(graph: str) -> list[object]:
    with tempfile.TemporaryDirectory(dir=".") as folder:
        run = doob(f"groups {graph} --out {folder} --json")
    answer = _answer(run.output)
    return [graph, len(answer["groups"]), len(answer["refuted"]), f"{run.seconds:.1f} s"]


def _prime_order() -> str:
    with tempfile.TemporaryDirectory(dir=".") as folder:
        run = doob(f"groups 10 --prime-order --out {folder} --json")
    answer = _answer(run.output)
    if not answer["complete"]:
        raise SystemExit(answer["message"])
    return PRIME_ORDER.format(len(answer["groups"]), run.seconds)


def section() -> str:
    groups = markdown_table(
        ["graph", "classes with a code", "refuted", "`groups`"],
        [_groups_row(graph) for graph in WITH_GROUPS],
    )
    return SECTION.format(classes=_classes(), groups=groups, prime_order=_prime_order())


if __name__ == "__main__":
    part = {"": section, "classify": _classes, "prime-order": _prime_order}["".join(sys.argv[1:])]
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        print(part())

"""`classify` beside a listing by xcover, and `groups`:  python benchmarks/symmetries.py

It needs GAP and the `benchmark` extra, and takes about seven minutes. With the argument
`prime-order` it times only `groups 10 --prime-order`, which needs neither.
"""

import contextlib
import itertools
import json
import sys
import tempfile
import time
from pathlib import Path

from measure import doob, python

from doobcodes.inputs.questions import make_question
from doobcodes.render.text import markdown_table
from doobcore.arithmetic.module import Module

CLASSIFIED = ("D(7,0+7)", "D(8,1+4)", "D(7,4+3)", "D(8,5+0)")
WITH_GROUPS = ("D(1,3)", "D(2,1+0)", *CLASSIFIED, "D(9,2+1)", "D(35,15)", "D(155,31)")
XCOVER_SECONDS = 30
"""After this long, the rest of a listing is estimated from its rate so far."""

SECTION = """## Classes of codes and of groups

The time of `doob classify GRAPH` includes counting the codes by another
method and certifying one of each class. The peer, xcover, only lists the same partitions as exact
covers, without sorting them into classes; its compile time is left out. A time with ~ is estimated
from the rate in the first {limit} s.

{classes}

`doob groups GRAPH` is timed from an empty folder and with GAP's start included.

{groups}

{prime_order}
"""
PRIME_ORDER = "`doob groups 10 --prime-order` lists {} classes in {:.1f} s."


def blocks(graph: str) -> list[list[object]]:
    """The options for xcover, from the definition. An item is a pair {x, -x}."""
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


def list_by_xcover(graph: str) -> None:
    """Print how many covers were listed, and in how many seconds."""
    import xcover

    list(xcover.covers(blocks("D(1,3)")))  # This compiles it.
    options, start, listed = blocks(graph), time.perf_counter(), 0
    for listed, _ in enumerate(xcover.covers(options), 1):
        if listed % 10_000 == 0 and time.perf_counter() - start > XCOVER_SECONDS:
            break
    print(listed, time.perf_counter() - start)


def _answer(output: str) -> dict:
    return json.loads(output.splitlines()[-1])


def _classify_row(graph: str) -> list[object]:
    run = doob(f"classify {graph} --json")
    answer = _answer(run.output)
    listed, seconds = map(float, python(Path(__file__).resolve(), graph).output.split()[-2:])
    whole = listed == answer["count"]
    if not whole and seconds < XCOVER_SECONDS:
        raise SystemExit(f"xcover lists {listed:.0f} codes in {graph}, not {answer['count']}")
    peer = seconds * answer["count"] / listed
    counts = f"{answer['count']:,}", f"{answer['equivalence_classes']:,}"
    times = f"{run.seconds:.1f} s", f"{'' if whole else '~'}{peer:.0f} s"
    return [graph, *counts, *times, f"{peer / run.seconds:.1f}"]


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
    classes = markdown_table(
        ["graph", "codes", "classes", "`classify`", "xcover", "ratio"],
        [_classify_row(graph) for graph in CLASSIFIED],
    )
    groups = markdown_table(
        ["graph", "classes with a code", "refuted", "`groups`"],
        [_groups_row(graph) for graph in WITH_GROUPS],
    )
    return SECTION.format(
        limit=XCOVER_SECONDS, classes=classes, groups=groups, prime_order=_prime_order()
    )


if __name__ == "__main__":
    if sys.argv[1:] == ["prime-order"]:
        with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
            print(_prime_order())
    elif sys.argv[1:]:
        list_by_xcover(sys.argv[1])
    else:
        with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
            print(section())

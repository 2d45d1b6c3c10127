"""Construct and certify in any graph, at the largest sizes:  python benchmarks/constructions.py"""

import contextlib
import tempfile
from pathlib import Path

from measure import Run, doob

from doobcodes.render.text import markdown_table
from doobcore.graph import graph_name
from doobcore.partition import module_name
from doobcore.question import params_for

RECURSIVE = [(12, 0, 2046, "npz"), (12, 0, 2046, "json"), (11, 2, 4, "npz"), (2, 20, 3, "npz")]
"""Delta, gamma, n'' and the file type, on modules of 2^24 elements."""
EVEN = [20, 24]
PRODUCT = "D(400001,598099)"
"""Its diameter, 1,398,101, is the first that is past a million."""
PRODUCT_MESSAGE_DIGITS = 1_398_090

SECTION = """## Codes in any graph

`doob construct GRAPH -o FILE`, then `doob certify FILE -o c.json`, one run of each.

{table}

In {product}, of diameter 1,398,101, `doob encode` of one dense message takes {encode}, and
`doob decode` of one dense word {decode}.
"""


def _cost(run: Run) -> str:
    return f"{run.seconds:.2f} s, {run.megabytes:,.0f} MB"


def _build(graph: object, file: str) -> tuple[Run, Run]:
    return doob(f"construct {graph} -o {file}"), doob(f"certify {file} -o c.json")


def section() -> str:
    rows = []
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for delta, gamma, n_double_prime, suffix in RECURSIVE:
            graph = graph_name(*params_for(delta, gamma, n_double_prime))
            runs = _build(graph, f"code.{suffix}")
            rows.append(["recursive", graph, module_name(delta, gamma), suffix, *map(_cost, runs)])
        for delta in EVEN:
            runs = _build(delta, "code.npz")
            rows.append(["symmetric", f"Δ = {delta}", f"Z4^{delta}", "npz", *map(_cost, runs)])
        rows.append(["product", PRODUCT, "none", "json", *map(_cost, _build(PRODUCT, "code.json"))])

        Path("message.txt").write_text("1" * PRODUCT_MESSAGE_DIGITS)
        encode = doob("encode code.json --input message.txt -o word.txt")
        word = Path("word.txt").read_text()
        Path("word.txt").write_text("2" + word[1:])
        decode = doob("decode code.json --input word.txt -o decoded.txt")
        if Path("decoded.txt").read_text() != word:
            raise SystemExit("decode did not correct the error")

    return SECTION.format(
        table=markdown_table(["method", "graph", "module", "file", "construct", "certify"], rows),
        product=PRODUCT,
        encode=_cost(encode),
        decode=_cost(decode),
    )


if __name__ == "__main__":
    print(section())

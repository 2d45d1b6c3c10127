"""Make results/classes.md and its lists:  python results/scripts/classes.py"""

import json
from pathlib import Path

from doobcodes.cli.main import run
from doobcodes.render.text import markdown_table
from doobcore.graph import graph_name

FOLDER = Path(__file__).parents[1] / "classes"
PARAMS = [(1, 0, 3), (2, 1, 0), (7, 0, 7), (8, 1, 4), (7, 4, 3), (8, 5, 0)]

PAGE = """# Every additive perfect code on a module of 16 or 64 elements

Results of this project, not peer reviewed; we found no published figures to compare with. Two
codes are equivalent if an automorphism of the module maps the one partition to the other. That is
[just when](../docs/mathematics.md#graph-automorphisms) an automorphism of the graph maps the one
code to the other. The last column gives each order of an automorphism group, with −1 counted, and
in brackets the number of classes that have it. D(9,2+1) has no additive code.

{table}

Codes with different splits are never equivalent, so each graph has these classes of additive codes:

{totals}

Each list has one code of every class, in its canonical form. Any command takes one by its number,
and `analyze` prints the canonical form to search a list for:

    doob analyze results/classes/d-7-0-7.json#1
    doob classify "D(7,0+7)" -o d-7-0-7.json

The second line makes a list again. [Symmetries](../docs/symmetries.md) has the method.
"""


def list_path(params: tuple[int, int, int]) -> Path:
    return FOLDER / "d-{}-{}-{}.json".format(*params)


def page() -> str:
    rows = []
    by_graph: dict[str, list[int]] = {}
    for params in PARAMS:
        path = list_path(params)
        listed = json.loads(path.read_text(encoding="utf-8"))
        orders = listed["by_automorphism_order"].items()
        rows.append(
            [
                f"[{graph_name(*params)}](classes/{path.name})",
                f"{listed['count']:,}",
                f"{listed['equivalence_classes']:,}",
                ", ".join(f"{order} ({classes:,})" for order, classes in orders),
            ]
        )
        graph = f"D({params[0]},{params[1] + params[2]})"
        by_graph.setdefault(graph, []).append(listed["equivalence_classes"])
    totals = [
        [graph, " + ".join(f"{count:,}" for count in counts), f"{sum(counts):,}"]
        for graph, counts in by_graph.items()
    ]
    return PAGE.format(
        table=markdown_table(["graph", "codes", "classes", "automorphisms"], rows),
        totals=markdown_table(["graph", "by split", "classes"], totals),
    )


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    for params in PARAMS:
        if run(["classify", "D({},{}+{})".format(*params), "-o", str(list_path(params))]) != 0:
            raise SystemExit(f"{list_path(params).name} is not made")
    FOLDER.with_suffix(".md").write_text(page(), encoding="utf-8")


if __name__ == "__main__":
    main()

"""Make results/findings.md and its certificates:  python results/scripts/findings.py"""

import json
import platform
from pathlib import Path

import numpy as np

import doobcodes
from doobcodes.render.text import markdown_table

FOLDER = Path(__file__).parents[1] / "findings"
BOTH = "xi,frobenius"
KEEP_UP_TO = 19
"""The next partition that a search finds would not fit in its certificate."""
COUNT_UP_TO = 9
"""Counting gives up there already."""

COLUMNS = {
    "paper": "`doob construct Δ -o p.npz && doob certify p.npz`",
    "ξ and f": "`doob construct Δ --method symmetric -o s.npz && doob certify s.npz`",
    "by search": "`doob search Δ --symmetry xi,frobenius`, which certifies what it finds; "
    "the certificates are kept to Δ = 19",
    "f pure": "`doob search Δ --symmetry xi,frobenius --permutation` for a certified no; "
    "a yes is a claim of the construction's certificate",
    "cyclic": "`doob cyclic Δ`",
    "group": "`doob analyze s.npz`: the order of the automorphism group",
    "bound": "the same command: the order of the stabiliser of the triples",
    "count ξ": "`doob count Δ`: partitions, and their equivalence classes in brackets",
    "count ξ, f": "`doob count Δ --symmetry xi,frobenius`",
}

PAGE = """# Findings for odd Δ

Results of this project, not peer reviewed. Links lead to certificates, and a dash marks what was
not computed. Searches and counts use the Teichmüller triples.

{table}

{legend}

Each no under "f pure" is a [local refutation](../docs/certificates.md#a-local-refutation).
If 3 does not divide Δ,
both methods of construction give the same partition. From Δ = 5 on, "group" and "bound" rest on
[the stabiliser theorem](../docs/mathematics.md#the-stabiliser-theorem).

## Large partitions

These certificates hold a SHA-256 digest in place of the data. Run in `results/findings`, the
command writes the same bytes again, and `doob verify` then finds them beside the certificate. The
digests are those of Python {python} and NumPy {numpy} on Linux. If another version writes other
bytes, `doob certify` checks that file directly.

{large}
"""


def link(text: str, result: doobcodes.Result, name: str) -> str:
    assert result.certificate is not None, result
    doobcodes.save(result.certificate, FOLDER / f"{name}.json")
    return f"[{text}](findings/{name}.json)"


def constructed(delta: int, method: str, large: list[list[str]]) -> str:
    name = f"delta{delta}-{method}"
    cell = link("valid", doobcodes.certify(doobcodes.construct(delta, method=method)), name)
    stored = json.loads((FOLDER / f"{name}.json").read_text())["evidence"]["partition"]
    if "file" in stored:
        (FOLDER / stored["file"]).unlink()
        command = f"`doob construct {delta} --method {method} -o {stored['file']}`"
        large.append([f"[{name}](findings/{name}.json)", command])
    return cell


def searched(delta: int) -> str:
    result = doobcodes.search(delta, symmetry=BOTH)
    if delta > KEEP_UP_TO:
        return result.status
    return link(result.status, result, f"delta{delta}-search")


def refuted(delta: int) -> str:
    result = doobcodes.search(delta, symmetry=BOTH, permutation=True)
    assert result.status == "impossible", result
    return link("no", result, f"delta{delta}-pure")


def counted(delta: int, symmetry: str) -> str:
    result = doobcodes.count(delta, symmetry=symmetry)
    if result.status != "counted":
        return "gave up"
    return f"{result['count']:,} ({result['equivalence_classes']:,})"


def row(delta: int, large: list[list[str]]) -> list[object]:
    paper = constructed(delta, "paper", large)
    symmetric = paper if delta % 3 else constructed(delta, "symmetric", large)
    pure = paper.replace("valid", "yes") if delta % 3 else refuted(delta)
    result = doobcodes.cyclic(delta)
    cyclic = link(
        {"found": "yes", "impossible": "no"}[result.status], result, f"delta{delta}-cyclic"
    )
    graph = "D({m},0+{n})".format(**result["claims"])
    result = doobcodes.analyze(doobcodes.construct(delta, method="symmetric"))
    group = f"{result['automorphism_order']:,}"
    attained = "attained" if result["bound_attained"] else "not attained"
    bound = f"{result['triple_stabiliser_order']:,}, {attained}"
    counts = [counted(delta, words) if delta <= COUNT_UP_TO else "-" for words in ("xi", BOTH)]
    return [delta, graph, paper, symmetric, searched(delta), pure, cyclic, group, bound, *counts]


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    large: list[list[str]] = []
    rows = [row(delta, large) for delta in range(3, 33, 2)]
    page = PAGE.format(
        table=markdown_table(["Δ", "graph", *COLUMNS], rows),
        legend=markdown_table(["column", "command"], list(COLUMNS.items())),
        large=markdown_table(["certificate", "command"], large),
        python=platform.python_version(),
        numpy=np.__version__,
    )
    FOLDER.with_suffix(".md").write_text(page, encoding="utf-8")


if __name__ == "__main__":
    main()

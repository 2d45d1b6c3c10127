"""Draw results/largest.svg from the table in largest.md:  python results/scripts/largest_plot.py"""

from pathlib import Path

import matplotlib.pyplot as plt

RESULTS = Path(__file__).parents[1]
TITLE = "The largest known groups in the paper's family D(m,0+n)"


def records() -> list[dict[str, str]]:
    """Return the rows of the page's first table, by the names of its columns."""
    page = (RESULTS / "largest.md").read_text(encoding="utf-8")
    lines = page.partition("## Other splits")[0].splitlines()
    cells = [[cell.strip() for cell in line.split("|")] for line in lines if line.startswith("|")]
    header, _, *rows = cells
    return [dict(zip(header, row, strict=True)) for row in rows]


def points(rows: list[dict[str, str]], column: str) -> tuple[list[int], list[int]]:
    return [int(row["Δ"]) for row in rows], [int(row[column].replace(",", "")) for row in rows]


def main() -> None:
    rows = records()
    deltas, papers = points(rows, "paper's group")
    _, largest = points(rows, "record")
    maxima = points([row for row in rows if "maximum" in row["group"]], "record")
    bounds = points([row for row in rows if "maximum" not in row["group"]], "record")
    figure, axes = plt.subplots(figsize=(11, 5.5), layout="constrained")
    axes.semilogy(deltas, papers, ".-", color="gray", label="The paper's group ±⟨ξ, f⟩")
    axes.plot(*maxima, "o", label="The maximum, by the complete list of groups")
    axes.plot(*bounds, "^", label="The record: a lower bound")
    axes.vlines(deltas, papers, largest, color="gray", linestyle=":", zorder=1)
    for delta, order in zip(deltas, largest, strict=True):
        place = {"xytext": (0, 7), "textcoords": "offset points", "ha": "center"}
        axes.annotate(f"{order:,}", (delta, order), fontsize=8, **place)
    axes.set(title=TITLE, xlabel="Δ", ylabel="order of the group, counting −1", xticks=deltas)
    axes.margins(0.08)
    axes.grid(alpha=0.3)
    axes.legend(loc="upper left")
    with plt.rc_context({"svg.hashsalt": "doobcodes"}):  # The same table gives the same bytes.
        figure.savefig(RESULTS / "largest.svg", metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    main()

"""Make results/existence.md and its survey:  python results/scripts/existence.py"""

from pathlib import Path

import numpy as np

import doobcodes
from doobcodes.tables import markdown_table
from doobcore.arithmetic.module import Module
from doobcore.formats.text import json_bytes
from doobcore.graph import graph_name
from doobcore.partition import module_name
from doobcore.question import params_for

FOLDER = Path(__file__).parents[1] / "existence"
KNOWN = {(1, 0, 3): "Koolen and Munemasa's D(1,3)", (2, 1, 0): "Koolen and Munemasa's D(2,1)"}

PAGE = """# Additive 1-perfect codes on modules of up to 1024 elements

Results of this project, not peer reviewed. The rows are all (m, n′, n″) that pass the counting
equations, for Δ ≥ 2; odd Γ has none. The published condition beyond those equations is n″ ≠ 1.
Computation agrees with it in {agreeing} of {total} cases. No group is prescribed, and links lead
to certificates.

    doob survey results/existence/cases.json --out results/existence

{table}

The linear code in D(8,5) has [a certificate of its own](existence/linear.json). Its blocks are
the sets ±{{x, ωx, ω²x}} of GR(4²) × GF(4), where ω² + ω + 1 = 0.
"""


def linear_code() -> doobcodes.Partition:
    module, omega = Module(2, 2), np.kron(np.eye(2, dtype=int), [[0, 3], [1, 3]])
    x = np.arange(1, module.size)
    image = module.pack(module.digits(x) @ omega.T % 4)
    three = np.stack([x, image, module.add(x, image)])
    pairs = np.column_stack([x, image])[x == module.up_to_sign(three).min(axis=0)]
    order_2 = pairs[:, 0] & module.low == 0
    symmetry = (tuple(map(tuple, (omega % module.moduli[:, None]).tolist())),)
    return doobcodes.Partition(2, None, symmetry, pairs[~order_2], x[:0], pairs[order_2], 2)


def main() -> None:
    cases = [
        {
            "name": "-".join(map(str, ["d", *params])),
            "delta": delta,
            "gamma": gamma,
            "params": params,
        }
        | {"symmetry": "none", "triples": "any"}
        for delta in range(2, 6)
        for gamma in range(11 - 2 * delta)
        for k in range(2**delta)
        if (params := params_for(delta, gamma, k))
    ]
    FOLDER.mkdir(exist_ok=True)
    (FOLDER / "cases.json").write_bytes(json_bytes({"cases": cases}))
    rows, agreeing = [], 0
    for record in doobcodes.survey(FOLDER / "cases.json", out=FOLDER)["cases"]:
        question, status = record["question"], record["status"]
        params = tuple(question["params"])
        agreeing += status == ("impossible" if params[2] == 1 else "found")
        answer = (
            f"[{status}](existence/{record['name']}.certificate.json)"
            if record["files"]
            else status
        )
        module, published = module_name(question["delta"], question["gamma"]), params[2] != 1
        rows.append(
            [
                module,
                graph_name(*params),
                "exists" if published else "none",
                answer,
                KNOWN.get(params, ""),
            ]
        )
    linear = doobcodes.certify(linear_code()).certificate
    assert linear is not None
    doobcodes.save(linear, FOLDER / "linear.json")
    table = markdown_table(["module", "graph", "published", "computed", "first example"], rows)
    page = PAGE.format(agreeing=agreeing, total=len(rows), table=table)
    FOLDER.with_suffix(".md").write_text(page, encoding="utf-8")


if __name__ == "__main__":
    main()

"""Make results/existence.md and its survey:  python results/scripts/existence.py"""

from pathlib import Path

import numpy as np

import doobcodes
from doobcodes.render.text import markdown_table
from doobcore.arithmetic.module import Module
from doobcore.files.text import json_bytes
from doobcore.graph import graph_name
from doobcore.partition import module_name
from doobcore.question import Params, params_for

FOLDER = Path(__file__).parents[1] / "existence"
CONSTRUCTED = FOLDER.with_name("existence-constructed")
MOST_BITS = 10
"""The table has the modules of up to 2^10 elements."""
KNOWN = {(1, 0, 3): "Koolen and Munemasa's D(1,3)", (2, 1, 0): "Koolen and Munemasa's D(2,1)"}

PAGE = """# Additive 1-perfect codes on modules of up to 1024 elements

Results of this project, not peer reviewed. The rows are all (m, n′, n″) that pass the counting
equations, for Δ ≥ 2; odd Γ has none. The published condition beyond those equations is n″ ≠ 1.
Two witnesses answer each row, and links lead to their certificates:

- The search, with no group prescribed. It agrees with the condition in {searched} of {total} cases.
- [The recursive construction](../docs/mathematics.md#additive-codes), or its reason that there is
  no code. It agrees in {constructed} of {total}. For odd Δ it starts from the search's code in
  D(8,1+4), so in that one row the two witnesses are the same.

To repeat them:

    doob survey results/existence/cases.json --out results/existence
    doob construct "D(8,1+4)" --method recursive --certificate c.json

{table}

The linear code in D(8,5+0) has [a certificate of its own](existence/linear.json). Its blocks are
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


def case_name(params: Params) -> str:
    return "-".join(map(str, ["d", *params]))


def write_cases() -> Path:
    model = {"symmetry": "none", "triples": "any"}
    cases = [
        {"name": case_name(params), "delta": delta, "gamma": gamma, "params": params} | model
        for delta in range(2, MOST_BITS // 2 + 1)
        for gamma in range(MOST_BITS - 2 * delta + 1)
        for n_double_prime in range(2**delta)
        if (params := params_for(delta, gamma, n_double_prime))
    ]
    path = FOLDER / "cases.json"
    path.write_bytes(json_bytes({"cases": cases}))
    return path


def construct(params: Params) -> tuple[str, str]:
    """The status, and a link to its certificate."""
    try:
        code = doobcodes.construct("D({},{}+{})".format(*params), method="recursive")
    except doobcodes.NoCodeError as error:
        status, certificate = "impossible", error.certificate
    else:
        status, certificate = "built", doobcodes.certify(code).certificate
    name = f"{case_name(params)}.certificate.json"
    doobcodes.save(certificate, CONSTRUCTED / name)
    return status, f"[{status}]({CONSTRUCTED.name}/{name})"


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    CONSTRUCTED.mkdir(exist_ok=True)
    rows, searched, constructed = [], 0, 0
    for record in doobcodes.survey(write_cases(), out=FOLDER)["cases"]:
        question, status = record["question"], record["status"]
        params = tuple(question["params"])
        exists = params[2] != 1
        searched += status == ("found" if exists else "impossible")
        if record["files"]:
            status = f"[{status}]({FOLDER.name}/{record['name']}.certificate.json)"
        built, link = construct(params)
        constructed += built == ("built" if exists else "impossible")
        module = module_name(question["delta"], question["gamma"])
        published = "exists" if exists else "none"
        rows.append([module, graph_name(*params), published, status, link, KNOWN.get(params, "")])
    doobcodes.save(doobcodes.certify(linear_code()).certificate, FOLDER / "linear.json")
    header = ["module", "graph", "published", "searched", "constructed", "first example"]
    table = markdown_table(header, rows)
    page = PAGE.format(searched=searched, constructed=constructed, total=len(rows), table=table)
    FOLDER.with_suffix(".md").write_text(page, encoding="utf-8")


if __name__ == "__main__":
    main()

"""Make results/prime-order.md and its survey:  python results/scripts/prime_order.py [WORK]

The lists for the paper's family go to the folder WORK, a temporary one by default. Name one to
resume, or to keep their certificates.
"""

import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import doobcodes
from doobcodes.render.text import markdown_table
from doobcore.arithmetic.integers import prime_factors
from doobcore.files.text import json_bytes
from doobcore.partition import Ints

FOLDER = Path(__file__).parents[1] / "prime-order"
GRAPHS = {"D(7,0+7)": (7, 0, 7), "D(8,1+4)": (8, 1, 4)}

DELTAS = range(3, 13)

PAGE = """# Symmetries of prime order

Results of this project, not peer reviewed.

## The paper's family, for Δ = 3 to 12

The table counts the conjugacy classes of groups of order 2p, counting −1, that admit an additive
code on Z4^Δ with the split D(m,0+n). Each row is complete, which rests on
[linear algebra and a lemma](../docs/symmetries.md#prime-orders).

    doob groups DELTA --prime-order

writes a certified code for each class. Those certificates are too large to keep here.

{family}

**Every element of odd prime order in GL(Δ, Z4) is an automorphism of some code**, for each Δ in the
table. [A theorem](../docs/mathematics.md#every-group-of-odd-order-admits-a-code) gives the same up
to Δ = 32. A sum of r swaps and an identity matrix is such an automorphism too, unless r = 1 and
Δ ≥ 4. We have no proof of that beyond the table.

## All subgroups of prime order in GL(3, Z4)

Each row is a conjugacy class of subgroups, with one generator, written row by row and acting on
columns. A cell says whether an invariant additive 1-perfect code exists, with any triples, and
links to its certificate. The number beside it counts the invariant partitions, by
`doob count 3 --group FILE --params m,n',n'' --triples any`.

    doob survey results/prime-order/cases.json --out results/prime-order

{table}
"""


def class_representatives() -> Iterator[tuple[int, Ints, int]]:
    """Yield for each class its prime, its sparsest generator, and its number of subgroups."""
    matrices = np.indices([4] * 9).reshape(9, -1).T.reshape(-1, 3, 3)
    group = matrices[np.rint(np.linalg.det(matrices)) % 2 == 1]
    group = group[np.argsort((group != 0).sum(axis=(1, 2)), kind="stable")]
    inverses = np.linalg.matrix_power(group.astype(np.uint8), len(group) - 1) % 4
    identity, seen = np.eye(3, dtype=int), set()
    for prime in prime_factors(len(group)):
        trivial_power = (np.linalg.matrix_power(group, prime) % 4 == identity).all(axis=(1, 2))
        for element in group[trivial_power & (group != identity).any(axis=(1, 2))]:
            if element.tobytes() not in seen:
                powers = (np.linalg.matrix_power(element, k) for k in range(1, prime))
                generators = {m.tobytes() for power in powers for m in group @ power @ inverses % 4}
                seen |= generators
                yield prime, element, len(generators) // (prime - 1)


def family_table(work: Path) -> str:
    counts = {}
    for delta in DELTAS:
        result = doobcodes.groups(delta, prime_order=True, out=work / str(delta), time_limit=None)
        refuted = [group["order"] for group in result["refuted"]]
        if not result["complete"] or refuted != [4] * (delta >= 4):
            raise SystemExit(f"the list for delta = {delta} is not what the page says: {result}")
        counts[delta] = Counter(group["order"] // 2 for group in result["groups"])
    primes = sorted(set().union(*counts.values()))
    rows = [
        [delta, found.total(), *(found[prime] or "" for prime in primes)]
        for delta, found in counts.items()
    ]
    return markdown_table(["Δ", "classes", "p = 2", *map(str, primes[1:])], rows)


def main(work: Path) -> None:
    FOLDER.mkdir(exist_ok=True)
    classes, cases = list(class_representatives()), []
    for number, (_, matrix, _) in enumerate(classes, 1):
        name = f"class{number:02}"
        (FOLDER / f"{name}.json").write_bytes(
            json_bytes({"generators": [{"matrix": matrix.tolist()}]})
        )
        for params in GRAPHS.values():
            case = {"name": f"{name}-m{params[0]}", "delta": 3, "group": f"{name}.json"}
            cases.append(case | {"params": params, "triples": "any"})
    (FOLDER / "cases.json").write_bytes(json_bytes({"cases": cases}))
    records = iter(doobcodes.survey(FOLDER / "cases.json", out=FOLDER)["cases"])
    rows = []
    for number, (prime, matrix, size) in enumerate(classes, 1):
        generator = " ".join("".join(map(str, row)) for row in matrix)
        rows.append(
            [f"[{number}](prime-order/class{number:02}.json)", prime, f"`{generator}`", size]
        )
        for params, record in zip(GRAPHS.values(), records, strict=False):
            count = doobcodes.count(3, group=[matrix], params=params, triples="any")["count"]
            assert record["status"] == ("found" if count else "impossible"), record
            target = f"prime-order/{record['name']}.certificate.json"
            rows[-1].append(f"[{'yes' if count else 'no'}]({target}), {count:,}")
    table = markdown_table(["class", "order", "generator", "subgroups", *GRAPHS], rows)
    page = PAGE.format(family=family_table(work), table=table)
    FOLDER.with_suffix(".md").write_text(page, encoding="utf-8")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1] if sys.argv[1:] else scratch))

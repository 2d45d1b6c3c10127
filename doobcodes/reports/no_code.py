"""What a report says when a graph has no code, or a split no additive one."""

from certify.stated import Verified
from doobcodes.reports.content import Content
from doobcodes.wording.no_code import claimed_graph, no_code_argument


def no_code_content(found: Verified) -> Content:
    graph = f"${claimed_graph(found.claims)}$"
    steps = no_code_argument(found.kind, found.evidence)
    if found.kind == "no-code":
        claim = f"The Doob graph {graph} has no 1-perfect code, additive or not."
        return Content(f"No 1-perfect code in {graph}", [claim], steps)
    claim = (
        f"No 1-perfect code in {graph} is additive. Here $n' = {found.claims['n_prime']}$ of the "
        "$K_{4}$ coordinates are added as in $Z_{2}^{2}$, and "
        f"$n'' = {found.claims['n_double_prime']}$ as in $Z_{{4}}$."
    )
    return Content(f"No additive 1-perfect code in {graph}", [claim], steps)

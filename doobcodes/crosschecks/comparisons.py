"""Compare the construction with the solver's model and with a recursive code.

The solver builds its complete model without any formula from the paper. If the construction is a
solution of it, each confirms the other.

The paper's last proposition says that its quasi-cyclic codes are not the recursive ones. Count the
codewords of weight 3 that lie in the K4 coordinates. Every additive code with the paper's
parameters has (2^delta - 1)(2^delta - 2) / 6 of order 2. The paper says that its codes have none of
order 4, and that recursive codes have some. It means the published recursive codes; we test ours.
"""

from typing import Any

import numpy as np

from doobcodes.codes.layout import layout_of, members, xi_representatives
from doobcodes.inputs.questions import make_question
from doobcodes.symmetry.facts import weight_3_words
from doobcore.partition import Partition
from doobcore.runtime.errors import InternalError
from doobcore.runtime.limits import Deadline
from solver.cover.model import Model
from solver.orbits.blocks import Blocks


def confirm_in_model(partition: Partition) -> int:
    """Check that the partition's xi-orbits of blocks solve the model, and return their number."""
    question, _ = make_question(partition.delta, {"poly": partition.polynomial})
    model = Model(Blocks(question, Deadline(), table=True), Deadline())
    options = [model.option_of(a, b) for a, b in xi_representatives(partition).tolist()]
    if None in options or not model.cover.is_solution(np.array(options)):
        raise InternalError(
            f"the construction does not satisfy the model at delta = {partition.delta}"
        )
    return len(options)


def _k4_words(partition: Partition) -> dict[str, int]:
    """Certify the partition, and count its codewords of weight 3 in the K4 coordinates by order."""
    layout = layout_of(partition)
    k4_pairs = layout.pairs(np.arange(layout.m, layout.coordinates))
    doubles = layout.module.double(k4_pairs[:, 0])
    ordered = int(np.isin(doubles[:, None] ^ doubles, doubles).sum())  # Each word in six orders.
    counts = weight_3_words(layout.module, members(layout.module, k4_pairs))
    if 6 * counts["order_2"] != ordered:
        raise InternalError(f"the formula for words of order 2 fails at delta = {partition.delta}")
    return counts


def check_proposition(
    quasi_cyclic: Partition, recursive: Partition, verdict: str
) -> dict[str, Any]:
    """Check the proposition, and return the counts. `verdict` is the status from `equivalent`."""
    papers, ours = _k4_words(quasi_cyclic), _k4_words(recursive)
    claims = {
        "the quasi-cyclic code has no word of order 4": papers["order_4"] == 0,
        "the recursive code has words of order 4": ours["order_4"] > 0,
        "`equivalent` finds the codes inequivalent": verdict == "inequivalent",
    }
    for claim, holds in claims.items():
        if not holds:
            raise InternalError(f"at delta = {quasi_cyclic.delta} it is false that {claim}")
    return {"quasi_cyclic": papers, "recursive": ours, "equivalent": verdict}

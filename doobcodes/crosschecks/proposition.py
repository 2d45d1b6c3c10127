"""The paper's last proposition: its quasi-cyclic codes are not the recursive ones.

Count the codewords of weight 3 that lie in the K4 coordinates. Every additive code with the paper's
parameters has (2^delta - 1)(2^delta - 2) / 6 of order 2. The paper says that its codes have none of
order 4, and that recursive codes have some. It means the published recursive codes; we test ours.
"""

from typing import Any

import numpy as np

from doobcodes.codes.layout import layout_of, members
from doobcodes.symmetry.weights import weight_3_words
from doobcore.partition import Partition
from doobcore.runtime.errors import InternalError


def _k4_words(partition: Partition) -> dict[str, int]:
    """This certifies the partition first."""
    layout = layout_of(partition)
    k4_pairs = layout.pairs(np.arange(layout.m, layout.coordinates))
    return weight_3_words(layout.module, members(layout.module, k4_pairs))


def check_proposition(
    quasi_cyclic: Partition, recursive: Partition, verdict: str
) -> dict[str, Any]:
    """The counts for both codes. `verdict` is the status that `equivalent` gave the two."""
    papers, ours = _k4_words(quasi_cyclic), _k4_words(recursive)
    n = 2**quasi_cyclic.delta - 1
    claims = {
        "both codes have n(n - 1)/6 words of order 2": (
            papers["order_2"] == ours["order_2"] == n * (n - 1) // 6
        ),
        "the quasi-cyclic code has no word of order 4": papers["order_4"] == 0,
        "the recursive code has words of order 4": ours["order_4"] > 0,
        "`equivalent` finds the codes inequivalent": verdict == "inequivalent",
    }
    for claim, holds in claims.items():
        if not holds:
            raise InternalError(f"at delta = {quasi_cyclic.delta} it is false that {claim}")
    return {"quasi_cyclic": papers, "recursive": ours, "equivalent": verdict}

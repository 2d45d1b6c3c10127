"""Weights in the code and in its dual."""

from typing import Any

import numpy as np

from doobcore.arithmetic.module import Module
from doobcore.partition import Ints
from doobcore.runtime.limits import Deadline


def weight_3_words(
    module: Module, k4_blocks: Ints, deadline: Deadline | None = None
) -> dict[str, int]:
    """Codewords of weight 3 on the K4 coordinates alone, by order.

    Each is three errors in different coordinates whose syndromes add up to 0.
    """
    block = np.full(module.size, -1)
    block[k4_blocks] = np.arange(len(k4_blocks))[:, None]
    errors = np.flatnonzero(block >= 0)
    counts = np.zeros(2, np.int64)
    for x in errors:
        if deadline:
            deadline.check("counting the words of weight 3")
        others = errors[block[errors] > block[x]]
        third = module.negate(module.add(others, np.array([x])))
        others = others[block[third] > block[others]]
        counts += np.bincount((others | x) & module.low != 0, minlength=2)
    return {"order_2": int(counts[0]), "order_4": int(counts[1])}


def dual_weights(
    module: Module, blocks: Ints, m: int, deadline: Deadline | None = None
) -> list[int]:
    """The weights of all nonzero words uH, by one Fourier transform.

    Summed over the errors e of one coordinate, the character i^(u . syndrome of e) gives the
    number of those errors, less four times the weight of uH in that coordinate.
    """
    times = np.bincount(blocks[:m].ravel(), minlength=module.size).astype(float)
    times += np.bincount(np.sort(blocks[m:], axis=1)[:, ::2].ravel(), minlength=module.size)
    transform: Any = times.reshape(tuple(module.moduli[::-1]))
    for axis in range(module.rank):
        if deadline:
            deadline.check("weighing the dual code")
        transform = np.fft.fft(transform, axis=axis)
    sums = transform.real.ravel()
    weights: list[int] = np.unique(np.rint((sums[0] - sums[1:]) / 4).astype(np.int64)).tolist()
    return weights

"""The definition of an additive 1-perfect code: each error of weight 1 has its own syndrome."""

from collections.abc import Callable

import numpy as np

from certify.findings import covered_twice, missed
from certify.space import Space
from doobcore.partition import Ints
from doobcore.runtime.errors import InvalidError


def check_syndromes(
    space: Space,
    pairs: Ints,
    m: int,
    label: Callable[[int], str],
    text: Callable[[int], str],
) -> None:
    """The errors must give each nonzero element of the space once.

    Row i of `pairs` holds the two columns of coordinate i: first m Shrikhande coordinates, then
    the K4 ones. A single column c comes as (c, c), so that a, b + a and -a are its syndromes.
    """
    a, b = pairs[m:].T
    small = np.stack([a, space.plus(a, b), space.minus(b)], axis=1)
    syndromes = np.concatenate([space.members(*pairs[:m].T).ravel(), small.ravel()])

    def block(error: int) -> tuple[str, list[str]]:
        row = error // 6 if error < 6 * m else m + (error - 6 * m) // 3
        return label(row), [text(x) for x in space.members(*pairs[row]).tolist()]

    ordered = np.sort(syndromes)
    if len(ordered) and ordered[0] == 0:
        source, elements = block(int(syndromes.argmin()))
        raise InvalidError(
            f"an error in {source} has syndrome 0",
            reason="wrong type",
            blocks=[{"source": source, "elements": elements}],
        )
    if (repeats := ordered[1:] == ordered[:-1]).any():
        element = int(ordered[repeats.argmax()])
        errors = np.flatnonzero(syndromes == element)[:2].tolist()
        raise covered_twice(text(element), [block(error) for error in errors])
    if len(ordered) != space.size - 1:
        raise missed(text(1 + int((ordered == np.arange(1, len(ordered) + 1)).sum())))

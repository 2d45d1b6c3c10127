"""The definition of an additive 1-perfect code: each error of weight 1 has its own syndrome.

Row i of `pairs` holds the two columns of coordinate i: first m Shrikhande coordinates, then the K4
ones. A single column c comes as (c, c).
"""

from collections.abc import Callable, Iterator

import numpy as np

from certify.arithmetic.space import Space
from certify.codes.findings import covered_twice, missed
from doobcore.partition import Ints
from doobcore.runtime.batches import Progress, batches
from doobcore.runtime.errors import InvalidError

Describe = Callable[[int], str]


def _syndromes(space: Space, pairs: Ints, m: int, progress: Progress) -> Iterator[Ints]:
    """Those of all errors of weight 1, in the order of the coordinates."""
    shrikhande, k4 = pairs[:m], pairs[m:]
    for batch in batches(len(shrikhande), progress):
        yield space.members(*shrikhande[batch].T).ravel()
    for batch in batches(len(k4), progress):
        # This is a, a + b, b for two columns of order 2, and c, 2c, -c for a single one.
        a, b = k4[batch].T
        yield np.column_stack([a, space.plus(a, b), space.minus(b)]).ravel()


def is_perfect(space: Space, pairs: Ints, m: int, progress: Progress) -> bool:
    """There are as many errors as nonzero elements, and each of those is a syndrome."""
    errors = 6 * m + 3 * (len(pairs) - m)
    if errors != space.size - 1:
        return False
    reached = np.zeros(space.size, bool)
    for syndromes in _syndromes(space, pairs, m, progress):
        reached[syndromes] = True
    return bool(reached[1:].all())


def witness(
    space: Space, pairs: Ints, m: int, label: Describe, text: Describe, progress: Progress
) -> InvalidError:
    """Why a code is not perfect. `label` describes a coordinate, and `text` an element."""
    syndromes = np.concatenate(list(_syndromes(space, pairs, m, progress)))

    def block_of(error: int) -> tuple[str, list[str]]:
        row = error // 6 if error < 6 * m else m + (error - 6 * m) // 3
        return label(row), [text(x) for x in space.members(*pairs[row]).tolist()]

    ordered = np.sort(syndromes)
    if ordered[0] == 0:
        source, elements = block_of(int(syndromes.argmin()))
        return InvalidError(
            f"an error in {source} has syndrome 0",
            reason="wrong type",
            blocks=[{"source": source, "elements": elements}],
        )
    repeats = ordered[1:] == ordered[:-1]
    if repeats.any():
        element = int(ordered[repeats.argmax()])
        errors = np.flatnonzero(syndromes == element)[:2].tolist()
        return covered_twice(text(element), [block_of(error) for error in errors])
    # The syndromes are 1, 2, 3, ... up to the first that is missing.
    in_place = ordered == np.arange(1, len(ordered) + 1)
    return missed(text(1 + int(in_place.sum())))

"""What a check finds: the facts of a valid code, or a witness against it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from certify.space import Space
from doobcore.partition import BLOCK_FIELDS, Ints, Partition
from doobcore.runtime.errors import InvalidError


@dataclass(frozen=True)
class Facts:
    """A partition of Z4^delta x Z2^gamma, so a 1-perfect code in D(m, n' + n'')."""

    delta: int
    gamma: int
    m: int
    n_prime: int
    n_double_prime: int
    pure: tuple[bool, ...] = ()
    """For each generator: does it only permute the coordinates?"""
    group_pure: bool = True


def small_pairs(partition: Partition) -> Ints:
    """The listed triples of both kinds, as pairs in the sense of `Space.members`."""
    return np.concatenate([partition.order2_triples, np.repeat(partition.triples[:, None], 2, 1)])


def block_label(partition: Partition, index: int) -> str:
    """The place in the file of a listed block, counted through the three fields."""
    for name in BLOCK_FIELDS:
        if index < (count := len(getattr(partition, name))):
            break
        index -= count
    return f"{name}[{index}]"


def check_types(partition: Partition) -> None:
    """Each listed block has its type. Automorphisms keep types, so all images do too."""
    space = Space(partition.delta, partition.gamma)

    def refuse(name: str, row: int, rule: str) -> InvalidError:
        elements = [space.text(x) for x in np.atleast_1d(getattr(partition, name)[row])]
        return InvalidError(
            f"{name}[{row}] = {', '.join(elements)} is not of its type: {rule}",
            reason="wrong type",
            blocks=[{"source": f"{name}[{row}]", "elements": elements}],
        )

    for start in range(0, len(partition.sixtuples), 1 << 16):
        a, b = (partition.sixtuples[start : start + (1 << 16)] & space.ones).T
        if (bad := (a == 0) | (b == 0) | (a == b)).any():
            raise refuse("sixtuples", start + int(bad.argmax()), "a, b and a+b must have order 4")
    a, b = partition.order2_triples.T
    if (bad := ((a | b) & space.ones != 0) | (a == 0) | (b == 0) | (a == b)).any():
        raise refuse("order2_triples", int(bad.argmax()), "a, b and a+b must have order 2")
    if (bad := partition.triples & space.ones == 0).any():
        raise refuse("triples", int(bad.argmax()), "c must have order 4")


def missed(element: str) -> InvalidError:
    return InvalidError(f"the element {element} is in no block", reason="missed", element=element)


def covered_twice(
    element: str, blocks: Sequence[tuple[str, Sequence[str]]], remark: str = ""
) -> InvalidError:
    """`blocks` holds, for two blocks, where each comes from and its elements."""
    shown: list[dict[str, Any]] = [
        {"source": source, "elements": sorted(set(elements))} for source, elements in blocks
    ]
    both = " and by ".join(f"{{{', '.join(b['elements'])}}} from {b['source']}" for b in shown)
    return InvalidError(
        f"the element {element} is covered twice: by {both}{remark}",
        reason="covered twice",
        element=element,
        blocks=shown,
    )

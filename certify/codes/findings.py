"""What a check finds: the facts of a valid code, or a witness against it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from certify.arithmetic.space import Space
from doobcore.partition import BLOCK_FIELDS, Digits, Ints, Mask, Partition
from doobcore.runtime.batches import Progress, batches, no_progress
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
    """For each generator, whether some choice of columns makes it only permute the coordinates."""
    group_pure: bool = True
    pairs: Ints | None = field(default=None, compare=False, repr=False)
    """The two columns of each coordinate, in their order, if the check has listed all blocks."""
    in_given_rows: Callable[[Ints], Digits] | None = field(default=None, compare=False, repr=False)
    """For a matrix, a function that writes elements of the module as vectors in its rows."""


def small_pairs(partition: Partition) -> Ints:
    """Return the listed triples of both kinds, as pairs in the sense of `Space.members`."""
    doubled = np.column_stack([partition.triples, partition.triples])
    return np.concatenate([partition.order2_triples, doubled])


def block_label(partition: Partition, index: int) -> str:
    """Return the place in the file of a listed block, counted through the three fields."""
    for name in BLOCK_FIELDS:
        count = len(getattr(partition, name))
        if index < count:
            break
        index -= count
    return f"{name}[{index}]"


def check_types(partition: Partition, progress: Progress = no_progress) -> None:
    """Check that each listed block has its type.

    Automorphisms keep types, so its images have too.
    """
    space = Space(partition.delta, partition.gamma)

    def independent(pairs: Ints) -> Mask:
        a, b = pairs.T
        verdict: Mask = (a != 0) & (b != 0) & (a != b)
        return verdict

    def is_sixtuple(pairs: Ints) -> Mask:
        return independent(pairs & space.ones)

    def is_order2_triple(pairs: Ints) -> Mask:
        a, b = pairs.T
        verdict: Mask = independent(pairs) & ((a | b) & space.ones == 0)
        return verdict

    def is_triple(elements: Ints) -> Mask:
        verdict: Mask = elements & space.ones != 0
        return verdict

    for name, has_type, rule in (
        ("sixtuples", is_sixtuple, "a, b and a+b must have order 4"),
        ("order2_triples", is_order2_triple, "a, b and a+b must have order 2"),
        ("triples", is_triple, "c must have order 4"),
    ):
        blocks = getattr(partition, name)
        for batch in batches(len(blocks), progress):
            good = has_type(blocks[batch])
            if not good.all():
                row = batch.start + int(good.argmin())
                elements = [space.text(x) for x in np.atleast_1d(blocks[row])]
                raise InvalidError(
                    f"{name}[{row}] = {', '.join(elements)} is not of its type: {rule}",
                    reason="wrong type",
                    blocks=[{"source": f"{name}[{row}]", "elements": elements}],
                )


def missed(element: str) -> InvalidError:
    return InvalidError(f"the element {element} is in no block", reason="missed", element=element)


def covered_twice(
    element: str, blocks: Sequence[tuple[str, Sequence[str]]], remark: str = ""
) -> InvalidError:
    """Return the error for an element of two blocks, each given by its source and its members."""
    shown, phrases = [], []
    for source, members in blocks:
        elements = sorted(set(members))
        shown.append({"source": source, "elements": elements})
        phrases.append("{" + ", ".join(elements) + "} from " + source)
    cause = " and by ".join(phrases)
    if len(set(phrases)) == 1:
        cause = f"two members of the one block {phrases[0]}"
    return InvalidError(
        f"the element {element} is covered twice: by {cause}{remark}",
        reason="covered twice",
        element=element,
        blocks=shown,
    )

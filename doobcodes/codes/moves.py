"""How a symmetry of a partition moves the words of its code.

A symmetry g of the module sends the column of each position to the syndrome of one error of
weight 1. That error is the image of the position's unit word, and sums of these give the rest.
"""

import numpy as np

from doobcodes.codes.layout import Layout, require_entries
from doobcodes.codes.words import Batch, union
from doobcore.arithmetic.module import LinearMap
from doobcore.partition import Ints, Partition
from doobcore.paste.symmetries import file_spelling
from doobcore.runtime.errors import InputError, brief, require_integer

_WORK_PER_COORDINATE = 4
"""Each coordinate takes this many entries of working space, as `require_entries` counts them."""

Turn = list[list[int]]


def listed_symmetry(layout: Layout, symmetry: int | str) -> LinearMap:
    """Return the partition's own symmetry that has this name or this number."""
    source, maps = layout.source, layout.symmetries
    if not isinstance(source, Partition) or not maps:
        raise InputError("this code was given without symmetries; `analyze` finds them")
    if not isinstance(symmetry, str):
        return maps[require_integer(symmetry, "the number of the symmetry", 0, len(maps) - 1)]
    for spelling in (symmetry, file_spelling(symmetry)):
        if spelling in source.symmetry:
            return maps[source.symmetry.index(spelling)]
    raise InputError(f"{brief(symmetry)} is not among the partition's listed symmetries")


def _require_room(layout: Layout) -> None:
    job = "the permutation, with its working space,"
    require_entries(_WORK_PER_COORDINATE, layout.coordinates, job)


def permutation(layout: Layout, move: LinearMap) -> Ints:
    """Return the coordinate to which each coordinate goes."""
    _require_room(layout)
    return layout.permutation(move)


def turns(layout: Layout, move: LinearMap) -> dict[int, Turn]:
    """Return the matrix that acts on the digits of a coordinate, for each whose digits change."""
    _require_room(layout)
    images = move(layout.all_pairs())
    arrived_at = layout.pairs(layout.coordinate_of(images[:, 0]))
    turned = np.flatnonzero((images != arrived_at).any(axis=1))
    first, second = (layout.error(column)[1] for column in images[turned].T)
    matrices = np.stack([first, second], axis=2).tolist()
    return {
        coordinate: matrix if coordinate < layout.paired else [matrix[0][:1]]
        for coordinate, matrix in zip(turned.tolist(), matrices, strict=True)
    }


def transform(layout: Layout, move: LinearMap, words: Batch) -> Batch:
    """Return the images of the words under the symmetry."""
    targets, values = layout.error(move(layout.columns(words.positions)))
    positions = union(targets)
    moved = Batch(positions, np.zeros((len(words.digits), len(positions)), np.uint8), words.shape)
    rows = np.arange(len(words.digits))[:, None, None]
    moved.add(rows, targets, words.digits[:, :, None] * values)
    return moved

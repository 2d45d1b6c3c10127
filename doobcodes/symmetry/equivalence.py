"""A module isomorphism between two codes with the same parameters, and its check."""

import numpy as np

from doobcodes.codes.layout import Layout, members
from doobcodes.symmetry.backtrack import isomorphism
from doobcodes.symmetry.structure import partition_structure
from doobcodes.symmetry.xi_invariant import XiInvariantCode
from doobcore.arithmetic.module import LinearMap
from doobcore.partition import Ints
from doobcore.runtime.batches import Progress, batches
from doobcore.runtime.errors import InternalError
from doobcore.runtime.limits import Deadline


def map_by_theorem(one: Layout, other: Layout, progress: Progress) -> LinearMap | None:
    return XiInvariantCode(one, progress).map_to(XiInvariantCode(other, progress))


def map_by_backtracking(one: Layout, other: Layout, deadline: Deadline) -> LinearMap | None:
    source, target = partition_structure(one, deadline), partition_structure(other, deadline)
    found = isomorphism(source, target, deadline)
    return None if found is None else LinearMap(one.module, found[one.module.basis].tolist())


def coordinate_images(one: Layout, other: Layout, move: LinearMap, progress: Progress) -> Ints:
    """Where each coordinate goes. On the way this checks that the map takes blocks to blocks."""
    images = np.empty(one.coordinates, np.int64)
    for batch in batches(one.coordinates, progress):
        coordinates = np.arange(batch.start, batch.stop)
        moved = move(members(one.module, one.pairs(coordinates)))
        targets = other.coordinate_of(moved.ravel()).reshape(moved.shape)
        if (targets != targets[:, :1]).any():
            raise InternalError("the map that was found does not take blocks to blocks")
        images[coordinates] = targets[:, 0]
    if not np.array_equal(np.sort(images), np.arange(one.coordinates)):
        raise InternalError("the map that was found is not one to one on the coordinates")
    return images

"""`equivalent`: a map between two codes, or the answer that there is none."""

from typing import Any

import numpy as np

from doobcodes.api.analyze import _basis, _layout, _rows
from doobcodes.api.certify import reading_notes
from doobcodes.api.load import Source
from doobcodes.result import Result
from doobcodes.symmetry.backtrack import isomorphism
from doobcodes.symmetry.elements import as_matrix
from doobcodes.symmetry.structure import partition_structure
from doobcore.arithmetic.module import LinearMap
from doobcore.graph import graph_name
from doobcore.partition import Partition
from doobcore.runtime.errors import GaveUpError, InternalError
from doobcore.runtime.limits import Deadline


def equivalent(first: Source, second: Source, *, time_limit: float | None = None) -> Result:
    """Does a module isomorphism take the blocks of one code to those of the other?

    The status is `equivalent`, with the `matrix` and the map of `coordinates`, `inequivalent`
    or `unknown`. The polynomials play no part. Use `load` first for a matrix that needs options.
    """
    deadline, one, other = Deadline(time_limit), _layout(first, {}), _layout(second, {})
    details: dict[str, Any] = {"notes": reading_notes(one.source) + reading_notes(other.source)}
    if one.params != other.params:
        graphs = " and ".join(graph_name(*layout.params) for layout in (one, other))
        return Result("inequivalent", f"the codes have different parameters: {graphs}", details)
    source, target = partition_structure(one), partition_structure(other)
    try:
        found = isomorphism(source, target, deadline)
    except GaveUpError as error:
        return Result("unknown", str(error), details)
    if found is None:
        return Result(
            "inequivalent", "no module isomorphism maps the one partition to the other", details
        )
    matrix = as_matrix(one.module, found)
    images = target.block_of[LinearMap.from_matrix(one.module, matrix)(source.blocks[1:])] - 1
    if (images != images[:, :1]).any() or not np.array_equal(
        np.sort(images[:, 0]), np.arange(len(images))
    ):
        raise InternalError("the map that was found does not take blocks to blocks")
    details |= {
        "matrix": matrix.tolist(),
        "bases": [_basis(one), _basis(other)],
        "coordinates": images[:, 0].tolist(),
    }
    lines = [
        f"the matrix {_rows(details['matrix'])}, acting on columns, maps the first code's "
        "blocks to the second's"
    ]
    if not (isinstance(one.source, Partition) and isinstance(other.source, Partition)):
        lines.append("from the basis {} to the basis {}".format(*map(_rows, details["bases"])))
    lines.append("--json also lists where each coordinate goes")
    return Result("equivalent", "\n".join(lines), details)

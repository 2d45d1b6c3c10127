"""The construction, looked up in the solver's complete model.

The solver builds its model without any formula from the paper. If the construction is a solution
of it, each confirms the other.
"""

import numpy as np

from doobcodes.codes.layout import xi_representatives
from doobcodes.inputs.questions import make_question
from doobcore.partition import Partition
from doobcore.runtime.errors import InternalError
from doobcore.runtime.limits import Deadline
from solver.blocks import Blocks
from solver.model import Model


def confirm_in_model(partition: Partition) -> int:
    """Each xi-orbit of blocks must be an option of the model, and together they must be a solution.
    Returns the number of orbits."""
    question, _ = make_question(partition.delta, {"poly": partition.polynomial})
    model = Model(Blocks(question, Deadline(), table=True), Deadline())
    options = [model.option_of(a, b) for a, b in xi_representatives(partition).tolist()]
    if None in options or not model.cover.is_solution(np.array(options)):
        raise InternalError(
            f"the construction does not satisfy the model at delta = {partition.delta}"
        )
    return len(options)

"""The constraint solver CP-SAT, through OR-tools."""

import numpy as np
from ortools.sat.python import cp_model

from doobcore.partition import Ints
from doobcore.runtime.errors import InternalError
from solver.cover.problem import Cover


class _Collector(cp_model.CpSolverSolutionCallback):
    def __init__(self, limit: int) -> None:
        super().__init__()
        self.limit = limit
        self.found: list[Ints] = []

    def on_solution_callback(self) -> None:
        self.found.append(np.flatnonzero(list(self.response_proto.solution)))
        if len(self.found) >= self.limit:
            self.stop_search()


def _model(cover: Cover) -> cp_model.CpModel:
    """Return the CP-SAT model of a problem. Variable i says that option i is chosen."""
    model = cp_model.CpModel()
    chosen = [model.new_bool_var("") for _ in range(len(cover.options))]
    options, bounds = (array.tolist() for array in cover.options_by_item())
    for item, required in enumerate(cover.required.tolist()):
        own = [chosen[option] for option in options[bounds[item] : bounds[item + 1]]]
        if required:
            model.add_exactly_one(own)
        elif len(own) > 1:
            model.add_at_most_one(own)
    if cover.target >= 0:
        model.add(cp_model.LinearExpr.weighted_sum(chosen, cover.weights.tolist()) == cover.target)
    return model


def solve(cover: Cover, limit: int, conflicts: int) -> tuple[list[Ints], bool]:
    """Return up to `limit` solutions, and whether the solver says that there are no others."""
    model, solver = _model(cover), cp_model.CpSolver()
    settings = solver.parameters
    settings.num_workers = 1  # With more, runs do not repeat and enumeration misses solutions.
    settings.enumerate_all_solutions = limit > 1
    settings.cp_model_presolve = False  # These four cost far more than the search itself.
    settings.cp_model_probing_level = settings.symmetry_level = settings.linearization_level = 0
    if conflicts:
        settings.max_number_of_conflicts = conflicts
    collector = _Collector(limit)
    status = solver.solve(model, collector)
    if status == cp_model.MODEL_INVALID:
        raise InternalError(f"CP-SAT refuses the model: {model.validate()}")
    ended = status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    return collector.found[:limit], ended and len(collector.found) < limit

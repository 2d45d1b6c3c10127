"""Linear programs, through OR-tools' GLOP.

Only the child process imports this. OR-tools brings its own build of HiGHS, so it cannot share a
process with highspy, which a user's program may have loaded.
"""

import math

import numpy as np
from ortools.linear_solver import pywraplp  # type: ignore[import-untyped]

from doobcore.partition import Ints


def minimise(costs: Ints, rows: Ints, bounds: Ints) -> list[float]:
    """Return the v >= 0 of least cost with rows @ v <= bounds, or nothing if none is found."""
    program = pywraplp.Solver.CreateSolver("GLOP")
    variables = [program.NumVar(0, math.inf, "") for _ in costs]
    for variable, cost in zip(variables, costs.tolist(), strict=True):
        program.Objective().SetCoefficient(variable, cost)
    constraints = [program.Constraint(-math.inf, bound) for bound in bounds.tolist()]
    for row, column in np.argwhere(rows).tolist():
        constraints[row].SetCoefficient(variables[column], float(rows[row, column]))
    if program.Solve() != program.OPTIMAL:
        return []
    return [variable.solution_value() for variable in variables]

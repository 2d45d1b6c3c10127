"""CaDiCaL, through python-sat."""

import numpy as np
from pysat.solvers import Cadical195

from doobcore.partition import Ints
from solver.cover.problem import Cover, clauses


def solve(cover: Cover, limit: int, conflicts: int) -> tuple[list[Ints], bool]:
    """Up to `limit` solutions, and whether the solver says that there are no others."""
    found: list[Ints] = []
    with Cadical195() as solver:
        solver.configure({"phase": 0})  # Nearly all options are left out.
        for batch in clauses(cover):
            solver.append_formula(batch)
        while len(found) < limit:
            if conflicts:
                solver.conf_budget(conflicts)
            satisfiable = solver.solve_limited() if conflicts else solver.solve()
            if not satisfiable:  # None, if the conflicts have run out.
                return found, satisfiable is False
            literals = np.array(solver.get_model()[: len(cover.options)], np.int64)
            chosen = np.flatnonzero(literals > 0)
            found.append(chosen)
            solver.add_clause((-(chosen + 1)).tolist())  # Not these options again.
    return found, False


def refute(cnf: list[list[int]]) -> list[str] | None:
    """The lines of a DRAT proof, or None if the clauses can be satisfied."""
    with Cadical195(with_proof=True) as solver:
        solver.append_formula(cnf)
        if solver.solve():
            return None
        lines = [line.strip() for line in solver.get_proof() or []]
    # The empty clause may come early, or not at all if the input holds one.
    if "0" in lines:
        del lines[lines.index("0") :]
    return [*lines, "0"]

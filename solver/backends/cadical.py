"""CaDiCaL, through python-sat."""

import numpy as np
from pysat.solvers import Cadical195

from doobcore.partition import Ints
from solver.cover import Cover, clauses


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
            answer = solver.solve_limited() if conflicts else solver.solve()
            if not answer:
                return found, answer is False
            found.append(np.flatnonzero(np.array(solver.get_model()[: len(cover.options)]) > 0))
            solver.add_clause((-found[-1] - 1).tolist())
    return found, False


def refute(cnf: list[list[int]]) -> list[str] | None:
    """The lines of a DRAT proof, or None if the clauses can be satisfied."""
    with Cadical195(with_proof=True) as solver:
        solver.append_formula(cnf)
        if solver.solve():
            return None
        lines = [line.strip() for line in solver.get_proof() or []]
    # The empty clause may come early, or not at all if the input holds one.
    return [*(lines[: lines.index("0")] if "0" in lines else lines), "0"]

"""The SAT solver CaDiCaL, through python-sat."""

import numpy as np
from pysat.solvers import Cadical195

from doobcore.partition import Ints
from doobcore.runtime.errors import GaveUpError
from solver.cover.problem import Cover, clauses

_CLAUSE_END, _EMPTY_CLAUSE = b"\0", b"a\0"
"""These are written so in a binary DRAT proof. No literal has a zero byte."""


def solve(cover: Cover, limit: int, conflicts: int) -> tuple[list[Ints], bool]:
    """Return up to `limit` solutions, and whether the solver says that there are no others."""
    found: list[Ints] = []
    meets_required = np.append(cover.required, False)[cover.options].any(axis=1)
    optional = np.flatnonzero(~meets_required)  # Only these can be added to a solution.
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
            # The next solution drops one of these options, or adds an optional one.
            dropping, adding = -(chosen + 1), np.setdiff1d(optional, chosen) + 1
            solver.add_clause([*dropping.tolist(), *adding.tolist()])
    return found, False


def _proof(cnf: list[list[int]]) -> list[str] | None:
    """Raise `OSError` if the proof is cut short, since python-sat ignores a write that fails."""
    with Cadical195(with_proof=True) as solver:
        solver.append_formula(cnf)
        if solver.solve():
            return None
        lines: list[str] = solver.get_proof()
        solver.prfile.seek(0)  # `get_proof` can take a clause that was cut for the empty one.
        if _CLAUSE_END + _EMPTY_CLAUSE not in _CLAUSE_END + solver.prfile.read():
            raise OSError("it was cut short, by a full disk or a limit on the size of files")
    return lines[: lines.index("0") + 1]


def refute(cnf: list[list[int]]) -> list[str] | None:
    """Return the lines of a DRAT proof, or None if the clauses can be satisfied."""
    try:
        return ["0"] if [] in cnf else _proof(cnf)
    except OSError as error:
        raise GaveUpError(
            f"cadical could not write its proof to a temporary file: {error}. "
            "Make room, or set TMPDIR to another folder"
        ) from None

"""The peer of `doob search`: plain CP-SAT on the complete orbit model.

    python benchmarks/search_peer.py CASE.json SECONDS

It prints `found`, `impossible`, `unknown` or `too large`. The model is ours, with a variable for
each merged option, and CP-SAT has its default settings. Its answer is not certified.
"""

import json
import os
import sys
import threading
from pathlib import Path

from doobcodes.inputs.questions import make_question
from doobcore.runtime.errors import InputError
from doobcore.runtime.limits import Deadline
from solver.cover.model import Model
from solver.orbits.blocks import Blocks


def solve(case: dict[str, object]) -> str:
    options = {name: value for name, value in case.items() if name not in ("name", "delta")}
    question, _ = make_question(case["delta"], options)  # type: ignore[arg-type]
    try:
        cover = Model(Blocks(question, Deadline(), table=True), Deadline()).cover
    except InputError:
        return "too large"

    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    chosen = [model.new_bool_var("") for _ in cover.options]
    through, bounds = (array.tolist() for array in cover.options_by_item())
    for item in range(len(cover.required)):
        model.add_exactly_one(chosen[option] for option in through[bounds[item] : bounds[item + 1]])
    if cover.target >= 0:
        model.add(cp_model.LinearExpr.weighted_sum(chosen, cover.weights.tolist()) == cover.target)
    status = cp_model.CpSolver().solve(model)
    if status == cp_model.INFEASIBLE:
        return "impossible"
    return "found" if status == cp_model.OPTIMAL else "unknown"


def answer(word: str) -> None:
    """End at once, wherever the solver's threads are."""
    print(word, flush=True)
    os._exit(0)


if __name__ == "__main__":
    threading.Timer(float(sys.argv[2]), answer, ["unknown"]).start()
    try:
        answer(solve(json.loads(Path(sys.argv[1]).read_text())))
    except MemoryError:
        answer("too large")

"""Write the complete model for other SAT solvers."""

import json
from typing import IO

from doobcore.partition import element_text
from doobcore.runtime.limits import Deadline
from solver.cnf import clauses
from solver.model import Model


def write_dimacs(model: Model, stream: IO[bytes], deadline: Deadline) -> None:
    """The comments map each option's variable to the base blocks that it stands for."""
    question, starts = model.blocks.question, model.blocks.orbits.starts

    def text(element: int) -> str:
        return element_text(element, question.delta, question.gamma)

    def write(line: str) -> None:
        deadline.check("writing the model")
        stream.write(line.encode() + b"\n")

    write(f"c doobcodes model {json.dumps(question.to_json())}")
    write("c 'block V a,b a,b ...': if variable V is true, take the orbit of any one of these")
    write("c blocks {a, b, a+b} with their negatives. Other variables are auxiliary.")
    for option, item in enumerate(model.cover.options[:, 0]):
        x = text(int(starts[item]))
        pairs = " ".join(f"{x},{text(y)}" for y in model.mates(option).tolist())
        write(f"c block {option + 1} {pairs}")
    variables = count = 0
    for batch in clauses(model.cover):
        deadline.check("writing the model")
        largest = max((abs(literal) for clause in batch for literal in clause), default=0)
        variables = max(variables, largest)
        count += len(batch)
    write(f"p cnf {variables} {count}")
    for batch in clauses(model.cover):  # Made again, since all at once would take much memory.
        lines = [" ".join(map(str, [*clause, 0])) for clause in batch]
        if lines:
            write("\n".join(lines))

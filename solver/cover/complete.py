"""The complete strategy: hand the whole model to a back end, or as a file to any SAT solver."""

import json
from collections.abc import Iterator
from dataclasses import replace
from typing import IO

import numpy as np

from doobcore.partition import Ints, Partition, element_text
from doobcore.runtime.errors import GaveUpError
from doobcore.runtime.limits import Deadline
from solver.backends.process import Backend
from solver.cover.model import Model
from solver.cover.problem import clauses

_GROWTH = 4
"""The back end is asked again for this many times as many exact covers. One cover may stand for all
the partitions that are wanted, and what the back end has not handed over is lost at a time
limit."""


class UndecidedError(GaveUpError):
    """The back end has stopped without an answer, as it does when its conflicts run out."""


class Enumeration:
    """Up to `limit` distinct partitions of a model, as they are found.

    The seed shuffles the options, and picks among orbits that cover the same items. `conflicts`,
    if not 0, bounds the back end's effort.
    """

    def __init__(
        self, model: Model, backend: Backend, seed: int, limit: int, conflicts: int = 0
    ) -> None:
        self._model, self._backend = model, backend
        self._limit, self._conflicts = limit, conflicts
        self._random = np.random.default_rng(seed)
        self.exhausted = False
        """Whether the back end has said that there are no others."""

    def __iter__(self) -> Iterator[Partition]:
        listed = 0
        for chosen in self._exact_covers():
            for partition in self._model.partitions(chosen, self._random):
                if listed == self._limit:
                    return
                listed += 1
                yield partition

    def _exact_covers(self) -> Iterator[Ints]:
        cover = self._model.cover
        order = self._random.permutation(len(cover.options))
        shuffled = replace(cover, options=cover.options[order], weights=cover.weights[order])
        seen: set[bytes] = set()
        wanted = 1
        while True:
            found, no_others = self._backend.solve(shuffled, wanted, self._conflicts)
            for chosen in found:
                if chosen.tobytes() not in seen:
                    seen.add(chosen.tobytes())
                    yield np.sort(order[chosen])
            self.exhausted = no_others
            if no_others or len(found) == self._limit:
                return
            if len(found) < wanted:
                raise UndecidedError(f"{self._backend.name} stopped without an answer")
            wanted = min(self._limit, _GROWTH * wanted)


def write_dimacs(model: Model, stream: IO[bytes], deadline: Deadline) -> None:
    """Write the model's clauses as DIMACS, with comments that map variables to base blocks."""
    question, representatives = model.blocks.question, model.blocks.orbits.representatives

    def text(element: int) -> str:
        return element_text(element, question.delta, question.gamma)

    def write(line: str) -> None:
        deadline.check("writing the model")
        stream.write(line.encode() + b"\n")

    write(f"c doobcodes model {json.dumps(question.to_json())}")
    write("c 'block V a,b a,b ...': if variable V is true, take the orbit of any one of these")
    write("c blocks {a, b, a+b} with their negatives. Other variables are auxiliary.")
    for option, item in enumerate(model.cover.options[:, 0]):
        x = text(int(representatives[item]))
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

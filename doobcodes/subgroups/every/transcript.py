"""The requests to GAP and its answers, kept in a checkpoint so that a later run can continue.

GAP's algorithms draw random numbers, and its objects remember what is known of them. So the
generators that it gives depend on all that it has done since it started, and on nothing else. A
resumed run therefore reads the kept answers for as long as it asks the same things. At the first
new request, a new GAP gets all the earlier ones again, and is then in the state of a clean run's.

That also shows whether the kept answers are this GAP's. The first of them is its version.
"""

from pathlib import Path
from typing import Any

import numpy as np

from doobcodes.subgroups.climb import StartOverError
from doobcodes.subgroups.gap import SCRIPTS, LazyGap
from doobcodes.surveys.store import Checkpoint
from doobcore.question import Question
from doobcore.runtime.folders import make_folder

_HEADER = {"format": "doob-group-candidates", "version": 2}


def _numbers(value: Any) -> str:
    """Write an array of integers as GAP reads it. Nothing else from a file ever reaches GAP."""
    return str(np.array(value, np.int64).tolist())


class Transcript:
    """GAP's answers for one graph. GAP gets no request as long as the kept answers serve."""

    def __init__(self, question: Question, gap: LazyGap, folder: Path, notes: list[str]) -> None:
        self._question, self._gap, self._notes = question, gap, notes
        path = make_folder(folder) / "candidates-{}-{}-{}.json".format(*question.params)
        scripts = [script.read_text(encoding="utf-8") for script in SCRIPTS]
        self._checkpoint = Checkpoint(path, _HEADER, "exchanges", scripts)
        self._exchanges: list[list[Any]] = self._checkpoint.read() or []
        """Each exchange is a request with its answer."""
        self._asked = 0
        """This climb has made so many of the requests."""
        self._heard = 0
        """The running GAP has had so many of the requests."""

    def begin(self) -> str:
        """Start a climb, and return the version of GAP."""
        self._asked = 0
        return str(self._ask(f"DoobStart({self._question.delta}, {self._question.gamma})"))

    def next_round(self, unrefuted: list[int]) -> list[Any]:
        """Return the next classes, given the numbers of the unrefuted ones of the last round.

        The list is empty when the climb has reached the top.
        """
        return list(self._ask(f"DoobAdvance({unrefuted})"))

    def subgroup_in(self, matrices: Any, number: int) -> list[Any]:
        """Return generators of a maximal subgroup of <matrices> that lies in the class `number`."""
        return list(self._ask(f"DoobSubgroupIn({_numbers(matrices)}, {number})"))

    def _ask(self, request: str) -> Any:
        place = self._asked
        if place == len(self._exchanges) or self._exchanges[place][0] != request:
            self._repeat(place)
            self._keep(place, request, self._gap.evaluate(request))
        self._asked += 1
        return self._exchanges[place][1]

    def _repeat(self, count: int) -> None:
        """See to it that GAP has had the first `count` requests, and no others."""
        if self._heard > count:
            self._gap.close()
            self._heard = 0
        for place in range(self._heard, count):
            request, kept = self._exchanges[place]
            if (answer := self._gap.evaluate(request)) != kept:
                self._keep(place, request, answer)
                self._notes.append(
                    "GAP does not repeat the answers that were kept, so the list is made anew"
                )
                raise StartOverError

    def _keep(self, place: int, request: str, answer: Any) -> None:
        """Take the running GAP's latest answer, and forget all that came after this place."""
        self._exchanges[place:] = [[request, answer]]
        self._heard = len(self._exchanges)
        self._checkpoint.write(self._exchanges)

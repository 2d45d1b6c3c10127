"""What GAP is asked and what it answers, kept in a file so that a later run can go on from there.

GAP's algorithms draw random numbers, and its objects remember what is known of them. So the
generators that it gives depend on all that it has done since it started, and on nothing else. A
resumed run therefore reads the kept answers for as long as it asks the same things. At the first
new request, a new GAP gets all the earlier ones again, and is then in the state of a clean run's.

That also shows whether the kept answers are this GAP's. The first of them is its version.
"""

import contextlib
import hashlib
import json
from pathlib import Path
from typing import Any

import numpy as np

from doobcodes.subgroups.gap import SCRIPTS, Gap, start_gap, working_gap
from doobcore.files.text import json_bytes, read_json
from doobcore.question import Question
from doobcore.runtime.errors import InputError, require_fields
from doobcore.runtime.files import check_replaceable, json_of_format, write_bytes
from doobcore.runtime.folders import make_folder
from doobcore.runtime.limits import Deadline

FORMAT, VERSION = "doob-group-candidates", 2


class OtherAnswerError(Exception):
    """GAP does not repeat a kept answer. The dialogue has its new one, and must begin again."""


def _digest(exchanges: Any) -> str:
    """It covers our scripts too, since other ones might answer otherwise."""
    scripts = [path.read_text(encoding="utf-8") for path in SCRIPTS]
    return hashlib.sha256(json.dumps([scripts, exchanges]).encode()).hexdigest()


def _numbers(value: Any) -> str:
    """An array of integers as GAP reads it. Nothing else from the file gets there."""
    return str(np.array(value, np.int64).tolist())


class Dialogue:
    """GAP runs only once it is needed, and until `close`."""

    def __init__(
        self, question: Question, program: str | None, folder: Path, deadline: Deadline
    ) -> None:
        self._question, self._program, self._deadline = question, program, deadline
        self._path = make_folder(folder) / "candidates-{}-{}-{}.json".format(*question.params)
        check_replaceable(self._path, json_of_format(FORMAT), "move it, or use another folder")
        self.notes: list[str] = []
        self._exchanges = self._read()
        """Pairs of a request and its answer."""
        self._asked = 0
        """How many of them this climb has made."""
        self._gap: Gap | None = None
        self._heard = 0
        """How many of them the running GAP has had."""
        self._running = contextlib.ExitStack()

    def close(self) -> None:
        self._running.close()
        self._gap, self._heard = None, 0

    def begin(self, lemma: bool = False, odd: bool = False) -> str:
        """Go to the foot of the climb; climb.g has the switches. Returns the version of GAP."""
        self._asked = 0
        question = self._question
        switches = ", ".join(map(json.dumps, (question.params[1] == 0, lemma, odd)))
        return str(self._ask(f"DoobStart({question.delta}, {question.gamma}, {switches})"))

    def next_round(self, alive: list[int]) -> list[Any]:
        """The candidates above those of the last round that are alive. An empty list is the top."""
        return list(self._ask(f"DoobAdvance({alive})"))

    def subgroup_in(self, matrices: Any, number: int) -> list[Any]:
        """Generators of a maximal subgroup, in the class `number`, of the group of `matrices`."""
        return list(self._ask(f"DoobSubgroupIn({_numbers(matrices)}, {number})")[2])

    def _ask(self, request: str) -> Any:
        place = self._asked
        if place == len(self._exchanges) or self._exchanges[place][0] != request:
            self._keep(place, request, self._gap_after(place).evaluate(request))
        self._asked += 1
        return self._exchanges[place][1]

    def _gap_after(self, count: int) -> Gap:
        """A GAP that has had the first `count` requests, and no others."""
        if self._gap is None or self._heard > count:
            self.close()
            self._program = working_gap(self._program, self._deadline, self.notes)
            self._gap = self._running.enter_context(start_gap(self._program, self._deadline))
        for place in range(self._heard, count):
            request, kept = self._exchanges[place]
            if (answer := self._gap.evaluate(request)) != kept:
                self._keep(place, request, answer)
                self.notes.append(
                    "GAP does not repeat the answers that were kept, so the list is made anew"
                )
                raise OtherAnswerError
        return self._gap

    def _keep(self, place: int, request: str, answer: Any) -> None:
        """Take the running GAP's latest answer, and forget all that came after this place."""
        self._exchanges[place:] = [[request, answer]]
        self._heard = len(self._exchanges)
        header = {"format": FORMAT, "version": VERSION, "sha256": _digest(self._exchanges)}
        write_bytes(self._path, json_bytes(header | {"exchanges": self._exchanges}))

    def _read(self) -> list[list[Any]]:
        """A file that is damaged, or of other scripts, means that GAP does its work again."""
        with contextlib.suppress(OSError, InputError):
            document = require_fields(read_json(self._path), "the candidates", "version")
            if document["version"] == 1:
                self.notes.append(
                    f"{self._path} does not say which GAP made it, so the candidates are listed "
                    "again; the searches are kept"
                )
            is_intact = document.get("sha256") == _digest(document.get("exchanges"))
            if document["version"] == VERSION and is_intact:
                return list(document["exchanges"])
        return []

"""The rounds of candidates, from GAP or from the file of an earlier run.

GAP may choose other generators each time that it runs. The searches of an earlier run could not
be resumed then, so its rounds are kept in a file.
"""

import contextlib
import hashlib
import json
from pathlib import Path
from typing import Any

import numpy as np

from doobcodes.symmetry.subgroups.gap import Gap
from doobcore.formats.text import json_bytes, read_json, require_header
from doobcore.question import Question
from doobcore.runtime.errors import InputError
from doobcore.runtime.files import check_replaceable, json_of_format, make_folder, write_bytes

FORMAT = "doob-group-candidates"

Round = dict[str, Any]
"""The numbers that were `alive` before it, and its `candidates` as describe.g gives them."""


def _digest(question: Question, rounds: Any) -> str:
    return hashlib.sha256(json.dumps([question.params, rounds]).encode()).hexdigest()


def _numbers(value: Any) -> str:
    """An array of integers as GAP reads it. Nothing else from the file gets there."""
    return str(np.array(value, np.int64).tolist())


class Rounds:
    def __init__(self, question: Question, gap: Gap, folder: Path) -> None:
        self._question, self._gap = question, gap
        self._path = make_folder(folder) / "candidates-{}-{}-{}.json".format(*question.params)
        check_replaceable(self._path, json_of_format(FORMAT), "move it, or use another folder")
        self._stored = self._read()
        self._given: list[Round] = []
        self._known_to_gap = 0
        lifted = "true" if question.params[1] == 0 else "false"  # climb.g says what that means.
        self.gap_version = gap.evaluate(f"DoobStart({question.delta}, {question.gamma}, {lifted})")

    def _read(self) -> list[Round]:
        """A file that is damaged only means that GAP does its work again."""
        with contextlib.suppress(OSError, InputError):
            document = require_header(read_json(self._path), FORMAT)
            if document.get("sha256") == _digest(self._question, document.get("rounds")):
                return list(document["rounds"])
        return []

    def _write(self) -> None:
        header = {"format": FORMAT, "version": 1, "sha256": _digest(self._question, self._given)}
        write_bytes(self._path, json_bytes(header | {"rounds": self._given}))

    def _catch_up(self) -> None:
        """Tell GAP the rounds that came from the file."""
        for earlier in self._given[self._known_to_gap :]:
            if matrices := ", ".join(_numbers(entry[2]) for entry in earlier["candidates"]):
                self._gap.evaluate(f"DoobRestore({_numbers(earlier['alive'])}, [{matrices}])")
        self._known_to_gap = len(self._given)

    def next(self, alive: list[int]) -> list[Any]:
        """The candidates above those of the last round that are alive. An empty list is the top."""
        if self._stored and set(alive) <= set(self._stored[0]["alive"]):
            self._given.append(self._stored.pop(0))
            return list(self._given[-1]["candidates"])
        self._stored = []
        self._catch_up()
        candidates: list[Any] = self._gap.evaluate(f"DoobAdvance({alive})")
        self._given.append({"alive": alive, "candidates": candidates})
        self._known_to_gap = len(self._given)
        self._write()
        return candidates

    def subgroup_in(self, matrices: Any, number: int) -> list[Any]:
        """Generators of a maximal subgroup, in the class `number`, of the group of `matrices`."""
        self._catch_up()
        return list(self._gap.evaluate(f"DoobSubgroupIn({_numbers(matrices)}, {number})")[2])

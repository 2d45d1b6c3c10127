"""The folder of `search --all -o FOLDER`. It holds the files of one run only."""

import re
from pathlib import Path

from certify.certificate import FORMAT as CERTIFICATE_FORMAT
from doobcodes.api.save import save
from doobcore.partition import Partition
from doobcore.runtime.errors import InputError
from doobcore.runtime.files import check_replaceable, json_of_format
from doobcore.runtime.folders import move_aside

_REFUTATION = "impossible.json"
_PARTITION = re.compile(r"partition-[0-9]+\.json")


class ListingFolder:
    """Partitions are written as they come, so that a time limit or Ctrl-C loses none."""

    def __init__(self, folder: Path, limit: int) -> None:
        self._folder, self._limit = folder, limit
        self.earlier = [
            file
            for file in folder.iterdir()
            if file.name == _REFUTATION or _PARTITION.fullmatch(file.name)
        ]
        """The files of an earlier run, until this one has something to put in their place."""
        for file in self.earlier:
            kind = CERTIFICATE_FORMAT if file.name == _REFUTATION else "doob-partition"
            check_replaceable(file, json_of_format(kind), "move it, or choose another folder")
        self._count = 0
        self.notes: list[str] = []

    def check_unused(self, output: str) -> None:
        """Another output of the command must not take a name that a partition may need."""
        file = Path(output).resolve()
        if file.parent == self._folder.resolve() and _PARTITION.fullmatch(file.name):
            raise InputError(f"{output}: a partition may need this name")

    def _set_earlier_run_aside(self) -> None:
        if aside := move_aside(self._folder, self.earlier):
            self.notes.append(f"moved the files of an earlier run from {self._folder} to {aside}")
        self.earlier = []

    def _path(self, number: int, among: int) -> Path:
        return self._folder / f"partition-{number:0{len(str(among))}}.json"

    def add(self, partition: Partition) -> None:
        self._set_earlier_run_aside()
        self._count += 1
        save(partition, self._path(self._count, among=self._limit))

    def finish(self) -> list[str]:
        """The files' names, with no more leading zeros than their number needs."""
        paths = []
        for number in range(1, self._count + 1):
            written = self._path(number, among=self._limit)
            paths.append(str(written.rename(self._path(number, among=self._count))))
        return paths

    def place_for_refutation(self) -> str:
        self._set_earlier_run_aside()
        return str(self._folder / _REFUTATION)

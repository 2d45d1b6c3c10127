"""The folder of `search --all -o FOLDER`. It holds the files of one run only."""

import itertools
import re
from pathlib import Path

from certify.certificate import FORMAT as CERTIFICATE_FORMAT
from doobcodes.api.save import save
from doobcore.partition import Partition
from doobcore.runtime.files import check_replaceable, json_of_format, located, make_folder

_REFUTATION = "impossible.json"
_OUR_NAMES = re.compile(r"partition-[0-9]+\.json|impossible\.json")
_EVIDENCE = re.compile(rb'"file": "(proof-[0-9a-f]{12}\.drat)"')
"""A large proof lies beside its certificate, and has to stay there."""


class ListingFolder:
    """Partitions are written as they come, so that a time limit or Ctrl-C loses none."""

    def __init__(self, path: str, limit: int) -> None:
        self._folder, self._limit = make_folder(path), limit
        self._earlier = [file for file in self._folder.iterdir() if _OUR_NAMES.fullmatch(file.name)]
        for file in self._earlier:
            kind = CERTIFICATE_FORMAT if file.name == _REFUTATION else "doob-partition"
            check_replaceable(file, json_of_format(kind), "move it, or choose another folder")
        self._count = 0
        self.notes: list[str] = []

    def _set_earlier_run_aside(self) -> None:
        if not self._earlier:
            return
        candidates = (self._folder / f"earlier-{number}" for number in itertools.count(1))
        aside = make_folder(next(folder for folder in candidates if not folder.exists()))
        with located(aside):
            for file in self._earlier:
                if file.name == _REFUTATION:
                    for name in _EVIDENCE.findall(file.read_bytes()):
                        proof = self._folder / name.decode()
                        if proof.exists():
                            proof.rename(aside / proof.name)
                file.rename(aside / file.name)
        self.notes.append(f"moved the files of an earlier run from {self._folder} to {aside}")
        self._earlier = []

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

"""`doob search`, for one partition or for a list of them."""

import re
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path
from typing import Any

import doobcodes
from certify.certificate import FORMAT as CERTIFICATE_FORMAT
from doobcodes.answers.searching import PROOFS, Run, answer
from doobcodes.api.save import is_npz, save
from doobcodes.cli import flags
from doobcodes.cli.delivery import base_blocks, deliver, extended, save_certificate
from doobcodes.inputs.questions import default_caveats, make_question
from doobcodes.result import Result
from doobcore.files.code_json import check_json_size, to_json
from doobcore.partition import Partition, frobenius_step
from doobcore.question import Question
from doobcore.runtime.errors import InputError
from doobcore.runtime.files import check_replaceable, guarded, json_of_format
from doobcore.runtime.folders import exclusive_folder, move_aside
from doobcore.runtime.limits import Deadline

_REFUTATION = "impossible.json"
_PARTITION = re.compile(r"partition-[0-9]+\.json")
_USUAL_LIMIT = 100


class PartitionFolder:
    """The folder of `search --all -o FOLDER`. It holds the files of one run only.

    Partitions are written as they come, so that a time limit or Ctrl-C loses none.
    """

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


def search_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    flags.add_target(parser)
    flags.add_model(parser)
    flags.add_run(parser)
    flags.add_time_limit(parser, doobcodes.search)
    flags.add_output(parser, "write the partition or, if there is none, the certificate of that")
    add("--certificate", metavar="FILE", help="write the certificate of either answer")
    add("--all", action="store_true", help="list distinct partitions; -o is then a folder")
    most = f"list at most N (default {_USUAL_LIMIT}); implies --all"
    add("--limit", type=int, metavar="N", help=most)
    proofs = "drat: a SAT solver's proof of a no, even where a shorter one exists"
    flags.add_option(parser, doobcodes.search, "proof", proofs, choices=PROOFS)
    add("--dimacs", metavar="FILE", help="write the complete model, with its map of variables")


def _check_fits_json(question: Question) -> None:
    """Refuse before the search, where the number of base blocks can be told."""
    if step := frobenius_step(question.delta, question.gamma, question.symmetry):
        group_order = (2**question.delta - 1) * question.delta // step
        check_json_size(sum(question.params) // group_order)
    elif not question.symmetry:
        check_json_size(sum(question.params))


def _search(args: Namespace, json_file: bool = False, **options: Any) -> Result:
    deadline, model = Deadline(args.time_limit), flags.model_of(args)
    question, notes = make_question(args.delta, model)
    if json_file:
        _check_fits_json(question)
    run = Run(**flags.given(args, *Run.__dataclass_fields__))
    options |= flags.given(args, "proof", "dimacs")
    result = answer(question, run, deadline, notes, default_caveats(question, model), **options)
    return save_certificate(result, args.certificate)


def _list_on_screen(args: Namespace, limit: int) -> Result:
    result = _search(args, limit=limit)
    if not result.partitions:
        return result
    blocks = "\n\n".join(map(base_blocks, result.partitions))
    return extended(result, blocks, partitions=[to_json(p) for p in result.partitions])


def _list_in_folder(args: Namespace, limit: int) -> Result:
    with exclusive_folder(args.output) as path:
        folder = PartitionFolder(path, limit)
        for output in flags.given(args, "certificate", "dimacs").values():
            folder.check_unused(output)
        with guarded(*folder.earlier):
            result = _search(args, limit=limit, on_found=folder.add)
        if result.partitions:
            line = f"wrote the partitions to {args.output}"
            result = extended(result, line, output=folder.finish())
        elif result.certificate:
            result = save_certificate(result, folder.place_for_refutation())
    return replace(result, details=result.details | {"notes": result["notes"] + folder.notes})


def run_search(args: Namespace) -> Result:
    if args.all or args.limit is not None:
        limit = _USUAL_LIMIT if args.limit is None else args.limit
        return (_list_on_screen if args.output is None else _list_in_folder)(args, limit)
    result = _search(args, json_file=args.output is not None and not is_npz(args.output))
    if result.partitions:
        return deliver(result, result.partitions[0], args.output)
    return save_certificate(result, args.output)

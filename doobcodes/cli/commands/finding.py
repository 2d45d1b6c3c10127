"""`doob search` finds one partition or a list of them, and delivers them to files or the screen."""

import re
from argparse import ArgumentParser, Namespace
from dataclasses import fields
from pathlib import Path
from typing import Any

import doobcodes
from doobcodes.answers.searching import PROOFS, Run
from doobcodes.api.save import is_npz, save
from doobcodes.cli import flags
from doobcodes.cli.delivery import base_blocks, deliver, extended, save_certificate
from doobcodes.result import Result
from doobcore.files.code_json import check_json_size, to_json
from doobcore.partition import Partition
from doobcore.runtime.errors import InputError
from doobcore.runtime.files import guarded, set_aside
from doobcore.runtime.folders import exclusive_folder

_REFUTATION = "impossible.json"
_ANSWER_IN_FOLDER = re.compile(r"partition-[0-9]+\.json|impossible\.json")
_USUAL_LIMIT = 100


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


def _check_fits_json(question: dict[str, Any]) -> None:
    """Refuse a JSON file if even the fewest base blocks that the group allows would not fit."""
    if order := question["group_order"]:
        longest_orbit = order // 2  # The element -1 fixes every block.
        check_json_size(sum(question["params"]) // longest_orbit)


def _search(args: Namespace, **options: Any) -> Result:
    run = [option.name for option in fields(Run)]
    options |= flags.given(args, *run, "time_limit", "proof", "dimacs") | flags.model_of(args)
    return save_certificate(doobcodes.search(args.delta, **options), args.certificate)


def _list_on_screen(args: Namespace, limit: int) -> Result:
    result = _search(args, limit=limit)
    if not result.partitions:
        return result
    blocks = "\n\n".join(map(base_blocks, result.partitions))
    return extended(result, blocks, partitions=[to_json(p) for p in result.partitions])


def _list_in_folder(args: Namespace, folder: Path, limit: int) -> Result:
    """Write each partition as it comes, so that a time limit or Ctrl-C loses none.

    Answers of an earlier run would pass for part of the new list, so they are set aside.
    """
    for output in flags.given(args, "certificate", "dimacs").values():
        file = Path(output).resolve()
        if file.parent == folder.resolve() and _ANSWER_IN_FOLDER.fullmatch(file.name):
            raise InputError(f"{output}: the list may need this name")
    earlier = {file for file in folder.iterdir() if _ANSWER_IN_FOLDER.fullmatch(file.name)}
    written: list[Path] = []

    def write(partition: Partition) -> None:
        path = folder / f"partition-{len(written) + 1}.json"
        save(partition, path)
        written.append(path)

    try:
        with guarded(*earlier):
            result = _search(args, limit=limit, on_found=write)
        if written:
            paths = list(map(str, written))
            return extended(result, f"wrote the partitions to {args.output}", output=paths)
        if result.certificate:
            result = save_certificate(result, str(folder / _REFUTATION))
            written.append(folder / _REFUTATION)
        return result
    finally:
        if written:
            set_aside(sorted(earlier.difference(written)))


def run_search(args: Namespace) -> Result:
    if args.all or args.limit is not None:
        limit = _USUAL_LIMIT if args.limit is None else args.limit
        if args.output is None:
            return _list_on_screen(args, limit)
        with exclusive_folder(args.output) as folder:
            return _list_in_folder(args, folder, limit)
    to_json_file = args.output is not None and not is_npz(args.output)
    result = _search(args, on_question=_check_fits_json if to_json_file else None)
    if result.partitions:
        return deliver(result, result.partitions[0], args.output)
    return save_certificate(result, args.output)

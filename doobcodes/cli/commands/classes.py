"""The commands on all partitions with a group: `count` and `classify`."""

import re
from argparse import ArgumentParser, Namespace
from pathlib import Path

import doobcodes
from doobcodes.cli import flags
from doobcodes.cli.delivery import extended
from doobcodes.result import Result
from doobcore.files.code_json import CLASSES_FORMAT, classes_bytes, to_json
from doobcore.question import Question
from doobcore.runtime.files import is_stream, json_of_format, write_bytes
from doobcore.runtime.folders import move_aside

_TOTALS = ("count", "equivalence_classes", "by_automorphism_order")


def count_arguments(parser: ArgumentParser) -> None:
    flags.add_target(parser)
    flags.add_model(parser)
    flags.add_time_limit(parser, doobcodes.count)


def run_count(args: Namespace) -> Result:
    return doobcodes.count(args.delta, time_limit=args.time_limit, **flags.model_of(args))


def classify_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    flags.add_target(parser)
    flags.add_model(parser, symmetry="none")
    flags.add_output(parser, "write the codes as JSON; FILE#N then stands for code N")
    add("--find", dest="file", metavar="FILE", help="say which class this code is in")
    add("--shrikhande", type=int, metavar="M", help="m of the matrix to find")
    add("--generator", action="store_true", help="the code to find is a generator matrix")
    flags.add_time_limit(parser, doobcodes.classify)


def _set_other_list_aside(path: str, new: bytes) -> list[str]:
    """`-o` replaces a file, as everywhere. But a list may be hours of work, so another one is kept.

    The folder is not locked: runs that write different lists may share it.
    """
    file = Path(path).resolve() if Path(path).is_symlink() else Path(path)
    if is_stream(path) or not file.is_file():
        return []
    old = file.read_bytes()
    if old == new or not re.match(json_of_format(CLASSES_FORMAT), old):
        return []
    return [f"moved the list that was in {path} to {move_aside(file.parent, [file])}"]


def _write(result: Result, path: str) -> list[str]:
    """Returns notes."""
    fields = {name: result[name] for name in (*Question.__dataclass_fields__, *_TOTALS)}
    pairs = zip(result["classes"], result.partitions, strict=True)
    entries = [entry | {"partition": to_json(partition)} for entry, partition in pairs]
    content = classes_bytes(fields, entries)
    notes = _set_other_list_aside(path, content)
    write_bytes(path, content)
    return notes


def run_classify(args: Namespace) -> Result:
    code = None if args.file is None else flags.load_code(args)
    result = doobcodes.classify(
        args.delta, find=code, time_limit=args.time_limit, **flags.model_of(args)
    )
    if "classes" not in result.details:
        return result if args.output is None else extended(result, "no list was written")
    if args.output is None:
        return extended(result, "-o FILE saves one code of each") if result.partitions else result
    notes = result["notes"] + _write(result, args.output)
    line = f"wrote the list to {args.output}"
    if result.partitions and args.output != "-":
        line += f"; commands that take a code take the first as {args.output}#1"
    return extended(result, line, output=args.output, notes=notes)

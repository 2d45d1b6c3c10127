"""The commands `count` and `classify` answer for all partitions with a group."""

from argparse import ArgumentParser, Namespace

import doobcodes
from doobcodes.cli import flags
from doobcodes.cli.delivery import extended
from doobcodes.result import Result
from doobcore.files.code_json import classes_bytes, to_json
from doobcore.question import Question
from doobcore.runtime.files import write_bytes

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


def _write_list(result: Result, path: str) -> None:
    fields = {name: result[name] for name in (*Question.__dataclass_fields__, *_TOTALS)}
    pairs = zip(result["classes"], result.partitions, strict=True)
    entries = [entry | {"partition": to_json(partition)} for entry, partition in pairs]
    write_bytes(path, classes_bytes(fields, entries))


def run_classify(args: Namespace) -> Result:
    code = None if args.file is None else flags.load_code(args)
    result = doobcodes.classify(
        args.delta, find=code, time_limit=args.time_limit, **flags.model_of(args)
    )
    if "classes" not in result.details:
        return result if args.output is None else extended(result, "no list was written")
    if args.output is None:
        return extended(result, "-o FILE saves one code of each") if result.partitions else result
    _write_list(result, args.output)
    line = f"wrote the list to {args.output}"
    if result.partitions and args.output != "-":
        line += f"; commands that take a code take the first as {args.output}#1"
    return extended(result, line, output=args.output)

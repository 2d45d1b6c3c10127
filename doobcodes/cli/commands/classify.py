"""`doob classify`."""

from argparse import ArgumentParser, Namespace

from doobcodes.api.classify import classify
from doobcodes.cli import flags
from doobcodes.cli.delivery import extended
from doobcodes.result import Result
from doobcore.formats.classes_file import classes_bytes
from doobcore.formats.partition_json import to_json
from doobcore.question import Question
from doobcore.runtime.files import write_bytes

_TOTALS = ("count", "equivalence_classes", "by_automorphism_order")


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    flags.add_target(parser)
    flags.add_model(parser, symmetry="none")
    flags.add_output(parser, "write the codes as JSON; other commands take one as FILE#N")
    add("--find", dest="file", metavar="FILE", help="say which class this code is in")
    add("--shrikhande", type=int, metavar="M", help="m, if the matrix to find leaves it open")
    add("--generator", action="store_true", help="the code to find is a generator matrix")
    flags.add_time_limit(parser, classify)


def _write(result: Result, path: str) -> None:
    fields = {name: result[name] for name in (*Question.__dataclass_fields__, *_TOTALS)}
    pairs = zip(result["classes"], result.partitions, strict=True)
    entries = [entry | {"partition": to_json(partition)} for entry, partition in pairs]
    write_bytes(path, classes_bytes(fields, entries))


def run(args: Namespace) -> Result:
    code = None if args.file is None else flags.load_code(args)
    result = classify(args.delta, find=code, time_limit=args.time_limit, **flags.model_of(args))
    if "classes" not in result.details:
        return result if args.output is None else extended(result, "no list was written")
    if args.output is None:
        return extended(result, "-o FILE saves one code of each") if result.partitions else result
    _write(result, args.output)
    line = f"wrote the list to {args.output}"
    if result.partitions and args.output != "-":
        line += f"; other commands take its first code as {args.output}#1"
    return extended(result, line, output=args.output)

"""`doob equivalent`."""

from argparse import ArgumentParser, Namespace

from doobcodes.api.equivalent import equivalent, equivalent_by
from doobcodes.cli import flags
from doobcodes.result import Result
from doobcore.runtime.limits import Deadline


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_code_file(parser)
    parser.add_argument("other", metavar="FILE")
    flags.add_time_limit(parser, equivalent)


def run(args: Namespace) -> Result:
    deadline = Deadline(args.time_limit)  # Reading the files counts too.
    return equivalent_by(deadline, flags.load_code(args), flags.load_code(args, args.other))

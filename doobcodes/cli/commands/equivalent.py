"""`doob equivalent`."""

from argparse import ArgumentParser, Namespace

from doobcodes.api.equivalent import equivalent
from doobcodes.cli import flags
from doobcodes.result import Result


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_code_file(parser)
    parser.add_argument("other", metavar="FILE")
    flags.add_time_limit(parser, equivalent)


def run(args: Namespace) -> Result:
    return equivalent(
        flags.load_code(args), flags.load_code(args, args.other), time_limit=args.time_limit
    )

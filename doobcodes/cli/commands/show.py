"""`doob show`."""

from argparse import ArgumentParser, Namespace

from doobcodes.api.show import show
from doobcodes.cli import flags
from doobcodes.result import Result


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_code_file(parser)
    flags.add_option(parser, show, "limit", "the most blocks to show", type=int, metavar="N")


def run(args: Namespace) -> Result:
    return show(flags.load_code(args), limit=args.limit)

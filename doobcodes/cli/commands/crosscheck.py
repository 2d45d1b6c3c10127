"""`doob crosscheck`."""

import sys
from argparse import ArgumentParser, Namespace

from doobcodes.api.crosscheck import crosscheck
from doobcodes.cli import flags
from doobcodes.defaults import default_of
from doobcodes.result import Result


def add_arguments(parser: ArgumentParser) -> None:
    usual = " ".join(map(str, default_of(crosscheck, "deltas")))
    parser.add_argument("deltas", nargs="*", type=int, metavar="DELTA", help=f"default {usual}")
    flags.add_option(parser, crosscheck, "out", "the folder for the results", metavar="DIR")


def run(args: Namespace) -> Result:
    deltas = [args.deltas] if args.deltas else []
    return crosscheck(*deltas, out=args.out, log=lambda line: print(line, file=sys.stderr))

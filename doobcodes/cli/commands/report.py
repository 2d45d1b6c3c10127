"""`doob report`."""

from argparse import ArgumentParser, Namespace

from doobcodes.api.report import report
from doobcodes.cli import flags
from doobcodes.result import Result


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="CERTIFICATE")
    flags.add_output(parser, "the HTML page (default: named after the certificate)")
    fragment = "the LaTeX fragment (default: named after the page)"
    parser.add_argument("--latex", metavar="FILE", help=fragment)


def run(args: Namespace) -> Result:
    return report(args.file, html=args.output, latex=args.latex)

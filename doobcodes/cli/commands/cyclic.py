"""`doob cyclic`."""

from argparse import ArgumentParser, Namespace

from doobcodes.api.cyclic import cyclic
from doobcodes.cli import flags
from doobcodes.cli.delivery import save_certificate
from doobcodes.result import Result


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("delta", type=int, metavar="DELTA", help="from 2 to 1000")
    flags.add_output(parser, "write the certificate", "CERTIFICATE")


def run(args: Namespace) -> Result:
    return save_certificate(cyclic(args.delta), args.output)

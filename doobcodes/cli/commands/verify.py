"""`doob verify`."""

from argparse import ArgumentParser, Namespace

from doobcodes.api.verify import verify
from doobcodes.result import Result


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="CERTIFICATE")
    parser.add_argument("--cnf", metavar="FILE", help="write the CNF behind a DRAT proof")
    parser.add_argument("--drat", metavar="FILE", help="write the DRAT proof")
    parser.add_argument("--coq", metavar="FILE.v", help="write one file that `coqc` checks")


def run(args: Namespace) -> Result:
    return verify(args.file, cnf=args.cnf, drat=args.drat, coq=args.coq)

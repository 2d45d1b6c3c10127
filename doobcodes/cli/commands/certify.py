"""`doob certify`."""

from argparse import ArgumentParser, Namespace

from certify.codes.claims import METHODS
from doobcodes.api.certify import certify
from doobcodes.cli import flags
from doobcodes.cli.delivery import save_certificate
from doobcodes.result import Result


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_code_file(parser)
    methods = "how to check; all give the same certificate"
    flags.add_option(parser, certify, "method", methods, choices=METHODS)
    flags.add_output(parser, "write the certificate", "CERTIFICATE")


def run(args: Namespace) -> Result:
    options = flags.given(args, "method", "shrikhande", "generator")
    return save_certificate(certify(args.file, **options), args.output)

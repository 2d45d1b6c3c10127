"""`doob verifier`."""

import shlex
from argparse import ArgumentParser, Namespace

from doobcodes.api.verifier_source import verifier_source
from doobcodes.cli import flags
from doobcodes.result import Result
from doobcore.runtime.files import write_bytes


def add_arguments(parser: ArgumentParser) -> None:
    text = "print only what this certificate's kind needs"
    parser.add_argument("--for", dest="file", metavar="CERTIFICATE", help=text)
    flags.add_output(parser, "write it here")


def run(args: Namespace) -> Result:
    source = verifier_source(args.file)
    if args.output is None:
        return Result("done", "", {"source": source})
    write_bytes(args.output, source.encode())
    command = shlex.join(["python3", "-I", args.output, args.file or "CERTIFICATE"])
    advice = "" if args.output == "-" else f"run `{command}`"
    return Result("done", advice, {"output": args.output})

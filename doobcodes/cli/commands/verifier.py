"""`doob verifier`."""

from argparse import ArgumentParser, Namespace

from doobcodes.api.verifier_source import verifier_source
from doobcodes.cli import flags
from doobcodes.result import Result
from doobcore.runtime.files import write_bytes


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_output(parser, "write it here")


def run(args: Namespace) -> Result:
    if args.output is None:
        return Result("done", "", {"source": verifier_source()})
    write_bytes(args.output, verifier_source().encode())
    advice = f"run `python3 -I {args.output} CERTIFICATE`" * (args.output != "-")
    return Result("done", advice, {"output": args.output})

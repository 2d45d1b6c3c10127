"""`doob analyze`."""

from argparse import ArgumentParser, Namespace

from doobcodes.api.analyze import analyze
from doobcodes.cli import flags
from doobcodes.result import Result


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_code_file(parser)
    flags.add_time_limit(parser, analyze)


def run(args: Namespace) -> Result:
    return analyze(args.file, **flags.given(args, "time_limit", "shrikhande", "generator"))

"""`doob count`."""

from argparse import ArgumentParser, Namespace

from doobcodes.api.count import count
from doobcodes.cli import flags
from doobcodes.result import Result


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_target(parser)
    flags.add_model(parser)
    flags.add_time_limit(parser, count)


def run(args: Namespace) -> Result:
    return count(args.delta, time_limit=args.time_limit, **flags.model_of(args))

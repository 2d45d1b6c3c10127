"""`doob groups`."""

from argparse import ArgumentParser, Namespace

from doobcodes.api.groups import groups
from doobcodes.cli import flags
from doobcodes.result import Result


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    flags.add_target(parser)
    add("--gamma", type=int, metavar="G", help="the number of Z2 factors (default 0)")
    counts = "block counts (default: the largest n'')"
    add("--params", action=flags.Once, metavar="m,n',n''", help=counts)
    flags.add_option(parser, groups, "out", "the folder for the results", metavar="DIR")
    flags.add_time_limit(parser, groups)
    add("--jobs", type=int, metavar="N", help="local searches at once (default: one a core)")
    add("--scheduler", metavar="ADDRESS", help="run the searches on this Dask cluster")


def run(args: Namespace) -> Result:
    options = flags.given(args, "gamma", "params", "out", "time_limit", "jobs", "scheduler")
    return groups(args.delta, **options)

"""The commands that run many searches and fill a folder: `survey`, `groups` and `crosscheck`."""

import re
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from dataclasses import asdict
from functools import partial
from itertools import product
from typing import Any

import doobcodes
from doobcodes.answers.searching import Run
from doobcodes.cli import flags
from doobcodes.result import Result
from doobcore.partition import check_module
from doobcore.question import params_for
from doobcore.runtime.errors import InputError
from solver.orbits.limits import require_table

_TARGET = re.compile(r"[0-9]{1,9}|[Dd]\s*\(.*\)")
"""This matches a DELTA or a GRAPH, as opposed to the name of a file."""


def _add_folder(parser: ArgumentParser, function: Callable[..., object]) -> None:
    flags.add_option(parser, function, "out", "the folder for the results", metavar="DIR")


def _add_workers(parser: ArgumentParser, jobs: str, run: str) -> None:
    parser.add_argument("--jobs", type=int, metavar="N", help=f"{jobs} (default: one a core)")
    parser.add_argument("--scheduler", metavar="ADDRESS", help=f"{run} on this Dask cluster")


def survey_arguments(parser: ArgumentParser) -> None:
    cases = (
        "a JSON file of cases; or values of DELTA or GRAPH, each combined with every group and "
        "every --params (or --params all)"
    )
    parser.add_argument("cases", nargs="+", metavar="CASES|DELTA|GRAPH", help=cases)
    flags.add_model(parser, "append")
    flags.add_run(parser)
    flags.add_time_limit(parser, doobcodes.survey)
    _add_folder(parser, doobcodes.survey)
    _add_workers(parser, "local processes", "run")


def _all_params(delta: int, gamma: int) -> list[Any]:
    require_table(*check_module(delta, gamma), "--params all")
    fitting = [params_for(delta, gamma, triples) for triples in range(2**delta)]
    return [params for params in fitting if params] or [None]


def _shared_options(args: Namespace) -> dict[str, Any]:
    """Return the options that hold for every case, where they differ from the defaults."""
    defaults = {"permutation": None, "poly": None, "gamma": 0, "triples": None} | asdict(Run())
    given = flags.given(args, *defaults)
    return {name: value for name, value in given.items() if value != defaults[name]}


def _cases(args: Namespace) -> Any:
    """Return the file of cases, or every combination that the flags describe."""
    shared = _shared_options(args)
    groups = [{"symmetry": text} for text in args.symmetry or []]
    if args.acts_on and not args.group:
        raise InputError('--acts-on goes with --group; in a file of cases, write "acts_on" in each')
    groups += [{"group": file, **flags.given(args, "acts_on")} for file in args.group or []]
    if not all(_TARGET.fullmatch(text) for text in args.cases):
        if len(args.cases) > 1 or groups or shared or args.params:
            raise InputError(
                "give one file of cases, which holds their options too, or values of DELTA"
            )
        return args.cases[0]
    cases = []
    for target in map(flags.delta_or_graph, args.cases):
        counts = args.params or [None]
        if "all" in counts and isinstance(target, int):
            counts = _all_params(target, args.gamma or 0)
        for group, params in product(groups or [{}], counts):
            cases.append({"delta": target, "params": params, **group, **shared})
    return cases


def run_survey(args: Namespace) -> Result:
    options = flags.given(args, "out", "time_limit", "jobs", "scheduler")
    return doobcodes.survey(_cases(args), **options)


def groups_arguments(parser: ArgumentParser) -> None:
    flags.add_target(parser)
    flags.add_counts(parser)
    records = "seek only the largest groups, until the time is up"
    parser.add_argument("--largest", action="store_true", default=None, help=records)
    parser.add_argument("--group", metavar="FILE", help="with --largest, start from this group")
    flags.add_acts_on(parser)
    prime = "only the groups of order 2p, counting -1, for every prime p; needs no GAP"
    parser.add_argument("--prime-order", action="store_true", help=prime)
    _add_folder(parser, doobcodes.groups)
    flags.add_time_limit(parser, doobcodes.groups)
    _add_workers(parser, "local searches at once", "run the searches")


def _above_status_line(line: str) -> None:
    from tqdm import tqdm

    tqdm.write(line, file=sys.stderr)


def run_groups(args: Namespace) -> Result:
    options = flags.given(args, "gamma", "params", "out", "time_limit", "jobs", "scheduler")
    options |= flags.given(args, "prime_order", "largest", "group", "acts_on")
    return doobcodes.groups(args.delta, **options, log=_above_status_line)


def crosscheck_arguments(parser: ArgumentParser) -> None:
    usual = " ".join(map(str, flags.default_of(doobcodes.crosscheck, "deltas")))
    parser.add_argument("deltas", nargs="*", type=int, metavar="DELTA", help=f"default {usual}")
    _add_folder(parser, doobcodes.crosscheck)


def run_crosscheck(args: Namespace) -> Result:
    deltas = [args.deltas] if args.deltas else []
    return doobcodes.crosscheck(*deltas, out=args.out, log=partial(print, file=sys.stderr))

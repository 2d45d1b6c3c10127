"""`doob survey`."""

import re
from argparse import ArgumentParser, Namespace
from itertools import product
from typing import Any

from doobcodes.api.search import search
from doobcodes.api.survey import survey
from doobcodes.cli import flags
from doobcodes.defaults import default_of
from doobcodes.result import Result
from doobcore.partition import check_module
from doobcore.question import params_for
from doobcore.runtime.errors import InputError
from solver.blocks import require_table

_TARGET = re.compile(r"[0-9]{1,9}|[Dd]\s*\(.*\)")
"""A DELTA or a GRAPH, as opposed to the name of a file."""


def add_arguments(parser: ArgumentParser) -> None:
    cases = (
        "a JSON file of cases; or values of DELTA or GRAPH, each combined with every group and "
        "every --params (or --params all)"
    )
    parser.add_argument("cases", nargs="+", metavar="CASES|DELTA|GRAPH", help=cases)
    flags.add_model(parser, "append")
    flags.add_engine(parser)
    flags.add_time_limit(parser, survey)
    flags.add_option(parser, survey, "out", "the folder for the results", metavar="DIR")
    jobs = "local processes (default: one a core)"
    parser.add_argument("--jobs", type=int, metavar="N", help=jobs)
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


def _all_params(delta: int, gamma: int) -> list[Any]:
    require_table(*check_module(delta, gamma), "--params all")
    fitting = [params_for(delta, gamma, triples) for triples in range(2**delta)]
    return [params for params in fitting if params] or [None]


def _shared_options(args: Namespace) -> dict[str, Any]:
    """The options that hold for every case, where they differ from the defaults."""
    options = {name: getattr(args, name) for name in ("permutation", "poly", "gamma", "triples")}
    options = {name: value for name, value in options.items() if value not in (None, 0)}
    for name in flags.ENGINE_FLAGS:
        if getattr(args, name) != default_of(search, name):
            options[name] = getattr(args, name)
    return options


def _cases(args: Namespace) -> Any:
    """The file of cases, or every combination that the flags describe."""
    shared = _shared_options(args)
    groups = [{"symmetry": words} for words in args.symmetry or []]
    groups += [{"group": file} for file in args.group or []]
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


def run(args: Namespace) -> Result:
    options = flags.given(args, "out", "time_limit", "jobs", "scheduler")
    return survey(_cases(args), **options)

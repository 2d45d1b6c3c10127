"""These functions add the arguments that several commands share, and read them back.

Every command loads this file, so what only some of them need is imported where it is used.
"""

import inspect
from argparse import Action, ArgumentParser, Namespace
from collections.abc import Callable
from typing import Any

import doobcodes
from doobcore.question import TRIPLES
from doobcore.runtime.files import readable


class Once(Action):
    """This action refuses a repeated flag, whose last value would otherwise win in silence."""

    def __call__(
        self, parser: ArgumentParser, args: Namespace, value: Any, flag: str | None = None
    ) -> None:
        if getattr(args, self.dest) is not None:
            parser.error(f"{flag} is given twice; give it once, or use `doob survey` to try each")
        setattr(args, self.dest, value)


def given(args: Namespace, *names: str) -> dict[str, Any]:
    """Return the named flags that the user gave, so that the others keep their defaults."""
    return {name: getattr(args, name) for name in names if getattr(args, name) is not None}


def model_of(args: Namespace) -> Any:
    """Return the flags that state the question, as keywords for a public function."""
    from doobcodes.inputs.questions import ModelOptions

    return given(args, *ModelOptions.__annotations__)


def default_of(function: Callable[..., object], argument: str) -> Any:
    """Return an argument's default, which stands only in the signature of a public function."""
    return inspect.signature(function).parameters[argument].default


def add_option(
    parser: ArgumentParser, function: Callable[..., object], name: str, text: str, **settings: Any
) -> None:
    """Add the flag for a keyword argument of a public function, with that function's default."""
    default = default_of(function, name)
    if default is not None:
        text = f"{text} (default {default})"
    parser.add_argument("--" + name.replace("_", "-"), default=default, help=text, **settings)


def delta_or_graph(text: str) -> int | str:
    try:
        return int(text)
    except ValueError:
        return readable(text)


def add_target(parser: ArgumentParser) -> None:
    """Add the argument `delta`, which is a number or the name of a graph."""
    text = 'the rank of the module Z4^DELTA, or a graph such as "D(7,0+7)" or "D(8,1+4)"'
    parser.add_argument("delta", type=delta_or_graph, metavar="DELTA|GRAPH", help=text)


def add_output(parser: ArgumentParser, text: str, metavar: str = "FILE") -> None:
    parser.add_argument("-o", "--output", metavar=metavar, help=text)


def add_time_limit(parser: ArgumentParser, function: Callable[..., object]) -> None:
    text = "give up after this long"
    add_option(parser, function, "time_limit", text, type=float, metavar="SECONDS")


def add_poly(parser: ArgumentParser) -> None:
    text = (
        "basic primitive polynomial: x^3+2x^2+x+3, low:3,1,2,1 or high:1,2,1,3; a bare list "
        "starts at the constant term"
    )
    parser.add_argument("--poly", type=readable, metavar="P", help=text)


def add_counts(parser: ArgumentParser, action: type[Action] | str = Once) -> None:
    add = parser.add_argument
    add("--gamma", type=int, metavar="G", help="the number of Z2 factors (default 0)")
    counts = "block counts (default: the largest n'')"
    add("--params", action=action, type=readable, metavar="m,n',n''", help=counts)


def add_acts_on(parser: ArgumentParser) -> None:
    text = "the side on which the matrices of --group act, if the file does not say"
    parser.add_argument("--acts-on", choices=("rows", "columns"), help=text)


def add_model(
    parser: ArgumentParser,
    action: type[Action] | str = Once,
    symmetry: str = "xi; none for a GRAPH",
) -> None:
    """Add the flags that `model_of` reads. `symmetry` is the default that the help names."""
    add = parser.add_argument
    text = f"none, or generators such as xi,f or xi^3*frobenius or 1+2xi (default {symmetry})"
    add("--symmetry", action=action, type=readable, metavar="LIST", help=text)
    add("--group", action=action, metavar="FILE", help="generators as JSON, or pasted matrices")
    add_acts_on(parser)
    pure = "the group may only permute coordinates"
    add("--permutation", action="store_true", default=None, help=pure)
    add_poly(parser)
    add_counts(parser, action)
    add("--triples", choices=TRIPLES, help="teichmuller prescribes the triples of the powers of xi")


def add_run(parser: ArgumentParser) -> None:
    """Add a flag for each field of `Run`."""
    from doobcodes.api.search import search
    from solver.backends import NAMES
    from solver.search import STRATEGIES

    add_option(parser, search, "backend", "who solves the models", choices=NAMES)
    add_option(parser, search, "strategy", "how to search", choices=STRATEGIES)
    add_option(parser, search, "seed", "the same seed repeats a run", type=int, metavar="N")


def add_code_file(parser: ArgumentParser) -> None:
    """Add the arguments that `load_code` reads."""
    add = parser.add_argument
    add("file", metavar="FILE", help="a partition or a check matrix; - is standard input")
    add("--shrikhande", type=int, metavar="M", help="m of a matrix, whatever its text says")
    add("--generator", action="store_true", help="FILE is a generator matrix")


def load_code(args: Namespace) -> Any:
    return doobcodes.load(args.file, shrikhande=args.shrikhande, generator=args.generator)

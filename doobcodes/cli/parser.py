"""The arguments of every command. It imports nothing heavy, so that `--help` is instant."""

import argparse
from typing import Any, NoReturn

from doobcodes import __version__
from doobcore.runtime.errors import InputError

_EXIT_CODES = """exit codes:
  0 yes    1 no, with a witness or a proof    2 bad input    3 unknown
  70 a fault of doob itself    130 interrupted

Start with `doob crosscheck`. `doob COMMAND --help` explains a command."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see `{self.prog} --help`)")


def _output(parser: _Parser, what: str, metavar: str = "FILE") -> None:
    parser.add_argument("-o", "--output", metavar=metavar, help=what)


def _time_limit(parser: _Parser, default: float | None = None) -> None:
    text = "give up after this long" + (f" (default {default:g})" if default else "")
    parser.add_argument("--time-limit", type=float, default=default, metavar="SECONDS", help=text)


def _poly(parser: _Parser) -> None:
    text = (
        "basic primitive polynomial: x^3+2x^2+x+3, low:3,1,2,1 or high:1,2,1,3; a bare list "
        "starts at the constant term"
    )
    parser.add_argument("--poly", metavar="P", help=text)


def _model(parser: _Parser, action: str = "store") -> None:
    add = parser.add_argument
    words = "none, or a list of xi, xi^k, frobenius, frobenius^k (default xi)"
    add("--symmetry", action=action, metavar="WORDS", help=words)
    add("--group", action=action, metavar="FILE", help="generators as JSON, or pasted from GAP")
    add("--permutation", action="store_true", help="the group may only permute coordinates")
    _poly(parser)
    add("--gamma", type=int, default=0, metavar="G", help="the number of Z2 factors (default 0)")
    add(
        "--params",
        action=action,
        metavar="m,n',n''",
        help="block counts (default: the largest n'')",
    )
    add("--triples", choices=("teichmuller", "any"), help="default: teichmuller where that fits")


def _engine(parser: _Parser) -> None:
    parser.add_argument(
        "--backend", choices=("cadical", "cpsat"), default="cadical", help="default cadical"
    )
    strategies = "auto, the default, goes by the size of the model"
    parser.add_argument(
        "--strategy", choices=("auto", "complete", "staged"), default="auto", help=strategies
    )
    parser.add_argument(
        "--seed", type=int, default=0, metavar="N", help="the same seed repeats a run"
    )


def _code_file(parser: _Parser) -> None:
    parser.add_argument(
        "file", metavar="FILE", help="a partition or a check matrix; - is standard input"
    )
    parser.add_argument("--shrikhande", type=int, metavar="M", help="m, if a matrix leaves it open")
    parser.add_argument("--generator", action="store_true", help="FILE is a generator matrix")


def _words(parser: _Parser, name: str = "WORD") -> None:
    _code_file(parser)
    text = "digits, or position:digit pairs such as 4:1,90:3 (default: read standard input)"
    parser.add_argument("words", nargs="*", metavar=name, help=text)
    parser.add_argument("--input", metavar="FILE", help=f"a file with one {name.lower()} a line")
    _output(parser, "write the answers here, one a line")


def _finding_commands(command: Any) -> None:
    p = command("crosscheck", "construct, search and certify, and compare the two")
    p.add_argument("deltas", nargs="*", type=int, metavar="DELTA", help="default 3 5 7 9")
    p.add_argument("--out", default="crosscheck", metavar="DIR", help="default crosscheck")

    p = command("construct", "build the paper's partition of GR(4^DELTA)")
    p.add_argument("delta", type=int, metavar="DELTA", help="odd, from 3 to 31")
    methods = "symmetric is Frobenius-invariant even if 3 divides DELTA (default paper)"
    p.add_argument("--method", choices=("paper", "symmetric"), default="paper", help=methods)
    _poly(p)
    _output(p, "write the partition: JSON, or binary if the name ends in .npz")

    p = command("search", "find an invariant partition, or prove that there is none")
    p.add_argument("delta", type=int, metavar="DELTA")
    _model(p)
    _engine(p)
    _time_limit(p)
    _output(p, "write the partition or, if there is none, the certificate of that")
    p.add_argument("--certificate", metavar="FILE", help="write the certificate of either answer")
    p.add_argument(
        "--all", action="store_true", help="list distinct partitions; -o is then a folder"
    )
    p.add_argument(
        "--limit", type=int, metavar="N", help="list at most N (default 100); implies --all"
    )
    proofs = "drat: skip counting arguments, which are tried first by default"
    p.add_argument("--proof", choices=("auto", "drat"), default="auto", help=proofs)
    p.add_argument(
        "--dimacs", metavar="FILE", help="write the complete model, with its map of variables"
    )

    p = command("count", "count the invariant partitions exactly")
    p.add_argument("delta", type=int, metavar="DELTA")
    _model(p)
    _time_limit(p, 60)

    p = command("cyclic", "give a cyclic code, or the proof that there is none")
    p.add_argument("delta", type=int, metavar="DELTA", help="from 2 to 1000")
    _output(p, "write the certificate", "CERTIFICATE")

    p = command("survey", "search many cases in parallel; run it again to resume")
    cases = (
        "a JSON file of cases; or values of DELTA, each combined with every group and every "
        "--params (or --params all)"
    )
    p.add_argument("cases", nargs="+", metavar="CASES|DELTA", help=cases)
    _model(p, "append")
    _engine(p)
    _time_limit(p, 60)
    p.add_argument("--out", default="survey", metavar="DIR", help="default survey")
    p.add_argument("--jobs", type=int, metavar="N", help="local processes (default: one a core)")
    p.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


def _checking_commands(command: Any) -> None:
    p = command("certify", "prove that a file gives a 1-perfect code, or show why not")
    _code_file(p)
    methods = "how to check; all give the same certificate"
    p.add_argument(
        "--method", choices=("auto", "expansion", "orbits"), default="auto", help=methods
    )
    _output(p, "write the certificate", "CERTIFICATE")

    p = command("verify", "check a certificate again")
    p.add_argument("file", metavar="CERTIFICATE")
    p.add_argument("--cnf", metavar="FILE", help="write the CNF behind a DRAT proof")
    p.add_argument("--drat", metavar="FILE", help="write the DRAT proof")

    _output(command("verifier", "print the stand-alone verifier"), "write it here")

    p = command("report", "verify a certificate and write it up as HTML and LaTeX")
    p.add_argument("file", metavar="CERTIFICATE")
    _output(p, "the HTML page (default: named after the certificate)")
    p.add_argument(
        "--latex", metavar="FILE", help="the LaTeX fragment (default: named after the page)"
    )

    p = command("analyze", "the automorphism group and other invariants")
    _code_file(p)
    _time_limit(p)

    p = command("equivalent", "find a map between two codes, or show that there is none")
    _code_file(p)
    p.add_argument("other", metavar="FILE")
    _time_limit(p)


def _using_commands(command: Any) -> None:
    p = command("export", "write the check matrix or a generator matrix")
    _code_file(p)
    formats = ("matrix", "gap", "magma", "sage", "latex", "mtx", "npy")
    p.add_argument("--format", choices=formats, default="matrix", help="default matrix")
    p.add_argument(
        "--matrix", choices=("check", "generator"), default="check", help="default check"
    )
    _output(p, "default: standard output")

    _words(command("encode", "turn messages into codewords"), "MESSAGE")
    p = command("decode", "correct one error in each word")
    _words(p)
    p.add_argument("--message", action="store_true", help="print the message, not the codeword")
    _words(command("syndrome", "print syndromes; exit 1 unless all words are codewords"))
    _words(command("distance", "the distance from the first word to each other one"))
    p = command("permute", "apply a symmetry to words; with none, print its permutation")
    _words(p)
    p.add_argument(
        "--symmetry", default="0", metavar="S", help="a listed word, or its number (default 0)"
    )


def parse(arguments: list[str]) -> argparse.Namespace:
    parser = _Parser(
        prog="doob",
        description="Construct, search for and certify perfect codes in Doob graphs.",
        epilog=_EXIT_CODES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"doobcodes {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str) -> _Parser:
        sub = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        sub.add_argument("--json", action="store_true", help="print one JSON object")
        return sub

    for add in (_finding_commands, _checking_commands, _using_commands):
        add(command)
    arguments = [argument for argument in arguments if argument != "--json"]
    if not arguments or arguments[0] not in commands.choices:
        return parser.parse_args(arguments)
    # Intermixed, so that words may stand after options too.
    return commands.choices[arguments[0]].parse_intermixed_args(
        arguments[1:], argparse.Namespace(command=arguments[0])
    )

"""Parse a command line. Nothing heavy is imported here."""

import argparse
from importlib import import_module
from typing import NoReturn

from doobcodes import __version__
from doobcodes.cli.commands import COMMANDS
from doobcore.runtime.errors import InputError

_EPILOG = """exit codes:
  0 yes    1 no, with a witness or a proof    2 bad input    3 unknown
  70 a fault of doob itself    130 interrupted

Start with `doob crosscheck`. `doob COMMAND --help` explains a command."""

_SIGNED_FLAGS = ("--poly", "--symmetry")
"""The values of these flags may start with a minus sign, as -1+x+2x^2+x^3 and -xi do."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see `{self.prog} --help`)")


def _overview() -> _Parser:
    """Return the parser for `doob` with no command, whose help lists the commands."""
    parser = _Parser(
        prog="doob",
        description="Construct, search for and certify perfect codes in Doob graphs.",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"doobcodes {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, command in COMMANDS.items():
        commands.add_parser(name, help=command.summary)
    return parser


def _attach_signed_values(arguments: list[str]) -> list[str]:
    """Write `--poly -1+x` as `--poly=-1+x`, or argparse would take the value for a flag."""
    result: list[str] = []
    for argument in arguments:
        signed = argument.startswith("-") and not argument.startswith(("--", "-o", "-h"))
        if signed and result and result[-1] in _SIGNED_FLAGS:
            result[-1] += f"={argument}"
        else:
            result.append(argument)
    return result


def parse(arguments: list[str]) -> argparse.Namespace:
    """Return the parsed arguments, with the command's function as `run`."""
    wants_json = "--json" in arguments  # It may stand anywhere, even before the command.
    arguments = [argument for argument in arguments if argument != "--json"]
    if not arguments or arguments[0] not in COMMANDS:
        overview = _overview()
        overview.parse_args(arguments)
        overview.error("the command must come first")
    name, *rest = arguments
    command = COMMANDS[name]
    subject = import_module(f"doobcodes.cli.commands.{command.subject}")
    parser = _Parser(prog=f"doob {name}", description=command.summary, allow_abbrev=False)
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    getattr(subject, f"{name}_arguments")(parser)
    known = argparse.Namespace(command=name, run=getattr(subject, f"run_{name}"), json=wants_json)
    # Intermixed, so that words may stand after options too.
    return parser.parse_intermixed_args(_attach_signed_values(rest), known)

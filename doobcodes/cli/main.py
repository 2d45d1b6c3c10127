"""Run a command, print its result, and turn every way of ending into its exit code."""

import gc
import json
import os
import signal
import sys
from typing import TextIO

from doobcodes.cli.commands import COMMANDS
from doobcodes.cli.parser import parse
from doobcodes.result import EXIT_CODES, Result, with_notes
from doobcore.runtime.errors import GaveUpError, InputError, InvalidError
from doobcore.runtime.files import guarded, readable, take_notes

_OUTPUTS = ("output", "certificate", "dimacs", "cnf", "drat", "latex", "coq", "gap")
"""These arguments, of any command, name a file to write."""
_SPELLED_OUT = str.maketrans({"ξ": "xi", "Δ": "delta", "Γ": "gamma", "±": "+-", "−": "-"})
"""A terminal that lacks these characters gets them spelled out."""
_OUR_FAULT = (
    "This is a fault of doob and says nothing about your question. DOOB_DEBUG=1 shows where."
)


def _dispatch(arguments: list[str]) -> tuple[Result, bool]:
    """Run the command, and return its result and whether its data has taken standard output."""
    args = parse(arguments)
    if COMMANDS[args.command].prints_data and args.output is None and not args.json:
        args.output = "-"
    outputs = {name: getattr(args, name, None) for name in _OUTPUTS}
    prints_data = "-" in outputs.values()
    if args.json and prints_data:
        raise InputError("with --json, standard output is taken; give a file name")
    if args.command == "search" and (args.all or args.limit):
        del outputs["output"]  # It is a folder, which the command checks.
    with guarded(*outputs.values()):
        result: Result = args.run(args)
        return with_notes(result, take_notes()), prints_data


def _failure(error: BaseException) -> Result:
    """Return the result for an exception. One that is not listed here is a fault of ours."""
    if isinstance(error, InputError):
        return Result("error", str(error))
    if isinstance(error, OSError):  # A full disk, say.
        place = f"{error.filename}: " if error.filename else "the system refused: "
        return Result("error", f"{place}{error.strerror or error}")
    if isinstance(error, InvalidError):
        notes = {"notes": error.__notes__} if hasattr(error, "__notes__") else {}
        return Result("invalid", str(error), {"witness": error.witness, **notes})
    if isinstance(error, GaveUpError):
        return Result("unknown", str(error))
    if isinstance(error, MemoryError):
        return Result("unknown", "the memory ran out")
    if isinstance(error, KeyboardInterrupt):
        return Result("interrupted", "no file is left half-written")
    if os.environ.get("DOOB_DEBUG"):
        import traceback

        traceback.print_exception(error)
    return Result("internal-error", f"{type(error).__name__}: {error}\n{_OUR_FAULT}")


def _answer(arguments: list[str]) -> tuple[Result, bool]:
    """Return the command's result or failure, and whether its text belongs on standard error."""
    try:
        return _dispatch(arguments)
    except BrokenPipeError:
        raise
    except (Exception, KeyboardInterrupt) as error:
        return _failure(error), True


def _say(text: str, stream: TextIO) -> None:
    text, encoding = readable(text), stream.encoding or "utf-8"
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        text = text.translate(_SPELLED_OUT).encode(encoding, "backslashreplace").decode(encoding)
    print(text, file=stream)


def _print(result: Result, as_json: bool, aside: bool) -> None:
    for note in result.details.get("notes", []):
        _say(f"note: {note}", sys.stderr)
    if as_json:
        print(json.dumps({"status": result.status, "message": result.message, **result.details}))
    if result.message and aside:
        _say(str(result), sys.stderr)
    elif result.message and not as_json:
        _say(str(result), sys.stdout)
    sys.stdout.flush()


def run(arguments: list[str]) -> int:
    """Run one command line, and return its exit code."""
    try:
        result, aside = _answer(arguments)
        _print(result, "--json" in arguments, aside)
    except KeyboardInterrupt:
        return EXIT_CODES["interrupted"]
    except OSError as error:  # Standard output is closed or full. Exit 1 would mean "no".
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            print(f"error: cannot write the output: {error.strerror}", file=sys.stderr)
        return EXIT_CODES["error"]
    return EXIT_CODES[result.status]


def main() -> int:
    """Set up the `doob` process, run its command line, and return the exit code."""
    for name in ("SIGTERM", "SIGHUP", "SIGBREAK"):  # Clean up as for Ctrl-C, but respect nohup.
        number = getattr(signal, name, None)
        if number is not None and signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, signal.default_int_handler)
    # We multiply no large float matrices, and idle BLAS threads would slow every start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Loading numba makes many objects that stay. Collecting among them, then and at exit, would
    # be a third of the start-up.
    gc.set_threshold(100_000)
    code = run(sys.argv[1:])
    gc.freeze()
    return code

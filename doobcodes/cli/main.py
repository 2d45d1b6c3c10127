"""Run a command, print its result, and turn every way of ending into its exit code."""

import gc
import json
import os
import signal
import sys

from doobcodes.cli.parser import parse
from doobcodes.result import EXIT_CODES, Result
from doobcore.runtime.errors import GaveUpError, InputError, InvalidError

_WORD_COMMANDS = ("encode", "decode", "syndrome", "distance", "permute")
_OUTPUTS = ("output", "certificate", "dimacs", "cnf", "drat", "latex")
_INPUTS = ("file", "other", "group", "input")


def _dispatch(arguments: list[str]) -> tuple[Result, bool]:
    """The result, and whether standard output has gone to the command's data."""
    args = parse(arguments)
    from doobcore.runtime.files import check_writable

    if (
        args.command in ("export", "verifier", *_WORD_COMMANDS)
        and args.output is None
        and not args.json
    ):
        args.output = "-"
    outputs = [path for name in _OUTPUTS if (path := getattr(args, name, None)) is not None]
    inputs = [
        path
        for name in _INPUTS
        if isinstance(path := getattr(args, name, None), str) and path != "-"
    ]
    if args.json and "-" in outputs:
        raise InputError("with --json, standard output is taken; give a file name")
    for index, path in enumerate(outputs):
        if os.path.realpath(path) in map(os.path.realpath, inputs + outputs[:index]):
            raise InputError(f"{path}: this command already reads or writes that file")
        if not (args.command == "search" and (args.all or args.limit) and path == args.output):
            check_writable(path)
    result: Result = args.run(args)
    return result, "-" in outputs


def _answer(arguments: list[str]) -> tuple[Result, bool]:
    """The result, and whether its text belongs on standard error."""
    try:
        return _dispatch(arguments)
    except InputError as error:
        return Result("error", str(error)), True
    except InvalidError as error:
        return Result("invalid", str(error), {"witness": error.witness}), True
    except GaveUpError as error:
        return Result("unknown", str(error)), True
    except MemoryError:
        return Result("unknown", "the memory ran out"), True
    except KeyboardInterrupt:
        return Result("interrupted", "no file is left half-written"), True
    except BrokenPipeError:
        raise
    except Exception as error:
        if os.environ.get("DOOB_DEBUG"):
            import traceback

            traceback.print_exc()
        advice = (
            "This is a fault of doob and says nothing about your question. DOOB_DEBUG=1 shows "
            "where."
        )
        return Result("internal-error", f"{type(error).__name__}: {error}\n{advice}"), True


def run(arguments: list[str]) -> int:
    """Run one command line, and return its exit code."""
    try:
        result, aside = _answer(arguments)
        for note in result.details.get("notes", []):
            print(f"note: {note}", file=sys.stderr)
        if "--json" in arguments:
            print(
                json.dumps({"status": result.status, "message": result.message, **result.details})
            )
        if result.message and (aside or "--json" not in arguments):
            stream = sys.stderr if aside else sys.stdout
            print(
                str(result)
                .encode(stream.encoding or "utf-8", "backslashreplace")
                .decode(stream.encoding or "utf-8"),
                file=stream,
            )
        sys.stdout.flush()
    except KeyboardInterrupt:
        return EXIT_CODES["interrupted"]
    except OSError as error:  # Standard output is closed or full. Exit 1 would mean "no".
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            print(f"error: cannot write the output: {error.strerror}", file=sys.stderr)
        return EXIT_CODES["error"]
    return EXIT_CODES[result.status]


def main() -> int:
    """The `doob` process."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # Clean up as for Ctrl-C.
    # Loading numba makes many objects that stay. Collecting among them, then and at exit, would
    # be a third of the start-up.
    gc.set_threshold(100_000)
    code = run(sys.argv[1:])
    gc.freeze()
    return code

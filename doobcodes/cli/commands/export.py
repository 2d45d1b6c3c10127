"""`doob export`."""

import sys
from argparse import ArgumentParser, Namespace

from doobcodes.api.certify import reading_notes
from doobcodes.api.export import export
from doobcodes.cli import flags
from doobcodes.exports.writing import FORMATS, MATRICES, write_matrix
from doobcodes.result import Result
from doobcore.product import require_additive
from doobcore.runtime.errors import InputError


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_code_file(parser)
    flags.add_option(parser, export, "format", "the system to write for", choices=FORMATS)
    flags.add_option(parser, export, "matrix", "which matrix", choices=MATRICES)
    flags.add_output(parser, "default: standard output")


def run(args: Namespace) -> Result:
    if args.output is None:
        raise InputError("with --json, give -o FILE for the matrix")
    if args.format == "npy" and args.output == "-" and sys.stdout.isatty():
        raise InputError("npy is a binary format; give -o FILE")
    code = require_additive(flags.load_code(args))
    notes = reading_notes(code) + write_matrix(code, args.output, args.format, args.matrix)
    message = "" if args.output == "-" else f"wrote the {args.matrix} matrix to {args.output}"
    return Result("done", message, {"output": args.output, "notes": notes})

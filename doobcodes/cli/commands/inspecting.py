"""These commands work on the file of a code or of a certificate.

They share little, so each reaches its function through `doobcodes`, which loads it on first use.
"""

import shlex
import sys
from argparse import ArgumentParser, Namespace

import doobcodes
from certify.codes.claims import METHODS
from doobcodes.cli import flags
from doobcodes.cli.delivery import save_certificate
from doobcodes.result import Result
from doobcore.runtime.errors import InputError
from doobcore.runtime.files import write_bytes


def certify_arguments(parser: ArgumentParser) -> None:
    flags.add_code_file(parser)
    methods = "how to check; all give the same certificate"
    flags.add_option(parser, doobcodes.certify, "method", methods, choices=METHODS)
    flags.add_output(parser, "write the certificate", "CERTIFICATE")


def run_certify(args: Namespace) -> Result:
    options = flags.given(args, "method", "shrikhande", "generator")
    return save_certificate(doobcodes.certify(args.file, **options), args.output)


def verify_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="CERTIFICATE")
    parser.add_argument("--cnf", metavar="FILE", help="write the CNF behind a DRAT proof")
    parser.add_argument("--drat", metavar="FILE", help="write the DRAT proof")
    parser.add_argument("--coq", metavar="FILE.v", help="write one file that `coqc` checks")


def run_verify(args: Namespace) -> Result:
    return doobcodes.verify(args.file, cnf=args.cnf, drat=args.drat, coq=args.coq)


def verifier_arguments(parser: ArgumentParser) -> None:
    text = "print only what this certificate's kind needs"
    parser.add_argument("--for", dest="file", metavar="CERTIFICATE", help=text)
    flags.add_output(parser, "write it here")


def run_verifier(args: Namespace) -> Result:
    source = doobcodes.verifier_source(args.file)
    if args.output is None:
        return Result("done", "", {"source": source})
    write_bytes(args.output, source.encode())
    command = shlex.join(["python3", "-I", args.output, args.file or "CERTIFICATE"])
    advice = "" if args.output == "-" else f"run `{command}`"
    return Result("done", advice, {"output": args.output})


def report_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="CERTIFICATE")
    flags.add_output(parser, "the HTML page (default: named after the certificate)")
    fragment = "the LaTeX fragment (default: named after the page)"
    parser.add_argument("--latex", metavar="FILE", help=fragment)


def run_report(args: Namespace) -> Result:
    return doobcodes.report(args.file, html=args.output, latex=args.latex)


def show_arguments(parser: ArgumentParser) -> None:
    flags.add_code_file(parser)
    most = "the most blocks to show"
    flags.add_option(parser, doobcodes.show, "limit", most, type=int, metavar="N")


def run_show(args: Namespace) -> Result:
    return doobcodes.show(args.file, **flags.given(args, "limit", "shrikhande", "generator"))


def analyze_arguments(parser: ArgumentParser) -> None:
    flags.add_code_file(parser)
    whole = "write the code's certificate, with its whole group as the symmetry"
    parser.add_argument("--certificate", metavar="OUT", help=whole)
    parser.add_argument("--gap", metavar="OUT", help="write that group, for GAP and for --group")
    flags.add_time_limit(parser, doobcodes.analyze)


def run_analyze(args: Namespace) -> Result:
    options = flags.given(args, "time_limit", "certificate", "gap", "shrikhande", "generator")
    return doobcodes.analyze(args.file, **options)


def equivalent_arguments(parser: ArgumentParser) -> None:
    flags.add_code_file(parser)
    parser.add_argument("other", metavar="FILE")
    flags.add_time_limit(parser, doobcodes.equivalent)


def run_equivalent(args: Namespace) -> Result:
    options = flags.given(args, "time_limit", "shrikhande", "generator")
    return doobcodes.equivalent(args.file, args.other, **options)


def export_arguments(parser: ArgumentParser) -> None:
    from doobcodes.exports.matrices import FORMATS, MATRICES

    flags.add_code_file(parser)
    flags.add_option(parser, doobcodes.export, "format", "the system to write for", choices=FORMATS)
    flags.add_option(parser, doobcodes.export, "matrix", "which matrix", choices=MATRICES)
    flags.add_output(parser, "default: standard output")


def run_export(args: Namespace) -> Result:
    if args.output is None:
        raise InputError("with --json, give -o FILE for the matrix")
    if args.format == "npy" and args.output == "-" and sys.stdout.isatty():
        raise InputError("npy is a binary format; give -o FILE")
    options = flags.given(args, "format", "matrix", "shrikhande", "generator")
    return doobcodes.export(args.file, args.output, **options)

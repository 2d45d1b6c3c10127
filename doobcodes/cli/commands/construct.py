"""`doob construct`."""

from argparse import ArgumentParser, Namespace

from algebraic.construction import base_sixtuple_count
from doobcodes.api.construct import construct
from doobcodes.api.save import is_npz
from doobcodes.cli import flags
from doobcodes.cli.delivery import deliver
from doobcodes.result import Result
from doobcore.arithmetic.polynomial import format_polynomial
from doobcore.formats.partition_json import check_json_size, header_fields
from doobcore.graph import graph_name
from doobcore.question import params_for


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("delta", type=int, metavar="DELTA", help="odd, from 3 to 31")
    methods = "symmetric is Frobenius-invariant even if 3 divides DELTA"
    flags.add_option(parser, construct, "method", methods, choices=("paper", "symmetric"))
    flags.add_poly(parser)
    flags.add_output(parser, "write the partition: JSON, or binary if the name ends in .npz")


def run(args: Namespace) -> Result:
    rows = base_sixtuple_count(args.delta, args.method)
    if args.output is not None and not is_npz(args.output):
        check_json_size(rows)
    partition = construct(args.delta, method=args.method, poly=args.poly)
    m, _, n = counts = params_for(args.delta, 0, 2**args.delta - 1) or (0, 0, 0)
    message = (
        f"a partition of GR(4^{args.delta}) less 0 for {graph_name(*counts)}, by the "
        f"{args.method} method\n"
        f"polynomial: {format_polynomial(partition.polynomial or ())}\n"
        f"symmetry: {', '.join(map(str, partition.symmetry))}\nbase sixtuples: {rows:,}"
    )
    details = {name: header_fields(partition)[name] for name in ("delta", "polynomial", "symmetry")}
    details |= {"method": args.method, "m": m, "n": n, "base_sixtuples": rows}
    return deliver(Result("built", message, details), partition, args.output)

"""The commands `construct` and `cyclic` answer by formula."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace

import doobcodes
from algebraic.methods import SUMMARIES, Additive
from doobcodes.api.construct import NoCodeError, no_code_result, plan_construction
from doobcodes.api.save import is_npz
from doobcodes.cli import flags
from doobcodes.cli.delivery import deliver, extended, save_certificate
from doobcodes.kinds.product import describe_factors, no_additive_remark
from doobcodes.result import Result, with_notes
from doobcore.arithmetic.polynomial import format_polynomial
from doobcore.files.code_json import check_json_size
from doobcore.graph import graph_name
from doobcore.partition import Partition, module_name
from doobcore.product import ProductCode


def construct_arguments(parser: ArgumentParser) -> None:
    target = 'from 2 to 31 for the ring GR(4^DELTA), or a graph such as "D(3,15)" or "D(8,1+4)"'
    parser.add_argument("delta", type=flags.delta_or_graph, metavar="DELTA|GRAPH", help=target)
    methods = "; ".join(f"{name}: {summary}" for name, summary in SUMMARIES.items())
    flags.add_option(parser, doobcodes.construct, "method", methods, choices=list(SUMMARIES))
    flags.add_poly(parser)
    output = (
        "write the code or, if there is none, the certificate of that; "
        "JSON, or binary for a partition if the name ends in .npz"
    )
    flags.add_output(parser, output)
    either = "write the certificate of either answer"
    parser.add_argument("--certificate", metavar="FILE", help=either)


def _no_code(error: NoCodeError, args: Namespace) -> Result:
    result = no_code_result(error)
    if args.certificate is None and args.output is None:
        return extended(result, "-o FILE saves the certificate")
    return save_certificate(save_certificate(result, args.certificate), args.output)


def _partition_result(partition: Partition, choice: Additive) -> Result:
    m, n_prime, n_double_prime = choice.target.params
    module = module_name(choice.target.delta, choice.target.gamma)
    if choice.method.needs_ring:
        module = f"GR(4^{choice.target.delta})"
    graph = graph_name(*choice.target.params)
    lines = [f"a partition of {module} less 0 for {graph}, by the {choice.name} method"]
    lines[0] += choice.method.remark
    if choice.method.needs_ring:
        lines.append(f"polynomial: {format_polynomial(partition.polynomial or ())}")
        lines.append(f"symmetry: {', '.join(map(str, partition.symmetry))}")
    lines.append(f"base sixtuples: {len(partition.sixtuples):,}")

    details = {
        "delta": partition.delta,
        "gamma": partition.gamma,
        "polynomial": partition.polynomial and list(partition.polynomial),
        "symmetry": list(partition.symmetry),
        "method": choice.name,
        "m": m,
        "n": n_prime + n_double_prime,
        "n_prime": n_prime,
        "n_double_prime": n_double_prime,
        "base_sixtuples": len(partition.sixtuples),
    }
    return Result("built", "\n".join(lines), details)


def _product_result(code: ProductCode) -> Result:
    message = (
        f"a code in D({code.m},{code.n}){no_additive_remark(code.m, code.n)}, by the product "
        f"method\nfactors: {describe_factors(code.m, code.n)}"
    )
    return Result("built", message, {"method": "product", "m": code.m, "n": code.n})


def run_construct(args: Namespace) -> Result:
    options = {"method": args.method, "poly": args.poly}
    try:
        choice, _, notes = plan_construction(args.delta, **options)
    except NoCodeError as error:
        return _no_code(error, args)
    if isinstance(choice, Additive) and args.output is not None and not is_npz(args.output):
        check_json_size(choice.listed)

    code = doobcodes.construct(args.delta, **options)
    if isinstance(code, ProductCode):
        result = _product_result(code)
    else:
        assert isinstance(choice, Additive)
        result = _partition_result(code, choice)
    result = with_notes(deliver(result, code, args.output), notes)
    if args.certificate is None:
        return result
    from doobcodes.answers.checking import certify_own

    return save_certificate(replace(result, certificate=certify_own(code)), args.certificate)


def cyclic_arguments(parser: ArgumentParser) -> None:
    target = 'from 2 to 1000 for the paper\'s graph, or a graph such as "D(2,1)"'
    parser.add_argument("delta", type=flags.delta_or_graph, metavar="DELTA|GRAPH", help=target)
    flags.add_output(parser, "write the certificate, unless the question is open", "CERTIFICATE")


def run_cyclic(args: Namespace) -> Result:
    result = doobcodes.cyclic(args.delta)
    if result.certificate is None and args.output is not None:
        return extended(result, "this answer has no certificate, so nothing was written")
    return save_certificate(result, args.output)

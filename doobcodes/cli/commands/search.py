"""`doob search`."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from typing import Any

from doobcodes.api.save import is_npz
from doobcodes.api.search import search
from doobcodes.cli import flags
from doobcodes.cli.delivery import base_blocks, deliver, extended, save_certificate
from doobcodes.cli.listing import ListingFolder
from doobcodes.inputs.questions import make_question
from doobcodes.result import Result
from doobcore.files.partition_json import check_json_size, to_json
from doobcore.partition import frobenius_step
from doobcore.runtime.files import guarded, is_stream
from doobcore.runtime.folders import exclusive_folder

_USUAL_LIMIT = 100


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    flags.add_target(parser)
    flags.add_model(parser)
    flags.add_engine(parser)
    flags.add_time_limit(parser, search)
    flags.add_output(parser, "write the partition or, if there is none, the certificate of that")
    add("--certificate", metavar="FILE", help="write the certificate of either answer")
    add("--all", action="store_true", help="list distinct partitions; -o is then a folder")
    add(
        "--limit",
        type=int,
        metavar="N",
        help=f"list at most N (default {_USUAL_LIMIT}); implies --all",
    )
    proofs = "drat: a SAT solver's proof of a no, even where a shorter one exists"
    flags.add_option(parser, search, "proof", proofs, choices=("auto", "drat"))
    add("--dimacs", metavar="FILE", help="write the complete model, with its map of variables")


def _search(args: Namespace, **options: Any) -> Result:
    options |= flags.given(args, *flags.ENGINE_FLAGS, "time_limit", "proof", "dimacs")
    result = search(args.delta, **options, **flags.model_of(args))
    return save_certificate(result, args.certificate)


def _list_on_screen(args: Namespace, limit: int) -> Result:
    result = _search(args, limit=limit)
    if not result.partitions:
        return result
    listing = "\n\n".join(map(base_blocks, result.partitions))
    return extended(result, listing, partitions=[to_json(p) for p in result.partitions])


def _list_in_folder(args: Namespace, limit: int) -> Result:
    with exclusive_folder(args.output) as path:
        folder = ListingFolder(path, limit)
        for output in flags.given(args, "certificate", "dimacs").values():
            folder.check_unused(output)
        with guarded(*folder.earlier):
            result = _search(args, limit=limit, on_found=folder.add)
        if result.partitions:
            line = f"wrote the partitions to {args.output}"
            result = extended(result, line, output=folder.finish())
        elif result.certificate:
            result = save_certificate(result, folder.place_for_refutation())
    return replace(result, details=result.details | {"notes": result["notes"] + folder.notes})


def _check_fits_json(args: Namespace) -> None:
    """Refuse before the search, where the number of base blocks can be told."""
    if args.group is not None and is_stream(args.group):  # It can be read only once.
        return
    question, _ = make_question(args.delta, flags.model_of(args))
    if step := frobenius_step(question.delta, question.gamma, question.symmetry):
        group_order = (2**question.delta - 1) * question.delta // step
        check_json_size(sum(question.params) // group_order)
    elif not question.symmetry:
        check_json_size(sum(question.params))


def run(args: Namespace) -> Result:
    if args.all or args.limit is not None:
        limit = _USUAL_LIMIT if args.limit is None else args.limit
        return (_list_on_screen if args.output is None else _list_in_folder)(args, limit)
    if args.output is not None and not is_npz(args.output):
        _check_fits_json(args)
    result = _search(args)
    if result.partitions:
        return deliver(result, result.partitions[0], args.output)
    return save_certificate(result, args.output)

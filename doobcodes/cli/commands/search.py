"""`doob search`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from doobcodes.api.save import is_npz, save
from doobcodes.api.search import search
from doobcodes.cli import flags
from doobcodes.cli.delivery import base_blocks, deliver, extended, save_certificate
from doobcodes.questions import make_question
from doobcodes.result import Result
from doobcore.formats.partition_json import check_json_size, to_json
from doobcore.partition import frobenius_step
from doobcore.runtime.files import make_folder


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    flags.add_target(parser)
    flags.add_model(parser)
    flags.add_engine(parser)
    flags.add_time_limit(parser, search)
    flags.add_output(parser, "write the partition or, if there is none, the certificate of that")
    add("--certificate", metavar="FILE", help="write the certificate of either answer")
    add("--all", action="store_true", help="list distinct partitions; -o is then a folder")
    add("--limit", type=int, metavar="N", help="list at most N (default 100); implies --all")
    proofs = "drat: a SAT solver's proof for the whole model, even where a shorter one exists"
    flags.add_option(parser, search, "proof", proofs, choices=("auto", "drat"))
    add("--dimacs", metavar="FILE", help="write the complete model, with its map of variables")


def _deliver_all(result: Result, folder: str | None) -> Result:
    if folder is None:
        listing = "\n\n".join(map(base_blocks, result.partitions))
        return extended(result, listing, partitions=[to_json(p) for p in result.partitions])
    width = len(str(len(result.partitions)))
    paths = [
        Path(folder, f"partition-{i + 1:0{width}}.json") for i in range(len(result.partitions))
    ]
    for partition, path in zip(result.partitions, paths, strict=True):
        save(partition, path)
    return extended(result, f"wrote the partitions to {folder}", output=list(map(str, paths)))


def run(args: Namespace) -> Result:
    limit = 100 if args.all and args.limit is None else args.limit
    if args.output is not None and limit is not None:
        make_folder(args.output)
    elif args.output is not None and not is_npz(args.output) and args.group is None:
        question, _ = make_question(args.delta, flags.model_of(args))
        step = frobenius_step(question.delta, question.gamma, question.symmetry) or 0
        check_json_size(2**question.delta * step // (6 * question.delta))
    names = "backend", "strategy", "seed", "time_limit", "proof", "dimacs"
    result = search(
        args.delta, limit=limit, **{n: getattr(args, n) for n in names}, **flags.model_of(args)
    )
    result = save_certificate(result, args.certificate)
    if not result.partitions:
        in_folder = args.output is not None and limit is not None
        return save_certificate(
            result, str(Path(args.output, "impossible.json")) if in_folder else args.output
        )
    return (
        deliver(result, result.partitions[0], args.output)
        if limit is None
        else _deliver_all(result, args.output)
    )

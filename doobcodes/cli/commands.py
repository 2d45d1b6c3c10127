"""One function for each command that works on partitions and certificates."""

import re
import sys
from argparse import Namespace
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import Any, cast

import doobcodes as api
from doobcodes.api.certify import reading_notes
from doobcodes.api.save import is_npz
from doobcodes.questions import ModelOptions, make_question
from doobcodes.result import Result
from doobcodes.wording import graph_name
from doobcore.arithmetic.polynomial import format_polynomial
from doobcore.formats.partition_json import check_json_size, header_fields, to_json
from doobcore.partition import CheckMatrix, Partition, check_module, element_text, frobenius_step
from doobcore.question import params_for
from doobcore.runtime.errors import InputError
from doobcore.runtime.files import make_folder, write_bytes
from solver.blocks import require_table

_SHOWN_BLOCKS = 12
_JSON_BLOCKS = 6000


def load_code(args: Namespace, path: str | None = None) -> Partition | CheckMatrix:
    return api.load(path or args.file, shrikhande=args.shrikhande, generator=args.generator)


def _model(args: Namespace) -> ModelOptions:
    return cast(ModelOptions, {name: getattr(args, name) for name in ModelOptions.__annotations__})


def _extended(result: Result, line: str, **details: Any) -> Result:
    return replace(result, message=f"{result.message}\n{line}", details=result.details | details)


def _save_certificate(result: Result, path: str | None) -> Result:
    if path is None or result.certificate is None:
        return result
    api.save(result.certificate, path)
    return _extended(result, f"wrote the certificate to {path}", certificate=path)


def _base_blocks(partition: Partition) -> str:
    lines = []
    for name in ("triples", "order2_triples", "sixtuples"):
        if len(blocks := getattr(partition, name)):
            rows = blocks[:_SHOWN_BLOCKS].reshape(min(len(blocks), _SHOWN_BLOCKS), -1).tolist()
            texts = [
                ",".join(element_text(x, partition.delta, partition.gamma) for x in row)
                for row in rows
            ]
            lines.append(
                f"{name}: {' '.join(texts)}"
                + f" ... ({len(blocks):,} in all)" * (len(blocks) > len(rows))
            )
    return "\n".join(lines)


def _deliver(result: Result, partition: Partition, path: str | None) -> Result:
    if path is not None:
        api.save(partition, path)
        return _extended(result, f"wrote the partition to {path}", output=path)
    small = {"partition": to_json(partition)} if partition.listed <= _JSON_BLOCKS else {}
    return _extended(result, f"{_base_blocks(partition)}\n-o FILE saves the partition", **small)


def crosscheck(args: Namespace) -> Result:
    deltas = [args.deltas] if args.deltas else []
    return api.crosscheck(*deltas, out=args.out, log=lambda line: print(line, file=sys.stderr))


def construct(args: Namespace) -> Result:
    from algebraic.construction import base_sixtuple_count

    rows = base_sixtuple_count(args.delta, args.method)
    if args.output is not None and not is_npz(args.output):
        check_json_size(rows)
    partition = api.construct(args.delta, method=args.method, poly=args.poly)
    m, _, n = counts = params_for(args.delta, 0, 2**args.delta - 1) or (0, 0, 0)
    message = (
        f"a partition of GR(4^{args.delta}) less 0 for {graph_name(*counts)}, by the "
        f"{args.method} method\n"
        f"polynomial: {format_polynomial(partition.polynomial or ())}\n"
        f"symmetry: {', '.join(map(str, partition.symmetry))}\nbase sixtuples: {rows:,}"
    )
    details = {name: header_fields(partition)[name] for name in ("delta", "polynomial", "symmetry")}
    details |= {"method": args.method, "m": m, "n": n, "base_sixtuples": rows}
    return _deliver(Result("built", message, details), partition, args.output)


def _deliver_all(result: Result, folder: str | None) -> Result:
    if folder is None:
        listing = "\n\n".join(map(_base_blocks, result.partitions))
        return _extended(result, listing, partitions=[to_json(p) for p in result.partitions])
    width = len(str(len(result.partitions)))
    paths = [
        Path(folder, f"partition-{i + 1:0{width}}.json") for i in range(len(result.partitions))
    ]
    for partition, path in zip(result.partitions, paths, strict=True):
        api.save(partition, path)
    return _extended(result, f"wrote the partitions to {folder}", output=list(map(str, paths)))


def search(args: Namespace) -> Result:
    limit = 100 if args.all and args.limit is None else args.limit
    if args.output is not None and limit is not None:
        make_folder(args.output)
    elif args.output is not None and not is_npz(args.output) and args.group is None:
        question, _ = make_question(args.delta, _model(args))
        step = frobenius_step(question.delta, question.gamma, question.symmetry) or 0
        check_json_size(2**question.delta * step // (6 * question.delta))
    names = "backend", "strategy", "seed", "time_limit", "proof", "dimacs"
    result = api.search(
        args.delta, limit=limit, **{n: getattr(args, n) for n in names}, **_model(args)
    )
    result = _save_certificate(result, args.certificate)
    if not result.partitions:
        in_folder = args.output is not None and limit is not None
        return _save_certificate(
            result, str(Path(args.output, "impossible.json")) if in_folder else args.output
        )
    return (
        _deliver(result, result.partitions[0], args.output)
        if limit is None
        else _deliver_all(result, args.output)
    )


def count(args: Namespace) -> Result:
    return api.count(args.delta, time_limit=args.time_limit, **_model(args))


def cyclic(args: Namespace) -> Result:
    return _save_certificate(api.cyclic(args.delta), args.output)


def _all_params(delta: int, gamma: int) -> list[Any]:
    require_table(*check_module(delta, gamma), "--params all")
    return [params for k in range(2**delta) if (params := params_for(delta, gamma, k))] or [None]


def survey(args: Namespace) -> Result:
    shared: dict[str, Any] = {"permutation": False, "poly": None, "gamma": 0, "triples": None}
    shared |= {"backend": "cadical", "strategy": "auto", "seed": 0}
    given = {
        name: getattr(args, name)
        for name, default in shared.items()
        if getattr(args, name) != default
    }
    groups = [{"symmetry": s} for s in args.symmetry or []] + [
        {"group": g} for g in args.group or []
    ]
    cases: Any = []
    if all(re.fullmatch("[0-9]{1,9}", text) for text in args.cases):
        for delta in map(int, args.cases):
            counts = (
                _all_params(delta, args.gamma)
                if "all" in (args.params or [])
                else args.params or [None]
            )
            cases += [
                {"delta": delta, "params": p, **g, **given}
                for g, p in product(groups or [{}], counts)
            ]
    elif len(args.cases) > 1 or groups or given or args.params:
        raise InputError(
            "give one file of cases, which holds their options too, or values of DELTA"
        )
    else:
        cases = args.cases[0]
    return api.survey(
        cases, out=args.out, time_limit=args.time_limit, jobs=args.jobs, scheduler=args.scheduler
    )


def certify(args: Namespace) -> Result:
    return _save_certificate(api.certify(load_code(args), method=args.method), args.output)


def verify(args: Namespace) -> Result:
    return api.verify(args.file, cnf=args.cnf, drat=args.drat)


def verifier(args: Namespace) -> Result:
    if args.output is None:
        return Result("done", "", {"source": api.verifier_source()})
    write_bytes(args.output, api.verifier_source().encode())
    advice = f"run `python3 -I {args.output} CERTIFICATE`" * (args.output != "-")
    return Result("done", advice, {"output": args.output})


def report(args: Namespace) -> Result:
    return api.report(args.file, html=args.output, latex=args.latex)


def analyze(args: Namespace) -> Result:
    return api.analyze(load_code(args), time_limit=args.time_limit)


def equivalent(args: Namespace) -> Result:
    return api.equivalent(load_code(args), load_code(args, args.other), time_limit=args.time_limit)


def export(args: Namespace) -> Result:
    if args.output is None:
        raise InputError("with --json, give -o FILE for the matrix")
    if args.format == "npy" and args.output == "-" and sys.stdout.isatty():
        raise InputError("npy is a binary format; give -o FILE")
    code = load_code(args)
    api.export(code, args.output, format=args.format, matrix=args.matrix)
    message = f"wrote the {args.matrix} matrix to {args.output}" * (args.output != "-")
    return Result("done", message, {"output": args.output, "notes": reading_notes(code)})

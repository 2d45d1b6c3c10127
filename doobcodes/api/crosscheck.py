"""`crosscheck`: theorem and search side by side, each certified, each confirming the other."""

import subprocess
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import numpy as np

from algebraic.graphs import choose_for_delta
from certify.certificate import Certificate
from doobcodes.api.certify import certify_own
from doobcodes.api.construct import construct
from doobcodes.api.save import save
from doobcodes.api.search import search
from doobcodes.api.verifier_source import verifier_source
from doobcodes.api.verify import verify
from doobcodes.codes.layout import xi_representatives
from doobcodes.crosschecks import paper_claims
from doobcodes.questions import make_question
from doobcodes.result import Result
from doobcodes.tables import markdown_table
from doobcore.arithmetic.polynomial import format_polynomial
from doobcore.partition import Partition
from doobcore.runtime.errors import GaveUpError, InputError, InternalError
from doobcore.runtime.files import StrPath, make_folder, write_bytes
from doobcore.runtime.limits import Deadline
from solver.backends import NAMES
from solver.blocks import Blocks
from solver.model import Model

_STANDALONE_UP_TO = 15


def confirm_in_model(partition: Partition) -> int:
    """Each xi-orbit of blocks must be an option of the solver's model, and together a solution."""
    question, _ = make_question(partition.delta, {"poly": partition.polynomial})
    model = Model(Blocks(question, Deadline(), table=True), Deadline())
    options = [model.option_of(a, b) for a, b in xi_representatives(partition).tolist()]
    if None in options or not model.cover.is_solution(np.array(options)):
        raise InternalError(
            f"the construction does not satisfy the model at delta = {partition.delta}"
        )
    return len(options)


def _keep(certificate: Certificate, path: Path) -> str:
    """Write a certificate, and have both verifiers read it back."""
    save(certificate, path)
    if (result := verify(path)).status != "verified":
        raise InternalError(f"{path} is rejected: {result.message}")
    if certificate.claims["delta"] <= _STANDALONE_UP_TO:
        command = [sys.executable, "-I", "-", str(path)]
        run = subprocess.run(
            command, input=verifier_source().encode(), capture_output=True, check=False
        )
        if run.returncode or not run.stdout.startswith(b"VERIFIED"):
            raise InternalError(f"the stand-alone verifier rejects {path}: {run.stdout.decode()}")
    return path.name


def _case(delta: int, folder: Path, log: Callable[[str], object]) -> dict[str, Any]:
    log(f"delta {delta}: constructing and certifying")
    partition = construct(delta)
    certificate = certify_own(partition)
    polynomial = partition.polynomial or ()
    row = {"delta": delta, "polynomial": format_polynomial(polynomial)}
    row |= {"m": certificate.claims["m"], "n": certificate.claims["n"]}
    files = {"theorem": _keep(certificate, folder / f"delta{delta}-theorem.json")}
    strategies = {}
    for backend in NAMES:
        log(f"delta {delta}: searching with {backend} and certifying")
        result = search(delta, backend=backend)
        if result.status == "unknown":
            raise GaveUpError(f"delta {delta}, {backend}: {result.message}")
        if result.status != "found" or result.certificate is None:
            raise InternalError(f"the search contradicts the construction: {result.message}")
        files[backend] = _keep(result.certificate, folder / f"delta{delta}-{backend}.json")
        strategies[backend] = result["strategy"]
    in_model = cases = None
    if "complete" in strategies.values():
        log(f"delta {delta}: finding the construction in the solver's model")
        in_model = confirm_in_model(partition)
    if delta % 2 and delta <= paper_claims.MAX_DELTA:
        log(f"delta {delta}: testing the paper's intermediate claims")
        cases = paper_claims.PaperClaims(polynomial).run()
    return row | {
        "certificates": files,
        "strategies": strategies,
        "orbits_in_model": in_model,
        "claim_cases": cases,
    }


def _tables(rows: list[dict[str, Any]]) -> str:
    agreement = markdown_table(
        ["delta", "graph", "polynomial", "theorem", *NAMES, "theorem in model", "certificates"],
        [
            [
                row["delta"],
                f"D({row['m']},{row['n']})",
                row["polynomial"],
                "valid",
                *(f"valid, {row['strategies'][name]}" for name in NAMES),
                f"all {row['orbits_in_model']} orbits" if row["orbits_in_model"] else "not built",
                f"`delta{row['delta']}-*.json`",
            ]
            for row in rows
        ],
    )
    claims = markdown_table(
        [
            "delta",
            "Yamada's formula",
            "matching of cosets",
            "3 divides s N_s",
            "Theorem 1",
            "Theorem 2",
        ],
        [[row["delta"], *row["claim_cases"].values()] for row in rows if row["claim_cases"]],
    )
    parts = [agreement]
    if not all(row["orbits_in_model"] for row in rows):
        parts.append(
            "A staged search solves restricted models, so there is no complete one to look the "
            "theorem up in."
        )
    if any(row["claim_cases"] for row in rows):
        parts += ["Cases tested of the paper's intermediate claims, all true:", claims]
    return "\n\n".join(parts) + "\n"


def crosscheck(
    deltas: Iterable[int] = (3, 5, 7, 9),
    *,
    out: StrPath = "crosscheck",
    log: Callable[[str], object] | None = None,
) -> Result:
    """Construct, search and certify for each delta. The status is `agree` or `unknown`.

    The certificates and `table.md` go to the folder `out`. `log` gets a line for each step.
    """
    if not (deltas := list(dict.fromkeys(deltas))):
        raise InputError("give at least one delta")
    for delta in deltas:
        choose_for_delta(delta, "auto")
    folder = make_folder(out)
    try:
        rows = [_case(int(delta), folder, log or (lambda line: None)) for delta in deltas]
    except GaveUpError as error:
        return Result("unknown", str(error))
    tables = _tables(rows)
    write_bytes(folder / "table.md", f"# Theorem and search\n\n{tables}".encode())
    message = (
        f"theorem and search agree\n\n{tables}\nThe table and the certificates are in {folder}"
    )
    return Result("agree", message, {"cases": rows, "out": str(folder)})

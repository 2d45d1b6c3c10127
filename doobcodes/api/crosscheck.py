"""`crosscheck` runs the construction and the search side by side, and certifies both."""

import subprocess
import sys
from collections.abc import Callable, Iterable
from itertools import product
from pathlib import Path
from typing import NamedTuple

from algebraic.methods import choose_for_delta
from certify.certificate import Certificate
from certify.verification import verify_certificate
from doobcodes.answers.checking import certify_own
from doobcodes.api.certificates import verifier_source
from doobcodes.api.construct import construct
from doobcodes.api.save import save
from doobcodes.api.search import search
from doobcodes.api.symmetries import equivalent
from doobcodes.crosschecks import paper_claims
from doobcodes.crosschecks.comparisons import check_proposition, confirm_in_model
from doobcodes.crosschecks.tables import TITLE, Row, tables
from doobcodes.inputs.questions import make_question
from doobcodes.render.progress import progress_bar
from doobcodes.result import Result
from doobcore.arithmetic.polynomial import format_polynomial
from doobcore.partition import Partition
from doobcore.runtime.errors import GaveUpError, InputError, InternalError, InvalidError
from doobcore.runtime.files import StrPath, check_writable, take_notes, write_bytes
from doobcore.runtime.folders import exclusive_folder
from solver.backends import NAMES
from solver.search import backend_strategy, require_room

Log = Callable[[str], object]

_STANDALONE_UP_TO = 15
"""Past this delta, the stand-alone verifier takes longer than all the rest."""
_BACK_ENDS_UP_TO = 25
"""At this delta the back ends take 2 GB and many minutes, and at delta + 2 four times that."""
_TABLE = "table.md"


class _Search(NamedTuple):
    """This says how both back ends search for one delta."""

    strategy: str
    symmetry: str


def _certificate_path(folder: Path, delta: int, source: str) -> Path:
    return folder / f"delta{delta}-{source}.json"


def _search_for(delta: int) -> _Search:
    """Choose the strategy and the group for one delta, in the same way on every machine.

    The back ends choose as many blocks as they can, since they are what is being checked.
    Beyond that the group is larger, for odd delta: a partition is known to be invariant under it.
    """
    is_beyond = delta % 2 == 1 and delta > _BACK_ENDS_UP_TO
    symmetry = "xi,frobenius" if is_beyond else "xi"
    question, _ = make_question(delta, {"symmetry": symmetry})
    strategy = "hybrid" if is_beyond else backend_strategy(question)
    require_room(question, strategy)
    return _Search(strategy, symmetry)


def _plan(deltas: Iterable[int]) -> dict[int, _Search]:
    """Choose the search for each delta, and refuse one that is past a limit or the memory."""
    plan = {}
    for delta in deltas:
        choice = choose_for_delta(delta, "auto")
        plan[choice.target.delta] = _search_for(choice.target.delta)
        choice.require_room()
    if not plan:
        raise InputError("give at least one delta")
    return plan


def _keep(certificate: Certificate, path: Path) -> str:
    """Write a certificate, and have both verifiers read it back."""
    save(certificate, path)
    try:
        with progress_bar("verifying") as progress:
            verify_certificate(path, progress)
    except InvalidError as error:
        raise InternalError(f"{path} is rejected: {error}") from None
    if certificate.claims["delta"] <= _STANDALONE_UP_TO:
        command = [sys.executable, "-I", "-", str(path)]
        program = verifier_source(path).encode()
        run = subprocess.run(command, input=program, capture_output=True, check=False)
        if run.returncode or not run.stdout.startswith(b"VERIFIED"):
            raise InternalError(f"the stand-alone verifier rejects {path}: {run.stdout.decode()}")
    return path.name


def _searched(delta: int, backend: str, how: _Search) -> Certificate:
    """Search with one back end, and return the certificate of the partition that it finds."""
    # With one seed, two hybrid searches that need no back end would be one and the same.
    seed = NAMES.index(backend) if how.strategy == "hybrid" else 0
    result = search(delta, backend=backend, strategy=how.strategy, symmetry=how.symmetry, seed=seed)
    if result.status == "unknown":
        raise GaveUpError(f"delta {delta}, {backend}: {result.message}")
    if result.status != "found" or result.certificate is None:
        raise InternalError(f"the search contradicts the construction: {result.message}")
    return result.certificate


def _paper_tests(partition: Partition, log: Log) -> Row:
    delta = partition.delta
    if delta % 2 == 0 or delta > paper_claims.MAX_DELTA:
        return {"claim_cases": None, "proposition": None}
    log(f"delta {delta}: testing the paper's intermediate claims")
    cases = paper_claims.PaperClaims(partition.polynomial or ()).run()
    log(f"delta {delta}: comparing the construction with a recursive code")
    recursive = construct(delta, method="recursive")
    verdict = equivalent(partition, recursive).status
    return {"claim_cases": cases, "proposition": check_proposition(partition, recursive, verdict)}


def _theorem(delta: int, how: _Search, folder: Path, log: Log) -> Row:
    log(f"delta {delta}: constructing and certifying")
    partition = construct(delta)
    certificate = certify_own(partition)
    name = _keep(certificate, _certificate_path(folder, delta, "theorem"))
    in_model = None
    if how.strategy == "complete":
        log(f"delta {delta}: finding the construction in the solver's model")
        in_model = confirm_in_model(partition)
    return {
        "delta": delta,
        "polynomial": format_polynomial(partition.polynomial or ()),
        "m": certificate.claims["m"],
        "n": certificate.claims["n"],
        "certificates": {"theorem": name},
        "strategies": dict.fromkeys(NAMES, how.strategy),
        "symmetry": how.symmetry.split(","),
        "orbits_in_model": in_model,
        **_paper_tests(partition, log),
    }


def _case(delta: int, how: _Search, folder: Path, log: Log) -> Row:
    """Return the table's row for one delta. To save memory, one partition is held at a time."""
    row = _theorem(delta, how, folder, log)
    for backend in NAMES:
        log(f"delta {delta}: searching with {backend} and certifying")
        path = _certificate_path(folder, delta, backend)
        row["certificates"][backend] = _keep(_searched(delta, backend, how), path)
    return row


def crosscheck(
    deltas: Iterable[int] = (3, 5, 7, 9), *, out: StrPath = "crosscheck", log: Log | None = None
) -> Result:
    """Construct, search and certify for each delta. The status is `agree` or `unknown`.

    For odd delta up to 9 it also tests the paper's lemmas, and its last proposition. The searches
    are under xi, and the back ends choose most blocks. For odd delta from 27 on they are under
    xi and frobenius, by the hybrid strategy.

    Args:
        deltas: The ranks of the modules Z4^delta, odd or even.
        out: The folder for the certificates and `table.md`.
        log: A function that gets a line for each step, such as `print`.

    >>> import doobcodes
    >>> result = doobcodes.crosscheck([3], out="checked")
    >>> result.status, result["cases"][0]["proposition"]["equivalent"]
    ('agree', 'inequivalent')
    """
    plan = _plan(deltas)
    rows: list[Row] = []
    status, verdict = "agree", "theorem and search agree"
    with exclusive_folder(out) as folder:
        check_writable(folder / _TABLE)
        for delta, source in product(plan, ("theorem", *NAMES)):
            check_writable(_certificate_path(folder, delta, source))
        try:
            for delta, how in plan.items():
                rows.append(_case(delta, how, folder, log or (lambda line: None)))
        except GaveUpError as error:
            status, verdict = "unknown", str(error)
        if not rows:
            return Result(status, verdict)
        text = tables(rows)
        write_bytes(folder / _TABLE, f"{TITLE}\n\n{text}".encode())
        notes = take_notes()
    message = f"{verdict}\n\n{text}\nThe table and the certificates are in {folder}"
    return Result(status, message, {"cases": rows, "out": str(folder), "notes": notes})

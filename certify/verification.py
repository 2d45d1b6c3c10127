"""Check a certificate again. No claim is believed: all are derived from the evidence.

Each kind has one function. It reads all its evidence, checks it, and returns the claims that
follow. The order of those steps decides the exit code, and is the rule in docs/certificates.md.
"""

import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from certify.certificate import Certificate, impossible_claims, write_certificate
from certify.codes.claims import check, code_claims
from certify.codes.cyclic import cyclic_claims, no_cyclic_claims
from certify.codes.product import verify_product
from certify.reading import read_matrix, read_partition, read_question
from certify.refutations.cover import check_obstructions, clauses, read_obstructions
from certify.refutations.drat import check_lemmas, read_proof
from certify.refutations.local import verify_local
from certify.refutations.local_count import verify_count
from certify.refutations.no_code import verify_no_additive_code, verify_no_code
from certify.refutations.options import rebuild
from certify.stated import Stated, fields, read_lines, read_stated, require_same
from certify.stated import Verified as Verified
from doobcore.runtime.batches import Progress, no_progress
from doobcore.runtime.errors import InvalidError, brief, require_list
from doobcore.runtime.files import StrPath, located


def _partition(stated: Stated, progress: Progress) -> Verified:
    partition = read_partition(stated, progress)
    claims = code_claims(partition, check(partition, progress=progress))
    return Verified(stated.kind, claims, stated.evidence, partition)


def _check_matrix(stated: Stated, progress: Progress) -> Verified:
    matrix = read_matrix(stated)
    claims = code_claims(matrix, check(matrix, progress=progress))
    return Verified(stated.kind, claims, stated.evidence, matrix)


def _cyclic(stated: Stated, progress: Progress) -> Verified:
    matrix = read_matrix(stated)
    return Verified(stated.kind, cyclic_claims(matrix, progress), stated.evidence, matrix)


def _no_cyclic(stated: Stated, progress: Progress) -> Verified:
    claims, evidence = no_cyclic_claims(stated.claims.get("delta"))
    require_same(stated.evidence, evidence, "evidence")
    return Verified(stated.kind, claims, evidence)


def _impossible(stated: Stated, progress: Progress) -> Verified:
    method = "drat" if "drat" in stated.evidence else "obstructions"
    names = "question", "items", "options", method
    asked, items, options, proof = fields(stated.evidence, "evidence", *names)
    question = read_question(asked)
    require_list(items, "evidence.items")
    if method == "drat":
        lines = read_lines(proof, "evidence.drat", stated.folder)
        steps = read_proof(lines, progress)
    else:
        read_obstructions(proof, len(items))

    model = rebuild(question, progress)
    require_same(items, model.items, "evidence.items")
    require_same(options, model.options, "evidence.options")
    claims = impossible_claims(question)
    if method == "obstructions":
        check_obstructions(model, question, proof, progress)
        return Verified(stated.kind, claims, stated.evidence, model=model)
    cnf = clauses(model, question, progress)
    check_lemmas(cnf, steps, progress)
    text = "".join(line + "\n" for line in lines)
    return Verified(stated.kind, claims, stated.evidence, drat=(cnf, text), model=model)


KINDS: dict[str, Callable[[Stated, Progress], Verified]] = {
    "partition": _partition,
    "check-matrix": _check_matrix,
    "cyclic": _cyclic,
    "no-cyclic": _no_cyclic,
    "impossible": _impossible,
    "impossible-local": verify_local,
    "impossible-count": verify_count,
    "product": verify_product,
    "no-code": verify_no_code,
    "no-additive-code": verify_no_additive_code,
}


@contextmanager
def _as_file(certificate: StrPath | Certificate) -> Iterator[StrPath]:
    """A certificate in memory is written out, so that what is checked is what would be saved."""
    if not isinstance(certificate, Certificate):
        yield certificate
        return
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "certificate.json")
        # No test needs this: it refuses streams and taken names, and the folder is new.
        write_certificate(certificate, path)
        yield path


def verify_certificate(
    certificate: StrPath | Certificate, progress: Progress = no_progress
) -> Verified:
    """Raises `InvalidError` if the certificate is false, `InputError` if it is unreadable."""
    with _as_file(certificate) as path, located(path):
        stated = read_stated(path)
        if stated.kind not in KINDS:
            raise InvalidError(
                f"unknown kind of certificate {brief(stated.kind)}", reason="unknown kind"
            )
        found = KINDS[stated.kind](stated, progress)
        require_same(stated.claims, found.claims, "certificate.claims")
        return found

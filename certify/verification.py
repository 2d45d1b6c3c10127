"""Check a certificate again. No claim is believed: all are derived from the evidence.

Each kind has one row in `KINDS`. Its function reads all the evidence, checks it, and returns the
claims that follow. The order of those steps decides the exit code, and is the rule in
docs/formats.md.
"""

import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from certify.certificate import Certificate, write_certificate
from certify.codes.claims import code_claims, cyclic_claims, verify_partition
from certify.codes.concatenated import check_concatenated, read_concatenated
from certify.codes.product import check_product, read_product
from certify.reading import read_matrix, read_partition
from certify.refutations.complete import verify_complete
from certify.refutations.local import verify_local
from certify.refutations.local_count import verify_count
from certify.refutations.no_code import verify_no_additive_code, verify_no_code, verify_no_cyclic
from certify.refutations.no_cyclic import verify_no_cyclic_in_graph
from certify.stated import AnyCode, Stated, Verified, read_stated, require_same
from doobcore.runtime.batches import Progress, no_progress
from doobcore.runtime.errors import InputError, InvalidError, brief
from doobcore.runtime.files import StrPath, located

Code = TypeVar("Code", bound=AnyCode)


class Kind(NamedTuple):
    verify: Callable[[Stated, Progress], Verified]
    read_code: Callable[[Stated, Progress], AnyCode] | None = None


def _about_a_code(
    read: Callable[[Stated, Progress], Code], claims: Callable[[Code, Progress], dict[str, Any]]
) -> Kind:
    def verify(stated: Stated, progress: Progress) -> Verified:
        code = read(stated, progress)
        return Verified(stated.kind, claims(code, progress), stated.evidence, code)

    return Kind(verify, read)


KINDS = {
    "partition": Kind(verify_partition, read_partition),
    "check-matrix": _about_a_code(read_matrix, code_claims),
    "cyclic": _about_a_code(read_matrix, cyclic_claims),
    "cyclic-concatenated": _about_a_code(read_concatenated, check_concatenated),
    "no-cyclic": Kind(verify_no_cyclic),
    "impossible": Kind(verify_complete),
    "impossible-local": Kind(verify_local),
    "impossible-count": Kind(verify_count),
    "product": _about_a_code(read_product, check_product),
    "no-code": Kind(verify_no_code),
    "no-additive-code": Kind(verify_no_additive_code),
    "no-cyclic-in-graph": Kind(verify_no_cyclic_in_graph),
}


def stated_code(kind: object, evidence: dict[str, Any], folder: Path) -> AnyCode:
    """Return the code in a certificate. It is not checked, so no fault here is a verdict."""
    read = KINDS[kind].read_code if isinstance(kind, str) and kind in KINDS else None
    if read is None:
        raise InputError(
            f"this is a certificate of the kind {brief(kind)}, which holds no code; it is for "
            "`doob verify` or `doob report`"
        )
    try:
        return read(Stated(str(kind), {}, evidence, folder), no_progress)
    except InvalidError as error:
        raise InputError(f"the certificate is damaged: {error}") from None


@contextmanager
def _as_file(certificate: StrPath | Certificate) -> Iterator[StrPath]:
    """Yield a certificate's file. One in memory is written out, and so is checked as if saved."""
    if not isinstance(certificate, Certificate):
        yield certificate
        return
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "certificate.json")
        # No test needs this: it refuses streams, and this is a file.
        write_certificate(certificate, path)
        yield path


def verify_certificate(
    certificate: StrPath | Certificate, progress: Progress = no_progress
) -> Verified:
    """Derive the claims of a certificate from its evidence, and compare them with the stated ones.

    This raises `InvalidError` if the certificate is false, and `InputError` if it is unreadable.
    """
    with _as_file(certificate) as path, located(path):
        stated = read_stated(path)
        if stated.kind not in KINDS:
            raise InvalidError(
                f"unknown kind of certificate {brief(stated.kind)}", reason="unknown kind"
            )
        found = KINDS[stated.kind].verify(stated, progress)
        require_same(stated.claims, found.claims, "certificate.claims")
        return found

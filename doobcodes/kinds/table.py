"""Each kind of certificate has one record here, for its messages, its report and its Coq file."""

import shlex
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from certify.certificate import Certificate, certified_code, document
from certify.stated import Verified
from doobcodes.exports.coq import codes as coq_codes
from doobcodes.exports.coq import count as coq_count
from doobcodes.exports.coq import graphs as coq_graphs
from doobcodes.exports.coq import refutations as coq_refutations
from doobcodes.exports.coq.script import Script
from doobcodes.kinds import additive, concatenated, impossible, no_code, no_cyclic, product
from doobcodes.render.content import BIBTEX, Content
from doobcodes.render.formulas import plain
from doobcore.partition import module_name
from doobcore.runtime.errors import InputError, brief

_COQ_CODE_BITS = 18
"""Coq's checker lists the module. For delta = 10 it would take minutes and gigabytes."""


@dataclass(frozen=True)
class Kind:
    """The functions that present one kind of certificate.

    Attributes:
        verdict: Returns the lines that a command prints.
        report: Returns the content of the report.
        coq: Returns the file for Coq.
        written_proof: True if the verifiers check only the facts that a written argument uses.
        coq_bits: Coq takes a module of up to 2 to this many elements, or any if this is None.
    """

    verdict: Callable[[Verified], str]
    report: Callable[[Verified], Content]
    coq: Callable[[Verified], Script]
    written_proof: bool = False
    coq_bits: int | None = None


_ADDITIVE = Kind(
    additive.verdict, additive.report, coq_codes.matrix_script, coq_bits=_COQ_CODE_BITS
)
_IMPOSSIBLE = Kind(impossible.verdict, impossible.report, coq_refutations.refutation_script)
_written = partial(Kind, written_proof=True)

KINDS = {
    "partition": replace(_ADDITIVE, coq=coq_codes.partition_script),
    "check-matrix": _ADDITIVE,
    "cyclic": _ADDITIVE,
    "impossible": _IMPOSSIBLE,
    "impossible-local": _IMPOSSIBLE,
    "impossible-count": replace(_IMPOSSIBLE, coq=coq_count.count_script),
    "product": _written(product.verdict, product.report, coq_graphs.product_script),
    "cyclic-concatenated": _written(
        concatenated.verdict, concatenated.report, coq_graphs.concatenated_script
    ),
    "no-code": _written(no_code.verdict, no_code.report, coq_graphs.no_code_script),
    "no-additive-code": _written(
        no_code.verdict, no_code.additive_report, coq_graphs.no_additive_script
    ),
    "no-cyclic": _written(no_cyclic.verdict, no_cyclic.report, coq_graphs.no_cyclic_script),
    "no-cyclic-in-graph": _written(
        no_cyclic.verdict, no_cyclic.report, coq_graphs.no_cyclic_in_graph_script
    ),
}


def kind_named(name: str) -> Kind:
    if name not in KINDS:
        raise InputError(f"unknown kind of certificate {brief(name)}")
    return KINDS[name]


def _as_verified(certificate: Certificate) -> Verified:
    evidence = document(certificate)["evidence"]
    return Verified(certificate.kind, certificate.claims, evidence, certified_code(certificate))


def verdict(certificate: Certificate | Verified) -> str:
    """Return the lines that state what a checked certificate proves."""
    found = certificate if isinstance(certificate, Verified) else _as_verified(certificate)
    return kind_named(found.kind).verdict(found)


def argument(certificate: Certificate) -> list[str]:
    """Return the steps of a written proof with this case's numbers, as plain text."""
    content = kind_named(certificate.kind).report(_as_verified(certificate))
    return [plain(step) for step in content.steps]


def report_content(found: Verified, file_name: str, digest: str, version: str) -> Content:
    """Return the report on a certificate, with the commands that verify its file."""
    kind = kind_named(found.kind)
    trusted = "That leaves to be trusted: the verifier that you run, Python and the machine."
    name = shlex.quote(f"./{file_name}" if file_name.startswith("-") else file_name)
    commands = [
        f"doob verify {name}",
        f"doob verifier --for {name} -o verifier.py",
        f"python3 -I verifier.py {name}",
    ]
    if kind.written_proof:
        trusted += (
            " The verifier checks the numbers. The argument is our own, and not peer reviewed."
            " The last two commands have the proof assistant Coq check the argument too."
        )
        commands += [f"doob verify {name} --coq Proof.v", "coqc Proof.v"]
    content, bibtex = kind.report(found), BIBTEX.substitute(version=version)
    return replace(content, digest=digest, trusted=trusted, commands=commands, bibtex=bibtex)


def coq_exporter(name: str, claims: dict[str, Any]) -> Callable[[Verified], Script]:
    """Return the function that writes a kind for Coq, or refuse what is past the limits.

    The claims may still be unchecked.
    """
    kind = kind_named(name)
    delta, gamma, limit = claims.get("delta"), claims.get("gamma"), kind.coq_bits
    if limit and isinstance(delta, int) and isinstance(gamma, int) and 2 * delta + gamma > limit:
        raise InputError(
            f"{module_name(delta, gamma)} has 2^{2 * delta + gamma} elements, and the limit in Coq "
            f"for the kind {name} is 2^{limit}, as for delta = {limit // 2}"
        )
    return kind.coq


def coq_source(found: Verified) -> str:
    """Return the text of the file with which Coq checks a certificate."""
    return coq_exporter(found.kind, found.claims)(found).text()

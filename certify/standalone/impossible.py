"""Certificates of the kind "impossible".

The claim is that a question has no partition. The evidence lists all items and options, and proves
that they have no cover.
"""

from __future__ import annotations

from typing import Any

from certify.standalone.core import Certificate, provided, provides
from certify.standalone.cover import build_model
from certify.standalone.question import read_question
from certify.standalone.reading import fields, list_of, require_same


@provides("impossible")
def check_impossible(certificate: Certificate) -> dict[str, Any]:
    method = "drat" if "drat" in certificate.evidence else "obstructions"
    names = "question", "items", "options", method
    asked, items, options, _ = fields(certificate.evidence, "the evidence", *names)
    question = read_question(asked)
    list_of(items, "items")
    check_no_cover = provided(f"impossible/{method}")(certificate)  # This only reads the proof.

    # Claim: the listed items and options are those of the question, and none is left out.
    model = build_model(question)
    require_same(items, model.items, "items")
    require_same(options, model.options, "options")

    # Claim: they have no cover.
    check_no_cover(question, model)
    return {**asked, "partition_exists": False}

"""No partition exists, because a few items cannot be covered.

The certificate names a subgroup K of the question's group. A partition that the group keeps is
kept by K, so it is enough to show that K keeps none.

An item is an orbit of nonzero elements under K and -1. The certificate lists one element of each
of a few `items`, and of a few `others`. It also lists every admissible block through those of the
`items`. This program finds those blocks again, and from them the options. A partition that K
keeps would choose options that cover each of the `items` once, and each of the `others` at most
once. The proof shows that there is no such choice.
"""

from __future__ import annotations

from typing import Any

from certify.standalone.core import Certificate, provided, provides, require_form
from certify.standalone.local_options import Listing, derive_options
from certify.standalone.local_subgroup import read_subgroup_element
from certify.standalone.notation import read_element
from certify.standalone.question import Question, read_question
from certify.standalone.reading import fields, list_of

LOCAL_PROOFS = ("no_option", "congruence", "inequality", "drat")
MAX_SUBGROUP_GENERATORS = 16


def read_listing(evidence: dict[str, Any], question: Question) -> Listing:
    def elements(value: Any, place: str) -> list[int]:
        return [read_element(text, place, question.module) for text in list_of(value, place)]

    entries = list_of(evidence["subgroup"], "subgroup")
    require_form(len(entries) <= MAX_SUBGROUP_GENERATORS, "the subgroup has too many generators")
    subgroup = [read_subgroup_element(entry, question) for entry in entries]
    items = elements(evidence["items"], "items")
    require_form(items, "there are no items")
    others = elements(evidence["others"], "others")
    lists = list_of(evidence["blocks"], "blocks", len(items))
    return Listing(subgroup, items, others, [elements(mates, "blocks") for mates in lists])


@provides("impossible-local")
def check_impossible_local(certificate: Certificate) -> dict[str, Any]:
    evidence = certificate.evidence
    methods = [name for name in LOCAL_PROOFS if name in evidence]
    require_form(methods, "the evidence lacks a proof")
    fields(evidence, "evidence", "question", "subgroup", "items", "others", "blocks", methods[0])
    question = read_question(evidence["question"])
    listing = read_listing(evidence, question)
    check_proof = provided(f"impossible-local/{methods[0]}")(certificate, listing)

    check_proof(derive_options(question, listing))
    return {**evidence["question"], "partition_exists": False}

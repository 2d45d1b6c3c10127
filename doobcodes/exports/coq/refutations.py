"""The theorem that no invariant partition exists, from a whole or a local refutation."""

from collections.abc import Iterator
from typing import Any

from certify.arithmetic.space import Space
from certify.reading import read_question
from certify.refutations.cover import Cover, clauses
from certify.refutations.drat import read_proof
from certify.stated import Verified
from doobcodes.exports.coq.cover import local_cover, whole_cover, witnesses
from doobcodes.exports.coq.hints import with_hints
from doobcodes.exports.coq.script import (
    EVALUATE,
    Script,
    embedded,
    listed,
    numerals,
    polynomial_term,
    record,
    symmetry_term,
)
from doobcore.question import Question
from doobcore.runtime.errors import InputError

MAX_PAIRS = 600_000
"""The checker tries each element with each required item. This admits Z4^5 with no group."""
MAX_PROOF_NUMBERS = 1_000_000
"""Coq takes minutes and gigabytes to read that many."""
_TRIMMING = 20
"""Give up on a proof this many times too long, although leaving out lemmas will shorten it."""


def _require_few_pairs(question: Question, required: int) -> None:
    bits = 2 * question.delta + question.gamma
    if required << bits > MAX_PAIRS:
        raise InputError(
            f"the refutation has {required:,} items on {1 << bits:,} elements, and the limit for "
            f"Coq is {MAX_PAIRS:,} for their product"
        )


def _question_term(question: Question) -> str:
    space = Space(question.delta, question.gamma)
    return record(
        delta=question.delta,
        gamma=question.gamma,
        polynomial=polynomial_term(question.polynomial),
        generators=listed(symmetry_term(space, entry) for entry in question.symmetry),
        params=question.params,
        pure_permutation=str(question.permutation).lower(),
        teichmuller_triples=str(question.triples == "teichmuller").lower(),
    )


def _weighting(script: Script, name: str, stated: dict[str, Any]) -> str:
    pairs = [f"({item}%N, {weight})" for item, weight in enumerate(stated["weights"]) if weight]
    weights = script.define_list(f"{name}_of_items", "N * Z", pairs, "Z")
    return script.define_record(
        name, weights=weights, triple_weight=f"({stated['triple_weight']})%Z"
    )


def _congruence(script: Script, stated: dict[str, Any]) -> str:
    return f"ByCongruence {stated['modulus']} {_weighting(script, 'the_weights', stated)}"


def _obstructions(script: Script, question: Question, obstructions: list[dict[str, Any]]) -> str:
    if question.params[2] != 1:
        return _congruence(script, obstructions[0])  # Each of them is a whole proof.
    congruences = [
        f"({stated['modulus']}, {_weighting(script, f'weights_{number}', stated)})"
        for number, stated in enumerate(obstructions, 1)
    ]
    return f"BySplit {listed(congruences, 'Z')}"


def _meanings(cover: Cover) -> Iterator[tuple[int, str]]:
    """Each variable after those of the options, with its meaning as in Encoding.v."""
    terms = [f"Seen {item} {v}" for item, holders in enumerate(cover.holders()) for v in holders]
    if cover.counts_triples:
        rows = 1 + sum(own > 0 for own in cover.triples)
        _, most = cover.triple_bounds
        terms += [f"Count {row} {k}" for row in range(rows) for k in range(most + 1)]
    return enumerate(terms, len(cover.options) + 1)


def _clauses(script: Script, cover: Cover, drat: str) -> str:
    def is_link(clause: list[int]) -> bool:
        return any(abs(literal) > len(cover.options) for literal in clause)

    cnf = sorted(clauses(cover), key=is_link)  # Clause i then says that item i is covered.
    proof = with_hints(cnf, read_proof(drat.splitlines()), _TRIMMING * MAX_PROOF_NUMBERS)
    if proof is None or proof.size() > MAX_PROOF_NUMBERS:
        raise InputError(
            f"the DRAT proof is too long: the limit for Coq is {MAX_PROOF_NUMBERS:,} numbers, with "
            "the hints; `search` without `--proof drat` may find a shorter one"
        )

    required = cover.required
    variables = {abs(literal) for place in proof.used for literal in cnf[place]}
    helpers = [f"({v}, {meaning})" for v, meaning in _meanings(cover) if v in variables]
    covering = [f"({item}%N, {listed(cnf[item])})" for item in proof.used if item < required]
    links = [listed(cnf[place]) for place in proof.used if place >= required]
    lemmas = [f"Step {listed(lemma)} {listed(hints, 'positive')}" for lemma, hints in proof.lemmas]
    script.define_record(
        "the_proof",
        helpers=script.define_list("the_helpers", "N * meaning", helpers, "N"),
        covering=script.define_list("the_covering", "N * list Z", covering, "Z"),
        links=script.define_list("the_links", "list Z", links, "Z"),
        lemmas=script.define_list("the_lemmas", "step", lemmas, "Z"),
    )
    return "ByClauses the_proof"


def _argument(script: Script, cover: Cover, verified: Verified) -> str:
    """Define the data of the proof that there is no cover, and return its term."""
    evidence = verified.evidence
    if verified.drat is not None:
        return _clauses(script, cover, verified.drat[1])
    if "obstructions" in evidence:
        return _obstructions(script, cover.question, evidence["obstructions"])
    if "congruence" in evidence:
        return _congruence(script, evidence["congruence"])
    if "inequality" in evidence:
        return f"ByInequality {_weighting(script, 'the_weights', evidence['inequality'])}"
    if "no_option" in evidence:  # That item weighs 1, and no option weighs anything.
        alone = {"weights": [0] * evidence["no_option"] + [1], "triple_weight": 0}
        return f"ByInequality {_weighting(script, 'the_weights', alone)}"
    raise InputError(
        "this refutation cannot be written for Coq; the limit is proofs by an item with no option, "
        "by weights, and by DRAT"
    )


def refutation_script(verified: Verified) -> Script:
    evidence = verified.evidence
    question = read_question(evidence["question"])
    _require_few_pairs(question, len(evidence["items"]))
    read_cover = whole_cover if verified.kind == "impossible" else local_cover
    items, cover = read_cover(question, evidence)

    script = Script("CheckRefutation")
    elements = numerals(embedded(items.space, items.representatives))
    with_triples = zip(cover.options, cover.triples, strict=True)
    options = [f"({listed(own)}, {triples})" for own, triples in with_triples]
    subgroup = [f"({listed(letters)}, {exponent})" for letters, exponent in items.subgroup]
    products = [listed(letters) for letters in witnesses(items, cover)]
    script.define_record(
        "the_refutation",
        subgroup=listed(subgroup, "N"),
        representatives="vectors "
        + script.define_list("the_items", "Number.uint", elements, "uint"),
        required_count=items.required,
        listed_options=script.define_list("the_options", "list N * N", options, "N"),
        witnesses=script.define_list("the_witnesses", "list N", products, "N"),
        final_argument=_argument(script, cover, verified),
    )
    script.conclude(
        "no_invariant_partition",
        f"  ~ exists H, invariant_partition\n{_question_term(question)} H",
        f"apply (check_refutation_sound _ the_refutation). {EVALUATE}",
    )
    return script

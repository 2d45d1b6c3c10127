"""Write the theorem that no invariant partition exists, from a whole or a local refutation."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain
from typing import Any

from certify.refutations.cover import Cover, clauses
from certify.refutations.drat import read_proof
from certify.stated import Verified
from doobcodes.exports.coq.cover import Items
from doobcodes.exports.coq.hints import with_hints
from doobcodes.exports.coq.plans import Plan, plans
from doobcodes.exports.coq.questions import group_word_term, question_script
from doobcodes.exports.coq.script import Script, embedded, listed, natural, numerals
from doobcodes.exports.coq.witnesses import witnesses
from doobcore.partition import Ints
from doobcore.runtime.errors import InputError

MAX_PROOF_NUMBERS = 1_000_000
"""Coq takes minutes and gigabytes to read a proof with this many numbers."""
_TRIMMING = 20
"""A proof this many times too long is refused before its unneeded lemmas are left out."""
_COMMON = 16
"""A witness for more than one in so many of an item's blocks is tried on all of them."""


def _weighting(script: Script, name: str, stated: dict[str, Any]) -> str:
    pairs = [f"({item}%N, {weight})" for item, weight in enumerate(stated["weights"]) if weight]
    weights = script.define_list(f"{name}_of_items", "N * Z", pairs, "Z")
    return script.define_record(
        name, weights=weights, triple_weight=f"({stated['triple_weight']})%Z"
    )


def _meanings(cover: Cover) -> Iterator[tuple[int, str]]:
    """Yield each variable after those of the options, with its meaning as in Encoding.v."""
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
    if proof is None or sum(map(len, chain(*proof.lemmas))) > MAX_PROOF_NUMBERS:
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
    if "obstructions" in evidence and cover.question.params[2] == 1:
        congruences = [
            f"({stated['modulus']}, {_weighting(script, f'weights_{number}', stated)})"
            for number, stated in enumerate(evidence["obstructions"], 1)
        ]
        return f"BySplit {listed(congruences, 'Z')}"
    if "obstructions" in evidence or "congruence" in evidence:
        stated = evidence.get("congruence") or evidence["obstructions"][0]  # Any one will do.
        return f"ByCongruence {stated['modulus']} {_weighting(script, 'the_weights', stated)}"
    if "inequality" in evidence:
        return f"ByInequality {_weighting(script, 'the_weights', evidence['inequality'])}"
    # An item lies in no option. It weighs 1, and so no option weighs anything.
    alone = {"weights": [0] * evidence["no_option"] + [1], "triple_weight": 0}
    return f"ByInequality {_weighting(script, 'the_weights', alone)}"


def _plan_term(script: Script, items: Items, plan: Plan, numbers: Ints) -> str:
    """Return a plan's term. `numbers` has the number of a witness for each of its mates."""
    counts = Counter(numbers.tolist()).most_common()
    common = [number for number, count in counts if count * _COMMON > len(numbers)]
    mates = zip(numerals(embedded(items.space, plan.mates)), numbers.tolist(), strict=True)
    hints = [f"({mate}%uint, {number})" for mate, number in mates if number not in common]
    name = f"witnesses_for_item_{plan.item}"
    particular = script.define_list(name, "Number.uint * N", hints, "N") if hints else "[]"
    ties = listed(f"({listed(u)}, {listed(v)})" for u, v in plan.ties)
    return f"Plan {plan.item} {ties} {listed(common)} {particular}"


def refutation_script(verified: Verified) -> Script:
    """Return the file for a certificate of the kind `impossible` or `impossible-local`."""
    cover: Cover = verified.model
    items = Items(cover.question, verified.evidence)
    all_plans = plans(items, cover)
    witness_terms, witness_numbers = witnesses(items, all_plans)

    tactic = "refine (check_refutation_sound the_question the_refutation _)"
    script = question_script("CheckRefutation", cover.question, tactic)
    elements = embedded(items.space, items.representatives)
    with_triples = zip(cover.options, cover.triples, strict=True)
    options = [f"({listed(own)}, {triples})" for own, triples in with_triples]
    plan_terms = [
        _plan_term(script, items, plan, own)
        for plan, own in zip(all_plans, witness_numbers, strict=True)
    ]
    script.define_record(
        "the_refutation",
        subgroup=listed(group_word_term(word.letters, word.power) for word in items.subgroup),
        representatives=script.define_vectors("the_items", elements),
        orbit_elements=len(items.elements),
        required_count=natural(items.required),
        listed_options=script.define_list("the_options", "list N * N", options, "N"),
        witnesses=script.define_list("the_witnesses", "witness", witness_terms, "N"),
        plans=script.define_list("the_plans", "plan", plan_terms, "N"),
        final_argument=_argument(script, cover, verified),
    )
    return script

"""Local refutations: a few items that cannot all be covered. The rule is in docs/refutations.md.

`local_model` derives the options of the items. Here are the four proofs that no choice of them
covers each item once and each of the others at most once.
"""

from dataclasses import dataclass
from itertools import count
from typing import Any

from certify.certificate import impossible_claims
from certify.reading import read_question
from certify.refutations.cover import MAX_MODULUS, at_most_one, count_triples
from certify.refutations.drat import check_lemmas, false_proof, read_proof
from certify.refutations.local_model import Listing, LocalModel, Option, derive_model, read_listing
from certify.refutations.propagation import Clause
from certify.stated import Stated, Verified, fields, read_lines
from doobcore.runtime.batches import Progress, no_progress, reporting
from doobcore.runtime.errors import InputError, require_integer, require_list

KIND = "impossible-local"
PROOFS = ("no_option", "congruence", "inequality", "drat")
MAX_WEIGHT = 2**31


@dataclass(frozen=True)
class Weights:
    """One for each item and each of the others, and one for every triple {c, 2c, -c}."""

    weights: list[int]
    triple_weight: int

    def weigh(self, option: Option) -> int:
        return sum(self.weights[i] for i in option.numbers) + self.triple_weight * option.triples


def _read_congruence(value: Any, listing: Listing) -> tuple[int, Weights]:
    names = "modulus", "weights", "triple_weight"
    modulus, weights, triple_weight = fields(value, "evidence.congruence", *names)
    require_integer(modulus, "the modulus", 2, MAX_MODULUS)
    for weight in [*require_list(weights, "weights", len(listing.items)), triple_weight]:
        require_integer(weight, "a weight", 0, modulus - 1)
    # An other may be covered or not, so it must not count.
    return modulus, Weights(weights + [0] * len(listing.others), triple_weight)


def _read_inequality(value: Any, listing: Listing) -> Weights:
    weights, triple_weight = fields(value, "evidence.inequality", "weights", "triple_weight")
    listed = len(listing.items) + len(listing.others)
    for weight in [*require_list(weights, "weights", listed), triple_weight]:
        require_integer(weight, "a weight", -MAX_WEIGHT, MAX_WEIGHT)
    return Weights(weights, triple_weight)


def _check_no_option(model: LocalModel, item: int) -> None:
    if any(item in option.numbers for option in model.options):
        raise false_proof(f"item {item} lies in an admissible block")


def _check_congruence(
    model: LocalModel, modulus: int, weights: Weights, progress: Progress
) -> None:
    """The options of a cover weigh as much as the whole. So if each is 0, the whole is."""
    low, high = model.triple_bounds
    if weights.triple_weight and low != high:
        raise false_proof("triples have a weight, but their number is not known")
    for option in reporting(model.options, progress):
        if weights.weigh(option) % modulus:
            raise false_proof(f"the option {list(option.numbers)} does not weigh 0")
    if (sum(weights.weights) + weights.triple_weight * low) % modulus == 0:
        raise false_proof("all items together weigh 0")


def least_weight(model: LocalModel, weights: Weights) -> int:
    """The options of a cover weigh at least this much, if none of the others is positive."""
    of_triples = min(weights.triple_weight * bound for bound in model.triple_bounds)
    return sum(weights.weights) + of_triples


def _check_inequality(model: LocalModel, weights: Weights, progress: Progress) -> None:
    """Options that are not positive cannot add up to something positive."""
    if any(weight > 0 for weight in weights.weights[len(model.listing.items) :]):
        raise false_proof("one of the others has a positive weight, but need not be covered")
    for option in reporting(model.options, progress):
        if weights.weigh(option) > 0:
            raise false_proof(f"the option {list(option.numbers)} has a positive weight")
    if least_weight(model, weights) <= 0:
        raise false_proof("the whole has no positive weight")


def local_clauses(model: LocalModel, progress: Progress = no_progress) -> list[Clause]:
    """A CNF that every cover extends to satisfy. Variable i, from 1, chooses option i."""
    listing = model.listing
    holders: list[list[int]] = [[] for _ in listing.items + listing.others]
    for variable, option in enumerate(reporting(model.options, progress), 1):
        for number in option.numbers:
            holders[number].append(variable)
    fresh = count(len(model.options) + 1)
    clauses: list[Clause] = []
    for number, variables in enumerate(holders):
        progress(number, len(holders))
        if number < len(listing.items):
            clauses.append(variables)
        clauses += at_most_one(variables, fresh)
    _, n_prime, n_double_prime = model.question.params
    low, high = model.triple_bounds
    if n_prime and n_double_prime and (low > 0 or high < model.order_2_elements):
        triples = [option.triples for option in model.options]
        clauses += count_triples(triples, low, high, fresh, progress)
    return clauses


def verify_local(stated: Stated, progress: Progress) -> Verified:
    evidence = stated.evidence
    method = next((name for name in PROOFS if name in evidence), None)
    if method is None:
        raise InputError(f"evidence lacks a proof: one of {', '.join(PROOFS)}")
    fields(evidence, "evidence", "question", "subgroup", "items", "others", "blocks", method)
    question = read_question(evidence["question"])
    listing = read_listing(evidence, question, progress)
    proof, drat = evidence[method], None

    # Each proof is read before the model is derived, and checked after.
    if method == "no_option":
        item = require_integer(proof, "evidence.no_option", 0, len(listing.items) - 1)
        model = derive_model(question, listing, progress)
        _check_no_option(model, item)
    elif method == "congruence":
        modulus, weights = _read_congruence(proof, listing)
        model = derive_model(question, listing, progress)
        _check_congruence(model, modulus, weights, progress)
    elif method == "inequality":
        weights = _read_inequality(proof, listing)
        model = derive_model(question, listing, progress)
        _check_inequality(model, weights, progress)
    else:
        lines = read_lines(proof, "evidence.drat", stated.folder)
        lemmas = read_proof(lines, progress)
        model = derive_model(question, listing, progress)
        cnf = local_clauses(model, progress)
        check_lemmas(cnf, lemmas, progress)
        drat = cnf, "".join(line + "\n" for line in lines)
    return Verified(KIND, impossible_claims(question), evidence, drat=drat, model=model)

"""Why no partition exists, in sentences that could stand in a paper.

Every number and element here comes from what a checker has derived, never from the solver.
"""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from typing import Any

from certify.local import Weights, least_weight
from certify.local_blocks import Verdict
from certify.local_count import Census
from certify.local_group import ListedGroup, Word
from certify.local_model import Listing, LocalModel, derive_model
from certify.options import Model
from certify.reading import read_element
from certify.stated import Verified
from doobcodes.wording import generator_name
from doobcore.partition import module_name, no_progress
from doobcore.question import Question
from doobcore.runtime.errors import InputError

_LETTERS = "ghkqrstuvwabcdef"
"""Names for the generators of a subgroup."""
_SHOWN = 4
"""Elements of a list that a sentence spells out."""
_FAULTS = {
    Verdict.UNWANTED_TYPE: "is of a type that the parameters exclude",
    Verdict.AGAINST_TEICHMULLER: "conflicts with the Teichmueller triples",
    Verdict.OVERLAPS_AN_IMAGE: "overlaps a different block of its own orbit",
    Verdict.MOVED_WITHIN_ITSELF: "is moved within itself, which no pure permutation does",
}


def _and(parts: Sequence[str]) -> str:
    return " and ".join([", ".join(parts[:-1]), parts[-1]]) if len(parts) > 1 else parts[0]


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def _orbits(elements: Sequence[str]) -> str:
    if len(elements) == 1:
        return f"the orbit of {elements[0]}"
    shown = list(elements)
    if len(shown) > _SHOWN:
        shown[_SHOWN - 1 :] = [f"{len(elements) - _SHOWN + 1:,} more elements"]
    return f"the {len(elements):,} orbits of {_and(shown)}"


def _raised(name: str, power: int) -> str:
    if power == 1:
        return name
    return f"{name}^{power}" if name.isalpha() else f"({name})^{power}"


def word_name(word: Word, question: Question) -> str:
    names = [generator_name(question.symmetry[letter], letter) for letter in word.letters]
    product = " * ".join(_raised(name, len(list(run))) for name, run in groupby(names))
    return _raised(product, word.power)


def _setting(model: LocalModel) -> str:
    """The sentence that names the subgroup."""
    named = zip(_LETTERS, model.listing.subgroup, strict=False)
    definitions = [f"{letter} = {word_name(word, model.question)}" for letter, word in named]
    if not definitions:
        return "No symmetry is needed."
    generate = "generates" if len(definitions) == 1 else "generate"
    return f"Take the group of order {model.group.order} that {_and(definitions)} {generate}."


def _fixing(group: ListedGroup, elements: Sequence[int]) -> list[str]:
    """Names of elements that generate the stabiliser of all these elements, up to -1."""
    common = set.intersection(*(set(group.stabiliser(x)) for x in elements))
    chosen = [group.signed(-1, 0)] if (-1, 0) in common else []
    reached = {matrix.tobytes() for matrix in ListedGroup(group.space, chosen).matrices}
    names = []
    for sign, number in sorted(common, key=lambda pair: (pair[1], -pair[0])):
        if group.signed(sign, number).tobytes() not in reached:
            chosen.append(group.signed(sign, number))
            reached = {matrix.tobytes() for matrix in ListedGroup(group.space, chosen).matrices}
            runs = groupby(group.spellings[number])
            name = " ".join(_raised(_LETTERS[letter], len(list(run))) for letter, run in runs)
            names.append(name if sign == 1 else f"-{name}")
    return names


def _failures(verdicts: Counter[Verdict]) -> str:
    """What is wrong with the blocks that the equations leave."""
    counts = {fault: verdicts[kind] for kind, fault in _FAULTS.items() if verdicts[kind]}
    total = sum(counts.values())
    if len(counts) == 1:
        (fault,) = counts
        return f"1 block, and it {fault}" if total == 1 else f"{total:,} blocks, and each {fault}"
    parts = [
        f"one {fault}" if count == 1 else f"each of {count:,} {fault}"
        for fault, count in counts.items()
    ]
    return f"{total:,} blocks: {'; '.join(parts)}" if parts else "no block at all"


def _no_option(model: LocalModel, item: int) -> str:
    space, x = model.group.space, model.listing.items[item]
    start = f"The element x = {space.text(x)} lies in no admissible block, because"
    failures = _failures(model.verdicts[item])
    fixing = _fixing(model.group, [x])
    if not fixing:
        return f"{start} the module offers it {failures}."
    subject = f"{fixing[0]} fixes x. It" if len(fixing) == 1 else f"{_and(fixing)} fix x. Each"
    other = "-x-y" if x & space.ones else "x+y"
    return (
        f"{start} {subject} must then keep the block {{±x, ±y, ±(x+y)}} of x, "
        f"and so send y to y or to {other}. That leaves {failures}."
    )


def _weighting(elements: Sequence[str], weights: Sequence[int], triple_weight: int) -> str:
    parts = []
    for weight in sorted(set(weights) - {0}, reverse=True):
        having = [x for x, own in zip(elements, weights, strict=True) if own == weight]
        parts.append(f"{weight} to {'each of ' * (len(having) > 1)}{_orbits(having)}")
    if triple_weight:
        parts.append(
            f"{triple_weight} to each triple {{c, 2c, -c}} that covers a listed element 2c"
        )
    return f"Give the weight {'; '.join(parts)}."


def _congruence(elements: Sequence[str], proof: dict[str, Any], triples: int) -> str:
    modulus, weights, triple_weight = proof["modulus"], proof["weights"], proof["triple_weight"]
    if len(set(weights) - {0}) == 1 and not triple_weight:
        counted = [x for x, weight in zip(elements, weights, strict=True) if weight]
        divisor = modulus // math.gcd(modulus, max(weights))
        return (
            f"Of {_orbits(counted)}, each orbit of admissible blocks covers a multiple of "
            f"{divisor}. But {divisor} does not divide {len(counted):,}."
        )
    whole = (sum(weights) + triple_weight * triples) % modulus
    return (
        f"{_weighting(elements, weights, triple_weight)} Then what any orbit of admissible blocks "
        f"covers weighs 0 mod {modulus}, but a partition would weigh {whole} in all."
    )


def _inequality(model: LocalModel, items: list[str], others: list[str], proof: Any) -> str:
    weights, triple_weight = proof["weights"], proof["triple_weight"]
    if others and not triple_weight and weights == [1] * len(items) + [-1] * len(others):
        return (
            f"A partition must cover {_orbits(items)}. An orbit of admissible blocks covers no "
            f"more of these than it takes of {_orbits(others)}, which can be taken only once. "
            f"But {len(items):,} is more than {len(others):,}."
        )
    total = least_weight(model, Weights(weights, triple_weight))
    return (
        f"{_weighting(items + others, weights, triple_weight)} Then no orbit of admissible blocks "
        f"through {_orbits(items)} covers a positive weight, but those of a partition would cover "
        f"at least {total:,} in all."
    )


def _local(model: LocalModel, evidence: dict[str, Any]) -> list[str]:
    listing, items, others = model.listing, evidence["items"], evidence["others"]
    if [] in listing.blocks:
        return [_setting(model), _no_option(model, listing.blocks.index([]))]
    fixing = _fixing(model.group, listing.items)
    blocks = _count(sum(map(len, listing.blocks)), "admissible block")
    fixed = (
        f", which {'is' if len(items) == 1 else 'are'} fixed by {_and(fixing)}," if fixing else ""
    )
    lie = "lies" if len(items) == 1 else "lie"
    scarce = f"The {_count(len(items), 'listed element')}{fixed} {lie} in only {blocks}."
    if "congruence" in evidence:
        argument = _congruence(items, evidence["congruence"], model.triple_bounds[0])
    elif "inequality" in evidence:
        argument = _inequality(model, items, others, evidence["inequality"])
    else:
        argument = (
            f"No choice of them covers {_orbits(items)} without an overlap, with as many triples "
            "as the parameters allow: a DRAT proof goes through the cases."
        )
    return [_setting(model), scarce, argument]


def _census(census: Census) -> list[str]:
    lone = (
        "The elements of order 2 {}have the sum 0, and so has each order-2 triple. So those "
        "triples cannot leave over a single element 2c for a triple {{c, 2c, -c}}."
    )
    if census.word is None or census.order == 1:
        return [lone.format(""), "But n'' = 1."]
    order = census.order
    fixed = module_name(census.delta, census.gamma) if census.delta + census.gamma else "{0}"
    sentences = [
        f"The element g = {word_name(census.word, census.question)} has g^{order} = 1. "
        f"What {_raised('g', order // census.prime)} fixes is a submodule B = {fixed}, and "
        "B less 0 is a union of blocks."
    ]
    least, most = census.triple_range
    number = f"{least:,}" if least == most else f"from {least:,} to {most:,}"
    sentences.append(f"The triples {{c, 2c, -c}} outside B number {number}")
    if not census.trials:
        return [*sentences, f"and come in orbits of {order:,}, which cannot be."]
    of_sixtuples, of_order_2_triples = census.orbit_lengths
    sentences.append(
        f"and come in orbits of {order:,}. The {census.of_order_4:,} elements of order 4 and the "
        f"{census.of_order_2:,} of order 2 out there must supply them, and then a multiple of "
        f"{of_sixtuples:,} sixtuples and a multiple of {of_order_2_triples:,} order-2 triples."
    )
    if any(map(census.divides, census.trials)):
        return [*sentences, "That leaves just one triple for B.", lone.format("in B ")]
    return [*sentences, "These numbers do not allow that."]


def _uncovered(question: Question, element: str) -> list[str]:
    """An element that the complete model gives no option. The local checker can say why."""
    words = [Word((letter,), 1) for letter in range(len(question.symmetry))]
    x = read_element(element, "an item", question.delta, question.gamma)
    try:
        if len(words) <= len(_LETTERS):
            model = derive_model(question, Listing(words, [x], [], [[]]), no_progress)
            return [_setting(model), _no_option(model, 0)]
    except InputError:  # The group is too large to list.
        pass
    return [f"The element {element} lies in no admissible block."]


def complete_reason(question: Question, model: Model, obstructions: Sequence[Any]) -> str:
    """The reason behind a checked refutation of the complete model; by DRAT if no obstructions."""
    covered = {item for option in model.options for item in option}
    for item, element in enumerate(model.items):
        if item not in covered:
            return " ".join(_uncovered(question, element))
    if not obstructions:
        return (
            f"No choice among the {_count(len(model.options), 'option')} covers each of the "
            f"{_count(len(model.items), 'orbit')} of elements once, with as many triples as the "
            "parameters ask for: a DRAT proof goes through the cases."
        )
    if question.params[2] == 1 and any(model.triples):
        moduli = _and([str(p) for p in sorted({entry["modulus"] for entry in obstructions})])
        return (
            "A partition would have just one triple {c, 2c, -c}. The orbits of elements can be "
            f"weighted mod {moduli} so that all other blocks weigh 0, and that triple must then "
            "weigh as much as the whole. For each c, one of the listed weightings says otherwise."
        )
    return _congruence(model.items, obstructions[0], question.params[2])


def reason(found: Verified) -> str | None:
    """Why no partition exists, if that is what the verified certificate says."""
    if isinstance(found.model, LocalModel):
        return " ".join(_local(found.model, found.evidence))
    if isinstance(found.model, Census):
        return " ".join(_census(found.model))
    if isinstance(found.model, Model):
        question = Question.from_json(found.evidence["question"])
        return complete_reason(question, found.model, found.evidence.get("obstructions", []))
    return None


def preamble(found: Verified) -> list[str]:
    """What a reader must know before the reason of a local refutation, as steps of a proof."""
    if isinstance(found.model, Census):
        return [
            "A symmetry of odd order that fixes one member of a block fixes them all. If it keeps "
            "a block and moves its members, it turns the block by a third."
        ]
    return [
        "A partition that the group keeps is kept by each subgroup. Orbits are taken under such a "
        "subgroup and -1.",
        "Call a block admissible if the question allows its type, and its images under the "
        "subgroup are equal to it or disjoint from it. If pure permutations are asked for, no "
        "member may go to another one. The partition is a union of orbits of admissible blocks.",
    ]


def proof_name(found: Verified) -> str:
    """The kind of proof in a verified local refutation, in a few words."""
    evidence = found.evidence
    if isinstance(found.model, Census):
        return "a count of the blocks"
    if "no_option" in evidence:
        return "an element that lies in no admissible block"
    if "congruence" in evidence:
        return f"a counting argument mod {evidence['congruence']['modulus']}"
    if "inequality" in evidence:
        return "a pigeonhole argument"
    assert found.drat is not None
    steps = found.drat[1].splitlines()
    lemmas = sum(not step.startswith(("c", "d")) for step in steps) - 1  # But the empty clause.
    return f"a DRAT proof with {lemmas} lemmas, checked by our own replay and by dratify"

"""What a checked refutation has shown, as plain records for `reasons` to put into words.

Every number and element here comes from what the checker has derived, never from the solver.
"""

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from certify.arithmetic.group import MAX_GENERATORS, ListedGroup, Word
from certify.reading import read_element, read_question
from certify.refutations.local import Weights, least_weight
from certify.refutations.local_count import Census as BlockCount
from certify.refutations.local_model import Listing, LocalModel, derive_model
from certify.refutations.options import Model
from certify.stated import Verified
from doobcore.arithmetic.groups import closure
from doobcore.arithmetic.module import Module
from doobcore.question import Question
from doobcore.runtime.batches import no_progress
from doobcore.runtime.errors import InputError

__all__ = ["BlockCount", "Verified", "Word"]  # The checker's records that need no translation.


@dataclass(frozen=True)
class Subgroup:
    question: Question
    generators: Sequence[Word]
    order: int
    stabiliser: list[tuple[int, tuple[int, ...]]]
    """Generators, besides -1, of what fixes the elements in question: a sign and a product each."""


@dataclass(frozen=True)
class NoBlock:
    """An element that lies in no admissible block."""

    element: str
    has_order_4: bool
    subgroup: Subgroup | None
    """None if the group is too large to say more."""
    faults: dict[str, int]
    """How many of the blocks that its stabiliser allows fail in each way."""


@dataclass(frozen=True)
class Congruence:
    elements: Sequence[str]
    triples: int
    modulus: int
    weights: Sequence[int]
    triple_weight: int


@dataclass(frozen=True)
class Inequality:
    items: list[str]
    others: list[str]
    one_item_each: bool
    """Whether each orbit of blocks meets just one of the `items`."""
    least_weight: int
    weights: list[int]
    triple_weight: int


@dataclass(frozen=True)
class FewBlocks:
    """Elements that lie in too few admissible blocks."""

    subgroup: Subgroup
    elements: list[str]
    blocks: int
    proof: Congruence | Inequality | None
    """None stands for a DRAT proof."""


@dataclass(frozen=True)
class NoCover:
    """A complete model that is refuted case by case."""

    items: int
    moduli: list[int]
    """Those of the weightings that rule out each single triple. A DRAT proof has none."""


Facts = NoBlock | FewBlocks | BlockCount | Congruence | NoCover


def _stabiliser(
    module: Module, group: ListedGroup, elements: Sequence[int]
) -> list[tuple[int, tuple[int, ...]]]:
    """Take the shortest products first, each unless those before it generate it."""
    common = set.intersection(*(set(group.stabiliser(x)) for x in elements))
    chosen = [group.signed(-1, 0)] if (-1, 0) in common else []
    reached = {matrix.tobytes() for matrix in closure(module, chosen).matrices}
    generators = []
    for sign, number in sorted(common, key=lambda pair: (pair[1], -pair[0])):
        if group.signed(sign, number).tobytes() not in reached:
            generators.append((sign, group.spellings[number]))
            chosen.append(group.signed(sign, number))
            reached = {matrix.tobytes() for matrix in closure(module, chosen).matrices}
    return generators


def _subgroup(model: LocalModel, elements: Sequence[int]) -> Subgroup:
    question, group = model.question, model.group
    stabiliser = _stabiliser(Module(question.delta, question.gamma), group, elements)
    return Subgroup(question, model.listing.subgroup, group.order, stabiliser)


def _no_block(model: LocalModel, item: int) -> NoBlock:
    space, x = model.group.space, model.listing.items[item]
    faults = {verdict.name: count for verdict, count in model.verdicts[item].items() if count}
    return NoBlock(space.text(x), bool(x & space.ones), _subgroup(model, [x]), faults)


def _local_facts(model: LocalModel, evidence: dict[str, Any]) -> NoBlock | FewBlocks:
    listing, items = model.listing, evidence["items"]
    if [] in listing.blocks:
        return _no_block(model, listing.blocks.index([]))
    proof: Congruence | Inequality | None = None
    if "congruence" in evidence:
        proof = Congruence(items, model.triple_bounds[0], **evidence["congruence"])
    elif "inequality" in evidence:
        weights = evidence["inequality"]
        one_each = all(sum(n < len(items) for n in option.numbers) == 1 for option in model.options)
        least = least_weight(model, Weights(weights["weights"], weights["triple_weight"]))
        proof = Inequality(items, evidence["others"], one_each, least, **weights)
    return FewBlocks(_subgroup(model, listing.items), items, sum(map(len, listing.blocks)), proof)


def _uncovered(question: Question, element: str) -> NoBlock:
    """An element that the complete model gives no option. The local checker can say why."""
    words = [Word((letter,), 1) for letter in range(len(question.symmetry))]
    x = read_element(element, "an item", question.delta, question.gamma)
    if len(words) <= MAX_GENERATORS:
        with contextlib.suppress(InputError):  # The group may be too large to list.
            return _no_block(derive_model(question, Listing(words, [x], [], [[]]), no_progress), 0)
    return NoBlock(element, bool(x & Module(question.delta).low), None, {})


def complete_facts(question: Question, model: Model, obstructions: Sequence[Any]) -> Facts:
    """Of a checked refutation of the complete model; by DRAT if there are no obstructions."""
    covered = {item for option in model.options for item in option}
    for item, element in enumerate(model.items):
        if item not in covered:
            return _uncovered(question, element)
    triples = question.params[2]
    if not obstructions or (triples == 1 and any(model.triples)):
        return NoCover(len(model.items), sorted({entry["modulus"] for entry in obstructions}))
    return Congruence(model.items, triples, **obstructions[0])


def facts_of(found: Verified) -> Facts | None:
    """None unless the certificate says that no partition exists."""
    model, evidence = found.model, found.evidence
    if isinstance(model, LocalModel):
        return _local_facts(model, evidence)
    if isinstance(model, Model):
        question = read_question(evidence["question"])
        return complete_facts(question, model, evidence.get("obstructions", []))
    return model if isinstance(model, BlockCount) else None

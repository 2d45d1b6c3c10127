"""The kind `impossible-local`: a few items that cannot all be covered (docs/certificates.md).

A partition that is invariant under the subgroup is a union of orbits of admissible blocks. Those
that meet the `items` cover each of them once, and each of the `others` at most once. That cover
problem is derived again here, from the subgroup.
"""

import contextlib
from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np

from certify.arithmetic.equations import Coset, elements_of, independent_steps
from certify.arithmetic.group import GroupWord, ListedGroup, evaluate, generator_matrices
from certify.arithmetic.space import Space
from certify.reading import MAX_GENERATORS, read_element, read_question, read_subgroup
from certify.refutations.cover import Cover, impossible_claims, read_argument
from certify.refutations.local_blocks import (
    Verdict,
    block_verdicts,
    lesser_mates,
    order_4_counts,
    possible_mates,
    three_members,
)
from certify.stated import Stated, Verified, fields
from doobcore.partition import Ints
from doobcore.question import Question
from doobcore.runtime.batches import Progress, no_progress, reporting
from doobcore.runtime.errors import InputError, InvalidError, require_list

PROOFS = ("no_option", "congruence", "inequality", "drat")
MAX_WORK = 2**25
"""The most images to compute, of listed elements and again of possible mates."""

Option = tuple[tuple[int, ...], int]
"""An option is its items in increasing order, and its number of triples."""


@dataclass(frozen=True)
class LocalEvidence:
    """What a certificate lists. Nothing in it has been checked."""

    subgroup: list[GroupWord]
    items: list[int]
    others: list[int]
    blocks: list[list[int]]


@dataclass(frozen=True)
class LocalModel(Cover):
    """The cover problem of a local refutation. Its `items` are numbered before its `others`."""

    listed: LocalEvidence
    group: ListedGroup
    verdicts: list[Counter[Verdict]]
    """For each item, what became of the blocks that its stabiliser allows."""
    blocks: list[tuple[list[int], Option]]
    """The members x, y and z of each listed block, and its option."""


def read_local(
    evidence: dict[str, Any], question: Question, progress: Progress = no_progress
) -> LocalEvidence:
    def elements(value: Any, place: str) -> list[int]:
        texts = reporting(require_list(value, place), progress)
        return [read_element(text, place, question.delta, question.gamma) for text in texts]

    subgroup = read_subgroup(evidence["subgroup"], question)
    items = elements(evidence["items"], "evidence.items")
    if not items:
        raise InputError("evidence.items is empty")
    others = elements(evidence["others"], "evidence.others")
    lists = require_list(evidence["blocks"], "evidence.blocks", len(items))
    blocks = [elements(mates, f"evidence.blocks[{i}]") for i, mates in enumerate(lists)]
    return LocalEvidence(subgroup, items, others, blocks)


def _require_work(count: int, what: str, group: ListedGroup) -> None:
    if count * group.order > MAX_WORK:
        raise InputError(
            f"{count:,} {what} times {group.order} elements of the subgroup is past {MAX_WORK:,}"
        )


def _number_orbits(group: ListedGroup, elements: list[int], progress: Progress) -> dict[int, int]:
    """Check that the elements lie in different orbits, and number those by their least elements."""
    _require_work(len(elements), "listed elements", group)
    numbers: dict[int, int] = {}
    for number, least in enumerate(group.least(np.array(elements), progress).tolist()):
        if least == 0:
            raise InvalidError("0 is listed, but lies in no block", reason="false item")
        if least in numbers:
            both = " and ".join(group.space.text(elements[i]) for i in (numbers[least], number))
            raise InvalidError(f"the listed elements {both} share an orbit", reason="false item")
        numbers[least] = number
    return numbers


def _all_possible_mates(
    group: ListedGroup, items: list[int], progress: Progress
) -> list[list[Coset]]:
    solved: list[list[Coset]] = []
    count = 0
    for x in items:
        progress(len(solved), len(items))
        solved.append(possible_mates(group, x))
        count += sum(2 ** len(independent_steps(group.space, coset)) for coset in solved[-1])
        _require_work(count, "possible mates", group)
    return solved


def _require_blocks(space: Space, x: int, stated: list[int], derived: list[int]) -> None:
    if stated == derived:
        return
    if left_out := set(derived) - set(stated):
        fault = f"leaves out the admissible block with the mate {space.text(min(left_out))}"
    elif added := set(stated) - set(derived):
        fault = f"has {space.text(min(added))}, which is not the least mate of an admissible block"
    else:
        fault = "is not in increasing order, without repeats"
    element = space.text(x)
    raise InvalidError(
        f"the list of blocks through {element} {fault}", reason="false blocks", element=element
    )


def _options_through(
    group: ListedGroup,
    three: Ints,
    numbers: dict[int, int],
    doubles: dict[int, int],
    progress: Progress,
) -> list[Option]:
    """Return the option of each block.

    `doubles` has the size of each item of order 2, by its number.
    """
    met = group.least(three.T, progress).tolist()
    is_triple = (order_4_counts(group.space, three) == 2).tolist()
    options = []
    for orbits, triple in zip(met, is_triple, strict=True):
        covered = tuple(sorted({numbers[least] for least in orbits if least in numbers}))
        triples = sum(doubles.get(number, 0) for number in covered) if triple else 0
        options.append((covered, triples))
    return options


def derive_model(question: Question, listed: LocalEvidence, progress: Progress) -> LocalModel:
    """Return the cover problem, after checking that just the admissible blocks are listed."""
    space = Space(question.delta, question.gamma)
    generators = generator_matrices(space, question)
    group = ListedGroup(space, [evaluate(space, w, generators) for w in listed.subgroup], progress)
    numbers = _number_orbits(group, listed.items + listed.others, progress)
    solved = _all_possible_mates(group, listed.items, progress)
    doubles = {i: group.orbit_size(x) for i, x in enumerate(listed.items) if not x & space.ones}

    blocks: list[tuple[list[int], Option]] = []
    tallies: list[Counter[Verdict]] = []
    for x, cosets, stated in zip(listed.items, solved, listed.blocks, strict=True):
        progress(len(tallies), len(solved))
        solutions = [np.zeros(0, np.int64), *(elements_of(space, coset) for coset in cosets)]
        mates = lesser_mates(space, x, np.concatenate(solutions))
        verdicts = block_verdicts(question, group, x, mates, progress)
        mates = mates[verdicts == Verdict.ADMISSIBLE]
        _require_blocks(space, x, stated, mates.tolist())
        three = three_members(space, x, mates)
        options = _options_through(group, three, numbers, doubles, progress)
        blocks += zip(three.T.tolist(), options, strict=True)
        tallies.append(Counter({kind: int((verdicts == kind).sum()) for kind in Verdict}))
    ordered = sorted({option for _, option in blocks})
    return LocalModel(
        question,
        size=len(numbers),
        required=len(listed.items),
        order_2_elements=sum(doubles.values()),
        options=[list(items) for items, _ in ordered],
        triples=[triples for _, triples in ordered],
        listed=listed,
        group=group,
        verdicts=tallies,
        blocks=blocks,
    )


def model_of_uncovered(question: Question, element: str) -> LocalModel | None:
    """Return a model that says why each block through an element with no option is excluded.

    None if that group is past the limits of a local refutation.
    """
    group = [GroupWord((letter,), 1) for letter in range(len(question.symmetry))]
    x = read_element(element, "an item", question.delta, question.gamma)
    if len(group) <= MAX_GENERATORS:
        with contextlib.suppress(InputError):
            return derive_model(question, LocalEvidence(group, [x], [], [[]]), no_progress)
    return None


def verify_local(stated: Stated, progress: Progress) -> Verified:
    evidence = stated.evidence
    method = next((name for name in PROOFS if name in evidence), None)
    if method is None:
        raise InputError(f"evidence lacks a proof: one of {', '.join(PROOFS)}")
    fields(evidence, "evidence", "question", "subgroup", "items", "others", "blocks", method)
    question = read_question(evidence["question"])
    listed = read_local(evidence, question, progress)
    required = len(listed.items)
    refute = read_argument(stated, method, required, required + len(listed.others), progress)

    model = derive_model(question, listed, progress)
    drat = refute(model, progress)
    return Verified(stated.kind, impossible_claims(question), evidence, None, drat, model)

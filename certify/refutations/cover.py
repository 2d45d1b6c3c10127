"""The cover problem behind a refutation, and the proofs that it has no solution.

An item is an orbit of elements, and an option is the set of items that one orbit of admissible
blocks meets. A partition gives a cover: a choice of options that holds each required item once,
each optional item at most once, and a fitting number of triples {c, 2c, -c}. In the kind
`impossible` every item is required. In the kind `impossible-local` only a few are, and the
certificate lists the optional ones as `others`.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import count
from typing import Any

from certify.refutations.drat import Step, check_lemmas, false_proof, read_proof
from certify.refutations.propagation import Clause
from certify.stated import Stated, fields, read_lines
from doobcore.question import Question
from doobcore.runtime.batches import Progress, no_progress, reporting
from doobcore.runtime.errors import InputError, require_integer, require_list

MAX_OBSTRUCTIONS = 64
MAX_MODULUS = 2**31
MAX_WEIGHT = 2**31
MAX_COUNTER_STATES = 2_000_000
"""Each state of the counter takes two clauses, and a proof for more would take gigabytes."""

Drat = tuple[list[Clause], str]
"""The clauses, and the text of the proof that refutes them."""


@dataclass(frozen=True)
class Cover:
    question: Question
    size: int
    """The number of items. The first `required` of them must be covered."""
    required: int
    order_2_elements: int
    """The number of elements of order 2 in the required items."""
    options: list[list[int]]
    triples: list[int]
    """For each option, how many of its blocks are {c, 2c, -c} with 2c in a required item."""

    @property
    def triple_bounds(self) -> tuple[int, int]:
        """Return the least and the greatest number of triples in the options of a cover.

        Each element of order 2 is the double in one triple {c, 2c, -c}, or is one of the 3n'
        elements of the other triples. If every item is required, both bounds are n''.
        """
        _, n_prime, n_double_prime = self.question.params
        low = max(0, self.order_2_elements - 3 * n_prime)
        high = min(self.order_2_elements, n_double_prime)
        return low, high

    @property
    def counts_triples(self) -> bool:
        """Return whether the bounds exclude anything. With one type of triple, they cannot."""
        _, n_prime, n_double_prime = self.question.params
        return n_prime * n_double_prime > 0 and self.triple_bounds != (0, self.order_2_elements)

    def holders(self, progress: Progress = no_progress) -> list[list[int]]:
        """Return, for each item, the options that hold it, numbered from 1."""
        holders: list[list[int]] = [[] for _ in range(self.size)]
        for option, items in enumerate(reporting(self.options, progress), 1):
            for item in items:
                holders[item].append(option)
        return holders


def impossible_claims(question: Question) -> dict[str, Any]:
    return question.to_json() | {"partition_exists": False}


def _check_no_option(item: int, cover: Cover, progress: Progress) -> None:
    if any(item in option for option in cover.options):
        raise false_proof(f"item {item} lies in an admissible block")


@dataclass(frozen=True)
class Weights:
    """A weight for each item, and one for every triple {c, 2c, -c}."""

    weights: list[int]
    triple_weight: int

    def of(self, option: Iterable[int], triples: int) -> int:
        return sum(self.weights[item] for item in option) + self.triple_weight * triples

    def of_options(self, cover: Cover, progress: Progress) -> Iterator[tuple[list[int], int]]:
        """Yield each option with its weight."""
        for option, triples in zip(reporting(cover.options, progress), cover.triples, strict=True):
            yield option, self.of(option, triples)

    def of_whole(self, cover: Cover) -> int:
        """Return the weight of all items, with the allowed number of triples that weighs least."""
        return sum(self.weights) + min(self.triple_weight * bound for bound in cover.triple_bounds)


def _read_congruence(value: Any, place: str, required: int, size: int) -> tuple[int, Weights]:
    modulus, weights, triple_weight = fields(value, place, "modulus", "weights", "triple_weight")
    require_integer(modulus, "the modulus", 2, MAX_MODULUS)
    for weight in [*require_list(weights, "weights", required), triple_weight]:
        require_integer(weight, "a weight", 0, modulus - 1)
    # An optional item may be covered or not, so it must not count.
    return modulus, Weights(weights + [0] * (size - required), triple_weight)


def _check_congruences(
    congruences: list[tuple[int, Weights]], cover: Cover, progress: Progress, split: bool = False
) -> None:
    """Check that congruences rule out every cover.

    The options of a cover weigh as much as the whole. So if each weighs 0, the whole does.

    If every item is required and n'' = 1, a cover has exactly one option with a triple, and the
    proof may `split` into cases. These options may then weigh anything, provided that for each of
    them the whole weighs something else in some congruence.
    """
    low, high = cover.triple_bounds
    split = split and low == high == 1
    cases = {index for index, triples in enumerate(cover.triples) if triples and split}
    ruled_out = set()
    for modulus, weights in congruences:
        if weights.triple_weight and low != high:
            raise false_proof("triples have a weight, but their number is not known")
        whole = weights.of_whole(cover) % modulus
        for index, (option, weight) in enumerate(weights.of_options(cover, progress)):
            if index not in cases and weight % modulus != 0:
                raise false_proof(f"the option {option} weighs {weight % modulus}, not 0")
            if index in cases and weight % modulus != whole:
                ruled_out.add(index)
        if not cases and whole == 0:
            raise false_proof("all items together weigh 0")
    if cases != ruled_out:
        option = cover.options[min(cases - ruled_out)]
        raise false_proof(f"no obstruction rules out the option {option}")


def _read_inequality(value: Any, size: int) -> Weights:
    weights, triple_weight = fields(value, "evidence.inequality", "weights", "triple_weight")
    for weight in [*require_list(weights, "weights", size), triple_weight]:
        require_integer(weight, "a weight", -MAX_WEIGHT, MAX_WEIGHT)
    return Weights(weights, triple_weight)


def _check_inequality(weights: Weights, cover: Cover, progress: Progress) -> None:
    """Check that no option has a positive weight, and that the whole has.

    A cover weighs at least as much as the whole, so one of its options would be positive.
    """
    if any(weight > 0 for weight in weights.weights[cover.required :]):
        raise false_proof("one of the others has a positive weight, but need not be covered")
    for option, weight in weights.of_options(cover, progress):
        if weight > 0:
            raise false_proof(f"the option {option} has a positive weight")
    if weights.of_whole(cover) <= 0:
        raise false_proof("the whole has no positive weight")


def _at_most_one(options: list[int], fresh: Iterator[int]) -> Iterator[Clause]:
    """Yield clauses that let at most one of the options be chosen.

    `fresh` gives unused variables.
    """
    seen_before = None
    for option in options:
        seen = next(fresh)  # True if this option or an earlier one is chosen.
        yield [-option, seen]
        if seen_before is not None:
            yield [-seen_before, seen]
            yield [-seen_before, -option]
        seen_before = seen


def count_triples(
    triples: list[int], low: int, high: int, fresh: Iterator[int], progress: Progress = no_progress
) -> list[Clause]:
    """Return clauses that make the chosen options have from `low` to `high` triples in all.

    Each option with triples adds a row of variables. Variable k of a row is true if the options so
    far have k chosen triples.
    """
    counted = [(option, own) for option, own in enumerate(triples, 1) if own]
    if len(counted) * (high + 1) > MAX_COUNTER_STATES:
        raise InputError(f"counting the triples takes over {MAX_COUNTER_STATES:,} variables")
    row = [next(fresh) for _ in range(high + 1)]
    result = [[row[0]]]
    for done, (option, own) in enumerate(counted):
        progress(done, len(counted))
        next_row = [next(fresh) for _ in row]
        for k, so_far in enumerate(row):
            result.append([-so_far, option, next_row[k]])
            if k + own <= high:
                result.append([-so_far, -option, next_row[k + own]])
            else:
                result.append([-so_far, -option])
        row = next_row
    return result + [[-too_few] for too_few in row[:low]]


def clauses(cover: Cover, progress: Progress = no_progress) -> list[Clause]:
    """Return a CNF that every cover extends to satisfy. Variable i, from 1, chooses option i.

    Certificates hold proofs for exactly these clauses, so this encoding is part of the format
    (docs/formats.md).
    """
    fresh = count(len(cover.options) + 1)
    result: list[Clause] = []
    for item, options in enumerate(cover.holders(progress)):
        progress(item, cover.size)
        if item < cover.required:
            result.append(options)
        result += _at_most_one(options, fresh)
    if cover.counts_triples:
        result += count_triples(cover.triples, *cover.triple_bounds, fresh, progress)
    return result


def _check_drat(lines: list[str], steps: list[Step], cover: Cover, progress: Progress) -> Drat:
    cnf = clauses(cover, progress)
    check_lemmas(cnf, steps, progress)
    return cnf, "".join(line + "\n" for line in lines)


def read_argument(
    stated: Stated, method: str, required: int, size: int, progress: Progress
) -> Callable[[Cover, Progress], Drat | None]:
    """Read the proof in the field `method`, and return the function that checks it on a cover.

    Reading comes first, since a proof that is malformed makes the file unreadable, not false.
    """
    value, place = stated.evidence[method], f"evidence.{method}"
    if method == "no_option":
        return partial(_check_no_option, require_integer(value, place, 0, required - 1))
    if method == "congruence":
        return partial(_check_congruences, [_read_congruence(value, place, required, size)])
    if method == "obstructions":
        if not 1 <= len(require_list(value, method)) <= MAX_OBSTRUCTIONS:
            raise InputError(
                f"there must be from 1 to {MAX_OBSTRUCTIONS} obstructions, not {len(value)}"
            )
        congruences = [_read_congruence(one, "an obstruction", required, size) for one in value]
        return partial(_check_congruences, congruences, split=True)
    if method == "inequality":
        return partial(_check_inequality, _read_inequality(value, size))
    lines = read_lines(value, place, stated.folder)
    return partial(_check_drat, lines, read_proof(lines, progress))

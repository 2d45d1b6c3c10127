"""Write a question for Coq twice: as the theorem states it, and as a checker takes it.

A checker needs its numbers in binary (Generators.v), while the theorem should be easy to read.
"""

from collections.abc import Sequence

from certify.arithmetic.space import Space
from doobcodes.exports.coq.script import (
    Script,
    listed,
    natural,
    polynomial_term,
    record,
    symmetry_term,
)
from doobcore.partition import Symmetry, split_power
from doobcore.question import Question


def _generator_terms(space: Space, entry: Symmetry) -> tuple[str, str]:
    """Return a generator as a `symmetry` for the theorem, and as a `generator` for a checker."""
    stated = symmetry_term(space, entry)
    if not isinstance(entry, str):
        return stated, stated.replace("Images", "Columns")
    name, power = split_power(entry)
    if name == "xi":
        power %= 2**space.delta - 1
        return f"Xi {natural(power)}", f"XiPower {power}"
    return stated, stated.replace("Frobenius", "FrobeniusPower")


def question_script(checker: str, question: Question, tactic: str) -> Script:
    """Start a file that defines `the_question`, and states that no partition answers it."""
    space = Space(question.delta, question.gamma)
    generators = [_generator_terms(space, entry) for entry in question.symmetry]
    is_pure = str(question.permutation).lower()
    is_teichmuller = str(question.triples == "teichmuller").lower()
    script = Script(checker)
    script.define_record(
        "the_question",
        z4_rank=question.delta,
        z2_rank=question.gamma,
        modulus=polynomial_term(question.polynomial),
        binary_generators=listed(binary for _, binary in generators),
        sixtuple_count=question.params[0],
        order2_count=question.params[1],
        triple_count=question.params[2],
        is_pure=is_pure,
        is_teichmuller=is_teichmuller,
    )
    stated = record(
        delta=question.delta,
        gamma=question.gamma,
        polynomial=polynomial_term(question.polynomial),
        generators=listed(readable for readable, _ in generators),
        params=f"({', '.join(map(natural, question.params))})",
        pure_permutation=is_pure,
        teichmuller_triples=is_teichmuller,
    )
    statement = f"  ~ exists H, invariant_partition\n{stated} H"
    return script.conclude("no_invariant_partition", statement, tactic)


def group_word_term(letters: Sequence[int], power: int) -> str:
    """Return a power of a product of generators, for `subgroup_of`.

    Coq applies the first letter first. In our products of matrices the last one acts first.
    """
    return f"({listed(reversed(letters))}, {power})%N"

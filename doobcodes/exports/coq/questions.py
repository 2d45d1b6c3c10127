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


def _stated_term(question: Question) -> str:
    space = Space(question.delta, question.gamma)
    return record(
        delta=question.delta,
        gamma=question.gamma,
        polynomial=polynomial_term(question.polynomial),
        generators=listed(_generator_terms(space, entry)[0] for entry in question.symmetry),
        params=f"({', '.join(map(natural, question.params))})",
        pure_permutation=str(question.permutation).lower(),
        teichmuller_triples=str(question.triples == "teichmuller").lower(),
    )


def _binary_term(question: Question) -> str:
    space = Space(question.delta, question.gamma)
    m, n_prime, n_double_prime = question.params
    return record(
        z4_rank=question.delta,
        z2_rank=question.gamma,
        modulus=polynomial_term(question.polynomial),
        binary_generators=listed(_generator_terms(space, entry)[1] for entry in question.symmetry),
        sixtuple_count=m,
        order2_count=n_prime,
        triple_count=n_double_prime,
        is_pure=str(question.permutation).lower(),
        is_teichmuller=str(question.triples == "teichmuller").lower(),
    )


def question_script(checker: str, question: Question, tactic: str) -> Script:
    """Start a file that defines `the_question`, and states that no partition answers it."""
    script = Script(checker)
    script.define("the_question", "\n" + _binary_term(question))
    statement = f"  ~ exists H, invariant_partition\n{_stated_term(question)} H"
    script.conclude("no_invariant_partition", statement, tactic)
    return script


def group_word_term(letters: Sequence[int], power: int) -> str:
    """Return a power of a product of generators, for `subgroup_of`.

    Coq applies the first letter first. In our products of matrices the last one acts first.
    """
    return f"({listed(reversed(letters))}, {power})%N"

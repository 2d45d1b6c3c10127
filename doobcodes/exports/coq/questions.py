"""A question in Coq: as a theorem states it, and as a checker takes it (Generators.v)."""

from collections.abc import Sequence

from certify.arithmetic.space import Space
from doobcodes.exports.coq.script import listed, natural, polynomial_term, record, symmetry_term
from doobcore.partition import Symmetry, split_power
from doobcore.question import Question


def _generator_terms(space: Space, entry: Symmetry) -> tuple[str, str]:
    """As a `symmetry` and as a `generator`."""
    stated = symmetry_term(space, entry)
    if not isinstance(entry, str):
        return stated, stated.replace("Images", "Columns")
    name, power = split_power(entry)
    if name == "xi":
        power %= 2**space.delta - 1
        return f"Xi {natural(power)}", f"XiPower {power}"
    return stated, stated.replace("Frobenius", "FrobeniusPower")


def question_term(question: Question) -> str:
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


def binary_question_term(question: Question) -> str:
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


def group_word_term(letters: Sequence[int], power: int) -> str:
    """For `subgroup_of`, which starts on the left. Of a product of matrices the last acts first."""
    return f"({listed(reversed(letters))}, {power})%N"

"""Write the theorem that no invariant partition exists, from a count of blocks (CheckCount.v).

Coq must know that h fixes a copy of Z4^a x Z2^b, without listing the module. The order of h is
odd, so the module is the direct sum of what h fixes and of the image of h - 1, on which h - 1 is
invertible. We give Coq a basis of the first part, the coordinates in it of the projection onto
that part, and the inverse on the second.
"""

import numpy as np

from certify.arithmetic.equations import Coset, restrict
from certify.arithmetic.group import GroupWord, evaluate, generator_matrices, power_of
from certify.arithmetic.space import Space
from certify.refutations.local_count import BlockCount
from certify.stated import Verified
from doobcodes.exports.coq.questions import group_word_term, question_script
from doobcodes.exports.coq.script import Script, embedded, vectors
from doobcore.arithmetic.gf2 import independent_positions
from doobcore.partition import Digits


def _solve(space: Space, matrix: Digits, targets: Digits) -> Digits:
    """Solve matrix X = targets, where the columns of both are elements of the module."""
    unknowns = matrix.shape[1]
    anything = Coset(np.zeros(unknowns, np.uint8), np.eye(unknowns, dtype=np.uint8))
    columns = []
    for target in targets.T:
        solutions = restrict(space, anything, matrix, target)
        assert solutions is not None, "the order of h is odd"
        columns.append(solutions.base)
    return np.array(columns).T


def _basis(space: Space, projection: Digits) -> Digits:
    """Return columns of the projection that are a basis of its image, those of order 4 first.

    Elements are independent if their multiples of order 2 are, and those add as rows of bits.
    """
    multiples = projection.copy()
    multiples[:, : space.delta] *= 2
    return projection[:, independent_positions(space.pack(multiples.T), len(multiples))]


def _columns(source: Space, target: Space, matrix: Digits) -> str:
    """Return a matrix as `linear` takes it. Coq doubles a digit of Z2, so its column is halved."""
    images = embedded(target, target.pack(matrix.T))
    images[source.delta :] //= 2
    return vectors(images) if images.size else "[]"


def count_script(verified: Verified) -> Script:
    """Return the file for a certificate of the kind `impossible-count`."""
    count: BlockCount = verified.model
    question = count.question
    space, fixed = Space(question.delta, question.gamma), Space(count.delta, count.gamma)
    one = np.eye(len(space.places), dtype=np.uint8)
    word = count.word or GroupWord((), 1)
    g = evaluate(space, word, generator_matrices(space, question)) if count.word else one
    power = count.order // count.prime
    displacement = power_of(space, g, power) - one

    projection = one - displacement @ _solve(space, displacement @ displacement, displacement)
    embedding = _basis(space, projection)
    restriction = _solve(space, embedding, projection)
    correction = _solve(space, projection - displacement, one)

    tactic = "apply (check_count_sound the_question the_count)"
    script = question_script("CheckCount", question, tactic)
    script.define_record(
        "the_count",
        group_word=group_word_term(word.letters, word.power),
        order_prime=count.prime,
        prime_exponent=next(k for k in range(power) if count.prime**k == power),
        fixed_z4=count.delta,
        fixed_z2=count.gamma,
        embedding=_columns(fixed, space, embedding),
        restriction=_columns(space, fixed, restriction),
        correction=_columns(space, space, correction),
    )
    return script

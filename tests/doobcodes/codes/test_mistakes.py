"""An invalid matrix is told how it was read, and which mistake would explain it."""

import numpy as np
import pytest
from helpers import DATA

from doobcodes import Code, InputError, InvalidError, certify, construct, load

H = load(DATA / "d7-7.txt").rows
SPLIT = Code(construct("D(8,1+4)")).check_matrix()
WITH_Z2_ROWS = Code(construct("D(7,4+3)")).check_matrix()
G = Code(H).encode(np.eye(18, dtype=int))


def halved(matrix, where):
    result = matrix.copy()
    result[where] //= 2
    return result


Z2_ROWS = np.flatnonzero(~(WITH_Z2_ROWS & 1).any(axis=1))
MISTAKES = {
    "an index that numbers the rows": (np.column_stack([[1, 2, 3], H]), {}),
    "looks transposed": (np.vstack([H, H[:1]]).T, {}),
    "columns 17 to 18 should be doubled": (halved(SPLIT, np.s_[:, 16:18]), {"shrikhande": 8}),
    "should be doubled, since": (halved(WITH_Z2_ROWS, Z2_ROWS), {}),
    "look out of order": (np.roll(H, 7, axis=1), {}),
    "the Shrikhande pairs come first": (SPLIT[:, np.r_[18:22, 16:18, :16]], {}),
    "then the n' pairs of order 2": (SPLIT[:, np.r_[:4, 16:18, 4:16, 18:22]], {}),
    "columns i and i + 7": (H[:, np.r_[0:14:2, 1:14:2, 14:21]], {}),
    "should be negated": (H * ([1, 3] * 7 + [1] * 7) % 4, {}),
    "fits only m = 7": (H, {"shrikhande": 3}),
    "--generator": (G, {"shrikhande": 7}),
    "not like generators": (H, {"generator": True}),
}


@pytest.mark.parametrize("words", MISTAKES)
def test_a_mistake_is_named_only_if_it_explains_all(words):
    matrix, options = MISTAKES[words]
    result = certify(matrix, **options)
    assert result.status == "invalid"
    assert "read a {} x {} ".format(*matrix.shape) in result.message
    assert words in result.message
    assert result.message.endswith("the matrix is valid")

    spoilt = matrix.copy()
    spoilt[-1, -1] = (spoilt[-1, -1] + 1) % 4
    assert not certify(spoilt, **options).message.endswith("valid")


@pytest.mark.parametrize("shape", [(3, 20), (2, 3), (9, 4), (40, 40), (70, 200)])
def test_a_shape_that_no_m_fits_is_invalid_with_no_advice(shape):
    result = certify(np.random.default_rng(1).integers(4, size=shape))
    assert result.status == "invalid"
    assert "not perfect for any m" in result.message
    assert "--" not in result.message


def test_mistakes_that_are_not_named_are_still_invalid():
    two_mistakes = halved(SPLIT, np.s_[:, 16:18])[:, np.r_[16:18, :16, 18:22]]
    assert certify(two_mistakes).status == certify(H.reshape(1, -1)).status == "invalid"


def test_rows_that_generate_every_word_are_invalid():
    assert certify(np.eye(5, dtype=int), generator=True).status == "invalid"


def test_every_use_of_a_code_explains():
    with pytest.raises(InvalidError, match=r"3 x 21 check matrix, .* with m = 3"):
        Code(H, shrikhande=3)


def test_a_flag_is_advised_only_where_it_helps():
    with pytest.raises(InputError, match="--generator"):
        load(G)
    assert certify(G, generator=True).status == "valid"
    assert "--" not in certify(G[1:]).message

import pytest

import doobcodes
from certify import verification
from doobcodes.kinds.table import KINDS, verdict


def test_each_kind_that_is_verified_has_a_record():
    assert KINDS.keys() == verification.KINDS.keys()


def test_an_unknown_kind_gets_no_verdict():
    unknown = doobcodes.Certificate("no-unicorn", {"m": 1, "n": 2}, {})
    with pytest.raises(doobcodes.InputError, match="unknown kind"):
        verdict(unknown)

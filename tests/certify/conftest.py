import pytest

from certify.verification import verify_certificate
from doobcodes import InputError, InvalidError


@pytest.fixture
def exit_codes(standalone):
    """What `doob verify` and the stand-alone verifier would exit with, on one file."""

    def both(path):
        try:
            verify_certificate(path)
            code = 0
        except InvalidError:
            code = 1
        except InputError:
            code = 2
        return code, standalone(path)

    return both

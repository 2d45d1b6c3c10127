import contextlib
import io
import re

import pytest
from helpers import write_json

import doobcodes
from certify.verification import verify_certificate
from doobcodes import InputError, InvalidError

CRASH = re.compile(r"UNREADABLE: (Attribute|Index|Key|Memory|Type|ZeroDivision)Error")


@pytest.fixture
def standalone_says(standalone):
    """The exit code and the words of the stand-alone verifier, which must not have crashed."""

    def run(path):
        with contextlib.redirect_stdout(io.StringIO()) as output:
            code = standalone(path)
        assert not CRASH.match(output.getvalue()), output.getvalue()
        return code, output.getvalue()

    return run


@pytest.fixture
def exit_codes(standalone_says):
    """What `doob verify` and the stand-alone verifier would exit with, on one file."""

    def both(path):
        try:
            verify_certificate(path)
            code = 0
        except InvalidError:
            code = 1
        except InputError:
            code = 2
        return code, standalone_says(path)[0]

    return both


@pytest.fixture
def verdict(standalone_says):
    """The exit code of both verifiers on a document, and the message of `verify`.

    They must agree, and both messages must match the pattern `because`.
    """

    def both(document, because=""):
        path = write_json("c.json", document)
        try:
            result = doobcodes.verify(path)
            code, message = {"verified": 0, "rejected": 1}[result.status], result.message
        except InputError as error:
            code, message = 2, str(error)
        their_code, their_message = standalone_says(path)
        assert their_code == code, (message, their_message)
        assert not re.match(r"UNREADABLE: \w+Error", their_message)
        assert re.search(because, message)
        assert re.search(because, their_message)
        return code, message

    return both

import io
import json
import runpy
import sys
from types import SimpleNamespace

import hypothesis
import pytest

import doobcodes
from doobcodes.cli.main import run

# Property tests are seeded, and no test is timed.
hypothesis.settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(hypothesis.HealthCheck),
)
hypothesis.settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def doob(capfd, monkeypatch):
    """Run the command in this process."""

    def call(*arguments, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        capfd.readouterr()
        code = run([str(argument) for argument in arguments])
        out, err = capfd.readouterr()
        parsed = json.loads(out) if "--json" in arguments else None
        return SimpleNamespace(code=code, out=out, err=err, json=parsed)

    return call


@pytest.fixture(scope="session")
def verifier_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("standalone") / "verifier.py"
    path.write_text(doobcodes.verifier_source(), encoding="utf-8")
    return path


@pytest.fixture(scope="session")
def standalone(verifier_file):
    """The exit code of the stand-alone verifier on a file."""
    entry = runpy.run_path(str(verifier_file))["main"]
    return lambda path: entry([str(path)])

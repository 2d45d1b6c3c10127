"""What the first release offered keeps working. data/release.json was recorded by running it."""

import hashlib
import inspect
import json
import re
import shlex
import shutil
from pathlib import Path

import pytest
from helpers import DATA

import doobcodes
from doobcodes.cli.parser import parse

RELEASE = json.loads((DATA / "release.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", RELEASE["signatures"])
def test_a_released_call_still_binds(name):
    public = doobcodes
    for part in name.split("."):
        public = getattr(public, part)
    now = list(inspect.signature(public).parameters.values())
    for place, (argument, kind, default) in enumerate(RELEASE["signatures"][name]):
        if kind == "POSITIONAL_OR_KEYWORD":
            assert (now[place].name, now[place].kind.name) == (argument, kind)
        (parameter,) = (one for one in now if one.name == argument)
        assert default is None or parameter.default is not parameter.empty


@pytest.mark.parametrize("command", RELEASE["flags"])
def test_a_released_flag_is_still_there(command, capsys):
    with pytest.raises(SystemExit):
        parse([command, "--help"])
    assert set(RELEASE["flags"][command]) <= set(re.findall("--[a-z-]+", capsys.readouterr().out))


@pytest.mark.parametrize("run", RELEASE["runs"], ids=lambda run: run["command"])
def test_a_released_command_gives_the_same_answer(run, doob):
    """`fields` may hold any valid answer, such as the partition that a search happens to find."""
    shutil.copytree(DATA / "version1", ".", dirs_exist_ok=True)
    answer = doob(*shlex.split(run["command"]), "--json")
    assert answer.code == run["code"]
    assert set(run["fields"]) <= answer.json.keys()
    assert {name: answer.json[name] for name in run["values"]} == run["values"]
    for name, digest in run["files"].items():
        assert hashlib.sha256(Path(name).read_bytes()).hexdigest() == digest, name

"""What the releases offered keeps working. record_release.py made data/releases by running them."""

import functools
import hashlib
import inspect
import json
import re
import shlex
from pathlib import Path

import pytest
from helpers import DATA, tool
from record_release import copy_samples

import doobcodes
from doobcodes.cli.parser import parse

RELEASES = {path.stem: json.loads(path.read_bytes()) for path in sorted(DATA.glob("releases/*"))}


def recorded(part):
    """Each name of that part of each release, with what was recorded of it."""
    return [
        pytest.param(name, value, id=f"{commit} {name}")
        for commit, release in RELEASES.items()
        for name, value in release[part].items()
    ]


def public(name):
    return functools.reduce(getattr, name.split("."), doobcodes)


@pytest.mark.parametrize("commit", ["ee5a47b", "7cae411"])
def test_a_released_name_is_still_there(commit):
    release = RELEASES[commit]
    for name in release.get("names", release["signatures"]):
        assert name.split(".")[0] in doobcodes.__all__
        public(name)


@pytest.mark.parametrize(("name", "signature"), recorded("signatures"))
def test_a_released_call_still_binds(name, signature):
    now = list(inspect.signature(public(name)).parameters.values())
    for place, (argument, kind, default) in enumerate(signature):
        if kind == "POSITIONAL_OR_KEYWORD":
            assert (now[place].name, now[place].kind.name) == (argument, kind)
        (parameter,) = (one for one in now if one.name == argument)
        assert default is None or parameter.default is not parameter.empty
    released = {argument for argument, _, _ in signature}
    for added in (one for one in now if one.name not in released):
        assert added.default is not added.empty or added.kind.name.startswith("VAR_")


@pytest.mark.parametrize(("command", "flags"), recorded("flags"))
def test_a_released_flag_is_still_there(command, flags, capsys):
    with pytest.raises(SystemExit):
        parse([command, "--help"])
    assert set(flags) <= set(re.findall("--[a-z-]+", capsys.readouterr().out))


@pytest.mark.parametrize(
    "run",
    [run for release in RELEASES.values() for run in release["runs"]],
    ids=lambda run: run["command"],
)
def test_a_released_command_gives_the_same_answer(run, doob):
    """`fields` may hold any valid answer, such as the partition that a search happens to find."""
    if run["command"].startswith("groups"):
        tool("gap")
    copy_samples(".")
    answer = doob(*shlex.split(run["command"]), "--json")
    assert answer.code == run["code"]
    assert set(run["fields"]) <= answer.json.keys()
    assert {name: answer.json[name] for name in run["values"]} == run["values"]
    for name, digest in run["files"].items():
        assert hashlib.sha256(Path(name).read_bytes()).hexdigest() == digest, name

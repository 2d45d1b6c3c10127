"""What a release's manual shows keeps working, less the upgrade steps of CHANGELOG.md.

record_release.py made the records in data/releases by running each release.
"""

import functools
import hashlib
import json
import re
import shlex

import pytest
from helpers import DATA, ROOT, tool
from record_release import copy_samples, digests, keywords

import doobcodes
from doobcodes.cli.parser import parse

RELEASES = {
    path.stem: json.loads(path.read_bytes()) for path in sorted(DATA.glob("releases/*.json"))
}


def recorded(part):
    """Return each name in that part of each release's record, with what was recorded of it."""
    return [
        pytest.param(name, value, id=f"{version} {name}")
        for version, release in RELEASES.items()
        for name, value in release[part].items()
    ]


def released_part(now, then):
    """Return `now` without the fields that `then` lacks, since an answer may gain fields."""
    if isinstance(now, dict) and isinstance(then, dict) and all(map(str.isidentifier, now)):
        return {name: released_part(now[name], then[name]) for name in now if name in then}
    return now


@pytest.mark.parametrize(("name", "released"), recorded("keywords"))
def test_a_released_name_is_still_there_with_its_keywords(name, released):
    assert name.split(".")[0] in doobcodes.__all__
    public = functools.reduce(getattr, name.split("."), doobcodes)
    assert set(released) <= set(keywords(public))


@pytest.mark.parametrize(("command", "flags"), recorded("flags"))
def test_a_released_flag_is_still_there(command, flags, capsys):
    with pytest.raises(SystemExit):
        parse([command, "--help"])
    assert set(flags) <= set(re.findall("--[a-z-]+", capsys.readouterr().out))


@pytest.mark.parametrize(("command", "run"), recorded("runs"))
def test_a_released_command_gives_the_same_answer(command, run, doob):
    if command.startswith("groups"):
        tool("gap")
    copy_samples(".")
    answer = doob(*shlex.split(command), "--json")
    assert answer.code == run["code"]
    assert set(run["fields"]) <= answer.json.keys()
    assert released_part(answer.json, run["values"]) == run["values"]
    assert digests(".") == run["files"]


def test_the_manual_names_every_field_that_is_promised():
    manual = "".join(page.read_text(encoding="utf-8") for page in ROOT.glob("docs/*.md"))
    runs = [run for release in RELEASES.values() for run in release["runs"].values()]
    promised = {name for run in runs for name in (*run["fields"], *run["values"])}
    assert {name for name in promised if f"`{name}`" not in manual} == set()


@pytest.mark.parametrize(
    ("sample", "digest"), [("partition.json", "9acd8360d0c4efd0"), ("xi.json", "79510de521f416ba")]
)
def test_the_order_of_coordinates_stays(sample, digest):
    matrix = doobcodes.Code(DATA / "version1" / sample).check_matrix()
    assert hashlib.sha256(matrix.astype("uint8").tobytes()).hexdigest().startswith(digest)


def test_the_names_of_cases_stay():
    swap = [[0, 1, 0], [1, 0, 0], [0, 0, 1]]
    cases = {
        "d-7-0-7-62b9b54c": {"delta": 3},
        "d-8-1-4-52e11c34": {"delta": "D(8,1+4)", "symmetry": "f", "seed": 1},
        "d-7-0-7-31e98952": {"delta": "D(7,7)", "group": [swap]},
    }
    result = doobcodes.survey(list(cases.values()), jobs=1)
    assert [case["name"] for case in result["cases"]] == list(cases)

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import ROOT

import doobcodes
from doobcodes.cli.parser import parse

PAGES = sorted([ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("results/**/*.md")])


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.S)


@pytest.mark.parametrize(
    "source", blocks("README.md", "python") + blocks("docs/api.md", "python"), ids=len
)
def test_python_examples(source):
    assert "assert" in source
    subprocess.run([sys.executable, "-c", source], check=True)


def test_the_tutorial():
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    steps = re.findall(
        r"^\$ (.*)\n((?:[^$].*\n)*)", "".join(blocks("docs/tutorial.md", "console")), re.M
    )
    assert len(steps) > 10
    for command, expected in steps:
        printed = subprocess.run(
            command,
            shell=True,
            text=True,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env=os.environ | {"PATH": path},
        ).stdout
        pattern = ".*".join(map(re.escape, re.split(r"\.\.\.\n?", expected)))
        assert re.fullmatch(pattern, printed, re.S), f"$ {command}\n{printed}"


def test_the_examples_of_formats(doob):
    partition, cases = blocks("docs/formats.md", "json")
    for example in (partition, *blocks("docs/formats.md", "text")):
        assert doob("certify", "-", stdin=example.encode()).code == 0
    Path("swap.g").write_text("[[0,0,1],[0,1,0],[1,0,0]]")
    Path("cases.json").write_text(cases)
    assert doob("survey", "cases.json").code == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall("^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


def test_every_command_and_flag_is_documented(capsys):
    def help_text(*command):
        with pytest.raises(SystemExit):
            parse([*command, "--help"])
        return capsys.readouterr().out

    manual = (ROOT / "docs/commands.md").read_text(encoding="utf-8")
    commands = re.findall(r"^    ([a-z]+)\b", help_text(), re.M)
    assert len(commands) > 15
    for command in commands:
        assert f"`{command}" in manual
        for flag in set(re.findall(r"--[a-z-]+", help_text(command))) - {"--output"}:
            assert flag in manual


def test_the_readmes_picture_is_that_of_the_report():
    doobcodes.save(doobcodes.certify(doobcodes.construct(3)).certificate, "c.json")
    doobcodes.report("c.json")
    assert (ROOT / "docs/partition.svg").read_text().strip() in Path("c.html").read_text("utf-8")

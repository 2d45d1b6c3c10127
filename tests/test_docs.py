import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import ROOT, tool

import doobcodes

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("results/**/*.md")])


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.S)


@pytest.mark.parametrize(
    "source", [source for page in PAGES for source in blocks(page, "python")], ids=len
)
def test_python_examples(source):
    assert "assert" in source
    exec(source, {})


@pytest.mark.slow
@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "console")], ids=lambda p: p.name)
def test_console_examples(page):
    if "$ doob groups" in page.read_text(encoding="utf-8"):
        tool("gap")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    steps = re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", "".join(blocks(page, "console")), re.M)
    assert steps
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
        pattern = re.sub(r"\\[ \n]", r"\\s", pattern)  # A page may wrap a long line.
        assert re.fullmatch(pattern, printed, re.S), f"$ {command}\n{printed}"


def test_the_examples_of_formats(doob):
    partition, cases = blocks("docs/formats.md", "json")
    for example in (partition, blocks("docs/input.md", "text")[0]):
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
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_the_tutorials_picture_is_that_of_the_report():
    doobcodes.save(doobcodes.certify(doobcodes.construct(3)).certificate, "c.json")
    doobcodes.report("c.json")
    assert (ROOT / "docs/partition.svg").read_text().strip() in Path("c.html").read_text("utf-8")


def test_the_files_that_the_development_page_names_exist():
    page = (ROOT / "docs/development.md").read_text(encoding="utf-8")
    paths = re.findall(r"`((?:algebraic|solver|certify|doobcore|doobcodes|tests)/[\w./]+)`", page)
    assert len(paths) > 20
    assert [path for path in paths if not (ROOT / path).exists()] == []

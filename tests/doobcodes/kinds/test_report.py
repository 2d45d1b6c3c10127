import shutil
from pathlib import Path

import pytest
from helpers import DATA, run, sample, tool, write_json

import doobcodes

AWKWARD = "<img src=x> $a_b^{%#&~}\\input é.json"
SAMPLES = sorted(DATA.glob("*/*.certificate.json"))


def test_the_page_states_this_case(doob):
    doobcodes.save(doobcodes.certify(doobcodes.construct(5)).certificate, "c.json")
    assert doob("report", "c.json").code == 0
    page = Path("c.html").read_text(encoding="utf-8")
    assert page.count("<g>") == 1023
    for text in ("(155,31)", "155 sixtuples", "4<sup>336</sup>", "doob verify c.json"):
        assert text in page
    for outside in ("src=", "href=", "<script", "url("):
        assert outside not in page


def test_many_blocks_are_cut_short(doob):
    doobcodes.save(doobcodes.certify(doobcodes.construct(13)).certificate, "c.json")
    assert doob("report", "c.json", "-o", "page.html").code == 0
    assert "Shown: 24 of 106" in Path("page.tex").read_text()
    assert "<svg" not in Path("page.html").read_text(encoding="utf-8")


def test_a_false_certificate_gets_no_report(doob):
    forged = sample("version1/partition.certificate.json")
    forged["claims"]["m"] += 1
    assert doob("report", write_json("c.json", forged)).code == 1
    assert [path.name for path in Path().iterdir()] == ["c.json"]


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name.split(".")[0])
def test_every_kind_compiles_and_a_file_name_stays_text(path):
    shutil.copytree(path.parent, ".", dirs_exist_ok=True)
    shutil.copy(path, AWKWARD)
    assert doobcodes.report(AWKWARD, html="r.html").status == "done"
    page = Path("r.html").read_text(encoding="utf-8")
    assert "<img" not in page
    assert "&lt;img src=x&gt; $a_b" in page
    colour = r"\usepackage{color}" * ("cyclic" not in path.name)
    Path("paper.tex").write_text(
        rf"\documentclass{{article}}{colour}\begin{{document}}\input{{r}}\end{{document}}"
    )
    compiled = run([tool("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "paper.tex"])
    assert compiled.returncode == 0, compiled.stdout

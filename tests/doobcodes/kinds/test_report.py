import re
import shutil
from pathlib import Path

import pytest
from helpers import DATA, ROOT, run, sample, tool, write_json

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
    assert re.search("a group of order 155, and with .* one of order 310", page)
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


def page_of(name):
    doobcodes.report(DATA / f"{name}.certificate.json", html="r.html")
    return Path("r.html").read_text(encoding="utf-8")


def table_of(page, title):
    table = page.partition(f"<h2>{title}</h2>")[2].partition("</table>")[0]
    return [re.findall("<td>(.*?)</td>", row) for row in re.findall("<tr><td>.*", table)]


def test_a_small_refutation_can_be_checked_by_hand():
    page = page_of("certificates/local-inequality")
    weights = {element: int(weight) for element, _, weight in table_of(page, "Orbits")}
    blocks = table_of(page, "Blocks")
    assert len(blocks) >= 2
    for x, y, z, met, _, weight in blocks:
        assert all(sum(map(int, digits)) % 4 == 0 for digits in zip(x, y, z, strict=True))
        assert int(weight) == sum(weights[orbit] for orbit in met.split()) <= 0
    assert sum(weights.values()) > 0


def test_the_options_of_a_small_obstruction_are_listed():
    options = table_of(page_of("version1/obstruction"), "Options")
    assert len(options) == len(
        sample("version1/obstruction.certificate.json")["evidence"]["options"]
    )
    assert {row[2] for row in options} == {"0"}


def test_a_report_defines_only_what_it_uses():
    by_a_matrix = page_of("certificates/local-inequality")
    assert not re.search("ξ|Frobenius|pure", by_a_matrix)
    assert "The Frobenius map" in page_of("certificates/local-no-option")


def test_a_report_cites_what_the_citation_file_does():
    page, cited = page_of("version1/xi"), (ROOT / "CITATION.cff").read_text(encoding="utf-8")
    assert f"version: {doobcodes.__version__}\n" in cited
    for text in (f"Version {doobcodes.__version__}", re.search("doi: (.*)", cited)[1]):
        assert text in page
        assert text in Path("r.tex").read_text()

import html
import json
import re
import shutil
from pathlib import Path

import pytest
from helpers import DATA, ROOT, run, sample, tool, write_json

import doobcodes
from doobcodes.kinds.table import KINDS

AWKWARD = "<img src=x> $a_b^{%#&~}\\input é.json"
SAMPLES = sorted(DATA.glob("*/*.certificate.json"))


def text_of(markup):
    return html.unescape(re.sub("<[^>]*>", "", markup)).replace("−", "-")


def test_the_page_states_this_case(doob):
    doobcodes.save(doobcodes.certify(doobcodes.construct(5)).certificate, "c.json")
    assert doob("report", "c.json").code == 0
    page = Path("c.html").read_text(encoding="utf-8")
    assert page.count("<g>") == 1023
    assert "<title>A 1-perfect code in D(155,0+31), invariant under a group of order 310<" in page
    for text in ("155 sixtuples {±a,±b,±(a+b)}", "doob verify c.json"):
        assert text in text_of(page)
    assert "<msup><mn>4</mn><mrow><mn>336</mn></mrow></msup>" in page
    assert "With -1, they generate a group of order 310" in text_of(page)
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
    assert "Overfull \\hbox" not in compiled.stdout, compiled.stdout


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name.split(".")[0])
def test_every_symbol_is_set_as_a_formula(path):
    doobcodes.report(path, html="r.html")
    page = Path("r.html").read_text(encoding="utf-8")
    body = re.sub("<svg.*</svg>", "", page, flags=re.S).partition("<body>")[2]
    body = body.partition("<h2>How to verify")[0]
    assert not re.search(r"[\\$^_]|pm\b|cdot|mathbf|\bxi\b|frobenius|matrix \d|[ZK]4", body)
    assert not re.search("<mi[^>]*>[a-zA-Z]{2}", body)
    words = text_of(re.sub("<math.*?</math>", "", body))
    assert not re.search(r"[ξα±{}=+]|\bD\(|(?<![\w'])[b-zB-HJ-Z]\b|(?<!\w)-\w", words)


def test_every_kind_has_a_sample():
    assert {json.loads(path.read_text())["kind"] for path in SAMPLES} == KINDS.keys()


def page_of(name):
    doobcodes.report(DATA / f"{name}.certificate.json", html="r.html", latex="r.tex")
    return Path("r.html").read_text(encoding="utf-8")


def table_of(page, title):
    table = page.partition(f"<h2>{title}</h2>")[2].partition("</table>")[0]
    rows = [re.findall("<td>(.*?)</td>", row) for row in re.findall("<tr><td>.*", table)]
    return [list(map(text_of, row)) for row in rows]


def test_a_small_refutation_can_be_checked_by_hand():
    page = page_of("certificates/local-inequality")
    weights = {element: int(weight) for element, _, weight in table_of(page, "Orbits")}
    blocks = table_of(page, "Blocks")
    assert len(blocks) >= 2
    for x, y, z, met, _, weight in blocks:
        assert all(sum(map(int, digits)) % 4 == 0 for digits in zip(x, y, z, strict=True))
        assert int(weight) == sum(weights[orbit] for orbit in met.split()) <= 0
    assert sum(weights.values()) > 0
    assert "the weights in the table Orbits" in page
    assert f"add up to at least {sum(weights.values())}." in page


def test_a_congruence_argues_by_the_weights_of_its_tables(monkeypatch):
    monkeypatch.setattr("doobcodes.kinds.impossible._MAX_BLOCKS", 360)
    page, modulus = page_of("certificates/local-congruence"), 3
    total = sum(int(row[-1]) for row in table_of(page, "Orbits"))
    assert {int(row[-1]) % modulus for row in table_of(page, "Blocks")} == {0}
    assert total % modulus
    assert f"add up to {total}, which is not a multiple of {modulus}." in page


@pytest.mark.parametrize(
    ("name", "title"),
    [
        ("certificates/local-drat", "code in D(35,0+15) is invariant under this group of order 4<"),
        (
            "certificates/local-no-option",
            "code in D(7,0+7) with the Teichmueller triples is invariant under this "
            "group of order 42, with its symmetries as pure coordinate permutations",
        ),
        ("version1/split", "No additive 1-perfect code in D(9,2+1)<"),
        ("version1/cyclic", "A cyclic 1-perfect code in D(7,0+7)<"),
        ("version1/partition", "code in D(7,4+3), invariant under a group of order 6<"),
    ],
)
def test_a_title_has_every_restriction(name, title):
    assert title in re.search("<title>.*", page_of(name))[0]


def test_a_tex_file_is_replaced_only_if_it_is_named(doob):
    certificate = DATA / "version1/xi.certificate.json"
    Path("paper.tex").write_text("my paper")
    refused = doob("report", certificate, "-o", "paper.html")
    assert (refused.code, "--latex" in refused.err) == (2, True)
    assert [path.name for path in Path().iterdir()] == ["paper.tex"]
    assert Path("paper.tex").read_text() == "my paper"

    Path("paper.html").write_text("my page")
    notes = doobcodes.report(certificate, html="paper.html", latex="paper.tex")["notes"]
    assert "earlier-1" in " ".join(notes)
    assert Path("earlier-1/paper.tex").read_text() == "my paper"
    assert Path("earlier-1/paper.html").read_text() == "my page"

    assert doobcodes.report(certificate, html="paper.html")["notes"] == []
    edited = Path("paper.tex").read_text().replace("Claims", "My claims")
    Path("paper.tex").write_text(edited)
    assert doob("report", certificate, "-o", "paper.html").code == 2
    assert Path("paper.tex").read_text() == edited


def test_the_options_of_a_small_obstruction_are_listed():
    options = table_of(page_of("version1/obstruction"), "Blocks")
    evidence = sample("version1/obstruction.certificate.json")["evidence"]
    assert len(options) == len(evidence["options"])
    assert {int(row[2]) % evidence["obstructions"][0]["modulus"] for row in options} == {0}


def test_a_report_defines_only_what_it_uses():
    by_a_matrix = page_of("certificates/local-inequality")
    assert not re.search("ξ|Frobenius|pure", text_of(by_a_matrix))
    assert "The Frobenius map" in page_of("certificates/local-no-option")


def test_a_report_cites_what_the_citation_file_does():
    page, cited = page_of("version1/xi"), (ROOT / "CITATION.cff").read_text(encoding="utf-8")
    assert f"version: {doobcodes.__version__}\n" in cited
    for text in (f"Version {doobcodes.__version__}", re.search("doi: (.*)", cited)[1]):
        assert text in page
        assert text in Path("r.tex").read_text()

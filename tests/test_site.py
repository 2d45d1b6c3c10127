"""The site that `make docs` builds."""

import json
import os
import sys
from pathlib import Path

import pytest
from helpers import ROOT, run, tool

import doobcodes
from doobcodes.cli.commands import COMMANDS

pytestmark = pytest.mark.slow

README = "# Start\n\n| Part | Page |\n|---|---|\n| Look up | [One](docs/one.md) |\n"
SOUND = r"""# One

## Even Δ

[a](#even-δ), [b](../README.md#start), [c](../results/c.json), [d](../proof.v), $\mathbb F_2$

$$\begin{aligned} a &= b \\ c &= d \end{aligned}$$
"""
FAULTS = {
    "[a](no-page.md)": "no-page.md",
    "[a](#no-anchor-here)": "no-anchor-here",
    "[a](../README.md#no-anchor-there)": "no-anchor-there",
    "[a](../results/no-certificate.json)": "no-certificate.json",
    "[a](../../outside.json)": "outside the repository",
    "![a](no-picture.svg)": "no-picture.svg",
    "![a](https://example.invalid/a.png)": "would need the network",
    r"$\nocommand$": r"\nocommand",
}


def build(source):
    """With the options that the Makefile gives."""
    recipe = (ROOT / "Makefile").read_text().split("-m sphinx ")[1].split(" -c ")[0]
    options = [*recipe.split(), "-c", ROOT / "docs/site", "-d", "doctrees"]
    return run([sys.executable, "-m", "sphinx", *options, source, "site"])


def small_manual(page):
    files = {"README.md": README, "docs/one.md": page, "results/c.json": "{}", "proof.v": "Qed."}
    files |= {"docs/site/api.md": "# API", "docs/site/commands.md": "# Commands"}
    for name, text in files.items():
        Path("repository", name).parent.mkdir(parents=True, exist_ok=True)
        Path("repository", name).write_text(text, encoding="utf-8")
    Path("outside.json").write_text("{}")
    return "repository"


def test_sound_links_lead_to_files_of_the_site():
    built = build(small_manual(SOUND))
    assert built.returncode == 0, built.stderr
    page = Path("site/docs/one.html").read_text(encoding="utf-8")
    for link in ("../results/c.json", "../proof.v.txt"):
        assert f'href="{link}"' in page
        assert Path("site/docs", link).is_file()
    assert "Look up" in page
    assert "mathvariant" not in page  # Chromium would ignore it, and show a plain F.


def test_each_fault_fails_the_build():
    source = small_manual("\n\n".join([SOUND, *FAULTS]))
    Path(source, "docs/unlisted.md").write_text("# Unlisted")
    built = build(source)
    assert built.returncode == 1
    assert [name for name in [*FAULTS.values(), "unlisted.md"] if name not in built.stderr] == []


@pytest.fixture
def browser():
    from selenium import webdriver

    options = webdriver.ChromeOptions()
    options.binary_location = tool("chromium")
    for flag in ("headless", "disable-background-networking", "disable-component-update"):
        options.add_argument(f"--{flag}")
    options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")  # It does not start as root otherwise.
    options.add_experimental_option(
        "mobileEmulation", {"deviceMetrics": {"width": 390, "height": 800}}
    )
    options.set_capability("goog:loggingPrefs", {"performance": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(tool("chromedriver"))) as driver:
        driver.implicitly_wait(30)
        yield driver


def test_the_manual_in_a_narrow_browser(browser):
    built = build(ROOT)
    assert built.returncode == 0, built.stderr
    site = Path("site").resolve()

    def find(selector):
        return browser.find_element("css selector", selector)

    for page in site.rglob("*.html"):
        browser.get(page.as_uri())
        assert browser.execute_script("return document.documentElement.scrollWidth") <= 390, page

    browser.get((site / "index.html").as_uri())
    browser.execute_script("document.getElementById('__navigation').checked = true")
    browser.execute_script("document.querySelector('.sidebar-search').value = 'verifier_source'")
    find(".sidebar-search-container").submit()
    find("ul.search a[href$='#doobcodes.verifier_source']").click()
    for name in doobcodes.__all__:
        assert find(f"[id='doobcodes.{name}'] + dd").text

    browser.get((site / "docs/site/commands.html").as_uri())
    for name in COMMANDS:
        assert f"doob {name}" in find(f"section#{name}").text
    base, exponent = find("msup > :first-child").rect, find("msup > :last-child").rect
    assert exponent["y"] + exponent["height"] < base["y"] + base["height"] - 2

    browser.get((site / "results/findings.html").as_uri())
    find("table a[href$='.json']").click()
    assert "doob-certificate" in browser.page_source

    browser.get((site / "results/groups/d-35-0-15.svg").as_uri())
    lower = find(".in-G26 .box")
    other = find("a:not(.in-G26, .maximal) .box")
    assert lower.value_of_css_property("fill") == other.value_of_css_property("fill")
    find(".is-G26").click()
    assert lower.value_of_css_property("fill") != other.value_of_css_property("fill")
    assert find(".caption:target").text.startswith("G26 is")

    events = [json.loads(line["message"])["message"] for line in browser.get_log("performance")]
    asked = {e["params"]["request"]["url"] for e in events if "request" in e["params"]}
    assert (site / "searchindex.js").as_uri() in asked
    assert [url for url in asked if not url.startswith((site.as_uri(), "data:"))] == []

"""A Sphinx extension that makes a site of Markdown that was written to be read in the repository.

The pages hold no directives. Their order is that of the README's table, their formulas become
MathML, and a file that they link to is copied to the same place in the site. Every fault is a
warning, which fails `make docs`.
"""

import argparse
import re
import shutil
from functools import partial
from importlib import import_module
from pathlib import Path

from docutils import nodes
from latex2mathml.converter import convert
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.util.osutil import relative_uri
from sphinx.writers.html5 import HTML5Translator

from doobcodes.cli.commands import COMMANDS

COMMANDS_PAGE, API_PAGE, RESULTS_PAGE = "docs/site/commands", "docs/site/api", "results/README"
GENERATED = {"doobcodes/cli/commands/__init__.py": COMMANDS_PAGE, "doobcodes/__init__.py": API_PAGE}
"""A link to one of these source files leads, in the site, to the page that is made from it."""
KEPT_SUFFIXES = {".json", ".png", ".svg", ".xz", ".npz"}
"""Any other file gets .txt added, so that a browser shows it."""
PAGE_LINK = re.compile(r"\]\(([^)#]+)\.md\)")
UPPER_GREEK = re.compile(r"<mi>(?=&#x003(9.|A.);|[\u0391-\u03a9])")
"""TeX sets these upright, and MathML in italics."""
OPERATOR = re.compile(r"<mi>([±×·\u2190-\u22ff])</mi>")
"""The converter takes a sign that is typed as itself, such as ≥, for a letter."""
BAR = re.compile(r'<mo( stretchy="false")?>&#x0007C;</mo>')
"""As an operator, the bar of |G| would get the spaces of a relation."""

logger = logging.getLogger(__name__)


def entry(page: str) -> str:
    """The summaries of all surveys have one title, so their folders tell them apart."""
    *_, folder, name = f"/{page}".split("/")
    return f"Survey: {folder} </{page}>" if name == "summary" else f"/{page}"


def toctree(pages: list[str], caption: str = "") -> str:
    options = [":hidden:", f":caption: {caption}"] if caption else [":hidden:"]
    return "\n".join(["\n\n```{toctree}", *options, "", *map(entry, pages), "```\n"])


def sidebar(app: Sphinx) -> dict[str, list[str]]:
    """The pages of each part, from the README's last table. A first cell with no link is a part."""
    readme = (app.srcdir / "README.md").read_text(encoding="utf-8")
    table = re.findall(r"(?:^\|.*\n)+", readme, re.MULTILINE)[-1]
    part, part_of = "", {}
    for row in table.splitlines()[2:]:
        first = row.split("|")[1].strip(" *")
        if first and "](" not in first:
            part = first
        for page in PAGE_LINK.findall(row):
            part_of.setdefault(page, part)
    part_of |= dict.fromkeys(GENERATED.values(), part)
    return {part: [page for page in part_of if part_of[page] == part] for part in part_of.values()}


def tables_of_results(app: Sphinx, overview: str) -> list[str]:
    """Those that the sidebar lacks: in the order of the overview, and then the rest."""
    named = [f"results/{page}" for page in PAGE_LINK.findall(overview)]
    tables = {page for page in app.env.found_docs if page.startswith("results/")}
    tables = tables.difference([RESULTS_PAGE], *sidebar(app).values())
    return [page for page in dict.fromkeys(named + sorted(tables)) if page in tables]


def escaped(text: str) -> str:
    return re.sub(r"[\\`*_<\[$]", r"\\\g<0>", text)


def command_section(name: str) -> str:
    command = COMMANDS[name]
    narrow = partial(argparse.HelpFormatter, width=80)
    parser = argparse.ArgumentParser(f"doob {name}", formatter_class=narrow, add_help=False)
    subject = import_module(f"doobcodes.cli.commands.{command.subject}")
    getattr(subject, f"{name}_arguments")(parser)
    formatter = narrow(parser.prog)
    summary = command.summary[0].upper() + command.summary[1:]
    parts = [f"## {name}", f"{escaped(summary)}.", f"```\n{parser.format_usage()}```"]
    for action in parser._actions:  # argparse has no public way to list them.
        if action.help != argparse.SUPPRESS:
            explanation = formatter._expand_help(action) if action.help else ""
            term = formatter._format_action_invocation(action)
            parts.append(f"`{term}`\n: {escaped(explanation)}")
    return "\n\n" + "\n\n".join(parts)


def complete_page(app: Sphinx, page: str, source: list[str]) -> None:
    if page == app.config.root_doc:
        source[0] += "".join(toctree(pages, part) for part, pages in sidebar(app).items())
    elif page == RESULTS_PAGE:
        source[0] += toctree(tables_of_results(app, source[0]))
    elif page == COMMANDS_PAGE:
        source[0] += "".join(map(command_section, COMMANDS))


def link_to(app: Sphinx, target: str) -> nodes.reference:
    """A link from the current page to a file of the repository, which this puts in the site."""
    name, source = app.env.relfn2path(target)
    if name in GENERATED:
        name = f"{GENERATED[name]}.html"
    elif not Path(source).is_relative_to(app.srcdir):
        logger.warning(f"{target} is outside the repository", location=app.env.docname)
    elif Path(source).is_file():  # Sphinx itself reports a missing image.
        name += "" if Path(name).suffix in KEPT_SUFFIXES else ".txt"
        (app.outdir / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, app.outdir / name)
    return nodes.reference(refuri=relative_uri(app.env.docname, name), internal=True)


def link_files(app: Sphinx, tree: nodes.document) -> None:
    """A picture links to itself, since a diagram answers clicks only when it is opened."""
    for download in list(tree.findall(addnodes.download_reference)):
        link = link_to(app, download["reftarget"])
        link += download.children
        download.replace_self(link)
    for image in list(tree.findall(nodes.image)):
        if "://" in image["uri"]:
            logger.warning(f"{image['uri']} would need the network", location=image)
        elif not isinstance(image.parent, nodes.reference):
            link = link_to(app, image["uri"])
            image.parent.replace(image, link)
            link += image


def typeset(translator: HTML5Translator, formula: nodes.Element) -> None:
    is_block = isinstance(formula, nodes.math_block)
    # The converter lacks `aligned`, and styles a letter as browsers need it only in braces.
    tex = formula.astext().replace("{aligned}", "{split}")
    tex = re.sub(r"(\\math[a-z]+) +(\w)", r"\1{\2}", tex)
    mathml = convert(tex, display="block" if is_block else "inline")
    mathml = UPPER_GREEK.sub('<mi mathvariant="normal">', mathml)
    mathml = OPERATOR.sub(r"<mo>\1</mo>", mathml)
    mathml = BAR.sub("<mi>|</mi>", mathml)
    if unknown := re.search(r"\\[a-zA-Z]+|<mi>&</mi>", mathml):
        logger.warning(f"cannot typeset {unknown[0]} in {formula.astext()}", location=formula)
    translator.body.append(f'<div class="math">{mathml}</div>' if is_block else mathml)
    raise nodes.SkipNode


def finish(app: Sphinx, error: Exception | None) -> None:
    """All files of results/ are copied, since a certificate may name one beside it."""
    if error is None:
        shutil.copyfile(app.outdir / "README.html", app.outdir / "index.html")
        ignore = shutil.ignore_patterns("*.md", "*.npz", "scripts")
        shutil.copytree(
            app.srcdir / "results", app.outdir / "results", ignore=ignore, dirs_exist_ok=True
        )


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer("mathml", (typeset, None), (typeset, None))
    app.connect("source-read", complete_page)
    app.connect("doctree-read", link_files, priority=400)  # Before Sphinx collects the files.
    app.connect("build-finished", finish)

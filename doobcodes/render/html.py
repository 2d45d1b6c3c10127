"""Fill the HTML and SVG files in `templates`. They load nothing, and escape every text."""

import functools
from typing import TYPE_CHECKING

from doobcodes.render.formulas import tex

if TYPE_CHECKING:
    import jinja2


@functools.lru_cache
def _mathml(formula: str) -> str:
    from latex2mathml.converter import convert

    return convert(tex(formula))


def _typeset(sentence: str) -> str:
    """Return one of our sentences as HTML, with its formulas in MathML."""
    from markupsafe import Markup

    parts = sentence.split("$")
    parts[1::2] = [Markup(_mathml(formula)) for formula in parts[1::2]]
    return Markup().join(parts)  # This escapes the text between the formulas.


@functools.cache
def _environment() -> "jinja2.Environment":
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("doobcodes.render"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["typeset"] = _typeset
    return environment


def fill(template: str, **values: object) -> str:
    """Return the text of a template with these values."""
    return _environment().get_template(template).render(values)

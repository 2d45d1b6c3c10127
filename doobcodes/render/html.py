"""HTML and SVG, from the files in `templates`. They load nothing, and escape every text."""

import functools
import re
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import jinja2

_SYMBOLS = {r"\xi": "ξ", r"\alpha": "α", "\\pm ": "±", r"\times": "×", r"\cdot": "·", "-": "−"}
_LETTER_OR_ENTITY = re.compile(r"(&#?\w+;)|[a-zA-Zξα]")


def _formula(escaped: str) -> str:
    """The little TeX that our sentences use, as HTML."""
    for command, symbol in _SYMBOLS.items():
        escaped = escaped.replace(command, symbol)
    escaped = _LETTER_OR_ENTITY.sub(lambda found: found[1] or f"<i>{found[0]}</i>", escaped)
    escaped = re.sub(r"_\{([^{}]*)\}", r"<sub>\1</sub>", escaped)
    escaped = re.sub(r"\^\{([^{}]*)\}", r"<sup>\1</sup>", escaped)
    return escaped.replace("\\", "")


@functools.cache
def _environment() -> "jinja2.Environment":
    import jinja2
    from markupsafe import Markup, escape

    def typeset(sentence: str) -> Markup:
        """A sentence with formulas between `$` signs."""
        parts = str(escape(sentence)).split("$")
        parts[1::2] = map(_formula, parts[1::2])
        return Markup("".join(parts))

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("doobcodes.render"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["typeset"] = typeset
    return environment


def fill(template: str, **values: object) -> str:
    return _environment().get_template(template).render(values)

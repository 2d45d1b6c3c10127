"""What the comments or the title of a matrix file say about it."""

import re

from doobcore.runtime.errors import InputError

_COUNT = re.compile(
    r"(?<![\w\\])(rows|m|n''|n\"|n'|n)\s*:?=\s*([0-9]{1,18})\b(?![ \t]*[-+*/^.][0-9])"
)
_GRAPH = re.compile(r"\bD\(\s*([0-9]{1,18})\s*,\s*([0-9]{1,18})\s*(?:\+\s*([0-9]{1,18})\s*)?\)")


def stated_counts(remarks: str) -> dict[str, int]:
    """The values of m, n, n', n'' and rows from `m = 7` or `D(8,1+4)`."""
    stated = [(name.replace('"', "''"), value) for name, value in _COUNT.findall(remarks)]
    for m, first, second in _GRAPH.findall(remarks):
        stated += [("m", m), ("n'", first), ("n''", second)] if second else [("m", m), ("n", first)]
    counts: dict[str, int] = {}
    for name, value in stated:
        if counts.setdefault(name, int(value)) != int(value):
            raise InputError(f"the header gives both {name} = {counts[name]} and {name} = {value}")
    return counts


def without_counts(line: str) -> str:
    return _COUNT.sub("", _GRAPH.sub("", line))


def says_generator(remarks: str) -> bool:
    return bool(re.search(r"^[#%/* \t]*(doobcodes )?generator matrix", remarks, re.I | re.M))

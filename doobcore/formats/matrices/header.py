"""The counts that the comments or the title of a matrix file state."""

import re

from doobcore.runtime.errors import InputError

_NUMBER = r"\s*([0-9]{1,18})"
_NO_ARITHMETIC = r"\b(?![ \t]*[-+*/^.][0-9])"
_COUNT = re.compile(rf"""(?<![\w\\])(rows|m|n''|n"|n'|n)\s*:?={_NUMBER}{_NO_ARITHMETIC}""")
_GRAPH = re.compile(rf"\bD\({_NUMBER}\s*,{_NUMBER}\s*(?:\+{_NUMBER}\s*)?\)")
_GENERATOR = re.compile(r"^[#%/* \t]*(doobcodes )?generator matrix", re.I | re.M)


def stated_counts(remarks: str) -> dict[str, int]:
    """The values of m, n, n', n'' and rows from `m = 7` or `D(8,1+4)`."""
    stated = [(name.replace('"', "''"), value) for name, value in _COUNT.findall(remarks)]
    for m, first, second in _GRAPH.findall(remarks):
        if second:
            stated += [("m", m), ("n'", first), ("n''", second)]
        else:
            stated += [("m", m), ("n", first)]
    counts: dict[str, int] = {}
    for name, value in stated:
        if counts.setdefault(name, int(value)) != int(value):
            raise InputError(f"the header gives both {name} = {counts[name]} and {name} = {value}")
    return counts


def says_generator(remarks: str) -> bool:
    return bool(_GENERATOR.search(remarks))

"""Group files: our JSON, or matrices pasted from GAP."""

import re
from typing import Any

from doobcore.formats.matrices.text import split_comments, unwrap_gap
from doobcore.formats.text import check_nesting, line_at, parse_json
from doobcore.runtime.errors import InputError, brief, require_fields, require_list

_MATRIX = re.compile(r"\[(?:\s*+\[[^\[\]]*+\]\s*+,?)++\s*+\]")
_RING = r"(?:Integers\s+mod\s+4|ZmodnZ\(\s*4\s*\)|\w+)"
_TIMES_ONE = re.compile(
    rf"(?<=@)\s*\*\s*(?:One\(\s*{_RING}\s*\)|1\b)|One\(\s*{_RING}\s*\)\s*\*\s*(?=@)"
)


def _gap_matrix(literal: str, line: int) -> dict[str, Any]:
    rows = [re.split(r"\s*,\s*", row.strip()) for row in re.findall(r"\[([^\[\]]*)\]", literal)]
    for entry in (entry for row in rows for entry in row):
        if not re.fullmatch("-?[0-3]", entry):
            raise InputError(f"line {line}: {brief(entry)} is no integer from -3 to 3")
    if any(len(row) != len(rows) for row in rows):
        raise InputError(f"line {line}: the matrix is not square")
    # GAP multiplies row vectors from the right, and we multiply columns from the left.
    return {"matrix": [[int(row[j]) for row in rows] for j in range(len(rows))]}


def _from_gap(text: str) -> list[Any]:
    """All matrices in the text. Anything that could change their meaning is refused."""
    text = unwrap_gap(split_comments(text)[0])
    check_nesting(text)
    literals = list(_MATRIX.finditer(text))
    if not literals:
        raise InputError('expected {"generators": [...]}, or matrices as GAP prints them')
    rest = _TIMES_ONE.sub("", _MATRIX.sub("@", text))
    rest = re.sub(r"\b\w+\s*:=\s*(?:Integers\s+mod\s+4|ZmodnZ\(\s*4\s*\))", "", rest)
    named = set(re.findall(r"\b(\w+)\s*:=[\s\[]*@", rest))
    rest = re.sub(r"\b\w+\s*:=", "", rest)
    words = set(re.findall(r"\w+|[^\s\w@\[\](),;]", rest))
    if stray := words - named - {"Group", "GroupWithGenerators", "GroupByGenerators"}:
        raise InputError(
            f"cannot interpret {brief(min(stray))}; paste the output of "
            "Print(GeneratorsOfGroup(G)), since nothing here is evaluated"
        )
    if words & named and (unused := named - words):
        raise InputError(f"the matrix {min(unused)} is not among the generators; remove it")
    if rest.count("[") != rest.count("]") or rest.count("(") != rest.count(")"):
        raise InputError("a bracket is never closed; is the text cut short?")
    return [_gap_matrix(m[0], line_at(text, m.start())) for m in literals]


def parse_group(text: str) -> tuple[list[Any], bool]:
    """The generators as `symmetry` entries, and whether they were transposed from GAP's."""
    if not text.lstrip().startswith("{"):
        return _from_gap(text), True
    generators = require_fields(parse_json(text), "the group", "generators")["generators"]
    return require_list(generators, '"generators"'), False

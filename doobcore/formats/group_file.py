"""Group files: our JSON, words such as `xi, f`, or matrices as GAP, Magma and Sage write them.

Those systems let a matrix act on rows from the right. Ours act on columns from the left, so each
matrix is transposed. Text that does not show on which side it acts is refused.
"""

import math
import re
from typing import Any

from doobcore.formats import remarks
from doobcore.formats.grammar import Parser, Statement, Value, statements
from doobcore.formats.matrices.entries import token_digits
from doobcore.formats.text import parse_json
from doobcore.formats.tokens import Line, outline, tokenize
from doobcore.partition import Matrix
from doobcore.runtime.errors import InputError, brief, require_list

_JSON = re.compile(r'\s*(?:\{\s*(?:"|\}|\Z)|\[\s*(?:"|\{\s*"))')
_MAGMA_GROUP = re.compile(r"MatrixGroup\( ?[0-9]+,")
"""How Magma starts to print a group. The matrices follow with no commas."""
_AS_JSON = 'write {"generators": [{"matrix": rows}]} for matrices that act on columns'
_SEVERAL = "these are several groups; give one at a time, or each in a file to `doob survey`"


def generators_in(document: Any) -> list[Any]:
    """The entries of a group in JSON. What `analyze --json` prints is one."""
    if isinstance(document, list):
        return document
    if "generators" in document:
        return require_list(document["generators"], '"generators"')
    if "groups" in document:
        raise InputError(_SEVERAL)
    if "status" in document:
        raise InputError(f"this answer has the status {brief(document['status'])}, and no group")
    raise InputError('the group lacks the field "generators"')


def _entries(row: Value, commas: bool) -> list[int]:
    entries = []
    for cell in row.text.strip().rstrip(",").split("," if commas else None):
        digits = token_digits(cell.strip())
        if digits is None or len(digits) != 1:
            fault = "is no integer from -3 to 3"
            if re.fullmatch(r"\s*-?[0-3]\.?(\s+-?[0-3]\.?)+[\s;].*|[-0-3.\s]{3,}", cell, re.S):
                fault = (
                    f"has no commas; add them if the matrix acts on rows as in GAP, or {_AS_JSON}"
                )
            raise remarks.refusal(f"line {row.line}", cell.strip(), fault)
        entries.append(int(digits))
    return entries


def _is_flat_matrix(value: Value) -> bool:
    return not value.items and bool(value.size or value.role == "list")


def _is_matrix(value: Value) -> bool:
    rows = [row for row in value.items if row.text.strip() and not _is_flat_matrix(row)]
    return _is_flat_matrix(value) or (value.role != "group" and bool(rows))


def _matrix(value: Value, commas: bool = True) -> Matrix:
    """The transpose of a list of rows, or of a list of all entries."""
    for row in value.items:
        if row.items:
            raise InputError(f"line {row.line}: a list of lists stands where a row should be")
    rows = [_entries(row, commas) for row in value.items or [value]]
    if not value.items:
        (entries,) = rows
        width = math.isqrt(len(entries))
        rows = [entries[start : start + width] for start in range(0, len(entries), width)]
    if any(length != len(rows) for length in (*map(len, rows), *value.size)):
        shape = "of the stated size" if value.size else "square"
        raise InputError(f"line {value.line}: the matrix is not {shape}")
    return tuple(zip(*rows, strict=True))


def _generators(value: Value) -> list[Matrix]:
    """The matrices in a value: one matrix, a list of them, or a group."""
    if value.role == "array":
        raise InputError(
            f"line {value.line}: this does not say whether it acts on rows or on columns; "
            f"give bare lists for matrices that act on rows as in GAP, or {_AS_JSON}"
        )
    if _is_matrix(value) or value.text.strip():
        return [_matrix(value)]
    if len(value.items) > 1 and any(item.role == "group" for item in value.items):
        raise InputError(f"line {value.line}: {_SEVERAL}")
    if value.role == "group" or len(value.items) == 1:
        return [matrix for item in value.items for matrix in _generators(item)]
    if not all(map(_is_matrix, value.items)):
        raise InputError(f"line {value.line}: {_SEVERAL}")
    return [matrix for item in value.items for matrix in _generators(item)]


def _is_title(statement: Statement, parser: Parser) -> bool:
    """Once matrices have names, whatever is made of them is part of the data."""
    text = statement.text
    has_entries = re.search(r"\[[^]]*[0-9][^]]*[0-9]|[0-9] ?\] ?\]", text)
    if remarks.holds_data(text) or has_entries or re.fullmatch(r"[][ ]+", outline(statement.body)):
        return False
    if re.match(r"Group\(", text) and not statement.prompt:
        return False
    if parser.mentions(statement.body) or (parser.names and "Group" in text and "(" in text):
        is_question = statement.prompt == "prompt" or re.match(r"Print|Display|Size|Order", text)
        return bool(is_question) and not statement.name and not re.match(r"\w*Group[(<]", text)
    return bool(statement.prompt) or remarks.is_title(text)


def _magma_matrices(rows: list[Value]) -> list[Matrix]:
    size = len(rows[0].text.split())
    parts = (rows[start : start + size] for start in range(0, len(rows), size))
    return [_matrix(Value(part[0].line, items=tuple(part)), commas=False) for part in parts]


def _one_group(values: list[tuple[str, Value]]) -> list[Matrix]:
    """Lone matrices generate the group, unless a list says which of them do."""
    listed = [(name, value, _generators(value)) for name, value in values]
    groups = [(value, found) for _, value, found in listed if not _is_matrix(value)]
    if not groups:
        return [matrix for _, _, found in listed for matrix in found]
    generators = groups[-1][1]
    for value, found in groups:
        if set(found) != set(generators):
            raise InputError(f"line {value.line}: {_SEVERAL}")
    for name, value, found in listed:
        if not set(found) <= set(generators):
            matrix = f"the matrix {name}" if name else "this matrix"
            raise InputError(f"line {value.line}: {matrix} is not among the generators; remove it")
    return generators


def _pasted(text: str) -> list[Matrix]:
    tokens, comments = tokenize(text)
    found = statements(tokens)
    lines = [Line(statement.line, statement.text) for statement in found]
    remarks.check_constructors(lines, advise=False)
    parser = Parser()
    values: list[tuple[str, Value]] = []
    for index, statement in enumerate(found):
        if parser.changed_by(statement):
            raise InputError(f"line {statement.line}: this changes a matrix; nothing is evaluated")
        is_answer = index and found[index - 1].prompt and statement.text.isdigit()
        if is_answer or _is_title(statement, parser):
            parser.note_title(statement)
            continue
        items = parser.values(statement.body)
        value = items[0] if len(items) == 1 else Value(statement.line, items=tuple(items))
        name = statement.name or (
            found[index - 1].name if index and not found[index - 1].body else ""
        )
        if name:
            parser.names[name] = value
        values.append((name, value))
    if not values:
        for line in lines:
            if remarks.is_summary(line.text):
                raise remarks.refusal(f"line {line.number}", line.text, "")
        raise InputError('found no group: expected {"generators": [...]}, or matrices as in GAP')
    rows = [value for _, value in values if value.text.strip() and not _is_flat_matrix(value)]
    if len(rows) == len(values) and any(_MAGMA_GROUP.match(line.text) for line in lines):
        matrices = _magma_matrices(rows)
    elif rows:
        _entries(rows[0], commas=True)
        raise InputError(f"line {rows[0].line}: this is a row, but not in a list of rows")
    else:
        matrices = _one_group(values)
    entries = {entry for matrix in matrices for row in matrix for entry in row}
    remarks.check_mentions(comments + lines, entries)
    return matrices


def parse_group(text: str) -> tuple[list[Any], bool]:
    """The generators as `symmetry` entries, and whether they are matrices that were transposed."""
    if _JSON.match(text):
        return generators_in(parse_json(text)), False
    uncommented = re.sub("#.*", "", text)
    if not re.search(r"\[|matrix", uncommented, re.I):
        return [line for line in uncommented.splitlines() if line.strip()], False
    matrices = _pasted(text)
    return [{"matrix": matrix} for matrix in matrices], bool(matrices)

"""Group files: our JSON, words such as `xi, f`, or matrices as GAP, Magma and Sage write them.

Those systems let a matrix act on rows from the right. Ours act on columns from the left, so each
matrix is transposed. Text that does not show on which side it acts is refused.
"""

import math
import re
from dataclasses import replace
from typing import Any

from doobcore.formats.grammar import Parser, Value
from doobcore.formats.matrices.entries import read_entry
from doobcore.formats.rings import check_constructors, check_mentions
from doobcore.formats.statements import Statement, announced_name, statements
from doobcore.formats.text import parse_json
from doobcore.formats.titles import check_no_summary, count_words, holds_data, is_title, refuse
from doobcore.formats.tokens import Line, outline, tokenize
from doobcore.formats.vocabulary import SPACE
from doobcore.partition import Matrix
from doobcore.runtime.errors import InputError, brief, require_list

_JSON = re.compile(r'\s*(?:\{\s*(?:"|\}|\Z)|\[\s*(?:"|\{\s*"))')
_PRINTED_GROUP = re.compile(r"MatrixGroup\( ?[0-9]+,|Matrix group over ")
"""How Magma and Sage start to print a group. The matrices follow with no commas."""
_SAGE_BRACKETS = re.compile(r"(?<=generators) \((\n[^()]*)\)")
_ANGLE_BRACKETS = re.compile(r"[<⟨](\s*\[[^<>⟨⟩]*\]\s*)[>⟩]")
_ENTRIES = re.compile(r"\[[^]]*[0-9][^]]*[0-9]|[0-9] ?\] ?\]")
"""Even a 2 x 2 matrix has some, though too few for `holds_data`."""
_NUMBERED_GROUP = re.compile(r"[#/% ]*(?:sub)?group #?[0-9]+\b", re.I)
_WORD = re.compile(r"xi|ξ|\bf\b|frobenius|none|\A\s*-1\s*\Z", re.I)
_QUESTION = re.compile(r"[Pp]rint|Display|Size|Order|SetName|\w+\.(?:order|cardinality|gens)\(")
_BUILT_MATRIX = re.compile(r"(?:Mat|[Mm]atrix|\beye|\bdiag)\(")
_ON_COLUMNS = re.compile(r"(?!.*(?:row|transpos|not)).*\bact(?:s|ing)? on column", re.I)
_AS_JSON = 'write {"generators": [{"matrix": rows}]} for matrices that act on columns'
_SEVERAL = "these are several groups; give one at a time, or each in a file to `doob survey`"

Named = list[tuple[str, Value]]
"""The values of a text, each with its name or an empty string."""


def generators_in(document: Any) -> list[Any]:
    """The entries of a group in JSON. What `analyze --json` prints is such a group."""
    if isinstance(document, list):
        return document
    if "generators" in document:
        return require_list(document["generators"], '"generators"')
    if "groups" in document:
        raise InputError(_SEVERAL)
    if "status" in document:
        raise InputError(f"this answer has the status {brief(document['status'])}, and no group")
    raise InputError('the group lacks the field "generators"')


def _unknown_side(line: int) -> InputError:
    return InputError(
        f"line {line}: this does not say whether it acts on rows or on columns; give lists such "
        f"as [[0,1],[3,3]] for matrices that act on rows as in GAP, or {_AS_JSON}"
    )


def _entries(row: Value) -> list[int]:
    entries = []
    for cell in map(str.strip, row.text.strip().rstrip(",").split(",")):
        if re.match(r"-?[0-3]\.?\s+-?[0-3]", cell):
            raise InputError(
                f"line {row.line}: {brief(cell)} has no commas; add them if the matrix acts on "
                f"rows as in GAP, or {_AS_JSON}"
            )
        if ";" in cell:
            raise _unknown_side(row.line)
        entries.append(read_entry(cell, row.line))
    return entries


def _is_row(value: Value) -> bool:
    """Entries in a list, which no wrapping makes a whole matrix."""
    return bool(value.text.strip()) and not value.size and value.role != "matrix"


def _is_matrix(value: Value) -> bool:
    return bool(value.text.strip()) or (value.role != "group" and any(map(_is_row, value.items)))


def _transposed(value: Value) -> Matrix:
    """From a list of rows, or from a list of all entries."""
    if any(row.items for row in value.items):
        raise InputError(f"line {value.line}: a list of lists stands where a row should be")
    rows = [_entries(row) for row in value.items or [value]]
    if not value.items:
        (entries,) = rows
        width = math.isqrt(len(entries))
        rows = [entries[start : start + width] for start in range(0, len(entries), width)]
    if any(length != len(rows) for length in (*map(len, rows), *value.size)):
        shape = "of the stated size" if value.size else "square"
        raise InputError(f"line {value.line}: the matrix is not {shape}")
    return tuple(zip(*rows, strict=True))


def _generators(value: Value) -> list[Matrix]:
    """The matrices in a value, which is one matrix, a list of them, or a group."""
    while len(value.items) == 1 and not _is_matrix(value) and value.role != "array":
        value = value.items[0]
    members = [value] if _is_matrix(value) else list(value.items)
    if value.role == "group":  # As in Group([a, b], identity).
        lists = [member for member in members if not _is_matrix(member) and not member.role]
        members = [member for member in members if member not in lists]
        members = [item for each in lists for item in each.items] + members
    for member in (value, *members):
        if member.role == "array":
            raise _unknown_side(member.line)
    if not all(map(_is_matrix, members)):
        raise InputError(f"line {value.line}: {_SEVERAL}")
    return [_transposed(member) for member in members]


def _is_data(statement: Statement, parser: Parser) -> bool:
    text = statement.text
    is_empty_list = re.fullmatch(r"[][ ]+", outline(statement.body))
    if holds_data(text) or _ENTRIES.search(text) or is_empty_list or "\\begin" in text:
        return True
    builds_group = bool(re.match(r"\w*Group[(<]", outline(statement.body)))
    if parser.names_in(statement.body) or (parser.names and builds_group):
        # What is made of the named matrices is data. A question about them is not.
        is_question = statement.prompt == "prompt" or _QUESTION.match(text)
        return builds_group or bool(statement.name) or not is_question
    return not statement.prompt and (text.startswith("Group(") or not is_title(text))


def _check_title(title: Statement) -> None:
    """A generator in another notation must not pass for a title."""
    if title.prompt:
        return
    body = outline(title.body)
    if _WORD.search(body) and not count_words(_WORD.sub("", body)):
        raise InputError(
            f"line {title.line}: {brief(body)} stands among matrices; to give both words and "
            'matrices, write {"generators": ["xi", {"matrix": rows}]}, which acts on columns'
        )
    if _BUILT_MATRIX.search(body) and not re.fullmatch(SPACE, body):
        refuse(f"line {title.line}", body, "is not evaluated; paste the printed result")


def _named_values(found: list[Statement]) -> Named:
    parser = Parser()
    values = []
    for index, statement in enumerate(found):
        parser.check_unchanged(statement)
        before = found[max(0, index - 1) : index]
        is_answer = statement.text.isdigit() and any(command.prompt for command in before)
        if is_answer or not _is_data(statement, parser):
            _check_title(statement)
            parser.note_title(statement)
            continue
        if re.fullmatch(r"[-0-3,;&/ ]{3,}|.*\\begin.*", outline(statement.body)):
            raise _unknown_side(statement.line)  # Bare rows, or LaTeX.
        items = parser.values(statement.body)
        value = items[0] if len(items) == 1 else Value(statement.line, items=tuple(items))
        name = statement.name or announced_name(before)
        if name:
            parser.names[name] = value
        values.append((name, value))
    return values


def _printed_matrices(lines: list[tuple[Value, ...]]) -> list[Matrix]:
    """Each line has one row, or a row of each of the matrices that stand side by side."""
    table = [[replace(row, text=",".join(row.text.split())) for row in line] for line in lines]
    size = len(_entries(table[0][0]))
    matrices = []
    for start in range(0, len(table), size):
        band = table[start : start + size]
        for place in range(max(map(len, band))):
            rows = tuple(line[place] for line in band if place < len(line))
            matrices.append(_transposed(Value(rows[0].line, items=rows)))
    return matrices


def _one_group(values: Named) -> list[Matrix]:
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


def _check_remarks(remarks: list[Line]) -> None:
    """Refuse headings of several groups, and matrices that are said to act from the other side."""
    headings = [number for number, text in remarks if _NUMBERED_GROUP.match(text)]
    if len(headings) > 1:
        raise InputError(f"line {headings[1]}: {_SEVERAL}")
    for number, text in remarks:
        if _ON_COLUMNS.match(text):
            raise InputError(f"line {number}: such lists act on rows, as in GAP; {_AS_JSON}")


def _pasted(text: str) -> list[Matrix]:
    text = _ANGLE_BRACKETS.sub(r"Group(\1)", _SAGE_BRACKETS.sub(r"\1", text))
    tokens, comments = tokenize(text)
    found = statements(tokens)
    lines = [statement.remark for statement in found]
    check_constructors(lines, advise=False)
    _check_remarks(sorted(comments + lines))
    values = _named_values(found)
    if not values:
        for number, remark in lines:
            check_no_summary(f"line {number}", remark)
        raise InputError(
            'found no group: expected {"generators": [...]}, words, or matrices as in GAP'
        )
    rows = [value for _, value in values if _is_row(value)]
    table = [value.items or (value,) for _, value in values]
    is_table = all(_is_row(row) and "," not in row.text for line in table for row in line)
    if is_table and any(_PRINTED_GROUP.match(line.text) for line in lines):
        matrices = _printed_matrices(table)
    elif rows:
        _entries(rows[0])  # A fault of its own says more.
        raise InputError(f"line {rows[0].line}: this is a row, but not in a list of rows")
    else:
        matrices = _one_group(values)
    entries = {entry for matrix in matrices for row in matrix for entry in row}
    check_mentions(comments + lines, entries)
    return matrices


def parse_group(text: str) -> tuple[list[Any], bool]:
    """The generators as `symmetry` entries, and whether they are matrices that were transposed."""
    if _JSON.match(text):
        return generators_in(parse_json(text)), False
    uncommented = re.sub("#.*", "", text)
    if "[" not in uncommented and _WORD.search(uncommented):
        return [line for line in uncommented.splitlines() if line.strip()], False
    matrices = _pasted(text)
    return [{"matrix": matrix} for matrix in matrices], bool(matrices)

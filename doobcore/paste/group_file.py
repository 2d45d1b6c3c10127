"""A group as people paste it: symmetries such as `xi, f`, or the matrices of GAP, Magma or Sage.

Those systems let a matrix act on rows from the right. Ours act on columns from the left, so each
matrix is transposed. Text that does not show on which side it acts is refused.

Each statement is one of three things. Data gives generators. A command declares a ring, asks a
question, or made what is printed below it. Anything else is a remark, like a comment, and is held
to the rule of group_remarks.py.
"""

import bisect
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from doobcore.files.group_json import SEVERAL_GROUPS
from doobcore.partition import Matrix
from doobcore.paste.grammar import Parser, Value
from doobcore.paste.group_remarks import MatrixOf, Reading, Titled
from doobcore.paste.matrices.entries import read_entry
from doobcore.paste.messages import check_no_summary, left_aside, refuse
from doobcore.paste.rings import check_constructors, check_mentions
from doobcore.paste.statements import Statement, announced_name, statements
from doobcore.paste.symmetries import (
    is_bare_symmetry,
    is_list_of_symmetries,
    symmetries_by_line,
)
from doobcore.paste.titles import holds_data
from doobcore.paste.tokens import Line, outline, tokenize
from doobcore.paste.vocabulary import SPACE, either
from doobcore.runtime.batches import batches, no_progress
from doobcore.runtime.errors import InputError, brief

PLAIN_FORM = (
    "`xi, f`, or one matrix a line as in GAP, such as [[0,1],[3,3]], which acts on rows; or "
    '{"generators": ["xi", {"matrix": [[0,3],[1,3]]}]}, whose matrices act on columns'
)

_PRINTED_GROUP = re.compile(r"MatrixGroup\( ?[0-9]+,|Matrix group over ")
"""How Magma and Sage start to print a group. The matrices follow with no commas."""
_RESPELLINGS = [
    (r"(?<=generators) \((\n[^()]*)\)", r"\1"),  # Sage's brackets around printed matrices
    (r"[<⟨](\s*\[[^<>⟨⟩]*\]\s*)[>⟩]", r"Group(\1)"),
    (r"[<⟨] *(\w+(?: *, *\w+)*) *[>⟩]", r"<\1>"),
    (r"(?<=\]\]),?(\s+)and(?=\s+(?:\w+ ?:?= ?)?\[ ?\[)", r";\1"),  # Between two matrices
]
_COMMENT = re.compile(r"(?:#|//|%).*")
_ENTRIES = re.compile(r"\[[^]]*[0-9][^]]*[0-9]|[0-9] ?\] ?\]")
"""Even a 2 x 2 matrix has some, though too few for `holds_data`."""
_PROSE = re.compile(r"(?!return|.*(?:[\[(=]|\bmod\b)).*\w \w")
"""Two names side by side, and no sign of code."""
_CALL = re.compile(r"[\w.]+ ?\(.*")
_QUESTION = re.compile(
    either(
        r"(?:[Pp]rint\w*|Display|View|Size|Order|SetName|Is[A-Z]\w+|LoadPackage) ?\(",
        r"(?:GeneratorsOfGroup|StructureDescription|IdGroup)\(",
        r"\w+\.(?:order|cardinality|gens)\(|from \S+ import |import \w",
    )
)
_DECLARED = re.compile(
    either(
        r"""[0-9][0-9^*= ]*|".*"|'.*'|Z_?4|One\(\w+\)""",
        r"(?:Integer|Zmod|ZZ|ResidueClassRing|GaloisRing|PolynomialRing|Indeterminate).*",
        r"[xX](?:\^|\*\*)[0-9][-+*^ xX0-9]*",
    )
)
"""A number, a string, a ring or a polynomial."""
_PARAMETER = re.compile(r"delta|gamma|Δ|order|size|polynomial|[mn]", re.I)
_NAME_WITH_A_SIDE = re.compile(r"col(?:umn|s?\b|s?_)|left|transp", re.I)


class Generator(NamedTuple):
    entry: Any
    """A symmetry as text, or a matrix that acts on columns."""
    line: int
    name: str = ""


class _Data(NamedTuple):
    statement: Statement
    name: str
    value: Value


@dataclass
class _Sorted:
    """The statements of a text, by what they are."""

    parser: Parser = field(default_factory=Parser)
    data: list[_Data] = field(default_factory=list)
    others: list[Statement] = field(default_factory=list)


def _unknown_side(line: int) -> InputError:
    return InputError(f"line {line}: this does not say whether it acts on rows or on columns")


def _entries(row: Value) -> list[int]:
    entries = []
    for cell in map(str.strip, row.text.strip().rstrip(",").split(",")):
        if re.match(r"-?[0-3]\.?\s+-?[0-3]", cell):
            raise InputError(f"line {row.line}: {brief(cell)} has no commas")
        if ";" in cell:
            raise _unknown_side(row.line)
        entries.append(read_entry(cell, row.line))
    return entries


def _is_row(value: Value) -> bool:
    """Entries in a list, which no wrapping makes a whole matrix."""
    return bool(value.text.strip()) and not value.size and value.role != "matrix"


def _is_matrix(value: Value) -> bool:
    return bool(value.text.strip()) or (value.role != "group" and any(map(_is_row, value.items)))


def _transposed(value: Value) -> Generator:
    """From a list of rows, or from a list of all entries."""
    if any(row.items for row in value.items):
        raise InputError(f"line {value.line}: a list of lists stands where a row should be")
    rows = [_entries(row) for row in value.items or [value]]
    if not value.items:
        (entries,) = rows
        width = math.isqrt(len(entries))
        rows = [entries[batch] for batch in batches(len(entries), no_progress, width)]
    if any(length != len(rows) for length in (*map(len, rows), *value.size)):
        shape = "of the stated size" if value.size else "square"
        raise InputError(f"line {value.line}: the matrix is not {shape}")
    return Generator(tuple(zip(*rows, strict=True)), value.line)


def _generators(value: Value) -> list[Generator]:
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
        raise InputError(f"line {value.line}: {SEVERAL_GROUPS}")
    return [_transposed(member) for member in members]


def _has_entries(statement: Statement) -> bool:
    text = statement.text
    is_empty_list = re.fullmatch(r"[][ ]+", outline(statement.body))
    return bool(holds_data(text) or _ENTRIES.search(text) or is_empty_list or "\\begin" in text)


def _is_data(statement: Statement, following: Sequence[Statement], parser: Parser) -> bool:
    """Whether it has entries, or makes something of the named matrices."""
    text = statement.text
    if _has_entries(statement):
        return True
    if re.match(r"\w*Group[(<]", outline(statement.body)) and parser.names:
        return True
    if not parser.names_in(statement.body) or _QUESTION.match(text) or _PROSE.match(text):
        return False
    if statement.prompt != "prompt" or statement.name:
        return True
    # What a command such as `TransposedMat(A)` has printed must not pass for a generator.
    has_printed = any(_has_entries(each) and not each.prompt for each in following)
    return has_printed and text not in parser.names


def _sorted(found: list[Statement]) -> _Sorted:
    text = _Sorted()
    parser = text.parser
    for index, statement in enumerate(found):
        parser.check_unchanged(statement)
        before, following = found[max(0, index - 1) : index], found[index + 1 : index + 2]
        is_answer = statement.text.isdigit() and any(command.prompt for command in before)
        if is_answer or not _is_data(statement, following, parser):
            parser.note_title(statement)
            text.others.append(statement)
            continue
        body = outline(statement.body)
        if re.fullmatch(r"[-0-3,;&/ ]{3,}|.*\\begin.*", body):
            raise _unknown_side(statement.line)  # Bare rows, or LaTeX.
        items = parser.values(statement.body)
        value = items[0] if len(items) == 1 else Value(statement.line, items=tuple(items))
        if re.fullmatch(r"<\w+>", body):
            value = Value(statement.line, items=(value,), role="group")
        name = statement.name or announced_name(before)
        if _NAME_WITH_A_SIDE.search(name):
            refuse(f"line {statement.line}", name, "names a side of action; take that name out")
        earlier = parser.names.get(name)
        if earlier and _matrices(_generators(earlier)) != _matrices(_generators(value)):
            refuse(f"line {statement.line}", name, "is given a second value; keep one of them")
        if name:
            parser.names[name] = value
        text.data.append(_Data(statement, name, value))
    return text


def _printed_matrices(lines: list[tuple[Value, ...]]) -> list[Generator]:
    """Each line has one row, or a row of each of the matrices that stand side by side."""
    table = [[replace(row, text=",".join(row.text.split())) for row in line] for line in lines]
    size = len(_entries(table[0][0]))
    matrices = []
    for batch in batches(len(table), no_progress, size):
        band = table[batch]
        for place in range(max(map(len, band))):
            rows = tuple(line[place] for line in band if place < len(line))
            matrices.append(_transposed(Value(rows[0].line, items=rows)))
    return matrices


def _matrices(generators: Sequence[Generator]) -> set[Matrix]:
    return {generator.entry for generator in generators}


def _one_group(text: _Sorted) -> list[Generator]:
    """Lone matrices generate the group, unless a list says which of them do."""
    lone: list[Generator] = []
    lists: list[tuple[int, list[Generator]]] = []
    singled_out: list[Generator] = []
    used = {name for each in text.data for name in text.parser.names_in(each.statement.body)}
    for statement, name, value in text.data:
        found = _generators(value)
        if not _is_matrix(value):
            lists.append((statement.line, found))
        elif _has_entries(statement):
            lone.append(found[0]._replace(name=name))
        elif name not in used:  # `G = A` is a choice, and `C = A` is none if C is listed.
            singled_out.append(found[0]._replace(line=statement.line))
    if singled_out:
        lists.insert(0, (singled_out[0].line, singled_out))
    if not lists:
        return lone
    chosen_on, generators = lists[-1]
    for line, found in lists:
        if _matrices(found) != _matrices(generators):
            raise InputError(f"line {line}: {SEVERAL_GROUPS}")
    for matrix, line, name in lone:
        if matrix not in _matrices(generators):
            raise InputError(
                f"line {line}: {f'the matrix {name}' if name else 'this matrix'} is not among the "
                f"generators of line {chosen_on}; take it out, or list it there"
            )
    named = {generator.entry: generator for generator in lone}
    return [named.get(generator.entry, generator) for generator in generators]


def _is_command(statement: Statement, text: _Sorted) -> bool:
    """Whether it is code that cannot give a generator. An unused name might, and is refused."""
    body = outline(statement.body)
    is_typed = statement.prompt == "prompt"
    if not statement.name or not body:
        is_query = _CALL.fullmatch(statement.text) or statement.text in text.parser.names
        return bool(_QUESTION.match(statement.text) or (is_typed and is_query))
    if statement.name not in text.parser.names and _DECLARED.fullmatch(body):
        return len(statement.label) == 2  # Any prose before the name is a remark.
    later = [each for each in text.data if each.statement.line >= statement.line]
    if later and re.fullmatch(SPACE, body):
        return True
    if is_typed and any(not each.name or not _is_matrix(each.value) for each in later):
        return True
    is_heading = statement.name == "G" and later  # As `G = Aut(C)` is.
    if not (is_heading or _PARAMETER.fullmatch(statement.name)):
        refuse(f"line {statement.line}", body, "is not evaluated; take it out, or paste its value")
    return False


def _remarks(text: _Sorted) -> list[Line]:
    """The statements that are neither data nor commands, and the labels of the data."""
    remarks = []
    for statement in text.others:
        if _is_command(statement, text):
            continue
        if is_bare_symmetry(statement.text):
            refuse(f"line {statement.line}", statement.text, "stands among matrices")
        remarks.append(statement.remark)
    for statement, name, _ in text.data:
        if len(statement.label) > (2 if name else 0):  # More than `A =`.
            remarks.append(Line(statement.line, outline(statement.label)))
    return remarks


def _titled_lines(text: _Sorted, remarks: Sequence[Line]) -> dict[int, Titled]:
    titled: dict[int, Titled] = {}
    numbers = sorted(number for number, _ in remarks)
    for statement, name, value in text.data:
        if _has_entries(statement):
            above = numbers[: bisect.bisect_left(numbers, statement.line)][-1:]
            held = Titled(statement.line, name, 1 if _is_matrix(value) else len(_generators(value)))
            titled |= {number: held for number in above if number not in titled}
            lines = range(statement.line, statement.tokens[-1].last_line + 1)
            titled |= dict.fromkeys(lines, held)
    return titled


def _listed_matrices(text: _Sorted, lines: Sequence[Line]) -> list[Generator]:
    values = [each.value for each in text.data]
    if not values:
        for number, remark in lines:
            check_no_summary(f"line {number}", remark)
        where = f" in line {lines[0].number}, {brief(lines[0].text)}" if len(lines) == 1 else ""
        raise InputError(f"found no group{where}")
    table = [value.items or (value,) for value in values]
    is_table = all(_is_row(row) and "," not in row.text for line in table for row in line)
    if is_table and any(_PRINTED_GROUP.match(line.text) for line in lines):
        return _printed_matrices(table)
    for row in filter(_is_row, values):
        _entries(row)  # A fault of its own says more.
        raise InputError(f"line {row.line}: this is a row, but not in a list of rows")
    return _one_group(text)


def _read_matrices(source: str, matrix_of: MatrixOf) -> tuple[list[Generator], list[Line]]:
    for written, meant in _RESPELLINGS:
        source = re.sub(written, meant, source)
    tokens, comments = tokenize(source)
    found = statements(tokens)
    lines = [statement.remark for statement in found]
    check_constructors(lines, advise=False)
    text = _sorted(found)
    generators = _listed_matrices(text, lines)
    matrices = [generator.entry for generator in generators]
    entries = {entry for matrix in matrices for row in matrix for entry in row}
    check_mentions(comments + lines, entries)

    remarks = comments + _remarks(text)
    named = [each for each in text.data if each.name and _is_matrix(each.value)]
    names = {each.name: _transposed(each.value).entry for each in named}
    Reading(matrices, names, _titled_lines(text, remarks), matrix_of).check(remarks)
    return generators, remarks + [statement.remark for statement in text.others]


def _read_symmetries(source: str, matrix_of: MatrixOf) -> tuple[list[Generator], list[Line]]:
    numbered = enumerate(source.splitlines(), 1)
    comments = [Line(number, text) for number, line in numbered for text in _COMMENT.findall(line)]
    listed = symmetries_by_line(_COMMENT.sub("", source))
    matrices = [matrix_of(text) for _, text in listed]
    titled = {number: Titled(number, text) for number, text in listed}
    Reading(matrices, {}, titled, matrix_of).check(comments)
    return [Generator(text, number, text) for number, text in listed], comments


def check_not_permutations(text: str) -> None:
    """For a text that gave no group: say so if it has only cycles, or only lists of images."""
    lists = re.finditer(r"(?<!\w)([\[(])\s*([0-9]{1,9}(?:[,\s]+[0-9]{1,9})+)\s*[])]", text)
    first = None
    for match in lists:
        points = sorted(map(int, re.findall("[0-9]+", match[2])))
        is_cycle = match[1] == "(" and points[0] > 0 and len(set(points)) == len(points)
        are_images = points == list(range(points[0], points[0] + len(points))) and points[0] <= 1
        if not (is_cycle or (are_images and points[-1] >= 3)):  # Less may well be a row.
            return
        first = first or match
    if first:
        line = text.count("\n", 0, first.start()) + 1
        raise InputError(
            f"line {line}: {brief(first[0])} and its like look like permutations, but the group "
            "must be given by matrices that act on the module"
        )


def parse_group(
    text: str, matrix_of: MatrixOf = lambda _: None
) -> tuple[list[Any], list[Generator], list[str]]:
    """The entries of a `symmetry`, where each was found, and a note on what was left aside."""
    if is_list_of_symmetries(_COMMENT.sub("", text)):
        generators, aside = _read_symmetries(text, matrix_of)
        return [each.entry for each in generators], generators, left_aside(aside)
    generators, aside = _read_matrices(text, matrix_of)
    return [{"matrix": each.entry} for each in generators], generators, left_aside(aside)

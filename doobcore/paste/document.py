"""Cut a text into statements, and sort them into data, titles and framing. The rest is refused."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from doobcore.files.text import MAX_NESTING
from doobcore.paste import latex, rings
from doobcore.paste.expressions import Evaluator, Printed, Space, Value, Vector
from doobcore.paste.messages import Line, check_known_causes, refusal
from doobcore.paste.rows import RawMatrix
from doobcore.paste.spelling import in_plain_notation, marks_in, without_comments
from doobcore.paste.tables import Table
from doobcore.paste.titles import has_row, is_text
from doobcore.runtime.errors import InputError

MAX_MARKS = 1_000_000
"""A text has at most so many letters, brackets and statements. A row needs only a few."""

_BRACKET = re.compile(r"[][(){}<>]")
_BRACKET_OR_LINE_END = re.compile(r"[][(){}<>\n]")
_BEFORE_ANGLE = re.compile(r"(?:Group|Code|sub|=|^|\n) *\Z")
"""After this a `<` is a bracket."""
_LONG_RUN = re.compile(r"([-+0-9.e,;&| \t\n]{80})[-+0-9.e,;&| \t\n]{80,}+")
_OUTLINE = 20_000
_ROW_NOTATION = re.compile(r"ZmodnZObj|matrix over \(?Integers mod 4|MatrixGroup\(\d|matrix mod 4:")
"""GAP and Magma print this. The respelling removes it, so it is looked for before."""

_EMPTY = re.compile(r'[\s,;>"|]*|\.|[\[(|][ |]{4,}[])|]')
_RULE = re.compile(r"[\[(|]? ?[-=_*+:~][-=_*+|:~ ]+[])]?")
_FRAMING = re.compile(
    r"import [\w., ]+|from [\w.]+ import [\w, *]+|using [A-Z]\w+|LoadPackage\(\"\w+\"\);*"
    r"|quit;|sep=.?|time = \d+ ms\."
)
_ENDING = re.compile(r"(?:(?:[.,]? *(?<![^ ])\((?:[A-Z]\.?)?\d{1,3}(?:\.\d+)*[a-z]?\))|[] )]\.)\Z")
"""An equation number, or a full stop that is no decimal point."""
_NAME = re.compile(r"[, ]*([^\W\d]\w*) *(?::?=|<-)")
_LABEL = re.compile(r"[^][(){}:=\n]+:(?= *[\[{])")
_SIZE = re.compile(r"\(?\d+(?:,? +\d+)?\)?")


class Found(NamedTuple):
    """A matrix or a list of matrices, with its name if it has one."""

    name: str
    value: RawMatrix | list[RawMatrix]
    lines: range
    is_table: bool = False


def _statements(stretch: Line) -> Iterator[Line]:
    """Yield each line, together with the following ones while a bracket is open."""
    number, text = stretch.number, stretch.text
    start = position = 0
    opened: list[str] = []
    while mark := (_BRACKET if opened else _BRACKET_OR_LINE_END).search(text, position):
        position = mark.end()
        before = text[max(start, mark.start() - 20) : mark.start()]
        if mark[0] == "\n":
            yield Line(number, text[start : mark.start()])
            number += text.count("\n", start, position)
            start = position
        elif mark[0] in "[({" or (mark[0] == "<" and _BEFORE_ANGLE.search(before)):
            opened.append(mark[0])
            if len(opened) > MAX_NESTING:
                raise InputError(f"line {number}: brackets nest deeper than {MAX_NESTING} levels")
        elif opened and mark[0] != "<" and (mark[0] == ">") == (opened[-1] == "<"):
            opened.pop()
    if opened:
        raise refusal(Line(number, text[start:]), "has a bracket that is never closed")
    yield Line(number, text[start:])


def _outline(line: Line) -> Line:
    """Shorten a statement to what shows its kind, by cutting its long runs of numbers."""
    return Line(line.number, _LONG_RUN.sub(r"\1", line.text).strip()[:_OUTLINE])


class Document:
    """What a text holds: its values, and the comments and titles that were left aside.

    With `any_integer`, entries are reduced mod 4. Without it they must be from -3 to 3.
    """

    def __init__(self, text: str, any_integer: bool) -> None:
        self.found: list[Found] = []
        self.titles: list[Line] = []
        self.dividers: list[Line] = []
        """Rules and assignments of numbers, which may stand between two groups."""
        self._evaluator = Evaluator(any_integer)
        self._table = Table(any_integer)
        self._vectors: list[tuple[str, Vector]] = []
        """The lists of numbers that are assigned to names, and may be used further on."""
        self._first_vector: Vector | None = None
        self._name, self._named_row = "", 0
        self._endings = 0
        self._awaits_size = False

        code, self.comments = without_comments(text)
        is_printed = "mod" in code or "Group" in code
        self._evaluator.acts_on_rows = is_printed and bool(_ROW_NOTATION.search(code))
        self._read(in_plain_notation(code))

    @property
    def acts_on_rows(self) -> bool:
        return self._evaluator.acts_on_rows

    def _read(self, code: str) -> None:
        count = len(marks_in(code).replace("e", "").replace('"', ""))
        pieces, captions = latex.pieces(code) if count <= MAX_MARKS else ([Line(1, "")], [])
        self.titles += captions
        for piece in pieces:
            if isinstance(piece, latex.Environment):
                self._add_environment(piece)
                continue
            for statement in _statements(piece):
                if (count := count + 1) > MAX_MARKS:
                    raise InputError(f"there are over {MAX_MARKS:,} letters, marks and lines")
                self._add_or_explain(statement)
        self._close_table()
        for name, vector in self._vectors:
            if name not in self._evaluator.used:
                self._add_flat(name, vector)

    def _add_or_explain(self, statement: Line) -> None:
        try:
            self._add(statement)
        except InputError:
            rings.check_remarks(self.titles, entries=[1])
            rings.check_code(_outline(statement))
            check_known_causes(_outline(statement))
            raise

    def _add_environment(self, environment: latex.Environment) -> None:
        self._close_table()
        for row in environment.rows:
            try:
                if not self._table.take_header(row):
                    self._table.add(row)
            except InputError:
                check_known_causes(_outline(row))
                raise
        self._close_table(environment.bars)

    def _add(self, line: Line) -> None:
        if _EMPTY.fullmatch(line.text.strip()):
            return
        line = self._without_ending(line)
        outline = _outline(line)
        has_data = bool(self.found or self._vectors or self._table.height or self._table.has_header)
        name = _NAME.match(outline.text)
        rest = outline.text[name.end() :].strip() if name else outline.text
        has_brackets = bool(re.search(r"[][(){}<>=]", rest))

        if not outline.text or _FRAMING.fullmatch(outline.text):
            pass
        elif _RULE.fullmatch(outline.text):
            self.dividers.append(outline)
        elif name and not rest:
            self._close_table()
            self._name = name[1]
        elif self._awaits_size and _SIZE.fullmatch(rest):
            self._awaits_size = False
        elif name and not has_brackets and has_row(rest):
            self._name_table(name[1])
            self._add_row(Line(line.number, line.text.partition("=")[2]))
        elif not (name or has_brackets) and self._table.take_header(line):
            pass
        elif not (name or has_brackets) and (self._table.has_header or not is_text(rest)):
            self._add_row(line)
        elif not has_data and is_text(outline.text):
            self.titles.append(outline)
        elif not has_data and (label := _LABEL.match(line.text[:_OUTLINE])) and is_text(label[0]):
            self.titles.append(Line(line.number, label[0]))
            self._add_expression(Line(line.number, line.text[label.end() :]), has_data)
        else:
            self._add_expression(line, has_data)

    def _without_ending(self, line: Line) -> Line:
        """Drop what ends a displayed formula. If several rows end so, that may be a column."""
        text = line.text.rstrip()
        ending = _ENDING.search(text, max(len(text) - 40, 0))
        if not ending or (self._endings and self._table.height and text[: ending.start()].strip()):
            return line
        self._endings += 1
        kept = ending.start() + ending[0].startswith(("].", ")."))
        return Line(line.number, text[:kept].rstrip(" .,"))

    def _add_row(self, line: Line) -> None:
        self._table.add(Line(line.number, line.text.rstrip(" ").removesuffix("\\\\")))

    def _add_expression(self, line: Line, has_data: bool) -> None:
        statements = self._evaluator.statements(line)
        unknown = [value for _, value in statements or [] if value == Printed()]
        if statements is None or (unknown and (has_data or len(unknown) < len(statements))):
            is_below = has_data and is_text(_outline(line).text)
            cause = "is text below the data; mark a comment with #" if is_below else "is not read"
            raise refusal(line, cause)
        if sum(isinstance(value, Vector) and not name for name, value in statements) > 1:
            raise refusal(line, "has several rows on one line, and no brackets around them")
        self._awaits_size = any(each == ("", Printed(is_size=True)) for each in statements)
        for name, value in statements:
            self._add_value(name, value, line)

    def _add_value(self, name: str, value: Value, line: Line) -> None:
        if isinstance(value, Vector):
            self._add_vector(name, value, line)
            return
        self._close_table()
        if isinstance(value, RawMatrix | list):
            lines = range(line.number, line.number + line.text.count("\n") + 1)
            self.found.append(Found(name or self._name, value, lines))
            self._name = ""
        elif isinstance(value, tuple) and not name:
            raise refusal(line, "has numbers outside a list")
        elif name and not isinstance(value, Space) and line not in self.dividers[-1:]:
            self.dividers.append(line)

    def _add_vector(self, name: str, vector: Vector, line: Line) -> None:
        """A list of numbers is a row of a table, unless it is assigned as in a program."""
        if name and any(mark in line.text for mark in ",;\n"):
            self._close_table()
            self._vectors.append((name, vector))
            return
        if name:
            self._name_table(name)
        self._first_vector = None if self._table.height else vector
        self._table.add_row(self._evaluator.row(vector))

    def _name_table(self, name: str) -> None:
        """In print, the name of a matrix stands beside its first or its middle row."""
        if self._name:
            self._close_table()
        self._name, self._named_row = name, self._table.height

    def _add_flat(self, name: str, vector: Vector) -> None:
        """Read a list of numbers that stands alone. MATLAB's has a row on each line."""
        first, text = vector.line
        if "\n" not in text or re.search(r",\s*\n", text):
            raise refusal(vector.line, "is one flat list, and no list of rows")
        for number, row in enumerate(text.split("\n"), first):
            if row.strip():
                self._table.add_row(self._evaluator.row(Vector(Line(number, row))))
        self._name = name
        self._close_table()

    def _close_table(self, bars: tuple[int, ...] = ()) -> None:
        table, vector = self._table, self._first_vector
        if not (table.height or table.has_header):
            return
        self._table, self._first_vector = Table(self._evaluator.any_integer), None
        if vector and table.height == 1:
            self._add_flat(self._name, vector)
            return
        matrix = table.matrix()
        if self._named_row and abs(2 * self._named_row + 1 - len(matrix.rows)) > 1:
            raise InputError(f"line {matrix.lines[0]}: there are several matrices; give one")
        if bars[-1:] == matrix.rows.shape[1:]:
            matrix = replace(matrix, bars=bars[:-1])
        self.found.append(Found(self._name, matrix, matrix.lines, is_table=True))
        self._name, self._named_row = "", 0

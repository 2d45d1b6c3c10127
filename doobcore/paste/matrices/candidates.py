"""Sort the statements of a text into titles, and lists or tables that may be the matrix."""

from dataclasses import dataclass, field

from doobcore.paste.grammar import Parser, Value
from doobcore.paste.matrices.entries import RawMatrix, check_shape
from doobcore.paste.matrices.lists import is_row, read_list
from doobcore.paste.matrices.tables import Block, header_of, read_table
from doobcore.paste.statements import Statement, announced_name, has_list
from doobcore.paste.titles import has_letters, holds_data, is_title
from doobcore.paste.tokens import Line, spelled
from doobcore.runtime.errors import InputError


@dataclass
class Candidate:
    """A list with its wrapping, or a table: rows that follow one another, in brackets or bare."""

    start: Statement
    name: str
    titles: list[Statement]
    """Those between the candidate before it and this one."""
    values: list[Value] = field(default_factory=list)
    """Its list, or its rows in brackets."""
    blocks: list[Block] = field(default_factory=list)
    """Its bare rows."""
    fault: InputError | None = None
    """It is raised unless another candidate is the matrix."""
    is_table: bool = True
    end: int = 0
    """Its last line."""

    @property
    def height(self) -> int:
        return len(self.values) + sum(len(block.rows) for block in self.blocks)

    @property
    def lines(self) -> range:
        """They start further up if its entries were given a name there."""
        starts = [part.line for value in self.values for part in (value, *value.items)]
        return range(min([self.start.line, *starts]), self.end + 1)

    def read(self) -> RawMatrix:
        if self.blocks:
            return read_table(self.blocks)
        if len(self.values) == 1:
            return read_list(self.values[0])
        return read_list(Value(self.start.line, items=tuple(self.values)))


class Sorter:
    """Takes the statements one by one. `wanted` is the name that marks the matrix."""

    def __init__(self, wanted: str) -> None:
        self.candidates: list[Candidate] = []
        self.titles: list[Statement] = []
        """Those after the last candidate."""
        self.parts: set[str] = set()
        """The names of candidates that went into a later one."""
        self.index_names: list[Line] = []
        self._wanted = wanted
        self._parser = Parser()

    def add(self, statement: Statement) -> None:
        self._parser.check_unchanged(statement)
        table = self._open_table(statement)
        block = table.blocks[-1] if table and table.blocks else None
        is_bare = not has_list(statement.body)
        header = None
        if is_bare and not (table and table.values):
            header = header_of(Line(statement.line, spelled(statement.tokens)), block)

        if header:
            (table or self._begin(statement)).blocks.append(header)
        elif block and not block.rows and [token.kind for token in statement.tokens] == ["name"]:
            self.index_names.append(statement.remark)  # pandas prints it under the header.
        elif is_bare and (holds_data(statement.text) or (block and block.fits(statement.text))):
            self._add_bare_row(statement, block)
        elif holds_data(statement.text):
            self._add_lists(statement, table)
        elif statement.name and self._parser.names_in(statement.body):
            self._add_derived(statement)
        elif has_letters(statement.text) or not is_title(statement.text):
            self._parser.note_title(statement)
            self.titles.append(statement)
        else:
            return  # A mere rule, such as -----.
        if self.candidates and not self.titles:
            self.candidates[-1].end = statement.tokens[-1].last_line

    def _open_table(self, statement: Statement) -> Candidate | None:
        """The table that this statement would go on with."""
        if self.titles or not self.candidates or not self.candidates[-1].is_table:
            return None
        if statement.prompt == "output" or (statement.label and statement.body):
            return None
        last = self.candidates[-1]
        same_speaker = (statement.prompt == "prompt") == (last.start.prompt == "prompt")
        return last if same_speaker else None

    def _begin(self, statement: Statement) -> Candidate:
        name = statement.name or announced_name(self.titles[-2:])  # MATLAB puts the class between.
        self.candidates.append(Candidate(statement, name, self.titles))
        self.titles = []
        return self.candidates[-1]

    def _add_bare_row(self, statement: Statement, block: Block | None) -> None:
        if block is None:
            block = Block(statement.line)
            self._begin(statement).blocks.append(block)
        text = spelled(statement.body).removesuffix("\\\\")  # LaTeX's end of a row
        block.rows.append(Line(statement.line, text))
        check_shape(len(block.rows), 1)

    def _add_lists(self, statement: Statement, table: Candidate | None) -> None:
        try:
            values = self._parser.values(statement.body)
        except InputError as fault:
            candidate = self._begin(statement)
            candidate.fault, candidate.is_table = fault, False
            return
        if table and table.values and all(map(is_row, values)):
            table.values += values
            check_shape(table.height // 2, 1)  # Every other one may be blank.
        else:
            self._keep(statement, values)

    def _keep(self, statement: Statement, values: list[Value]) -> None:
        candidate = self._begin(statement)
        candidate.values, candidate.is_table = values, all(map(is_row, values))
        if candidate.name and len(values) == 1:
            self._parser.names[candidate.name] = values[0]

    def _add_derived(self, statement: Statement) -> None:
        """`H = matrix(R, rows)` is a candidate, and `T = H.transpose()` is about another matrix."""
        try:
            values = self._parser.values(statement.body)
        except InputError:
            if statement.name == self._wanted or statement.name in self._parser.names:
                raise
            self.titles.append(statement)
        else:
            self.parts |= self._parser.names_in(statement.body) - {statement.name}
            self._keep(statement, values)

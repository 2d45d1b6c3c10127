"""The matrix in a text, which may be a script or the transcript of a session.

Each statement is a title, or else belongs to a `Listing`: a list with its wrapping, or a table of
rows. One listing is the matrix. Any other must repeat it, or be told from it by the name `H`.
A table has no brackets to show where it ends, so the titles around it are held to a strict test.
"""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from doobcore.formats import remarks
from doobcore.formats.grammar import Parser, Statement, Value, has_list, statements
from doobcore.formats.matrices.entries import (
    NO_MATRIX,
    RawMatrix,
    check_shape,
    entries_in,
    read_row,
)
from doobcore.formats.matrices.header import says_generator
from doobcore.formats.matrices.latex import is_environment, read_latex
from doobcore.formats.matrices.lists import has_semicolon_rows, read_list
from doobcore.formats.matrices.tables import Block, header_of, read_table
from doobcore.formats.tokens import Line, Token, spelled, tokenize, walk, without_comments
from doobcore.runtime.errors import InputError, brief

_NOTED_TITLES = 5


@dataclass
class Listing:
    start: Statement
    name: str
    titles: list[Statement]
    """Those between the listing before it and this one."""
    values: list[Value] = field(default_factory=list)
    """Its lists. Several are the rows of a table."""
    blocks: list[Block] = field(default_factory=list)
    """Its rows, if they have no brackets."""
    fault: InputError | None = None
    """It is raised unless another listing is the matrix."""

    @property
    def is_table(self) -> bool:
        return not self.fault and all(map(_is_row, self.values))

    @property
    def is_introduced(self) -> bool:
        """Whether a name, a prompt or prose shows it to be a thing of its own."""
        prompted = any(statement.prompt for statement in (*self.titles, self.start))
        is_prose = not self.is_table and remarks.count_words(self.start.text) > 1
        return bool(self.name or prompted or is_prose)

    @property
    def is_bare_header(self) -> bool:
        """Names with no rows under them are a title after all."""
        if len(self.blocks) != 1 or self.blocks[0].rows:
            return False
        return remarks.has_letters(self.start.text)

    def read(self) -> RawMatrix:
        if self.fault:
            raise self.fault
        if self.blocks:
            return read_table(self.blocks)
        if len(self.values) > 1:
            return read_list(Value(self.start.line, items=tuple(self.values)))
        value = self.values[0]
        found = read_list(value)
        if len(found.rows) == 1 and "," in value.text and not (value.size or found.generates):
            raise InputError(
                f"line {value.line}: a flat list of {found.rows.size} entries does not show where "
                "the rows end; give a list of rows"
            )
        return found


def _is_row(value: Value) -> bool:
    return not (value.items or value.size or has_semicolon_rows(value))


def _is_labelled_row(statement: Statement, table: Listing | None) -> bool:
    """A row such as `a 1 2` in a narrow block, which would pass for a title elsewhere."""
    if table is None or not table.blocks or statement.tokens[-1].kind != "number":
        return False
    return table.blocks[-1].is_indexed_row(statement.text)


class _Sorter:
    """Sorts statements into listings and titles."""

    def __init__(self, wanted: str) -> None:
        self.wanted = wanted
        self.parser = Parser()
        self.listings: list[Listing] = []
        self.titles: list[Statement] = []
        """Those since the last listing."""

    def add(self, statement: Statement) -> None:
        table = self._open_table(statement)
        if self.parser.changed_by(statement):
            fault = f"line {statement.line}: this changes a matrix, and nothing is evaluated"
            self._begin(statement, self.parser.changed_by(statement)).fault = InputError(fault)
        elif header := self._header(statement, table):
            (table or self._begin(statement)).blocks.append(header)
        elif remarks.holds_data(statement.text) or _is_labelled_row(statement, table):
            self._add_data(statement, table)
        elif statement.name and self.parser.mentions(statement.body):
            self._add_derived(statement)
        elif not remarks.has_letters(statement.text) and remarks.is_title(statement.text):
            return  # A rule, or an empty row.
        elif not (table and table.blocks and not table.blocks[-1].rows):  # pandas' name of an index
            self.parser.note_title(statement)
            self.titles.append(statement)
        elif len(statement.tokens) > 1:
            self._add_data(statement, table)

    def _open_table(self, statement: Statement) -> Listing | None:
        """The table that this statement would go on with."""
        if self.titles or statement.prompt == "output" or not self.listings:
            return None
        last = self.listings[-1]
        starts_anew = statement.label and statement.body
        same_speaker = (statement.prompt == "prompt") == (last.start.prompt == "prompt")
        return last if last.is_table and same_speaker and not starts_anew else None

    def _header(self, statement: Statement, table: Listing | None) -> Block | None:
        if has_list(statement.tokens) or (table and table.values):
            return None
        row = Line(statement.line, spelled(statement.tokens))
        return header_of(row, table.blocks[-1] if table else None)

    def _begin(self, statement: Statement, name: str = "") -> Listing:
        announced = [title.name for title in self.titles[-2:] if title.name and not title.body]
        listing = Listing(statement, name or "".join(announced[-1:]), self.titles)
        self.listings.append(listing)
        self.titles = []
        return listing

    def _add_data(self, statement: Statement, table: Listing | None) -> None:
        body = statement.body
        if not has_list(body):
            if not (table and table.blocks):
                table = self._begin(statement, statement.name)
                table.blocks.append(Block(statement.line))
            table.blocks[-1].rows.append(Line(statement.line, spelled(body)))
            check_shape(len(table.blocks[-1].rows), 1)
            return
        try:
            values = self.parser.values(body)
        except InputError as fault:
            self._begin(statement, statement.name).fault = fault
            return
        if table and table.values and all(map(_is_row, values)):
            table.values += values
            check_shape(len(table.values) // 2, 1)  # sympy leaves every other row blank.
        else:
            listing = self._begin(statement, statement.name)
            listing.values = values
            if listing.name and len(values) == 1:
                self.parser.names[listing.name] = values[0]

    def _add_derived(self, statement: Statement) -> None:
        """`H = matrix(R, rows)` is a listing. `T = H.transpose()` concerns another matrix."""
        try:
            (value,) = self.parser.values(statement.body)
        except ValueError as fault:
            if statement.name != self.wanted and statement.name not in self.parser.names:
                self.titles.append(statement)
                return
            self._begin(statement, statement.name).fault = InputError(str(fault))
            return
        self.listings = [
            old for old in self.listings if old.name not in self.parser.used or old.fault
        ]
        self._begin(statement, statement.name).values = [value]
        self.parser.names[statement.name] = value
        self.parser.used.clear()


def _choose(listings: list[Listing], wanted: str) -> tuple[Listing, RawMatrix]:
    named = [listing for listing in listings if listing.name == wanted]
    if named:
        listings = named + [other for other in listings if not other.is_introduced]
    elif len(listings) > 1:  # In a transcript, a command may answer with a number or two.
        listings = [listing for listing in listings if not _is_short_answer(listing)] or listings
    for listing in listings:
        if listing.fault:
            raise listing.fault
    chosen, *others = listings
    found = chosen.read()
    for other in others:
        again = other.read()
        is_echo = other.name in ("", "ans", chosen.name) and len(again.rows) > 1
        if not (is_echo and np.array_equal(again.rows, found.rows)):
            cause = f", after {brief(other.titles[-1].text)}" if other.titles else ""
            raise InputError(
                f"line {other.start.line}: more rows begin here{cause}; if the file holds several "
                f"lists or matrices, give just one, or name it {wanted}"
            )
    return chosen, found


def _is_short_answer(listing: Listing) -> bool:
    rows = len(listing.values) + sum(len(block.rows) for block in listing.blocks)
    short = len(re.findall("[0-9]+", listing.start.text)) < remarks.SHORTEST_ROW
    return rows == 1 and short and listing.is_introduced and not listing.name and listing.is_table


def _check_titles(titles: list[Statement], after_rows: bool = False) -> None:
    """Raise the fault of any title that may be a row."""
    for title in titles:
        too_bare = after_rows and remarks.count_words(title.text) < 2
        is_fact = (
            title.label and title.body and not re.fullmatch("[A-Z]", title.name)
        )  # h = 3,1,2,1
        if not (title.prompt or is_fact) and (too_bare or not remarks.is_title(title.text)):
            place = f"line {title.line}"
            if not remarks.is_left_out(title.text):
                read_row(re.sub(r"[\[\]{}]", " ", spelled(title.body or title.tokens)), place)
            raise remarks.refusal(place, title.text, "is neither a title nor a row like the others")


def _read_statements(tokens: list[Token], wanted: str) -> tuple[RawMatrix, list[Line], int]:
    """The matrix, the words around it, and the line on which it begins."""
    found_statements = statements(tokens)
    remarks.check_constructors(Line(each.line, each.text) for each in found_statements)
    sorter = _Sorter(wanted)
    for statement in found_statements:
        sorter.add(statement)
    sorter.listings = [listing for listing in sorter.listings if not listing.is_bare_header]
    titles = [title for listing in sorter.listings for title in listing.titles] + sorter.titles
    if all(listing.is_table for listing in sorter.listings):
        _check_titles(titles)
    if not sorter.listings:
        for title in titles:
            if remarks.is_summary(title.text):
                raise remarks.refusal(f"line {title.line}", title.text, "")
        raise InputError(NO_MATRIX)
    chosen, found = _choose(sorter.listings, wanted)
    notes = []
    if chosen.is_table and len(chosen.values) != 1:
        _check_titles(chosen.titles + sorter.titles)
        _check_titles(sorter.titles[:1] if chosen.blocks else [], after_rows=True)
        for title in titles[:_NOTED_TITLES]:
            notes.append(f"took line {title.line}, {brief(title.text)}, for a title")
    own_words = "\n".join(each.text for each in (*chosen.titles, chosen.start))
    generates = found.generates or says_generator(own_words)
    words = [Line(each.line, each.text) for each in (*titles, chosen.start)]
    return (
        replace(found, notes=(*notes, *found.notes), generates=generates),
        words,
        chosen.start.line,
    )


def split_comments(text: str) -> tuple[str, str]:
    return without_comments(text), ""


def parse_text(text: str, generator: bool = False) -> RawMatrix:
    """Among several matrices, `generator` asks for the one named G."""
    tokens, comments = tokenize(text)
    commented = says_generator("\n".join(comment.text for comment in comments))
    if any(map(is_environment, walk(tokens))):
        found, words, start = read_latex(tokens)
        commented |= any(says_generator(text) for number, text in words if number <= start)
    else:
        found, words, start = _read_statements(tokens, "G" if generator or commented else "H")
    remarks.check_mentions([*comments, *words], entries_in(found.rows))
    header = [text for _, text in comments] + [text for number, text in words if number <= start]
    return replace(found, remarks="\n".join(header), generates=found.generates or commented)

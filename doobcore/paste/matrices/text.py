"""The matrix in a text, which may be a script, a mail or the transcript of a session.

One list or table of the text is the matrix. Any other must repeat it, or be told from it by the
name H. All else is left aside, and quoted in a note. A table has no brackets to show where it
ends, so a line around it that could be one of its rows is refused.
"""

import re
from dataclasses import replace
from typing import NoReturn

import numpy as np

from doobcore.paste.matrices.candidates import Candidate, Sorter
from doobcore.paste.matrices.entries import (
    NO_MATRIX,
    PLAIN_FORM,
    RawMatrix,
    entries_in,
    read_row,
    says_generator,
)
from doobcore.paste.matrices.latex import is_environment, read_latex
from doobcore.paste.messages import check_no_summary, left_aside, offering, quoted, refuse
from doobcore.paste.rings import check_constructors, check_mentions
from doobcore.paste.statements import Statement, is_list, statements
from doobcore.paste.titles import (
    SHORTEST_ROW,
    count_names,
    count_symbols,
    has_letters,
    holds_data,
    is_title,
)
from doobcore.paste.tokens import Line, Token, outline, spelled, tokenize, walk
from doobcore.runtime.errors import InputError

_EQUATION_NUMBER = re.compile(r"\((?:[A-Z]\.?)?[0-9]{1,3}(?:\.[0-9]{1,3})*[a-z]?\)")
_ONLY_A_NAME = re.compile(r"\W*+(?:[^\W\d]\w*+ *(?::?=|<-))?\W*+")
"""`H =` and punctuation say nothing that a note would need to quote."""
_PRINTED_SIZE = re.compile(r"(?:\w+ = )?([0-9]{1,9})[x×]([0-9]{1,9}) ")
"""What Julia and MATLAB print above the rows, as in `3×21 Matrix{Int64}:`."""


def _ending(statement: Statement) -> list[Token]:
    """The full stop and the equation number that follow a row or a list, or stand alone."""
    rest = list(statement.tokens)
    marks = ["."]
    if _EQUATION_NUMBER.fullmatch(outline(rest[-1:])) and (rest[-1].spaced or len(rest) == 1):
        rest.pop()
        marks.append(",")
    if len(rest) > 1 and rest[-1].text in marks:
        rest.pop()
    follows_data = not rest or rest[-1].kind == "number" or is_list(rest[-1])
    ending = statement.tokens[len(rest) :]
    return ending if ending and follows_data and holds_data(statement.text) else []


def _cut_endings(found: list[Statement]) -> tuple[list[Statement], list[Line]]:
    """The statements without the ending of a displayed formula, and that ending.

    Endings of several rows stay, since they may be a column: GAP prints `.` for 0.
    """
    endings = [_ending(each) for each in found]
    rests = [each.tokens[: -len(end) or None] for each, end in zip(found, endings, strict=True)]
    ended_rows = sum(bool(rest and end) for rest, end in zip(rests, endings, strict=True))
    if ended_rows > 1 or not any(endings) or not any(rests):
        return found, []
    kept = [Statement(rest, each.prompt) for each, rest in zip(found, rests, strict=True) if rest]
    return kept, [Line(end[0].line, outline(end)) for end in endings if end]


def _is_named_in_the_middle(upper: Candidate, lower: Candidate) -> bool:
    """Whether these are one table, with its `H =` beside the middle row as in print."""
    touch = upper.is_table and lower.is_table and upper.end + 1 == lower.start.line
    alike = bool(upper.values) == bool(lower.values) and len(upper.blocks + lower.blocks) <= 2
    is_middle = abs(upper.height - (lower.height - 1)) <= 1
    named = lower.start.name and not upper.name and upper.start.prompt == lower.start.prompt
    return bool(touch and alike and is_middle and named)


def _join_halves(candidates: list[Candidate]) -> None:
    if len(candidates) == 2 and _is_named_in_the_middle(*candidates):
        upper, lower = candidates[0], candidates.pop()
        upper.name, upper.end = lower.name, lower.end
        upper.values += lower.values
        if lower.blocks:
            upper.blocks[0].rows += lower.blocks[0].rows


def _stands_apart(candidate: Candidate) -> bool:
    """Whether a name, a prompt or prose shows that this is no stray part of the matrix."""
    prompted = any(statement.prompt for statement in (*candidate.titles, candidate.start))
    in_prose = not candidate.is_table and count_names(candidate.start.text) > 1
    return bool(candidate.name or prompted or in_prose)


def _is_short_answer(candidate: Candidate) -> bool:
    """In a transcript, a command may answer with a number or two."""
    is_short = len(re.findall("[0-9]+", candidate.start.text)) < SHORTEST_ROW
    is_one_row = candidate.height == 1 and candidate.is_table
    return is_short and is_one_row and candidate.name in ("", "ans") and _stands_apart(candidate)


def _candidates(sorter: Sorter, wanted: str) -> list[Candidate]:
    """The candidates, but for parts of later ones, and for names that label no bare rows."""
    has_bare_rows = any(candidate.blocks and candidate.height for candidate in sorter.candidates)
    candidates = []
    for candidate in sorter.candidates:
        is_part = candidate.name != wanted and candidate.name in sorter.parts
        only_names = candidate.blocks and not candidate.height and has_letters(candidate.start.text)
        if not is_part and (has_bare_rows or not only_names):
            candidates.append(candidate)
    return candidates


def _choose(candidates: list[Candidate], wanted: str) -> tuple[Candidate, RawMatrix]:
    named = [candidate for candidate in candidates if candidate.name == wanted]
    if named:
        candidates = named + [other for other in candidates if not _stands_apart(other)]
    else:
        candidates = [
            candidate for candidate in candidates if not _is_short_answer(candidate)
        ] or candidates
    for candidate in candidates:
        if candidate.fault:
            raise candidate.fault
    chosen, *others = candidates
    found = chosen.read()
    for other in others:
        rows = other.read().rows
        may_be_echo = other.name in ("", "ans", chosen.name) and len(rows) > 1
        if not (may_be_echo and np.array_equal(rows, found.rows)):
            after = f", after {quoted(other.titles[-1].text)}" if other.titles else ""
            raise InputError(
                f"line {other.start.line}: {quoted(other.start.text)} begins more rows{after}; of "
                f"several lists or matrices, give just one, or name it {wanted}"
            )
    return chosen, found


def _refuse_as_row(statement: Statement) -> NoReturn:
    """For a line that is no title. Its first bad entry is named, if it has one."""
    place = f"line {statement.line}"
    read_row(re.sub(r"[\[\]{}]", " ", spelled(statement.body or statement.tokens)), place)
    refuse(place, statement.text, "is neither a title nor a row like the others")


def _check_titles(titles: list[Statement]) -> None:
    for title in titles:
        # `polynomial: 3,1,2,1` states a fact, but `H = 3,1,2,1` is a row that is too short.
        states_fact = title.label and title.body and not re.fullmatch("[A-Z]", title.name)
        if not (title.prompt or states_fact or is_title(title.text)):
            _refuse_as_row(title)


def _check_no_lost_row(titles: list[Statement], table: Candidate, width: int) -> None:
    """Refuse a title that is just as long as a row, if it is mostly entries. Below bare rows,
    where it cannot be their header, `NaN NaN NaN` is refused too."""
    for title in titles:
        symbols, entries = count_symbols(title.text)
        is_filler = table.blocks and title.line > table.end and count_names(title.text) < 2
        if symbols == width and not title.prompt and (2 * entries > width or is_filler):
            _refuse_as_row(title)


def _check_printed_size(title: Statement, found: RawMatrix) -> None:
    size = _PRINTED_SIZE.match(title.text)
    height, width = found.rows.shape
    if size and int(size[2]) == width and int(size[1]) > height:
        refuse(f"line {title.line}", title.text, f"says {size[1]} rows, but {height} follow")


def _read_statements(tokens: list[Token], wanted: str) -> tuple[RawMatrix, list[Line], list[Line]]:
    """The matrix, the prose around it, and all that was left aside."""
    everything, aside = _cut_endings(statements(tokens))
    check_constructors(statement.remark for statement in everything)
    sorter = Sorter(wanted)
    for statement in everything:
        sorter.add(statement)
    _join_halves(sorter.candidates)
    titles = [
        title for candidate in sorter.candidates for title in candidate.titles
    ] + sorter.titles
    candidates = _candidates(sorter, wanted)
    if all(candidate.is_table for candidate in candidates):
        _check_titles(titles)
    if not candidates:
        for title in titles:
            check_no_summary(f"line {title.line}", title.text)
        raise InputError(NO_MATRIX)

    chosen, found = _choose(candidates, wanted)
    if chosen.titles:
        _check_printed_size(chosen.titles[-1], found)
    if chosen.is_table and chosen.height > 1:
        _check_titles(titles)
    if chosen.is_table:
        _check_no_lost_row(titles, chosen, found.rows.shape[1])

    start = chosen.start
    prose = [statement.remark for statement in (*titles, start)]
    aside += [*prose[:-1], *sorter.index_names]
    if not _ONLY_A_NAME.fullmatch(label := outline(start.label)):
        aside.append(Line(start.line, label))
    for other in sorter.candidates:
        if other is not chosen and other.name not in sorter.parts:
            aside.append(other.start.remark)
    generates = any(says_generator(statement.text) for statement in (*chosen.titles, start))
    found = replace(
        found,
        remarks="\n".join(text for number, text in prose if number <= start.line),
        generates=found.generates or generates,
        lines=chosen.lines,
    )
    return found, prose, aside


def _left_aside(text: str, lines: range, pieces: list[Line]) -> list[str]:
    """The note on all other `lines` than the matrix's, as typed, and on the `pieces` within."""
    within = [piece for piece in pieces if piece.number in lines]
    numbered = enumerate(text.split("\n"), 1)
    around = [Line(number, line) for number, line in numbered if number not in lines]
    return left_aside(within + [line for line in around if not _ONLY_A_NAME.fullmatch(line.text)])


def parse_text(text: str, generator: bool = False) -> RawMatrix:
    """Among several matrices, `generator` or a comment that says so asks for the one named G."""
    with offering(PLAIN_FORM):
        tokens, comments = tokenize(text)
        commented = "\n".join(comment.text for comment in comments)
        generates = says_generator(commented)
        if any(map(is_environment, walk(tokens))):
            found, prose = read_latex(tokens)
            aside = [line for line in prose if not _ONLY_A_NAME.fullmatch(line.text)]
        else:
            found, prose, aside = _read_statements(tokens, "G" if generator or generates else "H")
        check_mentions([*comments, *prose], entries_in(found.rows))
    return replace(
        found,
        remarks=f"{commented}\n{found.remarks}",
        notes=(*found.notes, *_left_aside(text, found.lines, [*comments, *aside])),
        generates=found.generates or generates,
    )

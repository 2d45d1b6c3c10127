"""The matrix in a text, which may be a script or the transcript of a session.

One listing of the text is the matrix. Any other must repeat it, or be told from it by the name H.
A table has no brackets to show where it ends, so the titles around it are held to a strict test.
"""

import re
from dataclasses import replace
from typing import NoReturn

import numpy as np

from doobcore.formats.matrices.entries import NO_MATRIX, RawMatrix, entries_in, read_row
from doobcore.formats.matrices.header import says_generator
from doobcore.formats.matrices.latex import is_environment, read_latex
from doobcore.formats.matrices.listings import Listing, Sorter
from doobcore.formats.rings import check_constructors, check_mentions
from doobcore.formats.statements import Statement, statements
from doobcore.formats.titles import (
    SHORTEST_ROW,
    check_no_summary,
    count_words,
    has_letters,
    is_title,
    refuse,
)
from doobcore.formats.tokens import Line, Token, spelled, tokenize, walk
from doobcore.runtime.errors import InputError, brief

_NOTED_TITLES = 5
_PRINTED_SIZE = re.compile(r"(?:\w+ = )?([0-9]{1,9})[x×]([0-9]{1,9}) ")
"""What Julia and MATLAB print above the rows, as in `3×21 Matrix{Int64}:`."""


def _stands_apart(listing: Listing) -> bool:
    """Whether a name, a prompt or prose shows that this is no stray part of the matrix."""
    prompted = any(statement.prompt for statement in (*listing.titles, listing.start))
    in_prose = not listing.is_table and count_words(listing.start.text) > 1
    return bool(listing.name or prompted or in_prose)


def _is_short_answer(listing: Listing) -> bool:
    """In a transcript, a command may answer with a number or two."""
    is_short = len(re.findall("[0-9]+", listing.start.text)) < SHORTEST_ROW
    is_one_row = listing.height == 1 and listing.is_table
    return is_short and is_one_row and listing.name in ("", "ans") and _stands_apart(listing)


def _candidates(sorter: Sorter, wanted: str) -> list[Listing]:
    """The listings, but for parts of later ones, and for names that label no bare rows."""
    has_bare_rows = any(listing.blocks and listing.height for listing in sorter.listings)
    candidates = []
    for listing in sorter.listings:
        is_part = listing.name != wanted and listing.name in sorter.parts
        only_names = listing.blocks and not listing.height and has_letters(listing.start.text)
        if not is_part and (has_bare_rows or not only_names):
            candidates.append(listing)
    return candidates


def _choose(listings: list[Listing], wanted: str) -> tuple[Listing, RawMatrix]:
    named = [listing for listing in listings if listing.name == wanted]
    if named:
        listings = named + [other for other in listings if not _stands_apart(other)]
    else:
        listings = [listing for listing in listings if not _is_short_answer(listing)] or listings
    for listing in listings:
        if listing.fault:
            raise listing.fault
    chosen, *others = listings
    found = chosen.read()
    for other in others:
        rows = other.read().rows
        may_be_echo = other.name in ("", "ans", chosen.name) and len(rows) > 1
        if not (may_be_echo and np.array_equal(rows, found.rows)):
            cause = f", after {brief(other.titles[-1].text)}" if other.titles else ""
            raise InputError(
                f"line {other.start.line}: more rows begin here{cause}; if the file holds several "
                f"lists or matrices, give just one, or name it {wanted}"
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


def _check_end_of_bare_rows(after: list[Statement]) -> None:
    """`NaN NaN NaN` would pass for a title above the rows. Below them it takes a sentence."""
    if after and not after[0].prompt and count_words(after[0].text) < 2:
        _refuse_as_row(after[0])


def _check_printed_size(title: Statement, found: RawMatrix) -> None:
    size = _PRINTED_SIZE.match(title.text)
    height, width = found.rows.shape
    if size and int(size[2]) == width and int(size[1]) > height:
        raise InputError(
            f"line {title.line}: this says {size[1]} rows, but {height} follow; is it cut off?"
        )


def _read_statements(tokens: list[Token], wanted: str) -> tuple[RawMatrix, list[Line], int]:
    """The matrix, the words around it, and the line on which it begins."""
    everything = statements(tokens)
    check_constructors(statement.remark for statement in everything)
    sorter = Sorter(wanted)
    for statement in everything:
        sorter.add(statement)
    titles = [title for listing in sorter.listings for title in listing.titles] + sorter.titles
    listings = _candidates(sorter, wanted)
    if all(listing.is_table for listing in listings):
        _check_titles(titles)
    if not listings:
        for title in titles:
            check_no_summary(f"line {title.line}", title.text)
        raise InputError(NO_MATRIX)

    chosen, found = _choose(listings, wanted)
    if chosen.blocks and chosen is listings[-1]:
        _check_end_of_bare_rows(sorter.titles)
    if chosen.titles:
        _check_printed_size(chosen.titles[-1], found)
    if chosen.is_table and chosen.height > 1:
        _check_titles(titles)
        noted = titles[:_NOTED_TITLES]
        notes = [f"took line {title.line}, {brief(title.text)}, for a title" for title in noted]
        found = replace(found, notes=(*notes, *found.notes))
    if any(says_generator(statement.text) for statement in (*chosen.titles, chosen.start)):
        found = replace(found, generates=True)
    return found, [statement.remark for statement in (*titles, chosen.start)], chosen.start.line


def parse_text(text: str, generator: bool = False) -> RawMatrix:
    """Among several matrices, `generator` or a comment that says so asks for the one named G."""
    tokens, comments = tokenize(text)
    generates = any(says_generator(comment.text) for comment in comments)
    if any(map(is_environment, walk(tokens))):
        found, words, start = read_latex(tokens)
    else:
        found, words, start = _read_statements(tokens, "G" if generator or generates else "H")
    check_mentions([*comments, *words], entries_in(found.rows))
    header = comments + [line for line in words if line.number <= start]
    remarks = "\n".join(line.text for line in header)
    return replace(found, remarks=remarks, generates=found.generates or generates)

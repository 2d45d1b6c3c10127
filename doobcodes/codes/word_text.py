"""Words as text, one a line: all the digits, or `position:digit` pairs for the nonzero ones.

A file may hold millions of words. So neighbouring lines of one length become one array, which
`Code` then treats in one call.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from doobcore.partition import Digits
from doobcore.paste.messages import Line
from doobcore.paste.rows import read_row
from doobcore.paste.spelling import in_plain_notation, without_comments
from doobcore.paste.titles import is_text
from doobcore.runtime.errors import InputError, brief

Sparse = dict[int, int]
"""One word, as the digit at each position that holds no 0."""

_PUNCTUATION = "[]{}()|"
_TO_SPACES = str.maketrans(_PUNCTUATION, " " * len(_PUNCTUATION))
_SEPARATORS = (_PUNCTUATION + " \t,;").encode()
_DIGITS = b"0123"
_PAIR = re.compile("(?P<position>[0-9]{1,19}):(?P<digit>-?[0-3])")
_ZERO_WORD = "0:0"


class WordLines(NamedTuple):
    """One sparse word, or the rows of neighbouring lines, with the number of each line."""

    words: Digits | Sparse
    numbers: list[int]


def _sparse_word(line: str, number: int) -> Sparse:
    word: Sparse = {}
    line = re.sub(r":\s+", ":", line)  # Python prints a space there.
    for token in re.findall(r"[^\s,;]+", line):
        pair = _PAIR.fullmatch(token)
        if pair is None:
            raise InputError(f"line {number}: {brief(token)} is not of the form position:digit")
        position = int(pair["position"])
        if position in word:
            raise InputError(f"line {number}: position {position} is given twice")
        word[position] = int(pair["digit"]) % 4
    return word


def _read_line(line: str, number: int) -> bytes | Sparse:
    """Read a line that has more than digits and separators, such as signs or colons."""
    line = line.translate(_TO_SPACES)
    if ":" in line:
        return _sparse_word(line, number)
    return read_row(Line(number, line.replace("'", " "))).digits


def _without_titles(text: str) -> str:
    """Empty the lines of text above the first word."""
    start = 0
    for line in re.finditer(r"\S.*", text):
        if not (re.search(r"[^\W\d]", line[0]) and is_text(line[0].strip())):
            break
        start = line.end()
    return "\n" * text.count("\n", 0, start) + text[start:]


def _in_runs(lines: list[bytes], sparse: dict[int, Sparse]) -> Iterator[WordLines]:
    """Join the lines of digits, as far as a sparse word or a line of another length."""
    lengths = np.fromiter(map(len, lines), np.int64, len(lines))
    lengths[list(sparse)] = -1 - np.arange(len(sparse))
    filled = np.flatnonzero(lengths)
    for run in np.split(filled, np.flatnonzero(np.diff(lengths[filled])) + 1):
        first, last = int(run[0]), int(run[-1])
        if first in sparse:
            yield WordLines(sparse[first], [first + 1])
        else:
            digits = np.frombuffer(b"".join(lines[first : last + 1]), np.uint8) - ord("0")
            yield WordLines(digits.reshape(len(run), -1), (run + 1).tolist())


def parse_words(text: str) -> list[WordLines]:
    """Read the words of a text, in their order."""
    text = _without_titles(in_plain_notation(without_comments(text)[0]))
    packed = text.encode(errors="replace").translate(None, _SEPARATORS)
    lines = packed.split(b"\n")
    sparse = {}
    if packed.translate(None, _DIGITS + b"\n"):
        for index, line in enumerate(text.split("\n")):
            if not lines[index].strip(_DIGITS):
                continue
            word = _read_line(line, index + 1)
            if isinstance(word, dict):
                sparse[index] = word
            else:
                lines[index] = word
    if not any(lines):
        raise InputError("found no word")
    return list(_in_runs(lines, sparse))


def sparse_text(word: Sparse) -> str:
    """Write a sparse word as `position:digit` pairs."""
    return ",".join(f"{position}:{digit}" for position, digit in word.items()) or _ZERO_WORD


def words_text(words: Digits | Sparse) -> str:
    """Write a line for a sparse word, or for each row of an array."""
    if isinstance(words, dict):
        return sparse_text(words) + "\n"
    rows = np.atleast_2d(words)
    letters = np.full((len(rows), rows.shape[1] + 1), ord("\n"), np.uint8)
    letters[:, :-1] = rows + ord("0")
    return letters.tobytes().decode()

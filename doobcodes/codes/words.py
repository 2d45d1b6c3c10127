"""Words as text: all digits in a row, or `position:digit` pairs for the nonzero ones."""

import re

import numpy as np

from doobcore.partition import Digits
from doobcore.paste.matrices.entries import read_rows
from doobcore.paste.tokens import without_comments
from doobcore.runtime.errors import InputError, brief

Word = Digits | dict[int, int]

_PAIR = re.compile("(?P<position>[0-9]{1,19}):(?P<digit>-?[0-3])")
_ZERO_WORD = "0:0"


def parse_words(text: str) -> list[tuple[int, Word]]:
    """One word a line, each with its line number."""
    words: list[tuple[int, Word]] = []
    for number, line in enumerate(without_comments(text).split("\n"), 1):
        line = re.sub(r"[\[\]{}()]", " ", line)
        if ":" in line:
            words.append((number, _sparse(line, number)))
        elif line.strip(" \t,;"):
            words.append((number, _dense(line, number)))
    if not words:
        raise InputError("found no word")
    return words


def _dense(line: str, number: int) -> Digits:
    rows, _ = read_rows([(number, line.replace("|", " "))])
    word: Digits = rows[0]
    return word


def _sparse(line: str, number: int) -> dict[int, int]:
    word: dict[int, int] = {}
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


def word_text(word: Word) -> str:
    if isinstance(word, dict):
        return ",".join(f"{position}:{digit}" for position, digit in word.items()) or _ZERO_WORD
    return (word + ord("0")).tobytes().decode()


def nonzero_digits(word: Word) -> dict[int, int]:
    if isinstance(word, dict):
        return word
    return dict(zip(np.flatnonzero(word).tolist(), word[word != 0].tolist(), strict=True))

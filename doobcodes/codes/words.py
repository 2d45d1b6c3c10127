"""Words as text: all digits in a row, or `position:digit` pairs."""

import re

import numpy as np

from doobcore.formats.matrices.entries import read_rows
from doobcore.formats.matrices.text import split_comments
from doobcore.partition import Digits
from doobcore.runtime.errors import InputError, brief

Word = Digits | dict[int, int]


def parse_words(text: str) -> list[tuple[int, Word]]:
    """One word a line, each with its line number."""
    words: list[tuple[int, Word]] = []
    for number, line in enumerate(split_comments(text)[0].split("\n"), 1):
        line = re.sub(r"[\[\]{}]", " ", line)
        if ":" in line:
            words.append((number, _sparse(line, number)))
        elif line.strip(" \t,;"):
            words.append((number, read_rows([(number, line.replace("|", " "))])[0][0]))
    if not words:
        raise InputError("found no word")
    return words


def _sparse(line: str, number: int) -> dict[int, int]:
    word: dict[int, int] = {}
    for token in re.findall(r"[^\s,;]+", re.sub(r":\s+", ":", line)):
        if not (entry := re.fullmatch("([0-9]{1,19}):(-?[0-3])", token)):
            raise InputError(f"line {number}: {brief(token)} is not of the form position:digit")
        if int(entry[1]) in word:
            raise InputError(f"line {number}: position {entry[1]} is given twice")
        word[int(entry[1])] = int(entry[2]) % 4
    return word


def word_text(word: Word) -> str:
    if isinstance(word, dict):
        return ",".join(f"{position}:{digit}" for position, digit in word.items()) or "0:0"
    return (word + 48).tobytes().decode()


def nonzero_digits(word: Word) -> dict[int, int]:
    if isinstance(word, dict):
        return word
    return dict(zip(np.flatnonzero(word).tolist(), word[word != 0].tolist(), strict=True))

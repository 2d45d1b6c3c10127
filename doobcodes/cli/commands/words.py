"""The commands on the words of a code. Each of them prints one line for each word."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any, TypeVar

import numpy as np

from doobcodes.api.code import Code
from doobcodes.cli import flags
from doobcodes.codes.moves import Turn
from doobcodes.codes.word_text import Sparse, WordLines, parse_words, sparse_text, words_text
from doobcodes.result import Result
from doobcore.files.text import decode_text
from doobcore.partition import Mask
from doobcore.runtime.errors import InputError
from doobcore.runtime.files import located, protect, read_bytes, readable, write_bytes

_SHOWN_ERRORS = 10
_WORDS_AT_A_TIME = 1024
"""Errors are worked out in pieces, since only `--json` shows more than the first few."""

Answer = TypeVar("Answer")


def add_words(parser: ArgumentParser, name: str = "WORD") -> None:
    flags.add_code_file(parser)
    text = "digits, or position:digit pairs such as 4:1,90:3 (default: read standard input)"
    parser.add_argument("words", nargs="*", type=readable, metavar=name, help=text)
    parser.add_argument("--input", metavar="FILE", help=f"a file with one {name.lower()} a line")
    flags.add_output(parser, "write the answers here, one a line")


class WordJob:
    """The code and the words of one command."""

    def __init__(self, args: Namespace) -> None:
        if args.input is not None:
            protect(args.input)  # It is read only after the code has been certified.
        self.args, self.code = args, Code(flags.load_code(args))

    def _words(self) -> Iterator[tuple[str, WordLines]]:
        """Yield the words, each with a pattern that names its place, given the line's number."""
        args = self.args
        for number, text in enumerate(args.words, 1):
            with located(place := f"word {number}"):
                found = parse_words(text)
            yield from ((place, lines) for lines in found)
        if args.input is None and args.words:
            return
        path = "-" if args.input is None else args.input
        if path == "-" and (args.file == "-" or sys.stdin.isatty()):
            raise InputError(
                "give the words as arguments or with --input; "
                f"a word of this code has {self.code.length} digits, a message "
                f"{self.code.message_length}"
            )
        with located(path):
            found = parse_words(decode_text(read_bytes(path)))
        yield from (("line {}", lines) for lines in found)

    def each(self, operation: Callable[[Any], Answer]) -> list[Answer]:
        """Apply the operation to each array of words and to each sparse word."""
        answers = []
        for place, (words, numbers) in self._words():
            try:
                answers.append(operation(words))
            except InputError:  # Try the words one by one, to name the line of the bad one.
                rows = [words] if isinstance(words, dict) else words[:, None]
                for number, row in zip(numbers, rows, strict=True):
                    with located(place.format(number)):
                        operation(row)
                raise
        return answers

    def text(self, operation: Callable[[Any], Any]) -> str:
        """Apply an operation that gives words, and return those, one a line."""
        return "".join(map(words_text, self.each(operation)))

    def listed(self, text: str) -> list[str]:
        """Split a text into lines for `--json`. Without that flag nobody would see the list."""
        return text.splitlines() if self.args.json else []

    def finish(self, text: str, status: str = "done", message: str = "", **details: Any) -> Result:
        """Write the text to the command's output, and return the command's result."""
        if self.args.output is not None:
            write_bytes(self.args.output, text.encode())
        return Result(status, message, details | {"notes": list(self.code.notes)})


def encode_arguments(parser: ArgumentParser) -> None:
    add_words(parser, "MESSAGE")


def run_encode(args: Namespace) -> Result:
    job = WordJob(args)
    text = job.text(job.code.encode)
    checks = job.code.check_positions().tolist()
    return job.finish(text, codewords=job.listed(text), check_positions=checks)


def decode_arguments(parser: ArgumentParser) -> None:
    add_words(parser)
    text = "print the message, not the codeword"
    parser.add_argument("--message", action="store_true", help=text)


def _errors(code: Code, words: Any, codewords: Any) -> Iterator[Sparse]:
    """Subtract the codeword from each word, and yield the differences as sparse words."""
    binary = range(2 * code.m, 2 * (code.m + code.n_prime))
    if isinstance(words, dict):
        error = {}
        for position in sorted(words.keys() | codewords.keys()):
            if difference := words.get(position, 0) - codewords.get(position, 0):
                error[position] = difference % (2 if position in binary else 4)
        yield error
        return
    for start in range(0, len(words), _WORDS_AT_A_TIME):
        rows = slice(start, start + _WORDS_AT_A_TIME)
        differences = (words[rows] - codewords[rows]) % 4
        differences[:, binary] %= 2
        errors: list[Sparse] = [{} for _ in range(len(differences))]
        cells = np.nonzero(differences)
        for row, position, digit in np.column_stack([*cells, differences[cells]]).tolist():
            errors[row][position] = digit
        yield from errors


def _summary(are_codewords: Mask, errors: Iterable[Sparse]) -> str:
    wrong = int(np.count_nonzero(~are_codewords))
    summary = f"corrected {wrong} of {len(are_codewords)} words"
    if wrong:
        shown = islice(filter(None, errors), min(wrong, _SHOWN_ERRORS))
        summary += f"; errors, as position:digit: {'  '.join(map(sparse_text, shown))}"
    if wrong > _SHOWN_ERRORS:
        summary += " ..."
    return summary


def run_decode(args: Namespace) -> Result:
    job = WordJob(args)
    code = job.code
    decoded = job.each(lambda words: (words, code.decode(words)))
    are_codewords = np.hstack([code.contains(words) for words, _ in decoded])
    errors: Iterable[Sparse] = (error for pair in decoded for error in _errors(code, *pair))
    if args.json:
        errors = list(errors)
    codewords = "".join(words_text(sent) for _, sent in decoded)
    messages = ""
    if args.message or args.json:
        messages = "".join(words_text(code.message(sent)) for _, sent in decoded)
    return job.finish(
        messages if args.message else codewords,
        message=_summary(are_codewords, errors),
        codewords=job.listed(codewords),
        messages=job.listed(messages),
        errors=errors,
    )


syndrome_arguments = distance_arguments = add_words


def run_syndrome(args: Namespace) -> Result:
    job = WordJob(args)
    text = job.text(job.code.syndrome)
    syndromes = text.splitlines()
    inside = [not syndrome.strip("0") for syndrome in syndromes]
    status = "done" if all(inside) else "not-codeword"
    message = f"{sum(inside)} of {len(inside)} words are codewords"
    return job.finish(text, status, message, syndromes=syndromes, is_codeword=inside)


def run_distance(args: Namespace) -> Result:
    job = WordJob(args)
    first = None

    def from_first(words: Any) -> Any:
        nonlocal first
        if first is None:
            first = words if isinstance(words, dict) else words[0]
        return job.code.distance(first, words)

    distances = np.hstack(job.each(from_first)).tolist()[1:]
    if not distances:
        raise InputError("a distance needs at least two words")
    return job.finish("".join(f"{distance}\n" for distance in distances), distances=distances)


def permute_arguments(parser: ArgumentParser) -> None:
    add_words(parser)
    text = "a symmetry that the code lists, or its number (default: the first)"
    parser.add_argument("--symmetry", action=flags.Once, type=readable, metavar="S", help=text)


def _turn_text(matrix: Turn) -> str:
    """Write a matrix as a formula: [[0, 3], [1, 3]] gives `(x, y) -> (3y, x+3y)`."""
    names = "xy"[: len(matrix)]
    images = []
    for row in matrix:
        terms = [(factor, name) for factor, name in zip(row, names, strict=True) if factor]
        images.append(
            "+".join(name if factor == 1 else f"{factor}{name}" for factor, name in terms)
        )
    return f"({', '.join(names)}) -> ({', '.join(images)})"


def _whole_map(job: WordJob, symmetry: int | str) -> Result:
    """Print the target of each coordinate, and then a line for each one whose digits change."""
    permutation = job.code.permutation(symmetry).tolist()
    turns = job.code.turns(symmetry)
    lines = [" ".join(map(str, permutation))]
    for coordinate, matrix in turns.items():
        lines.append(f"coordinate {coordinate} to {permutation[coordinate]}: {_turn_text(matrix)}")
    message = ""
    if turns:
        message = (
            f"the code is not invariant under the permutation alone: in {len(turns):,} of the "
            f"{len(permutation):,} coordinates the digits change too, as listed"
        )
    text = "".join(line + "\n" for line in lines)
    return job.finish(text, message=message, permutation=permutation, turns=turns)


def run_permute(args: Namespace) -> Result:
    job = WordJob(args)
    symmetry: int | str = 0
    if args.symmetry is not None:
        is_number = args.symmetry.isascii() and args.symmetry.isdigit()
        symmetry = int(args.symmetry) if is_number else args.symmetry
    if not args.words and args.input is None:
        return _whole_map(job, symmetry)
    text = job.text(lambda words: job.code.transform(words, symmetry))
    return job.finish(text, words=job.listed(text))

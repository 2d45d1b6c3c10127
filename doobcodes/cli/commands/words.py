"""The commands on the words of a code. Each of them prints one line for each word."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from typing import Any

from doobcodes.api.code import Code
from doobcodes.cli import flags
from doobcodes.codes.moves import Turn
from doobcodes.codes.words import Word, nonzero_digits, parse_words, word_text
from doobcodes.result import Result
from doobcore.files.text import decode_text
from doobcore.runtime.errors import InputError
from doobcore.runtime.files import located, protect, read_bytes, readable, write_bytes

_SHOWN_ERRORS = 10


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

    def words(self) -> Iterator[tuple[str, Word]]:
        """Each word with its place, for messages."""
        args = self.args
        for number, text in enumerate(args.words, 1):
            with located(place := f"word {number}"):
                found = parse_words(text)
            yield from ((place, word) for _, word in found)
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
        yield from ((f"line {line}", word) for line, word in found)

    def each(self, operation: Callable[[Any], Any]) -> list[Any]:
        answers = []
        for place, word in self.words():
            with located(place):
                answers.append(operation(word))
        return answers

    def finish(
        self, lines: list[str], status: str = "done", message: str = "", **details: Any
    ) -> Result:
        if self.args.output is not None:
            write_bytes(self.args.output, "".join(line + "\n" for line in lines).encode())
        return Result(status, message, details | {"notes": list(self.code.notes)})


def encode_arguments(parser: ArgumentParser) -> None:
    add_words(parser, "MESSAGE")


def run_encode(args: Namespace) -> Result:
    job = WordJob(args)
    codewords = job.each(lambda message: word_text(job.code.encode(message)))
    return job.finish(
        codewords, codewords=codewords, check_positions=job.code.check_positions().tolist()
    )


def decode_arguments(parser: ArgumentParser) -> None:
    add_words(parser)
    text = "print the message, not the codeword"
    parser.add_argument("--message", action="store_true", help=text)


def _error(code: Code, word: Word, codeword: Word) -> dict[int, int]:
    """The nonzero digits of the word less the codeword."""
    received, sent = nonzero_digits(word), nonzero_digits(codeword)
    binary = range(2 * code.m, 2 * (code.m + code.n_prime))
    error = {}
    for position in sorted({position for position, _ in received.items() ^ sent.items()}):
        modulus = 2 if position in binary else 4
        error[position] = (received.get(position, 0) - sent.get(position, 0)) % modulus
    return error


def _summary(errors: list[dict[int, int]]) -> str:
    wrong = [word_text(error) for error in errors if error]
    summary = f"corrected {len(wrong)} of {len(errors)} words"
    if wrong:
        summary += f"; errors, as position:digit: {'  '.join(wrong[:_SHOWN_ERRORS])}"
    if len(wrong) > _SHOWN_ERRORS:
        summary += " ..."
    return summary


def run_decode(args: Namespace) -> Result:
    job = WordJob(args)
    code = job.code

    def decoded(word: Any) -> tuple[str, str, dict[int, int]]:
        codeword = code.decode(word)
        return word_text(codeword), word_text(code.message(codeword)), _error(code, word, codeword)

    codewords, messages, errors = map(list, zip(*job.each(decoded), strict=True))
    lines = messages if args.message else codewords
    details: dict[str, Any] = {"codewords": codewords, "messages": messages, "errors": errors}
    return job.finish(lines, message=_summary(errors), **details)


syndrome_arguments = distance_arguments = add_words


def run_syndrome(args: Namespace) -> Result:
    job = WordJob(args)
    syndromes = job.each(lambda word: word_text(job.code.syndrome(word)))
    inside = [not text.strip("0") for text in syndromes]
    status = "done" if all(inside) else "not-codeword"
    message = f"{sum(inside)} of {len(inside)} words are codewords"
    return job.finish(syndromes, status, message, syndromes=syndromes, is_codeword=inside)


def run_distance(args: Namespace) -> Result:
    job, seen = WordJob(args), []

    def from_first(word: Word) -> int:
        seen.append(word)
        return int(job.code.distance(seen[0], word))

    if not (distances := job.each(from_first)[1:]):
        raise InputError("a distance needs at least two words")
    return job.finish(list(map(str, distances)), distances=distances)


def permute_arguments(parser: ArgumentParser) -> None:
    add_words(parser)
    text = "a listed word, or its number (default: the first)"
    parser.add_argument("--symmetry", action=flags.Once, type=readable, metavar="S", help=text)


def _turn_text(matrix: Turn) -> str:
    """[[0, 3], [1, 3]] gives `(x, y) -> (3y, x+3y)`."""
    names = "xy"[: len(matrix)]
    images = []
    for row in matrix:
        terms = [(factor, name) for factor, name in zip(row, names, strict=True) if factor]
        images.append(
            "+".join(name if factor == 1 else f"{factor}{name}" for factor, name in terms)
        )
    return f"({', '.join(names)}) -> ({', '.join(images)})"


def _whole_map(job: WordJob, symmetry: int | str) -> Result:
    """A line with the target of each coordinate, then a line for each one whose digits change."""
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
    return job.finish(lines, message=message, permutation=permutation, turns=turns)


def run_permute(args: Namespace) -> Result:
    job = WordJob(args)
    symmetry: int | str = 0
    if args.symmetry is not None:
        is_number = args.symmetry.isascii() and args.symmetry.isdigit()
        symmetry = int(args.symmetry) if is_number else args.symmetry
    if not args.words and args.input is None:
        return _whole_map(job, symmetry)
    words = job.each(lambda word: word_text(job.code.transform(word, symmetry)))
    return job.finish(words, words=words)

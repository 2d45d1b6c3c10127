"""One function for each command that works on words. Each prints one line for each word."""

import sys
from argparse import Namespace
from bisect import bisect
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from doobcodes.api.certify import reading_notes
from doobcodes.cli.commands import load_code
from doobcodes.codes.code import Code
from doobcodes.codes.words import Word, nonzero_digits, parse_words, word_text
from doobcodes.result import Result
from doobcore.formats.text import decode_text
from doobcore.runtime.errors import InputError
from doobcore.runtime.files import located, read_bytes, write_bytes


class _Job:
    """The code and the words of one command."""

    def __init__(self, args: Namespace) -> None:
        self.args, source = args, load_code(args)
        self.code, self.notes = Code(source), reading_notes(source)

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
        return Result(status, message, details | {"notes": self.notes})


def encode(args: Namespace) -> Result:
    job = _Job(args)
    codewords = job.each(lambda message: word_text(job.code.encode(message)))
    return job.finish(
        codewords, codewords=codewords, check_positions=job.code.check_positions().tolist()
    )


def decode(args: Namespace) -> Result:
    job = _Job(args)
    code, checks = job.code, job.code.check_positions().tolist()

    def one(word: Any) -> tuple[str, str, dict[int, int]]:
        codeword = code.decode(word)
        received, sent = nonzero_digits(word), nonzero_digits(codeword)
        error = {}
        for position in sorted(p for p, _ in received.items() ^ sent.items()):
            modulus = 2 if 0 <= position - 2 * code.m < 2 * code.n_prime else 4
            if value := (received.get(position, 0) - sent.get(position, 0)) % modulus:
                error[position] = value
        message: Word = {p - bisect(checks, p): v for p, v in sent.items() if p not in checks}
        if not isinstance(word, dict):
            message = np.delete(codeword, checks)
        return word_text(codeword), word_text(message), error

    codewords, messages, errors = map(list, zip(*job.each(one), strict=True))
    wrong = [word_text(error) for error in errors if error]
    summary = f"corrected {len(wrong)} of {len(errors)} words"
    if wrong:
        summary += f"; errors, as position:digit: {'  '.join(wrong[:10])}" + " ..." * (
            len(wrong) > 10
        )
    lines = messages if args.message else codewords
    return job.finish(lines, message=summary, codewords=codewords, messages=messages, errors=errors)


def syndrome(args: Namespace) -> Result:
    job = _Job(args)
    syndromes = job.each(lambda word: word_text(job.code.syndrome(word)))
    inside = [not text.strip("0") for text in syndromes]
    status, message = (
        "done" if all(inside) else "not-codeword",
        f"{sum(inside)} of {len(inside)} words are codewords",
    )
    return job.finish(syndromes, status, message, syndromes=syndromes, is_codeword=inside)


def distance(args: Namespace) -> Result:
    job, seen = _Job(args), []

    def from_first(word: Word) -> int:
        seen.append(word)
        return int(job.code.distance(seen[0], word))

    if not (distances := job.each(from_first)[1:]):
        raise InputError("a distance needs at least two words")
    return job.finish(list(map(str, distances)), distances=distances)


def permute(args: Namespace) -> Result:
    job = _Job(args)
    symmetry = (
        int(args.symmetry) if args.symmetry.isascii() and args.symmetry.isdigit() else args.symmetry
    )
    if args.words or args.input is not None:
        words = job.each(lambda word: word_text(job.code.transform(word, symmetry)))
        return job.finish(words, words=words)
    permutation = job.code.permutation(symmetry).tolist()
    return job.finish([" ".join(map(str, permutation))], permutation=permutation)

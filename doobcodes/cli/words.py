"""What the commands on words share. Each of them prints one line for each word."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from typing import Any

from doobcodes.api.certify import reading_notes
from doobcodes.api.code import Code
from doobcodes.cli.flags import add_code_file, add_output, load_code
from doobcodes.codes.words import Word, parse_words
from doobcodes.result import Result
from doobcore.files.text import decode_text
from doobcore.runtime.errors import InputError
from doobcore.runtime.files import located, protect, read_bytes, readable, write_bytes


def add_words(parser: ArgumentParser, name: str = "WORD") -> None:
    add_code_file(parser)
    text = "digits, or position:digit pairs such as 4:1,90:3 (default: read standard input)"
    parser.add_argument("words", nargs="*", type=readable, metavar=name, help=text)
    parser.add_argument("--input", metavar="FILE", help=f"a file with one {name.lower()} a line")
    add_output(parser, "write the answers here, one a line")


class WordJob:
    """The code and the words of one command."""

    def __init__(self, args: Namespace) -> None:
        if args.input is not None:
            protect(args.input)  # It is read only after the code has been certified.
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

"""`doob decode`."""

from argparse import ArgumentParser, Namespace
from typing import Any

from doobcodes.api.code import Code
from doobcodes.cli.words import WordJob, add_words
from doobcodes.codes.words import Word, nonzero_digits, word_text
from doobcodes.result import Result

_SHOWN_ERRORS = 10


def add_arguments(parser: ArgumentParser) -> None:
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


def run(args: Namespace) -> Result:
    job = WordJob(args)
    code = job.code

    def decoded(word: Any) -> tuple[str, str, dict[int, int]]:
        codeword = code.decode(word)
        return word_text(codeword), word_text(code.message(codeword)), _error(code, word, codeword)

    codewords, messages, errors = map(list, zip(*job.each(decoded), strict=True))
    lines = messages if args.message else codewords
    details: dict[str, Any] = {"codewords": codewords, "messages": messages, "errors": errors}
    return job.finish(lines, message=_summary(errors), **details)

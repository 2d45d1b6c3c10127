"""`doob decode`."""

from argparse import ArgumentParser, Namespace
from bisect import bisect
from typing import Any

import numpy as np

from doobcodes.cli.words import WordJob, add_words
from doobcodes.codes.words import Word, nonzero_digits, word_text
from doobcodes.result import Result


def add_arguments(parser: ArgumentParser) -> None:
    add_words(parser)
    parser.add_argument(
        "--message", action="store_true", help="print the message, not the codeword"
    )


def run(args: Namespace) -> Result:
    job = WordJob(args)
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

"""`doob permute`."""

from argparse import ArgumentParser, Namespace
from typing import Any

from doobcodes.cli import flags
from doobcodes.cli.words import WordJob, add_words
from doobcodes.codes.words import word_text
from doobcodes.result import Result


def add_arguments(parser: ArgumentParser) -> None:
    add_words(parser)
    text = "a listed word, or its number (default: the first)"
    parser.add_argument("--symmetry", action=flags.Once, metavar="S", help=text)


def run(args: Namespace) -> Result:
    job = WordJob(args)
    symmetry: Any = "0" if args.symmetry is None else args.symmetry
    if symmetry.isascii() and symmetry.isdigit():
        symmetry = int(symmetry)
    if args.words or args.input is not None:
        words = job.each(lambda word: word_text(job.code.transform(word, symmetry)))
        return job.finish(words, words=words)
    permutation = job.code.permutation(symmetry).tolist()
    return job.finish([" ".join(map(str, permutation))], permutation=permutation)

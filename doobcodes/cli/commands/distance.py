"""`doob distance`."""

from argparse import ArgumentParser, Namespace

from doobcodes.cli.words import WordJob, add_words
from doobcodes.codes.words import Word
from doobcodes.result import Result
from doobcore.runtime.errors import InputError


def add_arguments(parser: ArgumentParser) -> None:
    add_words(parser)


def run(args: Namespace) -> Result:
    job, seen = WordJob(args), []

    def from_first(word: Word) -> int:
        seen.append(word)
        return int(job.code.distance(seen[0], word))

    if not (distances := job.each(from_first)[1:]):
        raise InputError("a distance needs at least two words")
    return job.finish(list(map(str, distances)), distances=distances)

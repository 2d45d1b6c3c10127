"""`doob syndrome`."""

from argparse import ArgumentParser, Namespace

from doobcodes.cli.words import WordJob, add_words
from doobcodes.codes.words import word_text
from doobcodes.result import Result


def add_arguments(parser: ArgumentParser) -> None:
    add_words(parser)


def run(args: Namespace) -> Result:
    job = WordJob(args)
    syndromes = job.each(lambda word: word_text(job.code.syndrome(word)))
    inside = [not text.strip("0") for text in syndromes]
    status, message = (
        "done" if all(inside) else "not-codeword",
        f"{sum(inside)} of {len(inside)} words are codewords",
    )
    return job.finish(syndromes, status, message, syndromes=syndromes, is_codeword=inside)

"""`doob encode`."""

from argparse import ArgumentParser, Namespace

from doobcodes.cli.words import WordJob, add_words
from doobcodes.codes.words import word_text
from doobcodes.result import Result


def add_arguments(parser: ArgumentParser) -> None:
    add_words(parser, "MESSAGE")


def run(args: Namespace) -> Result:
    job = WordJob(args)
    codewords = job.each(lambda message: word_text(job.code.encode(message)))
    return job.finish(
        codewords, codewords=codewords, check_positions=job.code.check_positions().tolist()
    )

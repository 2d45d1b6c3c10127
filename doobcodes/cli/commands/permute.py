"""`doob permute`."""

from argparse import ArgumentParser, Namespace

from doobcodes.cli import flags
from doobcodes.cli.words import WordJob, add_words
from doobcodes.codes.moves import Turn
from doobcodes.codes.words import word_text
from doobcodes.result import Result
from doobcore.runtime.files import readable


def add_arguments(parser: ArgumentParser) -> None:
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
            f"the permutation alone does not keep the code: in {len(turns):,} of the "
            f"{len(permutation):,} coordinates the digits change too, as listed"
        )
    return job.finish(lines, message=message, permutation=permutation, turns=turns)


def run(args: Namespace) -> Result:
    job = WordJob(args)
    symmetry: int | str = 0
    if args.symmetry is not None:
        is_number = args.symmetry.isascii() and args.symmetry.isdigit()
        symmetry = int(args.symmetry) if is_number else args.symmetry
    if not args.words and args.input is None:
        return _whole_map(job, symmetry)
    words = job.each(lambda word: word_text(job.code.transform(word, symmetry)))
    return job.finish(words, words=words)

"""What the systems print, and what happens when a token of that is added, lost or changed.

tests/data/printed has the output of each system under its name, made by the scripts beside it.
Only typed.txt is not real. A sample starts at a line `@@ what it is: name`.
"""

import random
import re
from pathlib import Path

import numpy as np
import pytest
from helpers import DATA

from doobcodes import Code, InputError, load
from doobcore.paste.group import parse_group
from doobcore.paste.matrix import parse_text
from doobcore.paste.polynomial import read_polynomial

H = [[int(c) for c in line if c.isdigit()] for line in (DATA / "d7-7.txt").read_text().splitlines()]
SHORT = [[2, 3, 1, 0, 1], [1, 1, 0, 1, 1]]
XI, F = [[0, 1, 0], [0, 0, 1], [1, 3, 2]], [[1, 0, 0], [0, 0, 1], [2, 3, 3]]


def samples(*kinds):
    found = []
    for path in sorted((DATA / "printed").glob("*.txt")):
        for sample in re.split(r"(?m)^@@ ", path.read_text(encoding="utf-8"))[1:]:
            heading, text = sample.split("\n", 1)
            what, name = heading.rsplit(": ", 1)
            kind, _, cause = what.partition(" refused for ")
            if kind + " refused" * bool(cause) in kinds:
                found.append(pytest.param(kind, cause, text, id=f"{path.stem}: {name}"))
    return found


def read(kind, text):
    if kind == "polynomial":
        return read_polynomial(3, text)[0]
    if "group" in kind:
        group = parse_group(text)
        assert kind != "group" or group.side == "rows"
        assert kind != "bare group" or group.side is None
        return group.generators
    Path("h.txt").write_text(text, encoding="utf-8")
    return load("h.txt")


@pytest.mark.parametrize(("kind", "cause", "text"), samples("matrix", "short matrix"))
def test_matrices(kind, cause, text):
    matrix = read(kind, text)
    assert (matrix.rows.tolist(), matrix.m) == ((H, 7) if kind == "matrix" else (SHORT, 1))


@pytest.mark.parametrize(("kind", "cause", "text"), samples("short code"))
def test_generator_matrices(kind, cause, text):
    assert Code(read(kind, text)).contains(Code(SHORT).encode(np.eye(3, dtype=int))).all()


@pytest.mark.parametrize(("kind", "cause", "text"), samples("group", "bare group", "trivial group"))
def test_groups(kind, cause, text):
    trivial = [[], [np.eye(3).tolist()]]
    assert read(kind, text) in (trivial if kind == "trivial group" else [[XI, F], [XI]])
    assert kind != "group" or len(read(kind, text)) == 2


@pytest.mark.parametrize(("kind", "cause", "text"), samples("polynomial"))
def test_polynomials(kind, cause, text):
    assert read(kind, text) == (3, 1, 2, 1)


@pytest.mark.parametrize(
    ("kind", "cause", "text"), samples("matrix refused", "group refused", "polynomial refused")
)
def test_refusals_name_their_cause(kind, cause, text):
    with pytest.raises(InputError) as caught:
        read(kind, text)
    assert cause in str(caught.value)
    assert not re.search("--[a-z]", str(caught.value))
    assert len(str(caught.value).splitlines()) <= 3


STRAY = [
    *"[](){};,|&*^'+=:<>.x27",
    "a",
    "foo",
    "Transpose",
    "...",
    "0.5",
    "\n",
    "^-1",
    "* 2",
    "\\\\",
]


DAMAGED = [
    sample
    for sample in samples("matrix", "short matrix", "group", "bare group")
    if not sample.values[2].startswith('{"')  # JSON has its own strict parser.
]


def damaged(text, choose, count):
    """Texts with one token inserted, dropped or replaced, and whether that made or hit a number."""
    tokens = re.findall(r"\\?[A-Za-z_]\w*|[0-9.]*[0-9]\.?|\s+|.", text)
    for _ in range(count):
        at = choose.randrange(len(tokens))
        new, length = choose.choice([(choose.choice(STRAY), 0), (choose.choice(STRAY), 1), ("", 1)])
        old = "".join(tokens[at : at + length])
        yield "".join([*tokens[:at], new and f" {new} ", *tokens[at + length :]]), old, new


def is_the_damaged_data(found, original, old, new):
    """What no reader can know: an entry is the number that was put in its place, or has lost its
    sign; a row that was one token is gone; or a row has joined the row or the comment above it."""
    has_lost_a_row = len(found) == len(original) - 1 and all(row in original for row in found)
    if old.isdigit() and len(old) == len(original[0]):
        return has_lost_a_row
    if "\n" in old:
        return has_lost_a_row or found == [np.ravel(original).tolist()]
    if np.shape(found) != np.shape(original) or not (new in ("2", "7") or old == "-"):
        return False
    changed = np.array(found)[np.array(found) != original]
    return len(changed) == 1 and (old == "-" or changed[0] == int(new) % 4)


@pytest.mark.parametrize("count", [25, pytest.param(300, marks=pytest.mark.slow)])
@pytest.mark.parametrize(("kind", "cause", "text"), DAMAGED)
def test_one_wrong_token_gives_the_same_data_or_the_damaged_data_or_a_refusal(
    kind, cause, text, count
):
    def data(text):
        if "group" in kind:
            return parse_group(text).generators
        matrix = parse_text(text)
        if matrix.unused or matrix.remarks:  # `load` compares those with the matrix.
            read(kind, text)
        return matrix.rows.tolist()

    original, refused = data(text), 0
    for changed, old, new in damaged(text, random.Random(text), count):
        try:
            found = data(changed)
        except InputError:
            refused += 1
            continue
        assert found == original or is_the_damaged_data(found, original, old, new), changed
    assert refused

"""`make mutants`, on a package of one function."""

import sys
from pathlib import Path

import mutants
import pytest
from helpers import ROOT, run

SOURCE = """
def check_digit(x):
    if x < 0 or x > 9:
        raise ValueError(x)
    {marker}
    if x == 10: raise ValueError(x)
"""
TESTS = """
import pytest
from certify.inner.digits import check_digit

@pytest.mark.parametrize("x", {refused})
def test_refused(x):
    with pytest.raises(ValueError):
        check_digit(x)
"""
EXCUSED = SOURCE.format(marker="# No test needs this: 10 is over 9.")


@pytest.mark.parametrize(
    ("source", "refused", "code", "words"),
    [
        (EXCUSED, [-1, 11], 0, "3 of 3 checks are needed by a test; 1 more"),
        (EXCUSED, [-1, 10], 1, "NO TEST NEEDS certify/inner/digits.py:3: the operand x > 9"),
        (EXCUSED, [-1, 11, 5], 1, "the tests fail with no check disabled"),
        (SOURCE.format(marker=""), [-1, 11], 1, "NO TEST TRIPS certify/inner/digits.py:6"),
        (SOURCE.format(marker="# No test needs this:"), [-1, 11], 1, "gives no reason"),
        (EXCUSED + "# No test needs this: it is gone.", [-1, 11], 1, "no check follows"),
        ("", [-1], 1, "found no checks"),
    ],
    ids=["needed", "survivor", "failing", "unreached", "no reason", "stale", "no checks"],
)
def test_it_passes_only_if_every_check_is_needed(source, refused, code, words):
    files = {"certify/__init__.py": "", "certify/inner/digits.py": source}
    files["tests/certify/test_digits.py"] = TESTS.format(refused=refused)
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)
    answer = run([sys.executable, ROOT / "tests/mutants.py", "--root", "."])
    assert (answer.returncode, words in answer.stdout + answer.stderr) == (code, True), answer
    assert Path("certify/inner/digits.py").read_text() == source


def test_the_slips_include_a_wrong_border_and_a_wrong_bound_for_short_orbits(tmp_path):
    tried = [c.text for c in mutants.instrument(ROOT, tmp_path) if c.is_slip and not c.excused]
    assert any("int(keys[<-1 -> 0>])" in text for text in tried)
    assert any("-> lengths < 2>" in text for text in tried)

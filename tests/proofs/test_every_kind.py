"""The coqc on the path takes a file of every kind, and prints its theorem and nothing else.

CI runs this with the oldest Coq that we support, and with the newest Rocq.
"""

import re

import pytest
from helpers import DATA, run, tool

from certify.verification import verify_certificate
from doobcodes.kinds.table import KINDS, coq_source

SAMPLES = {
    "partition": "version1/xi",
    "check-matrix": "version1/check-matrix",
    "cyclic": "version1/cyclic",
    "no-cyclic": "version1/no-cyclic",
    "impossible": "version1/drat",
    "impossible-local": "certificates/local-congruence",
    "impossible-count": "certificates/local-count",
}
"""Any other kind has a sample under its own name."""
ONE_THEOREM = re.compile(r"\w+\n( .*\n)+Closed under the global context\n")


@pytest.mark.parametrize("kind", KINDS)
def test_coqc_prints_the_theorem_and_no_warning(tmp_path, kind):
    sample = SAMPLES.get(kind, f"certificates/{kind}")
    verified = verify_certificate(DATA / f"{sample}.certificate.json")
    assert verified.kind == kind
    (tmp_path / "Sample.v").write_text(coq_source(verified), encoding="utf-8")
    done = run([tool("coqc"), "Sample.v"], cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert ONE_THEOREM.fullmatch(done.stdout), done.stdout

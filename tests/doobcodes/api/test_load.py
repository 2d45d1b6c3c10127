"""What holds a code works wherever the code would."""

import json
from pathlib import Path

import numpy as np
import pytest
import scipy.sparse
from helpers import DATA, write_json

import doobcodes
from doobcodes import Code, InputError, certify, load

SHORT = [[2, 3, 1, 0, 1], [1, 1, 0, 1, 1]]


def test_results_codes_and_certificates():
    found = doobcodes.search(3)
    (partition,) = found.partitions
    for holder in (found, found.certificate, Code(partition), certify(partition)):
        assert np.array_equal(load(holder).sixtuples, partition.sixtuples)
    assert load(certify(SHORT)).rows.tolist() == SHORT


def test_those_that_hold_no_code_or_several():
    for holder, message in (
        (doobcodes.cyclic(5), "holds no code"),
        (certify([[1, 1]]), 'the answer "invalid"'),
        (doobcodes.search(3, limit=2), "2 partitions"),
    ):
        with pytest.raises(InputError, match=message):
            load(holder)


@pytest.mark.parametrize("name", ["partition", "beside", "check-matrix", "beside-matrix", "cyclic"])
def test_the_file_of_a_certificate_gives_its_code(name):
    path = DATA / "version1" / f"{name}.certificate.json"
    claims = json.loads(path.read_text())["claims"]
    assert certify(load(path))["claims"]["m"] == claims["m"]


def test_a_product_code_in_a_certificate_and_a_refutation():
    doobcodes.save(certify(doobcodes.construct("D(3,15)")).certificate, "c.json")
    assert load("c.json").m == 3
    with pytest.raises(InputError, match="holds no code"):
        load(DATA / "version1" / "drat.certificate.json")


@pytest.mark.parametrize("command", [("construct", 5), ("search", 3), ("construct", "D(3,15)")])
def test_pipes(command, doob):
    summary = doob("certify", "-", stdin=doob(*command).out.encode())
    assert summary.code == 2
    assert "add `-o -`" in summary.err
    for flags in (["-o", "-"], ["--json"]):
        assert doob("certify", "-", stdin=doob(*command, *flags).out.encode()).code == 0


def test_arrays_of_other_kinds():
    for matrix in (np.array(SHORT, object), scipy.sparse.csr_matrix(SHORT), list(np.array(SHORT))):
        assert load(matrix).rows.tolist() == SHORT
    for value in (None, 7, [[1, 2], [3]], [["1"]]):
        with pytest.raises(InputError):
            load(value)


def test_a_matrix_in_a_json_object():
    assert load(write_json("h.json", {"m": 2, "H": SHORT})).m == 2
    generators = Code(SHORT).encode(np.eye(3, dtype=int)).tolist()
    assert certify({"G": generators}).status == "valid"
    with pytest.raises(InputError, match=r"GF\(4\)"):
        load({"field": "GF(4)", "H": SHORT})


def test_of_two_matrices_none_is_chosen_by_its_name():
    generators = Code(SHORT).encode(np.eye(3, dtype=int)).tolist()
    Path("both.g").write_text(f"G := {generators};\nH := {SHORT};\n")
    for generator in (False, True):
        with pytest.raises(InputError, match="line 2: there are several matrices"):
            certify("both.g", generator=generator)


@pytest.mark.parametrize(
    ("start", "message"), [(b"\xd0\xcf\x11\xe0", "Excel"), (b"%PDF-1.5\n1 0 2 3 1", "PDF")]
)
def test_files_that_are_no_text(start, message):
    Path("h.bin").write_bytes(start)
    with pytest.raises(InputError, match=message):
        load("h.bin")

import io
import json
import os
import shutil
import time
import zipfile
from pathlib import Path

import numpy as np
import pytest
from helpers import DATA, sample, write_json

import doobcodes
from doobcore.files.code_json import to_json
from doobcore.files.partition_npz import read_npz, write_npz
from doobcore.runtime import files, limits

VERSION_1 = DATA / "version1"


@pytest.mark.parametrize("name", ["delta5.json", "version1/drat.certificate.json"])
def test_truncated_and_empty_files_get_exit_2(name, doob, standalone):
    data = (DATA / name).read_bytes().rstrip()
    for length in range(0, len(data), len(data) // 60):
        Path("f.json").write_bytes(data[:length])
        assert (
            doob("certify", "f.json").code
            == doob("verify", "f.json").code
            == standalone("f.json")
            == 2
        )


@pytest.mark.parametrize("field", list(sample()))
@pytest.mark.parametrize("value", [None, True, 1.5, "x", {}, [[None]], [1], 10**30, "missing"])
def test_ill_typed_fields_get_exit_2(field, value, doob):
    document = sample() | {field: value}
    if value == "missing":
        del document[field]
    answer = doob("certify", write_json("p.json", document))
    assert answer.code == 2
    assert "p.json" in answer.err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"a": 1, "a": 2}', "twice"),
        ('{"a": ' + "[" * 10**5, "nest"),
        ('{"a": ' + "9" * 10**4 + "}", "digits"),
        ("null", "object"),
    ],
    ids=["repeated", "nested", "long", "null"],
)
def test_hostile_json(text, message, doob):
    Path("p.json").write_text(text)
    for command in ("certify", "verify"):
        answer = doob(command, "p.json")
        assert answer.code == 2
        assert message in answer.err


def npz_fields():
    partition = doobcodes.load(sample())
    return sample() | {"sixtuples": partition.sixtuples.astype(np.uint64)}


@pytest.mark.parametrize("write", [np.savez, np.savez_compressed])
@pytest.mark.parametrize(
    "change",
    [{}, {"triples": np.ones(1, np.uint64)}, {"symmetry": '["xi"]'}, {"symmetry": [b"xi"]}],
)
def test_archives_written_by_numpy(write, change):
    write("p.npz", **npz_fields() | change)
    assert to_json(doobcodes.load("p.npz")) == sample()


def test_numpy_reads_our_archives():
    doobcodes.save(doobcodes.load(sample()), "p.npz")
    with np.load("p.npz", allow_pickle=False) as archive:
        assert (archive["sixtuples"].dtype, archive["sixtuples"].shape) == (np.uint64, (5, 2))
        assert archive["sixtuples"][0, 0] == int("12322"[::-1], 4)
        assert (archive["format"], archive["delta"], list(archive["symmetry"])) == (
            "doob-partition",
            5,
            ["xi"],
        )


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"sixtuples": np.full((5, 2), 1024, np.uint64)}, "sixtuples[0]"),
        ({"sixtuples": np.ones((5, 2))}, "integer array"),
        ({"sixtuples": np.ones((5, 3), np.uint64)}, "shape"),
        ({"symmetry": np.array([{}], object)}, "pickled"),
        ({"delta": 33}, "4^33"),
    ],
)
def test_bad_archives(change, message, doob):
    np.savez("p.npz", **npz_fields() | change)
    answer = doob("certify", "p.npz")
    assert answer.code == 2
    assert message in answer.err


def test_sizes_are_refused_from_the_header(doob, monkeypatch):
    monkeypatch.setattr(limits, "available_memory", lambda: 2e9)
    np.savez("p.npz", **{k: v for k, v in npz_fields().items() if k != "sixtuples"} | {"delta": 31})
    with zipfile.ZipFile("p.npz", "a") as archive, archive.open("sixtuples.npy", "w") as stream:
        header = {"descr": "<u8", "fortran_order": False, "shape": (357_913_941, 2)}
        np.lib.format.write_array_header_1_0(stream, header)
    assert "5.7 GB" in doob("certify", "p.npz").err
    assert "4^33" in doob("construct", 33).err
    assert ".npz" in doob("construct", 31, "-o", "p.json").err
    assert ".npz" in doob("search", 25, "-o", "p.json").err
    assert "GB" in doob("search", 31).err
    monkeypatch.setattr(files, "MAX_TEXT_BYTES", 100)
    assert "limit" in doob("certify", DATA / "delta5.json").err
    assert "limit" in doob("certify", "-", stdin=b"0" * 200).err


def test_a_failed_write_leaves_the_old_file():
    Path("kept").write_text("old")

    def interrupted():
        with files.atomic_write("kept") as stream:
            stream.write(b"new")
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        interrupted()
    assert (os.listdir(), Path("kept").read_text()) == (["kept"], "old")


def test_outputs_are_checked_first_and_never_replace_an_input(doob):
    shutil.copy(DATA / "delta5.json", "p.json")
    for asked in (
        ["certify", "p.json", "-o", "p.json"],
        ["search", 23, "-o", "no/p.npz"],
        ["construct", 3, "-o", "."],
    ):
        assert doob(*asked).code == 2
    assert json.loads(Path("p.json").read_text()) == sample()


@pytest.mark.parametrize("name", ["partition.json", "partition.npz"])
def test_version_1_partitions_open(name):
    partition = doobcodes.load(VERSION_1 / name)
    assert to_json(partition) == sample("version1/partition.json")
    stored = sample("version1/partition.certificate.json")["claims"]
    assert doobcodes.certify(partition)["claims"] == stored | {"group_order": 6}
    doobcodes.save(partition, name)
    assert to_json(doobcodes.load(name)) == sample("version1/partition.json")


def test_an_archive_has_the_same_bytes_at_any_time_and_in_any_stream(monkeypatch):
    partition, pieces = doobcodes.load(sample()), []
    doobcodes.save(partition, "p.npz")
    monkeypatch.setattr(time, "time", lambda: 2e9)
    write_npz(partition, pieces.append)
    assert b"".join(pieces) == Path("p.npz").read_bytes()
    with zipfile.ZipFile("p.npz") as archive:
        assert {member.date_time[0] for member in archive.infolist()} == {1980}


@pytest.mark.parametrize("write", [np.savez, np.savez_compressed])
def test_a_damaged_archive_is_refused_or_read_right(write):
    write("p.npz", **npz_fields())
    data, refused = Path("p.npz").read_bytes(), 0
    for place in range(0, len(data), 7):
        damaged = data[:place] + bytes([data[place] ^ 0x55]) + data[place + 1 :]
        try:
            assert to_json(read_npz(io.BytesIO(damaged))) == sample()
        except doobcodes.InputError:
            refused += 1
    assert refused > 100


@pytest.mark.parametrize("name", ["partition", "xi"])
def test_the_order_of_coordinates_is_that_of_version_1(name):
    expected = doobcodes.load(VERSION_1 / f"{name}.matrix.txt").rows
    assert np.array_equal(doobcodes.Code(VERSION_1 / f"{name}.json").check_matrix(), expected)


def test_a_version_1_survey_resumes():
    shutil.copytree(VERSION_1 / "survey", "survey")
    result = doobcodes.survey("survey/cases.json")
    assert (result.status, result["resumed"]) == ("done", 2)

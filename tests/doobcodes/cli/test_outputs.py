"""No file of the user's is lost, and a place that cannot be written is refused before the work."""

import contextlib
import io
import os
import subprocess
from pathlib import Path

import pytest
from helpers import DATA, DOOB, write_json

import doobcodes
from doobcodes.inputs import group_file
from doobcore.runtime import files
from doobcore.runtime.limits import Deadline

THEIRS = "My own work.\n"


@pytest.fixture
def certificate():
    doobcodes.save(doobcodes.certify(doobcodes.construct(3)), "c.json")
    return "c.json"


@pytest.mark.parametrize(
    ("theirs", "command"),
    [
        ("p.json", "construct 3 -o p.json"),
        ("p.json", "search 3 --certificate p.json"),
        ("m.cnf", "search 3 --dimacs m.cnf"),
        ("c.html", "report c.json"),
        ("out/partition-1.json", "search 3 --all -o out"),
        ("out/partition-7.json", "search 3 --all -o out"),
        ("out/impossible.json", "search 3 --all -o out"),
        ("out/summary.md", "survey 3 --out out"),
        ("out/mine.certificate.json", "survey cases.json --out out"),
        ("out/mine.result.json", "survey cases.json --out out"),
    ],
)
def test_a_file_in_the_way_moves_aside_and_a_note_says_where(theirs, command, certificate, doob):
    write_json("cases.json", {"cases": [{"name": "mine", "delta": 3}]})
    Path("out").mkdir()
    Path(theirs).write_text(THEIRS)
    answer = doob(*command.split(), "--json")
    folder = Path(theirs).with_name("earlier-1")
    assert answer.code == 0
    assert (folder / Path(theirs).name).read_text() == THEIRS
    assert any(str(folder) in note for note in answer.json["notes"])


@pytest.mark.parametrize(
    ("theirs", "command"),
    [("paper.tex", "report c.json -o paper.html"), ("c.tex", "report c.json")],
)
def test_a_tex_file_that_the_user_did_not_name_is_kept(theirs, command, certificate, doob):
    Path(theirs).write_text(THEIRS)
    before = sorted(Path().rglob("*"))
    answer = doob(*command.split())
    assert answer.code == 2
    assert theirs in answer.err
    assert Path(theirs).read_text() == THEIRS
    assert sorted(Path().rglob("*")) == before


def test_a_report_may_be_repeated_unless_it_has_become_part_of_a_paper(certificate, doob):
    assert doob("report", certificate).code == doob("report", certificate).code == 0
    Path("c.tex").write_text(Path("c.tex").read_text() + THEIRS)
    assert doob("report", certificate).code == 2
    assert doob("report", certificate, "--latex", "c.tex").code == 0


def test_a_folder_of_partitions_holds_one_run_and_loses_none(doob):
    doob("search", 5, "--limit", 5, "-o", "d")
    assert doob("search", 5, "--limit", 5, "-o", "d").err == ""
    assert doob("search", 3, "--all", "--params", "1,2,3", "-o", "d").code == 2
    assert not Path("d/earlier-1").exists()
    assert "earlier-1" in doob("search", 3, "--all", "-o", "d").err
    assert [doobcodes.load(path).delta for path in Path("d").glob("*.json")] == [3] * 2
    assert [doobcodes.load(path).delta for path in Path("d/earlier-1").iterdir()] == [5] * 5
    assert doob("search", 3, "--all", "--params", "8,1,4", "-o", "d").code == 1
    assert sorted(os.listdir("d")) == ["earlier-1", "earlier-2", "impossible.json"]


def test_what_was_found_before_the_time_limit_is_written(doob, monkeypatch):
    third = Path("lots/partition-3.json")
    monkeypatch.setattr(Deadline, "remaining", lambda _: 0 if third.exists() else 60)
    answer = doob("search", 5, "--limit", 1000, "--time-limit", 60, "-o", "lots", "--json")
    assert (answer.code, answer.json["listed"], answer.json["exhausted"]) == (0, 3, False)
    assert sorted(os.listdir("lots")) == [f"partition-{number}.json" for number in (1, 2, 3)]


def test_a_read_only_file_is_kept(doob):
    Path("p.json").write_text(THEIRS)
    Path("p.json").chmod(0o444)
    assert "read-only" in doob("construct", 3, "-o", "p.json").err
    assert Path("p.json").read_text() == THEIRS


def test_names_that_differ_by_case_may_be_one_file(doob):
    doob("construct", 3, "-o", "A.json")
    assert doob("export", "A.json", "-o", "a.json").code == 2 * os.path.exists("a.JSON")


@pytest.mark.parametrize(
    "command", ["survey 23 --out", "search 5 --limit 1000 -o", "search 23 --certificate"]
)
def test_an_unwritable_place_is_refused_before_the_work(command, doob, monkeypatch):
    def refuse(**_):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(files.tempfile, "NamedTemporaryFile", refuse)
    monkeypatch.setattr(subprocess, "Popen", lambda *_, **__: pytest.fail("the work began"))
    answer = doob(*command.split(), "place")
    assert answer.code == 2
    assert "not writable" in answer.err


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="this system has no /dev/full")
@pytest.mark.parametrize("command", [["export", DATA / "delta5.json"], ["verifier"], ["cyclic", 5]])
def test_a_full_disk_is_not_our_fault(command):
    with open("/dev/full", "w") as full:
        answer = subprocess.run([*DOOB, *map(str, command)], stdout=full, stderr=subprocess.PIPE)
    assert answer.returncode == 2
    assert b"No space left" in answer.stderr
    assert b"fault of doob" not in answer.stderr


@pytest.mark.parametrize("command", ["search 3", "count 3"])
@pytest.mark.parametrize(
    "flags",
    ["--group a.g --group b.g", "--symmetry xi --symmetry none", "--params 7,0,7 --params 8,1,4"],
)
def test_a_repeated_flag_is_refused(command, flags, doob):
    answer = doob(*command.split(), *flags.split())
    assert answer.code == 2
    assert "given twice" in answer.err


def test_a_report_from_a_pipe_and_from_memory(certificate, doob):
    assert doob("report", "-", stdin=Path(certificate).read_bytes()).code == 0
    piped = Path("certificate.html").read_text(encoding="utf-8")
    result = doobcodes.certify(doobcodes.construct(3))
    for source in (result, result.certificate):
        doobcodes.report(source, html="r.html")
        assert Path("r.html").read_text(encoding="utf-8") == piped


def test_output_to_a_notebook_that_takes_text_only():
    with contextlib.redirect_stdout(io.StringIO()) as notebook:
        doobcodes.export(doobcodes.construct(3), "-")
        with pytest.raises(doobcodes.InputError, match="binary"):
            doobcodes.export(doobcodes.construct(3), "-", format="npy")
    assert "| 1 0 0 1 2 3 1" in notebook.getvalue()


@pytest.mark.parametrize(("delta", "warning"), [(3, None), (5, "for a page"), (7, "capacity")])
def test_a_wide_latex_matrix_comes_with_a_warning(delta, warning, doob):
    doob("construct", delta, "-o", "p.json")
    answer = doob("export", "p.json", "--format", "latex", "-o", "H.tex")
    assert answer.code == 0
    assert warning in answer.err if warning else answer.err == ""


def test_a_search_reads_its_group_once(doob, monkeypatch):
    paths = []
    monkeypatch.setattr(group_file, "read_bytes", lambda path: paths.append(path) or b"xi")
    assert doob("search", "D(7,7)", "--group", "g.txt", "-o", "p.json").code == 0
    assert paths == ["g.txt"]

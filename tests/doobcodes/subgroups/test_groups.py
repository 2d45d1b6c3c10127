import contextlib
import functools
import io
import json
import os
import shutil
import sys
import tarfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import psutil
import pytest
from helpers import DATA, tool

import doobcodes
from doobcodes.inputs.questions import make_question
from doobcodes.subgroups import climb, gap
from doobcodes.subgroups.every import transcript as transcript_module
from doobcodes.subgroups.every.transcript import Transcript
from doobcodes.subgroups.lattice import Lattice, lattice_fields
from doobcore.runtime.errors import GaveUpError, InputError, InternalError
from doobcore.runtime.folders import exclusive_folder
from doobcore.runtime.limits import Deadline


@pytest.fixture(scope="module", autouse=True)
def _one_trial_of_the_real_gap():
    """A trial is a start of GAP, which takes over a second. Fakes are tried every time."""
    real, trial = shutil.which("gap"), gap._trial
    fault_of_real = functools.cache(lambda: trial(real, Deadline()))

    def remembering(program, deadline):
        return fault_of_real() if program == real else trial(program, deadline)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(gap, "_trial", remembering)
        yield


@pytest.fixture(scope="module")
def seven(tmp_path_factory):
    tool("gap")
    return doobcodes.groups(3, out=tmp_path_factory.mktemp("seven"), jobs=1)


def closure_order(generators):
    matrices = [np.array(entry["matrix"]) for entry in generators]
    elements = [np.eye(len(matrices[0]), dtype=int)]
    for element in elements:
        for product in (element @ matrix % 4 for matrix in matrices):
            if not any((product == known).all() for known in elements):
                elements.append(product)
    return len(elements)


def test_the_groups_of_d_7_7(seven):
    groups = seven["groups"]
    assert (seven.status, seven["complete"], seven["largest_order"]) == ("done", True, 42)
    assert [group["order"] for group in groups] == [2, 4, 6, 8, 12, 14, 24, 42]
    assert [group["order"] for group in groups if group["maximal"]] == [12, 24, 42]
    assert groups[-1]["contains"] == ["G3", "G6"]
    assert "rests on GAP" in seven.message
    assert len(seven["refuted"]) == 8


def test_each_certificate_is_about_its_group(seven):
    for entry in seven["groups"] + seven["refuted"]:
        assert closure_order(entry["generators"]) == entry["order"]
        claims = doobcodes.verify(entry["certificate"])["claims"]
        if entry["name"].startswith("G"):
            assert [symmetry["generator"] for symmetry in claims["symmetries"]] == entry[
                "generators"
            ]
        else:
            assert (claims["symmetry"], claims["triples"]) == (entry["generators"], "any")
            assert claims["partition_exists"] is False


def test_the_code_of_a_maximal_group_has_no_more_symmetry(seven):
    for number, group in enumerate(seven["groups"], 1):
        order = doobcodes.analyze(f"{seven['out']}/groups.json#{number}")["automorphism_order"]
        assert order == group["order"] if group["maximal"] else order % group["order"] == 0


def listed(folder="groups"):
    return Path(folder, "groups.json").read_bytes()


def earlier():
    return sorted(path.name for path in Path("groups").glob("earlier-*"))


def stop_at(patch, order, error):
    decide = climb.Searches.decide

    def stopping(searches, round_):
        if round_.groups[0].order >= order:
            raise error
        decide(searches, round_)

    patch.setattr(climb.Searches, "decide", stopping)


@pytest.fixture
def fake_gap(tmp_path, monkeypatch):
    """Put a script with this text first on the PATH, on a machine without the extra."""
    tool("sh")
    program = tmp_path / "bin" / "gap"
    program.parent.mkdir()

    def install(text):
        program.write_text(text if text.startswith(("#!", "\0")) else f"#!/bin/sh\n{text}\n")
        program.chmod(0o755)
        monkeypatch.setenv("PATH", str(program.parent), prepend=os.pathsep)
        monkeypatch.setattr(gap, "_LIBRARY", "a-package-that-is-not-installed")

    return install


def test_a_finished_question_takes_no_time_no_gap_and_no_copy(seven, doob, fake_gap):
    shutil.copytree(seven["out"], "groups")
    fake_gap("exit 1")
    again = doob("groups", "D(7,0+7)", "--time-limit", 0.01, "--json")
    assert (again.code, earlier()) == (0, [])
    assert again.json["resumed"] == len(seven["groups"] + seven["refuted"])
    for name in ("groups.json", "groups.md", "groups.svg"):
        assert Path("groups", name).read_bytes() == Path(seven["out"], name).read_bytes()


def test_the_list_of_another_question_moves_aside_and_still_opens(seven, doob):
    shutil.copytree(seven["out"], "groups")
    done = doob("groups", "D(1,0+3)", "--time-limit", 0.01)
    assert (done.code, "earlier-1" in done.err) == (3, True)
    assert json.loads(listed())["params"] == [1, 0, 3]
    assert listed("groups/earlier-1") == listed(seven["out"])
    assert doobcodes.certify("groups/earlier-1/groups.json#8").status == "valid"
    assert doob("groups", 3, "--time-limit", 0.01).code == 0  # Its searches are there still.


def test_an_interrupted_run_moves_a_list_only_for_an_answer(seven, doob, monkeypatch):
    shutil.copytree(seven["out"], "groups")
    for order, moved in ((2, []), (4, ["earlier-1"])):
        with monkeypatch.context() as patch:
            stop_at(patch, order, KeyboardInterrupt)
            assert (doob("groups", "D(1,0+3)", "--jobs", 1).code, earlier()) == (130, moved)
    assert listed("groups/earlier-1") == listed(seven["out"])
    assert list(Path("groups/searches").glob("*/earlier-*")) == []
    assert json.loads(listed())["largest_order"] == 2


def test_certificates_alone_resume_a_list(seven, monkeypatch):
    """An unpacked archive has the certificates, and no results of searches."""
    shutil.copytree(seven["out"], "groups", ignore=shutil.ignore_patterns("*.result.json"))
    assert doobcodes.groups(3, time_limit=0.01)["resumed"] == 16
    assert (listed(), earlier()) == (listed(seven["out"]), [])


@pytest.mark.parametrize("flip", [("found", "impossible"), ("impossible", "found")])
def test_edited_statuses_change_no_list(seven, flip):
    shutil.copytree(seven["out"], "groups")
    for path in Path("groups").rglob("*.result.json"):
        path.write_text(path.read_text().replace(*(f'"status": "{word}"' for word in flip)))
    assert doobcodes.groups(3, time_limit=0.01).status == "done"
    assert (listed(), earlier()) == (listed(seven["out"]), [])


def test_the_answer_names_its_split_and_fits_a_terminal(seven, doob):
    shutil.copytree(seven["out"], "groups")
    done = doob("groups", 3)
    lines = done.out.splitlines()
    assert ("D(7,0+7)" in lines[0], "D(7,4+3)" in done.err) == (True, True)
    assert max(map(len, lines)) <= 120
    for name in ("groups.md", "groups.svg"):
        text = Path("groups", name).read_text("utf-8")
        assert ("D(7,0+7)" in text, "D(7,7)" in text) == (True, False)


def test_two_runs_cannot_write_one_folder(seven, doob):
    shutil.copytree(seven["out"], "groups")
    with exclusive_folder("groups"), ThreadPoolExecutor(1) as other:
        refusal = other.submit(doobcodes.groups, "D(1,0+3)").exception()
    assert "another run" in str(refusal)
    assert (listed(), earlier()) == (listed(seven["out"]), [])


def test_a_folder_of_release_7cae411_is_resumed_with_new_candidates(doob):
    """Its file of candidates does not say which GAP made it."""
    tool("gap")
    with tarfile.open(DATA / "classes/groups-d-1-0-3-interrupted.tar.xz") as packed:
        for member in filter(tarfile.TarInfo.isfile, packed):
            Path(member.name).parent.mkdir(parents=True, exist_ok=True)
            Path(member.name).write_bytes(packed.extractfile(member).read())
    done = doob("groups", "D(1,0+3)", "--jobs", 1, "--json")
    assert (done.code, len(done.json["groups"])) == (0, 4)
    assert done.json["resumed"] >= 1


def test_a_graph_without_a_code_has_no_group(doob):
    tool("gap")
    done = doob("groups", 3, "--params", "9,2,1", "--jobs", 1, "--json")
    assert (done.code, done.json["groups"], done.json["complete"]) == (0, [], True)
    assert [entry["order"] for entry in done.json["refuted"]] == [2]


def forget_candidates():
    path = Path("groups/searches/candidates-7-0-7.json")
    path.write_text(path.read_text().replace('"C14"', '"C15"'))  # Damage has it made anew.


@pytest.fixture
def interrupted(seven, doob, monkeypatch):
    shutil.copytree(seven["out"], "groups", ignore=shutil.ignore_patterns("groups.*"))
    forget_candidates()
    with monkeypatch.context() as patch:
        stop_at(patch, 8, GaveUpError("the time ran out"))
        return doob("groups", 3, "--json")


def test_what_is_settled_is_delivered_and_resumed_to_the_same_bytes(seven, interrupted, doob):
    done = interrupted
    assert (done.code, done.json["complete"], done.json["largest_order"]) == (3, False, 6)
    assert [group["maximal"] for group in done.json["groups"]] == [False, None, None]
    assert len(done.json["undecided"]) == 5
    assert json.loads(listed())["complete"] is False
    assert doob("groups", 3, "--jobs", 2).code == 0
    assert listed() == listed(seven["out"])
    assert json.loads(listed("groups/earlier-1"))["complete"] is False


@pytest.mark.slow
def test_a_resumed_run_gets_the_candidates_of_a_clean_one():
    """The generators depend on GAP's random numbers."""
    tool("gap")

    def rounds(folder, count):
        with contextlib.closing(gap.LazyGap(Deadline(), [])) as session:
            transcript = Transcript(make_question("D(2,1+0)", {})[0], session, Path(folder), [])
            transcript.begin()
            found, numbers, first = [], [], 1
            for _ in range(count):
                found.append(transcript.next_round(numbers))
                numbers = list(range(first, first + len(found[-1])))
                first += len(numbers)
            return found

    rounds("resumed", 3)
    assert rounds("resumed", 5) == rounds("clean", 5)


def test_candidates_that_do_not_name_their_gap_are_not_taken(fake_gap):
    shutil.copy(DATA / "classes/candidates-1-0-3.json", ".")
    fake_gap("exit 1")
    transcript = Transcript(make_question(2, {})[0], gap.LazyGap(Deadline(), []), Path(), [])
    with pytest.raises(InputError, match="is not GAP"):
        transcript.begin()


def test_candidates_of_version_2_are_taken_while_the_scripts_are_the_same(fake_gap, monkeypatch):
    shutil.copy(DATA / "classes/version-2/candidates-1-0-3.json", ".")
    fake_gap("exit 1")
    question = make_question(2, {})[0]
    with pytest.raises(InputError, match="is not GAP"):
        Transcript(question, gap.LazyGap(Deadline(), []), Path(), []).begin()
    monkeypatch.setattr(transcript_module, "SCRIPTS", [])  # The sample's digest covers none.
    transcript = Transcript(question, gap.LazyGap(Deadline(), []), Path(), [])
    (_, version), (_, first_round), *_ = transcript._exchanges
    assert (version, first_round[0][:2]) == ("4.12.1", [2, "C2"])


@pytest.mark.slow
def test_the_list_names_the_gap_that_made_it(seven, interrupted, doob, fake_gap):
    fake_gap(f"""exec {tool("gap")} "$@" -c 'GAPInfo.Version := "4.99";'""")
    kept = doob("groups", 3, "--time-limit", 0.01, "--json").json
    assert kept["gap_version"] == seven["gap_version"]
    done = doob("groups", 3, "--json")
    assert (done.code, done.json["gap_version"], "made anew" in done.err) == (0, "4.99", True)


def test_a_slow_machine_gets_a_minute_before_a_search_is_replaced(seven):
    results = Path(seven["out"]).rglob("*.result.json")
    assert {json.loads(path.read_text())["time_limit"] for path in results} == {60}


def test_gap_ends_at_the_time_limit():
    before = set(psutil.Process().children(recursive=True))
    deadline = Deadline()
    with gap.start_gap(tool("gap"), deadline) as session:
        assert session.evaluate('"1"') == 1
        started = set(psutil.Process().children(recursive=True)) - before
        deadline.__init__(0.1)
        with pytest.raises(GaveUpError, match="GAP listed subgroups"):
            session.evaluate("First([1 .. 10^12], ReturnFalse)")
    alive = psutil.wait_procs(started, timeout=1)[1]
    assert [process for process in alive if process.status() != psutil.STATUS_ZOMBIE] == []


def test_without_gap_the_error_says_how_to_get_one(doob, monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setattr(gap, "_LIBRARY", "a-package-that-is-not-installed")
    done = doob("groups", 3)
    assert done.code == 2
    assert "gap-core" in done.err
    assert ".[groups]" in done.err
    assert not Path("groups").exists()


STARTS = "[ -p /dev/stdin ] || { echo 'doob answers 24'; exit; }; "
"""A script that passes the trial, whose input is a file."""


@pytest.mark.parametrize(
    ("script", "code", "words"),
    [
        ("#!/no/such/shell\n", 2, "cannot start: the interpreter"),
        ("\0 for another processor", 2, "cannot start: Exec format error"),
        ("echo 'libgmp.so.10: cannot open' >&2; exit 127", 2, "libgmp.so.10"),
        ("echo \"gap: hmm, I cannot find 'lib/init.g'\"; cat", 2, "does not find GAP's library"),
        ("exit 0", 2, "is not GAP"),
        ("cat", 2, "is not GAP"),
        ("yes", 2, "prints without end"),
        ("kill -SEGV $$", 2, "signal 11"),
        ("echo 'gap: cannot allocate initial memory'; exit 1", 3, "ran out of memory"),
        (STARTS + "echo 'Panic: cannot extend the workspace'; exit 1", 3, "ran out of memory"),
        (STARTS + "echo 'Error, reached the pre-set memory limit'; exit 1", 3, "ran out of memory"),
        (STARTS + "kill -KILL $$", 3, "killed from outside"),
        (STARTS + "kill -SEGV $$", 2, "signal 11"),
        (STARTS + "echo 'Error, no method found'; exit 1", 70, "no method found"),
    ],
)
def test_a_failing_gap_gets_its_true_cause(seven, doob, fake_gap, script, code, words):
    shutil.copytree(seven["out"], "groups")
    fake_gap(script)
    done = doob("groups", "D(1,0+3)")
    said = done.out + done.err
    assert (done.code, words in said, "time limit" in said) == (code, True, False)
    assert listed("groups/earlier-1" if code == 3 else "groups") == listed(seven["out"])


def test_the_extra_stands_in_for_a_program_that_does_not_work(fake_gap, monkeypatch):
    fake_gap("exit 1")
    monkeypatch.setattr(gap, "_LIBRARY", "numpy")
    notes = []
    assert gap.working_gap(gap.find_gap(), Deadline(), notes) is None
    assert "took GAP from the extra" in notes[0]


def test_a_terminal_shows_the_order_reached(seven, monkeypatch):
    shutil.copytree(seven["out"], "groups")
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr(sys, "stderr", terminal)
    doobcodes.groups(3)
    searching = "order 6 reached; searching the groups of orders 8 to 14"
    for words in ("starting GAP", searching, "GAP lists the groups of order above 15 (6 "):
        assert words in terminal.getvalue()


@pytest.mark.parametrize("name", ["groups.json", "groups.md", "groups.svg"])
def test_an_edited_file_moves_aside(seven, doob, name):
    shutil.copytree(seven["out"], "groups")
    edited = Path("groups", name).read_bytes() + b"MY NOTES"
    Path("groups", name).write_bytes(edited)
    done = doob("groups", 3)
    assert (done.code, "earlier-1" in done.err) == (0, True)
    assert Path("groups/earlier-1", name).read_bytes() == edited
    assert Path("groups", name).read_bytes() == Path(seven["out"], name).read_bytes()


def test_a_list_that_another_command_writes_during_the_run_is_kept(seven, monkeypatch):
    shutil.copytree(seven["out"], "groups", ignore=shutil.ignore_patterns("groups.*"))
    theirs, decide = (DATA / "classes/xi.json").read_bytes(), climb.Searches.decide

    def with_an_intruder(searches, round_):
        Path("groups/groups.json").write_bytes(theirs)
        decide(searches, round_)

    monkeypatch.setattr(climb.Searches, "decide", with_an_intruder)
    doobcodes.groups(3)
    assert (listed(), listed("groups/earlier-1")) == (listed(seven["out"]), theirs)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([10], "the limit delta = 9"),
        (["D(2667,64+63)"], "the limit is delta + gamma = 7"),
        (["D(7,7)"], "D(7,0+7), D(7,4+3)"),
        (["D(35,15)", "--prime-order"], "several splits"),
        (["D(35,15)", "--largest"], "several splits"),
        ([3, "--prime-order", "--largest"], "two questions"),
        ([3, "--params", "1,2,3"], "counting equations"),
        ([3, "--jobs", 0], "jobs"),
        ([3, "--time-limit", 0], "time limit"),
        (["D(1,0+3)", "--scheduler", "no-such-protocol://"], "scheduler"),
    ],
)
def test_bad_input_moves_nothing(seven, doob, arguments, words):
    shutil.copytree(seven["out"], "groups")
    done = doob("groups", *arguments)
    assert (done.code, words in done.err) == (2, True)
    assert (listed(), earlier()) == (listed(seven["out"]), [])


@pytest.mark.parametrize("graph", ["d-7-0-7", "d-9-2-1"])
def test_the_files_of_a_release_move_aside_whole(graph):
    with tarfile.open(DATA / f"classes/groups-{graph}.tar.xz") as packed:
        names = ("groups.json", "groups.md", "groups.svg")
        files = {name: packed.extractfile(f"{graph}/{name}").read() for name in names}
    for name, content in files.items():
        Path(name).write_bytes(content)
    doobcodes.groups(2, prime_order=True, out=".", jobs=1)
    assert {name: Path("earlier-1", name).read_bytes() for name in names} == files


def test_a_list_that_this_release_wrote_still_opens():
    code = doobcodes.load(f"{DATA}/classes/groups-d-1-0-3.json#4")
    assert doobcodes.analyze(code)["automorphism_order"] == 12


def chain(*statuses):
    """Groups of order 2, 4, 8 and so on, each inside the next."""
    lattice = Lattice(finished=True)
    for index, status in enumerate(statuses):
        lattice.add([2 << index, "G", [[[3]]], [index] if index else []]).status = status
    return lattice


def test_an_undecided_group_leaves_the_list_and_maximality_open():
    fields = lattice_fields(chain("found", "found", "unknown"))
    assert fields["complete"] is False
    assert [group["maximal"] for group in fields["groups"]] == [False, None]


def test_a_late_refutation_settles_all_above_it():
    fields = lattice_fields(chain("found", "impossible", "unknown", "impossible"))
    assert (fields["complete"], fields["groups"][0]["maximal"]) == (True, True)
    assert [entry["order"] for entry in fields["refuted"]] == [4]


def test_a_code_above_a_refutation_is_a_failure():
    with pytest.raises(InternalError, match="one of its subgroups is refuted"):
        lattice_fields(chain("found", "impossible", "unknown", "found"))


def test_undecided_groups_take_a_code_from_above_or_get_more_time(seven, monkeypatch):
    shutil.copytree(seven["out"], "groups")
    decide, retried = climb.Searches.decide, []

    def giving_up_at_first(searches, round_):
        decide(searches, round_)
        for group in round_.groups:
            if round_.seed:
                retried.append(group.order)
            elif group.status == "found" and group.order in (2, 4, 8, 42):
                group.status, group.certificate = "unknown", None

    monkeypatch.setattr(climb.Searches, "decide", giving_up_at_first)
    result = doobcodes.groups(3, jobs=1)
    assert (result["complete"], len(result["groups"]), retried) == (True, 8, [42])
    assert "a quicker machine may list other codes" in result.message
    assert listed("groups/earlier-1") == listed(seven["out"])
    test_each_certificate_is_about_its_group(result)
    assert doobcodes.groups(3, time_limit=0.01)["groups"] == result["groups"]
    assert earlier() == ["earlier-1"]

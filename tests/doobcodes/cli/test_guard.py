"""No input is replaced by an output, and no finished work by other work."""

import ast
import json
import os
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from helpers import DATA, DOOB, ROOT, run, tool, write_json

import doobcodes
from doobcore.runtime import files
from doobcore.runtime.folders import exclusive_folder


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.fixture
def inputs(monkeypatch):
    """A code, links to it, a list, a group, and a certificate with evidence beside it."""
    shutil.copy(DATA / "delta5.json", "p.json")
    os.symlink("p.json", "soft.json")
    os.link("p.json", "hard.json")
    entry = {"number": 1, "partition": json.loads(Path("p.json").read_text())}
    write_json("list.json", {"format": "doob-classes", "version": 1, "classes": [entry]})
    write_json("g.json", {"generators": ["frobenius"]})
    doobcodes.save(doobcodes.load("p.json"), "p.npz")
    monkeypatch.setattr("certify.codes.claims.MAX_EMBEDDED_BLOCKS", 0)
    doobcodes.save(doobcodes.certify("p.json"), "c.json")
    return {"EVIDENCE": next(Path().glob("delta5-*.npz")).name}


@pytest.mark.parametrize(
    "command",
    [
        "certify list.json#1 -o list.json",
        "export list.json#1 -o ./list.json",
        "classify 5 --find list.json#1 -o list.json",
        "export p.json -o soft.json",
        "export soft.json -o p.json",
        "export p.json -o hard.json",
        "export p.npz -o p.npz",
        "export c.json -o EVIDENCE",
        "report c.json --latex EVIDENCE",
        "verifier --for c.json -o EVIDENCE",
        "search 3 --group g.json --certificate g.json",
        "syndrome p.json --input g.json -o g.json",
    ],
)
def test_a_command_keeps_its_inputs(command, inputs, doob, monkeypatch):
    monkeypatch.setattr("certify.codes.claims.check", lambda *_: pytest.fail("the work began"))
    before = contents()
    answer = doob(*(inputs.get(word, word) for word in command.split()))
    assert answer.code == 2
    assert "would replace an input" in answer.err
    assert contents() == before


def test_a_call_keeps_its_inputs(inputs):
    before = contents()
    for call in (
        lambda: doobcodes.export("list.json#1", "list.json"),
        lambda: doobcodes.export("soft.json", "hard.json"),
        lambda: doobcodes.report("c.json", html=inputs["EVIDENCE"]),
        lambda: doobcodes.report("c.json", latex="c.json"),
        lambda: doobcodes.verify("c.json", drat=inputs["EVIDENCE"]),
        lambda: doobcodes.verify("c.json", cnf="c.json"),
    ):
        with pytest.raises(doobcodes.InputError, match="would replace an input"):
            call()
    with pytest.raises(doobcodes.InputError):
        doobcodes.save("list.json#1", "list.json")
    assert contents() == before


def test_one_call_may_write_what_another_has_read(inputs):
    def rewrite(_):
        doobcodes.save(doobcodes.load("p.json"), "p.json")

    assert doobcodes.search(3, limit=2, on_found=rewrite).status == "found"


@pytest.mark.skipif(not os.path.exists("/dev/stdin"), reason="this system has no /dev/stdin")
def test_a_file_on_standard_input_is_an_input():
    shutil.copy(DATA / "delta5.json", "p.json")
    with open("p.json") as stream:
        command = [*DOOB, "export", "-", "-o", "p.json"]
        answer = subprocess.run(command, stdin=stream, capture_output=True)
    assert b"would replace an input" in answer.stderr


def test_a_name_that_we_derive_spares_the_inputs(doob):
    Path("out").mkdir()
    cases = {"format": "doob-certificate", "cases": [{"name": "a", "delta": 3}]}
    write_json("out/a.certificate.json", cases)
    with pytest.raises(doobcodes.InputError, match="is an input"):
        doobcodes.survey("out/a.certificate.json", out="out")
    answer = doob("search", 3, "--all", "-o", "out", "--certificate", "out/partition-1.json")
    assert "may need this name" in answer.err


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("verify list.json#1", "not a certificate; `doob certify 'list.json#1'"),
        ("report list.json#1", "not a certificate"),
        ("verifier --for list.json#1", "not a certificate"),
        ("analyze list.json#2", "from 1 to 1"),
        ("verify c.json#1", "not a certificate"),
        ("analyze p.json#1", "no such list"),
        ("search 5 --group list.json#1", "no code is asked for"),
        ("analyze absent.json#1", "No such file"),
    ],
)
def test_a_number_that_does_not_fit_gets_its_true_cause(command, cause, inputs, doob):
    answer = doob(*command.split())
    assert answer.code == 2
    assert cause in answer.err


@pytest.mark.parametrize("command", ["survey 3 --out", "crosscheck 3 --out", "search 3 --all -o"])
def test_a_folder_takes_one_run_at_a_time(command, doob):
    with exclusive_folder("out"), ThreadPoolExecutor(1) as pool:
        answer = pool.submit(doob, *command.split(), "out").result()
    assert answer.code == 2
    assert "another run" in answer.err
    assert os.listdir("out") == []


def test_another_list_of_classes_moves_aside(doob):
    for _ in range(2):
        assert "earlier" not in doob("classify", 3, "--symmetry", "xi", "-o", "c.json").err
    first = Path("c.json").read_bytes()
    assert "earlier-1" in doob("classify", 2, "-o", "c.json").err
    assert Path("earlier-1/c.json").read_bytes() == first
    assert doobcodes.load("c.json#1").delta == 2


def test_another_crosscheck_table_moves_aside():
    doobcodes.crosscheck([2])
    first = Path("crosscheck/table.md").read_bytes()
    assert "earlier-1" in doobcodes.crosscheck([3])["notes"][0]
    assert Path("crosscheck/earlier-1/table.md").read_bytes() == first
    assert doobcodes.verify("crosscheck/delta2-cpsat.json").status == "verified"


def test_a_code_moves_aside_for_a_refutation(doob):
    assert doob("search", 4, "-o", "keep.json").code == 0
    code = Path("keep.json").read_bytes()
    answer = doob("search", 4, "--permutation", "-o", "keep.json", "--json")
    assert answer.json["status"] == "impossible"
    assert "moved the earlier keep.json to earlier-1" in answer.json["notes"]
    assert answer.err.count("earlier-1") == 1
    assert Path("earlier-1/keep.json").read_bytes() == code


def test_a_call_says_where_a_file_went(capsys):
    Path("p.json").write_text("mine")
    doobcodes.save(doobcodes.construct(3), "p.json")
    assert capsys.readouterr().err == "note: moved the earlier p.json to earlier-1\n"
    assert Path("earlier-1/p.json").read_text() == "mine"


def kept_somewhere(text):
    return any(text in data for data in contents().values())


@pytest.mark.parametrize("name", ["groups.md", "groups.svg"])
def test_notes_in_a_file_of_groups_are_kept(name, doob):
    tool("gap")
    command = ("groups", 2, "--jobs", 1, "--out", "n")
    assert doob(*command).code == 0
    with open(Path("n", name), "a") as stream:
        stream.write("MY NOTES")
    assert doob(*command).code == 0
    assert Path("n/earlier-1", name).read_bytes().endswith(b"MY NOTES")


def test_a_list_that_classify_writes_while_groups_runs_is_kept(doob, monkeypatch):
    put_in_place, interfering = files._put_in_place, []

    def then_classify(new, target, named):
        put_in_place(new, target, named)
        if target.parent.name != "r" and not interfering:
            interfering.append(run([*DOOB, "classify", "2", "-o", "r/groups.json"]))

    tool("gap")
    monkeypatch.setattr(files, "_put_in_place", then_classify)
    assert doob("groups", 2, "--jobs", 1, "--out", "r").code == 0
    assert interfering[0].returncode == 0
    assert b"canonical_form" not in Path("r/groups.json").read_bytes()
    assert kept_somewhere(b"canonical_form")


def test_a_survey_keeps_the_certificate_of_another_question(doob):
    write_json("cs.json", {"cases": [{"name": "a", "delta": 3}]})
    assert doob("survey", "cs.json", "--out", "s", "--jobs", 1).code == 0
    doob("cyclic", "D(10,1)", "-o", "s/a.certificate.json")
    assert b"no-cyclic" in Path("s/a.certificate.json").read_bytes()
    doob("survey", "cs.json", "--out", "s", "--jobs", 1)
    assert kept_somewhere(b"no-cyclic")


def test_a_moved_certificate_finds_its_second_file(inputs, doob):
    assert doob("construct", 3, "-o", "d3.json").code == 0
    assert doob("certify", "d3.json", "-o", "c.json").code == 0
    assert doobcodes.verify("c.json")["claims"]["delta"] == 3
    assert doobcodes.verify("earlier-1/c.json")["claims"]["delta"] == 5


@pytest.mark.parametrize("order", [1, -1])
def test_a_certificate_and_its_second_file_are_replaced_in_either_order(order, inputs):
    with files.guarded():
        for name in ["c.json", inputs["EVIDENCE"]][::order]:
            files.write_bytes(name, b"new")
    assert doobcodes.verify("earlier-1/c.json").status == "verified"
    assert not Path("earlier-2").exists()


def test_a_second_file_that_is_replaced_takes_its_certificate_along(inputs, doob):
    assert doob("construct", 3, "-o", inputs["EVIDENCE"]).code == 0
    assert doobcodes.verify("earlier-1/c.json").status == "verified"


_WRITING_CALLS = {"write_text", "write_bytes", "tofile", "touch", "savetxt", "to_csv"}
_WRITING_FUNCTIONS = ("shutil.copy", "shutil.move", "os.rename", "os.replace", "np.save", "os.open")
_WRITING_NO_DATA = (
    "np.savez(packet",
    "os.open(os.devnull",
    "open(os.devnull",
    "np.savez(_ForwardOnly",
)


def writes_a_file(call):
    text, function = ast.unparse(call), ast.unparse(call.func)
    if text.startswith(_WRITING_NO_DATA):
        return False
    owner, _, name = function.rpartition(".")
    if name in ("open", "ZipFile") and owner != "os":
        words = [*call.args[:2], *(word.value for word in call.keywords if word.arg == "mode")]
        modes = [str(word.value) for word in words if isinstance(word, ast.Constant)]
        return any(set(mode) <= set("rwaxbt+") and set(mode) & set("wax+") for mode in modes)
    if owner and name in _WRITING_CALLS:
        return True
    return function.startswith(_WRITING_FUNCTIONS)


def test_only_the_guard_writes_and_moves_files():
    writers = {
        path.relative_to(ROOT).as_posix()
        for package in ("algebraic", "certify", "doobcodes", "doobcore", "solver")
        for path in (ROOT / package).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Call) and writes_a_file(node)
    }
    assert writers == {"doobcore/runtime/files.py", "doobcore/runtime/earlier.py"}

import ast
import json
import runpy
import shutil
import sys
from pathlib import Path

import pytest
from helpers import DATA, run, sample, write_json

import doobcodes
from certify import verifier_text
from certify.standalone.core import KINDS as STANDALONE_KINDS
from certify.stated import read_stated
from certify.verification import KINDS
from doobcore.runtime.errors import InternalError

FOLDERS = [DATA / "version1", DATA / "certificates"]
SAMPLES = sorted(path for folder in FOLDERS for path in folder.glob("*.certificate.json"))
FIRST_OF_EACH_METHOD = {
    tuple(verifier_text.checks_needed(read_stated(path))): path for path in reversed(SAMPLES)
}


def test_both_verifiers_know_the_same_kinds_and_each_has_a_sample():
    assert set(KINDS) == set(STANDALONE_KINDS) == {read_stated(path).kind for path in SAMPLES}


@pytest.mark.parametrize("path", FIRST_OF_EACH_METHOD.values(), ids=lambda path: path.name)
def test_a_verifier_for_one_certificate_checks_it_and_refuses_other_kinds(path):
    Path("verifier.py").write_text(doobcodes.verifier_source(path))
    main = runpy.run_path("verifier.py")["main"]
    assert main([str(path)]) == 0
    document = json.loads(path.read_text())
    for other in SAMPLES:
        if json.loads(other.read_text())["kind"] != document["kind"]:
            assert main([str(other)]) == 2
    shutil.copytree(path.parent, ".", dirs_exist_ok=True)
    document["claims"]["extra"] = True
    assert main([write_json("c.json", document)]) == 1


@pytest.mark.parametrize(
    ("name", "absent", "refused"),
    [
        ("xi", ["check_by_expansion", "zipfile", "Knowledge", "check_perfect"], "partition"),
        ("partition", ["check_on_orbits", "zipfile", "build_model"], "xi"),
        ("obstruction", ["Knowledge", "read_partition"], "drat"),
        ("drat", ["Obstruction", "read_partition"], "split"),
        ("check-matrix", ["Ring", "check_cyclic"], "cyclic"),
        ("no-cyclic", ["Module"], "check-matrix"),
    ],
)
def test_it_holds_only_the_method_that_is_used(name, absent, refused):
    source = doobcodes.verifier_source(DATA / f"version1/{name}.certificate.json")
    for word in absent:
        assert word not in source
        assert word in doobcodes.verifier_source()
    Path("verifier.py").write_text(source)
    main = runpy.run_path("verifier.py")["main"]
    assert main([str(DATA / f"version1/{refused}.certificate.json")]) == 2


def test_it_imports_only_the_standard_library():
    tree = ast.parse(doobcodes.verifier_source(), feature_version=(3, 9))
    modules = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            modules |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            modules.add(node.module)
    assert "json" in modules
    assert {module.split(".")[0] for module in modules} <= sys.stdlib_module_names


def test_it_runs_on_python_3_9(verifier_file):
    python = shutil.which("python3.9")
    if python is None or run([python, "--version"]).returncode != 0:
        pytest.skip("Python 3.9 is not installed")
    for path in FIRST_OF_EACH_METHOD.values():
        assert run([python, "-I", "-S", verifier_file, path]).stdout.startswith("VERIFIED"), path


def test_two_parts_may_not_define_one_name(monkeypatch):
    parts = dict(verifier_text._all_parts())
    parts["extra"] = verifier_text._read_part('"""Extra."""\n@provides("x")\ndef require(): pass')
    monkeypatch.setattr(verifier_text, "_all_parts", lambda: parts)
    with pytest.raises(InternalError, match="require twice"):
        doobcodes.verifier_source()


def test_what_is_no_certificate_gets_no_verifier():
    unknown = write_json("c.json", sample("version1/xi.certificate.json") | {"kind": "other"})
    invalid = doobcodes.certify(DATA / "delta5-invalid.json")
    for source in (unknown, DATA / "delta5.json", "absent.json", invalid, doobcodes.construct(3)):
        with pytest.raises(doobcodes.InputError):
            doobcodes.verifier_source(source)

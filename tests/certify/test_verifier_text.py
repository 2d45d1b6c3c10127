import ast
import builtins
import json
import runpy
import shutil
import symtable
import sys
from pathlib import Path

import pytest
from helpers import DATA, run, sample, write_json

import doobcodes
from certify import verifier_text
from certify.stated import read_stated
from certify.verification import KINDS
from doobcore.runtime.errors import InternalError

FOLDERS = [DATA / "version1", DATA / "certificates"]
SAMPLES = sorted(path for folder in FOLDERS for path in folder.glob("*.certificate.json"))
FIRST_OF_EACH_METHOD = {
    tuple(verifier_text.checks_needed(read_stated(path))): path for path in reversed(SAMPLES)
}


def test_both_verifiers_know_the_same_kinds_and_each_has_a_sample(verifier_file):
    its_kinds = runpy.run_path(str(verifier_file))["KINDS"]
    assert set(KINDS) == set(its_kinds) == {read_stated(path).kind for path in SAMPLES}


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
    assert main([write_json("c.json", document | {"kind": "other"})]) == 1
    document["claims"]["extra"] = True
    assert main([write_json("c.json", document)]) == 1


@pytest.mark.parametrize(
    ("name", "absent", "refused"),
    [
        ("xi", ["check_on_fibres", "zipfile", "Knowledge", "check_perfect"], "partition"),
        ("partition", ["check_on_orbits", "zipfile", "whole_cover"], "xi"),
        ("obstruction", ["Knowledge", "read_partition"], "drat"),
        ("drat", ["Congruence", "read_partition"], "split"),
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


def add_part(monkeypatch, text):
    parts = verifier_text._all_parts() | {
        "extra": verifier_text._read_part(f'"""Extra."""\n{text}')
    }
    monkeypatch.setattr(verifier_text, "_all_parts", lambda: parts)


@pytest.mark.parametrize(
    ("check", "function", "repeated"),
    [("x", "require", "require"), ("x", "json", "json"), ("product", "f", "the check product")],
)
def test_two_parts_may_not_define_one_name(check, function, repeated, monkeypatch):
    add_part(monkeypatch, f'@provides("{check}")\ndef {function}(): pass')
    with pytest.raises(InternalError, match=f"define {repeated} twice"):
        doobcodes.verifier_source()


def test_a_new_kind_takes_one_part_and_nothing_else(monkeypatch):
    short_for = DATA / "version1/xi.certificate.json"
    path = write_json("c.json", sample(short_for) | {"kind": "new", "claims": {"odd": 3}})

    def exit_code(*certificate):
        Path("verifier.py").write_text(doobcodes.verifier_source(*certificate))
        return runpy.run_path("verifier.py")["main"]([path])

    assert exit_code() == exit_code(short_for) == 1
    add_part(monkeypatch, '@provides("new")\ndef check_new(_): return {"odd": odd_part_of(12)}')
    assert (exit_code(), exit_code(short_for)) == (0, 2)


def test_each_short_verifier_defines_all_that_it_mentions():
    """Also on the paths that no sample takes."""
    for path in FIRST_OF_EACH_METHOD.values():
        source = doobcodes.verifier_source(path)
        Path("verifier.py").write_text(source)
        defined = {*runpy.run_path("verifier.py"), *dir(builtins)}
        scopes = [symtable.symtable(source, "verifier.py", "exec")]
        for scope in scopes:
            scopes += scope.get_children()
            assert {s.get_name() for s in scope.get_symbols() if s.is_global()} <= defined


def test_what_is_no_certificate_gets_no_verifier():
    unknown = write_json("c.json", sample("version1/xi.certificate.json") | {"kind": "other"})
    invalid = doobcodes.certify(DATA / "delta5-invalid.json")
    for source in (unknown, DATA / "delta5.json", "absent.json", invalid, doobcodes.construct(3)):
        with pytest.raises(doobcodes.InputError):
            doobcodes.verifier_source(source)

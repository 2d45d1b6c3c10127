"""Record what a release's manual promises, for test_release.py. Run it with that release's Python:

    python tests/record_release.py > tests/data/releases/VERSION.json

It runs each line of data/releases/commands.txt.
"""

import hashlib
import inspect
import json
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import doobcodes

DATA = Path(__file__).resolve().parent / "data"
NOT_PROMISED = {"notes", "items", "options", "merged_options", "blocks_reopened"}
"""These fields are remarks, or statistics that the manual does not show."""
ANY_VALUE = {
    *("message", "proof", "reason", "rests_on", "source", "gap_version"),
    *("partition", "partitions", "generators", "matrix", "coordinates"),
    *("cases", "classes", "groups", "refuted", "strategy", "stages"),
    *("blocks_chosen_by_backend", "blocks_chosen_otherwise", "blocks_prescribed"),
}
"""These fields must be there, but hold prose, or one of many right answers."""


def copy_samples(folder):
    for name in ("classes", "certificates", "version1"):
        shutil.copytree(DATA / name, folder, dirs_exist_ok=True)
    shutil.copy(DATA / "product-code.json", folder)


def digests(folder):
    """Return the digest of each file named `fixed.*`: the clauses behind a DRAT proof, and that."""
    fixed = sorted(Path(folder).glob("fixed.*"))
    return {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in fixed}


def public_members():
    for name in doobcodes.__all__:
        public = getattr(doobcodes, name)
        yield name, public
        if inspect.isclass(public):
            own = (member for member in vars(public) if not member.startswith("_"))
            yield from ((f"{name}.{member}", getattr(public, member)) for member in own)


def keywords(public):
    """Return the names of the arguments that a function can do without."""
    parameters = inspect.signature(public).parameters.values() if inspect.isfunction(public) else []
    return [one.name for one in parameters if one.default is not one.empty]


def doob(*arguments, folder=None):
    command = [sys.executable, "-m", "doobcodes", *arguments]
    return subprocess.run(command, capture_output=True, text=True, cwd=folder, input="")


def record_run(command):
    with tempfile.TemporaryDirectory() as folder:
        copy_samples(folder)
        done = doob(*shlex.split(command), "--json", folder=folder)
        files = digests(folder)
    answer = json.loads(done.stdout)
    return {
        "code": done.returncode,
        "fields": sorted(answer.keys() & ANY_VALUE),
        "values": {name: answer[name] for name in answer if name not in ANY_VALUE | NOT_PROMISED},
        "files": files,
    }


def record():
    commands = re.findall(r"^ {4}([a-z]+)\b", doob("--help").stdout, re.MULTILINE)
    lines = (DATA / "releases/commands.txt").read_text(encoding="utf-8").splitlines()
    return {
        "keywords": {name: keywords(public) for name, public in public_members()},
        "flags": {
            command: sorted(set(re.findall("--[a-z-]+", doob(command, "--help").stdout)))
            for command in commands
        },
        "runs": {line: record_run(line) for line in lines},
    }


def one_entry_a_line(part):
    entries = (f"{json.dumps(name)}: {json.dumps(value)}" for name, value in part.items())
    return "{\n  " + ",\n  ".join(entries) + "\n }"


if __name__ == "__main__":
    parts = (f' "{name}": {one_entry_a_line(part)}' for name, part in record().items())
    print("{\n" + ",\n".join(parts) + "\n}")

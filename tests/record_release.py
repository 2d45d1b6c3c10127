"""Record what a release offers, for test_release.py. Run it with that release's Python:

    python tests/record_release.py COMMANDS.txt > tests/data/releases/COMMIT.json

COMMANDS.txt has one command a line. Fields after a `|` are those whose values may change, such as
the partition that a search happens to find. Of a file named `fixed.*`, the bytes are recorded.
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
FREE_TEXT = {"message", "notes"}


def copy_samples(folder):
    for name in ("classes", "certificates", "version1"):
        shutil.copytree(DATA / name, folder, dirs_exist_ok=True)
    shutil.copy(DATA / "product-code.json", folder)


def public_members():
    for name in doobcodes.__all__:
        public = getattr(doobcodes, name)
        yield name, public
        if inspect.isclass(public):
            own = (member for member in vars(public) if not member.startswith("_"))
            yield from ((f"{name}.{member}", getattr(public, member)) for member in own)


def signature(function):
    return [
        [one.name, one.kind.name, None if one.default is one.empty else repr(one.default)]
        for one in inspect.signature(function).parameters.values()
    ]


def has_signature(public):
    return inspect.isfunction(public.__init__ if inspect.isclass(public) else public)


def doob(*arguments, folder=None):
    command = [sys.executable, "-m", "doobcodes", *arguments]
    return subprocess.run(command, capture_output=True, text=True, cwd=folder, input="")


def record_run(line):
    command, _, changing = line.partition("|")
    free = FREE_TEXT | set(changing.split())
    with tempfile.TemporaryDirectory() as folder:
        copy_samples(folder)
        done = doob(*shlex.split(command), "--json", folder=folder)
        fixed = sorted(Path(folder).glob("fixed.*"))
        files = {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in fixed}
    answer = json.loads(done.stdout)
    return {
        "command": command.strip(),
        "code": done.returncode,
        "fields": [name for name in answer if name in free],
        "values": {name: value for name, value in answer.items() if name not in free},
        "files": files,
    }


def record(lines):
    members = dict(public_members())
    commands = re.findall(r"^ {4}([a-z]+)\b", doob("--help").stdout, re.MULTILINE)
    return {
        "signatures": {name: signature(one) for name, one in members.items() if has_signature(one)},
        "names": list(members),
        "flags": {
            command: sorted(set(re.findall("--[a-z-]+", doob(command, "--help").stdout)))
            for command in commands
        },
        "runs": [record_run(line) for line in lines],
    }


def one_entry_a_line(part):
    if isinstance(part, dict):
        entries = (f"{json.dumps(name)}: {json.dumps(value)}" for name, value in part.items())
        return "{\n  " + ",\n  ".join(entries) + "\n }"
    return "[\n  " + ",\n  ".join(map(json.dumps, part)) + "\n ]"


if __name__ == "__main__":
    release = record(Path(sys.argv[1]).read_text(encoding="utf-8").splitlines())
    parts = (f' "{name}": {one_entry_a_line(part)}' for name, part in release.items())
    print("{\n" + ",\n".join(parts) + "\n}")

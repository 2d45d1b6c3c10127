"""Have Coq check many refutations:  python tests/coq_refutations.py [CERTIFICATE OR ARCHIVE ...]

By default these are the refutations for delta = 7, and those for pure <xi, f>. Other kinds in an
archive are passed over.

An exported file is the checker, which takes most of the time, and then its own part. So each
checker is compiled once, and the own parts go to Coq unchanged, each as a module, in batches.
"""

import json
import shutil
import subprocess
import sys
import tarfile
import tempfile
import time
from collections import defaultdict
from pathlib import Path

from certify.verification import verify_certificate
from doobcodes.exports.coq.script import heading
from doobcodes.kinds.table import coq_source

RESULTS = Path(__file__).parents[1] / "results"
DEFAULT = [
    RESULTS / "groups" / "d-2667-0-127.tar.xz",
    *sorted((RESULTS / "findings").glob("delta*-pure.json")),
]
BATCH = 20
NO_ASSUMPTIONS = "Closed under the global context"


def refutations_in(path, folder):
    if not path.name.endswith(".tar.xz"):
        return [path]
    folder /= path.name
    with tarfile.open(path) as archive:
        for member in archive:
            if member.isfile():
                target = folder / Path(member.name).name
                target.parent.mkdir(exist_ok=True)
                target.write_bytes(archive.extractfile(member).read())
    paths = sorted(folder.glob("*.certificate.json"))
    return [
        path for path in paths if json.loads(path.read_bytes())["kind"].startswith("impossible")
    ]


def coqc(folder, name, source):
    (folder / name).write_text(source, encoding="utf-8")
    return subprocess.run(["coqc", name], cwd=folder, capture_output=True, text=True)


def rejected(folder, imports, parts):
    """The names of the parts that Coq does not accept. Prints why."""
    modules = [f"Module C{i}.\n{part}End C{i}.\n" for i, part in enumerate(parts.values())]
    done = coqc(folder, "Batch.v", imports + "".join(modules))
    if done.returncode == 0 and done.stdout.count(NO_ASSUMPTIONS) == len(parts):
        return []
    if len(parts) == 1:
        print(*parts, done.stdout, done.stderr, sep="\n")
        return list(parts)
    alone = [rejected(folder, imports, {name: part}) for name, part in parts.items()]
    return [name for names in alone for name in names]


def check(paths, folder):
    by_checker = defaultdict(dict)
    for path in paths:
        checker, _, part = coq_source(verify_certificate(path)).partition(heading("The data"))
        by_checker[checker][path] = part
    failures = []
    for checker, parts in by_checker.items():
        if (done := coqc(folder, "Checker.v", checker)).returncode:
            sys.exit(done.stderr)
        standard = next(line for line in checker.splitlines() if "Require Import" in line)
        imports = f"{standard}\nRequire Import Checker.\nImport ListNotations.\n"
        names = list(parts)
        for start in range(0, len(names), BATCH):
            began = time.perf_counter()
            batch = {name: parts[name] for name in names[start : start + BATCH]}
            failures += rejected(folder, imports, batch)
            seconds = time.perf_counter() - began
            print(f"{start + len(batch)} of {len(names)}: {seconds:.0f} s", flush=True)
    return failures


def main(arguments):
    if not shutil.which("coqc"):
        sys.exit("This needs Coq or Rocq: see docs/proofs.md.")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        sources = map(Path, arguments or DEFAULT)
        paths = [path for source in sources for path in refutations_in(source, folder)]
        failures = check(paths, folder)
    print(f"Coq accepted {len(paths) - len(failures)} of {len(paths)} refutations.")
    return 1 if failures or not paths else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

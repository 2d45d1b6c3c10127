"""Run Coq on exported files, with the checkers compiled once for many of them."""

import re

from helpers import run, tool

from doobcodes.exports.coq.script import heading, library_text

NO_ASSUMPTIONS = "Closed under the global context"
CHECK_GAVE_FALSE = re.compile(r'has type "true = true"\s+while it is expected to have type')


def coqc(source, folder, *flags, name="certificate.v"):
    (folder / name).write_text(source, encoding="utf-8")
    return run([tool("coqc"), *flags, name], cwd=folder)


def compiled_verdict(checkers, folder):
    """Whether Coq accepts a file. Any failure but that of the checker's computation is an error."""
    library = library_text(checkers)
    done = coqc(library, folder, name="Checkers.v")
    assert (done.returncode, done.stderr) == (0, "")
    imports = library.split("\n")[0] + "\nRequire Import Checkers.\nImport ListNotations.\n"

    def accepts(source):
        done = coqc(imports + source.split(heading("The data"))[1], folder)
        if done.returncode == 0:
            assert done.stdout.strip().endswith(NO_ASSUMPTIONS)
        else:
            assert CHECK_GAVE_FALSE.search(done.stderr), done.stderr
        return done.returncode == 0

    return accepts

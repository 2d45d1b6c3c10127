"""Certifying by expansion, at the largest size. Run this file to print its section."""

import contextlib
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
from measure import doob, python

import doobcodes
from certify.arithmetic.space import symmetry_matrix
from certify.codes.claims import check
from doobcodes.render.text import markdown_table

DELTA = 12


def _write_inputs() -> None:
    """One partition in two forms: with its group as matrices, and with no group."""
    partition = doobcodes.construct(DELTA)
    words = [str(word) for word in partition.symmetry]
    matrices = [symmetry_matrix(word, partition.polynomial or ()).tolist() for word in words]
    with_matrices = replace(partition, symmetry=tuple(matrices))
    doobcodes.save(with_matrices, "matrices.npz")

    facts = check(with_matrices)
    assert facts.pairs is not None
    sixtuples = np.random.default_rng(0).permutation(facts.pairs[: facts.m])
    triples = facts.pairs[facts.m :, 0]
    listed = replace(partition, symmetry=(), sixtuples=sixtuples, triples=triples)
    doobcodes.save(listed, "none.npz")


def section() -> str:
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        # In a process of its own, since a child's peak memory starts from its parent's.
        prepare = f"import sys; sys.path[0] = {str(Path(__file__).resolve().parent)!r}"
        made = python("-c", f"{prepare}; import expansion; expansion._write_inputs()")
        if made.code != 0:
            raise SystemExit(made.output)
        runs = {
            "`doob certify`, no group": doob("certify none.npz -o c.json", repeats=3),
            "`doob certify`, ξ and f as matrices": doob("certify matrices.npz", repeats=3),
            "`doob verify`, no group": doob("verify c.json", repeats=3),
        }
        doob("verifier --for c.json -o check.py")
        runs["The stand-alone verifier, no group"] = alone = python("-I", "check.py", "c.json")
        if alone.code != 0:
            raise SystemExit(alone.output)
    rows = [[name, f"{run.seconds:.1f} s, {run.megabytes:,.0f} MB"] for name, run in runs.items()]
    return (
        "## Certifying by expansion\n\n"
        f"The partition of `doob construct {DELTA}` has 2^{2 * DELTA} elements. Here it is given "
        "with its group as\nmatrices, and with no group and all its blocks in a random order.\n\n"
        + markdown_table(["command", "time, memory"], rows)
    )


if __name__ == "__main__":
    print(section())

"""Write the theorem that a partition or a check matrix gives a 1-perfect code."""

from typing import Any

import numpy as np

from certify.arithmetic.space import Space
from certify.stated import Verified
from doobcodes.codes.layout import layout_of
from doobcodes.exports.coq.script import (
    Script,
    embedded,
    listed,
    natural,
    polynomial_term,
    symmetry_term,
)
from doobcore.arithmetic import z4
from doobcore.partition import CheckMatrix, Digits, Partition
from doobcore.runtime.errors import InputError

MAX_ROWS = 2**10
MAX_DIGITS = 2_000_000
"""A matrix may have dependent rows. At delta = 9 it has 786,429 digits without them."""
_NOT_STATED = "This says nothing about the order of a group, or about pure permutations."


def define_matrix(script: Script, columns: Digits, claims: dict[str, Any]) -> None:
    ends = [2 * claims["m"], 2 * (claims["m"] + claims["n_prime"])]
    shrikhande, order2, single = np.split(columns, ends)
    script.define_record(
        "H",
        sixtuples=f"pairs {script.define_vectors('sixtuple_columns', shrikhande)}",
        order2_triples=f"pairs {script.define_vectors('order2_columns', order2)}",
        triples=script.define_vectors("triple_columns", single),
    )


def _shape(claims: dict[str, Any]) -> str:
    counts = (natural(claims[name]) for name in ("m", "n_prime", "n_double_prime"))
    return f"shape H {' '.join(counts)}"


def _perfect(claims: dict[str, Any], rows: int) -> str:
    return f"perfect {natural(claims['m'])} {natural(claims['n'])} (code {rows} H)"


def _conclude(script: Script, parts: list[tuple[str, str]]) -> None:
    """State the conjunction of the parts, each of which comes with the lemma that proves it."""
    statement = " /\\\n".join(f"  ({claim})" for claim, _ in parts)
    statement = f"  (* {_NOT_STATED} *)\n{statement}"
    script.conclude("perfect_code", statement, *(f"apply {lemma}" for _, lemma in parts))


def partition_script(verified: Verified) -> Script:
    """Return the file for a partition. Its H has all blocks, in the order of the coordinates."""
    partition, claims = verified.code, verified.claims
    assert isinstance(partition, Partition)
    space = Space(partition.delta, partition.gamma)
    layout = layout_of(partition)
    script = Script("CheckCode")
    define_matrix(script, embedded(space, layout.columns(np.arange(layout.length))), claims)

    delta, gamma = space.delta, space.gamma
    facts = _perfect(claims, delta + gamma), f"partitions {delta} {gamma} H", _shape(claims)
    parts = [(" /\\ ".join(facts), f"(check_code_sound {delta} {gamma})")]
    polynomial = polynomial_term(partition.polynomial)
    if partition.polynomial is not None:
        parts.append((f"basic_primitive {delta} {polynomial}", "check_primitive_sound"))
    if partition.symmetry:
        symmetries = listed(symmetry_term(space, entry) for entry in partition.symmetry)
        invariant = f"forall s, In s {symmetries} -> invariant (action {delta} {polynomial} s) H"
        parts.append((invariant, "check_invariant_sound"))
    if len(parts) > 1:
        script.checkers.append("CheckSymmetry")
    _conclude(script, parts)
    return script


def step_back(matrix: CheckMatrix, reduce: Digits, pivots: list[int]) -> Digits:
    """Return the linear map that moves each column of a cyclic code back by one coordinate."""
    left, right = np.hsplit(matrix.rows, [2 * matrix.m])
    k4_width = 2 if matrix.n_prime else 1
    earlier = np.hstack([np.roll(left, 2, axis=1), np.roll(right, k4_width, axis=1)])
    step: Digits = earlier[:, pivots] @ reduce & np.uint8(3)
    return step


def matrix_script(verified: Verified) -> Script:
    """Return the file for a check matrix or a cyclic code. Its H is the certificate's matrix."""
    matrix, claims = verified.code, verified.claims
    assert isinstance(matrix, CheckMatrix)
    height, width = matrix.rows.shape
    if height > MAX_ROWS or height * width > MAX_DIGITS:
        raise InputError(
            f"the matrix has {height:,} x {width:,} entries, and the limit for Coq is "
            f"{MAX_ROWS:,} rows and {MAX_DIGITS:,} entries; leave out dependent rows"
        )
    script = Script("CheckMatrix")
    define_matrix(script, matrix.rows.T, claims)
    reduce, restore, pivots = z4.reduction(matrix.rows)
    there = script.define_vectors("reduce_columns", reduce.T)
    back = script.define_vectors("restore_columns", restore.T)
    lemma = f"(check_matrix_sound {claims['delta']} {claims['gamma']} {there} {back})"
    parts = [(f"{_perfect(claims, height)} /\\ {_shape(claims)}", lemma)]
    if verified.kind == "cyclic":
        script.checkers.append("CheckCyclic")
        step = script.define_vectors("back_columns", step_back(matrix, reduce, pivots).T)
        parts.append((f"cyclic (code {height} H)", f"(check_cyclic_sound {step})"))
    _conclude(script, parts)
    return script

"""The theorems about codes: from a partition, from a check matrix, and that none is cyclic."""

from typing import Any

import numpy as np

from certify.arithmetic.space import Space
from certify.stated import Verified
from doobcodes.codes.layout import layout_of
from doobcodes.exports.coq.script import (
    EVALUATE,
    Script,
    embedded,
    listed,
    natural,
    numerals,
    polynomial_term,
    symmetry_term,
)
from doobcore.arithmetic import z4
from doobcore.partition import CheckMatrix, Digits, Partition
from doobcore.runtime.errors import InputError

MAX_ROWS = 2**10
MAX_DIGITS = 2_000_000
"""A matrix may have dependent rows. At delta = 9 it has 786,429 digits without them."""


def _define_vectors(script: Script, name: str, rows: Digits) -> str:
    return f"(vectors {script.define_list(name, 'Number.uint', numerals(rows), 'uint')})"


def _define_matrix(script: Script, columns: Digits, claims: dict[str, Any]) -> None:
    ends = [2 * claims["m"], 2 * (claims["m"] + claims["n_prime"])]
    shrikhande, order2, single = np.split(columns, ends)
    script.define_record(
        "H",
        sixtuples=f"pairs {_define_vectors(script, 'sixtuple_columns', shrikhande)}",
        order2_triples=f"pairs {_define_vectors(script, 'order2_columns', order2)}",
        triples=_define_vectors(script, "triple_columns", single),
    )


def _shape(claims: dict[str, Any]) -> str:
    counts = (natural(claims[name]) for name in ("m", "n_prime", "n_double_prime"))
    return f"shape H {' '.join(counts)}"


def _perfect(claims: dict[str, Any], rows: int) -> str:
    return f"perfect {natural(claims['m'])} {natural(claims['n'])} (code {rows} H)"


def _conclude(script: Script, parts: list[tuple[str, str]]) -> None:
    """The theorem is the conjunction of the parts. Each comes with the lemma that proves it."""
    statement = " /\\\n".join(f"  ({claim})" for claim, _ in parts)
    *earlier, last = (f"apply {lemma}. {EVALUATE}" for _, lemma in parts)
    tactics = [*(f"split. {{ {proof} }}" for proof in earlier), last]
    script.conclude("perfect_code", statement, *tactics)


def partition_script(verified: Verified) -> Script:
    """H has all blocks, in the order of the code's coordinates."""
    partition, claims = verified.code, verified.claims
    assert isinstance(partition, Partition)
    space = Space(partition.delta, partition.gamma)
    layout = layout_of(partition)
    script = Script("CheckCode")
    _define_matrix(script, embedded(space, layout.columns(np.arange(layout.length))), claims)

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


def _step_back(matrix: CheckMatrix, reduce: Digits, pivots: list[int]) -> Digits:
    """The linear map that sends each column of a cyclic code to that of the coordinate before."""
    left, right = np.hsplit(matrix.rows, [2 * matrix.m])
    k4_width = 2 if matrix.n_prime else 1
    earlier = np.hstack([np.roll(left, 2, axis=1), np.roll(right, k4_width, axis=1)])
    step: Digits = earlier[:, pivots] @ reduce & np.uint8(3)
    return step


def matrix_script(verified: Verified) -> Script:
    """H is the certificate's own matrix."""
    matrix, claims = verified.code, verified.claims
    assert isinstance(matrix, CheckMatrix)
    height, width = matrix.rows.shape
    if height > MAX_ROWS or height * width > MAX_DIGITS:
        raise InputError(
            f"the matrix has {height:,} x {width:,} entries, and the limit for Coq is "
            f"{MAX_ROWS:,} rows and {MAX_DIGITS:,} entries; leave out dependent rows"
        )
    script = Script("CheckMatrix")
    _define_matrix(script, matrix.rows.T, claims)
    reduce, restore, pivots = z4.reduction(matrix.rows)
    there = _define_vectors(script, "reduce_columns", reduce.T)
    back = _define_vectors(script, "restore_columns", restore.T)
    lemma = f"(check_matrix_sound {claims['delta']} {claims['gamma']} {there} {back})"
    parts = [(f"{_perfect(claims, height)} /\\ {_shape(claims)}", lemma)]
    if verified.kind == "cyclic":
        script.checkers.append("CheckCyclic")
        step = _define_vectors(script, "back_columns", _step_back(matrix, reduce, pivots).T)
        parts.append((f"cyclic (code {height} H)", f"(check_cyclic_sound {step})"))
    _conclude(script, parts)
    return script


def no_cyclic_script(verified: Verified) -> Script:
    claims, evidence = verified.claims, verified.evidence
    script = Script("CheckNoCyclic")
    names = [
        script.define(name, f"{evidence[name]}%N") for name in ("remainder", "ball", "odd_part")
    ]
    fixed = "FixedK4" if evidence["fixed"] == "K4" else "FixedShrikhande"
    delta, m, n = (f"(N.to_nat {claims[name]})" for name in ("delta", "m", "n"))
    script.conclude(
        "no_cyclic_code",
        f"  ~ has_cyclic_code {m} {n} /\\\n  family_m {delta} = {m} /\\ family_n {delta} = {n}",
        f"apply (check_no_cyclic_sound {fixed} {' '.join(names)}). {EVALUATE}",
    )
    return script

"""The kinds `partition`, `check-matrix` and `cyclic`: additive codes, and what a check proves."""

from contextlib import suppress
from typing import Any

import numpy as np

from certify.arithmetic.chain import signed_order
from certify.arithmetic.space import MAX_TABLE_BITS, Space, check_polynomial
from certify.certificate import Certificate, set_beside, store_lines
from certify.codes.expansion import check_by_expansion
from certify.codes.fibres import MAX_BITS, MAX_FIBRE_BITS, check_on_fibres
from certify.codes.findings import Facts, check_types
from certify.codes.matrix import ColumnSpan, check_matrix
from certify.codes.orbit_check import check_on_orbits
from certify.reading import read_partition
from certify.stated import Stated, Verified
from doobcore.files.code_json import to_json
from doobcore.partition import CheckMatrix, Partition, frobenius_step, module_name, symmetry_json
from doobcore.runtime.batches import Progress, no_progress
from doobcore.runtime.errors import InputError, InvalidError, require_choice

MAX_EMBEDDED_BLOCKS = 6000
"""More blocks than these go to a second file, so that a certificate can be read in an editor."""
METHODS = ("auto", "expansion", "orbits")
_QUICK_BITS = 18  # Expanding 2^18 elements takes some hundredths of a second.
_LONG_ORBIT = 200  # With so many elements for each listed block, fibres are quicker than expansion.


def _orbit_step(code: Partition | CheckMatrix) -> int | None:
    """Return the k for which the group is <xi, frobenius^k>, or None for any other group."""
    if isinstance(code, CheckMatrix):
        return None
    return frobenius_step(code.delta, code.gamma, code.symmetry)


def choose_method(code: Partition | CheckMatrix, method: str = "auto") -> str:
    """Return the method by which to check a code, or refuse a code that is past its limit.

    `auto` takes expansion, which is the plainer proof, unless the check on orbits saves much time.
    """
    require_choice(method, "method", METHODS)
    if isinstance(code, CheckMatrix):
        if method == "orbits":
            raise InputError("the check on orbits needs a partition, and this is a check matrix")
        return "expansion"
    bits = 2 * code.delta + code.gamma
    has_xi = _orbit_step(code) is not None
    if method == "auto":
        has_long_orbits = code.gamma == 0 and code.listed * _LONG_ORBIT < 2**bits
        saves_time = bits > _QUICK_BITS and (has_xi or has_long_orbits)
        method = "orbits" if saves_time or bits > MAX_TABLE_BITS else "expansion"
    size = f"{module_name(code.delta, code.gamma)} has 2^{bits} elements"
    if method == "expansion" and bits > MAX_TABLE_BITS:
        raise InputError(f"{size}, and full expansion stops at 2^{MAX_TABLE_BITS}")
    has_fibres = bits <= MAX_BITS and code.delta + code.gamma <= MAX_FIBRE_BITS
    if method == "orbits" and not has_xi and not has_fibres:
        raise InputError(
            f"{size}, and the check on orbits stops at 2^{MAX_BITS} and at delta + gamma = "
            f"{MAX_FIBRE_BITS}; it goes further if the symmetries are written with xi and "
            "frobenius, and generate xi"
        )
    return method


def check(
    code: Partition | CheckMatrix, method: str = "auto", progress: Progress = no_progress
) -> Facts:
    """Return the facts of a valid code. An invalid one raises `InvalidError` with a witness."""
    method = choose_method(code, method)
    if isinstance(code, CheckMatrix):
        return check_matrix(code, progress)
    if code.polynomial is not None:
        check_polynomial(code.polynomial)
    check_types(code, progress)
    if method == "orbits" and (step := _orbit_step(code)):
        return check_on_orbits(code, step, progress)
    generators = Space(code.delta, code.gamma).automorphisms(code.symmetry, code.polynomial)
    check_images = check_on_fibres if method == "orbits" else check_by_expansion
    return check_images(code, generators, progress)


def _order_claim(code: Partition, progress: Progress) -> dict[str, int]:
    """Return the claim on the order of the group that -1 and the checked symmetries generate."""
    if step := _orbit_step(code):  # No power of xi is -1, and <xi> is normal.
        return {"group_order": 2 * (2**code.delta - 1) * (code.delta // step)}
    space = Space(code.delta, code.gamma)
    generators = space.automorphisms(code.symmetry, code.polynomial)
    return {"group_order": signed_order(space, generators, progress)}


def code_claims(
    code: Partition | CheckMatrix, progress: Progress, method: str = "auto"
) -> dict[str, Any]:
    facts = check(code, method, progress)
    n = facts.n_prime + facts.n_double_prime
    claims: dict[str, Any] = {
        "delta": facts.delta,
        "gamma": facts.gamma,
        "m": facts.m,
        "n": n,
        "n_prime": facts.n_prime,
        "n_double_prime": facts.n_double_prime,
        "partition": True,
        "perfect": True,
        # There are 4^(2m + n) words, and equally many have each syndrome.
        "size_log4": 2 * facts.m + n - facts.delta - facts.gamma // 2,
    }
    if isinstance(code, Partition):
        if code.polynomial is not None:
            claims["basic_primitive"] = True
        claims["symmetries"] = [
            {"generator": symmetry_json(entry), "pure_permutation": pure}
            for entry, pure in zip(code.symmetry, facts.pure, strict=True)
        ]
        claims["group_pure_permutation"] = facts.group_pure
    return claims


def verify_partition(stated: Stated, progress: Progress) -> Verified:
    """Derive the claims about a partition. The order of its group is one only if it is stated."""
    partition = read_partition(stated, progress)
    claims = code_claims(partition, progress)
    if "group_order" in stated.claims:
        claims |= _order_claim(partition, progress)
    return Verified(stated.kind, claims, stated.evidence, partition)


def cyclic_claims(matrix: CheckMatrix, progress: Progress = no_progress) -> dict[str, Any]:
    """Check that a matrix gives a cyclic 1-perfect code, and return the claims.

    The code is invariant under the shift if the shifted rows lie in the span of the rows.
    """
    claims = code_claims(matrix, progress)
    if matrix.n_prime and matrix.n_double_prime:
        raise InvalidError(
            "the K4 coordinates are not all of one type, as the shift needs", reason="not cyclic"
        )
    shrikhande, k4 = np.hsplit(matrix.rows, [2 * matrix.m])
    k4_width = 2 if matrix.n_prime else 1
    shifted = np.hstack([np.roll(shrikhande, 2, axis=1), np.roll(k4, k4_width, axis=1)])
    both = ColumnSpan(np.vstack([matrix.rows, shifted]), progress)
    if both.space.bits != 2 * claims["delta"] + claims["gamma"]:
        raise InvalidError("the code is not invariant under the cyclic shift", reason="not cyclic")
    return claims | {"cyclic": True}


def _matrix_certificate(kind: str, claims: dict[str, Any], matrix: CheckMatrix) -> Certificate:
    texts = [(row + ord("0")).tobytes().decode() for row in matrix.rows]
    rows, beside = store_lines("matrix-{}.txt", texts)
    evidence = {"m": matrix.m, "n_prime": matrix.n_prime, "rows": rows}
    return Certificate(kind, claims, evidence, beside, matrix)


def certify_code(
    code: Partition | CheckMatrix, method: str = "auto", progress: Progress = no_progress
) -> Certificate:
    """Return the certificate of a 1-perfect code, or raise `InvalidError` with a witness."""
    claims = code_claims(code, progress, method)
    if isinstance(code, CheckMatrix):
        return _matrix_certificate("check-matrix", claims, code)
    with suppress(InputError):  # The code is valid, even if its group is too large for a chain.
        claims |= _order_claim(code, progress)
    if code.listed <= MAX_EMBEDDED_BLOCKS:
        return Certificate("partition", claims, {"partition": to_json(code)}, {}, code)
    pattern = f"delta{code.delta}-{{}}.npz"
    reference, beside = set_beside(pattern, code, progress)
    return Certificate("partition", claims, {"partition": reference}, beside, code)


def certify_cyclic(matrix: CheckMatrix) -> Certificate:
    return _matrix_certificate("cyclic", cyclic_claims(matrix), matrix)

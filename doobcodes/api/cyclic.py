"""`cyclic` gives a cyclic perfect code, or the proof that a graph has none."""

import contextlib
from dataclasses import replace

import numpy as np

from algebraic import concatenated
from certify.certificate import Certificate
from certify.codes.claims import certify_cyclic
from certify.refutations.no_code import MAX_DELTA, certify_no_cyclic, refutation
from certify.refutations.no_cyclic import no_cyclic_in_graph
from doobcodes.api.construct import NoCodeError, construct, no_code_result
from doobcodes.kinds.table import argument, verdict
from doobcodes.result import Result
from doobcore.concatenated import INNER_N, MAX_DEGREE, degree_of
from doobcore.graph import Graph, parse_graph
from doobcore.partition import CheckMatrix
from doobcore.runtime.errors import InputError, InternalError, InvalidError, require_integer

_NONE_ADDITIVE = "no additive code there is cyclic, by a written proof (docs/mathematics.md)"


def cyclic(delta: int | str) -> Result:
    """Decide whether a graph has a cyclic 1-perfect code, additive or not.

    Args:
        delta: A graph such as "D(2,1)", with m >= 1 and numbers of up to 600 digits. A number from
            2 to 1000 stands for the paper's D(m,n), with n = 2^delta - 1 and m = n(n - 1)/6.

    Returns:
        The status `found` or `impossible`, with a certificate, which `Code` takes if it holds a
        code. It is `unknown` where the question is open, or the code is too large to build. For a
        graph, `additive_exists` says whether an additive code is cyclic.

    Raises:
        InputError: The graph has m = 0. Or its name has a split, such as "D(7,4+3)", and the
            graph's cyclic code has another or none. Elsewhere a split does not change the answer.

    Example:
        >>> from doobcodes import cyclic
        >>> cyclic(3).status, cyclic(5).status
        ('found', 'impossible')
        >>> [cyclic(graph).status for graph in ("D(455,455)", "D(10,1)", "D(40,5)")]
        ['found', 'impossible', 'unknown']
    """
    if not isinstance(delta, str):
        return _cyclic_in_family(require_integer(delta, "delta", 2, MAX_DELTA))
    graph = parse_graph(delta)
    result = _cyclic_in_graph(graph)
    is_found = result.status == "found"
    n_prime = result["claims"].get("n_prime") if is_found else None
    if is_found and graph.n_prime not in (None, n_prime):
        own = replace(graph, n_prime=n_prime)
        raise InputError(
            f"`cyclic` answers for a whole graph, and no additive code with the split {graph} is "
            f'cyclic, though a code in {own} is: `doob cyclic "D({graph.m},{graph.n})"`'
        )
    details = {"m": graph.m, "n": graph.n, "additive_exists": n_prime is not None}
    return replace(result, details=result.details | details)


def _cyclic_in_family(delta: int) -> Result:
    from doobcodes.codes.layout import layout_of

    with contextlib.suppress(InvalidError):
        return _no_cyclic_code(certify_no_cyclic(delta))
    partition = construct(delta)  # The lemma leaves this case open, so try the paper's code.
    layout = layout_of(partition)
    result = _cyclic_code(CheckMatrix(layout.check_matrix(), layout.m))
    return replace(result, partitions=(partition,))


def _cyclic_in_graph(graph: Graph) -> Result:
    m, n = graph.m, graph.n
    if m == 0:
        raise InputError(
            f"{graph} is the Hamming graph H({n},4), which `cyclic` does not treat; it needs m >= 1"
        )
    if certificate := refutation(m, n, None):
        return no_code_result(NoCodeError(certificate))
    delta = n.bit_length()
    if n == 2**delta - 1 and 6 * m == n * (n - 1):  # The paper's family has its own kind.
        return _cyclic_in_family(delta)
    with contextlib.suppress(InvalidError):
        return _no_cyclic_code(no_cyclic_in_graph(m, n))
    if (m, n) == (2, 1):
        return _cyclic_code(_swapped_sixtuples())
    if m == n and (degree := degree_of(n)):
        return _concatenated_code(degree, graph)
    message = (
        f"whether D({m},{n}) has a cyclic 1-perfect code is open\n{_NONE_ADDITIVE}\n"
        "for other codes the proof leaves out the graphs with n = (4^j - 1)/3 and m = 2^(2j-1) n, "
        "and this is one"
    )
    return Result("unknown", message)


def _concatenated_code(degree: int, graph: Graph) -> Result:
    """Answer for D(n,n) with n = (64^i - 1)/9, where i is `degree`."""
    from doobcodes.answers.checking import certify_own

    if degree > MAX_DEGREE:
        message = (
            f"no code was built, since n = (64^{degree} - 1)/9 and the limit is i = {MAX_DEGREE}\n"
            f"D({graph.m},{graph.n}) has a cyclic 1-perfect code, by a written proof\n"
            f"{_NONE_ADDITIVE}"
        )
        return Result("unknown", message)
    inner = CheckMatrix(np.array(_cyclic_in_family(3)["check_matrix"]), INNER_N)
    certificate = certify_own(concatenated.build(degree, inner))
    message = f"{verdict(certificate)}\n{_NONE_ADDITIVE}"
    return Result("found", message, {"claims": certificate.claims}, (), certificate)


def _swapped_sixtuples() -> CheckMatrix:
    """Return the check matrix of a cyclic code in D(2,1+0).

    Its columns in GR(4^2) are 1 and xi, times 1, 1 + 2 xi and 2. Multiplication by 1 + 2 xi swaps
    the first two pairs and fixes the third, so it is the shift.
    """
    one = np.eye(2, dtype=np.uint8)
    xi = np.array([[0, 3], [1, 3]], np.uint8)
    return CheckMatrix(np.hstack([one, one + 2 * xi, 2 * one]) % 4, 2, 1)


def _no_cyclic_code(certificate: Certificate) -> Result:
    answer, trust = verdict(certificate).split("\n")
    message = "\n".join([answer, *argument(certificate), trust])
    return Result("impossible", message, {"claims": certificate.claims}, (), certificate)


def _cyclic_code(matrix: CheckMatrix) -> Result:
    from doobcodes.exports.matrices import plain_rows

    try:
        certificate = certify_cyclic(matrix)
    except InvalidError as error:
        raise InternalError(f"our own code should be cyclic: {error}") from None
    rows = [row.decode().rstrip() for row in plain_rows(matrix)]
    moved = "each column pair, and each single column, one place to the right"
    if matrix.n_prime:
        moved = "each column pair one place to the right, among those of its kind"
    lines = [verdict(certificate), "check matrix:", *rows, f"the shift moves {moved}"]
    details = {"claims": certificate.claims, "check_matrix": matrix.rows.tolist()}
    return Result("found", "\n".join(lines), details, (), certificate)

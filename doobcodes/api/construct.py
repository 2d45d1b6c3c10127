"""`construct` and `cyclic`: a perfect code by formula, or the reason that there is none."""

import contextlib
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, overload

import numpy as np

from algebraic.methods import SUMMARIES, Additive, Product, choose, choose_for_delta
from certify.certificate import Certificate, document
from certify.codes.claims import certify_cyclic
from certify.refutations.no_code import MAX_DELTA, certify_no_cyclic, refutation
from certify.refutations.no_cyclic import no_cyclic_in_graph
from doobcodes.kinds.no_code import code_that_exists
from doobcodes.kinds.table import argument, verdict
from doobcodes.render.progress import progress_bar
from doobcodes.result import Result
from doobcore.arithmetic.polynomial import Polynomial
from doobcore.graph import Graph, parse_graph
from doobcore.partition import CheckMatrix, Partition
from doobcore.paste.polynomial import read_polynomial
from doobcore.product import ProductCode
from doobcore.runtime.errors import (
    InputError,
    InternalError,
    InvalidError,
    require_choice,
    require_integer,
)

Poly = str | Sequence[int] | None


class NoCodeError(InvalidError):
    """`construct` was asked for a code that does not exist. The message gives the proof.

    Args:
        certificate: The arithmetic of that proof, for `save` and `verify`. It is kept as the
            attribute `certificate`.

    >>> import doobcodes
    >>> try:
    ...     doobcodes.construct("D(3,4)")
    ... except doobcodes.NoCodeError as error:
    ...     doobcodes.verify(error.certificate)["claims"]["perfect_code_exists"]
    False
    """

    def __init__(self, certificate: Certificate) -> None:
        lines = [verdict(certificate).splitlines()[0], *argument(certificate)]
        if certificate.kind == "no-additive-code":
            lines.append(code_that_exists(certificate.claims["m"], certificate.claims["n"]))
        super().__init__("\n".join(lines), **document(certificate)["evidence"])
        self.certificate = certificate

    def __reduce__(self) -> tuple[Any, ...]:
        """So that it can come back from a pool of processes."""
        return NoCodeError, (self.certificate,)


def choose_construction(target: int | str, method: str) -> Additive | Product:
    """What `construct` would build. Whatever it would refuse is refused here, before any work."""
    require_choice(method, "method", list(SUMMARIES))
    if not isinstance(target, str):
        return choose_for_delta(target, method)
    graph = parse_graph(target)
    if certificate := refutation(graph.m, graph.n, graph.n_prime):
        raise NoCodeError(certificate)
    return choose(graph, method)


def choose_polynomial(choice: Additive | Product, poly: Poly) -> tuple[Polynomial, list[str]]:
    """The polynomial, empty if the construction has none, and notes on how it was read."""
    if isinstance(choice, Additive) and choice.needs_ring:
        return read_polynomial(choice.target.delta, poly)
    if poly is not None:
        raise InputError(f"the {choice.name} construction uses no polynomial; leave it out")
    return (), []


def build(choice: Additive | Product, polynomial: Polynomial) -> Partition | ProductCode:
    with progress_bar("constructing") as progress:
        return choice.build(polynomial, progress)


@overload
def construct(delta: int, *, method: str = ..., poly: Poly = ...) -> Partition: ...
@overload
def construct(delta: str, *, method: str = ..., poly: Poly = ...) -> Partition | ProductCode: ...
def construct(
    delta: int | str, *, method: str = "auto", poly: Poly = None
) -> Partition | ProductCode:
    """A 1-perfect code, with no search. `certify` checks it, and `Code` puts it to use.

    Args:
        delta: A number from 2 to 31 asks for a partition of GR(4^delta) less 0, invariant under
            xi. A graph such as "D(3,15)" asks for any code there, additive if possible, and one
            with a split such as "D(8,1+4)" for an additive code.
        method: `auto` takes the first of these that applies.
            `paper`: Theorem 3 of the paper, for odd delta. It is invariant under the Frobenius
            map unless 3 divides delta. For even delta this means `symmetric`.
            `symmetric`: a partition invariant under xi and the Frobenius map, for every delta.
            `recursive`: an additive code for any admissible split, up to 2^24 syndromes.
            `product`: a code that need not be additive, in any graph that has a perfect code.
        poly: The ring's basic primitive polynomial, for `paper` and `symmetric`: a text, or
            coefficients from the constant term on.

    Returns:
        A `Partition`, or a `ProductCode` from the product method.

    Raises:
        NoCodeError: There is no such code. The error has the reason and a `certificate`.
        InputError: The request is malformed, or the code exists but is past a limit.

    >>> import doobcodes
    >>> doobcodes.construct(5).symmetry
    ('xi', 'frobenius')
    >>> doobcodes.certify(doobcodes.construct("D(8,1+4)")).status
    'valid'
    >>> doobcodes.construct("D(3,15)")
    ProductCode(m=3, n=15)
    """
    choice = choose_construction(delta, method)
    polynomial, _ = choose_polynomial(choice, poly)
    return build(choice, polynomial)


def no_code_result(error: NoCodeError) -> Result:
    details = {"claims": error.certificate.claims, "witness": error.witness}
    return Result("impossible", str(error), details, certificate=error.certificate)


def cyclic(delta: int | str) -> Result:
    """Is there a cyclic 1-perfect code, additive or not, in this graph?

    Args:
        delta: A graph such as "D(2,1)", with m >= 1 and numbers of up to 600 digits. A number from
            2 to 1000 stands for the paper's D(m,n), with n = 2^delta - 1 and m = n(n - 1)/6.

    Returns:
        The status `found` or `impossible`, with a certificate, or `unknown` where the question is
        open. For a graph, `additive_exists` says whether an additive code is cyclic.

    Raises:
        InputError: The graph has m = 0. Or its name has a split, such as "D(7,4+3)", and the
            graph's cyclic code has another. Elsewhere a split does not change the answer.

    Example:
        >>> from doobcodes import cyclic
        >>> cyclic(3).status, cyclic(5).status
        ('found', 'impossible')
        >>> [cyclic(graph).status for graph in ("D(2,1)", "D(10,1)", "D(40,5)")]
        ['found', 'impossible', 'unknown']
    """
    if not isinstance(delta, str):
        return _cyclic_in_family(require_integer(delta, "delta", 2, MAX_DELTA))
    graph = parse_graph(delta)
    result = _cyclic_in_graph(graph)
    exists = result.status == "found"
    if exists and graph.n_prime not in (None, result["claims"]["n_prime"]):
        own = replace(graph, n_prime=result["claims"]["n_prime"])
        raise InputError(
            f"`cyclic` answers for a whole graph, and no additive code with the split {graph} is "
            f'cyclic, though one in {own} is: `doob cyclic "D({graph.m},{graph.n})"`'
        )
    details = {"m": graph.m, "n": graph.n, "additive_exists": exists}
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
    if n == 2**delta - 1 and 6 * m == n * (n - 1):  # Coq can check the family's certificates.
        return _cyclic_in_family(delta)
    with contextlib.suppress(InvalidError):
        return _no_cyclic_code(no_cyclic_in_graph(m, n))
    if (m, n) == (2, 1):
        return _cyclic_code(_swapped_sixtuples())
    family = "m = n = (64^i - 1)/9" if m == n else "n = (4^j - 1)/3 and m = 2^(2j-1) n"
    message = (
        f"whether D({m},{n}) has a cyclic 1-perfect code is open\n"
        "no additive code there is cyclic, by a written proof (docs/mathematics.md)\n"
        f"for other codes the proof leaves out the graphs with {family}, and this is one"
    )
    return Result("unknown", message)


def _swapped_sixtuples() -> CheckMatrix:
    """A code in D(2,1+0). Its columns in GR(4^2) are 1 and xi, times 1, 1 + 2 xi and 2.

    Multiplication by 1 + 2 xi swaps the first two pairs and fixes the third, so it is the shift.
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

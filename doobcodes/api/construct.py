"""`construct` gives a perfect code by formula, or the reason that there is none."""

from collections.abc import Sequence
from typing import Any, NamedTuple, overload

from algebraic.methods import SUMMARIES, Additive, Product, choose, choose_for_delta
from certify.certificate import Certificate, document
from certify.refutations.no_code import refutation
from doobcodes.codes.partition import Partition, public_partition
from doobcodes.kinds.no_code import code_that_exists
from doobcodes.kinds.table import argument, verdict
from doobcodes.render.progress import progress_bar
from doobcodes.result import Result
from doobcore.arithmetic.polynomial import Polynomial
from doobcore.graph import parse_graph
from doobcore.paste.polynomial import read_polynomial
from doobcore.product import ProductCode
from doobcore.runtime.errors import InputError, InvalidError, require_choice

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
        """Let the error be pickled, so that it can come back from a pool of processes."""
        return NoCodeError, (self.certificate,)


class Plan(NamedTuple):
    """A plan says what `construct` will build, and has notes on what was assumed."""

    choice: Additive | Product
    polynomial: Polynomial
    """The polynomial is empty if the construction needs no ring."""
    notes: list[str]


def plan_construction(target: int | str, *, method: str, poly: Poly) -> Plan:
    """Choose the construction and its polynomial, or refuse the request before any work."""
    require_choice(method, "method", list(SUMMARIES))
    if isinstance(target, str):
        graph = parse_graph(target)
        if certificate := refutation(graph.m, graph.n, graph.n_prime):
            raise NoCodeError(certificate)
        choice = choose(graph, method)
    else:
        choice = choose_for_delta(target, method)
    if isinstance(choice, Additive) and choice.method.needs_ring:
        polynomial, notes = read_polynomial(choice.target.delta, poly)
        return Plan(choice, polynomial, [*choice.notes, *notes])
    if poly is not None:
        raise InputError(f"the {choice.name} construction uses no polynomial; leave it out")
    return Plan(choice, (), list(choice.notes))


@overload
def construct(delta: int, *, method: str = ..., poly: Poly = ...) -> Partition: ...
@overload
def construct(delta: str, *, method: str = ..., poly: Poly = ...) -> Partition | ProductCode: ...
def construct(
    delta: int | str, *, method: str = "auto", poly: Poly = None
) -> Partition | ProductCode:
    """Build a 1-perfect code, with no search. `certify` checks it, and `Code` puts it to use.

    Args:
        delta: A number from 2 to 31 asks for a partition of GR(4^delta) less 0, invariant under
            xi. A graph such as "D(3,15)" asks for any code there, additive if possible, and one
            with a split such as "D(8,1+4)" for an additive code.
        method: `auto` takes the first of these that applies.
            `paper`: Theorem 3 of the paper, for odd delta. It is invariant under the Frobenius
            map unless 3 divides delta.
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
    plan = plan_construction(delta, method=method, poly=poly)
    with progress_bar("constructing") as progress:
        code = plan.choice.build(plan.polynomial, progress)
    return code if isinstance(code, ProductCode) else public_partition(code)


def no_code_result(error: NoCodeError) -> Result:
    details = {"claims": error.certificate.claims, "witness": error.witness}
    return Result("impossible", str(error), details, certificate=error.certificate)

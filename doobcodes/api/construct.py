"""`construct`: the algebraic route to a partition."""

from collections.abc import Sequence

from algebraic.construction import base_sixtuple_count, build
from doobcodes.progress import progress_bar
from doobcore.arithmetic.polynomial import choose_polynomial
from doobcore.partition import Partition


def construct(
    delta: int, *, method: str = "paper", poly: str | Sequence[int] | None = None
) -> Partition:
    """The xi-invariant partition of GR(4^delta) less 0, for odd delta from 3 to 31.

    `paper` is Theorem 3 of the paper, Frobenius-invariant unless 3 divides delta. `symmetric` is
    Frobenius-invariant always. `poly` is a text, or coefficients from the constant term on.
    """
    base_sixtuple_count(delta, method)
    with progress_bar("constructing") as progress:
        return build(choose_polynomial(int(delta), poly), method, progress)

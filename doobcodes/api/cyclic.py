"""`cyclic`: a cyclic code, or the argument that there is none."""

from certify.certificate import (
    certify_cyclic,
    certify_no_cyclic,
)
from certify.codes.cyclic import MAX_DELTA
from doobcodes.kinds.table import argument, verdict
from doobcodes.result import Result
from doobcore.partition import CheckMatrix
from doobcore.runtime.errors import InternalError, InvalidError, require_integer


def cyclic(delta: int) -> Result:
    """Is there a cyclic 1-perfect code, additive or not, in the paper's graph for this delta?

    Args:
        delta: From 2 to 1000. The graph is D(m,n), with n = 2^delta - 1 and m = n(n - 1)/6.

    Returns:
        The status `found` or `impossible`, with a certificate.

    Example:
        >>> from doobcodes import cyclic
        >>> cyclic(3).status, cyclic(5).status
        ('found', 'impossible')
    """
    delta = require_integer(delta, "delta", 2, MAX_DELTA)
    try:
        certificate = certify_no_cyclic(delta)
    except InvalidError:  # The lemma leaves this case open, so try the paper's code.
        return _cyclic_code(delta)
    answer, trust = verdict(certificate).split("\n")
    message = "\n".join([answer, *argument(certificate), trust])
    return Result("impossible", message, {"claims": certificate.claims}, (), certificate)


def _cyclic_code(delta: int) -> Result:
    from doobcodes.api.construct import construct
    from doobcodes.codes.layout import layout_of
    from doobcodes.exports.formats import plain_rows

    partition = construct(delta)
    layout = layout_of(partition)
    matrix = CheckMatrix(layout.check_matrix(), layout.m)
    try:
        certificate = certify_cyclic(matrix)
    except InvalidError as error:
        raise InternalError(f"expected a cyclic code at delta = {delta}: {error}") from None
    rows = [row.decode().rstrip() for row in plain_rows(matrix)]
    lines = [verdict(certificate), "check matrix:", *rows]
    lines.append("the shift moves each column pair, and each single column, one place to the right")
    details = {"claims": certificate.claims, "check_matrix": matrix.rows.tolist()}
    return Result("found", "\n".join(lines), details, (partition,), certificate)

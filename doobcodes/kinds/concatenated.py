"""Present the certificate of a cyclic code in D(n,n): the kind `cyclic-concatenated`."""

from certify.stated import Verified
from doobcodes.render.content import Content, Table
from doobcore.concatenated import INNER_N, ConcatenatedCode

_LABELS_IN_A_ROW = 2
"""This many labels of the largest field fit on a line of a page."""


def _code(found: Verified) -> ConcatenatedCode:
    assert isinstance(found.code, ConcatenatedCode)
    return found.code


def verdict(found: Verified) -> str:
    code, size_log4 = _code(found), found.claims["size_log4"]
    return (
        f"a cyclic 1-perfect code in D({code.m},{code.n}) with 4^{size_log4} words\n"
        f"it joins {code.n // INNER_N:,} words of D(7,7) over GF(64^{code.degree}), with the "
        f"polynomial {code.modulus:#x} and theta = {code.theta:#x}"
    )


def _argument(code: ConcatenatedCode) -> list[str]:
    return [
        f"Put $n = {code.n} = 7N$. For $k < N$, the places $k$, $k + N$, and so on of each kind "
        "hold a word $w_k$ of $D(7,7)$. Its syndrome in the inner code has a label $u_k$ in the "
        f"field of $64^{code.degree}$ elements. With $β = x^9$, the code is the set of words for "
        "which the sum $S$ of all $β^k u_k$ is 0.",
        "The verifier has checked that the inner code is 1-perfect and cyclic, and that the labels "
        "are the 64 elements of the plane $W$ that 1 and $θ$ span over GF(8). So the errors in "
        "$w_k$ change $S$ by each nonzero element of $β^k W$ once.",
        "It has checked that $x$ is primitive, and that the nine points $y$ of $W$ have different "
        "nonzero powers $y^n$. So each nonzero element of the field lies in just one plane "
        "$β^k W$, and the code is 1-perfect.",
        "It has checked that shifting an inner word multiplies its label by $β^N$. The shift of a "
        "whole word moves each $w_k$ to the next place, and the last one, shifted, to the first. "
        "So it multiplies $S$ by $β$, and the code is cyclic.",
    ]


def report(found: Verified) -> Content:
    code = _code(found)
    graph = f"$D({code.m},{code.n})$"
    claim = (
        f"The code with these data is 1-perfect in {graph}, is invariant under the shift of both "
        f"kinds of coordinate, and has $4^{found.claims['size_log4']}$ words."
    )
    inner = [[str(number), row] for number, row in enumerate(code.inner, 1)]
    labels = [
        [str(start), " ".join(map(hex, code.labelling[start : start + _LABELS_IN_A_ROW]))]
        for start in range(0, len(code.labelling), _LABELS_IN_A_ROW)
    ]
    note = (
        "An element of the field is written as the number whose bits are its coefficients. So the "
        f"field has the polynomial {code.modulus:#x}, and $θ$ is {code.theta:#x}. The syndrome "
        "$(a, b, c)$ has the number $a + 4b + 16c$."
    )
    content = Content(f"A cyclic 1-perfect code in {graph}", [claim], _argument(code))
    content.tables += [
        Table("The inner code", "This is its check matrix.", ["row", "entries"], inner),
        Table("Labels", note, ["from syndrome", "labels"], labels),
    ]
    return content

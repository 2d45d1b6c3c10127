"""The words for the kind `no-cyclic`."""

from typing import Any

from certify.stated import Verified
from doobcodes.render.content import Content


def verdict(claims: dict[str, Any]) -> str:
    return (
        f"D({claims['m']},{claims['n']}) has no cyclic 1-perfect code, additive or not\n"
        "the arithmetic is checked; the conclusion rests on the fixed-coordinates lemma: "
        "a written proof, which `doob verify CERTIFICATE --coq FILE.v` has Coq check too"
    )


def _argument(claims: dict[str, Any], evidence: dict[str, Any]) -> list[str]:
    """The proof of the fixed-coordinates lemma, with this case's numbers."""
    counts = {"K4": claims["n"], "Shrikhande": claims["m"]}
    fixed = evidence["fixed"]
    (moved,) = counts.keys() - {fixed}
    return [
        f"Take the cyclic shift to the power {counts[fixed]}. It fixes each {fixed} coordinate and "
        f"moves each {moved} coordinate, since {counts[moved]} does not divide {counts[fixed]}.",
        f"A word that is 0 in all {moved} coordinates is then fixed, and so is its one nearest "
        f"codeword. That codeword is 0 there too: a single nonzero {moved} entry would move.",
        f"So such codewords form a 1-perfect code on the {fixed} coordinates alone, and the size "
        f"of a ball there, {evidence['ball']}, must divide a power of 2.",
        f"But it has the odd factor {evidence['odd_part']}.",
    ]


def report(found: Verified) -> Content:
    graph = f"$D({found.claims['m']},{found.claims['n']})$"
    claim = (
        f"No 1-perfect code in {graph}, additive or not, is invariant under the shift of "
        "both kinds of coordinate."
    )
    steps = _argument(found.claims, found.evidence)
    return Content(f"No cyclic code in {graph}", [claim], steps)

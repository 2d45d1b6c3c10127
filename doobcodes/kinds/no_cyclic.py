"""Present the certificates of the kinds `no-cyclic` and `no-cyclic-in-graph`."""

from typing import Any

from certify.stated import Verified
from doobcodes.render.content import Content


def verdict(found: Verified) -> str:
    proof = "the fixed-coordinates lemma: a written proof"
    if found.evidence.get("reason") == "prime weight":
        proof = "the fixed-coordinates lemma and the prime-weight lemma: written proofs"
    m, n = found.claims["m"], found.claims["n"]
    return (
        f"D({m},{n}) has no cyclic 1-perfect code, additive or not\n"
        f"the arithmetic is checked; the conclusion rests on {proof}, which "
        "`doob verify CERTIFICATE --coq FILE.v` has Coq check too"
    )


def _fixed_coordinates(m: int, n: int, fixed: str, odd_part: int) -> list[str]:
    """Return the proof of the fixed-coordinates lemma, with this case's numbers."""
    if fixed == "K4":
        fixed, moved, fixed_count, moved_count, ball = "$K4$", "Shrikhande", n, m, 3 * n + 1
    else:
        moved, fixed_count, moved_count, ball = "$K4$", m, n, 6 * m + 1
    return [
        f"Take the cyclic shift to the power {fixed_count}. It fixes each {fixed} coordinate and "
        f"moves each {moved} coordinate, since {moved_count} does not divide {fixed_count}.",
        f"A word that is 0 in all {moved} coordinates is then fixed, and so is its one nearest "
        f"codeword. That codeword is 0 there too: a single nonzero {moved} entry would move.",
        f"So such codewords form a 1-perfect code on the {fixed} coordinates alone, and the size "
        f"of a ball there, {ball}, must divide a power of 2.",
        f"But it has the odd factor {odd_part}.",
    ]


def _prime_weight(m: int, n: int, factor: int) -> list[str]:
    """Return the proof of the prime-weight lemma, with this case's numbers."""
    q = 3 * n + 1
    return [
        f"Written proof: the cyclic shift to the power {n} fixes each $K4$ coordinate, and "
        f"generates a group of order $r = {m // n}$. If an element other than 1 fixes a "
        "Shrikhande part $y$, then the $x$ for which $(y, x)$ is a codeword form a 1-perfect code "
        "on the $K4$ coordinates. Take a ball there around such an $x$ for $y = 0$. It has "
        f"$q = {q}$ words.",
        "Written proof: let an odd prime $p$ divide $r$. Such $y$ of weight $p$ form $2q - 2$ "
        "orbits of size $r/p$. Let $t(x)$ count those that make a codeword with $x$. Over the "
        "ball, $t$ adds up to $2q - 2$, and counting the codewords of each weight shows that it "
        "is constant modulo $p$.",
        "Written proof: the mean of $t$ is below 2, so that constant is 0 or 1. Hence $p$ divides "
        f"$q - 1 = {q - 1}$ or $q - 2 = {q - 2}$.",
        f"Checked: $r$ has the odd factor {factor}, which is prime to both.",
    ]


def _content(claims: dict[str, Any], steps: list[str]) -> Content:
    graph = f"$D({claims['m']},{claims['n']})$"
    claim = (
        f"No 1-perfect code in {graph}, additive or not, is invariant under the shift of "
        "both kinds of coordinate."
    )
    return Content(f"No cyclic code in {graph}", [claim], steps)


def report(found: Verified) -> Content:
    m, n = found.claims["m"], found.claims["n"]
    steps = _fixed_coordinates(m, n, found.evidence["fixed"], found.evidence["odd_part"])
    return _content(found.claims, steps)


def graph_report(found: Verified) -> Content:
    m, n, reason, factor = (found.evidence[name] for name in ("m", "n", "reason", "factor"))
    if reason == "prime weight":
        return _content(found.claims, _prime_weight(m, n, factor))
    *written, checked = _fixed_coordinates(m, n, reason.removeprefix("fixed "), factor)
    steps = [f"Written proof: {step[0].lower()}{step[1:]}" for step in written]
    steps.append(f"Checked: {checked.removeprefix('But ')}")
    return _content(found.claims, steps)

"""Present the certificates of the kinds `no-cyclic` and `no-cyclic-in-graph`."""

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
        f"take the cyclic shift to the power {fixed_count}. It fixes each {fixed} coordinate and "
        f"moves each {moved} coordinate, since {moved_count} does not divide {fixed_count}.",
        f"a word that is 0 in all {moved} coordinates is then fixed, and so is its one nearest "
        f"codeword. That codeword is 0 there too: a single nonzero {moved} entry would move.",
        f"so such codewords form a 1-perfect code on the {fixed} coordinates alone, and the size "
        f"of a ball there, {ball}, must divide a power of 2.",
        f"that size has the odd factor {odd_part}.",
    ]


def _prime_weight(m: int, n: int, factor: int) -> list[str]:
    """Return the proof of the prime-weight lemma, with this case's numbers."""
    q = 3 * n + 1
    return [
        f"the cyclic shift to the power {n} fixes each $K4$ coordinate, and "
        f"generates a group of order $r = {m // n}$. If an element other than 1 fixes a "
        "Shrikhande part $y$, then the $x$ for which $(y, x)$ is a codeword form a 1-perfect code "
        "on the $K4$ coordinates. Take a ball there around such an $x$ for $y = 0$. It has "
        f"$q = {q}$ words.",
        "let an odd prime $p$ divide $r$. Such $y$ of weight $p$ form $2q - 2$ "
        "orbits of size $r/p$. Let $t(x)$ count those that make a codeword with $x$. Over the "
        "ball, $t$ adds up to $2q - 2$, and counting the codewords of each weight shows that it "
        "is constant modulo $p$.",
        "the mean of $t$ is below 2, so that constant is 0 or 1. Hence $p$ divides "
        f"$q - 1 = {q - 1}$ or $q - 2 = {q - 2}$.",
        f"$r$ has the odd factor {factor}, which is prime to both.",
    ]


def report(found: Verified) -> Content:
    """Return the report on a graph with no cyclic code, which marks what the verifier checks."""
    m, n, evidence = found.claims["m"], found.claims["n"], found.evidence
    reason = evidence.get("reason") or evidence["fixed"]
    factor = evidence.get("factor") or evidence["odd_part"]
    if reason == "prime weight":
        *written, checked = _prime_weight(m, n, factor)
    else:
        *written, checked = _fixed_coordinates(m, n, reason.removeprefix("fixed "), factor)
    steps = [*(f"Written proof: {step}" for step in written), f"Checked: {checked}"]
    claim = (
        f"No 1-perfect code in $D({m},{n})$, additive or not, is invariant under the shift of "
        "both kinds of coordinate."
    )
    return Content(f"No cyclic code in $D({m},{n})$", [claim], steps)

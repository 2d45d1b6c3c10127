"""The theorems for a graph of any size: no code, no additive code, and a product code.

Each follows from a general theorem in `proofs/`. Coq only checks its conditions, on binary numbers.
"""

from certify.refutations.no_code import odd_part
from certify.stated import Verified
from doobcodes.exports.coq.script import EVALUATE, Script
from doobcore.product import FACTORS, ProductCode

_OBSTACLES = {
    "no subgroup": "NoSubgroup {odd_part}",
    "too many doubles": "TooManyDoubles",
    "too few doubles": "TooFewDoubles",
    "one triple": "OneTriple",
}


def _binary(number: int) -> str:
    """A natural number that the checker can read without counting up to it."""
    return f"(N.to_nat {number})"


def no_code_script(verified: Verified) -> Script:
    m, n = (_binary(verified.claims[name]) for name in ("m", "n"))
    script = Script("CheckNoCode")
    factor = script.define("odd_part", f"{verified.evidence['odd_part']}%N")
    script.conclude(
        "no_code",
        f"  ~ exists C, perfect {m} {n} C",
        f"apply (check_no_code_sound {factor}). {EVALUATE}",
    )
    return script


def no_additive_script(verified: Verified) -> Script:
    claims, evidence = verified.claims, verified.evidence
    m, n, n_prime = (_binary(claims[name]) for name in ("m", "n", "n_prime"))
    script = Script("CheckNoAdditive")
    obstacle = _OBSTACLES[evidence["reason"]].format(odd_part=odd_part(evidence["two_torsion"]))
    reason = script.define("the_reason", obstacle)
    script.conclude(
        "no_additive_code",
        f"  ~ exists C, perfect {m} {n} C /\\ additive_code {n_prime} C",
        f"apply (check_no_additive_sound {reason}). {EVALUATE}",
    )
    return script


def product_script(verified: Verified) -> Script:
    """A kind of factor that the code lacks gets empty strings."""
    code = verified.code
    assert isinstance(code, ProductCode)
    script = Script("CheckProduct")
    strings = [
        "(digits {}%uint, digits {}%uint)".format(*code.factors[name])
        if name in code.factors
        else "([], [])"
        for name in FACTORS
    ]
    labels = script.define_list("the_labels", "vector * vector", strings, "")
    check_digits = 2 * code.m + code.n - verified.claims["size_log4"]
    rank = max(check_digits - 1, 0)
    graph = f"{_binary(code.m)} {_binary(code.n)}"
    script.conclude(
        "perfect_code",
        f"  perfect {graph} (product_code {labels} {rank} {graph})",
        f"apply check_product_sound. {EVALUATE}",
    )
    return script

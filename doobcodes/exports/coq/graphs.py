"""Write the theorems for graphs of any size: a code by formula, or no code of some kind.

Each follows from a general theorem in `proofs/`. Coq only checks its conditions, on binary numbers.
"""

from certify.refutations.no_code import odd_part
from certify.stated import Verified
from doobcodes.exports.coq.codes import define_matrix, step_back
from doobcodes.exports.coq.script import Script, binary, listed
from doobcore.arithmetic import z4
from doobcore.arithmetic.integers import prime_factors
from doobcore.concatenated import ConcatenatedCode
from doobcore.product import FACTORS, ProductCode

_OBSTACLES = {
    "no subgroup": "NoSubgroup {odd_part}",
    "too many doubles": "TooManyDoubles",
    "too few doubles": "TooFewDoubles",
    "one triple": "OneTriple",
    "fixed Shrikhande": "FixedPart FixedShrikhande",
    "fixed K4": "FixedPart FixedK4",
    "prime weight": "PrimeWeight",
}


def no_code_script(verified: Verified) -> Script:
    """Return the file for a graph that has no 1-perfect code."""
    m, n = (binary(verified.claims[name]) for name in ("m", "n"))
    script = Script("CheckNoCode")
    factor = script.define("odd_part", f"{verified.evidence['odd_part']}%N")
    statement = f"  ~ exists C, perfect {m} {n} C"
    tactic = f"apply (check_no_code_sound {factor})"
    return script.conclude("no_code", statement, tactic)


def no_cyclic_script(verified: Verified) -> Script:
    """Return the file for a graph of the paper's family that has no cyclic 1-perfect code."""
    claims, evidence = verified.claims, verified.evidence
    script = Script("CheckNoCyclic")
    names = [
        script.define(name, f"{evidence[name]}%N") for name in ("remainder", "ball", "odd_part")
    ]
    fixed = "FixedK4" if evidence["fixed"] == "K4" else "FixedShrikhande"
    delta, m, n = (binary(claims[name]) for name in ("delta", "m", "n"))
    statement = (
        f"  ~ has_cyclic_code {m} {n} /\\\n  family_m {delta} = {m} /\\ family_n {delta} = {n}"
    )
    tactic = f"apply (check_no_cyclic_sound {fixed} {' '.join(names)})"
    return script.conclude("no_cyclic_code", statement, tactic)


def no_additive_script(verified: Verified) -> Script:
    """Return the file for a split that has no additive 1-perfect code."""
    claims, evidence = verified.claims, verified.evidence
    m, n, n_prime = (binary(claims[name]) for name in ("m", "n", "n_prime"))
    script = Script("CheckNoAdditive")
    obstacle = _OBSTACLES[evidence["reason"]].format(odd_part=odd_part(evidence["two_torsion"]))
    reason = script.define("the_reason", obstacle)
    statement = f"  ~ exists C, perfect {m} {n} C /\\ additive_code {n_prime} C"
    tactic = f"apply (check_no_additive_sound {reason})"
    return script.conclude("no_additive_code", statement, tactic)


def product_script(verified: Verified) -> Script:
    """Return the file for a product code. A kind of factor that it lacks gets empty labels."""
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
    graph = f"{binary(code.m)} {binary(code.n)}"
    statement = f"  perfect {graph} (product_code {labels} {rank} {graph})"
    tactic = "apply check_product_sound"
    return script.conclude("perfect_code", statement, tactic)


def no_cyclic_in_graph_script(verified: Verified) -> Script:
    """Return the file for a Doob graph that has no cyclic 1-perfect code."""
    m, n = (binary(verified.claims[name]) for name in ("m", "n"))
    script = Script("CheckNoCyclicInGraph")
    reason = script.define("the_reason", _OBSTACLES[verified.evidence["reason"]])
    factor = script.define("the_factor", f"{verified.evidence['factor']}%N")
    statement = f"  ~ has_cyclic_code {m} {n}"
    tactic = f"apply (check_no_cyclic_in_graph_sound {reason} {factor})"
    return script.conclude("no_cyclic_code", statement, tactic)


def _factorisation(number: int) -> list[int]:
    """Return the prime factors of a number, each as often as it occurs."""
    factors = []
    for prime in prime_factors(number):
        while number % prime == 0:
            factors.append(prime)
            number //= prime
    return factors


def concatenated_script(verified: Verified) -> Script:
    """Return the file for a cyclic 1-perfect code in D(n,n). Coq needs only labels, no theta."""
    assert isinstance(verified.code, ConcatenatedCode)
    n, inner = verified.code.n, verified.code.inner_matrix
    polynomial, labels = verified.code.modulus, verified.code.labelling
    script = Script("CheckConcatenated")
    define_matrix(script, inner.rows.T, {"m": inner.m, "n_prime": inner.n_prime})
    reduce, _, pivots = z4.reduction(inner.rows)
    back = script.define_vectors("back_columns", step_back(inner, reduce, pivots).T)
    primes = script.define("the_primes", listed(_factorisation(9 * n), "N"))
    table = script.define("the_labels", listed(labels, "N"))
    code = f"(concatenated_code {polynomial} H {table} {binary(n)})"
    statement = f"  perfect {binary(n)} {binary(n)} {code} /\\\n  cyclic {code}"
    tactic = f"apply (check_concatenated_sound {primes} {back})"
    return script.conclude("cyclic_code", statement, tactic)

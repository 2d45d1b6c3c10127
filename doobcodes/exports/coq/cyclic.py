"""Write the theorems on cyclic codes in any Doob graph: that there is one, or that there is none.

Each follows from a general theorem in `proofs/`. Coq only checks its conditions, on binary numbers.
"""

from certify.stated import Verified
from doobcodes.exports.coq.codes import define_matrix, step_back
from doobcodes.exports.coq.script import Script, binary, listed
from doobcore.arithmetic import z4
from doobcore.arithmetic.integers import prime_factors
from doobcore.concatenated import ConcatenatedCode

_OBSTACLES = {
    "fixed Shrikhande": "FixedPart FixedShrikhande",
    "fixed K4": "FixedPart FixedK4",
    "prime weight": "PrimeWeight",
}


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

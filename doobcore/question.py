"""A `Question` asks the solver for a partition with given block counts and a given group."""

from dataclasses import dataclass
from typing import Any

from doobcore.partition import (
    Symmetry,
    as_polynomial,
    check_module,
    module_name,
    parse_symmetry,
    symmetry_json,
)
from doobcore.runtime.errors import InputError, brief, require_fields, require_integer, require_list

Params = tuple[int, int, int]
"""The counts (m, n', n'') are those of sixtuples, order-2 triples and triples {c, 2c, -c}."""

TRIPLES = ("teichmuller", "any")


def params_for(delta: int, gamma: int, n_double_prime: int) -> Params | None:
    """Return the solution of the counting equations with this n'', if there is one.

    The two kinds of triple share the elements of order 2: 3n' + n'' = 2^(delta + gamma) - 1.
    All blocks share the module: 6m + 3n' + 3n'' = 4^delta 2^gamma - 1. Each {c, 2c, -c} takes
    a double, so n'' < 2^delta.
    """
    n_prime, rest = divmod(2 ** (delta + gamma) - 1 - n_double_prime, 3)
    m, other_rest = divmod(4**delta * 2**gamma - 1 - 3 * (n_prime + n_double_prime), 6)
    fits = rest == other_rest == 0 and 0 <= n_double_prime < 2**delta
    return (m, n_prime, n_double_prime) if fits else None


@dataclass(frozen=True)
class Question:
    """A question names a module, block counts and a group. `from_json` checks that they fit."""

    delta: int
    gamma: int
    polynomial: tuple[int, ...]
    symmetry: tuple[Symmetry, ...]
    permutation: bool
    """If true, a group element that fixes a block must fix it pointwise."""
    params: Params
    triples: str
    """The value `teichmuller` prescribes the triples of the powers of xi, and `any` none."""

    def to_json(self) -> dict[str, Any]:
        return {
            "delta": self.delta,
            "gamma": self.gamma,
            "polynomial": list(self.polynomial),
            "symmetry": [symmetry_json(entry) for entry in self.symmetry],
            "permutation": self.permutation,
            "params": list(self.params),
            "triples": self.triples,
        }

    @classmethod
    def from_json(cls, document: Any) -> "Question":
        require_fields(document, "the question", *cls.__dataclass_fields__)
        delta, gamma = check_module(document["delta"], document["gamma"])
        polynomial = as_polynomial(document["polynomial"], delta)
        if not isinstance(document["permutation"], bool):
            raise InputError(f"permutation is true or false, not {brief(document['permutation'])}")
        if document["triples"] not in TRIPLES:
            raise InputError(f"triples is teichmuller or any, not {brief(document['triples'])}")
        m, n_prime, n_double_prime = (
            require_integer(count, "each of m, n' and n''", 0, 2**62)
            for count in require_list(document["params"], "params (m, n', n'')", 3)
        )
        params = m, n_prime, n_double_prime
        _check_params(delta, gamma, params)
        if document["triples"] == "teichmuller" and (gamma or n_prime):
            raise InputError("Teichmueller triples need gamma = 0 and n' = 0; use `any`")
        symmetry = parse_symmetry(document["symmetry"], "symmetry", delta, gamma)
        permutation, triples = document["permutation"], document["triples"]
        return cls(delta, gamma, polynomial, symmetry, permutation, params, triples)


def _check_params(delta: int, gamma: int, params: Params) -> None:
    name = module_name(delta, gamma)
    if gamma % 2:
        raise InputError(f"gamma must be even: 3 does not divide the size of {name} less one")
    if params != params_for(delta, gamma, params[2]):
        counts = range(2**delta - 1, -1, -3)
        fitting = [",".join(map(str, params_for(delta, gamma, k) or ())) for k in counts[:11]]
        raise InputError(
            f"(m, n', n'') = {params} fails the counting equations for {name}; they allow "
            + "  ".join(fitting + ["..."] * (len(counts) > 11))
        )

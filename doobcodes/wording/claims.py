"""Claims and questions in plain words."""

from typing import Any

from doobcodes.wording.no_code import describe_no_code
from doobcodes.wording.product import describe_product
from doobcore.arithmetic.polynomial import format_polynomial
from doobcore.graph import graph_name
from doobcore.partition import module_name


def generator_name(entry: Any, index: int) -> str:
    return entry if isinstance(entry, str) else f"matrix {index + 1}"


def group_name(symmetry: list[Any]) -> str:
    return ", ".join(generator_name(entry, i) for i, entry in enumerate(symmetry)) or "none"


def purity(pure: bool) -> str:
    return (
        "a pure coordinate permutation, for a suitable choice of columns"
        if pure
        else "an automorphism that also turns some coordinates within themselves"
    )


def group_turns(claims: dict[str, Any]) -> str:
    """The warning for a group that is not pure although each generator is. Otherwise empty."""
    each_pure = all(entry["pure_permutation"] for entry in claims.get("symmetries", []))
    if not each_pure or claims.get("group_pure_permutation", True):
        return ""
    return (
        "the group as a whole is not pure: no one choice of columns suits all the generators, "
        "since some product of them turns a coordinate within itself"
    )


def describe_code(claims: dict[str, Any]) -> str:
    graph = graph_name(claims["m"], claims["n_prime"], claims["n_double_prime"])
    lines = [
        f"a partition of {module_name(claims['delta'], claims['gamma'])} less 0, "
        f"so a 1-perfect code in {graph} with 4^{claims['size_log4']} words"
    ]
    for index, symmetry in enumerate(claims.get("symmetries", [])):
        name = generator_name(symmetry["generator"], index)
        lines.append(f"symmetry {name}: {purity(symmetry['pure_permutation'])}")
    if caveat := group_turns(claims):
        lines.append(caveat)
    if claims.get("cyclic"):
        lines.append("the code is cyclic: shifting both groups of coordinates at once keeps it")
    return "\n".join(lines)


def describe_question(question: dict[str, Any]) -> str:
    group = group_name(question["symmetry"])
    return (
        f"{graph_name(*question['params'])} on "
        f"{module_name(question['delta'], question['gamma'])}; "
        f"symmetry: {group}{' (pure coordinate permutations only)' * question['permutation']}; "
        f"triples: {question['triples']}; polynomial: {format_polynomial(question['polynomial'])}"
    )


def no_cyclic_argument(claims: dict[str, Any], evidence: dict[str, Any]) -> list[str]:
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


def describe_claims(kind: str, claims: dict[str, Any]) -> str:
    if kind == "product":
        return describe_product(claims)
    if kind in ("no-code", "no-additive-code"):
        return describe_no_code(kind, claims)
    if claims.get("partition_exists") is False:
        return f"no partition exists for {describe_question(claims)}"
    if kind == "no-cyclic":
        return (
            f"D({claims['m']},{claims['n']}) has no cyclic 1-perfect code, additive or not\n"
            "the arithmetic is checked; the conclusion rests on the fixed-coordinates lemma: "
            "a written proof, which `doob verify CERTIFICATE --coq FILE.v` has Coq check too"
        )
    return describe_code(claims)

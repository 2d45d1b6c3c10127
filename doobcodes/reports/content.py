"""What a report says, apart from its markup.

Sentences mark mathematics with `$`. They hold only our own words and checked numbers. A user's
text, such as a file name, may stand only in `commands`, which both renderers treat as plain.
"""

import shlex
from dataclasses import dataclass, field
from typing import Any

from certify.claims import choose_method
from certify.verification import Verified
from doobcodes.wording import generator_name, no_cyclic_argument, purity
from doobcore.arithmetic.polynomial import format_polynomial
from doobcore.graph import graph_name
from doobcore.partition import BLOCK_FIELDS, CheckMatrix, Partition, element_text, frobenius_step

_MAX_ROWS = 24
_KINDS = {"sixtuples": "sixtuple", "order2_triples": "order-2 triple", "triples": "triple"}


@dataclass
class Content:
    title: str
    claims: list[str]
    steps: list[str]
    table_title: str = ""
    table: list[list[str]] = field(default_factory=list)
    """The header, then rows of digits and plain words."""
    table_note: str = ""
    trusted: str = ""
    commands: list[str] = field(default_factory=list)


def _module(claims: dict[str, Any]) -> str:
    extra = rf" \times Z_{{2}}^{{{claims['gamma']}}}" if claims["gamma"] else ""
    return f"$Z_{{4}}^{{{claims['delta']}}}{extra}$"


def _polynomial(coefficients: Any) -> str:
    terms = format_polynomial(coefficients).split("+")
    return "$" + " + ".join(t.replace("^", "^{") + "}" * ("^" in t) for t in terms) + "$"


def _generator(entry: Any, index: int) -> str:
    if not isinstance(entry, str):
        rows = ", ".join("".join(map(str, row)) for row in entry["matrix"])
        return f"{generator_name(entry, index)} (rows {rows})"
    name, _, power = entry.partition("^")
    return "$" + {"xi": r"\xi", "frobenius": "f"}[name] + f"^{{{power}}}" * bool(power) + "$"


def _cut(content: Content, header: list[str], rows: list[list[str]], total: int) -> None:
    content.table = [header, *rows[:_MAX_ROWS]]
    if total > _MAX_ROWS:
        content.table_note += (
            f" Shown: {len(content.table) - 1} of {total:,}. The certificate has them all."
        )


def _block_table(content: Content, code: Partition | CheckMatrix) -> None:
    rows = []
    if isinstance(code, Partition):
        content.table_title, total = "Base blocks", code.listed
        content.table_note = "An element is its list of coefficients, with the constant term first."
        for name in reversed(BLOCK_FIELDS):
            share = _MAX_ROWS if name == "sixtuples" or total <= _MAX_ROWS else _MAX_ROWS // 4
            for index, block in enumerate(getattr(code, name)[:share]):
                texts = [
                    element_text(x, code.delta, code.gamma) for x in block.reshape(-1).tolist()
                ]
                rows.append([f"{_KINDS[name]} {index}", *texts, ""][:3])
    else:
        paired = code.m + code.n_prime
        content.table_title, total = "Columns of the check matrix", paired + code.n_double_prime
        content.table_note = "Each column is written from top to bottom."
        for index in range(min(total, _MAX_ROWS)):
            first = index + min(index, paired)
            columns = code.rows[:, first : first + 1 + (index < paired)].T
            rows.append([f"coordinate {index}", *("".join(map(str, c)) for c in columns), ""][:3])
    _cut(content, ["block", "a (or c)", "b"], rows, total)


def _cover_step(code: Partition | CheckMatrix, claims: dict[str, Any]) -> str:
    size = 4 ** claims["delta"] * 2 ** claims["gamma"]
    count = rf"$6 \cdot {claims['m']} + 3 \cdot {claims['n']} = {size - 1}$"
    if isinstance(code, CheckMatrix):
        return (
            f"The columns span {size:,} syndromes. The {count} errors of weight 1 give each "
            "nonzero one once."
        )
    if choose_method(code) == "expansion":
        return (
            f"Closing the {code.listed:,} base blocks under the group gives "
            f"{claims['m'] + claims['n']:,} blocks. Their {count} elements are all different, so "
            "they cover each nonzero element once."
        )
    turns = code.delta // (frobenius_step(code.delta, 0, code.symmetry) or 1)
    return (
        r"Each unit is $t(1 + 2\alpha)$, with $t$ a power of $\xi$. Under $\xi$ and $-1$ the units "
        rf"form {2 ** (code.delta - 1):,} classes $\{{\alpha, \alpha + 1\}}$, on which the group "
        f"acts through one of order {turns}. The {code.listed:,} base blocks meet every orbit of "
        "classes, and all images that pass through one element are the same block. So the images "
        f"cover each of the {count} nonzero elements once."
    )


def _code(found: Verified, code: Partition | CheckMatrix) -> Content:
    claims = found.claims
    graph = f"${graph_name(claims['m'], claims['n_prime'], claims['n_double_prime'])}$"
    binary = f"{claims['n_prime']:,} triples of elements of order 2, " * bool(claims["n_prime"])
    stated = [
        f"The nonzero elements of {_module(claims)} are partitioned into {claims['m']:,} sixtuples "
        rf"$\{{\pm a, \pm b, \pm(a + b)\}}$, {binary}and {claims['n_double_prime']:,} triples "
        rf"$\{{c, 2c, -c\}}$.",
        f"The additive code with these blocks for its check columns is 1-perfect in {graph} "
        f"and has $4^{{{claims['size_log4']}}}$ words.",
    ]
    steps = []
    if isinstance(code, Partition) and code.polynomial:
        n = 2**code.delta - 1
        steps.append(
            f"The polynomial {_polynomial(code.polynomial)} is basic primitive: its root "
            rf"$\xi$ has $\xi^{{{n}}} = 1$ over $Z_{{4}}$ and order {n:,} modulo 2. The Frobenius "
            rf"map $f$ sends $\xi$ to $\xi^{{2}}$."
        )
    steps += [
        (
            "Each block has its type: $a$, $b$ and $a + b$ have order 4 in a sixtuple, and $c$ "
            "has order 4 in a triple."
        ),
        _cover_step(code, claims),
        "The block of a coordinate is the set of syndromes of the errors of weight 1 there. "
        "So each word is a codeword, or becomes one by exactly one such change: the code is "
        "1-perfect.",
    ]
    for index, entry in enumerate(claims.get("symmetries", [])):
        name = _generator(entry["generator"], index)
        stated.append(f"The code is invariant under {name}, {purity(entry['pure_permutation'])}.")
    if claims.get("symmetries"):
        steps.append(
            "The blocks are closed under the group, so each generator permutes the coordinates. "
            "It is pure if none of its powers sends an element to another one of the same block."
        )
    if claims.get("cyclic"):
        stated.append("The code is cyclic: shifting both groups of coordinates at once keeps it.")
        steps.append(
            "The shifted rows of the check matrix lie in the span of its rows, so the shift "
            "keeps the code."
        )
    content = Content(f"A 1-perfect code in {graph}", stated, steps)
    _block_table(content, code)
    return content


def _impossible(found: Verified) -> Content:
    claims, evidence = found.claims, found.evidence
    graph = f"${graph_name(*claims['params'])}$"
    group = " and ".join(_generator(entry, i) for i, entry in enumerate(claims["symmetry"]))
    conditions = [f"it gives a 1-perfect code in {graph}"]
    if group:
        pure = ", which acts by pure coordinate permutations" * claims["permutation"]
        conditions.append(f"it is invariant under the group generated by {group}{pure}")
    if claims["triples"] == "teichmuller":
        conditions.append(r"its triples are those of the powers of $\xi$")
    stated = [
        (
            f"No partition of the nonzero elements of {_module(claims)} has all of this: "
            f"{'; '.join(conditions)}."
        ),
        (
            rf"Here $\xi$ is a root of {_polynomial(claims['polynomial'])}, and $f$ is the "
            "Frobenius map."
        ),
    ]
    items, options = evidence["items"], evidence["options"]
    steps = [
        f"Under the group and $-1$ the nonzero elements form {len(items):,} orbits, the items.",
        "An invariant partition is a union of orbits of disjoint blocks. Such orbits cover "
        f"{len(options):,} different sets of items, the options. A partition would be a choice of "
        "options that covers each item once.",
    ]
    content = Content(f"No additive 1-perfect code in {graph} of the given kind", stated, steps)
    if found.drat:
        cnf, proof = found.drat
        lemmas = sum(not line.startswith("d") for line in proof.splitlines())
        steps.append(
            f"Such a choice would satisfy a formula of {len(cnf):,} clauses. A DRAT proof "
            f"derives the empty clause from it in {lemmas:,} steps, and the checker dratify "
            "accepts the proof."
        )
        return content
    for number, weighting in enumerate(evidence["obstructions"], 1):
        p, each = weighting["modulus"], weighting["triple_weight"]
        total = (sum(weighting["weights"]) + each * claims["params"][2]) % p
        which = "option without a triple" if claims["params"][2] == 1 else "option"
        steps.append(
            f"Weigh the items as in column {number} of the table, and give each triple the "
            f"weight {each}. Modulo {p}, every {which} weighs 0, while the options of a partition "
            f"must add up to {total}."
        )
    steps.append(
        "A partition has just one option with a triple. For each such option, one of these "
        "totals fails."
        if claims["params"][2] == 1
        else "So no choice of options is a partition."
    )
    columns = [weighting["weights"] for weighting in evidence["obstructions"]]
    rows = [
        [item, *map(str, weights)]
        for item, *weights in zip(items, *columns, strict=True)
        if any(weights)
    ]
    content.table_title = "Weights"
    content.table_note = "An item is named by its least element. Those of weight 0 are left out."
    _cut(content, ["item", *(f"column {i + 1}" for i in range(len(columns)))], rows, len(rows))
    return content


def content_of(found: Verified, file_name: str) -> Content:
    trusted = "That leaves to be trusted: the verifier that you run, Python and the machine."
    if found.code is not None:
        content = _code(found, found.code)
    elif found.kind == "impossible":
        content = _impossible(found)
    else:
        graph = f"$D({found.claims['m']},{found.claims['n']})$"
        claim = (
            f"No 1-perfect code in {graph}, additive or not, is invariant under the shift of "
            "both groups of coordinates."
        )
        content = Content(
            f"No cyclic code in {graph}", [claim], no_cyclic_argument(found.claims, found.evidence)
        )
        trusted += (
            " The verifier checks the numbers. The argument itself is a written proof, not peer "
            "reviewed."
        )
    name = shlex.quote(file_name)
    content.trusted = trusted
    content.commands = [
        f"doob verify {name}",
        "doob verifier -o verifier.py",
        f"python3 -I verifier.py {name}",
    ]
    return content

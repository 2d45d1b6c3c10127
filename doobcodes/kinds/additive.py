"""Present the certificate of an additive code: the kinds `partition`, `check-matrix`, `cyclic`."""

from typing import Any

from certify.codes.claims import choose_method
from certify.stated import Verified
from doobcodes.codes.layout import layout_of
from doobcodes.codes.notation import MAX_PICTURED, Row, base_block_rows, column_rows, picture_of
from doobcodes.render.content import (
    MAX_ROWS,
    Content,
    Table,
    generator_definitions,
    generator_formulas,
    shown_note,
)
from doobcodes.render.text import generator_name, invariance
from doobcore.arithmetic.polynomial import format_polynomial
from doobcore.graph import graph_name
from doobcore.partition import CheckMatrix, Partition, frobenius_step, module_name

_CYCLIC = "code is cyclic: invariant under the shift of both kinds of coordinate"


def _graph(claims: dict[str, Any]) -> str:
    return graph_name(claims["m"], claims["n_prime"], claims["n_double_prime"])


def _invariance(found: Verified) -> str:
    """Return a clause on the group, to follow the name of a code. It uses a claimed order."""
    if "group_order" in found.claims and found.claims["symmetries"]:
        return f", invariant under a group of order {found.claims['group_order']}"
    return invariance(found.code)


def _purity(pure: bool) -> str:
    return (
        "a pure coordinate permutation, for a suitable choice of columns"
        if pure
        else "an automorphism that also turns some coordinates within themselves"
    )


def _impure_group(claims: dict[str, Any]) -> str:
    """Return a warning if the group is not pure although each generator is, or else no text."""
    each_pure = all(entry["pure_permutation"] for entry in claims.get("symmetries", []))
    if not each_pure or claims.get("group_pure_permutation", True):
        return ""
    return (
        "the group as a whole is not pure: no one choice of columns suits all the generators, "
        "since some product of them turns a coordinate within itself"
    )


def verdict(found: Verified) -> str:
    """Return a line on the code and its group, and one on each listed symmetry."""
    claims = found.claims
    lines = [
        f"a partition of {module_name(claims['delta'], claims['gamma'])} less 0, so a 1-perfect "
        f"code in {_graph(claims)} with 4^{claims['size_log4']} words{_invariance(found)}"
    ]
    for index, symmetry in enumerate(claims.get("symmetries", [])):
        name = generator_name(symmetry["generator"], index)
        lines.append(f"symmetry {name}: {_purity(symmetry['pure_permutation'])}")
    if caveat := _impure_group(claims):
        lines.append(caveat)
    if claims.get("cyclic"):
        lines.append(f"the {_CYCLIC}")
    return "\n".join(lines)


def _member_lines(row: Row) -> list[list[str]]:
    lines, label = [], f"{row['kind']} {row['index']}"
    for member in row["members"]:
        line = [label, f"${member['name']}$", member["digits"]]
        if "element" in member:
            coset = f"$C_{member['coset'][0]}$" if member["coset"] else ""
            line += [f"${member['element']}$", coset]
        lines.append(line)
        label = ""
    return lines


def _block_table(code: Partition | CheckMatrix) -> Table:
    header = ["block", "member", "digits"]
    if isinstance(code, CheckMatrix):
        rows, total = column_rows(code, MAX_ROWS), code.m + code.n_prime + code.n_double_prime
        title = "Columns of the check matrix"
        note = "The columns are $a$, $b$ and $c$, each written from top to bottom."
    else:
        rows, total = base_block_rows(code, MAX_ROWS), code.listed
        title = "Base blocks"
        note = "An element's digits are its coefficients, the constant term first."
        if code.polynomial:
            header += ["element", "coset"]
            note += (
                " The coset of $xi^i (1 + 2xi^j)$ is the cyclotomic coset of $j$ modulo "
                f"{2**code.delta - 1}. It is called $C_k$ after its least member $k$."
            )
    lines = [line for row in rows for line in _member_lines(row)]
    return Table(title, note + shown_note(len(rows), total), header, lines)


def _cover_step(code: Partition | CheckMatrix, claims: dict[str, Any]) -> str:
    size = 4 ** claims["delta"] * 2 ** claims["gamma"]
    count = f"$6 * {claims['m']} + 3 * {claims['n']} = {size - 1}$"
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
    step = frobenius_step(code.delta, code.gamma, code.symmetry)
    if step is None:
        return (
            "A fibre is all elements with one residue modulo 2. In one fibre from each orbit, all "
            f"images of the {code.listed:,} base blocks were listed. They cover those fibres once, "
            f"and so they cover each of the {count} nonzero elements once."
        )
    order = code.delta // step
    return (
        "Each unit is $t(1 + 2α)$, with $t$ a power of $xi$. Under $xi$ and $-1$ the units "
        f"form {2 ** (code.delta - 1):,} classes ${{α, α + 1}}$, on which the group "
        f"acts through one of order {order}. The {code.listed:,} base blocks meet every orbit of "
        "classes, and all images that pass through one element are the same block. So the images "
        f"cover each of the {count} nonzero elements once."
    )


def _claims(claims: dict[str, Any]) -> list[str]:
    module = module_name(claims["delta"], claims["gamma"])
    binary = f"{claims['n_prime']:,} triples of elements of order 2, " if claims["n_prime"] else ""
    stated = [
        f"The nonzero elements of ${module}$ are partitioned into {claims['m']:,} sixtuples "
        f"${{±a, ±b, ±(a + b)}}$, {binary}and {claims['n_double_prime']:,} triples "
        "${c, 2c, -c}$.",
        "The additive code with these blocks for its check columns is 1-perfect in "
        f"${_graph(claims)}$ and has $4^{claims['size_log4']}$ words.",
    ]
    entries = claims.get("symmetries", [])
    symmetry = [entry["generator"] for entry in entries]
    for name, entry in zip(generator_formulas(symmetry), entries, strict=True):
        stated.append(f"The code is invariant under {name}, {_purity(entry['pure_permutation'])}.")
    stated += generator_definitions(symmetry)
    if symmetry and "group_order" in claims:
        stated.append(f"With $-1$, they generate a group of order {claims['group_order']:,}.")
    if caveat := _impure_group(claims):
        stated.append(f"{caveat.capitalize()}.")
    if claims.get("cyclic"):
        stated.append(f"The {_CYCLIC}.")
    return stated


def _steps(code: Partition | CheckMatrix, claims: dict[str, Any]) -> list[str]:
    steps = []
    if isinstance(code, Partition) and code.polynomial:
        n = 2**code.delta - 1
        steps.append(
            f"The polynomial ${format_polynomial(code.polynomial)}$ is basic primitive: its root "
            f"$xi$ has $xi^{n} = 1$ over $Z4$ and order {n:,} modulo 2."
        )
    steps += [
        "Each block has its type: $a$, $b$ and $a + b$ have order 4 in a sixtuple, and $c$ "
        "has order 4 in a triple.",
        _cover_step(code, claims),
        "The block of a coordinate is the set of syndromes of the errors of weight 1 there. "
        "So each word is a codeword, or becomes one by exactly one such change: the code is "
        "1-perfect.",
    ]
    if claims.get("symmetries"):
        steps.append(
            "The blocks are closed under the group, so each generator permutes the coordinates. "
            "If none of its powers sends an element to another one of the same block, then the "
            "columns can be chosen so that it does nothing else."
        )
        steps.append(
            "The order of the group is the product of the lengths of the orbits along a chain of "
            "stabilisers."
            if "group_order" in claims
            else "This report computed the order of the group; the certificate does not claim it."
        )
    if claims.get("cyclic"):
        steps.append(
            "The shifted rows of the check matrix lie in the span of its rows, so the code is "
            "invariant under the shift."
        )
    return steps


def report(found: Verified) -> Content:
    """Return the report on an additive code, with its blocks and, if it is small, a picture."""
    claims, code = found.claims, found.code
    assert isinstance(code, Partition | CheckMatrix)
    cyclic = "cyclic " if claims.get("cyclic") else ""
    title = f"A {cyclic}1-perfect code in ${_graph(claims)}${_invariance(found)}"
    content = Content(title, _claims(claims), _steps(code, claims))
    content.tables.append(_block_table(code))
    if 4 ** claims["delta"] * 2 ** claims["gamma"] <= MAX_PICTURED:
        content.picture = picture_of(layout_of(code))
    return content

"""The first blocks of a code, each with three members as digits and in the paper's notation."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from certify.arithmetic.space import check_polynomial
from doobcore.arithmetic.module import Module
from doobcore.arithmetic.powers import exponents
from doobcore.arithmetic.ring import GaloisRing
from doobcore.partition import CheckMatrix, Ints, Partition, element_text

HEADER = ("block", "member", "digits", "element", "coset of j", "coset for the negative")

Row = dict[str, Any]
"""A block's `kind` and `index`, and its `members`. Each of those has a `name` and `digits`. In a
ring it also has `element`, `i`, `j`, `coset` and `negative_coset`, each None if there is none."""

_KINDS = {"triples": "triple", "order2_triples": "order-2 triple", "sixtuples": "sixtuple"}
_PAIR_NAMES, _TRIPLE_NAMES = ("a", "b", "a+b"), ("c", "2c", "-c")


def _shares(counts: list[int], limit: int) -> list[int]:
    """How many of each kind to show: equal shares, and what one does not need goes to the rest."""
    shares = [0] * len(counts)
    for served, kind in enumerate(np.argsort(counts).tolist()):
        kinds_left = len(counts) - served
        shares[kind] = min(counts[kind], (limit - sum(shares)) // kinds_left)
    return shares


def _three_members(module: Module, blocks: Ints) -> Ints:
    if blocks.ndim == 1:
        return np.column_stack([blocks, module.double(blocks), module.negate(blocks)])
    a, b = blocks.T
    return np.column_stack([a, b, module.add(a, b)])


def _cyclotomic_coset(j: int | None, delta: int) -> list[int] | None:
    """j, 2j, 4j, ... mod 2^delta - 1, in increasing order."""
    return None if j is None else sorted({j * 2**k % (2**delta - 1) for k in range(delta)})


def _formula(i: int | None, j: int | None) -> str:
    if i is None:
        return "0" if j is None else f"2ξ^{j}"
    return f"ξ^{i}" if j is None else f"ξ^{i}(1 + 2ξ^{j})"


def _in_notation(partition: Partition, elements: Ints) -> Iterator[dict[str, Any]]:
    """Of each element's ring part. Its Z2 coordinates, if there are any, follow as digits."""
    assert partition.polynomial is not None
    check_polynomial(partition.polynomial)
    ring, delta = GaloisRing(partition.polynomial), partition.delta
    parts = elements % ring.size
    found = exponents(ring, np.append(parts, ring.negate(parts)))
    own, of_negatives = found[: len(parts)], found[len(parts) :]
    for element, (i, j), (_, negative_j) in zip(elements.tolist(), own, of_negatives, strict=True):
        formula = _formula(i, j)
        if partition.gamma:
            formula = f"({formula}, {element_text(element, delta, partition.gamma)[delta:]})"
        if i is None:
            j = negative_j = None  # Only a unit has cosets.
        coset, negative = _cyclotomic_coset(j, delta), _cyclotomic_coset(negative_j, delta)
        yield {"element": formula, "i": i, "j": j, "coset": coset, "negative_coset": negative}


def base_block_rows(partition: Partition, limit: int) -> list[Row]:
    """Up to `limit` listed blocks, the triples first."""
    delta, gamma = partition.delta, partition.gamma
    shares = _shares([len(getattr(partition, name)) for name in _KINDS], limit)
    rows: list[Row] = []
    elements: list[int] = []
    for (field, kind), share in zip(_KINDS.items(), shares, strict=True):
        names = _TRIPLE_NAMES if field == "triples" else _PAIR_NAMES
        blocks = _three_members(Module(delta, gamma), getattr(partition, field)[:share])
        for index, three in enumerate(blocks.tolist()):
            members = [
                {"name": name, "digits": element_text(x, delta, gamma)}
                for name, x in zip(names, three, strict=True)
            ]
            rows.append({"kind": kind, "index": index, "members": members})
            elements += three
    if partition.polynomial is not None:
        members = [member for row in rows for member in row["members"]]
        described = _in_notation(partition, np.array(elements, np.int64))
        for member, notation in zip(members, described, strict=True):
            member.update(notation)
    return rows


def column_rows(matrix: CheckMatrix, limit: int) -> list[Row]:
    """Up to `limit` coordinates of a matrix, with their columns from top to bottom as digits."""
    counts = [matrix.m, matrix.n_prime, matrix.n_double_prime]
    starts = [0, 2 * matrix.m, 2 * (matrix.m + matrix.n_prime)]
    rows: list[Row] = []
    for kind, start, share in zip(
        reversed(_KINDS.values()), starts, _shares(counts, limit), strict=True
    ):
        for index in range(share):
            if kind == "triple":
                c = matrix.rows[:, start + index]
                three = zip(_TRIPLE_NAMES, (c, 2 * c, 3 * c), strict=True)
            else:
                a, b = matrix.rows[:, start + 2 * index], matrix.rows[:, start + 2 * index + 1]
                three = zip(_PAIR_NAMES, (a, b, a + b), strict=True)
            members = [{"name": name, "digits": "".join(map(str, x % 4))} for name, x in three]
            rows.append({"kind": kind, "index": index, "members": members})
    return rows


def _coset_name(coset: list[int] | None) -> str:
    return "" if coset is None else f"C_{coset[0]} (size {len(coset)})"


def table_lines(rows: list[Row]) -> list[list[str]]:
    """One line for each member, with the columns of `HEADER`."""
    lines = []
    for row in rows:
        label = f"{row['kind']} {row['index']}"
        for member in row["members"]:
            cosets = [_coset_name(member.get(name)) for name in ("coset", "negative_coset")]
            lines.append(
                [label, member["name"], member["digits"], member.get("element", ""), *cosets]
            )
            label = ""
    return lines

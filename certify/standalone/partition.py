"""Certificates of the kind "partition".

The evidence lists some blocks and the generators of a group. The claim is that the images of those
blocks under the group partition the nonzero elements. Each generator then keeps the partition.

A group is called a pure permutation if it never sends an element to another one of the same block.
The columns can then be chosen so that it only permutes the coordinates of the code.
"""

from __future__ import annotations

from math import gcd
from typing import Any

from certify.standalone.codes import code_claims
from certify.standalone.core import Certificate, provided, provides, require
from certify.standalone.partition_file import Partition, listed_blocks, read_partition
from certify.standalone.symmetry import automorphism, check_polynomial, split_word


def word_step(words: list[str], name: str, order: int) -> int:
    """The divisor k of the order for which the words of this name generate the group <name^k>."""
    exponents = [k for each, k in map(split_word, words) if each == name]
    return gcd(order, *exponents)


def holds_xi(partition: Partition) -> bool:
    """Whether the module is the ring, and the group is <xi, frobenius^k> given by words."""
    if partition.polynomial is None or partition.module.gamma > 0:
        return False
    if not all(isinstance(entry, str) for entry in partition.symmetry):
        return False
    return word_step(partition.symmetry, "xi", 2**partition.module.delta - 1) == 1


@provides("partition")
def check_partition(certificate: Certificate) -> dict[str, Any]:
    partition = read_partition(certificate)
    module, h, symmetry = partition.module, partition.polynomial, partition.symmetry
    if h is not None:
        check_polynomial(module, h)
    moves = [automorphism(module, h, entry) for entry in symmetry]

    # Claim: each listed block is of the type under which it is listed. Then so are its images.
    for kind, block in listed_blocks(partition):
        require(module.kind(block) == kind, f"one of the {kind} is not of that type")

    # Claim: the images of the listed blocks hold each nonzero element exactly once.
    method = "partition/orbits" if holds_xi(partition) else "partition/expansion"
    counts, is_pure = provided(method)(partition, moves)

    claims = code_claims(module.delta, module.gamma, counts)
    if h is not None:
        claims["basic_primitive"] = True
    claims["symmetries"] = [
        {"generator": entry, "pure_permutation": is_pure([number])}
        for number, entry in enumerate(symmetry)
    ]
    claims["group_pure_permutation"] = is_pure(range(len(symmetry)))
    return claims

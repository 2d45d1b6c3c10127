"""The exact order of a group of automorphisms of a module.

It is the order of the group mod 2, which a stabiliser chain gives, times that of the `kernel`.
"""

import math
from collections.abc import Sequence

import numpy as np

from doobcore.arithmetic.groups import closure
from doobcore.arithmetic.kernel import basis_of_conjugates, kernel_basis
from doobcore.arithmetic.module import Module
from doobcore.arithmetic.ring import symmetry_map
from doobcore.arithmetic.stabiliser_chain import StabiliserChain
from doobcore.partition import Digits, Partition, split_power
from doobcore.question import Question
from doobcore.runtime.limits import Deadline

_MAX_DELTA, _MAX_RANK = 16, 20
"""A stabiliser chain has tables of 2^rank entries, so past these sizes the elements are listed."""
_MAX_LISTED = 2**14
"""At most so many elements are listed, which takes under a second."""
_QUICKLY_LISTED = 2**8
"""A group of up to this order is listed sooner than its stabiliser chain is built."""
MOST_WORK = 2**35
"""Sifting a matrix is rank^4 units of work, and so many units take up to half a minute."""


def group_order(
    module: Module,
    generators: Sequence[Digits],
    deadline: Deadline | None = None,
    most_work: float = math.inf,
) -> int | None:
    """Return the order of the group of these matrices, or None if that is too much work."""
    matrices = np.array(generators, np.uint8).reshape(-1, module.rank, module.rank)
    chain, kernel = StabiliserChain(module.rank), matrices[:0]
    for elements in chain.extend(matrices):
        if deadline:
            deadline.check("computing the order of the group")
        if chain.sifted * module.rank**4 > most_work:
            return None
        kernel = kernel_basis(module, kernel, elements)
    return chain.order_mod_2() << len(basis_of_conjugates(module, kernel, matrices))


def order_within_reach(
    module: Module,
    generators: Sequence[Digits],
    deadline: Deadline | None = None,
    most_work: int = MOST_WORK,
) -> int | None:
    """Return the order of the group of these matrices, or None if it is past the limits above."""
    has_chain = module.delta <= _MAX_DELTA and module.rank <= _MAX_RANK
    most = _QUICKLY_LISTED if has_chain else _MAX_LISTED
    listed = len(closure(module, generators, most + 1).matrices)
    if listed <= most:
        return listed
    return group_order(module, generators, deadline, most_work) if has_chain else None


def _order_of_names(source: Partition | Question) -> int | None:
    """Return the order if all symmetries are powers of xi and f. That group never holds -1."""
    names = [split_power(entry) for entry in source.symmetry if isinstance(entry, str)]
    if len(names) < len(source.symmetry):
        return None
    order = 1  # Each subgroup of <xi> is normal, so the two orders multiply.
    for letter, period in (("xi", 2**source.delta - 1), ("frobenius", source.delta)):
        order *= period // math.gcd(period, *(k for name, k in names if name == letter))
    return order


def symmetry_matrices(source: Partition | Question) -> list[Digits]:
    """Return the matrix of each listed symmetry."""
    module = Module(source.delta, source.gamma)
    maps = (symmetry_map(module, source.polynomial, entry) for entry in source.symmetry)
    return [np.array(one.matrix(), np.uint8) for one in maps]


def signed_order(source: Partition | Question, deadline: Deadline | None = None) -> int | None:
    """Return the order of the group of -1 and the listed symmetries, if it is within reach."""
    if order := _order_of_names(source):
        return 2 * order
    module = Module(source.delta, source.gamma)
    negation = np.diag(module.moduli - 1)
    return order_within_reach(module, [*symmetry_matrices(source), negation], deadline)

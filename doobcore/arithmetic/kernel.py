"""The kernel of a group of automorphisms, which has its elements that are 1 mod 2.

They are matrices 1 + 2A, whose product adds the A, so the kernel is a vector space over GF(2).
Matrices come in stacks, and their last gamma rows count only mod 2.
"""

import numpy as np

from doobcore.arithmetic import gf2, z4
from doobcore.arithmetic.module import Module
from doobcore.partition import Digits


def halves(module: Module, matrices: Digits) -> Digits:
    """Return the A of each matrix 1 + 2A or 2A, as a row of bits."""
    rows = matrices[:, : module.delta].reshape(len(matrices), module.delta * module.rank)
    return rows >> np.uint8(1) & np.uint8(1)


def kernel_basis(module: Module, *stacks: Digits) -> Digits:
    """Return independent generators of the group of these matrices, which are all 1 mod 2."""
    matrices = np.concatenate(stacks)
    return matrices[gf2.independent_rows(halves(module, matrices))]


def basis_of_conjugates(module: Module, matrices: Digits, generators: Digits) -> Digits:
    """Return a basis of the conjugates of matrices 1 + 2A under the group of these generators.

    It begins with the first of the matrices that is not 1.
    """
    pairs = [(g, z4.inverse(g)) for g in generators]
    basis, done = kernel_basis(module, matrices), 0
    while len(new := basis[done:]):
        done = len(basis)
        basis = kernel_basis(module, basis, *(g @ new @ inverse for g, inverse in pairs))
    return basis

"""The canonical form of a code is one code that stands for its whole equivalence class.

Choose points one by one until they generate the module. They list all elements in an order that
linear maps preserve. The *key* of a choice says what the listed elements look like: their colours,
and which share a block. Both the choices on offer and their keys depend only on the code, not on
how it is written. The sequence with the least keys gives a basis, and the canonical form is the
code in that basis.

All sequences with the least keys so far are extended together, as the rows of one array. Those that
are left at the end differ by automorphisms, so their number is the order of the group. Where a
sequence has a large stabiliser, one choice stands for its whole orbit under that.

Lists of codes hold these forms, so neither the keys nor the colours may ever change.
"""

import hashlib
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from doobcodes.codes.layout import members
from doobcodes.symmetry.backtrack import Group, automorphism_count, automorphisms, new_cosets
from doobcodes.symmetry.structure import Structure, rarest
from doobcore.arithmetic.gf2 import independent_positions
from doobcore.arithmetic.module import LinearMap, Module, orbit_labels
from doobcore.partition import Ints, Partition
from doobcore.runtime.limits import Deadline

_NAME_DIGITS = 20
"""Among a million classes, two share a name with a chance below 10^-12."""
_FEW_AUTOMORPHISMS = 2**18
"""On a module that has no more, finding a code's group first would cost more than it saves."""
_LARGE_STABILISER = 2**15
"""A stabiliser is large if its order times the size of the module is over this."""
_ENTRIES_AT_A_TIME = 2**17


@dataclass(frozen=True)
class CanonicalForm:
    """Two codes are equivalent just when their forms are equal."""

    delta: int
    gamma: int
    packed_pairs: bytes
    """This has a row (a, b) for each block in increasing order, as 64-bit little-endian numbers."""
    automorphism_order: int = field(compare=False)

    @property
    def name(self) -> str:
        """Return a digest of the form that is short enough to search for."""
        content = bytes([self.delta, self.gamma]) + self.packed_pairs
        return hashlib.sha256(content).hexdigest()[:_NAME_DIGITS]

    def partition(self) -> Partition:
        """Return the form as a partition with no polynomial and no symmetry."""
        pairs = np.frombuffer(self.packed_pairs, "<i8").reshape(-1, 2)
        single = pairs[:, 0] == pairs[:, 1]
        order_2 = pairs[:, 0] & Module(self.delta, self.gamma).low == 0
        sixtuples = pairs[~single & ~order_2]
        return Partition(
            self.delta, None, (), sixtuples, pairs[single, 0], pairs[order_2], self.gamma
        )


class _Sequences(NamedTuple):
    """Sequences of points that have equal keys.

    Attributes:
        listed: A row for each has the submodule that it generates.
        weights: The number of sequences that each stands for. These are Python's integers.
        places: The columns in which the chosen points stand.
    """

    listed: Ints
    weights: Ints
    places: list[int]


def _choices(structure: Structure, listed: Ints) -> tuple[Ints, Ints]:
    """Return the points that may be chosen next, after the numbers of their rows.

    They have the least colour among the new members of the first block that leads out of the
    submodule. If no block does, they have the rarest colour among all elements outside it. Equal
    keys mean that this block, or this colour, is found at the same place in each row.
    """
    rows = np.arange(len(listed))[:, None]
    outside = np.ones((len(listed), structure.module.size), bool)
    outside[rows, listed] = False
    leads_out = outside[0, structure.blocks[structure.block_of[listed[0]]]].any(axis=1)
    if leads_out.any():
        points = structure.blocks[structure.block_of[listed[:, leads_out.argmax()]]]
        colours = np.where(outside[rows, points], structure.colours[points], ~np.uint64(0))
        least = colours.min(axis=1, keepdims=True)
        offered = np.zeros_like(outside)
        offered[rows, points] = colours == least
    else:
        offered = outside & (structure.colours == rarest(structure.colours[outside[0]]))
    return np.divmod(np.flatnonzero(offered), structure.module.size)


def _orbit_lengths(stabiliser: Group, points: Ints) -> Ints:
    """Return the length of each orbit on some sorted points at its least point, and 0 elsewhere."""
    moves = [np.searchsorted(points, move(points)) for move in stabiliser.generators]
    return np.bincount(orbit_labels(len(points), moves), minlength=len(points))


def _least_extensions(
    structure: Structure, sequences: _Sequences, order: int, deadline: Deadline
) -> tuple[tuple[int, bytes], Ints, Ints]:
    """Return the least key of a further point, and the rows and weights of those that have it.

    `order` is at most that of the code's group. It affects only the speed.
    """
    module, (listed, weights, places) = structure.module, sequences
    rows, points = _choices(structure, listed)
    factors = np.ones(len(points), np.int64)
    if not (listed[0] & module.low).any():  # Then -1 is in the stabiliser, so x stands for -x.
        factors += np.sign(module.negate(points) - points)
    for row in np.flatnonzero(weights < order * module.size // _LARGE_STABILISER):
        stabiliser = automorphisms(structure, deadline, listed[row, places].tolist())
        factors[rows == row] = _orbit_lengths(stabiliser, points[rows == row])

    size = listed.shape[1]
    is_double = listed[rows] == module.double(points)[:, None]
    double_places = np.where(is_double.any(axis=1), is_double.argmax(axis=1), size)
    double_place = int(double_places.min())
    kept = (double_places == double_place) & (factors > 0)
    listed, weights = listed[rows[kept]], weights[rows[kept]] * factors[kept]
    new = new_cosets(module, listed, points[kept, None], double_place < size)
    listed = np.hstack([listed, new])

    blocks = structure.block_of[listed] + len(structure.blocks) * np.arange(len(listed))[:, None]
    first_members = np.full(len(listed) * len(structure.blocks), module.size)
    np.minimum.at(first_members, blocks.ravel(), np.tile(np.arange(blocks.shape[1]), len(blocks)))
    parts = structure.colours[new], first_members[blocks[:, size:]].view(np.uint64)
    numbers = np.hstack(parts).astype(">u8")
    keys = numbers.view(f"S{numbers[0].nbytes}").ravel()
    least = keys[keys.argmin()]
    return (double_place, least), listed[keys == least], weights[keys == least]


def _basis(module: Module, listed: Ints, points: list[int]) -> list[int]:
    """Return the first points with independent doubles, completed by elements of order 2."""
    doubles = [module.double(point) for point in points]
    fours = [points[i] for i in independent_positions(doubles, module.delta)]
    binary = [module.double(point) for point in fours] + listed[listed & module.low == 0].tolist()
    return fours + [binary[i] for i in independent_positions(binary, module.rank)[module.delta :]]


def _least_pairs(module: Module, pairs: Ints) -> Ints:
    """Write each block as its least member and the least mate of that, and a triple as (c, c)."""
    blocks = members(module, pairs)
    halves = np.sort(blocks.reshape(-1, 2, 3), axis=2)  # Each half adds up to 0.
    least = halves[np.arange(len(halves)), halves[:, :, 0].argmin(axis=1), :2]
    single = pairs[:, 0] == pairs[:, 1]
    least[single] = module.up_to_sign(pairs[single])
    ordered: Ints = least[least[:, 0].argsort()]
    return ordered


def canonical_form(structure: Structure, deadline: Deadline) -> CanonicalForm:
    """Return the canonical form of a whole partition."""
    module = structure.module
    is_small = automorphism_count(module) <= _FEW_AUTOMORPHISMS
    order = 1 if is_small else automorphisms(structure, deadline).order
    listed, weights = np.zeros((1, 1), np.int64), np.ones(1, object)
    places: list[int] = []
    at_a_time = 1 + _ENTRIES_AT_A_TIME // module.size
    while (size := listed.shape[1]) < module.size:
        parts = deadline.batches(len(listed), "finding the canonical form", at_a_time)
        batches = (_Sequences(listed[part], weights[part], places) for part in parts)
        found = [_least_extensions(structure, batch, order, deadline) for batch in batches]
        least = min(key for key, _, _ in found)
        listed = np.concatenate([rows for key, rows, _ in found if key == least])
        weights = np.concatenate([counts for key, _, counts in found if key == least])
        places.append(size)
    basis = _basis(module, listed[0], listed[0, places].tolist())
    to_standard = LinearMap(module, basis)(np.arange(module.size)).argsort()
    packed = _least_pairs(module, to_standard[structure.blocks[1:, :2]]).astype("<i8").tobytes()
    return CanonicalForm(module.delta, module.gamma, packed, weights.sum())

"""The canonical form of a code is one code that stands for its whole equivalence class.

Choose points one by one until they generate the module. They list all elements in an order that
linear maps preserve. The *key* of a choice says what the listed elements look like: their colours,
and which share a block. Both the choices on offer and their keys depend only on the code, not on
how it is written. The sequence with the least keys gives a basis, and the canonical form is the
code in that basis.

Two sequences with equal keys differ by an automorphism, so it does not matter which of them is
taken, and the search skips choices that a known automorphism maps to one already tried.

Lists of codes hold these forms, so neither the keys nor the colours may ever change.
"""

import hashlib
from dataclasses import dataclass

import numpy as np

from doobcodes.codes.layout import members
from doobcodes.symmetry.backtrack import new_cosets
from doobcodes.symmetry.structure import Structure
from doobcore.arithmetic.gf2 import independent_positions
from doobcore.arithmetic.module import LinearMap, Module
from doobcore.partition import Ints, Partition
from doobcore.runtime.limits import Deadline

_NAME_DIGITS = 20
"""Among a million classes, two share a name with a chance below 10^-12."""


@dataclass(frozen=True)
class CanonicalForm:
    """Two codes are equivalent just when their forms are equal."""

    delta: int
    gamma: int
    packed_pairs: bytes
    """This has a row (a, b) for each block in increasing order, as 64-bit little-endian numbers."""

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


@dataclass(frozen=True)
class _Sequence:
    """Some chosen points, the key of each, and the elements of the submodule that they generate."""

    points: tuple[int, ...]
    keys: tuple[bytes, ...]
    listed: Ints


class _Search:
    def __init__(self, structure: Structure, known: list[Ints], deadline: Deadline) -> None:
        self.structure, self.module, self.deadline = structure, structure.module, deadline
        self.automorphisms = list(known)
        self.best: _Sequence | None = None

    def _choices(self, listed: Ints) -> Ints:
        """Return the points that may be chosen next.

        They have the rarest colour among the members of the first block that leads out of the
        submodule. If no block does, they have the rarest colour among all elements outside it.
        """
        structure = self.structure
        outside = np.ones(self.module.size, bool)
        outside[listed] = False
        blocks = structure.blocks[structure.block_of[listed]]
        leading_out = np.flatnonzero(outside[blocks].any(axis=1))
        points = np.unique(blocks[leading_out[0]]) if len(leading_out) else np.flatnonzero(outside)
        points = points[outside[points]]
        colours, counts = np.unique(structure.colours[points], return_counts=True)
        chosen: Ints = points[structure.colours[points] == colours[counts.argmin()]]
        return chosen

    def _extended(self, sequence: _Sequence, point: int) -> _Sequence:
        structure = self.structure
        double_place = np.flatnonzero(sequence.listed == self.module.double(point))
        new = new_cosets(self.module, sequence.listed, point, len(double_place) > 0)
        listed = np.concatenate([sequence.listed, new])
        first_member = np.full(len(structure.blocks), len(listed))
        np.minimum.at(first_member, structure.block_of[listed], np.arange(len(listed)))
        parts = double_place, structure.colours[new], first_member[structure.block_of[new]]
        key = b"".join(part.astype(">u8").tobytes() for part in parts)
        return _Sequence((*sequence.points, point), (*sequence.keys, key), listed)

    def _close(self, points: set[int], fixed: tuple[int, ...]) -> None:
        """Add the images of the points under the known automorphisms that fix others."""
        fixing = [g for g in self.automorphisms if all(g[x] == x for x in fixed)]
        queue = list(points)
        for x in queue:
            fresh = {int(g[x]) for g in fixing} - points
            points |= fresh
            queue += fresh

    def _finish(self, sequence: _Sequence) -> int:
        """Keep a whole sequence as the best, or learn an automorphism from it.

        Returns the length of the sequence from which the search goes on.
        """
        best = self.best
        if best is None or sequence.keys < best.keys:
            self.best = sequence
            return len(sequence.points)
        automorphism = np.empty_like(sequence.listed)
        automorphism[best.listed] = sequence.listed
        self.automorphisms.append(automorphism)
        # From where the two sequences part, all that follows is an image of what has been seen.
        pairs = zip(best.points, sequence.points, strict=True)
        return next(depth for depth, (one, other) in enumerate(pairs) if one != other)

    def explore(self, sequence: _Sequence) -> int:
        """Try the extensions of a sequence. Returns the length of the sequence to go on from."""
        depth = len(sequence.points)
        if len(sequence.listed) == self.module.size:
            return self._finish(sequence)
        tried: set[int] = set()
        for point in self._choices(sequence.listed).tolist():
            if point in tried:
                continue
            self.deadline.check("finding the canonical form")
            longer = self._extended(sequence, point)
            promising = self.best is None or longer.keys <= self.best.keys[: depth + 1]
            if promising and (back := self.explore(longer)) < depth:
                return back
            tried.add(point)
            self._close(tried, sequence.points)
        return depth


def _basis(module: Module, sequence: _Sequence) -> list[int]:
    """Return the first points with independent doubles, completed by elements of order 2."""
    doubles = [module.double(point) for point in sequence.points]
    fours = [sequence.points[i] for i in independent_positions(doubles, module.delta)]
    order_2 = sequence.listed[sequence.listed & module.low == 0].tolist()
    binary = [module.double(point) for point in fours] + order_2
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


def canonical_form(
    structure: Structure, deadline: Deadline, automorphisms: list[Ints] | None = None
) -> CanonicalForm:
    """Return the canonical form of a whole partition. Known `automorphisms` only save time."""
    module = structure.module
    minus = module.negate(np.arange(module.size))
    search = _Search(structure, automorphisms or [minus], deadline)
    search.explore(_Sequence((), (), np.zeros(1, np.int64)))
    assert search.best is not None
    from_standard = LinearMap(module, _basis(module, search.best))(np.arange(module.size))
    pairs = from_standard.argsort()[structure.blocks[1:, :2]]
    packed = _least_pairs(module, pairs).astype("<i8").tobytes()
    return CanonicalForm(module.delta, module.gamma, packed)

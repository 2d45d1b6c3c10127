"""Test whether the images of a block are equal or disjoint, without listing them.

Let the group hold -1, and let the least element of an orbit be its representative. The images of a
block are equal or disjoint just when each representative lies in at most one of them. For each
member x of the block, take one group element that carries x to its representative r. That gives one
image through r, and the stabiliser of r gives all others that arise from x. Two things must hold:

- members in the same orbit give the same image;
- that image is invariant under the stabiliser.
"""

import numpy as np

from certify.arithmetic.space import LinearMap, Space
from doobcore.partition import Digits, Ints, Mask
from doobcore.runtime.batches import Progress, batches


class Stabilisers:
    def __init__(
        self, space: Space, generators: list[Ints], least: Ints, progress: Progress
    ) -> None:
        """Take the generators as permutations, and each element's representative in `least`."""
        self.space, self.least, self.progress = space, least, progress
        self._basis = 1 << space.places
        identity = np.eye(len(self._basis), dtype=np.uint8)
        self._to_least: Digits = np.tile(identity, (space.size, 1, 1))
        """For each element, a matrix of the group that takes it to its representative."""
        from_least = self._find_paths(generators)
        self._fixing = self._schreier_generators(generators, from_least)
        """Generators of each representative's stabiliser besides ±1, as images of the basis."""
        self._invariant: dict[int, Mask] = {}

    def _matrix(self, permutation: Ints) -> Digits:
        return self.space.unpack(permutation[self._basis]).T

    def _find_paths(self, generators: list[Ints]) -> Digits:
        """Fill in `_to_least`, breadth first, and return the inverse matrices."""
        everything = np.arange(self.space.size)
        moves = []
        for permutation in generators:
            inverse = np.empty_like(permutation)
            inverse[permutation] = everything
            moves.append((permutation, self._matrix(permutation), self._matrix(inverse)))

        from_least = self._to_least.copy()
        reached = self.least == everything
        frontier = np.flatnonzero(reached)
        while len(frontier):
            found = []
            for permutation, matrix, inverse_matrix in moves:
                for batch in batches(len(frontier), self.progress):
                    sources = frontier[batch][~reached[permutation[frontier[batch]]]]
                    targets = permutation[sources]
                    reached[targets] = True
                    from_least[targets] = matrix @ from_least[sources]
                    self._to_least[targets] = self._to_least[sources] @ inverse_matrix
                    found.append(targets)
            frontier = np.concatenate(found)
        return from_least

    def _schreier_generators(
        self, generators: list[Ints], from_least: Digits
    ) -> dict[int, set[tuple[int, ...]]]:
        """Return generators of the stabiliser of each representative r.

        By Schreier's lemma, the loops r -> x -> gx -> r generate it.
        """
        space = self.space
        fixing: dict[int, set[tuple[int, ...]]] = {}
        for permutation in generators:
            matrix = self._matrix(permutation)
            for batch in batches(space.size, self.progress):
                loops = self._to_least[permutation[batch]] @ (matrix @ from_least[batch])
                images = space.pack(loops.transpose(0, 2, 1))
                is_one = (images == self._basis).all(axis=1)
                is_minus_one = (images == space.minus(self._basis)).all(axis=1)
                proper = ~(is_one | is_minus_one)  # ±1 fix every block.
                rows = np.column_stack([self.least[batch], images])[proper]
                for representative, *loop in np.unique(rows, axis=0).tolist():
                    fixing.setdefault(representative, set()).add(tuple(loop))
        return fixing

    def _invariant_blocks(self, x: int) -> Mask:
        """Return, for each y, whether the stabiliser of x keeps the block of x and y."""
        if x not in self._invariant:
            space, fixed = self.space, np.array(x)
            ys = np.arange(space.size)
            for images in self._fixing[x]:
                self.progress(0, 1)
                moved = LinearMap(space, np.array(images))(ys)
                ys = ys[space.lesser_mate(fixed, moved) == space.lesser_mate(fixed, ys)]
            self._invariant[x] = np.zeros(space.size, bool)
            self._invariant[x][ys] = True
        return self._invariant[x]

    def disjoint(self, three: Ints) -> Mask:
        """Return whether each block's images are equal or disjoint. A row is x, y, z with sum 0."""

        def neighbours(rows: Ints) -> Ints:
            """Rotate each row, so that comparing with the result compares all three pairs."""
            return np.roll(rows, 1, axis=1)

        # Most blocks meet three different orbits with no stabiliser, and need no more.
        representatives = self.least[three]
        has_stabiliser = np.isin(representatives, list(self._fixing))
        shares_orbit = representatives == neighbours(representatives)
        unsure = (has_stabiliser | shares_orbit).any(axis=1)
        three, shares_orbit = three[unsure], shares_orbit[unsure]
        representatives = representatives[unsure]

        # The image through each member's representative r is the block of r and a mate.
        columns = self.space.unpack(neighbours(three))[..., None]
        mates = self.space.pack((self._to_least[three] @ columns)[..., 0])
        names = self.space.lesser_mate(representatives, mates)
        good = ~shares_orbit | (names == neighbours(names))
        for representative in np.unique(representatives[has_stabiliser[unsure]]).tolist():
            there = representatives == representative
            good[there] &= self._invariant_blocks(representative)[mates[there]]

        verdict = np.ones(len(unsure), bool)
        verdict[unsure] = good.all(axis=1)
        return verdict

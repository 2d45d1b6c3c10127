"""Whether the images of a block are equal or disjoint, decided without listing them.

Let the group hold -1, and call the least element of an orbit its start. The images of a block are
equal or disjoint just when each start lies in at most one of them. For each member x of the block,
take one group element that carries x to its start. That gives one image through the start, and the
stabiliser of the start gives all others that arise from x. So two things must hold:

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
        """`generators` are permutations of all elements, and `least` has each element's start."""
        self.space, self.least, self.progress = space, least, progress
        self._basis = 1 << space.places
        identity = np.eye(len(self._basis), dtype=np.uint8)
        self._to_start: Digits = np.tile(identity, (space.size, 1, 1))
        """For each element, a matrix of the group that takes it to its start."""
        from_start = self._find_paths(generators)
        self._fixing = self._schreier_generators(generators, from_start)
        """For each start, generators of its stabiliser besides ±1, as images of the basis."""
        self._invariant: dict[int, Mask] = {}

    def _matrix(self, permutation: Ints) -> Digits:
        return self.space.unpack(permutation[self._basis]).T

    def _find_paths(self, generators: list[Ints]) -> Digits:
        """Fill in `_to_start`, breadth first from the starts, and return the inverse matrices."""
        everything = np.arange(self.space.size)
        moves = []
        for permutation in generators:
            inverse = np.empty_like(permutation)
            inverse[permutation] = everything
            moves.append((permutation, self._matrix(permutation), self._matrix(inverse)))

        from_start = self._to_start.copy()
        reached = self.least == everything
        frontier = np.flatnonzero(reached)
        while len(frontier):
            found = []
            for permutation, matrix, inverse_matrix in moves:
                for batch in batches(len(frontier), self.progress):
                    sources = frontier[batch][~reached[permutation[frontier[batch]]]]
                    targets = permutation[sources]
                    reached[targets] = True
                    from_start[targets] = matrix @ from_start[sources]
                    self._to_start[targets] = self._to_start[sources] @ inverse_matrix
                    found.append(targets)
            frontier = np.concatenate(found)
        return from_start

    def _schreier_generators(
        self, generators: list[Ints], from_start: Digits
    ) -> dict[int, set[tuple[int, ...]]]:
        """Schreier's lemma: the loops start -> x -> gx -> start generate the stabiliser."""
        space = self.space
        fixing: dict[int, set[tuple[int, ...]]] = {}
        for permutation in generators:
            matrix = self._matrix(permutation)
            for batch in batches(space.size, self.progress):
                loops = self._to_start[permutation[batch]] @ (matrix @ from_start[batch])
                images = space.pack(loops.transpose(0, 2, 1))
                is_one = (images == self._basis).all(axis=1)
                is_minus_one = (images == space.minus(self._basis)).all(axis=1)
                proper = ~(is_one | is_minus_one)  # ±1 fix every block.
                rows = np.column_stack([self.least[batch], images])[proper]
                for start, *loop in np.unique(rows, axis=0).tolist():
                    fixing.setdefault(start, set()).add(tuple(loop))
        return fixing

    def _invariant_blocks(self, start: int) -> Mask:
        """For each y: is the block of (start, y) invariant under the stabiliser of `start`?"""
        if start not in self._invariant:
            space, x = self.space, np.array(start)
            ys = np.arange(space.size)
            for images in self._fixing[start]:
                self.progress(0, 1)
                moved = LinearMap(space, np.array(images))(ys)
                ys = ys[space.name(x, moved) == space.name(x, ys)]
            self._invariant[start] = np.zeros(space.size, bool)
            self._invariant[start][ys] = True
        return self._invariant[start]

    def disjoint(self, three: Ints) -> Mask:
        """Whether the images of each block are equal or disjoint. A row is x, y, z with sum 0."""

        def neighbours(rows: Ints) -> Ints:
            """Comparing each of three entries with its neighbour compares all pairs."""
            return np.roll(rows, 1, axis=1)

        # Most blocks meet three different orbits with no stabiliser, and need no more.
        starts = self.least[three]
        has_stabiliser = np.isin(starts, list(self._fixing))
        shares_orbit = starts == neighbours(starts)
        unsure = (has_stabiliser | shares_orbit).any(axis=1)
        three, starts, shares_orbit = three[unsure], starts[unsure], shares_orbit[unsure]

        # The image through the start of each member is the block of (start, mate).
        columns = self.space.unpack(neighbours(three))[..., None]
        mates = self.space.pack((self._to_start[three] @ columns)[..., 0])
        names = self.space.name(starts, mates)
        good = ~shares_orbit | (names == neighbours(names))
        for start in np.unique(starts[has_stabiliser[unsure]]).tolist():
            there = starts == start
            good[there] &= self._invariant_blocks(start)[mates[there]]

        verdict = np.ones(len(unsure), bool)
        verdict[unsure] = good.all(axis=1)
        return verdict

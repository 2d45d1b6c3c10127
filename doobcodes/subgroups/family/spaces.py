"""The solutions of linear equations over Z4, for an unknown matrix or vector.

They are held as one solution, the *origin*, and a list of *steps*, each of which doubles the span
of those before it. So each solution is the origin plus just one subset of the steps. The even
steps come first. The others are independent mod 2, and further equations keep all of this true.
"""

from dataclasses import dataclass

import numpy as np

from doobcodes.subgroups.family.matrices import eliminate, flat, invertible_sums
from doobcodes.subgroups.matrix_groups import identity
from doobcore.partition import Digits

_SEED = 0
_TRIALS = 200
"""At most so many random members are tried for invertible ones. Bad luck costs only time."""
_COINS = np.random.default_rng(_SEED).integers(2, size=(_TRIALS, 256), dtype=np.uint8)
"""The same in every call, so that no result depends on what was computed before it."""


@dataclass(frozen=True)
class Space:
    """A coset of a module of matrices, or of vectors."""

    rows: Digits
    """The steps, and then the origin."""

    @staticmethod
    def through(origin: Digits, steps: Digits) -> "Space":
        """Return the space with this origin and these steps."""
        return Space(np.concatenate([steps, origin[None]]))

    @staticmethod
    def of_all_matrices(delta: int) -> "Space":
        """Return the space in which no equation holds yet."""
        units = identity(delta * delta).reshape(-1, delta, delta)
        return Space.through(0 * units[0], np.concatenate([2 * units, units]))

    @property
    def origin(self) -> Digits:
        origin: Digits = self.rows[-1]
        return origin

    @property
    def steps(self) -> Digits:
        return self.rows[:-1]

    @property
    def even_steps(self) -> Digits:
        even: Digits = self.steps[~(flat(self.steps) & 1).any(axis=1)]
        return even

    def residues(self) -> "Space":
        """Return a part that has one member for each residue, and takes equations mod 2."""
        return Space(self.rows[len(self.even_steps) :])

    def solve(self, values: Digits, modulo: Digits | None = None) -> "Space | None":
        """Return the members at which an affine map is 0, or in the span of the even `modulo`.

        The `values` are those of its linear part at the steps, and its own value at the origin.
        """
        width = values[0].size
        spare = 0 if modulo is None else len(modulo)
        table = np.zeros((spare + len(self.rows), width + self.origin.size), np.uint8)
        if modulo is not None:
            table[:spare, :width] = flat(modulo)
        table[spare:, :width] = flat(values)
        table[spare:, width:] = flat(self.rows)
        is_solution = eliminate(table, width)[spare:]
        if not is_solution[-1]:
            return None
        rows = np.ascontiguousarray(table[spare:][is_solution, width:])
        return Space(rows.reshape(-1, *self.origin.shape))

    def intertwining(self, source: Digits, image: Digits) -> "Space":
        """Return the X with X source = image X, in a space that holds 0."""
        solutions = self.solve(self.rows @ source - image @ self.rows)
        assert solutions is not None
        return solutions

    def sending(self, vector: Digits, image: Digits) -> "Space | None":
        """Return the members that send a vector to this image mod 2."""
        values = self.rows @ vector
        values[-1] -= image
        return self.solve(2 * values)

    def modulo(self, steps: Digits) -> "Space":
        """Return a part with one member in each coset of these even steps. Ours are even too."""
        table = flat(np.concatenate([steps, self.steps]))
        is_needless = eliminate(table, table.shape[1])[len(steps) :]
        return Space.through(self.origin, self.steps[~is_needless])

    def members(self) -> Digits:
        """Return all members."""
        found = self.rows[-1:]
        for step in self.steps:
            found = np.concatenate([found, found + step])
        return found

    def some_invertible(self, most: int) -> Digits:
        """Return up to so many random invertible members. It can miss all of them."""
        return invertible_sums(self.origin, self.steps, _COINS, most)

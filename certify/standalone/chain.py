"""Groups of automorphisms, and their stabiliser chains (Schreier and Sims).

A level of a chain holds a group, the orbit of one point, and for each point of that orbit a matrix
of the group that takes the first point there. These are its paths. Going out by a path, on by a
generator and back by a path fixes the first point. By Schreier's lemma such loops generate its
stabiliser, and every one of them is added to the level below.

A point is an element with some of its bits left out. Below the first level, the points are the
basis vectors modulo the doubles. The matrices that fix them all are 1 + A, where A maps into the
doubles. They multiply as the A add, so the chain ends in a vector space over GF(2).
"""

from __future__ import annotations

from collections.abc import Iterator
from math import lcm

from certify.standalone.core import require_size
from certify.standalone.module import Map, Module, lowest_bit

MAX_STEPS = 2**27  # A step moves one block. So many take some minutes.
STEPS_PER_PRODUCT = 8
STEPS_PER_TABLE = 1024
STEPS_PER_PATH = 64  # This keeps the paths within about 1 GB.


class Matrices:
    """A matrix is one integer. From the lowest bit up, it lists the images of 1, 2, 4, 8, ..."""

    def __init__(self, module: Module) -> None:
        self.module = module
        self.bits = 2 * module.delta + module.gamma
        self.starts = [bit * self.bits for bit in range(self.bits)]  # Where each image starts.
        self.first_bits = sum(1 << start for start in self.starts)
        self.low_bits = self.first_bits * module.low_bits
        self.one = self.of(lambda x: x)
        # The order of a matrix mod 2 divides this lcm times a power of 2. So g^exponent = 1.
        self.exponent = module.size * lcm(*(2**i - 1 for i in range(1, len(module.basis) + 1)))
        self.steps = 0

    def spend(self, steps: int) -> None:
        self.steps += steps
        require_size(self.steps <= MAX_STEPS, "the group")

    def of(self, move: Map) -> int:
        return sum(move(1 << bit) << start for bit, start in enumerate(self.starts))

    def image(self, g: int, x: int) -> int:
        if g == self.one:
            return x
        total = 0
        while x:
            bit = x.bit_length() - 1
            total = self.module.add(total, (g >> self.starts[bit]) % self.module.size)
            x -= 1 << bit
        return total

    def as_map(self, g: int) -> Map:
        self.spend(STEPS_PER_TABLE)
        return self.module.linear([self.image(g, e) for e in self.module.basis])

    def times(self, g: int, h: int) -> int:
        """Return the matrix of h followed by g. This is `image` on all the images in h at once."""
        self.spend(STEPS_PER_PRODUCT)
        total, largest = 0, self.module.size - 1
        for bit, start in enumerate(self.starts):
            term = (h >> bit & self.first_bits) * (g >> start & largest)
            total ^= term ^ (total & term & self.low_bits) << 1  # As in `Module.add`.
        return total

    def power(self, g: int, exponent: int) -> int:
        result = self.one
        for bit in f"{exponent:b}":
            result = self.times(result, result)
            if bit == "1":
                result = self.times(result, g)
        return result

    def prime_power_parts(self, g: int, prime: int) -> Iterator[int]:
        """Yield a generator of each nontrivial subgroup of <g> whose order is a power of prime."""
        exponent = self.exponent
        while exponent % prime == 0:
            exponent //= prime
        part = self.power(g, exponent)
        while part != self.one:
            yield part
            part = self.power(part, prime)


class Kernel:
    """A group of matrices 1 + A as above. The bits of A are those in which it differs from 1."""

    def __init__(self, matrices: Matrices) -> None:
        self.one = matrices.one
        self.generators: list[int] = []
        self.pivots: dict[int, int] = {}  # A basis, by the lowest bit of each vector.

    def order(self) -> int:
        return 1 << len(self.pivots)

    def remainder(self, g: int) -> int:
        vector = g ^ self.one
        while lowest_bit(vector) in self.pivots:
            vector ^= self.pivots[lowest_bit(vector)]
        return vector

    def holds(self, g: int) -> bool:
        return self.remainder(g) == 0

    def add(self, g: int) -> None:
        if vector := self.remainder(g):
            self.generators.append(g)
            self.pivots[lowest_bit(vector)] = vector


class Level:
    """A group, with the orbit of a point. The point of an element is its bits in the mask."""

    def __init__(self, matrices: Matrices, point: int, mask: int, below: Level | Kernel) -> None:
        self.matrices = matrices
        self.point = point
        self.mask = mask
        self.below = below  # The stabiliser of the point.
        self.generators: list[int] = []
        self.inverse: dict[int, int] = {}
        self.path = {point: matrices.one}
        self.path_back = {point: matrices.one}

    def order(self) -> int:
        return len(self.path) * self.below.order()

    def holds(self, g: int) -> bool:
        if g == self.matrices.one:
            return True
        target = self.matrices.image(g, self.point) & self.mask
        if target == self.point:
            return self.below.holds(g)
        if target not in self.path:
            return False
        return self.below.holds(self.matrices.times(self.path_back[target], g))

    def add(self, new: int) -> None:
        """Extend the group by a matrix, and follow every edge that is new."""
        if self.holds(new):
            return
        matrices = self.matrices
        self.generators.append(new)
        self.inverse[new] = matrices.power(new, matrices.exponent - 1)
        edges = [(source, new) for source in self.path]
        for source, g in edges:  # The list grows as points are found.
            moved = matrices.times(g, self.path[source])
            target = matrices.image(moved, self.point) & self.mask
            if target in self.path:
                self.below.add(matrices.times(self.path_back[target], moved))
            else:
                self.path[target] = moved
                self.path_back[target] = matrices.times(self.path_back[source], self.inverse[g])
                edges += [(target, each) for each in self.generators]
                matrices.spend(STEPS_PER_PATH)


def trivial_group(matrices: Matrices) -> Level | Kernel:
    module = matrices.module
    modulo_doubles = sum(module.basis)
    group: Level | Kernel = Kernel(matrices)
    for e in reversed(module.basis):
        group = Level(matrices, e, modulo_doubles, group)
    return group


def signed_order(module: Module, moves: list[Map]) -> int:
    """Return the order of the group that -1 and the moves generate."""
    matrices = Matrices(module)
    group = trivial_group(matrices)
    for move in [module.neg, *moves]:
        group.add(matrices.of(move))
    return group.order()

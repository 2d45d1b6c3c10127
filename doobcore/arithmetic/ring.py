"""The Galois ring GR(4^delta) = Z4[x] / (h), on packed elements."""

from functools import cached_property

import numpy as np

from doobcore.arithmetic.field import BinaryField, square_and_multiply
from doobcore.arithmetic.module import LinearMap, Module
from doobcore.arithmetic.polynomial import Polynomial, binary_image
from doobcore.partition import Ints, Symmetry, split_power

XI = 4
"""The root xi of h, packed."""


class GaloisRing(Module):
    """The ring of a polynomial that is known to be basic primitive."""

    def __init__(self, polynomial: Polynomial) -> None:
        super().__init__(len(polynomial) - 1)
        self.polynomial = polynomial
        self.field = BinaryField(binary_image(polynomial))
        x_to_delta = sum((-c % 4) << 2 * i for i, c in enumerate(polynomial[:-1]))
        self._overflows = self._multiples(x_to_delta)

    def _multiples(self, a: int) -> tuple[int, int, int, int]:
        """Return 0, a, 2a and 3a."""
        return 0, a, self.double(a), self.negate(a)

    def multiply(self, a: int, b: int) -> int:
        """Return the product ab, by Horner's rule on the coefficients of b."""
        multiples = self._multiples(a)
        product = 0
        for i in reversed(range(self.delta)):
            overflow, shifted = divmod(product << 2, self.size)  # Multiply by x.
            product = self.add(shifted, self._overflows[overflow])
            product = self.add(product, multiples[b >> 2 * i & 3])
        return product

    def products(self, a: Ints, b: Ints) -> Ints:
        """Return the products of two arrays, as `multiply` does for two elements."""
        overflows, top = np.array(self._overflows), 2 * (self.delta - 1)
        twice_a, product = self.double(a), np.zeros_like(a)
        for place in range(top, -1, -2):
            product = self.add((product << 2) & (self.size - 1), overflows[product >> top])
            product = self.add(product, a * (b >> place & 1))
            product ^= twice_a * (b >> (place + 1) & 1)
        return product

    def power(self, a: int, exponent: int) -> int:
        return square_and_multiply(self.multiply, 1, a, exponent)

    def residue(self, a: int) -> int:
        """Return the image of `a` in the residue field."""
        return sum((a >> 2 * i & 1) << i for i in range(self.delta))

    @staticmethod
    def lift(y: int) -> int:
        """Return the element with coefficients 0 and 1 that has the residue y."""
        return int(f"{y:b}", 4)

    def teichmuller(self, y: int) -> int:
        """Return the element of the Teichmueller set with residue y. Every square lies there."""
        root = self.lift(self.field.square_root(y))
        return self.multiply(root, root)

    @cached_property
    def _frobenius_images(self) -> list[int]:
        return self.symmetry_images("frobenius")

    def frobenius(self, a: int) -> int:
        result = 0
        for i, image in enumerate(self._frobenius_images):
            result = self.add(result, self._multiples(image)[a >> 2 * i & 3])
        return result

    def symmetry_images(self, name: str) -> list[int]:
        """Return the images of 1, xi, xi^2, ... under a named symmetry, such as `xi^3`."""
        base, k = split_power(name)
        if base == "xi":
            images, factor = [self.power(XI, k % (2**self.delta - 1))], XI
        else:
            images, factor = [1], self.power(XI, 2 ** (k % self.delta))
        while len(images) < self.delta:
            images.append(self.multiply(images[-1], factor))
        return images


def symmetry_map(module: Module, polynomial: Polynomial | None, entry: Symmetry) -> LinearMap:
    """Return the map of a matrix or a name. A name acts on the ring and fixes the Z2 part."""
    if not isinstance(entry, str):
        return LinearMap.from_matrix(module, entry)
    assert polynomial is not None, "readers refuse names without a polynomial"
    fixed = module.basis[module.delta :].tolist()
    return LinearMap(module, GaloisRing(polynomial).symmetry_images(entry) + fixed)

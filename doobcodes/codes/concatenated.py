"""Syndromes, encoding and decoding in a concatenated code (doobcore/concatenated.py).

The syndrome of a word is S = sum of beta^k phi(s(w_k)), an element of GF(64^i). A nonzero S is
beta^k u for just one k and one u in the plane W, and its logarithm tells which. To decode, change
w_k by the one error that adds u to its label. To encode, choose i inner words whose planes beta^k W
span the field, write S as a sum over those planes, and cancel each part in the check positions of
its inner word.
"""

import math
from functools import cached_property

import numpy as np

from doobcodes.codes.additive import AdditiveCoder
from doobcodes.codes.coder import Coder
from doobcodes.codes.layout import layout_of
from doobcodes.codes.words import Batch, WordSpace, spread, union
from doobcore.arithmetic import z4
from doobcore.arithmetic.field import BinaryField
from doobcore.arithmetic.gf2 import independent_positions, unpacked
from doobcore.arithmetic.integers import prime_factors
from doobcore.concatenated import BITS_PER_DEGREE, INNER_N, SYNDROMES, ConcatenatedCode
from doobcore.partition import Digits, Ints
from doobcore.runtime.errors import InputError

MAX_DEGREE_FOR_WORDS = 10
"""Up to this i, a position and a syndrome each fit in 62 bits."""

_X = 0b10
_BETA_EXPONENT = 9
_PLACES = np.array([1, 4, 16], np.uint8)
"""The value of each digit of an inner syndrome."""
_DIGITS = (np.arange(SYNDROMES)[:, None] // _PLACES % 4).astype(np.uint8)
"""The digits of each inner syndrome."""


class _Logarithms:
    """Logarithms to the base x, by Pohlig and Hellman's method: a table for each prime power."""

    def __init__(self, field: BinaryField) -> None:
        self._field = field
        self.order = 2**field.delta - 1
        self._tables: dict[int, dict[int, int]] = {}
        for prime in prime_factors(self.order):
            size = math.gcd(self.order, prime**field.delta)
            root, element = field.power(_X, self.order // size), 1
            table = self._tables[size] = {}
            for exponent in range(size):
                table[element] = exponent
                element = field.multiply(element, root)

    def _of_one(self, element: int) -> int:
        logarithm = 0
        for size, table in self._tables.items():
            cofactor = self.order // size
            residue = table[self._field.power(element, cofactor)]
            logarithm += residue * cofactor * pow(cofactor, -1, size)
        return int(logarithm % self.order)

    def of(self, elements: Ints) -> Ints:
        """Return the logarithm of each nonzero element."""
        distinct, places = np.unique(elements, return_inverse=True)
        return np.array(list(map(self._of_one, distinct.tolist())), np.int64)[places]


class ConcatenatedCoder(Coder):
    """The `Coder` of a concatenated code. An *index* is the k of an inner word w_k."""

    kind = "cyclic, concatenated"

    def __init__(self, code: ConcatenatedCode) -> None:
        if code.degree > MAX_DEGREE_FOR_WORDS:
            raise InputError(
                f"a word of this code has {3 * code.n:,} digits; words stop at "
                f"n = (64^{MAX_DEGREE_FOR_WORDS} - 1)/9"
            )
        self.space = WordSpace(code.m, 0, code.n)
        self.check_count = 3 * code.degree
        self._n, self._count = code.n, code.n // INNER_N
        self._field = BinaryField(code.modulus)
        self._labels = np.array(code.labelling)
        self._inner = AdditiveCoder(layout_of(code.inner_matrix))
        self._inner_rows = code.inner_matrix.rows

    def _positions(self, indices: Ints) -> Ints:
        """Return the 21 positions of each of these inner words."""
        places = indices[:, None] + self._count * np.arange(INNER_N)
        pairs = np.repeat(2 * places, 2, axis=1) + np.tile([0, 1], INNER_N)
        return np.hstack([pairs, 2 * self._n + places])

    def _betas(self, indices: Ints) -> Ints:
        powers = [self._field.power(_X, _BETA_EXPONENT * index) for index in indices.tolist()]
        return np.array(powers, np.int64)

    @cached_property
    def _all_betas(self) -> Ints:
        powers = np.ones(1, np.int64)
        while len(powers) < self._count:
            step = self._betas(np.array([len(powers)]))
            powers = np.append(powers, self._multiply(powers, step))
        return powers[: self._count]

    def _multiply(self, a: Ints, b: Ints) -> Ints:
        """Multiply arrays of field elements."""
        bits, modulus = self._field.delta, self._field.modulus
        product = np.zeros(np.broadcast_shapes(a.shape, b.shape), np.int64)
        for bit in range(bits):
            product ^= a * (b >> bit & 1)
            a = a << 1 ^ modulus * (a >> bits - 1)
        return product

    def _inner_syndromes(self, digits: Digits) -> Digits:
        return digits @ self._inner_rows.T % 4 @ _PLACES

    def syndromes(self, words: Batch) -> Ints:
        if len(words.positions) == self.space.length:
            betas, columns = self._all_betas, self._positions(np.arange(self._count))
        else:
            places = np.where(words.positions < 2 * self._n, words.positions // 2, words.positions)
            indices = union(places % self._count)
            words = words.widened(self._positions(indices))
            betas, columns = self._betas(indices), words.columns(self._positions(indices))
        labels = self._labels[self._inner_syndromes(words.digits[:, columns])]
        sums: Ints = np.bitwise_xor.reduce(self._multiply(betas, labels), axis=1)
        return sums

    def _errors(self, digits: Digits, changes: Ints) -> Digits:
        """Return the syndrome of the error that changes the label of each inner word so."""
        old = self._inner_syndromes(digits)
        by_label = np.argsort(self._labels)
        new = by_label[np.searchsorted(self._labels[by_label], self._labels[old] ^ changes)]
        differences: Digits = (_DIGITS[new] - _DIGITS[old]) % 4 @ _PLACES
        return differences

    @cached_property
    def _plane_basis(self) -> Ints:
        return self._labels[independent_positions(self._labels.tolist(), BITS_PER_DEGREE)]

    @cached_property
    def _check_indices(self) -> Ints:
        """Choose, from the end, i inner words whose planes span the field.

        A subspace that lacks 6 dimensions meets fewer than N planes, so there is always a next one.
        """
        indices: list[int] = []
        index = self._count
        while BITS_PER_DEGREE * len(indices) < self._field.delta:
            index -= 1
            vectors = self._spanning(np.array([*indices, index])).tolist()
            if len(independent_positions(vectors, len(vectors))) == len(vectors):
                indices.append(index)
        return np.array(indices)

    def _spanning(self, indices: Ints) -> Ints:
        """Return six vectors that span the plane of each of these inner words."""
        return self._multiply(self._betas(indices)[:, None], self._plane_basis).ravel()

    @cached_property
    def _to_planes(self) -> Digits:
        """The matrix that gives an element's coordinates in the planes of the check positions."""
        return z4.inverse(unpacked(self._spanning(self._check_indices), self._field.delta))

    @cached_property
    def checks(self) -> Ints:
        return self._positions(self._check_indices)[:, self._inner.checks].ravel()

    @cached_property
    def _check_words(self) -> Digits:
        """The inner word with each syndrome that is 0 outside the inner code's check positions."""
        words = np.zeros((SYNDROMES, self._inner.space.length), np.uint8)
        words[:, self._inner.checks] = _DIGITS
        return words[np.argsort(self._inner_syndromes(words))]

    @cached_property
    def _ball(self) -> Digits:
        """The inner word of weight at most 1 with each syndrome."""
        positions = np.arange(self._inner.space.length)
        nearest = self._inner.decode(Batch(positions, self._check_words, (SYNDROMES,)))
        return self._check_words - nearest.digits

    def encode(self, messages: Batch) -> Batch:
        positions = self._positions(self._check_indices)
        words = spread(messages, self.checks).widened(positions)
        coordinates = unpacked(self.syndromes(words), self._field.delta) @ self._to_planes % 2
        terms = coordinates.reshape(-1, len(positions), BITS_PER_DEGREE) * self._plane_basis
        columns = words.columns(positions)
        errors = self._errors(words.digits[:, columns], np.bitwise_xor.reduce(terms, axis=2))
        words.digits[:, columns] += self._check_words[errors]
        return words

    @cached_property
    def _logarithms(self) -> _Logarithms:
        return _Logarithms(self._field)

    @cached_property
    def _points(self) -> Ints:
        """A logarithm of a label for each residue mod 9: one on each point of the plane."""
        logarithms = self._logarithms.of(self._labels[1:])
        return logarithms[np.unique(logarithms % _BETA_EXPONENT, return_index=True)[1]]

    def decode(self, words: Batch) -> Batch:
        syndromes = self.syndromes(words)
        wrong = np.flatnonzero(syndromes)
        logarithms = self._logarithms.of(syndromes[wrong])
        excess = logarithms - self._points[logarithms % _BETA_EXPONENT]
        indices = excess // _BETA_EXPONENT % self._count
        changes = self._multiply(syndromes[wrong], self._betas(self._n - indices))

        positions = self._positions(indices)
        words = words.widened(positions)
        cells = wrong[:, None], words.columns(positions)
        words.digits[cells] += self._ball[self._errors(words.digits[cells], changes)]
        return words

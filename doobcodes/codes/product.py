"""Syndromes, encoding and decoding in a product code (docs/formats.md).

Factor i is the digits 4i to 4i + 3 of a word. It has labels s and t, and a point v of a projective
space over GF(4). With x for the last digit, the syndrome is the pair

    (sum of s v,  x + sum of t).

The digits 0, 1, 2, 3 stand for 0, 1, w, w + 1 in GF(4), so a sum is an exclusive or. A vector is
packed in an integer, its first digit in the lowest two bits. A vertex of a factor is its four
digits read as a number in base 4.
"""

from functools import cached_property

import numpy as np

from doobcodes.codes.coder import Coder
from doobcodes.codes.words import Batch, WordSpace, spread, union
from doobcore.partition import Digits, Ints
from doobcore.product import FACTOR_DIGITS, FACTOR_VERTICES, FACTORS, ProductCode, factor_counts

_LOW_BITS = 0x1555555555555555
"""The low bit of each digit of a packed vector."""
_INVERSE = np.array([0, 1, 3, 2])
"""Inverses in GF(4). The entry for 0 is never used."""
_PLACES = np.array([64, 16, 4, 1], np.uint8)
"""The value of each of the four digits of a vertex."""
_DIGITS = (np.arange(FACTOR_VERTICES)[:, None] // _PLACES % 4).astype(np.uint8)
"""The four digits of each vertex of a factor."""
_DEGREE = 12
"""The number of neighbours of a vertex, in each kind of factor."""


def _scale(scalars: Digits | Ints, vectors: Ints) -> Ints:
    """Multiply packed vectors by elements of GF(4), using w (a + b w) = b + (a + b) w."""
    a, b = vectors & _LOW_BITS, vectors >> 1 & _LOW_BITS
    times_w = b | (a ^ b) << 1
    scaled: Ints = np.where(scalars & 1, vectors, 0)
    scaled ^= np.where(scalars & 2, times_w, 0)
    return scaled


class Points:
    """The vectors of GF(4)^rank whose last nonzero digit is 1, one for each factor.

    They come in increasing order, except that the unit vectors are kept for the end, as in a check
    matrix (A | I). The *level* of a vector is the place of its last nonzero digit.
    """

    def __init__(self, rank: int) -> None:
        levels = np.arange(rank)
        self._units = 4**levels
        self._starts = (self._units - 1) // 3 - levels
        """The first factor of each level. The lower levels have (4^level - 1) / 3 points."""
        self.first_unit = (4**rank - 1) // 3 - rank

    def of(self, factors: Ints) -> Ints:
        level = np.searchsorted(self._starts, factors, side="right") - 1
        points: Ints = self._units[level] + 1 + factors - self._starts[level]
        is_unit = factors >= self.first_unit
        points[is_unit] = self._units[factors[is_unit] - self.first_unit]
        return points

    def find(self, vectors: Ints) -> tuple[Ints, Ints]:
        """Write each nonzero vector as a multiple of a point. Return factors and scalars."""
        level = np.searchsorted(self._units, vectors, side="right") - 1
        scalars = vectors >> 2 * level
        past_unit = _scale(_INVERSE[scalars], vectors) - self._units[level]
        factors = np.where(past_unit, self._starts[level] + past_unit - 1, self.first_unit + level)
        return factors, scalars


def _neighbours(shrikhande: int) -> Ints:
    """Return the 12 neighbours of each vertex of a factor with so many Shrikhande coordinates."""
    space = WordSpace(shrikhande, 0, FACTOR_DIGITS - 2 * shrikhande)
    errors = _DIGITS[space.weights(np.arange(FACTOR_DIGITS), _DIGITS) == 1]
    neighbours: Ints = (_DIGITS[:, None] + errors) % 4 @ _PLACES
    return neighbours


def _completions(shrikhande: int, s: Digits) -> Ints:
    """Entry [p, value] is the vertex with that value of s which carries the three digits p.

    Neighbours differ in s. So if the factor ends with a K4, one last digit after p gives the value.
    If it ends with a Shrikhande coordinate, four of its 16 vertices do, and the third digit of p
    says which of them to take.
    """
    size = 16 if shrikhande == 2 else 4  # The vertices of the last coordinate.
    vertices = np.arange(FACTOR_VERTICES)
    by_value = np.lexsort((vertices, s, vertices // size)).reshape(-1, 4, size // 4)
    return by_value.transpose(0, 2, 1).reshape(-1, 4)


class ProductCoder(Coder):
    """The `Coder` of a product code. Its tables have a row for each kind of factor in the code."""

    kind = "product"

    def __init__(self, code: ProductCode) -> None:
        self.space = WordSpace(code.m, 0, code.n)
        self.check_count = (3 * self.space.length + 1).bit_length() // 2  # The k of 4^k.
        self._rank = max(self.check_count - 1, 0)
        self._points = Points(self._rank)

        counts = factor_counts(code.m, code.n)
        self._kind_ends = np.cumsum(list(counts.values()), dtype=np.int64)
        self._s = np.zeros((len(counts), FACTOR_VERTICES), np.uint8)
        self._t = np.zeros_like(self._s)
        self._neighbours = np.zeros((len(counts), FACTOR_VERTICES, _DEGREE), np.int64)
        self._completions = np.zeros((len(counts), FACTOR_VERTICES // 4, 4), np.int64)
        for kind, name in enumerate(counts):
            self._s[kind], self._t[kind] = (list(map(int, text)) for text in code.factors[name])
            self._neighbours[kind] = _neighbours(FACTORS[name])
            self._completions[kind] = _completions(FACTORS[name], self._s[kind])

        self._factors_end = FACTOR_DIGITS * sum(counts.values())
        self._last = np.arange(self._factors_end, self.space.length)
        """The position of x. Only D(0,0) has none."""
        self._check_factors = self._points.first_unit + np.arange(self._rank)

    @cached_property
    def checks(self) -> Ints:
        return np.append(self._positions(self._check_factors)[:, -1], self._last)

    @staticmethod
    def _positions(factors: Ints) -> Ints:
        return FACTOR_DIGITS * factors[:, None] + np.arange(FACTOR_DIGITS)

    def _kinds(self, factors: Ints) -> Ints:
        return np.searchsorted(self._kind_ends, factors, side="right")

    def _whole_factors(self, words: Batch) -> Batch:
        """Widen the batch so that it holds x and all digits of each factor that they touch."""
        if len(words.positions) == self.space.length:
            return words
        factors = union(words.positions[words.positions < self._factors_end] // FACTOR_DIGITS)
        return words.widened(np.append(self._positions(factors), self._last))

    def _sums(self, words: Batch) -> tuple[Ints, Digits]:
        """Return the sum of s v, and x plus the sum of t. A factor that is 0000 has s = t = 0."""
        words = self._whole_factors(words)
        end = len(words.positions) - len(self._last)
        factors = words.positions[:end:FACTOR_DIGITS] // FACTOR_DIGITS
        digits = words.digits[:, :end].reshape(len(words.digits), len(factors), FACTOR_DIGITS)
        kinds, vertices = self._kinds(factors), digits @ _PLACES

        terms = _scale(self._s[kinds, vertices], self._points.of(factors))
        t_and_x = np.hstack([self._t[kinds, vertices], words.digits[:, end:]])
        return np.bitwise_xor.reduce(terms, axis=1), np.bitwise_xor.reduce(t_and_x, axis=1)

    def syndromes(self, words: Batch) -> Ints:
        """Return both sums as one packed vector of k digits."""
        s_sum, t_sum = self._sums(words)
        return s_sum | t_sum.astype(np.int64) << 2 * self._rank

    def _check_columns(self, words: Batch) -> tuple[Batch, Ints]:
        """Widen the batch by the factors with unit vectors, and return their columns too."""
        positions = self._positions(self._check_factors)
        words = words.widened(positions)
        return words, words.columns(positions)

    def encode(self, messages: Batch) -> Batch:
        """The factor with unit vector j cancels digit j of the first sum, and x the second sum."""
        words, columns = self._check_columns(spread(messages, self.checks))
        kinds, vertices = self._kinds(self._check_factors), words.digits[:, columns] @ _PLACES
        excess = self.syndrome_digits(self.syndromes(words))[:, : self._rank]
        wanted = self._s[kinds, vertices] ^ excess
        words.digits[:, columns] = _DIGITS[self._completions[kinds, vertices // 4, wanted]]
        words.digits[:, words.columns(self._last)] = self._sums(words)[1][:, None]
        return words

    def messages(self, codewords: Batch) -> Batch:
        words, columns = self._check_columns(codewords)
        kinds, vertices = self._kinds(self._check_factors), words.digits[:, columns] @ _PLACES
        # A vertex stands at 4p + s among the completions, so its place starts with the digits p.
        places = np.argsort(self._completions.reshape(-1, FACTOR_VERTICES), axis=1)
        words.digits[:, columns] = _DIGITS[places[kinds, vertices]]
        return super().messages(words)

    def decode(self, words: Batch) -> Batch:
        """Correct the one factor, or the digit x, that the two sums name.

        The first sum gives the factor and the error in its s, and the second the error in its t.
        If the first sum is 0, only x can be wrong.
        """
        s_sum, t_sum = self._sums(words)
        wrong = np.flatnonzero(s_sum)
        factors, s_error = self._points.find(s_sum[wrong])
        positions = self._positions(factors)
        words = words.widened(np.append(positions, self._last))
        words.digits[:, words.columns(self._last)] ^= (t_sum * (s_sum == 0))[:, None]

        cells = wrong[:, None], words.columns(positions)
        kinds, vertices = self._kinds(factors), words.digits[cells] @ _PLACES
        neighbours = self._neighbours[kinds, vertices]
        fits = np.ones(neighbours.shape, bool)
        for labels, error in ((self._s, s_error), (self._t, t_sum[wrong])):
            wanted = labels[kinds, vertices] ^ error
            fits &= labels[kinds[:, None], neighbours] == wanted[:, None]
        words.digits[cells] = _DIGITS[neighbours[fits]]  # Exactly one neighbour fits.
        return words

"""`Code`: membership, syndromes, encoding, decoding, distance and symmetries.

This class reads the caller's words and shapes the answers. The work is done by the `Coder` for
the kind of code, in `doobcodes.codes`.
"""

from collections.abc import Mapping
from typing import Any, Unpack, overload

import numpy as np
from numpy.typing import ArrayLike

from certify.codes.concatenated import check_concatenated
from certify.codes.product import check_product
from doobcodes.codes import moves
from doobcodes.codes.additive import AdditiveCoder
from doobcodes.codes.coder import Coder
from doobcodes.codes.concatenated import ConcatenatedCoder
from doobcodes.codes.layout import Layout, layout_of
from doobcodes.codes.product import ProductCoder
from doobcodes.codes.words import Batch, Words, message_positions, read_batch
from doobcodes.inputs.codes import MatrixOptions, Source, load
from doobcodes.render.html import fill
from doobcore.concatenated import ConcatenatedCode
from doobcore.graph import graph_name
from doobcore.partition import CheckMatrix, Digits, Ints
from doobcore.product import ProductCode, require_additive
from doobcore.runtime.errors import InputError


class Code:
    """A 1-perfect code, ready for words. An invalid one raises `InvalidError`.

    Words are arrays whose last axis has `length` digits, or, for long codes, mappings from
    position to digit. Answers come in the same form. Positions and coordinates count from 0.

    Args:
        source: Anything that `load` takes, such as a partition, a product code or a file name.
        **options: `shrikhande` and `generator`, as for `load`.

    Attributes:
        m, n: The graph is D(m,n). A word starts with two digits for each Shrikhande coordinate.
        n_prime: So many K4 coordinates follow, with two bits each. Only an additive code has any.
        n_double_prime: The other K4 coordinates, with one digit from 0 to 3 each.
        length: The number of digits in a word.
        message_length: The number of digits in a message.
        notes: For a matrix, what was read and what was left aside.

    >>> from doobcodes import Code, construct
    >>> code = Code(construct("D(7,7)"))
    >>> code
    <Code in D(7,0+7): additive, 4^18 words of 21 digits>
    >>> code.m, code.n, code.length, code.message_length
    (7, 7, 21, 18)
    """

    def __init__(self, source: Source, **options: Unpack[MatrixOptions]) -> None:
        self._source = load(source, **options)
        self._coder: Coder
        if isinstance(self._source, ProductCode):
            check_product(self._source)
            self._coder = ProductCoder(self._source)
        elif isinstance(self._source, ConcatenatedCode):
            check_concatenated(self._source)
            self._coder = ConcatenatedCoder(self._source)
        else:
            self._coder = AdditiveCoder(layout_of(self._source))
        self._space = space = self._coder.space
        self.m: int = space.m
        self.n: int = space.n_prime + space.n_double_prime
        self.n_prime: int = space.n_prime
        self.n_double_prime: int = space.n_double_prime
        self.length: int = space.length
        self.message_length: int = space.length - self._coder.check_count
        self.notes = self._source.notes if isinstance(self._source, CheckMatrix) else ()

    @property
    def _graph(self) -> str:
        """The name of the graph. Only an additive code has a split."""
        if isinstance(self._coder, AdditiveCoder):
            return graph_name(self.m, self.n_prime, self.n_double_prime)
        return f"D({self.m},{self.n})"

    @property
    def _size(self) -> str:
        """The number of words, which is that of the graph's vertices over the size of a ball."""
        ball_log4 = (6 * self.m + 3 * self.n + 1).bit_length() // 2
        return f"4^{2 * self.m + self.n - ball_log4} words of {self.length} digits"

    def __repr__(self) -> str:
        return f"<Code in {self._graph}: {self._coder.kind}, {self._size}>"

    def _repr_html_(self) -> str:
        text = f"{self._coder.kind}, {self._size}; a message has {self.message_length} digits"
        return fill("notebook.html", title=f"A 1-perfect code in {self._graph}", text=text)

    @property
    def _layout(self) -> Layout:
        """The layout of an additive code. Any other code raises `InputError`."""
        require_additive(self._source)
        assert isinstance(self._coder, AdditiveCoder)
        return self._coder.layout

    def _read(self, words: Words) -> Batch:
        return read_batch(words, self.length, self._space.masks, "word")

    def _message_masks(self, indices: Ints) -> Digits:
        return self._space.masks(message_positions(self._coder.checks, indices))

    def check_matrix(self) -> Digits:
        """Return the matrix H over Z4 for which an additive code is the words w with H w = 0.

        >>> from doobcodes import Code, construct
        >>> Code(construct("D(7,7)")).check_matrix().shape
        (3, 21)
        """
        return self._layout.check_matrix().copy()

    def syndrome(self, words: Words) -> Digits:
        """Return H w for each word. A code with no check matrix gives the digits of its sums.

        Args:
            words: One word, or an array of words.

        >>> from doobcodes import Code, construct
        >>> Code(construct("D(7,7)")).syndrome({14: 3}).tolist()
        [3, 0, 0]
        """
        batch = self._read(words)
        digits: Digits = batch.each(self._coder.syndrome_digits(self._coder.syndromes(batch)))
        return digits

    def contains(self, words: Words) -> Any:
        """Say whether each word is a codeword.

        Args:
            words: One word, or an array of words.

        >>> from doobcodes import Code, construct
        >>> Code(construct("D(1,3)")).contains([[0, 0, 0, 0, 0], [0, 0, 0, 0, 1]]).tolist()
        [True, False]
        """
        batch = self._read(words)
        return batch.each(self._coder.syndromes(batch) == 0)

    def check_positions(self) -> Ints:
        """Return the positions that `encode` fills in. All others hold the message, in order.

        A product code with very few K4 coordinates is the exception. Where a check position is the
        second digit of a Shrikhande coordinate, both digits hold one digit of the message between
        them. `message` reads it in every case.

        >>> from doobcodes import Code, construct
        >>> Code(construct("D(7,7)")).check_positions().tolist()
        [18, 19, 20]
        """
        return np.sort(self._coder.checks)

    @overload
    def encode(self, messages: Mapping[int, int]) -> dict[int, int]: ...
    @overload
    def encode(self, messages: ArrayLike) -> Digits: ...
    def encode(self, messages: Words) -> Any:
        """Return the codeword of each message.

        Args:
            messages: One message of `message_length` digits, or an array of them.

        >>> from doobcodes import Code, construct
        >>> Code(construct("D(1,3)")).encode([1, 2, 3]).tolist()
        [1, 2, 3, 0, 0]
        """
        batch = read_batch(messages, self.message_length, self._message_masks, "message")
        return self._coder.encode(batch).words(self._space.masks)

    @overload
    def decode(self, words: Mapping[int, int]) -> dict[int, int]: ...
    @overload
    def decode(self, words: ArrayLike) -> Digits: ...
    def decode(self, words: Words) -> Any:
        """Return the one codeword within distance 1 of each word.

        Args:
            words: One word, or an array of words.

        >>> from doobcodes import Code, construct
        >>> code = Code(construct("D(3,15)"))
        >>> sent = code.encode({0: 1, 7: 2})
        >>> code.decode(sent | {9: 3}) == sent
        True
        """
        return self._coder.decode(self._read(words)).words(self._space.masks)

    @overload
    def message(self, words: Mapping[int, int]) -> dict[int, int]: ...
    @overload
    def message(self, words: ArrayLike) -> Digits: ...
    def message(self, words: Words) -> Any:
        """Return the message of the codeword within distance 1 of each word. This undoes `encode`.

        Args:
            words: One word, or an array of words.

        >>> from doobcodes import Code, construct
        >>> code = Code(construct("D(10,1)"))
        >>> code.message(code.encode({0: 1, 17: 2}))
        {0: 1, 17: 2}
        """
        codewords = self._coder.decode(self._read(words))
        return self._coder.messages(codewords).words(self._message_masks)

    def distance(self, words: Words, others: Words) -> Any:
        """Return the distance between words in the Doob graph.

        Args:
            words: One word, or an array of words.
            others: One word, or an array of the same shape, which is compared word by word.

        >>> from doobcodes import Code, construct
        >>> code = Code(construct("D(1,3)"))
        >>> code.distance([[1, 1, 0, 0, 0], [1, 2, 0, 0, 2]], [0, 0, 0, 0, 0]).tolist()
        [1, 3]
        """
        one, other = self._read(words), self._read(others)
        if one.shape and other.shape and one.shape != other.shape:
            raise InputError(f"cannot pair a batch of shape {one.shape} with one of {other.shape}")
        return (one if one.shape else other).each(self._space.distances(one, other))

    def permutation(self, symmetry: int | str = 0) -> Ints:
        """Return the coordinate to which a symmetry sends each coordinate.

        That is the whole map only if `turns` is empty. `transform` applies both.

        Args:
            symmetry: One that the partition lists, by its name or its number.

        >>> from doobcodes import Code, construct
        >>> Code(construct(3)).permutation("xi").tolist()
        [1, 2, 3, 4, 5, 6, 0, 8, 9, 10, 11, 12, 13, 7]
        """
        return moves.permutation(self._layout, moves.listed_symmetry(self._layout, symmetry))

    def turns(self, symmetry: int | str = 0) -> dict[int, list[list[int]]]:
        """Return the coordinates whose digits a symmetry changes as it moves them.

        Each has a matrix, which multiplies the column of its digits. Even a symmetry that `certify`
        calls pure can have turns: it has none for a suitable choice of the check matrix's columns,
        which need not be the choice that the partition's file makes.

        Args:
            symmetry: One that the partition lists, by its name or its number.

        >>> from doobcodes import Code, construct
        >>> Code(construct(3)).turns("xi")
        {}
        >>> Code(construct(2)).turns("xi")  # (x, y) becomes (3y, x + 3y).
        {0: [[0, 3], [1, 3]]}
        """
        return moves.turns(self._layout, moves.listed_symmetry(self._layout, symmetry))

    @overload
    def transform(self, words: Mapping[int, int], symmetry: int | str = 0) -> dict[int, int]: ...
    @overload
    def transform(self, words: ArrayLike, symmetry: int | str = 0) -> Digits: ...
    def transform(self, words: Words, symmetry: int | str = 0) -> Any:
        """Return the images of words under a symmetry. Codewords go to codewords.

        Args:
            words: One word, or an array of words.
            symmetry: One that the partition lists, by its name or its number.

        >>> from doobcodes import Code, construct
        >>> Code(construct(3)).transform({0: 1, 20: 2}, "xi")
        {2: 1, 14: 2}
        """
        move = moves.listed_symmetry(self._layout, symmetry)
        return moves.transform(self._layout, move, self._read(words)).words(self._space.masks)

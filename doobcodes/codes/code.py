"""`Code`: membership, syndromes, encoding, decoding, distance and symmetries."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, Unpack, overload

import numpy as np
from numpy.typing import ArrayLike

from doobcodes.api.load import MatrixOptions, Source, load
from doobcodes.codes.batch import Batch, Words
from doobcodes.codes.layout import ERRORS, layout_of, require_entries
from doobcodes.codes.systematic import Encoder
from doobcore.arithmetic.module import LinearMap
from doobcore.partition import Digits, Ints, Partition
from doobcore.runtime.errors import InputError, brief, require_integer

_SHRIKHANDE_WEIGHT = np.full((4, 4), 2)
_SHRIKHANDE_WEIGHT[tuple(ERRORS.T)] = 1
_SHRIKHANDE_WEIGHT[0, 0] = 0


class Code:
    """A 1-perfect code, from anything that `load` takes. An invalid one raises `InvalidError`.

    Words are arrays whose last axis has `length` digits, or, for long codes, mappings from
    position to digit. Answers come in the same form. Positions and coordinates count from 0.
    """

    def __init__(self, source: Source, **options: Unpack[MatrixOptions]) -> None:
        self._layout = layout = layout_of(load(source, **options))
        self.m: int = layout.m
        self.n_prime: int = layout.facts.n_prime
        self.n_double_prime: int = layout.facts.n_double_prime
        self.n: int = self.n_prime + self.n_double_prime
        self.length: int = layout.length
        self.message_length: int = layout.length - layout.module.rank

    def __repr__(self) -> str:
        return f"<Code in D({self.m},{self.n}), length {self.length}>"

    @cached_property
    def _encoder(self) -> Encoder:
        return Encoder(self._layout)

    @cached_property
    def _all_columns(self) -> Digits:
        require_entries(self._layout.module.rank, self.length, "the check matrix for dense words")
        return self._layout.module.digits(self._layout.columns(np.arange(self.length)))

    def _read(self, words: Words) -> Batch:
        return Batch.read(words, self.length, self._layout.masks, "word")

    def _syndromes(self, batch: Batch) -> Ints:
        module, whole = self._layout.module, len(batch.positions) == self.length
        columns = (
            self._all_columns if whole else module.digits(self._layout.columns(batch.positions))
        )
        return module.pack(batch.digits @ columns)

    def check_matrix(self) -> Digits:
        """The matrix H over Z4 for which the code is the words w with H w = 0."""
        return self._layout.check_matrix().copy()

    def syndrome(self, words: Words) -> Digits:
        """H w for each word."""
        batch = self._read(words)
        syndromes: Digits = batch.each(self._layout.vectors(self._syndromes(batch)))
        return syndromes

    def contains(self, words: Words) -> Any:
        """Whether each word is a codeword."""
        batch = self._read(words)
        return batch.each(self._syndromes(batch) == 0)

    def check_positions(self) -> Ints:
        """The positions that `encode` fills in. All others hold the message, in order."""
        return np.sort(self._encoder.checks)

    @overload
    def encode(self, messages: Mapping[int, int]) -> dict[int, int]: ...
    @overload
    def encode(self, messages: ArrayLike) -> Digits: ...
    def encode(self, messages: Words) -> Any:
        """The codeword of each message of `message_length` digits."""
        encoder, masks = self._encoder, self._layout.masks
        read = Batch.read(
            messages, self.message_length, lambda i: masks(encoder.positions(i)), "message"
        )
        batch = Batch(encoder.positions(read.positions), read.digits, read.shape).widened(
            encoder.checks
        )
        checks = encoder.check_digits(self._syndromes(batch))
        batch.add(np.arange(len(checks))[:, None], encoder.checks, checks)
        return batch.words(masks)

    @overload
    def decode(self, words: Mapping[int, int]) -> dict[int, int]: ...
    @overload
    def decode(self, words: ArrayLike) -> Digits: ...
    def decode(self, words: Words) -> Any:
        """The one codeword within distance 1 of each word."""
        batch = self._read(words)
        syndromes = self._syndromes(batch)
        wrong = np.flatnonzero(syndromes)
        positions, values = self._layout.error(self._layout.module.negate(syndromes[wrong]))
        batch = batch.widened(positions)
        batch.add(wrong[:, None], positions, values)
        return batch.words(self._layout.masks)

    def distance(self, words: Words, others: Words) -> Any:
        """The distance in the Doob graph, word by word, or from each word to a single one."""
        one, other, layout = self._read(words), self._read(others), self._layout
        if one.shape and other.shape and one.shape != other.shape:
            raise InputError(f"cannot pair a batch of shape {one.shape} with one of {other.shape}")
        positions = np.union1d(one.positions, other.positions)
        positions = np.union1d(positions, positions[positions < 2 * layout.paired] ^ 1)
        gap = (one.widened(positions).digits - other.widened(positions).digits) & layout.masks(
            positions
        )
        ends = np.searchsorted(positions, [2 * layout.m, 2 * layout.paired])
        shrikhande, binary, single = np.hsplit(gap, ends)
        weights = _SHRIKHANDE_WEIGHT[shrikhande[:, ::2], shrikhande[:, 1::2]].sum(axis=1)
        weights += np.count_nonzero(np.hstack([binary[:, ::2] | binary[:, 1::2], single]), axis=1)
        return (one if one.shape else other).each(weights)

    def _symmetry(self, symmetry: int | str) -> LinearMap:
        source, maps = self._layout.source, self._layout.symmetries
        if not isinstance(source, Partition) or not maps:
            raise InputError("this code was given without symmetries; `analyze` finds them")
        if not isinstance(symmetry, str):
            return maps[require_integer(symmetry, "the number of the symmetry", 0, len(maps) - 1)]
        if symmetry not in source.symmetry:
            raise InputError(f"{brief(symmetry)} is not among the partition's listed symmetries")
        return maps[source.symmetry.index(symmetry)]

    def permutation(self, symmetry: int | str = 0) -> Ints:
        """The coordinate to which a listed symmetry, by word or number, sends each coordinate."""
        layout, move = self._layout, self._symmetry(symmetry)
        require_entries(4, layout.coordinates, "the permutation, with its working space,")
        return layout.permutation(move)

    @overload
    def transform(self, words: Mapping[int, int], symmetry: int | str = 0) -> dict[int, int]: ...
    @overload
    def transform(self, words: ArrayLike, symmetry: int | str = 0) -> Digits: ...
    def transform(self, words: Words, symmetry: int | str = 0) -> Any:
        """Apply a listed symmetry: permute the coordinates, and turn them where it is not pure."""
        batch, layout = self._read(words), self._layout
        targets, values = layout.error(self._symmetry(symmetry)(layout.columns(batch.positions)))
        positions = np.unique(targets)
        moved = Batch(
            positions, np.zeros((len(batch.digits), len(positions)), np.uint8), batch.shape
        )
        rows = np.arange(len(batch.digits))[:, None, None]
        moved.add(rows, targets, batch.digits[:, :, None] * values)
        return moved.words(layout.masks)

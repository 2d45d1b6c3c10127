"""Orbits of a group <xi, frobenius^k>, with no table of all 4^delta elements."""

from collections.abc import Callable

import numpy as np

from doobcore.arithmetic.module import LinearMap, Module, orbit_labels
from doobcore.arithmetic.powers import PowerTable
from doobcore.arithmetic.ring import GaloisRing
from doobcore.partition import Ints, Mask
from doobcore.runtime.limits import Deadline, require_memory
from solver.orbits import same_block

_CHUNK = 1 << 18


class TrackOrbits:
    """`Orbits` in two stages: a table of xi's orbits (tracks), and the rest acting on those."""

    def __init__(self, ring: GaloisRing, step: int, deadline: Deadline) -> None:
        require_memory(80 * 2**ring.delta, f"a search at delta = {ring.delta}")
        self.module: Module = ring
        self._table = table = PowerTable(ring, deadline)
        self._turn = LinearMap(ring, ring.word_images(f"frobenius^{step}"))
        self._turns = ring.delta // step

        def on_tracks(move: Callable[[Ints], Ints]) -> Ints:
            images = np.empty(table.n + 2, np.int64)
            for start in range(0, len(images), _CHUNK):
                deadline.check("computing the orbits")
                tracks = np.arange(start, min(start + _CHUNK, len(images)))
                images[tracks] = table.locate(move(table.element(tracks, 0 * tracks)))[0]
            return images

        moves = [on_tracks(self._turn)] if self._turns > 1 else []
        self._unsigned = orbit_labels(table.n + 2, moves).astype(np.int32)
        least = np.minimum(self._unsigned, self._unsigned[on_tracks(ring.negate)])
        is_start = least == np.arange(len(least), dtype=np.int32)
        self._item = (np.cumsum(is_start, dtype=np.int32) - 1)[least]
        self._start_tracks = np.flatnonzero(is_start)
        deadline.check("computing the orbits")
        tracks = np.bincount(self._item)
        self._tracks = np.argsort(self._item, kind="stable").astype(np.int32)
        self._offsets = (np.cumsum(tracks) - tracks).astype(np.int32)
        self._periods = ((tracks + 1) // 2).astype(np.uint8)
        self.sizes = tracks * table.n
        self.short = self._periods < self._turns
        self.starts = table.element(self._start_tracks, np.zeros(1, np.int64))

    def item(self, elements: Ints) -> Ints:
        return self._item[self._table.locate(elements)[0]].astype(np.int64)

    def member(self, items: Ints, index: Ints) -> Ints:
        track, shift = np.divmod(index, self._table.n)
        return self._table.element(
            self._tracks[self._offsets[items] + track].astype(np.int64), shift
        )

    def unsigned(self, elements: Ints) -> Ints:
        return self._unsigned[self._table.locate(elements)[0]].astype(np.int64)

    def carry(self, by: Ints, elements: Ints) -> Ints:
        table, goal = self._table, self._start_tracks[self.item(by)]
        carried = np.zeros_like(elements)
        for _ in range(self._turns):
            for x, y in ((by, elements), (self.module.negate(by), self.module.negate(elements))):
                track, shift = table.locate(x)
                here = track == goal
                other_track, other_shift = table.locate(y[here])
                carried[here] = table.element(other_track, other_shift - shift[here])
            by, elements = self._turn(by), self._turn(elements)
        return carried

    def stabilised(self, items: Ints, mates: Ints) -> Mask:
        """A start has residue 1 or is 2, so its stabiliser is the turns that keep its track."""
        x = self.starts[items]
        moved = np.stack([x, mates])
        for turn in range(int(self._periods[items].max(initial=0))):
            moved = np.where(turn < self._periods[items], self._turn(moved), moved)
        signed = np.where(moved[0] == x, moved[1], self.module.negate(moved[1]))
        return same_block(self.module, x, mates, signed)

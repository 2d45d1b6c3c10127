"""Look up where the group takes an element in a base fibre, with no table of all elements.

`fibres` explains the terms. One affine map over GF(2) takes the points of a fibre to their places,
and it is kept as a few small tables, each for a run of the bits.

The local search compiles `place_of`, so it must work on integers as well as on arrays.
"""

from typing import Any, NamedTuple

import numpy as np

Elements = Any
"""One packed element, or an array of them. Only the lowest 32 bits are read."""

PARTS = 4
"""An element is read in so many bytes, and a point in so many runs of bits."""


class Places(NamedTuple):
    """The tables from elements to places."""

    run_bits: int
    """The length of a run, or 0 if there are no tables and each element is its own place."""
    sorting: Any
    """For each byte of an element and each value: its bits of the residue, above those of the
    point."""
    maps: Any
    """For each residue, each run of the point and each value: its term of the place."""


NO_PLACES = Places(0, np.zeros(0, np.int64), np.zeros(0, np.int32))


def place_of(places: Places, elements: Elements) -> Elements:
    """Return the place of each element."""
    run_bits = places.run_bits
    if run_bits == 0:
        return elements
    bits = 0
    for byte in range(PARTS):
        bits ^= places.sorting[256 * byte + (elements >> 8 * byte & 255)]
    residues, place = bits >> PARTS * run_bits, 0
    for run in range(PARTS):
        values = bits >> run * run_bits & (1 << run_bits) - 1
        place ^= places.maps[((PARTS * residues + run) << run_bits) + values]
    return place

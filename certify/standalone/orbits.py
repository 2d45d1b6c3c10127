"""Orbits of elements, found by visiting the whole module."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from certify.standalone.module import Map, Module


def all_orbits(module: Module, moves: Sequence[Map]) -> Iterator[list[int]]:
    """The orbits of the group that the moves generate, each with its least element first."""
    seen = bytearray(module.size)
    for start in range(module.size):
        if seen[start]:
            continue
        seen[start] = True
        orbit = [start]
        for x in orbit:  # The list grows until it is closed under the moves.
            for move in moves:
                image = move(x)
                if not seen[image]:
                    seen[image] = True
                    orbit.append(image)
        yield orbit


def least_in_orbit(module: Module, moves: Sequence[Map]) -> list[int]:
    """Entry x is the least element in the orbit of x."""
    least = [0] * module.size
    for orbit in all_orbits(module, moves):
        for x in orbit:
            least[x] = orbit[0]
    return least
